//! Making the columns' names from the lines above the rows.
//!
//! One line holds the names. Lines under it may hold units, the rest of the names or statistics, and a line over it the
//! beginnings of the names. Anything else is a note.

use std::ops::RangeInclusive;

use super::account::NamesDoubt;
use super::cell::Cell;
use super::fields::{Line, text_of};
use super::find_timing::names_a_time;
use super::moment::Moment;
use super::timing::Timing;
use super::units::{is_unit, with_unit};

/// The header is looked for among so many lines above the rows.
const LINES_SEARCHED: usize = 30;
/// A line that is further from the rows than this is a note.
const MOST_LINES_UNDER_NAMES: usize = 5;

/// What the rows say of their columns.
pub(super) struct Body {
    pub timing: Timing,
    /// No row has more fields than this, and most have the usual number.
    pub width: usize,
    pub usual_width: usize,
    /// These fields, which are not those of the time, are filled in some row.
    pub used: Vec<usize>,
    /// These are filled in so many rows that a header has to name them.
    pub dense: Vec<usize>,
    /// The first field numbers the rows, and so may have no name.
    pub starts_with_index: bool,
}

#[derive(Default)]
pub(super) struct Header {
    /// There is a whole name for each field, which may be empty.
    pub names: Vec<String>,
    /// This is the line of names as it was written, with its number.
    pub written: Vec<String>,
    pub line: u64,
    pub lines: Option<RangeInclusive<u64>>,
    pub doubt: Option<NamesDoubt>,
}

/// A line that may belong to the header, with a cell for each field of the rows.
struct Heading {
    number: u64,
    written: Vec<String>,
    cells: Vec<String>,
    doubt: Option<NamesDoubt>,
    /// It has more words than numbers.
    is_wordy: bool,
    /// So many of the columns in use have a cell in it.
    named: usize,
    units: usize,
    /// One of its units is more than a letter, which could as well be a name.
    has_plain_unit: bool,
    names_time: bool,
}

impl Heading {
    fn of(line: &Line<'_>, body: &Body) -> Self {
        let mut written: Vec<String> =
            line.fields[..line.filled_width()].iter().map(|field| text_of(field)).collect();
        // A header may be written as a comment.
        if let Some(first) = written.first_mut().filter(|first| first.contains(char::is_alphabetic)) {
            *first = first.trim_start_matches(['#', ' ']).to_owned();
        }
        let (cells, doubt) = aligned(written.clone(), line.fields.len(), body);
        let is_figure = |cell: &&String| {
            let is_format = cell.len() <= 4 && cell.starts_with(|letter: char| letter.is_ascii_digit());
            is_format
                || matches!(Cell::of(cell.as_bytes()), Cell::Number(_))
                || Moment::parse(cell.as_bytes()).is_some()
        };
        let filled = || cells.iter().filter(|cell| !cell.is_empty());
        let in_use =
            || body.dense.iter().filter_map(|&field| cells.get(field)).filter(|cell| !cell.is_empty());
        Self {
            number: line.number,
            is_wordy: 2 * filled().filter(is_figure).count() < filled().count(),
            named: in_use().count(),
            units: in_use().filter(|cell| is_unit(cell) || *cell == "-").count(),
            has_plain_unit: in_use().any(|cell| cell.len() > 1 && is_unit(cell)),
            names_time: cells
                .get(body.timing.first_field())
                .is_some_and(|cell| cell.contains(char::is_alphanumeric) && !cell.ends_with(':')),
            written,
            cells,
            doubt,
        }
    }

    fn cell(&self, field: usize) -> &str {
        self.cells.get(field).map_or("", String::as_str)
    }

    fn fits(&self, body: &Body) -> bool {
        self.named > 0 && 2 * self.named >= body.dense.len()
    }

    fn is_complete(&self, body: &Body) -> bool {
        self.is_wordy && self.names_time && self.fits(body) && 5 * self.named >= 4 * body.dense.len()
    }

