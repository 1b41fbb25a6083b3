//! A period of a log, reduced to what a chart can show: the minimum and maximum in each pixel.
//!
//! A summary stands in for its rows when it is at most three pixels wide. So a frame parses at most
//! a third as many blocks as it has pixels, and a one-sample spike is in it at every zoom.
//!
//! A long period is reduced to whole days instead, so that days that are alike look alike.

use rayon::prelude::*;

use super::channel::{Channel, Figures};
use super::index::{FAN_OUT, Index};
use super::rows::Rows;
use super::summary::{ChannelId, Stats, StatsList, Summary, longest_regular, usual_step};
use crate::logfile::{LogError, Period, Stamp};

const SUMMARY_PIXELS: i64 = 3;
/// Past this many cells per pixel the log keeps going back in time, and its order is given up.
const MOST_LAYERS: usize = 8;
/// This many blocks are parsed between two checks of that limit.
const BATCH: usize = 1024;
/// Over more than a month, the rise and fall of each day would merge into a barcode.
const LONGEST_AS_LINE: i64 = 31 * Stamp::DAY;
/// A step of a band is at least this many pixels wide.
const BAND_PIXELS: i64 = 2;

/// Consecutive samples that fall in one pixel.
#[derive(Clone, Debug)]
struct Cell {
    /// Samples just outside the period, there for the line to reach the edge, have pixels outside it too.
    pixel: i64,
    summary: Summary,
    /// No gap and no step back lies between the cell before and this one.
    joined: bool,
}

#[derive(Clone, Debug)]
pub struct Reduced {
    period: Period,
    pixels: usize,
    /// In a band, a cell holds so many seconds, which are whole days.
    band_step: Option<i64>,
    cells: Vec<Cell>,
    /// It sums up exactly the samples in the period.
    total: Option<Summary>,
}

enum Piece<'a> {
    Summed(&'a Summary),
    Block(usize),
}

impl Index {
    pub fn reduce(&self, period: Period, pixels: usize) -> Result<Reduced, LogError> {
        self.reduce_to(&self.channels, period, pixels, None)
    }

    /// Like [`Self::reduce`], but only for `channels`, and it makes a band of a long period.
    pub fn reduce_for_chart(
        &self,
        channels: &[Channel],
        period: Period,
        pixels: usize,
    ) -> Result<Reduced, LogError> {
        let days = (period.seconds() / Stamp::DAY * BAND_PIXELS / pixels.max(1) as i64) + 1;
        let band_step = (period.seconds() > LONGEST_AS_LINE).then_some(days * Stamp::DAY);
        self.reduce_to(channels, period, pixels, band_step)
    }

    /// Returns what the samples of each day in `period` come to, with a time in that day. A day that the clock came
    /// back to can be there more than once.
    pub fn stats_by_day(&self, period: Period) -> Result<impl Iterator<Item = (Stamp, StatsList)>, LogError> {
        let days = (period.seconds() / Stamp::DAY + 1) as usize;
        let summaries = self
            .reduce_to(&self.channels, period, days, Some(Stamp::DAY))?
            .cells
            .into_iter()
            .map(|cell| cell.summary);
        Ok(summaries.filter(move |day| period.covers(day.span)).map(|day| (day.first, day.stats)))
    }

