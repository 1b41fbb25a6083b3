//! Reading the samples that were added to a log since it was last read, whichever program added them.

use std::fs::File;
use std::io;
use std::ops::Range;
use std::path::Path;

use crc::{CRC_32_ISO_HDLC, Crc};
use serde::{Deserialize, Serialize};

use super::append::read_at;
use super::error::read_if_present;
use super::form::Form;
use super::line::LogLine;
use super::number::Number;
use super::read::{FIRST_SNIFFED, Layout};
use super::stamp::Cursor;
use super::{Conversion, Counters, DateOrder, FileError, LONGEST_LINE, RowConverter, Stamp};

const CHUNK: usize = 128 << 10;
/// So many bytes before a place must be as they were.
const COMPARED: u64 = 1024;
/// The counters of a conversion are found again in so many bytes before the place where reading goes on.
const LOOK_BACK: u64 = 32 << 10;
const CHECKSUM: Crc<u32> = Crc::<u32>::new(&CRC_32_ISO_HDLC);

/// How far a log has been read. The default is its beginning.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, rename_all = "kebab-case")]
pub struct ReadPosition {
    /// The last line begins here. A logger ends a row only when it writes the next, so that line may yet grow.
    line_start: u64,
    end: u64,
    legend: Option<Range<u64>>,
    /// It covers the legend and the bytes before `end`.
    checksum: u32,
}

/// One channel's value in one sample.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Value {
    pub time: Stamp,
    /// It is NaN where the row has all its numbers, and the conversion makes no value of them.
    pub value: f64,
    pub decimals: u8,
}

/// What to take from a log.
pub struct Wanted<'a> {
    /// It is given a channel's name. The first channel that it accepts is read.
    pub is_channel: &'a dyn Fn(&str) -> bool,
    /// Earlier samples are passed over, which is far quicker than reading them.
    pub after: Option<Stamp>,
    pub conversion: Option<&'a dyn Conversion>,
    /// This word is taken off the front of the names in the file.
    pub prefix: &'a str,
}

impl ReadPosition {
    pub fn bytes_read(&self) -> u64 {
        self.end
    }

    /// Returns false if the file was removed, replaced or saved again in another form since it was read.
    pub fn is_valid_for(&self, path: &Path) -> Result<bool, FileError> {
        Ok(self.end == 0
            || read_if_present(path, |file| Ok(self.checksum_in(&file)? == Some(self.checksum)))?)
    }

    /// Shows `take` each value from here on, in file order, and moves to the file's end.
    pub fn advance(
        &mut self,
        path: &Path,
        wanted: &Wanted<'_>,
        take: &mut dyn FnMut(Value),
    ) -> Result<(), FileError> {
        read_if_present(path, |file| self.read(&file, wanted, take))
    }

    fn read(&mut self, file: &File, wanted: &Wanted<'_>, take: &mut dyn FnMut(Value)) -> io::Result<()> {
        let form = Form::of_head(&read_at(file, 0, FIRST_SNIFFED)?);
        let mut reader = LineReader {
            form,
            wanted,
            take,
            layout: None,
            column: None,
            counters: Counters::new(),
            is_catching_up: false,
        };
        if let Some(legend) = &self.legend {
            reader.take_line(&read_line(file, legend)?);
            if wanted.conversion.is_some_and(Conversion::has_counters) {
                let start = form.start_of_last(LOOK_BACK, self.end).max(legend.end);
                reader.catch_up(&read_at(file, start, self.end.saturating_sub(start) as usize)?);
            }
        }
        let already_taken = self.line_start..self.end;
        self.line_start = self.line_start.max(form.text.start as u64);
        loop {
            let (offset, unit) = (self.line_start, form.text.unit());
            let raw = read_at(file, offset, CHUNK)?;
            let is_last = raw.len() < CHUNK;
            let mut start = 0;
            for end in form.text.line_ends(&raw).chain(is_last.then_some(raw.len())) {
                let place = offset + start as u64..offset + end as u64;
                self.line_start = if end < raw.len() { place.end + unit as u64 } else { place.start };
                if start < end && place != already_taken && reader.take_line(&raw[start..end]) {
                    self.legend = Some(place);
                }
                start = end + unit;
            }
            if is_last {
                self.end = offset + raw.len() as u64;
                self.checksum = self.checksum_in(file)?.unwrap_or_default();
                return Ok(());
            }
            // A line that fills a whole chunk is damage.
            if self.line_start == offset {
                self.line_start += CHUNK as u64;
            }
        }
    }

    /// Returns `None` if the file is too short.
    fn checksum_in(&self, file: &File) -> io::Result<Option<u32>> {
        let mut digest = CHECKSUM.digest();
        for place in self.legend.iter().chain([&(self.end.saturating_sub(COMPARED)..self.end)]) {
            digest.update(&read_line(file, place)?);
        }
        Ok((self.end <= file.metadata()?.len()).then(|| digest.finalize()))
    }
}

fn read_line(file: &File, place: &Range<u64>) -> io::Result<Vec<u8>> {
    read_at(file, place.start, place.end.saturating_sub(place.start).min(2 * LONGEST_LINE as u64) as usize)
}

