//! Keeping the PC from going to sleep by itself, which would leave a call up and a hole in a recording.

use std::sync::{Arc, Mutex, PoisonError, Weak};

use super::os::SleepBlock;

/// The PC stays awake while any of these exists. Closing a laptop's lid still puts it to sleep.
pub struct Awake(#[expect(dead_code, reason = "it holds the request")] Arc<SleepBlock>);

impl Awake {
    pub fn hold() -> Self {
        static CURRENT: Mutex<Weak<SleepBlock>> = Mutex::new(Weak::new());
        Self(share(&CURRENT, SleepBlock::begin))
    }
}

/// Returns the live request or begins one, so that any number of stations share a single request.
fn share<T>(current: &Mutex<Weak<T>>, begin: impl FnOnce() -> T) -> Arc<T> {
    let mut current = current.lock().unwrap_or_else(PoisonError::into_inner);
    let shared = current.upgrade().unwrap_or_else(|| Arc::new(begin()));
    *current = Arc::downgrade(&shared);
    shared
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_request_lasts_until_its_last_holder_has_gone() {
        let current = Mutex::default();
        let first = share(&current, || "first");
        let second = share(&current, || "second");
        drop(first);
        assert_eq!(*share(&current, || "third"), "first");
        drop(second);
        assert_eq!(*share(&current, || "fourth"), "fourth");
    }
}
