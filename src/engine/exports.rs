//! The export that follows a collection. It has a thread of its own, so a recording goes on while it is made.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock};

use super::background::{Background, Wake};
use super::{Environment, JobError, history_of};
use crate::analysis::ChannelSetup;
use crate::link::Cancel;
use crate::logfile::{self, Export, Format, Index, LogError, Monitor, Period, Selection};
use crate::stations::{Station, StationName};
use crate::store::{CollectionRecord, ExportForm, History, Language, LocalisedError, Outcome, Settings};

/// Every station's logs, by [`real_path`]. An export is compared only with those that it could overwrite.
type LogIndex = LazyLock<HashMap<PathBuf, PathBuf>, Box<dyn FnOnce() -> HashMap<PathBuf, PathBuf> + Send>>;

/// Dropping it cancels the exports. The next collection makes up for one that was cancelled.
pub(super) struct Exports {
    thread: Background<(StationName, Option<LocalisedError>)>,
    logs: Arc<LogIndex>,
    /// Each station has at most one export under way. A collection that ends meanwhile waits here.
    under_way: HashMap<StationName, Option<Order>>,
    cancel: Cancel,
}

/// The export that is owed to one collection.
pub(super) struct Order {
    pub station: Station,
    pub record: CollectionRecord,
    /// The export is headed in this language, unless an earlier one has fixed another.
    pub language: Language,
}

impl Exports {
    pub fn start(environment: &Environment, wake: &Wake) -> Self {
        let thread = Background::start(environment, wake);
        Self { thread, logs: index_logs(Vec::new()), under_way: HashMap::new(), cancel: Cancel::default() }
    }

    pub fn protect_logs_of(&mut self, settings: &Settings) {
        self.logs = index_logs(settings.stations.iter().flat_map(Station::log_files).collect());
    }

    pub fn order(&mut self, mut order: Order) {
        if order.station.collection.export.is_none() || order.record.result == Outcome::Cancelled {
            return;
        }
        if let Some(waiting) = self.under_way.get_mut(&order.station.name) {
            if let Some(earlier) = waiting.take() {
                order.record.bytes += earlier.record.bytes;
                order.record.rows += earlier.record.rows;
            }
            *waiting = Some(order);
            return;
        }
        self.under_way.insert(order.station.name.clone(), None);
        let (logs, cancel) = (self.logs.clone(), self.cancel.clone());
        self.thread.push(move |environment| {
            let error = super::catch_panic(|| order.export(environment, &logs, &cancel)).err();
            let warning = error.filter(|error| *error != JobError::Export(LogError::Cancelled));
            let warning = warning.map(|error| order.keep_warning(environment, &error));
            (order.station.name, warning)
        });
    }

    /// Returns the stations whose export has ended, each with its warning if it failed.
    pub fn take_ended(&mut self) -> Vec<(StationName, Option<LocalisedError>)> {
        let ended = self.thread.take_results();
        for (name, _) in &ended {
            if let Some(Some(next)) = self.under_way.remove(name) {
                self.order(next);
            }
        }
        ended
    }

    pub fn is_idle(&self) -> bool {
        self.thread.is_idle()
    }

    pub fn cancel(&mut self) {
        std::mem::take(&mut self.cancel).cancel();
        self.under_way.values_mut().for_each(|waiting| *waiting = None);
    }
}

impl Drop for Exports {
    fn drop(&mut self) {
        self.cancel();
    }
}

impl Order {
    fn export(&self, environment: &Environment, logs: &LogIndex, cancel: &Cancel) -> Result<(), JobError> {
        let (Some(file), Some(target)) = (&self.station.file, &self.station.collection.export) else {
            return Ok(());
        };
        let modified = |path: &Path| path.metadata().and_then(|file| file.modified()).ok();
        let changed =
            modified(file).max(modified(&ChannelSetup::path(&environment.home, &self.station.name)));
        if !self.record.has_news() && (modified(file).is_none() || changed < modified(target)) {
            return Ok(());
        }
        let (monitor, form) = (Monitor { cancel, progress: &|_| {} }, self.form(environment, target));
        let setup = ChannelSetup::load(&environment.home, &self.station.name)?;
        let index = Index::read(history_of(&self.station, &setup)?, &monitor).map_err(JobError::Export)?;
        let channels: Vec<_> = index.channels.iter().map(|channel| channel.id).collect();
        let export = Export {
            target: target.clone(),
            format: Format::of(target).unwrap_or(Format::Tabs),
            notation: form.notation(),
            period: Period::ALWAYS,

            every: None,
            words: (environment.translator.export)(form.language).0,
            protected: logs.get(&real_path(target)).into_iter().cloned().collect(),
        };
        let selection = Selection { label: self.station.name.as_str(), index: &index, channels: &channels };
        let exported = logfile::export_together(&[selection], &export, &monitor).map_err(JobError::Export)?;
        tracing::info!(station = self.station.name.as_str(), rows = exported.rows, "export done");
        if let Some((_, error)) = index.unread.first() {
            return Err(JobError::Export(error.clone()));
        }
        if exported.too_long_for_excel { Err(JobError::Export(LogError::PastExcel)) } else { Ok(()) }
    }

    /// Returns the form that the first export to `target` had, and fixes that now if this is the first.
    fn form(&self, Environment { home, translator, .. }: &Environment, target: &Path) -> ExportForm {
        let fixed = History::load(home, &self.station.name).ok().and_then(|history| history.export);
        fixed.filter(|form| form.is_for(home, target)).unwrap_or_else(|| {
            let form = ExportForm::new(home, target, self.language, (translator.export)(self.language).1);
            // The collection has already warned of a history that cannot be written.
            _ = History::update(home, &self.station.name, |history| history.export = Some(form.clone()));
            form
        })
    }

    /// Adds `error` to the warnings of the collection's record.
    fn keep_warning(&self, environment: &Environment, error: &JobError) -> LocalisedError {
        environment.log_problem(&self.station, "exporting", error);
        let warning = (environment.translator.problem)(error);
        // The collection has already warned of a history that cannot be written.
        _ = History::update(&environment.home, &self.station.name, |history| {
            let is_ours = |record: &&mut CollectionRecord| record.start == self.record.start;
            if let Some(record) = history.records.iter_mut().rfind(is_ours) {
                record.warnings.push(warning.clone());
            }
        });
        warning
    }
}

/// The index is built by the first export that needs it, on the exports' thread.
fn index_logs(logs: Vec<PathBuf>) -> Arc<LogIndex> {
    Arc::new(LazyLock::new(Box::new(move || logs.into_iter().map(|log| (real_path(&log), log)).collect())))
}

/// Returns a key that is equal for every name of one file, even before that exists.
fn real_path(path: &Path) -> PathBuf {
    let in_real_folder = || Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?));
    let real = path.canonicalize().ok().or_else(in_real_folder).unwrap_or_else(|| path.to_owned());
    if cfg!(windows) { real.as_os_str().to_ascii_lowercase().into() } else { real }
}
