//! The ports that are in use. Each has a thread for as long as it has a job or a connected station.

use std::collections::HashMap;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender};

use super::background::Wake;
use super::port_thread::PortThread;
use super::scheduler::{Holder, PortState};
use super::{Environment, Event, FileUse, Job, Request};
use crate::link::PortAddress;
use crate::stations::{Station, StationName};

/// An event that the engine must hear of too, besides the client that asked for the job.
pub(super) struct PortEvent {
    pub station: Arc<Station>,
    pub purpose: Purpose,
    pub event: Event,
}

/// What the engine needs to know of the job that an event belongs to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    Collection,
    /// The user is watching it.
    Download,
    Recording,
    Other,
}

impl Purpose {
    fn of(job: &Job) -> Self {
        match job {
            Job::Collect(_) => Self::Collection,
            Job::Record => Self::Recording,
            _ if job.file_use() == FileUse::Download => Self::Download,
            _ => Self::Other,
        }
    }

    fn downloads(self) -> bool {
        matches!(self, Self::Collection | Self::Download)
    }
}

/// Dropping it ends every call, side by side, and waits for that.
pub(super) struct Ports {
    environment: Environment,
    wake: Wake,
    in_use: HashMap<PortAddress, PortInUse>,
    sender: Sender<PortEvent>,
    events: Receiver<PortEvent>,
}

struct PortInUse {
    thread: PortThread,
    unfinished_jobs: usize,
    /// Some of those jobs are downloads of these stations.
    downloading: Vec<StationName>,
    held_for: Vec<Holder>,
}

impl Ports {
    pub fn new(environment: &Environment, wake: &Wake) -> Self {
        let (sender, events) = mpsc::channel();
        Self { environment: environment.clone(), wake: wake.clone(), in_use: HashMap::new(), sender, events }
    }

    pub fn submit(&mut self, request: Request) {
        let (station, purpose) = (Arc::new(request.station.clone()), Purpose::of(&request.job));
        let port = self.in_use.entry(station.port.clone()).or_insert_with(|| PortInUse {
            thread: PortThread::start(&self.environment),
            unfinished_jobs: 0,
            downloading: Vec::new(),
            held_for: Vec::new(),
        });
        port.unfinished_jobs += 1;
        port.downloading.extend(purpose.downloads().then(|| station.name.clone()));
        let (client, sender, wake) = (request.emit.clone(), self.sender.clone(), self.wake.clone());
        let emit = Arc::new(move |event: Event| {
            let is_ours = matches!(
                event,
                Event::Connected(_)
                    | Event::GaveWay
                    | Event::Collected(_)
                    | Event::HealthChanged
                    | Event::Finished(_)
            );
            let copy = is_ours.then(|| event.clone());
            // The client hears first, so that it has every event by the time that the engine is idle.
            client(event);
            if let Some(event) = copy {
                // Nobody listens once the engine is being dropped.
                _ = sender.send(PortEvent { station: station.clone(), purpose, event });
                wake();
            }
        });
        port.thread.run(Request { emit, ..request });
    }

    pub fn amend(&self, station: &Station) {
        if let Some(port) = self.in_use.get(&station.port) {
            port.thread.amend(station);
        }
    }

    pub fn end_recording(&self, station: &Station) {
        if let Some(port) = self.in_use.get(&station.port) {
            port.thread.end_recording(&station.name);
        }
    }

    pub fn is_downloading(&self, station: &Station) -> bool {
        self.in_use.get(&station.port).is_some_and(|port| port.downloading.contains(&station.name))
    }

    /// Also ends the thread of a port that the event leaves with nothing to do.
    pub fn next_event(&mut self) -> Option<PortEvent> {
        let next = self.events.try_recv().ok()?;
        if let Some(port) = self.in_use.get_mut(&next.station.port) {
            let is_its = |holder: &Holder| holder.station.name == next.station.name;
            match next.event {
                Event::Connected(true) if !port.held_for.iter().any(is_its) => {
                    let is_only_recorded = next.purpose == Purpose::Recording;
                    port.held_for.push(Holder { station: next.station.clone(), is_only_recorded });
                }
                Event::Connected(false) => port.held_for.retain(|holder| !is_its(holder)),
                Event::Finished(_) => {
                    port.unfinished_jobs -= 1;
                    // A port runs its jobs in order.
                    if next.purpose.downloads() {
                        port.downloading.remove(0);
                    }
                }
                _ => {}
            }
            if port.unfinished_jobs == 0 && port.held_for.is_empty() {
                self.in_use.remove(&next.station.port);
            }
        }
        Some(next)
    }

    pub fn state(&self, port: &PortAddress) -> PortState<'_> {
        match self.in_use.get(port) {
            None => PortState::Free,
            Some(PortInUse { unfinished_jobs: 0, held_for, .. }) => PortState::Held(held_for),
            Some(_) => PortState::Busy,
        }
    }

    pub fn is_in_use(&self, port: &PortAddress) -> bool {
        self.in_use.contains_key(port)
    }

    pub fn busy_count(&self) -> usize {
        self.in_use.values().filter(|port| port.unfinished_jobs > 0).count()
    }
}

impl Drop for Ports {
    fn drop(&mut self) {
        let threads: Vec<_> = self.in_use.values_mut().filter_map(|port| port.thread.stop()).collect();
        for thread in threads {
            // A panic there has left its own report.
            _ = thread.join();
        }
    }
}
