### The command line

cli-usage = Usage:
cli-commands = Commands
cli-arguments = Arguments
cli-options = Options
cli-link = Link
cli-everywhere = Everywhere
cli-error = Error:
cli-warning = Warning:
cli-yes-or-no = {"["}y/N]
cli-did-you-mean = Did you mean { $word }?
cli-station-added = Station “{ $name }” added.
cli-station-removed = Station “{ $name }” removed. Its data file was kept.
cli-no-stations = No stations yet. Add one with “campo-cli station add”.
cli-pin-not-withheld = No PIN was being withheld from this port.
cli-simulating = Simulating. Use --port { $port } in another terminal; Ctrl-C stops.
cli-simulated-baud = Speed of the line (default: no limit)

## Commands

help-campo-cli = Download and look after field data loggers, from scripts and schedulers
help-ports = List this PC’s serial ports
help-dlg = SL-Data GSM logger: download, status, clock, alarms
help-dlg-download = Add the logger’s new samples to a file
help-dlg-status = Show versions, clock, card and alarms
help-dlg-clock = Show or set the logger’s clock
help-dlg-clear-alarms = Clear the logger’s alarms
help-station = Saved stations, shared with the window
help-station-add = Save a station
help-station-list = List the stations
help-station-remove = Forget a station, keeping its data file
help-modem = The modem and its SIM
help-modem-allow-pin = Allow one more PIN attempt after a refusal
help-simulate = Run a simulated device and print its port
help-simulate-dlg = An SL-Data GSM that answers both by cable and through a modem

## Options

operand-name = The station’s name
option-help = Show help
option-version = Show the version
option-json = Print the result as one JSON object
option-lang = Language of messages
option-trace = Add the traffic to this file, with PINs masked
option-yes = Do not ask before what cannot be undone
option-station = A saved station; other link options override its settings
option-port = COM14, a device path, tcp://HOST:PORT or demo://
option-phone = Dial this number through a modem
option-pin = The SIM’s PIN, sent only if it asks (default 0000)
option-modem-init = An extra command for the modem, such as AT+CBST=7,0,1
option-baud = Line speed (default: the device’s own)
option-parity = Parity
option-stop-bits = Stop bits
option-flow = Flow control
option-rs485-rts = Raise RTS only while sending, for RS-485 converters
option-timeout = How long to wait for one reply
option-file = The data file
option-start-over = Keep the file under a dated name and download everything afresh
option-set = Set the clock to this PC’s time or to the one given
option-kind = The kind of device: dlg
option-listen = Serve on this TCP address instead of a pseudo-terminal
option-round-trip = The network’s delay, there and back
option-fault-every = Spoil about one exchange in N
option-modem = Answer only through a call
option-sim-pin = Make the SIM ask for this PIN
option-card = Serve this file as the card’s log, instead of greenhouse data
option-read-time = How long one read of the card takes
option-checksum = How the second checksum byte is formed
option-space = Whether a space follows R and T
option-at-end = The answer to a read exactly at the end

## Errors

error-usage-unknown = “{ $word }” is not a command or option here.
    .remedy = Add --help to see what is allowed.
error-usage-missing = Something is missing: { $argument }
    .remedy = Add --help to see how the command is used.
error-usage-no-value = A value is missing: { $argument }
    .remedy = Add --help to see how the command is used.
error-usage-value = “{ $value }” is not valid for { $argument }.
    .remedy = Add --help to see what is allowed.
error-usage-no-device = No device is named.
    .remedy = Give --port PORT or --station NAME. To try it out, use --port demo://
error-usage-yes = This needs a confirmation, and there is no terminal to ask on: { $question }
    .remedy = Add --yes to go ahead.
error-declined = Nothing was done.
    .remedy = Answer y, or add --yes, to go ahead.
error-trace-file = { $path } is not a trace file, and was left alone.
    .remedy = Give --trace a file of its own.
error-output = The result could not be printed ({ $detail }).
    .remedy = The job itself was done. Check where the output goes.
