//! The files that were set aside from a log: how they are named, and how they are found again.

use std::collections::{BTreeMap, BTreeSet};
use std::ffi::{OsStr, OsString};
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use jiff::civil::DateTime;

use crate::system::folder_of;

const DATED_SUFFIX: &str = "-%Y-%m-%d-%H%M%S";
const DATED_SUFFIX_LENGTH: usize = 18;
/// A folder with so many files may hold a whole fleet, and listing it anew for each station would take quadratic time.
const CROWDED: usize = 1000;
/// A file that another process puts in a crowded folder can go unnoticed for this long.
const LISTING_LASTS: Duration = Duration::from_secs(1);

/// This process has given out these names, which a listing that is kept may lack.
static NAMED_HERE: Mutex<BTreeSet<OsString>> = Mutex::new(BTreeSet::new());

/// Returns an unused name under which `log` can be set aside.
pub fn dated_name(log: &Path, now: DateTime) -> PathBuf {
    let mut copy = 1;
    loop {
        let mut name = log.file_stem().unwrap_or_default().to_owned();
        name.push(now.strftime(DATED_SUFFIX).to_string());
        if copy > 1 {
            name.push(format!("-{copy}"));
        }
        if let Some(extension) = log.extension() {
            name.push(".");
            name.push(extension);
        }
        let path = log.with_file_name(&name);
        if fs::symlink_metadata(&path).is_err() {
            NAMED_HERE.lock().unwrap_or_else(PoisonError::into_inner).insert(name);
            return path;
        }
        copy += 1;
    }
}

fn after<'a>(name: Option<&'a OsStr>, start: Option<&OsStr>) -> Option<&'a str> {
    name?.to_str()?.strip_prefix(start?.to_str()?)
}

/// Returns the time and the copy's number in a name that [`dated_name`] has given to `log`.
fn set_aside_at(other: &Path, log: &Path) -> Option<(DateTime, u32)> {
    let rest = after(other.file_stem(), log.file_stem()).filter(|_| other.extension() == log.extension())?;
    let (time, copy) = rest.split_at_checked(DATED_SUFFIX_LENGTH)?;
    let copy = if copy.is_empty() { 1 } else { copy.strip_prefix('-')?.parse().ok()? };
    Some((DateTime::strptime(DATED_SUFFIX, time).ok()?, copy))
}

/// Returns the file that `log` leads to. What is set aside from a log, or noted about it, lies beside that.
pub fn real_path(log: &Path) -> PathBuf {
    let real = if log.is_symlink() { fs::canonicalize(log).ok() } else { None };
    real.unwrap_or_else(|| log.to_owned())
}

/// Returns the name of the note that says which part of its source `log` leaves out.
pub fn gap_note_of(log: &Path) -> PathBuf {
    real_path(log).with_added_extension("gap")
}

/// Whether `other` has a name that a [`super::Store`] gives to all of `log`, or to its end.
pub fn was_set_aside_from(other: &Path, log: &Path) -> bool {
    let cut_number = after(other.file_name(), log.file_name()).and_then(|rest| rest.strip_prefix(".cut"));
    set_aside_at(other, log).is_some() || cut_number.is_some_and(|number| number.parse::<u32>().is_ok())
}

/// Returns the whole files that were set aside from `log`, the oldest first.
pub fn older_files(log: &Path) -> Vec<PathBuf> {
    let log = &real_path(log);
    let (listed, stem) = (names_in(folder_of(log)), log.file_stem().unwrap_or_default());
    let with_stem = |names: &BTreeSet<OsString>| {
        let has_stem = |name: &&OsString| name.as_encoded_bytes().starts_with(stem.as_encoded_bytes());
        names.range(stem.to_owned()..).take_while(has_stem).cloned().collect::<Vec<_>>()
    };
    let named_here = with_stem(&NAMED_HERE.lock().unwrap_or_else(PoisonError::into_inner));
    let dated: BTreeSet<_> = (with_stem(&listed).into_iter().chain(named_here))
        .filter_map(|name| Some((set_aside_at(name.as_ref(), log)?, folder_of(log).join(name))))
        .collect();
    let is_gone = |path: &Path| {
        path.symlink_metadata().is_err_and(|error| error.kind() == std::io::ErrorKind::NotFound)
    };
    dated.into_iter().map(|(_, path)| path).filter(|path| !is_gone(path)).collect()
}

fn names_in(folder: &Path) -> Arc<BTreeSet<OsString>> {
    type Listing = (Instant, Arc<BTreeSet<OsString>>);
    static KEPT: Mutex<BTreeMap<PathBuf, Listing>> = Mutex::new(BTreeMap::new());
    let kept = || KEPT.lock().unwrap_or_else(PoisonError::into_inner);
    kept().retain(|_, (time, _)| time.elapsed() < LISTING_LASTS);
    if let Some((_, names)) = kept().get(folder) {
        return names.clone();
    }
    let start = Instant::now();
    // A folder that cannot be listed has a log that cannot be read either, which is reported.
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let names: Arc<BTreeSet<_>> = Arc::new(entries.map(|entry| entry.file_name()).collect());
    if names.len() >= CROWDED {
        kept().insert(folder.to_owned(), (start, names.clone()));
    }
    names
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::logfile::{LogFile, Store};

    #[test]
    fn in_a_crowded_folder_our_own_changes_show_at_once_and_those_of_others_soon() {
        let folder = tempfile::tempdir().unwrap();
        let path = |name: &str| folder.path().join(name);
        (0..CROWDED).for_each(|number| fs::write(path(&format!("{number}.dat")), "1").unwrap());
        assert!(older_files(&path("7.dat")).is_empty());

        let now = jiff::civil::datetime(2025, 11, 3, 9, 15, 0, 0);
        let ours = LogFile::open(&path("7.dat")).unwrap().set_aside(now).unwrap();
        assert_eq!(older_files(&path("7.dat")), std::slice::from_ref(&ours));
        assert!(older_files(&path("77.dat")).is_empty());

        let copied = path("7-2024-01-01-000000.dat");
        fs::write(&copied, "1").unwrap();
        std::thread::sleep(LISTING_LASTS);
        assert_eq!(older_files(&path("7.dat")), [copied.clone(), ours.clone()]);
        fs::remove_file(copied).unwrap();
        assert_eq!(older_files(&path("7.dat")), [ours]);
    }
}
