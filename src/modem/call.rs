//! Waking a modem, dialling, answering, and hanging up from whatever state it is in.

use std::time::Duration;

use super::at::{self, QUICK, Verdict};
use super::{ConnectError, InitString, PhoneNumber, Step, sms};
use crate::link::{Line, LinkError, Meaning};

/// Modems want one second of silence either side of `+++`; the rest is margin.
const GUARD_TIME: Duration = Duration::from_millis(1200);
/// A GSM data call can take a minute to connect.
const DIAL_PATIENCE: Duration = Duration::from_secs(90);
const HANG_UP_PATIENCE: Duration = Duration::from_secs(5);
const STALE_WAIT: Duration = Duration::from_millis(100);
/// The caller's number follows each ring within this time.
const CALLER_WAIT: Duration = Duration::from_millis(500);
const DTR_DROP: Duration = Duration::from_secs(1);

/// What the modem is believed to be doing, which decides how to hang up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CallState {
    /// Certainly no call.
    Idle,
    Dialling,
    Online,
    /// The modem said that the call ended, but that text could have been data.
    Dropped,
}

/// Gets the modem's attention, ending any call that a crash left up.
pub fn wake(line: &mut Line, report: &mut dyn FnMut(Step)) -> Result<(), ConnectError> {
    // A serial server may still hold answers from the last connection.
    line.ignore_for(STALE_WAIT)?;
    // The second form revives a modem that was told to keep quiet or to answer in numbers.
    let mut answered = false;
    for greeting in ["AT", "ATQ0V1"] {
        answered = answered || at::command(line, greeting, QUICK / 2)?.verdict != Verdict::Silence;
    }
    // One that answers may still have a call on hold.
    if !answered || say_on_hook(line, QUICK)? == Verdict::Silence {
        report(Step::EndingOldCall);
        hang_up_within(line, CallState::Online, 1, QUICK).map_err(|error| match error {
            ConnectError::HangUpUnconfirmed => ConnectError::ModemSilent,
            other => other,
        })?;
    }
    // Neither is essential: echoes are skipped anyway, and landline modems lack the second.
    at::query(line, "ATE0")?;
    at::query(line, "AT+CMEE=1")?;
    Ok(())
}

pub fn initialise(line: &mut Line, init: &InitString) -> Result<(), ConnectError> {
    let command = init.to_string();
    match at::query(line, &command)?.verdict {
        Verdict::Ok => Ok(()),
        _ => Err(ConnectError::InitRefused { command }),
    }
}

/// Keeps `state` true at every exit, so that the caller can always hang up.
pub fn dial(line: &mut Line, number: &PhoneNumber, state: &mut CallState) -> Result<(), ConnectError> {
    *state = CallState::Dialling;
    at::send(line, &format!("ATD{}", number.dialled()))?;
    await_carrier(line, state)
}

/// Waits for a call, and lets it ring if the network says that it is not from one of `callers`.
pub fn answer(
    line: &mut Line,
    callers: &[&PhoneNumber],
    patience: Duration,
    state: &mut CallState,
) -> Result<(), ConnectError> {
    at::query(line, "AT+CLIP=1")?;
    // The modem may be set to answer by itself.
    *state = CallState::Dialling;
    let deadline = line.after(patience);
    while line.clock().now() < deadline {
        let rang = |heard: &str| {
            sms::lines(heard)
                .any(|line| line == "RING" || line.starts_with("+CRING") || line.starts_with("CONNECT"))
        };
        let heard = sms::gather(line, deadline - line.clock().now(), CALLER_WAIT, rang)?;
        if sms::lines(&heard).any(|line| line.starts_with("CONNECT")) {
            *state = CallState::Online;
            return Ok(());
        }
        let caller =
            sms::lines(&heard).filter_map(|line| line.strip_prefix("+CLIP:")?.split('"').nth(1)).last();
        if rang(&heard)
            && caller.is_none_or(|caller| caller.is_empty() || callers.iter().any(|number| number.is(caller)))
        {
            at::send(line, "ATA")?;
            return await_carrier(line, state);
        }
    }
    Err(ConnectError::NobodyCalled)
}

fn await_carrier(line: &mut Line, state: &mut CallState) -> Result<(), ConnectError> {
    let error = match at::listen(line, DIAL_PATIENCE, |verdict| *verdict != Verdict::Ok)?.verdict {
        Verdict::Connect => {
            *state = CallState::Online;
            return Ok(());
        }
        Verdict::Busy => ConnectError::Busy,
        Verdict::NoAnswer | Verdict::Silence => ConnectError::NoAnswer,
        Verdict::NoDialTone => ConnectError::NoDialTone,
        Verdict::NoCarrier => ConnectError::NoCarrier,
        Verdict::Ok | Verdict::Error | Verdict::Equipment(_) => ConnectError::DialRefused,
    };
    // The state stays Dialling: a late answer to an earlier command can pass for a refusal.
    Err(error)
}

/// Ends the call and has the modem confirm it.
pub fn hang_up(line: &mut Line, state: CallState) -> Result<(), ConnectError> {
    hang_up_within(line, state, 3, HANG_UP_PATIENCE)
}

fn hang_up_within(
    line: &mut Line,
    state: CallState,
    rounds: u8,
    patience: Duration,
) -> Result<(), ConnectError> {
    let mut online = state == CallState::Online;
    if state == CallState::Dialling {
        // Any character abandons a dial, unless it has just connected.
        line.send(b"\r", Meaning("traffic-modem-abort"))?;
        online = at::listen(line, QUICK / 4, |_| true)?.verdict == Verdict::Connect;
    }
    for _ in 0..rounds {
        if online {
            escape(line)?;
        }
        match on_hook(line, patience)? {
            Verdict::Ok => return Ok(()),
            // Some modems take ATH for an error when there is no call.
            Verdict::Error if state != CallState::Online && !online => return Ok(()),
            verdict => online = verdict == Verdict::Silence,
        }
    }
    line.set_dtr(false);
    let waited = line.ignore_for(DTR_DROP);
    line.set_dtr(true);
    waited?;
    match on_hook(line, QUICK)? {
        Verdict::Ok => Ok(()),
        _ => Err(ConnectError::HangUpUnconfirmed),
    }
}

/// Asks twice, because the first OK may be the late one of `+++`.
fn on_hook(line: &mut Line, patience: Duration) -> Result<Verdict, LinkError> {
    let first = say_on_hook(line, patience)?;
    let second = if first == Verdict::Silence { Verdict::Silence } else { say_on_hook(line, patience)? };
    let confirms = |verdict: &Verdict| matches!(verdict, Verdict::Ok | Verdict::NoCarrier);
    Ok(if second != Verdict::Silence && (confirms(&first) || confirms(&second)) {
        Verdict::Ok
    } else {
        second
    })
}

fn say_on_hook(line: &mut Line, patience: Duration) -> Result<Verdict, LinkError> {
    at::send(line, "ATH")?;
    Ok(at::listen(line, patience, |_| true)?.verdict)
}

fn escape(line: &mut Line) -> Result<(), LinkError> {
    line.ignore_for(GUARD_TIME)?;
    line.send(b"+++", Meaning("traffic-modem-escape"))?;
    let quiet_until = line.after(GUARD_TIME);
    at::listen(line, GUARD_TIME + QUICK / 2, |verdict| *verdict == Verdict::Ok)?;
    line.ignore_for(quiet_until - line.clock().now())
}
