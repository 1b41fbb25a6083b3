//! `buses.toml`: each bus's slaves, what the user calls them, and how they are polled.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use serde::{Deserialize, Serialize};
use toml::Spanned;

use super::document::{self, Document, ParseError};
use super::{Cause, Home, SettingsError};
use crate::devices::gmt::{Label, Names, Recording, ScanPeriod};
use crate::modbus::Slave;
use crate::stations::StationName;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BusPlan {
    pub period: ScanPeriod,
    /// These slaves have a tile open. They are in order of address.
    pub watched: Vec<Slave>,
    /// It holds the names, which outlast a closed tile.
    pub recording: Recording,
}

impl Default for BusPlan {
    fn default() -> Self {
        let recording =
            Recording { every: Duration::from_secs(1), named_only: false, names: BTreeMap::new() };
        Self { period: ScanPeriod::default(), watched: Vec::new(), recording }
    }
}

impl BusPlan {
    pub(super) const FILE_NAME: &str = "buses.toml";

    /// Returns each station's plan in `text`, which came from `path`.
    pub(super) fn parse_all(
        home: &Home,
        path: &Path,
        text: &str,
    ) -> Result<BTreeMap<String, Self>, SettingsError> {
        document::parse(home, path, text).map(|Buses(plans)| plans)
    }

    pub fn load(home: &Home, station: &StationName) -> Result<Self, SettingsError> {
        // Each collection of a bus asks for its plan, so the file is parsed only when its text has changed.
        static LAST_READ: Mutex<(String, Buses)> = Mutex::new((String::new(), Buses(BTreeMap::new())));
        let path = home.folder().join(Buses::FILE_NAME);
        let text = document::read_text(&path)?.text;
        let (last_text, buses) = &mut *LAST_READ.lock().unwrap_or_else(PoisonError::into_inner);
        if text != *last_text {
            *buses = document::parse(home, &path, &text)?;
            *last_text = text;
        }
        Ok(buses.0.get(station.as_str()).cloned().unwrap_or_default())
    }

    pub fn save(self, home: &Home, station: &StationName) -> Result<(), SettingsError> {
        Self::change(home, |buses| _ = buses.insert(station.to_string(), self))
    }

    /// Moves the plan of a station that is renamed, or with no new name removes it.
    pub fn rename_station(
        home: &Home,
        old: &StationName,
        new: Option<&StationName>,
    ) -> Result<(), SettingsError> {
        if Some(old) == new || !document::load::<Buses>(home)?.0.contains_key(old.as_str()) {
            return Ok(());
        }
        Self::change(home, |buses| {
            let plan = buses.remove(old.as_str());
            buses.extend(new.map(StationName::to_string).zip(plan));
        })
    }

    fn change(home: &Home, change: impl FnOnce(&mut BTreeMap<String, Self>)) -> Result<(), SettingsError> {
        let change = |buses: &mut Buses| {
            change(&mut buses.0);
            Ok(())
        };
        document::update(home, change).map(drop)
    }

    pub fn set_watched(&mut self, slave: Slave, watched: bool) {
        self.watched.retain(|other| *other != slave);
        self.watched.extend(watched.then_some(slave));
        self.watched.sort();
    }

    /// Every slave that has been on this bus.
    pub fn known(&self) -> Vec<Slave> {
        Slave::all()
            .filter(|slave| self.watched.contains(slave) || self.recording.names.contains_key(slave))
            .collect()
    }
}

#[derive(Default)]
struct Buses(BTreeMap<String, BusPlan>);

/// The file as it is written. Its values are checked afterwards, so that a mistake can be given its line.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Written {
    #[serde(default, skip_serializing, rename = "version")]
    _version: Option<i64>,
    #[serde(default)]
    station: BTreeMap<String, WrittenBus>,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
struct WrittenBus {
    period: Option<Spanned<f64>>,
    record_every: Option<Spanned<u32>>,
    named_only: bool,
    watched: Vec<Spanned<i64>>,
    /// By address; within each, `name` and the signals' codes.
    names: BTreeMap<Spanned<String>, BTreeMap<Spanned<String>, Spanned<String>>>,
}

fn checked<T, V>(
    value: &Spanned<V>,
    key: &'static str,
    allowed: &'static str,
    check: impl FnOnce(&V) -> Option<T>,
) -> Result<T, ParseError> {
    check(value.get_ref()).ok_or((value.span(), Cause::UnknownValue { key, allowed }))
}

