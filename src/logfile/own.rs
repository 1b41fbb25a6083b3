//! A tab log that Campo composes from a device's numbers, where an SL-Data's is only copied.
//!
//! Every line is ended and every append synced. So a last line without its end was torn by a power cut, and is
//! taken away before anything is added: it may say `10` where `1020` was meant.

use std::fmt::Write;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use jiff::civil::DateTime;

use super::error::refuse_special;
use super::line::{Line, Separator, ends_line};
use super::{FileError, LONGEST_LINE, LogFile, Stamp, Store};

const LEGEND: &str = "Data\tOra\t";
const CHUNK: u64 = 1 << 20;

/// What stands above some rows.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Header {
    /// It follows the title, and says whose rows they are.
    pub detail: String,
    pub channels: Vec<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Item<Cell> {
    /// The last cell must not be empty, or the row would be read as one that was cut short.
    Row(Stamp, Vec<Cell>),
    Event(Stamp, String),
}

pub struct OwnLog {
    file: LogFile,
    title: &'static str,
    header: Option<Header>,
}

impl OwnLog {
    /// Refuses a file that begins with another title.
    pub fn open(path: &Path, title: &'static str) -> Result<Self, FileError> {
        let mut file = LogFile::open(path)?;
        let head = file.read_at(0, 256)?;
        let head = head.trim_ascii_start();
        if !(head.starts_with(title.as_bytes()) || title.as_bytes().starts_with(head)) {
            return Err(FileError::Foreign(path.to_owned()));
        }
        let whole = last_place(&mut file, b"\n")?.map_or(0, |at| at + 1);
        if whole < file.length() {
            file.cut_to(whole)?;
        }
        let header = match last_place(&mut file, format!("\n{title}").as_bytes())? {
            Some(at) => parse_header(&String::from_utf8_lossy(
                &file.read_at(at + 1 + title.len() as u64, 2 * LONGEST_LINE)?,
            )),
            None => None,
        };
        Ok(Self { file, title, header })
    }

    /// The last one.
    pub fn header(&self) -> Option<&Header> {
        self.header.as_ref()
    }

    pub fn length(&self) -> u64 {
        self.file.length()
    }

    /// Those in the last `bytes`, oldest first.
    pub fn last_items(&mut self, bytes: u64) -> Result<Vec<Item<Option<f64>>>, FileError> {
        let start = self.length().saturating_sub(bytes);
        Ok(items(&self.file.read_at(start, bytes as usize)?, start > 0))
    }

    /// Returns once they would survive a power cut.
    pub fn append(&mut self, header: &Header, items: &[Item<String>]) -> Result<(), FileError> {
        let mut text = String::new();
        if self.header.as_ref() != Some(header) {
            let blank = if self.length() == 0 { "\r\n\r\n" } else { "\r\n" };
            let title = format!("{} {}", self.title, header.detail);
            _ = write!(text, "{blank}{}\r\n{LEGEND}{}\r\n", title.trim_end(), header.channels.join("\t"));
        }
        for item in items {
            let (time, rest) = match item {
                Item::Row(time, cells) => (time, cells.join("\t")),
                Item::Event(time, words) => (time, words.clone()),
            };
            _ = write!(text, "{}\t{rest}\r\n", time.civil().strftime("%d/%m/%Y\t%H:%M:%S"));
        }
        self.file.append(text.as_bytes())?;
        self.header = Some(header.clone());
        self.file.sync()
    }

    /// See [`Store::set_aside`].
    pub fn set_aside(&mut self, now: DateTime) -> Result<PathBuf, FileError> {
        self.file.set_aside(now).inspect(|_| self.header = None)
    }
}

/// Like [`OwnLog::last_items`], for a file that may be missing or being added to.
pub fn last_items(path: &Path, bytes: u64) -> Result<Vec<Item<Option<f64>>>, FileError> {
    refuse_special(path)?;
    let read = |mut file: File| {
        let (start, mut text) = (file.metadata()?.len().saturating_sub(bytes), Vec::new());
        file.seek(SeekFrom::Start(start))?;
        file.take(bytes).read_to_end(&mut text).map(|_| items(&text, start > 0))
    };
    match File::open(path).and_then(read) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(Vec::new()),
        outcome => outcome.map_err(|error| FileError::from_io(path, &error)),
    }
}

fn items(text: &[u8], starts_in_mid_line: bool) -> Vec<Item<Option<f64>>> {
    let whole = &text[..text.iter().rposition(|&byte| byte == b'\n').unwrap_or(0)];
    let item = |line| match Line::parse(line, Separator::TAB) {
        Line::Sample { time, cells } => {
            Some(Item::Row(time, cells.iter().map(|cell| cell.map(|number| number.value)).collect()))
        }
        Line::Event { time, text } => Some(Item::Event(time, text)),
        _ => None,
    };
    whole.split(|&byte| ends_line(byte)).skip(starts_in_mid_line.into()).filter_map(item).collect()
}

/// `text` follows the title.
fn parse_header(text: &str) -> Option<Header> {
    let mut lines = text.lines();
    let (detail, legend) = (lines.next()?.trim(), lines.next()?.strip_prefix(LEGEND)?);
    Some(Header { detail: detail.to_owned(), channels: legend.split('\t').map(str::to_owned).collect() })
}

fn last_place(file: &mut LogFile, wanted: &[u8]) -> Result<Option<u64>, FileError> {
    for start in (0..file.length().div_ceil(CHUNK)).rev().map(|chunk| chunk * CHUNK) {
        if let Some(at) = memchr::memmem::rfind(&file.read_at(start, CHUNK as usize + wanted.len())?, wanted)
        {
            return Ok(Some(start + at as u64));
        }
    }
    Ok(None)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_cut_anywhere_goes_on_with_whole_rows_under_their_legend() {
        let folder = tempfile::tempdir().unwrap();
        let (path, header) =
            (folder.path().join("a.dat"), Header { detail: "unit 1".into(), channels: vec!["P".into()] });
        let add = |value: &str| {
            OwnLog::open(&path, "Campo test")
                .unwrap()
                .append(&header, &[Item::Row(Stamp(1 << 30), vec![value.into()])])
                .unwrap()
        };
        add("1020");
        let whole = std::fs::read(&path).unwrap();
        for length in 0..=whole.len() {
            std::fs::write(&path, &whole[..length]).unwrap();
            add("7");
            let rows = [1020.0, 7.0].map(|value| Item::Row(Stamp(1 << 30), vec![Some(value)]));
            assert_eq!(
                last_items(&path, 999).unwrap(),
                rows[usize::from(length < whole.len())..],
                "cut at {length}"
            );
            assert_eq!(std::fs::read_to_string(&path).unwrap().matches(LEGEND).count(), 1, "cut at {length}");
        }
        assert_eq!(OwnLog::open(&path, "Campo other").err(), Some(FileError::Foreign(path)));
    }
}
