//! Every word that users read, in Italian and English.

mod babuc;
mod catalogue;
mod dlg;
mod file;
mod fleet;
mod format;
mod gmt;
mod link;
mod log;
mod problem;
mod region;
mod rtu;
mod rtu_log;
mod sdi;

pub(crate) use catalogue::tr;
pub use catalogue::{Text, system_language};
pub use fleet::TRANSLATOR;
pub(crate) use problem::problem;
pub use problem::{Explain, Problem};
