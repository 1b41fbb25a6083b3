//! Waiting until a mobile network will carry what we need. A landline modem passes straight through.

use std::time::Duration;

use super::at::{self, POLL, ResultCode, STATUS_TIMEOUT};
use super::sim::ModemKind;
use super::{ConnectError, Step};
use crate::link::{Line, LinkError};

const REGISTRATION_TIMEOUT: Duration = Duration::from_secs(60);
/// A roaming SIM is often turned down by one network before another takes it.
const MOST_REFUSALS: u32 = 10;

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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Service {
    Call,
    Sms,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Registration {
    Full,
    SmsOnly,
    Denied,
    Searching,
}

/// Waits until the modem is registered for `service`, at home or roaming, then reports the signal.
pub fn await_network(
    line: &mut Line,
    kind: ModemKind,
    service: Service,
    report: &mut dyn FnMut(Step),
) -> Result<(), ConnectError> {
    let deadline = line.after(REGISTRATION_TIMEOUT);
    let (mut waiting, mut refusals) = (false, 0);
    loop {
        let is_last = line.clock().now() >= deadline;
        let calls = ask(line, "+CREG")?;
        let is_mobile = kind == ModemKind::Mobile || matches!(calls.result, ResultCode::Equipment(_));
        if calls.value.is_none() && !waiting && !is_mobile {
            return Ok(());
        }
        if !std::mem::replace(&mut waiting, true) {
            report(Step::AwaitingNetwork);
        }
        if calls.value == Some(Registration::Full) {
            break;
        }
        // LTE alone carries messages, but no call.
        let has_sms = calls.value == Some(Registration::SmsOnly)
            || ask(line, "+CEREG")?.value == Some(Registration::Full);
        if has_sms && service == Service::Sms {
            break;
        }
        let is_refused = matches!(calls.value, Some(Registration::Denied | Registration::SmsOnly));
        refusals = if is_refused { refusals + 1 } else { 0 };
        if is_last || refusals == MOST_REFUSALS {
            return match calls.value {
                _ if has_sms => Err(ConnectError::NoCallService),
                Some(Registration::Denied) => Err(ConnectError::RegistrationDenied),
                // A modem that does not know the command may still dial.
                None if matches!(calls.result, ResultCode::Ok | ResultCode::Error) => Ok(()),
                _ => Err(ConnectError::NoNetwork),
            };
        }
        line.ignore_for(POLL)?;
    }
    let level = |heard: &str| heard.strip_prefix("+CSQ:")?.split(',').next()?.trim().parse::<u8>().ok();
    if let Some(level @ 0..=31) = at::query(line, "AT+CSQ", STATUS_TIMEOUT, level)?.value {
        report(Step::Signal(Signal(level)));
    }
    Ok(())
}

fn ask(line: &mut Line, name: &str) -> Result<at::Answer<Registration>, LinkError> {
    at::query(line, &format!("AT{name}?"), STATUS_TIMEOUT, |heard| {
        registration(heard.strip_prefix(name)?.strip_prefix(':')?)
    })
}

/// The state in `mode,state[,...]` (3GPP TS 27.007, 7.2). The unsolicited `state[,area,...]` has no second
/// number, or one of four digits.
fn registration(value: &str) -> Option<Registration> {
    let state = value.split(',').nth(1).map(str::trim).filter(|state| state.len() < 4)?;
    Some(match state.parse::<u8>().ok()? {
        1 | 5 | 9 | 10 => Registration::Full,
        6 | 7 => Registration::SmsOnly,
        3 => Registration::Denied,
        _ => Registration::Searching,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_area_code_is_not_taken_for_a_state() {
        assert_eq!([" 2", " 2,\"0001\",\"1A2B\"", " 2,0001,1A2B"].map(registration), [None; 3]);
        assert_eq!([" 0,1", " 000,005", " 2,1,0003,1A2B"].map(registration), [Some(Registration::Full); 3]);
    }
}
