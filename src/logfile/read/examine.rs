//! Finding out what a file is, and so how its lines are to be read.

use std::path::Path;
use std::sync::Arc;

use super::index::Monitor;
use super::loggers_own::{Author, FIRST_SNIFFED, MOST_SNIFFED, author_of, likeliest_separator};
use super::rows::Dialect;
use super::source::{LARGEST_FILE, LogSource, Opened};
use crate::logfile::dates::Survey;
use crate::logfile::foreign::{Aligned, Excerpts, Frame, Outline, Workbook};
use crate::logfile::line::{Separator, Syntax};
use crate::logfile::{Choices, DateBasis, DateOrder, LogError, Parting, Sheets, encoding};

/// A table's shape is worked out from so much of its beginning, and from some excerpts spread over the rest.
const HEAD: u64 = 64 << 10;
const EXCERPT: u64 = 8 << 10;
const EXCERPTS: u64 = 12;
/// A table up to this size is looked at whole, and is examined again whenever it changes.
const SMALL: u64 = 256 << 10;
/// The order of the dates is looked for this far. A few kilobytes usually show it.
const SURVEYED: usize = 64 << 20;

/// A sheet of up to so many rows may be a cover with a date on it, and gives way to a longer one.
const LINES_OF_A_COVER: u64 = 12;

const ZIP: &[u8] = b"PK\x03\x04";
/// An `.xls` file begins with this, and so does a workbook that has a password.
const COMPOUND_FILE: &[u8] = b"\xD0\xCF\x11\xE0";

pub(super) fn is_archive(head: &[u8]) -> bool {
    head.starts_with(ZIP) || head.starts_with(COMPOUND_FILE)
}

impl LogSource {
    pub fn examine(path: &Path, choices: &Choices, monitor: &Monitor<'_>) -> Result<Self, LogError> {
        let source = Self::new(path);
        let file = source.open()?;
        let length = file.length()?;
        if length > LARGEST_FILE {
            return Err(LogError::TooLarge(path.to_owned()));
        }
        let first = file.read(0..length.min(FIRST_SNIFFED as u64))?;
        if first.starts_with(COMPOUND_FILE) {
            Err(LogError::Workbook(path.to_owned()))
        } else if first.starts_with(ZIP) {
            source.as_workbook(Workbook::open(path, file.file, monitor)?, choices, monitor)
        } else {
            Self { text: encoding::detect(&first), ..source.clone() }.as_text(choices, monitor)
        }
    }

    /// Reads the sheet that was chosen, or else the first that holds a table.
    fn as_workbook(
        &self,
        mut book: Workbook,
        choices: &Choices,
        monitor: &Monitor<'_>,
    ) -> Result<Self, LogError> {
        let all = book.sheets();
        let places = match &choices.sheet {
            None => 0..all.len(),
            Some(name) => match all.iter().position(|sheet| sheet.to_lowercase() == name.to_lowercase()) {
                Some(place) => place..place + 1,
                None => return Err(LogError::NoSuchSheet { name: name.clone(), sheets: all }),
            },
        };
        let mut best: Option<(u64, Result<Self, LogError>)> = None;
        for place in places {
            let (copy, count, lines) = self.with_sheet(&mut book, &all[place..], monitor)?;
            let (read, has_mixed_dates) = (all[place..place + count].to_vec(), book.has_mixed_dates());
            let outcome = Self { sheets: Some(Sheets { read, all: all.clone(), has_mixed_dates }), ..copy }
                .as_text(choices, monitor);
            match outcome {
                Err(LogError::Empty(_) | LogError::NotALog(_)) => {}
                _ if lines > LINES_OF_A_COVER => return outcome,
                _ if best.as_ref().is_some_and(|(most, _)| *most >= lines) => {}
                _ => best = Some((lines, outcome)),
            }
        }
        best.map_or_else(|| Err(LogError::NotALog(self.path.clone())), |(_, outcome)| outcome)
    }

    fn as_text(&self, choices: &Choices, monitor: &Monitor<'_>) -> Result<Self, LogError> {
        let file = self.open()?;
        let length = file.length()?;
        for reach in [if length <= SMALL { SMALL } else { HEAD }, MOST_SNIFFED] {
            let (head, is_whole) = (file.head(reach)?, length <= reach);
            if is_whole && head.iter().all(u8::is_ascii_whitespace) {
                return Err(LogError::Empty(self.path.clone()));
            }
            let end = if is_whole { None } else { Some(self.excerpt(&file, length - EXCERPT, length)?) };
            let author = author_of(&head, end.as_ref().unwrap_or(&head));
            if let Author::Logger(separator) = author {
                return self.as_log(separator, choices, monitor);
            }
            let frame = Frame::find(&head);
            // Without a comma above the rows, the commas in them may be decimal ones.
            let is_doubtful = |frame: Frame| {
                frame.separator == Separator::COMMA && frame.start > 0 && !head[..frame.start].contains(&b',')
            };
            if frame.is_none_or(is_doubtful)
                && let Some(aligned) = Aligned::find(&head)
                && let copy = self.rewritten(
                    Separator::TAB,
                    &mut |line| aligned.with_tabs(line.bytes).into_bytes(),
                    monitor,
                )?
                && let Some(source) = copy.as_rewritten(Parting::Spaces, choices, monitor)?
            {
                return Ok(source);
            }
            if let Some(frame) = frame.filter(|frame| frame.leaves_dates_out(&head))
                && let mut last_date = Vec::new()
                && let copy = self.rewritten(
                    frame.separator,
                    &mut |line| frame.with_date(line, &mut last_date),
                    monitor,
                )?
                && let Some(mut source) = copy.as_rewritten(frame.parting(), choices, monitor)?
            {
                if let Some(account) = &mut source.account {
                    account.has_dates_carried_down = true;
                }
                return Ok(source);
            }
            if let Some(frame) = frame {
                return self.as_table(frame, self.excerpts(&file, head, reach)?, author, choices, monitor);
            }
            // A legend with no row under it yet is a log too.
            if let Some(separator) = likeliest_separator(&head).filter(|_| is_whole || reach == MOST_SNIFFED)
            {
                return self.as_log(separator, choices, monitor);
            }
            if is_whole {
                break;
            }
        }
        Err(LogError::NotALog(self.path.clone()))
    }

