//! What is known of a log after reading it once. It takes about a twelfth of the file's size.

use std::ops::{Add, Range};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::channel::{Channel, Figures};
use super::layout::Layout;
use super::origin::{Listed, Origin};
use super::repeats::Repeats;
use super::rows::{DamageKind, Dialect, Opening, Spelling};
use super::source::{Files, LogSource};
use super::summary::{ChannelId, Stats, Summary};
use crate::link::Cancel;
use crate::logfile::{
    Account, ChannelKind, Choices, DateBasis, DateOrder, Example, LogError, Oddity, Period, Sheets, Stamp,
};

/// This many summaries are merged into one of the next level.
pub(super) const FAN_OUT: usize = 16;

/// How long work is followed and stopped.
pub struct Monitor<'a> {
    pub cancel: &'a Cancel,
    /// This is called with the fraction that is done.
    pub progress: &'a dyn Fn(f32),
}

impl Monitor<'_> {
    pub(in crate::logfile) fn passed(&self, fraction: f32) -> Result<(), LogError> {
        (self.progress)(fraction);
        if self.cancel.is_cancelled() { Err(LogError::Cancelled) } else { Ok(()) }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MarkKind {
    Event,
    /// It has no time of its own, and takes that of the next sample.
    PowerOn,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mark {
    pub kind: MarkKind,
    pub time: Option<Stamp>,
    pub line: u64,
    /// It holds the event's words, or the title.
    pub text: Arc<str>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Damage {
    /// The line is in this older file of the history.
    pub older_file: Option<PathBuf>,
    pub line: u64,
    pub kind: DamageKind,
    pub excerpt: String,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Counts {
    pub samples: u64,
    pub events: u64,
    pub power_ons: u64,
    pub skipped: u64,
    pub(super) oddities: [u64; Oddity::ALL.len()],
    /// These samples were left out, because an older file has them.
    pub(super) repeats: u64,
    pub(super) other_order: u64,
    /// Only the lines of the latest file count.
    pub(super) lines: u64,
}

impl Counts {
    pub fn of(&self, oddity: Oddity) -> u64 {
        self.oddities[oddity as usize]
    }

    /// Counts the rows of the table: everything but blank lines, with a title and its legend as one.
    pub fn entries(&self) -> u64 {
        self.samples + self.events + self.power_ons + self.skipped
    }
}

impl Add for Counts {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            samples: self.samples + other.samples,
            events: self.events + other.events,
            power_ons: self.power_ons + other.power_ons,
            skipped: self.skipped + other.skipped,
            oddities: std::array::from_fn(|kind| self.oddities[kind] + other.oddities[kind]),
            repeats: self.repeats + other.repeats,
            other_order: self.other_order + other.other_order,
            lines: self.lines + other.lines,
        }
    }
}

/// A few hundred lines that can be parsed by themselves.
#[derive(Debug)]
pub(super) struct Block {
    /// This is its file's place among the sources.
    pub file: usize,
    pub bytes: Range<u64>,
    pub opening: Opening,
    /// These are the totals of all the blocks before it.
    pub before: Counts,
    pub samples: usize,
    /// It has no line but samples, and none of them is a repeat.
    pub is_plain: bool,
    pub summary: Option<Summary>,
    /// A block that passes midnight also has a summary for each day's part of it.
    pub days: Vec<Summary>,
    pub repeats: Repeats,
}

/// Cloning is cheap, which lets a chart go on using one while the next is made.
#[derive(Clone, Debug)]
pub struct Index {
    pub channels: Vec<Channel>,
    /// These older files could not be read, so the history lacks their samples.
    pub unread: Vec<(PathBuf, LogError)>,
    pub counts: Counts,
    /// Only the first marks are kept, in file order. Tables and exports read all of them from the file.
    pub marks: Vec<Mark>,
    pub damage: Vec<Damage>,
    pub examples: Vec<Example>,
    /// These periods hold samples, earliest first. More than one usually means that the clock was reset.
    pub stretches: Vec<Period>,
    pub date_basis: DateBasis,
    pub(super) origin: Origin,
    /// These are the channels and their helpers, each in the place of its id.
    pub(super) columns: Vec<Channel>,
    /// The oldest file comes first.
    pub(super) sources: Vec<LogSource>,
    /// This is the index of all the files before the last.
    pub(super) older: Option<Arc<Index>>,
    pub(super) listing: Vec<Listed>,
    /// These older files were not read, because later ones have all their rows.
    pub(super) superseded: Vec<PathBuf>,
    pub(super) blocks: Vec<Arc<Block>>,
    /// Each level sums up `FAN_OUT` of the one before, the first the blocks. The last has one.
    pub(super) levels: Vec<Vec<Option<Arc<Summary>>>>,
    /// This holds the first number written in each way, with its line in the file.
    pub(super) spellings: Vec<Spelling>,
    /// The file is recognised again by these, the first and last bytes that were indexed.
    pub(super) ends: [Vec<u8>; 2],
    /// The counters stand like this after the last row.
    pub(super) counters: crate::logfile::Counters,
}

impl Index {
    pub fn path(&self) -> &Path {
        &self.origin.file
    }

    /// Returns the files that were read, the oldest first.
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.sources.iter().map(|source| source.path.as_path())
    }

    /// Returns every file of the history, whether it was read or not.
    pub fn all_paths(&self) -> impl Iterator<Item = &Path> {
        self.listing.iter().map(|(path, _)| path.as_path()).chain([self.path()])
    }

    /// An index that has been handed out has at least one file.
    pub(super) fn source(&self) -> &LogSource {
        &self.sources[self.sources.len() - 1]
    }

    pub(super) fn files(&self) -> Files<'_> {
        Files::new(&self.sources)
    }

    pub fn date_order(&self) -> DateOrder {
        match &self.source().dialect {
            Dialect::Log(syntax) => syntax.order,
            Dialect::Table(table) => table.order,
        }
    }

    pub fn choices(&self) -> &Choices {
        &self.origin.choices
    }

    /// Returns how the last file was read, unless it is in the logger's own form.
    pub fn account(&self) -> Option<&Account> {
        self.source().account.as_ref()
    }

    /// Returns `None` unless the last file is a workbook.
    pub fn sheets(&self) -> Option<&Sheets> {
        self.source().sheets.as_ref()
    }

    /// Returns the number of bytes of the last file that were indexed.
    pub fn length(&self) -> u64 {
        let last = self.blocks.last().filter(|block| block.file + 1 == self.sources.len());
        last.map_or(self.source().text.start as u64, |block| block.bytes.end)
    }

    fn total(&self) -> Option<&Summary> {
        self.levels.last()?.first()?.as_deref()
    }

    /// Returns the times of the first and the last sample in the file.
    pub fn first_and_last(&self) -> Option<(Stamp, Stamp)> {
        self.total().map(|total| (total.first, total.last))
    }

    /// Returns the period from the earliest sample to the latest.
    pub fn span(&self) -> Option<Period> {
        self.total().map(|total| total.span)
    }

    pub fn stats(&self, channel: ChannelId) -> Option<&Stats> {
        self.total()?.of_channel(channel)
    }

    pub fn figures(&self, channel: &Channel) -> Option<Figures> {
        channel.figures(|id| self.stats(id))
    }

    pub fn channel_with(&self, id: ChannelId) -> &Channel {
        &self.columns[id.index()]
    }

    /// Whether the user says that it is a state, or else whether it only ever holds a whole 0 or 1.
    pub fn is_on_off(&self, channel: &Channel) -> bool {
        if let Some(kind) = channel.kind {
            return kind == ChannelKind::State;
        }
        // A channel with a unit that stays at zero, such as sunshine at night, is no switch.
        let is_switch = |stats: &Stats| {
            stats.min >= 0.0 && stats.max <= 1.0 && (stats.max > 0.0 || channel.unit().is_none())
        };
        channel.decimals == 0 && self.stats(channel.id).is_some_and(is_switch)
    }

    /// Finds a channel by its exact name, or else ignoring case, or else by its name in the log.
    pub fn channel(&self, name: &str) -> Option<&Channel> {
        let wanted = name.trim().to_lowercase();
        let is_alike = |other: &String| other.to_lowercase() == wanted;
        let find = |is_it: &dyn Fn(&Channel) -> bool| self.channels.iter().find(|channel| is_it(channel));
        find(&|channel| channel.name == name)
            .or_else(|| find(&|channel| is_alike(&channel.name)))
            .or_else(|| find(&|channel| channel.log_names.iter().any(is_alike)))
    }

    /// Each column's channel. One that has no name and never had a value gets an id that no channel has.
    pub(super) fn ids(&self, layout: &Layout) -> Vec<ChannelId> {
        let id = |(column, name): (usize, &String)| {
            let mut likeliest_first = self.columns.get(column).into_iter().chain(&self.columns);
            likeliest_first
                .find(|channel| channel.name == *name)
                .map_or(ChannelId(u16::MAX), |channel| channel.id)
        };
        layout.names.iter().enumerate().map(id).collect()
    }

    /// Brings the levels up to date after the blocks from `changed` on were replaced.
    pub(super) fn sum_up(&mut self, mut changed: usize) {
        let mut below = self.blocks.len();
        for level in 0.. {
            changed /= FAN_OUT;
            if level == self.levels.len() {
                self.levels.push(Vec::new());
                changed = 0;
            }
            let merge = |group: usize| {
                Summary::merged(
                    (group * FAN_OUT..(group + 1) * FAN_OUT).filter_map(|node| self.node(level, node)),
                )
                .map(Arc::new)
            };
            let fresh: Vec<_> = (changed..below.div_ceil(FAN_OUT)).map(merge).collect();
            self.levels[level].truncate(changed);
            self.levels[level].extend(fresh);
            below = self.levels[level].len();
            if below <= 1 {
                return self.levels.truncate(level + 1);
            }
        }
    }

    /// Height 0 is a block, and height 1 the first of the levels.
    pub(super) fn node(&self, height: usize, node: usize) -> Option<&Summary> {
        match height {
            0 => self.blocks.get(node)?.summary.as_ref(),
            _ => self.levels.get(height - 1)?.get(node)?.as_deref(),
        }
    }
}
