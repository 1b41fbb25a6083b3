//! The Babuc's jobs, and the polling and recording that go on between them.

use std::path::{Path, PathBuf};
use std::time::Duration;

use super::recording::{RecordingState, add_single_row};
use super::{DeviceError, DeviceJob, Driver, DriverContext, Factory};
use crate::devices::babuc::{
    self, BabucError, Backup, Client, Content, Opcode, ProfileDraft, Route, SavedSurvey, Survey, UnitId,
};
use crate::engine::job::Emit;
use crate::engine::{Activity, ErrorClass, Event, FileUse, Job, JobError, Progress};
use crate::link::{Clock, PortAddress, Throttle};
use crate::logfile::{Recorder, Replacement};
use crate::modem::Channel;
use crate::simulator::babuc::{Bus, MADE_UP_ID, Unit, made_up_profile};
use crate::simulator::{LineSetup, Rig};
use crate::stations::Station;
use crate::store::{Home, Settings, babuc_file};

const REFRESH_EVERY: Duration = Duration::from_secs(1);

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum BabucJob {
    Values,

    /// Saves each content in its file, in turn.
    Save(Vec<(Content, PathBuf)>),
    /// Does the same, but fetches of a survey only what its file lacks, where that can be proved.
    SaveNew(Vec<(Content, PathBuf)>),
    BackUp(PathBuf),
    Restore(PathBuf),
}

#[derive(Clone, Debug, PartialEq)]
pub enum BabucEvent {
    Values(Vec<f32>),

    /// `old_file` is the name under which an earlier file was kept.
    Saved {
        file: PathBuf,
        bytes: usize,
        old_file: Option<PathBuf>,
    },
    /// So many bytes were fetched to bring a survey up to date. `can_be_continued` is about the next time.
    Updated {
        fetched: usize,
        can_be_continued: bool,
    },
}

/// The profile is read for each job, since the user may be working on it. A demo needs neither it nor an ID.
pub fn babuc_route(home: &Home, station: &Station) -> Result<Route, JobError> {
    let (details, is_demo) = (station.babuc(), matches!(station.port, PortAddress::Demo(_)));
    let draft = match &details.profile {
        Some(path) => babuc_file::load(home, path).map_err(JobError::Stored)?,
        None => ProfileDraft(made_up_profile().filter(|_| is_demo).collect()),
    };
    let profile = draft.validate().map_err(|_| BabucError::NoProfile)?;
    let id = details.id.or(is_demo.then_some(UnitId(MADE_UP_ID))).ok_or(BabucError::NoId)?;
    let reply_id = details.reply_id.unwrap_or(id);
    Ok(Route {
        profile,
        id,
        reply_id,
        timeout: station.reply_timeout(),
        framing: station.framing,
        rts_lead: details.rts_lead,
    })
}

impl DeviceJob for BabucJob {
    fn describe(&self) -> (Activity, FileUse) {
        match self {
            Self::Values => (Activity::Reading, FileUse::None),

            Self::Save(_) | Self::SaveNew(_) | Self::BackUp(_) => (Activity::Downloading, FileUse::None),
            Self::Restore(_) => (Activity::Writing, FileUse::None),
        }
    }
}

impl DeviceError for BabucError {
    fn class(&self) -> ErrorClass {
        match self {
            Self::File(error) => ErrorClass::of_file(error),
            Self::NoProfile | Self::NoId | Self::NoOpcode(_) => ErrorClass::Permanent,
            _ => ErrorClass::Line,
        }
    }
}

impl From<BabucError> for JobError {
    fn from(error: BabucError) -> Self {
        match error {
            BabucError::Connect(error) => Self::Connect(error),
            other => Self::Babuc(other),
        }
    }
}

pub(super) const FACTORY: Factory = Factory {
    driver: |_, _| Box::new(BabucDriver { recording: RecordingState::STOPPED }),
    demo: |clock, modem| {
        Rig::new(Bus::new(vec![Unit::new(MADE_UP_ID, 1024)], clock), modem, LineSetup::default()).shared()
    },
};