    /// This is a transcript, and the file itself has its columns apart by `parting`.
    fn as_rewritten(
        &self,
        parting: Parting,
        choices: &Choices,
        monitor: &Monitor<'_>,
    ) -> Result<Option<Self>, LogError> {
        let file = self.open()?;
        let head = file.head(SMALL)?;
        let Some(frame) = Frame::find(&head) else { return Ok(None) };
        let mut source =
            self.as_table(frame, self.excerpts(&file, head, SMALL)?, Author::Other, choices, monitor)?;
        if let Some(account) = &mut source.account {
            account.parting = parting;
        }
        Ok(Some(source))
    }

    fn as_log(
        &self,
        separator: Separator,
        choices: &Choices,
        monitor: &Monitor<'_>,
    ) -> Result<Self, LogError> {
        let mut survey = Survey::new(separator);
        let (order, date_basis) =
            self.settle_dates(&mut survey, &|text, survey| survey.take(text), choices, monitor)?;
        let syntax =
            Syntax { separator, order, joined: survey.joined.unwrap_or(false), numbers: choices.numbers };
        Ok(Self { dialect: Dialect::Log(syntax), date_basis, ..self.clone() })
    }

    fn as_table(
        &self,
        frame: Frame,
        excerpts: Excerpts,
        author: Author,
        choices: &Choices,
        monitor: &Monitor<'_>,
    ) -> Result<Self, LogError> {
        let mut source = Self { lines_before: frame.lines_before, ..self.clone() };
        source.text.start += self.text.encoded_length(&excerpts.head[..frame.start]);
        let outline = Outline::new(frame, &excerpts, author == Author::LoggerAndUser);
        let mut survey = Survey::of_table(outline.suggests_day_first(), outline.stated_order());
        let (order, date_basis) = source.settle_dates(
            &mut survey,
            &|text, survey| frame.show_dates(text, survey),
            choices,
            monitor,
        )?;
        let (table, account) = outline.describe(order, choices)?;
        if let Some(label) = table.series {
            return Self { date_basis, account: Some(account), ..source }
                .side_by_side(&table, label, monitor);
        }
        source.can_be_continued &= !excerpts.later.is_empty();
        let is_newest_first = account.is_newest_first;
        let source =
            Self { dialect: Dialect::Table(Arc::new(table)), date_basis, account: Some(account), ..source };
        if is_newest_first { source.reversed(monitor) } else { Ok(source) }
    }

    /// Finds out how the rows write their dates, unless the order was chosen.
    fn settle_dates(
        &self,
        survey: &mut Survey,
        show: &dyn Fn(&[u8], &mut Survey),
        choices: &Choices,
        monitor: &Monitor<'_>,
    ) -> Result<(DateOrder, DateBasis), LogError> {
        let mut seen = 0;
        self.open()?.each_text(monitor, &mut |text| {
            show(text, survey);
            seen += text.len();
            let is_done =
                if choices.dates.is_some() { survey.joined.is_some() } else { survey.has_seen_enough() };
            Ok(seen < SURVEYED && !is_done)
        })?;
        match choices.dates {
            Some(order) => Ok((order, DateBasis::Chosen)),
            None => survey
                .conclusion()
                .map_err(|orders| LogError::UnsureDates { text: survey.example.clone(), orders }),
        }
    }

    /// `head` holds the file's first `reach` bytes.
    fn excerpts(&self, file: &Opened<'_>, head: Vec<u8>, reach: u64) -> Result<Excerpts, LogError> {
        let length = file.length()?;
        let after_head = file.cut(self.text.start as u64 + reach, length)?;
        let share = (length - after_head).div_ceil(EXCERPTS);
        let ends = (0..EXCERPTS)
            .rev()
            .map(|left| length.saturating_sub(left * share))
            .filter(|&end| end > after_head);
        let later = ends.map(|end| self.excerpt(file, (end - EXCERPT.min(share)).max(after_head), end));
        Ok(Excerpts { head, later: later.collect::<Result<_, _>>()? })
    }

    /// Returns the lines that begin from `start` to `end`.
    fn excerpt(&self, file: &Opened<'_>, start: u64, end: u64) -> Result<Vec<u8>, LogError> {
        let (length, unit) = (file.length()?, self.text.unit() as u64);
        let start = file.cut(start - start % unit, length)?;
        let end = if end >= length { length } else { file.cut(end - end % unit, length)? };
        file.text(start..end.max(start))
    }
}
