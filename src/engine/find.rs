//! Finding which device is on a port.