struct BabucDriver {
    /// Its plan is the interval between rows.
    recording: RecordingState<Duration>,
}

impl BabucDriver {
    fn values(&mut self, context: &mut DriverContext<'_>, route: &Route) -> Result<Vec<f32>, BabucError> {
        route.profile.check_values()?;
        let values = context.connection.run(|channel| Client::new(channel, route).values())?;
        context.record_contact([], None, None);
        (context.emit)(Event::Answered(Some(format!("Babuc ABC, CH1–CH{}", values.len()))));
        (context.emit)(Event::Babuc(BabucEvent::Values(values.clone())));
        let (clock, names) = (context.clock, &context.station.babuc().channels);
        self.recording.offer(context.emit, context.summary, |recorder, &every| {
            if recorder.is_due(every, clock) {
                babuc::record(recorder, route.id, names, &values, clock)
            } else {
                Ok(())
            }
        })?;
        Ok(values)
    }

    fn work(&mut self, job: &BabucJob, context: &mut DriverContext<'_>) -> Result<(), JobError> {
        let route = babuc_route(context.home, context.station)?;
        match job {
            BabucJob::Values => drop(self.values(context, &route)?),
            BabucJob::Save(wanted) => {
                wanted.iter().try_for_each(|(content, _)| content.check(&route.profile))?;
                wanted.iter().try_for_each(|(content, file)| save(context, &route, *content, file))?;
            }
            BabucJob::SaveNew(wanted) => {
                Content::SystemStatus.check(&route.profile)?;
                wanted.iter().try_for_each(|(content, _)| content.check(&route.profile))?;
                wanted.iter().try_for_each(|(content, file)| match *content {
                    Content::Survey(survey) => save_new(context, &route, survey, file),
                    other => save(context, &route, other, file),
                })?;
            }
            BabucJob::BackUp(file) => {
                route.profile.needs(&[Opcode::TrCfgMem]).and(route.profile.range())?;
                back_up(context, &route, file, 1.0)?;
            }
            BabucJob::Restore(file) => restore(context, &route, file)?,
        }
        Ok(())
    }
}

fn open_recorder(context: &DriverContext<'_>) -> Result<Recorder, JobError> {
    Ok(babuc::open_recorder(context.file()?, &context.home.bookmarks())?)
}

