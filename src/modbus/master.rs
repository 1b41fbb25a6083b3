//! Reads and writes that can be trusted.

use std::time::Duration;

use super::pdu::Request;
use super::wire::Timeouts;
use super::{Block, Bus, BusSettings, Exception, Limits, ModbusError, Mode, Record, Register, Slave, Unit};
use crate::link::{Clock, Framing, Moment};
use crate::modem::{Channel, ConnectError, Interruption};

const READ_TRIES: u32 = 3;
/// A download or a write waits at least this long for a slave that says it is busy.
const BUSY_TIMEOUT: Duration = Duration::from_secs(10);
/// No exchange of another station on the line takes this long.
const LONG_HOLD_UP: Duration = Duration::from_secs(10);
const BUSY_PAUSE: Duration = Duration::from_millis(200);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Probe {
    /// After silence the line is left quiet for as long again, in case the reply is only late.
    Usual,
    /// No answer is expected: the read waits this long, and no quiet time follows.
    Brief(Duration),
}

pub struct Master<'a> {
    pub(super) channel: Channel<'a>,
    pub(super) bus: &'a mut Bus,
    pub(super) limits: Limits,
}

impl<'a> Master<'a> {
    pub fn new(channel: Channel<'a>, bus: &'a mut Bus, limits: Limits) -> Self {
        Self { channel, bus, limits }
    }

    pub fn clock(&self) -> &dyn Clock {
        self.channel.clock()
    }

    pub fn timeout(&self) -> Duration {
        self.bus.settings.timeout
    }

    pub fn framing(&self) -> Framing {
        self.bus.settings.framing
    }

    pub fn mode(&self) -> Mode {
        self.bus.settings.mode
    }

    /// Returns whether something else has had the line, or it was lost, for so long since `due` that what was read
    /// before belongs to another moment.
    pub fn is_long_past(&self, due: Moment) -> bool {
        self.now() - due > LONG_HOLD_UP + 4 * self.timeout()
    }

    /// Returns whether another station has turns on the line.
    pub fn is_shared(&self) -> bool {
        self.bus.is_shared
    }

    /// How long the last answered exchange took, its time on the line included.
    pub fn reply_time(&self) -> Duration {
        self.bus.reply_time
    }

    pub fn reframe(&mut self, framing: Framing) -> Result<(), ConnectError> {
        self.await_idle()?;
        self.set_framing(framing);
        Ok(())
    }

    fn set_framing(&mut self, framing: Framing) {
        self.bus.settings.framing = framing;
        self.channel.reframe(framing);
    }

    /// Goes on with `settings`, once any reply that is owed under the present ones has had its time.
    pub fn switch_to(&mut self, settings: BusSettings) -> Result<(), ConnectError> {
        if settings != self.bus.settings {
            self.await_idle()?;
            if settings.framing != self.framing() {
                self.set_framing(settings.framing);
            }
            self.bus.adopt(settings);
            // An RTU slave takes the other framing's bytes for the start of its frame, unless a silence parts them.
            self.bus.quiet_until = self.now() + settings.mode.gap(&settings.framing);
        }
        Ok(())
    }

    /// Does `work` with other line settings, where the link has any.
    pub fn framed_as<T>(
        &mut self,
        framing: Framing,
        work: impl FnOnce(&mut Self) -> Result<T, ModbusError>,
    ) -> Result<T, ModbusError> {
        let usual = self.framing();
        self.reframe(framing)?;
        let outcome = work(self);
        self.set_framing(usual);
        outcome
    }

    /// Waits `length` for replies that are still to come, and returns every slave that has answered late.
    pub fn take_latecomers(&mut self, length: Duration) -> Result<Vec<Slave>, ConnectError> {
        self.idle_for(length)?;
        Ok(std::mem::take(&mut self.bus.latecomers))
    }

    fn timeouts(&self, probe: Probe) -> Timeouts {
        match probe {
            Probe::Usual => Timeouts { reply: self.timeout(), quiet_after: self.timeout() },
            Probe::Brief(reply) => Timeouts { reply, quiet_after: Duration::ZERO },
        }
    }

    /// Tries once to read a block that fits one request. A busy slave gets as long as a silent one would.
    pub fn read_once(&mut self, slave: Slave, block: Block, probe: Probe) -> Result<Vec<u16>, ModbusError> {
        let timeouts = self.timeouts(probe);
        self.while_busy(timeouts.reply, |master| master.ask(slave, Request::Read(block), timeouts))
    }

    fn ask(
        &mut self,
        slave: Slave,
        request: Request<'_>,
        timeouts: Timeouts,
    ) -> Result<Vec<u16>, ModbusError> {
        let answer = match request {
            Request::Read(block) if self.limits.is_any_device => {
                self.read_past_duplicates(slave, block, timeouts)?
            }
            _ => self.prepare_and_exchange(slave, request, timeouts)?,
        };
        answer.map_err(|exception| ModbusError::Exception(slave, exception))
    }

    /// Retries a read on a bad line, and waits for a busy slave.
    fn read_retrying(&mut self, slave: Slave, request: Request<'_>) -> Result<Vec<u16>, ModbusError> {
        let timeouts = self.timeouts(Probe::Usual);
        self.while_busy(self.timeout().max(BUSY_TIMEOUT), |master| {
            master.with_retries(|master| master.ask(slave, request, timeouts))
        })
    }

