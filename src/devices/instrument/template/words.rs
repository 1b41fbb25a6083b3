//! The words that makers use in the cells of a register table.

use super::ScaleEnds;
use crate::modbus::{ByteOrder, Table, ValueType, parse_number};

/// Returns `cell` in lower case, with only its letters and digits.
fn bare(cell: &str) -> String {
    cell.to_lowercase().replace(|letter: char| !letter.is_alphanumeric(), "")
}

/// Returns whether `text` has the whole words of `phrase`.
pub(super) fn holds(text: &str, phrase: &str) -> bool {
    let spaced = text.to_lowercase().replace(|letter: char| !letter.is_alphanumeric(), " ");
    format!(" {spaced} ").contains(&format!(" {phrase} "))
}

/// Returns the one table that a title or a heading speaks of.
pub(super) fn table_named_in(text: &str) -> Option<Table> {
    let is_named = |table: &Table| {
        let phrases = match table {
            Table::Holding => "holding",
            Table::Input => {
                "input register, input registers, registri di ingresso, registri d ingresso, registri input"
            }
            Table::Coils => "coil, coils",
            Table::Discrete => "discrete input, discrete inputs",
        };
        let function = table.function();
        let by_function = ["function", "function code", "funzione", "fc"].iter().any(|word| {
            holds(text, &format!("{word} {function}")) || holds(text, &format!("{word} 0{function}"))
        });
        by_function || phrases.split(", ").any(|phrase| holds(text, phrase))
    };
    let mut named = Table::ALL.into_iter().filter(is_named);
    named.next().filter(|_| named.next().is_none())
}

/// Returns how many registers a range such as `100-101` has.
pub(super) fn span(cell: &str, is_hex: bool) -> Option<u16> {
    let (first, last) = cell.split_once(['-', '–', '~']).or(cell.split_once(".."))?;
    let [first, last] = [first, last].map(|end| parse_number::<u32>(&address(end, is_hex)));
    (last?.checked_sub(first?)? + 1).try_into().ok()
}

/// Returns the first address of a cell that may hold a range, as [`crate::modbus::TypedAddress`] reads it.
pub(super) fn address(cell: &str, is_hex: bool) -> String {
    let first = cell
        .split(['-', '–', '~', '/'])
        .next()
        .unwrap_or_default()
        .split("..")
        .next()
        .unwrap_or_default()
        .trim();
    // Some manuals part a reference's table from its number with an x.
    if let Some((table @ ("3" | "4"), number)) = first.split_once(['x', 'X']) {
        return format!("{table}{number:0>4}");
    }
    let is_marked = first.to_lowercase().starts_with("0x") || first.ends_with(['h', 'H']);
    if is_hex && !is_marked { format!("0x{}", first.replace(' ', "")) } else { first.to_owned() }
}

pub(super) fn table(cell: &str) -> Option<Table> {
    // Where several functions are listed, the first is the one that reads.
    let word = bare(cell.split([',', '/', ';']).next()?);
    let function = word.trim_start_matches("fc").trim_start_matches("0x").trim_end_matches('h').parse::<u8>();
    let has = |parts: &[&str]| parts.iter().any(|part| word.contains(part));
    match (function, word.as_str()) {
        (Ok(function), _) => Table::ALL.into_iter().find(|table| table.function() == function),
        (_, "hr" | "4x") => Some(Table::Holding),
        (_, "ir" | "3x") => Some(Table::Input),
        (_, "di" | "1x") => Some(Table::Discrete),
        (_, "0x") => Some(Table::Coils),
        _ if has(&["discret", "digital", "status"]) && has(&["input", "ingress"]) || word == "discrete" => {
            Some(Table::Discrete)
        }
        _ if has(&["coil"]) => Some(Table::Coils),
        _ if has(&["holding", "keep"]) => Some(Table::Holding),
        _ if has(&["input", "ingress"]) => Some(Table::Input),
        _ => None,
    }
}

pub(super) fn is_access(cell: &str) -> bool {
    ["r", "ro", "rw", "w", "wo", "read", "readonly", "readwrite"].contains(&bare(cell).as_str())
}

pub(super) fn leaves_size_open(cell: &str) -> bool {
    ["int", "uint", "integer", "intero", "signed", "unsigned", "signedint", "unsignedint"]
        .contains(&bare(cell).as_str())
}

