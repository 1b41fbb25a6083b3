//! Documents that can be handed over: a period's report as a PDF or a workbook, and a station's commissioning sheet.

mod canvas;
mod chart;
mod columns;
mod commissioning;
mod contents;
mod flow;
mod pages;
mod workbook;

use std::path::{Path, PathBuf};

use jiff::civil::DateTime;

pub use self::columns::day_columns;
pub use self::commissioning::write_commissioning_sheet;
pub use self::contents::{Order, StationReport};
use crate::analysis::CalendarUnit;
use crate::engine::{Environment, JobError, MonthlyFile, SamplesError};
use crate::logfile::{FileError, LogError, Monitor, Replacement};
use crate::stations::Station;
use crate::text::{Problem, Text};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ReportFormat {
    Pdf,
    Workbook,
}

impl ReportFormat {
    pub const ALL: [Self; 2] = [Self::Pdf, Self::Workbook];

    pub fn extension(self) -> &'static str {
        match self {
            Self::Pdf => "pdf",
            Self::Workbook => "xlsx",
        }
    }

    pub fn of(path: &Path) -> Option<Self> {
        let extension = path.extension()?;
        Self::ALL.into_iter().find(|format| extension.eq_ignore_ascii_case(format.extension()))
    }
}

/// Where and how a document is written.
pub struct Output<'a> {
    pub target: &'a Path,
    /// These logs must not be overwritten.
    pub protected: &'a [PathBuf],
    pub text: Text,
    /// The document says that it was made at this time.
    pub now: DateTime,
}

impl Output<'_> {
    /// The target is replaced whole, or left as it was.
    fn save(&self, made: Result<Vec<u8>, String>) -> Result<(), SamplesError> {
        let bytes = made.map_err(|detail| FileError::Other { path: self.target.to_owned(), detail })?;
        Ok(Replacement::begin(self.target, self.protected)?.finish_with(&bytes)?)
    }
}

/// Several stations get a page or a sheet that sums them up, before their own. It also names those that were
/// asked for and are `left_out`.
pub fn write_report(
    reports: &[StationReport],
    left_out: &[Problem],
    format: ReportFormat,
    output: &Output<'_>,
) -> Result<(), SamplesError> {
    output.save(match format {
        ReportFormat::Pdf => pages::pdf(reports, left_out, output),
        ReportFormat::Workbook => {
            workbook::workbook(reports, left_out, output).map_err(|error| error.to_string())
        }
    })
}

/// This is the engine's [`crate::engine::Reporter`].
pub fn write_monthly_report(
    environment: &Environment,
    station: &Station,
    file: MonthlyFile<'_>,
    monitor: &Monitor<'_>,
) -> Result<bool, JobError> {
    let write = || {
        let period = CalendarUnit::Month.period_at(file.month.at(0, 0, 0, 0).into());
        let order =
            Order { period, choices: None, skips_unknown_channels: true, now: &environment.clock.zoned() };
        let report = StationReport::gather(&environment.home, station, &order, monitor)?;
        if report.first_sample.is_none_or(|first| first > period.to) {
            return Ok(false);
        }
        let (text, now) = (Text(file.language), order.now.datetime());
        write_report(
            &[report],
            &[],
            ReportFormat::Pdf,
            &Output { target: file.target, protected: &[], text, now },
        )
        .map(|()| true)
    };
    write().map_err(|error| match error {
        SamplesError::Log(LogError::File(error)) => JobError::Stored(error.into()),
        SamplesError::Log(error) => JobError::Export(error),
        SamplesError::Stored(error) => JobError::Stored(error),
    })
}
