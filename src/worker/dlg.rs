//! The SL-Data logger's jobs.

use std::path::Path;
use std::time::Duration;

use super::job::Emit;
use super::{Event, JobError, Notice};
use crate::devices::dlg::{self, Alarm, ClockSetting, DlgError, DownloadReport, Profile, Snapshot, Start};
use crate::link::Clock;
use crate::logfile::LogFile;
use crate::modem::Connection;

const PROGRESS_EVERY: Duration = Duration::from_millis(100);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DlgJob {
    Status,
    Download(Start),
    SetClock(ClockSetting),
    ClearAlarms,
}

#[derive(Clone, Debug, PartialEq)]
pub enum DlgEvent {
    Snapshot(Snapshot),
    /// What has been saved so far. The last of a download is exact.
    Download(DownloadReport),
}

pub(super) struct DlgWork<'a> {
    pub connection: &'a mut Connection,
    pub profile: &'a mut Profile,
    pub clock: &'a dyn Clock,
    pub emit: &'a Emit,
}

impl DlgWork<'_> {
    pub fn run(mut self, job: DlgJob, file: Option<&Path>) -> Result<(), JobError> {
        let outcome = match job {
            DlgJob::Status => dlg::read_snapshot(self.connection, self.profile).map(Some),
            DlgJob::SetClock(setting) => dlg::set_clock(self.connection, self.profile, setting).map(Some),
            DlgJob::ClearAlarms => dlg::clear_alarms(self.connection, self.profile).map(Some),
            DlgJob::Download(start) => self.download(file.ok_or(JobError::NoFile)?, start),
        };
        let snapshot = outcome.as_ref().ok().cloned().flatten();
        let rejected = |snapshot: &Snapshot| {
            snapshot.status.has(Alarm::ChecksumError) || snapshot.status.has(Alarm::InvalidCommand)
        };
        // With no fresh status to say otherwise, the user had better be told.
        if std::mem::take(&mut self.profile.probed) && snapshot.as_ref().is_none_or(rejected) {
            (self.emit)(Event::Notice(Notice::ProbeRaisedAlarm));
        }
        if let Some(snapshot) = snapshot {
            (self.emit)(Event::Dlg(DlgEvent::Snapshot(snapshot)));
        }
        Ok(outcome.map(drop)?)
    }

    /// Returns the status afterwards, if it may have changed through our doing.
    fn download(&mut self, file: &Path, start: Start) -> Result<Option<Snapshot>, DlgError> {
        // Before dialling, so that a locked file costs no call.
        let mut store = LogFile::open(file)?;
        let mut report = DownloadReport::default();
        let mut next_told = self.clock.now();
        let mut notify = |report: &DownloadReport| {
            if self.clock.now() >= next_told {
                next_told = self.clock.now() + PROGRESS_EVERY;
                (self.emit)(Event::Dlg(DlgEvent::Download(report.clone())));
            }
        };
        let outcome =
            dlg::download(self.connection, self.profile, &mut store, start, &mut report, &mut notify);
        (self.emit)(Event::Dlg(DlgEvent::Download(report)));
        outcome?;
        Ok(self.profile.probed.then(|| dlg::read_snapshot(self.connection, self.profile).ok()).flatten())
    }
}
