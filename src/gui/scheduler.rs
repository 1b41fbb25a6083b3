//! Keeps each page's standing current, and starts the collections that are due or asked for.
//!
//! A port is given one collection at a time, so that the user's own click never waits behind fifty.

use std::collections::HashSet;
use std::path::Path;
use std::time::{Duration, Instant, SystemTime};

use eframe::egui::Context;

use super::background::Task;
use super::page::Page;
use super::tracker::ShowResult;
use crate::engine::{Environment, Job, JobError, PAUSE_AFTER_CANCEL, Request, StationHealth, Trigger};
use crate::stations::Station;
use crate::store::{History, Home, Language};

/// How soon a change by `campo-cli` is noticed, or that the PC has been asleep.
const LOOK_EVERY: Duration = Duration::from_secs(60);
/// After a collection, in case it could not be noted in the history.
const LEAST_PAUSE: Duration = Duration::from_secs(30);

/// The size and time of the history and of each log file.
type Fingerprint = Vec<Option<(u64, SystemTime)>>;

/// One page's share.
#[derive(Default)]
pub struct ScheduleState {
    pub health: StationHealth,
    pub asked: bool,
    /// `None` makes the next look read its files again.
    seen: Option<Fingerprint>,
    /// Counts its changes, so that a look begun before one is not trusted.
    changes: u64,
    not_before: Option<Instant>,
}

impl ScheduleState {
    pub fn mark_stale(&mut self) {
        (self.seen, self.changes) = (None, self.changes + 1);
    }

    pub fn collected(&mut self, outcome: &Result<(), JobError>) {
        self.rest_for(if *outcome == Err(JobError::CANCELLED) { PAUSE_AFTER_CANCEL } else { LEAST_PAUSE });
    }

    /// Its schedule waits so long.
    pub fn rest_for(&mut self, length: Duration) {
        self.not_before = Some(Instant::now() + length);
    }
}

type Found = (Station, u64, Fingerprint, StationHealth);

#[derive(Default)]
pub struct Scheduler {
    looking: Task<Vec<Found>>,
    last_look: Option<Instant>,
}

impl Scheduler {
    pub fn look_soon(&mut self) {
        self.last_look = None;
    }

    /// Returns whether it is time to read the settings again too.
    pub fn look(&mut self, context: &Context, home: &Home, pages: &mut [Page], watched: bool) -> bool {
        for (station, changes, seen, health) in self.looking.take().into_iter().flatten() {
            if let Some(page) =
                pages.iter_mut().find(|page| page.station == station && page.schedule.changes == changes)
            {
                (page.schedule.seen, page.schedule.health) = (Some(seen), health);
            }
        }
        let regularly = watched || pages.iter().any(|page| page.station.collection.schedule.is_some());
        let overdue = regularly && self.last_look.is_some_and(|last| last.elapsed() >= LOOK_EVERY);
        let wanted =
            overdue || self.last_look.is_none() || pages.iter().any(|page| page.schedule.seen.is_none());
        let looks = wanted && !self.looking.is_running();
        if looks {
            let known: Vec<_> = pages
                .iter()
                .map(|page| (page.station.clone(), page.schedule.changes, page.schedule.seen.clone()))
                .collect();
            let home = home.clone();
            self.last_look = Some(Instant::now());
            self.looking = Task::spawn(context, move || {
                known.into_iter().filter_map(|known| changed(&home, known)).collect()
            });
        }
        if let Some(last) = self.last_look.filter(|_| regularly) {
            context.request_repaint_after(LOOK_EVERY.saturating_sub(last.elapsed()));
        }
        looks && overdue
    }
}

fn changed(home: &Home, (station, changes, seen): (Station, u64, Option<Fingerprint>)) -> Option<Found> {
    let stamp = |path: &Path| path.metadata().ok().and_then(|file| Some((file.len(), file.modified().ok()?)));
    let files = std::iter::once(History::path(home, &station.name)).chain(station.log_files());
    let now: Fingerprint = files.map(|file| stamp(&file)).collect();
    let health = (seen.as_ref() != Some(&now)).then(|| StationHealth::load(home, &station))?;
    Some((station, changes, now, health))
}

/// The longest overdue go first. A schedule never takes the line from a station that the user connected.
pub fn next_requests(
    context: &Context,
    environment: &Environment,
    pages: &mut [Page],
    language: Language,
) -> Vec<Request> {
    let now = environment.clock.zoned();
    let mut waiting = Vec::new();
    for (index, Page { station, schedule, .. }) in pages.iter().enumerate() {
        let next = schedule.health.next_collection(station, &now).filter(|_| schedule.seen.is_some());
        let rest =
            schedule.not_before.map_or(Duration::ZERO, |end| end.saturating_duration_since(Instant::now()));
        match next.map(|next| {
            Duration::try_from(next.duration_since(now.timestamp())).unwrap_or_default().max(rest)
        }) {
            _ if schedule.asked => waiting.push((None, index)),
            Some(Duration::ZERO) => waiting.push((next, index)),
            Some(wait) => context.request_repaint_after(wait.min(LOOK_EVERY)),
            None => {}
        }
    }
    waiting.sort();
    let ports = |which: fn(&Page) -> bool| {
        pages.iter().filter(|page| which(page)).map(|page| page.station.port.clone()).collect()
    };
    let (mut busy, held): (HashSet<_>, HashSet<_>) =
        (ports(|page| page.tracker.job().is_some()), ports(|page| page.tracker.connected));
    let mut requests = Vec::new();
    for (_, index) in waiting {
        let page = &mut pages[index];
        let port = &page.station.port;
        if (page.schedule.asked || page.tracker.connected || !held.contains(port))
            && busy.insert(port.clone())
        {
            let trigger =
                if std::mem::take(&mut page.schedule.asked) { Trigger::Asked } else { Trigger::Due };
            requests.push(page.request(Job::Collect(trigger, language), ShowResult::All));
        }
    }
    requests
}
