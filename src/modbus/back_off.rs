//! How long a slave that does not answer is left alone, so that the others keep their pace.

use std::time::Duration;

/// A slave that missed once is given another chance this soon, and then after three times as long each time.
pub const SECOND_CHANCE: Duration = Duration::from_secs(1);
/// The silent slaves together get one part in so many of the line's time.
pub const SILENT_SHARE: u32 = 25;
const LONGEST_PAUSE: Duration = Duration::from_secs(600);

/// `earlier_misses` counts those before the one that has just happened, and `silent_others` the other slaves that are
/// being left alone.
pub fn pause_after_misses(earlier_misses: u32, timeout: Duration, silent_others: u32) -> Duration {
    let longest = (timeout * SILENT_SHARE * (silent_others + 1)).min(LONGEST_PAUSE);
    SECOND_CHANCE.saturating_mul(3_u32.saturating_pow(earlier_misses)).min(longest)
}