    /// Returns what it puts before each of the names in `below`. Where it has fewer words, and those names come again
    /// or are too short to stand alone, a word names a group that goes on up to the next.
    fn beginnings(&self, below: &Self, body: &Body) -> Vec<&str> {
        let names_groups = self.cell(body.used.first().copied().unwrap_or(0)).len() > 1
            && body.used.iter().any(|&field| {
                let name = below.cell(field);
                let comes_again = |&other: &usize| {
                    other != field && below.cell(other) == name && self.cell(other).is_empty()
                };
                self.cell(field).is_empty() && (is_statistic(name) || body.used.iter().any(comes_again))
            });
        let mut beginnings = vec![""; body.used.last().map_or(0, |last| last + 1)];
        let mut group = "";
        for &field in &body.used {
            if (self.fits(body) && !names_groups) || !self.cell(field).is_empty() {
                group = self.cell(field);
            }
            beginnings[field] = group;
        }
        beginnings
    }

    fn holds_units(&self) -> bool {
        let least_share = if self.names_time { 2 } else { 4 };
        self.units > 0 && least_share * self.units + usize::from(self.has_plain_unit) > self.named
    }
}

/// Moves the names to their fields, where a line has fewer or more of them than the rows have fields.
fn aligned(mut cells: Vec<String>, fields: usize, body: &Body) -> (Vec<String>, Option<NamesDoubt>) {
    let (first, time_fields) = (body.timing.first_field(), body.timing.fields().count());
    let last_used = body.used.iter().copied().chain(body.timing.fields()).max().unwrap_or(0);
    // A line that leaves cells empty has them in their places.
    let is_unbroken = cells.len() > first + 1 && cells.iter().all(|cell| !cell.is_empty());
    let lacking =
        if is_unbroken && fields < body.width { (last_used + 1).saturating_sub(cells.len()) } else { 0 };
    let names_a_clock = cells.get(first + 1).is_some_and(|name| names_a_time(name));
    let is_in_a_row = body.timing.fields().eq(first..first + time_fields);
    let mut doubt = None;
    if lacking > 0 && lacking + 1 == time_fields && is_in_a_row && !names_a_clock {
        cells.splice(first + 1..first + 1, vec![String::new(); lacking]);
        doubt = Some(NamesDoubt::TimeSharesAName);
    } else if lacking == 1 && body.starts_with_index && cells.first().is_none_or(|name| name.len() >= 3) {
        cells.insert(0, String::new());
    } else if cells.len() == body.width + 1 && time_fields == 1 && names_a_clock {
        cells.remove(first + 1);
    } else if cells.len() == body.width + 1 {
        doubt = Some(NamesDoubt::MoreNames);
    }
    (cells, doubt)
}

fn is_statistic(name: &str) -> bool {
    ["min", "max"].iter().any(|word| word.eq_ignore_ascii_case(name))
}

/// Whether `line` could name the columns of `body`.
pub(super) fn could_name(line: &Line<'_>, body: &Body) -> bool {
    Heading::of(line, body).is_complete(body)
}

/// `above` ends where the rows begin.
pub(super) fn find(above: &[Line<'_>], body: &Body) -> Header {
    let is_ruler = |line: &&Line<'_>| {
        !line.is_blank() && line.bytes.iter().all(|byte| b"-=_+|:*# \t,;\"".contains(byte))
    };
    let near: Vec<_> =
        above[above.len().saturating_sub(LINES_SEARCHED)..].iter().filter(|line| !is_ruler(line)).collect();
    let blocks = near.rsplit(|line| line.is_blank()).filter(|block| !block.is_empty());
    let blocks: Vec<Vec<Heading>> =
        blocks.take(2).map(|block| block.iter().map(|line| Heading::of(line, body)).collect()).collect();
    let is_near = |(block, place): &(&Vec<Heading>, usize)| {
        let lines_under = blocks.iter().flatten().filter(|line| line.number > block[*place].number);
        lines_under.count() <= MOST_LINES_UNDER_NAMES
    };
    let by_words = blocks.iter().find_map(|block| Some((block, line_of_names(block, body)?))).filter(is_near);
    // Names may be numbers, such as the depths of some probes.
    let by_place = || {
        blocks
            .first()
            .map(|block| (block, block.len() - 1))
            .filter(|(block, last)| block[*last].named == body.dense.len())
    };
    by_words.or_else(by_place).map_or_else(Header::default, |(block, place)| compose(block, place, body))
}

