//! The SIM and its PIN. A landline modem knows none of this and passes straight through.
//!
//! Three wrong PINs lock a SIM. So an attempt is noted on disk *before* the PIN is sent, and the
//! note is removed only when the SIM itself says READY: not even a crash leads to a second try.

use super::at::{self, POLL, ResultCode, SIM_START, SIM_TIMEOUT};
use super::{ConnectError, Pin, Step};
use crate::link::Line;

/// A persistent record of PIN attempts. Two modems count as the same if they share any one of their names.
pub trait PinGuard: Send {
    /// Notes an attempt, or refuses it because an earlier one did not succeed.
    fn begin(&mut self, modem: &[String]) -> Result<(), ConnectError>;

    fn accepted(&mut self, modem: &[String]);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ModemKind {
    Mobile,
    /// The modem has shown no sign of a SIM, so its refusals are final.
    Landline,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum SimState {
    Ready,
    WantsPin,
    Busy,
    /// The modem does not know the command, or gives only a general error while its SIM is starting.
    Unknown,
}

/// Unlocks the SIM if it asks for its PIN. `modem` holds the names of the modem's port.
pub fn unlock(
    line: &mut Line,
    pin: &Pin,
    mut modem: Vec<String>,
    guard: &mut dyn PinGuard,
    report: &mut dyn FnMut(Step),
) -> Result<ModemKind, ConnectError> {
    let mut state = sim_state(line)?;
    if state == SimState::Unknown && !is_mobile(line)? {
        return Ok(ModemKind::Landline);
    }
    if matches!(state, SimState::Busy | SimState::Unknown) {
        state = await_state(line, |state| matches!(state, SimState::Ready | SimState::WantsPin))?;
    }
    match state {
        SimState::Ready | SimState::Unknown => return Ok(ModemKind::Mobile),
        SimState::Busy => return Err(ConnectError::SimNotReady),
        SimState::WantsPin => {}
    }
    // The IMEI recognises the modem on another port.
    let serial = at::query(line, "AT+CGSN", SIM_TIMEOUT, imei)?;
    modem.extend(serial.value.map(|imei| format!("imei:{imei}")));

    guard.begin(&modem)?;
    report(Step::SendingPin);
    // A cancel in here would leave a good PIN noted as a failed one.
    line.shielded(|line| line.concealed(|line| enter(line, pin)))?;
    guard.accepted(&modem);
    Ok(ModemKind::Mobile)
}

/// Sends the PIN once. Only the SIM's state afterwards counts, since an OK may be a stale one.
fn enter(line: &mut Line, pin: &Pin) -> Result<(), ConnectError> {
    let result = at::command(line, &format!("AT+CPIN=\"{pin}\""), SIM_TIMEOUT)?;
    let is_wrong =
        matches!(&result, ResultCode::Equipment(code) if code == "16" || code.contains("PASSWORD"));
    // A SIM that has taken the PIN may go on asking for a while.
    let state =
        await_state(line, |state| state == SimState::Ready || (is_wrong && state == SimState::WantsPin))?;
    match state {
        SimState::Ready => Ok(()),
        SimState::WantsPin if result == ResultCode::Error => Err(ConnectError::PinRefused),
        _ if is_wrong => Err(ConnectError::PinRefused),
        _ => Err(ConnectError::PinUnconfirmed),
    }
}

/// Polls until `is_awaited` holds or the SIM has had its time to start, and returns the last state.
fn await_state(line: &mut Line, is_awaited: impl Fn(SimState) -> bool) -> Result<SimState, ConnectError> {
    let deadline = line.after(SIM_START);
    loop {
        let is_last = line.clock().now() >= deadline;
        let state = sim_state(line)?;
        if is_last || is_awaited(state) {
            return Ok(state);
        }
        line.ignore_for(POLL)?;
    }
}

fn sim_state(line: &mut Line) -> Result<SimState, ConnectError> {
    let read = |heard: &str| Some(heard.strip_prefix("+CPIN:")?.trim_matches([' ', '"']).to_owned());
    let answer = at::query(line, "AT+CPIN?", SIM_TIMEOUT, read)?;
    let code = if let ResultCode::Equipment(code) = answer.result { Some(code) } else { None };
    // The numbers are those of 3GPP TS 27.007, 9.2, and of 27.005, 3.2.5.
    match answer.value.or(code).as_deref() {
        Some("READY" | "SIM PIN2" | "SIM PUK2") => Ok(SimState::Ready),
        Some("SIM PIN" | "11" | "311" | "SIM PIN REQUIRED") => Ok(SimState::WantsPin),
        Some("10" | "310" | "SIM NOT INSERTED" | "NOT INSERTED") => Err(ConnectError::SimMissing),
        Some("12" | "316" | "SIM PUK REQUIRED") => Err(ConnectError::SimLocked { wants: "SIM PUK".into() }),
        Some(wants) if wants.ends_with("PUK") || wants.starts_with("PH-") => {
            Err(ConnectError::SimLocked { wants: wants.to_owned() })
        }
        None | Some("3" | "4") => Ok(SimState::Unknown),
        Some(_) => Ok(SimState::Busy),
    }
}

/// Whether the modem has an IMEI, or speaks of its SIM after all.
fn is_mobile(line: &mut Line) -> Result<bool, ConnectError> {
    let is_sign = |heard: &str| (heard.starts_with("+CPIN:") || imei(heard).is_some()).then_some(());
    let answer = at::query(line, "AT+CGSN", SIM_TIMEOUT, is_sign)?;
    Ok(answer.value.is_some() || answer.result.is_sim_busy())
}

/// The digits of a line that gives an IMEI, with or without a label, and nothing else.
fn imei(heard: &str) -> Option<String> {
    let bare = ["+CGSN", "IMEI"].iter().find_map(|label| heard.strip_prefix(label)).unwrap_or(heard);
    let digits = bare.replace([':', ' ', '"', '-'], "");
    (digits.len() >= 14 && digits.bytes().all(|byte| byte.is_ascii_digit())).then_some(digits)
}
