//! How a sheet is printed. Exports and reports share it.

use rust_xlsxwriter::{Worksheet, XlsxError};

const A4: u8 = 9;
/// Excel takes 255 UTF-16 units in a header, and a character can take two.
const LONGEST_HEADER: usize = 110;
/// The paper is this many pixels wide between its margins, upright and on its side.
const PAPER_WIDTHS: [f64; 2] = [697.0, 1026.0];
/// Type of 11 points is still legible at this share of its size.
const LEAST_SCALE: f64 = 0.55;
/// A month's rows fit the height of a page on its side at this scale.
const MONTH_SCALE: f64 = 0.7;
/// Columns are up to this much wider where another font stands in for Calibri.
const FONT_ALLOWANCE: f64 = 1.35;
/// A table that must shrink more than this to stand upright is turned on its side.
const LEAST_UPRIGHT_SCALE: f64 = 0.8;
/// So many rows are shrunk to the height of one page, which keeps a month together.
const MOST_ROWS_ON_ONE_PAGE: [u32; 2] = [70, 48];
/// Excel takes no more on a sheet, and chooses any further ones itself.
const MOST_BREAKS: usize = 1023;
const CHARTS_PER_PAGE: u32 = 4;

/// `name` heads each page, and the sheet's name and the page's number end it.
pub fn name_pages(sheet: &mut Worksheet, name: &str) {
    let letters = name.chars().filter(|letter| !letter.is_control()).take(LONGEST_HEADER);
    // A single ampersand would begin a code, such as &D for the date.
    let name = letters.collect::<String>().replace('&', "&&");
    sheet.set_paper_size(A4).set_margins(0.5, 0.5, 0.65, 0.6, 0.3, 0.3);
    sheet.set_header(format!("&L{name}")).set_footer("&L&A&R&P / &N");
}

/// How a table is spread over as few pages across as leave it legible. Its first column is repeated on each.
pub struct TablePages {
    is_wide: bool,
    /// Each page after the first begins with one of these columns.
    breaks: Vec<u32>,
    /// The widest page needs so many pixels.
    widest: f64,
    columns: u16,
}

fn pixels(widths: &[f64]) -> f64 {
    widths.iter().map(|width| 7.0 * width + 5.0).sum()
}

impl TablePages {
    /// `widths` are in characters. A page may begin with any of the columns `starts`, which keeps a channel's together.
    pub fn new(widths: &[f64], starts: &[usize]) -> Self {
        let is_wide = pixels(widths) * LEAST_UPRIGHT_SCALE > PAPER_WIDTHS[0];
        let room = PAPER_WIDTHS[usize::from(is_wide)] / LEAST_SCALE;
        let mut pages = Self { is_wide, breaks: Vec::new(), widest: 0.0, columns: widths.len() as u16 };
        if pixels(widths) <= room {
            return pages;
        }
        let needed =
            |from: usize, to: usize| FONT_ALLOWANCE * (pixels(&widths[..1]) + pixels(&widths[from..to]));
        let (mut page_start, mut group_start) = (1, 1);
        for group_end in starts.iter().copied().chain([widths.len()]) {
            if group_start > page_start && needed(page_start, group_end) > room {
                page_start = group_start;
                pages.breaks.push(page_start as u32);
            }
            pages.widest = pages.widest.max(needed(page_start, group_end));
            group_start = group_end;
        }
        pages.breaks.truncate(MOST_BREAKS);
        pages
    }

    pub fn columns_on_first_page(&self) -> u16 {
        self.breaks.first().map_or(self.columns, |&column| column as u16)
    }

    pub fn apply(&self, sheet: &mut Worksheet, rows: u32) -> Result<(), XlsxError> {
        if self.breaks.is_empty() {
            // A height of 0 is as many pages as it takes.
            sheet.set_print_fit_to_pages(
                1,
                u16::from(rows <= MOST_ROWS_ON_ONE_PAGE[usize::from(self.is_wide)]),
            );
        } else {
            // A spreadsheet that is told to fit several pages across chooses its own breaks.
            let scale = (PAPER_WIDTHS[1] / self.widest).min(MONTH_SCALE);
            sheet.set_print_scale((100.0 * scale) as u16).set_vertical_page_breaks(&self.breaks)?;
        }
        if self.is_wide {
            sheet.set_landscape();
        }
        sheet.set_repeat_columns(0, 0).map(drop)
    }
}

/// Prints charts that stand one below another, each within `rows` and `columns`, and none in two parts.
/// No fixed scale would do, since the columns' width depends on the reader's fonts.
pub fn fit_charts(sheet: &mut Worksheet, count: u32, rows: u32, columns: u16) -> Result<(), XlsxError> {
    let breaks: Vec<u32> =
        (1..count.div_ceil(CHARTS_PER_PAGE)).map(|page| page * CHARTS_PER_PAGE * rows).collect();
    sheet.set_print_fit_to_pages(1, 0).set_page_breaks(&breaks)?;
    sheet.set_print_area(0, 0, (count * rows).max(1) - 1, columns - 1).map(drop)
}