/// Returns a type, and any order that is named with it. A word such as `int` leaves the size to the count of `registers`.
pub(super) fn encoding(cell: &str, registers: Option<u16>) -> Option<(ValueType, Option<ByteOrder>)> {
    use ValueType::*;
    let mut word = bare(cell);
    let named_orders = ByteOrder::ALL.map(|order| (order.to_string(), order));
    let by_first_word =
        [("msw", ByteOrder::Abcd), ("lsw", ByteOrder::Cdab)].map(|(name, order)| (name.to_owned(), order));
    word = word.trim_end_matches("first").to_owned();
    let ending = named_orders.into_iter().chain(by_first_word).find(|(name, _)| word.ends_with(name));
    word.truncate(word.len() - ending.as_ref().map_or(0, |(name, _)| name.len()));
    let order = ending.map(|(_, order)| order);
    if ["bit", "bool", "boolean", "coil"].contains(&word.as_str()) {
        return Some((Bit, None));
    }
    let word = word
        .replace("real4", "real")
        .replace("bitmap", "word")
        .replace("ieee754", "")
        .replace("ieee", "")
        .replace("bits", "")
        .replace("bit", "");
    let letters = word.replace(|letter: char| letter.is_ascii_digit(), "");
    let (sizes, usual) =
        match letters.strip_suffix('t').filter(|stem| stem.ends_with("int")).unwrap_or(&letters) {
            "f" | "fp" | "float" | "floatingpoint" | "real" | "single" | "virgolamobile" => {
                ([None, Some(F32), Some(F64)], 2)
            }
            "double" | "lreal" => ([None, None, Some(F64)], 4),
            "u" | "uint" | "intu" | "unsigned" | "unsignedint" | "unsignedinteger" | "word" | "ushort"
            | "unsignedshort" | "senzasegno" | "interosenzasegno" => ([U16, U32, U64].map(Some), 1),
            "udint" | "dword" | "ulong" | "unsignedlong" => ([None, Some(U32), Some(U64)], 2),
            "i" | "s" | "int" | "sint" | "ints" | "integer" | "intero" | "signed" | "signedint"
            | "signedinteger" | "short" | "consegno" | "interoconsegno" => ([I16, I32, I64].map(Some), 1),
            "dint" | "long" | "signedlong" => ([None, Some(I32), Some(I64)], 2),
            _ => return None,
        };
    let digits = word.replace(|letter: char| !letter.is_ascii_digit(), "");
    let width = if digits.is_empty() {
        registers.unwrap_or(usual)
    } else {
        digits.parse::<u16>().ok().filter(|bits| bits % 16 == 0)? / 16
    };
    let kind = sizes.into_iter().flatten().find(|kind| kind.width() == width)?;
    Some((kind, order))
}

/// "Little endian" is left out, since makers mean either of two orders by it.
pub(super) fn order(cell: &str) -> Option<ByteOrder> {
    match bare(cell).as_str() {
        "ab" | "abcdefgh" | "big" | "bigendian" | "msw" | "mswfirst" => Some(ByteOrder::Abcd),
        "ghefcdab" | "wordswap" | "wordswapped" | "lsw" | "lswfirst" => Some(ByteOrder::Cdab),
        "ba" | "badcfehg" | "byteswap" | "byteswapped" => Some(ByteOrder::Badc),
        "hgfedcba" => Some(ByteOrder::Dcba),
        word => word.parse().ok(),
    }
}

/// `1.000` is one or a thousand, depending on who wrote it.
fn number(text: &str) -> Option<f64> {
    let text = text.trim().replace(',', ".");
    let number = match text.strip_prefix("10^") {
        Some(exponent) => format!("1e{exponent}").parse().ok(),
        None => text.parse().ok().filter(|_| !text.ends_with(".000") || text.starts_with('0')),
    };
    number.filter(|number: &f64| number.abs() <= 1e15)
}

/// Reads a factor such as `0.1`, `x10` or `1/100`, or two pairs such as `4=0;20=10`. Returns the raw readings and their
/// values. A negative factor is refused, since some makers give the exponent.
pub(super) fn scale(cell: &str) -> Option<ScaleEnds> {
    let pair =
        |text: &str| text.split_once('=').and_then(|(raw, value)| Some([number(raw)?, number(value)?]));
    let positive = |text: &str| number(text).filter(|number| *number > 0.0);
    let [raw, values] = match (cell.split_once(';'), cell.split_once(['/', ':'])) {
        _ if is_placeholder(cell) => [[0.0, 1.0]; 2],
        (Some((low, high)), _) => {
            pair(low).zip(pair(high)).map(|(low, high)| [[low[0], high[0]], [low[1], high[1]]])?
        }
        (None, Some((above, below))) => {
            [[0.0, positive(below)?], [0.0, if above.trim().is_empty() { 1.0 } else { positive(above)? }]]
        }
        (None, None) => [[0.0, 1.0], [0.0, positive(cell.trim_start_matches(['x', 'X', '×', '*']))?]],
    };
    (raw[0] != raw[1] && values[0] != values[1]).then_some([raw, values])
}

fn is_placeholder(cell: &str) -> bool {
    cell.chars().all(|letter| "-–—".contains(letter))
        || ["none", "n/a"].contains(&cell.to_lowercase().as_str())
}

/// Parts a unit such as `0.1 V` into its factor and its name. Only a power of ten before a plain unit is a factor.
pub(super) fn unit(cell: &str) -> (Option<ScaleEnds>, &str) {
    let name = cell.trim_start_matches(|letter: char| letter.is_ascii_digit() || ".,".contains(letter));
    let is_unit =
        name.trim_start().starts_with(|letter: char| letter.is_alphabetic() || "°%".contains(letter));
    let is_factor = |factor: f64| {
        [0.0001, 0.001, 0.01, 0.1, 1.0].contains(&factor)
            || ([10.0, 100.0].contains(&factor) && !name.contains('/'))
    };
    match number(&cell[..cell.len() - name.len()]) {
        _ if is_placeholder(cell) => (None, ""),
        Some(factor) if is_unit && is_factor(factor) => (Some([[0.0, 1.0], [0.0, factor]]), name.trim()),
        _ => (None, cell),
    }
}