    fn reduce_to(
        &self,
        channels: &[Channel],
        period: Period,
        pixels: usize,
        band_step: Option<i64>,
    ) -> Result<Reduced, LogError> {
        let mut reduced =
            Reduced { period, pixels: pixels.max(1), band_step, cells: Vec::new(), total: None };
        let mut is_wanted = vec![false; self.columns.len()];
        channels.iter().flat_map(Channel::ids).for_each(|id| is_wanted[id.index()] = true);
        let is_wanted = |id: ChannelId| is_wanted.get(id.index()) == Some(&true);
        let (mut pieces, files) = (Vec::new(), self.files());
        self.find_pieces(&reduced, self.levels.len(), 0, &mut pieces);
        let mut batch = &pieces[..];
        while !batch.is_empty() {
            let blocks = |count: &mut usize, piece: &Piece<'_>| {
                *count += usize::from(matches!(piece, Piece::Block(_)));
                (*count <= BATCH).then_some(())
            };
            let (now, later) = batch.split_at(batch.iter().scan(0, blocks).count());
            let numbers: Vec<usize> = now
                .iter()
                .filter_map(|piece| if let Piece::Block(number) = piece { Some(*number) } else { None })
                .collect();
            let parse = |(raw, rows): &mut (Vec<u8>, Rows), &number: &usize| {
                self.load_only(channels, &files, &self.blocks[number], raw, rows)?;
                Ok(self.cells(&reduced, rows, is_wanted))
            };
            let mut parsed = numbers
                .par_iter()
                .map_init(Default::default, parse)
                .collect::<Result<Vec<_>, LogError>>()?
                .into_iter();
            for piece in now {
                match piece {
                    Piece::Summed(summary) => reduced.add(summary.only(is_wanted)),
                    Piece::Block(_) => {
                        parsed.next().into_iter().flatten().for_each(|summary| reduced.add(summary))
                    }
                }
            }
            batch = later;
        }
        let inside = reduced.cells.iter().filter(|cell| period.covers(cell.summary.span));
        reduced.total = Summary::merged(inside.map(|cell| &cell.summary));
        Ok(reduced)
    }

    fn find_pieces<'a>(&'a self, view: &Reduced, height: usize, node: usize, pieces: &mut Vec<Piece<'a>>) {
        let Some(summary) = self.node(height, node) else { return };
        if !view.period.widened(longest_regular(summary.step)).meets(summary.span) {
            return;
        }
        let is_settled = |day: &Summary| view.takes_whole(day) || !view.period.meets(day.span);
        if view.takes_whole(summary) {
            pieces.push(Piece::Summed(summary));
        } else if height == 0
            && let days @ [_, ..] = &self.blocks[node].days[..]
            && view.is_band()
            && days.iter().all(is_settled)
        {
            pieces.extend(days.iter().filter(|day| view.period.meets(day.span)).map(Piece::Summed));
        } else if height == 0 {
            pieces.push(Piece::Block(node));
        } else {
            (node * FAN_OUT..(node + 1) * FAN_OUT)
                .for_each(|child| self.find_pieces(view, height - 1, child, pieces));
        }
    }

    fn cells(&self, view: &Reduced, rows: &Rows, is_wanted: impl Fn(ChannelId) -> bool) -> Vec<Summary> {
        let mut cells = Vec::new();
        for run in &rows.runs {
            let ids = self.ids(&run.layout).into_iter().enumerate();
            let columns: Vec<_> = ids.filter(|(_, id)| is_wanted(*id)).collect();
            let times = &rows.times[run.rows.clone()];
            let step = usual_step(times);
            let wanted = view.period.widened(if view.is_band() { 0 } else { longest_regular(step) });
            let mut row = 0;
            while let Some(&time) = times.get(row) {
                let pixel = view.times_of(view.pixel(time));
                let end = row + 1 + times[row + 1..].iter().take_while(|&&time| pixel.contains(time)).count();
                if wanted.meets(pixel) {
                    let values = rows.values(run, run.rows.start + row..run.rows.start + end);
                    let stats = Stats::of_columns(values, run.layout.width(), &columns);
                    cells.extend(Summary::of(&times[row..end], stats, step));
                }
                row = end;
            }
        }
        cells
    }
}

impl Reduced {
    pub fn is_band(&self) -> bool {
        self.band_step.is_some()
    }

    /// Returns whether `summary` can stand in for its rows.
    fn takes_whole(&self, summary: &Summary) -> bool {
        let span = summary.span;
        self.period.covers(span)
            && match self.band_step {
                Some(_) => self.pixel(span.from) == self.pixel(span.to),
                None => span.seconds() * self.pixels as i64 <= SUMMARY_PIXELS * self.period.seconds(),
            }
    }

    fn pixel(&self, time: Stamp) -> i64 {
        match self.band_step {
            Some(_) if time < self.period.from => return i64::MIN,
            Some(_) if time > self.period.to => return i64::MAX,
            Some(step) => return time.0.div_euclid(step),
            None => {}
        }
        ((time.0 - self.period.from.0) * self.pixels as i64).div_euclid(self.period.seconds() + 1)
    }

