//! The calls for Linux. `windows.rs` has the same names.

use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::{fs, io};

use super::zone::Taskbar;
use super::{Access, Autostart, StagedFile, folder_of};

/// This holds a `systemd-inhibit` that ends when its input closes, so that even a killed Campo leaves none behind.
pub(super) struct SleepBlock(Option<Child>);

impl SleepBlock {
    pub(super) fn begin() -> Self {
        // Only a desktop puts an idle PC to sleep, and outside one the request may ask for a password.
        if std::env::var_os("XDG_CURRENT_DESKTOP").is_none_or(|name| name.is_empty()) {
            return Self(None);
        }
        let inhibitor = Command::new("systemd-inhibit")
            .args(["--what=idle:sleep", "--who=Campo", "--why=Campo", "cat"])
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .process_group(0)
            .spawn();
        // The work is still worth doing on a PC without systemd.
        Self(inhibitor.ok())
    }
}

impl Drop for SleepBlock {
    fn drop(&mut self) {
        if let Some(inhibitor) = &mut self.0 {
            // These fail only if it has gone already.
            _ = inhibitor.kill();
            _ = inhibitor.wait();
        }
    }
}

/// From now on Ctrl-C, SIGTERM and SIGHUP call `stop` instead of ending the process. Only the first call counts.
pub fn on_stop_request(stop: impl Fn() + Send + Sync + 'static) {
    // It fails only where signals cannot be caught, and the work is still worth doing there.
    _ = ctrlc::set_handler(stop);
}

/// The desktop's clock follows the same zone as jiff.
pub(super) fn taskbar() -> Option<Taskbar> {
    None
}

/// Guesses the decimal symbol from the locale's language and region.
pub fn decimal_symbol() -> Option<char> {
    let locale = ["LC_ALL", "LC_NUMERIC", "LANG"]
        .into_iter()
        .filter_map(|name| std::env::var(name).ok())
        .find(|locale| !locale.is_empty())?;
    let (language, region) = locale.split(['.', '@']).next()?.split_once('_')?;
    let point = ["en", "ga", "he", "hi", "ja", "ko", "ms", "mt", "th", "zh"].contains(&language)
        || ["CH", "LI", "MX"].contains(&region);
    Some(if point { '.' } else { ',' })
}

/// A POSIX locale has no list separator.
pub fn list_separator() -> Option<char> {
    None
}

/// Returns the unit's file, and the link by which it is enabled.
fn unit_paths(service: &Autostart) -> io::Result<[PathBuf; 2]> {
    let folders =
        directories::BaseDirs::new().ok_or_else(|| io::Error::other("the user has no home folder"))?;
    let (units, name) = (folders.config_dir().join("systemd/user"), unit_name(service));
    Ok([units.join(&name), units.join("default.target.wants").join(name)])
}

fn unit_name(service: &Autostart) -> String {
    format!("{}.service", service.name)
}

fn systemctl(arguments: &[&str]) -> io::Result<()> {
    let output = Command::new("systemctl").arg("--user").args(arguments).stdin(Stdio::null()).output();
    let output = output.map_err(|error| io::Error::other(format!("systemctl: {}", error.kind())))?;
    let complaint = String::from_utf8_lossy(&output.stderr);
    if output.status.success() {
        Ok(())
    } else {
        Err(io::Error::other(format!("systemctl: {}", complaint.trim())))
    }
}

pub(super) fn is_autostart_installed(service: &Autostart) -> bool {
    unit_paths(service).is_ok_and(|paths| paths.iter().all(|path| path.exists()))
}

/// The link is made here, so that a unit can be installed while the user's systemd is not running.
pub(super) fn install_autostart(service: &Autostart, program: &Path) -> io::Result<()> {
    let [unit, link] = unit_paths(service)?;
    fs::create_dir_all(folder_of(&link))?;
    StagedFile::beside(&unit, Access::Ordinary)?.commit(service.unit(program).as_bytes())?;
    if link.is_symlink() { Ok(()) } else { std::os::unix::fs::symlink(&unit, &link) }
}

pub(super) fn start_autostart(service: &Autostart, _: &Path) -> io::Result<()> {
    systemctl(&["daemon-reload"])?;
    systemctl(&["enable", "--now", &unit_name(service)])
}

pub(super) fn remove_autostart(service: &Autostart) -> io::Result<()> {
    let present: Vec<_> =
        unit_paths(service)?.into_iter().filter(|path| path.symlink_metadata().is_ok()).collect();
    if !present.is_empty() {
        // Where systemd cannot be reached, it is running no service either.
        _ = systemctl(&["disable", "--now", &unit_name(service)]);
        present.iter().filter(|path| path.symlink_metadata().is_ok()).try_for_each(fs::remove_file)?;
        _ = systemctl(&["daemon-reload"]);
    }
    Ok(())
}
