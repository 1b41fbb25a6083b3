//! Waking a modem, dialling, answering, and hanging up from whatever state it is in.

use std::time::Duration;

use super::at::{self, NETWORK_TIMEOUT, QUICK, Reader, ResultCode, STATUS_TIMEOUT};
use super::{ConnectError, InitString, PhoneNumber, Step};
use crate::link::{Line, LinkError, Meaning};

/// Modems want one second of silence either side of `+++`; the rest is margin.
const GUARD_TIME: Duration = Duration::from_millis(1200);
/// `ATH` waits this long for the network to release the call, if the modem is known to be taking commands.
const RELEASE_TIMEOUT: Duration = Duration::from_secs(35);
/// `ATH` waits only this long if it may have gone down the line as data.
const HANG_UP_TIMEOUT: Duration = Duration::from_secs(5);
const STALE_WAIT: Duration = Duration::from_millis(100);
/// The caller's number follows each ring within this time.
const CALLER_WAIT: Duration = Duration::from_millis(500);
const DTR_DROP: Duration = Duration::from_secs(1);

/// What the modem is believed to be doing, which decides how to hang up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CallState {
    /// There is certainly no call.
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
    let is_prompt = at::command(line, "AT", QUICK / 2)? != ResultCode::Silence;
    // This form revives a modem that was told to keep quiet or to answer in numbers.
    let answered = is_prompt || at::command(line, "ATQ0V1", QUICK / 2)? != ResultCode::Silence;
    if answered && !is_prompt {
        at::drain(line)?;
    }
    // A modem that answers may still have a call on hold.
    if !answered || send_ath(line, RELEASE_TIMEOUT)? == ResultCode::Silence {
        report(Step::EndingOldCall);
        hang_up_within(line, CallState::Online, 1, QUICK).map_err(|error| match error {
            ConnectError::HangUpUnconfirmed => ConnectError::ModemSilent,
            other => other,
        })?;
        at::drain(line)?;
    }
    Ok(())
}

/// Neither setting is essential: echoes are skipped anyway, and landline modems lack the second.
pub fn set_up(line: &mut Line) -> Result<(), LinkError> {
    at::set(line, "ATE0", STATUS_TIMEOUT)?;
    at::set(line, "AT+CMEE=1", STATUS_TIMEOUT)?;
    Ok(())
}

/// The command can be anything, such as the choice of an operator, so it gets the longest wait.
pub fn initialise(line: &mut Line, init: &InitString) -> Result<(), ConnectError> {
    let command = init.to_string();
    let attempt = |line: &mut Line| Ok((at::command(line, &command, NETWORK_TIMEOUT)?, ()));
    match at::await_sim(line, ResultCode::is_sim_busy, attempt)?.0 {
        ResultCode::Ok => Ok(()),
        ResultCode::Silence => Err(ConnectError::ModemSilent),
        _ => Err(ConnectError::InitRefused { command }),
    }
}

/// Keeps `state` accurate at every exit, so that the caller can always hang up.
pub fn dial(line: &mut Line, number: &PhoneNumber, state: &mut CallState) -> Result<(), ConnectError> {
    *state = CallState::Dialling;
    at::send(line, &format!("ATD{}", number.dialled()))?;
    await_carrier(line, state)
}

/// Waits for a call, and lets it ring if the network says that it is not from one of `callers`.
pub fn answer(
    line: &mut Line,
    callers: &[&PhoneNumber],
    timeout: Duration,
    state: &mut CallState,
) -> Result<(), ConnectError> {
    at::set(line, "AT+CLIP=1", STATUS_TIMEOUT)?;
    // The modem may be set to answer by itself.
    *state = CallState::Dialling;
    let (deadline, mut reader) = (line.after(timeout), Reader::new(line));
    // A ring sets this to the moment at which to stop waiting for the caller's number.
    let mut answer_at = None;
    while let Some(heard) = reader.next(line, answer_at.unwrap_or(deadline))? {
        if at::parse_result(&heard) == Some(ResultCode::Connect) {
            line.explain(Meaning("traffic-modem-answer"));
            *state = CallState::Online;
            return Ok(());
        }
        if heard == "RING" || heard.starts_with("+CRING:") {
            answer_at = answer_at.or(Some(line.after(CALLER_WAIT)));
        } else if let Some(caller) = heard.strip_prefix("+CLIP:").and_then(|rest| rest.split('"').nth(1))
            && !caller.is_empty()
            && !callers.iter().any(|number| number.is(caller))
        {
            answer_at = None;
        }
    }
    line.explain(Meaning("traffic-modem-answer"));
    if answer_at.is_none() {
        return Err(ConnectError::NobodyCalled);
    }
    at::send(line, "ATA")?;
    await_carrier(line, state)
}

