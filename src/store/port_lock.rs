//! The right to use a port, among all of Campo's processes.
//!
//! A serial port refuses a second program by itself, but a serial server may take two clients and mix their bytes.
//! So a network port is locked under each address that its host has, whatever name the user gave it. Those locks are
//! also taken in the system's temporary folder, for processes that have another settings folder.

use std::fs::{File, TryLockError};
use std::io;
use std::net::SocketAddr;

use super::{Home, document, history};
use crate::link::PortAddress;

/// What a port is held for. It is kept as the length of the lock's file, which others can read while that is locked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PortUse {
    /// A collection ends by itself, so it is worth waiting for.
    Collection = 0,
    Other = 1,
}

/// Dropping it frees the port.
pub struct PortLock(#[expect(dead_code, reason = "they hold the locks")] Vec<File>);

impl PortLock {
    /// The error says what somebody else holds the port for. A lock whose file cannot be made, as in a read-only
    /// folder, is done without.
    pub fn take(
        home: &Home,
        port: &PortAddress,
        addresses: &[SocketAddr],
        purpose: PortUse,
    ) -> Result<Self, PortUse> {
        let name = |key: &str| document::file_name(key, "lock");
        let addresses: Vec<String> = addresses.iter().map(|address| name(&address.to_string())).collect();
        let mut own_names = [&addresses[..], &[name(&port.identity())]].concat();
        own_names.sort();
        own_names.dedup();

        let mut files = Vec::new();
        for name in own_names {
            let Ok(file) = document::lock_file(&home.folder().join(history::FOLDER).join(name)) else {
                continue;
            };
            if is_held(&file) {
                let collects = file.metadata().is_ok_and(|file| file.len() == PortUse::Collection as u64);
                return Err(if collects { PortUse::Collection } else { PortUse::Other });
            }
            // Without the mark, others only wait for a longer or a shorter time.
            _ = file.set_len(purpose as u64);
            files.push(file);
        }
        for file in addresses.iter().flat_map(|name| open_shared(name)) {
            if is_held(&file) {
                return Err(PortUse::Other);
            }
            files.push(file);
        }
        Ok(Self(files))
    }
}

/// Locks `file`, unless somebody else has.
fn is_held(file: &File) -> bool {
    matches!(file.try_lock(), Err(TryLockError::WouldBlock))
}

/// The file may be another user's, so it is never written to.
fn open_shared(name: &str) -> io::Result<File> {
    let path = std::env::temp_dir().join(format!("campo-port-{name}"));
    match File::create_new(&path) {
        Err(_) if path.symlink_metadata()?.is_file() => File::open(path),
        created => created,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::link::Cancel;

    #[test]
    fn a_port_has_one_holder_under_any_name_and_from_any_home() {
        let folders = [(); 2].map(|()| tempfile::tempdir().unwrap());
        let take = |home: usize, port: &str, purpose| {
            let port: PortAddress = port.parse().unwrap();
            let addresses = port.addresses(&Cancel::default()).unwrap();
            PortLock::take(&Home::at(folders[home].path()), &port, &addresses, purpose)
        };
        for purpose in [PortUse::Other, PortUse::Collection] {
            let _held = take(0, "tcp://127.0.0.1:9", purpose).unwrap();
            assert_eq!(take(0, "rfc2217://LocalHost:9", PortUse::Other).err(), Some(purpose));
            assert_eq!(take(1, "tcp://localhost:9", PortUse::Other).err(), Some(PortUse::Other));
            assert!(take(0, "COM1", PortUse::Other).is_ok());
        }
    }
}
