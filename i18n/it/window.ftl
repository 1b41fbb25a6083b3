### The window

window-usage = Uso: campo [--demo] [--lang en|it] [FILE]. Per gli script, vedere campo-cli --help.
window-no-display = Non c’è uno schermo per la finestra di Campo: usare campo-cli (campo-cli --help).
window-cannot-open = Impossibile aprire la finestra di Campo ({ $detail }). Controllare schermo e driver grafico, oppure usare campo-cli.

## Used all over

cancel = Annulla
close = Chiudi
copy = Copia
stop = Interrompi
browse = Sfoglia…
dismiss = Nascondi
language = Lingua
for-example = es. { $example }
saved-as = Salvato in { $path }
show-in-folder = Mostra nella cartella
finish-first = Attendere la fine dell’operazione o della chiamata in corso, oppure interromperla.
no-file-dialog = Questo desktop non ha una finestra di scelta file: digitare il percorso.
read = Leggi
read-again = Rileggi
write = Scrivi
address = Indirizzo
as-text = Testo
sram = SRAM tamponata
memory-write = Scrivi modifiche ({ $count })…
memory-empty-cell = Una casella è vuota: digitarne il valore in esadecimale.
type-to-agree = Digitare { $word } per continuare.

## Menus, sidebar and dialogs

menu-station = Stazione
menu-view = Visualizza
menu-help = Aiuto
stations = Stazioni
add-station = Aggiungi stazione
theme-system = Tema di sistema
theme-light = Tema chiaro
theme-dark = Tema scuro
zoom-in = Ingrandisci
zoom-out = Riduci
zoom-reset = Dimensioni normali
quit = Esci
quit-now = Interrompi ed esci
ask-quit = Una stazione è ancora al lavoro. Campo la ferma, conserva quanto ha salvato e chiude ogni chiamata prima di uscire.
ask-end-recording = Per farlo serve la linea su cui «{ $name }» sta registrando.
end-recording-note = La registrazione avrà un buco, e poi riprende da sola.
end-recording = Interrompi e continua
use-baud = Usa { $baud } baud
closing = Salvataggio e rilascio della linea…
about = Informazioni su Campo
about-version = Versione { $version }
about-purpose = Scarica e gestisce i data logger in campo.
about-credits = Caratteri: Inter e JetBrains Mono (SIL Open Font License 1.1). Icone: Material Symbols (Apache License 2.0). I nomi dei dispositivi appartengono ai rispettivi produttori, estranei a Campo.
licences = Licenze di terze parti
user-guide = Guida
support-report = Salva un rapporto per l’assistenza…
support-report-note = Il rapporto contiene le impostazioni e il traffico recente, campionamenti compresi, ma nessun PIN o numero di telefono.
program-status = Stato programma
journal-settings-file = File delle impostazioni
journal-empty = Nessun errore di comunicazione o di file
journal-line-error = Comunicazione
journal-file-error = File
journal-clear = Azzera errori
journal-count = { $count ->
        [one] 1 errore
       *[other] { $count } errori
    }
settings-open = Apri il file delle impostazioni
settings-reload = Rileggi

## First start and the demo

welcome-title = Benvenuti in Campo
welcome-intro = Basta indicare una volta com’è collegato il data logger. Poi un solo pulsante scarica i campionamenti.
welcome-demo-title = Per provare subito
welcome-demo = Si può provare Campo con dispositivi simulati, senza toccare alcun file.
welcome-dlg-title = Per chi usava DLG
welcome-dlg = Scegliendo il file dati usato da DLG, Campo riprende da dove si era fermato.
welcome-file-title = Per vedere solo un file
demo-try = Prova con dispositivi demo
demo-leave = Esci dalla demo
demo-title = Demo
demo-note = I dispositivi sono simulati e i loro file sono temporanei.
demo-by-modem = Serra 01
demo-by-cable = Serra 02
demo-card-reader = Lettore schede
demo-bus = Bus impianto
demo-bench = Banco prova
demo-irrigation = Irrigazione
demo-rain = Pioggia
demo-pump = Pompa
demo-litres = Litri
demo-boiler = Caldaia
demo-burner = Bruciatore
demo-probe = Sonda

## A station's settings

form-title = Configurazione della stazione
form-default-name = Logger { $number }
field-name = Nome
field-kind = Dispositivo
field-port = Porta
field-file = File dati
field-phone = Numero di telefono
field-pin = PIN della SIM
field-modem-init = Comando aggiuntivo
field-baud = Baud rate
field-data-bits = Bit per carattere
data-bits-computed = 7, per adattatori solo a 8
field-parity = Parità
field-stop-bits = Bit di stop
field-flow = Controllo di flusso
field-rs485-rts = Linea RTS
field-timeout = Attesa risposta (s)
field-standard-time = Ora della stazione
switch-standard-time-false = Come il PC, con l’ora legale
switch-standard-time-true = Ora solare tutto l’anno
form-standard-time-note = Con l’ora solare nessuna ora di dati si ripete in autunno. D’estate la stazione è un’ora indietro rispetto al PC.
parity-none = Nessuna
parity-even = Pari
parity-odd = Dispari
flow-none = Nessuno
flow-rts-cts = RTS/CTS
flow-xon-xoff = XON/XOFF
rts-false = Sempre attiva
rts-true = Attiva in trasmissione (RS-485)
form-ports = Porte ({ $count })
form-port-note = Dall’elenco, oppure un nome, tcp://host:porta o rfc2217://host:porta.
form-file-note = I nuovi campionamenti si aggiungono a questo file. Se non esiste, viene creato.
form-phone-note = Il numero del dispositivo. Lasciare vuoto per il cavo diretto.
form-pin-note = Della SIM nel modem del PC. Inviato solo se richiesto, e una volta sola.
form-timeout-hint = { $cable } via cavo, altrimenti { $remote }
form-advanced = Avanzate
form-save = Conferma
form-unchanged = Non ci sono modifiche.
form-revert = Annulla modifiche
form-test = Prova connessione
form-test-passed = Il dispositivo risponde.
form-remove = Rimuovi…
form-remove-verb = Rimuovi stazione
ask-remove = Rimuovere «{ $name }» da Campo, con le impostazioni dei canali e le note? Il suo file dati resta dov’è.

