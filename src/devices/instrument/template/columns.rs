//! What each column of a register table holds: by its heading or, where rows were pasted without one, by its cells.

use std::collections::BTreeMap;

use super::words;
use crate::logfile::GridRow;
use crate::modbus::TypedAddress;

/// The headings are looked for in so many rows.
const FIRST_ROWS: usize = 30;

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
const HEADINGS: [(Role, &[&str]); 10] = [
    (Role::Slave, &["slave", "unit id", "device address"]),
    (
        Role::Registers,
        &["words", "registers", "registri", "length", "lunghezza", "size", "dimensione", "quantity", "count"],
    ),
    (Role::Order, &["order", "ordine", "endianness", "endian"]),
    (
        Role::Table,
        &[
            "table",
            "tabella",
            "register type",
            "tipo di registro",
            "tipo registro",
            "function",
            "funzione",
            "fc",
        ],
    ),
    (Role::Type, &["data type", "datatype", "tipo di dato", "format", "formato", "type", "tipo"]),
    (Role::Unit, &["unit", "units", "unità", "unita", "u m", "um"]),
    (Role::Divisor, &["divisor", "divider", "divisore"]),
    (
        Role::Factor,
        &[
            "scale",
            "scaling",
            "scala",
            "multiplier",
            "moltiplicatore",
            "factor",
            "fattore",
            "resolution",
            "risoluzione",
        ],
    ),
    (
        Role::Name,
        &[
            "name",
            "nome",
            "parameter",
            "parametro",
            "grandezza",
            "variable",
            "variabile",
            "description",
            "descrizione",
            "label",
        ],
    ),
    (Role::Address, &["address", "indirizzo", "addr", "register", "registro", "reg", "offset", "hex"]),
];

type CellTest<'a> = &'a dyn Fn(&str) -> bool;

#[derive(Default)]
pub(super) struct Columns {
    places: BTreeMap<Role, usize>,
    /// The addresses are in hex, though they may lack the `0x`.
    pub is_hex: bool,
    pub unused: Vec<String>,
}

impl Columns {
    /// Returns the columns, and the rows under their headings.
    pub fn find(rows: &[GridRow]) -> Option<(Self, &[GridRow])> {
        let headed = rows.iter().take(FIRST_ROWS).enumerate().find_map(|(place, row)| {
            let body = &rows[place + 1..];
            Some((Self::of_headings(row, body)?, body))
        });
        let (mut columns, body) = headed.or_else(|| Some((Self::of_cells(rows)?, rows)))?;
        let is_bare_hex = |cell: &str| {
            cell.starts_with(|letter: char| letter.is_ascii_digit())
                && cell.parse::<u32>().is_err()
                && u16::from_str_radix(cell, 16).is_ok()
        };
        columns.is_hex |= body.iter().any(|row| is_bare_hex(columns.cell(row, Role::Address)));
        Some((columns, body))
    }

    pub fn has(&self, role: Role) -> bool {
        self.places.contains_key(&role)
    }

