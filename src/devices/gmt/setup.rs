//! Configuring a board: a broadcast that it obeys whatever its settings, a power cycle, and a read-back.

use std::time::Duration;

use super::{FRAMING, GmtError, SCAN_WAIT};
use crate::link::{Framing, Parity, StopBits};
use crate::modbus::{Block, Master, ModbusError, Probe, Slave, Table, Unit};

const SETUP: Block = Block::of(Table::Holding, 0, 4);
/// By their codes in register 2.
const PARITIES: [Parity; 3] = [Parity::None, Parity::Odd, Parity::Even];

/// In milliseconds.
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
        [
            self.address.number().into(),
            self.delay.0,
            parity as u16,
            if self.stop_bits == StopBits::Two { 2 } else { 1 },
        ]
    }

    /// How the PC talks to such a board, at the rate of `line`. The boards need ten bits to a character.
    pub fn framing(self, line: Framing) -> Framing {
        Framing {
            parity: self.parity,
            stop_bits: if self.parity == Parity::None { StopBits::Two } else { self.stop_bits },
            ..line
        }
    }
}

/// Refuses if more than one of the `known` slaves answers.
pub fn send_setup(master: &mut Master<'_>, setup: BoardSetup, known: &[Slave]) -> Result<(), GmtError> {
    let usual = master.framing();
    // A board locks on to the rate of the first frame that it hears, so nothing may go out at another.
    let at_9600 = Framing { baud: FRAMING.baud, ..usual };
    let answering = master.framed_as(at_9600, |master| {
        let mut answering = Vec::new();
        for &slave in known.iter().filter(|_| known.len() > 1) {
            match master.read_once(slave, SETUP, Probe::Brief(ReplyDelay::LONGEST.length() + SCAN_WAIT)) {
                Err(error @ ModbusError::Connect(_)) => return Err(error),
                Err(ModbusError::NoReply(_)) => {}
                _ => answering.push(slave),
            }
            if answering.len() > 1 {
                break;
            }
        }
        Ok(answering)
    })?;
    if answering.len() > 1 {
        return Err(GmtError::SeveralSlaves(answering));
    }
    let framing = Framing { parity: FRAMING.parity, stop_bits: FRAMING.stop_bits, ..at_9600 };
    Ok(master.framed_as(framing, |master| {
        master.write(Unit::Broadcast, SETUP, &setup.registers(), true)?;
        // It may answer, in its old framing.
        Ok(master.take_latecomers(master.timeout()).map(drop)?)
    })?)
}

/// After the power cycle.
pub fn check_setup(master: &mut Master<'_>, setup: BoardSetup) -> Result<(), GmtError> {
    let held =
        master.framed_as(setup.framing(master.framing()), |master| master.read(setup.address, SETUP))?;
    if held == setup.registers() {
        Ok(())
    } else {
        Err(GmtError::SetupDiffers(BoardSetup::from_registers(&held)))
    }
}
