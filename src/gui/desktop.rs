//! Requests to the desktop. Any of them can hang, so while the window is open they run on other threads.

use std::path::{Path, PathBuf};

use eframe::egui::Context;

use super::background::Task;
use crate::logfile::Format;
use crate::text::{Problem, Text, problem};

/// Opens a file in its usual program, or shows it in its folder.
pub fn show(context: &Context, text: Text, path: PathBuf, in_folder: bool) -> Task<Option<Problem>> {
    Task::spawn(context, move || {
        let shown = match path.parent() {
            Some(folder) if in_folder && !path.exists() => open(folder),
            _ if in_folder => opener::reveal(&path).is_ok(),
            _ => (Format::of(&path) == Some(Format::Tabs) && open_in_spreadsheet(&path)) || open(&path),
        };
        (!shown).then(|| problem!(text, "error-cannot-show", path = path.display().to_string()))
    })
}

/// Returns whether a program accepted the file. On Linux, the `opener` crate does not wait to find out.
#[cfg(target_os = "linux")]
fn open(path: &Path) -> bool {
    use std::os::unix::process::CommandExt;
    use std::process::{Command, Stdio};

    let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let run = |program, arguments: &[&str]| {
        Command::new(program).args(arguments).arg(&path).stdin(Stdio::null()).process_group(0).status()
    };
    run("xdg-open", &[]).or_else(|_| run("gio", &["open"])).is_ok_and(|status| status.success())
}

#[cfg(not(target_os = "linux"))]
fn open(path: &Path) -> bool {
    opener::open(path).is_ok()
}

/// A process started with this environment variable shows its value in a message box and does nothing else.
pub const MESSAGE: &str = "CAMPO_MESSAGE";

/// Shows an error when Campo has no window. On Windows a new process shows it, because in this one the box would wait
/// for ever on the remains of the window that failed.
pub fn message_box(message: &str) {
    let spawn_new_process =
        || std::process::Command::new(std::env::current_exe()?).env(MESSAGE, message).spawn();
    if !cfg!(windows) || std::env::var_os(MESSAGE).is_some() || spawn_new_process().is_err() {
        rfd::MessageDialog::new()
            .set_level(rfd::MessageLevel::Error)
            .set_title("Campo")
            .set_description(message)
            .show();
    }
}

/// X11 does not tell a window whether the desktop is dark, but most desktops keep it in this setting.
pub fn follow_dark_desktop(context: &Context) {
    if !cfg!(target_os = "linux") {
        return;
    }
    let context = context.clone();
    std::thread::spawn(move || {
        let output = std::process::Command::new("gsettings")
            .args(["get", "org.gnome.desktop.interface", "color-scheme"])
            .output();
        if output.is_ok_and(|answer| String::from_utf8_lossy(&answer.stdout).contains("prefer-dark")) {
            context.options_mut(|options| options.fallback_theme = eframe::egui::Theme::Dark);
            context.request_repaint();
        }
    });
}

/// Starts a spreadsheet on a tab file, which by itself would open in a text editor. Returns whether one started.
#[cfg(windows)]
fn open_in_spreadsheet(path: &Path) -> bool {
    ["excel.exe", "scalc.exe"].into_iter().any(|program| crate::system::start_program(program, path))
}

#[cfg(not(windows))]
fn open_in_spreadsheet(path: &Path) -> bool {
    let started = std::process::Command::new("libreoffice").arg("--calc").arg(path).spawn();
    started.map(|mut office| std::thread::spawn(move || office.wait())).is_ok()
}
