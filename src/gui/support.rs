//! The support report: versions, settings, recent traffic and the log, without PINs, phone numbers or gateways' IDs.

use std::fmt::Write;
use std::sync::OnceLock;

use super::page::Page;
use crate::link::{Clock, SystemClock, TraceEntry};
use crate::modem::PhoneNumber;
use crate::stations::{Draft, Field, Shape, Station};
use crate::store::{Home, Renderer, crash, log_file};
use crate::text::Text;

const TRAFFIC_ENTRIES: usize = 400;
const LOG_LINES: usize = 2000;
const LONGEST_CRASH_REPORT: usize = 16 * 1024;

/// This is the renderer that is drawing the window, once it has shown that it works.
pub static RENDERER: OnceLock<Renderer> = OnceLock::new();

/// `errors` are those that the window has shown.
pub fn report(text: Text, home: &Home, pages: &[Page], errors: &str) -> String {
    let renderer = RENDERER.get().map(|renderer| format!("{renderer:?}")).unwrap_or_default();
    let mut report = format!(
        "{}\n{}\nlanguage {}, renderer {renderer}\n",
        crash::signature(),
        text.time(SystemClock.civil()),
        text.0.code()
    );
    _ = writeln!(report, "settings in {}\n\n== Errors\n{errors}", home.folder().display());
    let numbers = numbers(pages.iter().map(|page| &page.station));
    for page in pages {
        let mut draft = Draft::from(&page.station);
        draft.set(Field::Port, &page.station.port);
        report += "\n== Station\n";
        for field in Field::ALL.into_iter().filter(|&field| !draft.get(field).is_empty()) {
            let secret = matches!(field.shape(), Shape::Phone | Shape::Secret);
            _ = writeln!(report, "{} = {}", field.key(), if secret { "(set)" } else { draft.get(field) });
        }
        let traffic = page.tracker.trace.entries();
        let recent = &traffic[traffic.len().saturating_sub(TRAFFIC_ENTRIES)..];
        report.extend(recent.iter().map(|entry| masked(entry, &numbers).file_line()));
    }
    _ = writeln!(report, "\n== Log\n{}", log_file::last_lines(home, LOG_LINES));
    if let Some(crash) = crash::latest(home).and_then(|path| std::fs::read_to_string(path).ok()) {
        report += "\n== Latest crash\n";
        report.extend(crash.chars().take(LONGEST_CRASH_REPORT));
    }
    // A station or its file may be named after its number or its gateway.
    let ids = pages.iter().filter_map(|page| Some(page.station.port.gateway()?.id_text()));
    let secrets = ids.filter(|id| id.len() >= 6).chain(numbers);
    secrets.fold(report, |report, secret| report.replace(&secret, "***")).replace('\n', "\r\n")
}

/// Returns each phone number as typed, as dialled, and as bare digits. Shorter ones would match half of the samples.
fn numbers<'a>(stations: impl Iterator<Item = &'a Station>) -> Vec<String> {
    let spellings =
        |phone: PhoneNumber| [phone.to_string(), phone.dialled(), phone.dialled().replace(['+', ','], "")];
    let phones = |draft: Draft| {
        let fields = Field::ALL.into_iter().filter(|field| field.shape() == Shape::Phone);
        fields.flat_map(move |field| draft.get(field).parse())
    };
    stations
        .map(Draft::from)
        .flat_map(phones)
        .flat_map(spellings)
        .filter(|number| number.len() >= 6)
        .collect()
}

/// The modem's dialogue also holds callers' numbers and its own serial number, so any long number in it is masked.
fn masked(entry: &TraceEntry, numbers: &[String]) -> TraceEntry {
    let holds = |text: &str| memchr::memmem::find(&entry.bytes, text.as_bytes()).is_some();
    let dials = holds("ATD") || holds("+CLIP") || numbers.iter().any(|number| holds(number));
    let of_modem = entry.meaning.is_some_and(|meaning| meaning.0.starts_with("traffic-modem"));
    let mut entry = entry.clone();
    for run in entry.bytes.chunk_by_mut(|one, next| one.is_ascii_digit() == next.is_ascii_digit()) {
        if run[0].is_ascii_digit() && (dials || (of_modem && run.len() > 4)) {
            run.fill(b'*');
        }
    }
    entry
}
