//! One unit's registers and records. Addresses count from 0: 40001 is holding register 0.

use std::time::Duration;

use super::RtuError;
use crate::link::Framing;
use crate::logfile::Stamp;
use crate::modbus::{
    Block, Bus, BusSettings, Exception, Limits, Master, ModbusError, Mode, Record, Slave, Table, Unit,
};
use crate::modem::{Channel, Connection, Interruption};

const PROBES: [Block; 2] = [Block::of(Table::Input, 0, 1), Block::of(Table::Holding, 0, 1)];
/// The unit takes sixteen registers at a time (manual, 6.1).
const LIMITS: Limits =
    Limits { data_field: 33, probes: [PROBES[0], PROBES[1], PROBES[0], PROBES[1]], is_any_device: false };

/// How to talk to one unit. It outlives connections.
pub struct ClientState {
    bus: Bus,
    slave: Slave,
    /// It is reached by a call, and not through its own serial port.
    remote: bool,
    /// The unit has not refused this many records in one request.
    groups: usize,
    /// The recording in the unit began then. Only Campo remembers this, where the trigger does not tell.
    pub recording_start: Option<Stamp>,
}

impl ClientState {
    pub fn new(timeout: Duration, framing: Framing, slave: Slave, remote: bool) -> Self {
        Self {
            bus: Bus::new(BusSettings { mode: Mode::Rtu, framing, timeout }),
            slave,
            remote,
            groups: usize::MAX,
            recording_start: None,
        }
    }

    /// Connects if need be, and does `work` once.
    pub fn with_client<T>(
        &mut self,
        connection: &mut Connection,
        work: impl FnOnce(&mut Client<'_>) -> Result<T, RtuError>,
    ) -> Result<T, RtuError> {
        let afresh = !connection.is_open();
        connection.run(|channel| work(&mut self.client(channel, afresh)))
    }

    pub(super) fn client<'a>(&'a mut self, channel: Channel<'a>, afresh: bool) -> Client<'a> {
        if afresh {
            self.bus.reset();
        }
        Client {
            master: Master::new(channel, &mut self.bus, LIMITS),
            slave: &mut self.slave,
            remote: self.remote,
            groups: &mut self.groups,
            recording_start: &mut self.recording_start,
        }
    }
}

pub struct Client<'a> {
    pub master: Master<'a>,
    pub(super) slave: &'a mut Slave,
    pub(super) remote: bool,
    groups: &'a mut usize,
    pub(super) recording_start: &'a mut Option<Stamp>,
}

impl Client<'_> {
    pub(super) fn read<const COUNT: usize>(
        &mut self,
        table: Table,
        address: u16,
    ) -> Result<[u16; COUNT], ModbusError> {
        let values = self.master.read(*self.slave, Block::of(table, address, COUNT as u16))?;
        values.try_into().map_err(|_| ModbusError::BadReply(*self.slave))
    }

    pub(super) fn write(&mut self, address: u16, values: &[u16]) -> Result<(), ModbusError> {
        let block = Block::of(Table::Holding, address, values.len() as u16);
        self.master.write(Unit::One(*self.slave), block, values, false)
    }

    /// See [`Master::write_now`].
    pub(super) fn write_now(&mut self, address: u16, values: &[u16]) -> Result<(), ModbusError> {
        self.master.write_now(*self.slave, Block::of(Table::Holding, address, values.len() as u16), values)
    }

    /// Returns as many of `numbers` as one request brings, and at least the first, or `None` if that does not exist.
    pub(super) fn records(
        &mut self,
        file: u16,
        numbers: impl Iterator<Item = u16>,
        words: u16,
    ) -> Result<Option<Vec<Vec<u16>>>, ModbusError> {
        let mut records: Vec<Record> = numbers
            .take(Record::max_per_reply(words).min(*self.groups))
            .map(|number| Record { file, number, words })
            .collect();
        loop {
            let fewer = match self.master.read_file(*self.slave, &records) {
                Ok(all) => {
                    return Ok(Some(all.chunks(all.len() / records.len()).map(<[u16]>::to_vec).collect()));
                }
                Err(ModbusError::Exception(_, exception))
                    if exception.is_permanent() && records.len() > 1 =>
                {
                    1
                }
                Err(ModbusError::Exception(_, Exception::BAD_ADDRESS)) => return Ok(None),
                // A unit with a small buffer may just keep silent.
                Err(error)
                    if error.is_bad_line()
                        && records.len() > 1
                        && self.read::<1>(Table::Input, 0).is_ok() =>
                {
                    records.len() / 4
                }
                Err(error) => return Err(error),
            };
            *self.groups = fewer.max(1);
            records.truncate(*self.groups);
        }
    }

    /// Forgets how many records the unit refused at once, because a refusal in one log says nothing about another.
    pub(super) fn try_groups_again(&mut self) {
        *self.groups = usize::MAX;
    }
}
