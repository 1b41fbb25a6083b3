//! A report as a workbook that prints well: a sheet for each station, with its days as numbers.

use rust_xlsxwriter::{
    Chart, ChartAxisLabelPosition, ChartEmptyCells, ChartLine, ChartMarker, ChartMarkerType, ChartType,
    Format, FormatAlign, FormatBorder, Workbook, Worksheet, XlsxError,
};

use super::columns::{ColumnGroup, day_columns};
use super::contents::common_period_name;
use super::{Output, StationReport};
use crate::analysis::Day;
use crate::logfile::{ChannelKind, TablePages, excel_time, fit_charts, name_pages};
use crate::text::{Problem, Text, tr};

/// The group titles are in this row, and the headings in the next.
const HEADER_ROW: u32 = 4;
/// The day, its coverage and its number of samples come before the channels.
const FIRST_CHANNEL_COLUMN: u16 = 3;
/// A list below the table is at least this many columns wide, of the usual width if the table has fewer.
const LEAST_COLUMNS: usize = 10;
const USUAL_WIDTH: f64 = 8.43;
const ROWS_PER_CHART: u32 = 12;
const COLUMNS_PER_CHART: u16 = 11;

pub(super) fn workbook(
    reports: &[StationReport],
    left_out: &[Problem],
    Output { text, .. }: &Output<'_>,
) -> Result<Vec<u8>, XlsxError> {
    let (text, mut book, mut names) = (*text, Workbook::new(), SheetNames::default());
    if reports.len() + left_out.len() > 1 {
        summary(
            book.add_worksheet().set_name(names.unused(&tr!(text, "overview")))?,
            reports,
            left_out,
            text,
        )?;
    }
    for report in reports {
        let (name, groups) =
            (names.unused(report.station.name.as_str()), day_columns(report, &report.wired, text));
        station(book.add_worksheet().set_name(&name)?, report, &groups, text)?;
        if reports.len() == 1 && !report.featured.is_empty() {
            let sheet = book.add_worksheet().set_name(names.unused(&tr!(text, "export-sheet-charts")))?;
            set_up_page(sheet, &station_title(report, text));
            charts(sheet, &name, report, &groups[..report.featured.len()])?;
        }
    }
    book.save_to_buffer()
}

/// Excel refuses some characters, more than 31 of them, and two names that differ only in case.
#[derive(Default)]
struct SheetNames(Vec<String>);

impl SheetNames {
    fn unused(&mut self, wanted: &str) -> String {
        let plain = wanted.replace(['[', ']', ':', '*', '?', '/', '\\', '\'', '!'], " ");
        let stem = plain[..plain.floor_char_boundary(26)].trim();
        let mut names =
            std::iter::once(stem.to_owned()).chain((2_u32..).map(|copy| format!("{stem} {copy}")));
        let is_free = |name: &String| {
            !["", "history"].contains(&&*name.to_lowercase()) && !self.0.contains(&name.to_lowercase())
        };
        let name = names.find(is_free).unwrap_or_default();
        self.0.push(name.to_lowercase());
        name
    }
}

fn set_up_page(sheet: &mut Worksheet, words: &str) {
    name_pages(sheet.set_screen_gridlines(false), words);
}

fn station_title(report: &StationReport, text: Text) -> String {
    format!("{} · {}", report.station.name, report.period_name(text))
}

fn heading() -> Format {
    Format::new().set_bold().set_background_color(0xE3F0E8).set_align(FormatAlign::Right).set_text_wrap()
}

fn number(decimals: u8) -> Format {
    Format::new().set_num_format(format!("{:.*}", usize::from(decimals.min(15)), 0.0))
}

/// A string cell is never a formula, whatever it starts with.
fn title(sheet: &mut Worksheet, words: &str) -> Result<(), XlsxError> {
    set_up_page(sheet, words);
    sheet
        .set_row_height(0, 24)?
        .write_string_with_format(0, 0, words, &Format::new().set_bold().set_font_size(16))
        .map(drop)
}

