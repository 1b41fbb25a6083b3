## What the bytes in the traffic monitor mean. At most 20 characters.

traffic-modem-command = Comando al modem
traffic-modem-answer = Risposta del modem
traffic-modem-abort = Annulla chiamata
traffic-modem-escape = Ritorno ai comandi
traffic-call-dropped = Linea caduta
traffic-reply = Risposta
traffic-bad-reply = Risposta errata
traffic-discarded = Scartato
traffic-dlg-versions = Richiesta versioni
traffic-dlg-status = Richiesta stato
traffic-dlg-clock = Richiesta orologio
traffic-dlg-read = Lettura da posizione
traffic-dlg-read-next = Lettura successiva
traffic-dlg-set-clock = Imposta orologio
traffic-dlg-clear-alarms = Azzera allarmi
