//! A workbook with everything but its rows: the sheets, their headers, formats and page settings, and the charts.

use rust_xlsxwriter::{Format, FormatAlign, FormatBorder, Workbook, Worksheet, XlsxError};

use super::charts::Charts;
use super::sheets::Sheets;
use super::{cells, page};
use crate::logfile::export::records::Table;

pub(super) const TIME_WIDTH: f64 = 20.0;
/// A heading that is wider than this many characters goes on in a further line, unless it is one word.
const WIDEST_HEADING: f64 = 9.0;
const WIDEST_COLUMN: f64 = 80.0;
const MOST_HEADER_LINES: usize = 4;
const LINE_HEIGHT: f64 = 15.0;

/// Returns the workbook as a zip archive. Its sheets are the data, then the charts, then the events.
pub(super) fn outline(
    table: &Table<'_>,
    data: &Sheets,
    charts: Option<&Charts<'_>>,
    events: &Sheets,
) -> Result<Vec<u8>, XlsxError> {
    let (words, mut workbook) = (&table.export.words, Workbook::new());
    for format in cells::formats() {
        workbook.register_format(&format);
    }
    let numbered = |name: &str, place: usize| match place {
        0 => name.to_owned(),
        _ => format!("{name} {}", place + 1),
    };
    for (place, rows) in data.sheets.iter().enumerate() {
        data_sheet(workbook.add_worksheet().set_name(numbered(&words.data, place))?, table, rows.count)?;
    }
    if let Some(charts) = charts {
        workbook.push_worksheet(charts.sheet(words)?);
    }
    for (place, rows) in events.sheets.iter().enumerate() {
        let sheet = workbook.add_worksheet().set_name(numbered(&words.events, place))?;
        let headings = [(&*words.date_and_time, TIME_WIDTH), (&words.kind, 14.0), (&words.text, 70.0)];
        write_header(sheet, &headings, FormatAlign::Left, &[], rows.count)?;
        sheet.set_freeze_panes(1, 0)?;
    }
    let name = table.name();
    for sheet in workbook.worksheets_mut() {
        page::name_pages(sheet, &name);
    }
    workbook.save_to_buffer()
}

fn data_sheet(sheet: &mut Worksheet, table: &Table<'_>, rows: u32) -> Result<(), XlsxError> {
    let mut headings = vec![(table.export.words.date_and_time.as_str(), TIME_WIDTH)];
    sheet.set_column_format(0, &cells::time_format())?;
    for (number, column) in (1..).zip(&table.columns) {
        sheet.set_column_format(number, &cells::number_format(column.decimals))?;
        let width = heading_width(&column.heading).max(column.widest as f64 + 2.0).min(WIDEST_COLUMN);
        headings.push((&column.heading, width));
    }
    let starts: Vec<usize> = table.charted.iter().map(|one| one.first_column + 1).collect();
    write_header(sheet, &headings, FormatAlign::Right, &starts, rows)?;
    sheet.set_freeze_panes(1, 1).map(drop)
}

/// Returns the width that `text` takes in bold type, in the digits by which columns are measured.
fn text_width(text: &str) -> f64 {
    text.chars().count() as f64 * 1.15 + 1.0
}

/// Returns the least width that holds `heading` in a few lines, with no word broken.
fn heading_width(heading: &str) -> f64 {
    let mut width =
        heading.split(' ').map(text_width).fold(text_width(heading).min(WIDEST_HEADING), f64::max);
    while width < WIDEST_COLUMN && lines_of(heading, width) > MOST_HEADER_LINES {
        width += 1.0;
    }
    width
}

fn lines_of(heading: &str, width: f64) -> usize {
    let (mut lines, mut line) = (1, String::new());
    for word in heading.split(' ') {
        if !line.is_empty() && text_width(&format!("{line}{word}")) > width {
            lines += 1;
            line.clear();
        }
        line = format!("{line}{word} ");
    }
    lines
}

/// Each heading comes with its column's width. `align` is for all but the first. A printed page may begin with any
/// of the columns `starts`.
fn write_header(
    sheet: &mut Worksheet,
    headings: &[(&str, f64)],
    align: FormatAlign,
    starts: &[usize],
    rows: u32,
) -> Result<(), XlsxError> {
    let format =
        Format::new().set_bold().set_border_bottom(FormatBorder::Thin).set_background_color(0xE3F0E8);
    for (column, &(heading, width)) in (0..).zip(headings) {
        let format =
            format.clone().set_text_wrap().set_align(if column == 0 { FormatAlign::Left } else { align });
        // A string cell is never a formula, whatever it starts with.
        sheet.write_string_with_format(0, column, heading, &format)?.set_column_width(column, width)?;
    }
    let lines = headings.iter().map(|&(heading, width)| lines_of(heading, width)).max().unwrap_or(1);
    sheet.set_row_height(0, LINE_HEIGHT * lines.min(MOST_HEADER_LINES) as f64)?.set_repeat_rows(0, 0)?;
    let widths: Vec<f64> = headings.iter().map(|&(_, width)| width).collect();
    page::TablePages::new(&widths, starts).apply(sheet, rows + lines as u32)
}
