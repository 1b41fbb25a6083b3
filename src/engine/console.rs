//! A plain terminal on a station's line. It runs as one job, until that is cancelled.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::drivers::DriverContext;
use super::idle::REMIND_EVERY;
use super::{Event, JobError};
use crate::link::Meaning;

/// How soon a key goes out, and how often the window hears of new text.
const TURN: Duration = Duration::from_millis(15);
/// Each way. Of received bytes that nobody takes, the oldest go.
const MOST_WAITING: usize = 64 * 1024;
/// Pasted text goes out a little at a time, as if typed, since these devices buffer only a few bytes.
const KEYS_A_TURN: usize = 1;

/// The keys on their way out and the bytes that have come in. Clones are the same console.
#[derive(Clone, Debug, Default)]
pub struct Console(Arc<Mutex<Waiting>>);

#[derive(Debug, Default)]
struct Waiting {
    keys: Vec<u8>,
    received: Vec<u8>,
}

impl PartialEq for Console {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Console {}

impl Console {
    /// Returns false, and takes none of them, if too many are waiting.
    pub fn send(&self, keys: &[u8]) -> bool {
        let waiting = &mut self.waiting().keys;
        let fits = waiting.len() + keys.len() <= MOST_WAITING;
        waiting.extend(if fits { keys } else { &[] });
        fits
    }

    pub fn take_received(&self) -> Vec<u8> {
        std::mem::take(&mut self.waiting().received)
    }

    fn take_keys(&self) -> Vec<u8> {
        let keys = &mut self.waiting().keys;
        keys.drain(..keys.len().min(KEYS_A_TURN)).collect()
    }

    /// Returns whether these are the first bytes since the last were taken.
    fn add_received(&self, bytes: &[u8]) -> bool {
        let received = &mut self.waiting().received;
        let first = received.is_empty();
        received.extend_from_slice(bytes);
        if received.len() > 2 * MOST_WAITING {
            received.drain(..received.len() - MOST_WAITING);
        }
        first
    }

    fn waiting(&self) -> MutexGuard<'_, Waiting> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// `mid_line` is left saying whether keys have gone out since the last Enter.
    pub(super) fn run(&self, context: &mut DriverContext<'_>, mid_line: &mut bool) -> Result<(), JobError> {
        let (clock, emit, dialled) = (context.clock, context.emit, context.station.phone.is_some());
        context.connection.run(|mut channel| {
            emit(Event::Console);
            let mut last_used = clock.now();
            loop {
                let keys = self.take_keys();
                if let Some(&last) = keys.last() {
                    channel.send(&keys, Meaning("traffic-console"))?;
                    *mid_line = last != b'\r';
                    last_used = clock.now();
                }
                let turn_ends = clock.now() + TURN;
                while let bytes @ [_, ..] = channel.receive(turn_ends)? {
                    if self.add_received(bytes) {
                        emit(Event::Console);
                    }
                }
                if dialled && clock.now() - last_used >= REMIND_EVERY {
                    emit(Event::Reminder);
                    last_used = clock.now();
                }
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn neither_a_flood_nor_a_paste_fills_memory() {
        let console = Console::default();
        let told = (0..4000).filter(|_| console.add_received(&[b'x'; 256])).count();
        assert!(told == 1 && console.take_received().len() <= 2 * MOST_WAITING);
        assert!(console.send(b"v\r") && !console.send(&vec![b'x'; MOST_WAITING]));
        assert_eq!([console.take_keys(), console.take_keys(), console.take_keys()].concat(), b"v\r");
    }
}
