//! Configuring an SL-Data in the window.
