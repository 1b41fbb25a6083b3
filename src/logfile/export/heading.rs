//! A heading in a text file, written so that no spreadsheet takes it for anything but text.
//!
//! The file may be opened under any regional settings, so the words are those of the languages that Campo's users are
//! likeliest to meet: English, Italian, German, French and Spanish.

const TRUTH_VALUES: &str = "true false vero falso wahr falsch vrai faux verdadero";
/// A spreadsheet takes the first three letters or more of these for a part of a date.
const DATE_WORDS: &str = "\
    january february march april may june july august september october november december \
    monday tuesday wednesday thursday friday saturday sunday \
    gennaio febbraio marzo aprile maggio giugno luglio agosto settembre ottobre novembre dicembre \
    lunedì martedì mercoledì giovedì venerdì sabato domenica \
    januar februar märz mrz mai juni juli oktober dezember \
    janvier février mars avril juin juillet août septembre octobre décembre \
    enero febrero abril mayo junio julio septiembre octubre noviembre diciembre";
const CURRENCIES: &str = "chf eur usd gbp fr kr";

/// Returns the heading as a cell. Quotes alone would not keep it text.
pub(super) fn as_text(heading: &str, separator: char) -> String {
    let text = heading.replace(char::is_control, " ");
    let text = text.trim();
    let guarded = if could_be_misread(text) { format!("'{text}") } else { text.to_owned() };
    // Any separator, since the reader's regional settings may choose another than ours.
    if guarded.contains([',', ';', '"', separator]) {
        format!("\"{}\"", guarded.replace('"', "\"\""))
    } else {
        guarded
    }
}

fn could_be_misread(text: &str) -> bool {
    let text = text.to_lowercase();
    let is_formula = text.starts_with(['=', '+', '-', '@']);
    // Errors are spelt `#N/A`, `#DIV/0!` or `#¡VALOR!`, while `#1` is the name of a column that had none.
    let is_error =
        text.strip_prefix('#').is_some_and(|rest| !rest.starts_with(char::is_numeric) && !rest.is_empty());
    let is_truth_value = TRUTH_VALUES.split(' ').any(|word| word == text);
    is_formula || is_error || is_truth_value || could_be_a_number(&text)
}

/// A number, a date or a time has a digit, and no word that says anything else.
fn could_be_a_number(text: &str) -> bool {
    let belongs_to_a_value = |word: &str| match word.chars().count() {
        // These are as in `1e5`, `5 p` and `2025-01-05T10:00`. A name such as `T1` begins with its letter.
        1 => !text.starts_with(word),
        // `PM10` is no time of day.
        _ if ["am", "pm"].contains(&word) => !text.starts_with(word),
        letters => {
            CURRENCIES.split(' ').any(|known| known == word)
                || (letters >= 3 && DATE_WORDS.split(' ').any(|known| known.starts_with(word)))
        }
    };
    let mut words = text.split(|letter: char| !letter.is_alphabetic()).filter(|word| !word.is_empty());
    text.contains(char::is_numeric) && !text.starts_with('#') && words.all(belongs_to_a_value)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_a_spreadsheet_would_convert_is_guarded() {
        let headings = "TRUE|false|VERO|Falso|$5|€5|5 €|£ 1.50|CHF 5|5%|(5)|1/2|1e5|.5|Jan 5|5 gen|5-Jan-25|SEPT2|\
            5 gennaio 2025|Mon Jan 5|dic-24|5 PM|10:30 am|2025-01-05T10:00|#N/A|#N/D|#DIV/0!|#VALORE!|=A1|-x|\u{2212}5";
        for heading in headings.split('|') {
            assert_eq!(as_text(heading, '\t'), format!("'{heading}"));
        }
        assert_eq!(as_text(" 1,5\n", '\t'), "\"'1,5\"");
    }

    #[test]
    fn ordinary_names_are_left_alone() {
        let headings = "Temp(C)|T1|T1(C)|U.(%)|CO2|PM10|PM2.5|IN4|N.C. (2)|#1|#1 min|Mare|May|Vero nord|10 cm|Serra 1: T";
        for heading in headings.split('|') {
            assert_eq!(as_text(heading, '\t'), heading);
        }
    }
}
