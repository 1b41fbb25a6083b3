//! Raising and ending a station's alerts. Any process may do this at any time, with the same result.

use std::time::Duration;

use jiff::{SignedDuration, Timestamp, ZonedDateTime};

use super::alert_saving::is_worth_saving;
use super::limit_checks::{Occasion, check_limits, newest_value};
use super::schedule::RETRY_PAUSES;
use super::watched::{WatchError, note_growth};
use super::{Concern, Environment, StationHealth, is_due};
use crate::analysis::ChannelSetup;
use crate::logfile::LogError;
use crate::stations::Station;
use crate::store::{
    Alert, AlertCause, Alerts, Condition, Destinations, Home, LocalisedError, Outcome, ServiceStatus,
    SettingsError,
};

/// A recording that fails or loses a value gets the first time to mend, and a board that falls silent the second.
const RECORDING_GRACE: SignedDuration = SignedDuration::from_mins(2);
const BOARD_GRACE: SignedDuration = SignedDuration::from_secs(15);
/// After the PC was off or asleep, a recording gets the first time to resume and a schedule the second to catch up.
const WAKING_GRACE: [Duration; 2] = [Duration::from_secs(120), Duration::from_secs(2 * 3600)];

/// Something that is wrong now, and is or may become an alert.
struct Fault<'a> {
    concern: Concern<'a>,
    subject: String,
    /// A warning is one of several in its concern, and has its own words.
    words: Option<&'a LocalisedError>,
    since: Timestamp,
    /// It has gone on for long enough. Otherwise it raises no alert, but keeps one from ending.
    is_ripe: bool,
}

/// Brings the station's alerts up to date, and returns its health. Watch has been kept for `awake_for`.
pub fn review(environment: &Environment, station: &Station, awake_for: Duration) -> StationHealth {
    let (home, now) = (&environment.home, environment.clock.zoned());
    let load =
        || StationHealth::load_unalerted(home, station, (&environment.watched_files, &*environment.clock));
    if station.kind().is_watched() {
        // A long file is read before the lock is taken, and under it only what has come since.
        let setup = ChannelSetup::load(home, &station.name).unwrap_or_default();
        environment.watched_files.look(&*environment.clock, station, &setup);
    } else if station.collection.limits.0.is_empty() {
        let health = StationHealth::load(home, station);
        if health.alerts.checks.is_empty() && !needs_review(&health, station, &now, awake_for) {
            return health;
        }
    }
    // The history is read under the lock of the alerts, so that two processes cannot undo each other's verdict.
    let (mut health, mut checked) = (None, Ok(()));
    let stored = Alerts::update(home, &station.name, |alerts| {
        let (health, before) = (health.insert(load()), alerts.clone());
        if let Some(snapshot) = &health.snapshot {
            alerts.growth = note_growth(alerts.growth, snapshot, now.timestamp());
        }
        health.alerts.growth = alerts.growth;
        let last_download = health.history.records.last();
        // Raw numbers would be held against limits that are meant for true values.
        if health.setup_error.is_none() {
            let occasion = Occasion {
                station,
                setup: &health.setup,
                last_download,
                snapshot: health.snapshot.as_deref(),
                now: station.time_at(&now),
                translator: environment.translator,
            };
            checked = check_limits(alerts, &occasion);
        }
        let faults = faults(health, alerts, station, &now, awake_for);
        // Nothing is known of a file that is being replaced, so none of its faults begins or ends.
        if !health.is_being_replaced {
            follow_faults(alerts, &faults, environment, station);
        }
        address(alerts, home);
        log_new_alerts(&before, alerts, environment, station);
        is_worth_saving(&before, alerts, station)
    });
    let mut health = health.unwrap_or_else(load).with_alerts(stored);
    match checked {
        Ok(()) => {}
        Err(LogError::File(error)) if !station.kind().is_watched() => {
            health.alerts_error = health.alerts_error.or(Some(error.into()))
        }
        // A watched file no longer holds what was indexed, so it is read afresh shortly.
        Err(error) => {
            environment.watched_files.keep_only(|name| *name != station.name);
            health.is_being_replaced = true;
            let has_stayed = health.snapshot.as_ref().is_some_and(|snapshot| snapshot.is_current());
            if has_stayed && !matches!(error, LogError::Changed(_)) {
                health.watch_error = station.watched_file().map(|file| WatchError::new(file, error));
            }
        }
    }
    health
}

