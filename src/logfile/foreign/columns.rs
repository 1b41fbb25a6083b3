//! Deciding which of a table's columns are channels, and making its layout.

use super::contents::Contents;
use super::fields::Line;
use super::moment::Moment;
use super::outline::{Outline, is_legend_word};
use super::series;
use super::table::{Role, Roles, Table, ValueRule, WordRule};
use super::units::{has_unit, is_unit, with_unit};
use crate::logfile::read::Layout;
use crate::logfile::{DateOrder, Stamp, name_and_unit};

pub(super) struct Columns<'a> {
    outline: &'a Outline<'a>,
    /// There is one for each field.
    pub contents: Vec<Contents<'a>>,
    /// This field says whose each row is.
    pub series: Option<usize>,
    /// These fields hold no measurement and no note.
    pub unread: Vec<usize>,
}

impl<'a> Columns<'a> {
    /// `times` are those of the outline's rows.
    pub fn of(outline: &'a Outline<'a>, times: &[Stamp]) -> Self {
        let rows: Vec<&Line<'_>> = outline.rows.iter().collect();
        let contents: Vec<_> = (0..outline.width).map(|field| Contents::of(field, &rows)).collect();
        let could_be_label = |&field: &usize| {
            let is_before_time = field < outline.frame.timing.first_field();
            !outline.is_loggers
                && !contents[field].is_empty()
                && (is_before_time || !contents[field].has_values())
        };
        let labels: Vec<_> = outline.other_fields().filter(could_be_label).collect();
        let has_channels = |label: &usize| {
            outline.other_fields().any(|field| field != *label && contents[field].has_values())
        };
        let series = series::find(&labels, &rows, times).filter(has_channels);
        let mut columns = Self { outline, contents, series, unread: Vec::new() };
        for field in outline.other_fields().filter(|&field| Some(field) != series) {
            let (own, follows_unread) =
                (&columns.contents[field], columns.unread.last().map(|last| last + 1) == Some(field));
            let names_series = || {
                labels.contains(&field)
                    && series.is_some_and(|series| series::goes_with(series, field, &rows))
            };
            if own.has_labels()
                || own.restates(times, follows_unread)
                || own.is_serial_number(&rows, field)
                || columns.is_index(field)
                || columns.is_beside_the_table(field)
                || names_series()
            {
                columns.unread.push(field);
            }
        }
        columns
    }

    /// Whether the field only numbers the rows. A channel may rise by one for a while too, so its place has to fit.
    fn is_index(&self, field: usize) -> bool {
        let (outline, own, name) = (self.outline, &self.contents[field], self.outline.name(field));
        let has_statistics =
            outline.header.lines.as_ref().is_some_and(|lines| *lines.end() >= outline.header.line + 2);
        let is_in_place = match field {
            _ if name == "#" => true,
            0 if !name.contains(char::is_alphabetic) => true,
            0 => {
                !has_unit(name)
                    && (own.rows >= 4
                        || (own.rows > 1 && own.numbers.iter().any(|number| number.value <= 1.0)))
            }
            _ => outline.frame.timing.uses(field - 1) && has_statistics && !is_unit(name_and_unit(name)[1]),
        };
        let has_channels =
            outline.other_fields().any(|other| other != field && self.contents[other].has_values());
        is_in_place && has_channels && own.counts_rows(outline.stretches)
    }

    /// Returns a further column of dates that differ from the rows' `times`, if it seems to begin a table of its own.
    pub fn second_table(&self, times: &[Stamp], order: DateOrder) -> Option<usize> {
        let (outline, first_name) =
            (self.outline, self.outline.name(self.outline.frame.timing.first_field()));
        self.unread.iter().copied().find(|&field| {
            let is_apart =
                field > 0 && self.contents[field - 1].is_empty() && outline.name(field - 1).is_empty();
            let differs = |(row, time): (&Line<'_>, &Stamp)| {
                let Some(Moment { date: Some(date), seconds, .. }) = Moment::parse(row.field(field)) else {
                    return false;
                };
                let as_written = |midnight: Stamp| {
                    seconds.map_or(midnight == time.day().from, |seconds| midnight.0 + seconds == time.0)
                };
                !date.midnight(order).is_some_and(as_written)
            };
            (is_apart || (!first_name.is_empty() && outline.name(field) == first_name))
                && self.read().any(|later| later > field && self.contents[later].has_values())
                && outline.rows.iter().zip(times).any(differs)
        })
    }

