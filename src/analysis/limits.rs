//! Finding the stretches of time in which a channel was past its limit.
//!
//! A value that hovers at the limit makes one excursion, not many. An excursion ends only when the value is well
//! inside again, or has stayed inside for an hour.

use std::time::Duration;

use jiff::civil::DateTime;
use serde::{Deserialize, Serialize};

/// A value is well inside once it is further from the limit than this, and than [`MARGIN_SHARE`] of the limit.
const LEAST_MARGIN: f64 = 0.5;
const MARGIN_SHARE: f64 = 0.02;
const SETTLING_TIME: Duration = Duration::from_secs(3600);

/// The values that a channel should keep to, both ends included.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Bounds {
    pub least: Option<f64>,
    pub most: Option<f64>,
}

/// The ends are finite, so equality is total.
impl Eq for Bounds {}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, strum::IntoStaticStr)]
#[serde(rename_all = "lowercase")]
#[strum(serialize_all = "lowercase")]
pub enum Side {
    Below,
    Above,
}

impl Side {
    /// Returns how far `value` lies beyond `other` on this side, which is negative if it falls short.
    pub fn excess(self, value: f64, other: f64) -> f64 {
        match self {
            Self::Below => other - value,
            Self::Above => value - other,
        }
    }
}

impl Bounds {
    /// Returns the end that `value` is beyond.
    pub fn passed_by(self, value: f64) -> Option<(Side, f64)> {
        [Side::Below, Side::Above]
            .into_iter()
            .find_map(|side| Some((side, self.end(side).filter(|&end| side.excess(value, end) > 0.0)?)))
    }

    pub fn end(self, side: Side) -> Option<f64> {
        match side {
            Side::Below => self.least,
            Side::Above => self.most,
        }
    }

    /// The margin is never more than a quarter of the range, so that a narrow range has a middle.
    fn is_well_inside(self, side: Side, value: f64) -> bool {
        let width = self.most.zip(self.least).map_or(f64::MAX, |(most, least)| most - least);
        let margin = |end: f64| (end.abs() * MARGIN_SHARE).max(LEAST_MARGIN).min(width / 4.0);
        self.end(side).is_none_or(|end| -side.excess(value, end) > margin(end))
    }
}

/// One stretch of time past a limit.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub struct Excursion {
    pub side: Side,
    /// This is the end of the range that was passed.
    pub limit: f64,
    /// This is the time of the first sample past the limit.
    pub from: DateTime,
    /// This is the time of the first sample that was back inside for good.
    pub to: Option<DateTime>,
    pub extreme: f64,
    pub extreme_at: DateTime,
    /// The extreme was written with so many decimals.
    pub decimals: u8,
}

/// An excursion that has not ended. It is stored between collections.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
struct Open {
    excursion: Excursion,
    /// This adds up the steps between neighbouring samples that were both past the limit.
    seconds_past: u64,
    last_sample: DateTime,
    inside_since: Option<DateTime>,
}

/// Follows one channel, sample by sample.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct ExcursionFinder {
    open: Option<Open>,
}

impl ExcursionFinder {
    /// Takes the next sample, and returns the excursion that it ends, however short that was.
    pub fn take(&mut self, bounds: Bounds, time: DateTime, value: f64, decimals: u8) -> Option<Excursion> {
        let passed = bounds.passed_by(value);
        let mut ended = None;
        if let Some(open) = &mut self.open {
            let side = open.excursion.side;
            if passed.is_some_and(|(passed_side, _)| passed_side == side) {
                open.extend(time, value, decimals);
                return None;
            }
            let inside_since = *open.inside_since.get_or_insert(time);
            let has_settled = time.duration_since(inside_since).unsigned_abs() >= SETTLING_TIME;
            if passed.is_none() && !has_settled && !bounds.is_well_inside(side, value) {
                return None;
            }
            ended = Some(Excursion { to: Some(inside_since), ..open.excursion });
        }
        self.open = passed.map(|(side, limit)| Open {
            excursion: Excursion {
                side,
                limit,
                from: time,
                to: None,
                extreme: value,
                extreme_at: time,
                decimals,
            },
            seconds_past: 0,
            last_sample: time,
            inside_since: None,
        });
        ended
    }

