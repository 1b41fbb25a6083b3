//! The seam through which a reader turns a log's raw numbers into what they mean. The file is never changed.
//!
//! `analysis` implements these traits. A conversion is applied to each block as it is parsed, so charts, tables,
//! exports, latest values and limits all see the same numbers.

use std::fmt::Debug;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Period, Stamp, Stats};

/// A channel's kind decides how its samples are summed up.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, strum::EnumString, strum::IntoStaticStr,
)]
#[serde(rename_all = "lowercase")]
#[strum(serialize_all = "lowercase", ascii_case_insensitive)]
pub enum ChannelKind {
    Level,
    /// Each sample is an amount, such as the rain since the sample before.
    Count,
    /// It is a running counter. Its two helpers are its rise since the reading before, and that rise per hour.
    Total,
    State,
    /// It is an angle in degrees. Its two helpers are the sine and the cosine.
    Direction,
}

impl ChannelKind {
    pub const ALL: [Self; 5] = [Self::Level, Self::Count, Self::Total, Self::State, Self::Direction];

    pub fn code(self) -> &'static str {
        self.into()
    }

    pub fn has_total(self) -> bool {
        matches!(self, Self::Count | Self::Total)
    }

    pub fn has_helpers(self) -> bool {
        matches!(self, Self::Total | Self::Direction)
    }
}

/// One column of converted rows.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Column {
    pub name: String,
    /// A derived channel and a helper have none.
    pub log_name: Option<String>,
    /// Without it, the channel's values tell whether it is a level or a switch.
    pub kind: Option<ChannelKind>,
    /// The user has named it, or set something else for it.
    pub is_named: bool,
    /// Its numbers are not the ones in the file.
    pub is_converted: bool,
}

impl Column {
    pub fn raw(name: &str) -> Self {
        Self { name: name.to_owned(), log_name: Some(name.to_owned()), ..Self::default() }
    }

    /// Makes a column that serves only to sum up `channel`. No legend can hold its name, since a NUL ends a line.
    pub fn helper(channel: &str, number: usize) -> Self {
        Self { name: format!("{channel}\0{number}"), is_converted: true, ..Self::default() }
    }

    pub fn is_helper(&self) -> bool {
        self.name.contains('\0')
    }
}

/// The last reading of a running counter.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CounterReading {
    pub time: Stamp,
    pub raw: f64,
    /// The counter fell from this reading, and has not moved since.
    pub fell_from: Option<f64>,
}

/// What a conversion carries from row to row: the last reading of each of its counters.
pub type Counters = Vec<Option<CounterReading>>;

pub trait Conversion: Debug + Send + Sync {
    /// Prepares for the rows under a legend with these names.
    fn for_legend(&self, names: &[String]) -> Arc<dyn Converter>;

    /// Returns whether a row's values depend on the rows before it.
    fn has_counters(&self) -> bool;
}

pub trait Converter: Debug + Send + Sync {
    /// The legend's own columns come first, in their order.
    fn columns(&self) -> &[Column];

    /// Turns the decimals of the legend's columns into those of all the columns.
    fn decimals(&self, raw: &[u8]) -> Vec<u8>;

    /// `values` has a row for each of `times`, with a cell for each column. NaN is an empty cell.
    fn convert(&self, times: &[Stamp], values: &mut [f64], counters: &mut Counters);

    /// Converts what some raw rows come to, where that gives the same as converting each of them. The ids in `stats`
    /// are columns.
    fn convert_stats(&self, span: Period, stats: &[Stats]) -> Option<Vec<Stats>>;
}

/// Converts rows one at a time, for the readers that have no index.
pub struct RowConverter {
    converter: Arc<dyn Converter>,
    /// These belong to the last row that was converted.
    pub values: Vec<f64>,
    pub decimals: Vec<u8>,
}

impl RowConverter {
    pub fn new(conversion: Option<&dyn Conversion>, names: &[String]) -> Self {
        let unchanged = || Arc::new(Unchanged(names.iter().map(|name| Column::raw(name)).collect())) as _;
        let converter = conversion.map_or_else(unchanged, |conversion| conversion.for_legend(names));
        Self { converter, values: Vec::new(), decimals: Vec::new() }
    }

    pub fn columns(&self) -> &[Column] {
        self.converter.columns()
    }

    /// `cells` gives each of the legend's columns its value and decimals.
    pub fn convert(
        &mut self,
        time: Stamp,
        cells: impl Iterator<Item = Option<(f64, u8)>>,
        counters: &mut Counters,
    ) {
        let own = self.columns().iter().filter(|column| column.log_name.is_some()).count();
        self.values.clear();
        self.decimals.clear();
        for (value, decimals) in
            cells.chain(std::iter::repeat(None)).take(own).map(|cell| cell.unwrap_or((f64::NAN, 0)))
        {
            self.values.push(value);
            self.decimals.push(decimals);
        }
        self.values.resize(self.converter.columns().len(), f64::NAN);
        self.decimals = self.converter.decimals(&self.decimals);
        self.converter.convert(&[time], &mut self.values, counters);
    }
}

#[derive(Debug)]
struct Unchanged(Vec<Column>);

impl Converter for Unchanged {
    fn columns(&self) -> &[Column] {
        &self.0
    }

    fn decimals(&self, raw: &[u8]) -> Vec<u8> {
        raw.to_vec()
    }

    fn convert(&self, _: &[Stamp], _: &mut [f64], _: &mut Counters) {}

    fn convert_stats(&self, _: Period, stats: &[Stats]) -> Option<Vec<Stats>> {
        Some(stats.to_vec())
    }
}
