//! A simulated SDI 02: its line, its commands and its card.

mod card;
mod commands;
mod module;

use std::time::Duration;

use jiff::ToSpan;

pub use card::Card;
pub use module::{Echo, Module};

use super::dlg::Greenhouse;
use crate::link::Clock;

/// A card as it might come out of a greenhouse: a log, last month's, and a few settings.
pub fn demo_card(clock: &dyn Clock) -> Card {
    let now = clock.civil();
    let log = |days_ago: i64, days: i64| {
        let start = now.date().saturating_sub(days_ago.days()).at(6, 0, 0, 0);
        let (end, mut bytes) = (start.saturating_add(days.days()), Vec::new());
        Greenhouse::new(start, Duration::from_secs(600)).sample_until(end, &mut bytes);
        (bytes, end)
    };
    let text = |words: &str, days_ago: i64| {
        (
            words.replace('\n', "\r\n").into_bytes(),
            now.date().saturating_sub(days_ago.days()).at(9, 41, 12, 0),
        )
    };
    let table = (0..1024_u16).flat_map(|step| (step * 61).to_le_bytes()).collect();
    let mut card = Card::blank(1_005_696 * 1024);
    card.label = "SERRA 01".into();
    for (path, (bytes, time)) in [
        ("SERRA01.DAT", log(3, 2)),
        ("LEGGIMI.TXT", text("Scheda della serra 01.\nI dati sono simulati.\n", 90)),
        ("ARCHIVIO/SETT01.DAT", log(17, 7)),
        ("ARCHIVIO/SETT02.DAT", log(10, 7)),
        ("RICETTE/BASILICO.TXT", text("temperatura=22\numidita=65\nirrigazioni=06:30,18:00\n", 41)),
        ("RICETTE/POMODORO.TXT", text("temperatura=24\numidita=70\nirrigazioni=06:30\n", 12)),
        ("RICETTE/SONDE/TARATURA.BIN", (table, now.saturating_sub(200.days()))),
    ] {
        card.put(path, bytes, time);
    }
    card
}
