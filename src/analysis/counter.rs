//! How far a running counter has risen, across a wrap or a reset.

use crate::logfile::{CounterReading, Stamp};

/// Unless the user says where a counter wraps, it may do so where a 16-bit or a 32-bit register does.
const REGISTER_SIZES: [f64; 2] = [65_536.0, 4_294_967_296.0];
/// A fall is a wrap of such a register only if the rise that this implies is within this share of its size.
const LARGEST_WRAP_SHARE: f64 = 1.0 / 16.0;
/// A reading that falls by less than this share has wavered, and was not reset. One that comes back from a fall
/// to within this share of where it was had only misread.
const WAVERING_SHARE: f64 = 0.1;

/// Returns the rise from one reading to the raw number `now`, and the reading to compare the next with.
pub(super) fn rise(
    earlier: CounterReading,
    time: Stamp,
    now: f64,
    wraps_at: Option<f64>,
) -> (f64, CounterReading) {
    let (before, reading) = (earlier.raw, CounterReading { time, raw: now, fell_from: None });
    if now == before {
        return (0.0, CounterReading { time, ..earlier });
    }
    if let Some(level) =
        earlier.fell_from.filter(|level| (0.0..level * WAVERING_SHARE).contains(&(now - level)))
    {
        // The low reading has been counted as a rise since a reset.
        return ((now - level - before.max(0.0)).max(0.0), reading);
    }
    if now > before {
        return (now - before, reading);
    }
    let across = |size: f64, share: f64| {
        Some(size - before + now).filter(|rise| before < size && *rise <= size * share)
    };
    let wrapped = match wraps_at {
        Some(size) => across(size, 0.5),
        None => REGISTER_SIZES.into_iter().find_map(|size| across(size, LARGEST_WRAP_SHARE)),
    };
    match wrapped {
        Some(rise) => (rise, reading),
        None if before - now < before.abs() * WAVERING_SHARE => (0.0, CounterReading { time, ..earlier }),
        None => (now.max(0.0), CounterReading { fell_from: Some(before), ..reading }),
    }
}
