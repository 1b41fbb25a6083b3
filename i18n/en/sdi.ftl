### The SDI 02 module

sdi-card-missing = No card
sdi-card-protected = Present, write-protected
sdi-card-ready = Present, writable
sdi-label = Label
sdi-serial = Serial number
sdi-space = Space
sdi-free-of = { $free } free of { $size }
sdi-errors = Errors
sdi-no-errors = None
sdi-no-rtc = Not fitted
sdi-jumper = Jumper J1
sdi-jumper-on = 1-2: configuration
sdi-jumper-off = 2-3: normal work
sdi-setting-interface = Interface
sdi-setting-address = I2C address
sdi-setting-timeout = Timeout (× 20 ms)
sdi-for-ever = for ever

## Jobs

sdi-looking = Looking at the card
sdi-verifying = Verifying { $file }
sdi-copied = { $files ->
        [one] 1 file copied
       *[other] { $files } files copied
    } ({ $size }).
sdi-writing = Writing
sdi-reading = Reading
sdi-test-passed = Passed: { $size } written and read back unchanged.
sdi-formatted = The card was formatted.
sdi-errors-cleared = The errors were cleared.
sdi-handles-closed = The handles were closed.
sdi-configured = The settings were stored and read back. They apply once the module is switched off, J1 is back in 2-3, and it is switched on again.
sdi-ask-format = Format the card in “{ $name }”? Every file and folder on it will be lost for good.
sdi-ask-clear-errors = Clear the errors of “{ $name }”? The module keeps no other record of them.
sdi-ask-close-handles = Close the files that are open in “{ $name }”? What was written to them is saved.
sdi-ask-sram = Overwrite { $count ->
        [one] 1 byte
       *[other] { $count } bytes
    } of the SRAM of “{ $name }”?
sdi-ask-remove = Delete { $paths } from the card? This cannot be undone.
sdi-ask-remove-all = Delete { $paths } from the card, with everything inside? This cannot be undone.
sdi-ask-replace = { $path } is on the card already. Replace it, and any other file that has the name of a new one?
sdi-ask-configure = Store these settings in “{ $name }”? { $changes }.
sdi-i2c-warning = On I2C the module answers a PC only with jumper J1 in 1-2.

## Error bits

sdi-fault-overflow = Receive overflow
sdi-fault-parity = Parity error
sdi-fault-i2c = I2C bus state
sdi-fault-sequence = Invalid sequence
sdi-fault-clock = Clock or SRAM access
sdi-fault-configuration = Settings reset to defaults
sdi-fault-unknown-command = Unknown command
sdi-fault-parameters = Wrong parameters
sdi-fault-timeout = Timeout expired
sdi-fault-disk-start = Starting the card
sdi-fault-format = Formatting
sdi-fault-make-folder = Making a folder
sdi-fault-change-folder = Changing folder
sdi-fault-remove-folder = Removing a folder
sdi-fault-file-info = File details
sdi-fault-delete = Deleting a file
sdi-fault-rename = Renaming a file
sdi-fault-handle = Invalid handle
sdi-fault-open = Opening a file
sdi-fault-read = Reading a file
sdi-fault-write = Writing a file
sdi-fault-flush = Flushing a file
sdi-fault-position = Position in a file
sdi-fault-close = Closing a file
sdi-fault-write-protected = Write to a protected card

## Errors

error-sdi-no-reply = The SDI 02 does not answer.
    .remedy = Check its power, the cable and the port. With jumper J1 in 1-2 at power-on it always answers at 19200 baud, 8N1, even if it is set to I2C.
error-sdi-bad-reply = The answers of the SDI 02 keep arriving damaged.
    .remedy = Check the cable, the parity and the stop bits, and that this is an SDI 02.
error-sdi-xon-xoff = The line uses XON/XOFF, which cannot carry the bytes 11h and 13h, and so would damage this file.
    .remedy = Set the module and the station to RTS/CTS, or to no flow control.
error-sdi-short-wait = Writing is not safe: the module’s timeout is { $has } ms, and this line needs at least { $needs } ms.
    .remedy = It would take the file’s bytes for commands. Set its timeout to 250, with jumper J1 in 1-2.
    .command = campo-cli sdi config --set-timeout 250
