//! Names and paths on the card. None can hold a space, a CR, a wildcard or `..`, so each is safe
//! both on the line and as the last part of a path on the PC.

use std::fmt;
use std::str::FromStr;

/// The characters of bytes 80h to FFh in code page 850, in which western PCs write short names.
const UPPER_HALF: &str = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐└┴┬├─┼ãÃ╚╔╩╦╠═╬¤\
    ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´\u{ad}±‗¾¶§÷¸°¨·¹³²■\u{a0}";
/// A PC may have put these marks in a name. Campo makes no name with them.
const RARE_MARKS: &str = "!#$%&'()@^`{}";
const STEM: usize = 8;
const EXTENSION: usize = 3;

/// Decodes code page 850.
pub(super) fn decode(bytes: &[u8]) -> String {
    let letter = |&byte: &u8| match byte.checked_sub(0x80) {
        Some(index) => UPPER_HALF.chars().nth(index.into()).unwrap_or(char::REPLACEMENT_CHARACTER),
        None => char::from(byte),
    };
    bytes.iter().map(letter).collect()
}

/// The text must be made of [`Name`]s and ASCII.
pub(super) fn encode(text: &str) -> Vec<u8> {
    let byte = |letter: char| {
        let index = UPPER_HALF.chars().position(|known| known == letter);
        index.map_or(letter as u8, |index| 0x80 + index as u8)
    };
    text.chars().map(byte).collect()
}

fn is_plain(letter: char) -> bool {
    letter.is_ascii_alphanumeric() || "_-~".contains(letter)
}

/// An 8.3 name, in capitals.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Name(String);

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum NameError {
    Unfit { name: String, short: Name },
    TooDeep,
}

impl Name {
    /// Checks the name of a new file or folder. A folder's must have no extension.
    pub fn fresh(text: &str, folder: bool) -> Result<Self, NameError> {
        let fit = |name: &Self| name.0.chars().all(|letter| is_plain(letter) || (letter == '.' && !folder));
        text.parse().ok().filter(fit).ok_or_else(|| NameError::Unfit {
            name: text.to_owned(),
            short: Self::shortened(text, folder, |_| false),
        })
    }

    /// The first of `RICETT~1.TXT`, `RICETT~2.TXT`... that is not taken.
    pub fn shortened(long: &str, folder: bool, is_taken: impl Fn(&Self) -> bool) -> Self {
        let plain = |text: &str, most| -> String {
            text.to_ascii_uppercase().chars().filter(|&letter| is_plain(letter)).take(most).collect()
        };
        let parts = long.rsplit_once('.').filter(|(stem, _)| !folder && !stem.is_empty());
        let (stem, extension) =
            parts.map_or((long, String::new()), |(stem, end)| (stem, plain(end, EXTENSION)));
        let numbered = |number: u32| {
            let mark = format!("~{number}");
            let dot = if extension.is_empty() { "" } else { "." };
            Self(format!("{}{mark}{dot}{extension}", plain(stem, STEM.saturating_sub(mark.len()))))
        };
        (1..).map(numbered).find(|name| !is_taken(name)).unwrap_or_else(|| numbered(0))
    }

    /// `RICETTA.T01` to `RICETTA.T99`: where a new `RICETTA.TXT` is written until it is verified.
    /// They hold only letters and digits, which the manual surely allows.
    pub(super) fn temp_names(&self) -> impl Iterator<Item = Self> {
        let listed = |letter: char| if letter.is_ascii_alphanumeric() { letter } else { 'X' };
        let stem: String = self.stem().chars().map(listed).collect();
        (1..100).map(move |number| Self(format!("{stem}.T{number:02}"))).filter(move |name| name != self)
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// The name to use on the PC. Windows takes a few names as devices, whatever their extension.
    pub fn on_pc(&self) -> String {
        if cfg!(windows) { crate::system::safe_file_name(&self.0) } else { self.0.clone() }
    }

    fn stem(&self) -> &str {
        self.0.split('.').next().unwrap_or_default()
    }
}

impl FromStr for Name {
    type Err = NameError;

