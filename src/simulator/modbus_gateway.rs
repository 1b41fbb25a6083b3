//! A gateway from Modbus TCP to a line of Modbus ASCII slaves. It asks them one request at a time.

use std::time::Duration;

use super::{Burst, Device, ascii};
use crate::link::Moment;

const HEADER: usize = 7;
const NO_RESPONSE: u8 = 11;
/// A request that stays unfinished for this long is dropped, as a new connection would drop it.
const LONGEST_PAUSE: Duration = Duration::from_millis(100);

pub struct ModbusGateway<D> {
    pub line: D,
    /// It waits this long for a slave.
    pub timeout: Duration,
    /// Some gateways say nothing when a slave does not answer.
    pub reports_silence: bool,
    request: Vec<u8>,
    last_byte: Moment,
    free_at: Moment,
}

impl<D: Device> ModbusGateway<D> {
    pub fn new(line: D) -> Self {
        let (request, last_byte, free_at) = Default::default();
        Self { line, timeout: Duration::from_millis(200), reports_silence: true, request, last_byte, free_at }
    }

    fn forward(&mut self, at: Moment, request: &[u8]) -> Option<Burst> {
        let (start, message) = (at.max(self.free_at), &request[HEADER - 1..]);
        let answer = ascii::frame(message)
            .into_iter()
            .filter_map(|byte| self.line.receive(start, byte))
            .reduce(Burst::then);
        let answer = answer.filter(|answer| answer.at <= start + self.timeout);
        let answer = answer.and_then(|answer| Some((answer.at, ascii::last_message(&answer.bytes)?)));
        self.free_at = answer.as_ref().map_or(start + self.timeout, |(at, _)| *at);
        let report = (self.reports_silence && message[0] != 0)
            .then(|| vec![message[0], message[1] | 0x80, NO_RESPONSE]);
        let reply = answer.map(|(_, reply)| reply).or(report)?;
        Some(Burst {
            at: self.free_at,
            bytes: [&request[..4], &(reply.len() as u16).to_be_bytes(), &reply].concat(),
        })
    }
}

impl<D: Device> Device for ModbusGateway<D> {
    fn receive(&mut self, at: Moment, byte: u8) -> Option<Burst> {
        if at - std::mem::replace(&mut self.last_byte, at) > LONGEST_PAUSE {
            self.request.clear();
        }
        self.request.push(byte);
        match self.request[..] {
            [_, _, 0, 0, 0, length @ 2..=u8::MAX, ref rest @ ..] if rest.len() == usize::from(length) => {
                let request = std::mem::take(&mut self.request);
                self.forward(at, &request)
            }
            [_, _, 0, 0, 0, 2..=u8::MAX, ..] => None,
            [_, _, _, _, _, _, ..] => {
                self.request.remove(0);
                None
            }
            _ => None,
        }
    }
}
