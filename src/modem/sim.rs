//! The SIM and the network. A landline modem knows none of this and passes straight through.
//!
//! Three wrong PINs lock a SIM. So an attempt is noted on disk *before* the PIN is sent, and the
//! note is removed only when the SIM itself says READY: not even a crash leads to a second try.

use std::time::Duration;

use super::at::{self, Verdict};
use super::{ConnectError, Pin, Step};
use crate::link::Line;

const SIM_PATIENCE: Duration = Duration::from_secs(20);
const NETWORK_PATIENCE: Duration = Duration::from_secs(60);
const POLL: Duration = Duration::from_secs(1);

/// Lasting memory of PIN attempts. A modem is given by all its names; sharing one is being the same.
pub trait PinGuard: Send {
    /// Notes an attempt, or refuses it because an earlier one did not succeed.
    fn begin(&mut self, modem: &[String]) -> Result<(), ConnectError>;

    fn accepted(&mut self, modem: &[String]);
}

/// Received signal strength, on the 0 to 31 scale of `AT+CSQ`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Signal(u8);

impl Signal {
    pub fn dbm(self) -> i16 {
        -113 + 2 * i16::from(self.0)
    }

    /// Whether data calls are likely to drop.
    pub fn is_weak(self) -> bool {
        self.0 < 10
    }
}

#[derive(PartialEq, Eq)]
enum SimState {
    Ready,
    WantsPin,
    /// The modem does not know the question.
    Unknown,
}

/// Unlocks the SIM if it asks for its PIN. `modem` holds the names of the modem's port.
pub fn unlock(
    line: &mut Line,
    pin: &Pin,
    mut modem: Vec<String>,
    guard: &mut dyn PinGuard,
    report: &mut dyn FnMut(Step),
) -> Result<(), ConnectError> {
    if sim_state(line)? != SimState::WantsPin {
        return Ok(());
    }
    // The IMEI recognises the modem on another port.
    let serial = at::query(line, "AT+CGSN")?;
    let digits = |text: &str| text.chars().filter(char::is_ascii_digit).collect::<String>();
    modem.extend(
        serial.values("").map(digits).find(|imei| imei.len() >= 14).map(|imei| format!("imei:{imei}")),
    );

    guard.begin(&modem)?;
    report(Step::SendingPin);
    // A cancel in here would leave a good PIN noted as a failed one.
    let unlocked = line.shielded(|line| line.concealed(|line| enter(line, pin)))?;
    if !unlocked {
        return Err(ConnectError::PinRefused);
    }
    guard.accepted(&modem);
    Ok(())
}

fn enter(line: &mut Line, pin: &Pin) -> Result<bool, ConnectError> {
    let verdict = at::command(line, &format!("AT+CPIN=\"{pin}\""), SIM_PATIENCE / 2)?.verdict;
    // After an OK, a SIM may go on asking for a few seconds. An OK alone may be a stale one.
    let looks = if verdict == Verdict::Ok { 10 } else { 1 };
    for look in 1..=looks {
        if sim_state(line)? == SimState::Ready {
            return Ok(true);
        }
        if look < looks {
            line.ignore_for(POLL)?;
        }
    }
    Ok(false)
}

fn sim_state(line: &mut Line) -> Result<SimState, ConnectError> {
    let deadline = line.after(SIM_PATIENCE);
    loop {
        let answer = at::query(line, "AT+CPIN?")?;
        let code = if let Verdict::Equipment(code) = &answer.verdict { Some(code.as_str()) } else { None };
        // The numbers are those of 3GPP TS 27.007, 9.2.
        match answer.values("+CPIN:").next_back().or(code) {
            Some("READY" | "SIM PIN2" | "SIM PUK2") => return Ok(SimState::Ready),
            Some("SIM PIN" | "11" | "SIM PIN REQUIRED") => return Ok(SimState::WantsPin),
            Some("10" | "SIM NOT INSERTED" | "NOT INSERTED") => return Err(ConnectError::SimMissing),
            Some("12" | "SIM PUK REQUIRED") => {
                return Err(ConnectError::SimLocked { wants: "SIM PUK".into() });
            }
            Some(wants) if wants.ends_with("PUK") || wants.starts_with("PH-") => {
                return Err(ConnectError::SimLocked { wants: wants.to_owned() });
            }
            None | Some("3" | "4") => return Ok(SimState::Unknown),
            Some(_) if line.clock().now() >= deadline => return Err(ConnectError::SimNotReady),
            Some(_) => line.ignore_for(POLL)?,
        }
    }
}

/// Waits until the modem is on its home network or roaming, then reports the signal.
pub fn await_network(line: &mut Line, report: &mut dyn FnMut(Step)) -> Result<(), ConnectError> {
    let deadline = line.after(NETWORK_PATIENCE);
    let mut waiting = false;
    let mut denials = 0;
    loop {
        let answer = at::query(line, "AT+CREG?")?;
        let state = answer.values("+CREG:").find_map(registration);
        if state.is_none() && !waiting && !matches!(answer.verdict, Verdict::Equipment(_)) {
            return Ok(());
        }
        if !std::mem::replace(&mut waiting, true) {
            report(Step::AwaitingNetwork);
        }
        // A roaming SIM is often denied by one network before another takes it.
        denials = if state == Some(3) { denials + 1 } else { 0 };
        match state {
            Some(1 | 5) => break,
            _ if denials == 10 => return Err(ConnectError::RegistrationDenied),
            _ if line.clock().now() >= deadline => return Err(ConnectError::NoNetwork),
            _ => line.ignore_for(POLL)?,
        }
    }
    let quality = at::query(line, "AT+CSQ")?;
    let level = quality.values("+CSQ:").find_map(|value| value.split(',').next()?.trim().parse().ok());
    if let Some(level @ 0..=31) = level {
        report(Step::Signal(Signal(level)));
    }
    Ok(())
}

/// The state in `mode,state[,...]`. The unsolicited `state[,"area",...]` has no second number.
fn registration(value: &str) -> Option<u8> {
    value.split(',').nth(1)?.trim().parse().ok()
}
