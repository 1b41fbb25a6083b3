//! Each error as what happened and what to do about it.

use std::path::Path;

use super::catalogue::Arguments;
use super::{Text, tr};
use crate::devices::babuc::ChannelNames;
use crate::devices::clock::{BadTime, DeviceTime};
use crate::devices::gmt::Label;
use crate::link::{AddressError, Baud, LinkError, ReplyTimeout, ValueError};
use crate::logfile::FileError;
use crate::modem::{ConnectError, FieldError};
use crate::stations::{Cause, InputError, Kind, SettingsError, StationName};
use crate::worker::{JobError, Notice};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    pub what: String,
    pub remedy: String,
    /// How the remedy is spelt on the command line, where that needs saying.
    pub command_hint: Option<String>,
}

pub trait Explain {
    fn explain(&self, text: Text) -> Problem;
}

/// Like `tr!`, for a message with a `.remedy`.
macro_rules! problem {
    ($text:expr, $id:expr $(, $name:ident = $value:expr)* $(,)?) => {
        $text.problem($id, &[$((stringify!($name), $value.into())),*])
    };
}
pub(crate) use problem;

impl Text {
    pub fn problem(self, id: &str, arguments: &Arguments<'_>) -> Problem {
        Problem {
            what: self.message(id, arguments),
            remedy: self.lookup(id, Some("remedy"), arguments).unwrap_or_default(),
            command_hint: self.lookup(id, Some("command"), arguments),
        }
    }
}

pub(super) fn shown(path: &Path) -> String {
    path.display().to_string()
}

impl Explain for LinkError {
    fn explain(&self, text: Text) -> Problem {
        let system = std::env::consts::OS;
        match self {
            Self::Missing { port } => problem!(text, "error-port-missing", port = port, system = system),
            Self::Busy { port } => problem!(text, "error-port-busy", port = port, system = system),
            Self::Denied { port, group: Some(group) } if group != "root" => {
                problem!(text, "error-port-group", port = port, group = group)
            }
            Self::Denied { port, .. } => problem!(text, "error-port-denied", port = port),
            Self::Unusable { port, detail } => {
                problem!(text, "error-port-unusable", port = port, detail = detail)
            }
            Self::Unreachable { address, detail } => {
                problem!(text, "error-unreachable", address = address, detail = detail)
            }
            Self::NoRfc2217 { address } => problem!(text, "error-no-rfc2217", address = address),
            Self::CannotListen { address, detail } => {
                problem!(text, "error-cannot-listen", address = address, detail = detail)
            }
            Self::Lost { port } => problem!(text, "error-port-lost", port = port),
            Self::Blocked => problem!(text, "error-output-blocked"),
            Self::Cancelled => problem!(text, "error-cancelled"),
        }
    }
}

impl Explain for ConnectError {
    fn explain(&self, text: Text) -> Problem {
        match self {
            Self::Link(error) => error.explain(text),
            Self::ModemSilent => problem!(text, "error-modem-silent"),
            Self::InitRefused { command } => problem!(text, "error-init-refused", command = command),
            Self::SimMissing => problem!(text, "error-sim-missing"),
            Self::SimLocked { wants } => problem!(text, "error-sim-locked", wants = wants),
            Self::SimNotReady => problem!(text, "error-sim-not-ready"),
            Self::PinRefused => problem!(text, "error-pin-refused"),
            Self::PinWithheld => problem!(text, "error-pin-withheld"),
            Self::PinUnrecorded { path } => problem!(text, "error-pin-unrecorded", path = path),
            Self::NoNetwork => problem!(text, "error-no-network"),
            Self::RegistrationDenied => problem!(text, "error-registration-denied"),
            Self::Busy => problem!(text, "error-busy"),
            Self::NoAnswer => problem!(text, "error-no-answer"),
            Self::NoDialTone => problem!(text, "error-no-dial-tone"),
            Self::NoCarrier => problem!(text, "error-no-carrier"),
            Self::DialRefused => problem!(text, "error-dial-refused"),
            Self::CallDropped => problem!(text, "error-call-dropped"),
            Self::HangUpUnconfirmed => problem!(text, "error-hang-up"),
            Self::NoModem => problem!(text, "error-no-modem"),
            Self::NobodyCalled => problem!(text, "error-nobody-called"),
            Self::SmsRefused(answer) => problem!(text, "error-sms-refused", answer = answer),
            Self::SmsUnconfirmed => problem!(text, "error-sms-unconfirmed"),
        }
    }
}

