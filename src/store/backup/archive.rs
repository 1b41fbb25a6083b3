//! Reading a backup's entries, none of which is trusted to be what it declares.

use std::fs::File;
use std::io::{self, BufReader, Read};
use std::path::{Path, PathBuf};

use zip::ZipArchive;

use super::{BackupError, Copier};
use crate::logfile::FileError;
use crate::store::Home;
use crate::store::document::{self, Document};

pub(super) struct Archive {
    path: PathBuf,
    zip: ZipArchive<BufReader<File>>,
}

impl Archive {
    pub fn open(path: &Path) -> Result<Self, BackupError> {
        if path.exists() && !path.is_file() {
            return Err(FileError::NotAFile(path.to_owned()).into());
        }
        let file = File::open(path).map_err(|error| FileError::from_io(path, &error))?;
        let zip = ZipArchive::new(BufReader::new(file)).map_err(|_| BackupError::Damaged(path.to_owned()))?;
        Ok(Self { path: path.to_owned(), zip })
    }

    pub fn damaged(&self) -> BackupError {
        BackupError::Damaged(self.path.clone())
    }

    /// Returns the entry's size and its checksum.
    pub fn facts(&mut self, name: &str) -> Result<(u64, u32), BackupError> {
        let damaged = self.damaged();
        self.zip.by_name(name).map(|entry| (entry.size(), entry.crc32())).map_err(|_| damaged)
    }

    /// An entry that holds more than it declares is damage, so that a small archive cannot fill the disk.
    pub fn copy(
        &mut self,
        name: &str,
        copier: &mut Copier<'_>,
        target: (impl io::Write, &Path),
    ) -> Result<(), BackupError> {
        let damaged = self.damaged();
        let entry = self.zip.by_name(name).map_err(|_| damaged.clone())?;
        let (size, before) = (entry.size(), copier.done);
        copier.copy((entry.take(size + 1), |_| damaged.clone()), target)?;
        if copier.done - before == size { Ok(()) } else { Err(damaged) }
    }

    /// Returns `None` if there is no such entry.
    pub fn text(&mut self, name: &str) -> Result<Option<String>, BackupError> {
        let (damaged, mut text) = (self.damaged(), String::new());
        let Ok(entry) = self.zip.by_name(name) else { return Ok(None) };
        match entry.take(document::LARGEST + 1).read_to_string(&mut text) {
            Ok(length) if length as u64 <= document::LARGEST => Ok(Some(text)),
            _ => Err(damaged),
        }
    }

    pub fn document<D: Document>(&mut self, home: &Home, name: &str) -> Result<Option<D>, BackupError> {
        Ok(self.text(name)?.map(|text| document::parse(home, &self.path.join(name), &text)).transpose()?)
    }

    /// Returns whether the file at `path` begins with all that the entry holds.
    pub fn is_contained_in(&mut self, name: &str, path: &Path) -> io::Result<bool> {
        let (mut entry, mut file) = (self.zip.by_name(name)?, File::open(path)?);
        let (mut ours, mut theirs) = (vec![0; 64 << 10], vec![0; 64 << 10]);
        loop {
            let count = entry.read(&mut ours)?;
            file.read_exact(&mut theirs[..count])?;
            if count == 0 || ours[..count] != theirs[..count] {
                return Ok(count == 0);
            }
        }
    }
}
