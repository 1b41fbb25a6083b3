//! Logs and exports in words.

use super::problem::shown;
use super::{Explain, Problem, Text, problem, tr};
use crate::logfile::{
    Damage, DamageKind, DateOrder, EXCEL_ROWS, Exported, LARGEST_FILE, LARGEST_SERIES, LONGEST_LINE,
    LogError, MOST_CHANNELS, MOST_IN_MEMORY, MOST_UNPACKED, Mark, MarkKind, Period, Stamp, Words,
};

impl Explain for LogError {
    fn explain(&self, text: Text) -> Problem {
        match self {
            Self::File(error) => error.explain(text),
            Self::Empty(path) => problem!(text, "error-log-empty", path = shown(path)),
            Self::Workbook(path) => problem!(text, "error-log-workbook", path = shown(path)),
            Self::WorkbookTooLarge(path) => {
                let (most, texts) = (text.size(MOST_UNPACKED), text.size(MOST_IN_MEMORY));
                problem!(text, "error-log-workbook-size", path = shown(path), most = most, texts = texts)
            }
            Self::SeriesTooLarge(path) => {
                problem!(text, "error-log-series-size", path = shown(path), most = text.size(LARGEST_SERIES))
            }
            Self::NoSuchSheet { name, sheets } => {
                problem!(text, "error-log-no-sheet", name = name, sheets = sheets.join(", "))
            }
            Self::CommasBothWays { line } => problem!(text, "error-log-commas", line = *line),
            Self::NotALog(path) => problem!(text, "error-not-a-log", path = shown(path)),
            Self::TooLarge(path) => {
                problem!(text, "error-log-too-large", path = shown(path), most = text.size(LARGEST_FILE))
            }
            Self::TooManyChannels => problem!(text, "error-log-channels", most = MOST_CHANNELS),
            Self::NoSamples { line, text: words } => {
                problem!(text, "error-log-no-samples", line = *line, words = words)
            }
            Self::MonthFirst { line, text: date } => {
                problem!(text, "error-log-month-first", line = *line, date = date)
            }
            Self::WrongDateOrder { line, text: date } => {
                problem!(text, "error-log-date-order", line = *line, date = date)
            }
            Self::UnsureDates { text: date, .. } => problem!(text, "error-log-unsure-dates", date = date),
            Self::AmbiguousNumber { line, text: number } => {
                problem!(text, "error-log-number", line = *line, number = number)
            }
            Self::Changed(path) => problem!(text, "error-log-changed", path = shown(path)),
            Self::PastExcel => problem!(text, "error-export-too-long", most = text.count(EXCEL_ROWS)),
            Self::Cancelled => problem!(text, "error-log-cancelled"),
        }
    }
}

impl Text {
    pub fn samples(self, samples: u64) -> String {
        let text = self;
        tr!(text, "log-samples", samples = samples, count = text.count(samples))
    }

    pub fn date_order(self, order: DateOrder) -> String {
        let text = self;
        match order {
            DateOrder::DayFirst => tr!(text, "log-day-first"),
            DateOrder::MonthFirst => tr!(text, "log-month-first"),
            DateOrder::YearFirst => tr!(text, "log-year-first"),
        }
    }

    /// Formats `period` with just enough detail to tell its ends apart.
    pub fn period(self, period: Period) -> String {
        let (from, to) = (period.from.civil(), period.to.civil());
        let (start, end) = match period.seconds() {
            ..3600 if from.date() == to.date() => ("%d/%m/%Y %H:%M:%S", "%H:%M:%S"),
            _ if from.date() == to.date() => ("%d/%m/%Y %H:%M", "%H:%M"),
            seconds if seconds < 5 * Stamp::DAY => ("%d/%m %H:%M", "%d/%m/%Y %H:%M"),
            _ => ("%d/%m/%Y", "%d/%m/%Y"),
        };
        format!("{} – {}", from.strftime(start), to.strftime(end))
    }

    pub fn mark(self, mark: &Mark) -> String {
        let text = self;
        let kind =
            if mark.kind == MarkKind::Event { tr!(text, "log-event") } else { tr!(text, "log-power-on") };
        if mark.text.is_empty() { kind } else { format!("{kind}: {}", mark.text) }
    }

    pub fn dated_mark(self, mark: &Mark) -> String {
        mark.time
            .map_or_else(|| self.mark(mark), |time| format!("{} · {}", self.stamp(time), self.mark(mark)))
    }

    pub fn damage(self, damage: &Damage) -> String {
        let text = self;
        let cause = match damage.kind {
            DamageKind::Unreadable => tr!(text, "log-unreadable"),
            DamageKind::WrongWidth => tr!(text, "log-wrong-width"),
            DamageKind::OtherOrder => tr!(text, "log-no-such-date"),
            DamageKind::TooLong => tr!(text, "log-too-long", most = text.count(LONGEST_LINE as u64)),
        };
        let words =
            tr!(text, "log-damaged-line", line = damage.line, cause = cause, words = damage.excerpt.as_str());
        match damage.older_file.as_deref().and_then(std::path::Path::file_name) {
            Some(file) => format!("{}: {words}", file.display()),
            None => words,
        }
    }

    pub fn exported(self, rows: u64, file: &str) -> String {
        let text = self;
        tr!(text, "log-exported", rows = rows, count = text.count(rows), file = file)
    }

    pub fn export_warning(self, exported: Exported) -> Option<Problem> {
        let text = self;
        let too_long = exported.too_long_for_excel.then(|| LogError::PastExcel.explain(text));
        too_long.or_else(|| (exported.rows == 0).then(|| problem!(text, "error-export-empty")))
    }

    pub fn export_words(self) -> Words {
        let text = self;
        Words {
            date: tr!(text, "export-date"),
            time: tr!(text, "export-time"),
            date_and_time: tr!(text, "export-date-and-time"),
            figures: [tr!(text, "log-min"), tr!(text, "log-mean"), tr!(text, "log-max")],
            total: tr!(text, "log-total"),
            samples: tr!(text, "export-samples"),
            data: tr!(text, "export-sheet-data"),
            chart: tr!(text, "export-sheet-charts"),
            events: tr!(text, "export-sheet-events"),
            kind: tr!(text, "export-kind"),
            text: tr!(text, "export-text"),
            event: tr!(text, "log-event"),
            power_on: tr!(text, "log-power-on"),
        }
    }
}
