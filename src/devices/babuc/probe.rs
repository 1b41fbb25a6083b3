//! Asking whether a unit is on the line, with a request for its status.
//!
//! A guessed opcode could be one that writes, so a unit is asked only with its owner's profile and ID.

use super::frame::{Decoder, Frame};
use super::{BabucError, Opcode, Route};
use crate::link::{LinkError, Meaning};
use crate::modem::probe::{Answer, Prober};

/// The likeliest rate comes first.
pub const RATES: &[u32] = &[9600, 19_200, 4800, 2400, 1200];
/// Stray bytes may have opened a frame in the unit, which then swallows the first request.
pub const ASKS: u32 = 2;
/// The manual gives no status's length. A reply that has begun is given the time for this many bytes.
const REPLY_BYTES: usize = 128;
/// These only read and take no data. The shortest reply comes first.
const READS: [Opcode; 3] = [Opcode::TrDataMemInf, Opcode::TrCnfSysStat, Opcode::TrAllChElab];

/// A request that one unit will answer.
pub struct Question {
    route: Route,
    opcode: u8,
}

impl Question {
    pub fn new(route: Route) -> Result<Self, BabucError> {
        let known = READS.iter().find_map(|&read| route.profile.code(read).ok());
        Ok(Self { opcode: known.ok_or(BabucError::NoOpcode(Opcode::TrCnfSysStat))?, route })
    }

    pub fn ask(&self, prober: &mut Prober<'_>) -> Result<Option<Answer>, LinkError> {
        let (request, meaning) = (self.frame(self.opcode), Meaning("traffic-babuc-request"));
        let wire = request.encode(self.route.profile.checksum);
        // A long reply is still arriving when the first wait ends, so what came before the second request counts too.
        let mut decoder = Decoder::default();
        for _ in 0..ASKS {
            self.key(prober)?;
            prober.send(&wire, meaning)?;
            // A radio needs the same lead for the reply.
            let wait = prober.wait + self.route.rts_lead.unwrap_or_default();
            let reply =
                prober.await_reply(wait + prober.framing.time_for(wire.len()), REPLY_BYTES, |piece| {
                    let bodies = piece.iter().filter_map(|&byte| decoder.push(byte).flatten());
                    let mut frames = bodies
                        .filter(|body| body.is_intact(self.route.profile.checksum))
                        .map(|body| body.frame());
                    frames.find(|frame| frame.id == self.route.reply_id && *frame != request)
                })?;
            if reply.is_some() {
                self.end_transfer(prober)?;
                return Ok(Some(Answer {
                    identity: Some(format!("ID {}", self.route.id)),
                    ..prober.answer()
                }));
            }
        }
        Ok(None)
    }

    /// The reply may have been the first of several frames. Any later request ends such a transfer too.
    fn end_transfer(&self, prober: &mut Prober<'_>) -> Result<(), LinkError> {
        let Ok(end) = self.route.profile.code(Opcode::EndTrasm) else { return Ok(()) };
        self.key(prober)?;
        prober.tell(&self.frame(end).encode(self.route.profile.checksum), Meaning("traffic-babuc-end"))
    }

    fn frame(&self, opcode: u8) -> Frame {
        Frame { id: self.route.id, number: 0, opcode, data: Vec::new() }
    }

    fn key(&self, prober: &mut Prober<'_>) -> Result<(), LinkError> {
        self.route.rts_lead.map_or(Ok(()), |lead| prober.line.key(lead))
    }
}
