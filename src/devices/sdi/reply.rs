//! The parameters of each reply. There is no checksum, so anything out of shape is refused.

use std::str::FromStr;

use jiff::civil::DateTime;

use super::{Handle, Name, Status, name};

pub(super) const ENTRY_LENGTH: usize = 15;

/// Accepts only decimal digits.
pub(super) fn number<T: FromStr>(text: &str) -> Option<T> {
    text.bytes().all(|byte| byte.is_ascii_digit()).then(|| text.parse().ok())?
}

fn fields<const N: usize>(text: &str, separators: &[char]) -> Option<[u32; N]> {
    let parts = text.split(separators).filter(|part| !part.is_empty());
    parts.map(number).collect::<Option<Vec<u32>>>()?.try_into().ok()
}

pub(super) fn nothing(text: &str) -> Option<()> {
    text.is_empty().then_some(())
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Versions {
    pub hardware: String,
    pub firmware: String,
}

pub(super) fn versions(text: &str) -> Option<Versions> {
    let (hardware, firmware) = text.split_once(' ')?;
    fields::<2>(firmware, &['.']).and(number::<u32>(hardware))?;
    Some(Versions { hardware: hardware.into(), firmware: firmware.into() })
}

pub(super) fn status(text: &str) -> Option<Status> {
    let [general, disk] = fields(text, &[' '])?;
    Some(Status { general: general.try_into().ok()?, disk: disk.try_into().ok()? })
}

/// The inner `None` is a time of the right shape that is no date: the module stores whatever it is given.
pub(super) fn time(text: &str) -> Option<Option<DateTime>> {
    let [day, month, year, hour, minute, second] = fields(text, &['/', ' ', '-', ':'])?;
    let small = |value: u32| i8::try_from(value).unwrap_or(-1);
    let year = i16::try_from(year).unwrap_or(i16::MAX);
    Some(DateTime::new(year, small(month), small(day), small(hour), small(minute), small(second), 0).ok())
}

/// The inner `None` says that both handles are in use.
pub(super) fn free_handle(text: &str) -> Option<Option<Handle>> {
    [None, Some(Handle::First), Some(Handle::Second)].get(number::<usize>(text)?).copied()
}

/// Sizes are in bytes, to the KiB.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Disk {
    pub size: u64,
    pub free: u64,
    pub label: String,
    pub protected: bool,
    pub serial: String,
}

