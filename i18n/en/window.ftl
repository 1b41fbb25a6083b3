### The window

window-usage = Usage: campo [--demo] [--lang en|it] [FILE]. For scripts, see campo-cli --help.
window-no-display = There is no display for Campo’s window: use campo-cli instead (campo-cli --help).
window-cannot-open = Campo’s window cannot open ({ $detail }). Check the display and its graphics driver, or use campo-cli.

## Used all over

cancel = Cancel
close = Close
copy = Copy
stop = Stop
browse = Browse…
dismiss = Dismiss
language = Language
for-example = e.g. { $example }
saved-as = Saved as { $path }
show-in-folder = Show in folder
finish-first = Wait for the job or call under way to end, or stop it.
no-file-dialog = This desktop has no file dialog: type the path instead.
read = Read
read-again = Read again
write = Write
address = Address
as-text = Text
sram = Battery-backed SRAM
memory-write = Write changes ({ $count })…
memory-empty-cell = A cell is empty: type its value in hex.
type-to-agree = Type { $word } to go on.

## Menus, sidebar and dialogs

menu-station = Station
menu-view = View
menu-help = Help
stations = Stations
add-station = Add station
theme-system = System theme
theme-light = Light theme
theme-dark = Dark theme
zoom-in = Zoom in
zoom-out = Zoom out
zoom-reset = Actual size
quit = Quit
quit-now = Stop and quit
ask-quit = A station is still at work. Campo will stop it, keep what it has saved, and end any call before closing.
ask-end-recording = This needs the line on which “{ $name }” is recording.
end-recording-note = The recording will have a gap, and resumes by itself afterwards.
end-recording = Interrupt and go on
use-baud = Use { $baud } baud
closing = Saving and hanging up…
about = About Campo
about-version = Version { $version }
about-purpose = Downloads and looks after field data loggers.
about-credits = Fonts: Inter and JetBrains Mono (SIL Open Font License 1.1). Icons: Material Symbols (Apache License 2.0). Device names belong to their makers, who have no part in Campo.
licences = Third-party licences
user-guide = User guide
support-report = Save a support report…
support-report-note = A support report holds the settings and the recent traffic, samples included, but no PIN or phone number.
program-status = Program status
journal-settings-file = Settings file
journal-empty = No line or file errors
journal-line-error = Line
journal-file-error = File
journal-clear = Clear errors
journal-count = { $count ->
        [one] 1 error
       *[other] { $count } errors
    }
settings-open = Open the settings file
settings-reload = Read it again

## First start and the demo

welcome-title = Welcome to Campo
welcome-intro = Say once how your logger is connected. After that, one button downloads its samples.
welcome-demo-title = No logger at hand?
welcome-demo = Explore Campo with simulated devices. None of your files is touched.
welcome-dlg-title = Coming from DLG?
welcome-dlg = Choose the data file that DLG used, and Campo goes on from where it stopped.
welcome-file-title = Only a file to look at?
demo-try = Try with demo devices
demo-leave = Leave the demo
demo-title = Demo
demo-note = The devices are simulated, and their files are temporary.
demo-by-modem = Greenhouse 01
demo-by-cable = Greenhouse 02
demo-card-reader = Card reader
demo-bus = Plant bus
demo-bench = Test bench
demo-irrigation = Irrigation
demo-rain = Rain
demo-pump = Pump
demo-litres = Litres
demo-boiler = Boiler
demo-burner = Burner
demo-probe = Probe

## A station's settings

form-title = Station settings
form-default-name = Logger { $number }
field-name = Name
field-kind = Device
field-port = Port
field-file = Data file
field-phone = Phone number
field-pin = SIM PIN
field-modem-init = Extra AT command
field-baud = Baud rate
field-data-bits = Data bits
data-bits-computed = 7, for adapters that have only 8
field-parity = Parity
field-stop-bits = Stop bits
field-flow = Flow control
field-rs485-rts = RTS line
field-timeout = Wait for a reply (s)
field-standard-time = Station’s time
switch-standard-time-false = As the PC, with summer time
switch-standard-time-true = Standard time all year
form-standard-time-note = On standard time no hour of samples repeats in autumn. In summer the station is an hour behind the PC.
parity-none = None
parity-even = Even
parity-odd = Odd
flow-none = None
flow-rts-cts = RTS/CTS
flow-xon-xoff = XON/XOFF
rts-false = Always on
rts-true = On while sending (RS-485)
form-ports = Ports ({ $count })
form-port-note = Choose it from the list, or type a name, tcp://host:port or rfc2217://host:port.
form-file-note = New samples are added to this file. It is made if it does not exist.
form-phone-note = The device’s number. Leave it empty for a direct cable.
form-pin-note = Of the SIM in this PC’s modem. Sent only if the SIM asks, and only once.
form-timeout-hint = { $cable } by cable, { $remote } otherwise
form-advanced = Advanced
form-save = Save
form-unchanged = Nothing has been changed.
form-revert = Undo changes
form-test = Test connection
form-test-passed = The device answers.
form-remove = Remove…
form-remove-verb = Remove station
ask-remove = Remove “{ $name }” from Campo, with its channel settings and notes? Its data file stays where it is.

