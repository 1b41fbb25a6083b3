### Logs: reading, charting and exporting

log-samples = { $samples ->
        [one] 1 sample
       *[other] { $count } samples
    }
log-event = Event
log-power-on = Power-on
log-min = min
log-mean = mean
log-max = max
log-damaged-line = Line { $line }, { $cause }: { $words }
log-unreadable = unreadable
log-wrong-width = too few or too many values
log-no-such-date = no such date
log-too-long = longer than { $most } bytes
log-exported = { $rows ->
        [one] 1 row
       *[other] { $count } rows
    } exported to { $file }

## Inside exported files. Sheet names have at most 28 characters.

export-date = Date
export-time = Time
export-date-and-time = Date and time
export-samples = Samples
export-sheet-data = Data
export-sheet-charts = Charts
export-sheet-events = Events
export-kind = Kind
export-text = Text

## The Data tab

tab-data = Data
see-data = See the charts
open = Open
open-log = Open a log file
opened-logs = Open files
close-log = Close file
drop-to-open = Drop a log file to open it
data-reading = Reading { $file }
data-read-again = Read it again
data-download-first = Press Download or Record, and the charts appear here as the samples arrive.
data-only-header = The file has a header, but no rows under it so far.
data-no-channel = No channel is shown
data-no-channel-advice = Tick one in the list of channels above.
data-chart = Chart
data-table = Table
data-chart-of = Chart of { $channels }
data-channels = Channels { $shown }/{ $all }
data-all-channels = All
data-no-channels = None
data-stretches = The samples fall in periods years apart. The logger’s clock was probably reset.
data-skipped = { $lines ->
        [one] 1 line skipped
       *[other] { $count } lines skipped
    }
data-skipped-note = These lines are damaged, and are left out of charts and exports. The file is unchanged.
data-and-more = and { $count } more
data-day = Day
data-week = Week
data-month = Month
data-all = All
data-earlier = Earlier (or drag the chart)
data-later = Later (or drag the chart)
data-zoom-in = Zoom in (or turn the wheel)
data-zoom-out = Zoom out (or turn the wheel)
data-picture = Save the chart as PNG
data-figures = min · mean · max in view
data-share-on = on in { $percent }%
data-none-in-view = no samples here

## Exporting

open-in-excel = Open in Excel
open-in-excel-hint = Make a workbook of everything, with charts, and open it
export = Export…
export-title = Export the data
export-verb = Export
export-replace = Replace
export-exists = This file exists, and will be replaced.
export-running = Exporting
export-format = Format
export-format-txt = Text for Excel (.txt)
export-format-csv = CSV (.csv)
export-format-xlsx = Workbook (.xlsx)
export-about-txt = Columns between tabs, under one header. “Open” hands it to Excel, with no import wizard.
export-about-csv = Columns between commas or semicolons, to suit the decimal mark and the regional settings.
export-about-xlsx = Real dates and numbers under any regional settings, with charts and the list of events.
export-decimals = Decimals
export-comma = Comma (20,5)
export-point = Point (20.5)
export-period = Period
export-in-view = As in the chart
export-typed = Between two dates
export-from = From
export-to = To
export-rows = Rows
export-every-sample = Every sample
export-hourly = Hourly min, mean, max
export-daily = Daily
export-channels = Channels
export-file = Save as

## Errors

error-log-empty = The file { $path } is empty.
    .remedy = Download the logger first, or choose another file.
error-log-workbook = { $path } is no workbook that Campo can read: it is an old .xls, has a password, is damaged, or is some other archive.
    .remedy = Save it in Excel as .xlsx or CSV, without a password.
error-not-a-log = { $path } is not a log: no row in its beginning has both a date and a value.
    .remedy = Choose a text file or an .xlsx workbook in which each row has a date, with its year, and some numbers.
error-log-too-large = { $path } is larger than { $most }, the most that Campo reads.
    .remedy = A logger’s card holds 2 GB. Check that it is the right file, or split it.
error-log-channels = The log has more than { $most } different channels.
    .remedy = Split it at a power-on header, or remove columns from a copy.
error-log-no-samples = No row of the log can be read. The first is line { $line }: { $words }
    .remedy = Each row needs a date with its year, and a number for each column of the header. Use the logger’s own file if you have it.
error-log-month-first = The dates have the month first, as in line { $line }: { $date }. Read with the day first, they would be wrong.
    .remedy = Choose the order month/day/year. On the command line, add `--dates mdy`.
error-log-date-order = The dates do not exist in that order, as in line { $line }: { $date }.
    .remedy = Choose another order. On the command line, change or leave out `--dates`.
error-log-unsure-dates = The file does not show in which order its dates are written, such as { $date }.
    .remedy = Choose the order. On the command line, add `--dates` with dmy, mdy or ymd.
error-log-dates-assumed = The file does not show in which order its dates are written. They were read as day/month/year.
    .remedy = If that is wrong, add `--dates mdy` or `--dates ymd`.
log-day-first = day/month/year
log-month-first = month/day/year
log-year-first = year/month/day
data-dates = Dates: { $order }
data-dates-assumed = Check the order of the dates:
data-dates-order = Order of the dates:
option-dates = The order of day, month and year, where the file does not show it
error-log-number = The number { $number } in line { $line } is ambiguous: judging by the rest of the file, its mark may separate thousands or decimals.
    .remedy = Choose the file’s decimal mark. On the command line, add `--numbers` with point or comma.
error-log-changed = { $path } was changed while it was being read.
    .remedy = Try again once the other program has finished with it.
error-log-cancelled = Stopped.
    .remedy = No file was changed.
error-period = This is not a period.
    .remedy = Give dates as dd/mm/yyyy or yyyy-mm-dd, with hh:mm:ss if you like, the earlier one first.
error-no-channels = No channel is chosen.
    .remedy = Tick at least one.
error-no-such-channel = The log has no channel called “{ $name }”.
    .remedy = It has: { $names }
error-export-format = The name { $path } does not say which format to write.
    .remedy = End it in .txt, .tsv, .csv or .xlsx.
error-export-every = --every: this is not an interval.
    .remedy = Give one that divides a day, such as 15m, 1h or 1d.
error-export-too-long = The file is complete, but Excel shows only its first { $most } rows.
    .remedy = Export to .xlsx, which goes on over further sheets, or choose a shorter period or hourly rows.
error-export-empty = There are no samples in that period, so the file has only its header.
    .remedy = Check the dates.
error-export-skipped = Damaged lines were left out: { $lines }, from line { $first }.
    .remedy = “campo-cli data info” lists them.

## The command line

help-data = Log files: figures and exports
help-data-info = Count a log’s rows, and give each channel’s minimum, mean and maximum
help-data-export = Write a log as a file for Excel
operand-log = The log
option-out = The file to write: .txt or .tsv (tabs), .csv or .xlsx
option-decimal = Decimal mark of text files (default: that of --lang, or of the regional settings)
option-from = Start at this date, or date and time
option-to = End with this date, or date and time
option-channels = Only these channels, in this order
option-every = Minimum, mean and maximum of each such interval
cli-first = First
cli-last = Last
cli-power-ons = Power-ons
cli-skipped = Skipped lines
cli-channel = Channel
cli-values = values
