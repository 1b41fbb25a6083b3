//! Telling a unit of measure from a name.

/// The symbols from which units are made up, and the few that are written out.
const SYMBOLS: &str = "a ah bar c celsius cm d day deg degc degf degree degrees ds f fahrenheit ft g grad gradi h hpa hr \
    hz in inch inches inhg j k kg kj km kmh kn knots kpa kt kw kwh l lux lx m ma mb mbar meters mg min mj ml mm mmhg \
    mol mph ms mv ntu ohm pa percent ph ppb ppm psi rpm s sec ug umol us v volt volts w watt watts wh";

/// Whether `text` is made of unit symbols alone, as `°C`, `W/m²`, `Deg C` and `[anything]` are.
pub(super) fn is_unit(text: &str) -> bool {
    if without_brackets(text) != text {
        return true;
    }
    let has_sign = text.contains(['°', 'º', '%', '/', '²', '³', 'µ', 'μ', '^', '℃', '‰']);
    let is_symbol = |word: &str| {
        (has_sign && word.len() <= 3) || SYMBOLS.split(' ').any(|symbol| symbol.eq_ignore_ascii_case(word))
    };
    let mut words = text.split(|letter: char| !letter.is_ascii_alphabetic()).filter(|word| !word.is_empty());
    !has_unit(text) && (has_sign || words.clone().next().is_some()) && words.all(is_symbol)
}

/// Whether a name ends in brackets, as `Temp(C)` does. A number in them is no unit.
pub(super) fn has_unit(name: &str) -> bool {
    !crate::logfile::name_and_unit(name)[1].is_empty()
}

/// Returns `name` with `unit` after it, as the loggers write it. A name that has a unit keeps that one.
pub(super) fn with_unit(name: &str, unit: &str) -> String {
    let unit = without_brackets(unit).trim();
    if name.is_empty() {
        unit.to_owned()
    } else if has_unit(name) || unit.trim_matches('-').is_empty() {
        name.to_owned()
    } else {
        format!("{name}({unit})")
    }
}

fn without_brackets(text: &str) -> &str {
    let inner = [('(', ')'), ('[', ']')]
        .iter()
        .find_map(|&(open, close)| text.strip_prefix(open)?.strip_suffix(close));
    inner.unwrap_or(text)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn units_are_told_from_names() {
        for unit in ["°C", "%", "%RH", "W/m²", "W/m^2", "Deg C", "m s-1", "[Grad]", "(-)", "Volts"] {
            assert!(is_unit(unit), "{unit}");
        }
        for name in ["Temp", "Temp °C", "T (°C)", "RH", "T1", "Avg", "", "12"] {
            assert!(!is_unit(name), "{name}");
        }
    }

    #[test]
    fn a_unit_joins_its_name_once() {
        let joined =
            [("Temp", "[°C]"), ("Temp(C)", "°C"), ("Count", "-")].map(|(name, unit)| with_unit(name, unit));
        assert_eq!(joined, ["Temp(°C)", "Temp(C)", "Count"]);
    }
}
