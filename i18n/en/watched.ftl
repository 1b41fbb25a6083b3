### A file that another program keeps adding to

kind-file = Another program’s file
field-dates = Order of dates
field-numbers = Decimal mark
field-sheet = Sheet
field-missing = Missing values
form-sheet-note = Only for an Excel workbook.
form-missing-note = The numbers that stand for no value, such as -9999, or “none”.
watched-how = How to read it
watched-automatic = From the file
watched-mark-point = Point (1,020.5)
watched-mark-comma = Comma (1.020,5)
watched-only-read = Campo only reads this file, and notices new rows within seconds.
watched-pick = Choose the file that the other program adds its samples to.
watched-reading = Reading the file…
watched-found = { $samples }, the last on { $time }. Channels: { $channels }.
watched-found-nothing = The file can be read, but has no sample yet.
watched-choose-below = Choose it below.
watched-choose = Choose it in the station’s Settings tab, under “How to read it”.
watched-choose-command = Choose it with “campo-cli station set NAME” and --dates, --numbers, --sheet or --missing.
watched-make-station = Watch as a station
watched-make-station-hint = Follows this file as it grows, with limits and alerts
watched-charts-hint = The charts follow the file as it grows
watched-values = Latest values
watched-interval = Usual interval
watched-waiting = Waiting for samples
watched-continuous = Always watched
watched-schedule-title = Limits and export
watched-limit-note = Every new sample is checked within seconds, while Campo or its service is running.
watched-silent-note = Empty means three of the file’s usual intervals, and at least 15 minutes.
watched-export-note = A .xlsx, .csv or .txt file, replaced at each collection. The limits need no collection.
watched-history-empty = Each collection will be listed here.

## What can be wrong

error-watched-missing = The watched file is missing: { $path }.
    .remedy = Check that the program that writes it is running, and that its drive is connected. If the file has moved, choose it again in the station’s settings.
error-watched-empty = The watched file is empty: { $path }.
    .remedy = Check that the program that writes it is running, and that its disk has room.
error-watched-no-samples = There is no whole sample yet in { $path }.
    .remedy = Check that the program that writes it is running, and is getting data from its device.
error-watched-stopped = No new sample for { $time } in { $path }.
    .remedy = Check that the program that writes it is running, and that its clock is right. If it saves less often, raise “Warn if silent for” in the station’s Schedule tab.
error-watched-needs-file = This kind of station needs the file that it is to watch.
    .remedy = Choose the file that the other program writes.
error-watched-export = The export would replace the watched file.
    .remedy = Choose another name.
error-watched-no-device = This station is another program’s file, and has no device or line.
    .remedy = Choose a station that has a device. A report shows this one’s samples.
error-watched-other-kind = “{ $name }” is another program’s file, and has no device to talk to.
    .remedy = Use “campo-cli data”, “report” or “collect” for it.
error-file-watched = This file belongs to another program, and “{ $name }” watches it.
    .remedy = Choose another file: Campo never writes to a watched one.
restore-watched-copies = The watched file was not found on this PC for: { $names }. The backup’s copy is shown instead, and will not grow.
    .remedy = Once the other program writes its file here, choose that file in the station’s settings.
