//! Sending one destination what waits for it. The words and the network are the [`Courier`]'s business.
//!
//! A message is sent first and noted afterwards. A kill between the two repeats it, and nothing can lose it.

use std::collections::HashSet;
use std::sync::Arc;
use std::time::Duration;

use jiff::ZonedDateTime;

use super::{Environment, JobError, Persistence, Session, StationHealth, Trigger};
use crate::link::{Cancel, Trace};
use crate::modem::{ConnectError, SmsText};
use crate::stations::{Destination, Draft, Field, Kind, Route, Station, StationName};
use crate::store::{
    Alert, Alerts, Destinations, PortUse, SavedDestination, SendingState, Settings, SettingsError,
};

/// Another process that is sending to the same destination is waited for so long.
const LONGEST_LOCK_WAIT: Duration = Duration::from_secs(45);

#[derive(Clone, Debug, PartialEq)]
pub struct StationAlert {
    pub station: StationName,
    pub alert: Alert,
}

#[derive(Clone, Debug)]
pub struct StationSummary {
    pub station: Arc<Station>,
    pub health: Arc<StationHealth>,
}

pub enum Message {
    Alerts(Vec<StationAlert>),
    /// The flag says that the settings have a mistake, which may be hiding a station.
    Summary(Vec<StationSummary>, bool),
    /// A month is given by its first day. Only a mail can carry the file.
    Report {
        station: StationName,
        month: jiff::civil::Date,
        file_name: String,
        pdf: Vec<u8>,
    },
    Test,
}

/// It puts a message into words and sends it. It may block for up to a minute, or until `cancel`.
pub trait Courier: Send + Sync {
    fn send(
        &self,
        environment: &Environment,
        to: &SavedDestination,
        message: &Message,
        cancel: &Cancel,
    ) -> Result<(), SendError>;
}

/// No variant holds a secret, or any part of a URL but its host.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum SendError {
    #[error("the server could not be reached")]
    Unreachable,
    #[error("the server did not answer in time")]
    Timeout,
    #[error("the server's certificate was not accepted")]
    Certificate,
    #[error("the server does not speak TLS in the way that was asked for")]
    NoTls,
    #[error("the server did not accept the password or token")]
    Unauthorised,
    #[error("no token is stored")]
    NoSecret,
    #[error("the server has no such address, topic or chat")]
    NotFound,
    #[error("the server asks for fewer messages")]
    TooMany,
    #[error("the server refused the message with the code {0}")]
    Refused(u16),
    #[error("the server's answer was not understood")]
    Garbled,
    #[error("no desktop took the notification")]
    NoDesktop,
    #[error("{0} text messages were sent today already")]
    DailyCap(u16),
    #[error("only an e-mail can carry a report")]
    NotMail(String),
    #[error("the demo sends nothing")]
    NoCourier,
    #[error("another process is sending to it")]
    Busy,
    #[error(transparent)]
    Job(#[from] JobError),
}

impl SendError {
    /// Returns whether a text message may have gone all the same.
    pub(super) fn may_have_gone(&self) -> bool {
        [JobError::CANCELLED, ConnectError::SmsUnconfirmed.into()].map(Self::Job).contains(self)
    }
}

impl From<SettingsError> for SendError {
    fn from(error: SettingsError) -> Self {
        Self::Job(error.into())
    }
}

/// What one attempt is to send.
pub(super) struct Order {
    pub to: SavedDestination,
    /// These stations were seen to have alerts that wait for the destination.
    pub stations: HashSet<StationName>,
    /// These go with them, and are in no file.
    pub unstored: Vec<StationAlert>,
    pub summary: Option<Message>,
    /// These alerts were sent, but that could not be noted. They are not sent again by this process.
    pub sent_ids: HashSet<String>,
}

pub(super) fn is_summary_due(destination: &Destination, state: &SendingState, now: &ZonedDateTime) -> bool {
    destination.summary.is_some_and(|time| now.time() >= time.0) && state.last_summary != Some(now.date())
}

impl Order {
    /// Sends the alerts in one message, and then any summary. It notes how that went, for whoever shows it.
    pub fn carry_out(&mut self, environment: &Environment, cancel: &Cancel) -> Result<(), SendError> {
        let (Environment { home, clock, .. }, name) = (environment, self.to.destination.name.clone());
        let deadline = clock.now() + LONGEST_LOCK_WAIT;
        let _lock = loop {
            match SendingState::try_lock(home, &name).map_err(SettingsError::File)? {
                Some(lock) => break lock,
                None if clock.now() >= deadline => return Err(SendError::Busy),
                None => clock.pause(Duration::from_millis(100), cancel).map_err(|_| JobError::CANCELLED)?,
            }
        };
        let outcome =
            self.send_alerts(environment, cancel).and_then(|()| self.send_summary(environment, cancel));
        if !cancel.is_cancelled() {
            let failure = outcome.as_ref().err().map(environment.translator.send_error);
            // The engine keeps the failure too, and shows it even if this does not work.
            _ = SendingState::update(home, &name, |state| state.failure = failure);
        }
        outcome
    }

