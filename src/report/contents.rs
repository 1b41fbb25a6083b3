//! Gathering all that one station's report says, whatever form it is given.

use std::path::PathBuf;

use jiff::ZonedDateTime;

use crate::analysis::{
    Bounds, ChannelError, ChannelSetup, DailyFigures, Figure, MOST_DAYS, Note, in_shown_order,
};
use crate::engine::{SamplesError, find_channel, history_of};
use crate::logfile::{Channel, Doubt, Index, LogError, Monitor, Period, Reduced, Stamp, is_unconnected};
use crate::stations::Station;
use crate::store::{Alert, Alerts, Home, ReportChoices, ReportSettings};
use crate::text::{Explain, Problem, Text, problem, tr};

/// Unless the user chooses, a PDF shows so many channels, which keeps a month to two pages.
const MOST_FEATURED: usize = 8;
const CHART_PIXELS: usize = 800;

pub struct Order<'a> {
    /// An open end stops where the samples do.
    pub period: Period,
    /// Without them, the station's saved choices are taken.
    pub choices: Option<&'a ReportChoices>,
    /// A chosen channel that the station lacks is then a remark in the report, and no error.
    pub skips_unknown_channels: bool,
    pub now: &'a ZonedDateTime,
}

pub struct StationReport {
    pub station: Station,
    pub setup: ChannelSetup,
    pub daily: DailyFigures,
    /// These are places among the channels of `daily`. A PDF shows the featured ones, and a table all that are wired.
    pub featured: Vec<usize>,
    pub wired: Vec<usize>,
    /// It tells for each of those channels whether it is a switch.
    pub on_off: Vec<bool>,
    pub alerts: Vec<Alert>,
    pub notes: Vec<Note>,
    pub(super) first_sample: Option<Stamp>,
    /// It holds the featured channels only.
    pub(super) reduced: Reduced,
    unknown_channels: Vec<String>,
    unread: Vec<(PathBuf, LogError)>,
    damaged_lines: u64,
    doubts: Vec<Doubt>,
    /// The period was asked for further than the present.
    is_unfinished: bool,
}

impl StationReport {
    pub fn gather(
        home: &Home,
        station: &Station,
        order: &Order<'_>,
        monitor: &Monitor<'_>,
    ) -> Result<Self, SamplesError> {
        let choices = match order.choices {
            Some(choices) => choices.clone(),
            None => ReportSettings::load(home, &station.name)?.choices,
        };
        if choices.figures.len() > Figure::MOST {
            return Err(ChannelError::TooMany(Figure::MOST).into());
        }
        let setup = ChannelSetup::load(home, &station.name)?;
        let (first_half, second_half) =
            (|done: f32| (monitor.progress)(done / 2.0), |done: f32| (monitor.progress)(0.5 + done / 2.0));
        let index =
            Index::read(history_of(station, &setup)?, &Monitor { progress: &first_half, ..*monitor })?;
        let period = reported_period(order.period, &index, station.time_at(order.now).into())?;

        let mut unknown_channels = Vec::new();
        let mut find = |name: &str| {
            let found = find_channel(&index, &setup, name).cloned();
            unknown_channels.extend(found.is_none().then(|| name.to_owned()));
            found
        };
        let chosen: Vec<Channel> = choices.channels.iter().filter_map(|name| find(name)).collect();
        let figures = choices
            .figures
            .iter()
            .filter_map(|figure| Some((figure.clone(), find(&figure.channel)?)))
            .collect();
        if let Some(name) = unknown_channels.first().filter(|_| !order.skips_unknown_channels) {
            let names = index.channels.iter().map(|channel| channel.name.clone()).collect();
            return Err(ChannelError::NoSuchChannel(name.clone(), names).into());
        }
        let is_chosen = !chosen.is_empty();
        let channels =
            if is_chosen { chosen } else { in_shown_order(&index.channels).into_iter().cloned().collect() };
        let daily = DailyFigures::of(
            &index,
            period,
            channels,
            figures,
            &Monitor { progress: &second_half, ..*monitor },
        )?;

        let limits = &station.collection.limits.0;
        let is_wired = |place: &usize| {
            let channel = &daily.channels[*place];
            // A channel that the user relies on is shown even if it has no value, which is news.
            let has_limit = limits.iter().any(|limit| setup.are_same(&limit.channel, &channel.name));
            is_chosen
                || channel.is_named
                || has_limit
                || (!is_unconnected(&channel.name) && daily.total.channels[*place].is_some())
        };
        let wired: Vec<usize> = (0..daily.channels.len()).filter(is_wired).collect();
        let most_featured = if is_chosen { usize::MAX } else { MOST_FEATURED };
        let featured: Vec<usize> = wired.iter().copied().take(most_featured).collect();
        let charted: Vec<Channel> = featured.iter().map(|&place| daily.channels[place].clone()).collect();
        let lasts_into = |alert: &Alert| {
            let (from, to) = alert.period();
            period.meets(Period { from: from.into(), to: to.map_or(Period::ALWAYS.to, Stamp::from) })
        };
        let mut alerts: Vec<Alert> =
            Alerts::load(home, &station.name)?.list.into_iter().filter(lasts_into).collect();
        alerts.sort_by_key(|alert| alert.period().0);
        Ok(Self {
            station: station.clone(),
            featured,
            wired,
            on_off: daily.channels.iter().map(|channel| index.is_on_off(channel)).collect(),
            alerts,
            notes: setup.notes.iter().filter(|note| period.meets(note.period())).cloned().collect(),
            first_sample: index.span().map(|span| span.from),
            reduced: index.reduce_for_chart(&charted, period, CHART_PIXELS)?,
            is_unfinished: order.period.to != Period::ALWAYS.to && period.to < order.period.to,
            damaged_lines: index.skipped_within(period)?,
            doubts: index.doubts(),
            unread: index.unread,
            unknown_channels,
            setup,
            daily,
        })
    }

