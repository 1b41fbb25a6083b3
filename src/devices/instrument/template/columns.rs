//! What each column of a register table holds: by its heading or, where rows were pasted without one, by its cells.

use std::collections::BTreeMap;

use super::words::{self, holds};
use crate::logfile::GridRow;
use crate::modbus::{Table, TypedAddress};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Role {
    Slave,
    Registers,
    Order,
    Table,
    Type,
    Address,
    Unit,
    Divisor,
    Factor,
    Name,
}

/// A heading has the first role one of whose phrases it holds, in English or Italian. An earlier phrase is a better match.
const HEADINGS: [(Role, &str); 10] = [
    (Role::Slave, "slave, unit id, device address"),
    (
        Role::Registers,
        "words, registers, registri, length, lunghezza, size, dimensione, quantity, count, cnt",
    ),
    (Role::Order, "order, ordine, endianness, endian"),
    (Role::Table, "table, tabella, register type, tipo di registro, tipo registro, function, funzione, fc"),
    (Role::Type, "data type, datatype, tipo di dato, type, tipo, format, formato"),
    (Role::Unit, "unit, units, unità, unita, u m, um"),
    (Role::Divisor, "divisor, divider, divide, divided, divisore, dividere"),
    (
        Role::Factor,
        "scale, scaling, scala, multiplier, moltiplicatore, factor, fattore, resolution, risoluzione, res",
    ),
    (
        Role::Name,
        "name, nome, grandezza, misura, variable, variabile, description, descrizione, parameter, parametro, designation, contents, label",
    ),
    (Role::Address, "address, indirizzo, addr, adr, register, registro, reg, offset, hex"),
];

type CellTest<'a> = &'a dyn Fn(&str) -> bool;

#[derive(Default)]
pub(super) struct Columns {
    places: BTreeMap<Role, usize>,
    /// The addresses are in hex, though some may lack the `0x`.
    pub is_hex: bool,
    /// The heading of the addresses says this of them.
    pub counts_from_one: bool,
    pub table: Option<Table>,
    pub unused: Vec<String>,
}

pub(super) fn looks_like_headings(cells: &[String]) -> bool {
    let roles: Vec<Role> = cells.iter().filter_map(|cell| Some(role_of(cell)?.0)).collect();
    let has_addresses = roles.iter().any(|role| matches!(role, Role::Address | Role::Registers));
    has_addresses && roles.len() > 1 && !cells.iter().any(|cell| is_address(cell))
}

impl Columns {
    pub fn has(&self, role: Role) -> bool {
        self.places.contains_key(&role)
    }

    /// A column that the table lacks has empty cells.
    pub fn cell<'a>(&self, row: &'a GridRow, role: Role) -> &'a str {
        self.places.get(&role).map_or("", |&place| row.cell(place))
    }

    pub fn of_headings(headings: &[String], body: &[GridRow]) -> Option<Self> {
        let mut best: BTreeMap<Role, (_, usize)> = BTreeMap::new();
        for (place, heading) in headings.iter().enumerate() {
            let Some((role, rank)) = role_of(heading) else { continue };
            let Some(role) = confirmed(role, heading, body, place) else { continue };
            // Of several columns for one role, the best has cells that say most. A reference names its table as well.
            let says_less = match role {
                Role::Address => !mostly(body, place, is_reference),
                Role::Type => !mostly(body, place, is_type),
                _ => false,
            };
            let own = ((says_less, rank), place);
            best.entry(role).and_modify(|known| *known = own.min(*known)).or_insert(own);
        }
        let places: BTreeMap<Role, usize> =
            best.into_iter().map(|(role, (_, place))| (role, place)).collect();
        let address = &headings[*places.get(&Role::Address)?];
        let says = |phrases: &[&str]| phrases.iter().any(|phrase| holds(address, phrase));
        let is_unused = |(place, heading): &(usize, &String)| {
            !heading.is_empty() && !places.values().any(|used| used == place)
        };
        let columns = Self {
            is_hex: says(&["hex", "esadecimale"]),
            counts_from_one: says(&["1 based", "base 1", "from 1", "da 1"]),
            table: words::table_named_in(address),
            unused: headings
                .iter()
                .enumerate()
                .filter(is_unused)
                .map(|(_, heading)| heading.clone())
                .collect(),
            places,
        };
        Some(columns.with_hex_of(body))
    }

    /// Only what cannot be mistaken is taken, so a unit and a scale need their headings.
    pub fn of_cells(rows: &[GridRow]) -> Option<Self> {
        let width = rows.iter().map(|row| row.cells.len()).max()?;
        let tests: [(Role, CellTest<'_>); 6] = [
            (Role::Address, &is_reference),
            (Role::Address, &is_address),
            (Role::Type, &is_type),
            (Role::Table, &|cell| is_word(cell) && words::table(cell).is_some()),
            (Role::Order, &|cell| is_word(cell) && words::order(cell).is_some()),
            (Role::Name, &is_word),
        ];
        let mut places = BTreeMap::new();
        for (role, test) in tests {
            let is_free = |place: &usize| !places.values().any(|used| used == place);
            if let Some(place) = (0..width).filter(is_free).find(|&place| mostly(rows, place, test)) {
                places.entry(role).or_insert(place);
            }
        }
        let is_unused =
            |place: &usize| !places.values().any(|used| used == place) && mostly(rows, *place, |_| true);
        let unused = (0..width).filter(is_unused).map(|place| format!("#{}", place + 1)).collect();
        let is_table = places.contains_key(&Role::Address) && places.len() > 1;
        is_table.then(|| Self { places, unused, ..Self::default() }.with_hex_of(rows))
    }

    /// One address that can only be hex shows that all are.
    fn with_hex_of(mut self, rows: &[GridRow]) -> Self {
        let is_hex = |cell: &str| {
            let is_number = |is_hex| TypedAddress::parse(&words::address(cell, is_hex), None).is_some();
            let is_decimal = words::address(cell, false).bytes().all(|byte| byte.is_ascii_digit());
            cell.starts_with(|letter: char| letter.is_ascii_digit()) && !is_decimal && is_number(true)
        };
        self.is_hex |= rows.iter().any(|row| is_hex(self.cell(row, Role::Address)));
        self
    }
}