## Connections and jobs

connect = Connect
connect-modem = Connect modem
connect-hint = Stay connected and watch the status (Ctrl+K)
connect-now = Connect now
connect-first = Connect first.
disconnect = Disconnect
disconnect-modem = Disconnect modem
disconnect-hint = Stop any job and free the line (Ctrl+K)
call-active = Call active
hang-up = Hang up
reminder = Remember: the call is still up.
reminder-advice = Nothing is being transferred, but the call is being paid for.
reminder-hang-up = Hang up now
allow-pin = Allow one more attempt…
allow-pin-verb = Allow the PIN
state-idle = Not connected
state-connected = Connected
state-failed = Error
state-alarms = { $count ->
        [one] 1 alarm
       *[other] { $count } alarms
    }
progress-file = { $file }
job-waiting = Waiting for the port
job-awaiting-reply = Waiting for the device
job-stopping = Stopping
job-connecting = Connecting
job-disconnecting = Disconnecting
job-testing = Testing
job-reading = Reading
job-downloading = Downloading
job-setting-clock = Setting the clock
job-clearing-alarms = Clearing the alarms
job-console = Console open
job-uploading = Uploading
job-deleting = Deleting
job-formatting = Formatting
job-scanning = Scanning the bus
job-writing = Writing
job-working = Working

## Tabs of a logger

tab-status = Status
tab-download = Download
tab-clock = Clock and alarms
tab-settings = Settings
status-none-yet = No samples yet
status-first-advice = Press Download to fetch the logger’s samples, or Connect to watch its status.
status-unread = Not read yet. Press Connect or Download.
status-refreshing = Refreshed every 5 seconds
status-as-of = As read on { $time }
status-card-has-room = There is room for more samples.
status-all-bits = Every status bit (status word { $word })
status-general = General
status-storage = Data storage
status-communication = Communication
values = Latest values
values-none = They appear here after the first download.
download = Download
download-hint = Add the new samples to the data file (Ctrl+D)
download-hint-modem = Dial, add the new samples to the data file, and hang up (Ctrl+D)
download-needs-file = Choose a data file in Settings first.
download-this = This download
download-explained = Download fetches only what is new, and adds it to the file. It can be stopped at any time: the next one goes on from there.
download-rows = New samples
download-bytes = Saved
download-rate = Speed
download-connection = Connection
download-no-steps = Each step of the next connection will be listed here.
download-stopped = The download was stopped.
download-resumes = The next download goes on from here.
file-not-yet = The first download will make this file.
file-growing = New samples are being added.
file-up-to = { $size }, with samples up to { $time }
start-over = Start over…
start-over-verb = Start over
ask-start-over = Begin the data file afresh? The present { $file } is kept beside the new one, with today’s date in its name. If the whole card would take long, you can choose a date to start from.
clock-unread = Not read yet. Press “Read from device”.
clock-pc = This PC, at the same moment
clock-pc-standard = This PC, in standard time
clock-difference = Difference
clock-date = Date
clock-date-hint = dd/mm/yyyy
clock-time = Time
clock-time-hint = hh:mm:ss
clock-from-pc = Take from PC
clock-from-device = Read from device
clock-note = Type a date and a time, or take them from the PC.
clock-note-pc = The device gets the PC’s time at the moment of sending.
clock-set = Set the clock…
clock-set-verb = Set the clock
clear-alarms = Clear alarms…
clear-alarms-verb = Clear alarms

## The traffic monitor

traffic = Traffic
traffic-empty = What is sent and received will appear here.
traffic-hex = Hex
traffic-pause = Pause
traffic-resume = Resume
traffic-save = Save the traffic
traffic-clear = Clear the traffic
rows-recorded = { $rows ->
        [one] 1 row recorded
       *[other] { $count } rows recorded
    }
state-recording = Recording
record = Record
record-stop = Stop recording
