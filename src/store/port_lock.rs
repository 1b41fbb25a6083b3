//! The right to use a port, among all of Campo's processes.
//!
//! A serial port refuses a second program by itself, but a serial server may take two clients and mix their bytes.
//! So a network port is locked under each address that its host has, whatever name the user gave it. Those locks are
//! also taken in the system's temporary folder, for processes that have another settings folder.

use std::fs::File;
use std::io;
use std::net::SocketAddr;
use std::path::PathBuf;

use super::document::{self, is_held};
use super::{Home, history};
use crate::link::PortAddress;

/// What a port is held for. It is kept as the length of the lock's file, which others can read while that is locked.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::FromRepr)]
pub enum PortUse {
    /// A collection ends by itself, so it is worth waiting for.
    Collection = 0,
    Other = 1,
    /// A stored recording gives way to a [`PortClaim`], and resumes afterwards.
    Recording = 2,
}

/// Dropping it frees the port.
pub struct PortLock {
    /// These are in the settings folder, and bear the mark of what the port is held for.
    marked: Vec<File>,
    _shared: Vec<File>,
    claims: Vec<PathBuf>,
}

/// It tells other processes that the user is waiting for a port. It is a shared lock, so it ends with its process.
pub struct PortClaim(#[expect(dead_code, reason = "they hold the locks")] Vec<File>);

/// Returns a path in the settings folder for each name that the port has.
fn own_paths(home: &Home, port: &PortAddress, addresses: &[SocketAddr], extension: &str) -> Vec<PathBuf> {
    let keys = addresses.iter().map(ToString::to_string).chain([port.identity()]);
    let folder = home.folder().join(history::FOLDER);
    let mut paths: Vec<_> = keys.map(|key| folder.join(document::file_name(&key, extension))).collect();
    paths.sort();
    paths.dedup();
    paths
}

fn any_is_held(claims: &[PathBuf]) -> bool {
    claims.iter().flat_map(File::open).any(|file| is_held(&file))
}

impl PortClaim {
    /// A claim whose file cannot be made only means a longer wait.
    pub fn make(home: &Home, port: &PortAddress, addresses: &[SocketAddr]) -> Self {
        let files =
            own_paths(home, port, addresses, "claim").into_iter().flat_map(|path| document::lock_file(&path));
        Self(files.filter(|file| file.lock_shared().is_ok()).collect())
    }

    pub fn exists(home: &Home, port: &PortAddress, addresses: &[SocketAddr]) -> bool {
        any_is_held(&own_paths(home, port, addresses, "claim"))
    }
}

impl PortLock {
    /// The error says what somebody else holds the port for. A lock whose file cannot be made, as in a read-only
    /// folder, is done without.
    pub fn take(
        home: &Home,
        port: &PortAddress,
        addresses: &[SocketAddr],
        purpose: PortUse,
    ) -> Result<Self, PortUse> {
        let (mut marked, mut shared) = (Vec::new(), Vec::new());
        for file in own_paths(home, port, addresses, "lock").iter().flat_map(|path| document::lock_file(path))
        {
            if is_held(&file) {
                let mark = file.metadata().ok().and_then(|file| PortUse::from_repr(file.len() as usize));
                return Err(mark.unwrap_or(PortUse::Other));
            }
            set_mark(&file, purpose);
            marked.push(file);
        }
        for file in addresses
            .iter()
            .flat_map(|address| open_shared(&document::file_name(&address.to_string(), "lock")))
        {
            if is_held(&file) {
                return Err(PortUse::Other);
            }
            shared.push(file);
        }
        Ok(Self { marked, _shared: shared, claims: own_paths(home, port, addresses, "claim") })
    }

    pub fn mark(&self, purpose: PortUse) {
        self.marked.iter().for_each(|file| set_mark(file, purpose));
    }

    pub fn is_claimed(&self) -> bool {
        any_is_held(&self.claims)
    }
}

/// Without the mark, others only wait for a longer or a shorter time.
fn set_mark(file: &File, purpose: PortUse) {
    _ = file.set_len(purpose as u64);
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
        for purpose in [PortUse::Other, PortUse::Collection, PortUse::Recording] {
            let _held = take(0, "tcp://127.0.0.1:9", purpose).unwrap();
            assert_eq!(take(0, "rfc2217://LocalHost:9", PortUse::Other).err(), Some(purpose));
            assert_eq!(take(1, "tcp://localhost:9", PortUse::Other).err(), Some(PortUse::Other));
            assert!(take(0, "COM1", PortUse::Other).is_ok());
        }
    }
}
