//! An Excel workbook: the data on as many sheets as it takes, then charts, then events.

use std::io::{self, BufWriter, Write};
use std::panic::PanicHookInfo;

use rust_xlsxwriter::{Chart, ChartType, Format, FormatAlign, FormatBorder, Workbook, Worksheet, XlsxError};

use super::records::{Charted, Record, Table};
use crate::link::Cancel;
use crate::logfile::{
    FileError, LogError, Mark, MarkKind, Monitor, Period, Reduced, Replacement, Stamp, is_unconnected,
};

/// This is Excel's day number for 1 January 1970.
const EPOCH_DAY: f64 = 25_569.0;
const MOST_CELLS_IN_MEMORY: u64 = 200_000;
const TIME_WIDTH: f64 = 20.0;
/// Excel draws more points than this too slowly, so the charts get a reduced copy of longer data.
const MOST_CHARTED_ROWS: u64 = 30_000;
const CHART_PIXELS: usize = 2000;
const MOST_CHARTS: usize = 16;
const ROWS_PER_CHART: u32 = 16;
/// The reduced copy starts in this column, to the right of the charts.
const COPY_COLUMN: u16 = 18;
/// Zipping takes about as long as writing the rows.
const ROWS_SHARE: f32 = 0.5;

/// Returns the number by which a spreadsheet knows a time.
pub fn excel_time(seconds: f64) -> f64 {
    seconds / Stamp::DAY as f64 + EPOCH_DAY
}

struct Book<'a> {
    workbook: Workbook,
    table: &'a Table<'a>,
    time_format: Format,
    sheet_rows: u32,
    /// Rows go through temporary files instead of memory.
    streams: bool,
    data_sheets: usize,
    /// This is the next free row of the last data sheet.
    row: u32,
    /// Events are few, and their sheet comes last, so it is kept in memory.
    events: Worksheet,
    event_row: u32,
    written: Option<Period>,
}

/// rust_xlsxwriter panics when it cannot write to its temporary files, which an export reports as a full disk.
pub fn is_full_disk(panic: &PanicHookInfo<'_>) -> bool {
    let by_the_crate = panic.location().is_some_and(|place| place.file().contains("rust_xlsxwriter"));
    by_the_crate
        && panic.payload_as_str().is_some_and(|message| message.contains("Os {") || message.contains("write"))
}

