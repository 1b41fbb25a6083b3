//! Getting a port that another of Campo's processes may hold.
//!
//! What the user asked for claims the port. A stored recording then gives way, and no schedule takes the port
//! first. A collection that is under way is never cut short, and is waited for instead.

use std::time::Duration;

use super::{Environment, Event, JobError, Persistence, Progress, Session, Trigger};
use crate::link::{Cancel, LinkError, PortAddress};
use crate::modem::ConnectError;
use crate::store::{PortClaim, PortLock, PortUse, ServiceStatus};
use crate::system::Awake;

/// The collections that another process makes on the same port are waited for so long.
const LONGEST_QUEUE: Duration = Duration::from_secs(2 * 3600);
/// A recording gives way within this time, even if its device has stopped answering or it has a call to end.
const LONGEST_GIVING_WAY: Duration = Duration::from_secs(20);
/// In any other case a port is waited for only so long, in case its holder is just letting go.
const SHORT_WAIT: Duration = Duration::from_secs(2);
const LOCK_POLL: Duration = Duration::from_millis(200);

impl Session {
    /// Takes the port's lock, unless this session has it already.
    pub(super) fn lock_port(
        &mut self,
        purpose: PortUse,
        trigger: Trigger,
        cancel: &Cancel,
    ) -> Result<(), JobError> {
        let (Environment { home, clock, .. }, port) = (&self.environment, &self.station.port);
        // A demo device lives in one process, so all that another process can share is its saved station.
        let is_demo = matches!(port, PortAddress::Demo(_));
        let is_unshared = *port == PortAddress::None || (is_demo && self.persistence == Persistence::None);
        if self.port_lock.is_some() || is_unshared {
            return Ok(());
        }
        let shared = if is_demo { &PortAddress::Demo(self.station.name.key()) } else { port };
        let (addresses, start) = (port.addresses(cancel).map_err(ConnectError::from)?, clock.now());
        let (is_asked, mut claim, mut told) = (trigger == Trigger::Asked, None, None);
        let mut last_in_queue = start;
        let lock = loop {
            let taken = match is_asked || !PortClaim::exists(home, shared, &addresses) {
                true => PortLock::take(home, shared, &addresses, purpose),
                false => Err(PortUse::Collection),
            };
            let holder = match taken {
                Ok(lock) => break lock,
                Err(holder) => holder,
            };
            let service = ServiceStatus::read(home);
            let is_worth_queueing = purpose == PortUse::Collection || (is_asked && service.is_some());
            if holder == PortUse::Collection && is_worth_queueing {
                last_in_queue = clock.now();
            }
            let wait = match holder {
                _ if purpose == PortUse::Recording => Duration::ZERO,
                PortUse::Recording if is_asked => LONGEST_GIVING_WAY,
                _ => SHORT_WAIT,
            };
            if clock.now() >= (start + LONGEST_QUEUE).min(last_in_queue + wait) {
                return Err(ConnectError::from(LinkError::Busy { port: port.to_string() }).into());
            }
            if is_asked {
                claim.get_or_insert_with(|| PortClaim::make(home, shared, &addresses));
            }
            let awaited = Some(awaited_work(service, port));
            if told != awaited {
                told = awaited;
                (self.emit)(Event::Progress(told.clone().unwrap_or_default()));
            }
            clock.pause(LOCK_POLL, cancel).map_err(ConnectError::from)?;
        };
        if told.is_some() {
            (self.emit)(Event::Progress(Progress::about("job-awaiting-reply", &[])));
        }
        self.port_lock = Some(lock);
        self.awake = (!is_demo).then(Awake::hold);
        Ok(())
    }

    /// Returns whether the user is waiting for this session's port in another session.
    pub(super) fn is_port_claimed(&self) -> bool {
        self.port_lock.as_ref().is_some_and(PortLock::is_claimed)
    }
}

/// Says what holds `port`, as far as that is known.
fn awaited_work(service: Option<ServiceStatus>, port: &PortAddress) -> Progress {
    let label = port.label();
    match service.and_then(|service| service.work.into_iter().find(|work| work.port == label)) {
        Some(work) if work.recording => Progress::about("port-awaits-recording", &[("name", &work.station)]),
        Some(work) => Progress::about("port-awaits-collection", &[("name", &work.station)]),
        None => Progress::about("port-awaits-other", &[("port", port)]),
    }
}
