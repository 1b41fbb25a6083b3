//! The pages of a report. A station has its summary and charts on the first, and its days on the next.

use super::canvas::{Align, Colour, Style};
use super::columns::{ColumnGroup, DayColumn, day_columns};
use super::contents::common_period_name;
use super::flow::{
    BODY, CELL_PADDING, Flow, HEADING_HEIGHT, LEFT, LINE_HEIGHT, RIGHT, SMALL, TableColumn, WIDTH,
};
use super::{Output, StationReport, chart};
use crate::analysis::Day;
use crate::text::{Problem, Text, tr};

/// The workbook lists every alert.
const MOST_ALERTS: usize = 6;
const ROW_HEIGHT: f32 = 13.5;
const TILE_HEIGHT: f32 = 42.0;
const MOST_TILES_IN_A_ROW: usize = 5;
const CELL: Style = Style::plain(7.5);
/// The daily table begins with the day and its coverage, which are this wide together.
const DAY_WIDTH: f32 = 84.0;
const DAYS_HEADER_HEIGHT: f32 = 26.0;

pub(super) fn pdf(
    reports: &[StationReport],
    left_out: &[Problem],
    output: &Output<'_>,
) -> Result<Vec<u8>, String> {
    let (text, mut flow) = (output.text, Flow::default());
    let period = common_period_name(reports, text);
    let title = match reports {
        [one] => one.station.name.to_string(),
        _ => tr!(text, "overview-count", count = reports.len()),
    };
    if reports.len() + left_out.len() > 1 {
        flow.begin(&tr!(text, "report-title"), &title, [&tr!(text, "report-summary-detail"), &period]);
        summary_of_stations(&mut flow, reports, text);
        flow.y += 4.0;
        flow.paragraph(SMALL, &tr!(text, "report-marks"));
        for problem in left_out {
            flow.paragraph(BODY.bold().coloured(Colour::WARNING), &problem.what);
        }
        // A count of no alerts must not pass for a period in which all was well.
        for report in reports {
            let warnings = report.warnings(text).into_iter().map(|warning| warning.what);
            let limits = report.passed_limits(text).into_iter();
            for sentence in warnings.chain(limits.map(|limit| format!("{}: {limit}", report.station.name))) {
                flow.paragraph(BODY.coloured(Colour::WARNING), &sentence);
            }
        }
    }
    for report in reports {
        first_page(&mut flow, report, text);
        days(&mut flow, report, text);
    }
    flow.finish(&format!("{title} · {period}"), output)
}

fn column(heading: String, share: f32, align: Align) -> TableColumn {
    TableColumn { heading, share, align }
}

fn marked(column: &DayColumn, day: &Day, text: Text) -> String {
    column.in_words(text, day) + if column.is_partial(day) { "*" } else { "" }
}

/// Returns a channel's minimum, mean and maximum over the period, or those of them that suit it, and its total.
fn period_figures(report: &StationReport, place: usize, text: Text) -> Vec<String> {
    let groups = day_columns(report, &[place], text);
    let columns = &groups[0].columns;
    let values: Vec<String> =
        columns.iter().map(|column| marked(column, &report.daily.total, text)).collect();
    let none = String::new;
    match &values[..] {
        [min, mean, max] => vec![min.clone(), mean.clone(), max.clone(), none()],
        [min, max] => vec![min.clone(), none(), max.clone(), none()],
        [total] if report.daily.channels[place].has_total() => vec![none(), none(), none(), total.clone()],
        [share] if report.on_off[place] => {
            vec![none(), format!("{share} {}", columns[0].heading), none(), none()]
        }
        _ => vec![none(), values.concat(), none(), none()],
    }
}

fn figure_columns(text: Text, share: f32) -> [TableColumn; 4] {
    ["log-min", "log-mean", "log-max", "log-total"]
        .map(|id| column(text.message(id, &[]), share, Align::Right))
}

