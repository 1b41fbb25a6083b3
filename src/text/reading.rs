//! How a file was read, in words.

use super::{Explain, Problem, Text, problem, tr};
use crate::logfile::{
    Account, DecimalMark, Doubt, Example, Index, NamesDoubt, Oddity, Parting, Stamp, TimeKind,
};

/// A list of columns or sheets names at most so many.
const NAMES_SHOWN: usize = 4;

impl Explain for Doubt {
    fn explain(&self, text: Text) -> Problem {
        match self {
            Self::MixedDates => problem!(text, "error-log-mixed-dates"),
            Self::MoreNames => problem!(text, "error-log-more-names"),
            Self::FewerNames => problem!(text, "error-log-fewer-names"),
            Self::OtherTimes(column) => {
                problem!(text, "error-log-other-times", name = text.quoted(std::slice::from_ref(column)))
            }
            Self::StartsAgain => problem!(text, "error-log-starts-again"),
            Self::Suspects(cells, Example { line, text: example, .. }) => {
                problem!(
                    text,
                    "error-log-suspects",
                    cells = *cells,
                    count = text.count(*cells),
                    example = example,
                    line = *line
                )
            }
            Self::Placeholders(cells, Example { line, text: example, .. }) => {
                problem!(
                    text,
                    "error-log-placeholders",
                    cells = *cells,
                    count = text.count(*cells),
                    example = example,
                    line = *line
                )
            }
            Self::Words(cells, Example { line, text: example, .. }) => {
                problem!(
                    text,
                    "error-log-words",
                    cells = *cells,
                    count = text.count(*cells),
                    example = example,
                    line = *line
                )
            }
            Self::Rounded(channel) => problem!(text, "error-log-rounded", channel = channel),
            Self::ShortRows(rows, first) => {
                problem!(
                    text,
                    "error-log-short-rows",
                    rows = *rows,
                    count = text.count(*rows),
                    line = first.line
                )
            }
        }
    }
}

impl Text {
    /// Returns the one line that says how the file was read. A logger's own log needs none.
    pub fn how_it_was_read(self, index: &Index) -> Option<String> {
        let (text, facts) = (self, self.reading_facts(index));
        (!facts.is_empty()).then(|| tr!(text, "reading-summary", facts = facts.join("; ")))
    }

    /// The line may be cut short in the window, so what could surprise comes first.
    fn reading_facts(self, index: &Index) -> Vec<String> {
        let text = self;
        let mut facts: Vec<String> = Vec::new();
        facts.extend(
            index.sheets().map(|sheets| tr!(text, "reading-sheet", names = text.quoted(&sheets.read))),
        );
        if let Some(account) = index.account() {
            facts.extend(text.times(account, index));
            facts.extend(text.columns(account));
        }
        let named = index.found(Oddity::Placeholder).filter(|_| index.choices().missing.is_some());
        for (cells, example) in index.found(Oddity::Mark).into_iter().chain(named) {
            facts.push(tr!(
                text,
                "reading-marks",
                cells = cells,
                count = text.count(cells),
                example = &example.text
            ));
        }
        if let Some((rows, _)) = index.found(Oddity::EmptyRow) {
            facts.push(tr!(text, "reading-empty-rows", rows = rows, count = text.count(rows)));
        }
        if let Some(sheets) = index.sheets().filter(|sheets| sheets.all.len() > sheets.read.len()) {
            let others: Vec<_> =
                sheets.all.iter().filter(|name| !sheets.read.contains(name)).cloned().collect();
            facts.push(tr!(text, "reading-other-sheets", names = text.quoted(&others)));
        }
        if let Some(account) = index.account() {
            facts.push(text.header(account));
            facts.extend(index.sheets().is_none().then(|| text.parting(account.parting)));
        }
        facts
    }

    pub fn mark_name(self, mark: DecimalMark) -> String {
        let text = self;
        match mark {
            DecimalMark::Point => tr!(text, "reading-point"),
            DecimalMark::Comma => tr!(text, "reading-comma"),
        }
    }

