//! The stretch of time that a chart shows.

use crate::logfile::{Index, Period, Stamp};

const NARROWEST: f64 = 10.0;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Span {
    /// The stretch that holds the last sample, which for most logs is all of it.
    #[default]
    Latest,
    All,
    /// So many days up to the last sample, which follows a download.
    Last(u8),
    /// Seconds, as the user zoomed or dragged.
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

    /// Narrower by `factor`, keeping the place at `anchor`, from 0 to 1, where it is.
    pub fn zoomed(self, index: &Index, factor: f64, anchor: f64) -> Self {
        let [from, to] = self.bounds(index);
        let width = ((to - from) / factor).max(NARROWEST);
        Self::within(index, from + (to - from - width) * anchor, width)
    }

    /// Later by `widths` of itself.
    pub fn moved(self, index: &Index, widths: f64) -> Self {
        let [from, to] = self.bounds(index);
        Self::within(index, from + (to - from) * widths, to - from)
    }

    /// The data can never be pushed out of view.
    fn within(index: &Index, from: f64, width: f64) -> Self {
        let [first, last] = Self::All.bounds(index);
        if width >= last - first {
            return Self::All;
        }
        let from = from.min(last - width).max(first);
        Self::Fixed([from, from + width])
    }
}
