//! The form in which a log of Campo's own now stands, so that what is added to it reads like the rest.
//!
//! Campo writes tabs, decimal points and UTF-8. Excel or Notepad may since have saved the file in any form that the
//! reader accepts, and the reader takes one separator and one encoding for a whole file.

use super::dates::Survey;
use super::encoding::{self, Detected};
use super::line::{LogLine, Separator, ends_line};
use super::read::{FIRST_SNIFFED, likeliest_separator};
use super::{DateOrder, DecimalMark, FileError, LogFile, Stamp, Store};

/// This much of a file's beginning holds its title, and this much of its end shows how its rows are written.
const SAMPLED: usize = 64 << 10;
/// A spreadsheet or a power cut may leave these around a title. Ctrl-Z is the end-of-file mark of DOS.
const PADDING: &[u8] = b" \t;,\"\r\n\0\x1a";

#[derive(Clone, Copy, Debug)]
pub(super) struct Form {
    pub text: Detected,
    separator: Separator,
    mark: DecimalMark,
}

impl Default for Form {
    fn default() -> Self {
        Self { text: encoding::detect(&[]), separator: Separator::TAB, mark: DecimalMark::Point }
    }
}

impl Form {
    /// Refuses a file that does not begin with `title`, unless it was cut within it, and one whose dates were reordered.
    pub fn of_log(file: &mut LogFile, title: &str) -> Result<Self, FileError> {
        let head = file.read_at(0, SAMPLED)?;
        let mut form = Self::of_head(&head);
        let text = form.text.decode(&head[form.text.start..head.len() - head.len() % form.text.unit()]);
        let mut lines = text.split(|&byte| ends_line(byte)).map(unpadded);
        let is_ours =
            match lines.find(|line| !title.as_bytes().starts_with(line) || *line == title.as_bytes()) {
                Some(line) => line.starts_with(title.as_bytes()),
                None => file.length() == head.len() as u64,
            };
        if !is_ours {
            return Err(FileError::Foreign(file.path().to_owned()));
        }
        let mut survey = Survey::new(form.separator);
        survey.take(&text);
        if survey.conclusion().is_ok_and(|(order, _)| order != DateOrder::DayFirst) {
            return Err(FileError::DatesReordered(file.path().to_owned()));
        }
        let tail = file.read_at(form.start_of_last(SAMPLED as u64, file.length()), 2 * SAMPLED + 1)?;
        // A spreadsheet writes whole numbers with no mark, and chooses semicolons where the mark is a comma.
        let usual = if form.separator.0 == b';' { DecimalMark::Comma } else { DecimalMark::Point };
        form.mark =
            form.last_mark(&form.text.decode(&tail)).or_else(|| form.last_mark(&text)).unwrap_or(usual);
        Ok(form)
    }

    /// Finds the encoding and the separator as the reader does.
    pub fn of_head(head: &[u8]) -> Self {
        let head = &head[..head.len().min(FIRST_SNIFFED)];
        let text = encoding::detect(head);
        let separator = likeliest_separator(&text.decode(&head[text.start..])).unwrap_or(Separator::TAB);
        Self { text, separator, ..Self::default() }
    }

    /// Returns the decimal mark of the last rows. It prefers a number whose mark cannot be one that groups thousands.
    fn last_mark(&self, text: &[u8]) -> Option<DecimalMark> {
        const ROWS_ASKED: usize = 200;
        let cells = |line| match self.parse(line) {
            LogLine::Sample { cells, .. } => cells,
            _ => Vec::new(),
        };
        let rows = text.rsplit(|&byte| ends_line(byte)).filter(|line| !line.is_empty()).take(ROWS_ASKED);
        let mut marked = rows.flat_map(cells).flatten().filter(|number| number.mark.is_some());
        let last = marked.next()?;
        std::iter::once(last).chain(marked).find(|number| !number.could_be_grouped).unwrap_or(last).mark
    }

    /// Returns the offset at which the last `count` characters before `end` begin.
    pub fn start_of_last(&self, count: u64, end: u64) -> u64 {
        let unit = self.text.unit() as u64;
        (end - end % unit).saturating_sub(count * unit).max(self.text.start as u64)
    }

    /// `line` is decoded.
    pub fn parse(&self, line: &[u8]) -> LogLine {
        LogLine::parse(line, self.separator.into())
    }

    /// Returns the channels that `line` names, if it is a legend.
    pub fn channels(&self, line: &[u8]) -> Option<Vec<String>> {
        let LogLine::Legend(mut names) = self.parse(line) else { return None };
        names.truncate(names.iter().rposition(|name| !name.is_empty()).map_or(0, |last| last + 1));
        Some(names)
    }

    /// Returns a title and the legend under it, with no line end after that.
    pub fn heading<'a>(&self, title: &str, channels: impl IntoIterator<Item = &'a str>) -> String {
        let mut text = String::new();
        self.push_field(&mut text, title);
        text.push_str("\r\nData");
        for name in std::iter::once("Ora").chain(channels) {
            text.push(self.separator.0.into());
            self.push_field(&mut text, name);
        }
        text
    }

    /// Adds a row, with no line end, to `text`. The `cells` have decimal points.
    pub fn push_row(&self, text: &mut String, time: Stamp, cells: &[String]) {
        self.push_time(text, time);
        for cell in cells {
            text.push(self.separator.0.into());
            match self.mark {
                DecimalMark::Point => text.push_str(cell),
                DecimalMark::Comma => self.push_field(text, &cell.replace('.', ",")),
            }
        }
    }

    pub fn push_event(&self, text: &mut String, time: Stamp, words: &str) {
        self.push_time(text, time);
        text.push(self.separator.0.into());
        self.push_field(text, words);
    }

    fn push_time(&self, text: &mut String, time: Stamp) {
        let time = time.civil().strftime("%d/%m/%Y %H:%M:%S").to_string();
        text.extend(time.chars().map(|letter| if letter == ' ' { self.separator.0.into() } else { letter }));
    }

    fn push_field(&self, text: &mut String, field: &str) {
        if self.separator != Separator::TAB && field.contains([self.separator.0.into(), '"']) {
            text.extend(["\"", &field.replace('"', "\"\""), "\""]);
        } else {
            text.push_str(field);
        }
    }

    /// Appends `text` in the file's encoding.
    pub fn append(&self, file: &mut LogFile, text: &str) -> Result<(), FileError> {
        // Half a character, left by a cut, would garble all that follows.
        let mut bytes = vec![0; (file.length() % self.text.unit() as u64) as usize];
        bytes.extend(self.text.encode(text));
        file.append(&bytes)
    }
}

pub(super) fn unpadded(line: &[u8]) -> &[u8] {
    let is_content = |byte: &u8| !PADDING.contains(byte);
    match (line.iter().position(is_content), line.iter().rposition(is_content)) {
        (Some(first), Some(last)) => &line[first..=last],
        _ => &[],
    }
}
