//! Which interpretation of the manual a logger follows, as far as we have found out.
//!
//! A rejected frame switches the logger's alarm relay. So until replies have shown whether it uses the `InPlace` or the
//! `Marked` checksum, only frames that are valid under both are sent.

use serde::{Deserialize, Serialize};

use super::frame::{self, Checksum, Frame};

/// What can be learned only by risking a rejected frame, and is therefore worth remembering.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub struct Dialect {
    /// Whether the second checksum byte is `sum >> 4 | 0x10`.
    pub shifted_checksum: Option<bool>,
    /// Whether a space follows `R` and `T`.
    pub space_after_command: Option<bool>,
}

/// Works out from the replies on one connection which checksum the logger uses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ChecksumDetector {
    Known(Checksum),
    /// It is `InPlace` or `Marked`. A flipped bit can fake one `Marked` reply, so several are needed.
    Undecided {
        marked_replies: u8,
    },
}

impl ChecksumDetector {
    const MARKED_REPLIES_NEEDED: u8 = 3;

    pub fn new(shifted: bool) -> Self {
        if shifted { Self::Known(Checksum::Shifted) } else { Self::Undecided { marked_replies: 0 } }
    }

    /// Returns the payload of an intact frame, and learns from its checksum.
    pub fn check<'a>(&mut self, frame: &'a Frame) -> Option<&'a [u8]> {
        let marked_replies = match *self {
            Self::Known(checksum) => return frame.payload(checksum),
            Self::Undecided { marked_replies } => marked_replies + 1,
        };
        match (frame.payload(Checksum::InPlace), frame.payload(Checksum::Marked)) {
            (Some(_), None) => *self = Self::Known(Checksum::InPlace),
            (None, Some(_)) if marked_replies == Self::MARKED_REPLIES_NEEDED => {
                *self = Self::Known(Checksum::Marked)
            }
            (None, Some(_)) => *self = Self::Undecided { marked_replies },
            _ => {}
        }
        frame.payload(Checksum::InPlace).or(frame.payload(Checksum::Marked))
    }

    pub fn checksum(self) -> Checksum {
        match self {
            Self::Known(checksum) => checksum,
            Self::Undecided { marked_replies: 0 } => Checksum::InPlace,
            Self::Undecided { .. } => Checksum::Marked,
        }
    }

    pub fn is_known(self) -> bool {
        matches!(self, Self::Known(_))
    }

    /// Whether a single flipped bit could go unnoticed.
    pub fn has_blind_spot(self) -> bool {
        !matches!(self, Self::Known(Checksum::InPlace | Checksum::Shifted))
    }

    /// Builds an `R` request. While undecided, a leading zero flips bit 4 of the sum so that both checksums agree.
    pub fn read_request(self, offset: u64, spaced: bool) -> String {
        let space = if spaced { " " } else { "" };
        let request = format!("R{space}{offset}");
        if self.is_known() || frame::is_neutral(request.as_bytes()) {
            request
        } else {
            format!("R{space}0{offset}")
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn a_read_sent_in_doubt_suits_both_readings(offset in 0..2_u64 << 30, spaced: bool) {
            let request = ChecksumDetector::new(false).read_request(offset, spaced);
            prop_assert!(frame::is_neutral(request.as_bytes()));
            prop_assert_eq!(request[1..].trim().parse(), Ok(offset));
        }
    }
}
