//! When each destination is next sent to. An attempt has a thread of its own, so a server that hangs holds up
//! neither a collection nor another destination.

use std::collections::{HashMap, HashSet};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use super::background::Wake;
use super::sending::{Order, is_summary_due};
use super::{Environment, JobError, Message, SendError, StationAlert};
use crate::link::{Cancel, Moment};
use crate::stations::StationName;
use crate::store::{Alerts, Destinations, Home, SavedDestination, SendingState, SettingsError};

/// So many seconds pass before each further try. The last is repeated until the message has gone.
const RETRY_PAUSES: [u64; 7] = [5, 15, 30, 60, 120, 300, 600];
/// A summary waits so long for the collections that are due, whose news would make it untrue.
const LONGEST_SUMMARY_WAIT: Duration = Duration::from_secs(30 * 60);
/// Another process's download is taken to have died once its files have not changed for so long.
const DOWNLOAD_PATIENCE: Duration = Duration::from_secs(60);
/// A message that is on its way when Campo ends gets this long to be noted as sent.
const LAST_WAIT: Duration = Duration::from_secs(2);

#[derive(Clone, PartialEq, Eq)]
pub struct DestinationState {
    pub saved: SavedDestination,
    pub sending: SendingState,
}

impl DestinationState {
    /// A destination whose state cannot be read says so at its next attempt.
    pub fn load_all(home: &Home) -> Result<Vec<Self>, SettingsError> {
        let with_state = |saved: SavedDestination| Self {
            sending: SendingState::load(home, &saved.destination.name).unwrap_or_default(),
            saved,
        };
        Ok(Destinations::load(home)?.0.into_iter().map(with_state).collect())
    }
}

type Attempt = Receiver<(Order, Result<(), SendError>)>;

struct Queue {
    state: DestinationState,
    waiting: HashSet<StationName>,
    unstored: Vec<StationAlert>,
    sent_ids: HashSet<String>,
    summary_due_since: Option<Moment>,
    attempt: Option<Attempt>,
    failures: usize,
    not_before: Moment,
}

/// Dropping it cancels the attempts.
pub(super) struct Outbox {
    environment: Environment,
    wake: Wake,
    queues: Vec<Queue>,
    /// The alerts of these stations are held back until these moments.
    downloading: HashMap<StationName, Moment>,
    cancel: Cancel,
}

impl Outbox {
    pub fn new(environment: &Environment, wake: &Wake) -> Self {
        Self {
            environment: environment.clone(),
            wake: wake.clone(),
            queues: Vec::new(),
            downloading: HashMap::new(),
            cancel: Cancel::default(),
        }
    }

    pub fn destinations(&self) -> impl Iterator<Item = &DestinationState> {
        self.queues.iter().map(|queue| &queue.state)
    }

    pub fn is_idle(&self) -> bool {
        self.queues.iter().all(|queue| queue.attempt.is_none())
    }

    /// A destination that was corrected, or has passed a test, is tried again at once.
    pub fn set_destinations(&mut self, destinations: Vec<DestinationState>) {
        let mut old = std::mem::take(&mut self.queues);
        for state in destinations {
            let place =
                old.iter().position(|queue| queue.state.saved.destination.name.is(state.saved.name()));
            self.queues.push(match place.map(|place| old.swap_remove(place)) {
                Some(queue) if queue.state.saved == state.saved && state.sending.failure.is_some() => {
                    Queue { state, ..queue }
                }
                Some(queue) => Queue { state, failures: 0, not_before: Moment::default(), ..queue },
                None => Queue {
                    state,
                    waiting: HashSet::new(),
                    unstored: Vec::new(),
                    sent_ids: HashSet::new(),
                    summary_due_since: None,
                    attempt: None,
                    failures: 0,
                    not_before: Moment::default(),
                },
            });
        }
    }

    /// Takes note of the station's alerts that wait to be sent.
    pub fn note(&mut self, station: &StationName, alerts: &Alerts) {
        for queue in &mut self.queues {
            if alerts.list.iter().any(|alert| alert.waits_for(&queue.state.saved.destination.name)) {
                queue.waiting.insert(station.clone());
            }
        }
    }

    /// While another process downloads the station, its alerts are gathered into one message.
    pub fn set_downloading(&mut self, station: &StationName, is_downloading: bool) {
        if is_downloading {
            self.downloading.insert(station.clone(), self.environment.clock.now() + DOWNLOAD_PATIENCE);
        } else {
            self.downloading.remove(station);
        }
    }