/// Makers use the same headings for different things, so the cells have the last word.
fn confirmed(role: Role, heading: &str, body: &[GridRow], place: usize) -> Option<Role> {
    let has = |test: CellTest<'_>| mostly(body, place, test);
    match role {
        Role::Type | Role::Table if has(&is_type) => Some(Role::Type),
        Role::Type | Role::Table if has(&|cell| words::table(cell).is_some()) => Some(Role::Table),
        // Cells that are not understood then leave their rows out, which is safer than reading those without them.
        Role::Type | Role::Table => (!has(&words::is_access)).then_some(role),
        Role::Registers if holds(heading, "bytes") || holds(heading, "byte") => None,
        Role::Registers if has(&|cell| cell.parse::<u8>().is_ok_and(|count| count > 0)) => Some(role),
        Role::Registers | Role::Address if has(&is_word) && !has(&is_address) && !holds(heading, "hex") => {
            Some(Role::Name)
        }
        Role::Registers => has(&is_address).then_some(Role::Address),
        Role::Name => has(&is_word).then_some(role),
        _ => Some(role),
    }
}

fn role_of(heading: &str) -> Option<(Role, usize)> {
    HEADINGS.iter().find_map(|(role, phrases)| {
        Some((*role, phrases.split(", ").position(|phrase| holds(heading, phrase))?))
    })
}

/// Returns whether more than half of a column's cells pass `test`, of those that are not empty or a row's only one.
fn mostly(rows: &[GridRow], place: usize, test: impl Fn(&str) -> bool) -> bool {
    let rows = rows.iter().filter(|row| row.cells.iter().filter(|cell| !cell.is_empty()).count() > 1);
    let cells: Vec<&str> = rows.map(|row| row.cell(place)).filter(|cell| !cell.is_empty()).collect();
    2 * cells.iter().filter(|cell| test(cell)).count() > cells.len()
}

fn is_word(cell: &str) -> bool {
    cell.contains(char::is_alphabetic)
        && !is_address(cell)
        && u16::from_str_radix(cell, 16).map_or(true, |_| !cell.contains(char::is_numeric))
}

fn is_type(cell: &str) -> bool {
    words::encoding(cell, None).is_some()
}

pub(super) fn is_address(cell: &str) -> bool {
    cell.starts_with(|letter: char| letter.is_ascii_digit())
        && TypedAddress::parse(&words::address(cell, false), None).is_some()
}

pub(super) fn is_reference(cell: &str) -> bool {
    matches!(TypedAddress::parse(&words::address(cell, false), None), Some(TypedAddress::Reference(_)))
}
