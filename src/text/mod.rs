//! Every word that users read, in Italian and English.

mod babuc;
mod catalogue;
mod dlg;
mod fleet;
mod format;
mod gmt;
mod log;
mod problem;
mod rtu;
mod sdi;

pub(crate) use catalogue::tr;
pub use catalogue::{Text, system_language};
pub use fleet::PHRASES;
pub(crate) use problem::problem;
pub use problem::{Explain, Problem};
