//! The flash memory that holds the one-second recording. It fills at one sample a second, whatever the clock does.

use super::{Unit, level};
use crate::link::Moment;
use crate::logfile::Stamp;

#[derive(Default)]
pub struct Flash {
    /// The start of each recording that the unit has begun, by its clock at the time.
    pub starts: Vec<Stamp>,
    /// If set, a sample holds the number of its recording and its own, in place of two levels.
    pub numbered: bool,
    /// A recording stops after this many seconds, as in a power cut.
    pub cut_after: Option<i64>,
    /// Seconds by which the clock has been moved since the recording began.
    pub(super) clock_moved: i64,
}

impl Unit {
    pub(super) fn begin_recording(&mut self, start: Stamp) {
        self.recording = Some(start);
        self.flash.starts.push(start);
        self.flash.clock_moved = 0;
    }

    fn recording_length(&self) -> i64 {
        self.flash.cut_after.unwrap_or(Stamp::DAY)
    }

    pub fn seconds_recorded(&self, at: Moment) -> i64 {
        let since = |start: Stamp| self.time(at).0 - self.flash.clock_moved - start.0;
        self.recording.map_or(0, since).min(self.recording_length())
    }

    pub(super) fn is_recording(&self, at: Moment) -> bool {
        self.recording.is_some() && self.seconds_recorded(at) < self.recording_length()
    }

    /// Returns the sixty pairs of one record. What is not yet written reads as erased.
    pub(super) fn flash_record(&self, at: Moment, record: usize) -> Vec<u16> {
        let recorded = self.seconds_recorded(at);
        let pair = |second: i64| match self.recording.filter(|_| second < recorded) {
            None => [0xFFFF; 2],
            Some(_) if self.flash.numbered => [self.flash.starts.len() as u16, second as u16],
            Some(start) => [0, 1].map(|channel| level(Stamp(start.0 + second), channel).cast_unsigned()),
        };
        (60 * record as i64..).take(60).flat_map(pair).collect()
    }
}
