//! A message as plain text, at the length that each medium takes. No medium is sent markup, so a name stays text.

use jiff::ZonedDateTime;

use crate::engine::{Message, StationAlert, StationSummary};
use crate::modem::SmsText;
use crate::text::{Text, tr};

/// A channel's name may be as long as a line of its log, and must leave room for the rest.
const LONGEST_LINE: usize = 400;

pub(super) struct Wording {
    pub text: Text,
    pub title: String,
    pub is_urgent: bool,
    /// The most urgent comes first, since a short message leaves out the last.
    items: Vec<Item>,
}

struct Item {
    line: String,
    brief: String,
    remedy: String,
}

impl Wording {
    pub fn of(message: &Message, text: Text, now: &ZonedDateTime) -> Self {
        let (title, items) = match message {
            Message::Alerts(alerts) => of_alerts(alerts, text),
            Message::Summary(stations, has_mistake) => of_summary(stations, *has_mistake, text, now),
            Message::Report { station, month, .. } => {
                let (name, month) = (station.as_str(), text.month(*month));
                (
                    tr!(text, "message-report-title", name = name, month = &month),
                    vec![Item::plain(tr!(text, "message-report", name = name, month = month))],
                )
            }
            Message::Test => (tr!(text, "message-test-title"), vec![Item::plain(tr!(text, "message-test"))]),
        };
        Self { text, title: one_line(&title), is_urgent: matches!(message, Message::Alerts(_)), items }
    }

    /// Returns every line, with its remedy.
    pub fn in_full(&self) -> String {
        let paragraph = |item: &Item| format!("{}\n{}", item.line, item.remedy).trim_end().to_owned();
        self.items.iter().map(paragraph).collect::<Vec<_>>().join("\n\n")
    }

    /// Returns the lines that fit `bytes`, and how many more there are.
    pub fn within(&self, bytes: usize) -> String {
        let text = self.text;
        fitted(self.items.iter().map(|item| item.line.clone()), "\n", bytes, |count| {
            tr!(text, "message-more", count = count)
        })
    }

    pub fn sms(&self) -> SmsText {
        const START: &str = "Campo: ";
        let heading = (!self.is_urgent).then(|| self.title.trim_start_matches(START));
        let parts = heading
            .into_iter()
            .chain(self.items.iter().map(|item| &*item.brief))
            .filter(|part| !part.is_empty());
        let parts = parts.map(|part| SmsText::lossy(part).as_str().to_owned()).collect::<Vec<_>>();
        let rest = fitted(parts.into_iter(), " / ", SmsText::MAX_LENGTH - START.len(), |count| {
            format!("(+{count})")
        });
        SmsText::lossy(&format!("{START}{rest}"))
    }
}

impl Item {
    fn plain(line: String) -> Self {
        Self { line: one_line(&line), brief: line, remedy: String::new() }
    }
}

fn one_line(text: &str) -> String {
    let is_break = |letter: char| letter.is_control() || matches!(letter, '\u{2028}' | '\u{2029}');
    text[..text.floor_char_boundary(LONGEST_LINE)].replace(is_break, " ")
}

/// Joins as many `parts` as fit `bytes` together with the note on those that do not. The first is cut if need be.
fn fitted(
    parts: impl ExactSizeIterator<Item = String>,
    joint: &str,
    bytes: usize,
    more: impl Fn(usize) -> String,
) -> String {
    let (count, mut all) = (parts.len(), String::new());
    for (done, part) in parts.enumerate() {
        let room = bytes - if done + 1 < count { joint.len() + more(count).len() } else { 0 };
        if done == 0 {
            all += &part[..part.floor_char_boundary(room)];
        } else if all.len() + joint.len() + part.len() <= room {
            all.extend([joint, &part]);
        } else {
            return all + joint + &more(count - done);
        }
    }
    all
}

fn of_alerts(alerts: &[StationAlert], text: Text) -> (String, Vec<Item>) {
    let mut alerts: Vec<&StationAlert> = alerts.iter().rev().collect();
    alerts.sort_by_key(|one| (one.alert.channel().is_none(), one.alert.has_ended()));
    let item = |StationAlert { station, alert }: &&StationAlert| {
        let problem = text.alert(alert);
        Item {
            line: one_line(&format!("{station}: {}", problem.what)),
            brief: format!("{station}: {}", text.alert_in_brief(alert)),
            remedy: if alert.has_ended() || alert.channel().is_some() {
                String::new()
            } else {
                problem.remedy
            },
        }
    };
    let title = match &alerts[..] {
        [first, rest @ ..] if rest.iter().all(|other| other.station == first.station) => {
            tr!(text, "message-alerts-at", count = alerts.len(), name = first.station.as_str())
        }
        _ => tr!(text, "message-alerts", count = alerts.len()),
    };
    (title, alerts.iter().map(item).collect())
}

