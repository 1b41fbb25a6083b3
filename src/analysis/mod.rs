//! What samples mean. Everything here is a pure function of samples and settings.
//! `docs/analysis.md` gives the rules.

mod calendar;
mod calibration;
mod channels;
mod converter;
mod counter;
mod daily;
mod durations;
mod error;
mod figure;
mod formula;
mod humidity;
mod limits;
mod notes;
mod order;
#[cfg(test)]
mod tests;
mod ticks;

pub use calendar::{CalendarUnit, parse_month};
pub use calibration::{Calibration, SIGNALS, Scale, ValueRange, parse_number, tidy};
pub use channels::{ChannelSettings, ChannelSetup, LogChannels};
pub use daily::{DailyFigures, Day, MOST_DAYS};
pub use error::ChannelError;
pub use figure::{Figure, Measure};
pub use formula::{Formula, FormulaError};
pub use limits::{Bounds, Excursion, ExcursionFinder, Side};
pub use notes::Note;
pub use order::in_shown_order;
pub use ticks::{time_ticks, value_ticks};
