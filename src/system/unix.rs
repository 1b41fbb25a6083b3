//! The calls for Linux. `windows.rs` has the same names.

use std::os::unix::process::CommandExt;
use std::process::{Child, Command, Stdio};

use super::zone::Taskbar;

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
