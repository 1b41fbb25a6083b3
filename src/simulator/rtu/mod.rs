//! A simulated microRTU-PC, watching a made-up pipeline.

mod flash;
mod logs;
mod modbus;
mod sms;

use std::collections::BTreeMap;
use std::time::Duration;

use jiff::civil::DateTime;

use self::flash::Flash;
use super::{Burst, Device, Outgoing};
use crate::link::{Clock, Moment};
use crate::logfile::Stamp;

pub use logs::{Ring, level};

/// The ways in which units may differ, where the manual is unclear or a unit less able.
#[derive(Clone, Copy, Debug, Default)]
pub struct Quirks {
    /// The unit refuses several records in one request.
    pub one_record: bool,
    /// A daily entry has 25 registers.
    pub short_day: bool,
    /// Record 1 is the entry being recorded.
    pub open_head: bool,
    /// A day is stamped 23:59, and not with the midnight that ends it.
    pub last_minute: bool,
}

pub struct Unit {
    pub quirks: Quirks,
    pub holding: BTreeMap<u16, u16>,
    pub outputs: [bool; 2],
    pub minutes: Ring,
    pub days: Ring,
    /// When the one-second recording began.
    pub recording: Option<Stamp>,
    pub flash: Flash,
    /// The first address and the values of every write that was carried out.
    pub writes: Vec<(u16, Vec<u16>)>,
    /// At each of these moments the clock jumps by the given seconds, as if somebody else had set it.
    pub clock_steps: BTreeMap<Moment, i64>,
    /// The settings in force. A write changes them only once it is applied.
    applied: BTreeMap<u16, u16>,
    /// The time at `Moment::default()`.
    epoch: Stamp,
    /// The logs are complete up to this time.
    logged_until: Stamp,
    request: Vec<u8>,
    last_byte: Moment,
    outgoing: Vec<Outgoing>,
}

const PERIODS: [i64; 11] = [1, 2, 5, 10, 30, 60, 120, 300, 600, 1800, 3600];
/// After this long without a byte, the unit takes the line to be closed and unfreezes its record numbers.
const DISCONNECTION: Duration = Duration::from_secs(30);

fn factory_settings() -> BTreeMap<u16, u16> {
    let mut holding: BTreeMap<u16, u16> =
        (0..12).chain(1000..1017).chain(2000..2017).chain(3000..3009).map(|address| (address, 0)).collect();
    holding.extend([(0, 0x4D00), (1, 112), (2, 2), (9, 1), (10, 1), (1009, 3)]);
    holding.extend([(2002, 1), (2004, 0x3030), (2005, 0x3030)]);
    holding
}

impl Unit {
    /// Makes a unit that has been sampling for `age`. `period` is the code of its sampling period.
    pub fn new(clock: &dyn Clock, period: u16, age: Duration, quirks: Quirks) -> Self {
        let mut holding = factory_settings();
        holding.extend([(7, 0x002A), (8, 17), (11, 62), (1010, 0x11)]);
        holding.extend((1000..).zip([
            0x0F02,
            0x0100,
            period,
            2,
            1,
            -425_i16 as u16,
            2500,
            -750_i16 as u16,
            0,
        ]));
        holding.extend([(2000, 0x0700), (2001, 600), (2003, 1)]);
        let now = Stamp::from(clock.civil());
        Self {
            quirks,
            applied: holding.clone(),
            holding,
            outputs: [false; 2],
            minutes: Ring::new(4320),
            days: Ring::new(30),
            recording: None,
            flash: Flash::default(),
            writes: Vec::new(),
            clock_steps: BTreeMap::new(),
            epoch: Stamp(now.0 - (clock.now() - Moment::default()).as_secs().cast_signed()),
            logged_until: Stamp(now.0 - age.as_secs().cast_signed()),
            request: Vec::new(),
            last_byte: Moment::default(),
            outgoing: Vec::new(),
        }
    }

    /// Makes a unit with full logs, and a recording that its trigger started three days ago.
    pub fn lively(clock: &dyn Clock, quirks: Quirks) -> Self {
        let mut unit = Self::new(clock, 3, Duration::from_secs(40 * 86_400), quirks);
        let start = clock.civil().date().saturating_sub(jiff::Span::new().days(3)).at(8, 0, 0, 0);
        unit.recording = Some(start.into());
        unit.set_trigger(0x5E, start);
        unit
    }

