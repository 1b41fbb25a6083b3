//! The PC's copy of a log, held for appending by one download at a time.
//!
//! An append is whole or not at all, so the file stays a prefix of its source after a failed write.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use jiff::civil::DateTime;

use super::error::refuse_special;
use super::older::dated_name;
use super::{FileError, Warning};
use crate::system::{StagedFile, folder_of};

/// With less room than this, a call is not worth making.
const LEAST_FREE_BYTES: u64 = 4096;

/// A download keeps its bytes in one of these.
pub trait Store {
    fn length(&self) -> u64;

    /// Returns up to `count` bytes from `offset`.
    fn read_at(&mut self, offset: u64, count: usize) -> Result<Vec<u8>, FileError>;

    fn append(&mut self, bytes: &[u8]) -> Result<(), FileError>;

    /// Returns when what was appended would survive a power cut.
    fn sync(&mut self) -> Result<(), FileError>;

    /// Moves the present content to a name dated `now`, which is returned, and starts empty.
    fn set_aside(&mut self, now: DateTime) -> Result<PathBuf, FileError>;

    /// Shortens the content to `length`, once the rest is safe in a file of its own, which the warning names.
    fn set_end_aside(&mut self, length: u64) -> Result<Warning, FileError>;

    /// Takes `content` for its own, in one step. The caller has seen to it that no sample is missing there.
    fn replace_with(&mut self, content: StagedFile) -> Result<(), FileError>;
}

pub struct LogFile {
    path: PathBuf,
    pub(super) file: File,
    length: u64,
    /// A file that we made and never wrote to is removed again.
    created: bool,
}

impl LogFile {
    /// Opens or creates the file, and finds out now whatever would stop a write later.
    pub fn open(path: &Path) -> Result<Self, FileError> {
        refuse_special(path)?;
        let failed = |error| FileError::from_io(path, &error);
        let created = fs::symlink_metadata(path).is_err();
        let file = open_alone(path).map_err(failed)?.ok_or_else(|| FileError::InUse(path.to_owned()))?;
        let length = file.metadata().map_err(failed)?.len();
        // Links are followed once, so that setting the file aside moves the data and not the link.
        let path = if path.is_symlink() { fs::canonicalize(path).map_err(failed)? } else { path.to_owned() };
        let log = Self { path, file, length, created };
        // Some network drives report no size at all.
        match fs4::statvfs(folder_of(&log.path)) {
            Ok(disk) if disk.total_space() > 0 && disk.free_space() < LEAST_FREE_BYTES => {
                Err(FileError::DiskFull(log.path.clone()))
            }
            _ => Ok(log),
        }
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Fails if another program has written to the file, or its name no longer leads to it. Locks are advisory on
    /// Linux, and both systems let an open file be renamed or removed. It leaves the position at the end.
    fn check_unchanged(&mut self) -> Result<(), FileError> {
        let end = self.file.seek(SeekFrom::End(0)).map_err(|error| self.failed(&error))?;
        match is_named(&self.file, &self.path) {
            Ok(true) if end == self.length => Ok(()),
            Err(error) if error.kind() != io::ErrorKind::NotFound => Err(self.failed(&error)),
            _ => Err(FileError::Replaced(self.path.clone())),
        }
    }

    pub(super) fn failed(&self, error: &io::Error) -> FileError {
        FileError::from_io(&self.path, error)
    }
}

/// Returns up to `count` bytes from `offset`.
pub fn read_at(mut file: &File, offset: u64, count: usize) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(count);
    file.seek(SeekFrom::Start(offset))?;
    file.take(count as u64).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// Returns `None` when another writer has the file. Readers are never kept out.
#[cfg(unix)]
pub(super) fn open_alone(path: &Path) -> io::Result<Option<File>> {
    let file = OpenOptions::new().read(true).write(true).create(true).truncate(false).open(path)?;
    match file.try_lock() {
        Ok(()) => {}
        Err(fs::TryLockError::WouldBlock) => return Ok(None),
        Err(fs::TryLockError::Error(error)) => return Err(error),
    }
    // The last holder may have moved the file away between our opening and our locking.
    Ok(is_named(&file, path).unwrap_or(false).then_some(file))
}

/// Whether `path` leads to the open `file`.
#[cfg(unix)]
fn is_named(file: &File, path: &Path) -> io::Result<bool> {
    use std::os::unix::fs::MetadataExt;
    let (held, named) = (file.metadata()?, fs::metadata(path)?);
    Ok((held.dev(), held.ino()) == (named.dev(), named.ino()))
}

#[cfg(windows)]
fn is_named(file: &File, path: &Path) -> io::Result<bool> {
    use same_file::Handle;
    Ok(Handle::from_file(file.try_clone()?)? == Handle::from_path(path)?)
}

/// A lock would keep readers out here, so the share mode does the job instead.
#[cfg(windows)]
pub(super) fn open_alone(path: &Path) -> io::Result<Option<File>> {
    use std::os::windows::fs::OpenOptionsExt;
    const SHARE_READ_AND_RENAME: u32 = 0x1 | 0x4;
    let mut options = OpenOptions::new();
    options.read(true).write(true).create(true).truncate(false).share_mode(SHARE_READ_AND_RENAME);
    options.open(path).map(Some)
}

impl Store for LogFile {
    fn length(&self) -> u64 {
        self.length
    }

