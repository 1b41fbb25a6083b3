### Alerts, and the messages that tell of them

alerts = Alerts
alerts-none = No alert is waiting.
alerts-none-advice = Limits are set in each station’s Schedule tab. Failures, silence and a device’s own alarms need no setting.
alerts-waiting = { $count ->
        [0] None waiting
       *[other] { $count } to acknowledge
    }
alerts-acknowledged = { $count ->
        [one] 1 alert acknowledged.
       *[other] { $count } alerts acknowledged.
    }
alerts-undelivered = Not being sent
alerts-not-sent = Alerts could not be sent to “{ $name }”, and are kept for the next try. { $what }
alerts-left-unsent = Alerts that had yet to be sent to it: { $count }.
    .remedy = They stay in “campo-cli alerts list”, and go out if a destination of the same name is added.
alerts-unchecked = Its alerts are not up to date. { $what }
alerts-show-all = Show acknowledged ones too
alerts-nowhere = Alerts show only in this window.
alerts-nowhere-link = Send them to a phone
alert-acknowledge = Acknowledge
alert-acknowledge-all = Acknowledge all
alert-acknowledged = Acknowledged
alert-unsent = Still to be sent to { $names }
alert-past-limit = { $side ->
        [below] { $channel } fell to { $extreme } on { $time }, below { $limit } { $when }.
       *[above] { $channel } rose to { $extreme } on { $time }, above { $limit } { $when }.
    }
    .remedy = It stays in Alerts until you acknowledge it.
alert-from-to = from { $from } to { $to }
alert-within-day = from { $from } to { $to }
alert-since = since { $from }
alert-lasting = { $what } It has been so { $when }.
alert-over = Now over, { $when }: { $what }
not-recording = Not recording. { $what }
tab-delivery = Messages and background
error-no-such-alert = There is no alert “{ $id }”.
    .remedy = “campo-cli alerts list” gives their ids.

## What needs attention

error-incomplete = The download is not complete: it has reached { $time }.
    .remedy = The values shown are from then. Download again to fetch the rest.
error-future-sample = The newest sample is dated { $time }, in the future.
    .remedy = Check the device’s clock, and this PC’s.
error-dead-board = Slave { $address } is not answering.
    .remedy = Check its power and its wiring. If it was taken away, remove its tile or its points from the station.
error-disk-filling = Only { $size } is free on the disk of its data file.
    .remedy = Make room on it: when it is full, no sample can be saved.
error-port-recorded = “{ $name }” is already recorded on this port.
    .remedy = Only Modbus stations without a phone number can be recorded together. Stop that recording, or collect both stations at intervals instead.

## Messages

message-alerts = Campo: { $count } alerts
message-alerts-at = { $count ->
        [one] Campo: 1 alert from { $name }
       *[other] Campo: { $count } alerts from { $name }
    }
message-more = … and { $count } more.
message-summary = Campo: daily summary, all is well at { $well } of { $count }
message-no-stations = No station is set up.
message-test-title = Campo: test
message-test = This is a test. Alerts will reach you here.

## Destinations

destinations = Where alerts are sent
destinations-none = No destination is set up.
destinations-note = An alert can be no earlier than the next collection. A message that cannot be sent is kept, and tried again until it goes.
destination-add = Add a destination
destination-title = Destination
destination-edit = Change
destination-remove = Remove
ask-remove-destination = No alert will be sent to “{ $name }”, not even those that still wait for it.
destination-test = Test
destination-testing = Sending a test message
destination-test-sent = The test message was sent. Check that it has arrived.
destination-daily = summary at { $time }
destination-medium = Send by
medium-ntfy = Phone (ntfy)
medium-email = E-mail
medium-telegram = Telegram
medium-sms = SMS
medium-desktop = This PC
medium-webhook = Webhook
destination-name = Name
destination-summary = Daily summary at
    .note = Optional, such as 07:30. A morning without it tells you that Campo itself has stopped.
destination-secret = Access token
    .note = Only if the server asks for one.
destination-ntfy-to = Topic
    .note = Install the free ntfy app and subscribe to the name after the last /. No account is needed, so whoever knows that name can read the alerts.
destination-webhook-to = URL
    .note = It is sent one JSON object for each message.
destination-email-to = To
destination-from = From
destination-smtp = Outgoing server
    .note = smtps://smtp.example.org (port 465) or smtp+starttls://smtp.example.org (port 587).
destination-user = User name
    .note = Empty means the sender’s address.
destination-email-secret = Password
destination-telegram-to = Chat ID
destination-telegram-secret = Bot token
    .note = @BotFather gives it. Write to your bot once, or it may not write to you.
destination-server = Server
    .note = Empty means Telegram’s own.
destination-sms-to = Phone number
destination-port = Modem’s port
    .note = It may be the modem that calls your stations. Its rate and PIN are then taken from them.
destination-baud = Baud rate
destination-sms-secret = SIM’s PIN
destination-daily-cap = Most in a day
    .note = Empty means 10. Further alerts wait for the next day.

## Mistakes in a destination

error-destination-taken = There is already a destination called “{ $name }”.
    .remedy = Choose another name, or remove that one first.