    /// Returns the times that fall in `pixel`.
    fn times_of(&self, pixel: i64) -> Period {
        let Period { from, to } = self.period;
        match (self.band_step, pixel) {
            (Some(_), i64::MIN) => return Period { from: Period::ALWAYS.from, to: Stamp(from.0 - 1) },
            (Some(_), i64::MAX) => return Period { from: Stamp(to.0 + 1), to: Period::ALWAYS.to },
            (Some(step), _) => {
                return Period {
                    from: Stamp(pixel * step).max(from),
                    to: Stamp((pixel + 1) * step - 1).min(to),
                };
            }
            (None, _) => {}
        }
        let start = |pixel: i64| {
            self.period.from.0 - (-pixel * (self.period.seconds() + 1)).div_euclid(self.pixels as i64)
        };
        Period { from: Stamp(start(pixel)), to: Stamp(start(pixel + 1) - 1) }
    }

    fn add(&mut self, summary: Summary) {
        let pixel = self.pixel(Stamp(summary.span.from.0.midpoint(summary.span.to.0)));
        match self.cells.last_mut() {
            Some(last) if last.pixel == pixel => last.summary.merge(&summary),
            last => {
                let regular = |before: &Summary| {
                    (0..=longest_regular(before.step.max(summary.step)))
                        .contains(&(summary.first.0 - before.last.0))
                };
                let is_band = self.band_step.is_some();
                let is_next = |last: &Cell| is_band && last.pixel + 1 == pixel;
                let joined = last.is_some_and(|last| regular(&last.summary) || is_next(last));
                self.cells.push(Cell { pixel, summary, joined });
                if self.cells.len().is_multiple_of(MOST_LAYERS * self.pixels) {
                    self.flatten();
                }
            }
        }
    }

    fn flatten(&mut self) {
        self.cells.sort_by_key(|cell| cell.pixel);
        self.cells.dedup_by(|next, kept| {
            let same = next.pixel == kept.pixel;
            if same {
                kept.summary.merge(&next.summary);
                kept.joined |= next.joined;
            }
            same
        });
    }

    /// Returns the channel's figures for the samples in the period.
    pub fn stats(&self, channel: ChannelId) -> Option<&Stats> {
        self.total.as_ref()?.of_channel(channel)
    }

    pub fn figures(&self, channel: &Channel) -> Option<Figures> {
        channel.figures(|id| self.stats(id))
    }

    /// Returns unbroken runs of cells, each with the times of its samples and their figures.
    pub fn bands(&self, channel: &Channel) -> Vec<Vec<(Period, Figures)>> {
        let mut bands: Vec<Vec<_>> = Vec::new();
        let mut is_open = false;
        for cell in &self.cells {
            let figures = channel.figures(|id| cell.summary.of_channel(id));
            match (figures, bands.last_mut().filter(|_| is_open && cell.joined)) {
                (Some(figures), Some(band)) => band.push((cell.summary.span, figures)),
                (Some(figures), None) => bands.push(vec![(cell.summary.span, figures)]),
                (None, _) => {}
            }
            is_open = figures.is_some();
        }
        bands
    }

    /// Returns unbroken lines of `[seconds, value]`. With `steps`, each value holds until the next.
    pub fn lines(&self, channel: ChannelId, steps: bool) -> Vec<Vec<[f64; 2]>> {
        let mut lines: Vec<Vec<[f64; 2]>> = Vec::new();
        let mut line: Vec<[f64; 2]> = Vec::new();
        for cell in &self.cells {
            let stats = cell.summary.of_channel(channel);
            if (stats.is_none() || !cell.joined) && !line.is_empty() {
                lines.push(std::mem::take(&mut line));
            }
            let Some(&Stats { min, max, .. }) = stats else { continue };
            // The order within a pixel is unknown, and the nearer extreme first draws the least ink.
            let rising = line.last().is_none_or(|&[_, last]| last - min <= max - last);
            let [start, end] = if rising { [min, max] } else { [max, min] };
            for point in [[cell.summary.span.from.0 as f64, start], [cell.summary.span.to.0 as f64, end]] {
                if let Some(&[_, held]) = line.last().filter(|&&[_, held]| steps && held != point[1]) {
                    line.push([point[0], held]);
                }
                if line.last() != Some(&point) {
                    line.push(point);
                }
            }
        }
        lines.extend(Some(line).filter(|line| !line.is_empty()));
        lines
    }
}
