//! Looking for a slave on a line whose setting is only a guess. Nothing but registers is read.

use std::collections::VecDeque;
use std::time::Duration;

use super::mode::{Decoded, Decoder};
use super::pdu::Request;
use super::{Block, Exception, Mode, Slave, Table};
use crate::link::{Framing, LinkError, Meaning};
use crate::modem::probe::{BURST_GAP, Prober, REPLY_BYTES};

const FIRST_QUESTION: Request<'_> = Request::Read(Block::FIRST_REGISTER);
/// A reply that has begun is not talked over. But noise may never end, so one attempt gives way only so many times.
const MOST_PAUSES: u32 = 3;
/// Each request has this length in RTU.
const RTU_REQUEST: usize = 8;

/// Returns how long [`first_to_answer`] takes over `count` addresses on a silent line, besides its last wait.
pub fn time_for_addresses(mode: Mode, framing: &Framing, count: usize) -> Duration {
    time_for_one(mode, framing) * (count + usize::from(mode == Mode::Rtu)) as u32
}

fn time_for_one(mode: Mode, framing: &Framing) -> Duration {
    framing.time_for(mode.frame_length(FIRST_QUESTION.encode().len())) + BURST_GAP.max(mode.gap(framing))
}

/// Asks each of `addresses` in turn, and returns the first that answers.
pub fn first_to_answer(
    prober: &mut Prober<'_>,
    mode: Mode,
    addresses: &[Slave],
) -> Result<Option<Slave>, LinkError> {
    // An RTU frame has no mark at its start, so a slave may discard the first along with the stray bytes before it.
    let again = addresses.first().filter(|_| mode == Mode::Rtu);
    ask_in_turn(prober, mode, &Vec::from_iter(again.into_iter().chain(addresses).copied()), &[])
}

/// A slave that cuts RTU frames by their length alone stays out of step after stray bytes. This asks it again and
/// again, each time one byte later, until it is in step.
pub fn bring_into_step(prober: &mut Prober<'_>, slave: Slave) -> Result<Option<Slave>, LinkError> {
    ask_in_turn(prober, Mode::Rtu, &[slave; RTU_REQUEST], b"|")
}

/// `padding` goes between two requests. Replies carry their address, so a slow slave is still noticed, and only the
/// last request needs the whole wait.
fn ask_in_turn(
    prober: &mut Prober<'_>,
    mode: Mode,
    addresses: &[Slave],
    padding: &[u8],
) -> Result<Option<Slave>, LinkError> {
    let (mut decoder, each) = (Decoder::new(mode), time_for_one(mode, &prober.framing));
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
        if index + 1 == addresses.len() {
            return prober.await_reply(each + prober.wait, REPLY_BYTES, take);
        }
        let mut found =
            prober.await_reply(each, if pauses < MOST_PAUSES { REPLY_BYTES } else { 0 }, &mut take)?;
        pauses += u32::from(!request.starts_with(&prober.received[before..]));
        if found.is_none() && !padding.is_empty() {
            prober.send(padding, Meaning("traffic-find-step"))?;
            found = prober.listen(BURST_GAP, take)?;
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
    prober.listen(2 * BURST_GAP + mode.gap(&prober.framing), |_| None::<()>)?;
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