fn summary_of_stations(flow: &mut Flow, reports: &[StationReport], text: Text) {
    let mut columns = vec![
        column(tr!(text, "report-station"), 0.24, Align::Left),
        column(tr!(text, "report-coverage"), 0.11, Align::Right),
        column(tr!(text, "alerts"), 0.07, Align::Right),
        column(String::new(), 0.02, Align::Left),
        column(tr!(text, "cli-channel"), 0.2, Align::Left),
    ];
    columns.extend(figure_columns(text, 0.09));
    let row = |report: &StationReport| {
        let coverage = text.percent(report.daily.total.coverage);
        let mut cells =
            vec![report.station.name.to_string(), coverage, report.alerts.len().to_string(), String::new()];
        if let Some(&first) = report.featured.first() {
            cells.push(report.daily.channels[first].name.clone());
            cells.extend(period_figures(report, first, text));
        }
        cells
    };
    flow.table(&columns, &reports.iter().map(row).collect::<Vec<_>>(), 18.0, |_, _| {});
}

fn first_page(flow: &mut Flow, report: &StationReport, text: Text) {
    let detail = format!("{} · {}", text.kind(report.station.kind()), text.period(report.daily.period));
    flow.begin(
        &tr!(text, "report-title"),
        report.station.name.as_str(),
        [&detail, &report.period_name(text)],
    );
    tiles(flow, report, text);
    flow.paragraph(BODY.coloured(Colour::WEAK), &report.completeness(text));
    for warning in report.warnings(text) {
        flow.paragraph(BODY.bold().coloured(Colour::WARNING), &warning.what);
    }
    for sentence in report.passed_limits(text) {
        flow.paragraph(BODY.coloured(Colour::WARNING), &sentence);
    }
    flow.y += 4.0;
    channel_table(flow, report, text);

    let mut alerts: Vec<String> =
        report.alerts.iter().take(MOST_ALERTS).map(|alert| text.alert(alert).what).collect();
    match report.alerts.len() {
        0 => alerts.push(tr!(text, "report-no-alerts")),
        count if count > MOST_ALERTS => {
            alerts.push(tr!(text, "report-more-alerts", count = count - MOST_ALERTS))
        }
        _ => {}
    }
    let notes = (1..)
        .zip(&report.notes)
        .map(|(number, note)| format!("{number}.  {}", text.note(note, &report.setup)));
    let lists = [(tr!(text, "alerts"), alerts), (tr!(text, "notes"), notes.collect())];
    let lists: Vec<_> = lists.into_iter().filter(|(_, items)| !items.is_empty()).collect();
    let lines: usize =
        lists.iter().flat_map(|(_, items)| items).map(|item| BODY.wrapped(item, WIDTH).len()).sum();
    let height_of_lists = (lines + 1) as f32 * LINE_HEIGHT + lists.len() as f32 * HEADING_HEIGHT;
    charts(flow, report, text, flow.room() - height_of_lists);
    for (heading, items) in lists {
        flow.heading(&heading);
        for item in items {
            flow.paragraph(BODY, &item);
        }
    }
}

/// Draws the coverage, the number of alerts and each figure's total in large type.
fn tiles(flow: &mut Flow, report: &StationReport, text: Text) {
    let total = &report.daily.total;
    let mut tiles = vec![
        [text.percent(total.coverage), tr!(text, "report-coverage"), text.samples(total.samples)],
        [report.alerts.len().to_string(), tr!(text, "alerts"), tr!(text, "report-on-record")],
    ];
    for ColumnGroup { title, columns } in day_columns(report, &[], text) {
        tiles.extend(
            columns.iter().map(|column| [marked(column, total, text), column.heading.clone(), title.clone()]),
        );
    }
    let per_row = tiles.len().div_ceil(tiles.len().div_ceil(MOST_TILES_IN_A_ROW)).max(3);
    let width = (WIDTH + 6.0) / per_row as f32;
    for row in tiles.chunks(per_row) {
        let top = flow.y;
        for (place, [figure, name, detail]) in row.iter().enumerate() {
            let (left, page) = (LEFT + place as f32 * width, flow.page());
            page.rectangle([left, left + width - 6.0], [top, top + TILE_HEIGHT], Colour::TINT);
            for (baseline, style, words) in
                [(17.0, Style::plain(14.0).bold(), figure), (28.0, CELL, name), (37.0, SMALL, detail)]
            {
                page.text(
                    [left + 7.0, top + baseline],
                    Align::Left,
                    style,
                    &style.shortened(words, width - 18.0),
                );
            }
        }
        flow.y += TILE_HEIGHT + 5.0;
    }
}

