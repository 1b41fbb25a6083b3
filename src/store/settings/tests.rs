use std::fs;

use super::*;
use crate::link::{AddressError, PortAddress};
use crate::store::Cause;

const VERSION_1: &str = include_str!("../../../tests/fixtures/home-v1/settings.toml");

fn home_with(bytes: impl AsRef<[u8]>) -> (tempfile::TempDir, Home) {
    let folder = tempfile::tempdir().unwrap();
    let home = Home::at(folder.path());
    fs::write(Settings::path(&home), bytes).unwrap();
    (folder, home)
}

#[test]
fn version_1_opens_whole_and_is_written_back_alike() {
    let (_folder, home) = home_with(VERSION_1);
    let settings = Settings::load(&home).unwrap();
    assert_eq!((settings.language, settings.theme), (Some(Language::Italian), Theme::Dark));
    let serra = settings.station("SERRA 01").unwrap();
    assert_eq!(serra.port, PortAddress::Serial("COM14".into()));
    assert_eq!(serra.phone.as_ref().unwrap().dialled(), "+393451234567");
    assert_eq!(serra.pin.as_ref().unwrap().to_string(), "0042");
    let added = Settings::load(&Home::at("tests/fixtures/home-v1-added-keys".as_ref())).unwrap();
    for field in Field::ALL {
        let mut stations = settings.stations.iter().chain(&added.stations);
        assert!(stations.any(|station| !Draft::from(station).get(field).is_empty()), "{field:?}");
    }

    fs::remove_file(Settings::path(&home)).unwrap();
    Settings::update(&home, |empty| {
        *empty = settings.clone();
        Ok(())
    })
    .unwrap();
    assert_eq!(Settings::load(&home).unwrap(), settings);
}

#[test]
fn notepad_s_encodings_load() {
    let windows = format!("\u{feff}{}", VERSION_1.replace('\n', "\r\n"));
    let wide: Vec<u8> = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let ansi = encoding_rs::WINDOWS_1252.encode(VERSION_1).0.into_owned();
    for bytes in [windows.into_bytes(), wide, ansi] {
        let (_folder, home) = home_with(bytes);
        assert!(Settings::load(&home).unwrap().station("Umidità nord").is_ok());
    }
}

#[test]
fn pasted_no_break_spaces_and_a_quoted_version_load() {
    let stations = |text: &str| {
        let (_folder, home) = home_with(text);
        let stations = Settings::load(&home).unwrap().stations;
        stations.into_iter().map(|station| (station.name, station.phone, station.framing)).collect::<Vec<_>>()
    };
    for text in [VERSION_1.replace(' ', "\u{a0}"), VERSION_1.replace("version = 1", "version = '1'")] {
        assert_eq!(stations(&text), stations(VERSION_1));
    }
    // In a file that parses, one between quotes is the user's own.
    assert_eq!(stations(&VERSION_1.replace("Serra 01", "Serra\u{a0}01"))[0].0.as_str(), "Serra\u{a0}01");
}

#[test]
fn a_flawed_file_gives_line_and_cause_and_is_never_overwritten() {
    let station = "[[station]]\nname = 'A'\nkind = 'dlg'\n";
    for (text, line, expected) in [
        ("# mine\nversion = 2\nfuture = 1".to_owned(), 2, Cause::Newer { version: 2 }),
        ("version = '2'".to_owned(), 1, Cause::Newer { version: 2 }),
        ("version = 'uno'".to_owned(), 1, Cause::UnknownValue { key: "version", allowed: "1" }),
        ("lingua = 'it'".to_owned(), 1, Cause::UnknownKey("lingua".into())),
        (station.to_owned(), 1, Cause::Value(Field::Port, InputError::Port(AddressError::Empty))),
        (format!("{station}prot = 'COM1'"), 4, Cause::UnknownKey("prot".into())),
        (format!("{station}port = 'COM1'\nfile = \"C:\\Users\\a.dat\""), 5, Cause::Backslash),
        (format!("{station}port = 'COM1'\nfile = \"C:\\temp\\new.dat\""), 5, Cause::Backslash),
        (
            format!("{station}port = 'COM1'\nflow = 'xon-xoff'"),
            5,
            Cause::Value(Field::Flow, InputError::XonXoff),
        ),
    ] {
        let (_folder, home) = home_with(&text);
        let error = SettingsError::Invalid { path: Settings::path(&home), line, cause: expected };
        assert_eq!(Settings::update(&home, |_| Ok(())), Err(error));
        assert_eq!(fs::read_to_string(Settings::path(&home)).unwrap(), text);
    }
}

