//! Text as Windows programs save it: UTF-8, UTF-16 or Windows-1252.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::line::ends_line;

/// How a file is encoded. `UTF_8` stands for any 8-bit text: see [`decode_text`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Detected {
    pub encoding: &'static Encoding,
    /// The text starts here, after any byte-order mark.
    pub start: usize,
}

impl Detected {
    /// Returns the number of bytes in a code unit.
    pub fn unit(self) -> usize {
        if self.encoding == UTF_8 { 1 } else { 2 }
    }

    /// Returns `raw` as 8-bit text.
    pub fn decode(self, raw: &[u8]) -> Cow<'_, [u8]> {
        if self.unit() == 1 {
            return Cow::Borrowed(raw);
        }
        Cow::Owned(self.encoding.decode_without_bom_handling(raw).0.into_owned().into_bytes())
    }

    /// Returns how many bytes the decoded `text` took in the file.
    pub fn encoded_length(self, text: &[u8]) -> usize {
        if self.unit() == 1 { text.len() } else { 2 * String::from_utf8_lossy(text).encode_utf16().count() }
    }

    pub fn encode(self, text: &str) -> Vec<u8> {
        if self.unit() == 1 {
            return text.into();
        }
        let order = if self.encoding == UTF_16BE { u16::to_be_bytes } else { u16::to_le_bytes };
        text.encode_utf16().flat_map(order).collect()
    }

    /// Returns the code unit at `at`, if it is ASCII.
    pub fn ascii_at(self, raw: &[u8], at: usize) -> Option<u8> {
        match (raw.get(at..at + self.unit())?, self.encoding == UTF_16BE) {
            (&[byte], _) | (&[0, byte], true) | (&[byte, 0], false) => Some(byte),
            _ => None,
        }
    }

    /// Returns the offsets in `raw` of the code units that end a line.
    pub fn line_ends(self, raw: &[u8]) -> impl DoubleEndedIterator<Item = usize> {
        (0..raw.len()).step_by(self.unit()).filter(move |&at| self.ascii_at(raw, at).is_some_and(ends_line))
    }
}

pub(super) fn detect(head: &[u8]) -> Detected {
    if let Some((encoding, start)) = Encoding::for_bom(head) {
        return Detected { encoding, start };
    }
    // Unmarked UTF-16 is Latin text with every other byte zero; a run of NULs has both zero.
    let pairs = head.chunks_exact(2).take(512);
    let mostly = |zero: usize| {
        2 * pairs.clone().filter(|pair| pair[zero] == 0 && pair[1 - zero] != 0).count() > pairs.len()
    };
    let encoding = if mostly(1) {
        UTF_16LE
    } else if mostly(0) {
        UTF_16BE
    } else {
        UTF_8
    };
    Detected { encoding, start: 0 }
}

/// Reads 8-bit text as UTF-8 if it is valid as such, which Windows-1252 accents never are by chance.
pub(super) fn decode_text(bytes: &[u8]) -> Cow<'_, str> {
    std::str::from_utf8(bytes)
        .map_or_else(|_| WINDOWS_1252.decode_without_bom_handling(bytes).0, Cow::Borrowed)
}

/// Decodes a whole small file, however Notepad saved it.
pub fn decode_document(bytes: &[u8]) -> Cow<'_, str> {
    let Detected { encoding, start } = detect(bytes);
    if encoding == UTF_8 {
        // By lines, so that one stray byte does not garble every accent, and so every path, in the file.
        bytes[start..].split_inclusive(|&byte| byte == b'\n').map(decode_text).collect::<String>().into()
    } else {
        encoding.decode_without_bom_handling(&bytes[start..]).0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stray_byte_spoils_no_other_line() {
        assert_eq!(decode_document(b"Citt\xC3\xA0\n# \xE8"), "Città\n# è");
    }

    #[test]
    fn every_notepad_encoding_reads_alike() {
        let text = "Umidità 20 °C";
        let wide =
            |order: fn(u16) -> [u8; 2], text: &str| text.encode_utf16().flat_map(order).collect::<Vec<u8>>();
        let marked = format!("\u{feff}{text}");
        for bytes in [
            text.as_bytes().to_vec(),
            marked.as_bytes().to_vec(),
            b"Umidit\xE0 20 \xB0C".to_vec(),
            wide(u16::to_le_bytes, &marked),
            wide(u16::to_be_bytes, &marked),
            wide(u16::to_le_bytes, text),
            wide(u16::to_be_bytes, text),
        ] {
            assert_eq!(decode_document(&bytes), text, "{bytes:?}");
        }
    }
}