    /// Whether the field lies in a box of the user's own beside the table, past an empty column and all the names.
    fn is_beside_the_table(&self, field: usize) -> bool {
        let is_unnamed =
            |field: usize| self.outline.name(field).is_empty() && !self.outline.frame.timing.uses(field);
        let is_margin =
            |margin: usize| self.contents[margin].is_empty() && (margin..self.outline.width).all(is_unnamed);
        self.outline.header.lines.is_some()
            && !self.outline.is_loggers
            && !self.contents[field].is_empty()
            && (0..field).any(is_margin)
    }

    pub fn read(&self) -> impl Iterator<Item = usize> {
        self.outline
            .other_fields()
            .filter(|&field| Some(field) != self.series && !self.unread.contains(&field))
    }

    /// Whether the field is a channel for sure. Any other becomes one only if a number turns up in it.
    fn is_listed(&self, field: usize) -> bool {
        let (outline, own) = (self.outline, &self.contents[field]);
        // One of Campo's exports has an empty column for a channel that had no value in its period.
        let is_export = outline.header.line == 1 && is_legend_word(outline.name(0).as_bytes());
        let is_empty_channel = is_export && outline.stretches == 1 && self.series.is_none() && own.is_empty();
        own.has_values() || (is_empty_channel && !outline.name(field).is_empty())
    }

    pub fn layout(&self) -> Layout {
        let mut fields: Vec<usize> = self.read().collect();
        fields.sort_by_key(|&field| !self.is_listed(field));
        let listed = fields.iter().filter(|&&field| self.is_listed(field)).count();
        let is_expected = |&field: &usize| {
            let (own, is_named) = (&self.contents[field], !self.outline.name(field).is_empty());
            own.is_mostly_filled() || (self.outline.is_loggers && is_named && own.could_be_loggers())
        };
        let last_channel = self.read().filter(is_expected).max().unwrap_or(0);
        let mut roles = Roles {
            fields: vec![Role::Unread; self.contents.len()],
            names: self.outline.header.names.clone(),
            last_channel,
            required: self.outline.is_loggers.then_some(last_channel),
        };
        let mut names = Vec::new();
        for (column, &field) in fields.iter().enumerate() {
            let (own, name) = (&self.contents[field], self.outline.name(field));
            roles.fields[field] = Role::Value(own.rule(column));
            names.push(own.unit.as_ref().map_or_else(|| name.to_owned(), |unit| with_unit(name, unit)));
        }
        Layout::of_table(names, listed, roles)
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
        match known.and_then(|known| first.fields.get(known).zip(first.names.get(known))) {
            Some((Role::Unread, _)) => {}
            Some((Role::Value(rule), whole_name)) => columns.push((field, whole_name.clone(), rule.clone())),
            None if name.is_empty() => {
                columns.push((field, name, ValueRule::open(WordRule::Notes { usual: Vec::new() })))
            }
            None => columns.push((field, name, ValueRule::open(WordRule::Missing))),
        }
    }
    columns.sort_by_key(|(.., rule)| rule.words != WordRule::Missing);
    let listed = columns.iter().filter(|(.., rule)| rule.words == WordRule::Missing).count();
    // The last of the first header's channels may be one that the user fills now and then.
    let is_sparse = |name: &String| {
        first.names.iter().position(|known| known == name).is_some_and(|known| known > first.last_channel)
    };
    let has_sparse = columns.iter().any(|(_, name, _)| first.names.get(first.last_channel) == Some(name));
    let mut filled = columns[..listed].iter().filter(|(_, name, _)| !(has_sparse && is_sparse(name)));
    roles.last_channel = filled.next_back().map_or(0, |(field, ..)| *field);
    roles.required = table.title.is_some().then_some(roles.last_channel);
    for (column, (field, _, rule)) in columns.iter().enumerate() {
        roles.fields[*field] = Role::Value(ValueRule { column, ..rule.clone() });
    }
    Layout::of_table(columns.into_iter().map(|(_, name, _)| name).collect(), listed, Roles { names, ..roles })
}
