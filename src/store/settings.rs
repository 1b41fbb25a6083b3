//! `settings.toml`: the language, the theme and the stations.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use toml::{Spanned, Table, Value};

use super::document::{self, Document, ParseError};
use super::{BusPlan, Cause, History, Home, Learned, SettingsError};
use crate::stations::{Draft, Field, InputError, Shape, Station, StationName};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    Italian,
    English,
}

impl Language {
    pub const ALL: [Self; 2] = [Self::Italian, Self::English];

    pub fn code(self) -> &'static str {
        match self {
            Self::Italian => "it",
            Self::English => "en",
        }
    }

    pub fn from_code(code: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|language| language.code().eq_ignore_ascii_case(code.trim()))
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Theme {
    #[default]
    System,
    Light,
    Dark,
}

impl Theme {
    pub const ALL: [Self; 3] = [Self::System, Self::Light, Self::Dark];

    pub fn code(self) -> &'static str {
        match self {
            Self::System => "system",
            Self::Light => "light",
            Self::Dark => "dark",
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Settings {
    /// `None` follows the system.
    pub language: Option<Language>,
    pub theme: Theme,
    pub stations: Vec<Station>,
}

impl Settings {
    pub fn path(home: &Home) -> PathBuf {
        home.folder().join(Self::FILE_NAME)
    }

    pub fn load(home: &Home) -> Result<Self, SettingsError> {
        document::load(home)
    }

    /// Changes the settings as they are on disk now, so that another process's change is kept.
    pub fn update(
        home: &Home,
        change: impl FnOnce(&mut Self) -> Result<(), InputError>,
    ) -> Result<Self, SettingsError> {
        document::update(home, |settings| change(settings).map_err(SettingsError::Input))
    }

    pub fn station(&self, name: &str) -> Result<&Station, InputError> {
        self.stations
            .iter()
            .find(|station| station.name.is(name))
            .ok_or_else(|| InputError::NoSuchStation(name.to_owned()))
    }

    pub fn data_files(&self) -> Vec<PathBuf> {
        self.stations.iter().filter_map(|station| station.file.clone()).collect()
    }

    /// Why `station` cannot be added, or take the place of the one that it is `replacing`.
    pub fn clash(&self, station: &Station, replacing: Option<&StationName>) -> Option<(Field, InputError)> {
        self.stations.iter().filter(|other| Some(&other.name) != replacing).find_map(|other| {
            if other.name.is(station.name.as_str()) {
                return Some((Field::Name, InputError::NameTaken(other.name.clone())));
            }
            let taken = |path: &Option<PathBuf>| {
                let mut theirs = other.file.iter().chain(&other.collection.export);
                path.as_deref().is_some_and(|ours| theirs.any(|path| same_path(path, ours)))
            };
            let field = [(Field::File, &station.file), (Field::Export, &station.collection.export)]
                .into_iter()
                .find(|(_, path)| taken(path));
            field.map(|(field, _)| (field, InputError::FileTaken(other.name.clone())))
        })
    }

    pub fn put(&mut self, station: Station, replacing: Option<&StationName>) -> Result<(), InputError> {
        if let Some((_, error)) = self.clash(&station, replacing) {
            return Err(error);
        }
        match self.stations.iter_mut().find(|old| Some(&old.name) == replacing) {
            Some(old) => *old = station,
            None => self.stations.push(station),
        }
        Ok(())
    }

    /// Stores `station`, and lets what was kept under the name that it is `replacing` follow it.
    pub fn save(
        home: &Home,
        station: Station,
        replacing: Option<&StationName>,
    ) -> Result<Self, SettingsError> {
        let name = station.name.clone();
        let (settings, renamed) = Self::save_with_history(home, station, replacing)?;
        let Some(old) = renamed else { return Ok(settings) };
        // A file that does not parse is reported on the station's page, and does not stand in the way here.
        if let Err(error @ SettingsError::File(_)) = BusPlan::rename_station(home, &old.name, Some(&name)) {
            Self::save_with_history(home, old, Some(&name))?;
            return Err(error);
        }
        // What was learned can be found out again.
        _ = Learned::rename_station(home, &old.name, Some(&name));
        Ok(settings)
    }

    /// Also returns the station as it was, if this changed its name.
    fn save_with_history(
        home: &Home,
        station: Station,
        replacing: Option<&StationName>,
    ) -> Result<(Self, Option<Station>), SettingsError> {
        let name = station.name.clone();
        let old_name = replacing.filter(|old| **old != name);
        // The history moves first, so that a station whose history is held by another program stays as it is.
        let mut renamed = None;
        let saved = document::update(home, |settings: &mut Self| {
            let old = old_name.and_then(|old| settings.station(old.as_str()).ok().cloned());
            settings.put(station, replacing).map_err(SettingsError::Input)?;
            if let Some(old) = old {
                History::rename_station(home, &old.name, Some(&name))?;
                renamed = Some(old);
            }
            Ok(())
        });
        if let (Err(_), Some(old)) = (&saved, &renamed) {
            History::rename_station(home, &name, Some(&old.name))?;
        }
        Ok((saved?, renamed))
    }

    /// Removes a station with what was learned and named on it. Its data file stays where it is.
    pub fn remove(home: &Home, name: &str) -> Result<Self, SettingsError> {
        let mut removed = None;
        let settings = document::update(home, |settings: &mut Self| {
            let found = settings.station(name).map_err(SettingsError::Input)?.name.clone();
            // A history that stayed would pass to the next station of that name.
            History::rename_station(home, &found, None)?;
            removed = Some(found);
            settings.stations.retain(|station| !station.name.is(name));
            Ok(())
        })?;
        // A file that cannot be changed cannot be recalled from either.
        if let Some(name) = removed {
            _ = (Learned::rename_station(home, &name, None), BusPlan::rename_station(home, &name, None));
        }
        Ok(settings)
    }
}

fn same_path(one: &Path, two: &Path) -> bool {
    one == two || (cfg!(windows) && one.as_os_str().eq_ignore_ascii_case(two))
}

type Entries = BTreeMap<Spanned<String>, Spanned<Value>>;

impl Document for Settings {
    const FILE_NAME: &str = "settings.toml";
    const VERSION: i64 = 1;

    fn parse(text: &str, home: &Home) -> Result<Self, ParseError> {
        #[derive(serde::Deserialize)]
        struct Stations {
            #[serde(default)]
            station: Vec<Spanned<Entries>>,
        }
        let mut settings = Self::default();
        for (key, value) in document::parse_plain::<Entries>(text)? {
            let word = value.get_ref().as_str().unwrap_or_default();
            let unknown = |key, allowed| (value.span(), Cause::UnknownValue { key, allowed });
            match key.get_ref().as_str() {
                "version" | "station" => {}
                "language" => {
                    settings.language =
                        Some(Language::from_code(word).ok_or_else(|| unknown("language", "it, en"))?)
                }
                "theme" => {
                    let theme =
                        Theme::ALL.into_iter().find(|theme| theme.code().eq_ignore_ascii_case(word.trim()));
                    settings.theme = theme.ok_or_else(|| unknown("theme", "system, light, dark"))?;
                }
                other => return Err((key.span(), Cause::UnknownKey(other.to_owned()))),
            }
        }
        for entries in document::parse_plain::<Stations>(text)?.station {
            let station = parse_station(&entries, text, home, &settings)?;
            settings.stations.push(station);
        }
        Ok(settings)
    }

    fn to_table(&self, home: &Home) -> Table {
        let mut table = Table::new();
        table.extend(self.language.map(|language| ("language".to_owned(), language.code().into())));
        table.insert("theme".into(), self.theme.code().into());
        if !self.stations.is_empty() {
            table.insert(
                "station".into(),
                self.stations.iter().map(|station| station_table(station, home)).collect::<Vec<_>>().into(),
            );
        }
        table
    }
}

fn parse_station(
    entries: &Spanned<Entries>,
    text: &str,
    home: &Home,
    earlier: &Settings,
) -> Result<Station, ParseError> {
    let mut draft = Draft::default();
    let mut spans = BTreeMap::new();
    for (key, value) in entries.get_ref() {
        let field = Field::ALL.into_iter().find(|field| field.key() == key.get_ref());
        let field = field.ok_or_else(|| (key.span(), Cause::UnknownKey(key.get_ref().clone())))?;
        // A bare number is taken as typed, or a phone number would lose its plus.
        let typed = text.get(value.span()).unwrap_or_default();
        let string = value.get_ref().as_str();
        // "C:\temp\new.dat" is valid TOML, with a tab and a line feed in it.
        if typed.contains('\\') && string.is_some_and(|string| string.contains(char::is_control)) {
            return Err((value.span(), Cause::Backslash));
        }
        let list = value.get_ref().as_array().filter(|_| field.shape() == Shape::List);
        let lines = list.and_then(|list| list.iter().map(Value::as_str).collect::<Option<Vec<_>>>());
        draft.set(field, lines.map(|lines| lines.join("\n")).as_deref().or(string).unwrap_or(typed));
        spans.insert(field, value.span());
    }
    let flaw =
        |(field, error)| (spans.get(&field).cloned().unwrap_or(entries.span()), Cause::Value(field, error));
    let station = draft.validate(home.folder()).map_err(|mut errors| flaw(errors.remove(0)))?;
    earlier.clash(&station, None).map_or(Ok(station), |clash| Err(flaw(clash)))
}

fn station_table(station: &Station, home: &Home) -> Table {
    let mut draft = Draft::from(station);
    for (field, path) in [
        (Field::File, &station.file),
        (Field::Export, &station.collection.export),
        (Field::Profile, &station.babuc().profile),
    ] {
        path.iter().for_each(|path| draft.set(field, home.stored_path(path).display()));
    }
    let entry = |field: Field| {
        let text = draft.get(field);
        let plain = || {
            if field.shape() == Shape::List { text.lines().collect::<Vec<_>>().into() } else { text.into() }
        };
        (
            field.key().to_owned(),
            text.parse::<Value>()
                .ok()
                .filter(|_| matches!(field.shape(), Shape::Number | Shape::Switch))
                .unwrap_or_else(plain),
        )
    };
    Field::ALL.into_iter().filter(|&field| !draft.get(field).is_empty()).map(entry).collect()
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;
    use crate::link::{AddressError, PortAddress};

    const VERSION_1: &str = include_str!("../../tests/fixtures/home-v1/settings.toml");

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

        Settings::update(&home, |_| Ok(())).unwrap();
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
            stations
                .into_iter()
                .map(|station| (station.name, station.phone, station.framing))
                .collect::<Vec<_>>()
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
                scope.spawn(|| Settings::update(&home, |settings| settings.put(station, None)).unwrap());
            }
        });
        assert_eq!(Settings::load(&home).unwrap().stations.len(), before + 8);
        #[cfg(unix)]
        assert_eq!(
            std::os::unix::fs::MetadataExt::mode(&fs::metadata(Settings::path(&home)).unwrap()) & 0o077,
            0
        );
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
}
