//! Moving a unit's messages from the SIM to its SMS log. One is deleted only once it is on disk.

use std::collections::HashSet;
use std::path::Path;

use super::{Body, Log, Message, RtuError};
use crate::logfile::{Header, Item, OwnLog, last_items};
use crate::modem::{Connection, PhoneNumber};

/// Before each message's own text, so that it is read as an event and stays text in a spreadsheet.
const MARK: &str = "SMS ";
/// Some thousands of messages.
const SEARCHED_BYTES: u64 = 4 << 20;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Inbox {
    pub new: Vec<Message>,
    /// Messages left on the SIM: those of other senders, and those that could not be understood.
    pub left: usize,
    pub bytes: u64,
}

pub fn read_inbox(
    connection: &mut Connection,
    sender: &PhoneNumber,
    file: &Path,
    inbox: &mut Inbox,
) -> Result<(), RtuError> {
    let mut log = OwnLog::open(file, Log::Sms.title())?;
    let mut known: HashSet<String> = texts(log.last_items(SEARCHED_BYTES)?).collect();
    let mut mailbox = connection.mailbox()?;
    let (places, others) = mailbox.places(sender)?;
    let mut found = Vec::new();
    for &place in &places {
        let body = mailbox.read(place, sender)?;
        // The line to a modem has no check of its own, and the message is about to be deleted.
        if let Some(message) = body.as_deref().and_then(Message::parse)
            && mailbox.read(place, sender)? == body
        {
            found.push((place, message));
        }
    }
    inbox.left = others + places.len() - found.len();
    found.sort_by_key(|(_, message)| message.sent);
    for (place, message) in found {
        if known.insert(message.text.clone()) {
            let before = log.length();
            save(&mut log, &message)?;
            inbox.bytes += log.length() - before;
            inbox.new.push(message);
        }
        mailbox.delete(place)?;
    }
    Ok(())
}

/// Oldest first.
pub fn saved_messages(file: &Path) -> Result<Vec<Message>, RtuError> {
    Ok(texts(last_items(file, SEARCHED_BYTES)?).filter_map(|text| Message::parse(&text)).collect())
}

fn texts<Cell>(items: Vec<Item<Cell>>) -> impl Iterator<Item = String> {
    items.into_iter().filter_map(|item| {
        if let Item::Event(_, text) = item { text.strip_prefix(MARK).map(str::to_owned) } else { None }
    })
}

/// The text as an event, and a report's numbers as a row. All kinds share one legend, and fill their own columns.
fn save(log: &mut OwnLog, message: &Message) -> Result<(), RtuError> {
    let named = |log: Log, prefix: &'static str| {
        log.raw_names().into_iter().map(move |name| format!("{prefix} {name}"))
    };
    let others =
        ["EV IN1", "EV IN2", "EV IN3", "EV IN4", "EV OUT1", "EV OUT2", "Record", "Unit"].map(str::to_owned);
    let channels: Vec<String> = named(Log::Daily, "LG")
        .chain(named(Log::Minute, "LM"))
        .chain(named(Log::Second, "EV"))
        .chain(others)
        .collect();
    let numbers = match &message.body {
        Body::Daily { record, channels } | Body::Minute { record, channels } => {
            Some((channels.concat(), *record))
        }
        Body::Event { inputs, outputs, counts, .. } => Some((
            counts.iter().copied().chain(inputs.iter().chain(outputs).map(|&on| on.into())).collect(),
            None,
        )),
        Body::Acknowledged | Body::Refused => None,
    };
    let mut items = vec![Item::Event(message.sent.into(), format!("{MARK}{}", message.text))];
    if let Some((values, record)) = numbers {
        let mut values = values.into_iter();
        let cell = |name: &String| match name.as_str() {
            "Record" => record,
            "Unit" => message.unit.map(i64::from),
            _ if name.starts_with(message.kind) => values.next(),
            _ => None,
        };
        let cells =
            channels.iter().map(cell).map(|value| value.map(|value| value.to_string()).unwrap_or_default());
        items.push(Item::Row(message.sent.into(), cells.collect()));
    }
    let detail =
        message.unit.map(|unit| format!("of unit {unit:04X}")).or_else(|| Some(log.header()?.detail.clone()));
    Ok(log.append(&Header { detail: detail.unwrap_or_default(), channels }, &items)?)
}
