//! Configuring a board: a broadcast that it obeys whatever its settings, a power cycle, and a read-back.

use std::collections::BTreeSet;
use std::time::Duration;

use super::{FACTORY_ADDRESS, FIRST_ADDRESSES, FRAMING, GmtError};
use crate::link::{Framing, Parity, StopBits};
use crate::modbus::{Block, Master, ModbusError, Mode, Probe, SCAN_WAIT, Slave, Table, Unit};

const SETUP: Block = Block::of(Table::Holding, 0, 4);
/// Each parity's place here is its code in register 2.
const PARITIES: [Parity; 3] = [Parity::None, Parity::Odd, Parity::Even];

/// How long a board waits before it replies, in milliseconds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ReplyDelay(pub u16);

impl ReplyDelay {
    /// The manual gives no limit. Past this one a master's usual timeout would miss the board.
    pub const LONGEST: Self = Self(250);

    pub fn parse(text: &str) -> Option<Self> {
        text.trim().parse().ok().filter(|delay| *delay <= Self::LONGEST.0).map(Self)
    }

    fn length(self) -> Duration {
        Duration::from_millis(self.0.into())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BoardSetup {
    pub address: Slave,
    pub delay: ReplyDelay,
    pub parity: Parity,
    pub stop_bits: StopBits,
}

impl BoardSetup {
    /// Whether writing `block` changes a board's configuration.
    pub fn is_touched_by(block: Block) -> bool {
        block.first.table == SETUP.first.table && block.first.address < SETUP.count
    }

    pub(super) fn from_registers(registers: &[u16]) -> Option<Self> {
        let &[address, delay, parity, stop_bits] = registers else { return None };
        Some(Self {
            address: Slave::new(address.try_into().ok()?)?,
            delay: ReplyDelay(delay),
            parity: *PARITIES.get(usize::from(parity))?,
            stop_bits: *StopBits::ALL.get(usize::from(stop_bits).checked_sub(1)?)?,
        })
    }

    fn registers(self) -> [u16; 4] {
        let parity = PARITIES.iter().position(|parity| *parity == self.parity).unwrap_or_default();
        let stop_bits = if self.stop_bits == StopBits::Two { 2 } else { 1 };
        [self.address.number().into(), self.delay.0, parity as u16, stop_bits]
    }

    /// Returns the framing in which the PC talks to such a board, at the rate of `line`. The boards need ten bits to a
    /// character.
    pub fn framing(self, line: Framing) -> Framing {
        Framing {
            parity: self.parity,
            stop_bits: if self.parity == Parity::None { StopBits::Two } else { self.stop_bits },
            ..line
        }
    }
}

/// Who is on the line, as far as a few questions can tell.
#[derive(Default)]
struct RollCall {
    answered: BTreeSet<Slave>,
    /// Only damaged replies came from these addresses, as when two boards share one.
    garbled: BTreeSet<Slave>,
}

impl RollCall {
    /// Stops once two have answered. Every board has time for its longest delay at a `likely` address.
    fn ask(&mut self, master: &mut Master<'_>, likely: &BTreeSet<Slave>) -> Result<(), ModbusError> {
        let patient = likely.iter().map(|&slave| (slave, ReplyDelay::LONGEST.length() + SCAN_WAIT));
        let others = Slave::all().take(FIRST_ADDRESSES).filter(|slave| !likely.contains(slave));
        master.take_latecomers(Duration::ZERO)?;
        for (slave, wait) in patient.chain(others.map(|slave| (slave, SCAN_WAIT))) {
            if self.answered.len() > 1 {
                return Ok(());
            }
            let mut ask = || master.read_once(slave, SETUP, Probe::Brief(wait));
            let answer = match ask() {
                Err(ModbusError::BadReply(_)) => ask(),
                answer => answer,
            };
            match answer {
                Err(error @ ModbusError::Connect(_)) => return Err(error),
                Err(ModbusError::NoReply(_)) => {}
                Err(ModbusError::Exception(_, exception)) if exception.is_of_gateway() => {}
                Err(ModbusError::BadReply(_)) => _ = self.garbled.insert(slave),
                _ => _ = self.answered.insert(slave),
            }
        }
        self.answered.extend(master.take_latecomers(master.timeout())?);
        Ok(())
    }
}

/// Refuses if more than one slave answers, among those `known`, a new board, the address to be given and
/// the first addresses.
pub fn send_setup(master: &mut Master<'_>, setup: BoardSetup, known: &[Slave]) -> Result<(), GmtError> {
    // Behind a gateway the roll call could miss a board, which would then take the same address.
    if master.mode() == Mode::Tcp {
        return Err(GmtError::SetupByGateway);
    }
    // A board takes its rate from the first character that it hears, so nothing may go out at another.
    let at_9600 = Framing { baud: FRAMING.baud, ..master.framing() };
    let framing = Framing { parity: FRAMING.parity, stop_bits: FRAMING.stop_bits, ..at_9600 };
    let likely = known.iter().copied().chain([FACTORY_ADDRESS, setup.address]).collect();
    let mut roll = RollCall::default();
    master.framed_as(at_9600, |master| roll.ask(master, &likely))?;
    // A new board has no parity, whatever the others have.
    if at_9600.parity != framing.parity {
        master.framed_as(framing, |master| roll.ask(master, &likely))?;
    }
    if roll.answered.len() > 1 {
        return Err(GmtError::SeveralSlaves(roll.answered.into_iter().collect()));
    }
    if let Some(&slave) = roll.garbled.difference(&roll.answered).next() {
        return Err(ModbusError::BadReply(slave).into());
    }
    Ok(master.framed_as(framing, |master| {
        master.write(Unit::Broadcast, SETUP, &setup.registers(), true)?;
        // It may answer, in its old framing.
        Ok(master.take_latecomers(master.timeout()).map(drop)?)
    })?)
}

/// Checks that the board holds `setup`, once it has been switched off and on.
pub fn check_setup(master: &mut Master<'_>, setup: BoardSetup) -> Result<(), GmtError> {
    let held =
        master.framed_as(setup.framing(master.framing()), |master| master.read(setup.address, SETUP))?;
    if held == setup.registers() {
        Ok(())
    } else {
        Err(GmtError::SetupDiffers(BoardSetup::from_registers(&held)))
    }
}
