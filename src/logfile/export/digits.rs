//! Writing a column's numbers quickly. An export writes millions, and nearly all have a few digits.

use crate::logfile::DecimalMark;

/// Below this, a number's digits fit the bytes of a `u64`.
const EIGHT_DIGITS: f64 = 1e8;
const ZEROS: u64 = u64::from_le_bytes([b'0'; 8]);

/// It writes exactly what [`DecimalMark::write_into`] does, and leaves anything unusual to that.
#[derive(Clone, Copy)]
pub(super) struct NumberWriter {
    mark: DecimalMark,
    decimals: u8,
    scale: f64,
}

impl NumberWriter {
    pub fn new(mark: DecimalMark, decimals: u8) -> Self {
        Self { mark, decimals, scale: 10_f64.powi(decimals.into()) }
    }

    #[inline(always)]
    pub fn write(self, out: &mut Vec<u8>, value: f64) {
        let decimals = usize::from(self.decimals);
        let scaled = value.abs() * self.scale + 0.5;
        let whole_number = scaled as u32;
        if decimals == 0 && whole_number < 10 && f64::from(whole_number) == value {
            return out.push(b'0' + whole_number as u8);
        }
        let reads_back = scaled < EIGHT_DIGITS && f64::from(whole_number) / self.scale == value.abs();
        if !reads_back || decimals >= 8 {
            return self.mark.write_into(out, value, self.decimals);
        }
        let digits = eight_digits(whole_number);
        let leading_zeros = (digits.trailing_zeros() as usize / 8).min(7 - decimals);
        let text = digits + ZEROS;
        // Each part is stored at a fixed length and then partly overwritten, so nothing branches on the value.
        let start = out.len();
        out.extend_from_slice(&[b'-'; 24]);
        let room = &mut out[start..];
        let sign = usize::from(value < 0.0);
        room[sign..sign + 8].copy_from_slice(&(text >> (8 * leading_zeros)).to_le_bytes());
        let mut end = sign + 8 - leading_zeros - decimals;
        if decimals > 0 {
            room[end] = if self.mark == DecimalMark::Comma { b',' } else { b'.' };
            room[end + 1..end + 9].copy_from_slice(&(text >> (8 * (8 - decimals))).to_le_bytes());
            end += 1 + decimals;
        }
        out.truncate(start + end);
    }
}

/// Returns a digit in each byte, with the first in the lowest. The number is split into halves, then quarters, then
/// eighths, and one multiplication divides all the parts at once.
#[inline(always)]
fn eight_digits(number: u32) -> u64 {
    let halves = u64::from(number / 10_000) | u64::from(number % 10_000) << 32;
    let hundreds = ((halves * 10_486) >> 20) & 0x0000_007F_0000_007F;
    let quarters = hundreds | (halves - hundreds * 100) << 16;
    let tens = ((quarters * 103) >> 10) & 0x000F_000F_000F_000F;
    tens | (quarters - tens * 10) << 8
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn every_half_is_split_into_its_digits() {
        for half in 0..10_000 {
            let number = half * 10_000 + (9_999 - half);
            assert_eq!((eight_digits(number) + ZEROS).to_le_bytes(), format!("{number:08}").as_bytes());
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig::with_cases(5000))]
        #[test]
        fn the_quick_way_changes_no_text(
            value in prop_oneof![
                5 => "-?[0-9]{1,9}(\\.[0-9]{1,8})?".prop_map(|text| text.parse().unwrap()),
                5 => "-?[0-9]{1,3}(\\.[0-9]{1,2})?".prop_map(|text| text.parse().unwrap()),
                1 => "-?[0-9]".prop_map(|text| text.parse().unwrap()),
                1 => any::<f64>(),
            ],
            decimals in prop_oneof![9 => 0..9_u8, 1 => any::<u8>()],
            mark in prop::sample::select(&DecimalMark::ALL[..]),
        ) {
            let mut text = b"before".to_vec();
            NumberWriter::new(mark, decimals).write(&mut text, value);
            prop_assert_eq!(String::from_utf8(text).unwrap(), format!("before{}", mark.write(value, decimals)));
        }
    }
}
