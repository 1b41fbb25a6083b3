//! The many ways in which one field holds a date, a time of day, or both.

use crate::logfile::stamp::{Cursor, Stamp, WrittenDate, YearPlace};

/// Each month's name in English, Italian, German, French, Spanish, Portuguese and Dutch. Any beginning of three letters
/// or more stands for it.
const MONTHS: [&str; 12] = [
    "january gennaio januar jänner janvier enero janeiro januari",
    "february febbraio februar février fevrier febrero fevereiro februari",
    "march marzo märz mrz mars março maart mrt",
    "april aprile avril abril",
    "may maggio mai mayo maio mei",
    "june giugno juni juin junio junho",
    "july luglio juli juillet julio julho",
    "august agosto août aout augustus",
    "september settembre septembre septiembre setembro",
    "october ottobre oktober octobre octubre outubro",
    "november novembre noviembre novembro",
    "december dicembre dezember décembre decembre diciembre dezembro",
];

/// It has a date, a time of day, or both.
#[derive(Clone, Copy, Default)]
pub(super) struct Moment<'a> {
    pub date: Option<WrittenDate>,
    /// This counts from midnight. `24:00` is a whole day.
    pub seconds: Option<i64>,
    /// A fraction of a second was cut off.
    pub has_fraction: bool,
    /// This is the zone as it was written. It does not move the time.
    pub zone: &'a [u8],
}

impl<'a> Moment<'a> {
    #[inline]
    pub fn parse(field: &'a [u8]) -> Option<Self> {
        Self::date_first(field).or_else(|| Self::unusual(field))
    }

    /// Reads a time of day by itself, so that `10.11.12` is no date.
    pub fn time_of_day(field: &'a [u8]) -> Option<Self> {
        let mut cursor = Cursor::new(field);
        let moment = Self::default().with_time(&mut cursor, b":.h")?;
        cursor.rest.is_empty().then_some(moment)
    }

    #[inline]
    fn date_first(field: &'a [u8]) -> Option<Self> {
        let mut cursor = Cursor::new(field);
        let date = numeric_date(&mut cursor)?;
        Self::after_date(date, cursor)
    }

    #[cold]
    fn unusual(field: &'a [u8]) -> Option<Self> {
        let time_first = || {
            let mut cursor = Cursor::new(field);
            let moment = Self::default().with_time(&mut cursor, b":")?;
            cursor.skip(b" ,-");
            let date = if cursor.rest.is_empty() { None } else { Some(Self::dated(cursor.rest)?.date?) };
            Some(Self { date, ..moment })
        };
        let after_weekday = || {
            let mut cursor = Cursor::new(field);
            (word(&mut cursor).len() >= 2 && cursor.skip(b"., ")).then(|| Self::dated(cursor.rest))?
        };
        Self::dated(field).or_else(time_first).or_else(after_weekday)
    }

    fn dated(field: &'a [u8]) -> Option<Self> {
        let month_alone = || match *field {
            [_, _, _, _, b'-' | b'/', _, _] => {
                Some(Self::on(WrittenDate::known(whole(&field[..4])?, whole(&field[5..])?, 1)))
            }
            _ => None,
        };
        Self::date_first(field)
            .or_else(|| Self::packed(field))
            .or_else(|| Self::with_month_name(field))
            .or_else(month_alone)
    }

    fn on(date: WrittenDate) -> Self {
        Self { date: Some(date), ..Self::default() }
    }

    #[inline]
    fn after_date(date: WrittenDate, mut cursor: Cursor<'a>) -> Option<Self> {
        let is_apart = cursor.skip(b" T_,:-@.");
        // The day of the week may follow in brackets.
        if let [b'(', rest @ ..] = cursor.rest {
            cursor.rest = rest;
            word(&mut cursor);
            cursor.skip(b") ");
        }
        let (dated, rest) = (Self::on(date), cursor.rest);
        if rest.is_empty() {
            return Some(dated);
        }
        let moment = dated.with_time(&mut cursor, b":.h-").filter(|_| cursor.rest.is_empty());
        moment.or_else(|| dated.with_packed_time(rest)).filter(|_| is_apart)
    }

    /// Reads `20200115`, with or without the hour, minute and second after it.
    fn packed(field: &'a [u8]) -> Option<Self> {
        let (digits, rest) = field.split_at_checked(8)?;
        let date = WrittenDate::known(whole(&digits[..4])?, whole(&digits[4..6])?, whole(&digits[6..])?);
        match rest {
            _ if !date.exists() => None,
            [b'0'..=b'9', _, b':', ..] => Some(Self { date: Some(date), ..Self::time_of_day(rest)? }),
            [b'0'..=b'9', ..] => Self::on(date).with_packed_time(rest),
            _ => Self::after_date(date, Cursor::new(rest)),
        }
    }

