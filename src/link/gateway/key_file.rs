//! How the process that listens on a TCP port makes itself known to the user's other processes.
//!
//! It holds a lock for as long as it listens, beside a file with a random key that only the user can read. So no key
//! and no ID is sent to some other program that has the port.

use std::fs::{self, File, TryLockError};
use std::net::SocketAddr;
use std::path::{Path, PathBuf};

use super::random_id;
use crate::system::{Access, StagedFile};

pub(super) struct KeyFile {
    pub key: String,
    _lock: File,
}

fn path(folder: &Path, socket: SocketAddr, extension: &str) -> PathBuf {
    let name = socket.to_string().replace(|letter: char| !letter.is_ascii_alphanumeric(), "-");
    folder.join(name).with_extension(extension)
}

impl KeyFile {
    /// The caller has just bound `socket`. Without the files, other processes find that address in use.
    pub fn publish(folder: &Path, socket: SocketAddr) -> Option<Self> {
        let key = random_id()?;
        fs::create_dir_all(folder).ok()?;
        let file = StagedFile::beside(&path(folder, socket, "key"), Access::Private).ok()?;
        file.commit(key.as_bytes()).ok()?;
        let lock =
            File::options().append(true).create(true).read(true).open(path(folder, socket, "lock")).ok()?;
        // Whoever looks for the key holds the lock for an instant.
        lock.lock().ok()?;
        Some(Self { key, _lock: lock })
    }

    /// Returns the key of the process that is listening on `socket`, if there is one.
    pub fn find(folder: &Path, socket: SocketAddr) -> Option<String> {
        let lock = File::open(path(folder, socket, "lock")).ok()?;
        let is_held = matches!(lock.try_lock_shared(), Err(TryLockError::WouldBlock));
        is_held.then(|| fs::read_to_string(path(folder, socket, "key")).ok())?
    }
}
