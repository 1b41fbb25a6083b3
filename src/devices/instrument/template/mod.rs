//! Templates: one device's points as a table, which Campo saves or which comes from a maker's register list.
//!
//! Both are read by the same code, so a saved template can be edited in a spreadsheet.

mod columns;
mod rows;
mod sections;
#[cfg(test)]
mod tests;
mod words;

use std::fmt::Write;
use std::mem::discriminant;

use super::record::COUNT_CHANNEL;
use super::{Point, PointError, PointName, Points};
use crate::logfile::{Grid, name_and_unit};
use crate::modbus::{ByteOrder, Encoding, Mode, Register, Slave, Table};

const TITLE: &str = "Campo Modbus template";
const VERSION: u32 = 1;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum TemplateError {
    #[error("the table has no column of addresses")]
    NoAddresses,
    #[error("no row of the table is a point; the first is line {0}, because of {1:?}")]
    NoPoints(u64, Skip),
    #[error("the template has the newer version {0}")]
    Newer(String),
    #[error("the point {1} does not fit: {0:?}")]
    Point(PointError, String),
}

/// Why a row is not a point. Each holds the cell that could not be used.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Skip {
    Address(String),
    Table(String),
    Type(String),
    /// The type does not take as many registers as the row says.
    Length(String),
    Order(String),
    Scale(String),
    Slave(String),
}

/// What was assumed of a table, or looks wrong in it. Each holds its first example.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Doubt {
    /// Some makers mean numbers such as 32080 as they are.
    References(Register),
    /// This number looks like a reference, and the rest of the table shows that it is none.
    NotReferences(String),
    FromZero(u16),
    AssumedTable(Table),
    NoTypes,
    /// A type such as `int` was taken for 16 bits.
    Size(String),
    Overlap(PointName, PointName),
    FactorInUnit(String),
    UnusedColumns(Vec<String>),
    /// The station reads the same registers under this name.
    Repeated(PointName),
}

/// What the decimal addresses of a table mean.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, strum::Display, strum::EnumString)]
#[strum(serialize_all = "kebab-case")]
pub enum Numbering {
    /// Numbers such as 40001 are references, and the others count from 0.
    #[default]
    AsWritten,
    /// All are addresses on the line.
    FromZero,
    FromOne,
}

impl Numbering {
    pub const ALL: [Self; 3] = [Self::AsWritten, Self::FromZero, Self::FromOne];
}

/// Says what a table leaves open.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Placement {
    /// It takes the place of any in the table. Without either, the slave is 1.
    pub slave: Option<Slave>,
    /// It goes before each name. Without it, names that are taken get their slave's address there.
    pub prefix: String,
    /// These two are for the rows that name none.
    pub table: Table,
    pub order: ByteOrder,
    pub numbering: Numbering,
}

impl Default for Placement {
    fn default() -> Self {
        Self {
            slave: None,
            prefix: String::new(),
            table: Table::Holding,
            order: ByteOrder::Abcd,
            numbering: Numbering::AsWritten,
        }
    }
}

/// Two raw readings, and then the values that they stand for.
type ScaleEnds = [[f64; 2]; 2];

#[derive(Clone, Debug, PartialEq)]
pub struct TemplatePoint {
    pub point: Point,
    /// It becomes the scale of the point's channel.
    pub scale: Option<ScaleEnds>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Template {
    pub points: Vec<TemplatePoint>,
    /// Each line that looked like a point and is none.
    pub skipped: Vec<(u64, Skip)>,
    pub doubts: Vec<Doubt>,
}

impl Template {
    /// Reads the points of all `sheets`, to be added to those that a station in `mode` already has.
    pub fn read(
        sheets: &[Grid],
        placement: &Placement,
        mode: Mode,
        present: &Points,
    ) -> Result<Self, TemplateError> {
        let mut template = Self::default();
        for sheet in sheets {
            let title = sheet.rows.first().filter(|row| row.cell(0) == TITLE);
            if let Some(version) =
                title.map(|row| row.cell(1)).filter(|version| version.parse() != Ok(VERSION))
            {
                return Err(TemplateError::Newer(version.to_owned()));
            }
            let numbering = if title.is_some() { Numbering::FromZero } else { placement.numbering };
            for section in sections::of(sheet) {
                rows::read(&section, &Placement { numbering, ..placement.clone() }, mode, &mut template);
            }
        }
        if template.points.is_empty() {
            let first = template.skipped.into_iter().next();
            return Err(
                first.map_or(TemplateError::NoAddresses, |(line, skip)| TemplateError::NoPoints(line, skip))
            );
        }
        template.points.truncate(Points::MOST + 1);
        template.name_points(placement.prefix.trim(), present);
        template.compare_points(present);
        template.added_to(present).map(|_| template)
    }

