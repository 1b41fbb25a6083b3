//! Making points of a section's rows. What a row leaves open is assumed, and noted for the user to check.

use super::columns::{Columns, Role, is_reference};
use super::sections::Section;
use super::{Doubt, Numbering, Placement, ScaleEnds, Skip, Template, TemplatePoint, words};
use crate::devices::instrument::{Point, PointError, PointName};
use crate::logfile::{GridRow, name_and_unit};
use crate::modbus::{
    ByteOrder, Encoding, Mode, Register, Slave, Table, TypedAddress, ValueType, parse_number,
};

struct RowReader<'a> {
    columns: &'a Columns,
    placement: &'a Placement,
    mode: Mode,
    /// Numbers such as 40001 are references, and not addresses on the line.
    has_references: bool,
    has_only_bits: bool,
    template: &'a mut Template,
}

/// An empty cell says nothing, and any other must be understood.
fn given<T>(
    cell: &str,
    read: impl FnOnce(&str) -> Option<T>,
    skip: fn(String) -> Skip,
) -> Result<Option<T>, Skip> {
    (!cell.is_empty()).then(|| read(cell).ok_or_else(|| skip(cell.to_owned()))).transpose()
}

fn is_bit(columns: &Columns, row: &GridRow) -> bool {
    words::encoding(columns.cell(row, Role::Type), None).is_some_and(|(kind, _)| kind == ValueType::Bit)
}

/// Adds the section's points to `template`, with its skipped rows and its doubts.
pub(super) fn read(
    Section { columns, rows }: &Section<'_>,
    placement: &Placement,
    mode: Mode,
    template: &mut Template,
) {
    let rows: Vec<_> = rows.iter().filter(|(row, _)| !columns.cell(row, Role::Address).is_empty()).collect();
    let address = |row| columns.cell(row, Role::Address);
    let of_registers = || rows.iter().map(|(row, _)| *row).filter(|row| !is_bit(columns, row));
    // No maker mixes references with plain addresses, or gives one under another table's function.
    let speaks_against = |row| match TypedAddress::parse(&words::address(address(row), false), None) {
        Some(TypedAddress::Reference(register)) => {
            words::table(columns.cell(row, Role::Table)).is_some_and(|table| table != register.table)
        }
        Some(TypedAddress::Plain(_)) => address(row).len() < 5 || !address(row).starts_with(['0', '1']),
        None => false,
    };
    let reference = of_registers().map(address).find(|cell| is_reference(cell) && !columns.is_hex);
    let is_open = placement.numbering == Numbering::AsWritten;
    let has_references =
        is_open && !columns.counts_from_one && !(reference.is_some() && of_registers().any(speaks_against));
    if let Some(cell) = reference.filter(|_| is_open && !has_references) {
        template.doubt(Doubt::NotReferences(cell.to_owned()));
    }
    if !columns.has(Role::Type) && of_registers().next().is_some() {
        template.doubt(Doubt::NoTypes);
    }
    if !columns.unused.is_empty() {
        template.doubt(Doubt::UnusedColumns(columns.unused.clone()));
    }
    let has_only_bits = of_registers().next().is_none();
    let mut reader = RowReader { columns, placement, mode, has_references, has_only_bits, template };
    let mut table_above = None;
    for &(row, titled) in rows {
        // Where only the first of some rows names their table, it holds for the others.
        table_above = words::table(columns.cell(row, Role::Table)).or(table_above);
        match reader.point(row, table_above.or(titled)) {
            Ok(point) => reader.template.points.push(point),
            Err(skip) => reader.template.skipped.push((row.line, skip)),
        }
    }
}