error-no-such-destination = There is no destination called “{ $name }”.
    .remedy = “campo-cli notify list” gives their names.
error-destination-missing = This is needed.
    .remedy = Fill it in.
error-destination-not-for = This setting does not apply to this kind of destination: { $medium }.
    .remedy = Leave it out.
error-mail-address = This is not one e-mail address.
    .remedy = Write it as name@example.org. Each further person needs a destination.
error-url = This is not a web address.
    .remedy = Write it whole, beginning with https://
error-ntfy-topic = The address does not end in a topic’s name.
    .remedy = Write it as https://ntfy.sh/NAME, with up to 64 letters, digits, - or _.
error-smtp-url = This is not a mail server’s address.
    .remedy = Write smtps://HOST or smtp+starttls://HOST, with :PORT if it is not the usual one. smtp://HOST is for a server with no password.
error-telegram-chat = This is not a Telegram chat.
    .remedy = Give its number, or @ and the name of a channel.
error-secret = The password or token has characters that it cannot have.
    .remedy = Copy it again, with nothing around it.
error-secret-in-url = The address must not hold a user name or a password.
    .remedy = Give them in their own fields.
    .command = Use --user, and --secret-file or the variable CAMPO_SECRET.
error-secret-in-clear = Campo sends no password or token without encryption.
    .remedy = Use smtps://, smtp+starttls:// or https://, or leave the password out.

## Why a message was not sent

error-send-unreachable = The server could not be reached.
    .remedy = Check its address and port, and this PC’s connection.
error-send-timeout = The server did not answer in time.
    .remedy = Check this PC’s connection and any firewall. For mail, smtps:// usually goes with port 465 and smtp+starttls:// with 587.
error-send-certificate = The server’s certificate is not one that this PC trusts, so nothing was sent.
    .remedy = Check the server’s name and this PC’s date. A private server’s certificate must be installed on this PC.
error-send-no-tls = The server does not offer encryption in this way, so nothing was sent.
    .remedy = Check the port. For mail, smtps:// usually goes with 465 and smtp+starttls:// with 587.
error-send-unauthorised = The server did not accept the password or token, or wants one.
    .remedy = Enter it again. Many mail providers want a password made for programs, and not your usual one.
error-send-no-secret = The bot’s token is missing.
    .remedy = Enter the token that @BotFather gave you.
    .command = Give it with --secret-file FILE, or in the variable CAMPO_SECRET.
error-send-not-found = The server knows no such address or chat.
    .remedy = Check it. A Telegram bot can write only to those who have written to it, and have not blocked it.
error-send-too-many = The server asks for fewer messages.
    .remedy = Campo tries again later. If it goes on, give the limits a least duration.
error-send-refused = The server refused the message (code { $code }).
    .remedy = Check the addresses. If they are right, the fault is the server’s, and may pass.
error-send-garbled = The server’s answer was not understood.
    .remedy = Check its address and port, and that this network needs no log-in page.
error-send-no-desktop = No desktop showed the notification.
    .remedy = It needs you to be logged in, with notifications switched on.
error-send-daily-cap = Today’s { $cap } text messages have been sent.
    .remedy = The rest follow tomorrow. To send more, raise this destination’s daily number.
error-send-demo = The demo sends no messages.
    .remedy = Leave the demo to try a destination.
error-send-busy = Another copy of Campo is sending to this destination.
    .remedy = Nothing needs doing: what is left goes at the next try.

## Command line

help-alerts = What has gone wrong, until it is acknowledged
help-alerts-list = List the alerts that are not yet acknowledged
help-alerts-ack = Acknowledge alerts
help-notify = Where alerts are sent
help-notify-add = Add a destination. A password, token or PIN comes from --secret-file, the variable CAMPO_SECRET, or a question
help-notify-test = Send a test message
help-notify-list = List the destinations
help-notify-remove = Remove a destination
operand-id = An alert’s id
option-all = All of them
option-ntfy = Publish to this ntfy topic, such as https://ntfy.sh/NAME
option-email = Send mail to this address; needs --from and --smtp
option-telegram = Write to this Telegram chat; needs the bot’s token
option-sms = Send text messages to this number; needs --port
option-desktop = Show a notification on this PC
option-webhook = Post one JSON object to this URL
option-secret-file = Read the password, token or PIN from this file’s first line
option-notify-from = The sender’s address
option-notify-smtp = smtps://HOST[:PORT], smtp+starttls://HOST[:PORT], or smtp://HOST[:PORT] with no password
option-notify-user = The mail account’s user name (default: the sender’s address)
option-notify-server = A Bot API server other than Telegram’s own
option-notify-port = The modem’s port
option-notify-baud = The modem’s rate (default: that of a station on the same port, or 9600)
option-notify-daily-cap = The most text messages in a day (default 10)
option-notify-summary = Also send a summary each day at this time
cli-list-all = Acknowledged ones too
cli-ack-all = Every alert that is waiting
cli-destination-name = The destination’s name
cli-destination-added = Destination “{ $name }” added. Try it with “campo-cli notify test”.
cli-destination-removed = Destination “{ $name }” removed.
cli-alerts-waiting = Alerts to acknowledge: { $count }. See “campo-cli alerts list”.