    fn read_at(&mut self, offset: u64, count: usize) -> Result<Vec<u8>, FileError> {
        read_at(&self.file, offset, count).map_err(|error| self.failed(&error))
    }

    fn append(&mut self, bytes: &[u8]) -> Result<(), FileError> {
        self.check_unchanged()?;
        if let Err(error) = self.file.write_all(bytes) {
            // If even this fails the file is still a prefix, ending in mid-row, and the next run goes on.
            _ = self.file.set_len(self.length);
            return Err(self.failed(&error));
        }
        self.length += bytes.len() as u64;
        Ok(())
    }

    fn sync(&mut self) -> Result<(), FileError> {
        self.file.sync_data().map_err(|error| self.failed(&error))?;
        self.check_unchanged()
    }

    fn set_aside(&mut self, now: DateTime) -> Result<PathBuf, FileError> {
        let kept = dated_name(&self.path, now);
        crate::system::rename(&self.path, &kept).map_err(|error| self.failed(&error))?;
        self.created = false;
        match Self::open(&self.path) {
            Ok(fresh) => *self = fresh,
            Err(error) => {
                if !self.path.exists() {
                    // If the samples cannot be put back, the error names the file that has them.
                    crate::system::rename(&kept, &self.path)
                        .map_err(|error| FileError::from_io(&kept, &error))?;
                }
                return Err(error);
            }
        }
        Ok(kept)
    }

    fn set_end_aside(&mut self, length: u64) -> Result<Warning, FileError> {
        self.check_unchanged()?;
        let named = |copy: u32| self.path.with_added_extension(format!("cut{copy}"));
        let kept = (1..).map(named).find(|path| fs::symlink_metadata(path).is_err()).unwrap_or_default();
        let mut copy_end = || {
            let mut copy = File::create_new(&kept)?;
            self.file.seek(SeekFrom::Start(length))?;
            io::copy(&mut self.file, &mut copy)?;
            copy.sync_all()
        };
        copy_end().map_err(|error| FileError::from_io(&kept, &error))?;
        self.file.set_len(length).map_err(|error| self.failed(&error))?;
        self.length = length;
        Ok(Warning::EndSetAside { file: self.path.clone(), kept })
    }

