//! The unit's rings, and the potentials that fill them.

use std::f64::consts::TAU;

use crate::logfile::Stamp;

/// Channel 1 is the pipe against the soil, which the day's trains disturb; channel 2 is the rectifier.
pub fn level(time: Stamp, channel: usize) -> i16 {
    let wave = |seconds: f64| (time.0.rem_euclid(30 * Stamp::DAY) as f64 / seconds * TAU).sin();
    let traffic = (0.3 - wave(86_400.0)).max(0.0);
    (if channel == 0 {
        -560.0
            + 25.0 * wave(400_000.0)
            + traffic * (60.0 * wave(5400.0) + 25.0 * wave(770.0))
            + 6.0 * wave(23.0)
    } else {
        1650.0 + 140.0 * wave(86_400.0) + 30.0 * wave(5400.0) + 9.0 * wave(37.0)
    }) as i16
}

/// Each entry differs from its neighbours, even in an hour that repeats because the clock went back.
pub(super) fn minute_entry(time: Stamp, serial: usize) -> Vec<u16> {
    let (mean, spread) = ([0, 1].map(|channel| level(time, channel)), 4 + (serial % 7) as i16);
    [mean[0] - spread, mean[1] - spread, mean[0], mean[1], mean[0] + spread, mean[1] + spread]
        .map(i16::cast_unsigned)
        .into()
}

/// Returns an entry in the 26-register layout, without the stamp.
pub(super) fn daily_entry(time: Stamp, serial: usize) -> Vec<u16> {
    let mean = [0, 1].map(|channel| level(Stamp(time.0 - 64_800), channel));
    let (excursions, spread) =
        (if serial % 4 == 1 { 3 + serial as u32 % 9 } else { 0 }, 60 + (serial % 11) as i16);
    // Some entries have more seconds than sixteen bits hold.
    let seconds = if serial % 12 == 5 { 70_000 } else { 47 * excursions };
    let around = |by: i16| mean.map(|mean| (mean + by).cast_unsigned());
    let deviations = |of: i16| [of as u16, 2 * of as u16];
    let counts = [excursions as u16, 0, 0, 0, 0, seconds as u16, (seconds >> 16) as u16, 0, 0];
    let pairs = [
        around(-2 * spread),
        around(2 * spread),
        around(-spread),
        around(spread),
        deviations(4),
        deviations(spread / 2),
        deviations(spread / 3),
    ];
    [&around(0)[..], &counts, &pairs.concat()].concat()
}

pub struct Ring {
    size: usize,
    /// Every entry since it was last erased, though only the last `size` can be read.
    pub written: Vec<(Stamp, Vec<u16>)>,
    /// The number of entries when the record numbers were frozen.
    frozen: Option<usize>,
    /// Counts the records sent.
    pub reads: usize,
    /// While this is set, each new entry takes it as its last value and counts it on, so that no two are alike.
    pub serial_number: Option<u16>,
}

impl Ring {
    pub(super) fn new(size: usize) -> Self {
        Self { size, written: Vec::new(), frozen: None, reads: 0, serial_number: None }
    }

    pub fn erase(&mut self) -> Vec<(Stamp, Vec<u16>)> {
        self.frozen = None;
        std::mem::take(&mut self.written)
    }

    pub fn release(&mut self) {
        self.frozen = None;
    }

    /// Adds an entry at each multiple of `step` after `since`, stamped `shift` away from it.
    pub(super) fn fill(
        &mut self,
        since: Stamp,
        now: Stamp,
        step: i64,
        shift: i64,
        entry: fn(Stamp, usize) -> Vec<u16>,
    ) {
        let last = now.0.div_euclid(step);
        for turn in (since.0.div_euclid(step) + 1).max(last - 2 * self.size as i64)..=last {
            let mut values = entry(Stamp(turn * step), self.written.len());
            if let (Some(serial_number), Some(last)) = (&mut self.serial_number, values.last_mut()) {
                *last = *serial_number;
                *serial_number = serial_number.wrapping_add(1);
            }
            self.written.push((Stamp(turn * step + shift), values));
        }
    }

    /// `None` for a number that no record has.
    pub(super) fn record(&mut self, number: usize, open_head: bool, words: usize) -> Option<Vec<u16>> {
        let count = self.written.len() + usize::from(open_head);
        if number == 1 || self.frozen.is_none() {
            self.frozen = Some(count);
        }
        self.reads += 1;
        (1..=self.size).contains(&number).then_some(())?;
        // If the ring has wrapped since, the entry that overwrote this one is returned.
        let index =
            self.frozen?.checked_sub(number).map(|index| index + (count - 1 - index) / self.size * self.size);
        Some(match index.map(|index| self.written.get(index)) {
            Some(Some((time, values))) => {
                [&[0x4000 | (time.0.rem_euclid(Stamp::DAY) / 60) as u16], &values[..]].concat()
            }
            Some(None) => [vec![0x8000], vec![7; words - 1]].concat(),
            None => vec![0; words],
        })
    }
}
