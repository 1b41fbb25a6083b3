## How a file was read

reading-summary = Read as: { $facts }.
reading-sheet = sheet { $names }
reading-tabs = columns between tabs
reading-semicolons = columns between semicolons
reading-commas = columns between commas
reading-bars = columns between bars
reading-spaces = columns aligned by spaces
reading-no-header = no header
reading-header-line = names in line { $line }
reading-header-lines = names in lines { $first } to { $last }
reading-shared-name = one name for the columns of the time
reading-time = time from { $names }
reading-date-alone = dates from { $names }, each taken as 00:00
reading-unix-time = time from { $names }, counted from 1970 and shown in UTC
reading-spreadsheet-day = time from { $names }, as a spreadsheet’s day numbers
reading-decimal-hours = time from { $names }, with 9.5 as half past nine
reading-dates-carried = rows without a date given that of the row above
reading-dates = dates as { $order }
reading-zone = times kept as written, not converted from their zone ({ $zone })
reading-fractions = fractions of a second cut off
reading-reversed = newest row first, put in order of time
reading-shared-times = many rows with the same time, all kept
reading-decimal-point = decimal points, and commas for thousands
reading-decimal-comma = decimal commas
reading-series = separate channels for each { $name }
reading-notes = words in { $names } as events
reading-left-out = not taken as channels: { $names }
reading-footer = { $count ->
    [one] one line under the rows left out
   *[other] { $count } lines under the rows left out
}
reading-marks = { $cells ->
    [one] one cell of { $example } left empty
   *[other] { $count } cells such as { $example } left empty
}
reading-empty-rows = { $rows ->
    [one] one row without values
   *[other] { $count } rows without values
}
reading-other-sheets = other sheets not read: { $names }
reading-quoted = “{ $name }”
reading-column = column { $number }
reading-and-more = { $count } more

reading-point = decimal point
reading-comma = decimal comma
reading-choose = Choose the reading that is right. Campo will remember it for this file.
reading-trying = Reading the file in each way…
reading-until = { $samples }, up to { $time }
reading-range = From { $min } to { $max }
reading-details = Details
reading-sheet-choice = Sheet:
reading-mark-choice = Numbers:
reading-keep-placeholders = Keep those numbers
reading-leave-out = Leave out { $example }
reading-forget = Forget my choices
reading-nothing-chosen = Nothing has been chosen for this file.

error-log-words = { $cells ->
    [one] A cell holds something other than a number, and was left empty: “{ $example }” in line { $line }.
   *[other] { $count } cells hold something other than a number, and were left empty. The first is “{ $example }” in line { $line }.
}
    .remedy = The other values of the row were read. If it should be a number, correct it in a copy of the file.
error-log-placeholders = { $cells ->
    [one] { $example } in line { $line } was taken for a missing value, and left out.
   *[other] { $count } numbers such as { $example } in line { $line } were taken for missing values, and left out.
}
    .remedy = If such numbers are measurements, have them kept.
    .command = Add `--missing none`.
error-log-suspects = { $cells ->
    [one] { $example } in line { $line } may stand for a missing value. It was kept, and is in the figures.
   *[other] { $count } numbers such as { $example } in line { $line } may stand for missing values. They were kept, and are in the figures.
}
    .remedy = If such numbers are no measurements, have them left out.
    .command = Name them, as in `--missing=999,-9999`.
error-log-rounded = “{ $channel }” has numbers too long for charts, reports and exports, which round their last digits.
    .remedy = The data file itself has every digit. If no counter is that large, check the type and the byte order of its point.
error-log-short-rows = { $rows ->
    [one] Line { $line } ends before its last channels, which were left empty.
   *[other] { $count } rows end before their last channels, which were left empty. The first is line { $line }.
}
    .remedy = If the file was cut there, check the last value of the row.
error-log-more-names = The header has more names than the rows have columns.
    .remedy = Check in the table that each name stands over its own values.
error-log-fewer-names = The rows have more columns than the header has names.
    .remedy = Check in the table that each name stands over its own values.
error-log-other-times = { $name } has times of its own, but the channels after it were given those of the first time column.
    .remedy = If two tables stand side by side, save each in a sheet or file of its own.
error-log-starts-again = Time goes back within the file. Rows were kept in their order, and in the same channels.
    .remedy = If several stations follow one another, save each in a file of its own, and compare them.
error-log-mixed-dates = Some dates of the sheet are dates and others are text. The spreadsheet may have swapped days and months in the first kind.
    .remedy = Open the logger’s own file instead, if you have it.

error-log-workbook-size = { $path } unpacks to more than Campo reads: { $most } of cells, or { $texts } of texts and styles.
    .remedy = Save the sheet as CSV, or split the workbook.
error-log-series-size = { $path } has several sensors one under another, and is larger than { $most }, the most that Campo sorts.
    .remedy = Export fewer sensors or a shorter period.
error-log-no-sheet = The workbook has no sheet { $name }.
    .remedy = Choose one of these: { $sheets }.
error-log-commas = The rows have more columns than the header has names, as in line { $line }. Commas seem to part both the columns and the decimals.
    .remedy = Export the file again with semicolons between the columns, or with decimal points.
error-missing-list = This is not a list of numbers.
    .remedy = Write them with decimal points and commas between them, as in -9999,999.9, or write `none`.

option-numbers = The decimal mark of the file, where a number such as 1.020 could be read either way
option-sheet = The sheet of a workbook, if not the first that holds a table
option-missing = The numbers that stand for a missing value, such as -9999, or `none`
