//! Work that would take longer than a frame. Each result wakes the window.

use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::mpsc::{self, Receiver, TryRecvError};

use eframe::egui::Context;

use crate::link::Cancel;
use crate::logfile::Monitor;

/// A task runs on its own thread. Dropping it discards the result.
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

    pub fn is_running(&self) -> bool {
        self.0.is_some()
    }

    /// Returns the result once, when it is ready.
    pub fn take(&mut self) -> Option<T> {
        let outcome = self.0.as_ref()?.try_recv();
        if !matches!(outcome, Err(TryRecvError::Empty)) {
            self.0 = None;
        }
        outcome.ok()
    }
}

/// The value is read in the background when it is first shown, and again once it is stale.
#[derive(Default)]
pub struct Cached<T> {
    pub value: T,
    fresh: bool,
    reading: Task<T>,
}

impl<T: Send + 'static> Cached<T> {
    pub fn mark_stale(&mut self) {
        self.fresh = false;
    }

    pub fn get(&mut self, context: &Context, read: impl FnOnce() -> T + Send + 'static) -> &T {
        if !std::mem::replace(&mut self.fresh, true) {
            self.reading = Task::spawn(context, read);
        }
        if let Some(value) = self.reading.take() {
            self.value = value;
        }
        &self.value
    }
}

/// This answers a question that keeps changing, such as what a chart shows while it is dragged.
/// One answer is worked out at a time, and the last one stays until the next is ready.
pub struct Latest<Q, A> {
    asked: Option<Q>,
    task: Task<A>,
    answer: Option<A>,
}

impl<Q, A> Default for Latest<Q, A> {
    fn default() -> Self {
        Self { asked: None, task: Task::default(), answer: None }
    }
}

impl<Q: PartialEq, A: Send + 'static> Latest<Q, A> {
    pub fn ask<W: FnOnce() -> A + Send + 'static>(
        &mut self,
        context: &Context,
        question: Q,
        work: W,
    ) -> Option<&A> {
        self.answer = self.task.take().or(self.answer.take());
        if !self.task.is_running() && self.asked.as_ref() != Some(&question) {
            (self.asked, self.task) = (Some(question), Task::spawn(context, work));
        }
        self.answer.as_ref()
    }
}

/// This task reports its progress through a log. Dropping it cancels the work.
pub struct ProgressTask<T> {
    task: Task<T>,
    cancel: Cancel,
    /// This holds the bits of an `f32`.
    fraction: Arc<AtomicU32>,
}

impl<T: Send + 'static> ProgressTask<T> {
    pub fn spawn(context: &Context, work: impl FnOnce(&Monitor<'_>) -> T + Send + 'static) -> Self {
        let (cancel, fraction) = (Cancel::default(), Arc::<AtomicU32>::default());
        let (flag, shared) = (cancel.clone(), fraction.clone());
        let watched = move || {
            work(&Monitor {
                cancel: &flag,
                progress: &|done| shared.store(done.to_bits(), Ordering::Relaxed),
            })
        };
        Self { task: Task::spawn(context, watched), cancel, fraction }
    }

    pub fn fraction(&self) -> f32 {
        f32::from_bits(self.fraction.load(Ordering::Relaxed))
    }

    pub fn cancel(&self) {
        self.cancel.cancel();
    }

    /// Returns the result of the work in `slot`, and empties the slot once the work has ended.
    pub fn finish(slot: &mut Option<Self>) -> Option<T> {
        let result = slot.as_mut()?.task.take();
        slot.take_if(|work| !work.task.is_running());
        result
    }
}

impl<T> Drop for ProgressTask<T> {
    fn drop(&mut self) {
        self.cancel.cancel();
    }
}