fn channel_table(flow: &mut Flow, report: &StationReport, text: Text) {
    let mut columns = vec![column(tr!(text, "cli-channel"), 0.36, Align::Left)];
    columns.extend(figure_columns(text, 0.12));
    columns.push(column(tr!(text, "report-missing"), 0.16, Align::Right));
    let row = |&place: &usize| {
        let total = &report.daily.total;
        let missing = total.samples - total.channels[place].map_or(0, |all| u64::from(all.count));
        let missing = if missing == 0 { String::new() } else { text.count(missing) };
        [vec![report.daily.channels[place].name.clone()], period_figures(report, place, text), vec![missing]]
            .concat()
    };
    flow.table(&columns, &report.featured.iter().map(row).collect::<Vec<_>>(), ROW_HEIGHT, |_, _| {});
    if let more @ 1.. = report.wired.len() - report.featured.len() {
        flow.paragraph(SMALL, &tr!(text, "report-more-channels", count = more));
    }
    flow.y += 8.0;
}

/// The charts share `room`, in two columns if there are many.
fn charts(flow: &mut Flow, report: &StationReport, text: Text, room: f32) {
    let per_row = if report.featured.len() > 4 { 2 } else { 1 };
    let height = (room / report.featured.len().div_ceil(per_row) as f32).clamp(72.0, 190.0);
    for row in report.featured.chunks(per_row) {
        flow.make_room(height);
        let (top, width) = (flow.y, (WIDTH + 14.0) / row.len() as f32);
        for (number, &place) in row.iter().enumerate() {
            let left = LEFT + number as f32 * width;
            chart::draw(flow.page(), report, place, text, [left, left + width - 14.0], [top, top + height]);
        }
        flow.y += height;
    }
}

/// A group of the daily table, with the width of each of its columns.
type Measured<'a> = (&'a ColumnGroup, Vec<f32>);

fn measured<'a>(group: &'a ColumnGroup, report: &StationReport, text: Text) -> Measured<'a> {
    let widths = group.columns.iter().map(|column| {
        let cells =
            report.daily.days.iter().chain([&report.daily.total]).map(|day| column.in_words(text, day));
        let longest = cells.max_by_key(String::len).unwrap_or_default();
        CELL.bold().width(&longest).max(SMALL.width(&column.heading)) + 2.0 * CELL_PADDING + 1.0
    });
    let mut widths: Vec<f32> = widths.collect();
    let for_title = CELL.bold().width(&group.title).min(96.0) + 2.0 * CELL_PADDING + 2.0;
    let lacking = (for_title - widths.iter().sum::<f32>()).max(0.0) / widths.len() as f32;
    widths.iter_mut().for_each(|width| *width += lacking);
    (group, widths)
}

