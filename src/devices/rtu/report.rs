//! Each day's figures, read back from the daily log and the SMS log on the PC.
//!
//! Counts mean nothing without their range, so a day keeps the one that its header names, and is scaled only for that.

use std::path::Path;

use jiff::civil::Date;

use super::entry::DAY_COLUMN;
use super::inbox::{MARK, UNKNOWN_RANGE};
use super::saver::IN_DOUBT;
use super::sms_dates::{EntryTime, entry_time};
use super::{Body, Log, Message, Range, RtuError, Scale, Scales};
use crate::link::Cancel;
use crate::logfile::{Entry, Index, LogError, MarkKind, Monitor, Sample, Stamp};

/// This is over a century of days, and bounds what a file of another kind can cost.
const MOST_ENTRIES: u64 = 100_000;

/// One day's figures.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DayReport {
    pub day: Date,
    /// Each channel's figures come in the order of [`super::DAILY_FIGURES`].
    pub channels: [[i64; 10]; 2],
    /// These are the names of the ranges in use that day, if the log gives them.
    pub ranges: [Option<String>; 2],
    pub scales: Scales,
    pub by_sms: bool,
    /// Its date is in doubt: the log says so, or it came by SMS together with other days.
    pub unsure: bool,
}

impl DayReport {
    /// Returns the mean, the deviation, and how often and for how many seconds the channel was out of limits.
    pub fn summary(&self, channel: usize) -> [i64; 4] {
        [0, 9, 1, 2].map(|figure| self.channels[channel][figure])
    }

    /// Reads both logs that lie beside a station's `file`. Its `scales` apply to the days that were in their ranges.
    pub fn of_station(file: &Path, scales: Scales) -> Result<Vec<Self>, RtuError> {
        Self::read_all(&[&Log::Daily.beside(file), &Log::Sms.beside(file)], scales)
    }

    /// Reads any such logs, oldest day first, as [`Self::of_station`] does.
    pub fn read_all(paths: &[&Path], scales: Scales) -> Result<Vec<Self>, RtuError> {
        let mut found = Vec::new();
        for path in paths {
            found.extend(days_in(path).map_err(RtuError::Log)?);
        }
        let mut days = without_repeats(found);
        for (channel, scale) in scales.into_iter().enumerate() {
            let Some(scale) = scale else { continue };
            let range = scale.range.to_string();
            // A day of unknown range can be trusted to be in this one only if no other was ever seen.
            let never_changed =
                days.iter().filter_map(|day| day.ranges[channel].as_ref()).all(|seen| *seen == range);
            for day in &mut days {
                if day.ranges[channel].as_ref().map_or(never_changed, |own| *own == range) {
                    day.scales[channel] = Some(scale);
                }
            }
        }
        Ok(days)
    }
}

/// Keeps every row of a daily log, and adds the days that only a message tells.
fn without_repeats(found: Vec<DayReport>) -> Vec<DayReport> {
    let (mut by_sms, mut days): (Vec<_>, Vec<_>) = found.into_iter().partition(|day| day.by_sms);
    by_sms.sort_by_key(|day| day.unsure);
    for day in by_sms {
        let slack = if day.unsure { 2 * 24 } else { 0 };
        let is_same = |other: &DayReport| {
            other.channels == day.channels && other.day.duration_since(day.day).as_hours().abs() <= slack
        };
        if !days.iter().any(is_same) {
            let place = days.iter().rposition(|other| other.day <= day.day).map_or(0, |before| before + 1);
            days.insert(place, day);
        }
    }
    days
}

