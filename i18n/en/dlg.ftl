### The SL-Data GSM logger

dlg-logger = Logger
card-state-present = Present
card-state-missing = Missing
card-state-nearly-full = Nearly full
card-state-full = Full
dlg-alarms = Alarms
dlg-no-alarms = None
dlg-undocumented-bit = Status bit { $bit } is set, which has no documented meaning
dlg-own-pin = The SIM in the logger must have PIN 0000 or none: the logger sends 0000 at every start, and the third wrong PIN locks a SIM.

## Jobs

dlg-checking = Checking that file and card belong together
dlg-nothing-new = Nothing new: the file is up to date.
dlg-saved = { $rows ->
        [one] 1 new sample saved
       *[other] { $count } new samples saved
    } ({ $size }).
dlg-latest-sample = Latest sample
file-set-aside = The old file was kept as { $path }
dlg-clock-consequence = Later samples will carry the new time, and the change is noted on the memory card.
dlg-ask-clear-alarms = Clear the alarms of “{ $name }”? This is noted on the memory card.
dlg-alarms-cleared = The alarms were cleared.
dlg-alarms-persist = The alarms were cleared, but those whose cause remains are still on.

## Status bits. `.absent` is the good news.

dlg-alarm-settings-reset = Configuration reset to defaults
    .remedy = Channel names and scales were lost. Configure the logger again on site.
    .absent = Configuration valid
dlg-alarm-clock-reset = Clock was reset
    .remedy = Set the clock. If it happens again, check the backup battery.
    .absent = Clock kept its time
dlg-alarm-clock-fault = Clock fault
    .remedy = Sample times may be wrong. Have the logger checked.
    .absent = Clock running
dlg-alarm-i2c-error = I2C bus error
    .remedy = Check the wiring between the logger and its SDI 02 module.
    .absent = I2C bus working
dlg-alarm-sdi02-fault = SDI 02 fault
    .remedy = Samples may not be saved. Check the card and the module.
    .absent = SDI 02 working
dlg-alarm-eeprom-error = EEPROM write error
    .remedy = The configuration may not have been stored. Enter it again.
    .absent = EEPROM working
dlg-alarm-serial-overflow = Serial overflow
    .remedy = The logger received more than it could hold. Samples are not affected: clear the alarms.
    .absent = No overflow
dlg-alarm-checksum-error = Damaged message received
    .remedy = This is usually line noise. Samples are not affected: clear the alarms.
    .absent = No damaged message
dlg-alarm-invalid-command = Invalid command received
    .remedy = Samples are not affected: clear the alarms.
    .absent = No invalid command
dlg-alarm-sdi02-missing = SDI 02 module missing
    .remedy = No samples are being saved. Check the module’s power and wiring.
    .absent = SDI 02 present
dlg-alarm-card-missing = Memory card missing
    .remedy = No samples are being saved. With the power off, insert an SD or MMC card of at most 2 GB, formatted as FAT16.
    .absent = Card present
dlg-alarm-card-nearly-full = Card nearly full (99.5%)
    .remedy = Replace it soon. Download first, then switch the power off and put in an SD or MMC card of at most 2 GB, formatted as FAT16. Keep the old one: its last samples may not be on the PC.
    .absent = Card under 99.5%
dlg-alarm-card-full = Card full (99.95%)
    .remedy = New samples will be lost. Switch the power off now and put in an SD or MMC card of at most 2 GB, formatted as FAT16. Keep the old one: it may hold samples not yet downloaded.
    .absent = Card not full

## Errors

error-dlg-no-reply = The logger does not answer.
    .remedy = Check its power, the cable and the port, and that it is not in configuration mode. If it is behind a modem, give its phone number.
error-dlg-bad-reply = The logger’s replies keep arriving damaged.
    .remedy = Check the cable or the signal, and that the line is at 9600 baud.
error-dlg-no-card = The logger finds no memory card.
    .remedy = With the power off, check the card and the SDI 02 module. It takes SD or MMC cards of at most 2 GB, formatted as FAT16.
error-dlg-card-read = The logger cannot read its memory card at byte { $offset }.
    .remedy = What was saved is safe. Try again later. If it persists, switch the power off and put in another SD or MMC card of at most 2 GB, formatted as FAT16. The later samples are on the old one: copy its DLGDATA.DAT with a card reader.
error-dlg-offsets = The logger does not read from the position that it is asked for.
    .remedy = Nothing was changed. Try again; if it persists its firmware is one that Campo does not know: report it with the traffic.
error-dlg-clock-not-set = The clock was not set: the logger shows { $shows }.
    .remedy = Try again. If it persists, the logger’s clock may be faulty.
error-dlg-other-card = The data file does not match the logger’s card: they start differently. Nothing was changed.
    .remedy = It is a new card or another logger, or the file was edited or saved again by Excel. Choose another file, or start over, which keeps the old one under a dated name. A card that was taken out may hold samples not yet downloaded: copy its DLGDATA.DAT with a card reader.
    .command = Add --start-over to do that.
error-dlg-edited = The end of the data file does not match the logger’s card. Nothing was added to it.
    .remedy = The file was edited, or the card was changed or has been damaged there since. Put back the original file, or start over, which keeps this one under a dated name.
    .command = Add --start-over to do that.
error-dlg-card-shorter = The data file is longer than what the logger can read from its card. Nothing was changed.
    .remedy = The file was edited, or the card was changed or is damaged. Check the logger’s alarms; then start over, which keeps this file under a dated name.
    .command = Add --start-over to do that.
error-dlg-probed = Finding out how this logger speaks set an error bit in it, which switches its alarm relay.
    .remedy = Samples are not affected. Clear the alarms. A saved station is probed only once.
    .command = “campo-cli dlg clear-alarms” clears them.
error-dlg-overran = Fast mode overran this logger, which switches its alarm relay. It is no longer used for this station.
    .remedy = Samples are not affected. Clear the alarms, and switch fast mode off.
error-dlg-fast-blind = Fast mode was not used: the logger’s overflow alarm is already on, and could not warn of an overrun.
    .remedy = Clear the alarms.
error-dlg-card-damaged = The logger’s card holds damaged data between { $from } and { $to }. Samples there may be missing or wrong.
    .remedy = Everything was copied as it is. A power cut can do this. If it happens again, download, switch the power off and put in another SD or MMC card of at most 2 GB, formatted as FAT16.
dlg-damage-start = the start of this download
dlg-damage-end = the end of this download