/// Returns the `awake_for` of a command that only looks. Unless a service is about to catch up, a silence is an alert.
pub fn onlooker_awake_for(home: &Home) -> Duration {
    if ServiceStatus::read(home).is_some() { Duration::ZERO } else { Duration::MAX }
}

/// Returns an alert that says that the station's own cannot be kept. It is for sending, and is stored nowhere.
pub(super) fn unchecked_alert(environment: &Environment, station: &Station, error: &SettingsError) -> Alert {
    let concern = Concern::Unchecked(error);
    Alert::new(AlertCause::Condition(Condition {
        kind: concern.rank().1.to_owned(),
        subject: String::new(),
        from: station.time_at(&environment.clock.zoned()),
        to: None,
        problem: (environment.translator.concern)(station.kind(), &concern),
    }))
}

/// Returns whether time alone has made the alerts in `health` out of date.
pub(super) fn needs_review(
    health: &StationHealth,
    station: &Station,
    now: &ZonedDateTime,
    awake_for: Duration,
) -> bool {
    let (faults, alerts) = (faults(health, &health.alerts, station, now, awake_for), &health.alerts.list);
    let lasting = || alerts.iter().filter_map(lasting_condition);
    health.alerts_error.is_some()
        || health.is_being_replaced
        || health.watch_error.as_ref().is_some_and(WatchError::may_mend_unseen)
        || alerts.iter().any(|alert| alert.unsent.is_none())
        || faults.iter().any(|fault| fault.is_ripe && !lasting().any(|condition| fault.is(condition)))
        || lasting().any(|condition| !faults.iter().any(|fault| fault.is(condition)))
}

fn lasting_condition(alert: &Alert) -> Option<&Condition> {
    match &alert.cause {
        AlertCause::Condition(condition) if condition.to.is_none() => Some(condition),
        _ => None,
    }
}

impl Fault<'_> {
    fn is(&self, condition: &Condition) -> bool {
        condition.kind == self.concern.rank().1 && condition.subject == self.subject
    }
}