error-sdi-no-card = There is no card in the SDI 02.
    .remedy = Insert one of up to 2 GB, formatted as FAT16.
error-sdi-unreadable = The card cannot be read.
    .remedy = Check it on a PC. It must hold up to 2 GB, as FAT16.
error-sdi-shortened = Some names were shortened: { $names }.
    .remedy = Rename them on the card if you prefer others.
error-sdi-protected = The card is write-protected.
    .remedy = Take it out, move its lock switch, and put it back.
error-sdi-full = The card is too full: the file needs { $needs }, and { $free } is free.
    .remedy = Delete something first. A file is replaced only after its new copy is on the card, so both need room.
error-sdi-no-clock = This SDI 02 has no clock and no SRAM.
    .remedy = They come with the RTC option. Without it, files are dated by a count from 01/01/1980.
error-sdi-no-jumper = The settings can be changed only with jumper J1 in 1-2.
    .remedy = Switch the module off, move J1 to 1-2, and switch it on.
error-sdi-no-handle = Both of the module’s file handles are in use.
    .remedy = An interrupted program may have left them open. Close them, and try again.
    .command = campo-cli sdi close-handles
error-sdi-refused = The SDI 02 refused the command “{ $command }”. Its errors: { $faults }.
    .remedy = Check that the file is neither read-only nor open, and that the card is sound and has room.
    .command = A file that was left open is closed by: campo-cli sdi close-handles
error-sdi-not-kept = What was read back from the SDI 02 is not what was sent.
    .remedy = Try again. If it persists, check the cable, and check the card on a PC.
error-sdi-stranded = Replacing { $target } broke off. { $cause } The new copy is whole and verified: it is on the card as { $copy }, unless it already has its final name.
    .remedy = Upload the file again, or rename { $copy }.
error-sdi-leftover = An unfinished copy, { $path }, may have stayed on the card.
    .remedy = It can be deleted.
error-sdi-set-aside = A log on the PC held samples that the new copy lacks, and was kept as { $path }
    .remedy = Delete it if you no longer need it.
error-sdi-not-found = { $path } was not found on the card.
    .remedy = Check the name and its folder against the card’s list.
error-sdi-exists = { $path } is on the card already.
    .remedy = Choose another name, or delete that one first.
error-sdi-would-replace = { $path } exists already.
    .remedy = Nothing was copied. Replacing overwrites it, and any other file that has the name of a new one.
error-sdi-is-a-folder = { $path } is a folder.
    .remedy = Name a file in it.
    .command = Or add -r for the whole folder.
error-sdi-not-a-folder = { $path } is a file, not a folder.
    .remedy = This command needs a folder.
error-sdi-not-empty = The folder { $path } is not empty.
    .remedy = Delete what it holds first.
    .command = Or use: campo-cli sdi rm -r
error-sdi-root = This cannot be done to the card’s root folder.
    .remedy = Name a file or a folder in it. To empty the card, format it.
error-sdi-folder-rename = The SDI 02 renames files, but not folders.
    .remedy = Rename it with the card in a PC.
error-sdi-name = “{ $name }” cannot be a name on the card.
    .remedy = Use up to 8 letters, digits, _ - or ~, and for a file up to 3 more after a dot: for instance { $short }
    .command = With put, --short-names gives such names to the files from the PC.
error-sdi-too-deep = The folders are nested more than { $most } deep.
    .remedy = One may contain itself. Check them on a PC.
error-sdi-odd-names = These were left out, because no command can carry their names: { $names }
    .remedy = Rename them with the card in a PC.
error-sdi-past-end = That is past the end of the file, which has { $size } bytes.
    .remedy = Give a smaller address or count.
error-sdi-sram-range = The SRAM ends at address 255.
    .remedy = Give fewer bytes, or start earlier.
## The Files tab