impl Explain for FileError {
    fn explain(&self, text: Text) -> Problem {
        match self {
            Self::Missing(path) => problem!(text, "error-file-missing", path = shown(path)),
            Self::FolderMissing(path) => problem!(text, "error-folder-missing", path = shown(path)),
            Self::NotAFile(path) => problem!(text, "error-not-a-file", path = shown(path)),
            Self::InUse(path) => problem!(text, "error-file-in-use", path = shown(path)),
            Self::Denied(path) => problem!(text, "error-file-denied", path = shown(path)),
            Self::DiskFull(path) => problem!(text, "error-disk-full", path = shown(path)),
            Self::IsALog(path) => problem!(text, "error-is-a-log", path = shown(path)),
            Self::Foreign(path) => problem!(text, "error-foreign-log", path = shown(path)),
            Self::Other { path, detail } => problem!(text, "error-file", path = shown(path), detail = detail),
        }
    }
}

impl Explain for InputError {
    fn explain(&self, text: Text) -> Problem {
        match self {
            Self::Name => problem!(text, "error-name", most = StationName::MAX_LENGTH),
            Self::NameTaken(name) => problem!(text, "error-name-taken", name = name.as_str()),
            Self::NoSuchStation(name) => problem!(text, "error-no-such-station", name = name),
            Self::OtherKind(name, kind) => {
                problem!(
                    text,
                    "error-other-kind",
                    name = name.as_str(),
                    kind = text.kind(*kind),
                    code = kind.code()
                )
            }
            Self::Kind => {
                let kinds: Vec<&str> = Kind::ALL.iter().map(|kind| kind.code()).collect();
                problem!(text, "error-kind", kinds = kinds.join(", "))
            }
            Self::Port(AddressError::Empty) => problem!(text, "error-port-empty"),
            Self::Port(AddressError::NotAName) => problem!(text, "error-port-name"),
            Self::Port(AddressError::UnknownScheme(scheme)) => {
                problem!(text, "error-port-scheme", scheme = scheme)
            }
            Self::Port(AddressError::NoHostAndPort) => problem!(text, "error-port-host"),
            Self::Path => problem!(text, "error-path"),
            Self::FileTaken(name) => problem!(text, "error-file-taken", name = name.as_str()),
            Self::Modem(FieldError::Phone) => problem!(text, "error-phone"),
            Self::Modem(FieldError::Pin) => problem!(text, "error-pin"),
            Self::Modem(FieldError::Init) => problem!(text, "error-init"),
            Self::Modem(FieldError::InitForbidden) => problem!(text, "error-init-forbidden"),
            Self::Line(ValueError::Baud) => {
                problem!(text, "error-baud", least = *Baud::RANGE.start(), most = *Baud::RANGE.end())
            }
            Self::Line(ValueError::DataBits) => problem!(text, "error-choice", allowed = "8, 7, 7-in-8"),
            Self::SevenBits => problem!(text, "error-choice", allowed = "8"),
            Self::Line(ValueError::Parity) => problem!(text, "error-choice", allowed = "none, even, odd"),
            Self::Line(ValueError::StopBits) => problem!(text, "error-choice", allowed = "1, 2"),
            Self::Line(ValueError::Flow) => {
                problem!(text, "error-choice", allowed = "none, rts-cts, xon-xoff")
            }
            Self::Line(ValueError::Timeout) => {
                problem!(text, "error-timeout", most = *ReplyTimeout::SECONDS.end())
            }
            Self::XonXoff => problem!(text, "error-xon-xoff"),
            Self::Choice(allowed) => problem!(text, "error-choice", allowed = *allowed),
            Self::UnitId => problem!(text, "error-babuc-id"),
            Self::ChannelName => problem!(text, "error-name", most = ChannelNames::MAX_LENGTH),
            Self::Scale => problem!(text, "error-rtu-scale"),
            Self::NeedsPhone => ConnectError::NoModem.explain(text),
            Self::Interval(range) => {
                let [least, most] = [range.start(), range.end()].map(|end| text.interval(*end));
                problem!(text, "error-interval", least = least, most = most)
            }
            Self::TimeOfDay => problem!(text, "error-time-of-day"),
            Self::TwoSchedules => problem!(text, "error-two-schedules"),
            Self::Limit => problem!(text, "error-limit"),
            Self::ExportFormat(path) => problem!(text, "error-export-format", path = shown(path)),
            Self::NeedsFile => problem!(text, "error-needs-file"),
            Self::NotFor(kind) => problem!(text, "error-not-for", kind = text.kind(*kind)),
        }
    }
}

