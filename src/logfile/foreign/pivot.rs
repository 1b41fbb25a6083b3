//! Putting sensors that stand one under another side by side, with one row for each time.

use std::collections::HashMap;
use std::sync::Arc;

use super::cell::Cell;
use super::fields::{lines, split, text_of};
use super::table::{LastDate, Role, Roles, Table, ValueRule};
use super::timing::{Calendar, Timing};
use crate::logfile::line::Separator;
use crate::logfile::read::{Layout, MOST_CHANNELS};
use crate::logfile::{LogError, Stamp};

/// Such a table is sorted in memory, and so may have only so many bytes.
pub const LARGEST_SERIES: u64 = 250_000_000;

/// Takes a new line, with its line end, and the number of the first line that it was made from.
type Take<'a> = &'a mut dyn FnMut(&[u8], u64) -> Result<(), LogError>;

struct Row {
    time: Stamp,
    start: u32,
    line: u32,
    sensor: u32,
}

/// Shows `take` the rows of `text` side by side, with tabs, and returns how to read them. The word in the field
/// `label` says whose a row is. Lines that are no rows come first, for the reader to judge.
pub(in crate::logfile) fn side_by_side(
    table: &Table,
    label: usize,
    text: &[u8],
    take: Take<'_>,
) -> Result<Table, LogError> {
    let roles = table.layout.roles.as_deref().cloned().unwrap_or_default();
    let rule = |(field, role): (usize, &Role)| {
        if let Role::Value(rule) = role { Some((field, rule.clone())) } else { None }
    };
    let own: Vec<(usize, ValueRule)> = roles.fields.iter().enumerate().filter_map(rule).collect();
    let (mut sensors, mut rows, mut last_date) = (HashMap::new(), Vec::new(), LastDate::default());
    for line in lines(text, table.separator).filter(|line| !line.is_blank()) {
        let has_more_numbers =
            line.fields.iter().skip(roles.fields.len()).any(|field| Cell::of(field).is_value());
        let is_cut =
            line.start + line.bytes.len() == text.len() && line.fields.len() <= roles.last_channel.max(label);
        match table.time(&line.fields, &mut last_date) {
            Ok(time) if !has_more_numbers && !is_cut => {
                let next = sensors.len() as u32;
                let sensor = *sensors.entry(line.field(label)).or_insert(next);
                rows.push(Row { time, start: line.start as u32, line: line.number as u32, sensor });
            }
            _ if table.passes_over(line.bytes) => {}
            _ => take(format!("? {}\n", text_of(line.bytes)).as_bytes(), line.number)?,
        }
        if sensors.len() * own.len() > MOST_CHANNELS {
            return Err(LogError::TooManyChannels);
        }
    }
    rows.sort_by_key(|row| row.time);
    let (mut cells, mut fields) = (vec![None; sensors.len() * own.len().max(1)], Vec::new());
    let mut rest = &rows[..];
    while let Some(first) = rest.first() {
        cells.fill(None);
        // A sensor that has two rows at one time keeps both.
        while let Some(row) = rest
            .first()
            .filter(|row| row.time == first.time && cells[row.sensor as usize * own.len()].is_none())
        {
            split(&text[row.start as usize..], table.separator, &mut fields);
            for (cell, (field, _)) in cells[row.sensor as usize * own.len()..].iter_mut().zip(&own) {
                *cell = Some(fields.get(*field).copied().unwrap_or_default());
            }
            rest = &rest[1..];
        }
        let mut line = first.time.civil().to_string().into_bytes();
        for cell in &cells {
            line.push(b'\t');
            line.extend(
                cell.unwrap_or_default()
                    .iter()
                    .map(|&byte| if byte.is_ascii_control() { b' ' } else { byte }),
            );
        }
        line.push(b'\n');
        take(&line, first.line.into())?;
    }
    let mut labels: Vec<_> = sensors.into_iter().collect();
    labels.sort_by_key(|(_, sensor)| *sensor);
    let labels: Vec<_> = labels.into_iter().map(|(label, _)| text_of(label)).collect();
    Ok(Table {
        separator: Separator::TAB,
        timing: Timing::new(Calendar::Written(0), None),
        layout: Arc::new(layout_of(&table.layout, &own, &labels)),
        header: Vec::new(),
        rows_start_with_digits: true,
        series: None,
        ..table.clone()
    })
}

/// Gives each of `labels` a copy of the columns of `long`, whose fields are `own`.
fn layout_of(long: &Layout, own: &[(usize, ValueRule)], labels: &[String]) -> Layout {
    let (listed, others) = (long.named, long.width() - long.named);
    let mut names = vec![String::new(); labels.len() * long.width()];
    let mut roles = Roles { fields: vec![Role::Unread], names: vec![String::new()], ..Roles::default() };
    for (sensor, label) in labels.iter().enumerate() {
        for (_, rule) in own {
            // The columns that are channels for sure come before all the others.
            let column = match rule.column.checked_sub(listed) {
                None => sensor * listed + rule.column,
                Some(other) => labels.len() * listed + sensor * others + other,
            };
            names[column] = format!("{label} {}", long.names[rule.column]).trim().to_owned();
            roles.names.push(names[column].clone());
            roles.fields.push(Role::Value(ValueRule { column, ..rule.clone() }));
        }
    }
    Layout::of_table(names, labels.len() * listed, roles)
}
