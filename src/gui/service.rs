//! The service as the window knows it: whether it runs and what it does, and switching it on and off.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::Duration;

use eframe::egui::Context;

use super::background::Task;
use crate::engine::Environment;
use crate::engine::service::{self, ServiceError};
use crate::store::{Home, ServiceStatus, SettingsStamp};

const LOOK_EVERY: Duration = Duration::from_secs(1);

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ServiceState {
    /// The demo has no service.
    pub is_available: bool,
    pub is_installed: bool,
    /// It is `None` unless the service is running.
    pub status: Option<ServiceStatus>,
    /// It is being installed, started or removed.
    pub is_changing: bool,
}

impl ServiceState {
    fn of(home: &Home) -> Self {
        let (is_installed, status) = (home.autostart().is_installed(), ServiceStatus::read(home));
        Self { is_available: true, is_installed, status, is_changing: false }
    }

    pub fn is_running(&self) -> bool {
        self.status.is_some()
    }
}

/// What the watching thread has seen.
struct News {
    state: ServiceState,
    /// The stations' files may have changed too.
    have_files_changed: bool,
}

/// The default watches nothing, as the demo needs.
#[derive(Default)]
pub struct ServiceWatch {
    pub state: ServiceState,
    /// The thread ends with the sender.
    thread: Option<(Receiver<News>, Sender<()>)>,
    change: Task<(Result<(), ServiceError>, ServiceState)>,
}

impl ServiceWatch {
    /// The thread wakes the window only when something has changed, so an idle window draws nothing.
    pub fn start(context: &Context, home: &Home) -> Self {
        let ((sender, changes), (stop, stopped)) = (mpsc::channel(), mpsc::channel());
        let (context, home, state) = (context.clone(), home.clone(), ServiceState::of(home));
        let mut known = (state.clone(), SettingsStamp::of(&home));
        std::thread::spawn(move || {
            while stopped.recv_timeout(LOOK_EVERY) == Err(RecvTimeoutError::Timeout) {
                let now = (ServiceState::of(&home), SettingsStamp::of(&home));
                let changes = |state: &ServiceState| state.status.as_ref().map(|status| status.changes);
                let have_files_changed = now.1 != known.1 || changes(&now.0) != changes(&known.0);
                if now != known && sender.send(News { state: now.0.clone(), have_files_changed }).is_ok() {
                    context.request_repaint();
                }
                known = now;
            }
        });
        Self { state, thread: Some((changes, stop)), change: Task::default() }
    }

    /// Installs and starts the service, or stops and removes it.
    pub fn switch(&mut self, context: &Context, environment: &Environment, on: bool) {
        let environment = environment.clone();
        self.state.is_changing = true;
        self.change = Task::spawn(context, move || {
            let outcome = match on {
                true => service::install(&environment).and_then(|()| service::start(&environment)),
                false => service::remove(&environment),
            };
            (outcome, ServiceState::of(&environment.home))
        });
    }

    /// Takes in what the thread has seen, and returns whether the stations' files may have changed.
    pub fn poll(&mut self) -> bool {
        let mut have_files_changed = false;
        for news in self.thread.iter().flat_map(|(changes, _)| changes.try_iter()) {
            self.state = ServiceState { is_changing: self.change.is_running(), ..news.state };
            have_files_changed |= news.have_files_changed;
        }
        have_files_changed
    }

    /// Returns how [`Self::switch`] ended, once.
    pub fn take_outcome(&mut self) -> Option<Result<(), ServiceError>> {
        let (outcome, state) = self.change.take()?;
        self.state = state;
        Some(outcome)
    }
}
