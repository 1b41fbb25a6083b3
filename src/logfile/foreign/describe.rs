//! Putting together a table's shape, and the account of it, from excerpts of its file.

use std::sync::Arc;

use super::account::{Account, NamesDoubt, Parting, TimeKind};
use super::columns::{Contents, IndexPlace, is_index};
use super::fields::{Line, lines, text_of};
use super::find_timing::is_row;
use super::frame::{Frame, body_of};
use super::header::{self, Header};
use super::series;
use super::table::{Role, Roles, Series, Table, ValueRule, WordRule};
use super::timing::Calendar;
use super::units::with_unit;
use crate::logfile::line::Separator;
use crate::logfile::read::{Layout, MOST_CHANNELS};
use crate::logfile::stamp::YearPlace;
use crate::logfile::{Choices, DateOrder, DecimalMark, LogError, Placeholders};

/// More lines than this under the last row are no footer, but rows that cannot be read.
const LONGEST_FOOTER: usize = 50;

/// Stretches of whole lines, in the file's order.
pub(in crate::logfile) struct Excerpts {
    pub head: Vec<u8>,
    /// The last of these is the file's end. There are none if the head is the whole file.
    pub later: Vec<Vec<u8>>,
}

/// Shows its argument all the rows of a file, a stretch at a time.
pub(in crate::logfile) type EachText<'a> = &'a dyn Fn(&mut dyn FnMut(&[u8])) -> Result<(), LogError>;

/// What can be said of a table before the order of its dates is known.
pub(in crate::logfile) struct Outline<'a> {
    frame: Frame,
    above: Vec<Line<'a>>,
    /// These are the dated lines under the first header. The first `head_rows` of them follow one another in the file.
    rows: Vec<Line<'a>>,
    head_rows: usize,
    stretches: usize,
    footer: Vec<Line<'a>>,
    header: Header,
    /// Most rows have so many fields.
    width: usize,
    is_whole: bool,
    is_loggers: bool,
}

impl<'a> Outline<'a> {
    /// A file that `is_loggers` has a logger's heading, and was edited since.
    pub fn new(frame: Frame, excerpts: &'a Excerpts, is_loggers: bool) -> Self {
        let (timing, first_field) = (frame.timing, frame.timing.first_field());
        let (above, below): (Vec<_>, Vec<_>) =
            lines(&excerpts.head, frame.separator).partition(|line| line.start < frame.start);
        let is_dated = |line: &Line<'_>| timing.dates(&line.fields);
        let names_above =
            |line: &Line<'_>| above.iter().rfind(|other| other.field(first_field) == line.field(first_field));
        let is_other_header = |line: &Line<'_>| {
            !line.field(first_field).is_empty()
                && !is_dated(line)
                && (names_above(line).is_some_and(|header| header.fields != line.fields)
                    || (is_loggers && is_legend_word(line.field(0))))
        };
        let under_first = below.iter().position(is_other_header);
        let has_one_header = under_first.is_none();
        let mut rows: Vec<_> =
            below.into_iter().take(under_first.unwrap_or(usize::MAX)).filter(is_dated).collect();
        let body = body_of(timing, &rows.iter().filter(|row| is_row(timing, row)).collect::<Vec<_>>());
        let (head_rows, header) = (rows.len(), header::find(&above, &body));
        let mut widths: Vec<_> = rows.iter().map(|row| row.fields.len()).collect();
        widths.sort_unstable();
        let later = if has_one_header && !is_loggers { &excerpts.later[..] } else { &[] };
        rows.extend(later.iter().flat_map(|text| lines(text, frame.separator)).filter(is_dated));

