## Words that the window and the command line share

language-name = Italiano
kind-dlg = SL-Data GSM
kind-sdi = SDI 02
kind-gmt = GMT (Modbus)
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

## Any device

hardware = Hardware
firmware = Firmware
clock = Orologio
clock-invalid = ora non valida
drift-none = Allineato al PC
drift-ahead = Avanti di { $time } rispetto al PC
drift-behind = Indietro di { $time } rispetto al PC
memory-card = Scheda di memoria
clock-was-set = Orologio impostato e verificato.
ask-clock = Impostare l’orologio di «{ $name }» al { $time }?
ask-clock-now = Impostare l’orologio di «{ $name }» all’ora di questo PC?
error-time = Non è un orario impostabile sul dispositivo.
    .remedy = Indicare una data reale dal { $first } al { $last } come gg/mm/aaaa, e un’ora come oo:mm:ss.
written-and-checked = Scritto e riletto correttamente.
value-invalid = Valore non valido
error-other-baud = Il dispositivo risponde a { $baud } baud, non alla velocità impostata.
    .remedy = Impostando questa velocità nella stazione non servirà più cercarla.
    .command = --baud { $baud }
error-other-kind = «{ $name }» è una stazione di altro tipo: { $kind }.
    .remedy = Usare i comandi di «campo-cli { $code }».
kind-rtu = microRTU-PC
step-awaiting-call = In attesa della chiamata
kind-babuc = Babuc ABC
