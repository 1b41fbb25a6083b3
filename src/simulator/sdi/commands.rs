//! The 25 commands, as the manual describes them. A refusal is the error bits that it raises.

use jiff::ToSpan;
use jiff::civil::DateTime;

use super::card::{CardPath, File, short_name};
use super::module::{Answer, Opened, Writing};
use super::{Card, Module};
use crate::link::Moment;

const NO_CLOCK: u32 = 1 << 4;
const UNKNOWN: u32 = 1 << 6;
const PARAMETERS: u32 = 1 << 7;
const DISK: u32 = 1 << 16;
const FORMAT: u32 = DISK << 1;
const MAKE_FOLDER: u32 = DISK << 2;
const CHANGE_FOLDER: u32 = DISK << 3;
const REMOVE_FOLDER: u32 = DISK << 4;
const INFO: u32 = DISK << 5;
const DELETE: u32 = DISK << 6;
const RENAME: u32 = DISK << 7;
const HANDLE: u32 = DISK << 8;
const OPEN: u32 = DISK << 9;
const READ: u32 = DISK << 10;
const WRITE: u32 = DISK << 11;
const FLUSH: u32 = DISK << 12;
const POSITION: u32 = DISK << 13;
const PROTECTED: u32 = DISK << 15;

type Outcome = Result<Answer, u32>;

fn reply(text: impl ToString) -> Outcome {
    Ok(Answer::Parameters(text.to_string()))
}

fn require(condition: bool, bits: u32) -> Result<(), u32> {
    if condition { Ok(()) } else { Err(bits) }
}

fn number(text: &str, range: std::ops::RangeInclusive<usize>) -> Result<usize, u32> {
    text.parse().ok().filter(|number| range.contains(number)).ok_or(PARAMETERS)
}

impl Module {
    pub(super) fn execute(&mut self, at: Moment, line: &str) -> Outcome {
        match line.split(' ').collect::<Vec<_>>()[..] {
            ["v"] => reply("110907 4.1"),
            ["Z"] => {
                self.errors = 0;
                reply("")
            }
            ["z"] => {
                let card = self.card.as_ref().map_or(0, |card| if card.protected { 0x300 } else { 0x100 });
                let general = self.errors & 0xFFFF | card | u32::from(self.jumper) << 10;
                reply(format!("{general} {}", self.errors >> 16))
            }
            ["T" | "t" | "B" | "b", ..] if !self.has_clock => Err(NO_CLOCK),
            ["T", date, time] => {
                let given = format!("{date} {time}");
                let set = DateTime::strptime("%d/%m/%Y %H:%M:%S", &given).map_err(|_| given);
                self.epoch = set.map(|time| time.saturating_sub(at - Moment::default()));
                reply("")
            }
            ["t"] => reply(
                self.epoch.clone().err().unwrap_or(self.now(at).strftime("%d/%m/%Y %H:%M:%S").to_string()),
            ),
            ["B", address, byte] => {
                self.sram[number(address, 32..=255)?] = number(byte, 0..=usize::MAX)? as u8;
                reply("")
            }
            ["b", address] => reply(self.sram[number(address, 32..=255)?]),
            ["S", key, value] if self.jumper => {
                if let Some(stored) = key.parse().ok().and_then(|key| self.settings.get_mut(&key)) {
                    value.clone_into(stored);
                }
                reply("")
            }
            ["s"] => reply(
                ['C', 'T', 'B', 'P', 'S', 'H', 'A']
                    .map(|key| format!("{key}={}", self.settings[&key]))
                    .join(" "),
            ),
            ["A"] => reply(self.handles.iter().position(Option::is_none).map_or(0, |free| free + 1)),
            ["D"] => self.disk(),
            ["FU\u{AA}"] => {
                self.writable(FORMAT)?.items.clear();
                (self.handles, self.folder) = ([None, None], CardPath::new());
                reply("")
            }
            [letter @ ("M" | "P" | "K"), path] => self.on_folder(letter, self.resolve(path)?),
            ["L"] => self.list(),
            ["I", path] => {
                let path = self.resolve(path)?;
                let file = self.card(INFO)?.file(&path).ok_or(INFO)?;
                let [created, modified] =
                    [file.created, file.modified].map(|time| time.strftime("%d/%m/%Y-%H:%M:%S"));
                reply(format!("{} {created} {modified} {}", file.bytes.len(), file.attribute))
            }
            ["E", path] => self.remove_file(&self.resolve(path)?, DELETE, true).and(reply("")),
            ["X", old, new] if !old.contains('\\') && !new.contains('\\') => {
                let (old, new) = (self.resolve(old)?, self.resolve(new)?);
                require(self.writable(RENAME)?.is_vacant(&new), RENAME)?;
                let file = self.remove_file(&old, RENAME, false)?;
                self.card(RENAME)?.items.insert(new, Some(file));
                reply("")
            }
            ["O", handle, path, mode @ ("R" | "W" | "A" | "C"), attribute @ ("R" | "H" | "A" | "S")] => {
                let letter = |word: &str| word.chars().next().unwrap_or_default();
                self.open(at, handle, self.resolve(path)?, letter(mode), letter(attribute))
            }
            [letter @ ("R" | "W"), handle, count, offset] => {
                let (count, offset) = (number(count, 1..=65_535)?, number(offset, 0..=usize::MAX)?);
                self.transfer(at, letter == "W", self.handle(handle)?, count, offset)
            }
            ["U", handle] => self.handle(handle).and(self.writable(FLUSH)).and(reply("")),
            ["H", handle] => reply(self.handles[self.handle(handle)?].as_ref().ok_or(HANDLE)?.position),
            ["C", handle] => {
                self.handles[self.handle(handle)?] = None;
                reply("")
            }
            ["T" | "B" | "b" | "M" | "P" | "K" | "I" | "E" | "X" | "O" | "R" | "W" | "U" | "H" | "C", ..] => {
                Err(PARAMETERS)
            }
            _ => Err(UNKNOWN),
        }
    }

