### The GMT boards

gmt-model = Model
gmt-other-model = Other device
gmt-configuration = Configuration
gmt-setup = address { $address }, reply delay { $delay } ms, parity { $parity }, stop bits { $stop }
gmt-contact-not-yet = Waiting for its turn
gmt-contact-good = Communication OK
gmt-contact-refusing = Exception { $code }
gmt-contact-missed = Reply missed
gmt-contact-dead = Not answering

## Jobs

gmt-cycle-power = The configuration was sent. Now switch the board off and on.
gmt-press-enter = Then press Enter.
gmt-setup-checked = The board is configured: { $setup }.
gmt-setup-registers = On a GMT board, registers 0 to 3 are its address, reply delay, parity and stop bits. If they change, it may stop answering; the Configure tab changes them safely.
gmt-ask-register = Write at register { $address } of slave { $slave }?
gmt-ask-memory = Overwrite { $count ->
        [one] 1 word
       *[other] { $count } words
    } of the { $memory } of slave { $slave }?
gmt-ask-setup = Only one slave may be connected, because every board on the line will take this configuration: { $setup }. Send it?

## Errors

gmt-rate-advice = A GMT board works from 2400 to 38400 baud, and takes its rate from the first character after power-on: disconnect Campo, switch the board off and on, and only then connect again.
error-gmt-setup-by-gateway = A board cannot be configured through a Modbus TCP gateway, and nothing was sent.
    .remedy = The configuration goes to every board on the line. Connect this one alone to a serial port.
error-gmt-scan-range = The first address is after the last.
    .remedy = Exchange them.
error-gmt-not-kept = Slave { $slave } took the write, but reads back something else.
    .remedy = Check that the value is allowed, and that no other master is writing to it.
error-gmt-no-clock = Slave { $slave } has no clock.
    .remedy = The GMT 932 and the GMT AM08 come without one.
error-gmt-swapped = The clock makes sense only with hours and minutes exchanged.
    .remedy = This board may order them differently from its manual. Check registers 3801h and 3802h before relying on it.
error-gmt-nobody = No slave answered at the addresses that were tried.
    .remedy = Check the power, the wiring and the parity, and scan the whole bus. A GMT board works from 2400 to 38400 baud, and takes its rate from the first character after power-on: disconnect Campo, switch the board off and on, and only then connect again.
error-gmt-several = More than one slave answers ({ $slaves }), so nothing was sent.
    .remedy = They would all take the same address. Disconnect all but the one to be configured.
error-gmt-setup-differs = The board holds another configuration: { $held }.
    .remedy = Switch it off and on, and configure it again.
error-gmt-not-a-recording = { $path } holds something other than a recording, and was left alone.
    .remedy = Choose a new file.
error-gmt-nothing-to-record = There is no signal to record.
    .remedy = Add a GMT board. If only named signals are recorded, name some.
error-gmt-too-many = These slaves have { $count } signals, and a log holds { $most }.
    .remedy = Name the signals that matter and record only those, or poll fewer slaves.
error-gmt-set-aside = No more channels would fit the earlier recording, which was kept as { $path }
    .remedy = Recording goes on in a new file.
error-gmt-memory-file = This file is not a copy of this memory, which has { $size } bytes.
    .remedy = Choose one that was saved from the same kind of board and memory.

## The Slaves tab

tab-slaves = Slaves
gmt-add = Add
gmt-add-first = Add a slave first.
gmt-already-added = This slave is shown already.
gmt-found = { $count ->
        [one] 1 slave found.
       *[other] { $count } slaves found.
    }
gmt-no-slaves = No slaves yet
gmt-no-slaves-advice = Type an address and press Add, or scan the bus. A new board answers at 128.
gmt-connect-advice = Connect to watch and drive { $count ->
        [one] the slave
       *[other] the { $count } slaves
    } on this bus.
gmt-period = Polling
gmt-period-title = Read each slave every
gmt-record-every = Record a row every
gmt-record-hint = Add the polled values to the data file, for the Data tab and Excel (Ctrl+D)
gmt-dead-count = { $count } not answering
gmt-paused = Polling is paused until the configuration is finished or cancelled.
gmt-station-in-rtu = This station is set to Modbus RTU, which GMT boards do not answer.
gmt-station-in-rtu-advice = For GMT boards, choose ASCII in Settings, under Advanced.
gmt-not-polled = Not being read
gmt-errors = { $count ->
        [one] 1 error
       *[other] { $count } errors
    }
gmt-counts = Readings: { $readings }. Without a reply: { $timeouts }. Damaged replies: { $bad }. Exceptions: { $exceptions }.
gmt-retry = Try again now
gmt-stale = These are the last values read, and may be out of date.
gmt-dead-advice = A board switched on during polling may take a wrong rate. Disconnect, switch it off and on, and connect again.
gmt-other-advice = It answers, but is none of the six GMT boards. Read and write it in the Registers tab.
gmt-close = Close { $slave }
gmt-needs-board = This needs a GMT board that answers.
gmt-inputs = Inputs
gmt-outputs = Outputs: click to switch
gmt-outputs-locked = Outputs: locked
form-modbus-note-gmt = GMT boards answer in ASCII. Choose TCP if they are behind a Modbus TCP gateway.
field-lock = Lock on outputs
form-lock-note = With the lock, outputs and registers can be changed only after “Unlock writing”.
switch-lock-false = Off: a click switches an output
switch-lock-true = On
gmt-number-hint = Type a value from 0 to 65535, and press Enter.
gmt-set-from-pc = Set from PC…
gmt-names = Names
gmt-names-note = Up to { $most } characters each. They also head the columns of a recording.
gmt-memory = Memory
gmt-memory-note = Addresses and words are in hex. Only the words that you change are written.
gmt-read-first = Read the memory first.
gmt-save = Save to a file…
gmt-load = Load from a file…

## The Configure tab

tab-configure = Configure
gmt-step = Step { $number } of 4: { $title }
gmt-step-values = the board’s settings
gmt-step-alone = one board only
gmt-step-power = power cycle
gmt-step-done = done
gmt-wizard-intro = Each board on a bus needs an address of its own, and all need the same parity.
gmt-delay = Reply delay (ms)
gmt-bad-delay = The delay is a number from 0 to { $most }.
gmt-address-known = A slave with this address has been on this bus. Go on only if it is this board, or is gone.
gmt-next = Next
gmt-alone = Disconnect every other slave from the line.
gmt-alone-advice = The configuration goes to all at once, at 9600 baud. If this board has been used at another rate, switch it off and on first.
gmt-send = Send…
gmt-send-verb = Send the configuration
gmt-cycle-advice = It takes up its new settings only when it starts. Campo then reads them back.
gmt-check = It is on again: check
gmt-done-advice = It is now among the slaves. The others can be connected again.
gmt-framing-differs = This station uses another parity, and will not hear the board until that is changed.
gmt-adopt-framing = Use its parity for this station
gmt-another = Configure another
