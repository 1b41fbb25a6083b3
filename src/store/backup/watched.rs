//! Watched files in a backup. Such a file is another program's, so a restore never writes where it is or was.
//!
//! The backup holds the file's whole path and a copy of it. The station goes on watching that path if it leads to a
//! file. Otherwise the copy is put into the data folder, so that its samples can still be seen.

use std::path::{Path, PathBuf};

use super::ListedStation;
use super::write::name_of;
use crate::stations::{Draft, Field, Station};

/// Returns the file that a restored station is to watch, or `None` if that is the backup's copy. `replaced` is the
/// station of that name here, whose file is taken if the backup's is not on this PC.
pub(super) fn file_to_watch(listed: &ListedStation, replaced: Option<&Station>) -> Option<PathBuf> {
    let original = listed.watched.as_deref().filter(|path| path.is_absolute());
    let own = replaced.and_then(Station::watched_file).filter(|_| listed.watched.is_some());
    let existing = original.into_iter().chain(own).find(|path| path.is_file());
    existing.or(original.filter(|_| listed.files.is_empty())).map(Path::to_owned)
}

/// Returns whether `old` already watches `file`, and has an export of the name in `listed`. It then keeps its alerts.
pub(super) fn has_same_files(old: &Station, file: &Path, listed: &Draft) -> bool {
    let export = old.collection.export.as_deref().map(name_of).unwrap_or_default();
    old.watched_file() == Some(file) && export == listed.get(Field::Export)
}
