//! The SDI 02's errors, state and jobs in words.

use super::problem::shown;
use super::{Explain, Problem, Text, problem, tr};
use crate::devices::sdi::{
    CardPath, Fault, Interface, NameError, SdiError, Setting, SettingKey, Status, Transfer,
};
use crate::engine::SdiJob;
use crate::stations::StationName;

impl Explain for NameError {
    fn explain(&self, text: Text) -> Problem {
        match self {
            Self::Unfit { name, short } => {
                let name: String = name.chars().take(60).collect();
                problem!(text, "error-sdi-name", name = name, short = short.as_str())
            }
            Self::TooDeep => problem!(text, "error-sdi-too-deep", most = CardPath::MOST_LEVELS),
        }
    }
}

impl Explain for SdiError {
    fn explain(&self, text: Text) -> Problem {
        match self {
            Self::Connect(error) => error.explain(text),
            Self::File(error) => error.explain(text),
            Self::Name(error) => error.explain(text),
            Self::BadTime(error) => error.explain(text),
            Self::NoReply => problem!(text, "error-sdi-no-reply"),
            Self::BadReply => problem!(text, "error-sdi-bad-reply"),
            Self::XonXoff => problem!(text, "error-sdi-xon-xoff"),
            Self::ShortWait { has, needs } => {
                let [has, needs] = [has, needs].map(|wait| wait.as_millis() as u64);
                problem!(text, "error-sdi-short-wait", has = has, needs = needs)
            }
            Self::NoCard => problem!(text, "error-sdi-no-card"),
            Self::Protected => problem!(text, "error-sdi-protected"),
            Self::CardFull { needs, free } => {
                problem!(text, "error-sdi-full", needs = text.size(*needs), free = text.size(*free))
            }
            Self::NoClock => problem!(text, "error-sdi-no-clock"),
            Self::NoJumper => problem!(text, "error-sdi-no-jumper"),
            Self::NoFreeHandle => problem!(text, "error-sdi-no-handle"),
            Self::Refused { command, faults } => {
                let faults = text.faults(faults.iter().copied());
                problem!(text, "error-sdi-refused", command = text.message(command.0, &[]), faults = faults)
            }
            Self::NotKept => problem!(text, "error-sdi-not-kept"),
            Self::Stranded { copy, target, cause } => problem!(
                text,
                "error-sdi-stranded",
                copy = copy.to_string(),
                target = target.to_string(),
                cause = cause.explain(text).what
            ),
            Self::NotFound(path) => problem!(text, "error-sdi-not-found", path = path.to_string()),
            Self::Exists(path) => problem!(text, "error-sdi-exists", path = path.to_string()),
            Self::WouldReplace(path) => problem!(text, "error-sdi-would-replace", path = path.to_string()),
            Self::WouldReplaceOnPc(path) => problem!(text, "error-sdi-would-replace", path = shown(path)),
            Self::IsAFolder(path) => problem!(text, "error-sdi-is-a-folder", path = path),
            Self::NotAFolder(path) => problem!(text, "error-sdi-not-a-folder", path = path.to_string()),
            Self::NotEmpty(path) => problem!(text, "error-sdi-not-empty", path = path.to_string()),
            Self::Root => problem!(text, "error-sdi-root"),
            Self::FolderRename => problem!(text, "error-sdi-folder-rename"),
            Self::OddNames(names) => {
                problem!(text, "error-sdi-odd-names", names = short_list(names.iter().cloned()))
            }
            Self::PastEnd { size } => problem!(text, "error-sdi-past-end", size = *size),
        }
    }
}

/// Lists the first few names, and counts the rest.
fn short_list(names: impl ExactSizeIterator<Item = String>) -> String {
    const MOST: usize = 6;
    let more = (names.len() > MOST).then(|| format!("… (+{})", names.len() - MOST));
    names.take(MOST).chain(more).collect::<Vec<_>>().join(", ")
}

impl Text {
    pub fn fault(self, fault: Fault) -> String {
        self.message(&format!("sdi-fault-{}", fault.code()), &[])
    }

    pub fn faults(self, faults: impl Iterator<Item = Fault>) -> String {
        let words: Vec<String> = faults.map(|fault| self.fault(fault)).collect();
        if words.is_empty() { self.message("sdi-no-errors", &[]) } else { words.join(", ") }
    }

    pub fn sdi_card(self, status: Status) -> String {
        let text = self;
        match (status.has_card(), status.is_protected()) {
            (false, _) => tr!(text, "sdi-card-missing"),
            (true, true) => tr!(text, "sdi-card-protected"),
            (true, false) => tr!(text, "sdi-card-ready"),
        }
    }

    pub fn jumper(self, status: Status) -> String {
        let text = self;
        if status.allows_setup() { tr!(text, "sdi-jumper-on") } else { tr!(text, "sdi-jumper-off") }
    }

