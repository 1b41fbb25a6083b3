//! A log as a file that a spreadsheet opens without questions. Rows are streamed, in file order.

mod batch;
mod delimited;
mod digits;
mod heading;
mod intervals;
mod notation;
mod records;
#[cfg(test)]
mod tests;
mod workbook;

use std::path::{Path, PathBuf};

pub use intervals::Every;
pub use notation::Notation;
pub use workbook::{TablePages, excel_time, fit_charts, name_pages};

use self::records::Table;
use super::{ChannelId, Index, LogError, Monitor, Period, Replacement};

/// One sheet of Excel has this many rows, the header among them.
pub const EXCEL_ROWS: u64 = 1_048_576;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Tabs,
    Csv,
    Workbook,
}

impl Format {
    pub const ALL: [Self; 3] = [Self::Tabs, Self::Csv, Self::Workbook];

    pub fn extension(self) -> &'static str {
        match self {
            Self::Tabs => "txt",
            Self::Csv => "csv",
            Self::Workbook => "xlsx",
        }
    }

    pub fn of(path: &Path) -> Option<Self> {
        let extension = path.extension()?.to_ascii_lowercase();
        if extension == "tsv" {
            Some(Self::Tabs)
        } else {
            Self::ALL.into_iter().find(|format| extension == format.extension())
        }
    }
}

/// Headings and sheet names, in the user's language.
#[derive(Clone, Debug)]
pub struct Words {
    pub date: String,
    pub time: String,
    pub date_and_time: String,
    /// These are the words for minimum, mean and maximum.
    pub figures: [String; 3],
    pub total: String,
    pub samples: String,
    pub data: String,
    pub chart: String,
    pub events: String,
    pub kind: String,
    pub text: String,
    pub event: String,
    pub power_on: String,
}

#[derive(Clone, Debug)]
pub struct Export {
    pub target: PathBuf,
    pub format: Format,
    /// Only text files use this, since a workbook stores numbers as numbers.
    pub notation: Notation,
    pub period: Period,
    /// With this, the minimum, mean and maximum of each interval are written instead of the samples.
    pub every: Option<Every>,
    pub words: Words,
    /// These logs must not be overwritten, besides the one being exported.
    pub protected: Vec<PathBuf>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Exported {
    pub rows: u64,
    /// The target is a text file that Excel would open only in part.
    pub too_long_for_excel: bool,
}

/// Some channels of one station or file.
#[derive(Clone, Copy)]
pub struct Selection<'a> {
    /// This heads a workbook's printed pages. Where several are exported together, it stands before each channel's name.
    pub label: &'a str,
    pub index: &'a Index,
    pub channels: &'a [ChannelId],
}

/// The target is replaced whole, or left as it was.
///
/// Several logs share their rows, one for each interval in order of time. Without an interval, that is an hour.
pub fn export_together(
    selections: &[Selection<'_>],
    export: &Export,
    monitor: &Monitor<'_>,
) -> Result<Exported, LogError> {
    let read = selections.iter().flat_map(|one| one.index.all_paths());
    let logs: Vec<PathBuf> = read.map(Path::to_owned).chain(export.protected.iter().cloned()).collect();
    let (file, table) = (Replacement::begin(&export.target, &logs)?, Table::new(selections, export));
    let rows = match export.format {
        Format::Tabs | Format::Csv => delimited::write(&table, monitor, &file)?,
        Format::Workbook => workbook::write(&table, monitor, &file, EXCEL_ROWS as u32)?,
    };
    monitor.passed(1.0)?;
    file.finish()?;
    Ok(Exported { rows, too_long_for_excel: export.format != Format::Workbook && rows >= EXCEL_ROWS })
}
