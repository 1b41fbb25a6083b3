//! Reading the configuration, and writing only what differs.

use super::{Client, Command, Config, Edits, Group, RtuError, Setting};
use crate::link::{Framing, Parity};
use crate::modbus::{Block, ModbusError, Slave, Table};

/// Each block is a first address and a count. Registers from 2000 on hold the PIN and phone numbers.
const BLOCKS: [(u16, u16); 4] = [(6, 6), (1000, 17), (2000, 17), (3000, 9)];
const ADDRESS: u16 = 9;
const SERIAL: u16 = 10;

impl Client<'_> {
    pub fn read_config(&mut self) -> Result<Config, ModbusError> {
        let (mut config, slave) = (Config::default(), *self.slave);
        for (first, count) in BLOCKS {
            let block = Block::of(Table::Holding, first, count);
            let values = if first < 2000 {
                self.master.read(slave, block)
            } else {
                self.master.concealed(|master| master.read(slave, block))
            };
            config.0.extend((first..).zip(values?));
        }
        Ok(config)
    }

    /// Returns the configuration as read back. `may_erase` says that the user has agreed to lose the logs.
    pub fn configure(&mut self, edits: &Edits, may_erase: bool) -> Result<Config, RtuError> {
        let old = self.read_config()?;
        let new = old.edited(edits)?;
        let changes = old.changes(&new);
        if self.remote && old.cuts_off(&new) {
            return Err(RtuError::CableOnly);
        }
        // The unit was changed by somebody else since the user was shown what would happen.
        if let Some(setting) = changes.iter().find(|setting| setting.erases_logs() && !may_erase) {
            return Err(RtuError::NotKept(vec![setting.key]));
        }
        if changes.is_empty() {
            return Ok(old);
        }
        if changes.iter().any(|setting| setting.group == Group::RecordingTrigger) {
            // The trigger will no longer show whether it has replaced the recording that Campo remembers.
            *self.recording_start = None;
        }
        let held = self
            .write_config(&old, &new, &changes)
            .map_err(|error| RtuError::HalfConfigured(Box::new(error)))?;
        let lost: Vec<&str> = changes
            .iter()
            .filter(|&&setting| held.get(setting) != new.get(setting))
            .map(|setting| setting.key)
            .collect();
        if lost.is_empty() { Ok(held) } else { Err(RtuError::NotKept(lost)) }
    }

    fn write_config(
        &mut self,
        old: &Config,
        new: &Config,
        changes: &[Setting],
    ) -> Result<Config, ModbusError> {
        let differs =
            |address: &u16| old.0.get(address) != new.0.get(address) && ![ADDRESS, SERIAL].contains(address);
        let changed: Vec<u16> = new.0.keys().copied().filter(differs).collect();
        // From the top down, so that a PIN or a date is in place before the bit that puts it to use.
        for run in changed.chunk_by(|one, next| one + 1 == *next).rev() {
            let (slave, values) = (*self.slave, run.iter().map(|address| new.0[address]).collect::<Vec<_>>());
            let block = Block::of(Table::Holding, run[0], run.len() as u16);
            self.master
                .concealed(|master| master.write(crate::modbus::Unit::One(slave), block, &values, false))?;
        }
        if !changes.iter().any(|setting| setting.group == Group::Line) {
            return self.give(Command::APPLY).and_then(|()| self.read_config());
        }
        // The manual does not say whether these hold at once or when applied, so the unit is looked for after each step.
        let routes = [(*self.slave, self.master.framing()), self.route_in(new)];
        self.write(ADDRESS, &[new.0[&ADDRESS], new.0[&SERIAL]]).or_else(ModbusError::unless_unconfirmed)?;
        self.find(routes)?;
        self.give(Command::APPLY).or_else(ModbusError::unless_unconfirmed)?;
        self.find([routes[1], routes[0]])?;
        self.read_config()
    }

    /// Over a call the unit's own serial port is not in the way.
    fn route_in(&self, config: &Config) -> (Slave, Framing) {
        let now = self.master.framing();
        let value = |key| Setting::named(key).map(|setting| config.get(setting)).unwrap_or_default();
        let local = Framing {
            baud: value("baud").parse().unwrap_or(now.baud),
            parity: value("parity").parse::<Parity>().unwrap_or(now.parity),
            ..now
        };
        let slave = value("address").parse().ok().and_then(Slave::new).unwrap_or(*self.slave);
        (slave, if self.remote { now } else { local })
    }

    /// Stays with the first of `routes` on which the unit answers.
    fn find(&mut self, routes: [(Slave, Framing); 2]) -> Result<(), ModbusError> {
        let mut outcome = Ok(());
        for (slave, framing) in routes {
            *self.slave = slave;
            self.master.reframe(framing)?;
            outcome = self.read::<1>(Table::Input, 0).map(drop);
            if !matches!(outcome, Err(ModbusError::NoReply(_) | ModbusError::BadReply(_))) {
                break;
            }
        }
        outcome
    }
}
