### Any maker's Modbus instruments

kind-modbus = Modbus instrument
field-point = Points
form-modbus-note-modbus = Most meters and probes on RS-485 use RTU. Choose TCP for a network instrument or a gateway, at a port such as tcp://192.168.1.50:502.
demo-meters = Energy meter
demo-meter-points =
    Voltage(V)
    Current(A)
    Power(W)
    Energy(kWh)
    Relay
    Cabinet(C)
    Humidity(%)
console-guide-modbus = Watching the line
    .remedy =
        Modbus RTU and TCP are binary, and cannot be typed. Show the bytes in hex to see what arrives.
        To read or write any address, use the Registers tab.
        Recording stops while the console is open.
instrument-alarm-unread-points = Some points cannot be read.
    .remedy = The Values tab says which, and why. Correct or remove them.

## Errors

points-unread = No value for { $names }. { $why }
points-and-more = { $names } and { $count } more
error-instrument-no-points = This station has no points.
    .remedy = Add one in the Values tab, or find it in the Registers tab.
    .command = Give them with --point, or use “modbus import”.
error-instrument-nobody = No slave answered at the addresses that were tried.
    .remedy = Check the power, the wiring (A and B may be exchanged), the baud rate, the parity and the choice of RTU, ASCII or TCP. A scan tries every address.
error-instrument-not-a-recording = { $path } holds something other than a Modbus instrument’s recording, and was left alone.
    .remedy = Choose a new file.
error-point-not-a-number = The instrument gives no number there (NaN).
    .remedy = It may have nothing to measure now. If this stays so, check the type and the byte order.
error-point-form = “{ $item }” is not a point.
    .remedy = Write NAME=SLAVE:TABLE:ADDRESS:TYPE, with :ORDER after it if needed, such as Volt(V)=1:input:0:f32.
error-point-name = “{ $item }” has no usable name.
    .remedy = A point’s name has 1 to 60 characters and no double quote. It cannot begin with =, +, - or @, which a spreadsheet takes for a formula.
error-point-name-taken = The name “{ $item }” is already in use in this station.
    .remedy = Give each point a name of its own.
error-point-slave = “{ $item }” has no valid slave.
    .remedy = A slave’s address is a number from 1 to 247. Modbus TCP takes 0 to 255.
error-point-table = “{ $item }” names no table.
    .remedy = Give holding, input, coils or discrete.
error-point-address = “{ $item }” has no valid address.
    .remedy = Give it from 0, in hex after 0x, or as 30001 or 40001. The whole value must end at 65535 or before.
error-point-reference = In “{ $item }” the address belongs to another table: 30001 is the first input register, and 40001 the first holding register.
    .remedy = Correct the table. If the manual means this very number as the address on the line, write it in hex, such as 0x7531 for 30001.
error-point-type = “{ $item }” has no type that suits its table.
    .remedy = Coils and discrete inputs take bit. Registers take u16, i16, u32, i32, f32, u64, i64 or f64.
error-point-order = “{ $item }” has no valid byte order.
    .remedy = Give abcd, cdab, badc or dcba.
error-point-too-many = “{ $item }” is one point too many: a station holds 255, and fewer if their names are all very long.
    .remedy = Put the others into a second station on the same port.
error-point-unknown = This station has no point “{ $name }”.
    .remedy = Give SLAVE:TABLE:ADDRESS:TYPE, or one of its points: { $names }
error-point-read-only = “{ $name }” is an input, which can only be read.
    .remedy = Only coils and holding registers can be written.
error-point-unit-zero = A gateway would pass a write to slave 0 on to every slave, so nothing was sent.
    .remedy = Give the slave’s own address, or 255 for an instrument that is on the network itself.
error-point-float = “{ $value }” is not a number that this point can hold.
    .remedy = Give a number such as 12.5.
error-point-whole = “{ $value }” is not a number that this point can hold.
    .remedy = Give a whole number from { $least } to { $most }.

## Templates

error-template-too-large = This is more than the { $size } that a register table may take.
    .remedy = Copy only the rows that you need.
error-template-no-addresses = No column of addresses was found.
    .remedy = The table needs a row for each value, under headings such as Name, Address and Type.
error-template-no-points = No row of this table is a point: { $why }.
    .remedy = Check the headings, which say what each column holds.
error-template-newer = This template has version { $version }, and is from a newer Campo.
    .remedy = Update Campo.
error-template-slave = A template holds the points of one slave, and this station has { $slaves }.
    .remedy = Choose one of them with --slave.
error-template-skipped = These rows are left out: { $lines }.
    .remedy = Correct those cells in the table if you need the rows.
error-template-references = Its numbers are taken for references. The first means: { $register }
    .remedy = Some makers, of inverters above all, mean such numbers as they are. Then have the addresses count from 0, and choose the kind of register.
    .command = Add --numbering from-zero, and --table if need be.
error-template-not-references = { $cell } is taken for an address on the line and not for a reference, as the rest of the table suggests.
    .remedy = Check one such point against the instrument.
error-template-from-zero = Its addresses, such as { $address }, are taken to count from 0.
    .remedy = If the manual numbers its registers from 1, say so, or every point will be one register off.
    .command = Add --numbering from-one.
error-template-table = The table does not say which kind of register it lists, so this is assumed: { $table }.
    .remedy = Choose another if the manual names one. Function 4 reads input registers.
    .command = Add --table.
error-template-size = “{ $cell }” does not say its size, and is taken for 16 bits.
    .remedy = If it takes two registers, write int32 or uint32 in the table.