struct LineReader<'a> {
    form: Form,
    wanted: &'a Wanted<'a>,
    take: &'a mut dyn FnMut(Value),
    layout: Option<(Layout, RowConverter)>,
    /// The wanted channel is in this column of the converted rows.
    column: Option<usize>,
    counters: Counters,
    /// The lines were taken before, and now only set the counters.
    is_catching_up: bool,
}

impl LineReader<'_> {
    /// The first line of `raw` may be cut, and is passed over.
    fn catch_up(&mut self, raw: &[u8]) {
        let ends: Vec<usize> = self.form.text.line_ends(raw).chain([raw.len()]).collect();
        self.is_catching_up = true;
        for pair in ends.windows(2) {
            self.take_line(&raw[(pair[0] + self.form.text.unit()).min(pair[1])..pair[1]]);
        }
        self.is_catching_up = false;
    }

    /// Returns whether the line is a legend.
    fn take_line(&mut self, raw: &[u8]) -> bool {
        let line = self.form.text.decode(raw);
        let midnight = Cursor::new(&line).date().and_then(|date| date.midnight(DateOrder::DayFirst));
        let is_too_early = |midnight: Stamp| Some(Stamp(midnight.0 + Stamp::DAY)) <= self.wanted.after;
        if midnight.is_some_and(|midnight| self.column.is_none() || is_too_early(midnight)) {
            return false;
        }
        match self.form.parse(&line) {
            LogLine::Legend(names) => {
                let layout = Layout::named(names, true);
                let bare = |name: &String| name.strip_prefix(self.wanted.prefix).unwrap_or(name).to_owned();
                let row = RowConverter::new(
                    self.wanted.conversion,
                    &layout.names.iter().map(bare).collect::<Vec<_>>(),
                );
                self.column = row.columns().iter().position(|column| (self.wanted.is_channel)(&column.name));
                self.layout = Some((layout, row));
                return true;
            }
            LogLine::Sample { time, cells } if Some(time) > self.wanted.after => {
                let whole = self.layout.as_mut().filter(|(layout, _)| layout.fits(&cells));
                let (Some((_, row)), Some(column)) = (whole, self.column) else { return false };
                let cell = |cell: &Option<Number>| cell.map(|number| (number.value, number.decimals));
                row.convert(time, cells.iter().map(cell), &mut self.counters);
                let (value, decimals) = (row.values[column], row.decimals[column]);
                let was_refused = || cells.iter().all(Option::is_some);
                if (!value.is_nan() || was_refused()) && !self.is_catching_up {
                    (self.take)(Value { time, value, decimals });
                }
            }
            _ => {}
        }
        false
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::logfile::spoil::Saving;

    fn row(number: u32) -> String {
        format!("\r\n05/10/2010\t19:00:51\t{number}.5\t7")
    }

    fn advance(position: &mut ReadPosition, path: &Path, after: Option<Stamp>) -> Vec<f64> {
        let mut values = Vec::new();
        assert_eq!(position.is_valid_for(path), Ok(true));
        let wanted = Wanted { is_channel: &|name| name == "T", after, conversion: None, prefix: "" };
        position.advance(path, &wanted, &mut |value| values.push(value.value)).unwrap();
        values
    }

    proptest! {
        #![proptest_config(ProptestConfig::with_cases(24))]
        #[test]
        fn each_value_is_taken_once_wherever_the_log_was_cut(mut cuts in prop::collection::vec(0..300_000_usize, 0..9)) {
            let rows = |numbers: Range<u32>| numbers.map(row).collect::<String>();
            let log = format!(
                "\r\n\r\nSerra\r\nData\tOra\tT\tP{}\r\n\r\nSerra\r\nData\tOra\tA\tB{}\r\n\r\nSerra\r\nData\tOra\tT\tQ{}",
                rows(0..6000), rows(0..50), rows(6000..12_000)
            );
            let file = tempfile::NamedTempFile::new().unwrap();
            let (mut position, mut values) = (ReadPosition::default(), Vec::new());
            cuts.sort_unstable();
            for cut in cuts.into_iter().chain([log.len(); 2]) {
                std::fs::write(&file, &log[..cut]).unwrap();
                values.extend(advance(&mut position, file.path(), None));
            }
            prop_assert_eq!(values, (0..12_000).map(|number| f64::from(number) + 0.5).collect::<Vec<_>>());
        }
    }

    #[test]
    fn a_file_saved_again_is_noticed_and_read_alike() {
        let log = format!("\r\n\r\nSerra\r\nData\tOra\tT\tP{}\r\n06/10/2010\t08:00:00\t2.5\t7", row(1));
        let file = tempfile::NamedTempFile::new().unwrap();
        for saving in Saving::ALL {
            std::fs::write(&file, &log).unwrap();
            let mut position = ReadPosition::default();
            advance(&mut position, file.path(), None);
            let saved = saving.of(log.as_bytes());
            std::fs::write(&file, &saved).unwrap();
            assert_eq!(
                position.is_valid_for(file.path()),
                Ok(saved.starts_with(log.as_bytes())),
                "{saving:?}"
            );
            let after = Stamp::parse("05/10/2010 19:00:51");
            assert_eq!(advance(&mut ReadPosition::default(), file.path(), after), [2.5], "{saving:?}");
        }
    }
}
