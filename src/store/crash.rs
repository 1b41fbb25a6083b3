//! Reports of faults in Campo itself. A panic on any thread leaves one; whoever catches it tells the user.

use std::backtrace::Backtrace;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::{fs, io};

use super::Home;
use crate::link::{Clock, SystemClock};

const KEPT_REPORTS: usize = 10;

/// This process's latest report, until it is asked for.
static UNTOLD: Mutex<Option<PathBuf>> = Mutex::new(None);

/// The program's version and what it runs on.
pub fn signature() -> String {
    format!("Campo {} on {} {}", env!("CARGO_PKG_VERSION"), std::env::consts::OS, std::env::consts::ARCH)
}

fn folder(home: &Home) -> PathBuf {
    home.folder().join("crashes")
}

pub fn report_panics(home: &Home) {
    let (folder, usual) = (folder(home), std::panic::take_hook());
    std::panic::set_hook(Box::new(move |panic| {
        let thread = std::thread::current();
        let report = format!(
            "{}\nthread {}\n{panic}\n\n{}\n",
            signature(),
            thread.name().unwrap_or("?"),
            Backtrace::force_capture()
        );
        match write(&folder, &report).or_else(|_| write(&std::env::temp_dir().join("campo-crashes"), &report))
        {
            Ok(path) => *UNTOLD.lock().unwrap_or_else(PoisonError::into_inner) = Some(path),
            Err(_) => usual(panic),
        }
    }));
}

/// In a debug build, panics if `CAMPO_PANIC` is set, so that tests can see what users would.
pub fn rehearse() {
    assert!(!cfg!(debug_assertions) || std::env::var_os("CAMPO_PANIC").is_none(), "a rehearsal");
}

pub fn take_untold() -> Option<PathBuf> {
    UNTOLD.lock().unwrap_or_else(PoisonError::into_inner).take()
}

pub fn latest(home: &Home) -> Option<PathBuf> {
    reports(&folder(home)).pop()
}

/// Oldest first.
fn reports(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let mut reports: Vec<PathBuf> = entries
        .filter(|entry| entry.file_name().to_string_lossy().starts_with("crash-"))
        .map(|entry| entry.path())
        .collect();
    reports.sort();
    reports
}

fn write(folder: &Path, report: &str) -> io::Result<PathBuf> {
    fs::create_dir_all(folder)?;
    reports(folder).iter().rev().skip(KEPT_REPORTS - 1).for_each(|old| _ = fs::remove_file(old));
    let path = folder.join(SystemClock.civil().strftime("crash-%Y-%m-%d-%H%M%S%.6f.txt").to_string());
    io::Write::write_all(&mut fs::File::create_new(&path)?, report.as_bytes()).map(|()| path)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_latest_reports_are_kept() {
        let scratch = tempfile::tempdir().unwrap();
        let home = Home::at(scratch.path());
        for number in 0..15 {
            write(&folder(&home), &number.to_string()).unwrap();
            SystemClock.sleep(std::time::Duration::from_millis(20));
        }
        assert_eq!(
            (reports(&folder(&home)).len(), fs::read_to_string(latest(&home).unwrap()).unwrap()),
            (KEPT_REPORTS, "14".into())
        );
    }
}