    pub fn setting_name(self, key: SettingKey) -> String {
        match key {
            SettingKey::Interface | SettingKey::Address | SettingKey::Wait => {
                self.message(&format!("sdi-setting-{}", key.code()), &[])
            }
            _ => self.message(&format!("field-{}", key.code()), &[]),
        }
    }

    pub fn setting(self, setting: Option<Setting>) -> String {
        let text = self;
        match setting {
            None => tr!(text, "value-invalid"),
            Some(Setting::Interface(Interface::Serial)) => "RS-232 / TTL".into(),
            Some(Setting::Interface(Interface::I2c)) => "I2C".into(),
            Some(Setting::Parity(parity)) => text.message(&format!("parity-{parity}"), &[]),
            Some(Setting::Flow(flow)) => text.message(&format!("flow-{flow}"), &[]),
            Some(steps @ Setting::Wait(wait)) => match wait.length() {
                Some(length) => format!("{steps} ({} s)", text.decimal(length.as_secs_f64(), 2)),
                None => format!("{steps} ({})", tr!(text, "sdi-for-ever")),
            },
            Some(number) => number.to_string(),
        }
    }

    /// Returns the question to ask before `job`, if it cannot be undone.
    pub fn sdi_question(self, job: &SdiJob, station: &StationName) -> Option<String> {
        let (text, name) = (self, station.as_str());
        Some(match job {
            SdiJob::Format => tr!(text, "sdi-ask-format", name = name),
            SdiJob::ClearErrors => tr!(text, "sdi-ask-clear-errors", name = name),
            SdiJob::CloseHandles => tr!(text, "sdi-ask-close-handles", name = name),
            SdiJob::Clock(Some(setting)) => text.clock_question(*setting, name),
            SdiJob::WriteSram(bytes) => tr!(text, "sdi-ask-sram", name = name, count = bytes.len()),
            SdiJob::Remove { folder, names, recursive } => {
                let paths = short_list(names.iter().map(|name| folder.join(name).to_string()));
                if *recursive {
                    tr!(text, "sdi-ask-remove-all", paths = paths)
                } else {
                    tr!(text, "sdi-ask-remove", paths = paths)
                }
            }
            SdiJob::Configure(changes) if !changes.is_empty() => {
                let change = |&setting: &Setting| {
                    format!("{}: {}", text.setting_name(setting.key()), text.setting(Some(setting)))
                };
                let changes_in_words = changes.iter().map(change).collect::<Vec<_>>().join("; ");
                let question = tr!(text, "sdi-ask-configure", name = name, changes = changes_in_words);
                let cuts_off = changes.contains(&Setting::Interface(Interface::I2c));
                if cuts_off { format!("{question} {}", tr!(text, "sdi-i2c-warning")) } else { question }
            }
            _ => return None,
        })
    }

    /// Says what a successful job did, for the jobs whose effect nothing else shows.
    pub fn sdi_done(self, job: &SdiJob) -> Option<String> {
        let text = self;
        Some(match job {
            SdiJob::Format => tr!(text, "sdi-formatted"),
            SdiJob::ClearErrors => tr!(text, "sdi-errors-cleared"),
            SdiJob::CloseHandles => tr!(text, "sdi-handles-closed"),
            SdiJob::Clock(Some(_)) => tr!(text, "clock-was-set"),
            SdiJob::WriteSram(_) => tr!(text, "written-and-checked"),
            SdiJob::Configure(changes) if !changes.is_empty() => tr!(text, "sdi-configured"),
            _ => return None,
        })
    }

    pub fn transferred(self, transfer: &Transfer) -> String {
        let text = self;
        tr!(text, "sdi-copied", files = transfer.files, size = text.size(transfer.bytes))
    }

    /// Returns the warnings about a transfer, which apply however it ended.
    pub fn transfer_notes(self, transfer: &Transfer) -> Vec<Problem> {
        let text = self;
        let kept =
            transfer.set_aside.iter().map(|path| problem!(text, "error-sdi-set-aside", path = shown(path)));
        let left = transfer
            .leftover
            .iter()
            .map(|path| problem!(text, "error-sdi-leftover", path = path.to_string()));
        let names = short_list(transfer.shortened.iter().map(|(long, short)| format!("{long} → {short}")));
        let shortened = (transfer.files > 0 && !names.is_empty())
            .then(|| problem!(text, "error-sdi-shortened", names = names));
        kept.chain(left).chain(shortened).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::store::Language;

    #[test]
    fn every_error_bit_and_setting_has_words_of_its_own() {
        for text in Language::ALL.map(Text) {
            let mut words: Vec<String> = Fault::ALL.map(|fault| text.fault(fault)).into();
            words.extend(SettingKey::ALL.map(|key| text.setting_name(key)));
            words.sort();
            words.dedup();
            assert_eq!(words.len(), 32);
        }
    }
}
