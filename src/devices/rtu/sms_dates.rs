//! Dating what a message reports. It bears only the time of sending, and at most an entry's number, where 1 is the newest.

use std::time::Duration;

use super::{Body, Message};
use crate::logfile::Stamp;

/// A spontaneous report comes every three days at the least.
const MOST_DAYS_AT_ONCE: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum EntryTime {
    /// The message carries no entry: it is a reply, or reports a day that the unit never wrote.
    NoEntry,
    /// A day is dated by the midnight that ends it.
    Known(Stamp),
    /// It is one of several days that came together, and the manual does not give their order.
    Guessed(Stamp),
    Unknown,
}

impl EntryTime {
    pub fn stamp(self) -> Option<Stamp> {
        if let Self::Known(time) | Self::Guessed(time) = self { Some(time) } else { None }
    }
}

/// Dates the entry of `messages[place]`. The others, in the order of the log, tell whether it came alone.
pub(super) fn entry_time(messages: &[Message], place: usize, period: Option<Duration>) -> EntryTime {
    let message = &messages[place];
    let sent = Stamp::from(message.sent);
    let back = |step: i64, record: i64| Stamp((sent.0.div_euclid(step) - (record - 1)) * step);
    match &message.body {
        Body::Acknowledged | Body::Refused => EntryTime::NoEntry,
        Body::Event { .. } => EntryTime::Known(sent),
        Body::Daily { channels, .. } if is_blank(channels) => EntryTime::NoEntry,
        Body::Daily { record: Some(record @ 1..=30), .. } => EntryTime::Known(back(Stamp::DAY, *record)),
        Body::Daily { record: None, channels } => {
            let days = days_sent_with(messages, place);
            match days.iter().rev().position(|day| *day == channels) {
                _ if days.len() == 1 => EntryTime::Known(back(Stamp::DAY, 1)),
                Some(later) if days.len() <= MOST_DAYS_AT_ONCE => {
                    EntryTime::Guessed(back(Stamp::DAY, later as i64 + 1))
                }
                _ => EntryTime::Guessed(back(Stamp::DAY, 1)),
            }
        }
        Body::Daily { .. } => EntryTime::Unknown,
        Body::Minute { record, channels } => {
            // At a period of a minute or more an entry is one sample, with no spread (manual, 4.2.2.1).
            let has_spread = channels.iter().any(|figures| figures[0] != figures[2]);
            let step =
                period.map(|period| period.as_secs().max(60).cast_signed()).or(has_spread.then_some(60));
            match (record.unwrap_or(1), step) {
                (record @ 1..=4320, Some(step)) => EntryTime::Known(back(step, record)),
                _ => EntryTime::Unknown,
            }
        }
    }
}

fn is_blank(channels: &[Vec<i64>; 2]) -> bool {
    channels.iter().flatten().all(|&figure| figure == 0)
}

/// Returns the different days that were reported unasked on the same date as `messages[place]`, and next to it in the
/// log. A unit that reports every two or three days sends all those since its last report (manual, 4.2.5).
fn days_sent_with(messages: &[Message], place: usize) -> Vec<&[Vec<i64>; 2]> {
    let same_date = |message: &&Message| message.sent.date() == messages[place].sent.date();
    let first = place - messages[..place].iter().rev().take_while(same_date).count();
    let mut days = Vec::new();
    for message in messages[first..].iter().take_while(same_date) {
        if let Body::Daily { record: None, channels } = &message.body
            && message.unit == messages[place].unit
            && !is_blank(channels)
            && !days.contains(&channels)
        {
            days.push(channels);
        }
    }
    days
}
