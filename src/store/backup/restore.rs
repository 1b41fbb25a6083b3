//! Restoring a backup: first finding out what that would replace, and then doing it.
//!
//! Stations and destinations that the backup does not name stay as they are. No data file is ever lost: one that
//! already holds the backup's samples is left alone, and any other is kept under a dated name.

use std::collections::{BTreeMap, HashMap};
use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use jiff::civil::DateTime;

use super::archive::Archive;
use super::watched::{file_to_watch, has_same_files};
use super::write::{data_files, name_of};
use super::{BackupError, Copier, ListedStation, Manifest, data_entry, own_files};
use crate::analysis::ChannelSetup;
use crate::link::PortAddress;
use crate::logfile::{FileError, LogFile, Monitor, Store};
use crate::stations::{DestinationField, Draft, Field, Shape, Station, StationName};
use crate::store::document::{self, Document, PlainDocument};
use crate::store::{
    Alerts, BusPlan, Destinations, History, Home, Language, ReportSettings, SavedDestination, Settings,
    SettingsError,
};
use crate::system::{Access, StagedFile, folder_of, safe_file_name};

/// A backup that has been read and checked. Nothing has been written yet.
pub struct Restore {
    /// These stations and destinations would take the place of others with their names.
    pub replaced_names: Vec<String>,
    /// These files would be kept under another name.
    pub replaced_files: Vec<PathBuf>,
    /// Stations that are replaced save in these files now, and no longer would.
    pub left_files: Vec<PathBuf>,
    /// The files of these stations hold all that the backup does, so they keep them, with their history and alerts.
    ahead_of_backup: Vec<StationName>,
    home: Home,
    archive: Archive,
    language: Option<Language>,
    stations: Vec<Station>,
    destinations: Vec<SavedDestination>,
    buses: BTreeMap<String, BusPlan>,
    /// Each entry is to be written to its path.
    files: Vec<(String, PathBuf)>,
    lacking_secrets: Vec<String>,
    watching_copies: Vec<StationName>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Restored {
    pub stations: Vec<StationName>,
    pub data_files: usize,
    /// The files that were in the way have these names now.
    pub kept_files: Vec<PathBuf>,
    /// No station saves in these any longer.
    pub left_files: Vec<PathBuf>,
    /// These stations and destinations had a secret that the backup left out.
    pub lacking_secrets: Vec<String>,
    /// These stations name a port of another system, such as COM3 on Linux.
    pub foreign_ports: Vec<StationName>,
    /// The files that these stations watched are not on this PC, so they were given the backup's copies.
    pub watching_copies: Vec<StationName>,
}

/// Returns the last part of `name` under either system's rules, with nothing in it that a file's name cannot have.
fn plain_name(name: &str) -> Option<String> {
    let last = name
        .rsplit(['/', '\\'])
        .next()?
        .replace(|letter: char| letter.is_control() || "<>:\"|?*".contains(letter), "_");
    let last = last.trim_end_matches(['.', ' ']);
    (!last.is_empty()).then(|| safe_file_name(last))
}

fn path_fields() -> impl Iterator<Item = Field> {
    Field::ALL.into_iter().filter(|field| field.shape() == Shape::Path)
}

fn written_paths(station: &Station) -> impl Iterator<Item = PathBuf> {
    station.log_files().into_iter().chain(station.collection.export.clone())
}

/// The paths that stations have, in lower case since Windows ignores that. Two stations may share a file that is
/// only read, such as a profile, if its checksum is the same.
#[derive(Default)]
struct TakenPaths(HashMap<String, Option<u32>>);

impl TakenPaths {
    fn key(path: &Path) -> String {
        path.to_string_lossy().to_lowercase()
    }

    /// Takes `names` in `data_folder`, or in a folder of the station's own inside it if one of them is taken there.
    fn take(
        &mut self,
        data_folder: &Path,
        station: &StationName,
        names: &[(String, Option<u32>)],
    ) -> PathBuf {
        let own_folders =
            (1_u32..).map(|number| data_folder.join(format!("{}-{number}", station.file_stem())));
        let is_free = |folder: &PathBuf| {
            names.iter().all(|(name, checksum)| {
                self.0
                    .get(&Self::key(&folder.join(name)))
                    .is_none_or(|taken| taken.is_some() && taken == checksum)
            })
        };
        let folder =
            std::iter::once(data_folder.to_owned()).chain(own_folders).find(is_free).unwrap_or_default();
        self.0.extend(names.iter().map(|(name, checksum)| (Self::key(&folder.join(name)), *checksum)));
        folder
    }

