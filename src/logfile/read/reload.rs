//! Parsing a block of an index again: all of it, or only the channels that are needed.

use super::channel::Channel;
use super::index::{Block, Index};
use super::rows::{Dialect, Rows};
use super::source::Files;
use crate::logfile::LogError;

impl Index {
    /// Parses a block with its repeats, and without the conversion.
    pub(super) fn load_raw(
        &self,
        files: &Files<'_>,
        block: &Block,
        raw: &mut Vec<u8>,
        rows: &mut Rows,
    ) -> Result<(), LogError> {
        let source = &self.sources[block.file];
        files.get(block.file)?.read_into(block.bytes.clone(), raw)?;
        rows.parse(&source.text.decode(raw), &source.dialect, &block.opening);
        Ok(())
    }

    /// Parses a block as it was indexed.
    pub(super) fn load(
        &self,
        files: &Files<'_>,
        block: &Block,
        raw: &mut Vec<u8>,
        rows: &mut Rows,
    ) -> Result<(), LogError> {
        self.load_raw(files, block, raw, rows)?;
        self.convert_as_indexed(block, rows)
    }

    /// Like [`Self::load`], but only the times, and the values of `channels` and their helpers, can be relied on.
    pub(super) fn load_only(
        &self,
        channels: &[Channel],
        files: &Files<'_>,
        block: &Block,
        raw: &mut Vec<u8>,
        rows: &mut Rows,
    ) -> Result<(), LogError> {
        let source = &self.sources[block.file];
        files.get(block.file)?.read_into(block.bytes.clone(), raw)?;
        let text = source.text.decode(raw);
        let skimmed = match source.dialect {
            Dialect::Log(syntax) if syntax.numbers.is_none() => {
                let columns = self.columns_to_skim(block, channels);
                columns.and_then(|columns| rows.skim(&text, syntax, &block.opening, &columns))
            }
            _ => None,
        };
        if skimmed.is_none() {
            rows.parse(&text, &source.dialect, &block.opening);
        }
        self.convert_as_indexed(block, rows)
    }

    /// Returns `None` if the block must be parsed whole. That is so for a formula, which may read any column.
    fn columns_to_skim(&self, block: &Block, channels: &[Channel]) -> Option<Vec<usize>> {
        let raw = block.opening.layout.as_ref().filter(|_| block.is_plain)?;
        let converted =
            self.origin.conversion.as_ref().map_or(raw, |conversion| &raw.converted(&**conversion).0);
        let ids = self.ids(converted);
        let is_wanted = |column: &usize| channels.iter().any(|channel| channel.id == ids[*column]);
        (0..ids.len()).filter(is_wanted).map(|column| (column < raw.width()).then_some(column)).collect()
    }

    fn convert_as_indexed(&self, block: &Block, rows: &mut Rows) -> Result<(), LogError> {
        if let Some(conversion) = &self.origin.conversion {
            rows.convert(&**conversion, &mut block.opening.counters.clone());
        }
        rows.leave_out(&block.repeats);
        let as_indexed = rows.times.len() == block.samples
            && rows.times.last() == block.summary.as_ref().map(|summary| &summary.last);
        if as_indexed { Ok(()) } else { Err(LogError::Changed(self.sources[block.file].path.clone())) }
    }
}
