//! `settings.toml`: the language, the theme and the stations.

mod edit;
mod read;
#[cfg(test)]
mod tests;

use std::collections::{HashMap, HashSet};
use std::path::PathBuf;

use super::{BusPlan, History, Home, Learned, ReportChoices, ReportSettings, SettingsError, document};
use crate::analysis::{ChannelSettings, ChannelSetup};
use crate::link::PortAddress;
use crate::logfile::Choices;
use crate::stations::{Draft, Field, InputError, Station, StationName};

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub enum Language {
    #[serde(rename = "it")]
    Italian,
    #[serde(rename = "en")]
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
    /// The parts of the file that could not be read, and were left out.
    pub mistakes: Vec<SettingsError>,
}

impl Settings {
    const VERSION: i64 = 1;

    pub fn path(home: &Home) -> PathBuf {
        home.folder().join("settings.toml")
    }

    /// Reads all that can be read, so that one mistyped station does not stop the others.
    pub fn load(home: &Home) -> Result<Self, SettingsError> {
        read::settings(&document::read_text(&Self::path(home))?.text, home)
    }

    /// Changes the settings as they are on disk now, so that another process's change is kept.
    /// A file with a mistake is left as it is.
    pub fn update(
        home: &Home,
        change: impl FnOnce(&mut Self) -> Result<(), SettingsError>,
    ) -> Result<Self, SettingsError> {
        document::rewrite(&Self::path(home), |file| {
            let before = read::settings(&file.text, home)?;
            if let Some(mistake) = before.mistakes.first() {
                return Err(mistake.clone());
            }
            let mut after = before.clone();
            change(&mut after)?;
            let text = edit::apply(&file.text, &before, &after, home);
            Ok((if file.has_crlf { text.replace('\n', "\r\n") } else { text }, after))
        })
    }

    /// A station that is not found may be the one with a mistake, so the first mistake is then the error.
    pub fn station(&self, name: &str) -> Result<&Station, SettingsError> {
        let missing = || InputError::NoSuchStation(name.to_owned()).into();
        let found = self.stations.iter().find(|station| station.name.is(name));
        found.ok_or_else(|| self.mistakes.first().cloned().unwrap_or_else(missing))
    }

    pub fn data_files(&self) -> Vec<PathBuf> {
        self.stations.iter().filter_map(|station| station.file.clone()).collect()
    }

    /// Returns why `station` cannot be added, or take the place of the one that it is `replacing`.
    pub fn clash(&self, station: &Station, replacing: Option<&StationName>) -> Option<(Field, InputError)> {
        let mut taken = Taken::default();
        for other in self.stations.iter().filter(|other| Some(&other.name) != replacing) {
            taken.add(other);
        }
        taken.clash(station)
    }

    /// Adds the stations of `earlier` that a mistake may be hiding, so that a slip in an editor stops none.
    pub fn keep_hidden_stations(&mut self, earlier: &Self) {
        if self.mistakes.is_empty() {
            return;
        }
        let mut taken = Taken::default();
        for station in &self.stations {
            taken.add(station);
        }
        self.stations
            .extend(earlier.stations.iter().filter(|station| taken.clash(station).is_none()).cloned());
    }

    pub(super) fn put(
        &mut self,
        station: Station,
        replacing: Option<&StationName>,
    ) -> Result<(), InputError> {
        if let Some((_, error)) = self.clash(&station, replacing) {
            return Err(error);
        }
        match self.stations.iter_mut().find(|old| Some(&old.name) == replacing) {
            Some(old) => *old = station,
            None => self.stations.push(station),
        }
        Ok(())
    }

    /// Adds `station`, or stores what was changed in it since it was `original`. Keys that another process has
    /// changed meanwhile are kept. A renamed station takes its history and its bus with it.
    pub fn save(home: &Home, station: Station, original: Option<&Station>) -> Result<Self, SettingsError> {
        let Some(original) = original else {
            return Self::update(home, |settings| Ok(settings.put(station, None)?));
        };
        let settings = Self::save_with_history(home, &station, original)?;
        if station.name != original.name {
            // A file that does not parse is reported on the station's page, and does not stand in the way here.
            let moved = BusPlan::rename_station(home, &original.name, Some(&station.name));
            if let Err(error @ SettingsError::File(_)) = moved {
                Self::save_with_history(home, original, &station)?;
                return Err(error);
            }
            // What was learned can be found out again.
            _ = Learned::rename_station(home, &original.name, Some(&station.name));
        }
        Ok(settings)
    }

    fn save_with_history(home: &Home, station: &Station, original: &Station) -> Result<Self, SettingsError> {
        let mut history_moved = false;
        let saved = Self::update(home, |settings| {
            let stored = settings.station(original.name.as_str()).unwrap_or(original);
            let (merged, name) = (merge(stored, original, station, home)?, stored.name.clone());
            settings.put(merged, Some(&name))?;
            // The history moves first, so that a station whose history another program holds stays as it is.
            if station.name != original.name {
                History::rename_station(home, &original.name, Some(&station.name))?;
                history_moved = true;
            }
            Ok(())
        });
        if saved.is_err() && history_moved {
            History::rename_station(home, &station.name, Some(&original.name))?;
        }
        saved
    }