## Connections and jobs

connect = Connetti
connect-modem = Connetti modem
connect-hint = Resta in collegamento e mostra lo stato (Ctrl+K)
connect-now = Connetti ora
connect-first = Prima occorre connettersi.
disconnect = Disconnetti
disconnect-modem = Disconnetti modem
disconnect-hint = Interrompe le operazioni e libera la linea (Ctrl+K)
call-active = Chiamata attiva
hang-up = Riaggancia
reminder = Ricordare: connessione attiva!
reminder-advice = Non si sta trasferendo nulla, ma la chiamata è a pagamento.
reminder-hang-up = Riaggancia ora
allow-pin = Consenti un altro tentativo…
allow-pin-verb = Consenti il PIN
state-idle = Non connessa
state-connected = Connessa
state-failed = Errore
state-alarms = { $count ->
        [one] 1 allarme
       *[other] { $count } allarmi
    }
progress-file = { $file }
job-waiting = In attesa della porta
job-awaiting-reply = In attesa del dispositivo
job-stopping = Interruzione
job-connecting = Connessione
job-disconnecting = Disconnessione
job-testing = Prova
job-reading = Lettura
job-downloading = Scaricamento
job-setting-clock = Impostazione orologio
job-clearing-alarms = Azzeramento allarmi
job-console = Console aperta
job-uploading = Caricamento
job-deleting = Cancellazione
job-formatting = Formattazione
job-scanning = Ricerca sul bus
job-writing = Scrittura
job-working = Operazione in corso

## Tabs of a logger

tab-status = Stato
tab-download = Scaricamento
tab-clock = Orologio e allarmi
tab-settings = Impostazioni
status-none-yet = Ancora nessun campionamento
status-first-advice = Premere «Scarica campionamenti» per prelevare i dati, o «Connetti» per vedere lo stato del data logger.
status-unread = Non ancora letto. Premere «Connetti» o «Scarica campionamenti».
status-refreshing = Aggiornato ogni 5 secondi
status-as-of = Stato letto il { $time }
status-card-has-room = C’è spazio per altri campionamenti.
status-all-bits = Tutti i bit di stato (valore { $word })
status-general = Generale
status-storage = Salvataggio dati
status-communication = Comunicazione
values = Ultimi valori
values-none = Compaiono qui dopo il primo scaricamento.
download = Scarica campionamenti
download-hint = Aggiunge i nuovi campionamenti al file dati (Ctrl+D)
download-hint-modem = Chiama, aggiunge i nuovi campionamenti al file dati e riaggancia (Ctrl+D)
download-needs-file = Scegliere prima un file dati in Impostazioni.
download-this = Questo scaricamento
download-explained = Si scaricano solo i campionamenti nuovi, che si aggiungono al file. Si può interrompere in ogni momento: la volta dopo si riparte da lì.
download-rows = Nuovi campionamenti
download-bytes = Dati salvati
download-rate = Velocità
download-connection = Connessione
download-no-steps = Qui compariranno i passi della prossima connessione.
download-stopped = Scaricamento interrotto.
download-resumes = Il prossimo scaricamento riparte da qui.
file-not-yet = Il file sarà creato dal primo scaricamento.
file-growing = Aggiunta dei nuovi campionamenti in corso.
file-up-to = { $size }, con campionamenti fino al { $time }
start-over = Ricomincia da capo…
start-over-verb = Ricomincia da capo
ask-start-over = Ricominciare il file dati da capo? L’attuale { $file } viene conservato accanto al nuovo, con la data di oggi nel nome. Se l’intera scheda richiede molto tempo, si può scegliere da quale data partire.
clock-unread = Non ancora letto. Premere «Preleva da dispositivo».
clock-pc = Questo PC, nello stesso istante
clock-pc-standard = Questo PC, in ora solare
clock-difference = Differenza
clock-date = Data
clock-date-hint = gg/mm/aaaa
clock-time = Ora
clock-time-hint = oo:mm:ss
clock-from-pc = Preleva da PC
clock-from-device = Preleva da dispositivo
clock-note = Digitare data e ora, oppure prelevarle dal PC.
clock-note-pc = Il dispositivo riceve l’ora del PC nell’istante dell’invio.
clock-set = Imposta orologio…
clock-set-verb = Imposta orologio
clear-alarms = Azzera allarmi…
clear-alarms-verb = Azzera allarmi

## The traffic monitor

traffic = Traffico
traffic-empty = Qui compare quanto viene trasmesso e ricevuto.
traffic-hex = Esadecimale
traffic-pause = Pausa
traffic-resume = Riprendi
traffic-save = Salva il traffico
traffic-clear = Cancella il traffico
rows-recorded = { $rows ->
        [one] 1 riga registrata
       *[other] { $count } righe registrate
    }
state-recording = Registrazione in corso
record = Registra
record-stop = Ferma la registrazione