    /// Reads `5 Oct 2024`, `05-ott-24`, `2024-Oct-05`, `October 5th, 2024` and `Oct 5 10:00:00 2024`.
    fn with_month_name(field: &'a [u8]) -> Option<Self> {
        const JOINTS: &[u8] = b" -/.,";
        let mut cursor = Cursor::new(field);
        let before = cursor.digits();
        cursor.skip(JOINTS);
        let month = month_named(word(&mut cursor))?;
        cursor.skip(JOINTS);
        let (day, year) = match (before, cursor.digits()?) {
            (Some((year, 4)), (day, 1..=2)) => (day, (year, 4)),
            (Some((day, 1..=2)), year) => (day, year),
            (None, (day, 1..=2)) => {
                word(&mut cursor);
                cursor.skip(JOINTS);
                let mut ahead = Cursor::new(cursor.rest);
                if let Some(moment) = Self::default().with_time(&mut ahead, b":") {
                    let year = whole(ahead.rest.trim_ascii())?;
                    return Some(Self { date: Some(WrittenDate::known(year, month, day)), ..moment });
                }
                (day, cursor.digits()?)
            }
            _ => return None,
        };
        let year = match year {
            (year, 4) => year,
            (year, 2) => WrittenDate::whole_year(year),
            _ => return None,
        };
        Self::after_date(WrittenDate::known(year, month, day), cursor)
    }

    /// Reads a time whose parts are joined by one of `marks`, with any fraction, half of the day and zone.
    #[inline]
    fn with_time(mut self, cursor: &mut Cursor<'a>, marks: &[u8]) -> Option<Self> {
        let (mut hour, 1..=2) = cursor.digits()? else { return None };
        let mark = cursor.one_of(marks)?;
        // Home-made loggers write 10:5:3, but 10.5 is a number.
        let part = |cursor: &mut Cursor<'_>| match cursor.digits()? {
            (part @ 0..60, 2) => Some(part),
            (part, 1) if mark == b':' => Some(part),
            _ => None,
        };
        let (minute, mut second) = (part(cursor)?, 0);
        if cursor.one_of(&[mark]).is_some() {
            second = part(cursor)?;
            if let [b'.' | b',' | b':', b'0'..=b'9', ..] = cursor.rest {
                let length = cursor.rest[1..].iter().take_while(|byte| byte.is_ascii_digit()).count();
                self.has_fraction = cursor.rest[1..=length].iter().any(|&digit| digit != b'0');
                cursor.rest = &cursor.rest[1 + length..];
            }
        }
        if !cursor.rest.is_empty() {
            hour = match half_of_day(cursor) {
                Some(is_afternoon) if hour <= 12 => hour % 12 + 12 * u32::from(is_afternoon),
                Some(false) => return None,
                _ => hour,
            };
            self.zone = zone(cursor);
        }
        Some(Self { seconds: Some(seconds_of(hour, minute, second)?), ..self })
    }

    /// Reads `06`, `0630` or `063000`, with any zone.
    fn with_packed_time(self, text: &'a [u8]) -> Option<Self> {
        let (digits, rest) = text.split_at(text.iter().take_while(|byte| byte.is_ascii_digit()).count());
        let part = |place: usize| digits.get(2 * place..2 * place + 2).map_or(Some(0), whole);
        let seconds = Some(seconds_of(part(0)?, part(1)?, part(2)?)?);
        let mut cursor = Cursor::new(rest);
        let zone = zone(&mut cursor);
        (matches!(digits.len(), 2 | 4 | 6) && cursor.rest.is_empty()).then_some(Self {
            seconds,
            zone,
            ..self
        })
    }
}

pub(super) fn seconds_of(hour: u32, minute: u32, second: u32) -> Option<i64> {
    let seconds = i64::from(hour) * 3600 + i64::from(minute * 60 + second);
    (minute < 60 && second < 60 && seconds <= Stamp::DAY).then_some(seconds)
}

/// Reads a field of one to six digits.
pub(super) fn whole(field: &[u8]) -> Option<u32> {
    let is_whole = (1..=6).contains(&field.len()) && field.iter().all(u8::is_ascii_digit);
    is_whole.then(|| field.iter().fold(0, |sum, digit| sum * 10 + u32::from(digit - b'0')))
}

/// Reads three numbers with one kind of mark between them. A point may have a space after it, as in `1. 5. 2024`.
#[inline]
fn numeric_date(cursor: &mut Cursor<'_>) -> Option<WrittenDate> {
    let (first, first_digits) = cursor.digits()?;
    let mark = cursor.one_of(b"/-._")?;
    let spaces: &[u8] = if mark == b'.' { b" " } else { b"" };
    cursor.skip(spaces);
    let (second, 1..=2) = cursor.digits()? else { return None };
    cursor.one_of(&[mark])?;
    cursor.skip(spaces);
    let (third, third_digits) = cursor.digits()?;
    Some(WrittenDate::of_table([first, second, third], YearPlace::of(first_digits, third_digits)?))
}