    fn set_trigger(&mut self, state: u16, time: DateTime) {
        let rest = [time.month(), time.day(), time.hour(), time.minute()].map(|part| part as u16);
        self.holding.extend((1011..).zip([state, time.year() as u16].into_iter().chain(rest)));
    }

    pub fn time(&self, at: Moment) -> Stamp {
        Stamp(self.epoch.0 + (at - Moment::default()).as_secs().cast_signed())
    }

    pub fn set_time(&mut self, at: Moment, time: Stamp) {
        self.catch_up(at);
        self.flash.clock_moved += time.0 - self.time(at).0;
        self.epoch.0 += time.0 - self.time(at).0;
        self.logged_until = time;
    }

    /// Logs what has fallen due, and fires the trigger.
    pub fn catch_up(&mut self, at: Moment) {
        while let Some(step) = self.clock_steps.first_entry().filter(|step| *step.key() <= at) {
            let (moment, seconds) = step.remove_entry();
            self.set_time(moment, Stamp(self.time(moment).0 + seconds));
        }
        let now = self.time(at);
        let since = std::mem::replace(&mut self.logged_until, now);
        let step = PERIODS.get(usize::from(self.applied[&1002])).map_or(60, |&period| period.max(60));
        self.minutes.fill(since, now, step, 0, logs::minute_entry);
        self.days.fill(since, now, Stamp::DAY, -60 * i64::from(self.quirks.last_minute), logs::daily_entry);
        let [year, month, day, hour, minute] =
            [1012, 1013, 1014, 1015, 1016].map(|address| self.holding[&address]);
        let trigger = DateTime::new(year as i16, month as i8, day as i8, hour as i8, minute as i8, 0, 0)
            .map(Stamp::from);
        if let (0x5F, Some(start)) =
            (self.holding[&1011], trigger.ok().filter(|time| since < *time && *time <= now))
        {
            self.begin_recording(start);
            self.holding.insert(1011, 0x5E);
        }
    }

    fn inputs(now: Stamp) -> [bool; 4] {
        [true, now.0 / 20 % 2 == 0, false, false]
    }

    fn write(&mut self, at: Moment, address: u16, value: u16) {
        if address != 5 {
            self.holding.insert(address, value);
            return;
        }
        let (now, bit) = (self.time(at), |bit: u8| value >> bit & 1 == 1);
        if bit(15) {
            self.begin_recording(now);
        }
        if bit(13) {
            self.outputs = [1, 2].map(|mask| self.holding[&1009] & mask == 0);
        }
        for (number, kind) in [(8, "LG"), (6, "LG"), (5, "LM"), (4, "EV")] {
            self.outgoing.extend(bit(number).then(|| Outgoing::Sms(self.report(kind, None, now))));
        }
        let resampled =
            bit(2) && (1002..=1004).any(|address| self.applied[&address] != self.holding[&address]);
        if bit(0) {
            let pin: Vec<_> =
                self.holding.range(2004..2008).map(|(&address, &word)| (address, word)).collect();
            self.holding = factory_settings();
            self.holding.extend(pin);
            self.set_time(at, jiff::civil::datetime(0, 1, 1, 0, 0, 0, 0).into());
        }
        if bit(0) || bit(2) {
            self.applied = self.holding.clone();
        }
        if bit(0) || bit(1) || resampled {
            self.minutes.erase();
            self.days.erase();
        }
    }
}

impl Device for Unit {
    fn receive(&mut self, at: Moment, byte: u8) -> Option<Burst> {
        let silence = at - std::mem::replace(&mut self.last_byte, at);
        if silence > DISCONNECTION {
            [&mut self.minutes, &mut self.days].into_iter().for_each(Ring::release);
        }
        if silence > Duration::from_millis(100) {
            self.request.clear();
        }
        self.request.push(byte);
        let request =
            modbus::take_frame(&mut self.request).filter(|frame| u16::from(frame[0]) == self.applied[&9])?;
        self.catch_up(at);
        let reply = self.answer(at, &request[1..]).unwrap_or_else(|code| vec![request[1] | 0x80, code]);
        Some(Burst { at: at + Duration::from_millis(4), bytes: modbus::frame(request[0], &reply) })
    }

    fn receive_sms(&mut self, at: Moment, text: &str) {
        self.catch_up(at);
        let answers = self.execute_sms(at, text).unwrap_or_default();
        self.outgoing.extend(answers);
    }

    fn outgoing(&mut self) -> Vec<Outgoing> {
        std::mem::take(&mut self.outgoing)
    }
}
