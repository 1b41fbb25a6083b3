//! The stretch of time that a chart shows.

use crate::logfile::{Index, Period, Stamp};

const NARROWEST: f64 = 10.0;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Span {
    /// The chart shows the stretch that holds the last sample, which for most logs is the whole log.
    #[default]
    Latest,
    All,
    /// The chart shows this many days up to the last sample, and so follows a download.
    Last(u8),
    /// The user zoomed or dragged to these bounds, in seconds.
    Fixed([f64; 2]),
}

impl Span {
    pub fn bounds(self, index: &Index) -> [f64; 2] {
        let whole = index.span().map_or([0.0; 2], |span| [span.from.0 as f64, span.to.0 as f64]);
        let last = index.first_and_last().map_or(0.0, |(_, last)| last.0 as f64);
        let latest =
            index.stretch_at(Stamp(last as i64)).map_or(whole, |span| [span.from.0 as f64, span.to.0 as f64]);
        let [from, to] = match self {
            Self::Latest => latest,
            Self::All => whole,
            Self::Last(days) => [(last - f64::from(days) * Stamp::DAY as f64).max(latest[0]), last],
            Self::Fixed(bounds) => bounds,
        };
        let widening = (NARROWEST - (to - from)).max(0.0) / 2.0;
        [from - widening, to + widening]
    }

    pub fn period(self, index: &Index) -> Period {
        let [from, to] = self.bounds(index);
        Period { from: Stamp(from.ceil() as i64), to: Stamp(to.floor() as i64) }
    }

    /// Zooms in by `factor`. The time at `anchor`, from 0 at the left edge to 1 at the right, stays in place.
    pub fn zoomed(self, index: &Index, factor: f64, anchor: f64) -> Self {
        let [from, to] = self.bounds(index);
        let width = ((to - from) / factor).max(NARROWEST);
        Self::within(index, from + (to - from - width) * anchor, width)
    }

    /// Moves the span later by `widths` times its own width.
    pub fn moved(self, index: &Index, widths: f64) -> Self {
        let [from, to] = self.bounds(index);
        Self::within(index, from + (to - from) * widths, to - from)
    }

    /// Clamps a span to the log, so that the data can never be pushed out of view.
    fn within(index: &Index, from: f64, width: f64) -> Self {
        let [first, last] = Self::All.bounds(index);
        if width >= last - first {
            return Self::All;
        }
        let from = from.min(last - width).max(first);
        Self::Fixed([from, from + width])
    }
}
