//! The SDI 02's jobs, and the file details that are fetched between them.

use std::collections::VecDeque;
use std::time::Duration;

use super::{DeviceError, DeviceJob, Driver, DriverContext, Factory, REFRESH_EVERY};
use crate::devices::clock::{ClockReading, ClockSetting};
use crate::devices::sdi::{
    self, CardPath, Client, ClientState, DownloadRequest, Entry, FileInfo, HandleCommand, HandleReply, Meter,
    Name, OpenFile, Overview, Phase, Preview, SdiError, SelfTest, Setting, Setup, Sram, SramAddress, Status,
    TestSize, Transfer, UploadRequest,
};
use crate::engine::job::Emit;
use crate::engine::{Activity, ErrorClass, Event, FileUse, Job, JobError, Notice, Progress};
use crate::link::{Baud, Clock, Throttle};
use crate::simulator::sdi::{Module, demo_card};
use crate::simulator::{LineSetup, Rig};
use crate::stations::Station;

/// Counting the free space takes the module seconds, so a job that follows at once goes first.
const OVERVIEW_PAUSE: Duration = Duration::from_millis(300);

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum SdiJob {
    Overview,
    /// Lists the names at once. The details follow while the station stays connected.
    Browse(CardPath),
    /// Lists the names with all their details.
    List(CardPath),
    Preview(CardPath),
    Download(DownloadRequest),
    Upload(UploadRequest),
    MakeFolder(CardPath),
    Rename(CardPath, Name),
    Remove {
        folder: CardPath,
        names: Vec<Name>,
        recursive: bool,
    },
    RemoveFolder(CardPath),
    Format,
    ClearErrors,
    /// Sets it first, if a setting is given.
    Clock(Option<ClockSetting>),
    ReadSram(Vec<SramAddress>),
    WriteSram(Sram),
    /// Applies these settings. With none, it only reads the present ones.
    Configure(Vec<Setting>),
    SelfTest(TestSize),
    Handle(HandleCommand),
    CloseHandles,
}

