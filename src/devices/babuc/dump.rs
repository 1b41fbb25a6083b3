//! The bytes in a text that some program wrote of a line's traffic.

use crate::link::Direction;

/// Bytes, and which way they went if that is known.
pub(super) type Piece = (Option<Direction>, Vec<u8>);

/// The lines that a dump has left out may stand for this many bytes in all.
const MOST_REPEATED: usize = 16 << 20;

/// Each way in which `text` could be meant.
pub(super) fn readings(text: &str) -> impl Iterator<Item = Vec<Piece>> {
    let radixes = if text.lines().any(|line| line.trim() == "*") { &[16, 8, 10][..] } else { &[16] };
    let by_last_words = std::iter::once_with(|| text.lines().map(last_words).collect());
    by_last_words.chain(radixes.iter().map(|&radix| with_repeats(text, radix)))
}

/// `od` and `hexdump` write `*` for lines that repeat the one before. Their offsets, in some radix, tell how many.
fn with_repeats(text: &str, radix: u32) -> Vec<Piece> {
    let offset = |line: &str| usize::from_str_radix(line.split([' ', ':']).next()?, radix).ok();
    let (lines, mut room): (Vec<&str>, _) = (text.lines().collect(), MOST_REPEATED);
    let mut repeated = |at: usize| {
        let before = lines[at.checked_sub(1)?];
        let bytes = dumped(before);
        let count = offset(lines.get(at + 1)?)?.checked_sub(offset(before)?)?.checked_sub(bytes.len())?;
        room = room.checked_sub(count)?;
        Some(bytes.into_iter().cycle().take(count).collect())
    };
    let piece = |(at, line): (usize, &&str)| {
        if line.trim() == "*" { (None, repeated(at).unwrap_or_default()) } else { line_of_text(line) }
    };
    lines.iter().enumerate().map(piece).collect()
}

/// Reads a serial monitor's line, which has any text and then pairs of digits to its end.
fn last_words(line: &str) -> Piece {
    let byte = |word: &str| u8::from_str_radix(word, 16).ok().filter(|_| word.len() == 2);
    let mut bytes: Vec<u8> = line.split_whitespace().rev().map_while(byte).collect();
    bytes.reverse();
    (None, bytes)
}

fn line_of_text(line: &str) -> Piece {
    match line.split('\t').collect::<Vec<_>>()[..] {
        [_, ">", hex, ..] => (Some(Direction::Sent), dumped(hex)),
        [_, "<", hex, ..] => (Some(Direction::Received), dumped(hex)),
        _ => (None, dumped(line)),
    }
}

/// Returns the bytes on one line of a hex dump, without any offset or label before them and any text after.
fn dumped(line: &str) -> Vec<u8> {
    let is_hex =
        |word: &str| word.len().is_multiple_of(2) && word.bytes().all(|byte| byte.is_ascii_hexdigit());
    let line = line.split(['|', '#', ';']).next().unwrap_or_default().trim();
    let mut words: Vec<&str> = line
        .split([' ', '\t', ',', '-'])
        .filter(|word| !word.is_empty())
        .map(|word| word.trim_start_matches("0x"))
        .collect();
    let labels = words.iter().take_while(|word| !is_hex(word)).count();
    let bare_offset = labels == 0
        && matches!(words[..], [first, second, ..] if first.len() > second.len() && second.len() == 2);
    // Left to themselves, `hexdump` and `od -x` write an offset of seven digits, then words with the second byte first.
    let swapped = matches!(words[..], [offset, first, ..]
        if offset.len() == 7 && u32::from_str_radix(offset, 16).is_ok() && first.len() == 4);
    words.drain(..labels + usize::from(bare_offset));
    let width = words.first().map_or(0, |word| word.len());
    let digits: String = words.into_iter().take_while(|word| is_hex(word) && word.len() <= width).collect();
    let mut bytes: Vec<u8> = digits
        .as_bytes()
        .chunks(2)
        .filter_map(|pair| u8::from_str_radix(std::str::from_utf8(pair).ok()?, 16).ok())
        .collect();
    if swapped {
        bytes.chunks_mut(2).for_each(<[u8]>::reverse);
    }
    bytes
}
