//! Writing a file that appears whole or not at all, and never in place of a log.

use std::ffi::OsStr;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use jiff::civil::DateTime;

use super::error::refuse_special;
use super::read::is_logger_file;
use super::{FileError, LogFile, Store};
use crate::system::{Access, StagedFile, folder_of};

/// A file of the user's that is being written anew. Dropping this leaves the file as it was.
pub struct Replacement(StagedFile);

impl Replacement {
    /// Refuses if `target` is, under any name, one of `logs`, or looks like a logger's own file.
    pub fn begin(target: &Path, logs: &[PathBuf]) -> Result<Self, FileError> {
        Self::begin_with(Access::Ordinary, target, logs)
    }

    /// Like [`Self::begin`], for a file that only the user may read.
    pub fn begin_private(target: &Path, logs: &[PathBuf]) -> Result<Self, FileError> {
        Self::begin_with(Access::Private, target, logs)
    }

    fn begin_with(access: Access, target: &Path, logs: &[PathBuf]) -> Result<Self, FileError> {
        refuse_special(target)?;
        if logs.iter().any(|log| are_one_file(log, target)) || is_logger_file(target) {
            return Err(FileError::IsALog(target.to_owned()));
        }
        let (target, existing) = writable_target(target)?;
        let staged = StagedFile::beside(&target, access);
        let staged = staged.map_err(|error| FileError::from_io(&target, &error))?;
        if let Some(permissions) = existing.filter(|_| access == Access::Ordinary) {
            // Some file systems, such as FAT, keep no permissions.
            _ = staged.file().set_permissions(permissions);
        }
        Ok(Self(staged))
    }

    pub fn file(&self) -> &File {
        self.0.file()
    }

    pub fn failed(&self, error: &io::Error) -> FileError {
        FileError::from_io(self.0.target(), error)
    }

    pub fn finish(self) -> Result<(), FileError> {
        self.finish_with(&[])
    }

    pub fn finish_with(self, content: &[u8]) -> Result<(), FileError> {
        let target = self.0.target().to_owned();
        self.0.commit(content).map_err(|error| FileError::from_io(&target, &error))
    }

    /// Saves a device's data, which the device may no longer have next time. An old file that `content` does not
    /// continue is kept under a name dated `now`, which is returned.
    pub fn finish_keeping(self, content: &[u8], now: DateTime) -> Result<Option<PathBuf>, FileError> {
        self.file().write_all(content).map_err(|error| self.failed(&error))?;
        let mut old = LogFile::open(self.0.target())?;
        let continued = content.starts_with(&old.read_at(0, content.len() + 1)?);
        let kept = (!continued).then(|| old.set_aside(now)).transpose()?;
        drop(old);
        self.finish().map(|()| kept)
    }
}

/// Whether two names lead to one file, or will once it exists.
pub fn are_one_file(one: &Path, other: &Path) -> bool {
    use same_file::is_same_file;
    let alike =
        |one: &OsStr, other: &OsStr| one == other || (cfg!(windows) && one.eq_ignore_ascii_case(other));
    let to_be = || {
        one.file_name().zip(other.file_name()).is_some_and(|(one, other)| alike(one, other))
            && is_same_file(folder_of(one), folder_of(other)).unwrap_or(false)
    };
    // Opening a pipe would wait for its other end.
    one == other || to_be() || (one.is_file() && other.is_file() && is_same_file(one, other).unwrap_or(false))
}

/// Returns the file that `target` leads to, and its permissions if it exists. A read-only one is refused.
pub(super) fn writable_target(target: &Path) -> Result<(PathBuf, Option<fs::Permissions>), FileError> {
    let target = super::real_path(target);
    match fs::metadata(&target).ok().map(|file| file.permissions()) {
        Some(permissions) if permissions.readonly() => Err(FileError::Denied(target)),
        existing => Ok((target, existing)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_log_is_not_replaced_under_any_name() {
        let folder = tempfile::tempdir().unwrap();
        let (log, link) = (folder.path().join("log.txt"), folder.path().join("link.txt"));
        fs::write(&log, "samples").unwrap();
        fs::hard_link(&log, &link).unwrap();
        for name in [log.clone(), link, folder.path().join(".").join("log.txt")] {
            assert!(matches!(
                Replacement::begin(&name, std::slice::from_ref(&log)),
                Err(FileError::IsALog(_))
            ));
        }
    }

    #[test]
    fn a_log_that_is_yet_to_be_downloaded_keeps_its_place() {
        let folder = tempfile::tempdir().unwrap();
        fs::create_dir(folder.path().join("in")).unwrap();
        let logs = [folder.path().join("log.txt")];
        let begin = |name| Replacement::begin(&folder.path().join(name), &logs);
        assert!(matches!(begin("in/../log.txt"), Err(FileError::IsALog(_))));
        assert!(begin("in/log.txt").is_ok());
    }

    #[test]
    fn an_unfinished_file_leaves_no_trace() {
        let folder = tempfile::tempdir().unwrap();
        let target = folder.path().join("out.txt");
        Replacement::begin(&target, &[]).unwrap().finish_with(b"old").unwrap();
        Replacement::begin(&target, &[]).unwrap().file().write_all(b"half").unwrap();
        assert_eq!(fs::read(&target).unwrap(), b"old".to_vec());
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
