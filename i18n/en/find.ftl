## Finding which device is on a port

find-button = Find my device
find-hint = Tries each kind of device, rate and parity on the chosen port.
find-needs-port = Choose the port first.
find-start = Start the search
find-caution = Campo tries each kind of device on { $port }, with requests that only read. If the port is silent, that takes up to { $seconds } seconds. A wrong guess can set a logger’s error bit, which switches its alarm relay until the alarms are cleared. Samples and settings are not affected.
job-finding = Looking for the device
find-listening = Listening
find-trying =
    { $kind ->
        [dlg] { kind-dlg }
        [sdi] { kind-sdi }
        [gmt] { kind-gmt }
        [rtu] { kind-rtu }
        [babuc] { kind-babuc }
       *[modem] Modem
    }
find-trying-at = { find-trying }, { $line }
find-trying-addresses = { find-trying }, addresses { $first } to { $last }
traffic-find-rate = Offer the rate
traffic-find-step = Shift by one byte
traffic-find-end-line = End any half line

## What was found

find-found = Found: { $name }
find-modem = a modem
find-foreign = another maker’s Modbus { $mode } slave
find-address = address { $address }
find-filled-in = The form has been filled in: check it, and save.
find-no-phone = It answered without a call, so leave the phone number empty.
find-modem-note = Nothing was dialled. Choose the kind of device at the far end, and give its phone number.
find-note-gmt = A scan of the bus shows any other slaves.
find-echo-note = The line gives back what is sent, as a two-wire RS-485 adapter does. Campo allows for that.
error-find-error-bits = The device shows an error that a wrong guess can set, in this search or earlier: { $errors }.
    .remedy = { $kind ->
            [dlg] It switches the alarm relay. Samples are not affected. Clear the alarms once the station is saved.
           *[other] It makes the LED blink yellow. Files are not affected. Clear the errors once the station is saved.
        }
    .command = { $kind ->
            [dlg] “campo-cli dlg clear-alarms” clears them.
           *[other] “campo-cli sdi clear-errors” clears them.
        }
error-find-status-unread = The logger did not tell its status, so the search may have set an error bit unnoticed.
    .remedy = Check the cable, and then read the logger’s status.

## Nothing was found

error-find-silence = No device was found: the port is silent.
    .remedy = Check the port, the device’s power and the cable, which may need to be crossed. Switch GMT boards off and on, and search again.
error-find-garbage = No device was found: something is sending, but only garbage arrives.
    .remedy = It may be another kind of device, an unusual rate or line noise. Check the cable and its ground, and any converter. If it is a logger, read its alarms afterwards.
error-find-loopback = No device was found: all that is sent comes back, as from a loopback plug.
    .remedy = The port works. Take the plug off and connect the device. A two-wire RS-485 adapter echoes too: if this is one, check the device’s power, and try swapping A and B.
error-find-text = Something on this port keeps writing text by itself, so nothing was sent to it.
    .remedy = If it is an SL-Data GSM in its functional test, set its configuration switch to OFF and power it up again. Otherwise check that this is the right port.
error-find-dialogue = Something on this port is waiting for keys, as an SL-Data GSM in configuration mode does. The search was stopped.
    .remedy = Set its configuration switch to OFF, power it up again without saving, and search again.
find-garbled-at = It came at { $rates } baud.
find-fixed-rate = Campo cannot change a serial server’s rate and parity here: set the device’s on the server. Modbus addresses were tried from 1 to 32.
find-refused =
    { $count ->
        [one] The port refused one of the settings, which was left out.
       *[other] The port refused { $count } of the settings, which were left out.
    }
find-not-asked = A { $name } is looked for only if its profile and ID are given.

## The command line

help-find = Find which device is on a port, and its rate
cli-find-hints = What is known already
cli-find-baud = Try this rate early, and every Modbus address at it
cli-find-slave = Ask this Modbus address at every setting
cli-find-timeout = Wait this long at each device’s usual setting, on a slow link
cli-find-profile = A Babuc’s profile. With its ID, a Babuc is looked for too
cli-find-add = To save it as a station:
