//! Channels, notes, figures and the calendar in words.

use std::path::Path;

use jiff::civil::Date;

use super::problem::shown;
use super::{Explain, Problem, Text, problem, tr};
use crate::analysis::{
    Bounds, CalendarUnit, Calibration, ChannelError, ChannelSettings, ChannelSetup, Formula, FormulaError,
    MOST_DAYS, Measure, Note,
};
use crate::engine::SamplesError;
use crate::logfile::{ChannelKind, LogError, Period, Reading, Stamp};
use crate::stations::StationName;

impl Explain for ChannelError {
    fn explain(&self, text: Text) -> Problem {
        match self {
            Self::Name => problem!(text, "error-channel-name", most = ChannelSettings::MAX_NAME_LENGTH),
            Self::NameTaken(name) => problem!(text, "error-channel-taken", name = name),
            Self::NoSuchChannel(name, names) => {
                problem!(text, "error-no-such-channel", name = name, names = names.join(", "))
            }
            Self::FormerName { name, of } => {
                problem!(text, "error-channel-former-name", name = name, of = of)
            }
            Self::NothingSet(name) => problem!(text, "error-channel-unset", name = name),
            Self::NotDerived(name) => problem!(text, "error-channel-not-derived", name = name),
            Self::InUse { channel, by } => problem!(text, "error-channel-in-use", name = channel, by = by),
            Self::Number(typed) => problem!(text, "error-not-a-number", typed = typed),
            Self::Scale => problem!(text, "error-channel-scale"),
            Self::Range => problem!(text, "error-value-range"),
            Self::Wrap => problem!(text, "error-counter-wrap"),
            Self::SameStart => problem!(text, "error-channel-same-start"),
            Self::Formula(error) => error.explain(text),
            Self::Cycle(name) => problem!(text, "error-formula-cycle", name = name),
            Self::NoCounter(name) => problem!(text, "error-formula-no-counter", name = name),
            Self::TooMany(most) => problem!(text, "error-too-many-of-these", most = *most),
            Self::NoteText => problem!(text, "error-note-text", most = Note::MAX_LENGTH),
            Self::NotePeriod => problem!(text, "error-period"),
            Self::NoSuchNote(id) => problem!(text, "error-no-such-note", id = id),
            Self::Figure(typed) => problem!(text, "error-figure", typed = typed),
            Self::LongPeriod => {
                problem!(text, "error-report-period", most = text.count(MOST_DAYS.unsigned_abs()))
            }
        }
    }
}

impl Explain for SamplesError {
    fn explain(&self, text: Text) -> Problem {
        match self {
            Self::Log(error) => error.explain(text),
            Self::Stored(error) => error.explain(text),
        }
    }
}

impl Explain for FormulaError {
    fn explain(&self, text: Text) -> Problem {
        match self {
            Self::TooLarge => {
                problem!(text, "error-formula-size", length = Formula::MAX_LENGTH, depth = Formula::MAX_DEPTH)
            }
            Self::Unfinished => problem!(text, "error-formula-unfinished"),
            Self::Unexpected { place, found } => {
                problem!(text, "error-formula-unexpected", place = *place, found = found)
            }
            Self::UnknownWord(word) => {
                problem!(
                    text,
                    "error-formula-word",
                    word = word,
                    functions = Formula::functions().collect::<Vec<_>>().join(", ")
                )
            }
            Self::Arguments { function, count } => {
                problem!(text, "error-formula-arguments", function = *function, count = *count)
            }
            Self::NoChannel => problem!(text, "error-formula-constant"),
        }
    }
}

impl Text {
    pub fn channel_kind(self, kind: ChannelKind) -> String {
        self.message(&format!("channel-kind-{}", kind.code()), &[])
    }

    pub fn reading(self, reading: &Reading) -> String {
        if reading.value.is_nan() {
            "–".to_owned()
        } else {
            self.decimal(reading.value, reading.decimals.into())
        }
    }

    pub fn left_out_of_report(self, station: &StationName, cause: Problem) -> Problem {
        let text = self;
        Problem { what: tr!(text, "report-left-out", name = station.as_str(), what = cause.what), ..cause }
    }

    pub fn range(self, Bounds { least, most }: Bounds) -> String {
        let text = self;
        match [least, most].map(|end| end.map(|end| text.exact(end))) {
            [Some(least), Some(most)] => format!("{least} … {most}"),
            [Some(least), None] => format!("≥ {least}"),
            [None, Some(most)] => format!("≤ {most}"),
            [None, None] => tr!(text, "range-any"),
        }
    }

