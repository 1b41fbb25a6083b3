//! The handle-level commands one at a time, for those who write firmware against the module.

use super::exchange::{Outcome, SyncState};
use super::frame::{Command, Needs};
use super::{CardPath, Client, Handle, Mode, Name, SdiError, reply};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum HandleCommand {
    Free,
    Open { handle: Handle, file: CardPath, mode: Mode },
    Read { handle: Handle, offset: u32, count: u16 },
    Write { handle: Handle, offset: u32, bytes: Vec<u8> },
    Flush(Handle),
    Position(Handle),
    Close(Handle),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum HandleReply {
    Done,
    Free(Option<Handle>),
    Bytes(Vec<u8>),
    Written(usize),
    Position(u32),
}

/// The module cannot be asked what a handle holds, so this records what we opened.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OpenFile {
    pub file: CardPath,
    pub mode: Mode,
    pub size: u32,
}

impl Client<'_> {
    pub fn handle_command(&mut self, command: &HandleCommand) -> Result<HandleReply, SdiError> {
        match *command {
            HandleCommand::Free => self.free_handle().map(HandleReply::Free),
            HandleCommand::Open { handle, ref file, mode } => {
                self.open(handle, file, mode).map(|()| HandleReply::Done)
            }
            HandleCommand::Read { handle, offset, count } => {
                self.check_within(handle, offset.saturating_add(count.into()))?;
                self.read(handle, offset, count, &mut |_| {}).map(HandleReply::Bytes)
            }
            HandleCommand::Write { handle, offset, ref bytes } => {
                self.check_within(handle, offset)?;
                let permit = self.write_permit()?;
                self.write(permit, handle, offset, bytes, false)?;
                if let Some(open) = &mut self.state.opened[handle.index()] {
                    open.size = open.size.max(offset.saturating_add(bytes.len() as u32));
                }
                Ok(HandleReply::Written(bytes.len()))
            }
            HandleCommand::Flush(handle) => self.flush(handle).map(|()| HandleReply::Done),
            HandleCommand::Position(handle) => self.position(handle).map(HandleReply::Position),
            HandleCommand::Close(handle) => {
                if self.state.opened[handle.index()].is_some() {
                    self.close_if_open(handle)?;
                } else {
                    self.ask(&Command::Close(handle), reply::nothing)?;
                }
                self.state.opened[handle.index()] = None;
                Ok(HandleReply::Done)
            }
        }
    }

    fn open(&mut self, handle: Handle, file: &CardPath, mode: Mode) -> Result<(), SdiError> {
        self.require(if mode == Mode::Read { Needs::Card } else { Needs::WritableCard })?;
        let size = match (mode, self.is_folder(file)?) {
            // The manual does not say that an existing file would survive.
            (Mode::Create(_), Some(_)) => return Err(SdiError::Exists(file.clone())),
            (Mode::Create(_), None) => {
                Name::fresh(file.split().ok_or(SdiError::Root)?.1.as_str(), false)?;
                0
            }
            (_, None) => return Err(SdiError::NotFound(file.clone())),
            (_, Some(true)) => return Err(SdiError::IsAFolder(file.to_string())),
            (_, Some(false)) => self.size(file)?,
        };
        let command = Command::Open(handle, self.locate(file)?, mode);
        match self.shielded(|client| client.exchange(&command, reply::nothing))? {
            Outcome::Done(()) => {
                self.state.opened[handle.index()] = Some(OpenFile { file: file.clone(), mode, size });
                Ok(())
            }
            Outcome::Refused => Err(self.refusal()?),
            Outcome::Failed(error) => {
                // The handle may be open now. The next job closes it, unless it was in use before.
                if self.state.opened[handle.index()].is_none() {
                    self.state.borrowed.push(handle);
                }
                Err(error)
            }
        }
    }

    fn check_within(&self, handle: Handle, end: u32) -> Result<(), SdiError> {
        match &self.state.opened[handle.index()] {
            Some(open) if end > open.size => Err(SdiError::PastEnd { size: open.size }),
            _ => Ok(()),
        }
    }

    /// Leaves the module as the next program expects it: no file open, no half command, and in the root.
    pub fn tidy_up(&mut self) -> Result<(), SdiError> {
        self.shielded(|client| {
            client.release_handles()?;
            match client.state.sync {
                SyncState::MidCommand => client.ensure_sync(),
                // Going back to the root is not worth a wait on a line that may be dead.
                SyncState::InSync if client.state.left_root && client.state.status.has_card() => {
                    client.enter(&CardPath::default())
                }
                _ => Ok(()),
            }
        })
    }

    /// Closes the handles that this session opened, even after a cancel.
    pub(super) fn release_handles(&mut self) -> Result<(), SdiError> {
        for handle in Handle::ALL {
            if self.state.opened[handle.index()].take().is_some() {
                self.state.borrowed.push(handle);
            }
        }
        self.shielded(Self::return_borrowed)
    }

    /// Closes both handles, whoever opened them. While the first is free, only closing the second shows its state.
    pub fn close_all_handles(&mut self) -> Result<(), SdiError> {
        self.release_handles()?;
        let free = self.free_handle()?;
        for handle in Handle::ALL.into_iter().filter(|handle| Some(*handle) != free) {
            self.close_if_open(handle)?;
        }
        self.clear_own_error()
    }
}
