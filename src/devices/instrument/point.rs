//! A point is one named value of one slave. It is written `NAME=SLAVE:TABLE:ADDRESS:TYPE[:ORDER]`.

use std::collections::HashSet;
use std::fmt;
use std::ops::Deref;
use std::sync::Arc;

use super::record::COUNT_CHANNEL;
use crate::logfile::{LONGEST_LINE, MOST_CHANNELS};
use crate::modbus::{Block, ByteOrder, Encoding, Mode, Register, Slave, Table, TypedAddress, ValueType};

/// A spreadsheet takes a cell that begins with one of these for a formula.
const FORMULA_MARKS: [char; 4] = ['=', '+', '-', '@'];

/// Each converts into the id of its message, which takes the point as `$item`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::IntoStaticStr)]
pub enum PointError {
    #[strum(serialize = "error-point-form")]
    Form,
    #[strum(serialize = "error-point-name")]
    Name,
    #[strum(serialize = "error-point-name-taken")]
    NameTaken,
    #[strum(serialize = "error-point-slave")]
    Slave,
    #[strum(serialize = "error-point-table")]
    Table,
    #[strum(serialize = "error-point-address")]
    Address,
    /// The address is a reference to another table than the one given.
    #[strum(serialize = "error-point-reference")]
    Reference,
    #[strum(serialize = "error-point-type")]
    Type,
    #[strum(serialize = "error-point-order")]
    Order,
    #[strum(serialize = "error-point-too-many")]
    TooMany,
}

/// Why a value is not sent to a point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WriteRefusal {
    ReadOnly,
    /// A gateway takes unit 0 for a broadcast, and would write to every slave behind it.
    Broadcast,
    Value,
}

/// It heads a column of the log, and is the name of that channel.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PointName(String);

impl PointName {
    pub const MAX_LENGTH: usize = 60;

    pub fn new(text: &str) -> Result<Self, PointError> {
        let text = text.trim();
        let is_sound = (1..=Self::MAX_LENGTH).contains(&text.chars().count())
            && !text.starts_with(FORMULA_MARKS)
            && !text.contains(|letter: char| letter.is_control() || letter == '"');
        if is_sound { Ok(Self(text.to_owned())) } else { Err(PointError::Name) }
    }

    /// Makes a name of any text, with `ending` kept whole.
    pub fn tidied(text: &str, ending: &str) -> Self {
        let clean = |text: &str| text.replace('"', "'").replace(char::is_control, " ");
        let ending: String = clean(ending).chars().take(Self::MAX_LENGTH / 2).collect();
        let text = clean(text);
        let lead = if text.trim().is_empty() || text.trim().starts_with(FORMULA_MARKS) { "P " } else { "" };
        let start: String =
            lead.chars().chain(text.trim().chars()).take(Self::MAX_LENGTH - ending.chars().count()).collect();
        Self(format!("{}{ending}", start.trim_end()).trim_end().to_owned())
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// The comparison ignores case, as a channel's does.
    pub fn is(&self, other: &str) -> bool {
        self.0.to_lowercase() == other.trim().to_lowercase()
    }
}

impl fmt::Display for PointName {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.0)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Point {
    pub name: PointName,
    pub slave: Slave,
    block: Block,
    encoding: Encoding,
}

impl Point {
    pub fn new(
        name: PointName,
        slave: Slave,
        first: Register,
        encoding: Encoding,
    ) -> Result<Self, PointError> {
        if first.table.holds_bits() != (encoding.kind == ValueType::Bit) {
            return Err(PointError::Type);
        }
        let block = first.block_of(encoding.kind.width().into()).ok_or(PointError::Address)?;
        Ok(Self { name, slave, block, encoding })
    }

    pub fn parse(text: &str, mode: Mode) -> Result<Self, PointError> {
        let (name, place) = text.rsplit_once('=').ok_or(PointError::Form)?;
        let parts: Vec<&str> = place.split(':').map(str::trim).collect();
        let ([slave, table, address, kind], order @ ([] | [_])) =
            parts.split_first_chunk().ok_or(PointError::Form)?
        else {
            return Err(PointError::Form);
        };
        let (name, slave) = (PointName::new(name)?, mode.parse_slave(slave).ok_or(PointError::Slave)?);
        let table: Table = table.parse().map_err(|_| PointError::Table)?;
        let first = TypedAddress::parse(address, Some(table)).ok_or(PointError::Address)?.register(table);
        if first.table != table {
            return Err(PointError::Reference);
        }
        let kind = kind.parse().map_err(|_| PointError::Type)?;
        let order = order.first().map(|order| order.parse()).transpose().map_err(|_| PointError::Order)?;
        Self::new(name, slave, first, Encoding { kind, order: order.unwrap_or_default() })
    }

    pub fn check_writable(&self) -> Result<(), WriteRefusal> {
        match self.slave.number() {
            _ if !self.block.first.table.is_writable() => Err(WriteRefusal::ReadOnly),
            0 => Err(WriteRefusal::Broadcast),
            _ => Ok(()),
        }
    }

    pub fn block(&self) -> Block {
        self.block
    }

