//! "Find my device" in the station form.
