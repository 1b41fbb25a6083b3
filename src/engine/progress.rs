//! How far a job has got, in one shape for every device.

use std::time::Duration;

use crate::logfile::Stamp;

/// A driver fills in what it knows, and `text` puts that into words.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Progress {
    /// It runs from 0 to 1.
    pub fraction: Option<f32>,
    /// This is the id of a message that says what is being worked on, with its arguments.
    pub subject: Option<(String, Vec<(&'static str, String)>)>,
    /// This is the time of the newest sample so far.
    pub latest: Option<Stamp>,
    pub bytes: Option<u64>,
    pub bytes_per_second: Option<f64>,
    pub time_left: Option<Duration>,
}

impl Progress {
    pub fn at(fraction: f32) -> Self {
        Self { fraction: Some(fraction), ..Self::default() }
    }

    pub fn about(message: &str, arguments: &[(&'static str, &dyn ToString)]) -> Self {
        let arguments = arguments.iter().map(|(name, value)| (*name, value.to_string())).collect();
        Self { subject: Some((message.to_owned(), arguments)), ..Self::default() }
    }
}