fn summary(
    sheet: &mut Worksheet,
    reports: &[StationReport],
    left_out: &[Problem],
    text: Text,
) -> Result<(), XlsxError> {
    title(sheet, &format!("{} · {}", tr!(text, "report-title"), common_period_name(reports, text)))?;
    let ids = ["report-station", "report-coverage", "export-samples", "alerts", "notes"];
    for (column, id) in (0..).zip(ids) {
        let format = if column == 0 { heading().set_align(FormatAlign::Left) } else { heading() };
        sheet
            .write_string_with_format(2, column, text.message(id, &[]), &format)?
            .set_column_width(column, if column == 0 { 36 } else { 14 })?;
    }
    for (row, report) in (3..).zip(reports) {
        let total = &report.daily.total;
        sheet.write_string(row, 0, report.station.name.as_str())?;
        sheet.write_number_with_format(row, 1, total.coverage, &Format::new().set_num_format("0.0%"))?;
        sheet.write_row(
            row,
            2,
            [total.samples as f64, report.alerts.len() as f64, report.notes.len() as f64],
        )?;
    }
    sheet.write_column(reports.len() as u32 + 4, 0, left_out.iter().map(|problem| &problem.what))?;
    sheet.set_repeat_rows(2, 2)?.set_print_fit_to_pages(1, 0);
    Ok(())
}

fn station(
    sheet: &mut Worksheet,
    report: &StationReport,
    groups: &[ColumnGroup],
    text: Text,
) -> Result<(), XlsxError> {
    title(sheet, &station_title(report, text))?;
    sheet.write_string(1, 0, report.completeness(text))?.write_string(
        2,
        0,
        tr!(text, "report-marks-workbook"),
    )?;
    let (mut widths, starts) = header(sheet, groups, text)?;
    widths.resize(widths.len().max(LEAST_COLUMNS), USUAL_WIDTH);
    let pages = TablePages::new(&widths, &starts);
    let mut row = HEADER_ROW + 1;
    for day in &report.daily.days {
        row += 1;
        let shaded =
            |format: Format| if day.is_whole() { format } else { format.set_background_color(0xF7EBD9) };
        let date = Format::new().set_num_format("dd/mm/yyyy").set_align(FormatAlign::Left);
        sheet.write_number_with_format(row, 0, excel_time(day.start.0 as f64), &shaded(date))?;
        day_row(sheet, row, day, groups, shaded)?;
    }
    row += 1;
    let bold = |format: Format| format.set_bold().set_border_top(FormatBorder::Thin);
    sheet.write_string_with_format(row, 0, tr!(text, "report-period"), &bold(Format::new()))?;
    day_row(sheet, row, &report.daily.total, groups, bold)?;

    let mut alerts: Vec<String> = report.alerts.iter().map(|alert| text.alert(alert).what).collect();
    alerts.extend(alerts.is_empty().then(|| tr!(text, "report-no-alerts")));
    let lists = [
        (
            tr!(text, "state-attention"),
            report
                .warnings(text)
                .into_iter()
                .map(|warning| warning.what)
                .chain(report.passed_limits(text))
                .collect(),
        ),
        (tr!(text, "alerts"), alerts),
        (tr!(text, "notes"), report.notes.iter().map(|note| text.note(note, &report.setup)).collect()),
    ];
    let last_column = pages.columns_on_first_page() - 1;
    for (name, items) in lists.into_iter().filter(|(_, items)| !items.is_empty()) {
        row += 2;
        sheet.write_string_with_format(row, 0, name, &Format::new().set_bold())?;
        for item in items {
            row += 1;
            // A merged cell does not grow with its text.
            let lines = item.chars().count().div_ceil(8 * usize::from(last_column + 1));
            sheet.merge_range(
                row,
                0,
                row,
                last_column,
                &item,
                &Format::new().set_text_wrap().set_align(FormatAlign::Top),
            )?;
            sheet.set_row_height(row, (15 * lines).min(400) as f64)?;
        }
    }
    sheet.set_freeze_panes(HEADER_ROW + 2, 1)?.set_repeat_rows(HEADER_ROW, HEADER_ROW + 1)?;
    pages.apply(sheet, row + 1)
}

