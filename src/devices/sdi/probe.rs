//! Asking whether a module is on the line, with `v`, and then `z` and `s`.
//!
//! The module gathers all that it hears until a CR, so the questions meant for other devices have left it half a line.
//! That line is made void and ended first, which sets its "unknown command" error.

use super::frame::{self, Command, Reply};
use super::{Setting, SettingKey, Setup, reply};
use crate::link::{Framing, LinkError, Meaning};
use crate::modem::probe::{Answer, Prober};

/// The likeliest rate comes first.
pub const RATES: &[u32] = &[19_200, 9600, 38_400, 115_200, 57_600, 4800];
/// XON undoes any garbled byte that was taken for XOFF. No name, number or command holds the second byte.
const VOID_LINE: &[u8] = b"\x11|\r";
const LINE_FAULTS: [&str; 6] = ["overflow", "parity", "sequence", "unknown-command", "parameters", "timeout"];

pub fn ask(prober: &mut Prober<'_>) -> Result<Option<Answer>, LinkError> {
    prober.tell(VOID_LINE, Meaning("traffic-find-end-line"))?;
    let request = Command::Versions.encode();
    let mut versions = prober
        .ask(&request, Command::Versions.meaning(), |heard| parsed(heard, &request, reply::versions))?;
    // A module that was still refusing the void line has shown its prompt, but may have missed the request.
    if versions.is_none() && frame::reply_end(&prober.received).is_some() {
        versions = confirm(prober, &Command::Versions, reply::versions)?;
    }
    let Some(versions) = versions else { return Ok(None) };
    // Replies have no checksum, so one alone is not sure.
    let Some(status) = confirm(prober, &Command::Status, reply::status)? else { return Ok(None) };
    // With its jumper set, the module keeps to the factory settings whatever it has stored.
    let setup = match status.allows_setup() {
        true => None,
        false => confirm(prober, &Command::Configuration, Setup::parse)?,
    };
    let faults = status.faults().map(|fault| fault.code());
    Ok(Some(Answer {
        framing: setup.map_or(prober.framing, |setup| completed(prober.framing, setup)),
        identity: Some(format!("{}, {}", versions.hardware, versions.firmware)),
        line_errors: Some(faults.filter(|code| LINE_FAULTS.contains(code)).collect()),
        ..prober.answer()
    }))
}

/// Adds the stop bits and the handshake, which so short a dialogue cannot show.
fn completed(mut framing: Framing, setup: Setup) -> Framing {
    if let Some(Setting::StopBits(stop_bits)) = setup.get(SettingKey::StopBits) {
        framing.stop_bits = stop_bits;
    }
    if let Some(Setting::Flow(flow)) = setup.get(SettingKey::Flow) {
        framing.flow = flow;
    }
    framing
}

fn confirm<T>(
    prober: &mut Prober<'_>,
    command: &Command,
    parse: fn(&str) -> Option<T>,
) -> Result<Option<T>, LinkError> {
    let request = command.encode();
    prober.confirm(&request, command.meaning(), |heard| parsed(heard, &request, parse))
}

/// Returns the first reply in `heard` that has the shape that `parse` reads.
fn parsed<T>(mut heard: &[u8], request: &[u8], parse: fn(&str) -> Option<T>) -> Option<T> {
    let mut replies = std::iter::from_fn(|| heard.split_off(..frame::reply_end(heard)?));
    replies.find_map(|reply| {
        // The module's own echo can follow an adapter's, and either can hold the void line.
        let start = reply.iter().position(u8::is_ascii_digit)?;
        match frame::decode(&reply[start..], request).0 {
            Reply::Done(text) => parse(&text),
            Reply::Refused | Reply::Garbled => None,
        }
    })
}