impl RowReader<'_> {
    fn point(&mut self, row: &GridRow, table: Option<Table>) -> Result<TemplatePoint, Skip> {
        let (columns, placement) = (self.columns, self.placement);
        let cell = |role| columns.cell(row, role);
        given(cell(Role::Table), words::table, Skip::Table)?;
        let first = self.register(row, table)?;
        let encoding = self.encoding(row, first.table)?;
        let slave = match placement.slave {
            Some(slave) => slave,
            None => given(cell(Role::Slave), |word| self.mode.parse_slave(word), Skip::Slave)?
                .unwrap_or(Slave::FIRST),
        };
        let (scale, unit) = self.scale_and_unit(row)?;
        let name = Some(cell(Role::Name))
            .filter(|name| !name.is_empty())
            .map_or_else(|| first.reference(), str::to_owned);
        let has_unit = unit.is_empty() || name_and_unit(&name)[1] == unit;
        let name = PointName::tidied(&name, &if has_unit { String::new() } else { format!("({unit})") });
        let point = Point::new(name, slave, first, encoding).map_err(|error| match error {
            PointError::Type => Skip::Type(cell(Role::Type).to_owned()),
            _ => Skip::Address(cell(Role::Address).to_owned()),
        })?;
        Ok(TemplatePoint { point, scale })
    }

    fn register(&mut self, row: &GridRow, table: Option<Table>) -> Result<Register, Skip> {
        let (columns, cell) = (self.columns, self.columns.cell(row, Role::Address));
        let skip = || Skip::Address(cell.to_owned());
        let typed = words::address(cell, columns.is_hex);
        // Only its first digit tells a discrete input's reference from a coil's.
        let of_bit = is_bit(columns, row).then_some(if typed.starts_with('1') {
            Table::Discrete
        } else {
            Table::Coils
        });
        let address = match parse_number(&typed).filter(|_| !self.has_references) {
            Some(address) => TypedAddress::Plain(address),
            None => TypedAddress::parse(&typed, table.or(of_bit)).ok_or_else(skip)?,
        };
        let address = match address {
            TypedAddress::Plain(address) => address,
            TypedAddress::Reference(register) => {
                if self.template.points.is_empty() && register.address > 0 {
                    self.template.doubt(Doubt::References(register));
                }
                return Ok(register);
            }
        };
        let is_from_one = self.placement.numbering == Numbering::FromOne || columns.counts_from_one;
        let is_coil = self.has_only_bits && !self.placement.table.holds_bits();
        let usual = if is_coil { Table::Coils } else { self.placement.table };
        let register =
            Register::at(table.unwrap_or(usual), address.checked_sub(is_from_one.into()).ok_or_else(skip)?);
        if table.is_none() {
            self.template.doubt(Doubt::AssumedTable(usual));
        }
        let may_count_from_one =
            self.placement.numbering == Numbering::AsWritten && !is_from_one && !columns.is_hex;
        if may_count_from_one && self.template.points.is_empty() && address > 0 {
            self.template.doubt(Doubt::FromZero(address));
        }
        Ok(register)
    }

    fn encoding(&mut self, row: &GridRow, table: Table) -> Result<Encoding, Skip> {
        let columns = self.columns;
        let cell = |role| columns.cell(row, role);
        let unfit = || Skip::Type(cell(Role::Type).to_owned());
        let registers =
            cell(Role::Registers).parse().ok().or(words::span(cell(Role::Address), columns.is_hex));
        let typed = given(cell(Role::Type), |word| words::encoding(word, registers), Skip::Type)?;
        let kind = match typed {
            Some((kind, _)) => kind,
            None if table.holds_bits() => ValueType::Bit,
            None if columns.has(Role::Type) => return Err(unfit()),
            None => ValueType::U16,
        };
        if registers.is_some_and(|count| count != kind.width()) {
            return Err(Skip::Length(cell(Role::Type).to_owned()));
        }
        if registers.is_none() && words::leaves_size_open(cell(Role::Type)) {
            self.template.doubt(Doubt::Size(cell(Role::Type).to_owned()));
        }
        let order =
            given(cell(Role::Order), words::order, Skip::Order)?.or(typed.and_then(|(_, order)| order));
        // A maker's byte order is that of its longer values, and one register alone is sent as the standard says.
        Ok(Encoding {
            kind,
            order: order.unwrap_or(if kind.width() > 1 { self.placement.order } else { ByteOrder::Abcd }),
        })
    }

    fn scale_and_unit<'r>(&mut self, row: &'r GridRow) -> Result<(Option<ScaleEnds>, &'r str), Skip> {
        let cell = |role| self.columns.cell(row, role);
        let factor = given(cell(Role::Factor), words::scale, Skip::Scale)?;
        let divisor =
            given(cell(Role::Divisor), words::scale, Skip::Scale)?.map(|[raw, values]| [values, raw]);
        let (in_unit, unit) = words::unit(cell(Role::Unit));
        let scales: Vec<_> =
            [factor, divisor, in_unit].into_iter().flatten().filter(|[raw, values]| raw != values).collect();
        if scales.iter().any(|scale| *scale != scales[0]) {
            return Err(Skip::Scale(
                [Role::Factor, Role::Divisor, Role::Unit].map(cell).join(" ").trim().to_owned(),
            ));
        }
        if unit.contains("10") || unit.contains("0.") || unit.contains("0,") {
            self.template.doubt(Doubt::FactorInUnit(unit.to_owned()));
        }
        Ok((scales.first().copied(), unit))
    }
}
