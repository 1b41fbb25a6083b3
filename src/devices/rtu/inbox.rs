//! Moving a unit's messages from the SIM to its SMS log. One is deleted only once it is on disk.
//!
//! A message's text is an event at the time of sending. Its numbers follow as a row, at the time of their entry.

use std::path::Path;

use jiff::SignedDuration;
use jiff::civil::DateTime;

use super::saver::RANGES;
use super::sms_dates::{EntryTime, entry_time};
use super::{Body, Log, Message, RtuError, Sampling, Scale, Scales, Warning};
use crate::logfile::{self, Bookmarks, Header, Item, LineEnds, OwnLog, Stamp, last_items};
use crate::modem::{Connection, PhoneNumber};

/// This goes before each message's text, so that it is read as an event and stays text in a spreadsheet.
pub(super) const MARK: &str = "SMS ";
/// A header gives this for a range that nothing tells.
pub(super) const UNKNOWN_RANGE: &str = "?";
/// This much of the log's end is searched for earlier messages, and holds some thousands.
const SEARCHED_BYTES: u64 = 4 << 20;
/// Summer time and a slow network explain this much disorder among the times of sending.
const CLOCK_SLACK: SignedDuration = SignedDuration::from_hours(2);
/// No message is likely to have waited longer on the SIM.
const LONGEST_WAIT: SignedDuration = SignedDuration::from_hours(180 * 24);

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Inbox {
    pub new: Vec<Message>,
    /// This many messages stay on the SIM: those of other senders, and those that could not be understood.
    pub left: usize,
    pub bytes: u64,
    /// These say what had to be done to the log before it could be added to.
    pub file_warnings: Vec<logfile::Warning>,
    sampling: Sampling,
    scales: Scales,
    /// The log's last message before the new ones was sent at this time.
    last_sent: Option<DateTime>,
    /// The first new report whose entry could not be dated for sure was sent at this time.
    undated: Option<DateTime>,
}

impl Inbox {
    /// Messages will be dated and scaled by what is known of the unit. An unknown range is taken to be its scale's.
    pub fn for_unit(sampling: Sampling, scales: Scales) -> Self {
        Self { sampling, scales, ..Self::default() }
    }

    /// `now` is the PC's time.
    pub fn warnings(&self, now: DateTime) -> impl Iterator<Item = Warning> {
        let is_odd = |sent: &DateTime| {
            !(-CLOCK_SLACK..=LONGEST_WAIT).contains(&now.duration_since(*sent))
                || self.last_sent.is_some_and(|last| last.duration_since(*sent) > CLOCK_SLACK)
        };
        let odd = self.new.iter().map(|message| message.sent).find(is_odd);
        let clock = odd.map(|sent| Warning::SmsClock(sent.into()));
        clock.into_iter().chain(self.undated.map(|sent| Warning::SmsUndated(sent.into())))
    }

    /// Returns each channel's range by name, and the scales that are for those ranges.
    fn ranges(&self) -> ([String; 2], Scales) {
        let seen = self.sampling.range_names();
        let names = [0, 1].map(|channel| {
            let scaled = self.scales[channel].map(|scale| scale.range.to_string());
            seen[channel].clone().or(scaled).unwrap_or_else(|| UNKNOWN_RANGE.to_owned())
        });
        let scales = [0, 1]
            .map(|channel| self.scales[channel].filter(|scale| scale.range.to_string() == names[channel]));
        (names, scales)
    }

    /// Returns the row for `messages[place]`, unless it has no entry or repeats one that an earlier message gave.
    fn row(&mut self, messages: &[Message], place: usize) -> Option<Item<String>> {
        let (message, period) = (&messages[place], self.sampling.period());
        let time = entry_time(messages, place, period);
        if matches!(time, EntryTime::Guessed(_) | EntryTime::Unknown) {
            self.undated.get_or_insert(message.sent);
        }
        let time = time.stamp()?;
        let repeats = |earlier: usize| {
            figures(message).is_some_and(|own| Some(own) == figures(&messages[earlier]))
                && entry_time(messages, earlier, period).stamp() == Some(time)
        };
        (!(0..place).any(repeats)).then(|| Item::Row(time, cells(message, self.ranges().1)))
    }

    fn append(
        &mut self,
        log: &mut OwnLog,
        message: &Message,
        items: &[Item<String>],
    ) -> Result<(), RtuError> {
        let (ranges, scales) = self.ranges();
        let header = match (message.unit, log.header()) {
            (None, Some(last)) => last.clone(),
            (None, None) => Header { detail: String::new(), channels: legend(scales) },
            (Some(unit), _) => {
                let mut detail = format!("of unit {unit:04X}");
                if ranges != [UNKNOWN_RANGE; 2] {
                    detail += &format!("{RANGES}{} and {}", ranges[0], ranges[1]);
                }
                Header { detail, channels: legend(scales) }
            }
        };
        let before = log.length();
        let outcome = log.append(&header, items);
        self.file_warnings.extend(log.take_warnings());
        outcome?;
        self.bytes += log.length() - before;
        Ok(())
    }
}