fn word<'a>(cursor: &mut Cursor<'a>) -> &'a [u8] {
    let length = cursor.rest.iter().take_while(|byte| byte.is_ascii_alphabetic() || !byte.is_ascii()).count();
    let word;
    (word, cursor.rest) = cursor.rest.split_at(length);
    word
}

fn month_named(word: &[u8]) -> Option<u32> {
    let word = (3..=10).contains(&word.len()).then(|| super::fields::text_of(word).to_lowercase())?;
    let is_named = |(_, names): &(u32, &str)| names.split(' ').any(|name| name.starts_with(&word));
    let mut months = (1..).zip(MONTHS).filter(is_named);
    let (month, _) = months.next()?;
    months.next().is_none().then_some(month)
}

/// Reads a field that holds only the half of the day.
pub(super) fn names_afternoon(field: &[u8]) -> Option<bool> {
    let mut cursor = Cursor::new(field);
    half_of_day(&mut cursor).filter(|_| cursor.rest.is_empty() && field.len() > 1)
}

/// Reads `PM`, `p.m.`, `p. m.` or `p`, and returns whether it is the afternoon.
fn half_of_day(cursor: &mut Cursor<'_>) -> Option<bool> {
    let mut ahead = Cursor::new(cursor.rest);
    // Newer systems put a narrow no-break space before it.
    ahead.skip(b" \xE2\x80\xAF\xC2\xA0");
    let letter = ahead.one_of(b"aApP")?;
    if ahead.one_of(b".").is_some() {
        ahead.skip(b" ");
    }
    ahead.one_of(b"mM");
    ahead.one_of(b".");
    (!ahead.rest.first().is_some_and(u8::is_ascii_alphabetic)).then(|| {
        cursor.rest = ahead.rest;
        letter.eq_ignore_ascii_case(&b'p')
    })
}

/// Reads `Z`, `CEST`, `+02:00` or `GMT+0200 (Ora legale)`, if that comes next.
fn zone<'a>(cursor: &mut Cursor<'a>) -> &'a [u8] {
    let text = cursor.rest.trim_ascii_start();
    let mut ahead =
        Cursor::new(&text[text.iter().take(5).take_while(|byte| byte.is_ascii_uppercase()).count()..]);
    if let [b'+' | b'-', b'0'..=b'9', ..] = ahead.rest {
        ahead.one_of(b"+-");
        ahead.skip(b"0123456789:");
    }
    let zone = &text[..text.len() - ahead.rest.len()];
    if !zone.is_empty() {
        let name = ahead.rest.trim_ascii_start();
        let is_name = matches!(name, [b'(', .., b')'] | [b'[', .., b']'] | b"UTC");
        cursor.rest = if is_name { &[] } else { ahead.rest };
    }
    zone
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::logfile::DateOrder;

    fn read(text: &str) -> Option<String> {
        let moment = Moment::parse(text.as_bytes())?;
        Some(
            Stamp(moment.date?.midnight(DateOrder::DayFirst)?.0 + moment.seconds.unwrap_or(0))
                .civil()
                .to_string(),
        )
    }

    #[test]
    fn spellings_of_one_time_agree() {
        for text in [
            "2024-10-05T19:30:00Z",
            "2024-10-05 19:30:00.500+02:00",
            "2024/10/5 19:30 CEST",
            "2024. 10. 05. 19:30",
            "2024-10-05_19-30-00",
            "5.10.24, 19.30",
            "05/10/2024 - 19h30",
            "5/10/2024 7:30 p",
            "5/10/2024 7:30:00 p. m.",
            "5/10/2024 7:30\u{202f}PM",
            "5/10/2024 19:30:0",
            "202410051930",
            "20241005193000",
            "20241005T193000Z",
            "20241005:1930",
            "2024100519:30",
            "5 ott 2024 19:30",
            "05-OCT-24 19:30",
            "2024-Oct-05 19:30",
            "October 5th, 2024 7:30 PM",
            "Sat, 05 Oct 2024 19:30:00 +0200",
            "Sat Oct  5 19:30:00 CEST 2024",
            "Sat Oct 05 2024 19:30:00 GMT+0200 (Ora legale)",
            "sabato 5 ottobre 2024 19:30",
            "19:30:00 05/10/2024",
            "2024/10/5 (Saturday) 19:30:0",
        ] {
            assert_eq!(read(text).as_deref(), Some("2024-10-05T19:30:00"), "{text}");
        }
    }

    #[test]
    fn midnight_has_many_spellings() {
        for text in ["30/09/1998 24:00", "1/10/98 12:00 AM", "19981001", "1998-10", "1998093024", "1.10.1998"]
        {
            assert_eq!(read(text).as_deref(), Some("1998-10-01T00:00:00"), "{text}");
        }
    }

    #[test]
    fn anything_else_is_no_date() {
        for text in [
            "19.5",
            "1714557600",
            "5/10/2024 24:01",
            "5/10/2024 13:00 AM",
            "5/10/2024 19.5",
            "5 jui 2024",
            "Total",
        ] {
            assert_eq!(read(text), None, "{text}");
        }
    }
}
