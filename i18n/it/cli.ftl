### The command line

cli-usage = Uso:
cli-commands = Comandi
cli-arguments = Argomenti
cli-options = Opzioni
cli-link = Collegamento
cli-everywhere = Per ogni comando
cli-error = Errore:
cli-warning = Attenzione:
cli-yes-or-no = {"["}s/N]
cli-did-you-mean = Forse si intendeva { $word }?
cli-station-added = Stazione «{ $name }» aggiunta.
cli-station-removed = Stazione «{ $name }» rimossa. Il suo file dati è stato conservato.
cli-no-stations = Ancora nessuna stazione. Aggiungerne una con «campo-cli station add».
cli-pin-not-withheld = Su questa porta l’invio del PIN non era sospeso.
cli-simulating = Simulazione attiva. Usare --port { $port } in un altro terminale; Ctrl-C per terminare.
cli-simulated-baud = Velocità della linea (predefinito: senza limite)

## Commands

help-campo-cli = Scarica e gestisce i data logger da script e operazioni pianificate
help-ports = Elenca le porte seriali del PC
help-dlg = Data logger SL-Data GSM: scaricamento, stato, orologio, allarmi
help-dlg-download = Aggiunge a un file i nuovi campionamenti
help-dlg-status = Mostra versioni, orologio, scheda e allarmi
help-dlg-clock = Mostra o imposta l’orologio del data logger
help-dlg-clear-alarms = Azzera gli allarmi del data logger
help-station = Stazioni salvate, condivise con la finestra
help-station-add = Salva una stazione
help-station-list = Elenca le stazioni
help-station-remove = Rimuove una stazione, conservandone il file dati
help-modem = Il modem e la sua SIM
help-modem-allow-pin = Consente un altro tentativo di PIN dopo un rifiuto
help-simulate = Avvia un dispositivo simulato e ne stampa la porta
help-simulate-dlg = Un SL-Data GSM che risponde sia via cavo sia via modem

## Options

operand-name = Nome della stazione
option-help = Mostra l’aiuto
option-version = Mostra la versione
option-json = Stampa il risultato come un oggetto JSON
option-lang = Lingua dei messaggi
option-trace = Aggiunge il traffico a questo file, con i PIN mascherati
option-yes = Non chiede conferma per le operazioni irreversibili
option-station = Una stazione salvata; le altre opzioni prevalgono sulle sue impostazioni
option-port = COM14, un percorso di dispositivo, tcp://HOST:PORTA o demo://
option-phone = Chiama questo numero via modem
option-pin = PIN della SIM, inviato solo se richiesto (predefinito 0000)
option-modem-init = Comando aggiuntivo per il modem, ad esempio AT+CBST=7,0,1
option-baud = Velocità della linea (predefinita: quella del dispositivo)
option-parity = Parità
option-stop-bits = Bit di stop
option-flow = Controllo di flusso
option-rs485-rts = Attiva RTS solo in trasmissione, per i convertitori RS-485
option-timeout = Tempo di attesa di una risposta
option-file = Il file dati
option-start-over = Conserva il file con la data nel nome e riscarica tutto
option-set = Imposta l’orologio all’ora del PC o a quella indicata
option-kind = Tipo di dispositivo: dlg
option-listen = Usa questo indirizzo TCP invece di uno pseudo-terminale
option-round-trip = Ritardo della rete, andata e ritorno
option-fault-every = Disturba circa uno scambio ogni N
option-modem = Risponde solo dopo una chiamata
option-sim-pin = Fa chiedere questo PIN alla SIM
option-card = Usa questo file come contenuto della scheda, invece dei dati di serra
option-read-time = Durata di una lettura della scheda
option-checksum = Come si forma il secondo byte di controllo
option-space = Se uno spazio segue R e T
option-at-end = Risposta a una lettura esattamente alla fine

## Errors

error-usage-unknown = «{ $word }» non è un comando né un’opzione valida qui.
    .remedy = Aggiungere --help per vedere cosa è ammesso.
error-usage-missing = Manca qualcosa: { $argument }
    .remedy = Aggiungere --help per vedere come si usa il comando.
error-usage-no-value = Manca un valore: { $argument }
    .remedy = Aggiungere --help per vedere come si usa il comando.
error-usage-value = «{ $value }» non è valido per { $argument }.
    .remedy = Aggiungere --help per vedere cosa è ammesso.
error-usage-no-device = Non è indicato alcun dispositivo.
    .remedy = Indicare --port PORTA o --station NOME. Per una prova, usare --port demo://
error-usage-yes = Serve una conferma, ma non c’è un terminale su cui chiederla: { $question }
    .remedy = Aggiungere --yes per procedere.
error-declined = Non è stato fatto nulla.
    .remedy = Rispondere s, o aggiungere --yes, per procedere.
error-trace-file = { $path } non è un file di traccia, e non è stato toccato.
    .remedy = Indicare con --trace un file dedicato.
error-output = Impossibile stampare il risultato ({ $detail }).
    .remedy = L’operazione è stata comunque eseguita. Controllare la destinazione dell’output.
