## Words that the window and the command line share

language-name = English
kind-dlg = SL-Data GSM
kind-sdi = SDI 02
kind-gmt = GMT (Modbus)
days-and-hours = { $days ->
        [one] 1 day
       *[other] { $days } days
    } { $hours } h
time-left = about { $time } left
at-line = { $path }, line { $line }: { $what }
no-ports = No serial port found. Plug in the adapter or the modem.
ask-allow-pin = Allow one more PIN attempt on the modem at { $port }? Check the PIN first: the third wrong one locks the SIM.
pin-allowed = The PIN will be sent once, at the next call.

## Steps of a connection

step-opening-port = Opening the port
step-waking-modem = Setting up the modem
step-ending-old-call = Ending any earlier call
step-sending-pin = Sending the PIN
step-awaiting-network = Joining the network
step-signal-good = Good signal ({ $dbm } dBm)
step-signal-weak = Weak signal ({ $dbm } dBm)
step-dialling = Dialling
step-call-up = Connected
step-hanging-up = Hanging up
step-call-ended = Call ended
step-awaiting-port = Port lost: waiting for it to come back
step-redialling = Call lost: dialling again

## Any device

hardware = Hardware
firmware = Firmware
clock = Clock
clock-invalid = no valid time
drift-none = In step with the PC
drift-ahead = { $time } ahead of the PC
drift-behind = { $time } behind the PC
memory-card = Memory card
clock-was-set = The clock was set, and read back correctly.
ask-clock = Set the clock of “{ $name }” to { $time }?
ask-clock-now = Set the clock of “{ $name }” to this PC’s time?
error-time = This is not a time that the device can be set to.
    .remedy = Give a real date from { $first } to { $last } as dd/mm/yyyy, and a time as hh:mm:ss.
written-and-checked = Written, and read back correctly.
value-invalid = Invalid value
error-other-baud = The device answers at { $baud } baud, not at the rate that was set.
    .remedy = Set that rate for the station, and it need not be searched for again.
    .command = --baud { $baud }
error-other-kind = “{ $name }” is a station of another kind: { $kind }.
    .remedy = Use the commands of “campo-cli { $code }” for it.
kind-rtu = microRTU-PC
step-awaiting-call = Waiting for the call
kind-babuc = Babuc ABC
