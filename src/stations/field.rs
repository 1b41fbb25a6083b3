//! The things that can be said about a station.

macro_rules! fields {
    ($($field:ident = $key:literal),+ $(,)?) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Field {
            $($field),+
        }

        impl Field {
            pub const ALL: [Self; [$($key),+].len()] = [$(Self::$field),+];

            /// Its key in the settings file and, after two dashes, its flag.
            pub fn key(self) -> &'static str {
                match self {
                    $(Self::$field => $key),+
                }
            }
        }
    };
}

fields! {
    Name = "name",
    Kind = "kind",
    Port = "port",
    File = "file",
    Phone = "phone",
    Pin = "pin",
    ModemInit = "modem-init",
    Baud = "baud",
    DataBits = "data-bits",
    Parity = "parity",
    StopBits = "stop-bits",
    Flow = "flow",
    Rs485Rts = "rs485-rts",
    Timeout = "timeout",
    StandardTime = "standard-time",
    Fast = "fast",
    Modbus = "modbus",
    Slave = "slave",
    SmsPhone = "sms-phone",
    Scale1 = "scale-1",
    Scale2 = "scale-2",
    Profile = "profile",
    Id = "id",
    ReplyId = "reply-id",
    RtsLead = "rts-lead",
    Channel = "channel",
    Every = "every",
    At = "at",
    CollectFrom = "source",
    CallLimit = "call-limit",
    MaxDrift = "max-drift",
    Export = "export",
    SilentAfter = "silent-after",
    Limit = "limit",
}

impl Field {
    /// Whether few users need it.
    pub fn is_advanced(self) -> bool {
        (Self::ModemInit..=Self::StandardTime).contains(&self)
            || matches!(self, Self::Modbus | Self::ReplyId | Self::RtsLead)
    }

    /// Whether it is about unattended collection.
    pub fn is_collection_setting(self) -> bool {
        self >= Self::Every
    }

    /// Whether it holds a value on each line, and so an array in the settings.
    pub fn is_list(self) -> bool {
        matches!(self, Self::Limit | Self::Channel)
    }

    /// Whether the settings hold it without quotes.
    pub fn is_bare(self) -> bool {
        matches!(
            self,
            Self::Baud
                | Self::DataBits
                | Self::StopBits
                | Self::Rs485Rts
                | Self::Timeout
                | Self::StandardTime
                | Self::Fast
                | Self::Slave
                | Self::RtsLead
        )
    }
}
