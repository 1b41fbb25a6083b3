//! A thread for work on files, so that neither a port nor the window waits for it.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::JoinHandle;

use super::Environment;

/// Any thread calls this when the engine has something new. It must not block.
pub type Wake = Arc<dyn Fn() + Send + Sync>;

type Work<T> = Box<dyn FnOnce(&Environment) -> T + Send>;

/// It does its work in order. Dropping it waits for that, so that a last change is still saved.
pub(super) struct Background<T> {
    thread: Option<(Sender<Work<T>>, JoinHandle<()>)>,
    /// Work that panicked has no result.
    results: Receiver<Option<T>>,
    unfinished: usize,
}

impl<T: Send + 'static> Background<T> {
    pub fn start(environment: &Environment, wake: &Wake) -> Self {
        let ((queue, waiting), (sender, results)) = (mpsc::channel::<Work<T>>(), mpsc::channel());
        let (environment, wake) = (environment.clone(), wake.clone());
        let thread = std::thread::spawn(move || {
            let _log = environment.enter_log();
            for work in waiting {
                // Nobody listens once the engine is being dropped.
                _ = sender.send(catch_unwind(AssertUnwindSafe(|| work(&environment))).ok());
                wake();
            }
        });
        Self { thread: Some((queue, thread)), results, unfinished: 0 }
    }

    pub fn push(&mut self, work: impl FnOnce(&Environment) -> T + Send + 'static) {
        if self.thread.as_ref().is_some_and(|(queue, _)| queue.send(Box::new(work)).is_ok()) {
            self.unfinished += 1;
        }
    }

    pub fn take_results(&mut self) -> Vec<T> {
        let results: Vec<Option<T>> = self.results.try_iter().collect();
        self.unfinished -= results.len();
        results.into_iter().flatten().collect()
    }

    pub fn is_idle(&self) -> bool {
        self.unfinished == 0
    }
}

impl<T> Drop for Background<T> {
    fn drop(&mut self) {
        if let Some((queue, thread)) = self.thread.take() {
            drop(queue);
            _ = thread.join();
        }
    }
}
