//! The service, backups and restores, in words.

use std::path::{Path, PathBuf};

use super::problem::shown;
use super::{Explain, Problem, Text, problem, tr};
use crate::engine::JobError;
use crate::engine::service::ServiceError;
use crate::store::ServiceWork;
use crate::store::backup::{BackedUp, BackupError, Restore, Restored};

/// Of a longer list, a sentence names so many.
const NAMES_SHOWN: usize = 10;

impl Explain for ServiceError {
    fn explain(&self, text: Text) -> Problem {
        match self {
            Self::NotChanged(detail) => problem!(text, "error-service-not-changed", detail = detail),
            Self::NotStarted(detail) => problem!(text, "error-service-not-started", detail = detail),
            Self::NotInstalled => problem!(text, "error-service-not-installed"),
            Self::NotStopped => problem!(text, "error-service-not-stopped"),
            Self::AlreadyRunning => problem!(text, "error-service-running"),
            Self::File(error) => error.explain(text),
        }
    }
}

impl Explain for BackupError {
    fn explain(&self, text: Text) -> Problem {
        match self {
            Self::Stored(error) => error.explain(text),
            Self::NotZip(path) => problem!(text, "error-backup-name", path = shown(path)),
            Self::Damaged(path) => problem!(text, "error-backup-damaged", path = shown(path)),
            Self::WouldReplaceBetter(path, gone) if gone.is_empty() => {
                problem!(text, "error-backup-empty", path = shown(path))
            }
            Self::WouldReplaceBetter(path, gone) => {
                let names = text.names(gone.iter().map(|file| shown(file)));
                problem!(text, "error-backup-incomplete", path = shown(path), names = names)
            }
            Self::Cancelled => JobError::CANCELLED.explain(text),
        }
    }
}

impl Text {
    /// Lists the first few of `names`, and counts the rest.
    pub fn names(self, names: impl IntoIterator<Item = impl ToString>) -> String {
        let (text, mut names) = (self, names.into_iter().fuse());
        let shown: Vec<String> = names.by_ref().take(NAMES_SHOWN).map(|name| name.to_string()).collect();
        match names.count() {
            0 => shown.join(", "),
            count => tr!(text, "names-and-more", names = shown.join(", "), count = count),
        }
    }

    pub fn service_work(self, work: &ServiceWork) -> String {
        let text = self;
        match work.percent {
            _ if work.recording => tr!(text, "service-recording"),
            Some(percent) => format!("{} {percent}%", tr!(text, "service-collecting")),
            None => tr!(text, "service-collecting"),
        }
    }

    /// Returns what was done, and the warnings.
    pub fn backed_up(self, done: &BackedUp, target: &Path) -> (String, Vec<Problem>) {
        let text = self;
        let line =
            tr!(text, "backup-done", stations = done.stations, files = done.data_files, path = shown(target));
        (
            line,
            done.gone_files
                .iter()
                .map(|file| problem!(text, "error-file-gone", path = shown(file)))
                .collect(),
        )
    }

    /// Returns the question to ask before a restore that would replace something.
    pub fn restore_question(self, restore: &Restore) -> Option<String> {
        let (text, files) = (self, restore.replaced_files.iter().map(|file| file.display()));
        let sentences = [
            (!restore.replaced_names.is_empty())
                .then(|| tr!(text, "ask-restore-names", names = text.names(&restore.replaced_names))),
            (!restore.replaced_files.is_empty())
                .then(|| tr!(text, "ask-restore-files", names = text.names(files))),
            (!restore.left_files.is_empty()).then(|| text.left_files(&restore.left_files).what),
        ];
        sentences
            .into_iter()
            .flatten()
            .reduce(|one, other| format!("{one} {other}"))
            .map(|all| tr!(text, "ask-restore", what = all))
    }

    fn left_files(self, files: &[PathBuf]) -> Problem {
        let text = self;
        problem!(text, "restore-left-files", names = text.names(files.iter().map(|file| shown(file))))
    }

    /// Returns what was done, and the warnings.
    pub fn restored(self, done: &Restored, folder: &Path) -> (String, Vec<Problem>) {
        let text = self;
        let line = tr!(
            text,
            "restore-done",
            stations = done.stations.len(),
            files = done.data_files,
            path = shown(folder)
        );
        let lists = [
            ("restore-lacks-secrets", text.names(&done.lacking_secrets)),
            ("restore-foreign-ports", text.names(&done.foreign_ports)),
            ("restore-watched-copies", text.names(&done.watching_copies)),
            ("restore-kept-files", text.names(done.kept_files.iter().map(|file| file.display()))),
        ];
        let warnings = lists.into_iter().filter(|(_, names)| !names.is_empty());
        let left = (!done.left_files.is_empty()).then(|| text.left_files(&done.left_files));
        (line, warnings.map(|(id, names)| problem!(text, id, names = names)).chain(left).collect())
    }
}
