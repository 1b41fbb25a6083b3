//! The exchanges on a bus that is connected: the steps of polling, and the short jobs between them.

use super::{GmtEvent, GmtJob, scan_wait};
use crate::devices::gmt::{self, GmtError, Poller, Recording, Signal};
use crate::engine::drivers::JobSummary;
use crate::engine::drivers::recording::RecordingState;
use crate::engine::job::Emit;
use crate::engine::{Event, JobError, Progress};
use crate::modbus::{Master, Slave};
use crate::modem::Interruption;
use crate::stations::Station;

pub(super) struct Polling {
    pub poller: Poller,
    pub recording: RecordingState<Recording>,
    /// This error ended the last recording.
    pub failure: Option<GmtError>,
}

impl Polling {
    fn emit_state(&self, slave: Slave, emit: &Emit) {
        let Some(state) = self.poller.state(slave) else { return };
        if state.contact.is_alive() {
            emit(Event::Answered(None));
        }
        emit(Event::Gmt(GmtEvent::State(slave, state.clone())));
    }

    /// Marks every slave's values as stale if the line itself has gone.
    pub fn note_failure(&mut self, error: &GmtError, emit: &Emit) {
        if error.connect_error().is_some_and(|error| JobError::Connect(error.clone()) != JobError::CANCELLED)
        {
            self.poller.lose_all();
            self.poller.states().for_each(|(slave, _)| self.emit_state(slave, emit));
        }
    }

    /// Makes one exchange, and returns whether it ended a slave's reading.
    pub fn step(
        &mut self,
        master: &mut Master<'_>,
        emit: &Emit,
        summary: &mut JobSummary,
    ) -> Result<bool, GmtError> {
        let stepped = self.poller.step(master).map_err(GmtError::from);
        let Some(slave) = stepped.inspect_err(|error| self.note_failure(error, emit))? else {
            return Ok(false);
        };
        let offered = self
            .recording
            .offer(emit, summary, |recorder, plan| plan.offer(recorder, &mut self.poller, master.clock()));
        if let Err(error) = offered {
            self.failure = Some(error.clone());
            emit(Event::Gmt(GmtEvent::RecordingEnded(Some(error))));
        }
        self.emit_state(slave, emit);
        Ok(true)
    }

    pub fn end_recording(&mut self, emit: &Emit) {
        if self.recording.is_running() {
            let failure = self.recording.end(emit).err().map(GmtError::File);
            emit(Event::Gmt(GmtEvent::RecordingEnded(failure)));
        }
    }

    /// Runs a job that takes only a few exchanges.
    pub fn ask(
        &mut self,
        master: &mut Master<'_>,
        job: &GmtJob,
        station: &Station,
        emit: &Emit,
    ) -> Result<(), GmtError> {
        let tell = |event| emit(Event::Gmt(event));
        match *job {
            GmtJob::Watch(..) | GmtJob::Record(_) | GmtJob::Poll { .. } => {}
            GmtJob::Identify(slave) => tell(GmtEvent::Probed(slave, Some(gmt::identify(master, slave)?))),
            GmtJob::Scan(ref addresses) => {
                let mut found = 0;
                gmt::scan(master, addresses, scan_wait(station), &mut |slave, identity| {
                    found += usize::from(identity.is_some());
                    let fraction = Some(f32::from(slave.number()) / f32::from(*Slave::RANGE.end()));
                    let subject = Progress::about(
                        "modbus-scanning",
                        &[("mode", &station.modbus().name()), ("address", &slave), ("found", &found)],
                    );
                    emit(Event::Progress(Progress { fraction, ..subject }));
                    tell(GmtEvent::Probed(slave, identity.cloned()))
                })?;
            }
            GmtJob::Set(slave, signal, value) => {
                let held = gmt::set_signal(master, slave, signal, value)?;
                self.poller.note_value(slave, signal, held);
                self.emit_state(slave, emit);
                if held != value && !matches!(signal, Signal::Counter(_)) {
                    return Err(GmtError::NotKept(slave));
                }
            }
            GmtJob::Clock(slave, setting) => {
                let clock = match setting {
                    Some(setting) => gmt::set_clock(master, slave, setting)?,
                    None => gmt::read_clock(master, slave)?,
                };
                self.poller.note_clock(slave, clock);
                self.emit_state(slave, emit);
                tell(GmtEvent::Clock(slave, clock));
            }
            GmtJob::ReadMemory(slave, memory, size) => {
                let words = gmt::read_memory(master, slave, memory, size, &mut |done| {
                    emit(Event::Progress(Progress::at(done)))
                })?;
                tell(GmtEvent::Memory(slave, memory, words));
            }
            GmtJob::WriteMemory(slave, memory, ref changes) => {
                let mut done = 0;
                gmt::write_memory(master, slave, changes, &mut |words| {
                    done += words.len();
                    emit(Event::Progress(Progress::at(done as f32 / changes.len() as f32)));
                    tell(GmtEvent::Memory(slave, memory, words));
                })?;
            }
            GmtJob::SendSetup(setup, ref known) => gmt::send_setup(master, setup, known)?,
            GmtJob::CheckSetup(setup) => gmt::check_setup(master, setup)?,
        }
        Ok(())
    }
}
