//! One look at the unit: its readings, its state and its clock.

use std::time::Duration;

use jiff::civil::DateTime;

use super::sampling::SAMPLING;
use super::{Client, Range, RtuError, Sampling, Scales};
use crate::devices::clock::{ClockReading, DeviceTime};
use crate::logfile::Reading;
use crate::modbus::Table;

pub(super) const CLOCK: u16 = 4000;

/// A bit of the status word, with its name in JSON.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Flag(u8, pub &'static str);

impl Flag {
    pub const BATTERY_LOW: Self = Self(15, "battery-low");
    pub const RECORDING: Self = Self(7, "recording");
    pub const ALL: [Self; 11] = [
        Self::BATTERY_LOW,
        Self(14, "modem-ready"),
        Self(13, "calibrating"),
        Self(12, "measuring"),
        Self::RECORDING,
        Self(5, "pulsing-outputs"),
        Self(4, "reading-inputs"),
        Self(3, "measuring-battery"),
        Self(2, "gsm-connected"),
        Self(1, "serial-active"),
        Self(0, "first-measured"),
    ];
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Snapshot {
    pub counts: [i16; 2],
    /// A range is `None` for a channel that is off, or in a range that only `sampling` can name.
    pub ranges: [Option<Range>; 2],
    pub sampling: Sampling,
    pub inputs: [bool; 4],
    pub outputs: [bool; 2],
    battery_decivolts: i16,
    pub machine: u16,
    pub firmware: u16,
    pub hardware: u16,
    pub days_running: u16,
    pub status: u16,
    pub code: u16,
    pub location: u16,
    /// It is `None` for a code that the manual does not list.
    pub period: Option<Duration>,
    pub clock: ClockReading,
}

impl Snapshot {
    pub fn battery_volts(&self) -> f64 {
        f64::from(self.battery_decivolts) / 10.0
    }

    pub fn has(&self, Flag(bit, _): Flag) -> bool {
        self.status >> bit & 1 == 1
    }

    /// Returns the alarms by their names in JSON.
    pub fn alarms(&self) -> impl Iterator<Item = &'static str> + use<> {
        [
            self.has(Flag::BATTERY_LOW).then_some(Flag::BATTERY_LOW.1),
            self.clock.device.is_none().then_some("clock-unset"),
        ]
        .into_iter()
        .flatten()
    }

    /// Returns those of `scales` that are for the ranges now in use.
    pub fn valid(&self, scales: Scales) -> Scales {
        [0, 1].map(|channel| scales[channel].filter(|scale| Some(scale.range) == self.ranges[channel]))
    }

    /// Returns the present levels under the names that the minute log gives to their means.
    pub fn as_logged(&self, scales: Scales) -> Vec<Reading> {
        let of_channel = |(channel, scale): (usize, Option<super::Scale>)| {
            let (name, counts) = (format!("CH{} avg", channel + 1), self.counts[channel]);
            let scaled = scale.map(|scale| {
                Reading::new(
                    &format!("{name}({})", scale.range.unit()),
                    scale.apply(counts.into()),
                    scale.decimals() as u8,
                )
            });
            [Some(Reading::new(&name, counts.into(), 0)), scaled]
        };
        self.valid(scales).into_iter().enumerate().flat_map(of_channel).flatten().collect()
    }
}

pub(super) fn outputs_in(levels: u16) -> [bool; 2] {
    [6, 7].map(|bit| levels >> bit & 1 == 1)
}

impl Client<'_> {
    pub fn snapshot(&mut self) -> Result<Snapshot, RtuError> {
        let [first, second, levels, battery] = self.read(Table::Input, 0)?;
        let [machine, firmware, hardware, days_running, status, _, _, code, location] =
            self.read(Table::Holding, 0)?;
        let codes @ [_, ranges @ ..] = self.read::<3>(Table::Holding, SAMPLING)?;
        let sampling = Sampling::of(codes);
        Ok(Snapshot {
            counts: [first, second].map(u16::cast_signed),
            ranges: ranges.map(Range::from_code),
            sampling,
            inputs: [0, 1, 2, 3].map(|bit| levels >> bit & 1 == 1),
            outputs: outputs_in(levels),
            battery_decivolts: battery.cast_signed(),
            machine,
            firmware,
            hardware,
            days_running,
            status,
            code,
            location,
            period: sampling.period(),
            clock: self.read_clock()?,
        })
    }

    pub(super) fn read_clock(&mut self) -> Result<ClockReading, RtuError> {
        let [year, month, _weekday, day, hour, minute, second] = self.read(Table::Holding, CLOCK)?;
        let pc = self.master.clock().civil().saturating_sub(self.master.reply_time() / 2);
        Ok(ClockReading { device: time_of(year, [month, day, hour, minute, second]), pc })
    }
}

/// A unit that was never set, or was reset, counts from the year 0.
pub(super) fn time_of(year: u16, rest: [u16; 5]) -> Option<DateTime> {
    let [month, day, hour, minute, second] = rest.map(|part| i8::try_from(part).unwrap_or(-1));
    let year = year.try_into().ok().filter(|year| DeviceTime::YEARS.contains(year))?;
    DateTime::new(year, month, day, hour, minute, second, 0).ok()
}
