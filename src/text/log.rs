//! Logs and exports in words, and the decimal mark that this PC's spreadsheet expects.

use super::problem::shown;
use super::{Explain, Problem, Text, problem, tr};
use crate::logfile::{
    Damage, DecimalMark, EXCEL_ROWS, Exported, Flaw, LARGEST_FILE, LONGEST_LINE, LogError, MOST_CHANNELS,
    Mark, MarkKind, Period, Stamp, Words,
};
use crate::stations::Language;

impl Explain for LogError {
    fn explain(&self, text: Text) -> Problem {
        match self {
            Self::File(error) => error.explain(text),
            Self::Empty(path) => problem!(text, "error-log-empty", path = shown(path)),
            Self::Workbook(path) => problem!(text, "error-log-workbook", path = shown(path)),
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

    /// As short as tells its ends apart.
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
        mark.time.map_or_else(
            || self.mark(mark),
            |time| format!("{} · {}", self.time(time.civil()), self.mark(mark)),
        )
    }

    pub fn damage(self, damage: &Damage) -> String {
        let text = self;
        let cause = match damage.flaw {
            Flaw::Unreadable => tr!(text, "log-unreadable"),
            Flaw::WrongWidth => tr!(text, "log-wrong-width"),
            Flaw::MonthFirst => tr!(text, "log-no-such-date"),
            Flaw::TooLong => tr!(text, "log-too-long", most = text.count(LONGEST_LINE as u64)),
        };
        tr!(text, "log-damaged-line", line = damage.line, cause = cause, words = damage.excerpt.as_str())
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

    pub fn language_mark(self) -> DecimalMark {
        if self.0 == Language::Italian { DecimalMark::Comma } else { DecimalMark::Point }
    }

    /// That of the regional settings, which a spreadsheet follows, or else of the language.
    pub fn decimal_mark(self) -> DecimalMark {
        regional_mark().unwrap_or(self.language_mark())
    }
}

#[cfg(windows)]
fn regional_mark() -> Option<DecimalMark> {
    use windows_sys::Win32::Globalization::{GetLocaleInfoEx, LOCALE_SDECIMAL};
    let mut mark = [0_u16; 8];
    // SAFETY: a null name means the user's locale, and the length given is the buffer's.
    let length =
        unsafe { GetLocaleInfoEx(std::ptr::null(), LOCALE_SDECIMAL, mark.as_mut_ptr(), mark.len() as i32) };
    (length > 0).then(|| if mark[0] == u16::from(b',') { DecimalMark::Comma } else { DecimalMark::Point })
}

#[cfg(not(windows))]
fn regional_mark() -> Option<DecimalMark> {
    let locale = ["LC_ALL", "LC_NUMERIC", "LANG"]
        .into_iter()
        .filter_map(|name| std::env::var(name).ok())
        .find(|locale| !locale.is_empty())?;
    let (language, region) = locale.split(['.', '@']).next()?.split_once('_')?;
    let point = ["en", "ga", "he", "hi", "ja", "ko", "ms", "mt", "th", "zh"].contains(&language)
        || ["CH", "LI", "MX"].contains(&region);
    Some(if point { DecimalMark::Point } else { DecimalMark::Comma })
}
