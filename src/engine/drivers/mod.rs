//! What a session needs from each kind of device.

mod babuc;
mod dlg;
pub mod dlg_setup;
mod file;
mod gmt;
mod instrument;
mod recording;
mod registers;
mod rtu;
mod sdi;
#[cfg(test)]
mod tests;

use std::path::Path;
use std::time::Duration;

pub use self::babuc::{BabucEvent, BabucJob, babuc_route};
pub use self::dlg::{DlgEvent, DlgJob};
pub(super) use self::file::NoPort;
pub use self::gmt::{GmtEvent, GmtJob};
pub use self::instrument::InstrumentJob;
pub use self::registers::{RegisterEvent, RegisterJob, RegisterWrite};
pub use self::rtu::{RtuEvent, RtuJob};
pub use self::sdi::{SdiEvent, SdiJob};
use crate::devices;
use crate::devices::clock::ClockReading;
pub(super) use crate::devices::gmt::probe::FIRST_CHARACTER;
use crate::engine::find::{Attempt, Found, Probe};
use crate::engine::job::Emit;
use crate::engine::{Activity, Environment, ErrorClass, Event, FileUse, Job, JobError, Notice};
use crate::link::{Clock, LinkError, PortAddress};
use crate::modbus::{Bus, Mode};
use crate::modem::Connection;
use crate::modem::probe::{Answer, Prober};
use crate::simulator::{Modem, SharedRig};
use crate::stations::{Kind, Station};
use crate::store::{Contact, Home, Learned};

pub(super) const REFRESH_EVERY: Duration = Duration::from_secs(5);

/// A search asks nothing of its own for this kind, which serves the slaves that answer the questions for the others.
pub(super) const OTHER_MAKERS: Kind = Kind::Instrument;

/// How the engine makes a kind's driver, and the simulated device behind a `demo://` port.
pub(super) struct Factory {
    pub driver: fn(&Station, &Learned) -> Box<dyn Driver>,
    /// It is given a modem if the station is dialled.
    pub demo: fn(&dyn Clock, Option<Modem>) -> SharedRig,
}

/// Only a kind that is a device has one.
pub(super) fn factory(kind: Kind) -> Option<Factory> {
    match kind {
        Kind::Dlg => Some(dlg::FACTORY),
        Kind::Sdi => Some(sdi::FACTORY),
        Kind::Gmt => Some(gmt::FACTORY),
        Kind::Rtu => Some(rtu::FACTORY),
        Kind::Babuc => Some(babuc::FACTORY),
        Kind::Instrument => Some(instrument::FACTORY),
        Kind::File => None,
    }
}

pub(super) fn driver_for(station: &Station, learned: &Learned) -> Box<dyn Driver> {
    match factory(station.kind()) {
        Some(factory) => (factory.driver)(station, learned),
        None => Box::new(file::FileDriver),
    }
}

/// Returns how a search looks for `kind`, unless that takes settings which the search's `station` lacks.
pub(super) fn probe(kind: Kind, station: &Station) -> Option<Probe> {
    let on_bus = |rates, mode, addresses| Probe {
        has_parity: true,
        modbus: Some((mode, addresses)),
        ..Probe::at(rates)
    };
    match kind {
        Kind::Dlg => {
            Some(Probe { is_touchy: true, has_second_reading: true, ..Probe::at(devices::dlg::probe::RATES) })
        }
        Kind::Sdi => Some(Probe { has_parity: true, ..Probe::at(devices::sdi::probe::RATES) }),
        Kind::Gmt => Some(on_bus(devices::gmt::probe::RATES, Mode::Ascii, devices::gmt::probe::ADDRESSES)),
        Kind::Rtu => Some(Probe {
            has_second_reading: true,
            ..on_bus(devices::rtu::probe::RATES, Mode::Rtu, devices::rtu::probe::ADDRESSES)
        }),
        Kind::Babuc => knows_babuc(station).then_some(Probe {
            request_bytes: 16,
            asks: devices::babuc::probe::ASKS,
            ..Probe::at(devices::babuc::probe::RATES)
        }),
        Kind::Instrument | Kind::File => None,
    }
}

fn knows_babuc(station: &Station) -> bool {
    let details = station.babuc();
    (details.profile.is_some() && details.id.is_some()) || matches!(station.port, PortAddress::Demo(_))
}

/// Returns how long a radio is given to come on the air, before a question to `kind`.
pub(super) fn radio_lead(kind: Kind, station: &Station) -> Duration {
    station.babuc().rts_lead.filter(|_| kind == Kind::Babuc).unwrap_or_default()
}

/// Each kind's question in one search.
pub(super) struct Questions {
    babuc: Option<devices::babuc::probe::Question>,
}

impl Questions {
    /// A profile that cannot be used fails here, before anything is sent.
    pub fn new(home: &Home, station: &Station) -> Result<Self, JobError> {
        let route = knows_babuc(station).then(|| babuc_route(home, station)).transpose()?;
        Ok(Self { babuc: route.map(devices::babuc::probe::Question::new).transpose()? })
    }