fn faults<'a>(
    health: &'a StationHealth,
    alerts: &Alerts,
    station: &'a Station,
    now: &ZonedDateTime,
    awake_for: Duration,
) -> Vec<Fault<'a>> {
    let (history, collection, time) = (&health.history, &station.collection, now.timestamp());
    let mut faults = Vec::new();
    for concern in health.concerns(station, now) {
        let fault = Fault {
            concern: concern.clone(),
            subject: String::new(),
            words: None,
            since: time,
            is_ripe: true,
        };
        faults.push(match concern {
            Concern::Failed(record) => {
                let will_be_retried = collection.schedule.is_some()
                    && record.result == Outcome::Failed
                    && history.failures_in_a_row() <= RETRY_PAUSES.len();
                let failed = history.records.iter().rev().take_while(|record| record.result.is_failure());
                let since = failed.last().unwrap_or(record).start;
                Fault { since, is_ripe: !record.attended && !will_be_retried, ..fault }
            }
            Concern::NotRecording(failure) => {
                let since = failure.since;
                Fault { since, is_ripe: time.duration_since(since).abs() >= RECORDING_GRACE, ..fault }
            }
            Concern::Silent(length) => {
                let may_resume = collection.record.is_some() && awake_for < WAKING_GRACE[0];
                let may_catch_up =
                    awake_for < WAKING_GRACE[1] && (history.is_under_way() || is_due(station, history, now));
                Fault {
                    since: time.saturating_sub(length).unwrap_or(time),
                    is_ripe: !may_resume && !may_catch_up,
                    ..fault
                }
            }
            Concern::Incomplete(_) => Fault {
                is_ripe: history.records.last().is_some_and(|last| last.result == Outcome::Capped),
                ..fault
            },
            Concern::DeadBoard(board) => {
                let is_ripe = match collection.record {
                    Some(_) => time.duration_since(board.since).abs() >= BOARD_GRACE,
                    None => !history.records.is_empty(),
                };
                Fault { subject: board.address.to_string(), since: board.since, is_ripe, ..fault }
            }
            Concern::Alarm(code) => Fault { subject: code.to_owned(), ..fault },
            Concern::FileGone(file) => Fault { subject: file.display().to_string(), ..fault },
            Concern::NotGrowing(_, Some(length)) => {
                // The other program has slept with the PC, and needs a moment to catch up. A command that
                // keeps no watch has no later chance to tell.
                let may_catch_up = awake_for > Duration::ZERO && awake_for < WAKING_GRACE[0];
                Fault { since: time.saturating_sub(length).unwrap_or(time), is_ripe: !may_catch_up, ..fault }
            }
            Concern::WatchFailed(_)
            | Concern::NotGrowing(_, None)
            | Concern::Unreadable(_)
            | Concern::Postponed(_)
            | Concern::Idle(_)
            | Concern::FutureSample(_)
            | Concern::ReportFailed(_)
            | Concern::ReportUnreadable(_)
            | Concern::DiskFilling(_) => fault,
            // A limit that watches nothing must not pass for one that is kept.
            Concern::UnknownChannel(channel) | Concern::NoValue(channel) => {
                let may_return = collection.record.is_some()
                    && newest_value(alerts, &health.setup, channel)
                        .map_or(awake_for < WAKING_GRACE[0], |newest| {
                            station.time_at(now).duration_since(newest) < RECORDING_GRACE
                        });
                let is_ripe = history.silent_boards.is_empty() && !may_return;
                Fault {
                    subject: channel.to_owned(),
                    is_ripe: is_ripe && health.is_fresh(station, now),
                    ..fault
                }
            }
            Concern::Unchecked(_) | Concern::PastLimit(..) | Concern::Alert(_) | Concern::Warning(_) => {
                continue;
            }
        });
    }
    // A download that found a loss may have failed afterwards, so the record is asked and not its concern.
    if let Some(last) = history.records.iter().rfind(|record| record.result != Outcome::Unfinished) {
        faults.extend(last.warnings.iter().filter(|warning| warning.is_loss).map(|warning| Fault {
            concern: Concern::Warning(last),
            subject: warning.en[0].clone(),
            words: Some(warning),
            since: last.start,
            is_ripe: true,
        }));
    }
    faults
}

fn follow_faults(alerts: &mut Alerts, faults: &[Fault<'_>], environment: &Environment, station: &Station) {
    let now = environment.clock.zoned();
    for alert in &mut alerts.list {
        if let AlertCause::Condition(condition) = &mut alert.cause
            && condition.to.is_none()
            && !faults.iter().any(|fault| fault.is(condition))
        {
            // The clock may have been set back since it began.
            condition.to = Some(station.time_at(&now).max(condition.from));
        }
    }
    for fault in faults.iter().filter(|fault| fault.is_ripe) {
        if !alerts.list.iter().filter_map(lasting_condition).any(|condition| fault.is(condition)) {
            let words = || (environment.translator.concern)(station.kind(), &fault.concern);
            alerts.raise(AlertCause::Condition(Condition {
                kind: fault.concern.rank().1.to_owned(),
                subject: fault.subject.clone(),
                from: station.time_at(&ZonedDateTime::new(fault.since, now.time_zone().clone())),
                to: None,
                problem: fault.words.cloned().unwrap_or_else(words),
            }));
        }
    }
}

/// Puts new alerts into the outbox. They stay unaddressed while the destinations cannot be read.
fn address(alerts: &mut Alerts, home: &Home) {
    let mut unaddressed = alerts.list.iter_mut().filter(|alert| alert.unsent.is_none()).peekable();
    if unaddressed.peek().is_some()
        && let Ok(Destinations(destinations)) = Destinations::load(home)
    {
        for alert in unaddressed {
            alert.unsent = Some(destinations.iter().map(|saved| saved.name().to_owned()).collect());
        }
    }
}

fn log_new_alerts(before: &Alerts, after: &Alerts, environment: &Environment, station: &Station) {
    let _log = environment.enter_log();
    for alert in
        after.list.iter().rev().take_while(|alert| before.list.iter().rev().all(|old| old.id != alert.id))
    {
        tracing::warn!(station = station.name.as_str(), id = alert.id, kind = alert.kind(), "alert");
    }
}
