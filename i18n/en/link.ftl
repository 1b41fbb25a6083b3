### Ports, modems and calls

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
error-server-busy = Port { $port } is busy: another client holds it.
    .remedy = Disconnect the other program, which may be on another PC. If there is none, wait a few minutes or restart the serial server.
error-port-group = Permission to use { $port } was denied.
    .remedy = Join the group { $group } with “sudo usermod -aG { $group } $USER”, then log out and in again.
error-port-denied = Permission to use { $port } was denied.
    .remedy = Only the administrator (root) may use it. Ask them to give you access, for example through a group.
error-port-unusable = { $port } cannot be used as a serial port ({ $detail }).
    .remedy = Choose another port, or check its speed and parity.
error-unreachable = Cannot connect to { $address } ({ $detail }).
    .remedy = Check the address and port number, the network, and that the serial server is on.
error-port-no-scheme = { $address } is not a serial port.
    .remedy = For a serial server or a router, write tcp://{ $address }.
error-turned-away = The server at { $port } closed the connection, saying “{ $words }”.
    .remedy = Check the serial server’s settings, and that its own serial port is there and free.
error-port-moved = Port { $used } was used instead of { $named }, because this station’s USB adapter is there now.
    .remedy = If that adapter still leads to this station’s device, change the station’s port to { $used }. If not, check the cables and what was just read.
error-other-adapter = The USB adapter on { $port } is not the one that this station used before.
    .remedy = Check that it leads to this station’s device. If you replaced the adapter, press Test connection in the station’s settings, and the new one is remembered.
    .command = Without the window, delete the station’s adapter from learned.toml in the settings folder.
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
    .command = Allow it with “campo-cli modem allow-pin --port PORT”, and give the right one with --pin, or as the secret of an SMS destination.
error-pin-unconfirmed = The SIM was busy or silent, and did not say whether it accepted the PIN.
    .remedy = It may have counted the attempt, so no other will be sent unasked. Try again in a minute. If it still asks, check the PIN and allow one more attempt.
    .command = Allow it with “campo-cli modem allow-pin --port PORT”.
error-pin-withheld = The SIM asks for its PIN, but none was sent: the last one was not accepted.
    .remedy = Three wrong PINs lock a SIM. Correct the PIN, then allow one more attempt.
    .command = Allow it with “campo-cli modem allow-pin --port PORT”, and give the right one with --pin, or as the secret of an SMS destination.
error-pin-unrecorded = The PIN was not sent, because the attempt could not be noted in { $path }.
    .remedy = Make that file and its folder writable and intact, or turn the SIM’s PIN off with a phone.
error-no-network = The modem finds no network.
    .remedy = Check the antenna, and that the operator still has GSM (2G) coverage here.
error-registration-denied = The network refuses this SIM.
    .remedy = Ask the operator whether the SIM is active and in credit.
error-no-call-service = The network gives this modem text messages or LTE data, but no calls.
    .remedy = A data call needs GSM (2G) coverage and a SIM with that service: ask the operator. A serial-to-IP router at the device can take the modem’s place.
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
error-dial-barred = The modem will not dial this number for now, after too many failed calls (DELAYED or BLACKLISTED).
    .remedy = Check the number. Wait a few minutes, or switch the modem off and on.
error-call-dropped = The call dropped (NO CARRIER).
    .remedy = Check the signal at both ends, and try again. What was saved is safe.
error-hang-up = The modem did not confirm the end of the call.
    .remedy = The call may still be up and costing money: switch the modem off and on.

## Addresses that the user typed

error-port-empty = No port is chosen.
    .remedy = Give one such as COM3, /dev/ttyUSB0 or tcp://HOST:PORT.
error-port-name = This is not the name of a port.
    .remedy = Give one such as COM3, /dev/ttyUSB0 or tcp://HOST:PORT.
error-port-scheme = Campo cannot open { $scheme }:// addresses.
    .remedy = Use a serial port, tcp://HOST:PORT, rfc2217://HOST:PORT, listen://ADDRESS:PORT/ID or demo://.
error-port-host = The address needs a host and a port number.
    .remedy = Write it as tcp://HOST:PORT, with a port from 1 to 65535.