/// Columns that do not fit side by side go into further tables.
fn days(flow: &mut Flow, report: &StationReport, text: Text) {
    let groups = day_columns(report, &report.featured, text);
    let measured: Vec<Measured<'_>> = groups.iter().map(|group| measured(group, report, text)).collect();
    let (all, room) = (measured.iter().flat_map(|(_, widths)| widths).sum::<f32>(), WIDTH - DAY_WIDTH);
    let even_share = all / (all / room).ceil();
    let (mut tables, mut used): (Vec<Vec<Measured<'_>>>, f32) = (Vec::new(), f32::MAX);
    for group in measured {
        let width: f32 = group.1.iter().sum();
        if used + width > room || used > even_share + 0.5 {
            tables.push(Vec::new());
            used = 0.0;
        }
        used += width;
        tables.iter_mut().last().into_iter().for_each(|table| table.push(group.clone()));
    }
    let rows = report.daily.days.len() + 1;
    let row_height = if tables.len() > 1 || rows > 40 { 10.0 } else { 16.0 };
    let height = DAYS_HEADER_HEIGHT + rows as f32 * row_height + 6.0;
    if !tables.is_empty() {
        flow.make_room(height + HEADING_HEIGHT);
        flow.heading(&tr!(text, "report-days"));
        flow.paragraph(SMALL, &tr!(text, "report-marks"));
    }
    for (place, table) in tables.iter_mut().enumerate() {
        let stretch = (room / table.iter().flat_map(|(_, widths)| widths).sum::<f32>()).min(3.0);
        table.iter_mut().flat_map(|(_, widths)| widths).for_each(|width| *width *= stretch);
        if place > 0 {
            flow.y += 6.0;
            flow.make_room(height - 6.0);
        }
        day_table(flow, report, table, row_height, text);
    }
}

fn day_table(flow: &mut Flow, report: &StationReport, table: &[Measured<'_>], row_height: f32, text: Text) {
    let days = report.daily.days.iter().map(|day| (text.short_day(day.start), day, CELL));
    let rows = days.chain([(tr!(text, "report-period"), &report.daily.total, CELL.bold())]);
    for (number, (name, day, style)) in rows.enumerate() {
        if flow.make_room(row_height) || number == 0 {
            day_header(flow, table, text);
        }
        let top = flow.y;
        flow.y += row_height;
        let page = flow.page();
        if style.is_bold {
            page.rule([LEFT, RIGHT], top, Colour::WEAK);
        } else if !day.is_whole() || number % 2 == 1 {
            let shade = if day.is_whole() { Colour::TINT } else { Colour::WARNING.faded(0.12) };
            page.rectangle([LEFT, RIGHT], [top, top + row_height], shade);
        }
        day_row(page, table, (&name, day), style, top + row_height / 2.0 + 2.7, text);
    }
}

fn day_row(
    page: &mut super::canvas::Page,
    table: &[Measured<'_>],
    (name, day): (&str, &Day),
    style: Style,
    baseline: f32,
    text: Text,
) {
    let cell = |page: &mut super::canvas::Page, right: f32, words: &str, is_marked: bool| {
        page.text([right - CELL_PADDING - 1.0, baseline], Align::Right, style, words);
        if is_marked {
            page.text(
                [right - CELL_PADDING - 0.6, baseline],
                Align::Left,
                style.bold().coloured(Colour::WARNING),
                "*",
            );
        }
    };
    page.text([LEFT + CELL_PADDING, baseline], Align::Left, style, name);
    let mut right = LEFT + DAY_WIDTH;
    cell(page, right, &text.percent(day.coverage), !day.is_whole());
    for (column, width) in table.iter().flat_map(|(group, widths)| group.columns.iter().zip(widths)) {
        right += width;
        cell(page, right, &column.in_words(text, day), column.is_partial(day));
    }
}

fn day_header(flow: &mut Flow, table: &[Measured<'_>], text: Text) {
    flow.y += DAYS_HEADER_HEIGHT;
    let (bottom, mut left) = (flow.y, LEFT + DAY_WIDTH);
    let (page, baseline) = (flow.page(), bottom - 3.5);
    page.text([LEFT + CELL_PADDING, baseline], Align::Left, SMALL, &tr!(text, "data-day"));
    page.text(
        [left - CELL_PADDING - 1.0, baseline],
        Align::Right,
        SMALL,
        &tr!(text, "report-coverage-short"),
    );
    for (group, widths) in table {
        let width: f32 = widths.iter().sum();
        let title = CELL.bold().shortened(&group.title, width - 2.0 * CELL_PADDING);
        page.text([left + width - CELL_PADDING - 1.0, bottom - 15.0], Align::Right, CELL.bold(), &title);
        page.rule([left + 5.0, left + width - 2.0], bottom - 12.0, Colour::RULE);
        for (column, width) in group.columns.iter().zip(widths) {
            left += width;
            page.text([left - CELL_PADDING - 1.0, baseline], Align::Right, SMALL, &column.heading);
        }
    }
    page.rule([LEFT, RIGHT], bottom, Colour::WEAK);
}
