//! What one line of a log is. This is the plain reading, and the definition of the format.

use super::encoding::decode_text;
use super::number::{DecimalMark, Number};
use super::stamp::{Cursor, DateOrder, Stamp};

/// A longer line is damage, and is passed over unread. A full row of 16 channels has about 160 bytes.
pub const LONGEST_LINE: usize = 16 * 1024;

/// The byte between fields.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Separator(pub u8);

impl Separator {
    pub const ALL: [Self; 3] = [Self::TAB, Self::SEMICOLON, Self::COMMA];
    pub const TAB: Self = Self(b'\t');
    pub const SEMICOLON: Self = Self(b';');
    pub const COMMA: Self = Self(b',');
    /// Only other programs' tables have it.
    pub const BAR: Self = Self(b'|');
}

impl Default for Separator {
    fn default() -> Self {
        Self::TAB
    }
}

/// What holds for all the lines of one file.
#[derive(Clone, Copy, Debug)]
pub(super) struct Syntax {
    pub separator: Separator,
    pub order: DateOrder,
    /// A row's date and time share a field, and so may share a name in the legend.
    pub joined: bool,
    /// This is the decimal mark, if it is known. The other one then groups thousands.
    pub numbers: Option<DecimalMark>,
}

impl From<Separator> for Syntax {
    /// The rest is as a logger writes it.
    fn from(separator: Separator) -> Self {
        Self { separator, order: DateOrder::DayFirst, joined: false, numbers: None }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum LogLine {
    Blank,
    /// It has a cell for each field, which is `None` where that is empty. At least one has a number.
    Sample {
        time: Stamp,
        cells: Vec<Option<Number>>,
    },
    /// The logger's events have no documented format: any dated text is one.
    Event {
        time: Stamp,
        text: String,
    },
    /// It holds the names of the channels, after those of the date and time. Any may be empty.
    Legend(Vec<String>),
    /// It is a title if a legend follows it, and otherwise damage.
    Text(String),
    /// Its date exists, but not in the order of the file's dates.
    OtherOrder,
    Damaged,
}

/// Whether a channel's name says that nothing is wired to it.
pub fn is_unconnected(name: &str) -> bool {
    let name = name.split_once(" (").map_or(name, |(name, _number)| name);
    name.replace(['.', ' '], "").eq_ignore_ascii_case("NC")
}

/// A power cut can leave a run of NULs in place of a line end.
pub(super) fn ends_line(byte: u8) -> bool {
    matches!(byte, b'\r' | b'\n' | 0)
}

impl LogLine {
    /// `bytes` has no line end in it.
    pub fn parse(bytes: &[u8], syntax: Syntax) -> Self {
        let separator = syntax.separator;
        if bytes.len() > LONGEST_LINE {
            return Self::Damaged;
        }
        let mut cursor = Cursor::new(bytes);
        cursor.skip(b" \"");
        let Some(date) = cursor.date() else { return undated(bytes, syntax) };
        let apart = cursor.skip(&[b' ', b'"', b'T', separator.0]);
        let Some(seconds) = cursor.time().filter(|_| apart) else { return undated(bytes, syntax) };
        let Some(midnight) = date.midnight(syntax.order) else {
            let exists =
                [DateOrder::DayFirst, DateOrder::MonthFirst].map(|order| date.midnight(order).is_some());
            return if exists.contains(&true) { Self::OtherOrder } else { Self::Damaged };
        };
        cursor.skip(b" \"");
        dated(Stamp(midnight.0 + seconds), cursor.rest, separator)
    }
}

/// Reads a line that has a date. `rest` is what follows the time.
fn dated(time: Stamp, rest: &[u8], separator: Separator) -> LogLine {
    let fields = split(rest, separator);
    let cells: Vec<Option<Number>> = fields[1..].iter().map(|field| Number::parse(field)).collect();
    let numbers = cells.iter().flatten().count();
    let filled: Vec<&str> = fields.iter().map(String::as_str).filter(|field| !field.is_empty()).collect();
    if numbers > 0 && numbers == filled.len() {
        return LogLine::Sample { time, cells };
    }
    // Mostly numbers with a stray word is a damaged sample.
    let letters = |field: &str| field.chars().filter(|letter| letter.is_alphabetic()).count();
    let is_words =
        |field: &&str| letters(field) >= 2 && !field.starts_with('#') && field.parse::<f64>().is_err();
    if (numbers == 0 && filled.iter().any(is_words))
        || (numbers <= 2 && filled.first().is_some_and(|field| letters(field) > 3))
    {
        return LogLine::Event { time, text: filled.join(" ") };
    }
    LogLine::Damaged
}

fn undated(bytes: &[u8], syntax: Syntax) -> LogLine {
    let mut fields = split(bytes, syntax.separator);
    // Excel pads every line to the width of the widest. Ctrl-Z is the end-of-file mark of DOS.
    let filled: Vec<&str> =
        fields.iter().map(String::as_str).filter(|field| !["", "\u{1a}"].contains(field)).collect();
    let starts = |words: &[&str]| words.iter().any(|word| fields[0].eq_ignore_ascii_case(word));
    let names_time = |field: &str| ["Ora", "Time"].iter().any(|word| field.eq_ignore_ascii_case(word));
    if filled.is_empty() {
        LogLine::Blank
    } else if syntax.joined && filled.len() > 1 && starts(&["Data", "Date"]) && !names_time(&fields[1]) {
        LogLine::Legend(fields.split_off(1))
    } else if fields.len() > 2
        && !fields[1].is_empty()
        && (starts(&["Data", "Date"]) || ["Ora", "Time"].contains(&fields[1].as_str()))
    {
        // Either word will do: the other may be damaged, and the manual does not show an English legend.
        LogLine::Legend(fields.split_off(2))
    } else if filled.len() > 1
        && starts(&["Data e ora", "Date and time", "Date time", "DateTime", "Timestamp"])
    {
        LogLine::Legend(fields.split_off(1))
    } else {
        LogLine::Text(filled.join(" "))
    }
}

/// Returns the trimmed fields, at least one. A field wholly in quotes may hold separators and doubled quotes.
fn split(bytes: &[u8], separator: Separator) -> Vec<String> {
    let text = decode_text(bytes);
    let separator = char::from(separator.0);
    let mut fields = Vec::new();
    // Files that were joined have a byte-order mark in mid-file.
    let mut rest = Some(text.trim_start_matches('\u{feff}'));
    while let Some(text) = rest {
        let (field, after) = quoted(text, separator).unwrap_or_else(|| match text.split_once(separator) {
            Some((field, after)) => (field.to_owned(), Some(after)),
            None => (text.to_owned(), None),
        });
        fields.push(field.trim().to_owned());
        rest = after;
    }
    fields
}

/// Returns the quoted field at the start of `text`, and what follows its separator.
fn quoted(text: &str, separator: char) -> Option<(String, Option<&str>)> {
    let mut rest = text.trim_start_matches(' ').strip_prefix('"')?;
    let mut field = String::new();
    loop {
        let (part, after) = rest.split_once('"')?;
        field.push_str(part);
        if let Some(more) = after.strip_prefix('"') {
            field.push('"');
            rest = more;
            continue;
        }
        let after = after.trim_start_matches(' ');
        return if after.is_empty() {
            Some((field, None))
        } else {
            Some((field, Some(after.strip_prefix(separator)?)))
        };
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn parse(text: &str) -> LogLine {
        LogLine::parse(text.as_bytes(), Separator::TAB.into())
    }

    fn values(line: LogLine) -> Vec<Option<f64>> {
        let LogLine::Sample { cells, .. } = line else { panic!("{line:?} is no sample") };
        cells.iter().map(|cell| cell.map(|number| number.value)).collect()
    }

    #[test]
    fn a_sample_keeps_its_empty_cells() {
        assert_eq!(values(parse("05/10/2010\t19:00:51\t20.0\t\t-1")), [Some(20.0), None, Some(-1.0)]);
        let quoted = LogLine::parse(br#""05/10/2010","19.00.51","20,5", 3"#, Separator(b',').into());
        assert_eq!(values(quoted), [Some(20.5), Some(3.0)]);
    }

    #[test]
    fn dated_text_is_an_event() {
        let time = Stamp::parse("05/10/2010 19:00:51").unwrap();
        for line in ["05/10/2010\t19:00:51\tAllarmi azzerati\t\t", "05/10/2010 19:00:51 Allarmi azzerati"] {
            assert_eq!(parse(line), LogLine::Event { time, text: "Allarmi azzerati".into() }, "{line}");
        }
    }

    #[test]
    fn damage_is_neither_sample_nor_event() {
        for line in [
            "05/10/2010\t19:00:51",
            "05/10/2010\t19:00:51\t20.0\t6#.1",
            "05/10/2010\t19:00:51\t20.0\tNaN\t1020",
            "05/10/2010\t19:00:51\txx\t65.1\t1020\t500",
            "05/10/2010\t19:00:51\tERR\t6",
            "05/10/2010\t19:00:51\tNaN\tinf",
            "31/02/2010\t19:00:51\t20.0",
        ] {
            assert_eq!(parse(line), LogLine::Damaged, "{line}");
        }
        assert_eq!(parse("10/25/2010\t19:00:51\t20.0"), LogLine::OtherOrder);
    }

    #[test]
    fn legends_come_in_both_languages() {
        for line in ["Data\tOra\tT\tN.C.", "Da#a\tOra\tT\tN.C.", "Date\tTime\tT\t\"N.C.\""] {
            assert_eq!(parse(line), LogLine::Legend(vec!["T".into(), "N.C.".into()]), "{line}");
        }
        assert_eq!(parse("Data logger 2\t\t"), LogLine::Text("Data logger 2".into()));
        assert_eq!(parse("\t\t"), LogLine::Blank);
    }

    proptest! {
        #[test]
        fn a_sample_always_has_a_finite_number(tail in "[0-9\t\"., eE+\u{a0}é-]{0,30}") {
            if let LogLine::Sample { cells, .. } = parse(&format!("05/10/2010\t19:00:51{tail}")) {
                prop_assert!(cells.iter().flatten().count() > 0);
                prop_assert!(cells.iter().flatten().all(|number| number.value.is_finite()));
            }
        }
    }
}