impl Explain for SettingsError {
    fn explain(&self, text: Text) -> Problem {
        let (path, line, cause) = match self {
            Self::File(error) => return error.explain(text),
            Self::Input(error) => return error.explain(text),
            Self::Invalid { path, line, cause } => (path, *line, cause),
        };
        let keyed =
            |key: &str, problem: Problem| Problem { what: format!("{key}: {}", problem.what), ..problem };
        let inner = match cause {
            Cause::Syntax(detail) => problem!(text, "error-settings-syntax", detail = detail),
            Cause::Backslash => problem!(text, "error-settings-backslash"),
            Cause::Newer { version } => problem!(text, "error-settings-newer", version = *version),
            Cause::LongLabel => problem!(text, "error-name", most = Label::MAX_LENGTH),
            Cause::TooLarge => problem!(text, "error-settings-too-large"),
            Cause::UnknownKey(key) => problem!(text, "error-settings-key", key = key),
            Cause::UnknownValue { key, allowed } => {
                keyed(key, problem!(text, "error-choice", allowed = *allowed))
            }
            Cause::Profile(key, error) => keyed(key, error.explain(text)),
            Cause::Rtu(error) => error.explain(text),
            Cause::Value(field, error) => keyed(field.key(), error.explain(text)),
        };
        Problem {
            what: tr!(text, "at-line", path = shown(path), line = line, what = inner.what),
            command_hint: None,
            ..inner
        }
    }
}

impl Explain for BadTime {
    fn explain(&self, text: Text) -> Problem {
        problem!(text, "error-time", first = *DeviceTime::YEARS.start(), last = *DeviceTime::YEARS.end())
    }
}

impl Explain for JobError {
    fn explain(&self, text: Text) -> Problem {
        match self {
            Self::Connect(error) => error.explain(text),
            Self::Dlg(error) => error.explain(text),
            Self::Sdi(error) => error.explain(text),
            Self::Gmt(error) => error.explain(text),
            Self::Rtu(error) => error.explain(text),
            Self::Babuc(error) => error.explain(text),
            Self::NothingToCollect => problem!(text, "error-nothing-to-collect"),
            Self::NoFile => problem!(text, "error-no-file"),
            Self::Stored(error) => error.explain(text),
            Self::Export(error) => {
                let problem = error.explain(text);
                Problem { what: tr!(text, "export-after-collection", what = problem.what), ..problem }
            }
            Self::Notice(notice) => notice.explain(text),
            Self::Crashed => problem!(text, "error-crashed"),
        }
    }
}

impl Text {
    /// A panic, with the report that it left if that could be written.
    pub fn crash(self, report: Option<&Path>) -> Problem {
        let text = self;
        report.map_or_else(
            || JobError::Crashed.explain(text),
            |path| problem!(text, "error-crash-report", path = shown(path)),
        )
    }
}

impl Explain for Notice {
    fn explain(&self, text: Text) -> Problem {
        match self {
            Self::ProbeRaisedAlarm => problem!(text, "error-dlg-probed"),
            Self::UnsureNewest(time) => {
                problem!(text, "error-rtu-unsure-newest", time = text.time(time.civil()))
            }
            Self::Gap(gap) => problem!(
                text,
                "error-gap",
                from = text.time(gap.from.civil()),
                to = text.time(gap.to.civil())
            ),
            Self::Jump(jump) => problem!(
                text,
                "error-rtu-jump",
                from = text.time(jump.from.civil()),
                to = text.time(jump.to.civil())
            ),
            Self::Overran => problem!(text, "error-dlg-overran"),
            Self::FastBlind => problem!(text, "error-dlg-fast-blind"),
            Self::OtherBaud(baud) => problem!(text, "error-other-baud", baud = baud.to_string()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::stations::Language;

    #[test]
    fn three_port_troubles_have_three_remedies() {
        for text in Language::ALL.map(Text) {
            let port = || "/dev/ttyUSB0".to_owned();
            let errors = [
                LinkError::Denied { port: port(), group: Some("uucp".into()) },
                LinkError::Busy { port: port() },
                LinkError::Missing { port: port() },
            ];
            let [denied, busy, missing] = errors.map(|error| error.explain(text).remedy);
            assert!(denied.contains("uucp") && busy != missing);
            assert!(cfg!(windows) || (busy.contains("ModemManager") && missing.contains("brltty")));
        }
    }
}
