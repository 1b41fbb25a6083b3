//! Backing up on one PC, and restoring on another.

use std::fs::{self, File};
use std::io::{Read, Write};

use jiff::civil::datetime;
use tempfile::TempDir;
use zip::write::SimpleFileOptions;
use zip::{ZipArchive, ZipWriter};

use super::*;
use crate::link::Cancel;
use crate::store::{BusPlan, Destinations, Settings};

const SETTINGS: &str = "language = 'it'\n\
    [[station]]\nname = 'Serra'\nkind = 'dlg'\nport = 'COM3'\nphone = '345'\npin = '97531864'\nfile = 'a/log.dat'\n\
    export = 'a/out.csv'\nevery = '6h'\nlimit = ['T=5.. for 1h']\n\
    [[station]]\nname = 'Bus'\nkind = 'gmt'\nport = 'tcp://h:1'\nfile = 'b/log.dat'\n";
const DESTINATIONS: &str = "[[destination]]\nname = 'T'\nby = 'telegram'\nto = '12'\nsecret = '42:TOKEN'\n";
const FILES: [(&str, &str); 7] = [
    ("settings.toml", SETTINGS),
    ("destinations.toml", DESTINATIONS),
    ("buses.toml", "[station.Bus]\nwatched = [7]"),
    ("a/log.dat", "serra"),
    ("a/log-2024-01-02-030405.dat", "old card"),
    ("a/log-notes.dat", "not ours"),
    ("b/log.dat", "bus"),
];

struct Pc(TempDir);

impl Pc {
    fn empty() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn in_use() -> Self {
        let pc = Self::empty();
        for (name, text) in FILES {
            pc.write(name, text);
        }
        pc
    }

    fn home(&self) -> Home {
        Home::at(self.0.path())
    }