    pub fn encoding(&self) -> Encoding {
        self.encoding
    }
}

impl fmt::Display for Point {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (first, Encoding { kind, order }) = (self.block.first, self.encoding);
        write!(out, "{}={}:{}:{}:{kind}", self.name, self.slave, first.table.code(), first.typed_address())?;
        if order == ByteOrder::default() { Ok(()) } else { write!(out, ":{order}") }
    }
}

/// A station's points, in the order of their columns. They fit one log, and no two have one name.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Points(Arc<[Point]>);

impl Points {
    /// A log's last channel counts the points that were read.
    pub const MOST: usize = MOST_CHANNELS - 1;

    /// The error names the first point that does not fit.
    pub fn new(points: Vec<Point>) -> Result<Self, (PointError, String)> {
        let mut names = HashSet::from([COUNT_CHANNEL.to_lowercase()]);
        let mut legend_bytes = 64;
        for (place, point) in points.iter().enumerate() {
            legend_bytes += point.name.0.len() + 1;
            if place == Self::MOST || legend_bytes > LONGEST_LINE {
                return Err((PointError::TooMany, point.name.to_string()));
            }
            if !names.insert(point.name.0.to_lowercase()) {
                return Err((PointError::NameTaken, point.name.to_string()));
            }
        }
        Ok(Self(points.into()))
    }

    /// Reads a point from each line. The error holds the line that is wrong.
    pub fn parse(text: &str, mode: Mode) -> Result<Self, (PointError, String)> {
        let lines = text.lines().filter(|line| !line.trim().is_empty()).take(Self::MOST + 1);
        let points = lines.map(|line| Point::parse(line, mode).map_err(|error| (error, line.to_owned())));
        Self::new(points.collect::<Result<_, _>>()?)
    }

    pub fn named(&self, name: &str) -> Option<&Point> {
        self.iter().find(|point| point.name.is(name))
    }

    /// Returns each slave once, in the order of addresses.
    pub fn slaves(&self) -> Vec<Slave> {
        let mut slaves: Vec<Slave> = self.iter().map(|point| point.slave).collect();
        slaves.sort();
        slaves.dedup();
        slaves
    }
}

impl Deref for Points {
    type Target = [Point];

    fn deref(&self) -> &[Point] {
        &self.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_point_is_stored_with_its_address_from_zero() {
        for (typed, stored) in [
            ("Volt(V)=1:input:0:f32", "Volt(V)=1:input:0:f32"),
            (" Volt (V) = 1 : Input : 30001 : F32 : ABCD ", "Volt (V)=1:input:0:f32"),
            ("a=b:c=0x11:holding:40108:u64:dcba", "a=b:c=17:holding:107:u64:dcba"),
            ("Sun=1:holding:0x9C41:i16", "Sun=1:holding:0x9C41:i16"),
            ("Door=247:discrete:10001:bit", "Door=247:discrete:0:bit"),
        ] {
            let point = Point::parse(typed, Mode::Rtu).unwrap();
            assert_eq!((point.to_string(), Point::parse(stored, Mode::Rtu)), (stored.to_owned(), Ok(point)));
        }
    }

    #[test]
    fn each_mistake_has_its_own_error() {
        use PointError::*;
        for (typed, error) in [
            ("V", Form),
            ("V=1:input:0", Form),
            ("V=1:input:0:f32:abcd:1", Form),
            ("=1:input:0:f32", Name),
            ("=SUM(A1)=1:input:0:f32", Name),
            ("a\"b=1:input:0:f32", Name),
            ("V=0:input:0:f32", Slave),
            ("V=255:input:0:f32", Slave),
            ("V=1:output:0:f32", Table),
            ("V=1:input:65535:f32", Address),
            ("V=1:holding:30001:f32", Reference),
            ("V=1:input:0:float", Type),
            ("V=1:input:0:bit", Type),
            ("V=1:coils:0:u16", Type),
            ("V=1:input:0:f32:abdc", Order),
        ] {
            assert_eq!(Point::parse(typed, Mode::Rtu), Err(error), "{typed}");
        }
        assert!(
            ["V=0:input:0:f32", "V=255:input:0:f32"]
                .iter()
                .all(|typed| Point::parse(typed, Mode::Tcp).is_ok())
        );
    }

    #[test]
    fn the_points_of_a_station_fit_its_log() {
        let many = |count: usize, name: &str| {
            (0..count).map(|n| format!("{name}{n}=1:input:{n}:u16\n")).collect::<String>()
        };
        let error = |text: &str| Points::parse(text, Mode::Rtu).err().map(|(error, _)| error);
        assert_eq!([error(&many(255, "P")), error(&many(256, "P"))], [None, Some(PointError::TooMany)]);
        assert_eq!(error(&many(255, &"é".repeat(55))), Some(PointError::TooMany));
        assert_eq!(error("V=1:input:0:u16\nv=2:input:0:u16"), Some(PointError::NameTaken));
        assert_eq!(error("Points-OK=1:input:0:u16"), Some(PointError::NameTaken));
    }

    #[test]
    fn any_text_can_be_tidied_into_a_name() {
        for text in ["", "=1+1", " -12V", "a\"b\tc", &"é".repeat(100)] {
            let name = PointName::tidied(text, "(V)");
            assert!(
                PointName::new(name.as_str()) == Ok(name.clone()) && name.as_str().ends_with("(V)"),
                "{name}"
            );
        }
    }
}
