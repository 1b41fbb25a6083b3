//! Looking at the logger, setting its clock and clearing its alarms.
//!
//! The logger notes each change in its log, so a command whose reply was lost is checked, not repeated blindly.

use jiff::SignedDuration;
use jiff::civil::DateTime;

use super::client::{Client, Reply};
use super::{Alarm, ClientState, DlgError, Snapshot, frame, spacing};
use crate::devices::clock::{ClockSetting, READ_BACK_TOLERANCE};
use crate::link::Meaning;
use crate::modem::Connection;

const COMMAND_TRIES: u32 = 3;

pub fn read_snapshot(connection: &mut Connection, state: &mut ClientState) -> Result<Snapshot, DlgError> {
    connection.run(|channel| Client::new(channel, state).snapshot())
}

/// Returns a snapshot taken afterwards.
pub fn set_clock(
    connection: &mut Connection,
    state: &mut ClientState,
    setting: ClockSetting,
) -> Result<Snapshot, DlgError> {
    connection.run(|channel| {
        let mut client = Client::new(channel, state);
        let mut status = client.status()?;
        // Without a readable card only the read-back can show whether `T` needs a space.
        match spacing::find(&mut client) {
            Ok(_) | Err(DlgError::NoCard | DlgError::CardRead { .. } | DlgError::OffsetsUnknown) => {}
            Err(error) => return Err(error),
        }
        let known = client.state.dialect.space_after_command.is_some();
        let mut spaced = client.state.dialect.space_after_command == Some(true);
        let mut shows = None;
        for _ in 0..COMMAND_TRIES {
            let (target, request) = clock_request(&mut client, setting, spaced)?;
            let sent = client.clock().now();
            let reply = client.command(&request, Meaning("traffic-set-clock"))?;
            let snapshot = client.snapshot()?;
            let elapsed =
                SignedDuration::try_from(client.clock().now() - sent).unwrap_or(SignedDuration::MAX);
            shows = snapshot.clock;
            // With no acknowledgement, a clock that was a few seconds behind must not pass for one that was set.
            let least = if reply == Reply::Got(()) {
                SignedDuration::ZERO
            } else {
                elapsed - 2 * SignedDuration::try_from(client.round_trip).unwrap_or_default()
            };
            let plausible = least - READ_BACK_TOLERANCE..=elapsed + READ_BACK_TOLERANCE;
            if shows.is_some_and(|shows| plausible.contains(&shows.duration_since(target))) {
                return Ok(snapshot);
            }
            let rejected = snapshot.status.has(Alarm::InvalidCommand) && !status.has(Alarm::InvalidCommand);
            status = snapshot.status;
            // A wrong time after an acknowledgement means a misread request, unless the logger reports a clock fault.
            let faulty = status.has(Alarm::ClockFault) && !rejected;
            match (reply == Reply::Got(()) || rejected, known || spaced || faulty) {
                (true, true) => break,
                (true, false) => (spaced, client.state.probed) = (true, true),
                (false, _) => {}
            }
        }
        Err(DlgError::ClockNotSet { shows })
    })
}

/// The time to set and the `T` request for it, in a frame that the logger is known to accept.
fn clock_request(
    client: &mut Client<'_>,
    setting: ClockSetting,
    spaced: bool,
) -> Result<(DateTime, String), DlgError> {
    const MOST_READS: u32 = 12;
    let mut reads = 0;
    loop {
        client.ensure_sync()?;
        let target = setting.target(client.clock(), client.round_trip / 2).map_err(DlgError::BadTime)?;
        let request = format!("T{}{}", if spaced { " " } else { "" }, target.strftime("%d/%m/%Y %H:%M:%S"));
        if client.detector.is_known() || frame::is_neutral(request.as_bytes()) || reads == MOST_READS {
            return Ok((target, request));
        }
        // Every other reply tells the two checksums apart. These offsets lie within any header.
        client.try_read_at(u64::from(reads), spaced)?;
        reads += 1;
    }
}

/// Returns a snapshot taken afterwards: an alarm whose cause persists is still there.
pub fn clear_alarms(connection: &mut Connection, state: &mut ClientState) -> Result<Snapshot, DlgError> {
    connection.run(|channel| {
        let mut client = Client::new(channel, state);
        let before = client.status()?;
        let mut failure = DlgError::NoReply;
        for _ in 0..COMMAND_TRIES {
            let reply = client.command("Z", Meaning("traffic-dlg-clear-alarms"))?;
            let snapshot = client.snapshot()?;
            let cleared_some = before.alarms().any(|alarm| !snapshot.status.has(alarm));
            match reply {
                Reply::Failed(cause) if snapshot.status.has_errors() && !cleared_some => {
                    failure = cause.into()
                }
                _ => return Ok(snapshot),
            }
        }
        Err(failure)
    })
}
