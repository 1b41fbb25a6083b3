//! A copy on its way from a device. It takes its name only when whole, and can be taken up again until then.

use std::fs::{self, File};
use std::io::{self, BufReader, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use jiff::civil::DateTime;

use super::append::{open_alone, read_at};
use super::error::refuse_special;
use super::read::is_logger_file;
use super::replace::writable_target;
use super::{FileError, LogFile, Stamp, Store};
use crate::system;

const SUFFIX: &str = ".campo-part";

/// Dropping it leaves the target as it was, and what has come so far beside it.
pub struct Partial {
    target: PathBuf,
    path: PathBuf,
    file: File,
    length: u64,
}

impl Partial {
    /// Opens the partial copy of `target`, with whatever an earlier attempt left in it.
    pub fn open(target: &Path) -> Result<Self, FileError> {
        refuse_special(target)?;
        let (target, _) = writable_target(target)?;
        let mut path = target.clone().into_os_string();
        path.push(SUFFIX);
        let path = PathBuf::from(path);
        if fs::symlink_metadata(&path).is_ok_and(|found| !found.is_file()) {
            return Err(FileError::NotAFile(path));
        }
        let failed = |error| FileError::from_io(&target, &error);
        let file = open_alone(&path).map_err(failed)?.ok_or_else(|| FileError::InUse(target.clone()))?;
        let length = file.metadata().map_err(failed)?.len();
        Ok(Self { target, path, file, length })
    }

    pub fn length(&self) -> u64 {
        self.length
    }

    /// Records that the copy is a true beginning of the source as it was at `version`. The record is the copy's
    /// modification time.
    pub fn mark_version(&self, version: DateTime) {
        // The note must not reach the disk before the bytes, which a power cut would leave as NULs.
        if let (Ok(()), Some(time)) = (self.file.sync_data(), as_file_time(version)) {
            // Without it the next attempt only reads more.
            _ = self.file.set_modified(time);
        }
    }

    pub fn has_version(&self, version: DateTime) -> bool {
        self.file
            .metadata()
            .and_then(|file| file.modified())
            .is_ok_and(|time| Some(time) == as_file_time(version))
    }

    pub fn clear(&mut self) -> Result<(), FileError> {
        self.length = 0;
        self.file.set_len(0).map_err(|error| self.failed(&error))
    }

    /// Whether it holds exactly `bytes` at `offset`.
    pub fn holds(&mut self, offset: u64, bytes: &[u8]) -> Result<bool, FileError> {
        Ok(read_at(&self.file, offset, bytes.len()).map_err(|error| self.failed(&error))? == bytes)
    }

    pub fn write_at(&mut self, offset: u64, bytes: &[u8]) -> Result<(), FileError> {
        let written = self.file.seek(SeekFrom::Start(offset)).and_then(|_| self.file.write_all(bytes));
        written.map_err(|error| self.failed(&error))?;
        self.length = self.length.max(offset + bytes.len() as u64);
        Ok(())
    }

    /// Gives it its name. A log of that name whose samples it lacks is kept under one dated `now`, which is returned.
    pub fn finish(mut self, now: DateTime) -> Result<Option<PathBuf>, FileError> {
        let mut kept = None;
        if is_logger_file(&self.target) {
            // Opening it also finds out whether a download is adding to it.
            let mut log = LogFile::open(&self.target)?;
            if !self.continues_target().map_err(|error| self.failed(&error))? {
                kept = Some(log.set_aside(now)?);
            }
        }
        system::replace_with(&self.file, &self.path, &self.target).map_err(|error| self.failed(&error))?;
        self.path.clear();
        Ok(kept)
    }

    fn continues_target(&mut self) -> io::Result<bool> {
        self.file.rewind()?;
        let mut ours = BufReader::new(&self.file).bytes();
        for byte in BufReader::new(File::open(&self.target)?).bytes() {
            if ours.next().transpose()? != Some(byte?) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn failed(&self, error: &io::Error) -> FileError {
        FileError::from_io(&self.target, error)
    }
}

fn as_file_time(version: DateTime) -> Option<SystemTime> {
    UNIX_EPOCH.checked_add(Duration::from_secs(Stamp::from(version).0.try_into().ok()?))
}

impl Drop for Partial {
    fn drop(&mut self) {
        if self.length == 0 {
            _ = fs::remove_file(&self.path);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const LOG: &str = "\r\n\r\nSerra\r\nData\tOra\tT\r\n04/03/2025\t11:00:00\t1";

    fn replace(target: &Path, content: &str) -> Option<PathBuf> {
        let mut partial = Partial::open(target).unwrap();
        partial.write_at(0, content.as_bytes()).unwrap();
        partial.finish(jiff::civil::datetime(2025, 3, 4, 12, 0, 0, 0)).unwrap()
    }

    #[test]
    fn a_log_is_replaced_only_by_a_longer_copy_of_itself() {
        let folder = tempfile::tempdir().unwrap();
        let (target, longer) = (folder.path().join("a.dat"), format!("{LOG}\r\n04/03/2025\t11:01:00\t2"));
        assert_eq!(
            [replace(&target, "notes"), replace(&target, LOG), replace(&target, &longer)],
            [None, None, None]
        );
        let kept = replace(&target, LOG).unwrap();
        assert_eq!([kept, target].map(|path| fs::read_to_string(path).unwrap()), [&longer, LOG]);
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
    }

    #[test]
    fn what_came_is_kept_for_one_writer_at_a_time() {
        let folder = tempfile::tempdir().unwrap();
        let target = folder.path().join("a.bin");
        drop(Partial::open(&target).unwrap());
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);
        Partial::open(&target).unwrap().write_at(0, b"half").unwrap();
        let mut again = Partial::open(&target).unwrap();
        assert!(again.holds(1, b"alf").unwrap() && !again.holds(1, b"alfa").unwrap() && !target.exists());
        assert!(matches!(Partial::open(&target), Err(FileError::InUse(_))));
    }
}
