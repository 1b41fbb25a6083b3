## What the bytes in the traffic monitor mean. At most 20 characters.

traffic-modem-command = Modem command
traffic-modem-answer = Modem answer
traffic-modem-abort = Stop dialling
traffic-modem-escape = Back to commands
traffic-call-dropped = Call dropped
traffic-reply = Reply
traffic-bad-reply = Bad reply
traffic-discarded = Discarded
traffic-dlg-versions = Ask versions
traffic-dlg-status = Ask status
traffic-dlg-clock = Ask clock
traffic-dlg-read = Read at offset
traffic-dlg-read-next = Read next
traffic-dlg-set-clock = Set clock
traffic-dlg-clear-alarms = Clear alarms
