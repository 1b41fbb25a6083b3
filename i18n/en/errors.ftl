### Each error says what happened. `.remedy` says what to do, and `.command` how to on the command line.

## Ports

error-port-missing = Port { $port } does not exist.
    .remedy = { $system ->
            [linux] Plug in the adapter, or choose another port. If it vanishes just after being plugged in, uninstall brltty.
           *[other] Plug in the adapter and check that its driver is installed, or choose another port.
        }
    .command = “campo-cli ports” lists the ports.
error-port-busy = Port { $port } is busy: another program is using it.
    .remedy = { $system ->
            [linux] Close that program, or disconnect in the other Campo. ModemManager also takes modems: stop it with “sudo systemctl stop ModemManager”.
           *[other] Close that program (DLG, a terminal), or disconnect in the other Campo.
        }
error-port-group = Permission to use { $port } was denied.
    .remedy = Join the group { $group } with “sudo usermod -aG { $group } $USER”, then log out and in again.
error-port-denied = Permission to use { $port } was denied.
    .remedy = Only the administrator (root) may use it. Ask them to give you access, for example through a group.
error-port-unusable = { $port } cannot be used as a serial port ({ $detail }).
    .remedy = Choose another port, or check its speed and parity.
error-unreachable = Cannot connect to { $address } ({ $detail }).
    .remedy = Check the address and port number, the network, and that the serial server is on.
error-cannot-listen = Cannot listen on { $address } ({ $detail }).
    .remedy = Choose another port, or 127.0.0.1:0 for any free one.
error-port-lost = The connection to { $port } was lost.
    .remedy = Check the adapter, its cable or the network, and try again. What was saved is safe.
error-output-blocked = The port does not send anything.
    .remedy = Turn flow control off, or use a cable with RTS and CTS wired.
error-cancelled = Cancelled.
    .remedy = What was saved is safe. Run it again to go on.

## Modem and SIM

error-modem-silent = The modem does not answer.
    .remedy = Check its power, its cable and the port. If the device is on a direct cable, leave the phone number empty.
error-init-refused = The modem refused the command { $command }.
    .remedy = Correct or remove the extra AT command. The modem’s manual lists those that it knows.
error-sim-missing = There is no SIM in the modem.
    .remedy = Switch the modem off, insert the SIM, and switch it on again.
error-sim-locked = The SIM is locked and asks for its { $wants } code.
    .remedy = Put the SIM in a phone and unlock it with the code from the operator. Campo never sends that code.
error-sim-not-ready = The SIM does not become ready.
    .remedy = Switch the modem off, clean and reseat the SIM, and try again.
error-pin-refused = The SIM did not accept the PIN.
    .remedy = Three wrong PINs lock a SIM, so no other will be sent unasked. Correct the PIN, then allow one more attempt.
    .command = Allow it with “campo-cli modem allow-pin --port PORT”, and give the right one with --pin.
error-pin-withheld = The SIM asks for its PIN, but none was sent: the last one was not accepted.
    .remedy = Three wrong PINs lock a SIM. Correct the PIN, then allow one more attempt.
    .command = Allow it with “campo-cli modem allow-pin --port PORT”, and give the right one with --pin.
error-pin-unrecorded = The PIN was not sent, because the attempt could not be noted in { $path }.
    .remedy = Make that file and its folder writable and intact, or turn the SIM’s PIN off with a phone.
error-no-network = The modem finds no network.
    .remedy = Check the antenna, and that the operator still has GSM (2G) coverage here.
error-registration-denied = The network refuses this SIM.
    .remedy = Ask the operator whether the SIM is active and in credit.
error-busy = The number is busy (BUSY).
    .remedy = Somebody else may be calling the device. Try again in a few minutes.
error-no-answer = Nobody answered the call (NO ANSWER).
    .remedy = Check the number, and that the device and its modem are on.
error-no-dial-tone = There is no dial tone (NO DIALTONE).
    .remedy = Check the phone cable or the antenna. Behind a switchboard, set the extra AT command to ATX3.
error-no-carrier = The call did not connect (NO CARRIER).
    .remedy = This often means that one of the two SIMs has no data-call (CSD) service: ask the operator. Check the number and the credit too.
error-dial-refused = The modem refused to dial.
    .remedy = Check the number, and that this modem can make data calls. Switch it off and on.
error-call-dropped = The call dropped (NO CARRIER).
    .remedy = Check the signal at both ends, and try again. What was saved is safe.
error-hang-up = The modem did not confirm the end of the call.
    .remedy = The call may still be up and costing money: switch the modem off and on.

## Files

error-file-missing = The file { $path } does not exist.
    .remedy = Check its name and folder.
error-folder-missing = The folder { $path } does not exist.
    .remedy = Create it, connect its drive, or choose another.
error-not-a-file = { $path } is a folder or a device, not a file.
    .remedy = Give the name of a file.
error-file-in-use = The file { $path } is in use by another program.
    .remedy = Close it in Excel, or wait for the other download to end, and try again.
