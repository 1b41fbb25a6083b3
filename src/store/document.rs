//! A versioned TOML file that the window and the command line may both be changing.
//!
//! A change is read, applied and written under a lock, through a temporary file that only the user
//! can read. A file that cannot be read is never overwritten.

use std::fs::{self, File, TryLockError};
use std::io::{self, Read};
use std::ops::Range;
use std::path::{Path, PathBuf};

use serde::Serialize;
use serde::de::DeserializeOwned;
use toml_edit::Item;

use super::Home;
use crate::analysis::ChannelError;
use crate::devices::babuc::ProfileError;
use crate::devices::rtu::RtuError;
use crate::logfile::{FileError, decode_document};
use crate::stations::{DestinationError, DestinationField, Field, InputError, StationName};

/// Room for tens of thousands of stations.
pub(super) const LARGEST: u64 = 8 << 20;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum SettingsError {
    #[error(transparent)]
    File(#[from] FileError),
    #[error("{path} has a mistake on line {line}")]
    Invalid { path: PathBuf, line: usize, cause: Cause },
    /// A change that would clash with another station.
    #[error("a station's settings were refused")]
    Input(InputError),
    #[error("a destination for alerts was refused")]
    Destination(DestinationError),
    #[error(transparent)]
    Channel(#[from] ChannelError),
}

impl From<DestinationError> for SettingsError {
    fn from(error: DestinationError) -> Self {
        Self::Destination(error)
    }
}

impl From<InputError> for SettingsError {
    fn from(error: InputError) -> Self {
        Self::Input(error)
    }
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
    Destination(DestinationField, DestinationError),
    Channel(ChannelError),
    /// In a microRTU's saved configuration.
    Rtu(RtuError),
    /// In a Babuc's profile, at this key.
    Profile(&'static str, ProfileError),
}

/// A cause and the bytes of the text that it is about.
pub(super) type ParseError = (Range<usize>, Cause);

pub(super) trait Document: Default {
    const FILE_NAME: &str;
    /// This is the newest format that this release reads, and the one that it writes.
    const VERSION: i64 = 1;

    fn parse(text: &str, home: &Home) -> Result<Self, ParseError>;

    /// Returns every key but the version.
    fn to_table(&self, home: &Home) -> toml::Table;
}

/// A document that serde reads and writes as it stands.
pub(super) trait PlainDocument: Default + Serialize + DeserializeOwned {
    const NAME: &str;
}

impl<D: PlainDocument> Document for D {
    const FILE_NAME: &str = D::NAME;

    fn parse(text: &str, _: &Home) -> Result<Self, ParseError> {
        parse_plain(text)
    }

    fn to_table(&self, _: &Home) -> toml::Table {
        plain_table(self)
    }
}

/// Parses a document that serde can read as it stands.
pub(super) fn parse_plain<T: DeserializeOwned>(text: &str) -> Result<T, ParseError> {
    toml::from_str(text).map_err(|error| syntax_error(text, error.span(), error.message()))
}

pub(super) fn syntax_error(text: &str, span: Option<Range<usize>>, message: &str) -> ParseError {
    let span = span.unwrap_or_default();
    let line = text.lines().nth(line_of(text, span.start) - 1).unwrap_or_default();
    let escaped = line.split_once('"').is_some_and(|(_, quoted)| quoted.contains('\\'));
    (span, if escaped { Cause::Backslash } else { Cause::Syntax(message.to_owned()) })
}

pub(super) fn plain_table(document: &impl Serialize) -> toml::Table {
    toml::Table::try_from(document).unwrap_or_default()
}

pub(super) fn line_of(text: &str, offset: usize) -> usize {
    1 + memchr::memchr_iter(b'\n', &text.as_bytes()[..offset.min(text.len())]).count()
}

/// A missing file is read as an empty document.
pub(super) fn load<D: Document>(home: &Home) -> Result<D, SettingsError> {
    load_from(home, home.folder().join(D::FILE_NAME))
}

/// Loads a file that the user has named, which must be there.
pub(super) fn load_named<D: Document>(home: &Home, path: &Path) -> Result<D, SettingsError> {
    match fs::metadata(path) {
        Ok(file) if file.is_file() => parse(home, path, &read_text(path)?.text),
        Ok(_) => Err(SettingsError::File(FileError::NotAFile(path.to_owned()))),
        Err(error) => Err(SettingsError::File(FileError::from_io(path, &error))),
    }
}

pub(super) fn to_text<D: Document>(document: &D, home: &Home) -> String {
    format!("version = {}\n{}", D::VERSION, document.to_table(home))
}

pub(super) fn load_from<D: Document>(home: &Home, path: PathBuf) -> Result<D, SettingsError> {
    parse_or_default(home, &path, &read_text(&path)?.text)
}

fn parse_or_default<D: Document>(home: &Home, path: &Path, text: &str) -> Result<D, SettingsError> {
    if text.is_empty() { Ok(D::default()) } else { parse(home, path, text) }
}

pub(super) fn parse<D: Document>(home: &Home, path: &Path, text: &str) -> Result<D, SettingsError> {
    let checked = || {
        let file = toml_edit::Document::parse(text)
            .map_err(|error| syntax_error(text, error.span(), error.message()))?;
        file.get("version").map_or(Ok(()), |version| check_version(version, D::VERSION))?;
        D::parse(text, home)
    };
    checked().map_err(|(span, cause)| SettingsError::Invalid {
        path: path.to_owned(),
        line: line_of(text, span.start),
        cause,
    })
}

#[derive(Default)]
pub(super) struct FileText {
    /// Its lines end in LF, whatever the file has.
    pub text: String,
    pub has_crlf: bool,
}

/// A missing file has an empty text.
pub(super) fn read_text(path: &Path) -> Result<FileText, SettingsError> {
    let mut bytes = Vec::new();
    match File::open(path).and_then(|file| file.take(LARGEST + 1).read_to_end(&mut bytes)) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(FileText::default()),
        Err(error) => Err(FileError::from_io(path, &error).into()),
        Ok(length) if length as u64 > LARGEST => {
            Err(SettingsError::Invalid { path: path.to_owned(), line: 1, cause: Cause::TooLarge })
        }
        Ok(_) => Ok(FileText { text: text_of(&bytes), has_crlf: bytes.contains(&b'\r') }),
    }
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
pub(super) fn check_version(typed: &Item, newest: i64) -> Result<(), ParseError> {
    let cause = match typed.as_integer().or_else(|| typed.as_str()?.trim().parse().ok()) {
        Some(version) if version <= newest => return Ok(()),
        Some(version) => Cause::Newer { version },
        None => Cause::UnknownValue { key: "version", allowed: "1" },
    };
    Err((typed.span().unwrap_or_default(), cause))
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
    rewrite(&path, |file| {
        let mut document = parse_or_default(home, &path, &file.text)?;
        change(&mut document)?;
        Ok((to_text(&document, home), document))
    })
}

/// Like [`update_at`], but writes only if `change` returns true.
pub(super) fn update_if<D: Document>(
    home: &Home,
    path: PathBuf,
    change: impl FnOnce(&mut D) -> bool,
) -> Result<D, SettingsError> {
    let _lock = lock_folder(&path)?;
    let mut document = load_from(home, path.clone())?;
    if change(&mut document) {
        replace(&path, &to_text(&document, home))?;
    }
    Ok(document)
}

/// Replaces a file's text with the one that `change` makes of it, under the lock of its folder.
pub(super) fn rewrite<T>(
    path: &Path,
    change: impl FnOnce(FileText) -> Result<(String, T), SettingsError>,
) -> Result<T, SettingsError> {
    let _lock = lock_folder(path)?;
    let (text, result) = change(read_text(path)?)?;
    replace(path, &text)?;
    Ok(result)
}

/// Waits for the lock of the folder that `path` is in, which lasts until the result is dropped.
pub(super) fn lock_folder(path: &Path) -> Result<File, FileError> {
    let locked = lock_file(&path.with_file_name(".lock")).and_then(|file| file.lock().map(|()| file));
    locked.map_err(|error| FileError::from_io(path, &error))
}

/// Returns the FNV-1a hash of `key`.
pub(super) fn hash(key: &str) -> u32 {
    key.bytes().fold(0x811C_9DC5, |hash, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193))
}

/// Returns a readable name, with the hash of `key` to keep apart keys that look alike to a file system.
pub(super) fn file_name(key: &str, extension: &str) -> String {
    let stem: String = key.chars().filter(char::is_ascii_alphanumeric).take(24).collect();
    format!("{stem}-{:08x}.{extension}", hash(key))
}

/// Returns the path of a document that each station has one of.
pub(super) fn station_path<D: Document>(home: &Home, station: &StationName) -> PathBuf {
    home.folder().join(D::FILE_NAME).join(file_name(&station.key(), "toml"))
}

/// A file that does not exist needs neither.
pub(super) fn move_or_remove(path: &Path, target: Option<PathBuf>) -> Result<(), SettingsError> {
    let outcome = match target {
        Some(target) => crate::system::rename(path, &target),
        None => crate::system::remove_file(path),
    };
    match outcome {
        Err(error) if path.exists() => Err(FileError::from_io(path, &error).into()),
        _ => Ok(()),
    }
}

/// Opens a file that serves only to be locked, and makes its folder.
pub(super) fn lock_file(path: &Path) -> io::Result<File> {
    path.parent().map(fs::create_dir_all).transpose()?;
    private_file().open(path)
}

/// Returns the options that open a file for writing, and make a missing one so that only the user can read it.
pub(super) fn private_file() -> fs::OpenOptions {
    let mut options = File::options();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    options.write(true).create(true).truncate(false);
    options
}

/// Locks `file`, unless somebody else has.
pub(super) fn is_held(file: &File) -> bool {
    matches!(file.try_lock(), Err(TryLockError::WouldBlock))
}

pub(super) fn replace(path: &Path, text: &str) -> Result<(), FileError> {
    let real = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let staged = crate::system::StagedFile::beside(&real, crate::system::Access::Private);
    staged.and_then(|file| file.commit(text.as_bytes())).map_err(|error| FileError::from_io(path, &error))
}
