//! The last samples of a log, by channel name, found by reading backwards from the end.

use std::fs::File;
use std::io;
use std::path::Path;

use super::append::read_at;
use super::error::read_if_present;
use super::form::Form;
use super::line::{LogLine, ends_line};
use super::number::Number;
use super::read::{FIRST_SNIFFED, Layout};
use super::{Bookmarks, Conversion, Counters, FileError, RowConverter, Stamp};

const CHUNK: u64 = 64 << 10;
/// A trend has up to this many rows. They are kept until the legend says which of them were cut short.
pub(super) const TREND_LENGTH: usize = 60;

#[derive(Clone, Debug, PartialEq)]
pub struct LatestValues {
    pub time: Stamp,
    pub readings: Vec<Reading>,
    /// These are all the channels of the last legend, with or without a value, and the derived ones.
    pub columns: Vec<super::Column>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Reading {
    pub channel: String,
    pub value: f64,
    pub decimals: u8,
    /// These are the latest values, oldest first, ending with `value`.
    pub trend: Vec<f64>,
}

impl Reading {
    /// Makes one without a trend.
    pub fn new(channel: &str, value: f64, decimals: u8) -> Self {
        Self { channel: channel.to_owned(), value, decimals, trend: Vec::new() }
    }

    /// Whether the channel is a switch, as far as its latest values tell.
    pub fn is_on_off(&self) -> bool {
        self.decimals == 0 && self.trend.iter().all(|value| [0.0, 1.0].contains(value))
    }
}

/// Returns `None` when the file is missing or has no whole sample under a legend.
pub fn latest_values(
    path: &Path,
    bookmarks: &Bookmarks,
    conversion: Option<&dyn Conversion>,
) -> Result<Option<LatestValues>, FileError> {
    read_if_present(path, |file| search(path, &file, bookmarks, conversion))
}

fn search(
    path: &Path,
    file: &File,
    bookmarks: &Bookmarks,
    conversion: Option<&dyn Conversion>,
) -> io::Result<Option<LatestValues>> {
    let form = Form::of_head(&read_at(file, 0, FIRST_SNIFFED)?);
    let (first, mut end, mut samples) = (form.text.start as u64, file.metadata()?.len(), Vec::new());
    // Only one jump is made, since a second would have to search from the file's start again.
    let mut may_jump = true;
    while end > first {
        if samples.len() == TREND_LENGTH && may_jump {
            may_jump = false;
            let Some(legend) = bookmarks.legends(path, file, form, end)?.last else { break };
            end = legend.end;
        }
        let start = form.start_of_last(CHUNK, end);
        let chunk = read_at(file, start, (end - start) as usize)?;
        // The chunk's first line may be cut: leave it to the next chunk.
        let cut = form.text.line_ends(&chunk).next().filter(|&at| start > first && at + 1 < chunk.len());
        end = start + cut.unwrap_or(0) as u64;
        for text in form.text.decode(&chunk[cut.unwrap_or(0)..]).rsplit(|&byte| ends_line(byte)) {
            if samples.len() == TREND_LENGTH && text.first().is_none_or(u8::is_ascii_digit) {
                continue;
            }
            match form.parse(text) {
                LogLine::Sample { time, cells } if samples.len() < TREND_LENGTH => {
                    samples.push((time, cells))
                }
                LogLine::Legend(names) => {
                    let layout = Layout::named(names, true);
                    samples.retain(|(_, cells)| layout.fits(cells));
                    if let Some(&(time, _)) = samples.first() {
                        return Ok(Some(LatestValues::of(
                            time,
                            RowConverter::new(conversion, &layout.names),
                            &samples,
                        )));
                    }
                }
                _ => {}
            }
        }
    }
    Ok(None)
}

impl LatestValues {
    /// The `samples` come newest first. A channel that has no value in the newest has no reading.
    fn of(time: Stamp, mut row: RowConverter, samples: &[(Stamp, Vec<Option<Number>>)]) -> Self {
        let (mut trends, mut counters) = (vec![Vec::new(); row.columns().len()], Counters::new());
        for (time, cells) in samples.iter().rev() {
            let cells = cells.iter().map(|cell| cell.map(|number| (number.value, number.decimals)));
            row.convert(*time, cells, &mut counters);
            for (trend, &value) in trends.iter_mut().zip(&row.values).filter(|(_, value)| !value.is_nan()) {
                trend.push(value);
            }
        }
        let reading = |(place, trend): (usize, Vec<f64>)| {
            let (column, value) = (&row.columns()[place], row.values[place]);
            let reading =
                || Reading { channel: column.name.clone(), value, decimals: row.decimals[place], trend };
            (!value.is_nan() && !column.is_helper()).then(reading)
        };
        Self {
            time,
            readings: trends.into_iter().enumerate().filter_map(reading).collect(),
            columns: row.columns().iter().filter(|column| !column.is_helper()).cloned().collect(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn readings_of(log: impl AsRef<[u8]>) -> Vec<Reading> {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, log).unwrap();
        latest_values(file.path(), &Bookmarks::default(), None).unwrap().unwrap().readings
    }

    fn latest(log: impl AsRef<[u8]>) -> Vec<(String, f64)> {
        readings_of(log).into_iter().map(|reading| (reading.channel, reading.value)).collect()
    }

    #[test]
    fn names_come_from_the_legend_above_the_row_however_far() {
        let rows = "\r\n05/10/2010\t19:00:51\t1\t2".repeat(30_000);
        let log = format!(
            "Data\tOra\tOld\r\n\r\nDate\tTime\tA\tB{rows}\r\n05/10/2010\t19:00:52\t3\t4\r\n\r\nData\tOra\tNew"
        );
        assert_eq!(latest(&log), [("A".into(), 3.0), ("B".into(), 4.0)]);
    }

    #[test]
    fn a_trend_holds_the_last_rows_under_the_last_legend() {
        let rows =
            |count| (1..=count).map(|row| format!("\r\n05/10/2010\t19:00:51\t{row}")).collect::<String>();
        let trend = |log: String| readings_of(log).remove(0).trend;
        assert_eq!(trend(format!("Data\tOra\tA{}\r\nData\tOra\tB{}", rows(9), rows(2))), [1.0, 2.0]);
        assert_eq!(
            trend(format!("Data\tOra\tA{}", rows(100))),
            (41..=100).map(f64::from).collect::<Vec<_>>()
        );
    }

    #[test]
    fn a_file_saved_again_has_the_same_latest_values() {
        let log = "\r\n\r\nSerra\r\nData\tOra\tT\r\n05/10/2010\t19:00:51\t20.5";
        for saving in crate::logfile::spoil::Saving::ALL {
            assert_eq!(latest(saving.of(log.as_bytes())), [("T".into(), 20.5)], "{saving:?}");
        }
    }

    #[test]
    fn a_row_cut_short_is_passed_over() {
        let log = "Data\tOra\tP\tT\r\n05/10/2010\t19:00:51\t1020\t20.5\r\n05/10/2010\t19:01:51\t10";
        assert_eq!(latest(log), [("P".into(), 1020.0), ("T".into(), 20.5)]);
    }
}