    fn write(&self, name: &str, text: &str) {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    fn back_up(&self, with_secrets: bool) -> PathBuf {
        let target = self.0.path().join("backup.zip");
        monitored(|monitor| back_up(&self.home(), &target, with_secrets, monitor)).unwrap();
        target
    }

    fn prepare(&self, backup: &Path) -> Result<Restore, BackupError> {
        monitored(|monitor| Restore::prepare(&self.home(), backup, self.home().data_folder(), monitor))
    }

    fn restore(&self, backup: &Path) -> Restored {
        monitored(|monitor| {
            self.prepare(backup).unwrap().carry_out(datetime(2025, 3, 4, 12, 0, 0, 0), monitor)
        })
        .unwrap()
    }
}

fn monitored<T>(work: impl FnOnce(&Monitor<'_>) -> T) -> T {
    work(&Monitor { cancel: &Cancel::default(), progress: &|_| {} })
}

fn entries(backup: &Path) -> Vec<(String, String)> {
    let mut archive = ZipArchive::new(File::open(backup).unwrap()).unwrap();
    let read = |number| {
        let (mut entry, mut text) = (archive.by_index(number).unwrap(), String::new());
        entry.read_to_string(&mut text).unwrap();
        (entry.name().unwrap().to_string(), text)
    };
    (0..ZipArchive::new(File::open(backup).unwrap()).unwrap().len()).map(read).collect()
}

fn rewrite(backup: &Path, change: impl Fn(&str) -> String) {
    let (entries, mut archive) = (entries(backup), ZipWriter::new(io::Cursor::new(Vec::new())));
    for (name, text) in entries {
        archive.start_file(change(&name), SimpleFileOptions::default()).unwrap();
        archive.write_all(change(&text).as_bytes()).unwrap();
    }
    fs::write(backup, archive.finish().unwrap().into_inner()).unwrap();
}

#[test]
fn another_pc_gets_everything_with_its_paths_adjusted() {
    let (old, new) = (Pc::in_use(), Pc::empty());
    let restored = new.restore(&old.back_up(true));
    assert_eq!((restored.data_files, restored.lacking_secrets), (3, vec![]));
    assert_eq!(restored.foreign_ports.len(), usize::from(!cfg!(windows)));
    let data = ["log.dat", "log-2024-01-02-030405.dat", "Bus-1/log.dat"]
        .map(|name| new.read(&format!("data/{name}")));
    assert_eq!(data, ["serra", "old card", "bus"]);

    let [mut expected, found] = [&old, &new].map(|pc| Settings::load(&pc.home()).unwrap());
    let folder = new.home().data_folder().to_owned();
    expected.stations[0].file = Some(folder.join("log.dat"));
    expected.stations[0].collection.export = Some(folder.join("out.csv"));
    expected.stations[1].file = Some(folder.join("Bus-1/log.dat"));
    assert_eq!(found, expected);
    assert!(Destinations::load(&new.home()).unwrap() == Destinations::load(&old.home()).unwrap());
    assert_eq!(BusPlan::load(&new.home(), &found.stations[1].name).unwrap().watched.len(), 1);
}

#[test]
fn secrets_are_left_out_unless_asked_for_and_those_in_place_are_kept() {
    let old = Pc::in_use();
    let holds_secrets =
        |backup: &Path| ["97531864", "TOKEN"].map(|secret| format!("{:?}", entries(backup)).contains(secret));
    assert_eq!(holds_secrets(&old.back_up(true)), [true; 2]);
    let backup = old.back_up(false);
    assert_eq!(holds_secrets(&backup), [false; 2]);
    assert_eq!(Pc::empty().restore(&backup).lacking_secrets, ["Serra", "T"]);
    assert_eq!(old.restore(&backup).lacking_secrets, [""; 0]);
    assert!(
        old.read("settings.toml").contains("97531864") && old.read("destinations.toml").contains("TOKEN")
    );
}

#[test]
fn what_is_in_the_way_is_named_first_and_no_sample_is_lost() {
    let (old, new) = (Pc::in_use(), Pc::empty());
    let backup = old.back_up(false);
    new.write("settings.toml", "[[station]]\nname = 'SERRA'\nkind = 'sdi'\nport = 'x'\n[[station]]\nname = 'Mine'\nkind = 'sdi'\nport = 'y'");
    new.write("data/log.dat", "another logger");
    new.write("data/Bus-1/log.dat", "bus, and newer rows");
    let restore = new.prepare(&backup).unwrap();
    assert_eq!(
        (restore.replaced_names, restore.replaced_files),
        (vec!["SERRA".into()], vec![new.0.path().join("data/log.dat")])
    );
    assert_eq!(new.read("data/log.dat"), "another logger");

    new.restore(&backup);
    let data = ["log.dat", "log-2025-03-04-120000.dat", "Bus-1/log.dat"]
        .map(|name| new.read(&format!("data/{name}")));
    assert_eq!(data, ["serra", "another logger", "bus, and newer rows"]);
    assert_eq!(Settings::load(&new.home()).unwrap().stations.len(), 3);
}

#[test]
fn on_the_same_pc_a_station_keeps_its_newer_file_or_is_told_that_it_leaves_it() {
    let pc = Pc::in_use();
    let (backup, before) = (pc.back_up(false), Settings::load(&pc.home()).unwrap());
    pc.write("b/log.dat", "bus, and newer rows");
    pc.write("alerts/bus.toml", "# Newer");
    pc.write("a/log.dat", "another card");
    let restored = pc.restore(&backup);
    let after = Settings::load(&pc.home()).unwrap();
    assert_eq!((&after.stations[1], pc.read("alerts/bus.toml")), (&before.stations[1], "# Newer".into()));
    assert_eq!(
        (pc.read("data/log.dat"), restored.left_files),
        ("serra".into(), vec![pc.0.path().join("a/log.dat")])
    );
}

#[test]
fn an_export_never_gets_the_name_of_a_file_that_is_there() {
    let (old, new) = (Pc::in_use(), Pc::empty());
    new.write("data/out.csv", "my own work");
    new.restore(&old.back_up(false));
    let export = Settings::load(&new.home()).unwrap().stations.remove(0).collection.export;
    assert_eq!(export, Some(new.0.path().join("data/out-2.csv")));
}

#[test]
fn an_empty_backup_does_not_replace_a_full_one() {
    let old = Pc::in_use();
    let backup = old.back_up(false);
    let outcome = monitored(|monitor| back_up(&Pc::empty().home(), &backup, false, monitor));
    assert_eq!(outcome, Err(BackupError::WouldReplaceBetter(backup, vec![])));
}

#[test]
fn the_file_of_a_station_that_stays_is_never_taken() {
    let (old, new) = (Pc::in_use(), Pc::empty());
    new.write("settings.toml", "[[station]]\nname = 'Mine'\nkind = 'dlg'\nport = 'y'\nfile = 'data/LOG.dat'");
    new.restore(&old.back_up(false));
    assert_eq!(new.read("data/Serra-1/log.dat"), "serra");
}

#[test]
fn no_name_in_a_backup_leads_out_of_the_folder() {
    for evil in ["../../evil.dat", "/tmp/campo-evil.dat", "C:/x/evil.dat", "x/../../evil.dat"] {
        let (old, new) = (Pc::in_use(), Pc::empty());
        let backup = old.back_up(false);
        rewrite(&backup, |text| text.replace("log.dat", evil).replace("out.csv", "../out.csv"));
        let restore = new.prepare(&backup).unwrap();
        monitored(|monitor| restore.carry_out(datetime(2025, 3, 4, 12, 0, 0, 0), monitor)).unwrap();
        for station in Settings::load(&new.home()).unwrap().stations {
            for path in station.file.iter().chain(&station.collection.export) {
                let inside = path.strip_prefix(new.home().data_folder()).unwrap();
                assert!(!inside.to_string_lossy().contains(".."), "{path:?}");
            }
            assert!(station.file.unwrap().is_file());
        }
    }
}

#[cfg(unix)]
#[test]
fn a_link_in_the_data_folder_is_not_followed() {
    let (old, new) = (Pc::in_use(), Pc::empty());
    new.write("data/other", "");
    std::os::unix::fs::symlink(old.0.path().join("b/log.dat"), new.0.path().join("data/log.dat")).unwrap();
    let refusal = new.prepare(&old.back_up(false)).err();
    assert_eq!(refusal, Some(FileError::NotAFile(new.0.path().join("data/log.dat")).into()));
}

#[test]
fn a_damaged_backup_is_refused_or_restores_the_same() {
    let old = Pc::in_use();
    let (backup, spoilt) = (fs::read(old.back_up(false)).unwrap(), old.0.path().join("spoilt.zip"));
    let mut refusals = 0;
    for place in (0..backup.len()).step_by(7) {
        let (mut bytes, new) = (backup.clone(), Pc::empty());
        bytes[place] ^= 0x55;
        fs::write(&spoilt, bytes).unwrap();
        if new.prepare(&spoilt).is_err() {
            assert_eq!(fs::read_dir(new.0.path()).unwrap().count(), 0);
            refusals += 1;
        } else {
            new.restore(&spoilt);
            assert_eq!(
                [new.read("data/log.dat"), new.read("data/Bus-1/log.dat")],
                ["serra", "bus"],
                "{place}"
            );
            assert!(
                new.read("buses.toml").contains('7') && new.read("destinations.toml").contains("12"),
                "{place}"
            );
        }
    }
    assert!(refusals > 50);
}

#[test]
fn a_backup_is_not_made_of_settings_with_a_mistake() {
    let pc = Pc::in_use();
    pc.write("settings.toml", &SETTINGS.replace("gmt", "gtm"));
    let target = pc.0.path().join("backup.zip");
    let outcome = monitored(|monitor| back_up(&pc.home(), &target, false, monitor));
    assert!(matches!(outcome, Err(BackupError::Stored(SettingsError::Invalid { .. }))) && !target.exists());
}

#[test]
fn version_1_is_restored_whole() {
    let pc = Pc::empty();
    let restored = pc.restore("tests/fixtures/backup-v1.zip".as_ref());
    assert_eq!((restored.stations.len(), restored.data_files), (1, 1));
    assert_eq!(Alerts::load(&pc.home(), &restored.stations[0]).unwrap().list.len(), 3);
    assert_eq!(History::load(&pc.home(), &restored.stations[0]).unwrap().records.len(), 3);
    assert_eq!(Destinations::load(&pc.home()).unwrap().0.len(), 6);
}
