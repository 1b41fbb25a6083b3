//! The file that holds an SL-Data's configuration.