    fn replace_with(&mut self, content: StagedFile) -> Result<(), FileError> {
        self.check_unchanged()?;
        if let Ok(old) = self.file.metadata() {
            // Some file systems, such as FAT, keep no permissions.
            _ = content.file().set_permissions(old.permissions());
        }
        // Windows does not replace a file that is open. A download that slips in now finds its file replaced.
        let stand_in = tempfile::tempfile_in(folder_of(&self.path)).map_err(|error| self.failed(&error))?;
        drop(std::mem::replace(&mut self.file, stand_in));
        let committed = content.commit(&[]).map_err(|error| self.failed(&error));
        self.created = false;
        *self = Self::open(&self.path)?;
        committed
    }
}

impl Drop for LogFile {
    fn drop(&mut self) {
        if self.created && fs::metadata(&self.path).is_ok_and(|named| named.len() == 0) {
            _ = fs::remove_file(&self.path);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_writer_at_a_time_and_any_reader() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("log.dat");
        let mut first = LogFile::open(&path).unwrap();
        first.append(b"abc").unwrap();
        assert_eq!(LogFile::open(&path).err(), Some(FileError::InUse(path.clone())));
        assert_eq!(fs::read(&path).unwrap(), b"abc");
    }

    #[test]
    fn a_file_never_written_is_not_left_behind() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("log.dat");
        drop(LogFile::open(&path).unwrap());
        assert!(!path.exists());
    }

    #[test]
    fn folders_and_missing_folders_are_named() {
        let folder = tempfile::tempdir().unwrap();
        assert_eq!(LogFile::open(folder.path()).err(), Some(FileError::NotAFile(folder.path().into())));
        let missing = folder.path().join("gone");
        assert_eq!(LogFile::open(&missing.join("log.dat")).err(), Some(FileError::FolderMissing(missing)));
    }

    #[test]
    fn setting_aside_overwrites_nothing() {
        let folder = tempfile::tempdir().unwrap();
        let mut log = LogFile::open(&folder.path().join("serra.dat")).unwrap();
        let now = jiff::civil::datetime(2025, 3, 4, 12, 0, 0, 0);
        for (content, name) in
            [("one", "serra-2025-03-04-120000.dat"), ("two", "serra-2025-03-04-120000-2.dat")]
        {
            log.append(content.as_bytes()).unwrap();
            assert_eq!(log.set_aside(now).unwrap(), folder.path().join(name));
            assert_eq!(fs::read_to_string(folder.path().join(name)).unwrap().as_str(), content);
            assert_eq!(log.length(), 0);
        }
    }

    #[cfg(unix)]
    #[test]
    fn a_file_changed_behind_our_back_is_not_appended_to() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("log.dat");
        let mut log = LogFile::open(&path).unwrap();
        log.append(b"abc").unwrap();
        fs::write(&path, "edited").unwrap();
        assert_eq!(log.append(b"def"), Err(FileError::Replaced(path.clone())));
        assert_eq!(fs::read(&path).unwrap(), b"edited");
    }

    #[test]
    fn a_file_replaced_renamed_or_removed_is_a_failure_even_after_the_last_append() {
        for (is_kept, successor) in
            [(true, None), (false, None), (true, Some("xyz")), (false, Some("longer"))]
        {
            let folder = tempfile::tempdir().unwrap();
            let path = folder.path().join("log.dat");
            let mut log = LogFile::open(&path).unwrap();
            log.append(b"abc").unwrap();
            fs::rename(&path, folder.path().join("moved.dat")).unwrap();
            if !is_kept {
                fs::remove_file(folder.path().join("moved.dat")).unwrap();
            }
            if let Some(content) = successor {
                fs::write(&path, content).unwrap();
            }
            let outcomes = [log.sync(), log.append(b"def"), log.set_end_aside(1).map(drop)];
            assert_eq!(outcomes, [(); 3].map(|()| Err(FileError::Replaced(path.clone()))));
            drop(log);
            assert_eq!(fs::read_to_string(&path).ok().as_deref(), successor);
        }
    }
}
