//! A rig behind the `Port` and `Link` traits, in the same process.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::{Device, Modem, Rig};
use crate::link::{Cancel, Framing, Link, LinkError, Port, SharedClock};

/// A rig outlives the connections to it.
pub type SharedRig<D = dyn Device> = Arc<Mutex<Rig<D>>>;

impl<D: Device> Rig<D> {
    pub fn shared(self) -> SharedRig<D> {
        Arc::new(Mutex::new(self))
    }
}

type Hook = Arc<dyn Fn() + Send + Sync>;

#[derive(Clone)]
pub struct SimulatedPort {
    name: String,
    rig: SharedRig,
    clock: SharedClock,
    /// Tests use these to make something happen just before or after each write by the PC.
    pub before_write: Option<Hook>,
    pub after_write: Option<Hook>,
}

impl SimulatedPort {
    pub fn new(name: String, rig: SharedRig, clock: SharedClock) -> Self {
        Self { name, rig, clock, before_write: None, after_write: None }
    }

    fn rig(&self) -> MutexGuard<'_, Rig<dyn Device>> {
        self.rig.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn plugged_in(&self) -> Result<MutexGuard<'_, Rig<dyn Device>>, LinkError> {
        let rig = self.rig();
        if rig.is_plugged_in(self.clock.now()) {
            Ok(rig)
        } else {
            Err(LinkError::Lost { port: self.name.clone() })
        }
    }
}

impl Port for SimulatedPort {
    /// Stale bytes are left waiting, as a serial server leaves them.
    fn open(&mut self, _: &Cancel) -> Result<Box<dyn Link>, LinkError> {
        drop(self.plugged_in().map_err(|_| LinkError::Missing { port: self.name.clone() })?);
        Ok(Box::new(self.clone()))
    }

    fn names(&self) -> Vec<String> {
        vec![self.name.clone()]
    }
}

impl Link for SimulatedPort {
    fn read(&mut self, buffer: &mut [u8], wait: Duration) -> Result<usize, LinkError> {
        let deadline = self.clock.now() + wait;
        loop {
            let now = self.clock.now();
            let mut rig = self.plugged_in()?;
            let count = rig.read(now, buffer);
            if count > 0 || now >= deadline {
                return Ok(count);
            }
            let wake = rig.next_event().map_or(deadline, |event| event.min(deadline));
            drop(rig);
            self.clock.sleep(wake - now);
        }
    }

    fn write(&mut self, bytes: &[u8], _: Duration) -> Result<usize, LinkError> {
        if let Some(hook) = &self.before_write {
            hook();
        }
        let written = self.plugged_in().map(|mut rig| rig.write(self.clock.now(), bytes));
        if let Some(hook) = &self.after_write {
            hook();
        }
        written.map(|()| bytes.len())
    }

    fn reframe(&mut self, framing: Framing) -> bool {
        self.rig().pc_framing = Some(framing);
        true
    }

    fn set_dtr(&mut self, high: bool) {
        if !high {
            self.rig().drop_dtr();
        }
    }

    fn set_rts(&mut self, high: bool) {
        self.rig().keyed_at = high.then(|| self.clock.now());
    }

    fn carrier(&mut self) -> Option<bool> {
        self.rig().modem.as_ref().and_then(Modem::carrier)
    }
}
