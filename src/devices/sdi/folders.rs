//! Finding things on the card: the current folder, listings and file details.

use super::exchange::Outcome;
use super::frame::{Command, Needs, Operand};
use super::reply::{self, ENTRY_LENGTH};
use super::{CardPath, Client, Entry, FileInfo, Name, SdiError};

pub(super) fn find<'a>(entries: &'a [Entry], name: &Name) -> Option<&'a Entry> {
    entries.iter().find(|entry| entry.name.usable() == Some(name))
}

impl Client<'_> {
    /// Makes `folder` the current one. It starts from the root each time, since a relative step cannot be repeated.
    pub(super) fn enter(&mut self, folder: &CardPath) -> Result<(), SdiError> {
        self.ensure_sync()?;
        if self.state.folder.as_ref() == Some(folder) {
            return Ok(());
        }
        self.state.folder = None;
        self.state.left_root |= !folder.is_root();
        let reach = |levels| Some((levels, Operand::absolute(&folder.up_to(levels))?));
        let (levels, first) = (0..=folder.names().len()).rev().find_map(reach).ok_or(SdiError::Root)?;
        let steps: Vec<Operand> =
            std::iter::once(first).chain(folder.names()[levels..].iter().map(Operand::here)).collect();
        let entered = self.retry(|client| {
            for step in &steps {
                match client.exchange(&Command::ChangeFolder(step.clone()), reply::nothing)? {
                    Outcome::Done(()) => {}
                    other => return Ok(other),
                }
            }
            Ok(Outcome::Done(()))
        });
        entered.map_err(|error| not_found(error, folder))?;
        (self.state.folder, self.state.left_root) = (Some(folder.clone()), !folder.is_root());
        Ok(())
    }

    /// Returns the operand for `path`. If the path is too long, this enters its folder and gives the bare name.
    pub(super) fn locate(&mut self, path: &CardPath) -> Result<Operand, SdiError> {
        let (folder, name) = path.split().ok_or(SdiError::Root)?;
        Operand::absolute(path).map_or_else(|| self.enter(&folder).map(|()| Operand::here(name)), Ok)
    }

    /// `notify` sees the entries that have come so far.
    pub fn list(
        &mut self,
        folder: &CardPath,
        notify: &mut dyn FnMut(&[Entry]),
    ) -> Result<Vec<Entry>, SdiError> {
        self.require(Needs::Card)?;
        self.retry(|client| {
            client.enter(folder)?;
            let count = match client.exchange(&Command::List, reply::number::<u16>)? {
                Outcome::Done(count) => count,
                Outcome::Refused => return Ok(Outcome::Refused),
                Outcome::Failed(error) => return Ok(Outcome::Failed(error)),
            };
            let mut entries = Vec::new();
            for _ in 0..count {
                let Some(entry) = client.await_data(ENTRY_LENGTH)?.and_then(|line| reply::entry(&line))
                else {
                    return Ok(client.close_data(None));
                };
                entries.extend(entry);
                notify(&entries);
            }
            Ok(client.close_data(Some(entries)))
        })
    }

    /// Lists until two listings agree, so that the result is safe to act on.
    pub(super) fn checked_list(&mut self, folder: &CardPath) -> Result<Vec<Entry>, SdiError> {
        self.ask_twice(|client| client.list(folder, &mut |_| {}))
    }

    /// Whether `path` is a folder, or `None` if nothing has that name. Unlike `I`, it raises no error in the module.
    pub fn is_folder(&mut self, path: &CardPath) -> Result<Option<bool>, SdiError> {
        let Some((folder, name)) = path.split() else { return Ok(Some(true)) };
        Ok(find(&self.checked_list(&folder)?, name).map(|entry| entry.folder))
    }

    pub fn info(&mut self, file: &CardPath) -> Result<FileInfo, SdiError> {
        let info = self.retry(|client| {
            let operand = client.locate(file)?;
            client.exchange(&Command::Info(operand), reply::file_info)
        });
        info.map_err(|error| not_found(error, file))
    }

    pub(super) fn checked_info(&mut self, file: &CardPath) -> Result<FileInfo, SdiError> {
        self.ask_twice(|client| client.info(file))
    }

    pub(super) fn size(&mut self, file: &CardPath) -> Result<u32, SdiError> {
        Ok(self.checked_info(file)?.size)
    }
}

fn not_found(error: SdiError, path: &CardPath) -> SdiError {
    match error {
        SdiError::Refused { .. } if !path.is_root() => SdiError::NotFound(path.clone()),
        other => other,
    }
}
