//! Writing dated entries to a log's file, and reading its last ones back.

use super::entry::{DAY_COLUMN, Entry, minute_of};
use super::{Doubt, Log, RtuError, Scale, Transfer};
use crate::logfile::{Header, Item, OwnLog, Stamp};

/// No row is longer than this many bytes.
const ROW_BYTES: u64 = 256;
/// The file's end is read in at least this many bytes, which leaves room for headers among the rows.
const TAIL_BYTES: u64 = 8192;
/// A header that ends in these words stands above rows that may be of another day.
pub(super) const IN_DOUBT: &str = ", days in doubt";
/// Counts mean nothing without their ranges, so a change of range begins a new header.
pub(super) const RANGES: &str = ", ranges ";

/// An entry with its date worked out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Dated {
    pub time: Stamp,
    pub entry: Entry,
}

impl Dated {
    pub fn new(time: Stamp, values: Vec<i64>) -> Self {
        Self { time, entry: Entry { minute: minute_of(time), values } }
    }
}

pub(super) struct Saver<'a> {
    pub file: &'a mut OwnLog,
    pub log: Log,
    /// The header of new rows says this after the title.
    pub detail: String,
    pub scaled: Vec<(usize, Scale)>,
    pub transfer: &'a mut Transfer,
    pub notify: &'a mut dyn FnMut(&Transfer),
    pub advanced: &'a mut bool,
}

impl Saver<'_> {
    pub fn file_detail(&self) -> Option<&str> {
        self.file.header().map(|header| header.detail.as_str())
    }

    pub fn is_same_unit(&self) -> bool {
        self.file_detail().and_then(|detail| detail.split(RANGES).next()) == self.detail.split(RANGES).next()
    }

    /// Returns the file's last rows, newest first.
    pub fn tail(&mut self, count: usize) -> Result<Vec<Dated>, RtuError> {
        let raw = self.log.raw_names().len();
        let row = |item| match item {
            Item::Row(time, cells) => Some(Dated::new(
                time,
                cells.into_iter().take(raw).flatten().map(|value: f64| value as i64).collect(),
            )),
            Item::Event(..) => None,
        };
        let bytes = TAIL_BYTES + ROW_BYTES * count as u64;
        Ok(self.file.last_items(bytes)?.into_iter().rev().filter_map(row).take(count).collect())
    }

    /// Whether the file's last rows may be of another day.
    pub fn ends_in_doubt(&self) -> bool {
        self.file_detail().is_some_and(|detail| detail.ends_with(IN_DOUBT))
    }

    /// Saves `rows`, which come oldest first. A daily row's `Day` lies `day_offset` seconds from its time.
    pub fn save(&mut self, rows: &[Dated], day_offset: i64, fraction: f32) -> Result<(), RtuError> {
        self.append(self.detail.clone(), rows, day_offset)?;
        self.report(fraction);
        Ok(())
    }

    /// Like [`Self::save`], but the file and the transfer both say that the rows may be of another day.
    pub fn save_in_doubt(&mut self, rows: &[Dated], day_offset: i64, fraction: f32) -> Result<(), RtuError> {
        self.append(format!("{}{IN_DOUBT}", self.detail), rows, day_offset)?;
        for row in rows {
            let first = Doubt { rows: 0, first: row.time, last: row.time };
            let doubt = self.transfer.doubt.get_or_insert(first);
            (doubt.rows, doubt.last) = (doubt.rows + 1, row.time);
        }
        self.report(fraction);
        Ok(())
    }

    fn report(&mut self, fraction: f32) {
        self.transfer.fraction = Some(fraction);
        (self.notify)(self.transfer);
    }

    fn append(&mut self, detail: String, rows: &[Dated], day_offset: i64) -> Result<(), RtuError> {
        let (mut channels, daily) = (self.log.raw_names(), self.log == Log::Daily);
        let in_units: Vec<String> = self
            .scaled
            .iter()
            .map(|(column, scale)| format!("{}({})", channels[*column], scale.range.unit()))
            .collect();
        channels.extend(in_units.into_iter().chain(daily.then(|| DAY_COLUMN.to_owned())));
        let item = |Dated { time, entry }: &Dated| {
            let scaled = self.scaled.iter().map(|&(column, scale)| scale.cell(entry.values[column]));
            let day = daily.then(|| Stamp(time.0 + day_offset).civil().strftime("%Y%m%d").to_string());
            Item::Row(*time, entry.values.iter().map(i64::to_string).chain(scaled).chain(day).collect())
        };
        if let Some(last) = rows.last() {
            let before = self.file.length();
            self.file.append(&Header { detail, channels }, &rows.iter().map(item).collect::<Vec<_>>())?;
            self.transfer.rows += rows.len() as u64;
            self.transfer.bytes += self.file.length() - before;
            (self.transfer.latest, *self.advanced) = (Some(last.time), true);
        }
        Ok(())
    }
}
