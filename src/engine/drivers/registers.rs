//! What the drivers of Modbus buses share: getting the line, and the jobs that go by address on any maker's slave.

use std::time::Duration;

use super::{DeviceJob, DriverContext, JobSummary};
use crate::engine::job::Emit;
use crate::engine::{Activity, Event, FileUse, Progress};
use crate::modbus::{
    Block, BusSettings, Exception, Excerpt, Limits, Master, ModbusError, Mode, SCAN_WAIT, Slave, Unit,
};
use crate::modem::{ConnectError, Interruption};
use crate::stations::Station;
use crate::store::Settings;

/// Each job names its framing, since a line can carry slaves of both.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum RegisterJob {
    /// Reads the whole block, or fails.
    Read(Mode, Slave, Block),
    /// Reads as much of the block as the slave has.
    Explore(Mode, Slave, Block),
    Write(RegisterWrite),
    /// Asks each address for the block, in each of the framings.
    Scan(Vec<Mode>, Vec<Slave>, Block),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RegisterWrite {
    pub mode: Mode,
    pub unit: Unit,
    pub block: Block,
    pub values: Vec<u16>,
    /// Even a single value goes by function 15 or 16.
    pub force_multiple: bool,
    pub reads_back: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum RegisterEvent {
    Values(Slave, Block, Vec<Excerpt>),
    /// The write was confirmed, and then this was read from the same addresses.
    ReadBack(Result<Vec<u16>, ModbusError>),
    Found(Mode, Slave),
}

impl DeviceJob for RegisterJob {
    fn describe(&self) -> (Activity, FileUse) {
        let activity = match self {
            Self::Read(..) | Self::Explore(..) => Activity::Reading,
            Self::Write(_) => Activity::Writing,
            Self::Scan(..) => Activity::Scanning,
        };
        (activity, FileUse::None)
    }
}

impl RegisterJob {
    pub(super) fn run(&self, limits: Limits, context: &mut DriverContext<'_>) -> Result<(), ModbusError> {
        let (emit, station) = (context.emit, context.station);
        let tell = |event| emit(Event::Registers(event));
        context.on_bus(limits, |master, _| {
            let mut speak = |mode| master.switch_to(station.bus_settings(mode));
            match *self {
                Self::Read(mode, slave, block) => {
                    speak(mode)?;
                    let values = master.read(slave, block)?;
                    tell(RegisterEvent::Values(slave, block, vec![Excerpt { block, values }]));
                }
                Self::Explore(mode, slave, block) => {
                    speak(mode)?;
                    let progress = |done| Progress::at(f32::from(done) / f32::from(block.count));
                    let excerpts =
                        master.explore(slave, block, &mut |done| emit(Event::Progress(progress(done))))?;
                    tell(RegisterEvent::Values(slave, block, excerpts));
                }
                Self::Write(ref write) => {
                    speak(write.mode)?;
                    write.send(master, limits)?;
                    if let (Unit::One(slave), true) = (write.unit, write.reads_back) {
                        tell(RegisterEvent::ReadBack(master.read(slave, write.block)));
                    }
                }
                Self::Scan(ref modes, ref addresses, question) => {
                    scan(master, station, modes, addresses, question, emit)?
                }
            }
            Ok(())
        })
    }
}

impl RegisterWrite {
    /// Many instruments have only the function for several values. A refused write was not carried out, so it may be sent again.
    fn send(&self, master: &mut Master<'_>, limits: Limits) -> Result<(), ModbusError> {
        let has_other_function = limits.is_any_device && self.block.count == 1 && !self.force_multiple;
        match master.write(self.unit, self.block, &self.values, self.force_multiple) {
            Err(ModbusError::Exception(_, Exception::BAD_FUNCTION)) if has_other_function => {
                master.write(self.unit, self.block, &self.values, true)
            }
            outcome => outcome,
        }
    }
}

/// Replies in the other framing look like damage, so damage counts only if no framing found anybody.
fn scan(
    master: &mut Master<'_>,
    station: &Station,
    modes: &[Mode],
    addresses: &[Slave],
    question: Block,
    emit: &Emit,
) -> Result<(), ModbusError> {
    let (mut asked, mut found, mut damage) = (0, 0, None);
    for &mode in modes {
        master.switch_to(station.bus_settings(mode))?;
        let scanned = master.scan(addresses, question, scan_wait(station), &mut |slave, values| {
            (asked, found) = (asked + 1, found + usize::from(values.is_some()));
            let fraction = Some((asked as f32 / (modes.len() * addresses.len()) as f32).min(1.0));
            let subject = Progress::about(
                "modbus-scanning",
                &[("mode", &mode.name()), ("address", &slave), ("found", &found)],
            );
            emit(Event::Progress(Progress { fraction, ..subject }));
            if values.is_some() {
                emit(Event::Registers(RegisterEvent::Found(mode, slave)));
            }
        });
        match scanned {
            Err(error) if error.is_bad_line() => damage = Some(error),
            scanned => _ = scanned?,
        }
    }
    damage.filter(|_| found == 0).map_or(Ok(()), Err)
}

/// Over a call no reply could be as quick as on a cable.
pub(super) fn scan_wait(station: &Station) -> Duration {
    let usual = if station.phone.is_some() { 15 * SCAN_WAIT } else { SCAN_WAIT };
    station.timeout.map_or(usual, |timeout| timeout.0)
}

impl DriverContext<'_> {
    /// Connects if need be, and runs `work` once in the station's own framing.
    pub(super) fn on_bus<T, E: Interruption>(
        &mut self,
        limits: Limits,
        work: impl FnOnce(&mut Master<'_>, &mut JobSummary) -> Result<T, E>,
    ) -> Result<T, E> {
        self.catch_up(limits)?;
        let settings = self.prepare_bus(limits)?;
        self.connection.run(|channel| {
            let mut master = Master::new(channel, self.bus, limits);
            master.switch_to(settings)?;
            work(&mut master, self.summary)
        })
    }

    /// Like [`Self::on_bus`], but gets a lost line back and runs `work` again. `work` sets its flag when it makes progress.
    pub(super) fn on_bus_reconnecting<E: Interruption>(
        &mut self,
        limits: Limits,
        mut work: impl FnMut(&mut Master<'_>, &mut JobSummary, &mut bool) -> Result<(), E>,
    ) -> Result<(), E> {
        let (settings, mut is_again) = (self.prepare_bus(limits)?, false);
        self.connection.run_reconnecting(|channel, advanced| {
            if std::mem::replace(&mut is_again, true) {
                self.bus.reset_to(settings);
            }
            let mut master = Master::new(channel, self.bus, limits);
            master.catch_up()?;
            master.switch_to(settings)?;
            work(&mut master, self.summary, advanced)
        })
    }

    /// Gateways close a connection that has been idle. That is noticed here, before a request is lost to it.
    fn catch_up(&mut self, limits: Limits) -> Result<(), ConnectError> {
        if self.connection.is_open() {
            let heard = self.connection.run(|channel| Master::new(channel, self.bus, limits).catch_up());
            let may_connect_again = self.station.port.is_network() && self.station.phone.is_none();
            if self.connection.is_open() || !may_connect_again {
                heard?;
            }
        }
        Ok(())
    }

    /// Returns the station's own settings, with which a line that is closed will be opened.
    fn prepare_bus(&mut self, limits: Limits) -> Result<BusSettings, ConnectError> {
        let settings = self.station.bus_settings(self.station.modbus());
        if !self.connection.is_open() {
            self.bus.reset_to(settings);
            if settings.mode == Mode::Rtu && self.has_ascii_neighbour() {
                self.connection.run(|channel| Master::new(channel, self.bus, limits).offer_rate())?;
            }
        }
        Ok(settings)
    }

    /// Settings that cannot be read name no neighbour, and are reported elsewhere.
    fn has_ascii_neighbour(&self) -> bool {
        let stations = Settings::load(self.home).unwrap_or_default().stations;
        stations.iter().any(|other| other.shares_line_with(self.station) && other.modbus() == Mode::Ascii)
    }

    /// Waits for any reply that is on its way, and leaves the line in the station's own framing, because it is about to be
    /// closed or given to the console.
    pub(super) fn leave_bus(&mut self, limits: Limits) {
        let settings = self.station.bus_settings(self.station.modbus());
        if self.connection.is_open() {
            // A line that fails now has no reply left on it either.
            _ = self.connection.run(|channel| {
                let mut master = Master::new(channel, self.bus, limits);
                master.drain_pending()?;
                master.switch_to(settings)
            });
        }
    }
}
