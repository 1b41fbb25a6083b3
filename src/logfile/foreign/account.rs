//! How a file was read, for the user to check.

use std::ops::RangeInclusive;

use crate::logfile::DecimalMark;

/// What keeps the columns of a text file apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Parting {
    Tabs,
    Semicolons,
    Commas,
    Bars,
    Spaces,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum TimeKind {
    #[default]
    DateAndTime,
    /// Each row is taken to be of midnight.
    DateAlone,
    /// They count from 1970, and so are in UTC.
    UnixTime,
    SpreadsheetDay,
    /// The hour has a column of its own, in which 9.5 is half past nine.
    DecimalHours,
}

/// The header and the rows differ in width, so a name may stand over the wrong column.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NamesDoubt {
    /// The fields of the time were taken to have one name between them.
    TimeSharesAName,
    MoreNames,
    FewerNames,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Sheets {
    /// A sheet that is full goes on in those after it.
    pub read: Vec<String>,
    pub all: Vec<String>,
    /// One column has both dates and texts that look like dates. A spreadsheet leaves that behind when it has taken
    /// days for months.
    pub has_mixed_dates: bool,
}

/// Columns are given by their names, or else as `#` and their number.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Account {
    pub parting: Parting,
    pub header: Option<RangeInclusive<u64>>,
    pub doubt: Option<NamesDoubt>,
    pub time_columns: Vec<String>,
    pub time_kind: TimeKind,
    /// Its dates could be read in another order.
    pub has_date_order: bool,
    /// Times are taken as they stand, whatever these are.
    pub zones: Vec<String>,
    /// Only the first row of each day has its date.
    pub has_dates_carried_down: bool,
    /// This column has other times than the rows', and channels after it, as in tables that stand side by side.
    pub other_times: Option<String>,
    /// Time goes back by more than a change of the clock would explain.
    pub starts_again: bool,
    pub has_fractions: bool,
    pub is_newest_first: bool,
    /// Many rows have the time of the row before.
    pub has_shared_times: bool,
    /// This is given if the other mark was taken to group thousands, or if it is the comma.
    pub decimal_mark: Option<DecimalMark>,
    /// These columns number the rows, restate their time, or have a word in every row.
    pub left_out: Vec<String>,
    pub note_columns: Vec<String>,
    /// Each word in this column has channels of its own.
    pub series_column: Option<String>,
    /// So many lines under the last row, such as totals, were left out.
    pub footer_lines: usize,
}

/// A cell or a row that was read, but not as it stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Oddity {
    /// The cell holds a mark such as `NAN`, and counts as empty.
    Mark,
    /// The cell holds other words where a number belongs, and counts as empty.
    Words,
    /// The number, such as -9999, stands for a missing value, and the cell counts as empty.
    Placeholder,
    /// The number may stand for a missing value, but was kept.
    Suspect,
    /// The row ends before its last channels.
    ShortRow,
    /// The row has a time and nothing else, and is no sample.
    EmptyRow,
}

impl Oddity {
    pub const ALL: [Self; 6] =
        [Self::Mark, Self::Words, Self::Placeholder, Self::Suspect, Self::ShortRow, Self::EmptyRow];
}

/// The first of its kind in a file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Example {
    pub oddity: Oddity,
    pub line: u64,
    pub text: String,
}
