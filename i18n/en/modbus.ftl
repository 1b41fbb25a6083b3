### Modbus, for every kind of device that speaks it

field-modbus = Modbus

## Exceptions

modbus-refused = Slave { $slave } refused: { $why }
modbus-partly = Values written before that: { $done }.
modbus-exception-function = it does not have this function (exception { $code }).
    .remedy = Try another kind of register, or the function for several values.
modbus-exception-address = it has no such address (exception { $code }).
    .remedy = Check the first address and the count against its map. Addresses start at 0.
modbus-exception-value = it does not take this value or count (exception { $code }).
    .remedy = Check the allowed range in its manual.
modbus-exception-failure = it has a fault of its own (exception { $code }).
    .remedy = Switch it off and on. If it persists, have it checked.
modbus-exception-busy = it is busy (exception { $code }).
    .remedy = Try again in a moment.
modbus-exception-other = exception { $code }.
    .remedy = Look this number up in its manual.
modbus-exception-gateway =
    { $code ->
        [10] the gateway has no route to slave { $slave }
       *[other] the gateway asked slave { $slave }, and had no answer
    } (exception { $code }).
    .remedy = { $code ->
            [10] Check the slave’s address, and in the gateway’s settings which line that address is sent to. An overloaded gateway can say this too.
           *[other] The network is fine. Check the slave’s power and address, the wiring behind the gateway, and the baud rate, parity and timeout in the gateway’s settings.
        }
modbus-gateway-says = No answer: { $why }

## Errors

error-modbus-no-reply = Slave { $slave } does not answer.
    .remedy = Check its power, its address, the wiring, the baud rate and the parity.
error-modbus-bad-reply = The replies of slave { $slave } arrive damaged.
    .remedy = Check the wiring and the parity, and that no two slaves have this address.
error-modbus-unconfirmed = Slave { $slave } did not confirm the write, which may or may not have happened.
    .remedy = Read the values, and write them again if need be. If it does not answer at all, check its power and its address.
error-modbus-range = This count does not fit after that address.
    .remedy = Give at least one value, and end at address 65535 or before.
error-modbus-bit = “{ $value }” is not a state of an output.
    .remedy = Give 0 or 1.
error-modbus-word = “{ $value }” is not a value of a register.
    .remedy = Give a whole number from -32768 to 65535, or hex after 0x.
error-modbus-tcp-port = Modbus TCP needs a network address as its port, and no phone number.
    .remedy = Give a port such as tcp://192.168.1.50:502, or choose RTU or ASCII for a serial line.
error-modbus-not-kept = The slave took { $written }, but reads back { $held }.
    .remedy = Check that the value is allowed and that no other master writes there. A register that takes commands may do this by design.
error-modbus-not-read-back = The slave confirmed the write, but it could not be read back: { $why }
    .remedy = Some registers can only be written. Check the effect on the instrument itself.
error-writes-locked = Writing to this station is locked, and nothing was sent.
    .remedy = Unlock it if you mean to change the instrument.
    .command = Add --unlock.

## The Registers tab

modbus-table-holding = Holding registers (4x)
modbus-table-input = Input registers (3x)
modbus-table-coils = Outputs, or coils (0x)
modbus-table-discrete = Discrete inputs (1x)
modbus-register =
    { $table ->
        [holding] Holding register { $reference }, read with function 3
        [input] Input register { $reference }, read with function 4
        [coils] Coil { $reference }, read with function 1
       *[discrete] Discrete input { $reference }, read with function 2
    } at address { $address } ({ $hex }) on the line.
modbus-bad-address = Give the address from 0, in hex after 0x, or as 30001 or 40001.
modbus-from-zero = from 0
modbus-absent = not in this slave
modbus-is-point = This is the point “{ $name }”.
modbus-registers-advice = Choose a slave and an address, and press Read. The address can count from 0, be in hex after 0x, or be a number such as 30001 or 40001.
modbus-read-back = Written, and read back: { $held }
modbus-scanning = { $mode }, address { $address }; found: { $found }
modbus-scan-in = In { $mode }
modbus-scan-both = In ASCII and in RTU
modbus-found = { $count ->
        [0] No slave found
        [one] 1 slave found
       *[other] { $count } slaves found
    }
lock-open = Unlock writing
lock-close = Lock writing
lock-hint = Lets you change outputs and registers for { $minutes } minutes.
lock-first = Press “Unlock writing” first.
modbus-slave = Slave { $address }
modbus-bad-slave = A slave’s address is a number from 1 to 247.
modbus-scan = Scan the bus
modbus-scan-hint = Tries all 247 addresses, in about half a minute. Polling waits meanwhile.
modbus-written = { $count ->
        [one] 1 value written.
       *[other] { $count } values written.
    }
modbus-broadcast-sent = Sent to every slave. None answers a broadcast, so read the values to check.
modbus-ask-broadcast = Write at { $address } in every slave on the bus? None will confirm it.
modbus-count = How many
modbus-repeat = Again every second
modbus-repeat-needs = Connect, and read once first.
modbus-values = Values
modbus-values-hint = One or more, with spaces between
modbus-as-many = Always function { $function }
modbus-nothing-read = Nothing read yet
modbus-read-before-write = Read before the last write
modbus-bits = Bits 15 to 0
modbus-table = Kind of register
tab-registers = Registers

## The command line

option-both = Try ASCII and then RTU
option-unlock = Allow the write on a station that is locked, and read it back
option-lock = Refuse writes to outputs and registers until they are unlocked
cli-simulated-mode = The framing. With tcp, the slaves are behind a gateway