    fn now(&self, at: Moment) -> DateTime {
        self.epoch.clone().unwrap_or_default().saturating_add(at - Moment::default())
    }

    fn file_time(&mut self, at: Moment) -> DateTime {
        self.accesses += 1;
        let counted =
            jiff::civil::date(1980, 1, 1).at(0, 0, 0, 0).saturating_add((2 * self.accesses).seconds());
        if self.has_clock { self.now(at) } else { counted }
    }

    fn card(&mut self, bits: u32) -> Result<&mut Card, u32> {
        self.card.as_mut().ok_or(bits)
    }

    fn writable(&mut self, bits: u32) -> Result<&mut Card, u32> {
        let card = self.card(bits)?;
        require(!card.protected, PROTECTED).map(|()| card)
    }

    fn resolve(&self, text: &str) -> Result<CardPath, u32> {
        require(text.chars().count() <= 35, PARAMETERS)?;
        let mut path = if text.starts_with('\\') { CardPath::new() } else { self.folder.clone() };
        for name in text.split('\\').filter(|name| !["", "."].contains(name)) {
            require(!name.contains(|letter: char| letter < ' ' || "\"*/:<>?|".contains(letter)), PARAMETERS)?;
            if name == ".." { _ = path.pop() } else { path.push(short_name(name)) }
        }
        Ok(path)
    }

    /// The index of a handle that is in use.
    fn handle(&self, text: &str) -> Result<usize, u32> {
        let index = number(text, 1..=2).or(Err(HANDLE))? - 1;
        self.handles[index].as_ref().map(|_| index).ok_or(HANDLE)
    }

    fn disk(&mut self) -> Outcome {
        let in_root = self.folder.is_empty();
        let card = self.card(DISK)?;
        let label =
            if in_root && !card.label.is_empty() { format!("{} ", card.label) } else { String::new() };
        let (size, free) = (card.capacity / 1024, card.free() / 1024);
        reply(format!("{size}K {free}K {label}{} 1894276491", u8::from(card.protected)))
    }

    fn on_folder(&mut self, letter: &str, path: CardPath) -> Outcome {
        let is_current = path == self.folder;
        match letter {
            "M" => {
                let card = self.writable(MAKE_FOLDER)?;
                require(card.is_vacant(&path) && card.free() > 0, MAKE_FOLDER)?;
                card.items.insert(path, None);
            }
            "K" => {
                let card = self.writable(REMOVE_FOLDER)?;
                let is_empty_folder = card.is_folder(&path) && card.inside(&path).next().is_none();
                require(!is_current && is_empty_folder, REMOVE_FOLDER)?;
                card.items.remove(&path).ok_or(REMOVE_FOLDER)?;
            }
            _ => {
                require(self.card(CHANGE_FOLDER)?.is_folder(&path), CHANGE_FOLDER)?;
                self.folder = path;
            }
        }
        reply("")
    }

