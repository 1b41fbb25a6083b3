//! One channel's chart in a PDF, drawn as vectors.

use super::StationReport;
use super::canvas::{Align, Colour, Page, Style};
use super::flow::{BODY, SMALL};
use crate::analysis::{Day, time_ticks, value_ticks};
use crate::logfile::{Channel, ChannelKind, Period, Stamp};
use crate::text::{Text, tr};

const COLOURS: [u32; 8] = [0xC8431B, 0x1A63C4, 0x7A45B8, 0x0B7C82, 0x86611A, 0xB82E74, 0x4A5A6E, 0x2E7D32];
const AXIS_WIDTH: f32 = 30.0;
const TICK: Style = Style { size: 6.5, ..SMALL };

/// The area in which the values are drawn.
struct Plot {
    x: [f32; 2],
    y: [f32; 2],
    period: Period,
    values: [f64; 2],
}

impl Plot {
    fn x_of(&self, time: f64) -> f32 {
        let share = (time - self.period.from.0 as f64) / (self.period.seconds() + 1) as f64;
        self.x[0] + (self.x[1] - self.x[0]) * share.clamp(0.0, 1.0) as f32
    }

    fn y_of(&self, value: f64) -> f32 {
        let share = (value - self.values[0]) / (self.values[1] - self.values[0]);
        self.y[1] - (self.y[1] - self.y[0]) * share.clamp(0.0, 1.0) as f32
    }

    fn dot(&self, page: &mut Page, [time, value]: [f64; 2], colour: Colour) {
        let [x, y] = [self.x_of(time), self.y_of(value)];
        page.rectangle([x - 0.6, x + 0.6], [y - 0.6, y + 0.6], colour);
    }

    fn line(&self, page: &mut Page, points: &[[f64; 2]], colour: Colour, width: f32) {
        let (first, last) = (points[0], points[points.len() - 1]);
        if self.x_of(last[0]) - self.x_of(first[0]) < 1.0 {
            self.dot(page, first, colour);
        }
        page.line(
            points.iter().map(|&[time, value]| [self.x_of(time), self.y_of(value)]).collect(),
            colour,
            width,
        );
    }
}

/// Draws the channel at `place` in the report, between the edges `x` and `y`.
pub fn draw(page: &mut Page, report: &StationReport, place: usize, text: Text, x: [f32; 2], y: [f32; 2]) {
    let (channel, days) = (&report.daily.channels[place], &report.daily.days);
    let is_switch =
        report.on_off[place] && report.daily.total.channels[place].is_none_or(|all| all.max <= 1.0);
    // An amount and a switch are drawn as a bar for each day.
    let has_bars = (channel.has_total() || is_switch) && days.len() > 2;
    let bar = |day: &Day| {
        day.channels[place].and_then(|day| if is_switch { Some(day.mean? * 100.0) } else { Some(day.sum) })
    };
    let (about, [low, high]) = match report.daily.total.channels[place] {
        None => (tr!(text, "data-none-in-view"), [0.0, 1.0]),
        Some(_) if has_bars => {
            let ends = [f64::min, f64::max].map(|pick| days.iter().filter_map(bar).fold(0.0, pick));
            (if is_switch { tr!(text, "report-chart-share") } else { tr!(text, "report-chart-total") }, ends)
        }
        Some(_) if channel.kind == Some(ChannelKind::Direction) => (String::new(), [0.0, 360.0]),
        Some(all) if report.reduced.is_band() => (tr!(text, "report-chart-band"), [all.min, all.max]),
        Some(all) => (String::new(), [all.min, all.max]),
    };
    let finest = 0.1_f64.powi(channel.decimals.min(12).into());
    let margin = ((high - low) * 0.06).max(if low == high { finest.max(high.abs() * 1e-9) } else { 0.0 });
    let values = [if has_bars && low == 0.0 { 0.0 } else { low - margin }, high + margin];
    let plot = Plot {
        x: [x[0] + AXIS_WIDTH, x[1]],
        y: [y[0] + 15.0, y[1] - 15.0],
        period: report.daily.period,
        values,
    };

    let colour = Colour(COLOURS[channel.id.index() % COLOURS.len()]);
    let (title, room) = (BODY.bold().coloured(colour), x[1] - x[0] - TICK.width(&about) - 8.0);
    page.text([x[0], y[0] + 9.0], Align::Left, title, &title.shortened(&channel.name, room));
    page.text([x[1], y[0] + 9.0], Align::Right, TICK, &about);
    shade_notes(page, &plot, report, channel);
    draw_axes(page, &plot, text, finest);
    if has_bars {
        for (day, value) in days.iter().filter_map(|day| Some((day, bar(day)?))) {
            let edges = [0.14, 0.86].map(|share| plot.x_of(day.start.0 as f64 + share * Stamp::DAY as f64));
            page.rectangle(
                edges,
                [plot.y_of(value), plot.y_of(0.0)],
                colour.faded(if day.is_whole() { 0.85 } else { 0.4 }),
            );
        }
    } else {
        draw_values(page, &plot, report, place, colour);
        let ends = report.limits_on(channel).flat_map(|bounds| [bounds.least, bounds.most]).flatten();
        for y in ends.filter(|end| (values[0]..=values[1]).contains(end)).map(|end| plot.y_of(end)) {
            page.dashed_line(vec![[plot.x[0], y], [plot.x[1], y]], Colour::INK);
        }
    }
}

