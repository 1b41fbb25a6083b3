//! The settings that a station can have. The settings file, the flags and the form are all made from this table.

/// A field's shape decides how it is stored, typed and shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Text,
    Number,
    /// It is `true` or `false`.
    Switch,
    /// It has a value on each line, and is an array in the settings file.
    List,
    Path,
    /// It is a phone number, which the support report leaves out.
    Phone,
    /// It is shown nowhere.
    Secret,
}

/// The window asks for each field in one section.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Section {
    Main,
    /// The settings of the line come first among the advanced ones.
    Line,
    Advanced,
    /// One of the device's own tabs asks for it.
    DeviceTab,
    /// The Schedule tab asks for it, since it is about unattended collection.
    Collection,
}

macro_rules! fields {
    ($($field:ident = $key:literal, $shape:ident, $section:ident, $placeholder:literal;)+) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Field {
            $($field),+
        }

        impl Field {
            pub const ALL: [Self; [$($key),+].len()] = [$(Self::$field),+];

            /// This is its key in the settings file and, after two dashes, its flag.
            pub fn key(self) -> &'static str {
                [$($key),+][self as usize]
            }

            pub fn shape(self) -> Shape {
                [$(Shape::$shape),+][self as usize]
            }

            pub fn section(self) -> Section {
                [$(Section::$section),+][self as usize]
            }

            /// The command line's help shows this in place of the value.
            pub fn placeholder(self) -> &'static str {
                [$($placeholder),+][self as usize]
            }
        }
    };
}

fields! {
    Name = "name", Text, Main, "NAME";
    Kind = "kind", Text, Main, "KIND";
    Port = "port", Text, Main, "PORT";
    File = "file", Path, Main, "FILE";
    Phone = "phone", Phone, Main, "NUMBER";
    Pin = "pin", Secret, Main, "PIN";
    ModemInit = "modem-init", Text, Line, "AT...";
    Baud = "baud", Number, Line, "RATE";
    DataBits = "data-bits", Number, Line, "8|7|7-in-8";
    Parity = "parity", Text, Line, "none|even|odd";
    StopBits = "stop-bits", Number, Line, "1|2";
    Flow = "flow", Text, Line, "none|rts-cts|xon-xoff";
    Rs485Rts = "rs485-rts", Switch, Line, "true|false";
    Timeout = "timeout", Number, Advanced, "SECONDS";
    StandardTime = "standard-time", Switch, Advanced, "true|false";
    Fast = "fast", Switch, Main, "true|false";
    Fill = "fill", Switch, DeviceTab, "true|false";
    Modbus = "modbus", Text, Line, "ascii|rtu|tcp";
    Lock = "lock", Switch, Advanced, "true|false";
    Slave = "slave", Number, Main, "1..247";
    SmsPhone = "sms-phone", Phone, Main, "NUMBER";
    Scale1 = "scale-1", Text, DeviceTab, "RANGE:COUNTS=VALUE";
    Scale2 = "scale-2", Text, DeviceTab, "RANGE:COUNTS=VALUE";
    Profile = "profile", Path, Main, "FILE";
    Id = "id", Text, Main, "HEX8";
    ReplyId = "reply-id", Text, Advanced, "HEX8";
    RtsLead = "rts-lead", Number, Advanced, "MS";
    Channel = "channel", List, DeviceTab, "NAME";
    Point = "point", List, DeviceTab, "NAME=SLAVE:TABLE:ADDRESS:TYPE[:ORDER]";
    Dates = "dates", Text, Main, "dmy|mdy|ymd";
    Numbers = "numbers", Text, Main, "point|comma";
    Sheet = "sheet", Text, Main, "NAME";
    Missing = "missing", Text, Main, "none|N,N";
    Every = "every", Text, Collection, "6h";
    At = "at", Text, Collection, "HH:MM";
    Record = "record", Text, Collection, "10s";
    CollectFrom = "source", Text, Collection, "logs|sms|both";
    CallLimit = "call-limit", Text, Collection, "30m";
    MaxDrift = "max-drift", Text, Collection, "2m";
    Export = "export", Path, Collection, "FILE";
    SilentAfter = "silent-after", Text, Collection, "2d";
    Limit = "limit", List, Collection, "CHANNEL=MIN..MAX";
}

impl Field {
    pub fn is_advanced(self) -> bool {
        matches!(self.section(), Section::Line | Section::Advanced)
    }

    /// Returns whether it is about a device or the line to it, which a watched file does not have.
    pub fn needs_device(self) -> bool {
        self.is_advanced() || matches!(self, Self::Port | Self::Phone | Self::Pin | Self::CallLimit)
    }

    pub fn is_collection_setting(self) -> bool {
        self.section() == Section::Collection
    }
}
