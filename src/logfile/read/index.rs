//! What is known of a log after reading it once. It takes about a twentieth of the file's size.

use std::ops::{Add, Range};
use std::path::Path;
use std::sync::Arc;

use super::layout::Layout;
use super::rows::{DamageKind, Opening, Rows, Spelling};
use super::source::{LogSource, Opened};
use super::summary::{ChannelId, Stats, Summary};
use crate::link::Cancel;
use crate::logfile::{DateBasis, DateOrder, LogError, Period, Stamp};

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

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Channel {
    pub id: ChannelId,
    /// No other channel in the file has this name.
    pub name: String,
    /// No value of the channel was written with more decimals.
    pub decimals: u8,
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
    pub(super) other_order: u64,
    pub(super) lines: u64,
}

impl Counts {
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
            other_order: self.other_order + other.other_order,
            lines: self.lines + other.lines,
        }
    }
}

/// A few hundred lines that can be parsed by themselves.
#[derive(Debug)]
pub(super) struct Block {
    pub bytes: Range<u64>,
    pub opening: Opening,
    /// These are the totals of all the blocks before it.
    pub before: Counts,
    pub samples: usize,
    pub summary: Option<Summary>,
}

/// Cloning is cheap, which lets a chart go on using one while the next is made.
#[derive(Clone, Debug)]
pub struct Index {
    pub channels: Vec<Channel>,
    pub counts: Counts,
    /// Only the first marks are kept, in file order. Tables and exports read all of them from the file.
    pub marks: Vec<Mark>,
    pub damage: Vec<Damage>,
    /// These periods hold samples, earliest first. More than one usually means that the clock was reset.
    pub stretches: Vec<Period>,
    pub date_basis: DateBasis,
    pub(super) source: LogSource,
    pub(super) blocks: Vec<Arc<Block>>,
    /// Each level sums up `FAN_OUT` of the one before, the first the blocks. The last has one.
    pub(super) levels: Vec<Vec<Option<Arc<Summary>>>>,
    /// This holds the first number written in each way, with its line in the file.
    pub(super) spellings: Vec<Spelling>,
    /// The file is recognised again by these, the first and last bytes that were indexed.
    pub(super) ends: [Vec<u8>; 2],
}

impl Index {
    pub fn path(&self) -> &Path {
        &self.source.path
    }

    pub fn date_order(&self) -> DateOrder {
        self.source.syntax.order
    }

    /// Returns the number of bytes that were indexed.
    pub fn length(&self) -> u64 {
        self.blocks.last().map_or(self.source.text.start as u64, |block| block.bytes.end)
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

    /// Whether it only ever holds a whole 0 or 1.
    pub fn is_on_off(&self, channel: &Channel) -> bool {
        channel.decimals == 0
            && self.stats(channel.id).is_some_and(|stats| stats.min >= 0.0 && stats.max <= 1.0)
    }

    /// Finds a channel by its exact name, or else ignoring case.
    pub fn channel(&self, name: &str) -> Option<&Channel> {
        let loosely =
            || self.channels.iter().find(|channel| channel.name.to_lowercase() == name.trim().to_lowercase());
        self.channels.iter().find(|channel| channel.name == name).or_else(loosely)
    }

    /// Each column's channel. One that has no name and never had a value gets an id that no channel has.
    pub(super) fn ids(&self, layout: &Layout) -> Vec<ChannelId> {
        let id = |(column, name): (usize, &String)| {
            let mut likeliest_first = self.channels.get(column).into_iter().chain(&self.channels);
            likeliest_first
                .find(|channel| channel.name == *name)
                .map_or(ChannelId(u16::MAX), |channel| channel.id)
        };
        layout.names.iter().enumerate().map(id).collect()
    }

    /// Parses a block again.
    pub(super) fn load(
        &self,
        file: &Opened<'_>,
        block: &Block,
        raw: &mut Vec<u8>,
        rows: &mut Rows,
    ) -> Result<(), LogError> {
        file.read_into(block.bytes.clone(), raw)?;
        rows.parse(&self.source.text.decode(raw), self.source.syntax, &block.opening);
        let as_indexed = rows.times.len() == block.samples
            && rows.times.last() == block.summary.as_ref().map(|summary| &summary.last);
        if as_indexed { Ok(()) } else { Err(LogError::Changed(self.source.path.clone())) }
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