    /// A column that the table lacks has empty cells.
    pub fn cell<'a>(&self, row: &'a GridRow, role: Role) -> &'a str {
        self.places.get(&role).map_or("", |&place| row.cell(place))
    }

    fn of_headings(headings: &GridRow, body: &[GridRow]) -> Option<Self> {
        if headings.cells.iter().any(|cell| is_address(cell)) {
            return None;
        }
        let mut best: BTreeMap<Role, (_, usize)> = BTreeMap::new();
        for (place, heading) in headings.cells.iter().enumerate() {
            let Some((role, rank)) = role_of(heading) else { continue };
            let role = confirmed(role, heading, body, place);
            // A reference names its table as well, so it is the best of several kinds of address.
            let is_plain = role != Some(Role::Address) || !mostly(body, place, is_reference);
            if let Some(role) = role {
                best.entry(role)
                    .and_modify(|known| *known = (*known).min(((is_plain, rank), place)))
                    .or_insert(((is_plain, rank), place));
            }
        }
        let places: BTreeMap<Role, usize> =
            best.into_iter().map(|(role, (_, place))| (role, place)).collect();
        let address = *places.get(&Role::Address).filter(|_| places.len() > 1)?;
        let is_unused = |(place, heading): &(usize, &String)| {
            !heading.is_empty() && !places.values().any(|used| used == place)
        };
        Some(Self {
            is_hex: holds(&headings.cells[address], "hex") || holds(&headings.cells[address], "esadecimale"),
            unused: headings
                .cells
                .iter()
                .enumerate()
                .filter(is_unused)
                .map(|(_, heading)| heading.clone())
                .collect(),
            places,
        })
    }

    /// Only what cannot be mistaken is taken, so a unit and a scale need their headings.
    fn of_cells(rows: &[GridRow]) -> Option<Self> {
        let width = rows.iter().map(|row| row.cells.len()).max()?;
        let is_word = |cell: &str| cell.contains(char::is_alphabetic);
        let tests: [(Role, CellTest<'_>); 6] = [
            (Role::Address, &is_reference),
            (Role::Address, &is_address),
            (Role::Type, &|cell| words::encoding(cell, None).is_some()),
            (Role::Table, &|cell| is_word(cell) && words::table(cell).is_some()),
            (Role::Order, &|cell| is_word(cell) && words::order(cell).is_some()),
            (Role::Name, &|cell| is_word(cell) && !is_address(cell)),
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
        (places.contains_key(&Role::Address) && places.len() > 1).then_some(Self {
            places,
            is_hex: false,
            unused,
        })
    }
}

/// Makers use the same headings for different things, so the cells have the last word.
fn confirmed(role: Role, heading: &str, body: &[GridRow], place: usize) -> Option<Role> {
    let has = |test: CellTest<'_>| mostly(body, place, test);
    match role {
        Role::Type | Role::Table
            if has(&|cell| words::encoding(cell, Some(2)).or(words::encoding(cell, None)).is_some()) =>
        {
            Some(Role::Type)
        }
        Role::Type | Role::Table => has(&|cell| words::table(cell).is_some())
            .then_some(Role::Table)
            .or((role == Role::Type && !has(&words::is_access)).then_some(role)),
        Role::Registers if holds(heading, "bytes") || holds(heading, "byte") => None,
        Role::Registers if has(&|cell| cell.parse::<u8>().is_ok()) => Some(role),
        Role::Registers => has(&is_address)
            .then_some(Role::Address)
            .or(has(&|cell| cell.contains(char::is_alphabetic)).then_some(Role::Name)),
        _ => Some(role),
    }
}

fn role_of(heading: &str) -> Option<(Role, usize)> {
    HEADINGS
        .iter()
        .find_map(|(role, phrases)| Some((*role, phrases.iter().position(|phrase| holds(heading, phrase))?)))
}

/// Returns whether `heading` has the whole words of `phrase`.
fn holds(heading: &str, phrase: &str) -> bool {
    let spaced = heading.to_lowercase().replace(|letter: char| !letter.is_alphanumeric(), " ");
    format!(" {spaced} ").contains(&format!(" {phrase} "))
}

/// Returns whether more than half of a column's cells pass `test`, of those that are not empty.
fn mostly(rows: &[GridRow], place: usize, test: impl Fn(&str) -> bool) -> bool {
    let cells: Vec<&str> = rows.iter().map(|row| row.cell(place)).filter(|cell| !cell.is_empty()).collect();
    2 * cells.iter().filter(|cell| test(cell)).count() > cells.len()
}

fn is_address(cell: &str) -> bool {
    cell.starts_with(|letter: char| letter.is_ascii_digit())
        && TypedAddress::parse(&words::address(cell, false), None).is_some()
}

fn is_reference(cell: &str) -> bool {
    matches!(TypedAddress::parse(&words::address(cell, false), None), Some(TypedAddress::Reference(_)))
}