    /// Sends an alert that could not be stored. It is lost if this process ends first.
    pub fn add_unstored(&mut self, alert: &StationAlert) {
        for queue in &mut self.queues {
            queue.unstored.retain(|earlier| earlier.station != alert.station);
            queue.unstored.push(alert.clone());
        }
    }

    /// Starts the attempts whose time has come, and returns when the next one's will. `summary` is told whether it
    /// may wait for news, and gives `None` for as long as it does.
    pub fn start_attempts(
        &mut self,
        may_retry: bool,
        summary: impl Fn(bool) -> Option<Message>,
    ) -> Option<Moment> {
        let (clock, mut next) = (&self.environment.clock, None::<Moment>);
        self.downloading.retain(|_, until| *until > clock.now());
        for queue in self
            .queues
            .iter_mut()
            .filter(|queue| queue.attempt.is_none() && (may_retry || queue.failures == 0))
        {
            let DestinationState { saved, sending } = &queue.state;
            let wants_summary = saved.destination.summary.is_some()
                && is_summary_due(&saved.destination, sending, &clock.zoned());
            queue.summary_due_since = wants_summary.then(|| queue.summary_due_since.unwrap_or(clock.now()));
            if queue.waiting.is_empty() && queue.unstored.is_empty() && !wants_summary {
                continue;
            }
            if queue.not_before > clock.now() {
                next = Some(next.map_or(queue.not_before, |next| next.min(queue.not_before)));
                continue;
            }
            let order = Order {
                to: saved.clone(),
                summary: queue
                    .summary_due_since
                    .and_then(|since| summary(may_retry && clock.now() < since + LONGEST_SUMMARY_WAIT)),
                stations: queue.waiting.extract_if(|name| !self.downloading.contains_key(name)).collect(),
                unstored: std::mem::take(&mut queue.unstored),
                sent_ids: queue.sent_ids.clone(),
            };
            if order.summary.is_some() || !order.stations.is_empty() || !order.unstored.is_empty() {
                queue.attempt =
                    Some(start(order, self.environment.clone(), self.cancel.clone(), self.wake.clone()));
            }
        }
        next
    }

    /// Takes in the attempts that have ended, and returns the stations whose alerts have been sent.
    pub fn take_ended(&mut self) -> Vec<StationName> {
        let (environment, mut sent) = (&self.environment, Vec::new());
        for queue in &mut self.queues {
            let Some(Ok((order, outcome))) = queue.attempt.as_ref().map(Receiver::try_recv) else { continue };
            (queue.attempt, queue.sent_ids) = (None, order.sent_ids);
            queue.state.sending.failure = outcome.as_ref().err().map(environment.translator.send_error);

            if outcome.is_ok() {
                queue.failures = 0;
                if order.summary.is_some() {
                    queue.state.sending.last_summary = Some(environment.clock.civil().date());
                }
                sent.extend(order.stations);
            } else {
                // Quick retries of a message that may have gone could use up a day's text messages in minutes.
                let step = if outcome.is_err_and(|error| error.may_have_gone()) {
                    usize::MAX
                } else {
                    queue.failures
                };
                let pause = RETRY_PAUSES[step.min(RETRY_PAUSES.len() - 1)];
                queue.not_before = environment.clock.now() + Duration::from_secs(pause);
                queue.failures += 1;
                queue.waiting.extend(order.stations);
                queue.unstored.extend(order.unstored);
            }
        }
        sent
    }
}

fn start(mut order: Order, environment: Environment, cancel: Cancel, wake: Wake) -> Attempt {
    let (sender, attempt) = mpsc::channel();
    std::thread::spawn(move || {
        let _log = environment.enter_log();
        let outcome = catch_unwind(AssertUnwindSafe(|| order.carry_out(&environment, &cancel)));
        let outcome = outcome.unwrap_or(Err(JobError::Crashed.into()));
        if let Err(error) = &outcome {
            tracing::warn!(destination = order.to.name(), "not sent: {error}");
        }
        // Nobody listens once the engine has been dropped.
        _ = sender.send((order, outcome));
        wake();
    });
    attempt
}

impl Drop for Outbox {
    fn drop(&mut self) {
        let wait_for_all = |queues: &mut Vec<Queue>| {
            let deadline = Instant::now() + LAST_WAIT;
            for queue in queues {
                let left = deadline.saturating_duration_since(Instant::now());
                queue.attempt = queue.attempt.take().filter(|attempt| attempt.recv_timeout(left).is_err());
            }
        };
        wait_for_all(&mut self.queues);
        // A modem must not be left at its prompt.
        self.cancel.cancel();
        wait_for_all(&mut self.queues);
    }
}
