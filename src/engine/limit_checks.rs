//! Checking a station's new samples against its limits.
//!
//! The samples are read back from the data file, from where the last check stopped. So it does not matter which
//! process saved them, or whether that one lived to check them.

use std::path::Path;
use std::time::Duration;

use jiff::SignedDuration;
use jiff::civil::DateTime;

use super::health::FURTHEST_AHEAD;
use super::{Concern, Translator};
use crate::analysis::{ChannelSetup, Excursion};
use crate::logfile::{Continuation, FileError, LogError, ReadPosition, Snapshot, Stamp, Value, Wanted};
use crate::stations::{Limit, Station};
use crate::store::{AlertCause, Alerts, CatchingUp, CollectionRecord, Condition, LimitCheck, Outcome};

/// In a file that is checked for the first time, only samples of this age or less can raise an alert.
const OLDEST_NEWS: SignedDuration = SignedDuration::from_hours(7 * 24);

/// A limit that had no valid value to watch for so long raises an alert, even if the values have come back.
const LONGEST_BLINDNESS: SignedDuration = SignedDuration::from_hours(1);

/// What a check needs to know besides its own limit. `now` is the station's time.
pub(super) struct Occasion<'a> {
    pub station: &'a Station,
    pub setup: &'a ChannelSetup,
    pub last_download: Option<&'a CollectionRecord>,
    /// A watched file is checked in this, and not at all while it cannot be read.
    pub snapshot: Option<&'a Snapshot>,
    pub now: DateTime,
    pub translator: Translator,
}

/// Checks every limit that can be checked, and returns the first failure.
pub(super) fn check_limits(alerts: &mut Alerts, occasion: &Occasion<'_>) -> Result<(), LogError> {
    let (mut earlier, limits) = (std::mem::take(&mut alerts.checks), &occasion.station.collection.limits.0);
    let mut outcome = Ok(());
    for (file, prefix) in occasion.station.sample_files() {
        let mut take = |limit: &Limit, may_differ: bool| {
            let is_own = |check: &LimitCheck| {
                check.key == key(prefix, &limit.channel) && (may_differ || check.bounds == limit.bounds)
            };
            Some(earlier.remove(earlier.iter().position(is_own)?))
        };
        // A limit that is as it was keeps its check wherever it stands in the list. The others share what is left.
        let unchanged: Vec<_> = limits.iter().map(|limit| take(limit, false)).collect();
        for (limit, check) in limits.iter().zip(unchanged) {
            let mut check = check
                .or_else(|| take(limit, true))
                .unwrap_or_else(|| first_check(key(prefix, &limit.channel), &file, occasion));
            check.bounds = limit.bounds;
            let open = check.finder.lasting(Duration::ZERO);
            let recipe = occasion.setup.recipe(&limit.channel);
            let means_otherwise = std::mem::replace(&mut check.recipe, recipe) != check.recipe;
            if let Some(sample) = check.sample.as_mut().filter(|_| means_otherwise) {
                sample.forget_value();
            }
            if means_otherwise || open.is_some_and(|open| limit.bounds.end(open.side) != Some(open.limit)) {
                abandon_excursion(&mut check, alerts, occasion);
            }
            let limit =
                &Limit { channel: occasion.setup.present_name(&limit.channel).to_owned(), ..limit.clone() };
            outcome = outcome.and(match occasion.snapshot {
                Some(snapshot) => advance_in_watched(&mut check, alerts, limit, snapshot, occasion),
                None if occasion.station.kind().is_watched() => Ok(()),
                None => advance(&mut check, alerts, limit, (&file, prefix), occasion).map_err(Into::into),
            });
            alerts.checks.push(check);
        }
    }
    for mut removed in earlier {
        abandon_excursion(&mut removed, alerts, occasion);
    }
    outcome
}

fn key(prefix: &str, channel: &str) -> String {
    format!("{prefix}{}", channel.to_ascii_lowercase())
}

/// Ends the excursion that lasts at the newest sample, because its limit, its scale or its file is no longer the same.
fn abandon_excursion(check: &mut LimitCheck, alerts: &mut Alerts, occasion: &Occasion<'_>) {
    let open = std::mem::take(&mut check.finder).lasting(Duration::ZERO);
    if let (Some(alert), Some(excursion)) = (check.alert.take().and_then(|id| alerts.find(&id)), open) {
        let to = check.newest.unwrap_or(occasion.now).max(excursion.from);
        alert.extend(Excursion { to: Some(to), ..excursion });
    }
}