error-template-overlap = “{ $one }” and “{ $other }” share a register.
    .remedy = Check their types. The table may give its lengths in bytes.
error-template-unit = The unit “{ $unit }” may hold a factor, which is not applied.
    .remedy = Put the factor in a column headed Scale, or set it under Channels afterwards.
error-template-repeated = The station already reads some of these registers, as “{ $name }”.
    .remedy = For a second instrument, give its slave’s address.
error-template-no-types = The table gives no types, so every register is taken for a u16.
    .remedy = Add a column headed Type, or correct the points afterwards.
error-template-unused = These columns are not used: { $columns }.
    .remedy = If one of them is a factor to multiply by, head it Scale; if to divide by, Divisor.
template-skip =
    line { $line } ({ $what ->
        [address] address
        [table] table
        [type] type
        [length] length unlike its type
        [order] byte order
        [scale] scale
       *[slave] slave
    } “{ $cell }”)
points-added = { $count ->
        [one] 1 point added.
       *[other] { $count } points added.
    }

## The window

points-none = No points yet
points-none-advice = A point is one value to read, such as a voltage. Add one from the instrument’s manual, import its register table, or open the Registers tab and click a value that looks right.
points-add = Add a point
points-add-first = Add a point first.
points-import = Import…
points-import-hint = Make points of a saved template, or of a register table from a spreadsheet
points-save = Save as template…
points-save-hint = Save one slave’s points and their scales, to use them for another slave
points-template-note = Template: { $note }
points-record-hint = Add the values to the data file every { $seconds } seconds. The Schedule tab sets another interval (Ctrl+D)
points-live = Read every second
points-connect = Connect to see the values
points-unread-count = { $count ->
        [one] 1 point not read
       *[other] { $count } points not read
    }
points-raw-value = The instrument gives { $value }
points-edit = Edit { $name }
points-write = Write to { $name }
points-remove = Remove { $name }
points-remove-verb = Remove the point
points-ask-remove = Stop reading “{ $name }”? What has been recorded stays in the data file.
points-pick-advice = Likely floats are highlighted. Click a value to make it a point.
points-picked = “{ $name }” is now a point.
points-name-it = Name it
points-other-mode = This station reads its points in { $mode }. For this slave, add a station on the same port.
points-edit-title = Edit the point
points-name-note = Put the unit in brackets. A scale is set under Channels, in the Data tab.
points-rename-note = New rows go under the new name. Limits must be given that name too.
points-type = Type
points-order = Byte order
points-order-note = If in doubt, the Registers tab shows every order side by side.
value-type-u16 = 16 bits, unsigned
value-type-i16 = 16 bits, signed
value-type-u32 = 32 bits, unsigned
value-type-i32 = 32 bits, signed
value-type-f32 = float, 32 bits
value-type-u64 = 64 bits, unsigned
value-type-i64 = 64 bits, signed
value-type-f64 = float, 64 bits
byte-order-abcd = high word first
byte-order-cdab = low word first
byte-order-badc = bytes swapped
byte-order-dcba = all reversed
points-present-value = Present value
points-new-value = New value
points-write-raw = Give it as the instrument holds it, before the channel’s scale.
points-import-title = Import points
points-source-pasted = Pasted table
points-source-file = File
points-paste-hint = Paste rows from a spreadsheet, with their headings: Name, Address, Type, and if it has them Unit, Scale, Table and Order.
points-file-note = A template saved by Campo, or a register table as .xlsx, .csv or .txt.
points-prefix = Before each name
points-numbering = Numbering
numbering-as-written = Addresses as written (30001, 40001…)
numbering-from-zero = All addresses count from 0
numbering-from-one = All addresses count from 1
points-unless-said = Where the table is silent
points-preview-empty = The points appear here before anything is added.
points-add-count = { $count ->
        [0] Add
        [one] Add 1 point
       *[other] Add { $count } points
    }

## The command line

help-modbus = Any maker’s Modbus instruments, in RTU, ASCII or TCP
help-modbus-values = Read every point once
help-modbus-watch = Read the points again and again until Ctrl-C, and print them
help-modbus-write = Write a value to a point, and read it back
help-modbus-explore = Show a range of registers under every type and byte order
help-modbus-scan = Find the slaves on the bus
help-modbus-import = Add the points of a template or a register table to a station
help-modbus-template = Save one slave’s points as a template
help-simulate-modbus = An energy meter at address 1 and a climate probe at 2
option-point = A value to read, such as Volt(V)=1:input:0:f32. Repeat it for each; together they replace the list
option-table = The table, where the address does not name one (default: holding)
option-order = The byte order, where the table gives none (default: abcd)
option-prefix = Put this before each name
option-numbering = With from-zero or from-one, no number is a reference such as 40001
option-dry-run = Show the points, and add none
option-with-board = A GMT board at address 128 shares the line
operand-target = A point’s name, or SLAVE:TABLE:ADDRESS:TYPE[:ORDER]
operand-register-table = A template, or a register table as .xlsx, .csv or .txt; a dash reads standard input
cli-point-value = The value as the instrument holds it, before any scale
cli-any-address = The first address: from 0, in hex after 0x, or as 30001 or 40001
cli-round-period = From one reading to the next; 0 is as fast as the line allows (default 1)
cli-round-count = Stop after so many readings
cli-likely-floats = A star marks a float of a likely size.
cli-import-slave = The slave that the points are of (default: the table’s, or 1)
cli-template-slave = The slave whose points are saved, if the station has several
cli-template-out = The file to write
