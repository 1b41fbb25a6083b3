//! Asking whether a logger is on the line, with `v` and then `z`.
//!
//! A frame that the logger rejects switches its alarm relay. Both requests are alike under the first two readings of the
//! checksum, and the third reading is tried only when asked for.

use super::frame::{self, Checksum, Decoder};
use super::{Area, Status};
use crate::link::{LinkError, Meaning};
use crate::modem::probe::{Answer, Prober};

pub const RATES: &[u32] = &[9600];

pub fn ask(prober: &mut Prober<'_>, shifted: bool) -> Result<Option<Answer>, LinkError> {
    let readings: &[Checksum] =
        if shifted { &[Checksum::Shifted] } else { &[Checksum::InPlace, Checksum::Marked] };
    let request = |payload: &[u8]| frame::encode(payload, readings[0]);
    let versions = prober.ask(&request(b"v"), Meaning("traffic-versions"), |heard| {
        reply(heard, readings, frame::parse_versions)
    })?;
    let Some(versions) = versions else { return Ok(None) };
    let status = prober.confirm(&request(b"z"), Meaning("traffic-status"), |heard| {
        reply(heard, readings, frame::parse_status)
    })?;
    let of_line = |status: Status| {
        status
            .alarms()
            .filter(|alarm| alarm.area() == Area::Communication)
            .map(|alarm| alarm.code())
            .collect()
    };
    Ok(Some(Answer {
        identity: Some(format!("{}, {}", versions.hardware, versions.firmware)),
        line_errors: status.map(of_line),
        ..prober.answer()
    }))
}

fn reply<T>(heard: &[u8], readings: &[Checksum], parse: fn(&[u8]) -> Option<T>) -> Option<T> {
    let mut decoder = Decoder::default();
    let mut frames = heard.iter().filter_map(|&byte| decoder.push(byte));
    frames.find_map(|frame| readings.iter().find_map(|&reading| frame.payload(reading)).and_then(parse))
}
