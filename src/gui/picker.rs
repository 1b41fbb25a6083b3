//! The system's file dialog. It runs on its own thread because it can hang, and on Linux it may be missing.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use eframe::egui::Context;

use super::background::Task;

/// A dialog that is "cancelled" sooner than this never appeared.
const QUICKEST_CANCEL: Duration = Duration::from_millis(400);

pub enum Picked<T = PathBuf> {
    File(T),
    Cancelled,
    /// Linux has neither a desktop portal nor zenity, so the path has to be typed.
    NoDialog,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Open,
    Save,
}

/// Shows the system's file dialog, starting at `start`.
pub fn pick_file(context: &Context, purpose: Purpose, title: String, start: &Path) -> Task<Picked> {
    let name = start.file_name().unwrap_or_default().to_string_lossy().into_owned();
    pick(context, title, start, move |dialog| match purpose {
        Purpose::Open => dialog.pick_file(),
        Purpose::Save => dialog.set_file_name(name).save_file(),
    })
}

/// Asks for several files, or with `folder` for one folder.
pub fn pick_several(
    context: &Context,
    folder: bool,
    title: String,
    start: &Path,
) -> Task<Picked<Vec<PathBuf>>> {
    pick(context, title, start, move |dialog| {
        if folder { dialog.pick_folder().map(|folder| vec![folder]) } else { dialog.pick_files() }
    })
}

fn pick<T: Send + 'static>(
    context: &Context,
    title: String,
    start: &Path,
    show: impl FnOnce(rfd::FileDialog) -> Option<T> + Send + 'static,
) -> Task<Picked<T>> {
    let start = start.to_owned();
    Task::spawn(context, move || {
        let mut dialog = rfd::FileDialog::new().set_title(title);
        if let Some(folder) = start.ancestors().find(|folder| folder.is_dir()) {
            dialog = dialog.set_directory(folder);
        }
        let asked = Instant::now();
        match show(dialog) {
            Some(chosen) => Picked::File(chosen),
            None if asked.elapsed() < QUICKEST_CANCEL => Picked::NoDialog,
            None => Picked::Cancelled,
        }
    })
}
