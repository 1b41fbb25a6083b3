//! What editors and spreadsheets do to a log, and reading back what is left, for tests.

use std::fs;
use std::path::{Path, PathBuf};

use fastrand::Rng;
use strum::VariantArray;

use super::read::likeliest_separator;
use super::{Entry, Index, Monitor, Stamp, Warning, decode_document};
use crate::link::Cancel;

/// A way of saving a log again. None changes a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, VariantArray)]
pub enum Saving {
    Lf,
    Cr,
    ByteOrderMark,
    Utf16,
    Utf16BigEndian,
    Windows1252,
    NoLastLineEnd,
    Semicolons,
    /// Commas, with every field in quotes.
    Quoted,
    /// Every line padded with tabs, and no leading zeros in dates and times.
    Excel,
    /// Padded, with semicolons and decimal commas.
    ItalianExcel,
}

impl Saving {
    pub const ALL: &[Self] = Self::VARIANTS;

    /// `bytes` may have been saved again before. Its fields hold no separator.
    pub fn of(self, bytes: &[u8]) -> Vec<u8> {
        let text = decode_document(bytes).replace("\r\n", "\n").replace('\r', "\n");
        let old = likeliest_separator(text.as_bytes()).map_or('\t', |separator| separator.0.into());
        let fields = |line: &str| match line.contains('"') {
            true => line.split("\",\"").map(|field| field.replace('"', "")).collect::<Vec<_>>(),
            false => line.split(old).map(str::to_owned).collect(),
        };
        let mut lines: Vec<Vec<String>> = text.split('\n').map(fields).collect();
        let (width, count) = (lines.iter().map(Vec::len).max().unwrap_or(0) + 1, lines.len());
        for (number, fields) in lines.iter_mut().enumerate() {
            self.rewrite(fields);
            if matches!(self, Self::Excel | Self::ItalianExcel) && number + 1 < count {
                fields.resize(width, String::new());
            }
        }
        let join = |fields: &Vec<String>| match self {
            Self::Quoted if fields.concat().is_empty() => String::new(),
            Self::Quoted => format!("\"{}\"", fields.join("\",\"")),
            Self::Semicolons | Self::ItalianExcel => fields.join(";"),
            _ => fields.join("\t"),
        };
        let text = lines.iter().map(join).collect::<Vec<_>>().join("\r\n");
        let marked = format!("\u{feff}{text}");
        match self {
            Self::Lf => text.replace("\r\n", "\n").into(),
            Self::Cr => text.replace("\r\n", "\r").into(),
            Self::ByteOrderMark => marked.into(),
            Self::Utf16 => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Self::Utf16BigEndian => marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            Self::Windows1252 => encoding_rs::WINDOWS_1252.encode(&text).0.into_owned(),
            Self::NoLastLineEnd => text.trim_end_matches("\r\n").into(),
            _ => text.into(),
        }
    }

    fn rewrite(self, fields: &mut [String]) {
        let [date, time, cells @ ..] = fields else { return };
        let Some(stamp) = Stamp::parse(&format!("{date} {time}")) else { return };
        if self == Self::Excel {
            *date = stamp.civil().strftime("%-d/%-m/%Y").to_string();
            *time = stamp.civil().strftime("%-H:%M:%S").to_string();
        }
        if self == Self::ItalianExcel {
            for cell in cells.iter_mut().filter(|cell| cell.parse::<f64>().is_ok()) {
                *cell = cell.replace('.', ",");
            }
        }
    }
}

/// The time and value of each sample of `channel` that the reader shows, and the number of lines that it skips.
pub fn read_back(path: &Path, channel: &str) -> Result<(Vec<(Stamp, f64)>, u64), super::LogError> {
    let index = Index::open(path, &Monitor { cancel: &Cancel::default(), progress: &|_| {} })?;
    let column = index.channel(channel).map(|channel| channel.id.index());
    let sample = |entry| match entry {
        Entry::Sample(sample) => {
            Some((sample.time, sample.values[column?])).filter(|(_, value)| !value.is_nan())
        }
        _ => None,
    };
    Ok((index.entries(0, usize::MAX)?.into_iter().filter_map(sample).collect(), index.counts.skipped))
}

/// A recording's file, which is spoiled between sessions. Each row has a serial number in one channel.
pub struct SpoiledRecording {
    pub path: PathBuf,
    channel: &'static str,
    seed: u64,
    /// Every row that was ever written.
    written: Vec<(Stamp, f64)>,
    /// The file as the last session found it, and the rows that the reader showed in it.
    found: (Vec<u8>, Vec<(Stamp, f64)>),
    _folder: tempfile::TempDir,
}

impl SpoiledRecording {
    pub fn new(channel: &'static str, seed: u64) -> Self {
        let folder = tempfile::tempdir_in("/dev/shm").or_else(|_| tempfile::tempdir()).unwrap();
        let path = folder.path().join("recording.dat");
        Self { path, channel, seed, written: Vec::new(), found: Default::default(), _folder: folder }
    }

    /// Leaves the file alone, saves it again, cuts it, or turns some of it to NULs.
    pub fn spoil(&mut self, random: &mut Rng) {
        let Ok(mut bytes) = fs::read(&self.path) else { return };
        // A cut spares any byte-order mark.
        let reach = [3, 40, bytes.len()][random.usize(..3)];
        let cut = bytes.len().saturating_sub(random.usize(..=reach)).max(3);
        match random.u8(..6) {
            0 => {}
            1 => bytes.truncate(cut),
            2 => {
                bytes.truncate(cut);
                bytes.resize(bytes.len() + random.usize(1..600), 0);
            }
            _ => bytes = Saving::ALL[random.usize(..Saving::ALL.len())].of(&bytes),
        }
        fs::write(&self.path, &bytes).unwrap();
        self.found = (bytes, read_back(&self.path, self.channel).map(|(rows, _)| rows).unwrap_or_default());
    }

    /// Whether the damage reached into the title, so that nothing says any more whose file it is.
    pub fn has_lost_its_title(&self, title: &str) -> bool {
        !decode_document(&self.found.0).contains(title)
    }

    /// After a session that wrote `rows`: no byte is gone without a copy, no row without a warning, and each row
    /// that the reader shows was written so, once and in that order.
    pub fn check(&mut self, rows: &[(Stamp, f64)], warnings: &[Warning]) {
        let (seed, (before, old_rows)) = (self.seed, &self.found);
        let after = fs::read(&self.path).unwrap_or_default();
        let kept = match warnings {
            [] => Vec::new(),
            [Warning::EndSetAside { kept, .. }] => fs::read(kept).unwrap(),
            _ => panic!("seed {seed}: {warnings:?}"),
        };
        assert!(
            before.ends_with(&kept) && after.starts_with(&before[..before.len() - kept.len()]),
            "seed {seed}"
        );
        if rows.is_empty() {
            return assert_eq!(&after, before, "seed {seed}");
        }
        self.written.extend(rows);
        let case = format!("seed {seed}: {:?}", decode_document(&after));
        let (shown, _) =
            read_back(&self.path, self.channel).unwrap_or_else(|error| panic!("{error:?}, {case}"));
        let earlier = shown.strip_suffix(rows).unwrap_or_else(|| panic!("{shown:?} lacks {rows:?}, {case}"));
        let sure = old_rows.len().saturating_sub(warnings.len());
        assert!(earlier.starts_with(&old_rows[..sure]), "{earlier:?} lacks {old_rows:?}, {case}");
        let mut written = self.written.iter();
        assert!(shown.iter().all(|row| written.any(|known| known == row)), "{shown:?}, {case}");
    }
}
