//! One unit's side of the dialogue, and the weather that it measures.

use std::collections::VecDeque;
use std::f64::consts::TAU;

use super::{CONFIG_SIZE, CONFIG_START, MADE_UP_OPCODES, framed};

const NO_SUCH_THING: u8 = 1;
const SURVEY_RUNNING: u8 = 2;

#[derive(Default)]
pub struct Unit {
    pub(super) id: u32,
    pub surveys: Vec<Vec<u8>>,
    /// The last survey has a record of this time at each of these places. Those before the first are older than any time.
    record_times: Vec<(u32, usize)>,
    pub config: Vec<u8>,
    /// A unit that is surveying refuses to be configured.
    pub surveying: bool,
    /// LastFrame carries the last of the data, instead of following it.
    pub data_in_last: bool,
    /// Values that fit one frame are sent without a LastFrame, as a status is.
    pub lone_frames: bool,
    /// These values replace the simulated weather.
    pub values: Option<Vec<f32>>,
    /// A frame holds this many bytes of data.
    room: usize,
    unsent: VecDeque<Vec<u8>>,
    last_sent: Option<Vec<u8>>,
}

fn code(name: &str) -> u8 {
    MADE_UP_OPCODES.iter().find(|(known, _)| *known == name).map_or(0, |(_, code)| *code)
}

fn noise(seed: u64, count: usize) -> Vec<u8> {
    let mut random = fastrand::Rng::with_seed(seed);
    (0..count).map(|_| random.u8(..)).collect()
}

/// Air temperature, humidity, pressure, wind speed and direction, and sunshine.
fn weather(seconds: f64) -> Vec<f32> {
    let wave = |period: f64| (seconds / period * TAU).sin();
    let day = ((seconds / 86_400.0 - 0.55) * TAU).cos();
    let values = [
        12.0 + 6.0 * day + 0.3 * wave(47.0),
        68.0 - 16.0 * day + 1.2 * wave(71.0),
        1013.0 + 7.0 * wave(400_000.0) + 0.2 * wave(130.0),
        3.2 + 1.4 * wave(29.0) + 0.7 * wave(11.0),
        215.0 + 24.0 * wave(53.0),
        (day + 0.2).max(0.0) * (520.0 + 40.0 * wave(97.0)),
    ];
    values.iter().map(|value| ((value * 10.0).round() / 10.0) as f32).collect()
}

impl Unit {
    /// `frame_size` counts the fourteen bytes around the data.
    pub fn new(id: u32, frame_size: usize) -> Self {
        Self {
            id,
            surveys: vec![noise(1, 4000), noise(id.into(), 12_000)],
            config: noise(3, CONFIG_SIZE),
            room: frame_size - 14,
            ..Self::default()
        }
    }

    #[cfg(test)]
    pub fn is_sending(&self) -> bool {
        !self.unsent.is_empty()
    }

    /// Adds a record to the last survey. The form of a time is made up: it counts `seconds` as the unit's clock does.
    #[cfg(test)]
    pub fn add_record(&mut self, seconds: u32) {
        let survey = self.surveys.last_mut().unwrap();
        self.record_times.push((seconds, survey.len()));
        survey.extend([&seconds.to_be_bytes()[..], &noise(survey.len() as u64, 20)].concat());
    }

    /// The unit searches back from its youngest record (manual, 4.6.4). A time of 0 asks for all.
    fn records_since(&self, survey: usize, time: u32) -> Vec<u8> {
        let (bytes, is_last) = (&self.surveys[survey], survey + 1 == self.surveys.len());
        let later = self.record_times.iter().rev().take_while(|(recorded, _)| is_last && *recorded >= time);
        let start = if time == 0 { 0 } else { later.last().map_or(bytes.len(), |&(_, place)| place) };
        bytes.get(start..).unwrap_or_default().to_vec()
    }

    /// Returns the frame that answers `request`, which is an opcode's name.
    pub(super) fn execute(&mut self, seconds: f64, request: &str, data: &[u8]) -> Option<Vec<u8>> {
        match request {
            "ack" => {}
            "send_last_frame" => return self.last_sent.clone(),
            "end_trasm" => self.unsent.clear(),
            _ => {
                let (name, data, in_many) =
                    self.reply(seconds, request, data).unwrap_or_else(|alert| ("alert", vec![alert], false));
                self.unsent = self.frames(name, &data, in_many || data.len() > self.room);
            }
        }
        self.unsent.pop_front().inspect(|frame| self.last_sent = Some(frame.clone()))
    }

    fn measure(&self, seconds: f64) -> Vec<u8> {
        let values = self.values.clone().unwrap_or_else(|| weather(seconds));
        values.into_iter().flat_map(f32::to_be_bytes).collect()
    }

    fn frames(&self, name: &str, data: &[u8], in_many: bool) -> VecDeque<Vec<u8>> {
        let mut parts: Vec<&[u8]> = data.chunks(self.room).collect();
        parts.extend((parts.is_empty() || (in_many && !self.data_in_last)).then_some(&[][..]));
        let opcode =
            |index: usize| code(if in_many && index + 1 == parts.len() { "last_frame" } else { name });
        (0..parts.len()).map(|index| framed(self.id, index as u16, opcode(index), parts[index])).collect()
    }

    /// Returns the reply's opcode name, its data and whether it ends in a LastFrame, or else an alert code.
    fn reply<'a>(
        &mut self,
        seconds: f64,
        request: &'a str,
        data: &[u8],
    ) -> Result<(&'a str, Vec<u8>, bool), u8> {
        let survey = match data {
            [0, 0xFF, ..] => self.surveys.len().checked_sub(1),
            [0, index, ..] => Some(usize::from(*index)).filter(|index| *index < self.surveys.len()),
            _ => None,
        };
        let block = || {
            let [a, b, c, d, high, low] = *data.first_chunk()?;
            let start = (u32::from_be_bytes([a, b, c, d]) as usize).checked_sub(CONFIG_START)?;
            let size = usize::from(u16::from_be_bytes([high, low]));
            (start + size <= CONFIG_SIZE && size + 6 <= self.room).then_some(start..start + size)
        };
        Ok(match request {
            "tr_all_ch_elab" => (request, self.measure(seconds), !self.lone_frames),
            "tr_cnf_sys_stat" => {
                (request, [&(seconds as u32).to_be_bytes()[..], &noise(4, 44)].concat(), false)
            }
            "tr_data_mem_inf" => (request, noise(5, 16), false),
            "tr_all_mem_headers" => (request, noise(6, 60 * self.surveys.len()), true),
            "tr_one_mem_header" if data.len() == 4 => {
                (request, noise(survey.ok_or(NO_SUCH_THING)? as u64, 540), true)
            }
            "tr_mem_rel" if data.len() == 8 => {
                let time = u32::from_be_bytes([data[4], data[5], data[6], data[7]]);
                (request, self.records_since(survey.ok_or(NO_SUCH_THING)?, time), true)
            }
            "tr_cfg_mem" => (request, [data, &self.config[block().ok_or(NO_SUCH_THING)?]].concat(), false),
            "set_cfg_mem" if self.surveying => return Err(SURVEY_RUNNING),
            "set_cfg_mem" => {
                let block = block().filter(|block| block.len() + 6 == data.len()).ok_or(NO_SUCH_THING)?;
                self.config[block].copy_from_slice(&data[6..]);
                ("ack", Vec::new(), false)
            }
            _ => ("not_ack", Vec::new(), false),
        })
    }
}
