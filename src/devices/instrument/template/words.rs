//! The words that makers use in the cells of a register table.

use crate::modbus::{ByteOrder, Table, ValueType};

/// Returns `cell` in lower case, with only its letters and digits.
fn bare(cell: &str) -> String {
    cell.to_lowercase().replace(|letter: char| !letter.is_alphanumeric(), "")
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
        _ if has(&["holding"]) => Some(Table::Holding),
        _ if has(&["input", "ingress"]) => Some(Table::Input),
        _ => None,
    }
}

pub(super) fn is_access(cell: &str) -> bool {
    ["r", "ro", "rw", "w", "wo", "read", "readonly", "readwrite"].contains(&bare(cell).as_str())
}

pub(super) fn register_count(cell: &str) -> Option<u16> {
    cell.parse().ok()
}

/// Returns a type, and any order that is named with it. A word such as `int` leaves the size to the count of `registers`.
pub(super) fn encoding(cell: &str, registers: Option<u16>) -> Option<(ValueType, Option<ByteOrder>)> {
    use ValueType::*;
    let mut word = bare(cell);
    let order = ByteOrder::ALL.into_iter().find(|order| word.ends_with(&order.to_string()));
    word.truncate(word.len() - order.map_or(0, |_| 4));
    if ["bit", "bool", "boolean", "coil"].contains(&word.as_str()) {
        return Some((Bit, None));
    }
    let word = word.replace("ieee754", "").replace("ieee", "").replace("bits", "").replace("bit", "");
    let letters = word.replace(|letter: char| letter.is_ascii_digit(), "");
    let (sizes, usual) =
        match letters.strip_suffix('t').filter(|stem| stem.ends_with("int")).unwrap_or(&letters) {
            "f" | "float" | "floatingpoint" | "real" | "single" | "virgolamobile" => {
                ([None, Some(F32), Some(F64)], 2)
            }
            "double" | "lreal" => ([None, None, Some(F64)], 4),
            "u" | "uint" | "intu" | "unsigned" | "unsignedint" | "unsignedinteger" | "word" | "ushort"
            | "unsignedshort" | "senzasegno" => ([U16, U32, U64].map(Some), 1),
            "udint" | "dword" | "ulong" | "unsignedlong" => ([None, Some(U32), Some(U64)], 2),
            "i" | "s" | "int" | "sint" | "ints" | "integer" | "intero" | "signed" | "signedint"
            | "signedinteger" | "short" | "consegno" => ([I16, I32, I64].map(Some), 1),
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

fn number(text: &str) -> Option<f64> {
    text.trim().replace(',', ".").parse().ok().filter(|number: &f64| number.abs() <= 1e15)
}

/// Reads a factor such as `0.1`, `x10` or `1/100`, or two pairs such as `4=0;20=10`. Returns the raw readings and their values.
pub(super) fn scale(cell: &str) -> Option<[[f64; 2]; 2]> {
    let pair =
        |text: &str| text.split_once('=').and_then(|(raw, value)| Some([number(raw)?, number(value)?]));
    let [raw, values] = match (cell.split_once(';'), cell.split_once('/')) {
        _ if ["-", "–"].contains(&cell) => [[0.0, 1.0]; 2],
        (Some((low, high)), _) => {
            pair(low).zip(pair(high)).map(|(low, high)| [[low[0], high[0]], [low[1], high[1]]])?
        }
        (None, Some((above, below))) => {
            [[0.0, number(below)?], [0.0, if above.trim().is_empty() { 1.0 } else { number(above)? }]]
        }
        (None, None) => [[0.0, 1.0], [0.0, number(cell.trim_start_matches(['x', 'X', '×', '*']))?]],
    };
    (raw[0] != raw[1] && values[0] != values[1]).then_some([raw, values])
}

/// Parts a unit such as `0.1 V` into its factor and its name.
pub(super) fn unit(cell: &str) -> (Option<[[f64; 2]; 2]>, &str) {
    let name = cell.trim_start_matches(|letter: char| letter.is_ascii_digit() || ".,".contains(letter));
    match number(&cell[..cell.len() - name.len()]) {
        _ if ["-", "–", "none"].contains(&cell.to_lowercase().as_str()) => (None, ""),
        Some(factor) if factor != 0.0 && !name.starts_with('/') => {
            (Some([[0.0, 1.0], [0.0, factor]]), name.trim())
        }
        _ => (None, cell),
    }
}
