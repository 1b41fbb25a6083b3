//! A FAT16 card as far as the module shows it: folders, files and room.

use std::collections::BTreeMap;
use std::io;
use std::path::Path;

use jiff::civil::DateTime;

const CLUSTER: usize = 2048;

/// The names along a path from the root.
pub(super) type CardPath = Vec<String>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct File {
    pub bytes: Vec<u8>,
    pub created: DateTime,
    pub modified: DateTime,
    pub attribute: char,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Card {
    pub capacity: usize,
    pub label: String,
    pub protected: bool,
    /// `None` is a folder.
    pub(super) items: BTreeMap<CardPath, Option<File>>,
}

impl Card {
    pub fn blank(capacity: usize) -> Self {
        Self { capacity, label: String::new(), protected: false, items: BTreeMap::new() }
    }

    /// Adds a file and the folders that lead to it. `path` has `/` between its names, which are not checked.
    pub fn put(&mut self, path: &str, bytes: Vec<u8>, time: DateTime) {
        let path: CardPath = path.split('/').map(str::to_owned).collect();
        self.items.extend((1..path.len()).map(|levels| (path[..levels].to_vec(), None)));
        self.items.insert(path, Some(File { bytes, created: time, modified: time, attribute: 'A' }));
    }

    pub fn load(&mut self, folder: &Path, time: DateTime) -> io::Result<()> {
        self.load_into(&[], folder, time)
    }

    fn load_into(&mut self, path: &[String], folder: &Path, time: DateTime) -> io::Result<()> {
        for entry in std::fs::read_dir(folder)? {
            let (entry, mut path) = (entry?, path.to_vec());
            path.push(short_name(&entry.file_name().to_string_lossy()));
            if entry.file_type()?.is_dir() {
                self.items.insert(path.clone(), None);
                self.load_into(&path, &entry.path(), time)?;
            } else if entry.file_type()?.is_file() {
                self.put(&path.join("/"), std::fs::read(entry.path())?, time);
            }
        }
        Ok(())
    }

    /// Every file's path and bytes, and every folder's path with a `/` after it.
    #[cfg(test)]
    pub fn contents(&self) -> BTreeMap<String, Vec<u8>> {
        let item = |(path, file): (&CardPath, &Option<File>)| match file {
            Some(file) => (path.join("/"), file.bytes.clone()),
            None => (path.join("/") + "/", Vec::new()),
        };
        self.items.iter().map(item).collect()
    }

    pub fn used(&self) -> usize {
        let room =
            |item: &Option<File>| item.as_ref().map_or(1, |file| file.bytes.len()).next_multiple_of(CLUSTER);
        self.items.values().map(room).sum()
    }

    pub(super) fn free(&self) -> usize {
        self.capacity.saturating_sub(self.used())
    }

    /// How long the file at `path` could become.
    pub(super) fn room_for(&self, path: &CardPath) -> usize {
        let held = self.items.get(path).and_then(Option::as_ref).map_or(0, |file| file.bytes.len());
        held.next_multiple_of(CLUSTER) + self.free() / CLUSTER * CLUSTER
    }

    pub(super) fn is_folder(&self, path: &[String]) -> bool {
        path.is_empty() || self.items.get(path) == Some(&None)
    }

    pub(super) fn file(&mut self, path: &CardPath) -> Option<&mut File> {
        self.items.get_mut(path)?.as_mut()
    }

    /// Whether something new can be made at `path`.
    pub(super) fn is_vacant(&self, path: &CardPath) -> bool {
        path.split_last().is_some_and(|(_, folder)| self.is_folder(folder)) && !self.items.contains_key(path)
    }

    /// Lists the names in `folder`, and whether each is a folder.
    pub(super) fn inside<'a>(&'a self, folder: &'a CardPath) -> impl Iterator<Item = (&'a str, bool)> {
        self.items.iter().filter_map(move |(path, file)| {
            let (name, parent) = path.split_last()?;
            (parent == folder).then_some((name.as_str(), file.is_none()))
        })
    }
}

/// The module turns a long name into its first six characters and `~1`.
pub(super) fn short_name(name: &str) -> String {
    let name = name.to_ascii_uppercase();
    let (stem, extension) = name.rsplit_once('.').unwrap_or((&name, ""));
    let stem = if stem.chars().count() > 8 {
        stem.chars().take(6).chain("~1".chars()).collect()
    } else {
        stem.to_owned()
    };
    if extension.is_empty() {
        stem
    } else {
        format!("{stem}.{}", extension.chars().take(3).collect::<String>())
    }
}
