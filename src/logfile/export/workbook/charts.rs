//! The sheet of charts. Each channel has its own, since their scales differ.

use std::io;

use rayon::prelude::*;
use rust_xlsxwriter::{Chart, ChartAxisLabelPosition, ChartFont, ChartLine, ChartType, Worksheet, XlsxError};

use super::outline::TIME_WIDTH;
use super::packing::Piece;
use super::sheets::{Sheets, failed_in_temporary_folder};
use super::{cells, page};
use crate::logfile::export::records::{Charted, Table};
use crate::logfile::export::{EXCEL_ROWS, Words, excel_time};
use crate::logfile::{LogError, Monitor, Period, Stamp, is_unconnected};

/// Excel draws more points than this too slowly, so the charts get a reduced copy of longer data.
const MOST_CHARTED_ROWS: u32 = 30_000;
const CHART_PIXELS: usize = 2000;
const MOST_CHARTS: usize = 16;
/// Excel lets a title have 255 characters.
const LONGEST_TITLE: usize = 250;
const ROWS_PER_CHART: u32 = 16;
const COLUMNS_PER_CHART: u16 = 16;
/// The reduced copy starts in this column, to the right of the charts.
const COPY_COLUMN: u16 = 18;
const COPY_ROWS_AT_ONCE: usize = 500;

/// The points of one chart as `[seconds, value]`. An empty row between lines leaves their gap.
type Points = Vec<Option<[f64; 2]>>;

pub(super) struct Charts<'a> {
    charted: Vec<&'a Charted<'a>>,
    period: Period,
    /// Each chart has this many rows in the reduced copy, if they draw that in place of the data.
    copied_rows: Option<Vec<u32>>,
    data_rows: u32,
    pub copy: Sheets,
}

impl<'a> Charts<'a> {
    /// `period` is that of the rows in `data`.
    pub fn new(
        table: &'a Table<'a>,
        data: &Sheets,
        period: Period,
        monitor: &Monitor<'_>,
    ) -> Result<Self, LogError> {
        let mut charted: Vec<_> = table.charted.iter().collect();
        if charted.iter().any(|one| !is_unconnected(&one.channel.name)) {
            charted.retain(|one| !is_unconnected(&one.channel.name));
        }
        charted.truncate(MOST_CHARTS);
        let (data_rows, copy) = (data.sheets[0].count, Sheets::new(EXCEL_ROWS as u32));
        let mut charts = Self { charted, period, copied_rows: None, data_rows, copy };
        if data_rows > MOST_CHARTED_ROWS || data.sheets.len() > 1 {
            let points = charts.reduce(monitor)?;
            charts.write_copy(&points).map_err(failed_in_temporary_folder)?;
            charts.copied_rows = Some(points.iter().map(|points| points.len() as u32).collect());
        }
        Ok(charts)
    }

    fn reduce(&self, monitor: &Monitor<'_>) -> Result<Vec<Points>, LogError> {
        let mut all = Vec::new();
        for of_one_log in self.charted.chunk_by(|one, next| std::ptr::eq(one.index, next.index)) {
            monitor.passed(all.len() as f32 / self.charted.len() as f32)?;
            let reduced = of_one_log[0].index.reduce(self.period, CHART_PIXELS)?;
            for one in of_one_log {
                let lines = reduced.lines(one.channel.id, false).into_iter();
                all.push(lines.flat_map(|line| line.into_iter().map(Some).chain([None])).collect());
            }
        }
        Ok(all)
    }

    fn write_copy(&mut self, all: &[Points]) -> io::Result<()> {
        let pack = |rows: &[usize]| {
            Piece::of_each(rows, |out, &row| {
                cells::points_row(out, COPY_COLUMN, all.iter().map(|points| *points.get(row)?));
            })
        };
        let rows: Vec<usize> = (0..all.iter().map(Vec::len).max().unwrap_or(0)).collect();
        let pieces: Vec<Piece> = rows.par_chunks(COPY_ROWS_AT_ONCE).map(pack).collect::<io::Result<_>>()?;
        for (rows, piece) in rows.chunks(COPY_ROWS_AT_ONCE).zip(pieces) {
            self.copy.add(rows.len(), piece, |part| pack(&rows[part]))?;
        }
        Ok(())
    }

