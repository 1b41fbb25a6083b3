//! One folder per kind of device. They never import each other.

pub mod babuc;
pub mod clock;
pub mod dlg;
pub mod gmt;
pub mod instrument;
pub mod rtu;
pub mod sdi;
