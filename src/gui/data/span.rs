//! The stretch of time that a chart shows.

use crate::analysis::CalendarUnit;
use crate::logfile::{Index, Period, Stamp};
use crate::store::ChartState;

const NARROWEST: f64 = 10.0;

/// Where the samples of one log or several lie.
#[derive(Clone, Copy)]
pub struct Extent {
    pub whole: Period,
    /// This stretch holds the newest sample. For most logs it is the whole.
    latest: Period,
    newest: Stamp,
}

impl Extent {
    pub fn of<'a>(indexes: impl Iterator<Item = &'a Index>) -> Option<Self> {
        let of_one = |index: &Index| {
            let (_, newest) = index.first_and_last()?;
            Some(Self { whole: index.span()?, latest: index.stretch_at(newest)?, newest })
        };
        indexes.filter_map(of_one).reduce(|one, other| Self {
            whole: one.whole.joined(other.whole),
            latest: one.latest.joined(other.latest),
            newest: one.newest.max(other.newest),
        })
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Span {
    /// The chart shows seven days up to the newest sample, and so follows a download.
    #[default]
    LastWeek,
    All,
    /// The chart shows the unit that holds this time, or else the newest sample.
    Calendar(CalendarUnit, Option<Stamp>),
    /// The user zoomed or dragged to these bounds, in seconds.
    Fixed([f64; 2]),
}

fn seconds(period: Period) -> [f64; 2] {
    [period.from.0 as f64, period.to.0 as f64]
}

impl Span {
    pub fn recalled(state: &ChartState) -> Self {
        match (state.period.parse(), &*state.period) {
            (Ok(unit), _) => Self::Calendar(unit, state.day.map(|day| day.at(0, 0, 0, 0).into())),
            (_, "all") => Self::All,
            _ => Self::LastWeek,
        }
    }

    /// A zoom is a passing look, and leaves the remembered period as it was.
    pub fn remember(self, state: &mut ChartState) {
        (state.period, state.day) = match self {
            Self::Fixed(_) => return,
            Self::LastWeek => (String::new(), None),
            Self::All => ("all".to_owned(), None),
            Self::Calendar(unit, time) => {
                (<&str>::from(unit).to_owned(), time.map(|time| time.civil().date()))
            }
        };
    }

    pub fn fixed(period: Period) -> Self {
        Self::Fixed(seconds(period))
    }

    /// Returns the `unit` that holds `time`, or the nearest one with samples. The newest one follows a download.
    pub fn calendar(unit: CalendarUnit, time: Stamp, extent: Extent) -> Self {
        let time = time.clamp(extent.whole.from, extent.whole.to);
        Self::Calendar(unit, Some(time).filter(|_| !unit.period_at(time).contains(extent.newest)))
    }

    /// Returns the `unit` that holds the newest sample if that is in view, and else the middle of the view.
    pub fn in_unit(self, unit: CalendarUnit, extent: Extent) -> Self {
        let period = self.period(extent);
        Self::calendar(
            unit,
            if period.contains(extent.newest) { extent.newest } else { Stamp(period.middle() as i64) },
            extent,
        )
    }

    pub fn bounds(self, extent: Extent) -> [f64; 2] {
        let [from, to] = match self {
            Self::LastWeek => seconds(Period {
                from: Stamp(extent.newest.0 - 7 * Stamp::DAY).max(extent.latest.from),
                to: extent.newest,
            }),
            Self::All => seconds(extent.whole),
            Self::Calendar(unit, time) => seconds(unit.period_at(time.unwrap_or(extent.newest))),
            Self::Fixed(bounds) => bounds,
        };
        let widening = (NARROWEST - (to - from)).max(0.0) / 2.0;
        [from - widening, to + widening]
    }

    pub fn period(self, extent: Extent) -> Period {
        let [from, to] = self.bounds(extent);
        Period { from: Stamp(from.ceil() as i64), to: Stamp(to.floor() as i64) }
    }

    /// Zooms in by `factor`. The time at `anchor`, from 0 at the left edge to 1 at the right, stays in place.
    pub fn zoomed(self, extent: Extent, factor: f64, anchor: f64) -> Self {
        let [from, to] = self.bounds(extent);
        let width = ((to - from) / factor).max(NARROWEST);
        Self::within(extent, from + (to - from - width) * anchor, width)
    }

    /// Moves the span later by `widths` times its own width.
    pub fn moved(self, extent: Extent, widths: f64) -> Self {
        let [from, to] = self.bounds(extent);
        Self::within(extent, from + (to - from) * widths, to - from)
    }

    /// Goes to the next or the previous unit of the calendar, or else moves by half the width.
    pub fn stepped(self, extent: Extent, is_later: bool) -> Self {
        let period = self.period(extent);
        match self {
            Self::Calendar(unit, _) => Self::calendar(
                unit,
                Stamp(if is_later { period.to.0 + 1 } else { period.from.0 - 1 }),
                extent,
            ),
            _ => self.moved(extent, if is_later { 0.5 } else { -0.5 }),
        }
    }

    /// Clamps a span to the samples, so that they can never be pushed out of view.
    fn within(extent: Extent, from: f64, width: f64) -> Self {
        let [first, last] = Self::All.bounds(extent);
        if width >= last - first {
            return Self::All;
        }
        let from = from.min(last - width).max(first);
        Self::Fixed([from, from + width])
    }
}
