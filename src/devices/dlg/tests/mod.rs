//! The logger's procedures against the simulator, in simulated time.

mod calls;
mod control;
mod damage;
mod dated;
mod dated_sweeps;
mod downloads;
mod fast;
mod imports;
mod mixtures;
mod searches;
mod sweeps;

use std::path::PathBuf;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use jiff::civil::DateTime;

use super::*;
use crate::link::{Baud, Cancel, Clock, LinkError, Moment, SimulatedClock};
use crate::logfile::{FileError, Store};
use crate::modem::{ConnectError, Connection, Step};
use crate::simulator::dlg::{AtEnd, Greenhouse, Logger, Readings, SecondByte, Space};
use crate::simulator::{Fault, Modem, ModemSetup, Rig};
use crate::site::{Site, line, pairs};

const HEALTHY: u16 = 0x3000;

/// A header and `rows` samples, the first on `day` of March 2025.
fn card_from(day: i8, rows: i64) -> Vec<u8> {
    let start = jiff::civil::datetime(2025, 3, day, 0, 0, 0, 0);
    let mut card = Vec::new();
    Greenhouse::new(start, Duration::from_secs(60))
        .sample_until(start + jiff::SignedDuration::from_mins(rows - 1), &mut card);
    card
}

fn card(rows: i64) -> Vec<u8> {
    card_from(1, rows)
}

fn all_readings() -> impl Iterator<Item = Readings> {
    [SecondByte::InPlace, SecondByte::Marked, SecondByte::Shifted].into_iter().flat_map(|second_byte| {
        [Space::None, Space::Required, Space::Skipped].into_iter().flat_map(move |space| {
            [AtEnd::Empty, AtEnd::Refuses].map(|at_end| Readings { second_byte, space, at_end })
        })
    })
}

/// A file in memory, whose disk fills up at a chosen write.
#[derive(Default)]
struct MemoryFile {
    bytes: Vec<u8>,
    set_aside: Vec<Vec<u8>>,
    writes_left: Option<usize>,
    unsynced: bool,
}

impl MemoryFile {
    fn write(&mut self) -> Result<(), FileError> {
        self.writes_left = self
            .writes_left
            .map(|left| left.checked_sub(1).ok_or(FileError::DiskFull(PathBuf::new())))
            .transpose()?;
        Ok(())
    }
}

impl Store for MemoryFile {
    fn length(&self) -> u64 {
        self.bytes.len() as u64
    }

    fn read_at(&mut self, offset: u64, count: usize) -> Result<Vec<u8>, FileError> {
        Ok(self.bytes.iter().skip(offset as usize).take(count).copied().collect())
    }

    fn append(&mut self, bytes: &[u8]) -> Result<(), FileError> {
        self.write()?;
        self.bytes.extend_from_slice(bytes);
        self.unsynced = true;
        Ok(())
    }

    fn sync(&mut self) -> Result<(), FileError> {
        self.unsynced = false;
        self.write()
    }

    fn set_aside(&mut self, _: DateTime) -> Result<PathBuf, FileError> {
        self.set_aside.push(std::mem::take(&mut self.bytes));
        Ok("old".into())
    }

    fn set_end_aside(&mut self, length: u64) -> Result<crate::logfile::Warning, FileError> {
        self.set_aside.push(self.bytes.split_off(length as usize));
        Ok(crate::logfile::Warning::EndSetAside { file: "log".into(), kept: "end".into() })
    }

    fn replace_with(&mut self, _: crate::system::StagedFile) -> Result<(), FileError> {
        unreachable!("a file in memory has no gap")
    }
}

/// It is run after each write by the PC.
type Hook = Arc<dyn Fn(&mut Rig<Logger>, &Cancel) + Send + Sync>;

/// A PC and a logger at 9600 baud.
type Fixture = Site<Logger, Pc>;

struct Pc {
    file: MemoryFile,
    client_state: ClientState,
    hook: Hook,
    report: DownloadReport,
}

impl Fixture {
    fn by_cable(card: Vec<u8>) -> Self {
        Self::new(card, None, Duration::ZERO)
    }

    fn by_modem(card: Vec<u8>, setup: ModemSetup) -> Self {
        Self::new(card, Some(Modem::new(setup)), Duration::from_millis(700))
    }

    fn new(card: Vec<u8>, modem: Option<Modem>, round_trip: Duration) -> Self {
        let clock = SimulatedClock::default();
        let mut logger = Logger::new(card, &clock);
        logger.read_time = Duration::from_millis(30);
        let pc = Pc {
            file: MemoryFile::default(),
            client_state: ClientState::new(CABLE_TIMEOUT, &FRAMING, Dialect::default()),
            hook: Arc::new(|_, _| {}),
            report: DownloadReport::default(),
        };
        Self::of(clock, Rig::new(logger, modem, line(Baud::B9600, round_trip)), pc)
    }

    /// Uses the strictest logger, whose buffer is busy until its reply has gone out.
    fn in_fast_mode(mut self) -> Self {
        self.client_state.fast = FastMode::On;
        self.rig().device.byte_time = Baud::B9600.time_for(1);
        self
    }

    /// Runs `action` right after the PC's write number `step`, counted from 0.
    fn at_step(&mut self, step: usize, action: impl Fn(&mut Rig<Logger>, &Cancel) + Send + Sync + 'static) {
        self.hook = Arc::new(move |rig, cancel| {
            if rig.steps == step + 1 {
                action(rig, cancel);
            }
        });
    }

    fn connect(&self) -> Connection {
        let (cancel, mut port) = (Cancel::default(), self.port());
        let (rig, hook, flag) = (self.rig.clone(), self.hook.clone(), cancel.clone());
        port.after_write = Some(Arc::new(move || hook(&mut rig.lock().unwrap(), &flag)));
        let mut connection = self.connection(port);
        connection.set_cancel(&cancel);
        connection
    }

    fn download_from(&mut self, start: Start) -> Result<(), DlgError> {
        let (mut connection, Pc { client_state, file, report, .. }) = (self.connect(), &mut self.pc);
        *report = DownloadReport::default();
        let plan = Plan { start, ..Plan::USUAL };
        download(&mut connection, client_state, ("in memory".as_ref(), file), plan, report, &mut |_| {})
    }

    fn download(&mut self) -> Result<(), DlgError> {
        self.download_from(Start::Continue)
    }

    /// Downloads, which must succeed and leave the file equal to the card.
    #[track_caller]
    fn complete(&mut self, case: &str) {
        assert_eq!((self.download(), self.file_equals_card()), (Ok(()), true), "{case}");
    }

    fn file_equals_card(&self) -> bool {
        self.file.bytes == self.rig().device.card
    }
}