    /// Keeps the first of each kind.
    fn doubt(&mut self, doubt: Doubt) {
        if self.doubts.iter().all(|known| discriminant(known) != discriminant(&doubt)) {
            self.doubts.push(doubt);
        }
    }

    /// Points that overlap show that their sizes were misread.
    fn compare_points(&mut self, present: &Points) {
        let points: Vec<Point> = self.points.iter().map(|one| one.point.clone()).collect();
        for (place, point) in points.iter().enumerate() {
            let (block, is_beside) = (point.block(), |other: &&Point| {
                (other.slave, other.block().first.table) == (point.slave, point.block().first.table)
            });
            let overlaps = |other: &&Point| {
                u32::from(other.block().first.address) < block.end()
                    && u32::from(block.first.address) < other.block().end()
            };
            if let Some(earlier) = points[..place].iter().filter(is_beside).find(overlaps) {
                self.doubt(Doubt::Overlap(earlier.name.clone(), point.name.clone()));
            }
            if let Some(same) = present.iter().filter(is_beside).find(|other| other.block() == block) {
                self.doubt(Doubt::Repeated(same.name.clone()));
            }
        }
    }

    /// Gives every point the prefix, and a name that no other has.
    fn name_points(&mut self, prefix: &str, present: &Points) {
        let is_any_taken = self.points.iter().any(|one| present.named(one.point.name.as_str()).is_some());
        let mut taken: Vec<PointName> = present.iter().map(|point| point.name.clone()).collect();
        for TemplatePoint { point, .. } in &mut self.points {
            let lead = if prefix.is_empty() && is_any_taken {
                format!("S{}", point.slave)
            } else {
                prefix.to_owned()
            };
            let [stem, _] = name_and_unit(point.name.as_str());
            let (start, unit) = (format!("{lead} {stem}"), &point.name.as_str()[stem.len()..]);
            let endings =
                std::iter::once(unit.to_owned()).chain((2_u32..).map(|copy| format!(" {copy}{unit}")));
            let mut names = endings.map(|ending| PointName::tidied(&start, &ending));
            let name = names
                .find(|name| !name.is(COUNT_CHANNEL) && !taken.iter().any(|other| other.is(name.as_str())));
            point.name = name.unwrap_or_else(|| point.name.clone());
            taken.push(point.name.clone());
        }
    }

    fn added_to(&self, present: &Points) -> Result<Points, TemplateError> {
        let all = present.iter().chain(self.points.iter().map(|one| &one.point)).cloned().collect();
        Points::new(all).map_err(|(error, name)| TemplateError::Point(error, name))
    }

    /// Returns the file for `points`, with tabs between its cells. It names no slave, so that it suits any.
    pub fn text_of(points: &[TemplatePoint]) -> String {
        let mut text = format!("\u{feff}{TITLE}\t{VERSION}\r\nName\tTable\tAddress\tType\tOrder\tScale\r\n");
        for TemplatePoint { point, scale } in points {
            let (first, Encoding { kind, order }) = (point.block().first, point.encoding());
            let scale =
                scale.map(|[raw, values]| format!("{}={};{}={}", raw[0], values[0], raw[1], values[1]));
            let (table, address) = (first.table.code(), first.typed_address());
            _ = write!(
                text,
                "{}\t{table}\t{address}\t{kind}\t{order}\t{}\r\n",
                point.name,
                scale.unwrap_or_default()
            );
        }
        text
    }
}
