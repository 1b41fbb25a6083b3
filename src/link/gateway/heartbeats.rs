//! Taking a gateway's ID and heartbeats out of the device's bytes.
//!
//! They come at any moment, and the device's own data may hold the same text. The bytes alone cannot tell which is
//! which, but the device's protocol can: a wrong guess leaves a reply too short or too long, and the client rejects it
//! and asks again. So every such text is taken out at first, and each rejection changes the guess.
//!
//! One guess takes some texts out and leaves others in. Two mistakes could then cancel in length and in sum, so the
//! client is told to read twice.

use std::collections::{BTreeSet, VecDeque};

use super::GatewayAddress;
use super::greeting::LineEnd;

/// A doubt lasts for so many requests, which is more than a client reads ahead.
const REQUESTS_IN_DOUBT: u32 = 256;

/// What a link has to do with heartbeats.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Heartbeats {
    None,
    /// Those that are known are taken out, and any other is noise on the line.
    Removed,
    /// Of late some texts like heartbeats were left in while others would have been taken out, so a reply of the right
    /// length may still be wrong.
    InDoubt,
}

/// Where a text like a heartbeat was found. The earlier the place, the more surely it is the gateway's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Place {
    BeforeReply,
    PacketStart,
    Inside,
}

pub(super) struct HeartbeatFilter {
    /// The longest comes first.
    markers: Vec<Vec<u8>>,
    /// A marker is taken out in this place and the earlier ones.
    reach: Place,
    /// Markers may be told from data by where a packet starts, since the data seldom hold them.
    trusts_packets: bool,
    /// The next change of guess takes out more, if there is a choice.
    is_widening: bool,
    /// These bytes may be the start of a marker.
    held: Vec<u8>,
    exchange: Exchange,
    /// The last exchange left markers in at these places, so its reply may have run over into this one.
    left_in_before: BTreeSet<Place>,
    requests_in_doubt: u32,
}

/// What has happened since the last request.
#[derive(Default)]
struct Exchange {
    has_data: bool,
    places: BTreeSet<Place>,
    taken_out: Vec<Vec<u8>>,
    was_accepted: bool,
    was_rejected: bool,
}

impl HeartbeatFilter {
    pub fn new(gateway: &GatewayAddress, line_end: LineEnd) -> Self {
        let spellings = |marker: &[u8]| [[marker, line_end.bytes()].concat(), marker.to_vec()];
        let mut markers: Vec<Vec<u8>> = gateway.markers().flat_map(spellings).collect();
        markers.sort_by_key(|marker| std::cmp::Reverse(marker.len()));
        Self {
            markers,
            reach: Place::Inside,
            trusts_packets: !gateway.markers().any(is_common),
            is_widening: true,
            held: Vec::new(),
            exchange: Exchange::default(),
            left_in_before: BTreeSet::new(),
            requests_in_doubt: 0,
        }
    }

    pub fn state(&self) -> Heartbeats {
        if self.requests_in_doubt > 0 { Heartbeats::InDoubt } else { Heartbeats::Removed }
    }

    /// Returns the markers that were taken out of the middle of the present reply, each once.
    pub fn taken_out(&self) -> &[Vec<u8>] {
        &self.exchange.taken_out
    }

