//! Starting the one-second recording, and knowing afterwards when it began.
//!
//! The unit keeps no times with the recording. Its trigger tells the start of one that it began, because a trigger
//! disarms itself as it fires (manual, register 41012). Only Campo can remember the start of one begun by command.

use jiff::civil::DateTime;

use super::control::parts;
use super::status::time_of;
use super::{Client, Command, RtuError};
use crate::logfile::Stamp;
use crate::modbus::{ModbusError, Table};

pub(super) const TRIGGER: u16 = 1011;
pub(super) const MATCH_YEAR: u16 = 1 << 6;
/// Year, month, day, hour and minute are all compared.
const WHOLE_DATE: u16 = MATCH_YEAR | 0b1_1110;
pub(super) const ARMED: u16 = 1;
/// A bad line can put at most this many seconds between reading the trigger and clearing it.
const LONGEST_DISARMING: i64 = 300;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum RecordingTrigger {
    /// It is not armed, and gives no whole date.
    Idle,
    /// It has not fired. It has no time if it compares only a part of the date.
    Armed(Option<Stamp>),
    Fired(Stamp),
}

impl RecordingTrigger {
    pub fn fired(self) -> Option<Stamp> {
        if let Self::Fired(time) = self { Some(time) } else { None }
    }

    /// Returns the time that the trigger still waits for, if the unit's clock has passed it.
    pub fn missed(self, now: Stamp) -> Option<Stamp> {
        if let Self::Armed(time) = self { time.filter(|time| *time <= now) } else { None }
    }
}

impl Client<'_> {
    /// Starts the one-second recording now, or arms it for `later`. Returns its start by the unit's clock.
    pub fn record(&mut self, later: Option<DateTime>) -> Result<Stamp, RtuError> {
        let trigger = self.trigger()?;
        // The trigger is about to be overwritten, and the unit holds its recording until the next one begins.
        *self.recording_start = self.last_start(trigger);
        match later {
            Some(later) => self.arm(trigger, later),
            None => self.record_now(trigger),
        }
    }

    fn record_now(&mut self, trigger: RecordingTrigger) -> Result<Stamp, RtuError> {
        let mut now = self.time_by_unit()?;
        // A spent trigger would lend its date to the new recording.
        if trigger.fired().or(trigger.missed(now)).is_some() {
            self.disarm(trigger, now)?;
            now = self.time_by_unit()?;
        }
        // The command takes as long to arrive as the question did, so the time between their sendings is added.
        let (round_trip, answered) = (self.master.reply_time(), self.master.now());
        self.prepare_write()?;
        let since_asked = round_trip + (self.master.now() - answered);
        let start = Stamp(now.0 + since_asked.as_secs_f64().round() as i64);
        let outcome = self.give(Command::RECORD);
        match outcome {
            Ok(()) => *self.recording_start = Some(start),
            Err(ModbusError::Exception(..)) => {}
            // Nothing says which of the two recordings the unit now holds.
            Err(_) => *self.recording_start = None,
        }
        Ok(outcome.map(|()| start)?)
    }

    fn arm(&mut self, old: RecordingTrigger, later: DateTime) -> Result<Stamp, RtuError> {
        let start = Stamp(Stamp::from(later).0 - i64::from(later.second()));
        let now = self.time_by_unit()?;
        if start <= now {
            return Err(RtuError::PastTime(start));
        }
        // After the clock was put back, the older start would pass for the later one.
        *self.recording_start = self.recording_start.filter(|older| *older < start);
        // A spent trigger with a new date would seem to have fired on it.
        self.disarm(old, now)?;
        // Armed last, so that it cannot fire on half a date.
        self.write(TRIGGER + 1, &parts(later))?;
        self.write(TRIGGER, &[WHOLE_DATE | ARMED])?;
        self.give(Command::APPLY)?;
        match self.trigger()? {
            RecordingTrigger::Armed(Some(time)) | RecordingTrigger::Fired(time) if time == start => Ok(start),
            _ => Err(RtuError::NotKept(vec!["trigger"])),
        }
    }

    /// Clears the trigger. One that falls due meanwhile may fire unseen, and then the unit's recording has no known start.
    fn disarm(&mut self, trigger: RecordingTrigger, now: Stamp) -> Result<(), RtuError> {
        let due = match trigger {
            RecordingTrigger::Armed(Some(due)) if (due.0 - now.0).abs() <= LONGEST_DISARMING => due,
            _ => return Ok(self.write(TRIGGER, &[0])?),
        };
        let remembered = self.recording_start.take();
        self.write(TRIGGER, &[0])?;
        if self.time_by_unit()? < due {
            *self.recording_start = remembered;
        }
        Ok(())
    }

    pub(super) fn trigger(&mut self) -> Result<RecordingTrigger, RtuError> {
        let [state, year, month, day, hour, minute] = self.read(Table::Holding, TRIGGER)?;
        let time = time_of(year, [month, day, hour, minute, 0])
            .filter(|_| state & WHOLE_DATE == WHOLE_DATE)
            .map(Stamp::from);
        Ok(if state & ARMED == ARMED {
            RecordingTrigger::Armed(time)
        } else {
            time.map_or(RecordingTrigger::Idle, RecordingTrigger::Fired)
        })
    }

    /// Returns the later of the start that Campo remembers and that of a fired trigger.
    pub(super) fn last_start(&self, trigger: RecordingTrigger) -> Option<Stamp> {
        (*self.recording_start).max(trigger.fired())
    }

    pub(super) fn time_by_unit(&mut self) -> Result<Stamp, RtuError> {
        self.read_clock()?.device.map(Stamp::from).ok_or(RtuError::NoClock)
    }
}