/// Returns the time of the newest sample that had a value of `channel`.
pub(super) fn newest_value(alerts: &Alerts, setup: &ChannelSetup, channel: &str) -> Option<DateTime> {
    alerts
        .checks
        .iter()
        .filter(|check| setup.are_same(&check.key, channel))
        .filter_map(|check| check.newest)
        .max()
}

/// Returns the number of bytes that the checks have read.
pub(super) fn bytes_checked(alerts: &Alerts) -> u64 {
    alerts.checks.iter().map(|check| check.position.bytes_read()).sum()
}

fn first_check(key: String, file: &Path, occasion: &Occasion<'_>) -> LimitCheck {
    let is_empty = crate::system::size_and_time(file).is_none_or(|(size, _)| size == 0);
    let catching_up = CatchingUp {
        earlier_download: occasion.last_download.filter(|_| is_empty).map(|record| record.start),
    };
    LimitCheck { key, catching_up: Some(catching_up), ..LimitCheck::default() }
}

fn advance(
    check: &mut LimitCheck,
    alerts: &mut Alerts,
    limit: &Limit,
    (file, prefix): (&Path, &str),
    occasion: &Occasion<'_>,
) -> Result<(), FileError> {
    if !check.position.is_valid_for(file)? {
        // The file was saved again or begun anew, and may repeat samples that were checked.
        abandon_excursion(check, alerts, occasion);
        check.position = ReadPosition::default();
        check.repeats_until = check.newest.take().max(check.repeats_until);
        check.catching_up =
            Some(CatchingUp { earlier_download: occasion.last_download.map(|record| record.start) });
    }
    let is_channel = |name: &str| {
        [name, &format!("{prefix}{name}")].iter().any(|name| occasion.setup.are_same(&limit.channel, name))
    };
    let conversion = occasion.setup.live_conversion();
    let wanted = Wanted {
        is_channel: &is_channel,
        after: check.catching_up.map(|_| news_after(check, occasion)),
        conversion: conversion.as_deref(),
        prefix,
    };
    let (mut position, mut has_news) = (check.position.clone(), false);
    let (mut new_check, mut new_alerts) = (check.clone(), None);
    position.advance(file, &wanted, &mut |value| {
        let is_plausible = value.time.civil().duration_since(occasion.now) <= FURTHEST_AHEAD;
        // Among old rows, one that is dated in the future is as old as its neighbours.
        if is_plausible || wanted.after.is_none() {
            let alerts = new_alerts.get_or_insert_with(|| alerts.clone());
            follow_blindness(&mut new_check, alerts, limit, value, occasion);
            if !value.value.is_nan() {
                take_value(&mut new_check, alerts, limit, value);
            }
        }
        if is_plausible && !value.value.is_nan() {
            new_check.newest = new_check.newest.max(Some(value.time.civil()));
            has_news = true;
        }
    })?;
    // A read that failed half-way has changed nothing, so that its samples are not taken twice.
    *check = LimitCheck { position, ..new_check };
    if let Some(new_alerts) = new_alerts {
        *alerts = new_alerts;
    }
    // The least duration may have been shortened.
    follow_excursion(check, alerts, limit);
    let is_complete = |state: CatchingUp| {
        let is_later = |record: &&CollectionRecord| Some(record.start) != state.earlier_download;
        occasion.last_download.filter(is_later).is_some_and(|record| record.result == Outcome::Done)
    };
    // One stray date among the old rows of a download that was cut short does not make the rest news.
    let is_up_to_date =
        has_news && occasion.last_download.is_none_or(|record| record.result == Outcome::Done);
    if is_up_to_date || check.catching_up.is_some_and(is_complete) {
        check.catching_up = None;
    }
    if check.catching_up.is_none() && check.newest > check.repeats_until {
        check.repeats_until = None;
    }
    Ok(())
}

/// In a file that is read from its beginning, only samples after this time can raise an alert.
fn news_after(check: &LimitCheck, occasion: &Occasion<'_>) -> Stamp {
    let week_ago = occasion.now.saturating_sub(OLDEST_NEWS);
    check.repeats_until.map_or(week_ago, |checked| checked.min(week_ago)).into()
}

