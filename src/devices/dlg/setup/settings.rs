//! A logger's settings, or some of them, and what it takes to get from one set to another.

use std::collections::BTreeMap;

use super::{Channel, ChannelKind, Key, Part, SetupError};

/// A new logger has this scale and these pulses on every input (manual, figure A1).
const FACTORY_RANGE: &str = "0..100";

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum ValueError {
    #[error("{0:?} is no setting")]
    UnknownKey(String),
    #[error("the logger cannot hold that value of {0}")]
    Invalid(Key),
    #[error("the logger has no {0}")]
    NoChannel(Channel),
    #[error("{0} is of no use to a boolean input")]
    Unused(Key),
}

/// Every value has either passed [`Key::check`] or come from a logger, and equal values are spelt alike.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Settings(BTreeMap<Key, String>);

impl Settings {
    pub fn get(&self, key: Key) -> Option<&str> {
        self.0.get(&key).map(String::as_str)
    }

    pub fn set(&mut self, key: Key, typed: &str) -> Result<(), ValueError> {
        self.0.insert(key, key.check(typed)?);
        Ok(())
    }

    pub(super) fn set_as_offered(&mut self, key: Key, value: String) {
        self.0.insert(key, value);
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn iter(&self) -> impl Iterator<Item = (Key, &str)> {
        self.0.iter().map(|(key, value)| (*key, value.as_str()))
    }

    pub fn channels(&self, kind: ChannelKind) -> impl Iterator<Item = Channel> {
        self.0.keys().filter_map(move |key| match key {
            Key::Of(channel, Part::Name) if channel.kind == kind => Some(*channel),
            _ => None,
        })
    }

    /// The logger does not ask for the scale or the pulses of a boolean input.
    fn hides(&self, key: Key) -> bool {
        matches!(key, Key::Of(channel, _) if key.is_range() && self.get(Key::Of(channel, Part::Type)) == Some("boolean"))
    }

    /// Returns those of `edits` that differ from these settings, each range with both its ends.
    pub fn changes(&self, edits: &Self) -> Result<Self, ValueError> {
        let (edited, mut changes) = (self.with(edits), Self::default());
        for (key, value) in edits.iter() {
            if let Key::Of(channel, _) = key
                && self.get(Key::Of(channel, Part::Name)).is_none()
            {
                return Err(ValueError::NoChannel(channel));
            }
            if edits.hides(key) {
                continue;
            }
            if edited.hides(key) {
                return Err(ValueError::Unused(key));
            }
            let value =
                if key.is_range() { key.check(&self.whole_range(key, value))? } else { value.to_owned() };
            if self.get(key) != Some(&value) {
                changes.0.insert(key, value);
            }
        }
        Ok(changes)
    }

    fn whole_range(&self, key: Key, range: &str) -> String {
        let (old_from, old_to) = self.range_or_factory(key).split_once("..").unwrap_or_default();
        match range.split_once("..") {
            Some(("", to)) => format!("{old_from}..{to}"),
            Some((from, "")) => format!("{from}..{old_to}"),
            _ => range.to_owned(),
        }
    }

    pub fn range_or_factory(&self, key: Key) -> &str {
        self.get(key).unwrap_or(FACTORY_RANGE)
    }

    /// Returns what the logger would offer after `changes`.
    pub fn with(&self, changes: &Self) -> Self {
        let mut all = self.clone();
        all.0.extend(changes.0.clone());
        Self(all.0.clone().into_iter().filter(|(key, _)| !all.hides(*key)).collect())
    }

    /// Returns `changes` with the pulses of each input that changes its type. A logger may keep one pair of pulses
    /// for counting and another for frequency, and the user has seen only one.
    pub(super) fn entries_for(&self, changes: &Self) -> Self {
        let is_retyped = |key: Key| match key {
            Key::Of(channel, Part::Pulses) => changes.get(Key::Of(channel, Part::Type)).is_some(),
            _ => false,
        };
        let wanted = self.with(changes).0.into_iter();
        Self(wanted.filter(|(key, _)| changes.get(*key).is_some() || is_retyped(*key)).collect())
    }

    /// Fails unless `offered` has these values and no further channel. It may add the ranges that were hidden.
    pub(super) fn confirm(&self, offered: &Self) -> Result<(), SetupError> {
        let mut keys = self.0.keys().chain(offered.0.keys().filter(|key| !key.is_range())).copied();
        match keys.find(|key| self.get(*key) != offered.get(*key)) {
            None => Ok(()),
            Some(key) => Err(SetupError::Differs {
                key,
                expected: self.get(key).map(str::to_owned),
                offered: offered.get(key).map(str::to_owned),
            }),
        }
    }
}

#[cfg(test)]
impl Settings {
    /// Reads `key=value` pairs with `;` between them.
    pub fn of(pairs: &str) -> Self {
        let mut settings = Self::default();
        for (key, value) in pairs.split(';').filter_map(|pair| pair.split_once('=')) {
            settings.set(key.parse().unwrap(), value).unwrap();
        }
        settings
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_differs_and_applies_is_a_change() {
        let old = Settings::of(
            "period=1m;IN1.name=A;IN1.type=boolean;IN2.name=B;IN2.type=counter;IN2.scale=0..20;IN2.pulses=0..9",
        );
        let changes = |edits| old.changes(&Settings::of(edits));
        let key = |name: &str| name.parse::<Key>().unwrap();
        assert_eq!(changes("period=60;IN2.scale=0.0..20"), Ok(Settings::default()));
        assert_eq!(
            changes("IN2.scale=..5;IN2.pulses=3.."),
            Ok(Settings::of("IN2.scale=0..5;IN2.pulses=3..9"))
        );
        assert_eq!(changes("IN2.type=boolean;IN2.scale=1..2"), Ok(Settings::of("IN2.type=boolean")));
        assert_eq!(changes("IN2.scale=20.."), Err(ValueError::Invalid(key("IN2.scale"))));
        assert_eq!(changes("IN1.scale=1..2"), Err(ValueError::Unused(key("IN1.scale"))));
        assert_eq!(changes("AIN4.name=X"), Err(ValueError::NoChannel(Channel::parse("AIN4").unwrap())));
    }
}
