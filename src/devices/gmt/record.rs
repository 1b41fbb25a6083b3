//! Polled values as rows of a tab log. Each reading is written at most once, and a stale one never.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::{self, Write};
use std::path::Path;
use std::time::Duration;

use super::{GmtError, Poller, Signal};
use crate::link::Clock;
use crate::logfile::{Bookmarks, FileError, Header, LineEnds, MOST_CHANNELS, OwnLog, Recorder};
use crate::modbus::Slave;

/// A recording's file begins with this. No other file is added to, since a logger's would no longer match its card.
const TITLE: &str = "Campo GMT";
/// The last column counts the slaves that answered. The reader takes a row that ends in an empty cell for one that was cut.
const ANSWERING: &str = "Slave-OK";
/// Waiting for the disk at every row would leave the bus idle once a second.
const SYNC_EVERY: Duration = Duration::from_secs(10);

/// A name that the user gave, fit for a log's legend.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Label(String);

impl Label {
    /// A legend still fits one line when every channel has two labels of this length.
    pub const MAX_LENGTH: usize = 24;

    /// Returns `None` for text that is empty, too long or holds a control character.
    pub fn new(text: &str) -> Option<Self> {
        let text = text.trim();
        let fits = (1..=Self::MAX_LENGTH).contains(&text.chars().count()) && !text.contains(char::is_control);
        fits.then(|| Self(text.to_owned()))
    }
}

impl fmt::Display for Label {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.0)
    }
}

/// What the user calls one slave and its signals.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Names {
    pub slave: Option<Label>,
    pub signals: BTreeMap<Signal, Label>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Recording {
    /// The interval between rows is in whole seconds, as a log's times are.
    pub every: Duration,
    pub named_only: bool,
    pub names: BTreeMap<Slave, Names>,
}

pub fn open_recorder(path: &Path, bookmarks: &Bookmarks) -> Result<Recorder, GmtError> {
    match OwnLog::open(path, TITLE, LineEnds::BeforeRows, bookmarks) {
        Err(FileError::Foreign(_)) => Err(GmtError::NotARecording(path.to_owned())),
        opened => Ok(Recorder::new(opened?, SYNC_EVERY)),
    }
}

impl Recording {
    pub const MOST_SIGNALS: usize = MOST_CHANNELS - 1;

    /// Accepts an interval from a second to a day.
    pub fn interval(seconds: u32) -> Option<Duration> {
        (1..=86_400).contains(&seconds).then(|| Duration::from_secs(seconds.into()))
    }

    /// Writes a row if its time has come and every slave that answers has been read since the last.
    pub fn offer(
        &self,
        recorder: &mut Recorder,
        poller: &mut Poller,
        clock: &dyn Clock,
    ) -> Result<(), GmtError> {
        let answering = poller.states().filter(|(_, state)| state.contact.is_alive()).count();
        // Readings no closer than the rows are all kept, even if two of them fall on either edge of one interval.
        let is_due = poller.period().length() >= self.every || recorder.is_due(self.every, clock);
        if !is_due || !poller.has_new_readings() || answering == 0 {
            return Ok(());
        }
        let columns = self.columns(poller);
        if columns.len() > Self::MOST_SIGNALS {
            return Err(GmtError::TooManySignals(columns.len()));
        }
        // A slave that is silent now may bring its signals later.
        if columns.is_empty()
            && recorder.rows == 0
            && poller.states().all(|(_, state)| state.identity.is_some())
        {
            return Err(GmtError::NothingToRecord);
        }
        let (mut channels, mut cells): (Vec<_>, Vec<_>) = columns.into_iter().unzip();
        if cells.iter().all(String::is_empty) {
            return Ok(());
        }
        channels.push(ANSWERING.to_owned());
        cells.push(answering.to_string());
        poller.mark_recorded();
        Ok(recorder.add(&Header { detail: String::new(), channels }, cells, clock)?)
    }

    /// Returns the name of a signal's column, unless another has it already.
    pub fn channel_name(&self, slave: Slave, signal: Signal) -> String {
        let names = self.names.get(&slave);
        let owner = names
            .and_then(|names| names.slave.as_ref())
            .map_or_else(|| format!("S{slave}"), Label::to_string);
        let own = names
            .and_then(|names| names.signals.get(&signal))
            .map_or_else(|| signal.to_string(), Label::to_string);
        // A quote would be read as the start of a quoted field.
        format!("{owner} {own}").replace('"', "'")
    }

    /// Returns the name and the cell of each signal that is to be recorded. A silent slave's cells are empty.
    fn columns(&self, poller: &Poller) -> Vec<(String, String)> {
        let (mut columns, unnamed) = (Vec::new(), Names::default());
        let mut taken = BTreeSet::new();
        for (slave, state) in poller.states() {
            let names = self.names.get(&slave).unwrap_or(&unnamed);
            for signal in
                state.identity.iter().filter_map(|identity| identity.model).flat_map(|model| model.signals())
            {
                if self.named_only && !names.signals.contains_key(&signal) {
                    continue;
                }
                let mut name = self.channel_name(slave, signal);
                if !taken.insert(name.clone()) {
                    _ = write!(name, " [{slave} {signal}]");
                }
                let value = state.values.get(&signal).filter(|_| state.contact.is_alive());
                columns.push((name, value.map(u16::to_string).unwrap_or_default()));
            }
        }
        columns
    }
}
