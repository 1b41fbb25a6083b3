//! Asking things of the desktop. All of it runs aside, because any of it can hang.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use eframe::egui::Context;

use super::background::Task;
use crate::text::{Problem, Text, problem};

/// A dialog that is "cancelled" sooner than this never appeared.
const QUICKEST_CANCEL: Duration = Duration::from_millis(400);

pub enum Picked {
    File(PathBuf),
    Cancelled,
    /// Linux without a portal or zenity. The path has to be typed.
    NoDialog,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Open,
    Save,
}

/// Shows the system's file dialog, starting at `start`.
pub fn pick_file(context: &Context, purpose: Purpose, title: String, start: &Path) -> Task<Picked> {
    let start = start.to_owned();
    Task::spawn(context, move || {
        let mut dialog = rfd::FileDialog::new().set_title(title);
        if let Some(folder) = start.ancestors().find(|folder| folder.is_dir()) {
            dialog = dialog.set_directory(folder);
        }
        let asked = Instant::now();
        let chosen = match purpose {
            Purpose::Open => dialog.pick_file(),
            Purpose::Save => {
                dialog.set_file_name(start.file_name().unwrap_or_default().to_string_lossy()).save_file()
            }
        };
        chosen.map_or(
            if asked.elapsed() < QUICKEST_CANCEL { Picked::NoDialog } else { Picked::Cancelled },
            Picked::File,
        )
    })
}

/// Opens a file in its usual program, or shows it in its folder.
pub fn show(context: &Context, text: Text, path: PathBuf, in_folder: bool) -> Task<Option<Problem>> {
    Task::spawn(context, move || {
        let outcome = match path.parent() {
            Some(folder) if in_folder && !path.exists() => opener::open(folder),
            _ if in_folder => opener::reveal(&path),
            _ => opener::open(&path),
        };
        outcome.err().map(|_| problem!(text, "error-cannot-show", path = path.display().to_string()))
    })
}

/// X11 does not tell a window whether the desktop is dark, but most desktops keep it in this setting.
pub fn follow_dark_desktop(context: &Context) {
    if !cfg!(target_os = "linux") {
        return;
    }
    let context = context.clone();
    std::thread::spawn(move || {
        let asked = std::process::Command::new("gsettings")
            .args(["get", "org.gnome.desktop.interface", "color-scheme"])
            .output();
        if asked.is_ok_and(|answer| String::from_utf8_lossy(&answer.stdout).contains("prefer-dark")) {
            context.options_mut(|options| options.fallback_theme = eframe::egui::Theme::Dark);
            context.request_repaint();
        }
    });
}
