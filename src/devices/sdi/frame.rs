//! The 25 commands as bytes, and the envelope of a reply.

use std::fmt;
use std::ops::RangeInclusive;
use std::time::Duration;

use jiff::civil::DateTime;

use super::{CardPath, Name, Setting, name};
use crate::link::Meaning;

pub(super) const PROMPT: &[u8] = b"\r\n>";
/// XON and XOFF.
pub(super) const HANDSHAKE_BYTES: [u8; 2] = [0x11, 0x13];
const LONGEST_PATH: usize = 35;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Handle {
    First = 1,
    Second = 2,
}

impl Handle {
    pub const ALL: [Self; 2] = [Self::First, Self::Second];

    pub fn number(self) -> u8 {
        self as u8
    }

    pub fn index(self) -> usize {
        self as usize - 1
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Read,
    Write,
    Append,
    Create(Attribute),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Attribute {
    Archive,
    ReadOnly,
    Hidden,
    System,
}

impl Mode {
    pub fn letter(self) -> char {
        match self {
            Self::Read => 'R',
            Self::Write => 'W',
            Self::Append => 'A',
            Self::Create(_) => 'C',
        }
    }
}

impl Attribute {
    pub const ALL: [Self; 4] = [Self::Archive, Self::ReadOnly, Self::Hidden, Self::System];

    pub fn letter(self) -> char {
        match self {
            Self::Archive => 'A',
            Self::ReadOnly => 'R',
            Self::Hidden => 'H',
            Self::System => 'S',
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct SramAddress(u8);

impl SramAddress {
    pub const RANGE: RangeInclusive<u8> = 32..=255;

    pub fn new(address: usize) -> Option<Self> {
        u8::try_from(address).ok().filter(|address| Self::RANGE.contains(address)).map(Self)
    }

    pub fn all() -> impl Iterator<Item = Self> {
        Self::RANGE.map(Self)
    }

    pub fn number(self) -> u8 {
        self.0
    }
}

/// How a command names its object: from the root, or within the current folder.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Operand(String);

impl Operand {
    /// `None` if the path is longer than the module takes.
    pub fn absolute(path: &CardPath) -> Option<Self> {
        let text = path.to_string().replace('/', "\\");
        (text.chars().count() <= LONGEST_PATH).then_some(Self(text))
    }

    pub fn here(name: &Name) -> Self {
        Self(name.to_string())
    }
}

impl fmt::Display for Operand {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.0)
    }
}

#[derive(Clone, Debug)]
pub(super) enum Command {
    Versions,
    ClearErrors,
    Status,
    SetClock(DateTime),
    Clock,
    WriteSram(SramAddress, u8),
    ReadSram(SramAddress),
    Configure(Setting),
    Configuration,
    Disk,
    Format,
    MakeFolder(Operand),
    ChangeFolder(Operand),
    RemoveFolder(Operand),
    List,
    Info(Operand),
    Delete(Operand),
    Rename(Name, Name),
    FreeHandle,
    Open(Handle, Operand, Mode),
    Read { handle: Handle, count: u16, offset: u32 },
    Write { handle: Handle, count: u16, offset: u32 },
    Flush(Handle),
    Position(Handle),
    Close(Handle),
}

/// What a command cannot do without, which explains most refusals.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Needs {
    Nothing,
    Clock,
    Jumper,
    Card,
    WritableCard,
}

impl Command {
    pub fn encode(&self) -> Vec<u8> {
        let text = match self {
            Self::Versions => "v".into(),
            Self::ClearErrors => "Z".into(),
            Self::Status => "z".into(),
            Self::SetClock(time) => time.strftime("T %d/%m/%Y %H:%M:%S").to_string(),
            Self::Clock => "t".into(),
            Self::WriteSram(address, byte) => format!("B {} {byte}", address.0),
            Self::ReadSram(address) => format!("b {}", address.0),
            Self::Configure(setting) => format!("S {} {}", setting.key().letter(), setting.wire_text()),
            Self::Configuration => "s".into(),
            Self::Disk => "D".into(),
            Self::Format => return b"FU\xAA\r".to_vec(),
            Self::MakeFolder(path) => format!("M {path}"),
            Self::ChangeFolder(path) => format!("P {path}"),
            Self::RemoveFolder(path) => format!("K {path}"),
            Self::List => "L".into(),
            Self::Info(path) => format!("I {path}"),
            Self::Delete(path) => format!("E {path}"),
            // The manual's codes for this command are those of `E`, which deletes.
            Self::Rename(old, new) => format!("X {old} {new}"),
            Self::FreeHandle => "A".into(),
            Self::Open(handle, path, mode) => {
                let attribute =
                    if let Mode::Create(attribute) = mode { *attribute } else { Attribute::Archive };
                format!("O {} {path} {} {}", handle.number(), mode.letter(), attribute.letter())
            }
            Self::Read { handle, count, offset } => format!("R {} {count} {offset}", handle.number()),
            Self::Write { handle, count, offset } => format!("W {} {count} {offset}", handle.number()),
            Self::Flush(handle) => format!("U {}", handle.number()),
            Self::Position(handle) => format!("H {}", handle.number()),
            Self::Close(handle) => format!("C {}", handle.number()),
        };
        name::encode(&(text + "\r"))
    }

    pub fn meaning(&self) -> Meaning {
        match self {
            Self::Versions => Meaning("traffic-versions"),
            Self::ClearErrors => Meaning("traffic-sdi-clear-errors"),
            Self::Status => Meaning("traffic-status"),
            Self::SetClock(_) => Meaning("traffic-set-clock"),
            Self::Clock => Meaning("traffic-clock"),
            Self::WriteSram(..) => Meaning("traffic-sdi-write-sram"),
            Self::ReadSram(_) => Meaning("traffic-sdi-read-sram"),
            Self::Configure(_) => Meaning("traffic-sdi-configure"),
            Self::Configuration => Meaning("traffic-sdi-configuration"),
            Self::Disk => Meaning("traffic-sdi-disk"),
            Self::Format => Meaning("traffic-sdi-format"),
            Self::MakeFolder(_) => Meaning("traffic-sdi-make-folder"),
            Self::ChangeFolder(_) => Meaning("traffic-sdi-change-folder"),
            Self::RemoveFolder(_) => Meaning("traffic-sdi-remove-folder"),
            Self::List => Meaning("traffic-sdi-list"),
            Self::Info(_) => Meaning("traffic-sdi-info"),
            Self::Delete(_) => Meaning("traffic-sdi-delete"),
            Self::Rename(..) => Meaning("traffic-sdi-rename"),
            Self::FreeHandle => Meaning("traffic-sdi-free-handle"),
            Self::Open(..) => Meaning("traffic-sdi-open"),
            Self::Read { .. } => Meaning("traffic-sdi-read"),
            Self::Write { .. } => Meaning("traffic-sdi-write"),
            Self::Flush(_) => Meaning("traffic-sdi-flush"),
            Self::Position(_) => Meaning("traffic-sdi-position"),
            Self::Close(_) => Meaning("traffic-sdi-close"),
        }
    }

    pub fn needs(&self) -> Needs {
        use Command as C;
        match self {
            C::Versions | C::ClearErrors | C::Status | C::Configuration | C::FreeHandle => Needs::Nothing,
            C::SetClock(_) | C::Clock | C::WriteSram(..) | C::ReadSram(_) => Needs::Clock,
            C::Configure(_) => Needs::Jumper,
            C::Disk | C::ChangeFolder(_) | C::List | C::Info(_) | C::Open(_, _, Mode::Read) => Needs::Card,
            C::Read { .. } | C::Position(_) | C::Close(_) => Needs::Card,
            C::Format | C::MakeFolder(_) | C::RemoveFolder(_) | C::Delete(_) | C::Rename(..) => {
                Needs::WritableCard
            }
            C::Open(..) | C::Write { .. } | C::Flush(_) => Needs::WritableCard,
        }
    }

    /// How long it may work, besides the usual wait for a reply. The manual gives "some seconds" for `D` and no other figure.
    pub fn working_time(&self) -> Duration {
        Duration::from_secs(match self {
            Self::Format => 120,
            Self::Disk | Self::Delete(_) => 15,
            _ if matches!(self.needs(), Needs::WritableCard | Needs::Jumper) => 2,
            _ => 0,
        })
    }
}

#[derive(Debug, PartialEq, Eq)]
pub(super) enum Reply {
    /// The text holds the reply's parameters.
    Done(String),
    Refused,
    Garbled,
}

pub(super) fn reply_end(received: &[u8]) -> Option<usize> {
    memchr::memmem::find(received, PROMPT).map(|at| at + PROMPT.len())
}

fn without_handshake(bytes: &[u8]) -> Vec<u8> {
    bytes.iter().copied().filter(|byte| !HANDSHAKE_BYTES.contains(byte)).collect()
}

/// Returns `true` for a whole echo of `request`, `false` for nothing or its start, and `None` for anything else.
pub(super) fn echo_is_whole(received: &[u8], request: &[u8]) -> Option<bool> {
    let (received, request) = (without_handshake(received), request.trim_ascii());
    let received = received.trim_ascii();
    request.starts_with(received).then_some(received == request)
}

/// Reads one reply, which ends in the prompt. Also tells whether an echo of `request` came first.
pub(super) fn decode(reply: &[u8], request: &[u8]) -> (Reply, bool) {
    let text = without_handshake(reply.strip_suffix(PROMPT).unwrap_or(reply));
    let after_echo = text.trim_ascii_start().strip_prefix(request.trim_ascii());
    let reply = match after_echo.unwrap_or(&text).trim_ascii() {
        b"0" => Reply::Refused,
        [b'1', parameters @ ..] if parameters.iter().all(|&byte| byte >= b' ') => {
            Reply::Done(name::decode(parameters.trim_ascii_start()))
        }
        _ => Reply::Garbled,
    };
    (reply, after_echo.is_some())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::link::Baud;

    #[test]
    fn commands_are_spelt_as_in_the_manual_s_examples() {
        let name = |text: &str| text.parse::<Name>().unwrap();
        let path = |text: &str| Operand::absolute(&text.parse().unwrap());
        let (handle, create) = (Handle::First, Mode::Create(Attribute::Archive));
        let examples: [(Command, &[u8]); 10] = [
            (Command::SetClock(jiff::civil::datetime(2008, 7, 1, 12, 0, 0, 0)), b"T 01/07/2008 12:00:00\r"),
            (Command::WriteSram(SramAddress(100), 85), b"B 100 85\r"),
            (Command::ReadSram(SramAddress(100)), b"b 100\r"),
            (Command::Configure(Setting::Baud(Baud::of(38_400))), b"S B 38400\r"),
            (Command::Format, &[0x46, 0x55, 0xAA, 0x0D]),
            (Command::ChangeFolder(path("/").unwrap()), b"P \\\r"),
            (Command::Rename(name("settaggi.txt"), name("precset.txt")), b"X SETTAGGI.TXT PRECSET.TXT\r"),
            (
                Command::Open(handle, path("linea1/taria.txt").unwrap(), create),
                b"O 1 \\LINEA1\\TARIA.TXT C A\r",
            ),
            (Command::Read { handle, count: 5, offset: 0 }, b"R 1 5 0\r"),
            (Command::Write { handle, count: 5, offset: 0 }, b"W 1 5 0\r"),
        ];
        for (command, bytes) in examples {
            assert_eq!(command.encode(), bytes, "{command:?}");
        }
        assert!(path("AAAAAAAA/BBBBBBBB/CCCCCCCC/DDD.TXT").is_some());
        assert!(path("AAAAAAAA/BBBBBBBB/CCCCCCCC/DDDD.TXT").is_none());
    }

    #[test]
    fn replies_come_with_or_without_space_echo_and_handshake() {
        let done = || Reply::Done("110907 4.1".into());
        assert_eq!(decode(b"1110907 4.1\r\n>", b"v\r"), (done(), false));
        assert_eq!(decode(b"\x13\x111 110907 4.1\r\n>", b"v\r"), (done(), false));
        assert_eq!(decode(b"v\r\n1 110907 4.1\r\n>", b"v\r"), (done(), true));
        assert_eq!(decode(b"v\r0 \r\n>", b"v\r"), (Reply::Refused, true));
        for garbled in [&b"\r\n>"[..], b"0 5\r\n>", b"x1\r\n>", b"1 5\r1\r\n>"] {
            assert_eq!(decode(garbled, b"v\r").0, Reply::Garbled);
        }
    }
}
