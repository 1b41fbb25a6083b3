//! The module's commands, typed, each retried after a line error.

use super::exchange::Outcome;
use super::frame::{Command, Needs};
use super::{ClientState, Disk, Fault, Handle, SdiError, Setup, SramAddress, Status, reply};
use crate::devices::clock::ClockReading;
use crate::link::Meaning;
use crate::modem::Channel;

pub(super) const TRIES: u32 = 4;

pub struct Client<'a> {
    pub(super) channel: Channel<'a>,
    pub(super) state: &'a mut ClientState,
    /// Bytes that have been received and not yet parsed.
    pub(super) inbox: Vec<u8>,
    pub(super) last: (Meaning, Needs),
}

/// Runs one job, after reading the status and closing any handle that a failed job left open.
pub fn with_client<T>(
    channel: Channel<'_>,
    state: &mut ClientState,
    job: impl FnOnce(&mut Client<'_>) -> Result<T, SdiError>,
) -> Result<T, SdiError> {
    let mut client = Client::new(channel, state);
    // The port may have been opened afresh, and the card changed.
    client.channel.reframe(client.state.framing);
    client.state.folder = None;
    client.state.status = client.status()?;
    client.return_borrowed()?;
    job(&mut client)
}

impl<'a> Client<'a> {
    /// Continues from the last job, without the checks of [`with_client`].
    pub fn new(channel: Channel<'a>, state: &'a mut ClientState) -> Self {
        Self { channel, state, inbox: Vec::new(), last: (Meaning(""), Needs::Nothing) }
    }

    /// Repeats `attempt` until it succeeds. Noise can cause a refusal, so only a second one counts.
    pub(super) fn retry<T>(
        &mut self,
        mut attempt: impl FnMut(&mut Self) -> Result<Outcome<T>, SdiError>,
    ) -> Result<T, SdiError> {
        let (mut failure, mut refused) = (SdiError::BadReply, false);
        for _ in 0..TRIES {
            match attempt(self)? {
                Outcome::Done(value) => {
                    self.state.failures += u32::from(refused);
                    return Ok(value);
                }
                Outcome::Refused if refused && self.last.1 != Needs::Nothing => return Err(self.refusal()?),
                Outcome::Refused => refused = true,
                Outcome::Failed(error) => failure = error,
            }
        }
        Err(failure)
    }

    /// Sends a command with retries, so it must be harmless to repeat.
    pub(super) fn ask<T>(&mut self, command: &Command, parse: fn(&str) -> Option<T>) -> Result<T, SdiError> {
        self.retry(|client| client.exchange(command, parse))
    }

    /// Asks until two answers in a row agree, where a changed digit would do harm.
    pub(super) fn ask_twice<T: PartialEq>(
        &mut self,
        mut question: impl FnMut(&mut Self) -> Result<T, SdiError>,
    ) -> Result<T, SdiError> {
        let mut answer = question(self)?;
        for _ in 0..TRIES {
            if std::mem::replace(&mut answer, question(self)?) == answer {
                return Ok(answer);
            }
            self.state.failures += 1;
        }
        Err(SdiError::BadReply)
    }

    pub(super) fn refusal(&mut self) -> Result<SdiError, SdiError> {
        let ((command, needs), before) = (self.last, self.state.status);
        let status = self.status()?;
        if let Err(error) = check(needs, status) {
            return Ok(error);
        }
        if needs == Needs::Clock && status.has(Fault::CLOCK) {
            return Ok(SdiError::NoClock);
        }
        // A bit that was set already cannot rise again.
        let new: Vec<Fault> = status.faults().filter(|&fault| !before.has(fault)).collect();
        let faults = if new.is_empty() { status.faults().collect() } else { new };
        Ok(SdiError::Refused { command, faults })
    }

    /// Fails at once where the module would refuse, which avoids an error bit and a blinking LED.
    pub(super) fn require(&mut self, needs: Needs) -> Result<(), SdiError> {
        check(needs, self.state.status).or_else(|_| check(needs, self.status()?))
    }

    pub(super) fn shielded<T>(&mut self, clean_up: impl FnOnce(&mut Self) -> T) -> T {
        let before = self.channel.set_shield(true);
        let result = clean_up(self);
        self.channel.set_shield(before);
        result
    }

    pub fn status(&mut self) -> Result<Status, SdiError> {
        self.ask(&Command::Status, reply::status)
    }

    pub(super) fn setup(&mut self) -> Result<Setup, SdiError> {
        self.ask_twice(|client| client.ask(&Command::Configuration, Setup::parse))
    }

    /// Enters the root first, since the module gives the label only there.
    pub fn disk(&mut self) -> Result<Disk, SdiError> {
        self.require(Needs::Card)?;
        self.retry(|client| {
            client.enter(&super::CardPath::default())?;
            client.exchange(&Command::Disk, reply::disk)
        })
    }

    pub fn clock(&mut self) -> Result<ClockReading, SdiError> {
        let device = self.ask(&Command::Clock, reply::time)?;
        Ok(ClockReading { device, pc: self.channel.clock().civil() })
    }

    pub(super) fn sram_byte(&mut self, address: SramAddress) -> Result<u8, SdiError> {
        self.ask(&Command::ReadSram(address), reply::number)
    }

    pub(super) fn free_handle(&mut self) -> Result<Option<Handle>, SdiError> {
        self.ask_twice(|client| client.ask(&Command::FreeHandle, reply::free_handle))
    }

    pub(super) fn position(&mut self, handle: Handle) -> Result<u32, SdiError> {
        self.ask(&Command::Position(handle), reply::number)
    }

    pub(super) fn flush(&mut self, handle: Handle) -> Result<(), SdiError> {
        self.ask(&Command::Flush(handle), reply::nothing)
    }
}

fn check(needs: Needs, status: Status) -> Result<(), SdiError> {
    match needs {
        Needs::Card | Needs::WritableCard if !status.has_card() => Err(SdiError::NoCard),
        Needs::WritableCard if status.is_protected() => Err(SdiError::Protected),
        Needs::Jumper if !status.allows_setup() => Err(SdiError::NoJumper),
        _ => Ok(()),
    }
}
