//! Frames and their payloads, as pure functions of bytes: `STX payload crcl crch ETX`.

use jiff::civil::DateTime;

use super::Status;
use crate::logfile::Stamp;

const STX: u8 = 0x02;
const ETX: u8 = 0x03;
/// The flag that begins the reply to a read that worked.
const DATA_FOLLOW: u8 = b'1';
/// Data bytes in a full reply to `R` or `r` (manual, figure 26).
pub const BLOCK: usize = 100;
/// The flag, a block and two checksum bytes.
const LONGEST_BODY: usize = 1 + BLOCK + 2;
pub const LONGEST_FRAME: usize = LONGEST_BODY + 2;

/// The three interpretations of the manual's "high nibble" for the second checksum byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Checksum {
    /// `sum & 0xF0`
    InPlace,
    /// `sum & 0xF0 | 0x10`, which is blind to bit 4 of the sum.
    Marked,
    /// `sum >> 4 | 0x10`
    Shifted,
}

impl Checksum {
    const ALL: [Self; 3] = [Self::InPlace, Self::Marked, Self::Shifted];

    fn bytes(self, payload: &[u8]) -> [u8; 2] {
        let sum = payload.iter().fold(0, |sum: u8, &byte| sum.wrapping_add(byte));
        let high = match self {
            Self::InPlace => sum & 0xF0,
            Self::Marked => sum & 0xF0 | 0x10,
            Self::Shifted => sum >> 4 | 0x10,
        };
        [sum & 0x0F | 0x10, high]
    }
}

/// Whether `InPlace` and `Marked` give `payload` the same checksum.
pub fn is_neutral(payload: &[u8]) -> bool {
    Checksum::InPlace.bytes(payload) == Checksum::Marked.bytes(payload)
}

pub fn encode(payload: &[u8], checksum: Checksum) -> Vec<u8> {
    [&[STX], payload, &checksum.bytes(payload), &[ETX]].concat()
}

/// What came between STX and ETX, not yet checked.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Frame(Vec<u8>);

impl Frame {
    pub fn payload(&self, checksum: Checksum) -> Option<&[u8]> {
        let (payload, check) = self.0.split_last_chunk()?;
        (self.0.len() <= LONGEST_BODY && checksum.bytes(payload) == *check).then_some(payload)
    }
}

/// Whether the manual allows `byte` in a payload. A damaged card holds others too.
pub fn is_documented(byte: u8) -> bool {
    matches!(byte, b'\t' | b'\n' | b'\r' | 0x20..=0x7F)
}

/// When a good checksum and an ETX end a short block. A card's data can imitate those three bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ShortBlockEnd {
    AtOnce,
    /// A block with undocumented bytes ends only at a silence.
    AtOnceIfText,
    AfterSilence,
}

/// Finds frames in bytes that come in any pieces.
///
/// No checksum byte can equal STX or ETX, but a byte of a damaged card can. So within a block
/// those two are data, and its length and its checksum tell where it ends.
#[derive(Default)]
pub struct Decoder {
    /// What has followed STX.
    body: Option<Vec<u8>>,
    /// `None` where no block is expected.
    short_block: Option<ShortBlockEnd>,
}

impl Decoder {
    /// Makes a decoder for the replies to `R` and `r`.
    pub fn for_blocks(short_block: ShortBlockEnd) -> Self {
        Self { body: None, short_block: Some(short_block) }
    }

    /// Returns the frame that `byte` ends, intact or not.
    pub fn push(&mut self, byte: u8) -> Option<Frame> {
        if self.short_block.is_some() && matches!(self.body.as_deref(), Some([DATA_FOLLOW, ..])) {
            return self.push_in_block(byte);
        }
        match (byte, &mut self.body) {
            (STX, body) => *body = Some(Vec::with_capacity(LONGEST_BODY)),
            (ETX, body) => return body.take().map(Frame),
            (_, Some(body)) if body.len() <= LONGEST_BODY => body.push(byte),
            _ => {}
        }
        None
    }

