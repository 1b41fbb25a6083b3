//! Noticing within a second that a watched file has changed. The client is woken only then, so a window at rest
//! draws nothing. Sizes and times are compared, since a network drive sends no notifications.

use std::collections::HashSet;
use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use crate::engine::background::Wake;
use crate::stations::{Station, StationName};
use crate::system::size_and_time;

const LOOK_EVERY: Duration = Duration::from_secs(1);

type Changed = Arc<Mutex<HashSet<StationName>>>;

pub(in crate::engine) struct FileChanges {
    wake: Wake,
    files: Vec<(StationName, PathBuf)>,
    changed: Changed,
    /// The thread ends when this is dropped. It is not waited for, since a drive that has gone may hold it up.
    thread: Option<Sender<()>>,
}

impl FileChanges {
    pub fn new(wake: &Wake) -> Self {
        Self { wake: wake.clone(), files: Vec::new(), changed: Changed::default(), thread: None }
    }

    /// There is a thread only while one of `stations` is a watched file.
    pub fn set_stations(&mut self, stations: &[Station]) {
        let file_of = |station: &Station| Some((station.name.clone(), station.watched_file()?.to_owned()));
        let files: Vec<_> = stations.iter().filter_map(file_of).collect();
        if files == self.files {
            return;
        }
        (self.files, self.thread) = (files.clone(), None);
        if !files.is_empty() {
            let ((stop, stopped), changed, wake) = (mpsc::channel(), self.changed.clone(), self.wake.clone());
            std::thread::spawn(move || watch(&files, &stopped, &changed, &wake));
            self.thread = Some(stop);
        }
    }

    /// Returns the stations whose file may have changed since the last call.
    pub fn take(&self) -> HashSet<StationName> {
        std::mem::take(&mut self.changed.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

fn watch(files: &[(StationName, PathBuf)], stopped: &Receiver<()>, changed: &Changed, wake: &Wake) {
    // The first look reports every file, since one may have changed after the engine read it.
    let mut stamps = vec![None; files.len()];
    while stopped.recv_timeout(LOOK_EVERY) == Err(RecvTimeoutError::Timeout) {
        for ((name, file), known) in files.iter().zip(&mut stamps) {
            let stamp = Some(size_and_time(file));
            if *known != stamp {
                *known = stamp;
                changed.lock().unwrap_or_else(PoisonError::into_inner).insert(name.clone());
                wake();
            }
        }
    }
}
