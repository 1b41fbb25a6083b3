//! One station's connection, and the jobs run over it.

use std::sync::Arc;

use super::dlg::DlgWork;
use super::job::Emit;
use super::{DlgJob, Environment, Event, Job, JobError};
use crate::devices::dlg::Profile;
use crate::link::{Cancel, Trace};
use crate::modem::{Connection, DialPlan};
use crate::stations::{Kind, Learned, PinLedger, Station};

/// What to do with the things learned about a station.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Memory {
    Use,
    /// Find everything out again, and remember that.
    Refresh,
    /// A bare port may have another device on it each time.
    None,
}

/// Dropping it ends its call.
pub struct Session {
    station: Station,
    environment: Environment,
    connection: Connection,
    profile: Profile,
    memory: Memory,
    learned: Learned,
    emit: Emit,
}

impl Session {
    /// Connects only when a job needs it.
    pub fn new(
        station: Station,
        environment: &Environment,
        memory: Memory,
        trace: Trace,
        emit: Arc<dyn Fn(Event) + Send + Sync>,
    ) -> Self {
        let learned = if memory == Memory::Use {
            Learned::recall(&environment.home, &station)
        } else {
            Learned::default()
        };
        let plan = station.phone.clone().map(|number| DialPlan {
            number,
            pin: station.pin.clone().unwrap_or_default(),
            init: station.modem_init.clone(),
            guard: Box::new(PinLedger(environment.home.clone())),
        });
        let port = environment.port(&station, learned.adapter.clone());
        let steps = emit.clone();
        let mut connection = Connection::new(port, plan, environment.clock.clone(), trace, move |step| {
            steps(Event::Step(step))
        });
        connection.port_patience = environment.port_patience;
        let profile = Profile::new(station.reply_timeout(), &station.framing, learned.dlg);
        Self { station, environment: environment.clone(), connection, profile, memory, learned, emit }
    }

    pub fn station(&self) -> &Station {
        &self.station
    }

    pub fn in_call(&self) -> bool {
        self.connection.in_call()
    }

    /// Leaves the connection open, if it got that far.
    pub fn run(&mut self, job: &Job, cancel: &Cancel) -> Result<(), JobError> {
        self.connection.set_cancel(cancel);
        let job = match (job, self.station.kind) {
            (Job::Disconnect, _) => return self.close(),
            (Job::Connect | Job::Test, Kind::Dlg) => DlgJob::Status,
            (Job::Dlg(job), Kind::Dlg) => *job,
        };
        let work = DlgWork {
            connection: &mut self.connection,
            profile: &mut self.profile,
            clock: &*self.environment.clock,
            emit: &self.emit,
        };
        let outcome = work.run(job, self.station.file.as_deref());
        self.remember();
        outcome
    }

    pub fn close(&mut self) -> Result<(), JobError> {
        self.connection.close().map_err(JobError::Connect)
    }

    fn remember(&mut self) {
        let mut learned = self.learned.clone();
        learned.dlg = self.profile.dialect;
        learned.adapter = self.connection.adapter();
        // A failure here only means finding out again, and must not fail a job that did its work.
        if self.memory != Memory::None
            && learned != self.learned
            && learned.keep(&self.environment.home, &self.station).is_ok()
        {
            self.learned = learned;
        }
    }
}
