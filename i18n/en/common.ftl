## Words that the window and the command line share

language-name = English
kind-dlg = SL-Data GSM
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
