### The SL-Data's configuration and functional tests

## Settings

dlg-setup-key-language = Logger’s language
dlg-setup-key-period = Acquisition time
dlg-setup-key-title = Title of the log
dlg-setup-key-filtered = Analog readings
dlg-setup-part-name = Name
dlg-setup-part-type = Type
dlg-setup-part-scale = Scale
dlg-setup-part-pulses = Pulses
dlg-setup-choice-en = English
dlg-setup-choice-it = Italian
dlg-setup-choice-false = Direct
dlg-setup-choice-true = Filtered
dlg-setup-choice-boolean = Boolean
dlg-setup-choice-counter = Counter
dlg-setup-choice-frequency = Frequency
dlg-setup-choice-a = A: 0–Vfs
dlg-setup-choice-b = B: 0–4×Vfs
dlg-setup-choice-c = C: 0–20 mA
dlg-setup-choice-d = D: 4–20 mA
dlg-setup-limit-period = Use a time from 1s to 24h, such as 30s, 10m or 1h.
dlg-setup-limit-title = Use at most { $most } characters, with no accents or special symbols.
dlg-setup-limit-name = Use 1 to { $most } characters, with no accents or special symbols.
dlg-setup-limit-scale = Use two different numbers of at most 8 characters each, such as -50..150.
dlg-setup-limit-pulses = Use two different whole numbers from 0 to 65535, such as 0..2000.
dlg-setup-limit-choice = Use one of: { $choices }.
dlg-setup-quoted = “{ $value }”
dlg-setup-nothing = nothing

## The page

dlg-setup-title = Logger’s configuration
dlg-setup-entry-note = Acquisition time, names and scales of the channels, and functional tests.
dlg-setup-unwritten = Some edits have not been written to the logger yet.
dlg-setup-open = Configure the logger
dlg-setup-back = Back to the status
dlg-setup-before = How to begin
dlg-setup-steps =
    Switch the logger off, and connect it to this PC with the serial cable, in place of its modem.
    Set the Mini Module’s last DIP switch to ON: DSW1.8 on a GMM ACB. If it has a jumper instead, put that on 1-2.
    Click “Read the settings”.
    Switch the logger on.
dlg-setup-no-samples = The logger takes no samples while it is being configured. Reading saves nothing.
dlg-setup-read = Read the settings
dlg-setup-read-again = Read again
dlg-setup-read-hint = Reads this logger, or the next one. Your edits are kept.
dlg-setup-write = Write ({ $count })…
dlg-setup-test = Test…
dlg-setup-test-verb = Save and test
dlg-setup-load = Load…
dlg-setup-load-hint = Fills in the table from a file. Nothing is written to the logger yet.
dlg-setup-save = Save…
dlg-setup-save-hint = Saves the table in a file, for the next logger.
dlg-setup-discard = Discard the edits
dlg-setup-discard-verb = Discard
dlg-setup-keep = Keep my edits
dlg-setup-ask-discard = Discard the edits that were not written to the logger?
dlg-setup-ask-load = Discard the edits that were not written, and take the file’s settings?
dlg-setup-general = General
dlg-setup-standard-periods = Standard times
dlg-setup-language-note = It is also the language of the log.
dlg-setup-filtered-note = A filtered value is the mean of 8 readings.
dlg-setup-analog-note = The scale gives the measured quantity at both ends of the signal. Vfs is 2.5, 3.3 or 5 V, depending on the Mini Module.
dlg-setup-pulses-note = The pulses stand for the two ends of the scale: in one acquisition time for a counter, and in one second for a frequency.
dlg-setup-range-start = { $name }, start
dlg-setup-range-end = { $name }, end
dlg-setup-was = In the logger: { $value }
dlg-setup-matches = These are the settings that the logger has saved.
dlg-setup-will-change = Will change: { $changes }

## Jobs

dlg-setup-phase-waiting = Switch the logger on now, or off and on, with its DIP switch on
dlg-setup-phase-reading = Reading the settings { $place }
dlg-setup-phase-entering = Entering the changes { $place }
dlg-setup-phase-verifying = Verifying before saving { $place }
dlg-setup-phase-saving = Saving
dlg-setup-ask-write = Save these changes in the logger of “{ $name }”? Its clock is set to the present too.
dlg-setup-ask-test = The logger of “{ $name }” offers its tests only after saving. Save its settings, set its clock to the present, and start the tests?
dlg-setup-same = The logger already offers these settings, so nothing was saved, and its clock may be as it was.
dlg-setup-still-waiting = The logger takes no samples until you write to it, or restart it with the DIP switch off.
dlg-setup-saved = The settings were verified and saved, and the clock was set.
dlg-setup-switch-off = Now set the DIP switch to OFF, or the logger will stop sampling after the next power cut.
dlg-setup-stopped = Stopped, with nothing saved.
dlg-setup-restart = Switch the logger off and on: with the DIP switch on to try again, or off to take samples.
traffic-dlg-key = Key

## Functional tests

