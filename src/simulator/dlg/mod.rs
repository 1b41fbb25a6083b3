//! A simulated SL-Data GSM, and the greenhouse that it watches in the demo.

mod config;
mod functional;
mod greenhouse;
mod logger;
mod orchard;
mod setup;

use std::time::Duration;

use jiff::civil::DateTime;
use jiff::{SignedDuration, ToSpan};

pub use config::Config;
pub use greenhouse::Greenhouse;
pub use logger::{AtEnd, Logger, Readings, SecondByte, Space};
pub use orchard::Orchard;
pub use setup::{DipSwitch, Erasure, Letters, SetupReadings};

use crate::link::Clock;

/// Three weeks of history, then a power-on and a sample every ten seconds, so that each download finds news.
/// Its clock is `ahead` of the PC's.
pub fn lively_logger(clock: &dyn Clock, ahead: SignedDuration) -> Logger {
    lively_logger_at(0, clock, ahead)
}

/// Returns the time of the first sample of a lively logger whose clock reads `now`.
pub fn lively_start(now: DateTime) -> DateTime {
    now.date().saturating_sub(21.days()).at(6, 0, 0, 0)
}

/// Like [`lively_logger`], for the greenhouse at `place` on the farm.
pub fn lively_logger_at(place: u8, clock: &dyn Clock, ahead: SignedDuration) -> Logger {
    let now = clock.civil().saturating_add(ahead);
    let mut history = Greenhouse::new(lively_start(now), Duration::from_secs(600)).at(place);
    let mut card = Vec::new();
    history.sample_until(now.saturating_sub(12.minutes()), &mut card);
    let mut logger = Logger::new(card, clock);
    logger.shift_clock(ahead);
    logger.setup.stored = Config::greenhouse();
    logger.sampler =
        Some(Greenhouse::new(now.saturating_sub(10.minutes()), Duration::from_secs(10)).at(place));
    logger
}

/// A card that depends on the date alone, so that separate runs continue one file.
/// It starts on the first of a month, at least two weeks back, and no event is written to it.
pub fn steady_logger(clock: &dyn Clock) -> Logger {
    let start = clock.civil().date().saturating_sub(14.days()).first_of_month().at(6, 0, 0, 0);
    let mut logger = Logger::new(Vec::new(), clock);
    logger.sampler = Some(Greenhouse::new(start, Duration::from_secs(600)));
    logger.notes_changes = false;
    logger.setup.stored = Config { period: 'J', ..Config::greenhouse() };
    logger.setup.dip_switch = DipSwitch::Attended;
    logger
}
