//! Every word that users read, in Italian and English.

mod alerts;
mod analysis;
mod babuc;
mod catalogue;
mod dlg;
mod dlg_setup;
mod file;
mod find;
mod fleet;
mod format;
mod gmt;
mod instrument;
mod link;
mod log;
mod modbus;
mod problem;
mod reading;
mod region;
mod rtu;
mod rtu_log;
mod sdi;
mod service;
mod watched;

pub(crate) use catalogue::tr;
pub use catalogue::{Text, system_language};
pub use fleet::TRANSLATOR;
pub use format::iso;
pub(crate) use problem::problem;
pub use problem::{Explain, Problem};

use crate::stations::Kind;
use crate::store::Language;

/// The window and the PDFs are set in these fonts.
pub static TEXT_FONT: &[u8] = include_bytes!("../../assets/fonts/Inter-Regular.otf");
pub static BOLD_FONT: &[u8] = include_bytes!("../../assets/fonts/Inter-SemiBold.otf");

/// Returns the text of every Fluent file in `language`.
fn sources(language: Language) -> impl Iterator<Item = &'static str> {
    macro_rules! files {
        ($($area:literal)+) => {
            match language {
                Language::Italian => vec![$(include_str!(concat!("../../i18n/it/", $area, ".ftl"))),+],
                Language::English => vec![$(include_str!(concat!("../../i18n/en/", $area, ".ftl"))),+],
            }
        };
    }
    let of_kind = move |kind: &Kind| match kind {
        Kind::Dlg => files!("dlg" "dlg-card" "dlg-setup"),
        Kind::Sdi => files!("sdi"),
        Kind::Gmt => files!("gmt"),
        Kind::Rtu => files!("rtu" "rtu-log"),
        Kind::Babuc => files!("babuc"),
        Kind::Instrument => files!("instrument"),
        Kind::File => files!("watched"),
    };
    let common = files!("common" "errors" "link" "files" "data" "reading" "traffic" "cli" "window" "console" "fleet" "alerts" "service" "channels" "report" "listen" "find" "modbus");
    common.into_iter().chain(Kind::ALL.iter().flat_map(of_kind))
}
