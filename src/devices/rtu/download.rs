//! Adding what is new in one of the unit's logs to its file. The file alone says where to go on from.

use std::path::PathBuf;

use super::saver::{RANGES, Saver};
use super::{ClientState, Doubt, Log, RtuError, Scales, Snapshot, Warning, ring, second};
use crate::logfile::{self, Bookmarks, LineEnds, OwnLog, Period, Stamp};
use crate::modem::Connection;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Download {
    pub log: Log,
    pub file: PathBuf,
    /// The present file is to be kept under a dated name, and a new one begun.
    pub start_over: bool,
    /// The one-second recording began at this time.
    pub start: Option<Stamp>,
    pub scales: Scales,
}

/// What a download achieved, whether or not it reached the end.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Transfer {
    pub rows: u64,
    pub bytes: u64,
    pub latest: Option<Stamp>,
    pub fraction: Option<f32>,
    /// Between these two entries there were others, which the unit no longer has.
    pub gap: Option<Period>,
    /// This date was given to a newest entry that is not of the present time, and so could be of another day.
    pub unsure_newest: Option<Stamp>,
    /// Logging paused, or the clock was set, between these two entries. Nothing confirms the day of one of them.
    pub jump: Option<Period>,
    pub doubt: Option<Doubt>,
    /// The times leap by hours or more between these two entries, neither of which is in doubt.
    pub leap: Option<Period>,
    pub set_aside: Option<PathBuf>,
    pub file_warnings: Vec<logfile::Warning>,
    /// The recording's start was taken from the unit's trigger.
    pub assumed_start: Option<Stamp>,
    pub snapshot: Option<Snapshot>,
}

impl Transfer {
    pub fn warnings(&self) -> impl Iterator<Item = Warning> {
        let (doubt, gap) = (self.doubt.map(Warning::Doubt), self.gap.map(Warning::Gap));
        [doubt, gap, self.leap.map(Warning::Leap), self.unsure_newest.map(Warning::UnsureNewest)]
            .into_iter()
            .flatten()
    }
}

/// The file is opened before dialling, so that a locked one costs no call.
pub fn download(
    connection: &mut Connection,
    client_state: &mut ClientState,
    order: &Download,
    bookmarks: &Bookmarks,
    transfer: &mut Transfer,
    notify: &mut dyn FnMut(&Transfer),
) -> Result<(), RtuError> {
    let mut file = OwnLog::open(&order.file, order.log.title(), LineEnds::AfterRows, bookmarks)?;
    let (mut start_over, mut afresh) = (order.start_over, !connection.is_open());
    let outcome = connection.run_reconnecting(|channel, advanced| {
        let mut client = client_state.client(channel, std::mem::replace(&mut afresh, true));
        client.try_groups_again();
        let snapshot = transfer.snapshot.insert(client.snapshot()?).clone();
        snapshot.clock.device.ok_or(RtuError::NoClock)?;
        if std::mem::take(&mut start_over) && file.length() > 0 {
            transfer.set_aside = Some(file.set_aside(client.master.clock().civil())?);
        }
        notify(transfer);
        let (log, scaled) = (order.log, order.log.scaled(snapshot.valid(order.scales)));
        let [first, second] = snapshot.sampling.range_names().map(Option::unwrap_or_default);
        let mut saver = Saver {
            file: &mut file,
            log,
            detail: format!("of unit {:04X}{RANGES}{first} and {second}", snapshot.code),
            scaled,
            transfer,
            notify,
            advanced,
        };
        match log {
            Log::Second => second::fetch(&mut client, &snapshot, order.start, &mut saver),
            _ => ring::fetch(&mut client, &snapshot, &mut saver),
        }
    });
    transfer.file_warnings = file.take_warnings();
    outcome
}
