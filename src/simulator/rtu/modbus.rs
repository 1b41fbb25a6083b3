//! The unit's side of Modbus RTU: functions 3, 4, 6, 16 and 20.

use jiff::civil::DateTime;

use super::{Unit, level};
use crate::link::Moment;

const BAD_FUNCTION: u8 = 1;
const BAD_ADDRESS: u8 = 2;
const BAD_VALUE: u8 = 3;

fn crc(bytes: &[u8]) -> u16 {
    bytes.iter().fold(0xFFFF, |crc, &byte| {
        (0..8).fold(crc ^ u16::from(byte), |crc, _| crc >> 1 ^ (0xA001 * (crc & 1)))
    })
}

pub(super) fn frame(address: u8, pdu: &[u8]) -> Vec<u8> {
    let message = [&[address], pdu].concat();
    [&message[..], &crc(&message).to_le_bytes()].concat()
}

/// A whole and intact request, without its CRC.
pub(super) fn take_frame(held: &mut Vec<u8>) -> Option<Vec<u8>> {
    let length = match held[..] {
        [_, 20, count, ..] => 5 + usize::from(count),
        [_, 15 | 16, _, _, _, _, count, ..] => 9 + usize::from(count),
        _ => 8,
    };
    let frame = (held.len() >= length).then(|| std::mem::take(held))?;
    (crc(&frame) == 0).then(|| frame[..frame.len() - 2].to_vec())
}

fn words(bytes: &[u8]) -> Vec<u16> {
    bytes.as_chunks().0.iter().map(|&pair| u16::from_be_bytes(pair)).collect()
}

fn bytes(words: &[u16]) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_be_bytes()).collect()
}

impl Unit {
    /// The reply's PDU, or an exception's code.
    pub(super) fn answer(&mut self, at: Moment, pdu: &[u8]) -> Result<Vec<u8>, u8> {
        let (function, fields) = (pdu[0], words(&pdu[1..]));
        let data = match function {
            3 | 4 | 16 if !(1..=16).contains(&fields[1]) => return Err(BAD_VALUE),
            3 | 4 => {
                let read = |index| self.register(at, function, fields[0].checked_add(index)?);
                bytes(&(0..fields[1]).map(read).collect::<Option<Vec<_>>>().ok_or(BAD_ADDRESS)?)
            }
            6 => return self.store(at, fields[0], &fields[1..]).map(|()| pdu.to_vec()),
            16 => return self.store(at, fields[0], &words(&pdu[6..])).map(|()| pdu[..5].to_vec()),
            20 if pdu.len() < 9
                || !(pdu.len() - 2).is_multiple_of(7)
                || (self.quirks.one_record && pdu.len() > 9) =>
            {
                return Err(BAD_VALUE);
            }
            20 => {
                let mut data = Vec::new();
                for group in pdu[2..].chunks(7) {
                    let record =
                        self.record(at, &words(&group[1..])).filter(|_| group[0] == 6).ok_or(BAD_ADDRESS)?;
                    data.extend([2 * record.len() as u8 + 1, 6].into_iter().chain(bytes(&record)));
                }
                Some(data).filter(|data| data.len() <= 245).ok_or(BAD_VALUE)?
            }
            _ => return Err(BAD_FUNCTION),
        };
        Ok([&[function, data.len() as u8], &data[..]].concat())
    }

    fn clock_registers(&self, at: Moment) -> [u16; 7] {
        let time = self.time(at).civil();
        let weekday = time.weekday().to_sunday_zero_offset();
        let [month, weekday, day, hour, minute, second] =
            [time.month(), weekday, time.day(), time.hour(), time.minute(), time.second()]
                .map(|part| part as u16);
        [time.year() as u16, month, weekday, day, hour, minute, second]
    }

    fn register(&self, at: Moment, function: u8, address: u16) -> Option<u16> {
        let now = self.time(at);
        let is_recording = self.is_recording(at);
        let packed = |bits: &[bool]| bits.iter().rev().fold(0, |word, &on| word << 1 | u16::from(on));
        Some(match (function, address) {
            (4, 0 | 1) => level(now, address.into()).cast_unsigned(),
            (4, 2) => packed(&Self::inputs(now)) | packed(&self.outputs) << 6,
            (4, 3) => 71,
            (3, 3) => self.days.written.len() as u16,
            (3, 4) => 0b11 | u16::from(is_recording) << 7 | u16::from(self.applied[&11] >= 71) << 15,
            (3, 4000..4007) => self.clock_registers(at)[usize::from(address - 4000)],
            (3, _) => *self.holding.get(&address)?,
            _ => return None,
        })
    }

    pub(super) fn store(&mut self, at: Moment, first: u16, values: &[u16]) -> Result<(), u8> {
        let addresses = usize::from(first)..usize::from(first) + values.len();
        if addresses.start >= 4000 && addresses.end <= 4007 {
            let mut clock = self.clock_registers(at);
            clock[addresses.start - 4000..addresses.end - 4000].copy_from_slice(values);
            let [_, month, _, day, hour, minute, second] = clock.map(|part| part.min(127) as i8);
            let time = DateTime::new(clock[0].min(4095) as i16, month, day, hour, minute, second, 0)
                .map_err(|_| BAD_VALUE)?;
            self.set_time(at, time.into());
        } else if first >= 5 && addresses.clone().all(|address| self.holding.contains_key(&(address as u16)))
        {
            addresses.zip(values).for_each(|(address, &value)| self.write(at, address as u16, value));
        } else {
            return Err(BAD_ADDRESS);
        }
        self.writes.push((first, values.to_vec()));
        Ok(())
    }

    /// `group` is the file, the record and its length.
    fn record(&mut self, at: Moment, group: &[u16]) -> Option<Vec<u16>> {
        let (number, open_head) = (usize::from(group[1]), self.quirks.open_head);
        let mut record = match group[0] {
            1 => self.minutes.record(number, open_head, 7)?,
            2 => self.days.record(number, open_head, 26)?,
            3 if number < 1440 => self.flash_record(at, number),
            _ => return None,
        };
        if group[0] == 2 && self.quirks.short_day {
            record.remove(7);
        }
        record.get(..group[2].into()).filter(|words| !words.is_empty()).map(<[u16]>::to_vec)
    }
}
