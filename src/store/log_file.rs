//! `campo.log`: a line for each job, warning and change of settings, for whoever has to find out what went wrong.
//!
//! Nothing that is logged may hold a PIN or a phone number, so jobs and stations are given by name, never whole.
//! The file is opened for each line, which lets several processes share it and any of them roll it over.

use std::fs;
use std::io::{self, Write};
use std::path::PathBuf;

use tracing::Dispatch;

use super::{Home, document};
use crate::link::SharedClock;

/// A file of this size takes the place of the older one, so the two together stay near twice this.
const ROLL_OVER_AT: u64 = 1 << 20;
const LONGEST_LINE: usize = 1000;

/// The older file comes first.
fn paths(home: &Home) -> [PathBuf; 2] {
    ["campo.old.log", "campo.log"].map(|name| home.folder().join(name))
}

/// Returns a `tracing` subscriber that writes to the log in `home`.
pub fn subscriber(home: &Home, clock: &SharedClock) -> Dispatch {
    let writer = Writer { home: home.clone(), clock: clock.clone() };
    let format = tracing_subscriber::fmt().without_time().with_target(false).log_internal_errors(false);
    format.with_writer(move || writer.clone()).into()
}

/// Returns the last lines of the log, oldest first.
pub fn last_lines(home: &Home, count: usize) -> String {
    let bytes = paths(home).map(|path| fs::read(path).unwrap_or_default()).concat();
    let text = String::from_utf8_lossy(&bytes);
    let lines: Vec<&str> = text.lines().collect();
    lines[lines.len().saturating_sub(count)..].join("\n")
}

#[derive(Clone)]
struct Writer {
    home: Home,
    clock: SharedClock,
}

impl Write for Writer {
    /// The subscriber hands over one whole event at a time.
    fn write(&mut self, event: &[u8]) -> io::Result<usize> {
        let [older, current] = paths(&self.home);
        let is_full = || current.metadata().is_ok_and(|file| file.len() >= ROLL_OVER_AT);
        if is_full() {
            // Without the lock, a second process could roll the fresh file over the full one.
            let lock = document::lock_file(&current.with_file_name(".log.lock"))?;
            lock.lock()?;
            if is_full() {
                crate::system::rename(&current, &older)?;
            }
        }
        let words = String::from_utf8_lossy(event).trim().replace(char::is_control, " ");
        let (time, words) = (self.clock.zoned(), &words[..words.floor_char_boundary(LONGEST_LINE)]);
        let line = format!("{} [{}] {words}\n", time.strftime("%F %T%:z"), std::process::id());
        document::private_file().append(true).open(&current)?.write_all(line.as_bytes())?;
        Ok(event.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::link::SimulatedClock;

    #[test]
    fn the_log_stays_bounded_and_keeps_its_latest_lines_whole() {
        let folder = tempfile::tempdir().unwrap();
        let (home, clock) = (Home::at(folder.path()), Arc::new(SimulatedClock::default()) as SharedClock);
        tracing::dispatcher::with_default(&subscriber(&home, &clock), || {
            (0..4000).for_each(|number| tracing::info!("{number}\n{}", "è".repeat(2000)));
        });
        let sizes = paths(&home).map(|path| path.metadata().unwrap().len());
        assert!(sizes.iter().all(|&size| size < ROLL_OVER_AT + 2000), "{sizes:?}");
        let lines = last_lines(&home, 1000);
        for (line, number) in lines.lines().zip(3000..) {
            assert!(
                line.starts_with("2025-03-04 12:00:00+01:00") && line.contains(&format!("INFO {number} è"))
            );
        }
        assert_eq!(lines.lines().count(), 1000);
    }
}
