## Words that the window and the command line share

language-name = Italiano
kind-dlg = SL-Data GSM
days-and-hours = { $days ->
        [one] 1 giorno
       *[other] { $days } giorni
    } { $hours } h
time-left = ancora circa { $time }
at-line = { $path }, riga { $line }: { $what }
no-ports = Nessuna porta seriale trovata. Collegare l’adattatore o il modem.
ask-allow-pin = Consentire un altro tentativo di PIN sul modem collegato a { $port }? Controllare prima il PIN: al terzo errore la SIM si blocca.
pin-allowed = Il PIN sarà inviato una volta, alla prossima chiamata.

## Steps of a connection

step-opening-port = Apertura porta
step-waking-modem = Inizializzazione modem
step-ending-old-call = Chiusura di eventuali chiamate precedenti
step-sending-pin = Invio PIN
step-awaiting-network = Registrazione in rete
step-signal-good = Segnale buono ({ $dbm } dBm)
step-signal-weak = Segnale debole ({ $dbm } dBm)
step-dialling = Chiamata
step-call-up = Connessione stabilita
step-hanging-up = Rilascio linea
step-call-ended = Chiamata terminata
step-awaiting-port = Porta scomparsa: in attesa che ritorni
step-redialling = Linea caduta: nuova chiamata