    /// Accepts any name that may be on the card already.
    fn from_str(text: &str) -> Result<Self, NameError> {
        let (stem, extension) = text.split_once('.').unwrap_or((text, ""));
        let fits = |part: &str, most| {
            part.chars().count() <= most
                && part.chars().all(|letter| {
                    is_plain(letter) || RARE_MARKS.contains(letter) || UPPER_HALF.contains(letter)
                })
        };
        if !stem.is_empty() && fits(stem, STEM) && fits(extension, EXTENSION) {
            Ok(Self(text.trim_end_matches('.').to_ascii_uppercase()))
        } else {
            Err(NameError::Unfit { name: text.to_owned(), short: Self::shortened(text, false, |_| false) })
        }
    }
}

impl fmt::Display for Name {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.0)
    }
}

/// A path from the card's root. The default is the root itself.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CardPath(Vec<Name>);

impl CardPath {
    /// Deeper than this, a damaged card's folder probably contains itself.
    pub const MOST_LEVELS: usize = 32;

    pub fn names(&self) -> &[Name] {
        &self.0
    }

    pub fn is_root(&self) -> bool {
        self.0.is_empty()
    }

    pub fn join(&self, name: &Name) -> Self {
        Self([&self.0[..], std::slice::from_ref(name)].concat())
    }

    pub fn up_to(&self, levels: usize) -> Self {
        Self(self.0.iter().take(levels).cloned().collect())
    }

    /// Returns the folder and the name. The root has neither.
    pub fn split(&self) -> Option<(Self, &Name)> {
        self.0.split_last().map(|(name, folder)| (Self(folder.to_vec()), name))
    }

    pub(super) fn check_depth(&self) -> Result<(), NameError> {
        if self.0.len() > Self::MOST_LEVELS { Err(NameError::TooDeep) } else { Ok(()) }
    }
}

impl FromStr for CardPath {
    type Err = NameError;

    fn from_str(text: &str) -> Result<Self, NameError> {
        let parts = text.split(['/', '\\']).filter(|part| !["", "."].contains(part));
        let path = Self(parts.map(str::parse).collect::<Result<_, _>>()?);
        path.check_depth().map(|()| path)
    }
}

impl fmt::Display for CardPath {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_root() {
            out.write_str("/")
        } else {
            self.0.iter().try_for_each(|name| write!(out, "/{name}"))
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn paths_take_either_separator_and_any_case() {
        for text in ["linea1/taria.txt", r"\LINEA1\TARIA.TXT", "./Linea1//Taria.txt/"] {
            assert_eq!(text.parse::<CardPath>().unwrap().to_string(), "/LINEA1/TARIA.TXT");
        }
        for text in ["..", "A/../B", "A B", "A\rE B", "*.*", "A.B.C", "NINELETTR", "A.TEXT", "C:", ".A"] {
            assert!(text.parse::<CardPath>().is_err(), "{text:?}");
        }
        assert_eq!("A/".repeat(33).parse::<CardPath>(), Err(NameError::TooDeep));
    }

    #[test]
    fn long_names_are_shortened_as_the_module_does() {
        let short = |long, folder| Name::shortened(long, folder, |name| name.0 == "CARTEL~1").0;
        assert_eq!(short("parametri lavoro.dat", false), "PARAME~1.DAT");
        assert_eq!(short("CARTELLA_PARAMETRI.2", true), "CARTEL~2");
        assert_eq!(short(".è", false), "~1");
        assert!(Name::fresh("A&B", false).is_err() && Name::fresh("A.B", true).is_err());
    }

    #[test]
    fn a_name_written_by_a_pc_goes_back_as_it_came() {
        assert_eq!(UPPER_HALF.chars().count(), 128);
        let name: Name = decode(b"UMIDIT\xB7.TXT").parse().unwrap();
        assert_eq!((name.as_str(), &encode(name.as_str())[..]), ("UMIDITÀ.TXT", &b"UMIDIT\xB7.TXT"[..]));
    }

    proptest! {
        #[test]
        fn no_name_can_break_a_command_or_leave_its_folder(text in "[a-c. \r/\\\\:*é]{0,6}|\\PC{0,14}") {
            let short = Name::shortened(&text, false, |_| false);
            prop_assert_eq!(Name::fresh(short.as_str(), false), Ok(short));
            if let Ok(name) = text.parse::<Name>() {
                prop_assert!(encode(name.as_str()).iter().all(|byte| *byte > b' ' && !b"/\\:*?".contains(byte)));
                prop_assert!(!name.as_str().starts_with('.'));
            }
        }
    }
}