fn days_in(path: &Path) -> Result<Vec<DayReport>, LogError> {
    if matches!(path.try_exists(), Ok(false)) {
        return Ok(Vec::new());
    }
    let index = match Index::open(path, &Monitor { cancel: &Cancel::default(), progress: &|_| {} }) {
        // An SMS log may hold nothing but replies.
        Err(LogError::Empty(_) | LogError::NotALog(_)) => return Ok(Vec::new()),
        index => index?,
    };
    let entries =
        index.entries(index.counts.entries().saturating_sub(MOST_ENTRIES), MOST_ENTRIES as usize)?;
    let (logged, sent) = (Columns::of(&index, ""), Columns::of(&index, "LG "));
    let (mut days, mut messages, mut context) = (Vec::new(), Vec::new(), Vec::new());
    let (mut ranges, mut in_doubt) = ([None, None], false);
    for (place, entry) in entries.iter().enumerate() {
        match entry {
            Entry::Mark(mark) if mark.kind == MarkKind::PowerOn => {
                ranges = ranges_in(&mark.text);
                // A spreadsheet may have taken the comma for a separator.
                in_doubt = mark.text.contains(IN_DOUBT.trim_start_matches([',', ' ']));
            }
            Entry::Mark(mark) => {
                let Some(message) = mark.text.strip_prefix(MARK).and_then(Message::parse) else { continue };
                let scales = match entries.get(place + 1) {
                    Some(Entry::Sample(row)) => sent.scales(row, &ranges),
                    _ => [None; 2],
                };
                messages.push(message);
                context.push((ranges.clone(), scales));
            }
            Entry::Sample(row) => days.extend(logged.day(row, &ranges, in_doubt)),
            Entry::Skipped(_) => {}
        }
    }
    for (place, (ranges, scales)) in context.into_iter().enumerate() {
        let time = entry_time(&messages, place, None);
        if let (Body::Daily { channels, .. }, Some(end)) = (&messages[place].body, time.stamp()) {
            days.push(DayReport {
                day: Stamp(end.0 - Stamp::DAY).civil().date(),
                channels: channels.each_ref().map(|figures| std::array::from_fn(|figure| figures[figure])),
                ranges,
                scales,
                by_sms: true,
                unsure: matches!(time, EntryTime::Guessed(_)),
            });
        }
    }
    Ok(days)
}

/// Reads the ranges from a title that says `ranges 20V and 50V`.
fn ranges_in(title: &str) -> [Option<String>; 2] {
    let mut words = title.split([' ', ',', ';']).skip_while(|word| *word != "ranges");
    [words.nth(1), words.nth(1)].map(|name| name.filter(|name| *name != UNKNOWN_RANGE).map(str::to_owned))
}

/// Finds a day's cells by name, since the columns change with the scales.
struct Columns<'a> {
    index: &'a Index,
    /// These name the raw figures, all of channel 1 and then all of channel 2.
    names: Vec<String>,
}

impl<'a> Columns<'a> {
    fn of(index: &'a Index, prefix: &str) -> Self {
        Self { index, names: Log::Daily.raw_names().iter().map(|name| format!("{prefix}{name}")).collect() }
    }

    fn cell(&self, row: &Sample, name: &str) -> Option<f64> {
        let column = self.index.channels.iter().position(|channel| channel.name == name)?;
        row.values.get(column).copied().filter(|value| value.is_finite())
    }

    fn day(&self, row: &Sample, ranges: &[Option<String>; 2], unsure: bool) -> Option<DayReport> {
        let day = Date::strptime("%Y%m%d", self.cell(row, DAY_COLUMN)?.to_string()).ok()?;
        let figures: Vec<i64> = self
            .names
            .iter()
            .map(|name| self.cell(row, name).map(|value| value as i64))
            .collect::<Option<_>>()?;
        Some(DayReport {
            day,
            channels: [figures[..10].try_into().ok()?, figures[10..].try_into().ok()?],
            ranges: ranges.clone(),
            scales: self.scales(row, ranges),
            by_sms: false,
            unsure,
        })
    }

    /// Works out the scales that a row was saved with, from its counts and its volts.
    fn scales(&self, row: &Sample, ranges: &[Option<String>; 2]) -> Scales {
        [0, 1].map(|channel| {
            let (range, names) = (Range::named(ranges[channel].as_deref()?)?, &self.names[10 * channel..]);
            let level = |figure: usize| {
                let name = &names[figure];
                Some((self.cell(row, name)?, self.cell(row, &format!("{name}({})", range.unit()))?))
            };
            let (mean, deviation) = (level(0)?, self.cell(row, &names[9])?);
            // The mean then shows exactly as saved. A small one would magnify its rounding in the deviation.
            let (counts, value) = if mean.0.abs() > deviation {
                mean
            } else {
                [mean, level(3)?, level(4)?]
                    .into_iter()
                    .max_by(|one, other| one.0.abs().total_cmp(&other.0.abs()))?
            };
            Scale::from_saved(range, counts as i32, value)
        })
    }
}
