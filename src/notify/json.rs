//! Alerts as JSON, alike in `campo-cli alerts list` and in a webhook's body.

use jiff::ZonedDateTime;

use serde_json::{Value, json};

use super::Wording;
use crate::engine::{Message, StationSummary};
use crate::stations::StationName;
use crate::store::{Alert, AlertCause};
use crate::text::{Text, iso};

pub fn alert_json(text: Text, station: &StationName, alert: &Alert) -> Value {
    let ((from, to), problem) = (alert.period(), text.alert(alert));
    let mut entry = json!({
        "id": alert.id,
        "station": station.as_str(),
        "kind": alert.kind(),
        "from": iso(from),
        "to": to.map(iso),
        "acknowledged": alert.acknowledged,
        "text": problem.what,
    });
    match &alert.cause {
        AlertCause::PastLimit { channel, excursion } => {
            entry["channel"] = channel.as_str().into();
            entry["extreme"] = excursion.extreme.into();
            entry["extreme_at"] = iso(excursion.extreme_at).into();
            entry["side"] = <&str>::from(excursion.side).into();
            entry["limit"] = excursion.limit.into();
        }
        AlertCause::Condition(_) => {
            entry["code"] = problem.code.into();
            entry["remedy"] = problem.remedy.into();
        }
    }
    entry
}

pub(super) fn webhook_body(message: &Message, words: &Wording, now: &ZonedDateTime) -> Value {
    let mut body = json!({"type": "test", "title": words.title, "text": words.in_full(), "alerts": []});
    match message {
        Message::Alerts(alerts) => {
            body["type"] = "alerts".into();
            body["alerts"] =
                alerts.iter().map(|one| alert_json(words.text, &one.station, &one.alert)).collect();
        }
        Message::Summary(stations, _) => {
            let entry = |StationSummary { station, health }: &StationSummary| json!({"name": station.name.as_str(), "attention": health.attention(station, now)});
            body["type"] = "summary".into();
            body["stations"] = stations.iter().map(entry).collect();
        }
        Message::Report { .. } | Message::Test => {}
    }
    body
}
