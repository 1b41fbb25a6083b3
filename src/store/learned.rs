//! `learned/`: what was found out about each station's device and adapter. Losing it loses no data.

use std::collections::BTreeMap;
use std::path::PathBuf;

use jiff::civil::DateTime;
use serde::{Deserialize, Serialize};

use super::document::{self, PlainDocument};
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
    /// A microRTU's one-second recording began at this time by its own clock. The unit does not keep it.
    pub recording_start: Option<DateTime>,
    /// A microRTU's period and ranges, which its messages do not give.
    #[serde(skip_serializing_if = "Sampling::is_unknown")]
    pub sampling: Sampling,
    pub dlg: Dialect,
    pub adapter: Option<UsbIdentity>,
}

impl PlainDocument for Learned {
    const NAME: &str = "learned";
}

/// Earlier releases kept every station in one file, which each collection had to read and write whole.
#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct SingleFile {
    station: BTreeMap<String, Learned>,
}

impl PlainDocument for SingleFile {
    const NAME: &str = "learned.toml";
}

/// Moves what the single file holds into a file for each station. One that cannot be read stays as it is.
fn migrate(home: &Home) -> Result<(), SettingsError> {
    let path = home.folder().join(SingleFile::NAME);
    if !path.exists() {
        return Ok(());
    }
    let _lock = document::lock_folder(&path)?;
    for (name, learned) in document::load::<SingleFile>(home)?.station {
        learned.store(home, &name.parse()?)?;
    }
    document::move_or_remove(&path, None)
}

fn route(station: &Station) -> String {
    station
        .phone
        .as_ref()
        .map_or_else(|| station.port.label(), |phone| format!("{} {}", station.port, phone.dialled()))
}

impl Learned {
    pub(super) fn path(home: &Home, station: &StationName) -> PathBuf {
        document::station_path::<Self>(home, station)
    }

    /// Returns the defaults if the file cannot be read, since all of it can be found out again.
    pub fn load(home: &Home, station: &Station) -> Self {
        // A folder that cannot be written keeps its single file.
        let unmoved = || document::load::<SingleFile>(home).ok()?.station.remove(station.name.as_str());
        let learned = migrate(home).err().and_then(|_| unmoved());
        let learned = learned.or_else(|| document::load_from(home, Self::path(home, &station.name)).ok());
        learned.filter(|learned| learned.route == route(station)).unwrap_or_default()
    }

    /// Forgets what a test can find out again.
    pub fn afresh(self) -> Self {
        Self {
            overran: self.overran,
            recording_start: self.recording_start,
            sampling: self.sampling,
            ..Self::default()
        }
    }

    /// With no new name it is removed, since the next station of that name may be another device.
    pub(super) fn rename_station(
        home: &Home,
        old: &StationName,
        new: Option<&StationName>,
    ) -> Result<(), SettingsError> {
        let migrated = migrate(home);
        document::move_or_remove(&Self::path(home, old), new.map(|new| Self::path(home, new))).and(migrated)
    }

    pub fn save(&self, home: &Home, station: &Station) -> Result<(), SettingsError> {
        Self { route: route(station), ..self.clone() }.store(home, &station.name)
    }

    fn store(self, home: &Home, station: &StationName) -> Result<(), SettingsError> {
        let change = |stored: &mut Self| {
            *stored = self;
            Ok(())
        };
        document::update_at(home, Self::path(home, station), change).map(drop)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::store::Settings;

    /// Loading moves the single file, so it is given a copy.
    fn copy_of(fixture: &str) -> (tempfile::TempDir, Home) {
        let folder = tempfile::tempdir().unwrap();
        for name in ["settings.toml", "learned.toml"] {
            std::fs::copy(format!("tests/fixtures/{fixture}/{name}"), folder.path().join(name)).unwrap();
        }
        let home = Home::at(folder.path());
        (folder, home)
    }

    #[test]
    fn a_station_s_own_file_holds_what_the_single_file_did() {
        let ((folder, migrated), kept) = (copy_of("home-v1"), Home::at("tests/fixtures/learned-v1".as_ref()));
        let serra = Settings::load(&migrated).unwrap().stations.remove(0);
        assert_eq!(Learned::load(&migrated, &serra), Learned::load(&kept, &serra));
        assert!(
            Learned::load(&kept, &serra).adapter.is_some() && !folder.path().join("learned.toml").exists()
        );
    }

    #[test]
    fn the_keys_that_were_added_to_version_1_are_recalled() {
        let (_folder, home) = copy_of("home-v1-added-keys");
        let learned = Learned::load(&home, &Settings::load(&home).unwrap().stations[0]);
        assert_eq!(learned.sampling.period(), Some(std::time::Duration::from_secs(10)));
        assert!(learned.adapter.unwrap().shared);
    }

    #[test]
    fn version_1_is_recalled_for_the_same_route_only() {
        let (_folder, home) = copy_of("home-v1");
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