    pub fn ask(
        &self,
        kind: Kind,
        attempt: &Attempt,
        prober: &mut Prober<'_>,
    ) -> Result<Option<(Found, Answer)>, LinkError> {
        let answer = match kind {
            Kind::Dlg => devices::dlg::probe::ask(prober, attempt.by_second_reading)?,
            Kind::Sdi => devices::sdi::probe::ask(prober)?,
            Kind::Gmt => devices::gmt::probe::ask(prober, &attempt.addresses)?,
            Kind::Rtu => devices::rtu::probe::ask(prober, &attempt.addresses, attempt.by_second_reading)?,
            Kind::Babuc => self.babuc.as_ref().map_or(Ok(None), |question| question.ask(prober))?,
            Kind::Instrument | Kind::File => None,
        };
        let mode = attempt.probe.modbus.map(|(mode, _)| mode);
        // Scripts know another maker's slave by this kind, whose commands read its registers in either mode.
        Ok(answer
            .map(|answer| (Found::Device(if answer.is_foreign { Kind::Gmt } else { kind }, mode), answer)))
    }
}

pub(super) trait DeviceJob {
    fn describe(&self) -> (Activity, FileUse);
}

pub(super) trait DeviceError {
    fn class(&self) -> ErrorClass;
}

/// What a driver works with.
pub(super) struct DriverContext<'a> {
    pub connection: &'a mut Connection,
    /// This is what is known of a Modbus line, to all the stations that take turns on it.
    pub bus: &'a mut Bus,
    pub station: &'a Station,
    pub clock: &'a dyn Clock,
    pub environment: &'a Environment,
    pub emit: &'a Emit,
    pub home: &'a Home,
    pub summary: &'a mut JobSummary,
}

/// What the history is to keep.
#[derive(Default)]
pub(super) struct JobSummary {
    pub contact: Option<Contact>,
    /// These boards of a bus do not answer. It is `None` until all have been asked.
    pub silent_boards: Option<Vec<u8>>,
    /// So many bytes and rows were newly saved.
    pub bytes: u64,
    pub rows: u64,
    /// What the user should know, though the job went on.
    pub warnings: Vec<JobError>,
}

impl JobSummary {
    /// A notice takes the place of an earlier one of its kind, so that a held connection gathers few.
    pub fn add_warning(&mut self, problem: JobError) {
        self.warnings.retain(|earlier| match (earlier, &problem) {
            (JobError::Notice(earlier), JobError::Notice(notice)) => !earlier.is_same_kind(notice),
            _ => *earlier != problem,
        });
        self.warnings.push(problem);
    }
}

impl<'job> DriverContext<'job> {
    pub fn file(&self) -> Result<&'job Path, JobError> {
        self.station.file.as_deref().ok_or(JobError::NoFile)
    }

    /// The device has answered. `alarms` and `card` are names in JSON.
    pub fn record_contact<'a>(
        &mut self,
        alarms: impl IntoIterator<Item = &'a str>,
        card: Option<&str>,
        clock: Option<ClockReading>,
    ) {
        let mut alarms: Vec<String> = alarms.into_iter().map(str::to_owned).collect();
        if clock.is_some_and(|clock| clock.device.is_none())
            && !alarms.iter().any(|code| code == Contact::CLOCK_UNSET)
        {
            alarms.push(Contact::CLOCK_UNSET.to_owned());
        }
        self.summary.contact = Some(Contact {
            time: self.clock.zoned().timestamp(),
            alarms,
            card: card.map(str::to_owned),
            drift_seconds: clock.and_then(ClockReading::drift).map(|drift| drift.as_secs()),
            identity: self.summary.contact.take().and_then(|contact| contact.identity),
        });
    }

    /// Adds the device's model and firmware to the contact that was just recorded.
    pub fn record_identity(&mut self, identity: String) {
        if let Some(contact) = &mut self.summary.contact {
            contact.identity = Some(identity);
        }
    }

    /// Tells whoever is watching, the log and the history.
    pub fn warn(&mut self, notice: Notice) {
        (self.emit)(Event::Notice(notice.clone()));
        let warning = JobError::Notice(notice);
        self.environment.log_problem(self.station, "working", &warning);
        self.summary.add_warning(warning);
    }
}

/// Turns jobs into a device's procedures, and keeps what is known of it between them.
pub(super) trait Driver: Send {
    /// A job for another kind of device is a fault of the caller's.
    fn run(&mut self, job: &Job, context: &mut DriverContext<'_>) -> Result<(), JobError>;

    /// Adds what is new to the station's file.
    fn collect(&mut self, _context: &mut DriverContext<'_>) -> Result<(), JobError> {
        Err(JobError::NothingToCollect)
    }

    /// Has [`Self::poll`] add a row at this interval, or no longer. It is called again and again while the
    /// station's stored recording lasts, and fails if that cannot go on.
    fn record(&mut self, _every: Option<Duration>, _context: &mut DriverContext<'_>) -> Result<(), JobError> {
        Err(JobError::NothingToCollect)
    }

    /// Sets the device's clock to the PC's, where a collection may do that.
    fn correct_clock(&mut self, _context: &mut DriverContext<'_>) -> Result<(), JobError> {
        Ok(())
    }

    /// How long the line may rest before [`Self::poll`], while the station is held connected.
    fn poll_delay(&self, _clock: &dyn Clock) -> Duration {
        REFRESH_EVERY
    }

    /// A little work between jobs. Any job cancels it.
    fn poll(&mut self, context: &mut DriverContext<'_>) -> Result<(), JobError> {
        self.run(&Job::Connect, context)
    }

    /// The console was closed in mid-line, which our next command must not complete.
    fn abandon_command(&mut self, _context: &mut DriverContext<'_>) {}

    /// The connection is about to be closed.
    fn leave(&mut self, _context: &mut DriverContext<'_>) {}

    /// Notes what is worth knowing next time.
    fn save_learned(&self, _learned: &mut Learned) {}
}
