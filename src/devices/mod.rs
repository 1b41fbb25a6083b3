//! One folder per kind of device. They never import each other.

pub mod dlg;
