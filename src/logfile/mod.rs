//! The tab log: appending to it, and making sense of its lines.

mod append;
mod encoding;
mod error;
mod latest;
mod line;
mod number;
mod replace;
mod stamp;
mod tally;

pub use append::{LogFile, Store};
pub use encoding::decode_document;
pub use error::FileError;
pub use latest::{LatestValues, latest_values};
pub use line::is_unconnected;
pub use replace::Replacement;
pub use stamp::Stamp;
pub use tally::{Tally, first_sample_end};
