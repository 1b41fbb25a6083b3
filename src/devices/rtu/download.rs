//! Adding what is new in one of the unit's logs to its file. The file alone says where to go on from.

use std::path::PathBuf;

use super::entry::{DAY_COLUMN, Entry, minute_of};
use super::{Log, Profile, RtuError, Scale, Scales, Snapshot, ring, second};
use crate::logfile::{Header, Item, OwnLog, Period, Stamp};
use crate::modem::Connection;

/// Enough for the last minute of the one-second log.
const TAIL_BYTES: u64 = 8192;
/// Counts mean nothing without them, so a change of range begins a new header.
const RANGES: &str = ", ranges ";

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Download {
    pub log: Log,
    pub file: PathBuf,
    /// Keep the present file under a dated name, and begin a new one.
    pub start_over: bool,
    /// Of the one-second recording.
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
    /// The date given to a newest entry that is not of the present time, and so could be of another day.
    pub unsure_newest: Option<Stamp>,
    /// Logging paused, or the clock was set, between these two entries. Nothing confirms the day of the earlier ones.
    pub jump: Option<Period>,
    pub set_aside: Option<PathBuf>,
    /// The recording's start was taken from the unit's trigger.
    pub assumed_start: Option<Stamp>,
    pub snapshot: Option<Snapshot>,
}

/// The file is opened before dialling, so that a locked one costs no call.
pub fn download(
    connection: &mut Connection,
    profile: &mut Profile,
    order: &Download,
    transfer: &mut Transfer,
    notify: &mut dyn FnMut(&Transfer),
) -> Result<(), RtuError> {
    let mut file = OwnLog::open(&order.file, order.log.title())?;
    let (mut start_over, mut afresh) = (order.start_over, !connection.is_open());
    connection.persist(|channel, advanced| {
        let mut client = profile.client(channel, std::mem::replace(&mut afresh, true));
        client.try_groups_again();
        let snapshot = transfer.snapshot.insert(client.snapshot()?).clone();
        snapshot.clock.device.ok_or(RtuError::NoClock)?;
        if std::mem::take(&mut start_over) && file.length() > 0 {
            transfer.set_aside = Some(file.set_aside(client.master.clock().civil())?);
        }
        notify(transfer);
        let (log, scaled) = (order.log, order.log.scaled(snapshot.valid(order.scales)));
        let [first, second] =
            snapshot.ranges.map(|range| range.map_or("off".into(), |range| range.to_string()));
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
    })
}

/// An entry with its date worked out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Dated {
    pub time: Stamp,
    pub entry: Entry,
}

impl Dated {
    pub fn new(time: Stamp, values: Vec<i64>) -> Self {
        Self { time, entry: Entry { minute: minute_of(time), values } }
    }
}

pub(super) struct Saver<'a> {
    file: &'a mut OwnLog,
    pub log: Log,
    /// What the header of new rows says after the title.
    pub detail: String,
    scaled: Vec<(usize, Scale)>,
    pub transfer: &'a mut Transfer,
    notify: &'a mut dyn FnMut(&Transfer),
    advanced: &'a mut bool,
}

impl Saver<'_> {
    pub fn file_detail(&self) -> Option<&str> {
        self.file.header().map(|header| header.detail.as_str())
    }

    pub fn is_same_unit(&self) -> bool {
        self.file_detail().and_then(|detail| detail.split(RANGES).next()) == self.detail.split(RANGES).next()
    }

    /// The file's last rows, newest first.
    pub fn tail(&mut self, count: usize) -> Result<Vec<Dated>, RtuError> {
        let raw = self.log.raw_names().len();
        let row = |item| match item {
            Item::Row(time, cells) => Some(Dated::new(
                time,
                cells.into_iter().take(raw).flatten().map(|value: f64| value as i64).collect(),
            )),
            Item::Event(..) => None,
        };
        Ok(self.file.last_items(TAIL_BYTES)?.into_iter().rev().filter_map(row).take(count).collect())
    }

    /// Oldest first. A daily row's `day` is this far from its time.
    pub fn save(&mut self, rows: &[Dated], day_offset: i64, fraction: f32) -> Result<(), RtuError> {
        let (mut channels, daily) = (self.log.raw_names(), self.log == Log::Daily);
        let in_units: Vec<String> = self
            .scaled
            .iter()
            .map(|(column, scale)| format!("{}({})", channels[*column], scale.range.unit()))
            .collect();
        channels.extend(in_units.into_iter().chain(daily.then(|| DAY_COLUMN.to_owned())));
        let item = |Dated { time, entry }: &Dated| {
            let scaled = self.scaled.iter().map(|&(column, scale)| {
                format!("{:.*}", scale.decimals(), scale.apply(entry.values[column]) + 0.0)
            });
            let day = daily.then(|| Stamp(time.0 + day_offset).civil().strftime("%Y%m%d").to_string());
            Item::Row(*time, entry.values.iter().map(i64::to_string).chain(scaled).chain(day).collect())
        };
        if let Some(last) = rows.last() {
            let before = self.file.length();
            self.file.append(
                &Header { detail: self.detail.clone(), channels },
                &rows.iter().map(item).collect::<Vec<_>>(),
            )?;
            self.transfer.rows += rows.len() as u64;
            self.transfer.bytes += self.file.length() - before;
            (self.transfer.latest, *self.advanced) = (Some(last.time), true);
        }
        self.transfer.fraction = Some(fraction);
        (self.notify)(self.transfer);
        Ok(())
    }
}
