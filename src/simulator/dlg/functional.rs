//! What the logger prints in its functional tests (manual, steps tf1 to tf4 and figure 17).

use jiff::civil::DateTime;

use super::config::{Config, Input};
use super::greenhouse::weather;
use crate::logfile::Stamp;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum FunctionalTest {
    Analog,
    Digital,
    Outputs,
    Clock,
}

impl FunctionalTest {
    pub fn next(self) -> Option<Self> {
        match self {
            Self::Analog => Some(Self::Digital),
            Self::Digital => Some(Self::Outputs),
            Self::Outputs => Some(Self::Clock),
            Self::Clock => None,
        }
    }
}

fn row(cells: impl Iterator<Item = String>) -> String {
    cells.map(|cell| format!("{cell:<8}")).collect()
}

pub(super) fn heading(test: FunctionalTest, config: &Config) -> String {
    let columns = |prefix: &str, inputs: &[Input]| {
        let terminals = row(inputs.iter().map(|input| format!("{prefix}{}", input.number)));
        format!("{terminals}\r\n{}\r\n", row(inputs.iter().map(|input| input.name.clone())))
    };
    let (words, table) = match test {
        FunctionalTest::Analog => (
            config.say("Test ingressi analogici\r\nPremere un tasto per terminare.", "Analog inputs test\r\nPress a key to end."),
            columns("AIN", &config.analog),
        ),
        FunctionalTest::Digital => (
            config.say(
                "Test ingressi digitali bufferati\r\nPremere tasto per terminare.",
                "Buffered digital inputs test\r\nPress a key to end.",
            ),
            columns("IN", &config.digital),
        ),
        FunctionalTest::Outputs => (
            config.say(
                "Test uscite digitali bufferate\r\nPremere tasto associato per cambiare stato. E per terminare.",
                "Buffered digital outputs test\r\nPress its key to change a state. E to end.",
            ),
            format!(
                "{}\r\n{}",
                row((1..=config.outputs.len()).map(|number| format!("{number}->OUT{number}"))),
                row(config.outputs.iter().cloned())
            ),
        ),
        FunctionalTest::Clock => (
            config.say("Test orologio (RTC)\r\nPremere tasto per terminare.", "Clock test (RTC)\r\nPress a key to end."),
            String::new(),
        ),
    };
    format!("\r\n\r\n{words}\r\n{table}")
}

/// Each refresh is drawn over the last.
pub(super) fn values(test: FunctionalTest, config: &Config, now: DateTime) -> String {
    let time = Stamp::from(now);
    let level = |input: &Input, usual: f64| {
        let part = usual + 0.004 * weather(time, 3, u64::from(input.number));
        let value = input.scale[0] + part * (input.scale[1] - input.scale[0]);
        if input.name == "N.C." { "0.00".to_owned() } else { format!("{value:.1} ") }
    };
    let digital = |input: &Input| match input.kind {
        'B' => u8::from(input.name != "N.C." && time.0 % 8 < 4).to_string(),
        'C' => (time.0 % 3600 / 2).to_string(),
        _ => level(input, 0.06),
    };
    let usual_levels = [0.36, 0.65, 0.53, 0.25, 0.42].into_iter().cycle();
    let line = match test {
        FunctionalTest::Analog => {
            row(config.analog.iter().zip(usual_levels).map(|(input, usual)| level(input, usual)))
        }
        FunctionalTest::Digital => row(config.digital.iter().map(digital)),
        FunctionalTest::Outputs => return String::new(),
        FunctionalTest::Clock => now.strftime("%d/%m/%Y %H:%M:%S").to_string(),
    };
    format!("\r{line}")
}