    /// Returns `path` if it leads to no file, or else takes a numbered one beside it.
    fn take_unused(&mut self, path: &Path) -> PathBuf {
        let is_absent = |path: &Path| path.symlink_metadata().is_err();
        if is_absent(path) {
            return path.to_owned();
        }
        let (stem, extension) = (path.file_stem().unwrap_or_default(), path.extension().unwrap_or_default());
        let mut numbered = (2_u32..).map(|number| {
            path.with_file_name(format!("{}-{number}.{}", stem.display(), extension.display()))
        });
        let unused = numbered
            .find(|path| is_absent(path) && !self.0.contains_key(&Self::key(path)))
            .unwrap_or_default();
        self.0.insert(Self::key(&unused), None);
        unused
    }
}

impl Restore {
    /// Reads the whole backup, so that a damaged one changes nothing. The data files are to go into `data_folder`.
    pub fn prepare(
        home: &Home,
        path: &Path,
        data_folder: &Path,
        monitor: &Monitor<'_>,
    ) -> Result<Self, BackupError> {
        let (mut archive, present) = (Archive::open(path)?, Settings::load(home)?);
        if let Some(mistake) = present.mistakes.first() {
            return Err(mistake.clone().into());
        }
        let manifest: Manifest = archive.document(home, Manifest::NAME)?.ok_or(archive.damaged())?;
        for entry in &manifest.entries {
            archive.facts(entry)?;
        }
        let buses = archive.text(BusPlan::FILE_NAME)?.unwrap_or_default();
        let mut restore = Self {
            replaced_names: Vec::new(),
            replaced_files: Vec::new(),
            left_files: Vec::new(),
            ahead_of_backup: Vec::new(),
            home: home.clone(),
            language: manifest.language,
            stations: Vec::new(),
            destinations: archive
                .document::<Destinations>(home, Destinations::FILE_NAME)?
                .unwrap_or_default()
                .0,
            buses: BusPlan::parse_all(home, &path.join(BusPlan::FILE_NAME), &buses)?,
            files: Vec::new(),
            lacking_secrets: Vec::new(),
            watching_copies: Vec::new(),
            archive,
        };
        let data_folder =
            std::path::absolute(data_folder).map_err(|error| FileError::from_io(data_folder, &error))?;
        let is_listed = |station: &&Station| {
            manifest
                .station
                .iter()
                .any(|listed| listed.settings.get("name").is_some_and(|name| station.name.is(name)))
        };
        let staying = present.stations.iter().filter(|station| !is_listed(station));
        let watched = present.stations.iter().filter_map(Station::watched_file).map(Path::to_owned);
        let watched = watched.chain(manifest.station.iter().filter_map(|listed| listed.watched.clone()));
        let paths = staying.flat_map(written_paths).chain(watched);
        let mut taken = TakenPaths(paths.map(|path| (TakenPaths::key(&path), None)).collect());
        for (number, listed) in manifest.station.iter().enumerate() {
            restore.plan_station(number, listed, &present, &data_folder, &mut taken)?;
        }
        restore.put_stations(&mut present.clone())?;
        restore.plan_destinations(&manifest.secrets_left_out)?;
        restore.check_files(&data_folder, monitor)?;
        Ok(restore)
    }

