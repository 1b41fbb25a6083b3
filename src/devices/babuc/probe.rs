//! Asking whether a unit is on the line.
