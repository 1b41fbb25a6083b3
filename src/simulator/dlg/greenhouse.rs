//! Made-up but believable greenhouse readings. Each row depends only on its time.

use std::f64::consts::TAU;
use std::io::Write;
use std::time::Duration;

use jiff::civil::DateTime;

use super::config::{Config, Input};
use crate::logfile::Stamp;

const HEADER: &str = "\r\n\r\nSERRA 01 - dati simulati\r\n\
    Data\tOra\tTemp(C)\tU.(%)\tP(mbar)\tPos(mm)\tSuolo(C)\tN.C.\tN.C.\tPORTA\tV.ARIA\tACQUA";

/// A logger's sampling, from one power-on.
pub struct Greenhouse {
    next: Stamp,
    period: Duration,
    header_saved: bool,
    /// Each further greenhouse of a farm is a little warmer.
    place: u8,
}

impl Greenhouse {
    pub fn new(power_on: DateTime, period: Duration) -> Self {
        Self { next: power_on.into(), period, header_saved: false, place: 0 }
    }

    pub fn at(self, place: u8) -> Self {
        Self { place, ..self }
    }

    pub fn sample_until(&mut self, now: DateTime, card: &mut Vec<u8>) {
        if !std::mem::replace(&mut self.header_saved, true) {
            card.extend_from_slice(HEADER.as_bytes());
        }
        while self.next <= Stamp::from(now) {
            write_row(self.next, self.place, card);
            self.next.0 += self.period.as_secs().max(1).cast_signed();
        }
    }

    /// Goes on after a power-on with `config`. The rows keep their columns, which get its names.
    pub(super) fn restart(&mut self, now: DateTime, config: &Config, card: &mut Vec<u8>) {
        let names = |inputs: &[Input], count| {
            let names = inputs.iter().map(|input| input.name.as_str()).chain(std::iter::repeat("N.C."));
            names.take(count).collect::<Vec<_>>().join("\t")
        };
        let (analog, digital) = (names(&config.analog, 7), names(&config.digital, 3));
        let first_columns = config.say("Data\tOra", "Date\tTime");
        card.extend(format!("\r\n\r\n{}\r\n{first_columns}\t{analog}\t{digital}", config.title).bytes());
        (self.header_saved, self.period) = (true, Duration::from_secs(config.period_seconds().into()));
        self.resume_at(now);
    }

    /// Goes on from a clock that was set, without filling in the jump.
    pub fn resume_at(&mut self, now: DateTime) {
        self.next = Stamp(Stamp::from(now).0 + self.period.as_secs().cast_signed());
    }
}

/// Returns noise from -1 to 1 that changes smoothly over about `period` seconds.
pub(super) fn weather(time: Stamp, period: i64, kind: u64) -> f64 {
    // Neighbouring seeds give related numbers, so they are scattered first.
    let seed = |index: i64| (index.cast_unsigned() ^ (kind << 48)).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    let knot = |index| fastrand::Rng::with_seed(seed(index)).f64() * 2.0 - 1.0;
    let (index, part) = (time.0.div_euclid(period), time.0.rem_euclid(period) as f64 / period as f64);
    let blend = part * part * (3.0 - 2.0 * part);
    knot(index) * (1.0 - blend) + knot(index + 1) * blend
}

fn write_row(time: Stamp, place: u8, card: &mut Vec<u8>) {
    let hour = time.0.rem_euclid(Stamp::DAY) as f64 / 3600.0;
    let wave = |peak_hour: f64| ((hour - peak_hour) / 24.0 * TAU).cos();
    let season = weather(time, 4 * Stamp::DAY, 1);
    let sun =
        wave(13.5).max(0.0) * (0.7 + 0.3 * weather(time, Stamp::DAY, 2) + 0.08 * weather(time, 2400, 3));
    let warmth = f64::from(place) * (1.4 + 1.2 * sun + 0.8 * weather(time, Stamp::DAY, 9));
    let air = 17.0 + warmth + 2.0 * season + 1.5 * wave(15.0) + 9.0 * sun + 0.15 * weather(time, 40, 4);
    let watering = (6.5..7.0).contains(&hour) || (18.0..18.5).contains(&hour);
    let humidity =
        80.0 - 2.2 * (air - 17.0) + 3.0 * weather(time, 9000, 5) + if watering { 5.0 } else { 0.0 };
    let pressure = 1015.0 + 11.0 * weather(time, 2 * Stamp::DAY, 6);
    let vent = (((air - 22.0) * 2.0).round() * 50.0).clamp(0.0, 600.0);
    let soil = 17.5 + 1.5 * season + 1.2 * wave(17.5);
    let door = (7.0..17.0).contains(&hour) && weather(time, 1500, 7) > 0.6;
    let draught = 0.2 + vent / 450.0 + 0.1 * weather(time, 300, 8);
    // Writing to memory cannot fail.
    _ = write!(
        card,
        "\r\n{}\t{air:.1}\t{humidity:.1}\t{pressure:.0}\t{:.0}\t{soil:.1}\t0.00\t0.00\t{}\t{draught:.2}\t{}",
        time.civil().strftime("%d/%m/%Y\t%H:%M:%S"),
        vent.abs(),
        u8::from(door),
        u8::from(watering),
    );
}
