//! One thread per port. Stations that share a port take turns on it.

use std::collections::HashMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::JoinHandle;

use super::drivers::REFRESH_EVERY;
use super::idle::{IdleTask, IdleTimers};
use super::job::Emit;
use super::{Environment, Event, Job, JobError, Persistence, Session};
use crate::link::{Cancel, PortAddress, Trace};
use crate::stations::Station;

pub struct Request {
    pub station: Station,
    pub job: Job,
    pub cancel: Cancel,
    pub trace: Trace,
    /// Called on the worker's thread, so it must not block.
    pub emit: Arc<dyn Fn(Event) + Send + Sync>,
}

enum Order {
    Run(Request),
    Amend(Station),
}

/// Dropping it waits until every call has been ended. Cancel the jobs first.
pub struct Workers {
    environment: Environment,
    ports: HashMap<PortAddress, PortThread>,
}

struct PortThread {
    requests: Sender<Order>,
    refresh: RefreshSwitch,
    thread: JoinHandle<()>,
}

/// Cancels the status refresh under way, so that a dead device cannot hold up a click.
#[derive(Clone, Default)]
struct RefreshSwitch(Arc<Mutex<Cancel>>);

impl RefreshSwitch {
    fn interrupt(&self) {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).cancel();
    }

    fn rearm(&self) -> Cancel {
        let cancel = Cancel::default();
        *self.0.lock().unwrap_or_else(PoisonError::into_inner) = cancel.clone();
        cancel
    }
}

impl Workers {
    pub fn new(environment: Environment) -> Self {
        Self { environment, ports: HashMap::new() }
    }

    pub fn submit(&mut self, request: Request) {
        let port = self.ports.entry(request.station.port.clone()).or_insert_with(|| {
            let (requests, queue) = mpsc::channel();
            let refresh = RefreshSwitch::default();
            let worker =
                Worker { environment: self.environment.clone(), refresh: refresh.clone(), held: None };
            PortThread { requests, refresh, thread: std::thread::spawn(move || worker.serve(&queue)) }
        });
        if let Err(mpsc::SendError(Order::Run(request))) = port.requests.send(Order::Run(request)) {
            self.ports.remove(&request.station.port);
            (request.emit)(Event::Finished(Err(JobError::Crashed)));
        } else {
            port.refresh.interrupt();
        }
    }

    /// Gives a held station its new settings after the present job, if they need no new connection.
    pub fn amend(&self, station: &Station) {
        if let Some(port) = self.ports.get(&station.port) {
            _ = port.requests.send(Order::Amend(station.clone()));
        }
    }

    /// Ends every call, side by side, and waits for that.
    pub fn shut_down(&mut self) {
        let stop = |(_, PortThread { requests, refresh, thread })| {
            drop(requests);
            refresh.interrupt();
            thread
        };
        let threads: Vec<JoinHandle<()>> = self.ports.drain().map(stop).collect();
        threads.into_iter().for_each(|thread| _ = thread.join());
    }
}

impl Drop for Workers {
    fn drop(&mut self) {
        self.shut_down();
    }
}

struct Worker {
    environment: Environment,
    refresh: RefreshSwitch,
    held: Option<HeldStation>,
}

/// A station that the user connected.
struct HeldStation {
    session: Session,
    emit: Emit,
    timers: IdleTimers,
    /// The last refresh failed in this way, which has been told.
    trouble: Option<JobError>,
}

impl Worker {
    fn serve(mut self, queue: &Receiver<Order>) {
        loop {
            let interruption = self.refresh.rearm();
            let next = match &self.held {
                Some(held) => queue.recv_timeout(held.timers.next_due() - self.environment.clock.now()),
                None => queue.recv().map_err(RecvTimeoutError::from),
            };
            match next {
                Ok(Order::Amend(station)) => _ = self.adopt(&station),
                Ok(Order::Run(request)) => {
                    let outcome = if request.cancel.is_cancelled() {
                        Err(JobError::CANCELLED)
                    } else {
                        self.handle(&request)
                    };
                    (request.emit)(Event::Finished(outcome));
                }
                Err(RecvTimeoutError::Timeout) => self.do_idle_task(&interruption),
                Err(RecvTimeoutError::Disconnected) => return self.release(),
            }
        }
    }