    fn plan_station(
        &mut self,
        number: usize,
        listed: &ListedStation,
        present: &Settings,
        data_folder: &Path,
        taken: &mut TakenPaths,
    ) -> Result<(), BackupError> {
        let (damaged, mut draft) = (self.archive.damaged(), Draft::default());
        for (key, text) in &listed.settings {
            let field = Field::ALL.into_iter().find(|field| field.key() == key).ok_or(damaged.clone())?;
            let is_path = field.shape() == Shape::Path;
            draft.set(field, if is_path { plain_name(text).ok_or(damaged.clone())? } else { text.clone() });
        }
        let invalid = |mut errors: Vec<(Field, _)>| SettingsError::Input(errors.remove(0).1);
        let unplaced = draft.validate(Path::new("")).map_err(invalid)?;
        let mut names: Vec<_> =
            written_paths(&unplaced).map(|path| (path.display().to_string(), None)).collect();
        let mut files = Vec::new();
        for listed_name in &listed.files {
            let (entry, name) =
                (data_entry(number, listed_name), plain_name(listed_name).ok_or(damaged.clone())?);
            if names.iter().all(|(other, _)| *other != name) {
                names.push((name.clone(), Some(self.archive.facts(&entry)?.1)));
            }
            files.push((entry, name));
        }
        let replaced = present.station(unplaced.name.as_str()).ok();
        let watched = file_to_watch(listed, replaced);
        if let Some(file) = &watched {
            names.retain(|(name, _)| name != draft.get(Field::File));
            draft.set(Field::File, file.display());
            files.clear();
        }
        // A user who names another folder wants the data there.
        let may_stay = |old: &&Station| {
            data_folder == self.home.data_folder() || old.file.as_deref().map(folder_of) == Some(data_folder)
        };
        let ahead = match unplaced.kind().is_watched() {
            true => replaced
                .filter(|old| watched.as_deref().is_some_and(|file| has_same_files(old, file, &draft))),
            false => replaced
                .filter(|old| !old.kind().is_watched())
                .filter(may_stay)
                .filter(|old| self.is_ahead(old, &draft, &files)),
        };
        if unplaced.kind().is_watched() && !files.is_empty() {
            self.watching_copies.push(unplaced.name.clone());
        }
        let folder = match ahead {
            Some(old) => {
                for field in path_fields() {
                    draft.set(field, Draft::from(old).get(field));
                }
                taken.0.extend(written_paths(old).map(|path| (TakenPaths::key(&path), None)));
                self.ahead_of_backup.push(unplaced.name.clone());
                data_folder.to_owned()
            }
            None => taken.take(data_folder, &unplaced.name, &names),
        };
        let mut station = draft.validate(&folder).map_err(invalid)?;
        if ahead.is_none() {
            self.files.extend(files.into_iter().map(|(entry, name)| (entry, folder.join(name))));
            let is_left = |file: &PathBuf| file.is_file() && !station.log_files().contains(file);
            let saving = replaced.filter(|old| !old.kind().is_watched());
            self.left_files.extend(saving.into_iter().flat_map(Station::log_files).filter(is_left));
        }
        // An export is rewritten after every collection, so it must not be given the name of somebody's file.
        let own_export = replaced.and_then(|old| old.collection.export.as_ref());
        if let Some(export) = &mut station.collection.export
            && own_export != Some(export)
        {
            *export = taken.take_unused(export);
        }
        self.replaced_names.extend(replaced.map(|old| old.name.to_string()));
        if listed.pin_left_out {
            station.pin = replaced.filter(|old| old.port == station.port).and_then(|old| old.pin.clone());
            self.lacking_secrets.extend(station.pin.is_none().then(|| station.name.to_string()));
        }
        self.stations.push(station);
        Ok(())
    }

    /// Returns whether `old` has files of the names in `listed`, which begin with all that those entries hold.
    fn is_ahead(&mut self, old: &Station, listed: &Draft, files: &[(String, String)]) -> bool {
        let (own, own_files) = (Draft::from(old), data_files(old, &mut HashMap::new()));
        path_fields().all(|field| name_of(own.get(field).as_ref()) == listed.get(field))
            && files.iter().all(|(entry, name)| {
                let own_file = own_files.iter().find(|file| name_of(file) == *name);
                own_file.is_some_and(|file| self.archive.is_contained_in(entry, file).unwrap_or(false))
            })
    }

    /// A destination keeps the secret that it has here, if it still leads to the same place.
    fn plan_destinations(&mut self, secrets_left_out: &[String]) -> Result<(), BackupError> {
        let present = Destinations::load(&self.home)?;
        for saved in &mut self.destinations {
            let old = present.named(saved.name()).ok();
            self.replaced_names.extend(old.map(|old| old.name().to_owned()));
            if secrets_left_out.iter().any(|name| name == saved.name()) {
                let same = old.filter(|old| old.destination.route == saved.destination.route);
                match same.and_then(|old| old.destination.secret.as_ref()) {
                    Some(secret) => saved.draft.set(DestinationField::Secret, secret.reveal()),
                    None => self.lacking_secrets.push(saved.name().to_owned()),
                }
            }
        }
        Ok(())
    }

