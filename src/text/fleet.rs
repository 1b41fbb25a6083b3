//! Schedules, histories and what needs attention, in words.

use jiff::civil::DateTime;
use jiff::{Timestamp, ZonedDateTime};

use super::problem::shown;
use super::{Explain, Problem, Text, problem, tr};
use crate::engine::{ClockWarning, Concern, JobError, PcDoubt, Progress, StationHealth, Translator};
use crate::stations::{Interval, Kind, Schedule, Station};
use crate::store::{CollectionRecord, Contact, Language, LocalisedError, Outcome};

pub const TRANSLATOR: Translator = Translator {
    problem: |error| LocalisedError {
        is_loss: matches!(error, JobError::Notice(notice) if notice.is_loss()),
        ..in_both_languages(|text| error.explain(text))
    },
    concern: |kind, concern| in_both_languages(|text| text.concern(kind, concern)),
    send_error: |error| in_both_languages(|text| error.explain(text)),
    export: |language| (Text(language).export_words(), Text(language).notation()),
};

fn in_both_languages(explain: impl Fn(Text) -> Problem) -> LocalisedError {
    let [en, it] = [Language::English, Language::Italian].map(|language| explain(Text(language)));
    LocalisedError { code: en.code, is_loss: false, en: [en.what, en.remedy], it: [it.what, it.remedy] }
}

impl Explain for LocalisedError {
    fn explain(&self, text: Text) -> Problem {
        let [what, remedy] = self.read_in(text.0).clone();
        Problem { code: self.code.clone(), what, remedy, command_hint: None }
    }
}

impl Explain for ClockWarning {
    fn explain(&self, text: Text) -> Problem {
        let why = |doubt| match doubt {
            PcDoubt::Past(reads) => tr!(text, "pc-clock-past", reads = text.time(reads)),
            PcDoubt::WentBack { reads, seen } => {
                tr!(text, "pc-clock-went-back", reads = text.time(reads), seen = text.time(seen))
            }
            PcDoubt::Moved => tr!(text, "pc-clock-moved"),
        };
        match *self {
            Self::NoDate => problem!(text, "error-clock-no-date"),
            Self::NotSet(doubt) => problem!(text, "error-clock-pc-in-doubt", why = why(doubt)),
            Self::TooFar(gap) => problem!(text, "error-clock-too-far", time = text.duration(gap)),
            Self::RowInDoubt(doubt) => problem!(text, "error-row-time-in-doubt", why = why(doubt)),
        }
    }
}

impl Text {
    pub fn concern(self, kind: Kind, concern: &Concern<'_>) -> Problem {
        let text = self;
        match *concern {
            Concern::Unreadable(error) => {
                Problem { remedy: tr!(text, "history-unreadable"), ..error.explain(text) }
            }
            Concern::Failed(record) | Concern::Warning(record) => {
                text.problems_of(record).unwrap_or_default()
            }
            Concern::FileGone(file) => problem!(text, "error-file-gone", path = shown(file)),
            Concern::WatchFailed(error) => error.explain(text),
            Concern::NotGrowing(file, pause) => text.not_growing(file, pause),
            Concern::Postponed(length) => problem!(text, "error-postponed", time = text.duration(length)),
            Concern::Silent(length) => problem!(text, "error-silent", time = text.duration(length)),
            Concern::Idle(length) => problem!(text, "error-idle", time = text.duration(length)),
            Concern::Alarm(code) => {
                let id = format!("{}-{code}", kind.facts().alarm_messages);
                match text.lookup(&id, None, &[]) {
                    Some(_) => problem!(text, &id),
                    None if code == Contact::CLOCK_UNSET => ClockWarning::NoDate.explain(text),
                    // A later release may have written it.
                    None => Problem { what: code.to_owned(), ..Problem::default() },
                }
            }
            Concern::PastLimit(reading, side, end) => problem!(
                text,
                "error-past-limit",
                channel = reading.channel.as_str(),
                value = text.decimal(reading.value, reading.decimals.into()),
                side = <&str>::from(side),
                limit = text.exact(end),
            ),
            Concern::Alert(alert) => text.alert(alert),
            Concern::Unchecked(error) => text.unchecked(error),
            Concern::NotRecording(failure) => {
                let problem = failure.problem.explain(text);
                Problem { what: tr!(text, "not-recording", what = problem.what), ..problem }
            }
            Concern::Incomplete(time) => problem!(text, "error-incomplete", time = text.minute(time)),
            Concern::FutureSample(time) => problem!(text, "error-future-sample", time = text.minute(time)),
            Concern::DeadBoard(board) => problem!(text, "error-dead-board", address = board.address),
            Concern::DiskFilling(free) => problem!(text, "error-disk-filling", size = text.size(free)),
            Concern::UnknownChannel(channel) => problem!(text, "error-limit-channel", channel = channel),
            Concern::NoValue(channel) => problem!(text, "error-limit-no-value", channel = channel),
            Concern::ReportFailed(failure) => text.report_failed(failure.explain(text)),
            Concern::ReportUnreadable(error) => text.report_failed(error.explain(text)),
        }
    }

