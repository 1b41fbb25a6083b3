//! Making sure that a reply on a serial line belongs to the request that it follows.
//!
//! A reply names only its slave and its function. So while a request is unanswered, the slave gets no other of that
//! function until it has answered a probe of another function. A slave of unknown make may ignore the functions that it
//! lacks, so for it a probe of another length serves too. Modbus TCP numbers its replies, and needs no probes.

use std::cmp::Reverse;
use std::time::Duration;

use super::bus::{Echo, Likeness};
use super::pdu::Request;
use super::wire::{Answer, Timeouts};
use super::{Block, Master, ModbusError, Slave};
use crate::modem::Interruption;

/// Each answered probe clears at least one of a slave's unanswered requests.
const MOST_PROBES: u32 = 12;
/// A backlog has ended if no reply comes in this time and that of so many bytes.
const BACKLOG_PAUSE: Duration = Duration::from_millis(50);
const BACKLOG_BYTES: usize = 256;

/// What is known of how a slave of unknown make can be probed.
#[derive(Clone, Copy, Default)]
pub(super) struct Probing {
    /// It gave these two blocks last, the later one first. Their replies cannot be taken for each other.
    answered: [Option<Block>; 2],
    /// So many probes have settled nothing since then, and each makes the next be of another kind.
    vain_probes: usize,
}

impl Master<'_> {
    /// Returns blocks that `slave` has given, the latest first.
    pub fn answered_blocks(&self, slave: Slave) -> impl Iterator<Item = Block> + use<> {
        self.probing(slave).answered.into_iter().flatten()
    }

    fn probing(&self, slave: Slave) -> Probing {
        self.bus.probing.get(&(self.mode(), slave)).copied().unwrap_or_default()
    }

    fn probing_mut(&mut self, slave: Slave) -> &mut Probing {
        self.bus.probing.entry((self.bus.settings.mode, slave)).or_default()
    }

    /// Makes sure that whatever next answers `request` is meant for it. The probes may be answered by a refusal.
    pub(super) fn prepare(
        &mut self,
        slave: Slave,
        request: Request<'_>,
        timeouts: Timeouts,
    ) -> Result<(), ModbusError> {
        if !self.bus.is_serial() {
            return Ok(());
        }
        let like_its_echo = request.decode(&request.encode()).is_some();
        for _ in 0..MOST_PROBES {
            self.await_idle()?;
            let echo_unknown = like_its_echo && !matches!(self.bus.echo, Echo::Yes | Echo::No);
            let is_in_doubt = match request {
                Request::Read(_) if self.limits.is_any_device => {
                    self.bus.unanswered.has_shape(slave, request)
                }
                _ => self.bus.unanswered.has_function(slave, request.function()),
            };
            if !echo_unknown && !is_in_doubt {
                return Ok(());
            }
            let probe = Request::Read(self.probe_before(slave, request));
            let answer = self.exchange(slave, probe, timeouts);
            // A refusal shows no length, so it proves nothing unless its function is another.
            let is_in_vain = match &answer {
                Ok(answer) => answer.is_err() && probe.function() == request.function(),
                Err(error) => error.is_bad_line(),
            };
            self.probing_mut(slave).vain_probes += usize::from(is_in_vain);
            _ = answer?;
        }
        Err(ModbusError::BadReply(slave))
    }

    /// Chooses a read whose answer will show that `slave` owes nothing that could pass for the answer to `request`.
    fn probe_before(&self, slave: Slave, request: Request<'_>) -> Block {
        // The register that is to be written is the one most likely to be there.
        let own = match request {
            Request::WriteOne(first, _) => Some(Block { first, count: 1 }),
            Request::WriteMany(block, _) => Some(block).filter(|_| self.limits.is_any_device),
            _ => None,
        };
        let function_of = |probe: &Block| probe.first.table.function();
        let rank = |probe: &Block| {
            Reverse(self.bus.unanswered.probe_rank(slave, request.function(), function_of(probe)))
        };
        let probes = own
            .into_iter()
            .chain(self.limits.probes)
            .filter(|probe| function_of(probe) != request.function());
        let of_another_function = probes.min_by_key(rank).unwrap_or(self.limits.probes[0]);
        match request {
            Request::Read(block) if self.limits.is_any_device => {
                let known = self.answered_blocks(slave).find(|known| !known.is_shaped_like(block));
                let kinds: Vec<Block> =
                    known.into_iter().chain(block.of_another_length()).chain([of_another_function]).collect();
                kinds[self.probing(slave).vain_probes % kinds.len()]
            }
            _ => of_another_function,
        }
    }

    pub(super) fn prepare_and_exchange(
        &mut self,
        slave: Slave,
        request: Request<'_>,
        timeouts: Timeouts,
    ) -> Result<Answer, ModbusError> {
        self.prepare(slave, request, timeouts)?;
        self.exchange(slave, request, timeouts)
    }

    /// A reply that the line delivers twice would pass for the next of its length, and put every later one out of step.
    /// The maps of Campo's own devices are read in parts that differ in length, and need none of this.
    pub(super) fn read_past_duplicates(
        &mut self,
        slave: Slave,
        block: Block,
        timeouts: Timeouts,
    ) -> Result<Answer, ModbusError> {
        let (request, now) = (Request::Read(block), self.now());
        self.await_idle()?;
        self.await_backlog()?;
        if let Some((owing, repeated)) =
            self.bus.repeated_read.take_if(|repeated| *repeated != (slave, block))
        {
            self.bus.unanswered.add(owing, Request::Read(repeated), now);
        }
        let mut answer = self.prepare_and_exchange(slave, request, timeouts)?;
        if self.bus.likeness == Likeness::RequestAndReply {
            self.bus.repeated_read = Some((slave, block));
        }
        if self.bus.likeness == Likeness::Reply || self.bus.has_heard_stray {
            self.bus.unanswered.add(slave, request, now);
            self.await_backlog()?;
            answer = self.prepare_and_exchange(slave, request, timeouts)?;
        }
        if answer.is_ok() {
            let other = self.answered_blocks(slave).find(|known| !known.is_shaped_like(block));
            *self.probing_mut(slave) = Probing { answered: [Some(block), other], vain_probes: 0 };
        }
        Ok(answer)
    }

    /// A reply that nobody waited for may be one of many that a stalled link has held back. They come one after another.
    fn await_backlog(&mut self) -> Result<(), ModbusError> {
        let end = self.now() + self.timeout();
        while std::mem::take(&mut self.bus.has_heard_stray) && self.now() < end {
            self.idle_for(BACKLOG_PAUSE + self.framing().time_for(BACKLOG_BYTES))?;
        }
        Ok(())
    }
}