    /// Returns whether `station` is the one that is held.
    fn adopt(&mut self, station: &Station) -> bool {
        let held = self.held.as_mut().filter(|held| held.session.station.connects_like(station));
        held.map(|held| held.session.station = station.clone()).is_some()
    }

    fn handle(&mut self, request: &Request) -> Result<(), JobError> {
        (request.emit)(Event::Started);
        let ours = self.adopt(&request.station);
        if request.job == Job::Disconnect {
            if ours {
                self.release();
            }
            return Ok(());
        }
        if !ours || request.job == Job::Test {
            self.release();
        }
        let was_held = self.held.is_some();
        let mut session = self.held.take().map(|held| held.session).unwrap_or_else(|| {
            let persistence = if request.job == Job::Test { Persistence::Relearn } else { Persistence::Full };
            Session::new(
                request.station.clone(),
                &self.environment,
                persistence,
                request.trace.clone(),
                request.emit.clone(),
            )
        });
        let outcome = guarded(|| session.run(&request.job, &request.cancel));

        let wanted = was_held || (request.job == Job::Connect && outcome.is_ok());
        let alive = session.in_call() || request.station.phone.is_none();
        let timers = IdleTimers::start(self.environment.clock.now(), session.poll_delay(), session.in_call());
        self.held = Some(HeldStation { session, emit: request.emit.clone(), timers, trouble: None });
        if wanted && alive {
            (request.emit)(Event::Connected(true));
        } else {
            self.release();
        }
        outcome
    }

    fn do_idle_task(&mut self, interruption: &Cancel) {
        let Some(held) = &mut self.held else { return };
        let clock = &self.environment.clock;
        match held.timers.take_due(clock.now()) {
            None => return,
            Some(IdleTask::Remind) => return (held.emit)(Event::Reminder),
            Some(IdleTask::Refresh) => {}
        }
        let outcome = guarded(|| held.session.poll(interruption));
        held.timers.refresh_at(clock.now() + held.session.poll_delay());
        match outcome {
            Ok(()) => held.trouble = None,
            Err(error) if error == JobError::CANCELLED => {}
            Err(error) => {
                held.timers.refresh_at(clock.now() + REFRESH_EVERY);
                if held.trouble.replace(error.clone()).as_ref() != Some(&error) {
                    (held.emit)(Event::Trouble(error));
                }
                // A cable is tried again, which also finds a replugged adapter. A call is not redialled for nothing.
                if held.session.station().phone.is_some() {
                    self.release();
                }
            }
        }
    }

    fn release(&mut self) {
        if let Some(mut held) = self.held.take() {
            if let Err(error) = held.session.close() {
                (held.emit)(Event::Trouble(error));
            }
            (held.emit)(Event::Connected(false));
        }
    }
}