error-file-denied = Permission to use { $path } was denied.
    .remedy = Check that neither it nor its folder is read-only, or choose a folder of your own.
error-disk-full = There is no space left on the disk for { $path }.
    .remedy = Free some space and try again. What was saved is safe.
error-is-a-log = { $path } is a log, and Campo never overwrites one.
    .remedy = Choose another name.
error-file = The file { $path } cannot be used ({ $detail }).
    .remedy = Check its name and its disk, and try again.
error-nothing-to-collect = An SDI 02 has no log of its own, so it is never collected.
    .remedy = Copy its files from the Files tab, or with `campo-cli sdi get`.
error-no-file = This station has no data file.
    .remedy = Choose one in its settings.
error-cannot-show = No program could open { $path }.
    .remedy = Open it from the file manager.
error-crashed = The job stopped because of a fault in Campo.
    .remedy = What was saved is safe. Try again, and if it recurs report it with the traffic.
error-crash-report = Campo met a fault of its own. A report was saved as { $path }
    .remedy = What was saved is safe. If it recurs, send that file to whoever gave you Campo.

## Values that the user typed

error-name = The station needs a name.
    .remedy = Use up to { $most } characters, on one line.
error-name-taken = There is already a station called “{ $name }”.
    .remedy = Choose another name.
error-no-such-station = There is no station called “{ $name }”.
    .remedy = Check the name.
    .command = “campo-cli station list” shows the stations.
error-kind = This is not a kind of device that Campo knows.
    .remedy = Use one of: { $kinds }.
error-port-empty = No port is chosen.
    .remedy = Give one such as COM3, /dev/ttyUSB0 or tcp://HOST:PORT.
error-port-name = This is not the name of a port.
    .remedy = Give one such as COM3, /dev/ttyUSB0 or tcp://HOST:PORT.
error-port-scheme = Campo cannot open { $scheme }:// addresses.
    .remedy = Use a serial port, tcp://HOST:PORT, rfc2217://HOST:PORT or demo://.
error-port-host = The address needs a host and a port number.
    .remedy = Write it as tcp://HOST:PORT, with a port from 1 to 65535.
error-path = This is not the path of a file.
    .remedy = End it with a file name, such as serra01.dat.
error-file-taken = This is already the data file of “{ $name }”.
    .remedy = Each station needs its own.
error-phone = This is not a phone number.
    .remedy = Use up to 32 digits, with a leading + and spaces if you like.
error-pin = This is not a PIN.
    .remedy = A PIN has 4 to 8 digits.
error-init = This is not a modem command.
    .remedy = Give one line of up to 80 characters that starts with AT.
error-init-forbidden = The extra command may neither dial nor send a PIN.
    .remedy = Give the number and the PIN in their own places.
error-baud = This is not a baud rate.
    .remedy = Give a whole number from { $least } to { $most }, such as 9600.
error-timeout = This is not a time to wait.
    .remedy = Give seconds, more than 0 and at most { $most }.
error-choice = This value is not allowed.
    .remedy = Use one of: { $allowed }.
error-xon-xoff = XON/XOFF would damage this device’s messages.
    .remedy = Its checksums can equal those two bytes. Use no flow control.

## The settings file

error-settings-syntax = This line cannot be read ({ $detail }).
    .remedy = Correct it in a text editor: text goes in straight quotes, as in name = "Serra 01". The file was left as it is.
error-settings-backslash = A backslash cannot stand between double quotes.
    .remedy = Put Windows paths in single quotes: file = 'C:\Dati\serra.dat'.
error-settings-newer = The file comes from a newer Campo (format { $version }).
    .remedy = Update Campo. The file was left as it is.
error-settings-too-large = The file is over 8 MB, too large for settings.
    .remedy = Move it away, and Campo will make a new one.
error-settings-key = “{ $key }” is not a setting.
    .remedy = Correct its spelling or delete the line. The file was left as it is.
error-no-rfc2217 = The server at { $address } does not take line settings (RFC 2217).
    .remedy = Switch that on in the router, or set the speed there and use tcp://{ $address }.
error-no-modem = This needs a modem, and the station has no phone number.
    .remedy = Give it the device’s number, and the modem’s port.
    .command = --phone NUMBER
error-nobody-called = The device did not call in time.
    .remedy = It reads its messages only while its modem is on. Check that time, and the number that it reports to.
error-sms-refused = The modem refused a command about text messages ({ $answer }).
    .remedy = Check that it is a GSM modem, and that its SIM has credit and a service centre’s number.
error-sms-unconfirmed = The modem did not say whether the message went.
    .remedy = It was not sent again. Read the inbox for the device’s answer before you repeat it.
error-foreign-log = { $path } holds something other than this log. Nothing was changed.
    .remedy = Choose another file: each log has its own.
error-gap = The entries between { $from } and { $to } are missing: the device no longer had them.
    .remedy = It overwrites the oldest, and loses all without power. Download more often.
