//! How far a running counter has risen, across a wrap or a reset.

/// Unless the user says where a counter wraps, it may do so where a 16-bit or a 32-bit register does.
const REGISTER_SIZES: [f64; 2] = [65_536.0, 4_294_967_296.0];
/// A fall is a wrap of such a register only if the rise that this implies is within this share of its size.
const LARGEST_WRAP_SHARE: f64 = 1.0 / 16.0;
/// A reading that falls by less than this share has wavered, and was not reset.
const WAVERING_SHARE: f64 = 0.1;

/// Returns the rise from one raw reading to the next, and the reading to compare the one after with.
pub(super) fn rise(before: f64, now: f64, wraps_at: Option<f64>) -> (f64, f64) {
    if now >= before {
        return (now - before, now);
    }
    let across = |size: f64, share: f64| {
        Some(size - before + now).filter(|rise| before < size && *rise <= size * share)
    };
    let wrapped = match wraps_at {
        Some(size) => across(size, 0.5),
        None => REGISTER_SIZES.into_iter().find_map(|size| across(size, LARGEST_WRAP_SHARE)),
    };
    match wrapped {
        Some(rise) => (rise, now),
        None if before - now < before.abs() * WAVERING_SHARE => (0.0, before),
        None => (now.max(0.0), now),
    }
}