fn await_carrier(line: &mut Line, state: &mut CallState) -> Result<(), ConnectError> {
    let error = match at::listen(line, NETWORK_TIMEOUT, |result| *result != ResultCode::Ok)? {
        ResultCode::Connect => {
            *state = CallState::Online;
            return Ok(());
        }
        ResultCode::Busy => ConnectError::Busy,
        ResultCode::NoAnswer | ResultCode::Silence => ConnectError::NoAnswer,
        ResultCode::NoDialTone => ConnectError::NoDialTone,
        ResultCode::NoCarrier => ConnectError::NoCarrier,
        ResultCode::Barred => ConnectError::DialBarred,
        ResultCode::Ok | ResultCode::Error | ResultCode::Equipment(_) => ConnectError::DialRefused,
    };
    // The state stays Dialling: a late answer to an earlier command can pass for a refusal.
    Err(error)
}

/// Ends the call and has the modem confirm it.
pub fn hang_up(line: &mut Line, state: CallState) -> Result<(), ConnectError> {
    hang_up_within(line, state, 3, HANG_UP_TIMEOUT)
}

fn hang_up_within(
    line: &mut Line,
    state: CallState,
    rounds: u8,
    timeout: Duration,
) -> Result<(), ConnectError> {
    let mut online = state == CallState::Online;
    if state == CallState::Dialling {
        // Any character abandons a dial, unless it has just connected.
        line.send(b"\r", Meaning("traffic-modem-abort"))?;
        online = at::listen(line, QUICK / 4, |_| true)? == ResultCode::Connect;
    }
    // Whether the modem has answered an escape, which shows that it had a call.
    let mut escaped = false;
    for _ in 0..rounds {
        if online {
            escaped |= escape(line)?;
        }
        let result = on_hook(line, if escaped { RELEASE_TIMEOUT } else { timeout })?;
        if has_no_call(line, &result, escaped)? {
            return Ok(());
        }
        online = result == ResultCode::Silence;
    }
    line.set_dtr(false);
    let waited = line.ignore_for(DTR_DROP);
    line.set_dtr(true);
    waited?;
    let result = on_hook(line, QUICK)?;
    if has_no_call(line, &result, escaped)? { Ok(()) } else { Err(ConnectError::HangUpUnconfirmed) }
}

/// Judges the answer to `ATH`. Many modems refuse it, each in its own words, when there is no call to end.
fn has_no_call(line: &mut Line, result: &ResultCode, escaped: bool) -> Result<bool, LinkError> {
    if !result.is_refusal() {
        return Ok(*result == ResultCode::Ok);
    }
    let activity = |heard: &str| heard.strip_prefix("+CPAS:")?.trim().parse::<u8>().ok();
    // The states are those of 3GPP TS 27.007, 8.1.
    Ok(match at::query(line, "AT+CPAS", STATUS_TIMEOUT, activity)?.value {
        Some(0 | 3) => true,
        Some(4) => false,
        // A modem that takes commands without an escape is in no call.
        _ => !escaped,
    })
}

/// Sends `ATH` twice, because the first OK may be the late one of `+++`.
fn on_hook(line: &mut Line, timeout: Duration) -> Result<ResultCode, LinkError> {
    let first = send_ath(line, timeout)?;
    let second = if first == ResultCode::Silence { ResultCode::Silence } else { send_ath(line, timeout)? };
    let confirms = |result: &ResultCode| matches!(result, ResultCode::Ok | ResultCode::NoCarrier);
    Ok(if second != ResultCode::Silence && (confirms(&first) || confirms(&second)) {
        ResultCode::Ok
    } else {
        second
    })
}

fn send_ath(line: &mut Line, timeout: Duration) -> Result<ResultCode, LinkError> {
    at::send(line, "ATH")?;
    let result = at::listen(line, timeout, |_| true)?;
    if result == ResultCode::NoCarrier {
        // The command's own result may follow that of the call.
        at::listen(line, QUICK / 4, ResultCode::ends_command)?;
    }
    Ok(result)
}

/// Returns whether the modem answered.
fn escape(line: &mut Line) -> Result<bool, LinkError> {
    line.ignore_for(GUARD_TIME)?;
    line.send(b"+++", Meaning("traffic-modem-escape"))?;
    let quiet_until = line.after(GUARD_TIME);
    let result = at::listen(line, GUARD_TIME + QUICK / 2, |result| *result == ResultCode::Ok)?;
    line.ignore_for(quiet_until - line.clock().now())?;
    Ok(result == ResultCode::Ok)
}
