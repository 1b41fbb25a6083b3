### The Babuc ABC

tab-values = Values
tab-memory = Memory
tab-profile = Profile
demo-weather = Weather station
demo-weather-channels =
    Air(°C)
    Humidity(%)
    Pressure(hPa)
    Wind(m/s)
    Direction(°)
    Sunshine(W/m²)
babuc-made-up = MADE UP for the simulator: these are not LSI’s opcodes, and no real unit will obey them.
babuc-simulated = This unit is simulated, and its opcodes are made up.
field-profile = Profile
field-id = Unit’s ID
field-reply-id = ID in its replies
field-rts-lead = RTS lead (ms)
form-profile-note = A file with the opcodes. Leave it empty to make one in the Profile tab.
form-id-note = Eight hex digits.
form-rts-lead-note = For a radio: from 100 to 900.

## Values

babuc-needs-title = This logger needs a profile
babuc-needs = LSI’s manual describes the frames, but not the command codes, the CRC’s variant or the unit’s ID. Campo does not guess them: a wrong code could change the unit.
babuc-needs-steps =
    Ask LSI Lastem for the Babuc ABC’s opcodes, which it gives to owners on request.
    Or capture the serial traffic of LSI’s own program, and inspect it in the Profile tab. That shows the ID, the CRC and the codes in use.
    Fill in the Profile tab. Live values need only Ack, LastFrame and TrAllChElab.
babuc-values-advice = Connect to see each channel’s latest value, or press Record to add them to the data file.
babuc-record-hint = Add the values to the data file until you stop it, also after a restart (Ctrl+D)
babuc-record-every = Record every
babuc-names = Names and units
babuc-unit = Unit

## Memory

babuc-surveys = Surveys
babuc-bytes-note = Their layout is not published, so they are saved as bytes, for LSI’s software or for later.
babuc-survey-number = Number, from 0
babuc-survey-last = the last
babuc-survey-invalid = Give a number from 0 to 254, or leave it empty for the last.
babuc-save-survey = Save it with its headers
babuc-save-headers = Save all headers
babuc-save-status = Save system status
babuc-save-memory = Save memory status
babuc-status = Headers and status
babuc-config = Configuration memory
babuc-config-note = It holds the unit’s calibration, so a backup is restored only to the unit that it came from.
babuc-back-up = Back up
babuc-restore = Restore…
babuc-restore-verb = Restore
babuc-ask-restore = Write { $file } into “{ $name }”? Go on only if the backup came from this very unit, and its survey is stopped. What it holds now is saved first.
babuc-saved = Saved { $path } ({ $size }).
babuc-files-go = Files are saved in { $path }

## The profile

babuc-profile-intro = Leave empty what you do not know: a job needs only the codes that it uses.
babuc-note = Note
babuc-crc-choose = Choose…
babuc-opcodes = Opcodes, in decimal or after 0x
babuc-config-start = First address
babuc-config-size = Bytes
babuc-config-block = Bytes per request
babuc-inspect = Inspect a capture
babuc-inspect-note = Raw bytes, a hex dump or Campo’s own traffic file. It shows which codes are in use, but not what they mean.
babuc-capture = Capture
babuc-inspect-verb = Inspect
babuc-start-profile = Use its CRC and first ID
babuc-frames = Frames
babuc-frames-found = { $count }, of which { $intact } intact
babuc-frame-columns = Direction, ID, number, opcode, data bytes, first data
babuc-crc-unknown = No catalogued variant fits
babuc-opcode-usage = { $frames } × with { $bytes } bytes of data
babuc-capture-note = Started from a capture that uses the opcodes { $codes }.

## Errors

error-babuc-id = This is not an ID.
    .remedy = Write its four bytes as eight hex digits, such as 0000012A.
error-babuc-number = This must be a whole number from { $least } to { $most }.
    .remedy = Write it in decimal, or in hex after 0x.
error-babuc-same-opcode = This is also the code of { $key }.
    .remedy = Each has its own: check both.
error-babuc-no-profile = The Babuc ABC needs a profile with the opcodes that its manual withholds.
    .remedy = Ask LSI Lastem for them, or inspect a capture of its own program, and fill in the station’s Profile tab.
    .command = --profile FILE names one; “campo-cli babuc inspect CAPTURE --out FILE” starts one.
error-babuc-no-id = The unit’s ID is not known.
    .remedy = Ask LSI Lastem, or find it in a capture, and give it in the station’s Profile tab.
    .command = --id 00000001
error-babuc-no-opcode = This needs the opcode { $name }, which the profile lacks.
    .remedy = Add it to the profile, as { $key }.
error-babuc-no-range = The profile does not say where the configuration memory is.
    .remedy = Add its first address and its size: start and size, under [config].
error-babuc-no-reply = The unit does not answer.
    .remedy = It ignores a frame with the wrong ID or CRC variant. Check those, its speed, and the cable.
error-babuc-bad-reply = The unit’s frames keep arriving damaged or out of order. Nothing was saved.
    .remedy = Check the line and the profile. On a radio link, set shorter frames in the unit.
error-babuc-other-unit = The only frames that came have the ID { $id }.
    .remedy = If they are this unit’s, give that as the ID in its replies, under Advanced.
    .command = --reply-id { $id }
error-babuc-alert = The unit reported an error (Alert, code { $code }).
    .remedy = Its codes are not published. Check that the survey exists, and for a restore that it is stopped.
error-babuc-not-ack = The unit does not know the code given for { $key } (NotAck).
    .remedy = Correct it in the profile.
error-babuc-unended = The unit answers, but sends no LastFrame, so its reply may be incomplete. Nothing was saved.
    .remedy = Check the codes of ack and last_frame in the profile.
error-babuc-too-long = The unit has sent more than its memory can hold. Nothing was saved.
    .remedy = Check the code of last_frame in the profile.
error-babuc-not-values = The unit answered with { $bytes } bytes, which are not a list of values.
    .remedy = Check the code of tr_all_ch_elab in the profile.
error-babuc-not-a-backup = { $path } is not a whole backup made by Campo. Nothing was written.
    .remedy = Choose one that has not been edited or cut short.
error-babuc-others-backup = This backup came from the unit { $id }. Nothing was written.
    .remedy = It holds that unit’s calibration: use one of this unit’s own.
error-babuc-backup-range = This backup covers other addresses than the profile’s. Nothing was written.
    .remedy = Use the profile with which it was made.
error-babuc-not-kept = The memory reads back differently from address { $address } on.
    .remedy = Check that the survey is stopped.
error-babuc-half-restored = The configuration may be only partly restored. { $cause }
    .remedy = Stop the survey and restore it again before using the unit. What it held before is in { $path }.
error-babuc-no-frames = No Babuc frame was found in this capture.
    .remedy = Capture at the unit’s speed, 8N1, and save it as raw bytes or as hex. A frame ends with 10 FF.
error-babuc-capture-size = The capture is larger than { $most }.
    .remedy = A minute of traffic is enough.
error-babuc-one-file = A survey and its headers cannot share a file.
    .remedy = Give --out and --headers different names.
error-babuc-exists = { $path } exists already.
    .remedy = Name a new file, so that no profile is lost.
path-hint = Path of the file

## Only what is new

option-new = Fetch only the end of the survey, once two downloads with this option have given Campo records to check the joint against
babuc-only-new = Only what is new
babuc-fetched = { $size } of the survey had to be fetched.
babuc-fetched-whole = The whole survey was fetched. Campo can leave out the old records once a later download has brought new ones.
