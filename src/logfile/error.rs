//! Why a file could not be used.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

use super::DateOrder;
use crate::system::folder_of;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum FileError {
    #[error("{0} does not exist")]
    Missing(PathBuf),
    #[error("the folder {0} does not exist")]
    FolderMissing(PathBuf),
    #[error("{0} is a folder, a device or a pipe")]
    NotAFile(PathBuf),
    #[error("{0} is held by another download, or by a program such as Excel")]
    InUse(PathBuf),
    #[error("{0} was changed, renamed or removed while samples were being added")]
    Replaced(PathBuf),
    #[error("there is no permission to use {0}")]
    Denied(PathBuf),
    #[error("the disk of {0} is full")]
    DiskFull(PathBuf),
    #[error("writing {0} would destroy samples")]
    IsALog(PathBuf),
    #[error("{0} is not the kind of log that was to be continued")]
    Foreign(PathBuf),
    #[error("{0} was saved again with its dates in another order, so new rows would not read like the old")]
    DatesReordered(PathBuf),
    #[error("{path}: {detail}")]
    Other { path: PathBuf, detail: String },
}

impl FileError {
    pub fn from_io(path: &Path, error: &io::Error) -> Self {
        use io::ErrorKind as Kind;
        const WINDOWS_SHARING_OR_LOCK_VIOLATION: [i32; 2] = [32, 33];
        let path = path.to_owned();
        if cfg!(windows)
            && error.raw_os_error().is_some_and(|code| WINDOWS_SHARING_OR_LOCK_VIOLATION.contains(&code))
        {
            return Self::InUse(path);
        }
        match error.kind() {
            Kind::NotFound | Kind::NotADirectory if !folder_of(&path).is_dir() => {
                Self::FolderMissing(folder_of(&path).into())
            }
            Kind::NotFound => Self::Missing(path),
            _ if path.is_dir() => Self::NotAFile(path),
            Kind::PermissionDenied | Kind::ReadOnlyFilesystem => Self::Denied(path),
            Kind::StorageFull | Kind::QuotaExceeded | Kind::FileTooLarge => Self::DiskFull(path),
            _ => Self::Other { path, detail: error.to_string() },
        }
    }
}

/// Refuses anything but a plain file before it is opened: opening a pipe would wait for ever.
pub fn refuse_special(path: &Path) -> Result<(), FileError> {
    match std::fs::metadata(path) {
        _ if crate::system::is_device(path) => Err(FileError::NotAFile(path.to_owned())),
        Ok(metadata) if !metadata.is_file() => Err(FileError::NotAFile(path.to_owned())),
        _ => Ok(()),
    }
}

/// Runs `read` on a log that may be being added to. A log that does not exist yet gives the default.
pub(super) fn read_if_present<T: Default>(
    path: &Path,
    read: impl FnOnce(File) -> io::Result<T>,
) -> Result<T, FileError> {
    refuse_special(path)?;
    match File::open(path).and_then(read) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(T::default()),
        outcome => outcome.map_err(|error| FileError::from_io(path, &error)),
    }
}

/// Returns a whole file, or `None` if it has more than `most` bytes.
pub fn read_small(path: &Path, most: u64) -> Result<Option<Vec<u8>>, FileError> {
    refuse_special(path)?;
    let read = || if path.metadata()?.len() > most { Ok(None) } else { std::fs::read(path).map(Some) };
    read().map_err(|error: io::Error| FileError::from_io(path, &error))
}

/// Why a log could not be read or exported. Lines count from 1.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum LogError {
    #[error(transparent)]
    File(#[from] FileError),
    #[error("{0} is empty")]
    Empty(PathBuf),
    #[error("{0} is an old, locked or damaged workbook, or some other archive")]
    Workbook(PathBuf),
    #[error("the workbook {0} unpacks to too much")]
    WorkbookTooLarge(PathBuf),
    #[error("{0} has several sensors one under another, and is too large to be sorted")]
    SeriesTooLarge(PathBuf),
    #[error("the workbook has no sheet {name}, but {sheets:?}")]
    NoSuchSheet { name: String, sheets: Vec<String> },
    #[error("commas part both the fields and the decimals, as in line {line}")]
    CommasBothWays { line: u64 },
    #[error("{0} is not a log")]
    NotALog(PathBuf),
    #[error("{0} is too large")]
    TooLarge(PathBuf),
    #[error("the log has too many channels")]
    TooManyChannels,
    #[error("every row under the legend is damaged, from line {line}")]
    NoSamples { line: u64, text: String },
    #[error("line {line} has the month first")]
    MonthFirst { line: u64, text: String },
    #[error("the date on line {line} does not exist in the order that was chosen")]
    WrongDateOrder { line: u64, text: String },
    #[error("the dates, of which {text} is the first, fit each of {orders:?}")]
    UnsureDates { text: String, orders: Vec<DateOrder> },
    /// An example is `1.020` in a file that has decimal commas.
    #[error("line {line} has the ambiguous number {text}")]
    AmbiguousNumber { line: u64, text: String },
    #[error("{0} no longer holds what was indexed")]
    Changed(PathBuf),
    #[error("the file was written whole, but Excel would open only part of it")]
    PastExcel,
    #[error("cancelled")]
    Cancelled,
}