fn line_of_names(block: &[Heading], body: &Body) -> Option<usize> {
    let is_under_names = |place: usize| {
        let is_over_statistics = block.get(place + 1).is_some_and(|below| {
            below.is_wordy && below.fits(body) && !below.names_time && !below.holds_units()
        });
        let above = block[place.saturating_sub(2)..place].iter().rfind(|above| above.is_complete(body));
        above.is_some_and(|above| {
            let is_as_wide =
                above.number + 1 == block[place].number && above.doubt.is_none() && body.used.len() > 1;
            block[place].holds_units() || (is_over_statistics && is_as_wide)
        })
    };
    let places = || (0..block.len()).rev();
    let is_setting = |place: usize| block[place].cells.iter().any(|cell| cell.ends_with(':'));
    let is_fit = |place: usize| block[place].is_wordy && block[place].fits(body) && !is_setting(place);
    let place = places()
        .find(|&place| block[place].is_complete(body) && !is_under_names(place))
        .or_else(|| places().find(|&place| is_fit(place) && !block[place].holds_units()))
        .or_else(|| places().find(|&place| is_fit(place)))?;
    let Some(above) = place.checked_sub(1).map(|above| &block[above]) else { return Some(place) };
    // A line that names only the time and a column or two may still be the first of the names.
    let is_continued = !block[place].names_time && above.names_time && above.is_wordy && above.named > 0;
    // The units may have the time's pattern beside them, under names that leave its column empty.
    let is_over_units = block[place].holds_units() && is_fit(place - 1) && !above.names_time;
    Some(place - usize::from(is_continued || is_over_units))
}

fn compose(block: &[Heading], place: usize, body: &Body) -> Header {
    let (base, below) = (&block[place], &block[place + 1..]);
    let width = base.cells.len().max(body.used.last().map_or(0, |last| last + 1));
    let mut names: Vec<String> = (0..width).map(|field| base.cell(field).to_owned()).collect();
    let mut lines = base.number..=base.number;
    let mut include =
        |heading: &Heading| lines = heading.number.min(*lines.start())..=heading.number.max(*lines.end());
    let join = |first: &str, second: &str| format!("{first} {}", second.trim_matches('-')).trim().to_owned();
    let has_twins = |names: &[String]| {
        let name = |field: &usize| &names[*field];
        body.used.iter().any(|one| body.used.iter().any(|other| one < other && name(one) == name(other)))
    };

    let units = below.iter().position(|line| line.holds_units() || (line.names_time && line.is_wordy));
    let is_continuation = |line: &&Heading| line.is_wordy && !line.names_time && line.named > 0;
    for line in below[..units.unwrap_or(below.len())].iter().filter(is_continuation) {
        let beginnings = base.beginnings(line, body);
        for &field in &body.used {
            names[field] = join(
                if line.number == base.number + 1 { beginnings[field] } else { &names[field] },
                line.cell(field),
            );
        }
        include(line);
    }
    for above in block[..place].iter().rev().take(2) {
        let begins_names =
            above.is_wordy && !above.names_time && above.fits(body) && above.number + 1 == base.number;
        let tells_apart = || {
            has_twins(&names)
                && above.named > 0
                && above.cells.len() > 1
                && body.used.len() > 1
                && above.doubt.is_none()
        };
        if !(begins_names || tells_apart()) {
            break;
        }
        let beginnings = above.beginnings(base, body);
        for &field in &body.used {
            let (beginning, name) = (beginnings[field], &names[field]);
            names[field] =
                if above.holds_units() { with_unit(name, above.cell(field)) } else { join(beginning, name) };
        }
        include(above);
    }
    if let Some(units) = units {
        if let Some(statistics) = below.get(units + 1).filter(|line| is_continuation(line)) {
            let are_needed = has_twins(&names);
            for &field in body.used.iter().filter(|_| are_needed) {
                names[field] = join(&names[field], statistics.cell(field));
            }
            include(statistics);
        }
        for (field, name) in names.iter_mut().enumerate().filter(|(field, _)| !body.timing.uses(*field)) {
            *name = with_unit(name, below[units].cell(field));
        }
        for field in body.timing.fields().filter(|&field| base.cell(field).is_empty()) {
            names.resize(names.len().max(field + 1), String::new());
            names[field] = below[units].cell(field).to_owned();
        }
        include(&below[units]);
    }
    Header { names, written: base.written.clone(), line: base.number, lines: Some(lines), doubt: base.doubt }
}
