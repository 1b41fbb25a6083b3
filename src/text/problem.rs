//! Each error as what happened and what to do about it.

use std::path::Path;

use super::catalogue::Arguments;
use super::{Text, tr};
use crate::devices::clock::{BadTime, DeviceTime};
use crate::engine::{JobError, Notice};
use crate::link::{Baud, ReplyTimeout, ValueError};
use crate::modem::{ConnectError, FieldError};
use crate::stations::{InputError, Kind, StationName};
use crate::store::{Cause, SettingsError};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Problem {
    /// This is its message's id, less any `error-`. Scripts and histories rely on it, so an id is never renamed.
    pub code: String,
    pub what: String,
    pub remedy: String,
    /// How the remedy is spelt on the command line, where that needs saying.
    pub command_hint: Option<String>,
}

impl Problem {
    /// Says which station or file it is of, where there are several.
    pub fn of(self, name: &str) -> Self {
        Self { what: format!("{name}: {}", self.what), ..self }
    }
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
            code: id.trim_start_matches("error-").to_owned(),
            what: self.message(id, arguments),
            remedy: self.lookup(id, Some("remedy"), arguments).unwrap_or_default(),
            command_hint: self.lookup(id, Some("command"), arguments),
        }
    }
}

pub(super) fn shown(path: &Path) -> String {
    path.display().to_string()
}

impl Explain for InputError {
    fn explain(&self, text: Text) -> Problem {
        match self {
            Self::Name => problem!(text, "error-name", most = StationName::MAX_LENGTH),
            Self::NameTaken(name) => problem!(text, "error-name-taken", name = name.as_str()),
            Self::NoSuchStation(name) => problem!(text, "error-no-such-station", name = name),
            Self::OtherKind(name, kind) if kind.is_watched() => {
                problem!(text, "error-watched-other-kind", name = name.as_str())
            }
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
            Self::Port(error) => error.explain(text),
            Self::Path => problem!(text, "error-path"),
            Self::FileTaken(name) => problem!(text, "error-file-taken", name = name.as_str()),
            Self::FileWatched(name) => problem!(text, "error-file-watched", name = name.as_str()),
            Self::PortRecorded(name) => problem!(text, "error-port-recorded", name = name.as_str()),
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
            Self::Invalid(id) => problem!(text, id),
            Self::InvalidItem(id, item) => {
                problem!(text, id, item = item.chars().take(80).collect::<String>())
            }
            Self::TooLong(most) => problem!(text, "error-name", most = *most),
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
            Self::Destination(error) => return error.explain(text),
            Self::Channel(error) => return error.explain(text),
            // Channels are checked as a whole, so such a mistake has no line.
            Self::Invalid { path, cause: Cause::Channel(error), .. } => {
                let problem = error.explain(text);
                return Problem {
                    what: format!("{}: {}", shown(path), problem.what),
                    command_hint: None,
                    ..problem
                };
            }
            Self::Invalid { path, line, cause } => (path, *line, cause),
        };
        let keyed =
            |key: &str, problem: Problem| Problem { what: format!("{key}: {}", problem.what), ..problem };
        let inner = match cause {
            Cause::Syntax(detail) => problem!(text, "error-settings-syntax", detail = detail),
            Cause::Backslash => problem!(text, "error-settings-backslash"),
            Cause::Newer { version } => problem!(text, "error-settings-newer", version = *version),
            Cause::LongLabel(most) => InputError::TooLong(*most).explain(text),
            Cause::TooLarge => problem!(text, "error-settings-too-large"),
            Cause::UnknownKey(key) => problem!(text, "error-settings-key", key = key),
            Cause::UnknownValue { key, allowed } => {
                keyed(key, problem!(text, "error-choice", allowed = *allowed))
            }
            Cause::Profile(key, error) => keyed(key, error.explain(text)),
            Cause::Rtu(error) => error.explain(text),
            Cause::Channel(error) => error.explain(text),
            Cause::Destination(field, error) => keyed(field.key(), error.explain(text)),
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
            Self::Instrument(error) => error.explain(text),
            Self::NotFound(outcome) => outcome.explain(text),
            Self::NothingToCollect => problem!(text, "error-nothing-to-collect"),
            Self::NoDevice => problem!(text, "error-watched-no-device"),
            Self::Watched(error) => error.explain(text),
            Self::NoFile => problem!(text, "error-no-file"),
            Self::Stored(error) => error.explain(text),
            Self::Export(error) => {
                let problem = error.explain(text);
                Problem {
                    code: "export-failed".to_owned(),
                    what: tr!(text, "export-after-collection", what = problem.what),
                    ..problem
                }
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
            Self::Line(warning) => warning.explain(text),
            Self::File(warning) => warning.explain(text),
            Self::Dlg(warning) => warning.explain(text),
            Self::Rtu(warning) => warning.explain(text),
            Self::Clock(warning) => warning.explain(text),
            Self::FileGone(file) => problem!(text, "error-file-gone", path = shown(file)),
            Self::FileFull(kept) => problem!(text, "error-gmt-set-aside", path = shown(kept)),
            Self::CappedEmpty => problem!(text, "error-capped-empty"),
            Self::NotNoted(error) => error.explain(text),
            Self::LineErrors(kind, codes) => text.line_errors(*kind, codes.as_deref()),
            Self::OtherBaud(baud) => problem!(text, "error-other-baud", baud = baud.to_string()),
        }
    }
}