fn of_summary(
    stations: &[StationSummary],
    has_mistake: bool,
    text: Text,
    now: &ZonedDateTime,
) -> (String, Vec<Item>) {
    let ranked = |StationSummary { station, health }: &StationSummary| {
        let concerns = health.concerns(station, now);
        let is_well = concerns.is_empty() && health.is_fresh(station, now);
        let verdict = format!("{}: {}", station.name, text.verdict(station, health, &concerns, now));
        let line = match health.sample_age(station, now) {
            Some(age) => {
                format!("{verdict} · {}: {}", tr!(text, "overview-sample"), text.age(age).to_lowercase())
            }
            None => verdict.clone(),
        };
        let brief = if is_well { String::new() } else { verdict };
        (
            is_well,
            concerns.first().map_or(u8::MAX, |concern| concern.rank().0),
            Item { brief, ..Item::plain(line) },
        )
    };
    let mut lines: Vec<_> = stations.iter().map(ranked).collect();
    lines.sort_by_key(|(is_well, rank, _)| (*is_well, *rank));
    let well = lines.iter().filter(|(is_well, ..)| *is_well).count();
    let mistake = has_mistake.then(|| Item::plain(tr!(text, "overview-mistake")));
    let mut items: Vec<Item> = mistake.into_iter().chain(lines.into_iter().map(|(.., item)| item)).collect();
    items.extend(items.is_empty().then(|| Item::plain(tr!(text, "message-no-stations"))));
    (tr!(text, "message-summary", well = well, count = stations.len()), items)
}

#[cfg(test)]
mod tests {
    use jiff::civil::datetime;

    use super::*;
    use crate::analysis::{Excursion, Side};
    use crate::link::{Clock, SimulatedClock};
    use crate::store::{Alert, AlertCause, Language};

    fn frosts(count: usize, channel: &str, language: Language) -> Wording {
        let [from, extreme_at, to] =
            [(2, 10), (3, 12), (5, 40)].map(|(hour, minute)| datetime(2025, 3, 4, hour, minute, 0, 0));
        let excursion = Excursion {
            side: Side::Below,
            limit: 5.0,
            from,
            to: Some(to),
            extreme: -1.8,
            extreme_at,
            decimals: 1,
        };
        let cause = AlertCause::PastLimit { channel: channel.to_owned(), excursion };
        let alert = Alert { id: "a".into(), acknowledged: false, unsent: None, cause };
        let alerts = vec![StationAlert { station: "Serra 01".parse().unwrap(), alert }; count];
        Wording::of(&Message::Alerts(alerts), Text(language), &SimulatedClock::default().zoned())
    }

    #[test]
    fn a_frost_is_told_with_its_extreme_and_its_times() {
        let words = frosts(1, "Temp(C)", Language::Italian);
        assert_eq!(words.title, "Campo: 1 avviso da Serra 01");
        assert_eq!(
            words.in_full(),
            "Serra 01: Temp(C) a -1,8 il 04/03 03:12, sotto 5 dalle 02:10 alle 05:40."
        );
        assert_eq!(words.sms().as_str(), "Campo: Serra 01: Temp(C) -1,8 (04/03 03:12)");
    }

    #[test]
    fn what_does_not_fit_is_counted() {
        let words = frosts(500, "Umidità", Language::English);
        let (push, sms) = (words.within(4000), words.sms());
        assert!(
            push.len() <= 4000 && push.ends_with(&format!("and {} more.", 501 - push.lines().count())),
            "{push}"
        );
        assert!(sms.as_str().ends_with(" / (+497)"), "{sms:?}");
        assert_eq!(words.in_full().matches("Umidità").count(), 500);
    }

    #[test]
    fn a_name_adds_no_line_and_crowds_out_no_count() {
        let words = frosts(2, &"a\r\nBcc: x\u{1a}".repeat(3000), Language::English);
        assert_eq!(words.within(4000).lines().count(), 2);
        assert!(words.sms().as_str().ends_with("(+1)"));
    }
}