    /// Adds the device's bytes in `packet` to `data`.
    pub fn feed(&mut self, packet: &[u8], data: &mut VecDeque<u8>) {
        let mut packet_start = self.held.len();
        let bytes = [&std::mem::take(&mut self.held), packet].concat();
        let mut at = 0;
        while at < bytes.len() {
            let rest = &bytes[at..];
            let Some(marker) = self.markers.iter().find(|marker| rest.starts_with(marker)) else {
                if self.markers.iter().any(|marker| marker.starts_with(rest)) {
                    self.held = rest.to_vec();
                    return;
                }
                at += self.pass(&rest[..1], data);
                continue;
            };
            let (length, rival) = (marker.len(), rival_start(rest, marker));
            let place = match self.exchange.has_data {
                false => Place::BeforeReply,
                true if at == packet_start && self.trusts_packets => Place::PacketStart,
                true => Place::Inside,
            };
            at += match rival {
                Some(start) if at + start == packet_start => self.pass(&rest[..start], data),
                // Taking out the wrong one would only reorder the data, to which a sum is blind.
                Some(start) if place != Place::BeforeReply => {
                    self.requests_in_doubt = REQUESTS_IN_DOUBT;
                    self.pass(&rest[..start + length], data)
                }
                _ if place > self.reach => {
                    self.exchange.places.insert(place);
                    if self.reach == Place::PacketStart {
                        self.requests_in_doubt = REQUESTS_IN_DOUBT;
                    }
                    self.pass(&rest[..1], data)
                }
                _ => {
                    self.exchange.places.insert(place);
                    let taken_out = &mut self.exchange.taken_out;
                    if place != Place::BeforeReply && !taken_out.contains(marker) {
                        taken_out.push(marker.clone());
                    }
                    packet_start += if at == packet_start { length } else { 0 };
                    length
                }
            };
        }
    }

    /// Returns how many bytes it passed on.
    fn pass(&mut self, bytes: &[u8], data: &mut VecDeque<u8>) -> usize {
        self.exchange.has_data = true;
        data.extend(bytes);
        bytes.len()
    }

    pub fn is_holding(&self) -> bool {
        !self.held.is_empty()
    }

    /// A pause has shown that what looked like the start of a marker is data.
    pub fn release(&mut self, data: &mut VecDeque<u8>) {
        let held = std::mem::take(&mut self.held);
        self.pass(&held, data);
    }

    pub fn note_verdict(&mut self, is_accepted: bool) {
        self.exchange.was_accepted |= is_accepted;
        self.exchange.was_rejected |= !is_accepted;
    }

    /// A request is being sent, so the last reply has had its verdict.
    pub fn begin_exchange(&mut self) {
        let Exchange { mut places, was_accepted, was_rejected, .. } = std::mem::take(&mut self.exchange);
        places.remove(&Place::BeforeReply);
        self.requests_in_doubt = self.requests_in_doubt.saturating_sub(1);
        let mut spilt = std::mem::take(&mut self.left_in_before);
        if was_rejected && !was_accepted {
            places.append(&mut spilt);
            self.guess_again(&places);
        } else {
            self.is_widening |= was_accepted && !places.is_empty();
            self.left_in_before = places.into_iter().filter(|place| *place > self.reach).collect();
        }
    }

    /// Moves to the nearest reach that would have treated a marker in one of `places` otherwise.
    fn guess_again(&mut self, places: &BTreeSet<Place>) {
        let wider = places.iter().copied().find(|place| *place > self.reach);
        let narrower = places.iter().rfind(|place| **place <= self.reach).map(|place| match place {
            Place::Inside if self.trusts_packets => Place::PacketStart,
            _ => Place::BeforeReply,
        });
        if let Some(reach) = if self.is_widening { wider.or(narrower) } else { narrower.or(wider) } {
            (self.is_widening, self.reach) = (reach > self.reach, reach);
        }
    }
}

/// Returns whether `marker` could turn up in any reply, as a few bytes or a short number can.
fn is_common(marker: &[u8]) -> bool {
    marker.len() < if marker.iter().all(u8::is_ascii_hexdigit) { 8 } else { 3 }
}