        let end: Vec<_> = lines(excerpts.later.last().unwrap_or(&excerpts.head), frame.separator).collect();
        let is_under_the_rows = |line: &Line<'_>| {
            !is_dated(line) && !line.field(first_field).first().is_some_and(u8::is_ascii_digit)
        };
        let mut footer: Vec<_> =
            end.into_iter().rev().take_while(is_under_the_rows).filter(|line| !line.is_blank()).collect();
        if footer.len() > LONGEST_FOOTER {
            footer.clear();
        }
        let has_legend = timing
            .fields()
            .all(|field| header.written.get(field).is_some_and(|name| is_legend_word(name.as_bytes())));
        let has_heading =
            has_legend && timing.clock.is_some() && above.len() > 2 && above[..2].iter().all(Line::is_blank);
        Self {
            frame,
            above,
            rows,
            head_rows,
            stretches: 1 + later.len(),
            footer,
            header,
            width: widths.get(widths.len() / 2).copied().unwrap_or(0),
            is_whole: excerpts.later.is_empty() && has_one_header,
            is_loggers: is_loggers || has_heading,
        }
    }

    /// Whether the header is a logger's, or is in Italian.
    pub fn suggests_day_first(&self) -> bool {
        let name = self.header.written.get(self.frame.timing.first_field());
        self.is_loggers
            || name.is_some_and(|name| name.to_lowercase().split([' ', '/', '-', '_']).next() == Some("data"))
    }

    pub fn finish(
        self,
        order: DateOrder,
        choices: &Choices,
        each_text: EachText<'_>,
    ) -> Result<(Table, Account), LogError> {
        let (timing, rows) = (self.frame.timing, self.rows.iter().collect::<Vec<_>>());
        let moments: Vec<_> = rows.iter().filter_map(|row| timing.read(&row.fields)).collect();
        let stamp = |moment: &super::moment::Moment<'_>| {
            Some(moment.date?.midnight(order)?.0 + moment.seconds.unwrap_or(0))
        };
        let times: Vec<i64> = moments.iter().map(|moment| stamp(moment).unwrap_or(0)).collect();
        let width = self.width.max(self.header.names.len());
        if width > 4 * MOST_CHANNELS {
            return Err(LogError::TooManyChannels);
        }
        let contents: Vec<_> = (0..width).map(|field| Contents::of(field, &rows)).collect();
        let label = |field: usize| Some(self.name(field).to_owned()).filter(|name| !name.is_empty());
        let labels = |fields: &mut dyn Iterator<Item = usize>| {
            fields.map(|field| label(field).unwrap_or_else(|| format!("#{}", field + 1))).collect::<Vec<_>>()
        };
        let others = || (0..width).filter(|&field| !timing.uses(field));
        let could_name_series = |&field: &usize| {
            !self.is_loggers
                && !contents[field].is_empty()
                && (!contents[field].has_values() || field < timing.first_field())
        };
        let series = series::find(others().filter(could_name_series), &rows, &times);
        let is_left_out = |field: usize| {
            Some(field) == series
                || contents[field].has_labels()
                || contents[field].restates(&times)
                || self.is_index(field, &contents)
        };
        let mut roles =
            self.roles(&contents, others().filter(|&field| !is_left_out(field)).collect(), series.is_some());
        if let Some(field) = series {
            roles.0 = self.with_series(roles.0, field, &mut roles.1, each_text)?;
        }
        let (roles, (names, listed)) = roles;
        let is_unnamed = |field: usize| {
            self.header.lines.is_some() && field >= self.header.written.len().max(self.named_width())
        };
        let lacks_names = others().any(|field| is_unnamed(field) && contents[field].has_values());
        let marks = Marks::of(&contents);
        if lacks_names
            && self.frame.separator == Separator::COMMA
            && marks.certain.is_empty()
            && marks.doubtful.is_empty()
        {
            return Err(LogError::CommasBothWays { line: self.rows[0].number });
        }
        let numbers = match (choices.numbers, &marks.certain[..], &marks.doubtful[..]) {
            (Some(chosen), ..) => Some(chosen),
            (_, &[mark], _) if !self.is_loggers => Some(mark),
            // A file that puts commas between its fields is likely to group thousands with them.
            (_, [], &[(DecimalMark::Comma, value)]) if self.frame.separator == Separator::COMMA => {
                let text = DecimalMark::Comma.write(value, 3);
                let row =
                    self.rows[..self.head_rows].iter().find(|row| row.fields.contains(&text.as_bytes()));
                return Err(LogError::AmbiguousNumber { line: row.unwrap_or(&self.rows[0]).number, text });
            }
            _ => None,
        };
        let is_worth_saying = |mark: &DecimalMark| {
            *mark == DecimalMark::Comma || marks.doubtful.iter().any(|(other, _)| other != mark)
        };
        let steps = |sign: i64| times.windows(2).filter(|pair| (pair[1] - pair[0]).signum() == sign).count();
        let account = Account {
            parting: match self.frame.separator {
                Separator::TAB => Parting::Tabs,
                Separator::SEMICOLON => Parting::Semicolons,
                Separator::BAR => Parting::Bars,
                _ => Parting::Commas,
            },
            header: self.header.lines.clone(),
            doubt: if lacks_names { Some(NamesDoubt::FewerNames) } else { self.header.doubt },
            time_columns: labels(
                &mut timing
                    .fields()
                    .filter(|&field| label(field).is_some() || label(timing.first_field()).is_none()),
            ),
            time_kind: match timing.calendar {
                Calendar::UnixTime(_) => TimeKind::UnixTime,
                Calendar::SpreadsheetDay(_) => TimeKind::SpreadsheetDay,
                _ if moments.iter().all(|moment| moment.seconds.is_none()) => TimeKind::DateAlone,
                _ => TimeKind::DateAndTime,
            },
            has_date_order: moments
                .iter()
                .filter_map(|moment| moment.date)
                .any(|date| date.year != YearPlace::First),
            zone: moments.iter().find(|moment| !moment.zone.is_empty()).map(|moment| text_of(moment.zone)),
            has_fractions: moments.iter().any(|moment| moment.has_fraction),
            is_newest_first: !self.is_loggers && steps(-1) > 4 * steps(1),
            decimal_mark: numbers.or(marks.doubtful.first().map(|(mark, _)| *mark)).filter(is_worth_saying),
            left_out: labels(&mut others().filter(|&field| {
                let has_one_word = !contents[field].is_empty()
                    && !contents[field].has_values()
                    && !contents[field].has_notes();
                Some(field) != series && (is_left_out(field) || has_one_word)
            })),
            note_columns: labels(
                &mut others().filter(|&field| !is_left_out(field) && contents[field].has_notes()),
            ),
            series_column: labels(&mut series.into_iter()).pop(),
            footer_lines: self.footer.len(),
        };
        Ok((self.table(Layout::of_table(names, listed, roles), order, numbers, choices), account))
    }

    fn name(&self, field: usize) -> &str {
        self.header.names.get(field).map_or("", String::as_str)
    }

    fn named_width(&self) -> usize {
        self.header.names.iter().rposition(|name| !name.is_empty()).map_or(0, |last| last + 1)
    }

    fn is_index(&self, field: usize, contents: &[Contents<'_>]) -> bool {
        let timing = self.frame.timing;
        let has_long_header =
            self.header.lines.as_ref().is_some_and(|lines| lines.end() - lines.start() >= 2);
        let place = match field {
            0 => IndexPlace::First,
            _ if timing.uses(field - 1) && has_long_header => IndexPlace::UnderLongHeader,
            _ => IndexPlace::Elsewhere,
        };
        let has_channels = (0..contents.len())
            .any(|other| other != field && !timing.uses(other) && contents[other].has_values());
        has_channels
            && contents[field].counts_rows(self.stretches)
            && is_index(self.name(field), &contents[field], place)
    }

    /// Returns the roles, the names of the layout's columns, and how many of those are channels for sure. The others
    /// become channels only if a number turns up in them.
    fn roles(
        &self,
        contents: &[Contents<'_>],
        mut fields: Vec<usize>,
        has_series: bool,
    ) -> (Roles, (Vec<String>, usize)) {
        let is_listed = |field: &usize| {
            let is_empty_channel =
                self.is_whole && !self.is_loggers && !has_series && contents[*field].is_empty();
            contents[*field].has_values() || (is_empty_channel && !self.name(*field).is_empty())
        };
        fields.sort_by_key(|field| !is_listed(field));
        let listed = fields.iter().filter(|field| is_listed(field)).count();
        let mut roles = Roles {
            fields: vec![Role::Unread; contents.len()],
            names: self.header.names.clone(),
            last_channel: fields
                .iter()
                .copied()
                .filter(|&field| contents[field].is_mostly_filled())
                .max()
                .unwrap_or(0),
            ..Roles::default()
        };
        roles.required = self.is_loggers.then_some(roles.last_channel);
        for (column, &field) in fields.iter().enumerate() {
            roles.fields[field] = Role::Value(contents[field].rule(column));
        }
        let name = |&field: &usize| match &contents[field].unit {
            Some(unit) => with_unit(self.name(field), unit),
            None => self.name(field).to_owned(),
        };
        (roles, (fields.iter().map(name).collect(), listed))
    }

    /// Gives each label in `field`, anywhere in the file, a copy of the channels.
    fn with_series(
        &self,
        roles: Roles,
        field: usize,
        (names, listed): &mut (Vec<String>, usize),
        each_text: EachText<'_>,
    ) -> Result<Roles, LogError> {
        let mut labels: Vec<Vec<u8>> = Vec::new();
        each_text(&mut |text| {
            for line in lines(text, self.frame.separator) {
                let is_new =
                    labels.len() <= MOST_CHANNELS && !labels.iter().any(|label| label == line.field(field));
                if is_new && is_row(self.frame.timing, &line) {
                    labels.push(line.field(field).to_vec());
                }
            }
        })?;
        let (own, width) = (names[..*listed].to_vec(), *listed);
        let of_label = |label: &Vec<u8>| {
            own.iter().map(|name| format!("{} {name}", text_of(label)).trim().to_owned()).collect::<Vec<_>>()
        };
        *names = labels.iter().flat_map(of_label).collect();
        *listed = names.len();
        Ok(Roles { series: Some(Series { field, labels, width }), ..roles })
    }

    fn table(
        &self,
        layout: Layout,
        order: DateOrder,
        numbers: Option<DecimalMark>,
        choices: &Choices,
    ) -> Table {
        let is_heading = |line: &&Line<'_>| self.is_loggers && line.number <= self.header.line;
        let title = self.above.iter().rfind(|line| line.number < self.header.line && !line.is_blank());
        let words = |line: &Line<'_>| {
            line.fields.iter().map(|field| text_of(field)).collect::<Vec<_>>().join(" ").trim().to_owned()
        };
        let starts_with_digit =
            |row: &Line<'_>| matches!(row.bytes, [b'0'..=b'9', ..] | [b'"', b'0'..=b'9', ..]);
        Table {
            separator: self.frame.separator,
            timing: self.frame.timing,
            order,
            numbers,
            // A logger writes what it measured, and nothing in place of it.
            placeholders: choices.missing.clone().or(self.is_loggers.then(Placeholders::default)),
            layout: Arc::new(layout),
            header: self.header.written.clone(),
            other_lines: (self.above.iter().filter(|line| !is_heading(line)).chain(&self.footer))
                .map(|line| line.bytes.trim_ascii().to_vec())
                .collect(),
            title: self.is_loggers.then(|| title.map(words).unwrap_or_default()),
            rows_start_with_digits: self.rows.iter().all(starts_with_digit),
        }
    }
}

