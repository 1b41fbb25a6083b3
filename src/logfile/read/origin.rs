//! Which files an index is made of, and how they are read.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use crate::logfile::{Choices, Conversion, older_files};

#[derive(Clone, Debug, Default)]
pub struct Origin {
    pub file: PathBuf,
    /// The files that were set aside from `file` come before it, and a row that one of them has is not repeated.
    pub with_older: bool,
    pub choices: Choices,
    pub conversion: Option<Arc<dyn Conversion>>,
}

/// A file with its size and time, by which a change is noticed.
pub(super) type Listed = (PathBuf, Option<(u64, SystemTime)>);

impl Origin {
    /// The file is read by itself, and as it stands.
    pub fn file(path: &Path) -> Self {
        Self { file: path.to_owned(), ..Self::default() }
    }

    /// The file is read as a station's whole history.
    pub fn history(path: &Path, conversion: Option<Arc<dyn Conversion>>) -> Self {
        Self { with_older: true, conversion, ..Self::file(path) }
    }

    /// The oldest comes first.
    pub(super) fn list_older(&self) -> Vec<Listed> {
        let paths = if self.with_older { older_files(&self.file) } else { Vec::new() };
        paths.into_iter().map(|path| (path.clone(), crate::system::size_and_time(&path))).collect()
    }
}