/// `bytes` begin with `marker`. Returns where it begins again within itself, if taking that one out leaves other data.
fn rival_start(bytes: &[u8], marker: &[u8]) -> Option<usize> {
    let length = marker.len();
    (1..length)
        .find(|&start| bytes[start..].starts_with(marker) && bytes[..start] != bytes[length..length + start])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::link::GatewayParts;

    fn filter(id: &str, line_end: LineEnd) -> HeartbeatFilter {
        let gateway = GatewayParts::of(&format!("listen://127.0.0.1:1/{id}")).unwrap().check().unwrap();
        HeartbeatFilter::new(&gateway, line_end)
    }

    /// A `|` parts the packets of `reply`.
    fn read(filter: &mut HeartbeatFilter, reply: &str) -> String {
        let mut data = VecDeque::new();
        filter.begin_exchange();
        for packet in reply.split('|') {
            filter.feed(packet.as_bytes(), &mut data);
        }
        filter.release(&mut data);
        String::from_utf8(data.into()).unwrap()
    }

    /// Asks again as a client would, and returns how many tries gave `wanted`.
    fn tries(filter: &mut HeartbeatFilter, reply: &str, wanted: &str) -> Option<u32> {
        (1..=6).find(|_| {
            let data = read(filter, reply);
            assert!(data == wanted || data.len() != wanted.len(), "{data} could pass for {wanted}");
            filter.note_verdict(data == wanted);
            data == wanted
        })
    }

    #[test]
    fn heartbeats_go_wherever_they_fall_and_however_they_are_cut() {
        let data = "<20.1\r\nGAT 65>";
        for heartbeat in ["GATE7", "GATE7GATE7", "ping"] {
            for place in 0..=data.len() {
                for cut in 0..=data.len() + heartbeat.len() {
                    let mut reply = [&data[..place], heartbeat, &data[place..]].concat();
                    reply.insert(cut, '|');
                    assert_eq!(
                        read(&mut filter("GATE7?heartbeat=ping", LineEnd::None), &reply),
                        data,
                        "{reply:?}"
                    );
                }
            }
        }
        assert_eq!(read(&mut filter("GATE7", LineEnd::CrLf), "<1GATE7\r\n\r\n2GATE7>"), "<1\r\n2>");
    }

    #[test]
    fn data_that_hold_the_id_come_through_once_a_reply_has_been_rejected() {
        for (reply, wanted, expected) in [
            ("<a GATE7 b>", "<a GATE7 b>", 2),
            ("GATE7<a GATE7|GATE7 b>", "<a GATE7 b>", 2),
            ("<a |GATE7 b>", "<a GATE7 b>", 2),
            ("<GATE7 |GATE7>", "<GATE7 GATE7>", 3),
            ("GATE7<GA|GATE7TE7>", "<GATE7>", 1),
        ] {
            let mut filter = filter("GATE7", LineEnd::None);
            assert_eq!(tries(&mut filter, reply, wanted), Some(expected), "{reply}");
            assert_eq!(tries(&mut filter, reply, wanted), Some(1), "{reply}");
            assert!(tries(&mut filter, "<cGATE7d|GATE7>", "<cd>").is_some_and(|tries| tries <= 3), "{reply}");
        }
    }

    #[test]
    fn two_mistakes_that_cancel_are_either_never_made_or_put_in_doubt() {
        let mut number = filter("1020", LineEnd::None);
        assert_eq!(tries(&mut number, "<a1020b|1020c>", "<ab1020c>"), None);
        assert_eq!(number.state(), Heartbeats::Removed);

        let mut word = filter("GATE7", LineEnd::None);
        tries(&mut word, "<GATE7>", "<GATE7>");
        assert_eq!(
            (read(&mut word, "<aGATE7b|GATE7c>").as_str(), word.state()),
            ("<aGATE7bc>", Heartbeats::InDoubt)
        );
        for _ in 0..REQUESTS_IN_DOUBT {
            read(&mut word, "<a|GATE7b>");
        }
        assert_eq!(word.state(), Heartbeats::Removed);
    }

    #[test]
    fn an_id_that_overlaps_itself_never_reorders_the_data() {
        assert_eq!(read(&mut filter("101", LineEnd::None), "<10|101|>"), "<10>");
        assert_eq!(read(&mut filter("111", LineEnd::None), "<11111>"), "<11>");
        assert_eq!(read(&mut filter("101", LineEnd::None), "<10101>"), "<10101>");
    }
}
