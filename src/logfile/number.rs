//! One value of a sample, as the logger or a spreadsheet wrote it.

/// Up to this many digits fit a double exactly, so one division rounds as a full parser would.
pub(super) const MOST_DIGITS: usize = 15;
pub(super) const POWERS: [f64; 16] =
    [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum DecimalMark {
    Point,
    Comma,
}

impl DecimalMark {
    pub const ALL: [Self; 2] = [Self::Point, Self::Comma];

    /// Returns its name on the command line and in stored files.
    pub fn code(self) -> &'static str {
        match self {
            Self::Point => "point",
            Self::Comma => "comma",
        }
    }

    pub fn write(self, value: f64, decimals: u8) -> String {
        let mut bytes = Vec::new();
        self.write_into(&mut bytes, value, decimals);
        String::from_utf8(bytes).unwrap_or_default()
    }

    /// Writes `decimals` digits after the mark, or as many as it takes to read back as the same number.
    pub(super) fn write_into(self, out: &mut Vec<u8>, value: f64, decimals: u8) {
        let mark = if self == Self::Comma { b',' } else { b'.' };
        let scale = 10_f64.powi(decimals.into());
        let scaled = (value.abs() * scale).round();
        if decimals > 15 || scaled >= 1e15 || scaled / scale != value.abs() {
            return out.extend(value.to_string().bytes().map(|byte| if byte == b'.' { mark } else { byte }));
        }
        // Digit by digit from the right: general formatting would take most of an export's time.
        let (start, mut digits) = (out.len(), scaled as u64);
        for place in 0.. {
            if place == decimals && place > 0 {
                out.push(mark);
            }
            out.push(b'0' + (digits % 10) as u8);
            digits /= 10;
            if digits == 0 && place >= decimals {
                break;
            }
        }
        out.extend((value < 0.0).then_some(b'-'));
        out[start..].reverse();
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Number {
    pub value: f64,
    /// It was written with this many digits after the mark.
    pub decimals: u8,
    pub mark: Option<DecimalMark>,
    /// The mark could also be one that groups thousands, as in `1.020`.
    pub could_be_grouped: bool,
}

impl Number {
    pub fn whole(value: f64) -> Self {
        Self { value, decimals: 0, mark: None, could_be_grouped: false }
    }

    /// Reads `1.020` as a thousand and twenty, if the file's decimal mark is the other one.
    #[inline]
    pub fn settled(self, decimal_mark: Option<DecimalMark>) -> Self {
        let is_grouped = self.could_be_grouped && decimal_mark.is_some() && self.mark != decimal_mark;
        if is_grouped { Self::whole((self.value * 1000.0).round()) } else { self }
    }

    pub fn parse(text: &str) -> Option<Self> {
        // Loggers write nothing else, and each block's first row comes this way.
        if text.len() < 32
            && text.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b'.' | b'-'))
            && let Ok(value) = text.parse()
        {
            let (whole, fraction) = text.trim_start_matches('-').split_once('.').unzip();
            let decimals = fraction.map_or(0, str::len) as u8;
            let could_be_grouped = decimals == 3 && whole.is_some_and(is_leading_group);
            return Some(Self { value, decimals, mark: whole.map(|_| DecimalMark::Point), could_be_grouped });
        }
        let text = text.replace('\u{2212}', "-");
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((&text, "+0"));
        // Spreadsheets always write the exponent's sign. "20e5" is a damaged "20.5".
        let exponent: i16 = exponent.parse().ok().filter(|_| exponent.starts_with(['+', '-']))?;
        let unsigned = mantissa.strip_prefix(['-', '+']).unwrap_or(mantissa);
        let sign = &mantissa[..mantissa.len() - unsigned.len()];

        // The last mark is the decimal one, unless it repeats, as in 1.234.567.
        let last_mark = unsigned.rfind(['.', ',']).filter(|&at| !unsigned[..at].contains(&unsigned[at..=at]));
        let (whole, fraction) = last_mark.map_or((unsigned, ""), |at| (&unsigned[..at], &unsigned[at + 1..]));
        let digits = ungrouped(whole)?;
        if !is_digits(fraction) || digits.len() + fraction.len() == 0 {
            return None;
        }
        let value: f64 = format!("{sign}0{digits}.{fraction}e{exponent}").parse().ok()?;
        let decimals = i32::try_from(fraction.len()).ok()? - i32::from(exponent);
        value.is_finite().then(|| Self {
            value,
            decimals: u8::try_from(decimals.max(0)).unwrap_or(u8::MAX),
            mark: last_mark.map(|at| {
                if unsigned[at..].starts_with('.') { DecimalMark::Point } else { DecimalMark::Comma }
            }),
            could_be_grouped: fraction.len() == 3 && exponent == 0 && is_leading_group(whole),
        })
    }
}

fn is_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

fn is_leading_group(text: &str) -> bool {
    (1..=3).contains(&text.len()) && is_digits(text) && !text.starts_with('0')
}

/// Returns the digits of a whole number, which may be written in groups of three.
fn ungrouped(whole: &str) -> Option<String> {
    let Some(mark) = whole.chars().find(|letter| !letter.is_ascii_digit()) else {
        return Some(whole.to_owned());
    };
    let mut groups = whole.split(mark);
    let well_formed = ".,' \u{a0}\u{202f}".contains(mark)
        && groups.next().is_some_and(is_leading_group)
        && groups.all(|group| group.len() == 3 && is_digits(group));
    well_formed.then(|| whole.replace(mark, ""))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spreadsheet_spellings_give_the_value() {
        for (text, value) in [
            ("-5.2", -5.2),
            ("-5,2", -5.2),
            ("\u{2212}5,2", -5.2),
            ("+7", 7.0),
            (".5", 0.5),
            ("1.020,5", 1020.5),
            ("1,020.5", 1020.5),
            ("1 020", 1020.0),
            ("1.234.567", 1_234_567.0),
            ("1,5E+03", 1500.0),
        ] {
            assert_eq!(Number::parse(text).map(|number| number.value), Some(value), "{text}");
        }
    }

    #[test]
    fn anything_else_is_no_number() {
        for text in [
            "", "-", ".", "1.2.3", "1 2", "NaN", "inf", "1e+999", "20e5", "0x10", "--1", "1-", "19.00.51",
            "e5",
        ] {
            assert_eq!(Number::parse(text), None, "{text}");
        }
    }

    #[test]
    fn numbers_are_written_as_the_logger_does() {
        let written = [(20.0, 1), (-0.05, 2), (1020.0, 0), (0.125, 1)]
            .map(|(value, decimals)| DecimalMark::Comma.write(value, decimals));
        assert_eq!(written, ["20,0", "-0,05", "1020", "0,125"]);
    }

    proptest::proptest! {
        #[test]
        fn what_is_written_reads_back_the_same(text in "-?[0-9]{1,17}(\\.[0-9]{1,9})?", decimals in 0..20_u8) {
            let value = Number::parse(&text).unwrap().value;
            proptest::prop_assert_eq!(Number::parse(&DecimalMark::Comma.write(value, decimals)).unwrap().value, value);
        }
    }

    #[test]
    fn three_decimals_could_be_thousands() {
        let doubtful = |text| Number::parse(text).unwrap().could_be_grouped;
        assert!(doubtful("1.020") && doubtful("-12,500"));
        assert!(!doubtful("0.020") && !doubtful("1020.125") && !doubtful("1.02") && !doubtful("1.020,125"));
    }
}
