//! The tab log: appending to it, reading and indexing it, and exporting it.
//! `docs/log-format.md` and `docs/exports.md` describe what is read and written.

mod append;
mod choices;
mod conversion;
mod dates;
mod edited;
mod encoding;
mod error;
mod export;
mod follow;
mod foreign;
mod form;
mod grid;
mod latest;
mod legends;
mod line;
mod number;
mod older;
mod outline;
mod own;
mod partial;
mod read;
mod recorder;
mod replace;
#[cfg(test)]
pub mod spoil;
mod stamp;
mod tally;
mod warning;
mod watched;

pub use append::{LogFile, Store, read_at};
pub use choices::{Choices, Placeholders};
pub use conversion::{ChannelKind, Column, Conversion, Converter, CounterReading, Counters, RowConverter};
pub use dates::DateBasis;
pub use encoding::decode_document;
pub use error::{FileError, LogError, read_small, refuse_special};
pub use export::{
    EXCEL_ROWS, Every, Export, Exported, Format, Notation, Selection, TablePages, Words, excel_time,
    export_together, fit_charts, name_pages,
};
pub use follow::{ReadPosition, Value, Wanted};
pub use foreign::{
    Account, Example, LARGEST_SERIES, MOST_IN_MEMORY, MOST_UNPACKED, NamesDoubt, Oddity, Parting, Sheets,
    TimeKind,
};
pub use grid::{Grid, GridRow, LARGEST_GRID, grid_of, read_grids};
pub use latest::{LatestValues, Reading, latest_values};
pub use legends::Bookmarks;
pub use line::{LONGEST_LINE, is_unconnected};
pub use number::DecimalMark;
pub use older::{dated_name, gap_note_of, older_files, real_path, was_set_aside_from};
pub use outline::{LineKind, PlacedLine, outline};
pub use own::{Header, Item, LineEnds, OwnLog, last_items};
pub use partial::Partial;
pub use read::{
    Channel, ChannelId, Damage, DamageKind, Doubt, Entry, Figures, Index, LARGEST_FILE, MOST_CHANNELS, Mark,
    MarkKind, Monitor, Origin, Reduced, Sample, Samples, Stats, longest_regular, name_and_unit,
};
pub use recorder::Recorder;
pub use replace::{Replacement, are_one_file};
pub use stamp::{DateOrder, Period, Stamp};
pub use tally::{Tally, first_sample_end};
pub use warning::Warning;
pub use watched::{Continuation, SamplePosition, Snapshot, first_line_checksum};