pub(super) fn disk(text: &str) -> Option<Disk> {
    let kibibytes = |text: &str| Some(u64::from(number::<u32>(text.strip_suffix('K')?)?) * 1024);
    let (size, rest) = text.split_once(' ')?;
    let (free, rest) = rest.trim_start().split_once(' ')?;
    let (rest, serial) = rest.rsplit_once(' ')?;
    // The label may be absent, or hold spaces.
    let (label, protection) = rest.trim().rsplit_once(' ').unwrap_or(("", rest.trim()));
    Some(Disk {
        size: kibibytes(size)?,
        free: kibibytes(free)?,
        label: label.trim().into(),
        protected: [false, true].get(number::<usize>(protection)?).copied()?,
        serial: serial.into(),
    })
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FileInfo {
    pub size: u32,
    pub created: Option<DateTime>,
    pub modified: Option<DateTime>,
    /// Letters among R, H, A and S.
    pub attributes: String,
}

pub(super) fn file_info(text: &str) -> Option<FileInfo> {
    let mut words = text.split_whitespace();
    let (size, created, modified) = (number(words.next()?)?, time(words.next()?)?, time(words.next()?)?);
    let attributes = words.flat_map(str::chars).filter(char::is_ascii_uppercase).collect();
    Some(FileInfo { size, created, modified, attributes })
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Entry {
    pub name: Listed,
    pub folder: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Listed {
    Usable(Name),
    /// No command can carry this name, for instance because of a space. It can only be shown.
    Odd(String),
}

impl Listed {
    pub fn usable(&self) -> Option<&Name> {
        if let Self::Usable(name) = self { Some(name) } else { None }
    }

    pub fn as_str(&self) -> &str {
        match self {
            Self::Usable(name) => name.as_str(),
            Self::Odd(text) => text,
        }
    }
}

/// One line of a listing. The inner `None` is `.` or `..`.
pub(super) fn entry(line: &[u8]) -> Option<Option<Entry>> {
    // The manual calls the first byte TAB and gives its code as 08.
    let [0x08 | 0x09, text @ .., b'\r', b'\n'] = line else { return None };
    let text = name::decode(text.trim_ascii()).replace(char::is_control, "\u{fffd}");
    let bracketed = text.strip_prefix('[').map(|rest| rest.strip_suffix(']').unwrap_or(rest).trim_end());
    let shown = bracketed.unwrap_or(&text);
    let name = shown.parse().map_or_else(|_| Listed::Odd(shown.into()), Listed::Usable);
    Some((![".", ".."].contains(&shown)).then_some(Entry { name, folder: bracketed.is_some() }))
}

#[cfg(test)]
mod tests {
    use jiff::civil::datetime;
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn the_manual_s_examples_are_read() {
        let oven = disk("1005696K 670464K FORNO_12 0 1894276491").unwrap();
        assert_eq!((oven.size, oven.free, &*oven.label), (1_029_832_704, 686_555_136, "FORNO_12"));
        let info = file_info("1024 01/07/2008-12:00:00 05/08/2008-14:10:30 A").unwrap();
        assert_eq!((info.size, info.modified), (1024, Some(datetime(2008, 8, 5, 14, 10, 30, 0))));
        let locked = status("1792 32768").unwrap();
        assert!(locked.has_card() && locked.is_protected() && locked.allows_setup());
        assert_eq!(versions("110907 4.1").unwrap().firmware, "4.1");
        assert_eq!((versions("1792 32768"), time("31/02/2025 10:00:00")), (None, Some(None)));
    }

    #[test]
    fn a_label_may_be_absent_or_look_like_other_fields() {
        for (text, label) in
            [("8K 4K 1 77", ""), ("8K 4K  1 77", ""), ("8K 4K LINEA 0 2K 1 77", "LINEA 0 2K")]
        {
            let found = disk(text).unwrap();
            assert_eq!((&*found.label, found.protected, &*found.serial), (label, true, "77"));
        }
    }

    #[test]
    fn entries_are_files_folders_dots_or_odd() {
        let read = |line: &[u8]| entry(line).map(|entry| entry.map(|entry| (entry.name, entry.folder)));
        let usable = |text: &str| Listed::Usable(text.parse().unwrap());
        assert_eq!(read(b"\x08TARIA.TXT   \r\n"), Some(Some((usable("TARIA.TXT"), false))));
        assert_eq!(read(b"\tLEGGIMI.    \r\n"), Some(Some((usable("LEGGIMI"), false))));
        assert_eq!(read(b"\t[PROVE]     \r\n"), Some(Some((usable("PROVE"), true))));
        assert_eq!(read(b"\t../../X     \r\n"), Some(Some((Listed::Odd("../../X".into()), false))));
        assert_eq!((read(b"\t[..]        \r\n"), read(b"TARIA.TXT   \r\n\t")), (Some(None), None));
    }

    proptest! {
        #[test]
        fn no_reply_panics(text in "[0-9K /:.é-]{0,44}", line in proptest::collection::vec(any::<u8>(), 0..12)) {
            let shapes = [versions(&text).is_some(), status(&text).is_some(), disk(&text).is_some()];
            prop_assert!(shapes.iter().filter(|fits| **fits).count() <= 1);
            _ = (time(&text), file_info(&text), free_handle(&text));
            prop_assert!(entry(&[b"\t", &line[..], b"\r\n"].concat()).is_some());
        }
    }

    #[test]
    fn fuzzed_replies_never_give_a_name_that_leaves_its_folder() {
        let seeds: [&[u8]; 7] = [
            b"1005696K 670464K FORNO_12 0 1894276491",
            b"1024 01/07/2008-12:00:00 05/08/2008-14:10:30 A",
            b"1792 32768",
            b"110907 4.1",
            b"28/02/2025 10:00:00",
            b"\tTARIA.TXT   \r\n",
            b"z\r\n1 1792 0\r\n>",
        ];
        crate::fuzz::run(&seeds, |bytes| {
            let text = crate::devices::sdi::name::decode(bytes);
            _ = (versions(&text), status(&text), disk(&text));
            _ = (time(&text), file_info(&text), free_handle(&text));
            _ = crate::devices::sdi::frame::decode(bytes, b"z\r");
            if let Some(Some(Entry { name: name @ Listed::Usable(_), .. })) = entry(bytes) {
                assert!(!name.as_str().contains(['/', '\\', ':', '\r']) && !name.as_str().starts_with('.'));
            }
        });
    }
}
