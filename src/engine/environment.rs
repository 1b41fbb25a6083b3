//! What sessions take from their surroundings: the clock, the home folder, the log and the ports.

use std::collections::HashMap;
use std::fmt::Display;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use tracing::Dispatch;
use tracing::dispatcher::{self, DefaultGuard};

use super::drivers::{NoPort, factory};
use super::watched::WatchedFiles;
use super::{Concern, Courier, JobError, Reporter, SendError};
use crate::devices::clock::StandardClock;
use crate::link::{
    Framing, GatewayPort, Port, PortAddress, Rfc2217Port, SerialPort, SharedClock, Switchboard, SystemClock,
    TcpPort, UsbIdentity,
};
use crate::logfile::{Notation, Words};
use crate::simulator::{Modem, ModemSetup, SharedRig, SimulatedPort};
use crate::stations::{Kind, Station};
use crate::store::{Home, Language, LocalisedError, log_file};

/// The words that a job writes into files, which come from a layer above.
#[derive(Clone, Copy)]
pub struct Translator {
    pub problem: fn(&JobError) -> LocalisedError,
    pub concern: fn(Kind, &Concern<'_>) -> LocalisedError,
    pub send_error: fn(&SendError) -> LocalisedError,
    pub export: fn(Language) -> (Words, Notation),
}

#[derive(Clone)]
pub struct Environment {
    pub home: Home,
    pub clock: SharedClock,
    pub translator: Translator,
    /// Without it, as in the demo, no message is sent.
    pub courier: Option<Arc<dyn Courier>>,
    /// Without it, no monthly report is made.
    pub reporter: Option<Reporter>,
    /// How long an unplugged adapter is waited for in mid-job.
    pub replug_timeout: Duration,
    pub switchboard: Switchboard,
    pub(super) watched_files: WatchedFiles,
    log: Dispatch,
    /// The devices behind `demo://` ports, which live as long as the process.
    demos: Arc<Mutex<HashMap<String, SharedRig>>>,
}

impl Environment {
    pub fn new(home: Home, replug_timeout: Duration, translator: Translator) -> Self {
        let clock: SharedClock = Arc::new(SystemClock);
        let log = log_file::subscriber(&home, &clock);
        Self {
            switchboard: Switchboard::new(home.folder().join("listening")),
            home,
            translator,
            courier: None,
            reporter: None,
            clock,
            replug_timeout,
            watched_files: WatchedFiles::default(),
            log,
            demos: Arc::default(),
        }
    }

    /// Until the result is dropped, this thread's `tracing` events go to the log of this home folder.
    pub fn enter_log(&self) -> DefaultGuard {
        dispatcher::set_default(&self.log)
    }

    /// Logs a failure or a warning with its stable code. `during` says what was being done.
    pub(super) fn log_problem(&self, station: &Station, during: impl Display, problem: &JobError) {
        let (_log, code) = (self.enter_log(), (self.translator.problem)(problem).code);
        tracing::warn!(station = station.name.as_str(), port = %station.port, %during, %code, "{problem}");
    }

    /// Returns a copy whose clock tells the time as `station` keeps it.
    pub(super) fn for_station(&self, station: &Station) -> Self {
        let mut own = self.clone();
        if station.standard_time {
            own.clock = Arc::new(StandardClock(own.clock));
        }
        own
    }

    /// Puts `rig` behind `demo://` and `name`.
    pub fn plug_in(&self, name: &str, rig: SharedRig) {
        self.demos.lock().unwrap_or_else(PoisonError::into_inner).insert(name.to_owned(), rig);
    }

    pub fn port(&self, station: &Station, adapter: Option<UsbIdentity>) -> Box<dyn Port> {
        match &station.port {
            PortAddress::Serial(name) => {
                let rs485_rts = station.framing.rs485_rts || station.device.drives_rts();
                Box::new(SerialPort::new(name, Framing { rs485_rts, ..station.framing }, adapter))
            }
            PortAddress::Tcp(address) => Box::new(TcpPort::new(address)),
            PortAddress::Rfc2217(address) => Box::new(Rfc2217Port::new(address, station.framing)),
            PortAddress::Listen(gateway) => Box::new(GatewayPort::new(&self.switchboard, gateway)),
            PortAddress::None => Box::new(NoPort),
            PortAddress::Demo(name) => {
                let Some(factory) = factory(station.kind()) else { return Box::new(NoPort) };
                let mut demos = self.demos.lock().unwrap_or_else(PoisonError::into_inner);
                // Stations that name no device each get their own.
                let name = if name.is_empty() { format!("/{}", station.name) } else { name.clone() };
                let modem = station.phone.is_some().then(|| Modem::new(ModemSetup::default()));
                let rig = demos.entry(name).or_insert_with(|| (factory.demo)(&*self.clock, modem));
                Box::new(SimulatedPort::new(station.port.to_string(), rig.clone(), self.clock.clone()))
            }
        }
    }
}
