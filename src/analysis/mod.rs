//! What samples mean. Everything here is a pure function of samples and settings.

mod limits;

pub use limits::{Bounds, Excursion, ExcursionFinder, Side};