    fn push_in_block(&mut self, byte: u8) -> Option<Frame> {
        let body = self.body.as_mut()?;
        let ends = byte == ETX
            && (body.len() == LONGEST_BODY
                || match self.short_block? {
                    ShortBlockEnd::AtOnce => intact_payload(body).is_some(),
                    ShortBlockEnd::AtOnceIfText => {
                        intact_payload(body).is_some_and(|payload| payload.iter().copied().all(is_documented))
                    }
                    ShortBlockEnd::AfterSilence => false,
                });
        if !ends {
            body.push(byte);
        }
        if ends || body.len() > LONGEST_BODY { self.body.take().map(Frame) } else { None }
    }

    /// If the last bytes look like the end of a short block, how many more a full one would have.
    pub fn may_have_ended(&self) -> Option<usize> {
        match self.body.as_deref()? {
            body @ [.., 0x10..=0x1F, _, ETX] => Some(LONGEST_BODY + 1 - body.len()),
            _ => None,
        }
    }

    /// Returns the short block, intact or not, that a silence on the line has ended.
    pub fn end_at_silence(&mut self) -> Option<Frame> {
        self.may_have_ended()?;
        let mut body = self.body.take()?;
        body.pop();
        Some(Frame(body))
    }

    pub fn is_in_frame(&self) -> bool {
        self.body.is_some()
    }
}