impl WrittenBus {
    fn check(&self) -> Result<BusPlan, ParseError> {
        let mut plan = BusPlan::default();
        plan.recording.named_only = self.named_only;
        if let Some(period) = &self.period {
            plan.period =
                checked(period, "period", "0.1 … 86400", |&seconds| ScanPeriod::from_seconds(seconds))?;
        }
        if let Some(every) = &self.record_every {
            plan.recording.every =
                checked(every, "record-every", "1 … 86400", |&seconds| Recording::interval(seconds))?;
        }
        for address in &self.watched {
            plan.set_watched(
                checked(address, "watched", "1 … 247", |&address| Slave::new(address.try_into().ok()?))?,
                true,
            );
        }
        for (address, labels) in &self.names {
            let slave = checked(address, "names", "1 … 247", |address| Slave::new(address.parse().ok()?))?;
            let names: &mut Names = plan.recording.names.entry(slave).or_default();
            for (key, label) in labels.iter().filter(|(_, label)| !label.get_ref().trim().is_empty()) {
                let label =
                    Label::new(label.get_ref()).ok_or((label.span(), Cause::LongLabel(Label::MAX_LENGTH)))?;
                match key.get_ref().parse() {
                    Ok(signal) => _ = names.signals.insert(signal, label),
                    Err(()) if key.get_ref() == "name" => names.slave = Some(label),
                    Err(()) => return Err((key.span(), Cause::UnknownKey(key.get_ref().clone()))),
                }
            }
        }
        Ok(plan)
    }

    fn of(plan: &BusPlan) -> Self {
        fn anywhere<T>(value: T) -> Spanned<T> {
            Spanned::new(0..0, value)
        }
        let labels = |names: &Names| {
            let signals = names.signals.iter().map(|(signal, label)| (signal.to_string(), label));
            let all = names.slave.iter().map(|label| ("name".to_owned(), label)).chain(signals);
            all.map(|(key, label)| (anywhere(key), anywhere(label.to_string()))).collect()
        };
        Self {
            period: Some(anywhere(plan.period.length().as_secs_f64())),
            record_every: Some(anywhere(plan.recording.every.as_secs() as u32)),
            named_only: plan.recording.named_only,
            watched: plan.watched.iter().map(|slave| anywhere(slave.number().into())).collect(),
            names: plan
                .recording
                .names
                .iter()
                .map(|(slave, names)| (anywhere(slave.to_string()), labels(names)))
                .collect(),
        }
    }
}

impl Document for Buses {
    const FILE_NAME: &str = BusPlan::FILE_NAME;

    fn parse(text: &str, _: &Home) -> Result<Self, ParseError> {
        let written: Written = document::parse_plain(text)?;
        written
            .station
            .into_iter()
            .map(|(name, bus)| Ok((name, bus.check()?)))
            .collect::<Result<_, _>>()
            .map(Self)
    }

    fn to_table(&self, _: &Home) -> toml::Table {
        let station = self.0.iter().map(|(name, plan)| (name.clone(), WrittenBus::of(plan))).collect();
        document::plain_table(&Written { _version: None, station })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::devices::gmt::Signal;

    #[test]
    fn version_1_is_recalled_and_follows_its_station() {
        let [old, new]: [StationName; 2] = ["Plant bus", "Impianto"].map(|name| name.parse().unwrap());
        let plan = BusPlan::load(&Home::at("tests/fixtures/home-v1".as_ref()), &old).unwrap();
        let names = &plan.recording.names[&Slave::new(7).unwrap()];
        assert_eq!(
            (
                plan.period.length().as_millis(),
                plan.recording.every.as_secs(),
                plan.watched.len(),
                plan.known().len()
            ),
            (200, 60, 2, 3)
        );
        assert_eq!(
            (names.slave.clone(), names.signals.get(&Signal::Output(2)).cloned()),
            (Label::new("Caldaia"), Label::new("Pompa più"))
        );

        let folder = tempfile::tempdir().unwrap();
        let home = Home::at(folder.path());
        plan.clone().save(&home, &old).unwrap();
        BusPlan::rename_station(&home, &old, Some(&new)).unwrap();
        assert_eq!(
            (BusPlan::load(&home, &new), BusPlan::load(&home, &old)),
            (Ok(plan), Ok(BusPlan::default()))
        );
    }

    #[test]
    fn a_mistake_has_its_line_and_is_not_overwritten() {
        let folder = tempfile::tempdir().unwrap();
        let (home, name) = (Home::at(folder.path()), "A".parse().unwrap());
        for line in [
            "period = 0",
            "watched = [248]",
            "names.3.OUT17 = 'x'",
            "names.3.name = 'more than twenty-four letters'",
            "perod = 1",
        ] {
            std::fs::write(folder.path().join("buses.toml"), format!("version = 1\n[station.A]\n{line}"))
                .unwrap();
            assert!(
                matches!(BusPlan::default().save(&home, &name), Err(SettingsError::Invalid { line: 3, .. })),
                "{line}"
            );
        }
    }
}
