//! What can need attention at a station, in its order of urgency.

use std::path::Path;
use std::time::Duration;

use jiff::civil::DateTime;

use super::WatchError;
use crate::analysis::Side;
use crate::logfile::Reading;
use crate::store::{Alert, CollectionRecord, LocalisedError, RecordingFailure, SettingsError, SilentBoard};

/// Something that needs attention.
#[derive(Clone, Debug, PartialEq)]
pub enum Concern<'a> {
    Unreadable(&'a SettingsError),
    Unchecked(&'a SettingsError),
    FileGone(&'a Path),
    WatchFailed(&'a WatchError),
    /// A watched file has had no new sample for so long, or has never had one.
    NotGrowing(&'a Path, Option<Duration>),
    Failed(&'a CollectionRecord),
    NotRecording(&'a RecordingFailure),
    /// There has been no contact for so long.
    Silent(Duration),
    /// A collection has been waiting so long for its port.
    Postponed(Duration),
    /// It answers, but has then had no new sample for so long.
    Idle(Duration),
    /// A download was cut short, and its last sample has this time.
    Incomplete(DateTime),
    FutureSample(DateTime),
    DeadBoard(SilentBoard),
    Alarm(&'a str),
    DiskFilling(u64),
    /// The latest value is beyond this end of its limit.
    PastLimit(&'a Reading, Side, f64),
    /// No other concern tells of this alert, which still lasts or waits to be acknowledged.
    Alert(&'a Alert),
    /// The samples were saved, but with a warning.
    Warning(&'a CollectionRecord),
    /// A limit names a channel that the log does not have.
    UnknownChannel(&'a str),
    /// The channel of a limit has no valid value in the latest sample.
    NoValue(&'a str),
    ReportFailed(&'a LocalisedError),
    ReportUnreadable(&'a SettingsError),
}

impl<'a> Concern<'a> {
    /// Returns its place in the order of urgency, and its name in JSON.
    pub fn rank(&self) -> (u8, &'a str) {
        match self {
            Self::Unreadable(_) => (0, "history-unreadable"),
            Self::Unchecked(_) => (0, "unchecked"),
            Self::FileGone(_) => (0, "file-gone"),
            Self::WatchFailed(error) => (0, if error.is_missing() { "file-gone" } else { "file-unreadable" }),
            Self::Failed(_) => (0, "failed"),
            Self::NotRecording(_) => (0, "not-recording"),
            Self::Silent(_) => (1, "silent"),
            Self::Postponed(_) => (1, "postponed"),
            Self::Idle(_) | Self::NotGrowing(..) => (1, "no-new-samples"),
            Self::Incomplete(_) => (1, "incomplete"),
            Self::FutureSample(_) => (1, "future-sample"),
            Self::DeadBoard(_) => (1, "dead-board"),
            Self::Alarm(_) => (2, "alarm"),
            Self::DiskFilling(_) => (2, "disk-filling"),
            Self::PastLimit(..) => (3, "past-limit"),
            Self::Alert(alert) => (if self.is_over() { 5 } else { 3 }, alert.kind()),
            Self::Warning(_) => (4, "warning"),
            Self::UnknownChannel(_) | Self::NoValue(_) => (4, "unknown-channel"),
            Self::ReportFailed(_) | Self::ReportUnreadable(_) => (4, "report-failed"),
        }
    }

    /// Returns whether it is a fault of the station's that has mended, and only waits to be acknowledged.
    pub fn is_over(&self) -> bool {
        matches!(self, Self::Alert(alert) if alert.channel().is_none())
    }
}
