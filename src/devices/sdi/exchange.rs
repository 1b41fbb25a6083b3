//! One command and its reply, and resynchronising after a failure.
//!
//! Replies carry no checksum and no number. After anything unexpected, no reply is trusted until
//! the line has gone quiet and `v`, whose reply is unlike any other, has been answered.

use std::time::Duration;

use super::frame::{self, Command, Needs, Reply};
use super::inert::SECTOR;
use super::setup::BAUDS;
use super::{CardPath, Client, Handle, OpenFile, SdiError, Status, reply};
use crate::link::{Baud, Framing, Meaning, Moment};

const LONGEST_REPLY: usize = 2 * SECTOR;
const QUIET_GAP: Duration = Duration::from_millis(100);
const SEARCH_WAIT: Duration = Duration::from_millis(400);
/// No name, number or command holds this byte, so it invalidates any partial command that it is added to.
const FILLER: u8 = b'|';
const FILLER_PIECE: usize = 32;
const FILLER_PAUSE: Duration = Duration::from_millis(20);

/// What the module may still be sending or waiting for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum SyncState {
    Unknown,
    InSync,
    /// It may still be sending this many bytes.
    Sending(usize),
    /// It may hold the start of a command that changes something.
    MidCommand,
    /// It may still want up to this many bytes of a write.
    MidBlock(usize),
}

/// What is known of a module from one job to the next, and across reconnections.
pub struct ClientState {
    pub(super) timeout: Duration,
    pub(super) framing: Framing,
    pub(super) sync: SyncState,
    pub(super) echoes: bool,
    /// The line's delay, there and back, besides the bytes' own time.
    pub(super) round_trip: Duration,
    pub(super) failures: u32,
    /// Longer reads have been spoilt by a gateway's heartbeats.
    pub(super) longest_read: usize,
    pub(super) folder: Option<CardPath>,
    /// The module's current folder may not be the root.
    pub(super) left_root: bool,
    /// The status when the job began.
    pub(super) status: Status,
    pub(super) lacks_clock: bool,
    /// Handles that a procedure opened, and has not been able to close yet.
    pub(super) borrowed: Vec<Handle>,
    /// Handles that the user opened.
    pub(super) opened: [Option<OpenFile>; 2],
}

impl ClientState {
    pub fn new(timeout: Duration, framing: Framing) -> Self {
        Self {
            timeout,
            framing,
            sync: SyncState::Unknown,
            echoes: false,
            round_trip: Duration::ZERO,
            failures: 0,
            longest_read: usize::MAX,
            folder: None,
            left_root: false,
            status: Status::default(),
            lacks_clock: false,
            borrowed: Vec::new(),
            opened: [None, None],
        }
    }

    /// The rate at which the module last answered, or else the one given.
    pub fn baud(&self) -> Baud {
        self.framing.baud
    }

    pub fn last_status(&self) -> Status {
        self.status
    }

    /// Records that another sender has left a command unfinished.
    pub fn expect_half_command(&mut self) {
        self.sync = SyncState::MidCommand;
    }

    pub fn open_files(&self) -> &[Option<OpenFile>; 2] {
        &self.opened
    }
}

#[derive(Debug, PartialEq, Eq)]
pub(super) enum Outcome<T> {
    Done(T),
    Refused,
    /// [`SdiError::NoReply`] or [`SdiError::BadReply`].
    Failed(SdiError),
}

