//! How a sheet is printed. Exports and reports share it.

use rust_xlsxwriter::{Worksheet, XlsxError};

const A4: u8 = 9;
/// Excel takes 255 UTF-16 units in a header, and a character can take two.
const LONGEST_HEADER: usize = 110;
/// The paper is this many pixels wide between its margins, upright and on its side.
const PAPER_WIDTHS: [f64; 2] = [697.0, 1026.0];
/// Type of 11 points is still legible at this share of its size.
const LEAST_SCALE: f64 = 0.6;
/// A table that must shrink more than this to stand upright is turned on its side.
const LEAST_UPRIGHT_SCALE: f64 = 0.8;
/// So many rows are shrunk to the height of one page, which keeps a month together.
const MOST_ROWS_ON_ONE_PAGE: [u32; 2] = [70, 48];
const CHARTS_PER_PAGE: u32 = 4;

/// `name` heads each page, and the sheet's name and the page's number end it.
pub fn name_pages(sheet: &mut Worksheet, name: &str) {
    let letters = name.chars().filter(|letter| !letter.is_control()).take(LONGEST_HEADER);
    // A single ampersand would begin a code, such as &D for the date.
    let name = letters.collect::<String>().replace('&', "&&");
    sheet.set_paper_size(A4).set_margins(0.5, 0.5, 0.65, 0.6, 0.3, 0.3);
    sheet.set_header(format!("&L{name}")).set_footer("&L&A&R&P / &N");
}

/// Fits a table to as few pages across as leave it legible. `widths` are in characters, and the first column is
/// repeated on each page.
pub fn fit_table(sheet: &mut Worksheet, widths: &[f64], rows: u32) -> Result<(), XlsxError> {
    let pixels = |widths: &[f64]| widths.iter().map(|width| 7.0 * width + 5.0).sum::<f64>();
    let is_wide = pixels(widths) * LEAST_UPRIGHT_SCALE > PAPER_WIDTHS[0];
    let (first, others) = widths.split_at(widths.len().min(1));
    let room = PAPER_WIDTHS[usize::from(is_wide)] / LEAST_SCALE - pixels(first);
    let across = (pixels(others) / room).ceil().max(1.0) as u16;
    // A height of 0 is as many pages as it takes.
    sheet.set_print_fit_to_pages(across, u16::from(rows <= MOST_ROWS_ON_ONE_PAGE[usize::from(is_wide)]));
    if is_wide {
        sheet.set_landscape();
    }
    sheet.set_repeat_columns(0, 0).map(drop)
}

/// Prints charts that stand one below another, each within `rows` and `columns` of the usual size, and none in two parts.
/// The scale is fixed, because Excel may ignore page breaks on a sheet that it is told to fit.
pub fn fit_charts(sheet: &mut Worksheet, count: u32, rows: u32, columns: u16) -> Result<(), XlsxError> {
    // A column of 64 pixels is wider where another font stands in for Calibri.
    let scale = PAPER_WIDTHS[0] / (f64::from(columns) * 64.0 * 1.1);
    let breaks: Vec<u32> =
        (1..count.div_ceil(CHARTS_PER_PAGE)).map(|page| page * CHARTS_PER_PAGE * rows).collect();
    sheet.set_print_scale((100.0 * scale) as u16).set_page_breaks(&breaks)?;
    sheet.set_print_area(0, 0, (count * rows).max(1) - 1, columns - 1).map(drop)
}
