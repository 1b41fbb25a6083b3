//! Replacing a file so that it is whole, in its old form or its new one, whenever the power fails.

use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::{folder_of, rename};

const PREFIX: &str = ".campo-";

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
        let mut options = File::options();
        options.read(true).write(true).create_new(true);
        if access == Access::Private {
            #[cfg(unix)]
            std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
        }
        let hidden =
            tempfile::Builder::new().prefix(PREFIX).make_in(folder_of(target), |path| options.open(path))?;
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

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    #[test]
    fn a_file_that_cannot_take_its_name_is_removed() {
        let folder = tempfile::tempdir().unwrap();
        let target = folder.path().join("a folder");
        fs::create_dir(&target).unwrap();
        assert!(StagedFile::beside(&target, Access::Private).unwrap().commit(b"new").is_err());
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
