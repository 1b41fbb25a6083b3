//! A channel of an index, and what its samples come to.

use super::summary::{ChannelId, Stats};
use crate::logfile::ChannelKind;

/// Angles whose unit vectors add up to less than this share of their number have no mean direction.
const LEAST_RESULTANT: f64 = 1e-9;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Channel {
    pub id: ChannelId,
    /// No other channel of the index has this name.
    pub name: String,
    /// A raw channel was written with no more decimals. A converted one needs so many to show its resolution.
    pub decimals: u8,
    /// The legends call it by these names. A derived channel has none.
    pub log_names: Vec<String>,
    /// This is the kind that the user chose.
    pub kind: Option<ChannelKind>,
    pub is_named: bool,
    pub is_converted: bool,
    /// See [`ChannelKind`].
    pub(super) helpers: Option<[ChannelId; 2]>,
}

/// What one value or more of a channel come to, according to its kind.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Figures {
    pub count: u32,
    pub min: f64,
    /// Opposite directions have none.
    pub mean: Option<f64>,
    pub max: f64,
    /// For a running counter this is how far it rose, and for any other channel the sum of its values.
    pub sum: f64,
}

impl Channel {
    pub fn has_total(&self) -> bool {
        self.kind.is_some_and(ChannelKind::has_total)
    }

    /// Returns the unit in the brackets that end its name.
    pub fn unit(&self) -> Option<&str> {
        Some(name_and_unit(&self.name)[1]).filter(|unit| !unit.is_empty())
    }

    /// Returns the ids whose statistics [`Self::figures`] asks for.
    pub fn ids(&self) -> impl Iterator<Item = ChannelId> + use<> {
        std::iter::once(self.id).chain(self.helpers.into_iter().flatten())
    }

    pub fn figures<'a>(&self, stats_of: impl Fn(ChannelId) -> Option<&'a Stats>) -> Option<Figures> {
        let stats = stats_of(self.id).filter(|stats| stats.count > 0)?;
        let helper_sums = self.helpers.map(|ids| ids.map(|id| stats_of(id).map_or(0.0, |stats| stats.sum)));
        let (mean, sum) = match (self.kind, helper_sums) {
            (Some(ChannelKind::Total), Some([rise, _])) => (Some(stats.mean()), rise),
            (Some(ChannelKind::Direction), Some([sine, cosine])) => {
                let has_direction = sine.hypot(cosine) > LEAST_RESULTANT * f64::from(stats.count);
                // The rounding keeps north from coming out as 359.999….
                let degrees = (sine.atan2(cosine).to_degrees() * 1e9).round() / 1e9;
                (has_direction.then(|| degrees.rem_euclid(360.0) + 0.0), stats.sum)
            }
            _ => (Some(stats.mean()), stats.sum),
        };
        Some(Figures { count: stats.count, min: stats.min, mean, max: stats.max, sum })
    }
}

/// Splits `Temp(C)` or `Temp [C]` into `Temp` and `C`. The number that tells repeated names apart is no unit.
pub fn name_and_unit(name: &str) -> [&str; 2] {
    let parts = [('(', ')'), ('[', ']')]
        .iter()
        .find_map(|&(open, close)| name.strip_suffix(close)?.rsplit_once(open));
    let parts = parts.filter(|(_, unit)| !unit.bytes().all(|byte| byte.is_ascii_digit()));
    parts.map_or([name, ""], |(name, unit)| [name.trim_end(), unit])
}
