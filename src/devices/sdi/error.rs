//! Why a job on the module failed.

use std::path::PathBuf;
use std::time::Duration;

use super::{CardPath, Fault, NameError};
use crate::devices::clock::BadTime;
use crate::link::Meaning;
use crate::logfile::FileError;
use crate::modem::{ConnectError, Interruption};

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum SdiError {
    // The line.
    #[error(transparent)]
    Connect(#[from] ConnectError),
    #[error("the module does not answer")]
    NoReply,
    #[error("the module's reply was not intact")]
    BadReply,
    #[error("a file holds XON or XOFF, which the software handshake would take for its own")]
    XonXoff,
    #[error("the module waits {has:?} for the data of a write, and sending them safely takes {needs:?}")]
    ShortWait { has: Duration, needs: Duration },

    // The module and its card.
    #[error("the module has no card")]
    NoCard,
    #[error("the card is write-protected")]
    Protected,
    #[error("{needs} bytes are needed, and {free} are free")]
    CardFull { needs: u64, free: u64 },
    #[error("the module has no clock")]
    NoClock,
    #[error("the setup jumper is not in place")]
    NoJumper,
    #[error("both file handles are in use")]
    NoFreeHandle,
    #[error("the module refused {command:?} with {faults:?}")]
    Refused { command: Meaning, faults: Vec<Fault> },
    #[error("what was read back is not what was written")]
    NotKept,
    #[error("replacing {target} broke off after its new copy {copy} was verified: {cause}")]
    Stranded { copy: CardPath, target: CardPath, cause: Box<SdiError> },

    // What was asked.
    #[error("{0} is not on the card")]
    NotFound(CardPath),
    #[error("{0} is on the card already")]
    Exists(CardPath),
    #[error("going on would overwrite {0}, and perhaps others")]
    WouldReplace(CardPath),
    #[error("going on would overwrite {0} on the PC")]
    WouldReplaceOnPc(PathBuf),
    #[error("{0} is a folder")]
    IsAFolder(String),
    #[error("{0} is not a folder")]
    NotAFolder(CardPath),
    #[error("{0} is not empty")]
    NotEmpty(CardPath),
    #[error("the root folder cannot be changed")]
    Root,
    #[error("a folder cannot be renamed")]
    FolderRename,
    #[error("a name does not suit the card: {0:?}")]
    Name(NameError),
    #[error("{0:?} were left out, since no command can name them")]
    OddNames(Vec<String>),
    #[error("the file has only {size} bytes")]
    PastEnd { size: u32 },
    #[error(transparent)]
    BadTime(BadTime),
    #[error(transparent)]
    File(#[from] FileError),
}

impl From<NameError> for SdiError {
    fn from(error: NameError) -> Self {
        Self::Name(error)
    }
}

impl Interruption for SdiError {
    fn connect_error(&self) -> Option<&ConnectError> {
        if let Self::Connect(error) = self { Some(error) } else { None }
    }

    fn is_bad_line(&self) -> bool {
        matches!(self, Self::NoReply | Self::BadReply)
    }
}
