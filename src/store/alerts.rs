//! `alerts/`: for each station, its alerts and how far its samples have been checked.
//!
//! An alert, the destinations that still wait for it and the samples that raised it are in one file, which is
//! replaced whole. So a kill at any moment neither loses an alert nor raises it twice.

use std::path::PathBuf;

use jiff::Timestamp;
use jiff::civil::DateTime;
use serde::{Deserialize, Serialize};

use super::document::{self, PlainDocument};
use super::{Home, LocalisedError, SettingsError};
use crate::analysis::{Bounds, Excursion, ExcursionFinder};
use crate::logfile::{ReadPosition, SamplePosition};
use crate::stations::StationName;

/// Of the alerts that have ended and been acknowledged, a station keeps so many.
const KEPT_ACKNOWLEDGED: usize = 100;
/// Beyond this many that wait to be acknowledged, a new alert takes in the last one that had the same cause.
const MOST_WAITING: usize = 300;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Alerts {
    /// The oldest comes first.
    #[serde(rename = "alert")]
    pub list: Vec<Alert>,
    #[serde(rename = "check")]
    pub checks: Vec<LimitCheck>,
    /// Only a watched file has this.
    pub growth: Option<Growth>,
}

/// How a watched file has been growing. It is kept because a file that is begun anew no longer shows it.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub struct Growth {
    /// This is the time of the last sample that the file had.
    pub newest: DateTime,
    /// That sample was written then, by the PC's clock. It is unknown until the file has been seen to grow.
    pub grew_at: Option<Timestamp>,
    pub interval_seconds: Option<u64>,
    /// This is the checksum of the file's first line.
    pub first_line: u32,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Alert {
    pub id: String,
    pub acknowledged: bool,
    /// These destinations have yet to be told. It is `None` for as long as the destinations cannot be read.
    pub unsent: Option<Vec<String>>,
    #[serde(flatten)]
    pub cause: AlertCause,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum AlertCause {
    PastLimit {
        channel: String,
        #[serde(flatten)]
        excursion: Excursion,
    },
    Condition(Condition),
}

/// Something that was wrong with the station itself. Its times are the station's, like those of its samples.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Condition {
    /// This is its name in JSON.
    pub kind: String,
    /// It tells apart those of one kind, such as two alarms.
    pub subject: String,
    pub from: DateTime,
    pub to: Option<DateTime>,
    pub problem: LocalisedError,
}

/// How far one limit has been checked in one file.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "kebab-case")]
pub struct LimitCheck {
    /// This is the limit's channel in lower case, after the word that tells which of the station's files is meant.
    pub key: String,
    #[serde(flatten)]
    pub bounds: Bounds,
    /// This is the time of the newest sample that was checked, unless that lay in the future.
    pub newest: Option<DateTime>,
    /// The file is being read anew. An excursion that began up to this time may have its alert already.
    pub repeats_until: Option<DateTime>,
    /// This is the id of the alert for the excursion that the finder holds.
    pub alert: Option<String>,
    /// The channel's values were worked out in this way when they were last checked.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub recipe: String,
    /// The channel has had no valid value from the first of these times to the second.
    pub blind: Option<[DateTime; 2]>,
    pub position: ReadPosition,
    /// In a watched file, this takes the place of `position`.
    pub sample: Option<SamplePosition>,
    pub catching_up: Option<CatchingUp>,
    pub finder: ExcursionFinder,
}

/// The file is being filled with old samples, as in a first download. Those older than a week raise no alert.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub struct CatchingUp {
    /// The download that began then does not count as having caught up.
    pub earlier_download: Option<Timestamp>,
}

impl Alert {
    pub fn new(cause: AlertCause) -> Self {
        const LETTERS: &[u8] = b"abcdefghjkmnpqrstuvwxyz23456789";
        let id = (0..8).map(|_| char::from(LETTERS[fastrand::usize(..LETTERS.len())])).collect();
        Self { id, acknowledged: false, unsent: None, cause }
    }

    pub fn kind(&self) -> &str {
        match &self.cause {
            AlertCause::PastLimit { .. } => "past-limit",
            AlertCause::Condition(condition) => &condition.kind,
        }
    }

    /// Returns when it began, and when it ended unless it still lasts.
    pub fn period(&self) -> (DateTime, Option<DateTime>) {
        match &self.cause {
            AlertCause::PastLimit { excursion, .. } => (excursion.from, excursion.to),
            AlertCause::Condition(condition) => (condition.from, condition.to),
        }
    }