/// Like [`advance`], in a watched file. An excursion goes on into a file that is begun anew with later samples.
fn advance_in_watched(
    stored: &mut LimitCheck,
    stored_alerts: &mut Alerts,
    limit: &Limit,
    snapshot: &Snapshot,
    occasion: &Occasion<'_>,
) -> Result<(), LogError> {
    let mut channels = snapshot.index.channels.iter();
    let Some(channel) = channels.find(|channel| occasion.setup.are_same(&limit.channel, &channel.name))
    else {
        return Ok(());
    };
    // A read that fails half-way must change nothing, so that its samples are not taken twice.
    let (mut check, mut alerts) = (stored.clone(), stored_alerts.clone());
    let (from, after) =
        match check.sample.map(|sample| snapshot.continuation(&sample, Some(channel))).transpose()? {
            Some(Continuation::From(entry)) => (entry, None),
            Some(Continuation::Rewritten) | None => {
                abandon_excursion(&mut check, &mut alerts, occasion);
                // Whatever is later than the last sample that was seen is news, however old it is.
                let seen = check.sample.take().map(|sample| sample.time).filter(|time| *time <= occasion.now);
                (check.newest, check.blind) = (check.newest.max(seen), None);
                check.repeats_until = check.newest.take().max(check.repeats_until);
                let after = news_after(&check, occasion);
                (snapshot.entry_before(after)?, Some(after))
            }
        };
    let position = snapshot.follow(from, channel, &mut |value| {
        let is_plausible = value.time.civil().duration_since(occasion.now) <= FURTHEST_AHEAD;
        if after.is_some_and(|after| value.time <= after || !is_plausible) {
            return;
        }
        follow_blindness(&mut check, &mut alerts, limit, value, occasion);
        if !value.value.is_nan() {
            take_value(&mut check, &mut alerts, limit, value);
            check.newest = check.newest.max(is_plausible.then(|| value.time.civil()));
        }
    })?;
    // The least duration may have been shortened.
    follow_excursion(&mut check, &mut alerts, limit);
    (check.sample, check.catching_up) = (position.or(check.sample), None);
    check.repeats_until = check.repeats_until.filter(|until| check.newest <= Some(*until));
    (*stored, *stored_alerts) = (check, alerts);
    Ok(())
}

/// A blindness that lasts is a concern of the station's, and has its alert from that.
fn follow_blindness(
    check: &mut LimitCheck,
    alerts: &mut Alerts,
    limit: &Limit,
    value: Value,
    occasion: &Occasion<'_>,
) {
    let time = value.time.civil();
    if value.value.is_nan() {
        check.blind = Some([check.blind.map_or(time, |[from, _]| from), time]);
        return;
    }
    let Some([from, _]) =
        check.blind.take().filter(|[from, to]| time.min(*to).duration_since(*from) >= LONGEST_BLINDNESS)
    else {
        return;
    };
    let concern = Concern::NoValue(&limit.channel);
    let (kind, subject) = (concern.rank().1.to_owned(), limit.channel.clone());
    let tells_of_it = |cause: &AlertCause| matches!(cause, AlertCause::Condition(known) if (&known.kind, &known.subject) == (&kind, &subject) && known.to.is_none_or(|to| to >= from));
    if !alerts.list.iter().any(|alert| tells_of_it(&alert.cause)) {
        let problem = (occasion.translator.concern)(occasion.station.kind(), &concern);
        alerts.raise(AlertCause::Condition(Condition { kind, subject, from, to: Some(time), problem }));
    }
}

fn take_value(
    check: &mut LimitCheck,
    alerts: &mut Alerts,
    limit: &Limit,
    Value { time, value, decimals }: Value,
) {
    if let Some(ended) = check.finder.take(limit.bounds, time.civil(), value, decimals)
        && let Some(alert) = check.alert.take().and_then(|id| alerts.find(&id))
    {
        alert.extend(ended);
    }
    follow_excursion(check, alerts, limit);
}

/// Raises or extends the alert for the excursion that lasts, once it has lasted long enough.
fn follow_excursion(check: &mut LimitCheck, alerts: &mut Alerts, limit: &Limit) {
    let least_duration = limit.least_duration.filter(|_| check.alert.is_none());
    let Some(excursion) = check.finder.lasting(least_duration.map_or(Duration::ZERO, |least| least.length()))
    else {
        return;
    };
    if check.alert.is_none() && Some(excursion.from) <= check.repeats_until {
        let known = alerts.list.iter().rfind(|alert| alert.covers(&limit.channel, &excursion));
        check.alert = known.map(|alert| alert.id.clone());
    }
    match check.alert.as_ref().and_then(|id| alerts.find(id)) {
        Some(alert) => alert.extend(excursion),
        None => {
            check.alert =
                Some(alerts.raise(AlertCause::PastLimit { channel: limit.channel.clone(), excursion }))
        }
    }
}
