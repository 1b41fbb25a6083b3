//! Renaming and naming files in ways that Windows takes too.

use std::fs;
use std::io;
use std::path::{Component, Path, Prefix};
use std::time::{Duration, SystemTime};

/// A virus scanner, an indexer or a backup has let go of a file within this time. Excel has not.
const LONGEST_WAIT: Duration = Duration::from_secs(2);
const PAUSE: Duration = Duration::from_millis(50);

// These are Windows error codes.
const ACCESS_DENIED: i32 = 5;
const SHARING_VIOLATION: i32 = 32;
const LOCK_VIOLATION: i32 = 33;

/// Replaces any file at `to`. Windows refuses that while another program has either file open, so it is tried again.
pub fn rename(from: &Path, to: &Path) -> io::Result<()> {
    let is_held = |error: &io::Error| cfg!(windows) && is_held_on_windows(error, to);
    retry(|| fs::rename(from, to), is_held, std::thread::sleep)
}

/// Waits for other programs as [`rename`] does.
pub fn remove_file(path: &Path) -> io::Result<()> {
    let is_held = |error: &io::Error| cfg!(windows) && is_held_on_windows(error, path);
    retry(|| fs::remove_file(path), is_held, std::thread::sleep)
}

/// Returns what shows that a file has changed, without reading it.
pub fn size_and_time(path: &Path) -> Option<(u64, SystemTime)> {
    path.metadata().ok().and_then(|file| Some((file.len(), file.modified().ok()?)))
}

/// Returns the folder that holds `path`, which for a bare name is the current one.
pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// A file that is still held at the end is reported as a sharing violation, whichever code Windows gave.
fn retry(
    mut attempt: impl FnMut() -> io::Result<()>,
    is_held: impl Fn(&io::Error) -> bool,
    mut sleep: impl FnMut(Duration),
) -> io::Result<()> {
    let mut waited = Duration::ZERO;
    loop {
        match attempt() {
            Err(error) if is_held(&error) => {}
            outcome => return outcome,
        }
        if waited >= LONGEST_WAIT {
            return Err(io::Error::from_raw_os_error(SHARING_VIOLATION));
        }
        sleep(PAUSE);
        waited += PAUSE;
    }
}

/// Windows says "access denied" of a target that is open, but also of one that can never be replaced.
fn is_held_on_windows(error: &io::Error, target: &Path) -> bool {
    match error.raw_os_error() {
        Some(SHARING_VIOLATION | LOCK_VIOLATION) => true,
        Some(ACCESS_DENIED) => {
            !fs::metadata(target).is_ok_and(|found| found.is_dir() || found.permissions().readonly())
        }
        _ => false,
    }
}

/// `name`, with `_` in front if Windows would take it for a device, as it does `AUX` and `com3.dat`.
pub fn safe_file_name(name: &str) -> String {
    let stem = name.split('.').next().unwrap_or_default().trim_end_matches(' ').to_ascii_uppercase();
    let numbered = stem.strip_suffix(|last: char| last.is_ascii_digit() || "¹²³".contains(last));
    let is_reserved = matches!(stem.as_str(), "CON" | "PRN" | "AUX" | "NUL" | "CONIN$" | "CONOUT$")
        || matches!(numbered, Some("COM" | "LPT"));
    if is_reserved { format!("_{name}") } else { name.to_owned() }
}

/// Whether a path that the user chose leads to a Windows device, where samples would vanish or go down a serial line.
/// Windows itself is asked, because its versions differ over names such as `aux.dat`.
pub fn is_device(path: &Path) -> bool {
    let Ok(full) = std::path::absolute(path) else { return false };
    let Some(Component::Prefix(prefix)) = full.components().next() else { return false };
    matches!(prefix.kind(), Prefix::DeviceNS(_)) && full.file_name().is_none()
}

#[cfg(test)]
mod tests {
    use tempfile::NamedTempFile;

    use super::*;

    /// The final code and the milliseconds waited, when Windows gives `code` to the first so many attempts on `target`.
    fn refused(code: i32, attempts: usize, target: &Path) -> (Option<i32>, u128) {
        let mut refusals = std::iter::repeat_n(code, attempts).map(io::Error::from_raw_os_error);
        let mut waited = Duration::ZERO;
        let outcome = retry(
            || refusals.next().map_or(Ok(()), Err),
            |error| is_held_on_windows(error, target),
            |pause| waited += pause,
        );
        (outcome.err().map(|error| error.raw_os_error().unwrap()), waited.as_millis())
    }

    #[test]
    fn a_held_file_is_waited_for_but_not_for_ever() {
        let target = NamedTempFile::new().unwrap();
        for code in [ACCESS_DENIED, SHARING_VIOLATION, LOCK_VIOLATION] {
            assert_eq!(
                [0, 30, usize::MAX].map(|attempts| refused(code, attempts, target.path())),
                [(None, 0), (None, 1500), (Some(SHARING_VIOLATION), 2000)]
            );
        }
    }

    #[test]
    fn what_waiting_cannot_cure_is_told_at_once() {
        const DISK_FULL: i32 = 112;
        let (folder, file) = (tempfile::tempdir().unwrap(), NamedTempFile::new().unwrap());
        assert_eq!(refused(DISK_FULL, 1, file.path()), (Some(DISK_FULL), 0));
        let mut permissions = file.as_file().metadata().unwrap().permissions();
        permissions.set_readonly(true);
        file.as_file().set_permissions(permissions).unwrap();
        for target in [folder.path(), file.path()] {
            assert_eq!(refused(ACCESS_DENIED, 1, target), (Some(ACCESS_DENIED), 0));
        }
    }

    #[test]
    fn only_the_names_of_devices_are_changed() {
        for name in ["AUX", "con", "Com3", "lpt9.dat", "NUL.tar.gz", "prn .txt", "COM²", "CONOUT$"] {
            assert_eq!(safe_file_name(name), format!("_{name}"));
        }
        for name in ["COM10", "COM", "conf", "aux-1.dat", "serra.aux", "Umidità", ""] {
            assert_eq!(safe_file_name(name), name);
        }
    }
}