/// A panic becomes an error, so that the call is still ended and the user still told.
fn guarded(work: impl FnOnce() -> Result<(), JobError>) -> Result<(), JobError> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or(Err(JobError::Crashed))
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;
    use crate::devices::dlg::Start;
    use crate::engine::{DlgJob, Notice};
    use crate::link::{Clock, SimulatedClock};
    use crate::modem::Step;
    use crate::simulator::dlg::{Logger, SecondByte};
    use crate::simulator::{LineSetup, Modem, ModemSetup, Rig, SharedRig};
    use crate::stations::{Draft, Field};
    use crate::store::Home;

    struct Fixture {
        workers: Workers,
        rig: SharedRig<Logger>,
        folder: tempfile::TempDir,
        clock: Arc<SimulatedClock>,
        sender: Sender<(&'static str, Event)>,
        events: Receiver<(&'static str, Event)>,
    }

    impl Fixture {
        fn new() -> Self {
            let folder = tempfile::tempdir().unwrap();
            let clock = Arc::new(SimulatedClock::default());
            let mut environment =
                Environment::new(Home::at(folder.path()), Duration::ZERO, crate::text::TRANSLATOR);
            environment.clock = clock.clone();
            let logger =
                Logger::new(b"\r\n\r\nTitle\r\nData\tOra\tT\r\n04/03/2025\t11:00:00\t1".to_vec(), &*clock);
            let rig = Arc::new(Mutex::new(Rig::new(
                logger,
                Some(Modem::new(ModemSetup::default())),
                LineSetup::default(),
            )));
            environment.plug_in("modem", rig.clone());
            let (sender, events) = mpsc::channel();
            Self { workers: Workers::new(environment), rig, folder, clock, sender, events }
        }

        /// Runs a job for the station `name`, whose phone number is also `name`, and returns all events.
        fn run(&mut self, name: &'static str, job: Job) -> Vec<(&'static str, Event)> {
            let mut draft = Draft::default();
            for (field, text) in [
                (Field::Name, name),
                (Field::Phone, name),
                (Field::File, name),
                (Field::Kind, "dlg"),
                (Field::Port, "demo://modem"),
            ] {
                draft.set(field, text);
            }
            let sender = self.sender.clone();
            let emit = Arc::new(move |event| _ = sender.send((name, event)));
            let station = draft.validate(self.folder.path()).unwrap();
            self.workers.submit(Request {
                station,
                job,
                cancel: Cancel::default(),
                trace: Trace::default(),
                emit,
            });
            let mut events = Vec::new();
            while !matches!(events.last(), Some((_, Event::Finished(_)))) {
                events.push(self.events.recv_timeout(Duration::from_secs(60)).unwrap());
            }
            events
        }

        fn calls(&self) -> (Vec<String>, bool) {
            let rig = self.rig.lock().unwrap();
            let modem = rig.modem.as_ref().unwrap();
            (modem.numbers_dialled.clone(), modem.is_off_hook())
        }
    }

    const DOWNLOAD: Job = Job::Dlg(DlgJob::Download(Start::Continue));

    #[test]
    fn one_job_dials_works_and_hangs_up() {
        let mut fixture = Fixture::new();
        assert_eq!(fixture.run("1", DOWNLOAD).last(), Some(&("1", Event::Finished(Ok(())))));
        assert_eq!(fixture.calls(), (vec!["1".into()], false));
    }

    #[test]
    fn a_held_call_serves_its_station_and_gives_way_to_another() {
        let mut fixture = Fixture::new();
        fixture.run("1", Job::Connect);
        fixture.run("1", DOWNLOAD);
        assert_eq!(fixture.calls(), (vec!["1".into()], true));
        assert!(fixture.run("2", Job::Connect).contains(&("1", Event::Connected(false))));
        fixture.workers.shut_down();
        assert_eq!(fixture.calls(), (vec!["1".into(), "2".into()], false));
    }

    #[test]
    fn an_idle_call_is_remembered_to_the_user() {
        let mut fixture = Fixture::new();
        fixture.run("1", Job::Connect);
        fixture.clock.sleep(Duration::from_secs(60));
        let reminded = std::iter::from_fn(|| fixture.events.recv_timeout(Duration::from_secs(30)).ok())
            .take(5)
            .any(|(_, event)| event == Event::Reminder);
        assert!(reminded);
    }

    #[test]
    fn a_locked_file_costs_no_call() {
        let mut fixture = Fixture::new();
        let _other_download = crate::logfile::LogFile::open(&fixture.folder.path().join("1")).unwrap();
        let events = fixture.run("1", DOWNLOAD);
        assert!(matches!(events.last(), Some((_, Event::Finished(Err(JobError::Dlg(_)))))));
        assert!(!events.contains(&("1", Event::Step(Step::OpeningPort))));
    }

    #[test]
    fn probing_is_told_and_done_once_per_station() {
        let mut fixture = Fixture::new();
        fixture.rig.lock().unwrap().device.readings.second_byte = SecondByte::Shifted;
        let told = ("1", Event::Notice(Notice::Dlg(crate::devices::dlg::Warning::ProbeRaisedAlarm)));
        assert!(fixture.run("1", DOWNLOAD).contains(&told));
        fixture.run("1", Job::Dlg(DlgJob::ClearAlarms));
        assert!(!fixture.run("1", DOWNLOAD).contains(&told));
        assert_eq!(fixture.rig.lock().unwrap().device.status, 0x3000);
    }
}
