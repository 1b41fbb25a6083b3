//! Making a backup.

use std::collections::HashMap;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::{BackupError, Copier, ListedStation, Manifest, data_entry, own_files};
use crate::logfile::{FileError, Monitor, Replacement, gap_note_of, was_set_aside_from};
use crate::stations::{DestinationField, Draft, Field, Shape, Station};
use crate::store::document::{self, Document, PlainDocument};
use crate::store::{BusPlan, Destinations, History, Home, Settings};
use crate::system::folder_of;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BackedUp {
    pub stations: usize,
    pub data_files: usize,
    /// These held samples once, and could not be included because they have gone.
    pub gone_files: Vec<PathBuf>,
}

/// PINs, passwords and tokens are left out unless `with_secrets` is set. Collections may go on meanwhile.
pub fn back_up(
    home: &Home,
    target: &Path,
    with_secrets: bool,
    monitor: &Monitor<'_>,
) -> Result<BackedUp, BackupError> {
    if !target.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("zip")) {
        return Err(BackupError::NotZip(target.to_owned()));
    }
    let (settings, mut destinations) = (Settings::load(home)?, Destinations::load(home)?);
    // A backup that lacked a station would be found out only when it was needed.
    if let Some(mistake) = settings.mistakes.first() {
        return Err(mistake.clone().into());
    }
    let mut manifest = Manifest { language: settings.language, ..Manifest::default() };
    for saved in destinations.0.iter_mut().filter(|saved| !with_secrets && saved.destination.secret.is_some())
    {
        saved.draft.set(DestinationField::Secret, "");
        manifest.secrets_left_out.push(saved.name().to_owned());
    }

    let mut entries = vec![(BusPlan::FILE_NAME.to_owned(), home.folder().join(BusPlan::FILE_NAME))];
    let (mut listings, mut gone_files) = (HashMap::new(), Vec::new());
    for (number, station) in settings.stations.iter().enumerate() {
        // The alerts are copied before the data, so they never claim to have checked more than the copy holds.
        entries.extend(own_files(home, number, &station.name));
        let files = data_files(station, &mut listings);
        entries.extend(files.iter().map(|file| (data_entry(number, &name_of(file)), file.clone())));
        manifest.station.push(listed(station, &files, with_secrets));
        gone_files.extend(History::load(home, &station.name).unwrap_or_default().gone_files(home, station));
        if let Some(file) = station.watched_file().filter(|file| !file.is_file()) {
            gone_files.push(file.to_owned());
        }
    }
    if target.exists() && (settings.stations.is_empty() || !gone_files.is_empty()) {
        return Err(BackupError::WouldReplaceBetter(target.to_owned(), gone_files));
    }
    entries.retain(|(_, path)| path.is_file());
    manifest.entries =
        entries.iter().map(|(name, _)| name.clone()).chain([Destinations::FILE_NAME.to_owned()]).collect();

    let logs: Vec<PathBuf> = settings.stations.iter().flat_map(Station::log_files).collect();
    let output = Replacement::begin_private(target, &logs)?;
    let texts = [
        (Manifest::NAME, document::to_text(&manifest, home)),
        (Destinations::FILE_NAME, document::to_text(&destinations, home)),
    ];
    write_archive(&output, target, &texts, &entries, monitor)?;
    output.finish()?;
    let data_files = manifest.station.iter().map(|station| station.files.len()).sum();
    Ok(BackedUp { stations: settings.stations.len(), data_files, gone_files })
}

pub(super) fn name_of(file: &Path) -> String {
    file.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

/// Returns the station's logs, the older ones that were set aside beside them, and any file that its settings name.
/// `listings` keeps each folder's files, since thousands of stations may share one.
pub(super) fn data_files(station: &Station, listings: &mut HashMap<PathBuf, Vec<PathBuf>>) -> Vec<PathBuf> {
    let draft = Draft::from(station);
    let is_input = |field: &Field| field.shape() == Shape::Path && *field != Field::Export;
    let mut files: Vec<PathBuf> =
        Field::ALL.into_iter().filter(is_input).map(|field| draft.get(field).into()).collect();
    // The files beside a watched one are the other program's.
    for log in station.log_files().into_iter().filter(|_| !station.kind().is_watched()) {
        let list = |folder: &PathBuf| {
            fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path()).collect()
        };
        let neighbours = listings.entry(folder_of(&log).to_owned()).or_insert_with_key(list);
        files.extend(neighbours.iter().filter(|other| was_set_aside_from(other, &log)).cloned());
        files.extend([gap_note_of(&log), log]);
    }
    files.retain(|file| file.is_file());
    files.sort();
    files.dedup();
    files
}

fn listed(station: &Station, files: &[PathBuf], with_secrets: bool) -> ListedStation {
    let draft = Draft::from(station);
    let setting = |field: Field| match (field.shape(), draft.get(field)) {
        (_, "") => None,
        (Shape::Secret, _) if !with_secrets => None,
        (Shape::Path, path) => Some((field.key().to_owned(), name_of(path.as_ref()))),
        (_, text) => Some((field.key().to_owned(), text.to_owned())),
    };
    ListedStation {
        files: files.iter().map(|file| name_of(file)).collect(),
        watched: station.watched_file().map(Path::to_owned),
        pin_left_out: !with_secrets && station.pin.is_some(),
        settings: Field::ALL.into_iter().filter_map(setting).collect(),
    }
}

fn write_archive(
    output: &Replacement,
    target: &Path,
    texts: &[(&str, String)],
    files: &[(String, PathBuf)],
    monitor: &Monitor<'_>,
) -> Result<(), BackupError> {
    let size_of = |path: &Path| path.metadata().map_or(0, |file| file.len());
    let mut copier = Copier { monitor, total: files.iter().map(|(_, path)| size_of(path)).sum(), done: 0 };
    let failed = |error: zip::result::ZipError| {
        output.failed(&match error {
            zip::result::ZipError::Io(error) => error,
            other => io::Error::other(other),
        })
    };
    // A writer that is dropped tries to finish its archive, and prints its complaint if the disk is full.
    let mut archive = std::mem::ManuallyDrop::new(ZipWriter::new(output.file()));
    for (name, text) in texts {
        archive.start_file(name, SimpleFileOptions::default()).map_err(failed)?;
        archive.write_all(text.as_bytes()).map_err(|error| output.failed(&error))?;
    }
    for (name, path) in files {
        let unreadable = |error| BackupError::from(FileError::from_io(path, &error));
        // A file that is being added to is taken as long as it is now.
        let file = File::open(path).map_err(unreadable)?;
        let size = file.metadata().map_err(unreadable)?.len();
        let options = SimpleFileOptions::default().large_file(size >= 1 << 31);
        archive.start_file(name, options).map_err(failed)?;
        copier.copy((file.take(size), unreadable), (&mut *archive, target))?;
    }
    std::mem::ManuallyDrop::into_inner(archive).finish().map_err(failed)?;
    Ok(())
}
