//! The recording of a device that keeps no log: starting it, reporting its rows, and ending it when its file fails.

use super::{DriverContext, JobSummary};
use crate::engine::job::Emit;
use crate::engine::{Event, JobError, Notice};
use crate::logfile::{FileError, Recorder};

/// Holds a recording while one is running. `Plan` is what the device needs to know of it, such as its interval.
pub(super) struct RecordingState<Plan>(Option<(Recorder, Plan)>);

impl<Plan> RecordingState<Plan> {
    pub const STOPPED: Self = Self(None);

    pub fn is_running(&self) -> bool {
        self.0.is_some()
    }

    pub fn plan(&self) -> Option<&Plan> {
        self.0.as_ref().map(|(_, plan)| plan)
    }

    /// A recording that is running goes on under the new plan. A new one begins with a header, which marks the gap.
    pub fn start(
        &mut self,
        plan: Plan,
        emit: &Emit,
        open: impl FnOnce() -> Result<Recorder, JobError>,
    ) -> Result<(), JobError> {
        let recorder = match self.0.take() {
            Some((recorder, _)) => recorder,
            None => {
                let mut recorder = open()?;
                recorder.log.repeat_header();
                recorder
            }
        };
        emit(Event::Recording(Some(recorder.rows)));
        self.0 = Some((recorder, plan));
        Ok(())
    }

    /// Lets `write` add a row if a recording is running. A failure ends the recording.
    pub fn offer<E>(
        &mut self,
        emit: &Emit,
        summary: &mut JobSummary,
        write: impl FnOnce(&mut Recorder, &Plan) -> Result<(), E>,
    ) -> Result<(), E> {
        let Some((recorder, plan)) = &mut self.0 else { return Ok(()) };
        match write_and_report(recorder, emit, summary, |recorder| write(recorder, plan)) {
            Ok(true) => emit(Event::Recording(Some(recorder.rows))),
            Ok(false) => {}
            Err(error) => {
                // The first error is the one to tell.
                _ = self.end(emit);
                return Err(error);
            }
        }
        Ok(())
    }

    pub fn end(&mut self, emit: &Emit) -> Result<(), FileError> {
        let Some((mut recorder, _)) = self.0.take() else { return Ok(()) };
        let synced = recorder.log.sync();
        emit(Event::Recording(None));
        synced
    }
}

/// Lets `write` add the one row of a collection, which is no recording to the user. Returns whether it did.
pub(super) fn add_single_row<E>(
    mut recorder: Recorder,
    context: &mut DriverContext<'_>,
    write: impl FnOnce(&mut Recorder) -> Result<(), E>,
) -> Result<bool, E> {
    write_and_report(&mut recorder, context.emit, context.summary, write)
}

fn write_and_report<E>(
    recorder: &mut Recorder,
    emit: &Emit,
    summary: &mut JobSummary,
    write: impl FnOnce(&mut Recorder) -> Result<(), E>,
) -> Result<bool, E> {
    let (rows, bytes) = (recorder.rows, recorder.bytes);
    let outcome = write(recorder);
    let warnings = recorder.log.take_warnings().into_iter().map(Notice::File);
    for notice in warnings.chain(recorder.full_files.drain(..).map(Notice::FileFull)) {
        emit(Event::Notice(notice.clone()));
        summary.add_warning(JobError::Notice(notice));
    }
    outcome?;
    summary.rows += recorder.rows - rows;
    summary.bytes += recorder.bytes - bytes;
    if recorder.rows > rows {
        emit(Event::RowsAdded);
    }
    Ok(recorder.rows > rows)
}
