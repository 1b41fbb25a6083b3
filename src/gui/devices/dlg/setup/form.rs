//! The settings as they were read, and what the user has typed over them.

use std::collections::BTreeMap;

use crate::devices::dlg::setup::{Key, Part, Settings, ValueError};

#[derive(Clone)]
pub struct Form {
    pub read: Settings,
    /// It holds only the cells that were edited, valid or not. A range has a text for each end.
    typed: BTreeMap<Key, [String; 2]>,
}

fn cell_of(key: Key, value: &str) -> [String; 2] {
    let (first, second) = value.split_once("..").filter(|_| key.is_range()).unwrap_or((value, ""));
    [first.to_owned(), second.to_owned()]
}

impl Form {
    pub fn new(read: Settings) -> Self {
        Self { read, typed: BTreeMap::new() }
    }

    /// Takes a new reading, and keeps the edits that it has neither taken in nor lost the channel of.
    pub fn rebase(&mut self, read: Settings) {
        self.read = read;
        let is_spent = |key: &Key| match *key {
            Key::Of(channel, _) if self.read.get(Key::Of(channel, Part::Name)).is_none() => true,
            key => self.value(key).is_ok_and(|value| self.read.get(key) == Some(&value)),
        };
        let spent: Vec<Key> = self.typed.keys().copied().filter(is_spent).collect();
        self.typed.retain(|key, _| !spent.contains(key));
    }

    pub fn cell(&self, key: Key) -> [String; 2] {
        let unedited = || {
            let value =
                if key.is_range() { Some(self.read.range_or_factory(key)) } else { self.read.get(key) };
            cell_of(key, value.unwrap_or_default())
        };
        self.typed.get(&key).cloned().unwrap_or_else(unedited)
    }

    pub fn set_cell(&mut self, key: Key, cell: [String; 2]) {
        if self.cell(key) != cell {
            self.typed.insert(key, cell);
        }
    }

    /// A boolean input has no scale and no pulses.
    pub fn applies(&self, key: Key) -> bool {
        !matches!(key, Key::Of(channel, _) if key.is_range() && self.cell(Key::Of(channel, Part::Type))[0] == "boolean")
    }

    /// A value that the logger already holds is valid, even outside the manual's limits.
    pub fn value(&self, key: Key) -> Result<String, ValueError> {
        let [first, second] = self.cell(key);
        if key.is_range() && (first.trim().is_empty() || second.trim().is_empty()) {
            return Err(ValueError::Invalid(key));
        }
        let typed = if key.is_range() { format!("{first} .. {second}") } else { first.clone() };
        let held = self.read.get(key).filter(|held| cell_of(key, held) == [first.clone(), second.clone()]);
        held.map_or_else(|| key.check(&typed), |held| Ok(held.to_owned()))
    }

    pub fn is_changed(&self, key: Key) -> bool {
        self.applies(key) && self.value(key).ok().as_deref() != self.read.get(key)
    }

    /// Fails with the first cell that is not valid. An input that stops being boolean gets the ranges that it shows.
    pub fn changes(&self) -> Result<Settings, ValueError> {
        let keys = self.read.iter().flat_map(|(key, _)| match key {
            Key::Of(channel, Part::Name) => {
                channel.parts().iter().map(|&part| Key::Of(channel, part)).collect()
            }
            Key::Of(..) => Vec::new(),
            general => vec![general],
        });
        let mut changes = Settings::default();
        for key in keys.filter(|key| self.applies(*key)) {
            let value = self.value(key)?;
            if self.read.get(key) != Some(&value) {
                changes.set(key, &value)?;
            }
        }
        Ok(changes)
    }

    pub fn has_edits(&self) -> bool {
        !self.typed.is_empty() && !self.changes().is_ok_and(|changes| changes.is_empty())
    }

    /// Puts a file's settings, or none, in place of the edits.
    pub fn load(&mut self, loaded: &Settings) -> Result<(), ValueError> {
        let changes = self.read.changes(loaded)?;
        self.typed = changes.iter().map(|(key, value)| (key, cell_of(key, value))).collect();
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_fills_in_the_table_unless_it_is_for_another_board() {
        let mut form = Form::new(Settings::of("period=1m;IN1.name=A;IN1.type=boolean"));
        form.load(&Settings::of("period=1m;IN1.type=counter;IN1.pulses=0..7")).unwrap();
        let changes = Ok(Settings::of("IN1.type=counter;IN1.scale=0..100;IN1.pulses=0..7"));
        assert_eq!(form.changes(), changes);
        assert!(form.load(&Settings::of("period=5m;AIN4.name=X")).is_err());
        assert_eq!(form.changes(), changes);
    }
}
