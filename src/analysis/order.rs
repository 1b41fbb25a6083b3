//! The order in which channels are shown.

use crate::logfile::{Channel, is_unconnected};

/// Returns whether a name only numbers a terminal, as `CH2`, `S1 IN3` and `#4` do.
fn is_bare(name: &str) -> bool {
    let last_word = name.rsplit(' ').next().unwrap_or(name);
    let stem = last_word.trim_end_matches(|letter: char| letter.is_ascii_digit());
    stem.len() < last_word.len() && ["#", "CH", "IN", "AIN", "OUT", "CNT"].contains(&stem)
}

/// The channels that the user has named or set up come first, and those that nobody has named last. Otherwise the log's order is kept.
pub fn in_shown_order(channels: &[Channel]) -> Vec<&Channel> {
    let mut ordered: Vec<&Channel> = channels.iter().collect();
    ordered.sort_by_key(|channel| {
        (!channel.is_named, is_unconnected(&channel.name), !channel.is_named && is_bare(&channel.name))
    });
    ordered
}
