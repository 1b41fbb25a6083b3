//! The numbers that instruments keep in one, two or four registers.

use std::fmt;

/// Outside this range a float is written with an exponent, so that no cell of a log grows to hundreds of digits.
const PLAIN_FLOATS: std::ops::Range<f64> = 1e-9..1e15;

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display, strum::EnumString)]
#[strum(serialize_all = "lowercase", ascii_case_insensitive)]
pub enum ValueType {
    Bit,
    U16,
    I16,
    U32,
    I32,
    F32,
    U64,
    I64,
    F64,
}

impl ValueType {
    /// These are the types of registers, the commonest first.
    pub const OF_REGISTERS: [Self; 8] =
        [Self::U16, Self::I16, Self::F32, Self::U32, Self::I32, Self::F64, Self::U64, Self::I64];

    /// Returns how many addresses it takes.
    pub fn width(self) -> u16 {
        match self {
            Self::Bit | Self::U16 | Self::I16 => 1,
            Self::U32 | Self::I32 | Self::F32 => 2,
            Self::U64 | Self::I64 | Self::F64 => 4,
        }
    }

    /// Returns the least and the greatest value, unless it is a float.
    pub fn whole_range(self) -> Option<[i128; 2]> {
        let bits = 16 * self.width();
        match self {
            Self::Bit => Some([0, 1]),
            Self::U16 | Self::U32 | Self::U64 => Some([0, (1 << bits) - 1]),
            Self::I16 | Self::I32 | Self::I64 => Some([-(1 << (bits - 1)), (1 << (bits - 1)) - 1]),
            Self::F32 | Self::F64 => None,
        }
    }

    /// Reads a value as users type it, with either decimal mark. One that does not fit the type gives `None`.
    pub fn parse_value(self, text: &str) -> Option<Value> {
        let text = text.trim().to_ascii_lowercase().replace(',', ".");
        let Some([least, most]) = self.whole_range() else {
            let value = if self == Self::F32 {
                Value::Single(text.parse().ok()?)
            } else {
                Value::Double(text.parse().ok()?)
            };
            return Some(value).filter(|value| value.to_f64().is_finite());
        };
        let number = match text.as_str() {
            "on" | "true" if self == Self::Bit => 1,
            "off" | "false" if self == Self::Bit => 0,
            digits => digits.parse().ok().or_else(|| super::parse_number(digits))?,
        };
        (least..=most).contains(&number).then_some(Value::Whole(number))
    }
}

/// The order in which a value's bytes travel, where A is the most significant. The standard settles it only within one
/// register. Over four registers the same two choices apply: which register comes first, and which byte of each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, strum::Display, strum::EnumString)]
#[strum(serialize_all = "lowercase", ascii_case_insensitive)]
pub enum ByteOrder {
    #[default]
    Abcd,
    Cdab,
    Badc,
    Dcba,
}

impl ByteOrder {
    pub const ALL: [Self; 4] = [Self::Abcd, Self::Cdab, Self::Badc, Self::Dcba];

    /// Turns registers in this order into ones with the most significant byte first, or the other way round.
    fn arrange(self, words: &mut [u16]) {
        if matches!(self, Self::Cdab | Self::Dcba) {
            words.reverse();
        }
        if matches!(self, Self::Badc | Self::Dcba) {
            words.iter_mut().for_each(|word| *word = word.swap_bytes());
        }
    }
}

/// How a value is kept in bits or registers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding {
    pub kind: ValueType,
    pub order: ByteOrder,
}

impl Encoding {
    pub const BIT: Self = Self { kind: ValueType::Bit, order: ByteOrder::Abcd };
    pub const REGISTER: Self = Self { kind: ValueType::U16, order: ByteOrder::Abcd };

    /// Returns every way to read registers that can give another value, the likeliest first.
    pub fn of_registers() -> impl Iterator<Item = Self> {
        let is_wide = |kind: &ValueType| kind.width() > 1;
        let narrow = move |order| {
            ValueType::OF_REGISTERS
                .into_iter()
                .filter(move |kind| !is_wide(kind))
                .map(move |kind| Self { kind, order })
        };
        let wide = ValueType::OF_REGISTERS.into_iter().filter(is_wide);
        let wide = wide.flat_map(|kind| ByteOrder::ALL.map(|order| Self { kind, order }));
        narrow(ByteOrder::Abcd).chain(wide).chain(narrow(ByteOrder::Badc))
    }

    /// Reads the value that `words` begin with. It is `None` if they are too few.
    pub fn decode(self, words: &[u16]) -> Option<Value> {
        let mut arranged = [0; 4];
        let arranged = &mut arranged[..self.kind.width().into()];
        arranged.copy_from_slice(words.get(..arranged.len())?);
        if self.kind != ValueType::Bit {
            self.order.arrange(arranged);
        }
        let bits = arranged.iter().fold(0, |bits: u64, &word| bits << 16 | u64::from(word));
        Some(match self.kind {
            ValueType::Bit | ValueType::U16 | ValueType::U32 | ValueType::U64 => Value::Whole(bits.into()),
            ValueType::I16 => Value::Whole((bits as i16).into()),
            ValueType::I32 => Value::Whole((bits as i32).into()),
            ValueType::I64 => Value::Whole(bits.cast_signed().into()),
            ValueType::F32 => Value::Single(f32::from_bits(bits as u32)),
            ValueType::F64 => Value::Double(f64::from_bits(bits)),
        })
    }

