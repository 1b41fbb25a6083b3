//! The Babuc's errors, and what a capture shows, in words.

use super::problem::shown;
use super::{Explain, Problem, Text, problem, tr};
use crate::devices::babuc::{BabucError, Capture, Checksum, ProfileError};

impl Explain for BabucError {
    fn explain(&self, text: Text) -> Problem {
        match self {
            Self::Connect(error) => error.explain(text),
            Self::File(error) => error.explain(text),
            Self::NoProfile => problem!(text, "error-babuc-no-profile"),
            Self::NoId => problem!(text, "error-babuc-no-id"),
            Self::NoOpcode(opcode) => {
                problem!(text, "error-babuc-no-opcode", name = format!("{opcode:?}"), key = opcode.key())
            }
            Self::NoRange => problem!(text, "error-babuc-no-range"),
            Self::NoReply => problem!(text, "error-babuc-no-reply"),
            Self::BadReply => problem!(text, "error-babuc-bad-reply"),
            Self::OtherUnit(id) => problem!(text, "error-babuc-other-unit", id = id.to_string()),
            Self::Alert(code) => {
                problem!(text, "error-babuc-alert", code = code.map_or("?".into(), |code| code.to_string()))
            }
            Self::NotAck(opcode) => problem!(text, "error-babuc-not-ack", key = opcode.key()),
            Self::Unended => problem!(text, "error-babuc-unended"),
            Self::TooLong => problem!(text, "error-babuc-too-long"),
            Self::NotValues(bytes) => problem!(text, "error-babuc-not-values", bytes = *bytes),
            Self::NotABackup(path) => problem!(text, "error-babuc-not-a-backup", path = shown(path)),
            Self::OthersBackup(id) => problem!(text, "error-babuc-others-backup", id = id.to_string()),
            Self::BackupRange => problem!(text, "error-babuc-backup-range"),
            Self::NotKept(address) => {
                problem!(text, "error-babuc-not-kept", address = format!("{address:#X}"))
            }
            Self::HalfRestored(cause, before) => problem!(
                text,
                "error-babuc-half-restored",
                cause = cause.explain(text).what,
                path = shown(before)
            ),
            Self::NoFrames => problem!(text, "error-babuc-no-frames"),
            Self::CaptureTooLarge => {
                problem!(text, "error-babuc-capture-size", most = text.size(Capture::LARGEST_FILE))
            }
        }
    }
}

impl Explain for ProfileError {
    fn explain(&self, text: Text) -> Problem {
        match self {
            Self::Checksum => problem!(
                text,
                "error-choice",
                allowed = Checksum::all().map(|name| name.to_string()).collect::<Vec<_>>().join(", ")
            ),
            Self::Number(least, most) => {
                problem!(text, "error-babuc-number", least = least.to_string(), most = most.to_string())
            }
            Self::SameAs(opcode) => problem!(text, "error-babuc-same-opcode", key = opcode.key()),
        }
    }
}

impl Text {
    /// Says how much of a survey was fetched, when only what is new was asked for.
    pub fn survey_update(self, fetched: usize, can_be_continued: bool) -> String {
        let text = self;
        if can_be_continued {
            tr!(text, "babuc-fetched", size = text.size(fetched as u64))
        } else {
            tr!(text, "babuc-fetched-whole")
        }
    }

    /// Formats `value` with the digits that the unit's float has, up to six decimals.
    pub fn float(self, value: f32) -> String {
        let decimals = value.to_string().split_once('.').map_or(0, |(_, decimals)| decimals.len());
        if value.is_finite() { self.decimal(value.into(), decimals.min(6)) } else { "–".into() }
    }

    /// Returns `[name, value]` rows for the frames, the CRC, the IDs and each opcode.
    pub fn capture_facts(self, capture: &Capture) -> Vec<[String; 2]> {
        let text = self;
        let intact = capture.frames.iter().filter(|seen| seen.intact).count();
        let ids: Vec<String> = capture.ids().iter().take(16).map(ToString::to_string).collect();
        let frames = tr!(text, "babuc-frames-found", count = capture.frames.len(), intact = intact);
        let crc = capture.checksum.map_or_else(|| tr!(text, "babuc-crc-unknown"), |crc| crc.to_string());
        let general =
            [[tr!(text, "babuc-frames"), frames], ["CRC".into(), crc], ["ID".into(), ids.join(", ")]];
        let opcodes = capture.opcodes().into_iter().map(|(code, usage)| {
            let bytes = if usage.least_bytes == usage.most_bytes {
                usage.most_bytes.to_string()
            } else {
                format!("{}–{}", usage.least_bytes, usage.most_bytes)
            };
            [format!("Opcode {code}"), tr!(text, "babuc-opcode-usage", frames = usage.frames, bytes = bytes)]
        });
        general.into_iter().chain(opcodes).collect()
    }

    /// Returns the note for a profile that is started from `capture`.
    pub fn capture_note(self, capture: &Capture) -> String {
        let codes: Vec<String> = capture.opcodes().keys().map(u8::to_string).collect();
        let text = self;
        tr!(text, "babuc-capture-note", codes = codes.join(", "))
    }
}