    fn report_failed(self, cause: Problem) -> Problem {
        let text = self;
        Problem { what: tr!(text, "report-monthly-failed", what = cause.what), ..cause }
    }

    /// Says in a line how a station is: its most urgent concern, or else whether what is known of it is recent.
    pub fn verdict(
        self,
        station: &Station,
        health: &StationHealth,
        concerns: &[Concern<'_>],
        now: &ZonedDateTime,
    ) -> String {
        let text = self;
        match concerns {
            [only] => text.concern(station.kind(), only).what,
            [first, rest @ ..] => {
                format!(
                    "{} {}",
                    text.concern(station.kind(), first).what,
                    tr!(text, "overview-more", count = rest.len())
                )
            }
            [] if health.is_fresh(station, now) => tr!(text, "overview-fine"),
            [] if health.latest.is_some() => tr!(text, "overview-stale"),
            [] if station.kind().is_watched() => tr!(text, "watched-waiting"),
            [] if health.history.contact.is_some() => tr!(text, "overview-no-news"),
            [] => tr!(text, "overview-unmet"),
        }
    }

    pub fn progress(self, progress: &Progress) -> String {
        let subject = progress.subject.as_ref().map(|(id, arguments)| {
            self.message(id, &arguments.iter().map(|(name, value)| (*name, value.into())).collect::<Vec<_>>())
        });
        let parts = [
            subject,
            progress.latest.map(|latest| self.stamp(latest)),
            progress.bytes.map(|bytes| self.size(bytes)),
            progress.bytes_per_second.map(|rate| self.rate(rate)),
            progress.time_left.map(|left| self.time_left(left)),
        ];
        parts.into_iter().flatten().collect::<Vec<_>>().join(" · ")
    }

    /// `code` is the card's state as JSON names it.
    pub fn stored_card(self, code: &str) -> String {
        self.lookup(&format!("card-state-{code}"), None, &[]).unwrap_or_else(|| code.to_owned())
    }

    pub fn schedule(self, schedule: Option<Schedule>) -> String {
        let text = self;
        match schedule {
            None => tr!(text, "schedule-none"),
            Some(Schedule::Every(interval)) => tr!(text, "schedule-every-so", time = text.interval(interval)),
            Some(Schedule::Daily(time)) => tr!(text, "schedule-daily-at", time = time.to_string()),
        }
    }

    /// Writes an interval as it can be typed.
    pub fn interval(self, interval: Interval) -> String {
        interval.to_string().replace('d', &self.message("interval-day-letter", &[]))
    }

    /// Gives a time of this year to the minute, and any other as a date.
    pub fn near_time(self, time: DateTime, now: &ZonedDateTime) -> String {
        time.strftime(if time.year() == now.year() { "%d/%m %H:%M" } else { "%d/%m/%Y" }).to_string()
    }

    pub fn next_collection(self, next: Timestamp, now: &ZonedDateTime) -> String {
        if next <= now.timestamp() {
            return self.message("collection-due", &[]);
        }
        self.near_time(now.time_zone().to_datetime(next), now)
    }

    /// Returns why a collection failed and all its warnings, as one problem with the first one's code.
    pub fn problems_of(self, record: &CollectionRecord) -> Option<Problem> {
        let join =
            |one: String, other: String| if one.contains(&other) { one } else { format!("{one} {other}") };
        let problems = record.failure.iter().chain(&record.warnings).map(|problem| problem.explain(self));
        problems.reduce(|all, next| Problem {
            what: join(all.what, next.what),
            remedy: join(all.remedy, next.remedy),
            ..all
        })
    }

    /// Says how a collection ended, or why it failed.
    pub fn record(self, record: &CollectionRecord) -> String {
        let text = self;
        let ending = match record.result {
            Outcome::Done if !record.has_news() => Some(tr!(text, "ending-nothing-new")),
            Outcome::Done => {
                Some(tr!(text, "ending-done", rows = record.rows, count = text.count(record.rows)))
            }
            Outcome::Capped => Some(tr!(text, "ending-capped")),
            Outcome::Cancelled => Some(tr!(text, "ending-cancelled")),
            Outcome::Unfinished => Some(tr!(text, "ending-unfinished")),
            Outcome::Failed | Outcome::Blocked => None,
        };
        let clock = record.clock_set.then(|| tr!(text, "ending-clock-set"));
        let problem = text.problems_of(record).map(|problem| problem.what);
        [ending, clock, problem].into_iter().flatten().collect::<Vec<_>>().join(" ")
    }
}
