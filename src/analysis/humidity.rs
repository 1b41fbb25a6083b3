//! Water vapour in air, by the equations of FAO Irrigation and Drainage Paper 56, chapter 3.
//! Temperatures are in °C, relative humidity in %, and pressures in kPa.

/// These are the constants of its equation 11, for saturation over water.
const AT_FREEZING: f64 = 0.6108;
const SLOPE: f64 = 17.27;
const SHIFT: f64 = 237.3;

/// Returns the humidity as a fraction. A wet sensor reads a little over 100%, and anything further out is no humidity.
fn fraction(humidity: f64) -> f64 {
    if (0.0..=105.0).contains(&humidity) { humidity.min(100.0) / 100.0 } else { f64::NAN }
}

/// No air on Earth is outside this range, so a reading that is comes from a broken sensor.
fn exponent(temperature: f64) -> f64 {
    if (-90.0..=100.0).contains(&temperature) {
        SLOPE * temperature / (temperature + SHIFT)
    } else {
        f64::NAN
    }
}

pub(super) fn dew_point(temperature: f64, humidity: f64) -> f64 {
    let exponent = fraction(humidity).ln() + exponent(temperature);
    SHIFT * exponent / (SLOPE - exponent)
}

pub(super) fn vapour_pressure_deficit(temperature: f64, humidity: f64) -> f64 {
    AT_FREEZING * exponent(temperature).exp() * (1.0 - fraction(humidity))
}
