//! The thread that owns one port. It runs jobs in order, and polls a station that the user keeps connected.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::JoinHandle;

use super::drivers::REFRESH_EVERY;
use super::idle::{IdleTask, IdleTimers};
use super::{Environment, Event, Job, JobError, Persistence, Session, catch_panic};
use crate::link::{Cancel, Trace};
use crate::stations::{Station, StationName};

pub struct Request {
    pub station: Station,
    pub job: Job,
    pub cancel: Cancel,
    pub trace: Trace,
    /// It is called on the port's thread, so it must not block.
    pub emit: Arc<dyn Fn(Event) + Send + Sync>,
}

enum Order {
    Run(Request),
    Amend(Station),
    EndRecording(StationName),
}

/// Dropping it waits until its call has been ended, so its jobs should be cancelled first.
pub(super) struct PortThread {
    running: Option<(Sender<Order>, JoinHandle<()>)>,
    refresh: RefreshSwitch,
}

/// It cancels the status refresh under way, so that a dead device cannot hold up a click.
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

impl PortThread {
    pub fn start(environment: &Environment) -> Self {
        let ((orders, queue), refresh) = (mpsc::channel(), RefreshSwitch::default());
        let worker = Worker { environment: environment.clone(), refresh: refresh.clone(), held: None };
        let thread = std::thread::Builder::new().name("port".into()).spawn(move || worker.serve(&queue));
        Self { running: thread.ok().map(|thread| (orders, thread)), refresh }
    }

    /// The request's `Finished` event is sent even if the thread could not be started.
    pub fn run(&self, request: Request) {
        let emit = request.emit.clone();
        if self.send(Order::Run(request)) {
            self.refresh.interrupt();
        } else {
            emit(Event::Finished(Err(JobError::Crashed)));
        }
    }

    /// Gives a held station its new settings after the present job, if they need no new connection.
    pub fn amend(&self, station: &Station) {
        self.send(Order::Amend(station.clone()));
    }

    /// Lets go of the station after the present job, if it is held only for its stored recording.
    pub fn end_recording(&self, name: &StationName) {
        self.send(Order::EndRecording(name.clone()));
    }

    fn send(&self, order: Order) -> bool {
        self.running.as_ref().is_some_and(|(orders, _)| orders.send(order).is_ok())
    }

    /// Has the thread hang up and end, without waiting for that.
    pub fn stop(&mut self) -> Option<JoinHandle<()>> {
        let (orders, thread) = self.running.take()?;
        drop(orders);
        self.refresh.interrupt();
        Some(thread)
    }
}

impl Drop for PortThread {
    fn drop(&mut self) {
        if let Some(thread) = self.stop() {
            // A panic there has left its own report.
            _ = thread.join();
        }
    }
}

struct Worker {
    environment: Environment,
    refresh: RefreshSwitch,
    held: Option<HeldStation>,
}

/// A station that the user connected, or that is being recorded.
struct HeldStation {
    session: Session,
    is_only_recorded: bool,
    timers: IdleTimers,
    /// The last refresh failed in this way, which has been told.
    trouble: Option<JobError>,
}

impl Worker {
    fn serve(mut self, queue: &Receiver<Order>) {
        let _log = self.environment.enter_log();
        loop {
            let interruption = self.refresh.rearm();
            let next = match &self.held {
                Some(held) => queue.recv_timeout(held.timers.next_due() - self.environment.clock.now()),
                None => queue.recv().map_err(RecvTimeoutError::from),
            };
            match next {
                Ok(Order::Amend(station)) => _ = self.adopt(&station),
                Ok(Order::EndRecording(name)) => {
                    if self
                        .held
                        .as_ref()
                        .is_some_and(|held| held.is_only_recorded && held.session.station.name == name)
                    {
                        self.release();
                    }
                }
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

    /// Returns whether `station` is the one that is held, which then takes its settings.
    fn adopt(&mut self, station: &Station) -> bool {
        let Some(held) = self.held.as_mut().filter(|held| held.session.station.connects_like(station)) else {
            return false;
        };
        held.session.station = station.clone();
        true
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
            self.give_way();
        }
        let was_held = self.held.is_some();
        let is_only_recorded =
            self.held.as_ref().map_or(request.job == Job::Record, |held| held.is_only_recorded);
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
        // A held session outlives the request that opened it, but a job's events belong to its own request.
        session.emit = request.emit.clone();
        // The engine has done the waiting for these two, without a thread.
        session.connection.awaits_gateway = !matches!(request.job, Job::Collect(_) | Job::Record);
        let outcome = catch_panic(|| session.run(&request.job, &request.cancel));

        let wanted = was_held || (matches!(request.job, Job::Connect | Job::Record) && outcome.is_ok());
        let alive = session.in_call() || request.station.phone.is_none();
        let timers = IdleTimers::start(self.environment.clock.now(), session.poll_delay(), session.in_call());
        self.held = Some(HeldStation { session, is_only_recorded, timers, trouble: None });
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
            Some(IdleTask::Remind) => return (held.session.emit)(Event::Reminder),
            Some(IdleTask::Refresh) => {}
        }
        if held.is_only_recorded && held.session.is_port_claimed() {
            return self.give_way();
        }
        let outcome = catch_panic(|| held.session.poll(interruption));
        held.timers.refresh_at(clock.now() + held.session.poll_delay());
        match outcome {
            Ok(()) => held.trouble = None,
            Err(error) if error == JobError::CANCELLED => {}
            Err(error) => {
                held.timers.refresh_at(clock.now() + REFRESH_EVERY);
                if held.trouble.replace(error.clone()).as_ref() != Some(&error) {
                    self.environment.log_problem(held.session.station(), "polling", &error);
                    (held.session.emit)(Event::Trouble(error));
                }
                // A cable is tried again, which also finds a replugged adapter. A call is not redialled for nothing.
                if held.session.station().phone.is_some() {
                    self.release();
                }
            }
        }
    }

    fn give_way(&mut self) {
        if let Some(held) = self.held.as_ref().filter(|held| held.is_only_recorded) {
            (held.session.emit)(Event::GaveWay);
        }
        self.release();
    }

    fn release(&mut self) {
        if let Some(mut held) = self.held.take() {
            if let Err(error) = held.session.close() {
                self.environment.log_problem(held.session.station(), "disconnecting", &error);
                (held.session.emit)(Event::Trouble(error));
            }
            (held.session.emit)(Event::Connected(false));
        }
    }
}
