//! What a search for a device found, in words.
