//! Replacing a file so that it is whole, in its old form or its new one, whenever the power fails.
//!
//! The new content is written to a hidden file beside it. A process that is killed leaves that file behind, so later
//! replacements sweep the folder.

use std::collections::BTreeMap;
use std::fs::{self, DirEntry, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use tempfile::NamedTempFile;

use super::{folder_of, rename};

// A hidden file's name is one that no user would choose, as `.campo-backup` might be.
const PREFIX: &str = ".campo-";
const RANDOM_LETTERS: usize = 16;
const SUFFIX: &str = ".tmp";
/// A hidden file is spared for this long after its last write, since some network drives keep no locks.
/// A process also lists a folder no more often than this, as thousands of stations may export to one.
const SWEEP_AFTER: Duration = Duration::from_secs(3600);

/// Who may read a new file. On Windows the folder decides.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    Private,
    Ordinary,
}

/// A hidden file that is to take the place of another. Dropping it leaves that one as it was.
pub struct StagedFile {
    target: PathBuf,
    hidden: NamedTempFile,
}

impl StagedFile {
    pub fn beside(target: &Path, access: Access) -> io::Result<Self> {
        sweep_if_due(folder_of(target));
        let mut options = File::options();
        options.read(true).write(true).create_new(true);
        if access == Access::Private {
            #[cfg(unix)]
            std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
        }
        let hidden = tempfile::Builder::new()
            .prefix(PREFIX)
            .rand_bytes(RANDOM_LETTERS)
            .suffix(SUFFIX)
            .make_in(folder_of(target), |path| options.open(path))?;
        // The lock keeps sweeps away. On Windows it would keep readers out, and being open is enough.
        #[cfg(unix)]
        let _locked = hidden.as_file().try_lock();
        Ok(Self { target: target.to_owned(), hidden })
    }

    pub fn file(&self) -> &File {
        self.hidden.as_file()
    }

    pub fn target(&self) -> &Path {
        &self.target
    }

    /// Adds `content` to what was written through [`Self::file`], and replaces the target.
    pub fn commit(mut self, content: &[u8]) -> io::Result<()> {
        self.file().write_all(content)?;
        replace_with(self.file(), self.hidden.path(), &self.target)?;
        self.hidden.disable_cleanup(true);
        Ok(())
    }
}

/// Gives `file`, which is at `path`, the name `target`. It stays open, since closing it brings the virus scanner.
pub fn replace_with(file: &File, path: &Path, target: &Path) -> io::Result<()> {
    file.sync_all()?;
    rename(path, target)?;
    // The rename must outlast a power cut too. Windows cannot open a folder, and has no need to.
    _ = File::open(folder_of(target)).and_then(|folder| folder.sync_all());
    Ok(())
}

fn sweep_if_due(folder: &Path) {
    static SWEPT_AT: Mutex<BTreeMap<PathBuf, Instant>> = Mutex::new(BTreeMap::new());
    let mut swept_at = SWEPT_AT.lock().unwrap_or_else(PoisonError::into_inner);
    if swept_at.get(folder).is_some_and(|time| time.elapsed() < SWEEP_AFTER) {
        return;
    }
    swept_at.insert(folder.to_owned(), Instant::now());
    drop(swept_at);
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        if is_abandoned(&entry).unwrap_or(false) {
            // The next sweep tries again.
            _ = fs::remove_file(entry.path());
        }
    }
}

fn is_abandoned(entry: &DirEntry) -> io::Result<bool> {
    let name = entry.file_name();
    let is_ours = name.to_str().and_then(|name| name.strip_prefix(PREFIX)?.strip_suffix(SUFFIX)).is_some_and(
        |random| random.len() == RANDOM_LETTERS && random.bytes().all(|byte| byte.is_ascii_alphanumeric()),
    );
    if !is_ours || !entry.file_type()?.is_file() {
        return Ok(false);
    }
    let mut options = File::options();
    #[cfg(windows)]
    std::os::windows::fs::OpenOptionsExt::share_mode(&mut options, 0);
    let file = options.write(true).open(entry.path())?;
    Ok(file.metadata()?.modified()?.elapsed().is_ok_and(|age| age > SWEEP_AFTER) && file.try_lock().is_ok())
}

#[cfg(test)]
mod tests {
    use std::time::SystemTime;

    use super::*;

    #[test]
    fn a_file_that_cannot_take_its_name_is_removed() {
        let folder = tempfile::tempdir().unwrap();
        let target = folder.path().join("a folder");
        fs::create_dir(&target).unwrap();
        assert!(StagedFile::beside(&target, Access::Private).unwrap().commit(b"new").is_err());
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }

    #[test]
    fn only_abandoned_files_are_swept_and_a_folder_only_once() {
        let root = tempfile::tempdir().unwrap();
        let (first, folder) = (root.path().join("first"), root.path().join("second"));
        fs::create_dir(&first).unwrap();
        let stage = |folder: &Path| StagedFile::beside(&folder.join("out.txt"), Access::Ordinary).unwrap();
        let make_old = |file: &File| file.set_modified(SystemTime::now() - 2 * SWEEP_AFTER).unwrap();
        let [live, killed, just_killed] = [(); 3].map(|()| stage(&first));
        make_old(live.file());
        make_old(killed.file());
        let [killed, just_killed] = [killed, just_killed].map(|staged| staged.hidden.keep().unwrap().1);
        let users = [".campo-backup", ".campo-notes.tmp", "a.bin.campo-part"].map(|name| first.join(name));
        for path in &users {
            make_old(&File::create(path).unwrap());
        }
        drop(stage(&first));
        assert!(killed.exists(), "the folder was listed again");

        // The same folder under another name is new to this process.
        fs::create_dir(&folder).unwrap();
        drop(stage(&folder.join("../first")));
        assert!(!killed.exists() && just_killed.exists() && users.iter().all(|path| path.exists()));
        live.commit(b"whole").unwrap();
    }
}
