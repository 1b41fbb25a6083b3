## Reports

reports = Reports
reports-hint = A report on several stations
report-open = Report…
report-open-hint = A month or any period, as a PDF or a workbook
report-title = Report
report-make = Make report
report-running = Making the document
report-format-pdf = PDF
report-format-xlsx = Excel workbook
report-all-stations = All stations
report-choose = Choose
report-usual-channels = Those that have values; the first 8 in a PDF
report-choices-saved = The channels, the figures and the monthly report are saved for this station.
report-own-choices = Each station keeps the channels and figures of its own report.
report-monthly = Every month
report-monthly-on = Make a PDF of each month when it is over
report-monthly-note = It is saved beside the data file, by the window or the service.
report-monthly-no-mail = It is saved beside the data file. To have it mailed, add an e-mail destination under Alerts.
report-mail-to = Mail it to { $name }
report-monthly-failed = The monthly report was not made or not sent. { $what }
report-left-out = { $name } is not in the report. { $what }
figures = Figures
figure-add = Add a figure
figure-remove = Remove this figure
figure-preset-frost = Hours of frost
figure-preset-chill = Chill hours
figure-preset-hours = Hours in a range
figure-preset-degree-days = Degree days
figure-preset-sum = Total
figure-hours-of = Hours
figure-base = Base
figure-cap = Cap
figure-hours = hours { $range }
figure-degree-days = degree days { $range }
message-report-title = Campo: report on { $name }, { $month }
message-report = The report on { $name } for { $month } is attached.

## In a report

report-footer = Made by Campo on { $time } · page { $page } of { $pages }
report-summary-detail = Each station follows with its charts and its days.
report-station = Station
report-coverage = Data complete
report-coverage-short = data
report-completeness = Samples cover { $percent } of the period. Whole days: { $whole }; part days: { $part }; days without samples: { $empty }.
report-lacking = Values are missing from: { $names }.
report-passed-limit = { $channel } was outside its limit ({ $range }) on { $days ->
    [one] 1 day.
   *[other] { $days } days.
    }
report-unfinished = The period is not over, and is reported up to { $time }.
report-on-record = on record
report-missing = values missing
report-no-alerts = No alert is on record for this period. Alerts exist only for the time in which Campo watched the station.
report-more-alerts = Further alerts, listed in the workbook: { $count }
report-more-channels = Further channels, shown in the workbook or when chosen: { $count }
report-days = Day by day
report-period = Period
report-marks = * marks a part day, a value that rests on part of the samples, or a counter’s total that includes the gap before it.
report-marks-workbook = Part days are shaded and marked *. A value in italics rests on part of the samples, or is a total that includes the gap before it.
report-share-on = % on
report-chart-share = % of each day
report-chart-total = total of each day
report-chart-band = minimum, mean and maximum

## The commissioning sheet

commissioning-title = Commissioning sheet
commissioning-hint = A PDF with the device, its line and its channels, to tick and sign
commissioning-file-name = commissioning
commissioning-device = Device
commissioning-firmware = Model, firmware
commissioning-contact = Last contact
commissioning-unread = not read
commissioning-alarm = Alarm
commissioning-line = Line and collection
commissioning-yes = yes
commissioning-limit = limit { $range }
commissioning-reference = Reference
commissioning-as-of = The values are those of the latest sample, taken at { $time }.
commissioning-no-values = The station has no samples yet. Download or record some, and make this sheet again.
commissioning-checklist = Checks
commissioning-remarks = Remarks
commissioning-installer = Installer
commissioning-signature = Signature

## Errors

error-figure = “{ $typed }” is not a figure.
    .remedy = Write sum:CHANNEL, hours:CHANNEL=MIN..MAX or degree-days:CHANNEL=BASE..CAP.
error-month = “{ $typed }” is not a month.
    .remedy = Write the year and the month, as in 2025-11.
error-report-period = A report covers at most { $most } days.
    .remedy = Choose a shorter period.
error-report-format = The name { $path } does not say which format to write.
    .remedy = End it with one of: { $endings }
error-report-empty = { $name } has no samples in this period.
    .remedy = Check the period, or download the station first.
error-report-damaged = { $lines ->
        [one] A damaged line in the data of { $name } is left out of this period’s figures.
       *[other] { $lines } damaged lines in the data of { $name } are left out of this period’s figures.
    }
    .remedy = The Data tab and “campo-cli data info” list damaged lines.
error-report-channel = { $name } has no channel called “{ $channel }”, so the report lacks it.
    .remedy = Choose the report’s channels and figures again.
error-report-no-station = No station is chosen.
    .remedy = Tick at least one that has a data file.
error-report-not-mail = “{ $name }” is not an e-mail destination, so it cannot be sent a report.
    .remedy = Choose one that is.

## Command line

help-report = Daily figures of one station or several, as text, a PDF or a workbook
help-commissioning = Write a station’s commissioning sheet as a PDF
option-month = The month to report on
option-figure = sum:CHANNEL, hours:CHANNEL=MIN..MAX or degree-days:CHANNEL=BASE..CAP; may be repeated
option-monthly = Have each month’s PDF made beside the data file when the month is over
option-mail-to = Also mail the monthly report to this e-mail destination; may be repeated
cli-stations = A saved station; may be repeated
cli-report-out = The file to write: .pdf or .xlsx
cli-report-save = Keep these figures and channels for the station’s later reports
cli-report-saved = The report’s choices are saved for { $name }.
cli-commissioning-out = The PDF to write
cli-report-monthly = { $state ->
    [on] The monthly report on { $name } is on.
   *[off] The monthly report on { $name } is off.
    }
commissioning-checks =
    The device is fixed and its enclosure closed
    Power and battery are connected
    The sensors are in place and labelled
    The values agree with a reference
    The clock is right
    A download has succeeded
    A test alert has arrived
    The owner has been shown how it works
