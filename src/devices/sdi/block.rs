//! `R` and `W`: one block of a file, each way.

use std::time::Duration;

use super::exchange::{Outcome, SyncState};
use super::frame::{self, Command, HANDSHAKE_BYTES, Needs, Reply};
use super::{Client, Handle, SdiError, Setting, SettingKey, inert, reply};
use crate::link::{Flow, Framing, Meaning, Moment};

/// The module gets this long to look at its card before it refuses a write.
const REFUSAL_MARGIN: Duration = Duration::from_millis(50);
/// The PC may be this late in sending the data.
const SENDING_MARGIN: Duration = Duration::from_millis(10);
const LONGEST_WRITE_LINE: usize = "W 1 512 2147483647\r".len();

/// Proof that the card is writable, and that the module waits long enough for the data.
#[derive(Clone, Copy)]
pub(super) struct WritePermit {
    /// XON and XOFF cannot be sent.
    pub software_handshake: bool,
}

impl WritePermit {
    pub fn check(self, data: &[u8]) -> Result<(), SdiError> {
        let clashes = self.software_handshake && data.iter().any(|byte| HANDSHAKE_BYTES.contains(byte));
        if clashes { Err(SdiError::XonXoff) } else { Ok(()) }
    }
}

impl Client<'_> {
    /// A read takes about two seconds: the exchanges around it cost under 1%, and a cancel has little to drain.
    pub(super) fn read_length(&self) -> u16 {
        (self.state.baud().bits_per_second() / 5).next_power_of_two().clamp(1024, 16_384) as u16
    }

    /// Reads `count` bytes, which the file must hold. `notify` gets the count so far.
    pub(super) fn read(
        &mut self,
        handle: Handle,
        offset: u32,
        count: u16,
        notify: &mut dyn FnMut(usize),
    ) -> Result<Vec<u8>, SdiError> {
        // The port's own handshake would swallow two of the 256 bytes, and the PC never needs to pause the module.
        let framing = self.state.framing;
        let software = framing.flow == Flow::XonXoff;
        let lifted = software && self.channel.reframe(Framing { flow: Flow::None, ..framing });
        let data = self.retry(|client| {
            match client.exchange(&Command::Read { handle, count, offset }, reply::nothing)? {
                Outcome::Done(()) => {}
                Outcome::Refused => return Ok(Outcome::Refused),
                Outcome::Failed(error) => return Ok(Outcome::Failed(error)),
            }
            let (mut data, count) = (Vec::new(), usize::from(count));
            while data.len() < count {
                let Some(piece) = client.await_data((count - data.len()).min(inert::SECTOR))? else { break };
                data.extend(piece);
                notify(data.len());
            }
            Ok(client.close_data((data.len() == count).then_some(data)))
        });
        if lifted {
            self.channel.reframe(framing);
        }
        data.map_err(|error| if software && error == SdiError::BadReply { SdiError::XonXoff } else { error })
    }

    /// How long a refusal of a `W` line of this length may take to begin.
    fn refusal_time(&self, line: usize) -> Duration {
        self.wire_time(line + 1) + self.state.round_trip + REFUSAL_MARGIN
    }

    pub(super) fn write_permit(&mut self) -> Result<WritePermit, SdiError> {
        self.require(Needs::WritableCard)?;
        let setup = self.setup()?;
        let needs = self.refusal_time(LONGEST_WRITE_LINE) + SENDING_MARGIN;
        let has = match setup.get(SettingKey::Wait) {
            Some(Setting::Wait(wait)) => wait.length(),
            _ => Some(Duration::ZERO),
        };
        if let Some(has) = has.filter(|has| *has < needs) {
            return Err(SdiError::ShortWait { has, needs });
        }
        // With the jumper in place the module runs on its defaults, whatever it has stored.
        let stored = setup.has(Setting::Flow(Flow::XonXoff)) && !self.state.status.allows_setup();
        Ok(WritePermit { software_handshake: stored || self.state.framing.flow == Flow::XonXoff })
    }

    /// Writes `data` in as many blocks as it takes, flushing after each if `flush`.
    pub(super) fn write(
        &mut self,
        permit: WritePermit,
        handle: Handle,
        mut offset: u32,
        mut data: &[u8],
        flush: bool,
    ) -> Result<(), SdiError> {
        permit.check(data)?;
        while let Some(block) =
            data.split_off(..inert::block_length(data, offset)).filter(|block| !block.is_empty())
        {
            self.retry(|client| {
                client.ensure_sync()?;
                client.channel.check_cancel()?;
                // A cancel finishes its block, or the module would take the clean-up for data.
                client.shielded(|client| client.write_block(handle, offset, block))
            })?;
            if flush {
                self.flush(handle)?;
            }
            offset += block.len() as u32;
        }
        Ok(())
    }

    fn write_block(&mut self, handle: Handle, offset: u32, block: &[u8]) -> Result<Outcome<()>, SdiError> {
        let command = Command::Write { handle, count: block.len() as u16, offset };
        let request = self.send(&command, SyncState::MidBlock(block.len()))?;
        let deadline = self.now() + self.refusal_time(request.len());
        while frame::echo_is_whole(&self.inbox, &request).is_some() && self.listen(deadline)? {}
        let accepted = frame::echo_is_whole(&self.inbox, &request) == Some(self.state.echoes);
        if !accepted {
            let reply = self.await_reply(self.now() + self.state.timeout)?;
            if reply.is_some_and(|reply| frame::decode(&reply, &request).0 == Reply::Refused) {
                self.succeed();
                return Ok(Outcome::Refused);
            }
            return Ok(self.fail_with(SdiError::BadReply));
        }

        self.inbox.clear();
        self.channel.send(block, Meaning("traffic-sdi-data"))?;
        let deadline = self.now() + self.state.timeout + command.working_time() + self.wire_time(block.len());
        let Some(reply) = self.await_count(block, deadline)? else { return Ok(self.fail()) };
        // The module has answered, so it wants no more data. It may have taken some of them for a command.
        self.state.sync = SyncState::MidCommand;
        Ok(match frame::decode(&reply, &request).0 {
            Reply::Done(count) if reply::number(&count) == Some(block.len()) && self.inbox.is_empty() => {
                self.succeed();
                Outcome::Done(())
            }
            // A full card takes fewer bytes than it is given.
            Reply::Done(_) | Reply::Refused => Outcome::Refused,
            Reply::Garbled => self.fail_with(SdiError::BadReply),
        })
    }

    /// A module that echoes commands may echo data too, and data may look like a reply.
    fn await_count(&mut self, block: &[u8], deadline: Moment) -> Result<Option<Vec<u8>>, SdiError> {
        if self.state.echoes {
            while self.inbox.len() < block.len() && block.starts_with(&self.inbox) && self.listen(deadline)? {
            }
            if self.inbox.starts_with(block) {
                self.inbox.drain(..block.len());
                let rest = self.await_reply(deadline)?;
                let counts =
                    |reply: &Vec<u8>| frame::decode(reply, b"W").0 == Reply::Done(block.len().to_string());
                if rest.as_ref().is_some_and(counts) {
                    return Ok(rest);
                }
                // There was no echo after all: the reply itself began like the data.
                self.inbox = [block, &rest.unwrap_or_default(), &self.inbox].concat();
            }
        }
        self.await_reply(deadline)
    }
}