impl Client<'_> {
    /// Sends `command` once. `parse` reads the reply's parameters.
    pub(super) fn exchange<T>(
        &mut self,
        command: &Command,
        parse: impl FnOnce(&str) -> Option<T>,
    ) -> Result<Outcome<T>, SdiError> {
        self.ensure_sync()?;
        self.exchange_within(self.state.timeout, command, parse)
    }

    fn exchange_within<T>(
        &mut self,
        timeout: Duration,
        command: &Command,
        parse: impl FnOnce(&str) -> Option<T>,
    ) -> Result<Outcome<T>, SdiError> {
        let follows = match command {
            Command::Read { count, .. } => Some(usize::from(*count)),
            Command::List => Some(usize::from(u16::MAX)),
            _ => None,
        };
        let only_reads = matches!(command.needs(), Needs::Nothing | Needs::Card);
        let sync = if only_reads { SyncState::Sending(follows.unwrap_or(0)) } else { SyncState::MidCommand };
        let (request, sent) = (self.send(command, sync)?, self.now());
        let deadline = sent + timeout + command.working_time() + self.wire_time(request.len() + 80);
        let Some(bytes) = self.await_reply(deadline)? else { return Ok(self.fail()) };
        let (reply, echoed) = frame::decode(&bytes, &request);
        let outcome = match reply {
            Reply::Refused if self.inbox.is_empty() => Outcome::Refused,
            Reply::Done(text) if self.inbox.is_empty() || follows.is_some() => match parse(&text) {
                Some(value) => Outcome::Done(value),
                None => return Ok(self.fail_with(SdiError::BadReply)),
            },
            _ => return Ok(self.fail_with(SdiError::BadReply)),
        };
        if matches!(command, Command::Versions | Command::Status) {
            let on_wire = self.wire_time(bytes.len() + if echoed { 0 } else { request.len() });
            (self.state.echoes, self.state.round_trip) =
                (echoed, (self.now() - sent).saturating_sub(on_wire));
        }
        if follows.is_none() || matches!(outcome, Outcome::Refused) {
            self.succeed();
        }
        Ok(outcome)
    }

    /// Returns the bytes sent. The state stays `sync` until the exchange succeeds, even after a cancel.
    pub(super) fn send(&mut self, command: &Command, sync: SyncState) -> Result<Vec<u8>, SdiError> {
        self.channel.check_cancel()?;
        let request = command.encode();
        self.inbox.clear();
        self.last = (command.meaning(), command.needs());
        self.state.sync = sync;
        self.channel.send(&request, command.meaning())?;
        Ok(request)
    }

    /// Records that the exchange ended properly.
    pub(super) fn succeed(&mut self) {
        self.channel.explain(Meaning("traffic-reply"));
        self.channel.note_alive();
        self.state.sync = SyncState::InSync;
    }

    pub(super) fn fail<T>(&mut self) -> Outcome<T> {
        self.fail_with(if self.inbox.is_empty() { SdiError::NoReply } else { SdiError::BadReply })
    }

    pub(super) fn fail_with<T>(&mut self, error: SdiError) -> Outcome<T> {
        self.channel.explain(Meaning("traffic-bad-reply"));
        Outcome::Failed(error)
    }

    /// Returns whether anything came.
    pub(super) fn listen(&mut self, deadline: Moment) -> Result<bool, SdiError> {
        let bytes = self.channel.receive(deadline)?;
        self.inbox.extend_from_slice(bytes);
        Ok(!bytes.is_empty())
    }

    /// Takes one reply, up to its prompt, out of the inbox.
    pub(super) fn await_reply(&mut self, deadline: Moment) -> Result<Option<Vec<u8>>, SdiError> {
        loop {
            if let Some(end) = frame::reply_end(&self.inbox) {
                return Ok(Some(self.inbox.drain(..end).collect()));
            }
            if self.inbox.len() > LONGEST_REPLY || !self.listen(deadline)? {
                return Ok(None);
            }
        }
    }

    /// Takes `count` bytes that follow a reply. A serial server may be slower than our setting says.
    pub(super) fn await_data(&mut self, count: usize) -> Result<Option<Vec<u8>>, SdiError> {
        let end = self.now() + self.state.timeout + slowest_time(count);
        while self.inbox.len() < count {
            if !self.listen(end.min(self.now() + self.state.timeout))? {
                return Ok(None);
            }
        }
        Ok(Some(self.inbox.drain(..count).collect()))
    }

    /// Ends an exchange whose data have all been taken.
    pub(super) fn close_data<T>(&mut self, value: Option<T>) -> Outcome<T> {
        match value.filter(|_| self.inbox.is_empty()) {
            Some(value) => {
                self.succeed();
                Outcome::Done(value)
            }
            None => self.fail_with(SdiError::BadReply),
        }
    }

    pub(super) fn ensure_sync(&mut self) -> Result<(), SdiError> {
        let sync = self.state.sync;
        if sync == SyncState::InSync {
            return Ok(());
        }
        self.state.folder = None;
        let found = self.resync(sync);
        if found.is_err() {
            self.state.sync = sync;
        }
        found
    }

    fn resync(&mut self, sync: SyncState) -> Result<(), SdiError> {
        let timeout = self.state.timeout;
        if sync == SyncState::Unknown {
            match self.ask_versions(timeout)? {
                Outcome::Done(()) => return Ok(()),
                Outcome::Failed(_) if !self.search_baud()? => {
                    // A program that was killed in mid-write can leave it waiting for data for ever.
                    self.fill(SECTOR)?;
                    self.search_baud()?;
                }
                _ => {}
            }
        }
        self.state.failures += 1;
        let mut silences = u32::from(sync == SyncState::Unknown && self.inbox.is_empty());
        for attempt in 0..4 {
            self.await_quiet(if let SyncState::Sending(bytes) = sync { bytes } else { 0 })?;
            if let SyncState::MidBlock(bytes) = sync {
                // A damaged count may have promised more than the block held.
                self.fill(if attempt == 0 { bytes } else { SECTOR })?;
            }
            if matches!(sync, SyncState::MidCommand | SyncState::MidBlock(_)) {
                self.channel.send(&[FILLER, b'\r'], Meaning("traffic-sdi-filler"))?;
                self.await_quiet(0)?;
            }
            match self.ask_versions(timeout)? {
                Outcome::Done(()) => {
                    // That may have been the late answer to an earlier `v`, with ours still to come.
                    return self.await_quiet(0);
                }
                Outcome::Failed(SdiError::NoReply) => silences += 1,
                _ => {}
            }
            if silences == if sync == SyncState::Unknown { 2 } else { 3 } {
                return Err(SdiError::NoReply);
            }
        }
        Err(SdiError::BadReply)
    }

    fn ask_versions(&mut self, timeout: Duration) -> Result<Outcome<()>, SdiError> {
        self.exchange_within(timeout, &Command::Versions, |text| reply::versions(text).map(drop))
    }

    /// Returns whether the module answered, in which case the port is left at its rate.
    /// A refusal is an answer too: the tries at other rates have left junk in the module's buffer.
    fn search_baud(&mut self) -> Result<bool, SdiError> {
        let given = self.state.framing;
        for baud in BAUDS.into_iter().filter(|baud| *baud != given.baud).chain([given.baud]) {
            self.state.framing.baud = baud;
            if !self.channel.reframe(self.state.framing) {
                continue;
            }
            // A single answer could be a late one to a request at the given rate.
            match self.answers(if baud == given.baud { 1 } else { 2 }) {
                Ok(false) => {}
                Ok(true) => return Ok(true),
                Err(error) => {
                    self.state.framing = given;
                    return Err(error);
                }
            }
        }
        Ok(false)
    }

    fn answers(&mut self, times: u32) -> Result<bool, SdiError> {
        for time in 0..times {
            if time > 0 {
                // Answers that were held up come together.
                self.await_quiet(0)?;
            }
            if matches!(self.ask_versions(self.state.timeout.min(SEARCH_WAIT))?, Outcome::Failed(_)) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Sends up to `most` bytes that end no command, until the module answers a write that was waiting for them.
    fn fill(&mut self, most: usize) -> Result<(), SdiError> {
        self.inbox.clear();
        for piece in vec![FILLER; most].chunks(FILLER_PIECE) {
            self.channel.send(piece, Meaning("traffic-sdi-filler"))?;
            if self.await_reply(self.now() + self.wire_time(piece.len()) + FILLER_PAUSE)?.is_some() {
                break;
            }
        }
        Ok(())
    }

    fn await_quiet(&mut self, bytes: usize) -> Result<(), SdiError> {
        let gap = QUIET_GAP + self.state.round_trip.min(self.state.timeout);
        self.channel.await_quiet(gap, gap + self.state.timeout + slowest_time(bytes))?;
        self.channel.explain(Meaning("traffic-discarded"));
        Ok(())
    }

    pub(super) fn now(&self) -> Moment {
        self.channel.clock().now()
    }

    pub(super) fn wire_time(&self, bytes: usize) -> Duration {
        self.state.framing.time_for(bytes)
    }
}

/// The slowest line is 4800 baud with parity and two stop bits, which equals 4000 baud at ten bits a byte.
fn slowest_time(bytes: usize) -> Duration {
    Baud::of(4000).time_for(bytes)
}
