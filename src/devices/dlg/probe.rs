//! Asking whether a logger is on the line.
