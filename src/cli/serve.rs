//! `campo-cli serve`: schedules, recordings, listening ports and alerts with no display, until it is stopped.

use std::collections::BTreeMap;
use std::io::Write;
use std::sync::mpsc::{self, Sender};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use clap::{ArgMatches, Command};

use super::usage::{self, flag};
use super::{Context, Failure, Report, report};
use crate::engine::service::ServiceError;
use crate::engine::{Engine, Event, Job, Request, Update};
use crate::link::Moment;
use crate::stations::{Station, StationName};
use crate::store::{History, Outcome, ServiceLock, ServiceStatus, ServiceWork, SettingsStamp};
use crate::system::size_and_time;
use crate::text::{Explain, Text, problem, tr};

/// A signal, a request to stop and a change of the settings wake nobody, so they are looked for this often.
const TICK: Duration = Duration::from_millis(500);
/// Every station's files are looked at this often.
const LOOK_EVERY: Duration = Duration::from_secs(30);
const PUBLISH_EVERY: Duration = Duration::from_secs(1);

/// What the ports' threads are doing, by station.
type Work = Arc<Mutex<BTreeMap<String, ServiceWork>>>;

pub fn command(text: Text) -> Command {
    usage::command(text, "serve", "serve").arg(flag(text, "supervised"))
}

pub fn run(context: &Context, matches: &ArgMatches) -> Result<Report, Failure> {
    let (text, environment, cancel) = (context.text, &context.environment, context.cancel_on_signal());
    let (home, clock) = (&environment.home, &*environment.clock);
    let lock = ServiceLock::take(home, clock).map_err(|error| context.fail(&error))?;
    let lock = lock.ok_or_else(|| context.fail(&ServiceError::AlreadyRunning))?;
    let _log = environment.enter_log();
    tracing::info!("the service has started");
    let program = std::env::current_exe().ok().filter(|_| matches.get_flag("supervised"));
    let program_stamp = || program.as_deref().map(size_and_time);
    let (first_program, mut settings_stamp) = (program_stamp(), SettingsStamp::of(home));
    let (mut engine, work) = (context.start_engine(), Work::default());
    let (cancelled, cut_short) = mpsc::channel();
    let (mut published, mut publish_at) = (None, Moment::default());
    engine.keep_watch(LOOK_EVERY);
    if !context.json {
        // The service has its work to do whether or not anybody reads this.
        _ = writeln!(
            std::io::stdout(),
            "{}",
            tr!(text, "service-started", path = home.folder().display().to_string())
        );
    }
    warn_of_mistakes(text, &engine);
    let (mut is_upgraded, mut changes) = (false, 0_u32);
    while !cancel.is_cancelled() && !lock.is_asked_to_stop() && !is_upgraded {
        let stamp = SettingsStamp::of(home);
        if std::mem::replace(&mut settings_stamp, stamp) != settings_stamp {
            engine.store(|_| Ok(None));
        }
        while let Some(update) = engine.next_update() {
            match update {
                Update::Settings(_) => {
                    engine.language = context.language_for(engine.settings());
                    warn_of_mistakes(text, &engine);
                }
                Update::Health(..) => changes = changes.wrapping_add(1),
                Update::NotStored(_) | Update::ExportFailed(..) => {}
            }
        }
        let wait = engine.start_work(|station, job| {
            let emit = tracked(&work, cancelled.clone(), &station, &job);
            Request { station, job, cancel: cancel.clone(), trace: context.trace.clone(), emit }
        });
        let status = ServiceStatus {
            changes,
            work: work.lock().unwrap_or_else(PoisonError::into_inner).values().cloned().collect(),
        };
        if clock.now() >= publish_at && published.as_ref() != Some(&status) {
            if let Err(error) = status.publish(home) {
                tracing::warn!("the service cannot tell the window what it does: {error}");
            }
            (published, publish_at) = (Some(status), clock.now() + PUBLISH_EVERY);
        }
        is_upgraded = engine.is_idle() && program_stamp() != first_program;
        std::thread::park_timeout(wait.unwrap_or(TICK).min(TICK));
    }
    cancel.cancel();
    drop(engine);
    for name in cut_short.try_iter() {
        // Failing that, the collection resumes after the pause that follows any cancellation.
        _ = History::update(home, &name, History::note_service_stop);
    }
    tracing::info!("the service has stopped");
    // A failure makes the supervisor start the new program. One that was uninstalled simply ends.
    if is_upgraded && program_stamp().flatten().is_some() {
        return Err(problem!(text, "service-upgraded").into());
    }
    Ok(Report::default())
}

fn warn_of_mistakes(text: Text, engine: &Engine) {
    for error in engine.settings_error().into_iter().chain(engine.destinations_error()) {
        report::print_problem(&tr!(text, "cli-warning"), &error.explain(text));
    }
}

/// Returns the listener that keeps the station's entry in `work` for as long as `job` lasts, and tells `cancelled`
/// if its collection was.
fn tracked(
    work: &Work,
    cancelled: Sender<StationName>,
    station: &Station,
    job: &Job,
) -> Arc<dyn Fn(Event) + Send + Sync> {
    let (work, name, port) = (work.clone(), station.name.to_string(), station.port.label());
    let (is_collection, station) = (matches!(job, Job::Collect(_)), station.name.clone());
    Arc::new(move |event| {
        let mut work = work.lock().unwrap_or_else(PoisonError::into_inner);
        let entry =
            |recording| ServiceWork { station: name.clone(), port: port.clone(), recording, percent: None };
        match (event, work.get_mut(&name)) {
            (Event::Started, None) if is_collection => _ = work.insert(name.clone(), entry(false)),
            (Event::Progress(progress), Some(entry)) => {
                entry.percent = progress.fraction.map(|done| (done * 100.0) as u8)
            }
            (Event::Collected(record), _) if record.result == Outcome::Cancelled => {
                _ = cancelled.send(station.clone())
            }
            (Event::Connected(true), _) => _ = work.insert(name.clone(), entry(true)),
            (Event::Connected(false), _)
            | (Event::Finished(_), Some(ServiceWork { recording: false, .. })) => {
                work.remove(&name);
            }
            _ => {}
        }
    })
}