/// The payload of a body whose checksum is good under any variant.
fn intact_payload(body: &[u8]) -> Option<&[u8]> {
    let (payload, check) = body.split_last_chunk()?;
    Checksum::ALL.iter().any(|variant| variant.bytes(payload) == *check).then_some(payload)
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Versions {
    pub hardware: String,
    pub firmware: String,
}

/// The reply to `v`: 25 characters, a tab and 3 more. Data could have that shape too, but begin with their flag.
pub fn parse_versions(payload: &[u8]) -> Option<Versions> {
    let (hardware, firmware) = std::str::from_utf8(payload).ok()?.split_once('\t')?;
    let printable = |text: &str| text.bytes().all(|byte| (b' '..=b'~').contains(&byte));
    let shaped = printable(hardware)
        && printable(firmware)
        && hardware.starts_with(|letter: char| !letter.is_ascii_digit());
    shaped.then(|| Versions { hardware: hardware.trim().to_owned(), firmware: firmware.trim().to_owned() })
}

/// The reply to `t`. The inner `None` is a clock that shows an impossible time, as a failed one may.
pub fn parse_clock(payload: &[u8]) -> Option<Option<DateTime>> {
    let text = std::str::from_utf8(payload).ok()?;
    let shaped = matches!(text.as_bytes(), [_, _, b'/', ..])
        && text.matches('/').count() == 2
        && text.matches(':').count() == 2;
    (shaped && text.len() <= 24).then(|| Stamp::parse(text).map(Stamp::civil))
}

/// The reply to `z`: a decimal number padded to five characters.
pub fn parse_status(payload: &[u8]) -> Option<Status> {
    let text = std::str::from_utf8(payload).ok().filter(|text| text.len() <= 6)?;
    text.trim_matches(' ').parse().ok().map(Status)
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Block {
    /// Fewer than [`BLOCK`] bytes mean that the file ends there.
    Data(Vec<u8>),
    Refused,
}

pub fn parse_block(payload: &[u8]) -> Option<Block> {
    match payload.split_first()? {
        (&DATA_FOLLOW, data) => Some(Block::Data(data.to_vec())),
        (b'0', _) => Some(Block::Refused),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn frames(bytes: &[u8]) -> Vec<Frame> {
        let mut decoder = Decoder::default();
        bytes.iter().filter_map(|&byte| decoder.push(byte)).collect()
    }

    #[test]
    fn frames_match_bytes_worked_out_by_hand() {
        assert_eq!(encode(b"v", Checksum::InPlace), [0x02, 0x76, 0x16, 0x70, 0x03]);
        assert_eq!(encode(b"v", Checksum::Shifted), [0x02, 0x76, 0x16, 0x17, 0x03]);
        assert_eq!(encode(b"R0", Checksum::InPlace), [0x02, 0x52, 0x30, 0x12, 0x80, 0x03]);
        assert_eq!(encode(b"R0", Checksum::Marked), [0x02, 0x52, 0x30, 0x12, 0x90, 0x03]);
        assert_eq!(encode(b"", Checksum::InPlace), [0x02, 0x10, 0x00, 0x03]);
    }

    #[test]
    fn requests_sent_before_the_reading_is_known_are_neutral() {
        for payload in ["v", "t", "z", "Z", "r", "R00", "R10", "R 00", "R 10"] {
            assert!(is_neutral(payload.as_bytes()), "{payload}");
        }
    }

    #[test]
    fn replies_are_told_apart_by_shape() {
        let versions = parse_versions(b"GAB H844 + GMM ACB       \t1.1").unwrap();
        assert_eq!((versions.hardware.as_str(), versions.firmware.as_str()), ("GAB H844 + GMM ACB", "1.1"));
        assert_eq!(parse_versions(b"1 a foglia larga  SERRA01\t1.1"), None);
        assert_eq!(parse_versions(b"05/10/2010\t19:00:51"), None);
        assert_eq!(
            parse_clock(b"05/10/2010\t19:00:51"),
            Some(Some(jiff::civil::datetime(2010, 10, 5, 19, 0, 51, 0)))
        );
        assert_eq!(parse_clock(b"00/00/2000\t45:85:85"), Some(None));
        assert_eq!((parse_status(b"64   "), parse_status(b"65536")), (Some(Status(64)), None));
    }

    proptest! {
        #[test]
        fn a_frame_is_found_after_any_junk(junk in any::<Vec<u8>>(), payload in prop::collection::vec(4_u8.., 0..=101)) {
            for variant in Checksum::ALL {
                let found = frames(&[junk.clone(), encode(&payload, variant)].concat());
                prop_assert_eq!(found.last().unwrap().payload(variant), Some(&payload[..]));
            }
        }

        #[test]
        fn a_block_of_any_bytes_is_found_whole(data in prop::collection::vec(prop_oneof![0_u8..4, 0x10_u8..0x20, any::<u8>()], 0..=BLOCK)) {
            for variant in Checksum::ALL {
                let payload = [b"1", &data[..]].concat();
                let mut decoder = Decoder::for_blocks(ShortBlockEnd::AfterSilence);
                let mut found: Vec<_> = encode(&payload, variant).into_iter().filter_map(|byte| decoder.push(byte)).collect();
                prop_assert_eq!(found.len(), usize::from(data.len() == BLOCK));
                found.extend(decoder.end_at_silence());
                prop_assert_eq!(found[0].payload(variant), Some(&payload[..]));
            }
        }

        #[test]
        fn an_overlong_frame_is_bounded_and_refused(payload in prop::collection::vec(4_u8.., 102..1000)) {
            let found = frames(&encode(&payload, Checksum::InPlace));
            prop_assert!(found[0].0.len() < LONGEST_FRAME);
            prop_assert_eq!(found[0].payload(Checksum::InPlace), None);
        }
    }

    #[test]
    fn a_status_is_padded_with_spaces_only() {
        assert_eq!([parse_status(b"  512"), parse_status(b" \t 512")], [Some(Status(512)), None]);
    }

    #[test]
    fn fuzzed_replies_pass_for_no_two_kinds_and_cost_no_later_frame() {
        crate::fuzz::run(
            &[b"GMM ACB Zero             \t1.2", b"05/10/2010 19:00:51", b"  512", b"\x021abc\x41\x42\x03"],
            |bytes| {
                assert!(
                    parse_status(bytes).is_none()
                        || (parse_clock(bytes).is_none() && parse_versions(bytes).is_none())
                );
                _ = (parse_versions(bytes), parse_clock(bytes), parse_block(bytes));
                let mut decoder = Decoder::for_blocks(ShortBlockEnd::AtOnceIfText);
                for &byte in bytes {
                    assert!(decoder.push(byte).is_none_or(|frame| frame.0.len() < LONGEST_FRAME));
                    assert!(decoder.may_have_ended().is_none_or(|missing| missing <= BLOCK));
                }
                let found = frames(&[bytes, &encode(b"v", Checksum::InPlace)].concat());
                assert_eq!(
                    found.iter().filter_map(|frame| frame.payload(Checksum::InPlace)).next_back(),
                    Some(&b"v"[..])
                );
            },
        );
    }
}
