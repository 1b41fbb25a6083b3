//! Tables of times and values that other programs wrote, or that a spreadsheet made of a log.
//!
//! A table's shape is worked out from excerpts of its file: `frame` finds the separator, the time and the first row,
//! `header` the names, and `columns` what each column is for. The result is a [`Table`], by which the reader parses
//! the rows, and an [`Account`] for the user. A workbook, and columns that are aligned by spaces, are first written out
//! again with tabs.

mod account;
mod aligned;
mod cell;
mod columns;
mod contents;
mod describe;
mod fields;
mod find_timing;
mod frame;
mod header;
mod moment;
mod outline;
mod pivot;
mod series;
mod table;
mod timing;
mod units;
mod workbook;

pub use account::{Account, Example, NamesDoubt, Oddity, Parting, Sheets, TimeKind};
pub(super) use aligned::Aligned;
pub(super) use cell::{Cell, could_be_placeholder};
pub(super) use fields::{Line, is_blank, line_breaks, lines, next_field, split, text_of};
pub(super) use frame::Frame;
pub(super) use outline::{Excerpts, Outline};
pub use pivot::LARGEST_SERIES;
pub(super) use pivot::side_by_side;
pub(super) use table::{LastDate, Outcome, Role, Roles, Table, ValueRule};
pub(super) use workbook::Workbook;
pub use workbook::{MOST_IN_MEMORY, MOST_UNPACKED};
