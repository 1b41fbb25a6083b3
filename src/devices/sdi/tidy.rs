//! Making, renaming and removing things on the card.
//!
//! None of these commands can be repeated blindly, nor does the reply `1` prove that one arrived intact. So each is
//! followed by a listing of the folder, which decides.

use super::client::TRIES;
use super::exchange::Outcome;
use super::folders::find;
use super::frame::{Command, Needs};
use super::{CardPath, Client, Entry, Listed, Name, SdiError, reply};

impl Client<'_> {
    /// Sends a command until `folder` shows that it was carried out.
    fn run_checked(
        &mut self,
        folder: &CardPath,
        command: impl Fn(&mut Self) -> Result<Command, SdiError>,
        is_done: impl Fn(&[Entry]) -> bool,
    ) -> Result<(), SdiError> {
        self.retry(|client| {
            let command = command(client)?;
            let outcome = client.exchange(&command, reply::nothing)?;
            if is_done(&client.checked_list(folder)?) {
                return Ok(Outcome::Done(()));
            }
            client.last = (command.meaning(), command.needs());
            Ok(if outcome == Outcome::Done(()) { Outcome::Failed(SdiError::NotKept) } else { outcome })
        })
    }

    pub fn make_folder(&mut self, path: &CardPath) -> Result<(), SdiError> {
        self.require(Needs::WritableCard)?;
        if self.is_folder(path)?.is_some() {
            return Err(SdiError::Exists(path.clone()));
        }
        self.make_missing_folder(path)
    }

    pub(super) fn make_missing_folder(&mut self, path: &CardPath) -> Result<(), SdiError> {
        let (parent, name) = path.split().ok_or(SdiError::Root)?;
        Name::fresh(name.as_str(), true)?;
        let command = |client: &mut Self| Ok(Command::MakeFolder(client.locate(path)?));
        self.run_checked(&parent, command, |entries| find(entries, name).is_some())
    }

    pub fn rename(&mut self, file: &CardPath, new: &Name) -> Result<(), SdiError> {
        self.require(Needs::WritableCard)?;
        let (folder, old) = file.split().ok_or(SdiError::Root)?;
        let before = self.checked_list(&folder)?;
        match (find(&before, old), find(&before, new)) {
            (None, _) => Err(SdiError::NotFound(file.clone())),
            (Some(Entry { folder: true, .. }), _) => Err(SdiError::FolderRename),
            (_, Some(_)) => Err(SdiError::Exists(folder.join(new))),
            _ => self.shielded(|client| client.rename_to(&folder, &mut old.clone(), new, &before)),
        }
    }

    /// Renames `current` to `wanted`, which must be free. A damaged command can give the file a third name,
    /// which is found by comparing with the folder `before`; `current` follows it.
    pub(super) fn rename_to(
        &mut self,
        folder: &CardPath,
        current: &mut Name,
        wanted: &Name,
        before: &[Entry],
    ) -> Result<(), SdiError> {
        self.retry(|client| {
            client.enter(folder)?;
            let command = Command::Rename(current.clone(), wanted.clone());
            let outcome = client.exchange(&command, reply::nothing)?;
            // In a long folder this is much quicker than a listing.
            if outcome == Outcome::Done(()) && client.info(&folder.join(wanted)).is_ok() {
                return Ok(outcome);
            }
            let after = client.checked_list(folder)?;
            if find(&after, current).is_none() {
                if find(&after, wanted).is_some() {
                    return Ok(Outcome::Done(()));
                }
                let new = after
                    .iter()
                    .filter(|entry| !before.contains(entry))
                    .find_map(|entry| entry.name.usable());
                *current = new.cloned().ok_or(SdiError::NotKept)?;
            }
            client.last = (command.meaning(), command.needs());
            Ok(if outcome == Outcome::Done(()) { Outcome::Failed(SdiError::NotKept) } else { outcome })
        })
    }

    /// Deletes files and, if `recursive`, folders with all that they hold. `notify` gets each file before its deletion.
    pub fn remove(
        &mut self,
        folder: &CardPath,
        names: &[Name],
        recursive: bool,
        notify: &dyn Fn(&CardPath),
    ) -> Result<(), SdiError> {
        self.require(Needs::WritableCard)?;
        let listing = self.checked_list(folder)?;
        let chosen = |name| match find(&listing, name) {
            None => Err(SdiError::NotFound(folder.join(name))),
            Some(entry) if entry.folder && !recursive => {
                Err(SdiError::IsAFolder(folder.join(name).to_string()))
            }
            Some(entry) => Ok(entry.clone()),
        };
        let entries = names.iter().map(chosen).collect::<Result<Vec<_>, _>>()?;
        self.remove_entries(folder, &entries, notify)
    }

    fn remove_entries(
        &mut self,
        folder: &CardPath,
        entries: &[Entry],
        notify: &dyn Fn(&CardPath),
    ) -> Result<(), SdiError> {
        folder.check_depth()?;
        let mut files = Vec::new();
        for entry in entries {
            match &entry.name {
                Listed::Odd(name) => return Err(SdiError::OddNames(vec![name.clone()])),
                Listed::Usable(name) if entry.folder => {
                    let inner = folder.join(name);
                    let inside = self.checked_list(&inner)?;
                    self.remove_entries(&inner, &inside, notify)?;
                    self.remove_emptied_folder(&inner)?;
                }
                Listed::Usable(name) => files.push(name.clone()),
            }
        }
        self.delete_files(folder, files, notify)
    }

    pub(super) fn delete_if_there(&mut self, folder: &CardPath, name: &Name) -> Result<(), SdiError> {
        let there = find(&self.checked_list(folder)?, name).map(|_| name.clone());
        self.delete_files(folder, there.into_iter().collect(), &|_| {})
    }

    /// One listing checks all the deletions.
    pub(super) fn delete_files(
        &mut self,
        folder: &CardPath,
        mut names: Vec<Name>,
        notify: &dyn Fn(&CardPath),
    ) -> Result<(), SdiError> {
        let mut failure = SdiError::NotKept;
        for _ in 0..TRIES {
            if names.is_empty() {
                break;
            }
            for file in names.iter().map(|name| folder.join(name)) {
                notify(&file);
                let command = Command::Delete(self.locate(&file)?);
                match self.exchange(&command, reply::nothing)? {
                    Outcome::Done(()) => {}
                    Outcome::Failed(error) => failure = error,
                    Outcome::Refused => match self.refusal()? {
                        refused @ SdiError::Refused { .. } => failure = refused,
                        error => return Err(error),
                    },
                }
            }
            let left = self.checked_list(folder)?;
            names.retain(|name| find(&left, name).is_some());
        }
        if names.is_empty() { Ok(()) } else { Err(failure) }
    }

    pub fn remove_folder(&mut self, path: &CardPath) -> Result<(), SdiError> {
        self.require(Needs::WritableCard)?;
        match self.is_folder(path)? {
            _ if path.is_root() => Err(SdiError::Root),
            None => Err(SdiError::NotFound(path.clone())),
            Some(false) => Err(SdiError::NotAFolder(path.clone())),
            Some(true) if !self.checked_list(path)?.is_empty() => Err(SdiError::NotEmpty(path.clone())),
            Some(true) => self.remove_emptied_folder(path),
        }
    }

    fn remove_emptied_folder(&mut self, path: &CardPath) -> Result<(), SdiError> {
        let (parent, name) = path.split().ok_or(SdiError::Root)?;
        let command = |client: &mut Self| {
            // The current folder cannot be removed.
            client.enter(&parent)?;
            Ok(Command::RemoveFolder(client.locate(path)?))
        };
        self.run_checked(&parent, command, |entries| find(entries, name).is_none())
    }

    pub fn format(&mut self) -> Result<(), SdiError> {
        self.require(Needs::WritableCard)?;
        let root = CardPath::default();
        self.release_handles()?;
        // A format cannot be stopped, and the user must not take the card out before it ends.
        self.shielded(|client| {
            client.retry(|client| {
                let outcome = client.exchange(&Command::Format, reply::nothing)?;
                client.state.folder = None;
                // An empty card proves nothing against a refusal: it may have been empty, and damaged, before.
                let emptied = outcome != Outcome::Refused && client.checked_list(&root)?.is_empty();
                Ok(match outcome {
                    _ if emptied => Outcome::Done(()),
                    Outcome::Done(()) => Outcome::Failed(SdiError::NotKept),
                    other => other,
                })
            })
        })
    }
}
