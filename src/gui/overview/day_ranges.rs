//! Each channel's minimum and maximum in the last 24 hours, read in the background.

use std::collections::HashMap;
use std::sync::Arc;

use eframe::egui::Context;
use jiff::ZonedDateTime;

use crate::analysis::ChannelSetup;
use crate::engine::origin_of;
use crate::gui::background::Latest;
use crate::gui::page::Page;
use crate::link::Cancel;
use crate::logfile::{Index, Monitor, Period, Stamp};
use crate::stations::Station;

/// The figures are worked out again after so many seconds, even if no sample has come.
const REFRESH_SECONDS: i64 = 300;
/// A device's clock may be this many seconds ahead of the PC's, as it is when only one of them left summer time.
const AHEAD_SECONDS: i64 = 2 * 3600;

/// The minimum and the maximum, by channel.
pub type Ranges = HashMap<String, [f64; 2]>;

type Answer = Option<(Arc<Index>, Arc<ChannelSetup>, Ranges)>;

#[derive(Default)]
pub struct DayRanges {
    /// The key holds the address of the station's health, which is read anew when its file changes.
    reading: Latest<(usize, i64), Answer>,
    /// It is kept, so that only new rows are read next time.
    index: Option<(Arc<Index>, Arc<ChannelSetup>)>,
}

impl DayRanges {
    /// Returns `None` until the file has been read, and if it cannot be. The Data tab then says why.
    pub fn of(&mut self, context: &Context, page: &Page, now: &ZonedDateTime) -> Option<&Ranges> {
        let time = Stamp::from(page.station.time_at(now));
        let day = Period { from: Stamp(time.0 - Stamp::DAY), to: Stamp(time.0 + AHEAD_SECONDS) };
        if page.health.latest.as_ref()?.time < day.from {
            return None;
        }
        let (key, setup) =
            ((Arc::as_ptr(&page.health).addr(), time.0 / REFRESH_SECONDS), page.health.setup.clone());
        let (station, snapshot) = (page.station.clone(), page.health.snapshot.clone());
        let earlier = self
            .index
            .clone()
            .filter(|(_, earlier)| earlier.channels == setup.channels)
            .map(|(index, _)| index);
        let (index, setup, ranges) = self
            .reading
            .ask(context, key, move || match snapshot {
                // The engine has just read a watched file, through the same channels.
                Some(snapshot) => ranges_in(Arc::new(snapshot.index.clone()), setup, day),
                None => read(&station, setup, earlier, day),
            })?
            .as_ref()?;
        self.index = Some((index.clone(), setup.clone()));
        Some(ranges)
    }
}

fn read(station: &Station, setup: Arc<ChannelSetup>, earlier: Option<Arc<Index>>, day: Period) -> Answer {
    let monitor = Monitor { cancel: &Cancel::default(), progress: &|_| {} };
    let origin = origin_of(station, setup.live_conversion())?;
    let index = match earlier.filter(|index| index.path() == origin.file) {
        Some(earlier) => earlier.refreshed(&monitor).ok()?.map_or(earlier, Arc::new),
        None => Arc::new(Index::read(origin, &monitor).ok()?),
    };
    ranges_in(index, setup, day)
}

fn ranges_in(index: Arc<Index>, setup: Arc<ChannelSetup>, day: Period) -> Answer {
    let reduced = index.reduce(day, 1).ok()?;
    let ranges = index.channels.iter().filter_map(|channel| {
        reduced.stats(channel.id).map(|stats| (channel.name.clone(), [stats.min, stats.max]))
    });
    Some((index.clone(), setup, ranges.collect()))
}
