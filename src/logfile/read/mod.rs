//! The one reader of logs of any size.
//!
//! A file is read once, in parallel, into an [`Index`] of blocks with their minima and maxima.
//! Charts, tables and exports then parse only the blocks that they need.

mod batches;
mod channel;
#[cfg(test)]
mod dates_tests;
mod doubts;
mod examine;
mod extend;
mod index;
mod layout;
mod log_rows;
mod loggers_own;
mod open;
mod origin;
mod quick;
mod quick_table;
mod raw_values;
mod reduce;
mod reload;
mod repeats;
mod rows;
#[cfg(test)]
mod rows_tests;
mod scan;
mod skipped;
mod source;
mod stretches;
mod summary;
mod table;
mod table_rows;
#[cfg(test)]
mod tests;
#[cfg(test)]
mod tests_of_edited_logs;
#[cfg(test)]
mod tests_of_table_rows;
#[cfg(test)]
mod tests_of_tables;
#[cfg(test)]
mod tests_of_workbooks;
mod transcript;
mod verdict;

pub use batches::Samples;
pub use channel::{Channel, Figures, name_and_unit};
pub use doubts::Doubt;
pub use index::{Damage, Index, Mark, MarkKind, Monitor};
pub(super) use layout::Layout;
pub use layout::MOST_CHANNELS;
pub(super) use loggers_own::{FIRST_SNIFFED, is_logger_file, likeliest_separator};
pub use origin::Origin;
pub use reduce::Reduced;
pub use rows::DamageKind;
pub use source::LARGEST_FILE;
pub use summary::{ChannelId, Stats, longest_regular};
pub(super) use table::Part;
pub use table::{Entry, Sample};
