//! Looking for a slave on a line whose setting is only a guess. Nothing but registers is read.

use std::collections::VecDeque;
use std::time::Duration;

use super::mode::{Decoded, Decoder};
use super::pdu::Request;
use super::{Block, Exception, Mode, Slave, Table};
use crate::link::{Framing, LinkError, Meaning};
use crate::modem::probe::{Prober, REPLY_BYTES};

/// Nearly every slave has this register, and one that lacks it says so.
const FIRST_QUESTION: Request<'_> = Request::Read(Block::of(Table::Holding, 0, 1));
/// A slave's first byte reaches the PC within this time, even through a USB adapter.
const FIRST_BYTE: Duration = Duration::from_millis(20);
/// What has begun to arrive is not talked over. One setting is given so many such pauses, since noise may never end.
const MOST_PAUSES: u32 = 4;

/// Returns how long each address takes while the line is silent.
pub fn time_for_address(mode: Mode, framing: &Framing) -> Duration {
    framing.time_for(mode.frame_length(FIRST_QUESTION.encode().len())) + FIRST_BYTE.max(mode.gap(framing))
}

/// Asks each of `addresses` in turn, and returns the first that answers. Replies carry their address, so a slow slave
/// is still noticed, and only the last address needs the whole wait.
pub fn first_to_answer(
    prober: &mut Prober<'_>,
    mode: Mode,
    addresses: &[Slave],
) -> Result<Option<Slave>, LinkError> {
    let (mut decoder, framing) = (Decoder::new(mode), prober.framing);
    let mut pauses = 0;
    for (index, &slave) in addresses.iter().enumerate() {
        let request = encode(mode, slave, FIRST_QUESTION);
        decoder.note_sent(&request);
        let before = prober.received.len();
        prober.send(&request, Meaning("traffic-modbus-holding"))?;
        let mut take = |piece: &[u8]| {
            let mut replies = replies(&mut decoder, piece, FIRST_QUESTION);
            replies.find_map(|(from, _)| addresses[..=index].contains(&from).then_some(from))
        };
        let mut found = prober.listen(time_for_address(mode, &framing), &mut take)?;
        let is_last = index + 1 == addresses.len();
        let is_arriving = !request.starts_with(&prober.received[before..]) && pauses < MOST_PAUSES;
        if found.is_none() && is_last {
            found = prober.await_reply(prober.wait, REPLY_BYTES, &mut take)?;
        } else if found.is_none() && is_arriving {
            pauses += 1;
            found = prober.listen(time_for_address(mode, &framing), &mut take)?;
        }
        if found.is_some() {
            return Ok(found);
        }
    }
    Ok(None)
}

/// Reads from a slave that has answered. It gives `None` if that does not answer again.
pub fn read(
    prober: &mut Prober<'_>,
    mode: Mode,
    slave: Slave,
    block: Block,
) -> Result<Option<Result<Vec<u16>, Exception>>, LinkError> {
    let request = encode(mode, slave, Request::Read(block));
    // The pause also lets the answers to other addresses pass.
    prober.listen(2 * FIRST_BYTE + mode.gap(&prober.framing), |_| None::<()>)?;
    let meaning = match block.first.table {
        Table::Input => Meaning("traffic-modbus-input"),
        _ => Meaning("traffic-modbus-holding"),
    };
    prober.confirm(&request, meaning, |heard| {
        let mut decoder = Decoder::new(mode);
        decoder.note_sent(&request);
        let mut replies = replies(&mut decoder, heard, Request::Read(block));
        replies.find_map(|(from, reply)| (from == slave).then_some(reply))
    })
}

fn encode(mode: Mode, slave: Slave, request: Request<'_>) -> Vec<u8> {
    mode.encode(&[&[slave.number()], &request.encode()[..]].concat())
}

/// Returns the answers to `request` that `bytes` complete. Gateways and some servers refuse in the name of a slave that
/// is not there, so only a refusal of the request itself counts.
fn replies(
    decoder: &mut Decoder,
    bytes: &[u8],
    request: Request<'static>,
) -> impl Iterator<Item = (Slave, Result<Vec<u16>, Exception>)> + use<> {
    let mut decoded = VecDeque::new();
    decoder.feed(bytes, &mut decoded);
    decoded.into_iter().filter_map(move |decoded| {
        let Decoded::Message(message) = decoded else { return None };
        let (address, pdu) = message.split_first()?;
        let reply = request
            .decode(pdu)
            .filter(|reply| reply.as_ref().err().is_none_or(|refusal| refusal.is_permanent()))?;
        Some((Slave::new(*address)?, reply))
    })
}
