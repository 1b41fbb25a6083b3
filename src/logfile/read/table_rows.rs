//! Parsing the lines of another program's table.

use std::sync::Arc;

use super::layout::Layout;
use super::quick_table::QuickTable;
use super::rows::{DamageKind, NoteKind, Opening, Rows};
use crate::logfile::edited::could_be_cut;
use crate::logfile::foreign::{
    Cell, LastDate, Outcome, Role, Roles, Table, is_blank, line_breaks, split, text_of,
};
use crate::logfile::{Oddity, Stamp};

/// One line, and the memory that is reused from line to line.
#[derive(Default)]
struct Row<'a> {
    bytes: &'a [u8],
    fields: Vec<&'a [u8]>,
    /// The file ends within it, so it may be half written.
    is_open: bool,
    /// These fields hold something other than a value or nothing.
    unusual: Vec<(usize, Outcome)>,
}

impl Rows {
    pub fn take_table<'a>(
        &mut self,
        text: &'a [u8],
        table: &'a Table,
        opening: &Opening,
        mut quick: Option<QuickTable<'a>>,
    ) {
        if let Some(title) = table.title.clone().filter(|_| self.layout.is_none()) {
            self.note(NoteKind::PowerOn { title });
        }
        let mut layout = self.layout.get_or_insert_with(|| table.layout.clone()).clone();
        let (mut row, mut last_date) = (Row::default(), LastDate::default());
        self.take_lines(text, opening, |rows, rest| {
            if let Some(length) = quick.as_mut().and_then(|quick| rows.take_row_quickly(quick, rest, &layout))
            {
                return length;
            }
            let length = split(rest, table.separator, &mut row.fields);
            (row.bytes, row.is_open) = (&rest[..length], length == rest.len());
            match table.time(&row.fields, &mut last_date) {
                Ok(time) => {
                    rows.title = None;
                    if let Err(kind) = rows.take_row(time, &mut row, table, &layout) {
                        rows.skip(kind, row.bytes);
                    }
                }
                Err(_) if row.fields.is_empty() => rows.skip(DamageKind::TooLong, row.bytes),
                Err(kind) => {
                    rows.take_undated(kind, &row, table);
                    layout = rows.layout.clone().unwrap_or_else(|| table.layout.clone());
                }
            }
            rows.lines += line_breaks(row.bytes);
            length
        });
    }

    #[inline]
    fn take_row_quickly<'a>(
        &mut self,
        quick: &mut QuickTable<'a>,
        text: &'a [u8],
        layout: &Arc<Layout>,
    ) -> Option<usize> {
        let run =
            self.runs.last_mut().filter(|run| self.title.is_none() && Arc::ptr_eq(layout, &run.layout))?;
        let start = self.values.len();
        self.values.resize(start + run.decimals.len(), f64::NAN);
        let row = layout
            .roles
            .as_deref()
            .and_then(|roles| quick.row(text, roles, self.marks, &run.decimals, &mut self.values[start..]));
        let Some((time, length)) = row else {
            self.values.truncate(start);
            return None;
        };
        self.times.push(time);
        run.rows.end += 1;
        Some(length)
    }

    fn take_row(
        &mut self,
        time: Stamp,
        row: &mut Row<'_>,
        table: &Table,
        layout: &Arc<Layout>,
    ) -> Result<(), DamageKind> {
        let roles = layout.roles.as_deref().ok_or(DamageKind::Unreadable)?;
        if is_cut_or_too_long(row, roles) {
            return Err(DamageKind::WrongWidth);
        }
        let (start, mut has_values) = (self.begin_sample(layout), false);
        row.unusual.clear();
        for (field, (text, role)) in row.fields.iter().zip(&roles.fields).enumerate() {
            let Role::Value(rule) = role else { continue };
            let outcome = table.cell(text, rule);
            if let Outcome::Value(number) | Outcome::Suspect(number) = outcome {
                self.set_value(start, rule.column, number);
                has_values = true;
            }
            if !matches!(outcome, Outcome::Value(_) | Outcome::Nothing) {
                row.unusual.push((field, outcome));
            }
        }
        if has_values
            && row.unusual.is_empty()
            && (roles.last_channel + 1..=roles.fields.len()).contains(&row.fields.len())
        {
            self.end_sample(time);
            return Ok(());
        }
        self.finish_unusual_row(time, row, roles, start, has_values)
    }

    fn finish_unusual_row(
        &mut self,
        time: Stamp,
        row: &Row<'_>,
        roles: &Roles,
        start: usize,
        has_values: bool,
    ) -> Result<(), DamageKind> {
        let is_gap = |(_, outcome): &(usize, Outcome)| {
            matches!(outcome, Outcome::Missing(Oddity::Mark | Oddity::Placeholder))
        };
        let is_sample = has_values || row.unusual.iter().any(is_gap);
        let is_short = row.fields.len() <= roles.last_channel;
        let mut notes = Vec::new();
        for (field, outcome) in &row.unusual {
            let text = row.fields[*field];
            match outcome {
                Outcome::Suspect(_) => self.count(Oddity::Suspect, text),
                Outcome::Missing(oddity) if is_sample => self.count(*oddity, text),
                // Words in a row without any value are an event, whichever column they stand in.
                Outcome::Missing(_) => notes.push(text_of(text)),
                _ => match roles.names.get(*field).filter(|name| !name.is_empty()) {
                    Some(name) => notes.push(format!("{name}: {}", text_of(text))),
                    None => notes.push(text_of(text)),
                },
            }
        }
        let beyond = row.fields.iter().skip(roles.fields.len()).filter(|field| !field.is_empty());
        notes.extend(beyond.map(|field| text_of(field)));
        if is_sample {
            if is_short {
                self.count(Oddity::ShortRow, row.bytes);
            }
            self.end_sample(time);
        } else {
            self.abandon_sample(start);
            match (notes.is_empty(), roles.required.is_some()) {
                (true, true) => return Err(DamageKind::Unreadable),
                (true, false) => self.count(Oddity::EmptyRow, row.bytes),
                (false, _) => {}
            }
        }
        if !notes.is_empty() {
            self.note(NoteKind::Event { time, text: notes.join("; ") });
        }
        Ok(())
    }

    fn take_undated(&mut self, kind: DamageKind, row: &Row<'_>, table: &Table) {
        if is_blank(&row.fields) {
            return;
        }
        let title = self.title.take();
        if let Some(layout) = table.layout_under(&row.fields) {
            if table.title.is_some() {
                self.notes.pop_if(|_| title.is_some());
                self.note(NoteKind::PowerOn { title: title.unwrap_or_default() });
            }
            self.layout = Some(layout);
        } else if !table.passes_over(row.bytes) {
            let words = row.fields.iter().filter(|field| !field.is_empty()).map(|field| text_of(field));
            let text = words.collect::<Vec<_>>().join(" ");
            self.title = Some(text).filter(|text| text.contains(char::is_alphabetic));
            self.skip(kind, row.bytes);
        }
    }
}

/// Whether the row's values may be cut, or out of their places.
fn is_cut_or_too_long(row: &Row<'_>, roles: &Roles) -> bool {
    let is_number = |field: &&[u8]| matches!(Cell::of(field), Cell::Number(_));
    let lacks = |field: usize| row.fields.get(field).is_none_or(|text| could_be_cut(text));
    let has_numbers = || {
        row.fields.iter().zip(&roles.fields).any(|(field, role)| *role != Role::Unread && is_number(field))
    };
    let is_cut = roles.required.is_some_and(lacks) || (row.is_open && row.fields.len() <= roles.last_channel);
    (is_cut && has_numbers()) || row.fields.get(roles.fields.len()).is_some_and(is_number)
}
