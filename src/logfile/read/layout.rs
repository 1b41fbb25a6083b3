//! The columns that a legend announces, and which rows fit them.

use std::sync::{Arc, OnceLock};

use crate::logfile::foreign::Roles;
use crate::logfile::number::Number;
use crate::logfile::{Conversion, Converter};

/// A file may have this many channels over all its legends.
pub const MOST_CHANNELS: usize = 256;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Layout {
    /// The names are all different: a repeat is `N.C. (2)`, and a column without a name is `#` and its number.
    pub names: Vec<String>,
    /// This counts the columns up to the last that has a name. Those after it may be a spreadsheet's padding.
    pub named: usize,
    /// A logger fills every column, so a row that stops early was cut, even if Excel padded it since.
    /// An export leaves a cell empty where a channel did not exist.
    pub from_logger: bool,
    /// A table has these, and a log has a channel in each field after the time.
    pub(in crate::logfile) roles: Option<Arc<Roles>>,
    converted: Converted,
}

/// A layout belongs to one index, so its conversion is prepared once. It has no part in telling layouts apart.
#[derive(Clone, Debug, Default)]
struct Converted(OnceLock<(Arc<Layout>, Arc<dyn Converter>)>);

impl PartialEq for Converted {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Converted {}

impl Layout {
    pub fn named(mut raw: Vec<String>, from_logger: bool) -> Self {
        // One more than the limit is kept, for the index to refuse.
        raw.truncate(MOST_CHANNELS + 1);
        let named = raw.iter().rposition(|name| !name.is_empty()).map_or(0, |last| last + 1);
        let mut names: Vec<String> = Vec::with_capacity(raw.len());
        for (column, name) in raw.into_iter().enumerate() {
            let name = if name.is_empty() { format!("#{}", column + 1) } else { name };
            let mut copy = 1;
            let mut unique = name.clone();
            while names.contains(&unique) {
                copy += 1;
                unique = format!("{name} ({copy})");
            }
            names.push(unique);
        }
        Self { names, named, from_logger, roles: None, converted: Converted::default() }
    }

    /// The first `listed` columns are channels, and the others only once they have a value.
    pub(in crate::logfile) fn of_table(names: Vec<String>, listed: usize, roles: Roles) -> Self {
        let layout = Self::named(names, false);
        Self { named: listed.min(layout.width()), roles: Some(Arc::new(roles)), ..layout }
    }

    /// Returns the layout of the converted rows, and what converts them.
    pub(super) fn converted(&self, conversion: &dyn Conversion) -> &(Arc<Self>, Arc<dyn Converter>) {
        self.converted.0.get_or_init(|| {
            let converter = conversion.for_legend(&self.names);
            let names = converter.columns().iter().map(|column| column.name.clone()).collect();
            (Arc::new(Self { names, roles: None, converted: Converted::default(), ..*self }), converter)
        })
    }

    /// Makes a layout for rows whose legend was cut off. The first of them gives the width.
    pub(super) fn like(cells: &[Option<Number>]) -> Self {
        let layout = Self::named(vec![String::new(); filled(cells)], true);
        Self { named: layout.names.len(), ..layout }
    }

    pub fn width(&self) -> usize {
        self.names.len()
    }

    pub(in crate::logfile) fn fits(&self, cells: &[Option<Number>]) -> bool {
        self.takes(cells.len(), filled(cells))
    }

    /// Whether a row of `cells` fields fits, when its last number is in field number `filled`.
    pub(super) fn takes(&self, cells: usize, filled: usize) -> bool {
        filled <= self.width() && self.named <= if self.from_logger { filled } else { cells }
    }
}

fn filled(cells: &[Option<Number>]) -> usize {
    cells.iter().rposition(Option::is_some).map_or(0, |last| last + 1)
}