fn is_legend_word(word: &[u8]) -> bool {
    matches!(word, b"Data" | b"Date" | b"Ora" | b"Time")
}

/// The decimal marks that the numbers show, and those that could also group thousands, each with its first number.
struct Marks {
    certain: Vec<DecimalMark>,
    doubtful: Vec<(DecimalMark, f64)>,
}

impl Marks {
    fn of(contents: &[Contents<'_>]) -> Self {
        let first = |mark: DecimalMark, is_doubtful: bool| {
            let mut numbers =
                contents.iter().filter(|column| column.has_values()).flat_map(|column| &column.numbers);
            numbers.find(|number| number.mark == Some(mark) && number.could_be_grouped == is_doubtful)
        };
        Self {
            certain: DecimalMark::ALL.into_iter().filter(|&mark| first(mark, false).is_some()).collect(),
            doubtful: DecimalMark::ALL
                .into_iter()
                .filter_map(|mark| Some((mark, first(mark, true)?.value)))
                .collect(),
        }
    }
}

/// Makes the layout under a further header of `width` fields. A column that the first header names too is read alike.
pub(super) fn later_layout(table: &Table, names: Vec<String>, width: usize) -> Layout {
    let first = table.layout.roles.as_deref().cloned().unwrap_or_default();
    let mut roles = Roles { fields: vec![Role::Unread; width.max(first.fields.len())], ..Roles::default() };
    let mut columns: Vec<(usize, String, ValueRule)> = Vec::new();
    for field in (0..roles.fields.len()).filter(|&field| !table.timing.uses(field)) {
        let name = names.get(field).cloned().unwrap_or_default();
        let known = table.header.iter().position(|known| *known == name).filter(|_| !name.is_empty());
        match known.and_then(|known| Some((known, first.fields.get(known)?))) {
            Some((_, Role::Unread)) => {}
            Some((known, Role::Value(rule))) => {
                columns.push((field, first.names[known].clone(), rule.clone()))
            }
            None if name.is_empty() => {
                columns.push((field, name, ValueRule::open(WordRule::Notes { usual: Vec::new() })))
            }
            None => columns.push((field, name, ValueRule::open(WordRule::Missing))),
        }
    }
    columns.sort_by_key(|(.., rule)| rule.words != WordRule::Missing);
    let listed = columns.iter().filter(|(.., rule)| rule.words == WordRule::Missing).count();
    roles.last_channel = columns[..listed].last().map_or(0, |(field, ..)| *field);
    roles.required = table.title.is_some().then_some(roles.last_channel);
    for (column, (field, _, rule)) in columns.iter().enumerate() {
        roles.fields[*field] = Role::Value(ValueRule { column, ..rule.clone() });
    }
    Layout::of_table(columns.into_iter().map(|(_, name, _)| name).collect(), listed, Roles { names, ..roles })
}
