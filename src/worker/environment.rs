//! What sessions take from their surroundings: the clock, the home folder and the ports.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use crate::link::{Port, PortAddress, SerialPort, SharedClock, SystemClock, TcpPort, UsbIdentity};
use crate::simulator::sdi::Module;
use crate::simulator::{self, LineSetup, Modem, ModemSetup, Rig, SharedRig, SimulatedPort, gmt};
use crate::stations::{Home, Kind, Station};

#[derive(Clone)]
pub struct Environment {
    pub home: Home,
    pub clock: SharedClock,
    /// How long an unplugged adapter is waited for in mid-job.
    pub port_patience: Duration,
    /// The devices behind `demo://` ports, which live as long as the process.
    demos: Arc<Mutex<HashMap<String, SharedRig>>>,
}

impl Environment {
    pub fn new(home: Home, port_patience: Duration) -> Self {
        Self { home, clock: Arc::new(SystemClock), port_patience, demos: Arc::default() }
    }

    /// Puts `rig` behind `demo://` and `name`.
    pub fn plug_in(&self, name: &str, rig: SharedRig) {
        self.demos.lock().unwrap_or_else(PoisonError::into_inner).insert(name.to_owned(), rig);
    }

    pub fn port(&self, station: &Station, adapter: Option<UsbIdentity>) -> Box<dyn Port> {
        match &station.port {
            PortAddress::Serial(name) => Box::new(SerialPort::new(name, station.framing, adapter)),
            PortAddress::Tcp(address) => Box::new(TcpPort::new(address)),
            PortAddress::Demo(name) => {
                let mut demos = self.demos.lock().unwrap_or_else(PoisonError::into_inner);
                let rig = demos.entry(name.clone()).or_insert_with(|| self.demo(station));
                Box::new(SimulatedPort::new(station.port.to_string(), rig.clone(), self.clock.clone()))
            }
        }
    }

    fn demo(&self, station: &Station) -> SharedRig {
        let (clock, modem) = (&*self.clock, Some(Modem::new(ModemSetup::default())));
        // Only the logger's frames can be told from AT commands, so the others answer in one way only.
        let line = LineSetup { cable_too: station.kind == Kind::Dlg, ..LineSetup::default() };
        let modem = modem.filter(|_| line.cable_too || station.phone.is_some());
        match station.kind {
            Kind::Dlg => Rig::new(simulator::dlg::steady_logger(clock), modem, line).shared(),
            Kind::Sdi => {
                Rig::new(Module::new(Some(simulator::sdi::demo_card(clock)), clock), modem, line).shared()
            }
            Kind::Gmt => Rig::new(gmt::Bus::lively(&gmt::DEMO_BOARDS, clock), modem, line).shared(),
        }
    }
}
