//! The SL-Data logger's errors, status and progress in words.

use std::time::Duration;

use super::problem::shown;
use super::{Explain, Problem, Text, problem, tr};
use crate::devices::dlg::{
    Alarm, CardState, DlgError, Gap, ImportError, Imported, Mismatch, Status, Totals, Warning,
};
use crate::engine::DlgJob;
use crate::logfile::LogError;
use crate::stations::StationName;

impl Explain for DlgError {
    fn explain(&self, text: Text) -> Problem {
        match self {
            Self::Connect(error) => error.explain(text),
            Self::File(error) => error.explain(text),
            Self::Setup(error) => error.explain(text),
            Self::NoReply => problem!(text, "error-dlg-no-reply"),
            Self::BadReply => problem!(text, "error-dlg-bad-reply"),
            Self::NoCard => problem!(text, "error-dlg-no-card"),
            Self::CardRead { offset } => problem!(text, "error-dlg-card-read", offset = text.count(*offset)),
            Self::OffsetsUnknown => problem!(text, "error-dlg-offsets"),
            Self::BadTime(error) => error.explain(text),
            Self::ClockNotSet { shows } => {
                problem!(text, "error-dlg-clock-not-set", shows = text.device_time(*shows))
            }
            Self::Mismatch(Mismatch::Head) => problem!(text, "error-dlg-other-card"),
            Self::Mismatch(Mismatch::Tail) => problem!(text, "error-dlg-edited"),
            Self::Mismatch(Mismatch::CardShorter) => problem!(text, "error-dlg-card-shorter"),
            Self::AlreadyBegun => problem!(text, "error-dlg-already-begun"),
            Self::FutureDate(date) => {
                problem!(text, "error-dlg-future-date", date = text.minute(date.civil()))
            }
            Self::WouldTakeLong(estimate, _) => {
                let (first, time) = (estimate.first_sample.civil(), text.rough_duration(estimate.everything));
                problem!(text, "error-dlg-would-take-long", first = text.minute(first), time = time)
            }
        }
    }
}

impl Explain for ImportError {
    fn explain(&self, text: Text) -> Problem {
        match self {
            Self::File(error) => error.explain(text),
            Self::NoCardFile(path) => problem!(text, "error-dlg-import-no-file", path = shown(path)),
            Self::NotACard(path) => problem!(text, "error-dlg-import-not-a-card", path = shown(path)),
            Self::IsDataFile(path) => problem!(text, "error-dlg-import-same-file", path = shown(path)),
            Self::OtherCard => problem!(text, "error-dlg-import-other-card"),
            Self::Edited => problem!(text, "error-dlg-import-edited"),
            Self::Cancelled => LogError::Cancelled.explain(text),
        }
    }
}

impl Explain for Warning {
    fn explain(&self, text: Text) -> Problem {
        match self {
            Self::ProbeRaisedAlarm => problem!(text, "error-dlg-probed"),
            Self::SearchRaisedAlarm => problem!(text, "error-dlg-searched"),
            Self::NamesAssumed => problem!(text, "error-dlg-names-assumed"),
            Self::Overran => problem!(text, "error-dlg-overran"),
            Self::FastBlind => problem!(text, "error-dlg-fast-blind"),
            Self::CardDamaged(damage) => {
                let from =
                    damage.last_before.map_or_else(|| tr!(text, "dlg-damage-start"), |time| text.stamp(time));
                let to =
                    damage.first_after.map_or_else(|| tr!(text, "dlg-damage-end"), |time| text.stamp(time));
                problem!(text, "error-dlg-card-damaged", from = from, to = to)
            }
        }
    }
}

impl Explain for Alarm {
    fn explain(&self, text: Text) -> Problem {
        text.problem(&format!("dlg-alarm-{}", self.code()), &[])
    }
}

impl Text {
    pub fn card_state(self, state: CardState) -> String {
        self.message(&format!("card-state-{}", state.code()), &[])
    }

    /// Says that the condition of `alarm` is absent.
    pub fn alarm_absent(self, alarm: Alarm) -> String {
        self.lookup(&format!("dlg-alarm-{}", alarm.code()), Some("absent"), &[]).unwrap_or_default()
    }

    /// Returns the question to ask before `job`, if it cannot be undone.
    pub fn dlg_question(self, job: &DlgJob, station: &StationName) -> Option<String> {
        let (text, name) = (self, station.as_str());
        match job {
            DlgJob::Status | DlgJob::Download(_) | DlgJob::Setup(_) => None,
            DlgJob::SetClock(setting) => Some(format!(
                "{} {}",
                text.clock_question(*setting, name),
                tr!(text, "dlg-clock-consequence")
            )),
            DlgJob::ClearAlarms => Some(tr!(text, "dlg-ask-clear-alarms", name = name)),
        }
    }

    /// `status` is the one read back after clearing.
    pub fn alarms_cleared(self, status: Status) -> String {
        let text = self;
        if status.alarms().next().is_some() {
            tr!(text, "dlg-alarms-persist")
        } else {
            tr!(text, "dlg-alarms-cleared")
        }
    }

    pub fn saved(self, progress: &Totals) -> String {
        self.samples_saved(progress.rows, progress.bytes)
    }

    /// Formats an estimate in whole minutes, of which there is at least one.
    pub fn rough_duration(self, length: Duration) -> String {
        match length.as_secs().saturating_add(30) / 60 {
            minutes @ ..60 => format!("{} min", minutes.max(1)),
            minutes => self.duration(Duration::from_secs(minutes * 60)),
        }
    }

    /// Says what a file that was begun at a date lacks, which is so many `bytes`.
    pub fn left_out(self, gap: &Gap, bytes: u64) -> String {
        let text = self;
        tr!(text, "dlg-left-out", date = text.minute(gap.since), size = text.size(bytes))
    }

    /// Returns what an import added, and then anything about the files that it used.
    pub fn imported(self, imported: &Imported) -> Vec<String> {
        let text = self;
        let older =
            imported.older_file.as_ref().map(|path| tr!(text, "dlg-import-older", path = shown(path)));
        let kept = imported.set_aside.as_ref().map(|path| tr!(text, "file-set-aside", path = shown(path)));
        std::iter::once(text.samples_saved(imported.rows(), imported.bytes))
            .chain(older)
            .chain(kept)
            .collect()
    }

    pub fn import_warnings(self, imported: &Imported) -> Vec<Problem> {
        let cut = imported.end_set_aside.as_ref().map(|warning| warning.explain(self));
        cut.into_iter()
            .chain(imported.damage.map(|damage| Warning::CardDamaged(damage).explain(self)))
            .collect()
    }

    pub(super) fn samples_saved(self, rows: u64, bytes: u64) -> String {
        let text = self;
        match (bytes, rows) {
            (0, _) => tr!(text, "dlg-nothing-new"),
            (bytes, rows) => {
                tr!(text, "dlg-saved", rows = rows, count = text.count(rows), size = text.size(bytes))
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use strum::IntoEnumIterator;

    use super::*;
    use crate::store::Language;

    #[test]
    fn every_alarm_has_words_and_a_remedy() {
        for (alarm, language) in
            Alarm::iter().flat_map(|alarm| Language::ALL.map(|language| (alarm, language)))
        {
            assert!(
                !alarm.explain(Text(language)).remedy.is_empty()
                    && !Text(language).alarm_absent(alarm).is_empty(),
                "{alarm:?}"
            );
        }
    }
}
