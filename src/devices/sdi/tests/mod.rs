//! The procedures against the simulated module, in simulated time.

mod control;
mod mixtures;
mod sweeps;
mod transfers;

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use super::*;
use crate::link::{Cancel, Clock, SimulatedClock};
use crate::modem::Connection;
use crate::simulator::Rig;
use crate::simulator::sdi::{Card, Module};
use crate::site::{Site, line, quick_folder};

/// Commands that would do harm if they ran.
const HOSTILE: &[u8] = b"x\rE KEEP.TXT\r\nFU\xAA\rM EVIL\rZ\r0\r\n>1 9\r\n>";

fn noise(length: usize) -> Vec<u8> {
    let mut random = fastrand::Rng::with_seed(length as u64);
    std::iter::repeat_with(|| random.u8(..)).take(length).collect()
}

fn path(text: &str) -> CardPath {
    text.parse().unwrap()
}

type Fixture = Site<Module, Pc>;

struct Pc {
    client_state: ClientState,
    folder: tempfile::TempDir,
    /// It is called with the number of each write, before that is made.
    hook: Arc<dyn Fn(usize) + Send + Sync>,
    transfer: Transfer,
}

impl Fixture {
    /// A module at 19200 baud whose card holds `KEEP.TXT` and `files`.
    fn with(files: &[(&str, &[u8])]) -> Self {
        let clock = SimulatedClock::default();
        let mut card = Card::blank(4 << 20);
        for (path, bytes) in [("KEEP.TXT", &b"kept"[..])].iter().chain(files) {
            card.put(path, bytes.to_vec(), clock.civil());
        }
        let rig = Rig::new(Module::new(Some(card), &clock), None, line(FRAMING.baud, Duration::ZERO));
        let (client_state, hook) = (ClientState::new(CABLE_TIMEOUT, FRAMING), Arc::new(|_| {}));
        Self::of(clock, rig, Pc { client_state, folder: quick_folder(), hook, transfer: Transfer::default() })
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

    fn metered<T>(&mut self, job: impl FnOnce(&mut Connection, &mut ClientState, &mut Meter<'_>) -> T) -> T {
        let (mut port, rig, hook) = (self.port(), self.rig.clone(), self.hook.clone());
        port.before_write = Some(Arc::new(move || {
            let step = rig.lock().unwrap().steps;
            hook(step);
        }));
        let mut meter = Meter::new(&*self.clock, &|_| {});
        let outcome = job(&mut self.connection(port), &mut self.pc.client_state, &mut meter);
        self.pc.transfer = meter.transfer;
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
        let (local, remote) = (self.local("up"), path(remote));
        fs::write(&local, bytes).unwrap();
        self.store(&UploadRequest { local, remote, replace: true, ..UploadRequest::default() })
    }

    fn order(&self, remote: &str) -> DownloadRequest {
        let (remote, local) = (path(remote), self.local("down"));
        DownloadRequest { remote, local, replace: true, ..DownloadRequest::default() }
    }

    fn fetch(&mut self, order: &DownloadRequest) -> Result<(), SdiError> {
        self.metered(|connection, client_state, meter| download(connection, client_state, order, meter))
    }

    fn get(&mut self, remote: &str) -> Result<Vec<u8>, SdiError> {
        self.fetch(&self.order(remote)).map(|()| fs::read(self.local("down")).unwrap())
    }
}