    /// Writes a time with the month's name, which no one can read in the wrong order.
    pub fn spelt_minute(self, time: Stamp) -> String {
        let time = time.civil();
        let month: String = self.month(time.date()).chars().take(3).collect();
        format!("{} {month} {}", time.day(), time.strftime("%Y %H:%M"))
    }

    fn header(self, account: &Account) -> String {
        let text = self;
        match account.header.clone().map(|lines| lines.into_inner()) {
            None => tr!(text, "reading-no-header"),
            Some((line, last)) if line == last => tr!(text, "reading-header-line", line = line),
            Some((first, last)) => tr!(text, "reading-header-lines", first = first, last = last),
        }
    }

    fn parting(self, parting: Parting) -> String {
        let text = self;
        match parting {
            Parting::Tabs => tr!(text, "reading-tabs"),
            Parting::Semicolons => tr!(text, "reading-semicolons"),
            Parting::Commas => tr!(text, "reading-commas"),
            Parting::Bars => tr!(text, "reading-bars"),
            Parting::Spaces => tr!(text, "reading-spaces"),
        }
    }

    fn times(self, account: &Account, index: &Index) -> Vec<String> {
        let (text, names) = (self, self.quoted(&account.time_columns));
        let time = match account.time_kind {
            TimeKind::DateAndTime => tr!(text, "reading-time", names = names),
            TimeKind::DateAlone => tr!(text, "reading-date-alone", names = names),
            TimeKind::DecimalHours => tr!(text, "reading-decimal-hours", names = names),
            TimeKind::UnixTime => tr!(text, "reading-unix-time", names = names),
            TimeKind::SpreadsheetDay => tr!(text, "reading-spreadsheet-day", names = names),
        };
        let facts = [
            (account.doubt == Some(NamesDoubt::TimeSharesAName)).then(|| tr!(text, "reading-shared-name")),
            Some(time),
            account
                .has_date_order
                .then(|| tr!(text, "reading-dates", order = text.date_order(index.date_order()))),
            (!account.zones.is_empty()).then(|| tr!(text, "reading-zone", zone = account.zones.join(", "))),
            account.has_dates_carried_down.then(|| tr!(text, "reading-dates-carried")),
            account.has_fractions.then(|| tr!(text, "reading-fractions")),
            account.is_newest_first.then(|| tr!(text, "reading-reversed")),
            account.has_shared_times.then(|| tr!(text, "reading-shared-times")),
        ];
        facts.into_iter().flatten().collect()
    }

    fn columns(self, account: &Account) -> Vec<String> {
        let text = self;
        let listed = |names: &[String]| (!names.is_empty()).then(|| text.quoted(names));
        let facts = [
            account.decimal_mark.map(|mark| match mark {
                DecimalMark::Point => tr!(text, "reading-decimal-point"),
                DecimalMark::Comma => tr!(text, "reading-decimal-comma"),
            }),
            listed(account.series_column.as_slice()).map(|name| tr!(text, "reading-series", name = name)),
            listed(&account.note_columns).map(|names| tr!(text, "reading-notes", names = names)),
            listed(&account.left_out).map(|names| tr!(text, "reading-left-out", names = names)),
            (account.footer_lines > 0).then(|| tr!(text, "reading-footer", count = account.footer_lines)),
        ];
        facts.into_iter().flatten().collect()
    }

    fn quoted(self, names: &[String]) -> String {
        let text = self;
        let one = |name: &String| match name.strip_prefix('#').and_then(|number| number.parse::<u64>().ok()) {
            Some(number) => tr!(text, "reading-column", number = number),
            None => tr!(text, "reading-quoted", name = name),
        };
        let shown = if names.len() > NAMES_SHOWN + 1 { NAMES_SHOWN } else { names.len() };
        let more = (shown < names.len()).then(|| tr!(text, "reading-and-more", count = names.len() - shown));
        names[..shown].iter().map(one).chain(more).collect::<Vec<_>>().join(", ")
    }
}