/// `file` is made ready before dialling, and appears only once `fetch` has all of it.
fn into_file(
    context: &mut DriverContext<'_>,
    file: &Path,
    fetch: impl FnOnce(&mut DriverContext<'_>) -> Result<Vec<u8>, BabucError>,
) -> Result<(), BabucError> {
    if file.starts_with(context.home.data_folder()) {
        // If this fails, writing the file says why.
        _ = file.parent().map(std::fs::create_dir_all);
    }
    let target = Replacement::begin(file, &Settings::load(context.home).unwrap_or_default().data_files())?;
    let bytes = fetch(context)?;
    context.record_contact([], None, None);
    let old_file = target.finish_keeping(&bytes, context.clock.civil())?;
    (context.emit)(Event::Babuc(BabucEvent::Saved { file: file.to_owned(), bytes: bytes.len(), old_file }));
    Ok(())
}

fn save(
    context: &mut DriverContext<'_>,
    route: &Route,
    content: Content,
    file: &Path,
) -> Result<(), BabucError> {
    into_file(context, file, |context| {
        let tell = &mut byte_progress(context.emit, context.clock);
        context.connection.run_reconnecting(|channel, _| Client::new(channel, route).fetch(content, tell))
    })
}

fn save_new(
    context: &mut DriverContext<'_>,
    route: &Route,
    survey: Survey,
    file: &Path,
) -> Result<(), BabucError> {
    let (mut saved, mut fetched) = (SavedSurvey::open(file)?, 0);
    into_file(context, file, |context| {
        let tell = &mut byte_progress(context.emit, context.clock);
        let update =
            |channel: Channel<'_>, _: &mut bool| saved.update(&mut Client::new(channel, route), survey, tell);
        fetched = context.connection.run_reconnecting(update)?;
        Ok(saved.bytes.clone())
    })?;
    saved.save_marks()?;
    (context.emit)(Event::Babuc(BabucEvent::Updated { fetched, can_be_continued: saved.can_be_continued() }));
    Ok(())
}

fn byte_progress<'a>(emit: &'a Emit, clock: &'a dyn Clock) -> impl FnMut(usize) + 'a {
    let mut throttle = Throttle::new(clock);
    move |bytes| {
        throttle.run_if_due(|| {
            emit(Event::Progress(Progress { bytes: Some(bytes as u64), ..Progress::default() }))
        })
    }
}

/// The backup counts as this `share` of the job's progress.
fn back_up(
    context: &mut DriverContext<'_>,
    route: &Route,
    file: &Path,
    share: f32,
) -> Result<Backup, BabucError> {
    let mut read = None;
    into_file(context, file, |context| {
        let (emit, mut throttle) = (context.emit, Throttle::new(context.clock));
        let tell = &mut |done| throttle.run_if_due(|| emit(Event::Progress(Progress::at(done * share))));
        let backup =
            context.connection.run_reconnecting(|channel, _| Client::new(channel, route).back_up(tell))?;
        Ok(read.insert(backup).to_bytes())
    })?;
    read.ok_or(BabucError::NoReply)
}

/// What the unit holds is first saved beside `file`, so that there is always a way back.
fn restore(context: &mut DriverContext<'_>, route: &Route, file: &Path) -> Result<(), BabucError> {
    const READING_SHARE: f32 = 0.33;
    let wanted = Backup::read(file)?;
    wanted.check(route)?;
    let mut name = file.file_stem().unwrap_or_default().to_owned();
    name.push(context.clock.civil().strftime("-before-%Y-%m-%d-%H%M%S.cfg").to_string());
    let (before, emit) = (file.with_file_name(name), context.emit);
    let (held, mut throttle) =
        (back_up(context, route, &before, READING_SHARE)?, Throttle::new(context.clock));
    let tell = &mut |done| {
        throttle
            .run_if_due(|| emit(Event::Progress(Progress::at(READING_SHARE + done * (1.0 - READING_SHARE)))))
    };
    let restored = context
        .connection
        .run_reconnecting(|channel, _| Client::new(channel, route).restore(&wanted, &held, tell));
    restored.map_err(|error| BabucError::HalfRestored(Box::new(error), before))
}

impl Driver for BabucDriver {
    fn run(&mut self, job: &Job, context: &mut DriverContext<'_>) -> Result<(), JobError> {
        match job {
            Job::Connect | Job::Test => self.work(&BabucJob::Values, context),
            Job::Babuc(job) => self.work(job, context),
            _ => Err(JobError::Crashed),
        }
    }

    /// Reads the values, and adds them as one row unless a recording is running.
    fn collect(&mut self, context: &mut DriverContext<'_>) -> Result<(), JobError> {
        let route = babuc_route(context.home, context.station)?;
        let own = (!self.recording.is_running()).then(|| open_recorder(context)).transpose()?;
        let values = self.values(context, &route)?;
        if let Some(recorder) = own {
            let (clock, names) = (context.clock, &context.station.babuc().channels);
            add_single_row(recorder, context, |recorder| {
                babuc::record(recorder, route.id, names, &values, clock)
            })?;
        }
        Ok(())
    }

    fn record(&mut self, every: Option<Duration>, context: &mut DriverContext<'_>) -> Result<(), JobError> {
        match every {
            Some(every) => self.recording.start(every, context.emit, || open_recorder(context)),
            None => Ok(self.recording.end(context.emit).map_err(BabucError::File)?),
        }
    }

    fn poll_delay(&self, _: &dyn Clock) -> Duration {
        REFRESH_EVERY
    }

    fn leave(&mut self, context: &mut DriverContext<'_>) {
        // Each row was synced as it was written, so nothing is left to fail.
        _ = self.recording.end(context.emit);
    }
}
