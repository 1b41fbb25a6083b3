//! The thread that owns one port. It runs jobs in order, and polls the stations that are kept connected.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::JoinHandle;

use super::drivers::REFRESH_EVERY;
use super::held::{Held, HeldStation};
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
        let worker =
            Worker { environment: environment.clone(), refresh: refresh.clone(), held: Held::default() };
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
    held: Held,
}

impl Worker {
    fn serve(mut self, queue: &Receiver<Order>) {
        let _log = self.environment.enter_log();
        loop {
            let interruption = self.refresh.rearm();
            let next = match self.held.next_due() {
                Some(due) => queue.recv_timeout(due - self.environment.clock.now()),
                None => queue.recv().map_err(RecvTimeoutError::from),
            };
            match next {
                Ok(Order::Amend(station)) => self.adopt(&station),
                Ok(Order::EndRecording(name)) => {
                    self.release(|held| held.is_only_recorded && held.session.station.name == name)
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
                Err(RecvTimeoutError::Disconnected) => return self.release(|_| true),
            }
        }
    }

    /// A held station takes its new settings, if its connection can go on with them.
    fn adopt(&mut self, station: &Station) {
        if let Some(held) = self.held.find_mut(|held| held.connects_like(station)) {
            held.session.station = station.clone();
        }
    }

    fn handle(&mut self, request: &Request) -> Result<(), JobError> {
        let Request { station, job, .. } = request;
        (request.emit)(Event::Started);
        self.adopt(station);
        let is_ours = |held: &HeldStation| held.session.station == *station;
        if *job == Job::Disconnect {
            self.release(is_ours);
            return Ok(());
        }
        self.give_way(|held| match is_ours(held) {
            true => *job == Job::Test,
            false => job.takes_whole_port() || !held.session.station.shares_line_with(station),
        });
        let held = self.held.take_turn(is_ours);
        let was_held = held.is_some();
        let is_only_recorded = held.as_ref().map_or(*job == Job::Record, |held| held.is_only_recorded);
        let mut session = held.map_or_else(|| self.new_session(request), |held| held.session);
        // A held session outlives the request that opened it, but a job's events belong to its own request.
        session.emit = request.emit.clone();
        // The engine has done the waiting for these two, without a thread.
        session.connection.awaits_gateway = !matches!(job, Job::Collect(_) | Job::Record);
        let outcome = catch_panic(|| session.run(job, &request.cancel));

        let wanted = was_held || (matches!(job, Job::Connect | Job::Record) && outcome.is_ok());
        let alive = session.in_call() || station.phone.is_none();
        if wanted && alive {
            let timers =
                IdleTimers::start(self.environment.clock.now(), session.poll_delay(), session.in_call());
            self.held.put_back(HeldStation { session, is_only_recorded, timers, trouble: None });
            self.held.mark_lock();
            (request.emit)(Event::Connected(true));
        } else {
            self.end(session);
        }
        outcome
    }

    fn new_session(&mut self, request: &Request) -> Session {
        let persistence = if request.job == Job::Test { Persistence::Relearn } else { Persistence::Full };
        let (station, trace) = (request.station.clone(), request.trace.clone());
        let mut session = Session::new(station, &self.environment, persistence, trace, request.emit.clone());
        self.held.lend_line(&mut session);
        session
    }

    /// The station that has been due for longest goes first, so those on one line alternate request by request.
    fn do_idle_task(&mut self, interruption: &Cancel) {
        if self.held.must_give_way() {
            return self.give_way(|_| true);
        }
        let due = self.held.next_due();
        let Some(mut held) = self.held.take_turn(|held| Some(held.timers.next_due()) == due) else { return };
        match held.timers.take_due(self.environment.clock.now()) {
            Some(IdleTask::Remind) => (held.session.emit)(Event::Reminder),
            Some(IdleTask::Refresh) => {
                let is_sound = self.refresh(&mut held, interruption);
                // A cable is tried again, which also finds a replugged adapter. A call is not redialled for nothing.
                if !is_sound && held.session.station.phone.is_some() {
                    return self.end(held.session);
                }
            }
            None => {}
        }
        self.held.put_back(held);
    }

    /// Returns whether it met no trouble.
    fn refresh(&self, held: &mut HeldStation, interruption: &Cancel) -> bool {
        let outcome = catch_panic(|| held.session.poll(interruption));
        let now = self.environment.clock.now();
        held.timers.refresh_at(now + held.session.poll_delay());
        match outcome {
            Ok(()) => held.trouble = None,
            Err(error) if error == JobError::CANCELLED => {}
            Err(error) => {
                held.timers.refresh_at(now + REFRESH_EVERY);
                if held.trouble.replace(error.clone()).as_ref() != Some(&error) {
                    self.environment.log_problem(held.session.station(), "polling", &error);
                    (held.session.emit)(Event::Trouble(error));
                }
                return false;
            }
        }
        true
    }

    fn give_way(&mut self, is_in_the_way: impl Fn(&HeldStation) -> bool) {
        while let Some(held) = self.held.take_turn(&is_in_the_way) {
            if held.is_only_recorded {
                (held.session.emit)(Event::GaveWay);
            }
            self.end(held.session);
        }
    }

    fn release(&mut self, is_leaving: impl Fn(&HeldStation) -> bool) {
        while let Some(held) = self.held.take_turn(&is_leaving) {
            self.end(held.session);
        }
    }

    /// The line stays open if another station is held on it.
    fn end(&mut self, mut session: Session) {
        self.held.leave_line(&mut session);
        self.held.mark_lock();
        if let Err(error) = session.close() {
            self.environment.log_problem(session.station(), "disconnecting", &error);
            (session.emit)(Event::Trouble(error));
        }
        (session.emit)(Event::Connected(false));
    }
}
