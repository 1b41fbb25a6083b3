//! The card of a made-up mountain orchard, whose sensors need everything that channels can do.
//!
//! Its thermometer reads 0.8 high and once lost its cable. Its water pressure comes as 4-20 mA for 0 to 10 bar, and its
//! water meter is a 16-bit counter of ten litres a pulse.

use std::f64::consts::TAU;
use std::io::Write;

use jiff::civil::DateTime;

use super::Config;
use super::greenhouse::weather;
use crate::logfile::{Period, Stamp};

const HEADER: &str =
    "\r\n\r\nFRUTTETO - dati simulati\r\nData\tOra\tTemp(C)\tU.(%)\tAIN3(mA)\tIN1\tIN2\tAIN4";
const STEP: i64 = 900;
const DAYS: i64 = 400;
const HOUR: i64 = 3600;

pub struct Orchard {
    pub card: Vec<u8>,
    /// The thermometer read -99.9 in this stretch.
    pub cable_cut: Period,
    /// This is the coldest moment of the latest frost.
    pub frost: Stamp,
}

impl Orchard {
    /// Returns the settings of its logger.
    pub fn config() -> Config {
        let title = "FRUTTETO - dati simulati".to_owned();
        let mut config = Config {
            language: 'I',
            period: 'S',
            seconds: 900,
            title,
            ..Config::factory(4, 2, &[1, 2, 3, 4])
        };
        let sensors = [
            ("Temp(C)", [-50.0, 150.0]),
            ("U.(%)", [0.0, 100.0]),
            ("AIN3", [4.0, 20.0]),
            ("AIN4", [0.0, 360.0]),
        ];
        for (input, (name, scale)) in config.analog.iter_mut().zip(sensors) {
            (input.name, input.kind, input.scale) = (name.to_owned(), 'D', scale);
        }
        for input in &mut config.digital {
            input.kind = 'C';
        }
        config
    }

    /// The card ends at `now`. There was a frost three nights ago, and one in the middle of last month.
    pub fn until(now: DateTime) -> Self {
        let today = Stamp::from(now).day().from.0;
        let last_month = Stamp::from(now.first_of_month()).day().from.0 - 18 * Stamp::DAY;
        let frosts = [today - 3 * Stamp::DAY, last_month].map(|day| day + 5 * HOUR);
        let cable_cut = Period {
            from: Stamp(last_month + 6 * Stamp::DAY + 9 * HOUR),
            to: Stamp(last_month + 6 * Stamp::DAY + 15 * HOUR),
        };
        let power_cut = last_month - 5 * Stamp::DAY + 8 * HOUR..last_month - 5 * Stamp::DAY + 19 * HOUR;
        let (mut card, mut pulses) = (Vec::from(HEADER), 41_000_u16);
        for day in (today - DAYS * Stamp::DAY..=today).step_by(Stamp::DAY as usize) {
            let date = Stamp(day).civil();
            let (written, summer) = (
                date.strftime("%d/%m/%Y").to_string(),
                (f64::from(date.day_of_year() - 200) / 365.0 * TAU).cos(),
            );
            let times = (day..day + Stamp::DAY).step_by(STEP as usize);
            for time in times.filter(|time| *time <= Stamp::from(now).0 && !power_cut.contains(time)) {
                let conditions = Conditions::at(Stamp(time), summer, frosts);
                pulses = pulses.wrapping_add(conditions.pulses);
                let Conditions { air, humidity, bar, rain, wind, .. } = conditions;
                let air = if cable_cut.contains(Stamp(time)) { -99.9 } else { air + 0.8 };
                let (hour, minute, current) = ((time - day) / HOUR, time / 60 % 60, 4.0 + 1.6 * bar);
                // Writing to memory cannot fail.
                _ = write!(
                    card,
                    "\r\n{written}\t{hour:02}:{minute:02}:00\t{air:.1}\t{humidity:.1}\t{current:.2}\t{pulses}\t{rain:.1}\t{wind:.0}"
                );
            }
        }
        Self { card, cable_cut, frost: Stamp(frosts[0]) }
    }
}

struct Conditions {
    air: f64,
    humidity: f64,
    bar: f64,
    pulses: u16,
    rain: f64,
    wind: f64,
}

impl Conditions {
    /// `summer` runs from -1 in January to 1 in July.
    fn at(time: Stamp, summer: f64, frosts: [i64; 2]) -> Self {
        let hour = time.0.rem_euclid(Stamp::DAY) as f64 / 3600.0;
        let daylight = ((hour - 15.0) / 24.0 * TAU).cos();
        let nearness = |hours: f64| {
            frosts
                .iter()
                .map(|frost| (-((time.0 - frost) as f64 / 3600.0 / hours).powi(2)).exp())
                .sum::<f64>()
        };
        let clouds = (weather(time, 30 * HOUR, 11) - nearness(30.0)).max(-1.0);
        let mild =
            12.5 + 5.5 * summer + 2.0 * weather(time, 5 * Stamp::DAY, 12) + (3.4 - 1.3 * clouds) * daylight;
        let air = mild + (-2.6 - mild) * nearness(5.5) + 0.2 * weather(time, 2000, 13);
        let rain = ((clouds - 0.55) * 2.0 * weather(time, 2 * HOUR, 14).max(0.0)).max(0.0);
        // The sprinklers water at dawn on dry days, and protect the trees in a frost.
        let is_watering = air < 0.5 || ((5.0..6.5 + summer).contains(&hour) && clouds < 0.3);
        Self {
            air,
            humidity: (74.0 - 15.0 * daylight
                + 12.0 * clouds
                + 14.0 * nearness(6.0)
                + 2.0 * weather(time, 5000, 15))
            .min(99.0),
            bar: 4.2 + 0.15 * weather(time, 9 * HOUR, 16) - if is_watering { 1.1 } else { 0.0 },
            pulses: if is_watering { (130.0 + 12.0 * weather(time, HOUR, 17)) as u16 } else { 0 },
            rain: (rain * 5.0).round() / 5.0,
            wind: (350.0 + 25.0 * daylight + 45.0 * weather(time, 7 * HOUR, 18)).round().rem_euclid(360.0),
        }
    }
}
