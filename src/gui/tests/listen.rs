//! A gateway that calls in, in the station form.