    fn list(&mut self) -> Outcome {
        let folder = self.folder.clone();
        let dots = [(".", true), ("..", true)].into_iter().filter(|_| !folder.is_empty());
        let line = |(name, is_folder): (&str, bool)| {
            format!("\t{:12.12}\r\n", if is_folder { format!("[{name}]") } else { name.to_owned() })
        };
        let lines: Vec<String> = dots.chain(self.card(DISK)?.inside(&folder)).map(line).collect();
        let data = lines.concat().chars().map(|letter| letter as u8).collect();
        Ok(Answer::WithData(lines.len().to_string(), data))
    }

    fn remove_file(&mut self, path: &CardPath, bits: u32, deleting: bool) -> Result<File, u32> {
        require(self.handles.iter().flatten().all(|opened| opened.path != *path), bits)?;
        let card = self.writable(bits)?;
        require(card.file(path).is_some_and(|file| !deleting || file.attribute != 'R'), bits)?;
        card.items.remove(path).flatten().ok_or(bits)
    }

    fn open(&mut self, at: Moment, handle: &str, path: CardPath, mode: char, attribute: char) -> Outcome {
        let free =
            number(handle, 1..=2).ok().filter(|handle| self.handles[handle - 1].is_none()).ok_or(HANDLE)?;
        let time = self.file_time(at);
        let card = if mode == 'R' { self.card(OPEN)? } else { self.writable(OPEN)? };
        if mode == 'C' {
            // The manual does not say what becomes of an existing file, so it gets the worse fate.
            require(card.is_vacant(&path) || card.file(&path).is_some(), OPEN)?;
            let file = File { bytes: Vec::new(), created: time, modified: time, attribute };
            card.items.insert(path.clone(), Some(file));
        }
        let file = card.file(&path).ok_or(OPEN)?;
        require(file.attribute != 'R' || matches!(mode, 'R' | 'C'), OPEN)?;
        let position = if mode == 'A' { file.bytes.len() } else { 0 };
        self.handles[free - 1] = Some(Opened { path, mode, position });
        reply("")
    }

    fn transfer(&mut self, at: Moment, write: bool, handle: usize, count: usize, offset: usize) -> Outcome {
        let bits = if write { WRITE } else { READ };
        if write {
            self.writable(bits)?;
            self.writes_left = self.writes_left.checked_sub(1).ok_or(bits)?;
        }
        let opened = self.handles[handle].as_mut().ok_or(HANDLE)?;
        require(opened.mode != if write { 'R' } else { 'W' }, bits)?;
        let file = self.card.as_mut().and_then(|card| card.file(&opened.path)).ok_or(bits)?;
        require(offset <= file.bytes.len(), POSITION)?;
        if write {
            return Ok(Answer::Later(Writing { handle, offset, count, data: Vec::new(), last_heard: at }));
        }
        let data = file.bytes.get(offset..offset + count).ok_or(READ)?.to_vec();
        opened.position = offset + count;
        Ok(Answer::WithData(String::new(), data))
    }

    /// Writes the data that came, as far as they fit on the card.
    pub(super) fn store(&mut self, at: Moment, writing: &Writing) -> Outcome {
        let time = self.file_time(at);
        let opened = self.handles[writing.handle].as_mut().ok_or(HANDLE)?;
        let card = self.card.as_mut().ok_or(WRITE)?;
        let end = card.room_for(&opened.path).clamp(writing.offset, writing.offset + writing.data.len());
        let file = card.file(&opened.path).ok_or(WRITE)?;
        file.bytes.resize(file.bytes.len().max(end), 0);
        let count = end - writing.offset;
        file.bytes[writing.offset..end].copy_from_slice(&writing.data[..count]);
        (file.modified, opened.position) = (time, end);
        self.errors |= if count < writing.data.len() { WRITE } else { 0 };
        reply(count)
    }
}
