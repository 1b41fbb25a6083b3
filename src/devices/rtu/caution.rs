//! What the user is told before a change whose harm would show only later, when the unit may be out of reach.

/// A modem needs about this long to find the network and take a call, so less is allowed only by cable.
pub(super) const LEAST_MODEM_SECONDS: u16 = 60;
/// The unit's own command switches its modem on for this long (manual, register 40006).
const SAFE_MODEM_SECONDS: u16 = 180;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum Caution {
    /// The modem will be on at other times.
    ModemTimes,
    ShortModemTime,
    /// The unit will answer at another address, speed or parity.
    Line,
    /// A wrong number or service centre stops the unit's messages.
    Messages,
    Power,
    /// The unit takes the time as written, however late it reads it.
    StaleClock,
    ReplacesRecording,
    /// The trigger never fires if the unit reads it too late.
    StaleTrigger,
    /// Nothing will say when the recording began.
    UndatedRecording,
    /// Only one of the filter and the period is known.
    Filter,
    /// Neither the one-second recording nor a message names its range.
    Range,
}

impl Caution {
    /// Returns its name in JSON.
    pub fn code(self) -> &'static str {
        self.into()
    }

    /// Returns those that apply when the settings with these keys take these values, each once.
    pub(super) fn of_changes(changes: impl IntoIterator<Item = (&'static str, String)>) -> Vec<Self> {
        let of_change = |(key, value): (&str, String)| match key {
            "modem-days" | "modem-at" => Some(Self::ModemTimes),
            // The unit may adopt it as its modem's rhythm too (manual, register 42004).
            "report-days" if value != "0" => Some(Self::ModemTimes),
            "modem-seconds" if value.parse().is_ok_and(|seconds: u16| seconds < SAFE_MODEM_SECONDS) => {
                Some(Self::ShortModemTime)
            }
            "address" | "baud" | "parity" => Some(Self::Line),
            "report-to" | "centre" | "use-centre" => Some(Self::Messages),
            "power" => Some(Self::Power),
            "trigger" if value == "on" => Some(Self::ReplacesRecording),
            "range-1" | "range-2" => Some(Self::Range),
            _ => None,
        };
        let mut cautions: Vec<Self> = changes.into_iter().filter_map(of_change).collect();
        cautions.sort_unstable();
        cautions.dedup();
        cautions
    }
}