tab-files = Files
sdi-connect-advice = Connect to see the files on the card and the state of the module.
sdi-root = Card
sdi-up = Up one folder (Backspace)
sdi-at-root = This is the card’s root folder.
sdi-refresh = Read the folder again (F5)
sdi-items = { $count ->
        [one] 1 item
       *[other] { $count } items
    }
sdi-size = Size
sdi-modified = Modified
sdi-created = Created
sdi-attributes = Attributes
sdi-select = Select { $name }
sdi-select-all = Select all
sdi-select-first = Select files or folders in the Files tab first.
sdi-select-one = Select one file first.
sdi-odd-name = No command can carry this name. Rename it with the card in a PC.
sdi-empty-folder = This folder is empty
sdi-empty-advice = Drop files here, or press Upload.
sdi-download = Download
sdi-download-hint = Copy the selected files and folders to this PC (Ctrl+D)
sdi-upload = Upload
sdi-upload-menu = Upload…
sdi-upload-files = Files…
sdi-upload-folder = A folder…
sdi-upload-path = File or folder
sdi-drop = Drop to upload to { $folder }
sdi-destination = Download to
sdi-verify = Read twice
sdi-new-folder = New folder
sdi-create = Create
sdi-new-name = New name
sdi-use-name = Use { $name }
sdi-rename = Rename
sdi-rename-hint = Rename (F2)
sdi-delete = Delete
sdi-delete-hint = Delete (Del)
sdi-preview = Preview
sdi-preview-part = The first { $shown } of { $size }
sdi-open-log = Open in the Data view
sdi-space-unknown = Free space not read yet
sdi-transfers = Transfers: { $done } of { $all } done
sdi-stop-all = Stop all
sdi-clear-list = Clear the list
sdi-waiting = Waiting
sdi-stopped = Stopped
sdi-retry = Try again
sdi-replace = Replace
sdi-replace-all = Replace all
sdi-use-short-names = Use short names

## The Device tab

tab-device = Device
sdi-rtc-fitted = Clock and SRAM
sdi-format = Format…
sdi-format-verb = Format the card
sdi-format-word = FORMAT
sdi-formatting-advice = Leave the card in and the module on.
sdi-clear-errors = Clear errors…
sdi-all-bits = Every status bit (general { $general }, disk { $disk })
sdi-bit-clear = No error
sdi-sram-note = 224 bytes that outlast a change of card and a power cut. Addresses are decimal, and values hex.
sdi-line-settings = Line settings
sdi-jumper-steps =
    Switch the module off, open its case, and move J1 to 1-2.
    Switch it on. It now answers at 19200 baud, 8N1, whatever it has stored.
    Choose the settings, and store them.
    Switch it off, move J1 back to 2-3, and switch it on.
sdi-presets = Fill in the values:
sdi-preset-sl-data = For use in an SL-Data GSM
sdi-preset-factory = As delivered
sdi-store = Store…
sdi-store-verb = Store the settings

## The Advanced tab

sdi-handles = File handles
sdi-handles-note = Commands go to the handle chosen above. Those opened here are closed on disconnecting.
sdi-handle = Handle
sdi-handle-unused = Not opened here
sdi-file = File
sdi-mode = Mode
sdi-mode-R = Read
sdi-mode-W = Write
sdi-mode-A = Append
sdi-mode-C = Create
sdi-attribute-A = archive
sdi-attribute-R = read-only
sdi-attribute-H = hidden
sdi-attribute-S = system
sdi-byte-count = Bytes to read
sdi-name-a-file = Type a file’s path.
sdi-bad-offset = The address is a whole number, from 0.
sdi-bad-count = Give from 1 to 65535 bytes.
sdi-bad-data = Type from 1 to 65535 bytes: text, or pairs of hex digits.
sdi-close-handles = Close both…
sdi-close-handles-verb = Close the handles
sdi-ask-overwrite = Write over what { $file } holds at that address?
sdi-reply-done = Done.
sdi-reply-free = The first free handle is { $handle }.
sdi-reply-read = Bytes read: { $count }
sdi-reply-written = Bytes written: { $count }
sdi-reply-position = Position: { $position }
sdi-self-test = Self-test
sdi-test-size = File size in bytes
sdi-run-test = Run the test
