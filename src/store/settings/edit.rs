//! Writes a change into the text of `settings.toml`. Comments, and every value that did not change, stay as typed.

use std::collections::HashSet;
use std::path::Path;

use toml_edit::{Array, ArrayOfTables, Decor, DocumentMut, Item, Table, Value};

use super::Settings;
use crate::stations::{Draft, Field, Shape};
use crate::store::Home;

/// `text` must be what `before` was read from. A change removes stations, or else alters and adds them.
pub fn apply(text: &str, before: &Settings, after: &Settings, home: &Home) -> String {
    let mut file: DocumentMut = text.parse().unwrap_or_default();
    file.entry("version").or_insert(Settings::VERSION.into());
    if after.language != before.language {
        set(&mut file, "language", after.language.map(|language| language.code().into()));
    }
    if after.theme != before.theme || text.is_empty() {
        set(&mut file, "theme", Some(after.theme.code().into()));
    }

    let tables = file.remove("station").and_then(|item| item.into_array_of_tables().ok()).unwrap_or_default();
    let names: HashSet<_> = after.stations.iter().map(|station| &station.name).collect();
    let (mut kept, mut loose_comments) = (Vec::new(), String::new());
    for (mut table, station) in tables.into_iter().zip(&before.stations) {
        if after.stations.len() < before.stations.len() && !names.contains(&station.name) {
            // Only the comments that touch a station's header are about that station.
            let above = comments_above(table.decor());
            loose_comments += &above[..above.rfind("\n\n").map_or(0, |end| end + 1)];
        } else {
            put_above(table.decor_mut(), &std::mem::take(&mut loose_comments));
            kept.push((table, Draft::from(station)));
        }
    }
    kept.resize_with(after.stations.len(), Default::default);

    let mut tables = ArrayOfTables::new();
    for ((mut table, old), station) in kept.into_iter().zip(&after.stations) {
        let new = Draft::from(station);
        for field in new.changed_since(&old) {
            set(&mut table, field.key(), stored_value(field, new.get(field), home));
        }
        tables.push(table);
    }
    file.insert("station", Item::ArrayOfTables(tables));
    file.set_trailing(loose_comments + file.trailing().as_str().unwrap_or_default());
    file.to_string()
}

/// Without a value the key is removed, and the comments above it pass to a neighbour.
fn set(table: &mut Table, key: &str, value: Option<Value>) {
    match (value, table.get_mut(key).and_then(Item::as_value_mut)) {
        (Some(mut new), Some(old)) => {
            *new.decor_mut() = old.decor().clone();
            *old = new;
        }
        (Some(new), None) => table[key] = new.into(),
        (None, _) => {
            let place = table.iter().position(|(other, _)| other == key).unwrap_or_default();
            let Some((removed, _)) = table.remove_entry(key) else { return };
            if let Some((mut neighbour, _)) = table.iter_mut().take(place + 1).last() {
                put_above(neighbour.leaf_decor_mut(), comments_above(removed.leaf_decor()));
            }
        }
    }
}

fn comments_above(decor: &Decor) -> &str {
    decor.prefix().and_then(|prefix| prefix.as_str()).unwrap_or_default()
}

fn put_above(decor: &mut Decor, comments: &str) {
    if comments.contains('#') {
        decor.set_prefix(format!("{comments}{}", comments_above(decor)));
    }
}

/// An empty field has no value.
fn stored_value(field: Field, text: &str, home: &Home) -> Option<Value> {
    (!text.is_empty()).then(|| match field.shape() {
        Shape::List => text.lines().collect::<Array>().into(),
        Shape::Path => home.stored_path(Path::new(text)).display().to_string().into(),
        Shape::Number | Shape::Switch => text.parse().unwrap_or_else(|_| text.into()),
        Shape::Text | Shape::Phone | Shape::Secret => text.into(),
    })
}
