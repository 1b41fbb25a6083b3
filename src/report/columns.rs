//! The columns of a report's daily table, alike in the PDF, the workbook and the command line.

use super::StationReport;
use crate::analysis::{Day, Measure};
use crate::logfile::{ChannelKind, Figures};
use crate::text::{Text, tr};

/// The columns of one channel or figure.
pub struct ColumnGroup {
    pub title: String,
    pub columns: Vec<DayColumn>,
}

pub struct DayColumn {
    pub heading: String,
    pub decimals: u8,
    source: Source,
    /// It holds the rise of a running counter.
    is_rise: bool,
}

#[derive(Clone, Copy)]
enum Source {
    Channel(usize, fn(&Figures) -> Option<f64>),
    Figure(usize),
}

impl DayColumn {
    pub fn value(&self, day: &Day) -> Option<f64> {
        match self.source {
            Source::Channel(place, pick) => pick(day.channels[place].as_ref()?),
            Source::Figure(place) => day.figures[place],
        }
    }

    /// Returns whether its value rests on fewer samples than the day has, or includes a gap before the day.
    pub fn is_partial(&self, day: &Day) -> bool {
        let count = match self.source {
            Source::Channel(place, _) => day.channels[place].map_or(0, |figures| figures.count),
            Source::Figure(place) => day.figure_counts[place],
        };
        count > 0 && (day.lacks_values(count) || (self.is_rise && day.follows_gap))
    }

    pub fn in_words(&self, text: Text, day: &Day) -> String {
        self.value(day).map_or_else(|| "–".to_owned(), |value| text.decimal(value, self.decimals.into()))
    }
}

/// Returns a group for each of `channels`, with the columns that suit its kind, and then one for each figure.
pub fn day_columns(report: &StationReport, channels: &[usize], text: Text) -> Vec<ColumnGroup> {
    let of_channel = |&place: &usize| {
        let channel = &report.daily.channels[place];
        let column = |heading, decimals, pick| DayColumn {
            heading,
            decimals,
            is_rise: channel.kind == Some(ChannelKind::Total),
            source: Source::Channel(place, pick),
        };
        let min = column(tr!(text, "log-min"), channel.decimals, |figures| Some(figures.min));
        let max = column(tr!(text, "log-max"), channel.decimals, |figures| Some(figures.max));
        let is_switch = report.daily.total.channels[place].is_none_or(|all| all.min >= 0.0 && all.max <= 1.0);
        let columns = match channel.kind {
            _ if channel.has_total() => {
                vec![column(tr!(text, "log-total"), channel.decimals, |figures| Some(figures.sum))]
            }
            Some(ChannelKind::Direction) => vec![column(tr!(text, "log-mean"), 0, |figures| figures.mean)],
            _ if report.on_off[place] && is_switch => {
                vec![column(tr!(text, "report-share-on"), 0, |figures| Some(figures.mean? * 100.0))]
            }
            _ if report.on_off[place] => vec![min, max],
            _ => {
                vec![min, column(tr!(text, "log-mean"), channel.decimals.max(1), |figures| figures.mean), max]
            }
        };
        ColumnGroup { title: channel.name.clone(), columns }
    };
    let figures = report.daily.figures.iter().enumerate().map(|(place, (figure, channel))| {
        let decimals = if figure.measure == Measure::Sum { channel.decimals } else { 1 };
        let column = DayColumn {
            heading: text.measure(figure.measure),
            decimals,
            is_rise: channel.kind == Some(ChannelKind::Total),
            source: Source::Figure(place),
        };
        ColumnGroup { title: channel.name.clone(), columns: vec![column] }
    });
    channels.iter().map(of_channel).chain(figures).collect()
}