pub fn read_inbox(
    connection: &mut Connection,
    sender: &PhoneNumber,
    file: &Path,
    bookmarks: &Bookmarks,
    inbox: &mut Inbox,
) -> Result<(), RtuError> {
    let mut log = OwnLog::open(file, Log::Sms.title(), LineEnds::AfterRows, bookmarks)?;
    let items = log.last_items(SEARCHED_BYTES)?;
    let ends_with_text = matches!(items.last(), Some(Item::Event(_, text)) if text.starts_with(MARK));
    let mut messages = messages_in(items);
    inbox.last_sent = messages.last().map(|message| message.sent);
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
    // All the new ones are listed before any is dated, because several days may have come together.
    let mut saved = messages.len();
    for (_, message) in &found {
        if !messages.iter().any(|known| known.text == message.text) {
            messages.push(message.clone());
        }
    }
    // A power cut can fall between a message's text and its row.
    if let Some(last) = saved.checked_sub(1).filter(|_| ends_with_text) {
        match inbox.row(&messages, last) {
            Some(row) => inbox.append(&mut log, &messages[last], &[row])?,
            // It never had a row, and any doubt about it was reported when it came.
            None => inbox.undated = None,
        }
    }
    for (place, message) in found {
        if messages.get(saved) == Some(&message) {
            let mut items = vec![Item::Event(Stamp::from(message.sent), format!("{MARK}{}", message.text))];
            items.extend(inbox.row(&messages, saved));
            inbox.append(&mut log, &message, &items)?;
            inbox.new.push(message);
            saved += 1;
        }
        mailbox.delete(place)?;
    }
    Ok(())
}

/// Returns the log's latest messages, oldest first.
pub fn saved_messages(file: &Path) -> Result<Vec<Message>, RtuError> {
    Ok(messages_in(last_items(file, SEARCHED_BYTES)?))
}

fn messages_in<Cell>(items: Vec<Item<Cell>>) -> Vec<Message> {
    let message = |item| match item {
        Item::Event(_, text) => Message::parse(text.strip_prefix(MARK)?),
        Item::Row(..) => None,
    };
    items.into_iter().filter_map(message).collect()
}

/// Returns the figures of a report from one of the unit's logs.
fn figures(message: &Message) -> Option<&[Vec<i64>; 2]> {
    match &message.body {
        Body::Daily { channels, .. } | Body::Minute { channels, .. } => Some(channels),
        _ => None,
    }
}

/// Each kind of report has the columns of the log that it resembles.
const KINDS: [(&str, Log); 3] = [("LG", Log::Daily), ("LM", Log::Minute), ("EV", Log::Second)];
const SWITCHES: [&str; 6] = ["EV IN1", "EV IN2", "EV IN3", "EV IN4", "EV OUT1", "EV OUT2"];

/// All kinds share one legend, and fill their own columns.
fn legend(scales: Scales) -> Vec<String> {
    let mut names = Vec::new();
    let mut in_units = Vec::new();
    for (kind, log) in KINDS {
        let raw = log.raw_names();
        let scaled =
            |(column, scale): (usize, Scale)| format!("{kind} {}({})", raw[column], scale.range.unit());
        in_units.extend(log.scaled(scales).into_iter().map(scaled));
        names.extend(raw.iter().map(|name| format!("{kind} {name}")));
    }
    names.extend(SWITCHES.map(str::to_owned));
    names.extend(in_units);
    names.extend(["Record", "Unit"].map(str::to_owned));
    names
}

/// The cells follow [`legend`].
fn cells(message: &Message, scales: Scales) -> Vec<String> {
    let (values, switches, record) = match &message.body {
        Body::Daily { record, channels } | Body::Minute { record, channels } => {
            (channels.concat(), Vec::new(), *record)
        }
        Body::Event { inputs, outputs, counts, .. } => {
            (counts.to_vec(), inputs.iter().chain(outputs).map(|&on| i64::from(on)).collect(), None)
        }
        Body::Acknowledged | Body::Refused => (Vec::new(), Vec::new(), None),
    };
    let whole = |value: Option<i64>| value.map(|value| value.to_string()).unwrap_or_default();
    let mut cells = Vec::new();
    let mut in_units = Vec::new();
    for (kind, log) in KINDS {
        let value = |column: usize| values.get(column).copied().filter(|_| kind == message.kind);
        let scaled = |(column, scale): (usize, Scale)| value(column).map(|counts| scale.cell(counts));
        in_units.extend(log.scaled(scales).into_iter().map(scaled).map(Option::unwrap_or_default));
        cells.extend((0..log.raw_names().len()).map(value).map(whole));
    }
    cells.extend((0..SWITCHES.len()).map(|index| whole(switches.get(index).copied())));
    cells.extend(in_units);
    cells.extend([record, message.unit.map(i64::from)].map(whole));
    cells
}