    /// Returns the sheet without the rows of its copy.
    pub fn sheet(&self, words: &Words) -> Result<Worksheet, XlsxError> {
        let mut sheet = Worksheet::new();
        sheet.set_name(&words.chart)?.set_screen_gridlines(false);
        for (place, charted) in (0_u16..).zip(&self.charted) {
            let (source, last_row, times, columns) = match &self.copied_rows {
                Some(rows) => {
                    let times = COPY_COLUMN + 2 * place;
                    sheet
                        .write_string(0, times, &words.date_and_time)?
                        .set_column_width(times, TIME_WIDTH)?;
                    sheet.write_string(0, times + 1, &charted.name)?;
                    (&words.chart, rows[usize::from(place)].max(1), times, times + 1..=times + 1)
                }
                None => {
                    let columns = charted.columns.start as u16 + 1..=charted.columns.end as u16;
                    (&words.data, self.data_rows, 0, columns)
                }
            };
            let mut chart = self.empty_chart(&charted.name);
            if columns.len() == 1 {
                chart.legend().set_hidden();
            }
            for column in columns {
                let series = chart.add_series().set_name((source.as_str(), 0, column));
                let cells = |column| (source.as_str(), 1, column, last_row, column);
                series.set_categories(cells(times)).set_values(cells(column));
                series.set_format(ChartLine::new().set_width(1.25));
            }
            // The offset keeps its upper edge off the page before.
            sheet.insert_chart_with_offset(u32::from(place) * ROWS_PER_CHART, 0, &chart, 0, 10)?;
        }
        page::fit_charts(&mut sheet, self.charted.len() as u32, ROWS_PER_CHART, COLUMNS_PER_CHART)?;
        Ok(sheet)
    }

    fn empty_chart(&self, name: &str) -> Chart {
        let (mut chart, Period { from, to }) = (Chart::new(ChartType::ScatterStraight), self.period);
        title_chart(&mut chart, name);
        let pattern = if self.period.seconds() > 3 * Stamp::DAY { "dd/mm/yy" } else { "dd/mm hh:mm" };
        let axis = chart.x_axis().set_num_format(pattern).set_label_position(ChartAxisLabelPosition::Low);
        axis.set_min(excel_time(from.0 as f64)).set_max(excel_time((to.0 + 1) as f64));
        chart.y_axis().set_major_gridlines_line(ChartLine::new().set_color(0xDDE2DB));
        chart.set_width(1000).set_height(300);
        chart
    }
}

/// The title is given as text, because a chart of a minimum, mean and maximum has no cell with its channel's name alone.
fn title_chart(chart: &mut Chart, name: &str) {
    let name = &name[..name.floor_char_boundary(LONGEST_TITLE)];
    // rust_xlsxwriter takes `=(x)` or `A!B1` for a reference, but not with spaces around it.
    let could_be_a_reference = name.starts_with('=') || name.contains('!');
    let name =
        name.replace(|letter: char| letter.is_control() || matches!(letter, '\u{FFFE}' | '\u{FFFF}'), " ");
    let title = if could_be_a_reference { format!(" {name} ") } else { name };
    chart.title().set_name(&title).set_font(ChartFont::new().set_size(13).set_bold());
}

/// Puts each series' line before its marker, as the schema demands. rust_xlsxwriter writes them the other way round
/// in a scatter chart.
pub(super) fn in_schema_order(chart: &str) -> String {
    const MARKER: &str = r#"<c:marker><c:symbol val="none"/></c:marker>"#;
    const LINE: [&str; 2] = ["<c:spPr>", "</c:spPr>"];
    let marker_first = [MARKER, LINE[0]].concat();
    let mut parts = chart.split(&marker_first);
    let mut ordered = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        ordered += LINE[0];
        ordered += &part.replacen(LINE[1], &[LINE[1], MARKER].concat(), 1);
    }
    ordered
}