    pub(super) fn limits_on(&self, channel: &Channel) -> impl Iterator<Item = Bounds> {
        let limits = self.station.collection.limits.0.iter();
        limits.filter(|limit| self.setup.are_same(&limit.channel, &channel.name)).map(|limit| limit.bounds)
    }

    /// Returns what the reader must know so as not to be misled.
    pub fn warnings(&self, text: Text) -> Vec<Problem> {
        let (name, mut warnings) = (self.station.name.as_str(), Vec::new());
        if self.daily.total.samples == 0 {
            warnings.push(problem!(text, "error-report-empty", name = name));
        }
        warnings.extend(self.unread.iter().map(|(path, error)| text.unread_file(path, error)));
        warnings.extend(self.doubts.iter().map(|doubt| doubt.explain(text).of(name)));
        if self.damaged_lines > 0 {
            warnings.push(problem!(text, "error-report-damaged", name = name, lines = self.damaged_lines));
        }
        let unknown =
            |channel: &String| problem!(text, "error-report-channel", name = name, channel = channel);
        warnings.extend(self.unknown_channels.iter().map(unknown));
        warnings
    }

    /// Says which limits the samples pass, whether or not an alert was raised at the time.
    pub fn passed_limits(&self, text: Text) -> Vec<String> {
        let limits =
            self.daily.channels.iter().enumerate().flat_map(|(place, channel)| {
                self.limits_on(channel).map(move |bounds| (place, channel, bounds))
            });
        let sentence = |(place, channel, bounds): (usize, &Channel, Bounds)| {
            let figures = self.daily.days.iter().filter_map(|day| day.channels[place]);
            let days = figures
                .filter(|day| bounds.passed_by(day.min).or(bounds.passed_by(day.max)).is_some())
                .count();
            (days > 0).then(|| {
                tr!(
                    text,
                    "report-passed-limit",
                    channel = &channel.name,
                    range = text.range(bounds),
                    days = days
                )
            })
        };
        limits.filter_map(sentence).collect()
    }

    /// Says how complete the data is, and how much of the period has passed.
    pub fn completeness(&self, text: Text) -> String {
        let days = &self.daily.days;
        let empty = days.iter().filter(|day| day.samples == 0).count();
        let part = days.iter().filter(|day| day.samples > 0 && !day.is_whole()).count();
        let percent = text.percent(self.daily.total.coverage);
        let mut words = tr!(
            text,
            "report-completeness",
            percent = percent,
            whole = days.len() - empty - part,
            part = part,
            empty = empty
        );
        let total = &self.daily.total;
        let lacking = self
            .wired
            .iter()
            .filter(|&&place| total.lacks_values(total.channels[place].map_or(0, |all| all.count)));
        let names: Vec<&str> = lacking.map(|&place| self.daily.channels[place].name.as_str()).collect();
        if !names.is_empty() {
            words = format!("{words} {}", tr!(text, "report-lacking", names = text.names(&names)));
        }
        if self.is_unfinished {
            words = format!(
                "{words} {}",
                tr!(text, "report-unfinished", time = text.minute(self.daily.period.to.civil()))
            );
        }
        words
    }

    pub(super) fn period_name(&self, text: Text) -> String {
        let period = self.daily.period;
        let to = if self.is_unfinished
            && period.from.civil().day() == 1
            && period.to.civil().month() == period.from.civil().month()
        {
            crate::analysis::CalendarUnit::Month.period_at(period.to).to
        } else {
            period.to
        };
        text.calendar_period(Period { to, ..period })
    }
}

/// Time that has not come yet is left out, so that it does not count as missing.
fn reported_period(asked: Period, index: &Index, now: Stamp) -> Result<Period, ChannelError> {
    let newest = index.first_and_last().map(|(_, last)| last);
    let samples = newest.and_then(|newest| index.stretch_at(newest)).unwrap_or(now.day());
    let from =
        if asked.from == Period::ALWAYS.from { samples.from.min(asked.to).day().from } else { asked.from };
    let to = if asked.to == Period::ALWAYS.to { samples.to.max(from).day().to } else { asked.to };
    let present = index.span().map_or(now, |span| span.to.max(now));
    let period = Period { from, to: if present >= from { to.min(present) } else { to } };
    if period.seconds() / Stamp::DAY < MOST_DAYS { Ok(period) } else { Err(ChannelError::LongPeriod) }
}

/// Names the period of several reports, which differ where an end was left open.
pub(super) fn common_period_name(reports: &[StationReport], text: Text) -> String {
    let names: Vec<String> = reports.iter().map(|report| report.period_name(text)).collect();
    match reports.iter().map(|report| report.daily.period).reduce(Period::joined) {
        Some(whole) if names.iter().any(|name| *name != names[0]) => text.calendar_period(whole),
        _ => names.into_iter().next().unwrap_or_default(),
    }
}
