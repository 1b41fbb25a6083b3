//! The procedures against the simulated module, in simulated time.

mod control;
mod mixtures;
mod sweeps;
mod transfers;

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard};

use super::*;
use crate::link::{Cancel, Clock, Moment, SimulatedClock, Trace};
use crate::modem::Connection;
use crate::simulator::sdi::{Card, Module};
use crate::simulator::{LineSetup, Rig, SharedRig, SimulatedPort};

/// Commands that would do harm if they ran.
const HOSTILE: &[u8] = b"x\rE KEEP.TXT\r\nFU\xAA\rM EVIL\rZ\r0\r\n>1 9\r\n>";

fn noise(length: usize) -> Vec<u8> {
    let mut random = fastrand::Rng::with_seed(length as u64);
    std::iter::repeat_with(|| random.u8(..)).take(length).collect()
}

fn path(text: &str) -> CardPath {
    text.parse().unwrap()
}

struct Fixture {
    rig: SharedRig<Module>,
    clock: Arc<SimulatedClock>,
    client_state: ClientState,
    folder: tempfile::TempDir,
    cancel: Cancel,
    call_limit: Option<Duration>,
    /// It is called with the number of each write, before that is made.
    hook: Arc<dyn Fn(usize) + Send + Sync>,
    transfer: Transfer,
}

impl Fixture {
    /// A module at 19200 baud whose card holds `KEEP.TXT` and `files`.
    fn with(files: &[(&str, &[u8])]) -> Self {
        let clock = Arc::new(SimulatedClock::default());
        let mut card = Card::blank(4 << 20);
        for (path, bytes) in [("KEEP.TXT", &b"kept"[..])].iter().chain(files) {
            card.put(path, bytes.to_vec(), clock.civil());
        }
        let line = LineSetup { baud: Some(FRAMING.baud), ..LineSetup::default() };
        Self {
            rig: Arc::new(Mutex::new(Rig::new(Module::new(Some(card), &*clock), None, line))),
            clock,
            client_state: ClientState::new(CABLE_TIMEOUT, FRAMING),
            folder: tempfile::tempdir_in("/dev/shm").or_else(|_| tempfile::tempdir()).unwrap(),
            cancel: Cancel::default(),
            call_limit: None,
            hook: Arc::new(|_| {}),
            transfer: Transfer::default(),
        }
    }

    fn rig(&self) -> MutexGuard<'_, Rig<Module>> {
        self.rig.lock().unwrap()
    }

    fn set(&self, key: char, value: &str) {
        self.rig().device.settings.insert(key, value.into());
    }

    fn cancel_at(&mut self, step: usize) {
        let cancel = self.cancel.clone();
        self.hook = Arc::new(move |now| {
            if now == step {
                cancel.cancel();
            }
        });
    }

    fn change_card(&self, change: impl FnOnce(&mut Card)) {
        change(self.rig().device.card.as_mut().unwrap());
    }

    /// What the card holds besides `KEEP.TXT`, which must be intact.
    fn card(&self) -> BTreeMap<String, Vec<u8>> {
        let mut contents = self.rig().device.card.as_ref().unwrap().contents();
        assert_eq!(contents.remove("KEEP.TXT").as_deref(), Some(&b"kept"[..]));
        contents
    }

    fn names(&self) -> Vec<String> {
        self.card().into_keys().collect()
    }

    fn local(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    fn elapsed(&self) -> Duration {
        self.clock.now() - Moment::default()
    }

    fn metered<T>(&mut self, job: impl FnOnce(&mut Connection, &mut ClientState, &mut Meter<'_>) -> T) -> T {
        let mut port = SimulatedPort::new("test".into(), self.rig.clone(), self.clock.clone());
        let (rig, hook) = (self.rig.clone(), self.hook.clone());
        port.before_write = Some(Arc::new(move || {
            let step = rig.lock().unwrap().steps;
            hook(step);
        }));
        let mut connection =
            Connection::new(Box::new(port), None, self.clock.clone(), Trace::default(), |_| {});
        connection.set_cancel(&self.cancel);
        connection.limit_to(self.call_limit);
        let mut meter = Meter::new(&*self.clock, &|_| {});
        let outcome = job(&mut connection, &mut self.client_state, &mut meter);
        self.transfer = meter.transfer;
        outcome
    }

    fn run<T>(&mut self, job: impl FnOnce(&mut Client<'_>) -> Result<T, SdiError>) -> Result<T, SdiError> {
        self.metered(|connection, client_state, _| {
            connection.run(|channel| with_client(channel, client_state, job))
        })
    }

    fn store(&mut self, order: &UploadRequest) -> Result<(), SdiError> {
        self.metered(|connection, client_state, meter| upload(connection, client_state, order, meter))
    }

    fn put(&mut self, bytes: &[u8], remote: &str) -> Result<(), SdiError> {
        fs::write(self.local("up"), bytes).unwrap();
        self.store(&UploadRequest {
            local: self.local("up"),
            remote: path(remote),
            replace: true,
            ..UploadRequest::default()
        })
    }

    fn order(&self, remote: &str) -> DownloadRequest {
        DownloadRequest {
            remote: path(remote),
            local: self.local("down"),
            replace: true,
            ..DownloadRequest::default()
        }
    }

    fn fetch(&mut self, order: &DownloadRequest) -> Result<(), SdiError> {
        self.metered(|connection, client_state, meter| download(connection, client_state, order, meter))
    }

    fn get(&mut self, remote: &str) -> Result<Vec<u8>, SdiError> {
        self.fetch(&self.order(remote)).map(|()| fs::read(self.local("down")).unwrap())
    }
}