#[test]
fn simultaneous_changes_are_all_kept_in_a_private_file() {
    let (_folder, home) = home_with(VERSION_1);
    let stations = Settings::load(&home).unwrap().stations;
    let (model, before) = (&stations[1], stations.len());
    std::thread::scope(|scope| {
        for number in 0..8 {
            let station =
                Station { name: format!("N{number}").parse().unwrap(), file: None, ..model.clone() };
            scope.spawn(|| Settings::save(&home, station, None).unwrap());
        }
    });
    assert_eq!(Settings::load(&home).unwrap().stations.len(), before + 8);
    #[cfg(unix)]
    assert_eq!(
        std::os::unix::fs::MetadataExt::mode(&fs::metadata(Settings::path(&home)).unwrap()) & 0o077,
        0
    );
}

fn station(name: &str, more: &str) -> String {
    format!("[[station]]\nname = '{name}'\nkind = 'dlg'\nport = 'COM1'\nfile = '{name}.dat'\n{more}\n")
}

fn with(station: &Station, field: Field, value: &str) -> Station {
    let mut draft = Draft::from(station);
    draft.set(field, value);
    draft.validate("".as_ref()).unwrap()
}

#[test]
fn a_mistake_costs_only_its_own_station() {
    for mistake in ["every = '6'", "evry = '6h'", "every = 6h", "phone = '345", "[more]", "name = 'again'"] {
        let (_folder, home) = home_with([station("A", ""), station("B", mistake), station("C", "")].concat());
        let settings = Settings::load(&home).unwrap();
        let names: Vec<_> = settings.stations.iter().map(|station| station.name.as_str()).collect();
        assert_eq!(names, ["A", "C"], "{mistake}");
        assert!(matches!(settings.mistakes[..], [SettingsError::Invalid { line: 12, .. }]), "{settings:?}");
        assert_eq!(settings.station("B").err().as_ref(), settings.mistakes.first());
    }
    let (_folder, home) = home_with(format!("language = it\n{}", station("A", "")));
    assert!(Settings::load(&home).is_ok_and(|read| read.stations.len() == 1 && read.mistakes.len() == 1));
    let (_folder, home) = home_with(format!("future = 1\nversion = 2\n{}", station("A", "")));
    assert!(matches!(Settings::load(&home), Err(SettingsError::Invalid { line: 2, .. })));
}

#[test]
fn two_changes_to_one_station_are_both_kept_and_so_is_all_that_was_typed() {
    let more = "# Ask Anna.\nfast = true\nevery   = '6h'  # At night too.";
    let typed = format!(
        "version = 1\n\n# Spare loggers.\n\n# North.\n{}{}# End.\n",
        station("A", ""),
        station("B", more)
    );
    let (_folder, home) = home_with(typed.replace('\n', "\r\n"));
    let original = Settings::load(&home).unwrap().stations.remove(1);
    for (field, value) in [(Field::Every, "2h"), (Field::Baud, "4800"), (Field::Fast, "")] {
        Settings::save(&home, with(&original, field, value), Some(&original)).unwrap();
    }
    Settings::remove(&home, "A").unwrap();
    let more = "# Ask Anna.\nevery   = \"2h\"  # At night too.\nbaud = 4800";
    let expected = format!("version = 1\n\n# Spare loggers.\n\n{}# End.\n", station("B", more));
    assert_eq!(fs::read_to_string(Settings::path(&home)).unwrap(), expected.replace('\n', "\r\n"));
}

#[test]
fn stations_in_one_line_can_be_changed() {
    let (_folder, home) = home_with("station = [{ name = 'A', kind = 'sdi', port = 'COM1' }]");
    let original = Settings::load(&home).unwrap().stations.remove(0);
    let saved = Settings::save(&home, with(&original, Field::Name, "B"), Some(&original));
    assert!(saved == Settings::load(&home) && saved.unwrap().station("B").is_ok());
}

#[test]
fn stations_share_neither_name_nor_file() {
    let (_folder, home) = home_with(VERSION_1);
    let mut settings = Settings::load(&home).unwrap();
    let (serra, before) = (settings.stations[0].clone(), settings.stations.len());
    let renamed = Station { name: "Other".parse().unwrap(), ..serra.clone() };
    assert_eq!(settings.put(serra.clone(), None), Err(InputError::NameTaken(serra.name.clone())));
    assert_eq!(settings.put(renamed.clone(), None), Err(InputError::FileTaken(serra.name.clone())));
    assert_eq!((settings.put(renamed, Some(&serra.name)), settings.stations.len()), (Ok(()), before));
}

#[test]
fn fuzzed_settings_that_load_are_written_back_alike() {
    crate::fuzz::run(&[VERSION_1.as_bytes()], |bytes| {
        let (folder, home) = home_with(bytes);
        for station in Settings::load(&home).map(|settings| settings.stations).unwrap_or_default() {
            assert_eq!(Draft::from(&station).validate(folder.path()).as_ref(), Ok(&station));
        }
    });
}