    pub fn has_ended(&self) -> bool {
        self.period().1.is_some()
    }

    pub fn channel(&self) -> Option<&str> {
        if let AlertCause::PastLimit { channel, .. } = &self.cause { Some(channel) } else { None }
    }

    pub fn waits_for(&self, destination: &StationName) -> bool {
        self.unsent.iter().flatten().any(|name| destination.is(name))
    }

    /// Takes what is now known of its excursion. It keeps an earlier start and a worse extreme that it took in.
    pub fn extend(&mut self, latest: Excursion) {
        if let AlertCause::PastLimit { excursion, .. } = &mut self.cause {
            let is_worse = latest.side.excess(latest.extreme, excursion.extreme) > 0.0;
            *excursion = Excursion {
                from: excursion.from,
                to: latest.to,
                ..if is_worse { latest } else { *excursion }
            };
        }
    }

    /// Returns whether `other`, of `other_channel`, begins within the stretch that this alert tells of.
    pub fn covers(&self, other_channel: &str, other: &Excursion) -> bool {
        let AlertCause::PastLimit { channel, excursion } = &self.cause else { return false };
        channel.eq_ignore_ascii_case(other_channel)
            && (excursion.side, excursion.limit) == (other.side, other.limit)
            && excursion.to.is_some_and(|to| (excursion.from..=to).contains(&other.from))
    }

    fn has_same_cause(&self, other: &AlertCause) -> bool {
        use AlertCause::{Condition, PastLimit};
        match (&self.cause, other) {
            (PastLimit { channel, excursion }, PastLimit { channel: other_channel, excursion: other }) => {
                (channel, excursion.side) == (other_channel, other.side)
            }
            (Condition(own), Condition(other)) => {
                (&own.kind, &own.problem.code) == (&other.kind, &other.problem.code)
            }
            _ => false,
        }
    }
}

impl PlainDocument for Alerts {
    const NAME: &str = "alerts";
}

impl Alerts {
    pub fn path(home: &Home, station: &StationName) -> PathBuf {
        document::station_path::<Self>(home, station)
    }

    pub fn load(home: &Home, station: &StationName) -> Result<Self, SettingsError> {
        document::load_from(home, Self::path(home, station))
    }

    /// Changes the alerts as they are on disk now, and returns them. `change` says whether that is worth saving.
    pub fn update(
        home: &Home,
        station: &StationName,
        change: impl FnOnce(&mut Self) -> bool,
    ) -> Result<Self, SettingsError> {
        document::update_if(home, Self::path(home, station), change)
    }

    /// Acknowledges the alerts that `is_chosen` accepts, and returns how many were waiting for that.
    pub fn acknowledge(
        home: &Home,
        station: &StationName,
        is_chosen: impl Fn(&Alert) -> bool,
    ) -> Result<usize, SettingsError> {
        let mut count = 0;
        Self::update(home, station, |alerts| {
            for alert in alerts.list.iter_mut().filter(|alert| !alert.acknowledged && is_chosen(alert)) {
                alert.acknowledged = true;
                count += 1;
            }
            count > 0
        })?;
        Ok(count)
    }

    pub fn unacknowledged(&self) -> impl DoubleEndedIterator<Item = &Alert> {
        self.list.iter().filter(|alert| !alert.acknowledged)
    }

    pub fn find(&mut self, id: &str) -> Option<&mut Alert> {
        self.list.iter_mut().rfind(|alert| alert.id == id)
    }

    /// Adds an alert, and returns its id.
    pub fn raise(&mut self, cause: AlertCause) -> String {
        let mut alert = Alert::new(cause);
        let id = alert.id.clone();
        let can_be_taken_in =
            |old: &Alert| !old.acknowledged && old.has_ended() && old.has_same_cause(&alert.cause);
        if self.unacknowledged().count() >= MOST_WAITING
            && let Some(place) = self.list.iter().rposition(can_be_taken_in)
        {
            let earlier = self.list.remove(place);
            match &mut alert.cause {
                AlertCause::Condition(condition) => condition.from = earlier.period().0,
                &mut AlertCause::PastLimit { excursion, .. } => {
                    alert.cause = earlier.cause;
                    alert.extend(excursion);
                }
            }
        }
        self.list.push(alert);
        let is_history = |alert: &Alert| alert.acknowledged && alert.has_ended();
        if self.list.iter().filter(|alert| is_history(alert)).count() > KEPT_ACKNOWLEDGED
            && let Some(oldest) = self.list.iter().position(is_history)
        {
            self.list.remove(oldest);
        }
        id
    }
}