/// `sheet_rows` counts the header. See [`is_full_disk`].
pub(super) fn write(
    table: &Table<'_>,
    monitor: &Monitor<'_>,
    file: &Replacement,
    sheet_rows: u32,
) -> Result<u64, LogError> {
    let failed = |error| match error {
        _ if monitor.cancel.is_cancelled() => LogError::Cancelled,
        XlsxError::IoError(error) => file.failed(&error).into(),
        XlsxError::TempFileError(folder, error) => FileError::from_io(folder.as_ref(), &error).into(),
        // A failed write while zipping comes wrapped.
        other => match std::error::Error::source(&other).and_then(|source| source.downcast_ref()) {
            Some(error) => file.failed(error).into(),
            None => FileError::Other { path: table.export.target.clone(), detail: other.to_string() }.into(),
        },
    };
    let mut book = Book::new(table, sheet_rows).map_err(failed)?;
    let rows_watch =
        Monitor { cancel: monitor.cancel, progress: &|fraction| (monitor.progress)(fraction * ROWS_SHARE) };
    let rows = table.each(&rows_watch, &mut |record| {
        match record {
            Record::Row(time, values) => book.add_row(time, values),
            Record::Mark(label, mark) => book.add_mark(label, mark),
        }
        .map_err(failed)
    })?;
    if let Some(period) = book.written {
        let mut charted: Vec<_> = table.charted.iter().collect();
        if charted.iter().any(|one| !is_unconnected(&one.channel.name)) {
            charted.retain(|one| !is_unconnected(&one.channel.name));
        }
        let needs_copy = rows > MOST_CHARTED_ROWS || book.data_sheets > 1;
        let mut charts: Vec<(&Charted<'_>, Option<Reduced>)> = Vec::new();
        for one in charted.into_iter().take(MOST_CHARTS) {
            let reduced = match charts.last() {
                Some((last, reduced)) if std::ptr::eq(last.index, one.index) => reduced.clone(),
                _ => needs_copy.then(|| one.index.reduce(period, CHART_PIXELS)).transpose()?,
            };
            charts.push((one, reduced));
        }
        book.add_charts(period, &charts).map_err(failed)?;
    }
    let Book { mut workbook, events, .. } = book;
    workbook.push_worksheet(events);
    let mut out = BufWriter::new(Cancellable(file.file(), monitor.cancel));
    workbook.save_to_writer(&mut out).map_err(failed)?;
    out.flush().map_err(|error| failed(error.into()))?;
    Ok(rows)
}

fn write_header(sheet: &mut Worksheet, headings: &[(&str, f64)], numbers: bool) -> Result<(), XlsxError> {
    let format =
        Format::new().set_bold().set_border_bottom(FormatBorder::Thin).set_background_color(0xE3F0E8);
    for (column, &(heading, least_width)) in (0..).zip(headings) {
        let align = if numbers && column > 0 { FormatAlign::Right } else { FormatAlign::Left };
        // A string cell is never a formula, whatever it starts with.
        sheet.write_string_with_format(0, column, heading, &format.clone().set_align(align))?;
        let width = least_width.max(heading.chars().count() as f64 * 1.15 + 2.0).min(80.0);
        sheet.set_column_width(column, width)?;
    }
    sheet.set_freeze_panes(1, u16::from(numbers)).map(drop)
}

impl<'a> Book<'a> {
    fn new(table: &'a Table<'a>, sheet_rows: u32) -> Result<Self, XlsxError> {
        let words = &table.export.words;
        let mut events = Worksheet::new();
        events.set_name(&words.events)?;
        let headings = [(&*words.date_and_time, TIME_WIDTH), (&words.kind, 14.0), (&words.text, 70.0)];
        write_header(&mut events, &headings, false)?;
        let mut book = Self {
            workbook: Workbook::new(),
            table,
            time_format: Format::new().set_num_format("dd/mm/yyyy hh:mm:ss").set_align(FormatAlign::Left),
            sheet_rows,
            streams: table.most_rows() * (3 * table.charted.len() as u64 + 2) > MOST_CELLS_IN_MEMORY,
            data_sheets: 0,
            row: 0,
            events,
            event_row: 1,
            written: None,
        };
        // A sheet's text may pass 4 GiB, at some 50 bytes a cell. Not every spreadsheet reads such an archive.
        let cells = table.most_rows().min(sheet_rows.into()) * (table.columns.len() as u64 + 1);
        book.workbook.use_zip_large_file(cells > 70_000_000);
        book.add_data_sheet()?;
        Ok(book)
    }

    fn add_data_sheet(&mut self) -> Result<(), XlsxError> {
        self.data_sheets += 1;
        let words = &self.table.export.words;
        let sheet = if self.streams {
            self.workbook.add_worksheet_with_constant_memory()?
        } else {
            self.workbook.add_worksheet()
        };
        sheet.set_name(if self.data_sheets == 1 {
            words.data.clone()
        } else {
            format!("{} {}", words.data, self.data_sheets)
        })?;
        sheet.set_column_format(0, &self.time_format)?;
        for (number, column) in (1..).zip(&self.table.columns) {
            let pattern = format!("{:.*}", usize::from(column.decimals.min(15)), 0.0);
            sheet.set_column_format(number, &Format::new().set_num_format(pattern))?;
        }
        let numbers =
            self.table.columns.iter().map(|column| (column.heading.as_str(), column.widest as f64 + 2.0));
        let headings: Vec<_> =
            [(words.date_and_time.as_str(), TIME_WIDTH)].into_iter().chain(numbers).collect();
        self.row = 1;
        write_header(sheet, &headings, true)
    }

    fn add_row(&mut self, time: Stamp, values: &[f64]) -> Result<(), XlsxError> {
        if self.row == self.sheet_rows {
            self.add_data_sheet()?;
        }
        let sheet = self.workbook.worksheet_from_index(self.data_sheets - 1)?;
        sheet.write_number(self.row, 0, excel_time(time.0 as f64))?;
        for (column, &value) in (1..).zip(values).filter(|(_, value)| !value.is_nan()) {
            sheet.write_number(self.row, column, value)?;
        }
        self.row += 1;
        let Period { from, to } = self.written.unwrap_or(Period { from: time, to: time });
        self.written = Some(Period { from: from.min(time), to: to.max(time) });
        Ok(())
    }

    /// Past the row limit this fails, rather than cut the list short.
    fn add_mark(&mut self, label: &str, mark: &Mark) -> Result<(), XlsxError> {
        let (words, row) = (&self.table.export.words, self.event_row);
        if let Some(time) = mark.time {
            self.events.write_number_with_format(row, 0, excel_time(time.0 as f64), &self.time_format)?;
        }
        let kind = if mark.kind == MarkKind::Event { &words.event } else { &words.power_on };
        self.events.write_string(row, 1, kind)?;
        let joint = if label.is_empty() { "" } else { ": " };
        self.events.write_string(row, 2, format!("{label}{joint}{}", mark.text))?;
        self.event_row += 1;
        Ok(())
    }

    /// Adds a chart for each channel, since their scales differ. A reduced copy is drawn in place of the data.
    fn add_charts(
        &mut self,
        period: Period,
        charts: &[(&Charted<'_>, Option<Reduced>)],
    ) -> Result<(), XlsxError> {
        let words = &self.table.export.words;
        let mut sheet = Worksheet::new();
        sheet.set_name(&words.chart)?.set_screen_gridlines(false);
        for (place, (charted, reduced)) in (0_u16..).zip(charts) {
            let mut chart = Chart::new(ChartType::ScatterStraight);
            let (source, last_row, times, columns) = match reduced {
                Some(reduced) => {
                    let (times, lines) = (COPY_COLUMN + 2 * place, reduced.lines(charted.channel.id, false));
                    let last_row = self.copy_lines(&mut sheet, times, &charted.name, &lines)?;
                    (&words.chart, last_row, times, times + 1..=times + 1)
                }
                None => (
                    &words.data,
                    self.row - 1,
                    0,
                    charted.columns.start as u16 + 1..=charted.columns.end as u16,
                ),
            };
            if columns.len() == 1 {
                chart.legend().set_hidden();
                // By reference, because a title given as text is taken for a formula if it looks like one.
                chart.title().set_name((source.as_str(), 0, *columns.start()));
            }
            for column in columns {
                let series = chart.add_series().set_name((source.as_str(), 0, column));
                let cells = |column| (source.as_str(), 1, column, last_row, column);
                series.set_categories(cells(times)).set_values(cells(column));
                series.set_format(rust_xlsxwriter::ChartLine::new().set_width(1.25));
            }
            let pattern = if period.seconds() > 3 * Stamp::DAY { "dd/mm/yy" } else { "dd/mm hh:mm" };
            chart
                .x_axis()
                .set_num_format(pattern)
                .set_label_position(rust_xlsxwriter::ChartAxisLabelPosition::Low);
            chart
                .x_axis()
                .set_min(excel_time(period.from.0 as f64))
                .set_max(excel_time((period.to.0 + 1) as f64));
            chart.set_width(1000).set_height(300);
            sheet.insert_chart(u32::from(place) * ROWS_PER_CHART, 0, &chart)?;
        }
        self.workbook.push_worksheet(sheet);
        Ok(())
    }

    /// An empty row between lines leaves their gap. Returns the last row.
    fn copy_lines(
        &self,
        sheet: &mut Worksheet,
        column: u16,
        name: &str,
        lines: &[Vec<[f64; 2]>],
    ) -> Result<u32, XlsxError> {
        sheet
            .write_string(0, column, &self.table.export.words.date_and_time)?
            .set_column_width(column, TIME_WIDTH)?;
        sheet.write_string(0, column + 1, name)?;
        let mut row = 0;
        for line in lines {
            for &[seconds, value] in line {
                row += 1;
                sheet
                    .write_number_with_format(row, column, excel_time(seconds), &self.time_format)?
                    .write_number(row, column + 1, value)?;
            }
            row += 1;
        }
        Ok(row.max(1))
    }
}

/// Lets a cancel reach the zipping, which is one long call.
struct Cancellable<'a>(&'a std::fs::File, &'a Cancel);

impl Write for Cancellable<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.1.is_cancelled() { Err(io::ErrorKind::Other.into()) } else { self.0.write(bytes) }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}