    fn check_files(&mut self, data_folder: &Path, monitor: &Monitor<'_>) -> Result<(), BackupError> {
        let mut total: u64 = 0;
        for (entry, _) in &self.files {
            total = total.saturating_add(self.archive.facts(entry)?.0);
        }
        let disk = data_folder.ancestors().find_map(|folder| fs4::statvfs(folder).ok());
        if disk.is_some_and(|disk| disk.total_space() > 0 && disk.available_space() < total) {
            return Err(FileError::DiskFull(data_folder.to_owned()).into());
        }
        let (mut copier, mut needed) = (Copier { monitor, total, done: 0 }, Vec::<(String, PathBuf)>::new());
        for (entry, path) in std::mem::take(&mut self.files) {
            self.archive.copy(&entry, &mut copier, (io::sink(), &path))?;
            match path.symlink_metadata() {
                _ if needed.iter().any(|(_, earlier)| *earlier == path) => continue,
                // A link could lead out of the folder.
                Ok(found) if !found.is_file() => return Err(FileError::NotAFile(path).into()),
                Ok(_) if self.archive.is_contained_in(&entry, &path).unwrap_or(false) => continue,
                Ok(_) => self.replaced_files.push(path.clone()),
                Err(_) => {}
            }
            needed.push((entry, path));
        }
        for (number, station) in self.stations.iter().enumerate() {
            for (entry, _) in own_files(&self.home, number, &station.name) {
                self.archive.text(&entry)?;
            }
        }
        self.files = needed;
        Ok(())
    }

    fn put_stations(&self, settings: &mut Settings) -> Result<(), SettingsError> {
        settings.language = settings.language.or(self.language);
        for station in &self.stations {
            let old = settings.station(station.name.as_str()).ok().map(|old| old.name.clone());
            settings.put(station.clone(), old.as_ref())?;
        }
        Ok(())
    }

    /// The settings come last, so that no schedule finds its station without its data.
    pub fn carry_out(mut self, now: DateTime, monitor: &Monitor<'_>) -> Result<Restored, BackupError> {
        let (home, mut kept_files) = (&self.home, Vec::new());
        let total =
            self.files.iter().flat_map(|(entry, _)| self.archive.facts(entry)).map(|(size, _)| size).sum();
        let mut copier = Copier { monitor, total, done: 0 };
        for (entry, path) in &self.files {
            let failed = |error| FileError::from_io(path, &error);
            fs::create_dir_all(folder_of(path)).map_err(failed)?;
            let staged = StagedFile::beside(path, Access::Ordinary).map_err(failed)?;
            self.archive.copy(entry, &mut copier, (staged.file(), path))?;
            if path.exists() {
                kept_files.push(LogFile::open(path)?.set_aside(now)?);
            }
            staged.commit(&[]).map_err(failed)?;
        }
        for (number, station) in self.stations.iter().enumerate() {
            // Alerts that went back in time would be raised and sent again.
            let is_current = self.ahead_of_backup.contains(&station.name)
                && History::load(home, &station.name).is_ok()
                && Alerts::load(home, &station.name).is_ok();
            // Channels and notes that are newer than the backup's stay too, unless they are lost or cannot be read.
            let (channels, reports) =
                (ChannelSetup::path(home, &station.name), ReportSettings::path(home, &station.name));
            let is_sound = |path: &PathBuf| match path {
                path if *path == channels => path.exists() && ChannelSetup::load(home, &station.name).is_ok(),
                path if *path == reports => {
                    path.exists() && ReportSettings::load(home, &station.name).is_ok()
                }
                _ => true,
            };
            for (entry, path) in own_files(home, number, &station.name) {
                match self.archive.text(&entry)? {
                    _ if is_current && is_sound(&path) => {}
                    Some(text) => document::rewrite(&path, |_| Ok((text, ())))?,
                    None if path == channels || path == reports => {}
                    None => document::move_or_remove(&path, None)?,
                }
            }
            // A history that does not parse is shown on the overview, as it was on the PC that it came from.
            _ = History::update(home, &station.name, |history| history.follow_files(home, station));
            if let Some(plan) = self.buses.remove(station.name.as_str()) {
                plan.save(home, &station.name)?;
            }
        }
        for saved in &self.destinations {
            Destinations::save(home, saved.clone(), true)?;
        }
        Settings::update(home, |settings| self.put_stations(settings))?;
        let is_foreign = |station: &&Station| match &station.port {
            PortAddress::Serial(name) => name.starts_with(if cfg!(windows) { "/" } else { "COM" }),
            _ => false,
        };
        Ok(Restored {
            stations: self.stations.iter().map(|station| station.name.clone()).collect(),
            data_files: self.files.len(),
            foreign_ports: self
                .stations
                .iter()
                .filter(is_foreign)
                .map(|station| station.name.clone())
                .collect(),
            lacking_secrets: self.lacking_secrets,
            watching_copies: self.watching_copies,
            kept_files,
            left_files: self.left_files,
        })
    }
}