    /// Repeats `attempt` for as long as the slave says that it is busy, up to `length` from when it first said so.
    fn while_busy<T>(
        &mut self,
        length: Duration,
        attempt: impl Fn(&mut Self) -> Result<T, ModbusError>,
    ) -> Result<T, ModbusError> {
        let mut outcome = attempt(self);
        let deadline = self.now() + length;
        while matches!(outcome, Err(ModbusError::Exception(_, Exception::BUSY))) && self.now() < deadline {
            self.idle_for(BUSY_PAUSE)?;
            outcome = attempt(self);
        }
        outcome
    }

    /// Reads any number of values, in parts that are each retried.
    pub fn read(&mut self, slave: Slave, block: Block) -> Result<Vec<u16>, ModbusError> {
        let mut values = Vec::new();
        self.read_into(slave, block, &mut values, &mut |_| {}).map(|()| values)
    }

    /// Like [`Self::read`], but keeps what came before a failure. `notify` gets the count so far.
    pub fn read_into(
        &mut self,
        slave: Slave,
        block: Block,
        values: &mut Vec<u16>,
        notify: &mut dyn FnMut(usize),
    ) -> Result<(), ModbusError> {
        for part in self.limits.reads(block) {
            values.extend(self.read_retrying(slave, Request::Read(part))?);
            notify(values.len());
        }
        Ok(())
    }

    /// Reads the words of `records`, which must fit one reply, with function 20.
    pub fn read_file(&mut self, slave: Slave, records: &[Record]) -> Result<Vec<u16>, ModbusError> {
        let request = Request::ReadFile(records);
        let mut words = self.read_retrying(slave, request)?;
        // Replies do not name their records, so a duplicate of the last reply would pass for this one.
        if words == self.bus.last_records {
            self.bus.unanswered.add(slave, request, self.channel.clock().now());
            words = self.read_retrying(slave, request)?;
        }
        self.bus.last_records.clone_from(&words);
        Ok(words)
    }

    pub fn concealed<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        self.channel.conceal(true);
        let result = work(self);
        self.channel.conceal(false);
        result
    }

    fn with_retries<T>(
        &mut self,
        attempt: impl Fn(&mut Self) -> Result<T, ModbusError>,
    ) -> Result<T, ModbusError> {
        let mut outcome = attempt(self);
        for _ in 1..READ_TRIES {
            if outcome.as_ref().is_err_and(Interruption::is_bad_line) {
                outcome = attempt(self);
            }
        }
        outcome
    }

    /// Writes `values` to `block`. A single value goes by function 5 or 6, unless `force_multiple`.
    /// A register may be a command, so a part is sent again only if the slave said that it was too busy for it.
    pub fn write(
        &mut self,
        unit: Unit,
        block: Block,
        values: &[u16],
        force_multiple: bool,
    ) -> Result<(), ModbusError> {
        self.write_within(self.timeout().max(BUSY_TIMEOUT), unit, block, values, force_multiple)
    }

    /// Writes a value that is right only at this moment, such as the time. A busy slave is not asked again.
    pub fn write_now(&mut self, slave: Slave, block: Block, values: &[u16]) -> Result<(), ModbusError> {
        self.write_within(Duration::ZERO, Unit::One(slave), block, values, false)
    }

    /// Sends any probes that a write to `register` needs, so that the write then goes out at once.
    pub fn prepare_write(&mut self, slave: Slave, register: Register) -> Result<(), ModbusError> {
        let timeouts = self.timeouts(Probe::Usual);
        self.with_retries(|master| master.prepare(slave, Request::WriteOne(register, 0), timeouts))
    }

    fn write_within(
        &mut self,
        busy_wait: Duration,
        unit: Unit,
        block: Block,
        values: &[u16],
        force_multiple: bool,
    ) -> Result<(), ModbusError> {
        let mut done = 0;
        for part in self.limits.writes(block) {
            let values = &values[done..][..part.count.into()];
            let request = if block.count == 1 && !force_multiple {
                Request::WriteOne(part.first, values[0])
            } else {
                Request::WriteMany(part, values)
            };
            let written = match unit {
                Unit::Broadcast => self.broadcast(request).map_err(ModbusError::from),
                Unit::One(slave) => {
                    self.while_busy(busy_wait, |master| master.write_part(slave, request, part, values))
                }
            };
            written.map_err(
                |error| if done == 0 { error } else { ModbusError::Partly(done, Box::new(error)) },
            )?;
            done += values.len();
        }
        Ok(())
    }

    fn write_part(
        &mut self,
        slave: Slave,
        request: Request<'_>,
        part: Block,
        values: &[u16],
    ) -> Result<(), ModbusError> {
        let timeouts = self.timeouts(Probe::Usual);
        self.with_retries(|master| master.prepare(slave, request, timeouts))?;
        let answer = self.exchange(slave, request, timeouts);
        match answer.and_then(|answer| answer.map_err(|exception| ModbusError::Exception(slave, exception))) {
            Ok(_) => Ok(()),
            Err(error) if error.leaves_write_in_doubt() => match self.read(slave, part) {
                Ok(held) if held == values => Ok(()),
                Err(error @ ModbusError::Connect(_)) => Err(error),
                _ => Err(ModbusError::Unconfirmed(slave)),
            },
            Err(error) => Err(error),
        }
    }
}
