//! The last sample of an index as the file has it, before any conversion.

use super::index::Index;
use super::rows::Rows;
use crate::logfile::{Column, LatestValues, LogError, Reading};

impl Index {
    /// Returns `None` if there is no sample. The readings have no trend.
    pub fn last_raw_values(&self) -> Result<Option<LatestValues>, LogError> {
        let Some(block) = self.blocks.iter().rfind(|block| block.samples > 0) else { return Ok(None) };
        let mut rows = Rows::default();
        self.load_raw(&self.files(), block, &mut Vec::new(), &mut rows)?;
        let Some(run) = rows.runs.iter().rfind(|run| !run.rows.is_empty()) else { return Ok(None) };
        let (row, names) = (run.rows.end - 1, &run.layout.names);
        let cells = names.iter().zip(rows.values(run, row..row + 1)).zip(&run.decimals);
        let readings = cells
            .filter(|((_, value), _)| !value.is_nan())
            .map(|((name, &value), &decimals)| Reading::new(name, value, decimals));
        let is_channel =
            |name: &&String| self.channels.iter().any(|channel| channel.log_names.contains(name));
        Ok(Some(LatestValues {
            time: rows.times[row],
            readings: readings.collect(),
            columns: names.iter().filter(is_channel).map(|name| Column::raw(name)).collect(),
        }))
    }
}
