//! A versioned TOML file that the window and the command line may both be changing.
//!
//! A change is read, applied and written under a lock, through a temporary file that only the user
//! can read. A file that cannot be read is never overwritten.

use std::fs::{self, File};
use std::io::{self, Read};
use std::ops::Range;
use std::path::{Path, PathBuf};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use toml::Spanned;

use super::Home;
use crate::devices::babuc::ProfileError;
use crate::devices::rtu::RtuError;
use crate::logfile::{FileError, decode_document};
use crate::stations::{Field, InputError};

/// Room for tens of thousands of stations.
const LARGEST: u64 = 8 << 20;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum SettingsError {
    #[error(transparent)]
    File(#[from] FileError),
    #[error("{path} has a mistake on line {line}")]
    Invalid { path: PathBuf, line: usize, cause: Cause },
    /// A change that would clash with another station.
    #[error("a station's settings were refused")]
    Input(InputError),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Cause {
    /// In the TOML parser's words.
    Syntax(String),
    /// A Windows path between double quotes, where a backslash starts an escape.
    Backslash,
    Newer {
        version: i64,
    },
    TooLarge,
    /// A slave's or a signal's name has more characters than this.
    LongLabel(usize),
    UnknownKey(String),
    UnknownValue {
        key: &'static str,
        allowed: &'static str,
    },
    Value(Field, InputError),
    /// In a microRTU's saved configuration.
    Rtu(RtuError),
    /// In a Babuc's profile, at this key.
    Profile(&'static str, ProfileError),
}

/// A cause and the bytes of the text that it is about.
pub(super) type ParseError = (Range<usize>, Cause);

pub(super) trait Document: Default {
    const FILE_NAME: &str;
    /// The newest format that this release reads, and the one it writes.
    const VERSION: i64;

    fn parse(text: &str, home: &Home) -> Result<Self, ParseError>;

    /// All but the version.
    fn to_table(&self, home: &Home) -> toml::Table;
}

/// For documents that serde can read as they stand.
pub(super) fn parse_plain<T: DeserializeOwned>(text: &str) -> Result<T, ParseError> {
    toml::from_str(text).map_err(|error| {
        let span = error.span().unwrap_or_default();
        let line = text.lines().nth(line_of(text, span.start) - 1).unwrap_or_default();
        let escaped = line.split_once('"').is_some_and(|(_, quoted)| quoted.contains('\\'));
        (span, if escaped { Cause::Backslash } else { Cause::Syntax(error.message().to_owned()) })
    })
}

pub(super) fn plain_table(document: &impl Serialize) -> toml::Table {
    toml::Table::try_from(document).unwrap_or_default()
}

fn line_of(text: &str, offset: usize) -> usize {
    1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count()
}

/// A missing file is an empty document.
pub(super) fn load<D: Document>(home: &Home) -> Result<D, SettingsError> {
    load_from(home, home.folder().join(D::FILE_NAME))
}

/// For one that the user names, which must be there.
pub(super) fn load_named<D: Document>(home: &Home, path: &Path) -> Result<D, SettingsError> {
    match fs::metadata(path) {
        Ok(file) if file.is_file() => load_from(home, path.to_owned()),
        Ok(_) => Err(SettingsError::File(FileError::NotAFile(path.to_owned()))),
        Err(error) => Err(SettingsError::File(FileError::from_io(path, &error))),
    }
}

pub(super) fn to_text<D: Document>(document: &D, home: &Home) -> String {
    format!("version = {}\n{}", D::VERSION, document.to_table(home))
}

/// For a kind of document of which there are many.
pub(super) fn load_from<D: Document>(home: &Home, path: PathBuf) -> Result<D, SettingsError> {
    #[derive(Deserialize)]
    struct Header {
        version: Option<Spanned<toml::Value>>,
    }
    let mut bytes = Vec::new();
    match File::open(&path).and_then(|file| file.take(LARGEST + 1).read_to_end(&mut bytes)) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(D::default()),
        Err(error) => return Err(SettingsError::File(FileError::from_io(&path, &error))),
        Ok(length) if length as u64 > LARGEST => {
            return Err(SettingsError::Invalid { path, line: 1, cause: Cause::TooLarge });
        }
        Ok(_) => {}
    }
    let text = &text_of(&bytes);
    let parsed = parse_plain(text).and_then(|Header { version }| {
        if let Some(version) = version {
            check_version(&version, D::VERSION)?;
        }
        D::parse(text, home)
    });
    parsed.map_err(|(span, cause)| SettingsError::Invalid { path, line: line_of(text, span.start), cause })
}

fn text_of(bytes: &[u8]) -> String {
    const NO_BREAK_SPACE: char = '\u{a0}';
    let text = decode_document(bytes).trim_end_matches('\u{1a}').replace("\r\n", "\n").replace('\r', "\n");
    // Lines pasted from a mail or a web page have these for spaces, and no editor shows the difference.
    if text.contains(NO_BREAK_SPACE) && text.parse::<toml::Table>().is_err() {
        return text.replace(NO_BREAK_SPACE, " ");
    }
    text
}

/// The number may be in quotes, as every other may.
fn check_version(typed: &Spanned<toml::Value>, newest: i64) -> Result<(), ParseError> {
    let value = typed.get_ref();
    match value.as_integer().or_else(|| value.as_str()?.trim().parse().ok()) {
        Some(version) if version <= newest => Ok(()),
        Some(version) => Err((typed.span(), Cause::Newer { version })),
        None => Err((typed.span(), Cause::UnknownValue { key: "version", allowed: "1" })),
    }
}

/// Applies `change` to the document as it is on disk now, and returns the result.
pub(super) fn update<D: Document>(
    home: &Home,
    change: impl FnOnce(&mut D) -> Result<(), SettingsError>,
) -> Result<D, SettingsError> {
    update_at(home, home.folder().join(D::FILE_NAME), change)
}

pub(super) fn update_at<D: Document>(
    home: &Home,
    path: PathBuf,
    change: impl FnOnce(&mut D) -> Result<(), SettingsError>,
) -> Result<D, SettingsError> {
    let failed = |error| SettingsError::File(FileError::from_io(&path, &error));
    let lock = lock_file(&path.with_file_name(".lock")).map_err(failed)?;
    lock.lock().map_err(failed)?;
    let mut document = load_from(home, path.clone())?;
    change(&mut document)?;
    replace(&path, to_text(&document, home).as_bytes()).map_err(failed)?;
    Ok(document)
}

/// An empty file to lock, with its folder.
pub(super) fn lock_file(path: &Path) -> io::Result<File> {
    path.parent().map(fs::create_dir_all).transpose()?;
    let mut options = File::options();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    options.write(true).create(true).truncate(false).open(path)
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    crate::system::StagedFile::beside(&path, crate::system::Access::Private)?.commit(bytes)
}