dlg-setup-tests = The logger takes no samples until the tests end
dlg-setup-stage-analog = Analog inputs
dlg-setup-stage-digital = Digital inputs
dlg-setup-stage-outputs = Relay outputs
dlg-setup-stage-clock = Clock
dlg-setup-test-count = Test { $number } of { $count }
dlg-setup-next = Next: { $test }
dlg-setup-finish = End the tests
dlg-setup-analog-advice = Compare each value with what its sensor should read. A wrong one points to the wiring, the type or the scale.
dlg-setup-digital-advice = A boolean input shows 0 or 1, a counter its running total, and a frequency its present value.
dlg-setup-relay-warning = Switching a relay starts or stops whatever is wired to it, such as a pump, a motor or a siren.
dlg-setup-relay-advice = The logger does not report its relays, so watch the plant. Campo switches them back when this test ends.
dlg-setup-relay-consent = Nobody and nothing can be harmed: let me switch the relays
dlg-setup-relay-locked = Tick the box above first.

## Errors

error-dlg-setup-cable-only = The logger can be configured only by cable, and this station is dialled.
    .remedy = Connect the logger to the PC, and use a station or a port with no phone number.
error-dlg-setup-no-dialogue = The logger did not begin its configuration dialogue.
    .remedy = Check the cable and the port. Set its last DIP switch to ON, and switch it off and on while Campo is waiting.
error-dlg-setup-mid-dialogue = The logger is not at the start of its configuration dialogue, or asks something unknown.
    .remedy = Switch it off and on while Campo is waiting. If that does not help, configure it by hand in the station’s Console tab.
error-dlg-setup-unrecognised = The logger’s dialogue was not understood at “{ $shown }”. Nothing was saved.
    .remedy = Switch the logger off and on, and try again. If it stops at the same place, configure it by hand in the station’s Console tab.
error-dlg-setup-bad-echo = A character was lost or changed at “{ $shown }”. Nothing was saved.
    .remedy = Check the cable, switch the logger off and on, and try again. If it stops at the same place, use the station’s Console tab.
error-dlg-setup-refused = The logger refused a key at “{ $shown }”. Nothing was saved.
    .remedy = The value may be too long or too large for it. Switch the logger off and on, and try another, or use the station’s Console tab.
error-dlg-setup-differs = { $key }: the logger offers { $offered } instead of { $expected }. Nothing was saved.
    .remedy = Switch the logger off and on, and read it again. If it rounds a number, enter the one that it offers; otherwise check the cable, or use the station’s Console tab.
error-dlg-setup-too-slow = The line is too slow or uneven to set the logger’s clock. Nothing was saved.
    .remedy = Use a direct cable, switch the logger off and on, and try again.
error-dlg-setup-unconfirmed = The answer to the logger’s last question was not confirmed, so it may or may not have saved.
    .remedy = It holds either all its old settings or all the new ones. Switch it off and on, and read it again to see which.
error-dlg-setup-not-logging = The settings were saved, but the logger was not seen to finish its dialogue or its tests.
    .remedy = Restart it with the DIP switch off, so that it takes samples and releases its relays. The tests can also be run in the station’s Console tab.
error-dlg-setup-key = “{ $key }” is not a setting of the logger.
    .remedy = Use language, period, title, filtered, or a channel with .name, .type, .scale or .pulses, such as AIN1.scale.
error-dlg-setup-value = The logger cannot hold that value of { $key }.
    .remedy = { $limit }
error-dlg-setup-no-channel = This logger has no channel { $channel }.
    .remedy = Leave that channel out of the file or the command.
error-dlg-setup-unused = { $key } does not apply to a boolean input.
    .remedy = Also set the input’s type to counter or frequency.
error-dlg-setup-empty-file = { $path } holds no settings.
    .remedy = Choose a file that was saved from a logger’s configuration.

## The command line

help-dlg-configure = Show, change, save or load the logger’s configuration, by cable and with its DIP switch on
cli-dlg-set = Change one setting, such as period=1m, AIN1.name=Temp or AIN1.scale=-50..150; repeat it for more
cli-dlg-save = Save the configuration in this file
cli-dlg-wait = How long to wait for the logger to be switched on (default 60)
cli-dlg-switch-on = Set the logger’s last DIP switch to ON (DSW1.8 on a GMM ACB), and then switch it off and on.
option-test = Save, and then run the functional tests
option-test-time = How long each test lasts (default 5)
option-relay = Switch this relay on and off during the tests; repeat it for more
option-dip-switch = On starts the configuration dialogue; attended starts it at an Enter and ends it at a frame
option-power-on-after = Stay switched off for so long
option-channel-set = The channels and their settings: the greenhouse’s, a new logger’s, or a new one’s with AIN4
option-letters = How the dialogue takes a letter
option-erasure = How the dialogue echoes Backspace
option-title-length = The longest title (default 80)
option-seconds-prompt = Where the dialogue offers the seconds of another acquisition time
option-sets-clock = When the dialogue sets the clock
