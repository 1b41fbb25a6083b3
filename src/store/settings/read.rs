//! Reads the text of `settings.toml`. A mistake costs only the station or the line that it is in.

use std::collections::BTreeMap;
use std::ops::Range;

use toml_edit::{Document, Item, TableLike, Value};

use super::{Language, Settings, Taken, Theme};
use crate::stations::{Draft, Field, Shape, Station};
use crate::store::document::{self, ParseError};
use crate::store::{Cause, Home, SettingsError};

/// Fails only if the file's version is newer or cannot be read.
pub fn settings(text: &str, home: &Home) -> Result<Settings, SettingsError> {
    let new_reader =
        || Reader { home, settings: Settings::default(), taken: Taken::default(), lines_before: 0 };
    let mut reader = new_reader();
    let Err(first_mistake) = reader.read(text) else { return Ok(reader.settings) };
    let first_mistake = reader.locate(text, first_mistake);

    let mut reader = new_reader();
    for part in parts(text) {
        match reader.read(part).map_err(|error| reader.locate(part, error)) {
            Err(error) if part.trim_start().starts_with("version") => return Err(error),
            Err(error) => reader.settings.mistakes.push(error),
            Ok(()) => {}
        }
        reader.lines_before += part.lines().count();
    }
    // A key that is given twice is a mistake only in the file as a whole.
    if reader.settings.mistakes.is_empty() {
        reader.settings.mistakes.push(first_mistake);
    }
    Ok(reader.settings)
}

/// Cuts `text` into its stations, and the single lines that come before the first.
fn parts(text: &str) -> Vec<&str> {
    let (mut starts, mut offset, mut in_stations) = (Vec::new(), 0, false);
    for line in text.split_inclusive('\n') {
        let words = line.trim_start();
        let is_header = words.starts_with("[[") || words.starts_with("[station");
        if is_header || !in_stations {
            starts.push(offset);
        }
        in_stations |= is_header;
        offset += line.len();
    }
    starts.push(text.len());
    starts.windows(2).map(|pair| &text[pair[0]..pair[1]]).collect()
}

struct Reader<'a> {
    home: &'a Home,
    settings: Settings,
    taken: Taken,
    /// The part that is being read comes after so many lines of the file.
    lines_before: usize,
}

impl Reader<'_> {
    /// Notes a mistake in a station's values and goes on. Any other mistake is returned, and no station is added.
    fn read(&mut self, text: &str) -> Result<(), ParseError> {
        let parsed = Document::parse(text)
            .map_err(|error| document::syntax_error(text, error.span(), error.message()))?;
        let mut stations = Vec::new();
        for (key, item) in parsed.iter() {
            let word = item.as_str().unwrap_or_default().trim();
            let unknown = |key, allowed| (span(item), Cause::UnknownValue { key, allowed });
            match key {
                "version" => document::check_version(item, Settings::VERSION)?,
                "language" => {
                    let language = Language::from_code(word).ok_or_else(|| unknown("language", "it, en"))?;
                    self.settings.language = Some(language);
                }
                "theme" => {
                    let theme = Theme::ALL.into_iter().find(|theme| theme.code().eq_ignore_ascii_case(word));
                    self.settings.theme = theme.ok_or_else(|| unknown("theme", "system, light, dark"))?;
                }
                "station" => stations = tables(item).ok_or_else(|| unknown("station", "[[station]]"))?,
                _ => return Err(unknown_key(parsed.as_table(), key)),
            }
        }
        for (table, header) in stations {
            match self.station(table, header, text) {
                Ok(station) => {
                    self.taken.add(&station);
                    self.settings.stations.push(station);
                }
                Err(error) => self.settings.mistakes.push(self.locate(text, error)),
            }
        }
        Ok(())
    }

    fn station(
        &self,
        table: &dyn TableLike,
        header: Range<usize>,
        text: &str,
    ) -> Result<Station, ParseError> {
        let (mut draft, mut spans) = (Draft::default(), BTreeMap::new());
        for (key, item) in table.iter() {
            let field = Field::ALL.into_iter().find(|field| field.key() == key);
            let field = field.ok_or_else(|| unknown_key(table, key))?;
            // A bare number is taken as typed, or a phone number would lose its plus.
            let typed = text.get(span(item)).unwrap_or_default();
            // "C:\temp\new.dat" is valid TOML, with a tab and a line feed in it.
            if typed.contains('\\') && item.as_str().is_some_and(|string| string.contains(char::is_control)) {
                return Err((span(item), Cause::Backslash));
            }
            let list = item.as_array().filter(|_| field.shape() == Shape::List);
            let lines = list.and_then(|list| list.iter().map(Value::as_str).collect::<Option<Vec<_>>>());
            draft.set(
                field,
                lines.map(|lines| lines.join("\n")).as_deref().or(item.as_str()).unwrap_or(typed),
            );
            spans.insert(field, span(item));
        }
        let mistake =
            |(field, error)| (spans.get(&field).unwrap_or(&header).clone(), Cause::Value(field, error));
        let station = draft.validate(self.home.folder()).map_err(|mut errors| mistake(errors.remove(0)))?;
        self.taken.clash(&station).map_or(Ok(station), |clash| Err(mistake(clash)))
    }

    fn locate(&self, text: &str, (span, cause): ParseError) -> SettingsError {
        let line = self.lines_before + document::line_of(text, span.start);
        SettingsError::Invalid { path: Settings::path(self.home), line, cause }
    }
}

/// Returns each station's table with its place, in either of TOML's two ways to write a list of tables.
fn tables(item: &Item) -> Option<Vec<(&dyn TableLike, Range<usize>)>> {
    match item.as_array_of_tables() {
        Some(tables) => tables.iter().map(|table| Some((table as _, table.span()?))).collect(),
        None => item
            .as_array()?
            .iter()
            .map(|value| Some((value.as_inline_table()? as _, value.span()?)))
            .collect(),
    }
}

fn span(item: &Item) -> Range<usize> {
    item.span().unwrap_or_default()
}

fn unknown_key(table: &dyn TableLike, key: &str) -> ParseError {
    (table.key(key).and_then(|key| key.span()).unwrap_or_default(), Cause::UnknownKey(key.to_owned()))
}
