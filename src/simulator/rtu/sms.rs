//! The unit's side of the SMS protocol. It reads by position, as the manual's tables invite, and ignores anything else.

use std::time::Duration;

use jiff::civil::DateTime;

use super::{Unit, level};
use crate::link::Moment;
use crate::logfile::Stamp;
use crate::simulator::Outgoing;

impl Unit {
    fn signed(&self, body: &str, now: Stamp) -> String {
        format!("{body} {}:{:04X}", now.civil().strftime("/%d%m%y%H%M"), self.applied[&7])
    }

    /// `record` counts back from 1, and is named in the message if it was asked for.
    pub fn report(&self, kind: &str, record: Option<usize>, now: Stamp) -> String {
        let ring = if kind == "LG" { &self.days } else { &self.minutes };
        let entry = ring
            .written
            .iter()
            .rev()
            .nth(record.unwrap_or(1).saturating_sub(1))
            .map_or(&[0; 25][..], |(_, values)| values);
        let level_at = |at: usize| format!("{:+06}", entry[at].cast_signed());
        let plain = |at: usize| format!("{:05}", entry[at]);
        let of_channel = |channel: usize| match kind {
            "LG" => {
                let seconds = u32::from(entry[7 + 2 * channel]) | u32::from(entry[8 + 2 * channel]) << 16;
                let levels = [11, 13, 15, 17].map(|at| level_at(at + channel)).join(" ");
                let deviations = [19, 21, 23].map(|at| plain(at + channel)).join(" ");
                format!(
                    " {} {} {seconds:05} {levels} {deviations}",
                    level_at(channel),
                    plain(2 + 2 * channel)
                )
            }
            "LM" => [0, 2, 4].map(|at| format!(" {}", level_at(at + channel))).concat(),
            _ => format!("{:+06}", level(now, channel)),
        };
        let digits = |bits: &[bool]| bits.iter().map(|&on| if on { '1' } else { '0' }).collect::<String>();
        let head = match (kind, record) {
            ("EV", _) => format!(" 00000010 {}00{}", digits(&Self::inputs(now)), digits(&self.outputs)),
            ("LG", None) => String::new(),
            ("LG", Some(record)) => format!("{record:02}"),
            _ => format!("{:04}", record.unwrap_or(1)),
        };
        self.signed(&format!("{kind}{head} 1>{} 2>{}", of_channel(0), of_channel(1)), now)
    }

    /// Reports and calls that are asked for a later time come at once.
    pub(super) fn execute_sms(&mut self, at: Moment, text: &str) -> Option<Vec<Outgoing>> {
        let (body, _sent) =
            text.split_at_checked(text.len().checked_sub(12)?).filter(|(_, sent)| sent.starts_with(" /"))?;
        let number = |from: usize, width: usize| {
            body.get(from..from + width)?.parse::<i32>().ok().map(|number| number as u16)
        };
        let date = |from: usize| DateTime::strptime("%d/%m/%Y %H.%M", body.get(from..)?).ok();
        let (now, call) = (self.time(at), Outgoing::Call(at + Duration::from_secs(8)));
        let (kind, mut reply) = (body.get(..2)?, body.to_owned());
        match (kind, body.len()) {
            ("CM", 16) => self.holding.extend([
                (2002, number(3, 1)?),
                (2000, number(5, 2)? << 8 | number(8, 2)?),
                (2001, number(11, 5)?),
            ]),
            ("CF", 4) => _ = self.holding.insert(2003, number(3, 1)?),
            ("CS", 36) => self.holding.extend([
                (1005, number(6, 6)?),
                (1007, number(13, 6)?),
                (1006, number(23, 6)?),
                (1008, number(30, 6)?),
            ]),
            ("LM", 44) | ("LG", 41) => {
                let (record, _) = (number(3, if kind == "LM" { 4 } else { 2 })?, date(body.len() - 16)?);
                let acknowledgement = format!("{kind} OK {}", now.civil().strftime("/%d%m%y%H%M"));
                return Some(
                    [acknowledgement, self.report(kind, Some(record.into()), now)].map(Outgoing::Sms).into(),
                );
            }
            ("CD", 19) => {
                self.set_time(at, date(3)?.into());
                reply.insert_str(2, " OK");
            }
            ("RG", 19) => {
                self.set_trigger(0x5F, date(3)?);
                return None;
            }
            ("CC", 19) => return date(3).map(|_| vec![call]),
            ("CI", 2) => return Some(vec![call]),
            ("WR", 15) => {
                self.store(at, number(3, 5)?.checked_sub(40_001)?, &[number(9, 6)?]).ok()?;
                return None;
            }
            _ => return None,
        }
        Some(vec![Outgoing::Sms(self.signed(&reply, self.time(at)))])
    }
}
