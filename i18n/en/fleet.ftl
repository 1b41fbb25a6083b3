### Many stations: the overview, schedules and histories

overview = Overview
overview-count = { $count ->
        [one] 1 station
       *[other] { $count } stations
    }
overview-attention = { $count ->
        [0] Nothing needs attention
        [one] 1 needs attention
       *[other] { $count } need attention
    }
overview-mistake = The settings file has a mistake
overview-waiting = { $count } to collect
overview-more = (+{ $count } more)
overview-fine = All is well
overview-unmet = Not contacted yet
overview-contact = Last contact
overview-next = Next collection
collect-all = Collect all
collect-all-hint = Download every station that has a data file (Ctrl+D)
collect-now = Collect now
collect-nothing = No station has a data file.
collect-none-due = No station is due.
collection-due = Now
job-collecting = Collecting
job-queued = Waiting for its turn
state-attention = Needs attention

## A station's schedule

tab-schedule = Schedule
schedule-title = Unattended collection
schedule-when = Collect
schedule-none = On request
schedule-every = At intervals
schedule-daily = Daily
schedule-every-so = Every { $time }
schedule-daily-at = Daily at { $time }
schedule-note = The first collection starts on saving.
schedule-more = Call length, export and more
field-every = Every
interval-day-letter = d
field-at = At
field-call-limit = Longest call
field-max-drift = Set the clock if off by
field-export = Export afterwards
field-silent-after = Warn if silent for
field-limit = Limits
field-fast = Fast mode
switch-fast-false = Off
switch-fast-true = On
form-fast-note = Up to five times faster over a call. It can overrun the logger, which switches its alarm relay; no sample is lost, and Campo then goes back to the plain method.
form-every-note = Minutes, hours or days: 30m, 6h, 2d.
form-call-limit-note = The next collection goes on from where this one stopped.
form-max-drift-note = Empty means never. Setting it leaves a jump in the samples’ times. If it is hours off, or the PC’s clock is in doubt, you are warned instead.
form-export-note = A .xlsx, .csv or .txt file, replaced after each collection.
form-silent-note = Empty means three missed collections, and at least two hours.
form-limit-note = Every new sample is checked. An alert can be no earlier than the next collection.
limit-channel = Channel
limit-least = from
limit-most = to
limit-add = Add a limit
limit-remove = Remove this limit

## History

history = History
history-empty = Each download will be listed here.
history-when = When
history-length = Length
history-result = Result
history-unreadable = This station is not collected on schedule until that file is corrected or deleted. It holds no samples.
ending-done = { $rows ->
        [one] 1 new sample.
       *[other] { $count } new samples.
    }
ending-nothing-new = Nothing new.
ending-capped = Stopped at the longest call; the rest follows next time.
ending-cancelled = Stopped.
ending-unfinished = Under way, or interrupted.
ending-clock-set = The clock was set.
export-after-collection = Export: { $what }

## What needs attention

error-silent = No contact for { $time }.
    .remedy = Check the device’s power and link, and that Campo or its scheduled task is running.
error-postponed = Its collection has been waiting for { $time }, because the port is in use.
    .remedy = Close the other program that holds the port, or disconnect in the other Campo. The collection will then start by itself.
error-idle = It answers, but has saved no sample for { $time }.
    .remedy = Check that it is sampling, and that its clock is right.
error-past-limit = { $side ->
        [below] { $channel } is { $value }, below { $limit }.
       *[above] { $channel } is { $value }, above { $limit }.
    }
    .remedy = Limits are set in the station’s Schedule tab.
error-limit-channel = There is a limit on “{ $channel }”, which the latest sample does not have.
    .remedy = Correct its name in the station’s Schedule tab.
error-capped-empty = The collection reached the longest call before it had saved anything.
    .remedy = Raise “Longest call” in the station’s schedule, and check the signal.
    .command = Raise it with “campo-cli station set NAME --call-limit 10m”.
error-file-gone = The samples downloaded earlier were not found in { $path }.
    .remedy = If the file was moved, or its drive is not connected, put it back or choose it in the station’s settings. A new file gets only what the device still holds.
ask-new-file = The samples downloaded earlier are no longer in { $path }.
ask-new-file-more = { $count ->
        [one] 1 more file has gone too.
       *[other] { $count } more files have gone too.
    }
new-file-note = If the file was moved, or its drive is not connected, cancel and put it back. A new file gets only what the device still holds.
new-file = Begin a new file
error-clock-no-date = The device’s clock holds no valid date.
    .remedy = Set it: until then the device cannot date anything. If it happens again, check its backup battery.
error-clock-pc-in-doubt = The device’s clock was not set, because { $why }.
    .remedy = Check this PC’s date, time and time zone. If they are right, a later collection sets the clock, or you can set it now.
error-clock-too-far = The device’s clock and this PC’s are { $time } apart, too far to set it unattended.
    .remedy = Check this PC’s date, time and time zone. If they are right, download first, and then set the device’s clock yourself.
error-row-time-in-doubt = New rows may have the wrong time, because { $why }.
    .remedy = Check this PC’s date, time and time zone: this device’s rows take their time from it.
pc-clock-past = this PC reads { $reads }, which cannot be right
pc-clock-went-back = this PC reads { $reads }, and has already read { $seen }
pc-clock-moved = this PC’s clock has just been changed
collect-postponed = { $name }: the port is in use, so the station stays due.
    .remedy = It will be collected on the next run that finds the port free.
error-collect-failed = { $failed } of { $count } stations could not be collected: { $names }.
    .remedy = Each one’s cause and remedy are above, and in “campo-cli station history NAME”.

## Mistakes in a schedule

error-interval = This is not a length of time from { $least } to { $most }.
    .remedy = Write a whole number and its unit (s, m, h, or d for days), such as 30m.
error-time-of-day = This is not a time of day.
    .remedy = Write it as 06:30.
error-two-schedules = A station is collected at intervals or daily at a time, not both.
    .remedy = Leave out one of them.
error-limit = A limit needs a channel, and its lowest value, its highest, or both in order.
    .remedy = For example Temp(C) from 5 to 35, which a command writes Temp(C)=5..35
error-needs-file = Only a station with a data file can be collected.
    .remedy = Give it one, or leave out this setting.
error-not-for = This setting does not apply to a station of this kind: { $kind }.
    .remedy = Leave it out.
overview-sample = Newest sample
overview-stale = No recent samples
overview-no-news = No recent news
overview-unsure = { $count } with no recent data
overview-search = Search
overview-no-match = No station matches “{ $words }”.
overview-sort = Sort by
overview-sort-attention = Attention first
overview-sort-name = By name
overview-sort-age = Oldest data first
overview-station = Station
overview-values = Latest values, with the last 24 hours’ min … max
overview-value = Latest · 24 h range
overview-next-at = next: { $time }
overview-details = Details
age-future = In the future
age-now = Just now
age-minutes = { $count } min ago
age-hours = { $count } h ago
age-days = { $count } days ago
age-years = { $count } years ago
field-record = Record every
form-record-note = Empty means no recording. It keeps the line open, and resumes by itself after a restart.
limit-duration = for at least
