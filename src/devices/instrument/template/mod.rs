//! Templates: one device's points as a table, which Campo saves or which comes from a maker's register list.
//!
//! Both are read by the same code, so a saved template can be edited in a spreadsheet.

mod columns;
#[cfg(test)]
mod tests;
mod words;

use std::fmt::Write;

use self::columns::{Columns, Role};
use super::record::COUNT_CHANNEL;
use super::{Point, PointError, PointName, Points};
use crate::logfile::{GridRow, name_and_unit};
use crate::modbus::{ByteOrder, Encoding, Mode, Register, Slave, Table, TypedAddress, ValueType};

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
    Order(String),
    Scale(String),
    Slave(String),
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
    /// The table's plain addresses are one more than those on the line.
    pub counts_from_one: bool,
}

impl Default for Placement {
    fn default() -> Self {
        Self {
            slave: None,
            prefix: String::new(),
            table: Table::Holding,
            order: ByteOrder::Abcd,
            counts_from_one: false,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct TemplatePoint {
    pub point: Point,
    /// Two raw readings, and the values that they stand for. It becomes the scale of the point's channel.
    pub scale: Option<[[f64; 2]; 2]>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Template {
    pub points: Vec<TemplatePoint>,
    /// Each line that looked like a point and is none.
    pub skipped: Vec<(u64, Skip)>,
    /// These columns were not understood, and may hold something that matters, such as a scale.
    pub unused_columns: Vec<String>,
    /// No column gave a type, so every register is taken for a `u16`.
    pub lacks_types: bool,
}

impl Template {
    /// Reads the points of `rows`, to be added to those that a station in `mode` already has.
    pub fn read(
        rows: &[GridRow],
        placement: &Placement,
        mode: Mode,
        present: &Points,
    ) -> Result<Self, TemplateError> {
        let title = rows.first().filter(|row| row.cell(0) == TITLE);
        if let Some(version) = title.map(|row| row.cell(1)).filter(|version| version.parse() != Ok(VERSION)) {
            return Err(TemplateError::Newer(version.to_owned()));
        }
        let placement =
            &Placement { counts_from_one: placement.counts_from_one && title.is_none(), ..placement.clone() };
        let (columns, body) = Columns::find(rows).ok_or(TemplateError::NoAddresses)?;
        let mut template = Self {
            unused_columns: columns.unused.clone(),
            lacks_types: !columns.has(Role::Type),
            ..Self::default()
        };
        // A row without an address is a section's heading, or a note.
        for row in body.iter().filter(|row| !columns.cell(row, Role::Address).is_empty()) {
            match read_row(row, &columns, placement, mode) {
                Ok(point) => template.points.push(point),
                Err(skip) => template.skipped.push((row.line, skip)),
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
        template.added_to(present).map(|_| template)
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

    pub fn added_to(&self, present: &Points) -> Result<Points, TemplateError> {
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

fn read_row(
    row: &GridRow,
    columns: &Columns,
    placement: &Placement,
    mode: Mode,
) -> Result<TemplatePoint, Skip> {
    // An empty cell says nothing, and any other must be understood.
    fn given<T>(
        cell: &str,
        read: impl FnOnce(&str) -> Option<T>,
        skip: fn(String) -> Skip,
    ) -> Result<Option<T>, Skip> {
        (!cell.is_empty()).then(|| read(cell).ok_or_else(|| skip(cell.to_owned()))).transpose()
    }
    let cell = |role| columns.cell(row, role);
    let table = given(cell(Role::Table), words::table, Skip::Table)?;
    let registers = words::register_count(cell(Role::Registers));
    let typed = given(cell(Role::Type), |word| words::encoding(word, registers), Skip::Type)?;
    let first = register(row, columns, placement, table, typed.map(|(kind, _)| kind))?;
    let kind = match typed {
        Some((kind, _)) => kind,
        None if first.table.holds_bits() => ValueType::Bit,
        None if columns.has(Role::Type) || registers.is_some_and(|count| count != 1) => {
            return Err(Skip::Type(String::new()));
        }
        None => ValueType::U16,
    };
    let order = given(cell(Role::Order), words::order, Skip::Order)?.or(typed.and_then(|(_, order)| order));
    // A maker's byte order is that of its longer values, and one register alone is sent as the standard says.
    let order = order.unwrap_or(if kind.width() > 1 { placement.order } else { ByteOrder::Abcd });
    let slave = match placement.slave {
        Some(slave) => slave,
        None => given(cell(Role::Slave), |word| mode.parse_slave(word), Skip::Slave)?.unwrap_or(Slave::FIRST),
    };
    let factor = given(cell(Role::Factor), words::scale, Skip::Scale)?;
    let divisor = given(cell(Role::Divisor), words::scale, Skip::Scale)?.map(|[raw, values]| [values, raw]);
    let (unit_factor, unit) = words::unit(cell(Role::Unit));
    let scale = factor.or(divisor).or(unit_factor).filter(|[raw, values]| raw != values);

    let name = Some(cell(Role::Name))
        .filter(|name| !name.is_empty())
        .map_or_else(|| first.reference(), str::to_owned);
    let has_unit = unit.is_empty() || name_and_unit(&name)[1] == unit;
    let name = PointName::tidied(&name, &if has_unit { String::new() } else { format!("({unit})") });
    let point = Point::new(name, slave, first, Encoding { kind, order }).map_err(|error| match error {
        PointError::Type => Skip::Type(cell(Role::Type).to_owned()),
        _ => Skip::Address(cell(Role::Address).to_owned()),
    })?;
    Ok(TemplatePoint { point, scale })
}

fn register(
    row: &GridRow,
    columns: &Columns,
    placement: &Placement,
    table: Option<Table>,
    kind: Option<ValueType>,
) -> Result<Register, Skip> {
    let cell = columns.cell(row, Role::Address);
    let skip = || Skip::Address(cell.to_owned());
    let usual = match kind {
        Some(ValueType::Bit) if !placement.table.holds_bits() => Table::Coils,
        _ => placement.table,
    };
    let typed = words::address(cell, columns.is_hex);
    // Only its first digit tells a discrete input's reference from a coil's address.
    let likely = if kind == Some(ValueType::Bit) && typed.starts_with('1') { Table::Discrete } else { usual };
    match TypedAddress::parse(&typed, Some(table.unwrap_or(likely))).ok_or_else(skip)? {
        TypedAddress::Reference(register) if table.is_none_or(|table| table == register.table) => {
            Ok(register)
        }
        TypedAddress::Reference(_) => Err(skip()),
        TypedAddress::Plain(address) => {
            let address = address.checked_sub(placement.counts_from_one.into()).ok_or_else(skip)?;
            Ok(Register::at(table.unwrap_or(usual), address))
        }
    }
}
