//! What falls due while a station is connected and no job is running.

use std::time::Duration;

use crate::link::Moment;

pub(super) const REMIND_EVERY: Duration = Duration::from_secs(60);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum IdleTask {
    Refresh,
    Remind,
}

pub(super) struct IdleTimers {
    refresh_at: Moment,
    /// The user is reminded only of a call, since only that costs money.
    remind_at: Option<Moment>,
}

impl IdleTimers {
    pub fn start(now: Moment, poll_delay: Duration, in_call: bool) -> Self {
        Self { refresh_at: now + poll_delay, remind_at: in_call.then_some(now + REMIND_EVERY) }
    }

    /// This must be called after each [`IdleTask::Refresh`].
    pub fn refresh_at(&mut self, moment: Moment) {
        self.refresh_at = moment;
    }

    pub fn next_due(&self) -> Moment {
        self.remind_at.map_or(self.refresh_at, |remind_at| remind_at.min(self.refresh_at))
    }

    pub fn take_due(&mut self, now: Moment) -> Option<IdleTask> {
        if self.remind_at.is_some_and(|remind_at| remind_at <= now) {
            self.remind_at = Some(now + REMIND_EVERY);
            return Some(IdleTask::Remind);
        }
        (self.refresh_at <= now).then_some(IdleTask::Refresh)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::drivers::REFRESH_EVERY;

    /// The seconds at which `wanted` falls due in the first three minutes.
    fn seconds_of(wanted: IdleTask, in_call: bool) -> Vec<u64> {
        let start = Moment::default();
        let mut timers = IdleTimers::start(start, REFRESH_EVERY, in_call);
        let tasks = std::iter::from_fn(|| {
            let now = timers.next_due();
            let task = timers.take_due(now)?;
            if task == IdleTask::Refresh {
                timers.refresh_at(now + REFRESH_EVERY);
            }
            Some(((now - start).as_secs(), task))
        });
        tasks
            .take_while(|(second, _)| *second <= 180)
            .filter(|(_, task)| *task == wanted)
            .map(|(second, _)| second)
            .collect()
    }

    #[test]
    fn status_every_five_seconds_and_a_reminder_each_minute_of_a_call() {
        assert_eq!(seconds_of(IdleTask::Refresh, true), (5..=180).step_by(5).collect::<Vec<_>>());
        assert_eq!(seconds_of(IdleTask::Remind, true), [60, 120, 180]);
        assert_eq!(seconds_of(IdleTask::Remind, false), [0; 0]);
    }
}