/// Each note is numbered as in the list, and a stretch that is left out of this channel is shaded.
fn shade_notes(page: &mut Page, plot: &Plot, report: &StationReport, channel: &Channel) {
    let mut free_from = f32::MIN;
    for (number, note) in (1..).zip(&report.notes) {
        let [start, end] = [note.period().from, note.period().to].map(|time| plot.x_of(time.0 as f64));
        if report.setup.leaves_out(note, &channel.name) {
            page.rectangle([start, end.max(start + 1.0)], plot.y, Colour::RULE);
        }
        page.line(vec![[start, plot.y[0] + 3.0], [start, plot.y[0]], [end, plot.y[0]]], Colour::WEAK, 0.8);
        if start >= free_from {
            page.text(
                [start, plot.y[0] - 1.5],
                Align::Centre,
                Style { size: 5.0, ..TICK },
                &format!("{number}"),
            );
            free_from = start + 7.0;
        }
    }
}

fn draw_axes(page: &mut Page, plot: &Plot, text: Text, finest: f64) {
    let (ticks, decimals) =
        value_ticks(plot.values, f64::from((plot.y[1] - plot.y[0]) / 12.0).clamp(3.0, 6.0), finest);
    for tick in ticks {
        let label = Some(text.decimal(tick, decimals))
            .filter(|label| label.len() <= 7)
            .unwrap_or_else(|| format!("{tick:.1e}"));
        page.rule(plot.x, plot.y_of(tick), Colour::RULE.faded(0.7));
        page.text([plot.x[0] - 3.0, plot.y_of(tick) + 2.3], Align::Right, TICK, &label);
    }
    let bounds = [plot.period.from.0 as f64, plot.period.to.0 as f64];
    for (time, label) in time_ticks(bounds, f64::from((plot.x[1] - plot.x[0]) / 30.0)) {
        let x = plot.x_of(time);
        page.line(vec![[x, plot.y[0]], [x, plot.y[1] + 2.0]], Colour::RULE.faded(0.7), 0.5);
        page.text(
            [x.min(plot.x[1] - TICK.width(&label) / 2.0), plot.y[1] + 9.0],
            Align::Centre,
            TICK,
            &label,
        );
    }
    page.rule(plot.x, plot.y[1], Colour::WEAK);
}

fn draw_values(page: &mut Page, plot: &Plot, report: &StationReport, place: usize, colour: Colour) {
    let (channel, reduced) = (&report.daily.channels[place], &report.reduced);
    let is_direction = channel.kind == Some(ChannelKind::Direction);
    if !is_direction && !reduced.is_band() {
        for line in reduced.lines(channel.id, report.on_off[place]) {
            plot.line(page, &line, colour, 0.6);
        }
        return;
    }
    for band in reduced.bands(channel) {
        let means: Vec<[f64; 2]> =
            band.iter().filter_map(|(span, figures)| Some([span.middle(), figures.mean?])).collect();
        if is_direction {
            means.into_iter().for_each(|mean| plot.dot(page, mean, colour));
            continue;
        }
        let steps = |pick: fn(&crate::logfile::Figures) -> f64| {
            band.iter().flat_map(move |(span, figures)| {
                [span.from, span.to].map(|time| [plot.x_of(time.0 as f64), plot.y_of(pick(figures))])
            })
        };
        page.area(
            steps(|figures| figures.max).chain(steps(|figures| figures.min).rev()).collect(),
            colour.faded(0.3),
        );
        plot.line(page, &means, colour, 0.8);
    }
}
