//! The six boards, and where their signals are (manual, figures 3 to 5).

use std::fmt;
use std::str::FromStr;

use super::BoardSetup;
use crate::modbus::{Block, Register, Slave, Table};

#[derive(Debug, PartialEq, Eq)]
pub struct Model {
    pub name: &'static str,
    pub code: u16,
    pub inputs: u8,
    pub outputs: u8,
    pub counters: u8,
    pub has_analogue: bool,
    /// A board with a clock also has 240 bytes of SRAM and the larger EEPROM.
    pub has_clock: bool,
}

const MODELS: [Model; 6] = {
    const fn model(
        name: &'static str,
        code: u16,
        [inputs, outputs, counters]: [u8; 3],
        has_analogue: bool,
        has_clock: bool,
    ) -> Model {
        Model { name, code, inputs, outputs, counters, has_analogue, has_clock }
    }
    [
        model("GMT 932", 0x0000, [8, 4, 2], false, false),
        model("GMT AM08", 0x0400, [8, 4, 4], true, false),
        model("GMT GM1", 0x0009, [8, 4, 4], true, true),
        model("GMT AC2", 0x004D, [16, 8, 4], true, true),
        model("GMT HGM1", 0x0087, [16, 12, 4], true, true),
        model("GMT HAC2", 0x008D, [24, 16, 4], true, true),
    ]
};

impl Model {
    /// Returns its signals in groups that one request reads. Neighbours differ in their replies' shape, so that one heard
    /// twice cannot pass for the next.
    pub(super) fn groups(&self) -> Vec<Vec<Signal>> {
        let numbered = |signal: fn(u8) -> Signal, count| (1..=count).map(signal).collect();
        let analogue = self.has_analogue.then(|| vec![Signal::Analogue]);
        let groups =
            [numbered(Signal::Input, self.inputs), vec![Signal::Pwm], numbered(Signal::Output, self.outputs)];
        groups.into_iter().chain(analogue).chain([numbered(Signal::Counter, self.counters)]).collect()
    }

    pub fn signals(&self) -> Vec<Signal> {
        let mut signals = self.groups().concat();
        signals.sort();
        signals
    }
}

/// Signals are numbered from 1, as on the board.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Signal {
    Input(u8),
    Output(u8),
    Counter(u8),
    Pwm,
    Analogue,
}

impl Signal {
    pub fn register(self) -> Register {
        let (table, first, number) = match self {
            Self::Input(number) => (Table::Discrete, 0x0800, number),
            Self::Output(number) => (Table::Coils, 0x1000, number),
            Self::Counter(number) => (Table::Holding, 0x1800, number),
            Self::Pwm => (Table::Holding, 0x2000, 1),
            Self::Analogue => (Table::Holding, 0x2800, 1),
        };
        Register::at(table, first + u16::from(number) - 1)
    }
}

impl fmt::Display for Signal {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Input(number) => write!(out, "IN{number}"),
            Self::Output(number) => write!(out, "OUT{number}"),
            Self::Counter(number) => write!(out, "CNT{number}"),
            Self::Pwm => out.write_str("PWM1"),
            Self::Analogue => out.write_str("AD1"),
        }
    }
}

impl FromStr for Signal {
    type Err = ();

    fn from_str(text: &str) -> Result<Self, ()> {
        MODELS
            .iter()
            .flat_map(Model::signals)
            .find(|signal| signal.to_string().eq_ignore_ascii_case(text))
            .ok_or(())
    }
}

/// What a slave says of itself in its first six registers. Another maker's may have none, or anything there.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Identity {
    pub model: Option<&'static Model>,
    pub hardware_code: Option<u16>,
    pub firmware: Option<String>,
    pub setup: Option<BoardSetup>,
}

impl Identity {
    pub const BLOCK: Block = Block::of(Table::Holding, 0, 6);

    pub(super) fn of(slave: Slave, registers: &[u16]) -> Self {
        let &[address, _, _, _, firmware, code] = registers else { return Self::default() };
        // The GMT 932's code is 0, as is any unused register of another device.
        let is_credible = code != 0 || (firmware != 0 && address == u16::from(slave.number()));
        Self {
            model: MODELS.iter().find(|model| model.code == code && is_credible),
            hardware_code: Some(code),
            firmware: Some(format!("{}.{}", firmware / 10, firmware % 10)),
            setup: BoardSetup::from_registers(&registers[..4]),
        }
    }
}