impl SdiJob {
    /// Whether listings and the free space may be different afterwards, however it ends.
    pub fn changes_card(&self) -> bool {
        use HandleCommand as H;
        match self {
            Self::Upload(_) | Self::MakeFolder(_) | Self::Rename(..) | Self::Remove { .. } => true,
            Self::RemoveFolder(_) | Self::Format | Self::SelfTest(_) | Self::CloseHandles => true,
            Self::Handle(command) => matches!(command, H::Open { .. } | H::Close(_)),
            _ => false,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum SdiEvent {
    Status(Status),
    Overview(Overview),
    /// It holds the entries so far, and whether they are all.
    Listing(CardPath, Vec<Entry>, bool),
    Details(CardPath, FileInfo),
    Preview(Preview),
    /// The last of a job is exact.
    Transfer(Transfer),
    Clock(ClockReading),
    Sram(Sram),
    Setup(Setup),
    SelfTest(SelfTest),
    Handle(HandleReply),
    OpenFiles([Option<OpenFile>; 2]),
}

impl DeviceJob for SdiJob {
    fn describe(&self) -> (Activity, FileUse) {
        let activity = match self {
            Self::Download(_) => Activity::Downloading,
            Self::Upload(_) => Activity::Uploading,
            Self::Remove { .. } | Self::RemoveFolder(_) => Activity::Deleting,
            Self::Format => Activity::Formatting,
            Self::SelfTest(_) => Activity::Testing,
            Self::Clock(Some(_)) => Activity::SettingClock,
            Self::Overview | Self::Browse(_) | Self::List(_) | Self::Preview(_) => Activity::Reading,
            Self::Clock(None) | Self::ReadSram(_) => Activity::Reading,
            _ => Activity::Working,
        };
        (activity, FileUse::None)
    }
}

impl From<&Transfer> for Progress {
    fn from(transfer: &Transfer) -> Self {
        let subject = match transfer.phase {
            Phase::Looking => "sdi-looking",
            Phase::Reading | Phase::Writing => "progress-file",
            Phase::Verifying => "sdi-verifying",
        };
        Self {
            fraction: transfer.fraction(),
            bytes_per_second: transfer.bytes_per_second(),
            time_left: transfer.time_left(),
            ..Self::about(subject, &[("file", &transfer.current)])
        }
    }
}

impl DeviceError for SdiError {
    fn class(&self) -> ErrorClass {
        match self {
            Self::File(error) => ErrorClass::of_file(error),
            Self::WouldReplace(_) | Self::WouldReplaceOnPc(_) | Self::Name(_) => ErrorClass::Question,
            _ => ErrorClass::Line,
        }
    }
}

impl From<SdiError> for JobError {
    fn from(error: SdiError) -> Self {
        match error {
            SdiError::Connect(error) => Self::Connect(error),
            other => Self::Sdi(other),
        }
    }
}

pub(super) const FACTORY: Factory = Factory {
    driver: |station, _| Box::new(SdiDriver::new(station)),
    demo: |clock, modem| {
        Rig::new(Module::new(Some(demo_card(clock)), clock), modem, LineSetup::default()).shared()
    },
};

struct SdiDriver {
    client_state: ClientState,
    /// The user believes that the module is at this rate.
    told_baud: Baud,
    undescribed: VecDeque<CardPath>,
    overview_due: bool,
}

impl SdiDriver {
    pub fn new(station: &Station) -> Self {
        Self {
            client_state: ClientState::new(station.reply_timeout(), station.framing),
            told_baud: station.framing.baud,
            undescribed: VecDeque::new(),
            overview_due: true,
        }
    }

    fn work(&mut self, job: &SdiJob, context: &mut DriverContext<'_>) -> Result<(), SdiError> {
        let (emit, client_state) = (context.emit, &mut self.client_state);
        let tell = |transfer: &Transfer| {
            emit(Event::Progress(transfer.into()));
            emit(Event::Sdi(SdiEvent::Transfer(transfer.clone())));
        };
        let mut meter = Meter::new(context.clock, &tell);
        let mut work = Work { emit, clock: context.clock, undescribed: &mut self.undescribed, seen: None };
        let outcome = match job {
            SdiJob::Download(order) => sdi::download(context.connection, client_state, order, &mut meter),
            SdiJob::Upload(order) => sdi::upload(context.connection, client_state, order, &mut meter),
            _ => context.connection.run(|channel| {
                sdi::with_client(channel, client_state, |client| work.run(job, client, &mut meter))
            }),
        };
        if let Some(Overview { status, clock, hardware, firmware, .. }) = work.seen {
            let identity = format!("SDI 02 {hardware}, {firmware}");
            emit(Event::Answered(Some(identity.clone())));
            let card = if status.has_card() { "present" } else { "missing" };
            context.record_contact(status.faults().map(sdi::Fault::code), Some(card), clock);
            context.record_identity(identity);
        }
        if matches!(job, SdiJob::Download(_) | SdiJob::Upload(_) | SdiJob::SelfTest(_)) {
            tell(&meter.transfer);
        }
        if matches!(job, SdiJob::Handle(_) | SdiJob::CloseHandles | SdiJob::Format) {
            emit(Event::Sdi(SdiEvent::OpenFiles(client_state.open_files().clone())));
        }
        if job.changes_card() {
            // Asking about a file that is gone would raise an error in the module.
            self.undescribed.clear();
        }
        self.overview_due = *job != SdiJob::Overview && (self.overview_due || job.changes_card());
        outcome
    }

    fn look(&mut self, context: &mut DriverContext<'_>) -> Result<(), SdiError> {
        let before = self.client_state.last_status();
        context.connection.run(|channel| sdi::with_client(channel, &mut self.client_state, |_| Ok(())))?;
        let status = self.client_state.last_status();
        self.overview_due |= status.has_card() != before.has_card();
        (context.emit)(Event::Answered(None));
        (context.emit)(Event::Sdi(SdiEvent::Status(status)));
        Ok(())
    }
}

impl Driver for SdiDriver {
    fn run(&mut self, job: &Job, context: &mut DriverContext<'_>) -> Result<(), JobError> {
        let outcome = match job {
            Job::Connect => self.look(context),
            Job::Test => self.work(&SdiJob::Overview, context),
            Job::Sdi(job) => self.work(job, context),
            _ => return Err(JobError::Crashed),
        };
        if std::mem::replace(&mut self.told_baud, self.client_state.baud()) != self.told_baud {
            (context.emit)(Event::Notice(Notice::OtherBaud(self.told_baud)));
        }
        Ok(outcome?)
    }

    fn poll_delay(&self, _: &dyn Clock) -> Duration {
        match (self.undescribed.is_empty(), self.overview_due) {
            (false, _) => Duration::ZERO,
            (true, true) => OVERVIEW_PAUSE,
            (true, false) => REFRESH_EVERY,
        }
    }

    fn poll(&mut self, context: &mut DriverContext<'_>) -> Result<(), JobError> {
        let Some(file) = self.undescribed.front() else {
            let due = self.overview_due;
            let outcome = self.run(&if due { Job::Sdi(SdiJob::Overview) } else { Job::Connect }, context);
            self.overview_due |= due && outcome.is_err();
            return outcome;
        };
        match context.connection.run(|channel| Client::new(channel, &mut self.client_state).info(file)) {
            Ok(info) => (context.emit)(Event::Sdi(SdiEvent::Details(file.clone(), info))),
            // The card was taken out, which the next look at the status will tell.
            Err(SdiError::NoCard) => self.undescribed.clear(),
            Err(SdiError::NotFound(_)) => {}
            Err(error) => return Err(error.into()),
        }
        self.undescribed.pop_front();
        Ok(())
    }

    fn abandon_command(&mut self, context: &mut DriverContext<'_>) {
        self.client_state.expect_half_command();
        self.leave(context);
    }

    fn leave(&mut self, context: &mut DriverContext<'_>) {
        if context.connection.is_open() {
            // If it fails the line is dead, as the user has been told. The next connection offers to close any handles.
            _ = context.connection.run(|channel| Client::new(channel, &mut self.client_state).tidy_up());
        }
    }
}

/// This runs the jobs that each need one client of the module.
struct Work<'a> {
    emit: &'a Emit,
    clock: &'a dyn Clock,
    undescribed: &'a mut VecDeque<CardPath>,
    seen: Option<Overview>,
}

impl Work<'_> {
    fn run(&mut self, job: &SdiJob, client: &mut Client<'_>, meter: &mut Meter<'_>) -> Result<(), SdiError> {
        let emit = self.emit;
        let tell = |event| emit(Event::Sdi(event));
        match job {
            SdiJob::Overview => tell(SdiEvent::Overview(self.seen.insert(client.overview()?).clone())),
            SdiJob::Browse(folder) => self.browse(client, folder)?,
            // A name that has no details may have been damaged in the listing, so that is read once more.
            SdiJob::List(folder) => _ = self.list(client, folder)? || self.list(client, folder)?,
            SdiJob::Preview(file) => tell(SdiEvent::Preview(client.preview(file)?)),
            SdiJob::Download(_) | SdiJob::Upload(_) => {}
            SdiJob::MakeFolder(folder) => client.make_folder(folder)?,
            SdiJob::Rename(file, name) => client.rename(file, name)?,
            SdiJob::Remove { folder, names, recursive } => {
                client.remove(folder, names, *recursive, &|path| {
                    emit(Event::Progress(Progress::about("progress-file", &[("file", path)])))
                })?;
            }
            SdiJob::RemoveFolder(folder) => client.remove_folder(folder)?,
            SdiJob::Format => {
                emit(Event::Progress(Progress::about("sdi-formatting-advice", &[])));
                client.format()?;
            }
            SdiJob::ClearErrors => tell(SdiEvent::Status(client.clear_errors()?)),
            SdiJob::Clock(None) => tell(SdiEvent::Clock(client.clock()?)),
            SdiJob::Clock(Some(setting)) => tell(SdiEvent::Clock(client.set_clock(*setting)?)),
            SdiJob::ReadSram(addresses) => tell(SdiEvent::Sram(client.read_sram(addresses.iter().copied())?)),
            SdiJob::WriteSram(bytes) => {
                client.write_sram(bytes).map(|()| tell(SdiEvent::Sram(bytes.clone())))?
            }
            SdiJob::Configure(changes) => tell(SdiEvent::Setup(client.configure(changes)?)),
            SdiJob::SelfTest(size) => tell(SdiEvent::SelfTest(client.self_test(*size, meter)?)),
            SdiJob::Handle(command) => tell(SdiEvent::Handle(client.handle_command(command)?)),
            SdiJob::CloseHandles => client.close_all_handles()?,
        }
        Ok(())
    }

    /// Returns whether every file had its details.
    fn list(&mut self, client: &mut Client<'_>, folder: &CardPath) -> Result<bool, SdiError> {
        match self.browse(client, folder) {
            Err(SdiError::NotFound(_)) if client.is_folder(folder)? == Some(false) => {
                return Err(SdiError::NotAFolder(folder.clone()));
            }
            listed => listed?,
        }
        self.undescribed.drain(..).try_fold(true, |all, file| match client.info(&file) {
            Err(SdiError::NotFound(_)) => Ok(false),
            info => {
                (self.emit)(Event::Sdi(SdiEvent::Details(file, info?)));
                Ok(all)
            }
        })
    }

    fn browse(&mut self, client: &mut Client<'_>, folder: &CardPath) -> Result<(), SdiError> {
        self.undescribed.clear();
        let mut throttle = Throttle::new(self.clock);
        let tell = |entries: &[Entry], whole| {
            (self.emit)(Event::Sdi(SdiEvent::Listing(folder.clone(), entries.to_vec(), whole)))
        };
        let entries = client.list(folder, &mut |entries| throttle.run_if_due(|| tell(entries, false)))?;
        tell(&entries, true);
        let files = entries.iter().filter(|entry| !entry.folder).filter_map(|entry| entry.name.usable());
        self.undescribed.extend(files.map(|name| folder.join(name)));
        // The window shows them by name, so its first rows are filled in first.
        self.undescribed.make_contiguous().sort();
        Ok(())
    }
}
