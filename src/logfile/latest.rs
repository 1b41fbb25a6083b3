//! The last samples of a log, by channel name, found by reading backwards from the end.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::Path;

use super::error::refuse_special;
use super::form::Form;
use super::line::{LogLine, ends_line};
use super::read::{FIRST_SNIFFED, Layout};
use super::{FileError, Stamp};

const CHUNK: u64 = 256 * 1024;
/// Rows in a trend. They are kept until the legend says which of them were cut short.
const CANDIDATES: usize = 60;

#[derive(Clone, Debug, PartialEq)]
pub struct LatestValues {
    pub time: Stamp,
    pub readings: Vec<Reading>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Reading {
    pub channel: String,
    pub value: f64,
    pub decimals: u8,
    /// The latest values, oldest first, ending with `value`.
    pub trend: Vec<f64>,
}

impl Reading {
    /// As far as its latest values tell.
    pub fn is_on_off(&self) -> bool {
        self.decimals == 0 && self.trend.iter().all(|value| [0.0, 1.0].contains(value))
    }
}

/// `None` when the file is missing or has no whole sample under a legend.
pub fn latest_values(path: &Path) -> Result<Option<LatestValues>, FileError> {
    refuse_special(path)?;
    match File::open(path).and_then(search) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
        outcome => outcome.map_err(|error| FileError::from_io(path, &error)),
    }
}

fn search(mut file: impl Read + Seek) -> io::Result<Option<LatestValues>> {
    let (mut samples, mut chunk) = (Vec::new(), Vec::new());
    file.by_ref().take(FIRST_SNIFFED as u64).read_to_end(&mut chunk)?;
    let form = Form::of_head(&chunk);
    let first = form.text.start as u64;
    let mut end = file.seek(SeekFrom::End(0))?;
    while end > first {
        let start = form.start_of_last(CHUNK, end);
        chunk.resize((end - start) as usize, 0);
        file.seek(SeekFrom::Start(start))?;
        file.read_exact(&mut chunk)?;
        // The chunk's first line may be cut: leave it to the next chunk.
        let cut = form.text.line_ends(&chunk).next().filter(|&at| start > first && at + 1 < chunk.len());
        let whole = &*form.text.decode(&chunk[cut.unwrap_or(0)..]);
        end = start + cut.unwrap_or(0) as u64;
        // Rows have no letters, so most chunks of a long log need no more than this look.
        if samples.len() == CANDIDATES && memchr::memchr2(b'D', b'd', whole).is_none() {
            continue;
        }
        for text in whole.rsplit(|&byte| ends_line(byte)) {
            if samples.len() == CANDIDATES && text.first().is_none_or(u8::is_ascii_digit) {
                continue;
            }
            match form.parse(text) {
                LogLine::Sample { time, cells } if samples.len() < CANDIDATES => samples.push((time, cells)),
                LogLine::Legend(names) => {
                    let layout = Layout::named(names, true);
                    samples.retain(|(_, cells)| layout.fits(cells));
                    let Some(&(time, ref cells)) = samples.first() else { continue };
                    let readings = layout.names.into_iter().zip(cells).enumerate().filter_map(
                        |(column, (channel, cell))| {
                            let trend = samples
                                .iter()
                                .rev()
                                .filter_map(|(_, cells)| Some((*cells.get(column)?)?.value));
                            cell.map(|number| Reading {
                                channel,
                                value: number.value,
                                decimals: number.decimals,
                                trend: trend.collect(),
                            })
                        },
                    );
                    return Ok(Some(LatestValues { time, readings: readings.collect() }));
                }
                _ => {}
            }
        }
    }
    Ok(None)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn latest(text: &str) -> Vec<(String, f64)> {
        let found = search(io::Cursor::new(text)).unwrap().unwrap();
        found.readings.into_iter().map(|reading| (reading.channel, reading.value)).collect()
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
        let trend = |log: String| search(io::Cursor::new(log)).unwrap().unwrap().readings.remove(0).trend;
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
            let found = search(io::Cursor::new(saving.of(log.as_bytes()))).unwrap().unwrap();
            assert_eq!((&*found.readings[0].channel, found.readings[0].value), ("T", 20.5), "{saving:?}");
        }
    }

    #[test]
    fn a_row_cut_short_is_passed_over() {
        let log = "Data\tOra\tP\tT\r\n05/10/2010\t19:00:51\t1020\t20.5\r\n05/10/2010\t19:01:51\t10";
        assert_eq!(latest(log), [("P".into(), 1020.0), ("T".into(), 20.5)]);
    }
}