    /// The alerts are read afresh, since another process may have sent them.
    fn send_alerts(&mut self, environment: &Environment, cancel: &Cancel) -> Result<(), SendError> {
        let (home, name) = (&environment.home, &self.to.destination.name);
        let mut waiting = self.unstored.clone();
        for station in &self.stations {
            // The overview says so if the alerts cannot be read, and they come up again once they can.
            let alerts = Alerts::load(home, station).unwrap_or_default().list.into_iter();
            let unsent = alerts.filter(|alert| alert.waits_for(name) && !self.sent_ids.contains(&alert.id));
            waiting.extend(unsent.map(|alert| StationAlert { station: station.clone(), alert }));
        }
        if !waiting.is_empty() {
            waiting.sort_by_key(|waiting| (waiting.alert.period().0, waiting.station.key()));
            let ids: Vec<String> = waiting.iter().map(|waiting| waiting.alert.id.clone()).collect();
            send(environment, &self.to, &Message::Alerts(waiting), cancel)?;
            tracing::info!(destination = name.as_str(), alerts = ids.len(), "sent");
            self.sent_ids.extend(ids);
            self.unstored.clear();
        }
        for station in &self.stations {
            Alerts::update(home, station, |alerts| {
                let sent = alerts.list.iter_mut().filter(|alert| self.sent_ids.contains(&alert.id));
                let mut has_changed = false;
                for unsent in sent.filter_map(|alert| alert.unsent.as_mut()) {
                    unsent.retain(|other| !name.is(other));
                    has_changed = true;
                }
                has_changed
            })?;
        }
        self.sent_ids.clear();
        Ok(())
    }

    /// The day is noted first, so that a disk that takes no writing cannot cause a summary every few minutes.
    fn send_summary(&self, environment: &Environment, cancel: &Cancel) -> Result<(), SendError> {
        let Some(summary) = &self.summary else { return Ok(()) };
        let (home, destination, now) = (&environment.home, &self.to.destination, environment.clock.zoned());
        let before = SendingState::load(home, &destination.name)?;
        if !is_summary_due(destination, &before, &now) {
            return Ok(());
        }
        SendingState::update(home, &destination.name, |state| state.last_summary = Some(now.date()))?;
        let sent = send(environment, &self.to, summary, cancel);
        if sent.is_err() {
            SendingState::update(home, &destination.name, |state| state.last_summary = before.last_summary)?;
        }
        sent
    }
}

/// Sends a test message, which does not count towards the daily cap. It blocks.
pub fn send_test(environment: &Environment, to: &SavedDestination, cancel: &Cancel) -> Result<(), SendError> {
    environment.courier.as_ref().ok_or(SendError::NoCourier)?.send(
        environment,
        to,
        &Message::Test,
        cancel,
    )?;
    let is_saved = |all: Destinations| all.0.iter().any(|saved| saved.destination == to.destination);
    if Destinations::load(&environment.home).is_ok_and(is_saved) {
        SendingState::forget_failure(&environment.home, &to.destination.name);
    }
    Ok(())
}

/// A text message is counted before it is sent, and taken off again only if it surely did not go.
fn send(
    environment: &Environment,
    to: &SavedDestination,
    message: &Message,
    cancel: &Cancel,
) -> Result<(), SendError> {
    let courier = environment.courier.as_ref().ok_or(SendError::NoCourier)?;
    let Route::Sms { daily_cap, .. } = to.destination.route else {
        return courier.send(environment, to, message, cancel);
    };
    let (home, name, today) =
        (&environment.home, &to.destination.name, Some(environment.clock.civil().date()));
    let state = SendingState::load(home, name)?;
    let count = if state.sms_day == today { state.sms_count } else { 0 };
    if count >= daily_cap {
        return Err(SendError::DailyCap(daily_cap));
    }
    SendingState::update(home, name, |state| (state.sms_day, state.sms_count) = (today, count + 1))?;
    let sent = courier.send(environment, to, message, cancel);
    if sent.as_ref().is_err_and(|error| !error.may_have_gone()) {
        SendingState::update(home, name, |state| state.sms_count = count)?;
    }
    sent
}

/// Sends `text` through the modem of an SMS destination. The line and the PIN are those of a station that is
/// dialled through the same port, unless the destination has its own.
pub fn send_sms(
    environment: &Environment,
    to: &Destination,
    text: &SmsText,
    trace: &Trace,
    cancel: &Cancel,
) -> Result<(), JobError> {
    let Route::Sms { number, port, baud, .. } = &to.route else { return Err(JobError::Crashed) };
    let stations = Settings::load(&environment.home)?.stations;
    let dialled =
        stations.iter().find(|station| station.phone.is_some() && station.port.identity() == port.identity());
    let mut draft = dialled.map(Draft::from).unwrap_or_default();
    draft.set(Field::Name, &to.name);
    draft.set(Field::Kind, dialled.map_or(Kind::default(), Station::kind).code());
    draft.set(Field::Port, port);
    draft.set(Field::Phone, number);
    if let Some(baud) = baud {
        draft.set(Field::Baud, baud);
    }
    if let Some(pin) = &to.secret {
        draft.set(Field::Pin, pin.reveal());
    }
    let modem = draft.validate(environment.home.folder());
    let modem = modem.map_err(|mut errors| SettingsError::Input(errors.remove(0).1))?;
    let mut session = Session::new(modem, environment, Persistence::None, trace.clone(), Arc::new(drop));
    session.connection.set_cancel(cancel);
    session.lock_port(PortUse::Collection, Trigger::Asked, cancel)?;
    Ok(session.connection.mailbox()?.send(number, text)?)
}
