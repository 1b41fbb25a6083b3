//! Work that would take longer than a frame. Each result wakes the window.

use std::sync::mpsc::{self, Receiver, Sender, TryRecvError};
use std::thread::JoinHandle;

use eframe::egui::Context;

/// One piece of work on its own thread. Dropping it discards the result.
pub struct Task<T>(Option<Receiver<T>>);

impl<T> Default for Task<T> {
    fn default() -> Self {
        Self(None)
    }
}

impl<T: Send + 'static> Task<T> {
    pub fn spawn(context: &Context, work: impl FnOnce() -> T + Send + 'static) -> Self {
        let (sender, result) = mpsc::channel();
        let context = context.clone();
        std::thread::spawn(move || {
            _ = sender.send(work());
            context.request_repaint();
        });
        Self(Some(result))
    }

    /// The result, once.
    pub fn take(&mut self) -> Option<T> {
        let outcome = self.0.as_ref()?.try_recv();
        if !matches!(outcome, Err(TryRecvError::Empty)) {
            self.0 = None;
        }
        outcome.ok()
    }
}

type Errand<T> = Box<dyn FnOnce() -> T + Send>;

/// Pieces of work done in order. Dropping it waits for them, so that a last change is still saved.
pub struct Queue<T> {
    errands: Option<(Sender<Errand<T>>, JoinHandle<()>)>,
    results: Receiver<T>,
}

impl<T: Send + 'static> Queue<T> {
    pub fn new(context: &Context) -> Self {
        let (errands, waiting) = mpsc::channel::<Errand<T>>();
        let (sender, results) = mpsc::channel();
        let context = context.clone();
        let thread = std::thread::spawn(move || {
            for errand in waiting {
                _ = sender.send(errand());
                context.request_repaint();
            }
        });
        Self { errands: Some((errands, thread)), results }
    }

    pub fn push(&self, errand: impl FnOnce() -> T + Send + 'static) {
        if let Some((errands, _)) = &self.errands {
            _ = errands.send(Box::new(errand));
        }
    }

    pub fn take(&self) -> Option<T> {
        self.results.try_recv().ok()
    }
}

impl<T> Drop for Queue<T> {
    fn drop(&mut self) {
        if let Some((errands, thread)) = self.errands.take() {
            drop(errands);
            _ = thread.join();
        }
    }
}