    /// Adds `copy`, and gives it the channels, the report choices and any bus plan of `original`. Notes,
    /// offsets and dated changes are left behind.
    pub fn save_copy(home: &Home, copy: Station, original: &StationName) -> Result<Self, SettingsError> {
        let (name, plan) = (copy.name.clone(), BusPlan::load(home, original)?);
        let (channels, report) =
            (ChannelSetup::load(home, original)?.channels, ReportSettings::load(home, original)?);
        let settings = Self::save(home, copy, None)?;
        if !channels.is_empty() {
            ChannelSetup::update(home, &name, |setup| {
                setup.channels = channels.into_iter().map(ChannelSettings::for_another_sensor).collect();
                Ok(())
            })?;
        }
        if report.choices != ReportChoices::default() {
            ReportSettings::update(home, &name, |own| own.choices = report.choices)?;
        }
        if plan != BusPlan::default() {
            plan.save(home, &name)?;
        }
        Ok(settings)
    }

    /// Stores how the file of the station `name` is to be read. Only a watched file has such choices.
    pub fn save_choices(home: &Home, name: &str, choices: &Choices) -> Result<Self, SettingsError> {
        Self::change_station(home, name, |_, draft| draft.set_choices(choices))
    }

    /// Changes the station `name` as it is on disk now.
    pub fn change_station(
        home: &Home,
        name: &str,
        change: impl FnOnce(&Station, &mut Draft),
    ) -> Result<Self, SettingsError> {
        Self::update(home, |settings| {
            let stored = settings.station(name)?;
            let (name, mut draft) = (stored.name.clone(), Draft::from(stored));
            change(stored, &mut draft);
            let changed = draft.validate(home.folder()).map_err(|mut errors| errors.remove(0).1)?;
            Ok(settings.put(changed, Some(&name))?)
        })
    }

    /// Gives each of `targets` the schedule and the limits of `model`. If one cannot take them, none is changed.
    pub fn apply_to_many(home: &Home, model: &str, targets: &[StationName]) -> Result<Self, SettingsError> {
        Self::update(home, |settings| {
            let model = settings.station(model)?.clone();
            let targets: HashSet<_> = targets.iter().collect();
            for station in settings.stations.iter_mut().filter(|station| targets.contains(&station.name)) {
                let changed = station.watched_like(&model).validate(home.folder());
                *station = changed.map_err(|mut errors| errors.remove(0).1)?;
            }
            Ok(())
        })
    }

    /// Removes a station with what was learned and named on it. Its data file stays where it is.
    pub fn remove(home: &Home, name: &str) -> Result<Self, SettingsError> {
        let mut removed = None;
        let settings = Self::update(home, |settings| {
            let found = settings.station(name)?.name.clone();
            // A history that stayed would pass to the next station of that name.
            History::rename_station(home, &found, None)?;
            settings.stations.retain(|station| station.name != found);
            removed = Some(found);
            Ok(())
        })?;
        // A file that cannot be changed cannot be recalled from either.
        if let Some(name) = removed {
            _ = (Learned::rename_station(home, &name, None), BusPlan::rename_station(home, &name, None));
        }
        Ok(settings)
    }
}

/// Returns `stored` with the changes that lead from `original` to `edited`.
fn merge(stored: &Station, original: &Station, edited: &Station, home: &Home) -> Result<Station, InputError> {
    if stored == original {
        return Ok(edited.clone());
    }
    let (mut merged, edited) = (Draft::from(stored), Draft::from(edited));
    for field in edited.changed_since(&original.into()) {
        merged.set(field, edited.get(field));
    }
    merged.validate(home.folder()).map_err(|mut errors| errors.remove(0).1)
}

/// The names, files and recorded ports that stations have, which no other station may share. Only a file that Campo
/// never writes may be watched by several, and only a Modbus line may be recorded by several.
#[derive(Default)]
struct Taken {
    names: HashMap<String, StationName>,
    files: HashMap<PathBuf, StationName>,
    watched_files: HashMap<PathBuf, StationName>,
    /// Each port has its first recorded station, and whether that can take turns with others.
    recorded_ports: HashMap<PortAddress, (StationName, bool)>,
}

impl Taken {
    fn add(&mut self, station: &Station) {
        self.names.insert(station.name.key(), station.name.clone());
        if let Some(port) = Self::recorded_port(station) {
            self.recorded_ports
                .entry(port.clone())
                .or_insert((station.name.clone(), station.can_share_line()));
        }
        for (field, file) in Self::files_of(station) {
            let files =
                if Self::is_written(station, field) { &mut self.files } else { &mut self.watched_files };
            files.insert(file, station.name.clone());
        }
    }

    fn clash(&self, station: &Station) -> Option<(Field, InputError)> {
        if let Some(owner) = self.names.get(&station.name.key()) {
            return Some((Field::Name, InputError::NameTaken(owner.clone())));
        }
        if let Some((owner, can_share)) =
            Self::recorded_port(station).and_then(|port| self.recorded_ports.get(port))
            && !(*can_share && station.can_share_line())
        {
            return Some((Field::Record, InputError::PortRecorded(owner.clone())));
        }
        Self::files_of(station).find_map(|(field, file)| {
            let watcher = self.watched_files.get(&file).filter(|_| Self::is_written(station, field));
            let taken = self.files.get(&file).cloned().map(InputError::FileTaken);
            Some((field, taken.or(watcher.cloned().map(InputError::FileWatched))?))
        })
    }

    fn is_written(station: &Station, field: Field) -> bool {
        field != Field::File || !station.kind().is_watched()
    }

    fn recorded_port(station: &Station) -> Option<&PortAddress> {
        station.collection.record.map(|_| &station.port)
    }

    fn files_of(station: &Station) -> impl Iterator<Item = (Field, PathBuf)> {
        let key = |file: &PathBuf| {
            if cfg!(windows) { file.as_os_str().to_ascii_lowercase().into() } else { file.clone() }
        };
        let files = [(Field::File, &station.file), (Field::Export, &station.collection.export)];
        files.into_iter().filter_map(move |(field, file)| Some((field, key(file.as_ref()?))))
    }
}
