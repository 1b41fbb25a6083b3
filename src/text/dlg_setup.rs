//! The SL-Data's configuration in words.

use super::problem::shown;
use super::{Explain, Problem, Text, problem, tr};
use crate::devices::dlg::setup::{
    ChannelKind, Key, LONGEST_NAME, LONGEST_TITLE, Part, Settings, SetupError, Stage, TestView, ValueError,
};
use crate::engine::dlg_setup::Write;
use crate::stations::StationName;
use crate::store::dlg_file::LoadError;

impl Explain for SetupError {
    fn explain(&self, text: Text) -> Problem {
        match self {
            Self::CableOnly => problem!(text, "error-dlg-setup-cable-only"),
            Self::NoDialogue => problem!(text, "error-dlg-setup-no-dialogue"),
            Self::MidDialogue => problem!(text, "error-dlg-setup-mid-dialogue"),
            Self::Unrecognised { shown } => problem!(text, "error-dlg-setup-unrecognised", shown = shown),
            Self::BadEcho { shown } => problem!(text, "error-dlg-setup-bad-echo", shown = shown),
            Self::Refused { shown } => problem!(text, "error-dlg-setup-refused", shown = shown),
            Self::Differs { key, expected, offered } => {
                let [expected, offered] =
                    [expected, offered].map(|value| text.quoted_value(*key, value.as_deref()));
                let key = text.dlg_key(*key);
                problem!(text, "error-dlg-setup-differs", key = key, expected = expected, offered = offered)
            }
            Self::TooSlow => problem!(text, "error-dlg-setup-too-slow"),
            Self::Unconfirmed => problem!(text, "error-dlg-setup-unconfirmed"),
            Self::NotLogging => problem!(text, "error-dlg-setup-not-logging"),
        }
    }
}

impl Explain for ValueError {
    fn explain(&self, text: Text) -> Problem {
        match self {
            Self::UnknownKey(key) => problem!(text, "error-dlg-setup-key", key = key),
            Self::Invalid(key) => {
                problem!(text, "error-dlg-setup-value", key = key.to_string(), limit = text.dlg_limit(*key))
            }
            Self::NoChannel(channel) => {
                problem!(text, "error-dlg-setup-no-channel", channel = channel.to_string())
            }
            Self::Unused(key) => problem!(text, "error-dlg-setup-unused", key = key.to_string()),
        }
    }
}

impl Explain for LoadError {
    fn explain(&self, text: Text) -> Problem {
        match self {
            Self::File(error) => error.explain(text),
            Self::Empty(path) => problem!(text, "error-dlg-setup-empty-file", path = shown(path)),
            Self::Value { path, line, error } => {
                let inner = error.explain(text);
                Problem {
                    what: tr!(text, "at-line", path = shown(path), line = *line, what = inner.what),
                    ..inner
                }
            }
        }
    }
}

impl Text {
    pub fn dlg_part(self, part: Part) -> String {
        self.message(&format!("dlg-setup-part-{part}"), &[])
    }

    pub fn dlg_key(self, key: Key) -> String {
        match key {
            Key::Of(channel, part) => format!("{channel} {}", self.dlg_part(part).to_lowercase()),
            general => self.message(&format!("dlg-setup-key-{general}"), &[]),
        }
    }

    pub fn dlg_value(self, key: Key, value: &str) -> String {
        if key.choices().contains(&value) {
            self.message(&format!("dlg-setup-choice-{}", value.to_lowercase()), &[])
        } else if key.is_range() {
            value.replace("..", " … ")
        } else {
            value.to_owned()
        }
    }

    fn quoted_value(self, key: Key, value: Option<&str>) -> String {
        let text = self;
        match value {
            Some(value) => tr!(text, "dlg-setup-quoted", value = text.dlg_value(key, value)),
            None => tr!(text, "dlg-setup-nothing"),
        }
    }

    /// Says which values `key` can have.
    pub fn dlg_limit(self, key: Key) -> String {
        let text = self;
        match key {
            Key::Period => tr!(text, "dlg-setup-limit-period"),
            Key::Title => tr!(text, "dlg-setup-limit-title", most = LONGEST_TITLE),
            Key::Of(_, Part::Name) => tr!(text, "dlg-setup-limit-name", most = LONGEST_NAME),
            Key::Of(_, Part::Scale) => tr!(text, "dlg-setup-limit-scale"),
            Key::Of(_, Part::Pulses) => tr!(text, "dlg-setup-limit-pulses"),
            _ => tr!(text, "dlg-setup-limit-choice", choices = key.choices().join(", ")),
        }
    }

    /// Returns a line for each of `changes`, with the value that it replaces.
    pub fn dlg_changes(self, old: &Settings, changes: &Settings) -> Vec<String> {
        let line = |(key, new): (Key, &str)| {
            let before =
                old.get(key).map(|old| format!("{} → ", self.dlg_value(key, old))).unwrap_or_default();
            format!("{}: {before}{}", self.dlg_key(key), self.dlg_value(key, new))
        };
        changes.iter().map(line).collect()
    }

    /// Returns the question to ask before `write`, and then its changes with `separator` between them.
    pub fn dlg_write_question(self, write: &Write, station: &StationName, separator: &str) -> String {
        let (text, name) = (self, station.as_str());
        let question = match write.tests {
            None => tr!(text, "dlg-setup-ask-write", name = name),
            Some(_) => tr!(text, "dlg-setup-ask-test", name = name),
        };
        if write.changes.is_empty() {
            return question;
        }
        let changes = text.dlg_changes(&write.old, &write.changes).join(separator);
        if separator == "\n" { format!("{question}\n\n{changes}") } else { format!("{changes}. {question}") }
    }

    pub fn dlg_stage(self, stage: Stage) -> String {
        self.message(&format!("dlg-setup-stage-{stage}"), &[])
    }

    /// Puts the running test on one line.
    pub fn dlg_test_line(self, view: &TestView) -> String {
        let values = |kind| {
            let values = view.values.iter().filter(|(channel, _)| channel.kind == kind);
            values.map(|(channel, value)| format!("{channel} {value}")).collect()
        };
        let Some(stage) = view.stage else { return String::new() };
        let parts: Vec<String> = match stage {
            Stage::Analog => values(ChannelKind::Analog),
            Stage::Digital => values(ChannelKind::Digital),
            Stage::Outputs => view.switched.iter().map(ToString::to_string).collect(),
            Stage::Clock => view.clock.iter().map(|clock| self.clock_reading(*clock)).collect(),
        };
        format!("{}: {}", self.dlg_stage(stage), parts.join("  "))
    }
}