    /// `value` must come from [`ValueType::parse_value`] for this type.
    pub fn encode(self, value: Value) -> Vec<u16> {
        let bits = match value {
            Value::Whole(number) => number as u64,
            Value::Single(number) => number.to_bits().into(),
            Value::Double(number) => number.to_bits(),
        };
        let mut words: Vec<u16> =
            (0..self.kind.width()).rev().map(|place| (bits >> (16 * place)) as u16).collect();
        if self.kind != ValueType::Bit {
            self.order.arrange(&mut words);
        }
        words
    }
}

/// A whole number is never held as a float, so that a 64-bit counter keeps all its digits.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Value {
    Whole(i128),
    Single(f32),
    Double(f64),
}

impl Value {
    /// Returns the number that its digits stand for, which for a single float is not its exact binary value.
    pub fn to_f64(self) -> f64 {
        match self {
            Self::Whole(number) => number as f64,
            Self::Single(number) => number.to_string().parse().unwrap_or(f64::NAN),
            Self::Double(number) => number,
        }
    }

    /// Returns how many digits it has after the decimal mark.
    pub fn decimals(self) -> u8 {
        self.to_f64()
            .to_string()
            .split_once('.')
            .map_or(0, |(_, digits)| digits.len().try_into().unwrap_or(u8::MAX))
    }

    /// Instruments give NaN or infinity for a quantity that they cannot measure.
    pub fn is_number(self) -> bool {
        match self {
            Self::Whole(_) => true,
            Self::Single(number) => number.is_finite(),
            Self::Double(number) => number.is_finite(),
        }
    }

    /// Returns whether it is a float of a size that most measurements have. Bytes in a wrong order seldom give one.
    pub fn is_likely_float(self) -> bool {
        !matches!(self, Self::Whole(_)) && (0.1..1e5).contains(&self.to_f64().abs())
    }
}

impl fmt::Display for Value {
    /// Writes the fewest digits that read back as the same value.
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Self::Whole(number) = self {
            return number.fmt(out);
        }
        let number = self.to_f64();
        match number.abs() {
            0.0 => out.write_str("0"),
            size if PLAIN_FLOATS.contains(&size) || !size.is_finite() => number.fmt(out),
            // Spreadsheets, and so Campo's reader, write an exponent with its sign.
            1.0.. => out.write_str(&format!("{number:e}").replace('e', "e+")),
            _ => write!(out, "{number:e}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn read(kind: ValueType, order: ByteOrder, words: &[u16]) -> String {
        Encoding { kind, order }.decode(words).unwrap().to_string()
    }

    #[test]
    fn each_order_takes_the_bytes_as_its_letters_say() {
        let [narrow, wide] = [
            [[0x0102, 0x0304], [0x0304, 0x0102], [0x0201, 0x0403], [0x0403, 0x0201]].map(Vec::from),
            [
                [0x0102, 0x0304, 0x0506, 0x0708],
                [0x0708, 0x0506, 0x0304, 0x0102],
                [0x0201, 0x0403, 0x0605, 0x0807],
                [0x0807, 0x0605, 0x0403, 0x0201],
            ]
            .map(Vec::from),
        ];
        for (place, order) in ByteOrder::ALL.into_iter().enumerate() {
            assert_eq!(read(ValueType::U32, order, &narrow[place]), 0x0102_0304.to_string());
            assert_eq!(read(ValueType::U64, order, &wide[place]), 0x0102_0304_0506_0708_u64.to_string());
        }
        assert_eq!(
            ByteOrder::ALL.map(|order| read(ValueType::I16, order, &[0xFFFE])),
            ["-2", "-2", "-257", "-257"]
        );
        assert_eq!(read(ValueType::Bit, ByteOrder::Dcba, &[1]), "1");
    }

    #[test]
    fn a_counter_keeps_every_digit_and_a_float_gains_none() {
        let order = ByteOrder::Abcd;
        assert_eq!(read(ValueType::U64, order, &[0xFFFF; 4]), "18446744073709551615");
        assert_eq!(read(ValueType::I64, order, &[0x8000, 0, 0, 1]), "-9223372036854775807");
        assert_eq!(read(ValueType::F32, order, &[17253, 28739]), "229.43852");
        assert_eq!(read(ValueType::F32, order, &[0x4366, 0x199A]), "230.1");
        assert_eq!(read(ValueType::F32, order, &[0x7F7F, 0xFFFF]), "3.4028235e+38");
        assert_eq!(read(ValueType::F32, order, &[0x8000, 1]), "-1e-45");
        assert_eq!(read(ValueType::F32, order, &[0x8000, 0]), "0");
        assert!(!Encoding { kind: ValueType::F32, order }.decode(&[0x7FC0, 0]).unwrap().is_number());
    }

    #[test]
    fn a_value_that_does_not_fit_its_type_is_refused() {
        use ValueType::*;
        for (kind, typed) in [
            (U16, "65536"),
            (U16, "-1"),
            (I16, "32768"),
            (U32, "1.5"),
            (U32, "1,000"),
            (F32, "1e39"),
            (F64, "nan"),
            (Bit, "2"),
            (U16, "on"),
        ] {
            assert_eq!(kind.parse_value(typed), None, "{kind} {typed}");
        }
        assert_eq!(
            [F32.parse_value("12,5"), U16.parse_value("0x10")],
            [Some(Value::Single(12.5)), Some(Value::Whole(16))]
        );
    }

    proptest! {
        #[test]
        fn what_is_shown_can_be_typed_and_gives_the_same_registers(words in any::<[u16; 4]>()) {
            for encoding in Encoding::of_registers() {
                let value = encoding.decode(&words).unwrap();
                if value.is_number() && value.to_f64() != 0.0 {
                    let typed = encoding.kind.parse_value(&value.to_string()).unwrap();
                    prop_assert_eq!(encoding.encode(typed), &words[..encoding.kind.width().into()]);
                }
            }
        }
    }
}
