//! `learned.toml`: what was found out about each station's device and adapter. Losing it loses no data.

use std::collections::BTreeMap;

use jiff::civil::DateTime;
use serde::{Deserialize, Serialize};

use super::document::{self, Document, ParseError};
use super::{Home, SettingsError};
use crate::devices::dlg::Dialect;
use crate::devices::rtu::Sampling;
use crate::link::UsbIdentity;
use crate::stations::{Station, StationName};

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Learned {
    /// The port and number by which it was learned: another route may lead to another device.
    route: String,
    /// Fast mode overran the logger on this route.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub overran: bool,
    /// Of a microRTU's one-second recording, by its own clock. The unit does not keep it.
    pub recording_start: Option<DateTime>,
    /// A microRTU's period and ranges, which its messages do not give.
    #[serde(skip_serializing_if = "Sampling::is_unknown")]
    pub sampling: Sampling,
    pub dlg: Dialect,
    pub adapter: Option<UsbIdentity>,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct AllLearned {
    station: BTreeMap<String, Learned>,
}

impl Document for AllLearned {
    const FILE_NAME: &str = "learned.toml";
    const VERSION: i64 = 1;

    fn parse(text: &str, _: &Home) -> Result<Self, ParseError> {
        document::parse_plain(text)
    }

    fn to_table(&self, _: &Home) -> toml::Table {
        document::plain_table(self)
    }
}

fn route(station: &Station) -> String {
    station
        .phone
        .as_ref()
        .map_or_else(|| station.port.to_string(), |phone| format!("{} {}", station.port, phone.dialled()))
}

impl Learned {
    /// Nothing, if the file cannot be read: all of it can be found out again.
    pub fn load(home: &Home, station: &Station) -> Self {
        let mut all: AllLearned = document::load(home).unwrap_or_default();
        all.station
            .remove(station.name.as_str())
            .filter(|learned| learned.route == route(station))
            .unwrap_or_default()
    }

    /// Without what a test can find out again.
    pub fn afresh(self) -> Self {
        Self {
            overran: self.overran,
            recording_start: self.recording_start,
            sampling: self.sampling,
            ..Self::default()
        }
    }

    /// For a station that is renamed or, with no new name, removed: the next of that name may be another device.
    pub(super) fn rename_station(
        home: &Home,
        old: &StationName,
        new: Option<&StationName>,
    ) -> Result<(), SettingsError> {
        let change = |all: &mut AllLearned| {
            let learned = all.station.remove(old.as_str());
            all.station.extend(new.map(StationName::to_string).zip(learned));
            Ok(())
        };
        document::update(home, change).map(drop)
    }

    pub fn save(&self, home: &Home, station: &Station) -> Result<(), SettingsError> {
        let change = |all: &mut AllLearned| {
            all.station.insert(station.name.to_string(), Self { route: route(station), ..self.clone() });
            Ok(())
        };
        document::update(home, change).map(drop)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::store::Settings;

    #[test]
    fn the_keys_that_were_added_to_version_1_are_recalled() {
        let home = Home::at("tests/fixtures/home-v1-added-keys".as_ref());
        let learned = Learned::load(&home, &Settings::load(&home).unwrap().stations[0]);
        assert_eq!(learned.sampling.period(), Some(std::time::Duration::from_secs(10)));
        assert!(learned.adapter.unwrap().shared);
    }

    #[test]
    fn version_1_is_recalled_for_the_same_route_only() {
        let home = Home::at("tests/fixtures/home-v1".as_ref());
        let serra = Settings::load(&home).unwrap().stations.remove(0);
        let learned = Learned::load(&home, &serra);
        assert_eq!(learned.dlg, Dialect { shifted_checksum: Some(true), space_after_command: Some(false) });
        assert_eq!(learned.adapter.as_ref().unwrap().serial.as_deref(), Some("A1"));
        assert_eq!(Learned::load(&home, &Station { phone: None, ..serra.clone() }), Learned::default());

        let folder = tempfile::tempdir().unwrap();
        let elsewhere = Home::at(folder.path());
        learned.save(&elsewhere, &serra).unwrap();
        assert_eq!(Learned::load(&elsewhere, &serra), learned);
        Settings::save(&elsewhere, serra.clone(), None).unwrap();
        Settings::remove(&elsewhere, "serra 01").unwrap();
        assert_eq!(Learned::load(&elsewhere, &serra), Learned::default());
    }
}