/// Returns the width of each column, and the first column of each group.
fn header(
    sheet: &mut Worksheet,
    groups: &[ColumnGroup],
    text: Text,
) -> Result<(Vec<f64>, Vec<usize>), XlsxError> {
    let (mut widths, mut starts) = (vec![15.0; FIRST_CHANNEL_COLUMN.into()], Vec::new());
    let ruled = heading().set_border_bottom(FormatBorder::Thin);
    for (column, id) in (0..).zip(["data-day", "report-coverage", "export-samples"]) {
        let format = if column == 0 { ruled.clone().set_align(FormatAlign::Left) } else { ruled.clone() };
        sheet.write_blank(HEADER_ROW, column, &heading())?;
        sheet.write_string_with_format(HEADER_ROW + 1, column, text.message(id, &[]), &format)?;
    }
    let mut column = FIRST_CHANNEL_COLUMN;
    for ColumnGroup { title, columns } in groups {
        starts.push(widths.len());
        let format = heading().set_align(FormatAlign::Center).set_border_left(FormatBorder::Thin);
        match columns.len() as u16 {
            1 => sheet.write_string_with_format(HEADER_ROW, column, title, &format)?,
            count => sheet.merge_range(HEADER_ROW, column, HEADER_ROW, column + count - 1, title, &format)?,
        };
        for one in columns {
            let width =
                (title.chars().count() / columns.len()).max(one.heading.chars().count()).clamp(6, 22) + 2;
            sheet.write_string_with_format(HEADER_ROW + 1, column, &one.heading, &ruled)?;
            widths.push(width as f64);
            column += 1;
        }
    }
    for (column, &width) in (0..).zip(&widths) {
        sheet.set_column_width(column, width)?;
    }
    Ok((widths, starts))
}

fn day_row(
    sheet: &mut Worksheet,
    row: u32,
    day: &Day,
    groups: &[ColumnGroup],
    styled: impl Fn(Format) -> Format,
) -> Result<(), XlsxError> {
    let mark = if day.is_whole() { "0%" } else { "0.0%\" *\"" };
    sheet.write_number_with_format(row, 1, day.coverage, &styled(Format::new().set_num_format(mark)))?;
    sheet.write_number_with_format(row, 2, day.samples as f64, &styled(number(0)))?;
    for (place, column) in (FIRST_CHANNEL_COLUMN..).zip(groups.iter().flat_map(|group| &group.columns)) {
        let format = styled(number(column.decimals));
        let format =
            if column.is_partial(day) { format.set_italic().set_font_color(0x955800) } else { format };
        match column.value(day) {
            Some(value) => sheet.write_number_with_format(row, place, value, &format)?,
            None => sheet.write_blank(row, place, &format)?,
        };
    }
    Ok(())
}

/// The charts draw the cells of the sheet `source`, so they follow a correction made there.
fn charts(
    sheet: &mut Worksheet,
    source: &str,
    report: &StationReport,
    groups: &[ColumnGroup],
) -> Result<(), XlsxError> {
    let (first_row, mut column) = (HEADER_ROW + 2, FIRST_CHANNEL_COLUMN);
    let cells = |column| (source, first_row, column, first_row + report.daily.days.len() as u32 - 1, column);
    for (place, group) in (0..).zip(groups) {
        let is_direction =
            report.daily.channels[report.featured[place as usize]].kind == Some(ChannelKind::Direction);
        let has_bars = group.columns.len() == 1 && !is_direction;
        let mut chart = Chart::new(if has_bars { ChartType::Column } else { ChartType::Line });
        chart.title().set_name((source, HEADER_ROW, column));
        for (_, colour) in group.columns.iter().zip([0x1A63C4, 0x1B7347, 0xC8431B]) {
            let series = chart.add_series().set_name((source, HEADER_ROW + 1, column));
            series.set_categories(cells(0)).set_values(cells(column));
            if is_direction {
                // A line from 359° to 1° would cross the whole chart.
                series.set_format(ChartLine::new().set_hidden(true));
                series.set_marker(ChartMarker::new().set_type(ChartMarkerType::Circle));
            } else if !has_bars {
                series.set_format(ChartLine::new().set_color(colour).set_width(1.5));
            }
            column += 1;
        }
        chart.x_axis().set_num_format("dd/mm").set_label_position(ChartAxisLabelPosition::Low);
        chart.show_empty_cells_as(ChartEmptyCells::Gaps).set_width(690).set_height(230);
        // The offset keeps its upper edge off the page before.
        sheet.insert_chart_with_offset(place * ROWS_PER_CHART, 0, &chart, 0, 5)?;
    }
    fit_charts(sheet, groups.len() as u32, ROWS_PER_CHART, COLUMNS_PER_CHART)
}
