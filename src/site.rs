//! What the tests of the devices and of the modem share: a PC and a simulated device, in simulated time.

use std::ops::{Deref, DerefMut};
use std::sync::{Arc, Mutex, MutexGuard};
use std::time::Duration;

use crate::link::{Baud, Cancel, Clock, Moment, SimulatedClock, Trace};
use crate::modem::{Connection, DialPlan, InitString, MemoryGuard, Pin, Step};
use crate::simulator::{Device, LineSetup, Modem, Rig, SharedRig, SimulatedPort};

/// `Pc` holds what else one device's tests keep. Its fields are reached as if they were the site's own.
pub struct Site<D, Pc = ()> {
    pub clock: Arc<SimulatedClock>,
    pub rig: SharedRig<D>,
    pub trace: Trace,
    pub cancel: Cancel,
    pub call_limit: Option<Duration>,
    /// This and the next three are used only if the rig has a modem.
    pub number: &'static str,
    pub pin: Pin,
    pub init: Option<InitString>,
    pub guard: MemoryGuard,
    /// These are the steps that its connections have reported.
    pub steps: Arc<Mutex<Vec<Step>>>,
    pub pc: Pc,
}

impl<D: Device, Pc> Site<D, Pc> {
    pub fn of(clock: SimulatedClock, rig: Rig<D>, pc: Pc) -> Self {
        let (trace, cancel, call_limit, pin, init, guard, steps) = Default::default();
        let (clock, rig, number) = (Arc::new(clock), rig.shared(), "345 123-4567");
        Self { clock, rig, trace, cancel, call_limit, number, pin, init, guard, steps, pc }
    }

    pub fn rig(&self) -> MutexGuard<'_, Rig<D>> {
        self.rig.lock().unwrap()
    }

    pub fn modem<T>(&self, look: impl FnOnce(&mut Modem) -> T) -> T {
        look(self.rig().modem.as_mut().unwrap())
    }

    pub fn is_off_hook(&self) -> bool {
        self.rig().modem.as_ref().is_some_and(Modem::is_off_hook)
    }

    pub fn elapsed(&self) -> Duration {
        self.clock.now() - Moment::default()
    }

    pub fn port(&self) -> SimulatedPort {
        SimulatedPort::new("COM1".into(), self.rig.clone(), self.clock.clone())
    }

    pub fn connection(&self, port: SimulatedPort) -> Connection {
        let plan = self.rig().modem.is_some().then(|| DialPlan {
            number: self.number.parse().unwrap(),
            pin: self.pin.clone(),
            init: self.init.clone(),
            guard: Box::new(self.guard.clone()),
        });
        let (clock, steps) = (self.clock.clone(), self.steps.clone());
        let report = move |step| steps.lock().unwrap().push(step);
        let mut connection = Connection::new(Box::new(port), plan, clock, self.trace.clone(), report);
        connection.set_cancel(&self.cancel);
        connection.limit_to(self.call_limit);
        connection
    }
}

impl<D, Pc> Deref for Site<D, Pc> {
    type Target = Pc;

    fn deref(&self) -> &Pc {
        &self.pc
    }
}

impl<D, Pc> DerefMut for Site<D, Pc> {
    fn deref_mut(&mut self) -> &mut Pc {
        &mut self.pc
    }
}

impl<D, Pc> Drop for Site<D, Pc> {
    /// A failed test shows the last of its traffic.
    fn drop(&mut self) {
        if std::thread::panicking() {
            let entries = self.trace.entries();
            for entry in &entries[entries.len().saturating_sub(40)..] {
                print!("{}", entry.file_line());
            }
        }
    }
}

pub fn line(baud: Baud, round_trip: Duration) -> LineSetup {
    LineSetup { baud: Some(baud), round_trip, cable_too: false }
}

/// Returns each of `firsts` with each of `seconds`.
pub fn pairs<A: Clone, B>(
    firsts: impl IntoIterator<Item = A>,
    seconds: impl IntoIterator<Item = B> + Clone,
) -> impl Iterator<Item = (A, B)> {
    firsts.into_iter().flat_map(move |first| std::iter::repeat(first).zip(seconds.clone()))
}

/// Returns a temporary folder, in memory if that can be had, for tests that sync a file thousands of times.
pub fn quick_folder() -> tempfile::TempDir {
    tempfile::tempdir_in("/dev/shm").or_else(|_| tempfile::tempdir()).unwrap()
}