    /// Returns the excursion that has not ended, once it has lasted for `least_duration`.
    pub fn lasting(&self, least_duration: Duration) -> Option<Excursion> {
        self.open
            .as_ref()
            .filter(|open| open.seconds_past >= least_duration.as_secs())
            .map(|open| open.excursion)
    }
}

impl Open {
    fn extend(&mut self, time: DateTime, value: f64, decimals: u8) {
        // A clock that was put back adds no time.
        if self.inside_since.take().is_none() {
            self.seconds_past += u64::try_from(time.duration_since(self.last_sample).as_secs()).unwrap_or(0);
        }
        self.last_sample = time;
        let excursion = &mut self.excursion;
        if excursion.side.excess(value, excursion.extreme) > 0.0 {
            (excursion.extreme, excursion.extreme_at, excursion.decimals) = (value, time, decimals);
        }
    }
}

#[cfg(test)]
mod tests {
    use jiff::SignedDuration;

    use super::*;

    const START: DateTime = jiff::civil::datetime(2025, 3, 4, 0, 0, 0, 0);
    const FROST: Bounds = Bounds { least: Some(5.0), most: Some(35.0) };

    /// Returns the first and last sample and the extreme of each excursion, with a sample every ten minutes.
    fn found(bounds: Bounds, least_minutes: u64, values: &[f64]) -> Vec<(i64, Option<i64>, f64)> {
        let (mut finder, mut found) = (ExcursionFinder::default(), Vec::new());
        let least = Duration::from_secs(60 * least_minutes);
        for (&value, step) in values.iter().zip(0..) {
            let was_long_enough = finder.lasting(least).is_some();
            let ended = finder.take(bounds, START + SignedDuration::from_mins(10 * step), value, 1);
            found.extend(ended.filter(|_| was_long_enough));
        }
        found.extend(finder.lasting(least));
        let step = |time: DateTime| time.duration_since(START).as_mins() / 10;
        found.iter().map(|one| (step(one.from), one.to.map(step), one.extreme)).collect()
    }

    #[test]
    fn a_stretch_has_its_start_its_end_and_its_extreme() {
        let values = [9.0, 4.0, -1.8, 3.0, 8.0, 5.0, 35.0, 36.0, 2.0];
        assert_eq!(found(FROST, 0, &values), [(1, Some(4), -1.8), (7, Some(8), 36.0), (8, None, 2.0)]);
    }

    #[test]
    fn hovering_at_the_limit_is_one_excursion() {
        let hovering = [4.9, 5.1, 4.8, 5.0, 5.5, 4.9, 5.2, 5.3, 7.0];
        assert_eq!(found(FROST, 0, &hovering), [(0, Some(6), 4.8)]);
    }

    #[test]
    fn an_hour_just_inside_ends_it() {
        let switch = Bounds { least: None, most: Some(0.0) };
        let values = [1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0];
        assert_eq!(found(switch, 0, &values[..7]), [(0, None, 1.0)]);
        assert_eq!(found(switch, 0, &values), [(0, Some(1), 1.0)]);
    }

    #[test]
    fn the_middle_of_a_narrow_range_is_well_inside() {
        let narrow = Bounds { least: Some(0.8), most: Some(1.2) };
        assert_eq!(found(narrow, 0, &[0.7, 1.0]), [(0, Some(1), 0.7)]);
    }

    #[test]
    fn only_time_past_the_limit_counts_towards_the_least_duration() {
        assert_eq!(found(FROST, 30, &[4.0, 4.0, 4.0, 9.0, 4.9, 5.1, 5.1, 5.1, 4.9, 9.0]), []);
        assert_eq!(found(FROST, 30, &[9.0, 4.0, 3.0, 4.0, 4.0, 9.0]), [(1, Some(5), 3.0)]);
    }
}
