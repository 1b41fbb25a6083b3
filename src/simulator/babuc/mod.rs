//! Simulated Babuc ABC units on one line.
//!
//! The frame and the dialogue are the manual's. The opcodes, the CRC's variant, the alert codes and the content of
//! every record are **made up**, since the manual does not give them.

mod unit;

use std::time::Duration;

pub use self::unit::Unit;
use super::{Burst, Device};
use crate::link::{Clock, Moment};
use crate::logfile::Stamp;

pub const MADE_UP_ID: u32 = 0x0000_0001;
pub const MADE_UP_OPCODES: [(&str, u8); 14] = [
    ("ack", 1),
    ("alert", 2),
    ("not_ack", 3),
    ("send_last_frame", 4),
    ("end_trasm", 5),
    ("last_frame", 6),
    ("tr_cnf_sys_stat", 20),
    ("tr_data_mem_inf", 21),
    ("tr_all_ch_elab", 23),
    ("tr_all_mem_headers", 24),
    ("tr_one_mem_header", 25),
    ("tr_mem_rel", 26),
    ("tr_cfg_mem", 27),
    ("set_cfg_mem", 28),
];
const CONFIG_START: usize = 0x2000;
const CONFIG_SIZE: usize = 2048;

/// The keys and values of the Babuc profile that matches the made-up protocol.
pub fn made_up_profile() -> impl Iterator<Item = (&'static str, String)> {
    let rest = [
        ("crc", "CRC-16/ARC".to_owned()),
        ("start", format!("{CONFIG_START:#X}")),
        ("size", CONFIG_SIZE.to_string()),
    ];
    MADE_UP_OPCODES.map(|(key, code)| (key, code.to_string())).into_iter().chain(rest)
}

fn crc(bytes: &[u8]) -> [u8; 2] {
    let step = |crc: u16, _| if crc & 1 == 1 { crc >> 1 ^ 0xA001 } else { crc >> 1 };
    bytes.iter().fold(0, |crc, &byte| (0..8).fold(crc ^ u16::from(byte), step)).to_be_bytes()
}

fn framed(id: u32, number: u16, opcode: u8, data: &[u8]) -> Vec<u8> {
    let mut body = [
        &id.to_be_bytes()[..],
        &number.to_be_bytes(),
        &(data.len() as u16 + 10).to_be_bytes(),
        &[opcode],
        data,
    ]
    .concat();
    body.extend(crc(&body[1..]));
    let mut wire = vec![0x10];
    for byte in body {
        wire.extend(if byte == 0x10 { &[0x10, 0x10][..] } else { std::slice::from_ref(&byte) });
    }
    [wire, vec![0x10, 0xFF]].concat()
}

pub struct Bus {
    pub units: Vec<Unit>,
    /// The PC hears its own bytes, as on two wires.
    pub echoes: bool,
    /// Civil time at `Moment::default()`.
    epoch: Stamp,
    body: Option<Vec<u8>>,
    after_dle: bool,
    last_byte: Moment,
}

impl Bus {
    pub fn new(units: Vec<Unit>, clock: &dyn Clock) -> Self {
        let epoch = clock.civil().saturating_sub(clock.now() - Moment::default()).into();
        Self { units, echoes: false, epoch, body: None, after_dle: false, last_byte: Moment::default() }
    }

    /// A request's bytes, once its end has come.
    fn unframe(&mut self, at: Moment, byte: u8) -> Option<Vec<u8>> {
        if at - std::mem::replace(&mut self.last_byte, at) > Duration::from_millis(500) {
            (self.body, self.after_dle) = (None, false);
        }
        let Some(body) = &mut self.body else {
            self.body = (byte == 0x10).then(Vec::new);
            return None;
        };
        match (std::mem::take(&mut self.after_dle), byte) {
            (false, 0x10) => self.after_dle = true,
            (true, 0xFF) => return self.body.take(),
            (true, 0x10) | (false, _) if body.len() < 1024 => body.push(byte),
            _ => self.body = Some(vec![byte]),
        }
        None
    }

    /// A damaged request is ignored.
    fn answer(&mut self, at: Moment, request: &[u8]) -> Option<Burst> {
        let ([a, b, c, d, _, _, high, low, opcode], rest) = request.split_first_chunk()?;
        let (data, check) = rest.split_last_chunk()?;
        let intact = usize::from(u16::from_be_bytes([*high, *low])) == request.len() - 1
            && crc(&request[1..request.len() - 2]) == *check;
        let unit =
            self.units.iter_mut().find(|unit| intact && unit.id == u32::from_be_bytes([*a, *b, *c, *d]))?;
        let name = MADE_UP_OPCODES.iter().find(|(_, code)| code == opcode).map_or("", |(name, _)| name);
        let bytes = unit.execute(self.epoch.0 as f64 + (at - Moment::default()).as_secs_f64(), name, data)?;
        Some(Burst { at, bytes })
    }
}

impl Device for Bus {
    fn receive(&mut self, at: Moment, byte: u8) -> Option<Burst> {
        let reply = self.unframe(at, byte).and_then(|request| self.answer(at, &request));
        self.echoes.then(|| Burst { at, bytes: vec![byte] }).into_iter().chain(reply).reduce(Burst::then)
    }
}