    /// Says in a few phrases all that is set for a channel.
    pub fn channel_settings(self, settings: &ChannelSettings) -> Vec<String> {
        let text = self;
        let is_renamed = settings.name.is_some() && settings.formula.is_none();
        let mut phrases: Vec<String> =
            is_renamed.then(|| tr!(text, "channel-in-log", name = &settings.channel)).into_iter().collect();
        phrases.extend(settings.formula.as_ref().map(|formula| format!("= {formula}")));
        phrases.extend(settings.kind.map(|kind| text.channel_kind(kind).to_lowercase()));
        phrases.extend(settings.wraps_at.map(|size| tr!(text, "channel-wraps", size = text.exact(size))));
        phrases.extend(settings.calibrations.iter().map(|calibration| text.calibration(calibration)));
        phrases
    }

    fn calibration(self, Calibration { from, scale, offset, valid }: &Calibration) -> String {
        let text = self;
        let scale = scale.map(|scale| {
            let [raw, values] = [scale.raw, scale.values]
                .map(|[first, second]| format!("{}…{}", text.exact(first), text.exact(second)));
            tr!(text, "channel-scaled", raw = raw, values = values)
        });
        let offset = offset.map(|offset| {
            tr!(
                text,
                "channel-offset-by",
                offset = format!("{}{}", if offset > 0.0 { "+" } else { "" }, text.exact(offset))
            )
        });
        let valid = valid.map(|valid| tr!(text, "channel-valid-within", range = text.range(valid.0)));
        let parts = [scale, offset, valid].into_iter().flatten().collect::<Vec<_>>().join(" · ");
        match from {
            Some(from) => tr!(text, "channel-changed-from", time = text.minute(*from), what = parts),
            None => parts,
        }
    }

    pub fn note_period(self, note: &Note) -> String {
        match note.to {
            None => self.minute(note.from),
            Some(_) if CalendarUnit::of(note.period()) == Some(CalendarUnit::Day) => {
                self.date(note.from.date())
            }
            Some(to) if to.date() == note.from.date() => {
                format!("{} – {}", self.minute(note.from), to.strftime("%H:%M"))
            }
            Some(to) => format!("{} – {}", self.minute(note.from), self.minute(to)),
        }
    }

    /// Gives a note with its time, and says what it leaves out.
    pub fn note(self, note: &Note, setup: &ChannelSetup) -> String {
        let (text, words) = (self, format!("{}: {}", self.note_period(note), note.text));
        let names: Vec<&str> = note.exclude.iter().map(|name| setup.present_name(name)).collect();
        match (note.exclude_all, &names[..]) {
            (true, _) => tr!(text, "note-leaves-out-all", note = words),
            (false, []) => words,
            (false, names) => tr!(text, "note-leaves-out", note = words, names = names.join(", ")),
        }
    }

    pub fn measure(self, measure: Measure) -> String {
        let text = self;
        match measure {
            Measure::Sum => tr!(text, "log-total"),
            Measure::Hours(range) => tr!(text, "figure-hours", range = text.range(range.0)),
            Measure::DegreeDays { base, cap } => {
                tr!(text, "figure-degree-days", range = text.range(Bounds { least: Some(base), most: cap }))
            }
        }
    }

    /// A share is rounded down, so that only a whole is 100%.
    pub fn percent(self, share: f64) -> String {
        let tenths = (share * 1000.0 + 1e-6).floor();
        format!("{}%", self.decimal(tenths / 10.0, usize::from(tenths % 1000.0 != 0.0)))
    }

    pub fn date(self, date: Date) -> String {
        date.strftime("%d/%m/%Y").to_string()
    }

    pub fn month(self, date: Date) -> String {
        let text = self;
        let names = tr!(text, "calendar-months");
        format!("{} {}", names.split(' ').nth(date.month() as usize - 1).unwrap_or_default(), date.year())
    }

    /// Returns the short names of the days of the week, from Monday.
    pub fn weekdays(self) -> Vec<String> {
        let text = self;
        tr!(text, "calendar-weekdays").split(' ').map(str::to_owned).collect()
    }

    fn weekday(self, date: Date) -> String {
        self.weekdays().swap_remove(date.weekday().to_monday_zero_offset() as usize)
    }

    pub fn short_day(self, day: Stamp) -> String {
        format!("{} {}", day.civil().strftime("%d/%m"), self.weekday(day.civil().date()))
    }

    /// Names a whole day, month or year as such, and whole days by their dates.
    pub fn calendar_period(self, period: Period) -> String {
        let [first, last] = [period.from, period.to].map(|time| time.civil().date());
        match CalendarUnit::of(period) {
            Some(CalendarUnit::Day) => format!("{} {}", self.weekday(first), self.date(first)),
            Some(CalendarUnit::Month) => self.month(first),
            Some(CalendarUnit::Year) => first.year().to_string(),
            _ if period == period.from.day().joined(period.to.day()) => {
                format!("{} – {}", self.date(first), self.date(last))
            }
            _ => self.period(period),
        }
    }

    /// Says that a station's history lacks an older file, and why.
    pub fn unread_file(self, path: &Path, error: &LogError) -> Problem {
        let (text, cause) = (self, error.explain(self));
        problem!(text, "error-older-file", path = shown(path), what = cause.what, advice = cause.remedy)
    }
}
