### Modbus, and the GMT boards

gmt-model = Modello
gmt-other-model = Altro dispositivo
gmt-configuration = Configurazione
gmt-setup = indirizzo { $address }, ritardo { $delay } ms, parità { $parity }, bit di stop { $stop }
gmt-contact-not-yet = In attesa del turno
gmt-contact-good = Comunicazione OK
gmt-contact-refusing = Eccezione { $code }
gmt-contact-missed = Risposta mancata
gmt-contact-dead = Non risponde

## Jobs

gmt-scanning = Indirizzo { $address }; trovati: { $found }
gmt-written = { $count ->
        [one] 1 valore scritto.
       *[other] { $count } valori scritti.
    }
gmt-broadcast-sent = Inviato a tutti gli slave. Nessuno risponde a un broadcast: rileggere i valori per controllare.
gmt-cycle-power = La configurazione è stata inviata. Ora spegnere e riaccendere la scheda.
gmt-press-enter = Poi premere Invio.
gmt-setup-checked = La scheda è configurata: { $setup }.
gmt-ask-broadcast = Scrivere all’indirizzo { $address } di tutti gli slave del bus? Nessuno darà conferma.
gmt-setup-registers = In una scheda GMT i registri da 0 a 3 sono indirizzo, ritardo di risposta, parità e bit di stop. Se cambiano, può smettere di rispondere; per modificarli in sicurezza usare «Configura slave».
gmt-ask-register = Scrivere nel registro { $address } dello slave { $slave }?
gmt-ask-memory = Sovrascrivere { $count } word della { $memory } dello slave { $slave }?
gmt-ask-setup = Deve essere collegato un solo slave, perché ogni scheda sulla linea prenderà questa configurazione: { $setup }. Inviarla?

## Exceptions

modbus-refused = Lo slave { $slave } ha rifiutato: { $why }
modbus-partly = Valori già scritti: { $done }.
modbus-exception-function = non ha questa funzione (eccezione { $code }).
    .remedy = Provare un altro tipo di registro, o la funzione per più valori.
modbus-exception-address = l’indirizzo non esiste (eccezione { $code }).
    .remedy = Controllare primo indirizzo e quantità sulla sua mappa. Gli indirizzi partono da 0.
modbus-exception-value = valore o quantità non ammessi (eccezione { $code }).
    .remedy = Controllare i limiti nel suo manuale.
modbus-exception-failure = ha un guasto interno (eccezione { $code }).
    .remedy = Spegnerlo e riaccenderlo. Se persiste, farlo controllare.
modbus-exception-busy = è occupato (eccezione { $code }).
    .remedy = Riprovare tra poco.
modbus-exception-gateway = il gateway non lo raggiunge (eccezione { $code }).
    .remedy = Controllare la linea a valle del gateway.
modbus-exception-other = eccezione { $code }.
    .remedy = Cercare questo numero nel suo manuale.

## Errors

error-modbus-no-reply = Lo slave { $slave } non risponde.
    .remedy = Controllare alimentazione, indirizzo, cablaggio e parità. Una scheda GMT lavora da 2400 a 38400 baud, e ricava la velocità dal primo carattere dopo l’accensione: disconnettere Campo, spegnere e riaccendere la scheda, e solo dopo connettersi di nuovo.
error-modbus-bad-reply = Le risposte dello slave { $slave } arrivano danneggiate.
    .remedy = Controllare cablaggio e parità, e che due slave non abbiano lo stesso indirizzo.
error-modbus-unconfirmed = Lo slave { $slave } non ha confermato la scrittura, che può essere avvenuta o no.
    .remedy = Rileggere i valori e, se serve, riscriverli. Se non risponde affatto, controllare alimentazione e indirizzo.
error-modbus-range = Questa quantità non è possibile da quell’indirizzo.
    .remedy = Indicare almeno un valore, senza superare l’indirizzo 65535.
error-modbus-bit = «{ $value }» non è lo stato di un’uscita.
    .remedy = Indicare 0 oppure 1.
error-modbus-word = «{ $value }» non è il valore di un registro.
    .remedy = Indicare un numero intero da -32768 a 65535, o in esadecimale dopo 0x.
error-gmt-scan-range = Il primo indirizzo viene dopo l’ultimo.
    .remedy = Scambiarli.
error-gmt-not-kept = Lo slave { $slave } ha accettato la scrittura, ma rileggendo risulta altro.
    .remedy = Controllare che il valore sia ammesso, e che non stia scrivendo un altro master.
error-gmt-no-clock = Lo slave { $slave } non ha l’orologio.
    .remedy = GMT 932 e GMT AM08 ne sono prive.
error-gmt-swapped = L’orologio ha senso solo scambiando ore e minuti.
    .remedy = Questa scheda potrebbe ordinarli diversamente dal manuale. Controllare i registri 3801h e 3802h prima di farvi affidamento.
error-gmt-nobody = Nessuno slave ha risposto agli indirizzi provati.
    .remedy = Controllare alimentazione, cablaggio e parità, e cercare su tutto il bus. Una scheda GMT lavora da 2400 a 38400 baud, e ricava la velocità dal primo carattere dopo l’accensione: disconnettere Campo, spegnere e riaccendere la scheda, e solo dopo connettersi di nuovo.
error-gmt-several = Risponde più di uno slave ({ $slaves }): non è stato inviato nulla.
    .remedy = Prenderebbero tutti lo stesso indirizzo. Lasciare collegato solo quello da configurare.
error-gmt-setup-differs = La scheda ha un’altra configurazione: { $held }.
    .remedy = Spegnerla, riaccenderla e ripetere la configurazione.
error-gmt-not-a-recording = { $path } non contiene una registrazione, e non è stato toccato.
    .remedy = Scegliere un file nuovo.
error-gmt-nothing-to-record = Non c’è alcun segnale da registrare.
    .remedy = Aggiungere una scheda GMT. Se si registrano solo i segnali con nome, nominarne alcuni.
error-gmt-too-many = Questi slave hanno { $count } segnali, e un file dati ne contiene { $most }.
    .remedy = Dare un nome ai segnali utili e registrare solo quelli, oppure interrogare meno slave.
error-gmt-set-aside = Nella registrazione precedente non entravano altri canali: è stata conservata come { $path }
    .remedy = La registrazione prosegue in un file nuovo.
error-gmt-memory-file = Questo file non è una copia di questa memoria, che è di { $size } byte.
    .remedy = Sceglierne uno salvato dallo stesso tipo di scheda e di memoria.

## The Slaves tab

tab-slaves = Slave
gmt-slave = Slave { $address }
gmt-add = Aggiungi
gmt-add-first = Aggiungere prima uno slave.
gmt-bad-address = L’indirizzo di uno slave è un numero da 1 a 247.
gmt-already-added = Questo slave è già presente.
gmt-scan = Cerca sul bus
gmt-scan-hint = Prova tutti i 247 indirizzi, in circa mezzo minuto. Intanto l’interrogazione è sospesa.
gmt-found = { $count ->
        [one] Trovato 1 slave.
       *[other] Trovati { $count } slave.
    }
gmt-no-slaves = Ancora nessuno slave
gmt-no-slaves-advice = Digitare un indirizzo e premere Aggiungi, oppure cercare sul bus. Una scheda nuova risponde al 128.
gmt-connect-advice = Connettersi per osservare e comandare { $count ->
        [one] lo slave
       *[other] i { $count } slave
    } di questo bus.
gmt-period = Scansione
gmt-period-title = Leggi ogni slave ogni
gmt-record-every = Registra una riga ogni
gmt-record-hint = Aggiunge i valori letti al file dati, per la scheda Dati e per Excel (Ctrl+D)
gmt-dead-count = { $count ->
        [one] 1 non risponde
       *[other] { $count } non rispondono
    }
gmt-paused = L’interrogazione è sospesa finché la configurazione non è conclusa o annullata.
gmt-station-in-rtu = Questa stazione è impostata su Modbus RTU, a cui le schede GMT non rispondono.
gmt-station-in-rtu-advice = Per le schede GMT scegliere ASCII in Impostazioni, sotto Avanzate.
field-modbus = Modbus
form-modbus-note = Le schede GMT rispondono solo in ASCII. In Registri si possono usare entrambi.
gmt-not-polled = Non interrogato
gmt-errors = { $count ->
        [one] 1 errore
       *[other] { $count } errori
    }
gmt-counts = Letture: { $readings }. Senza risposta: { $timeouts }. Risposte danneggiate: { $bad }. Eccezioni: { $exceptions }.
gmt-retry = Riprova subito
gmt-stale = Questi sono gli ultimi valori letti, e possono non essere attuali.
gmt-dead-advice = Una scheda accesa durante le letture può prendere una velocità sbagliata. Disconnettere, spegnerla e riaccenderla, poi connettere di nuovo.
gmt-other-advice = Risponde, ma non è una delle sei schede GMT. Si può leggere e scrivere da Registri.
gmt-close = Chiudi { $slave }
gmt-needs-board = Serve una scheda GMT che risponda.
gmt-inputs = Ingressi
gmt-outputs = Uscite: un clic le commuta
gmt-number-hint = Digitare un valore da 0 a 65535 e premere Invio.
gmt-set-from-pc = Regola dal PC…
gmt-names = Nomi
gmt-names-note = Fino a { $most } caratteri ciascuno. Fanno anche da titolo alle colonne della registrazione.
gmt-memory = Memoria
gmt-memory-note = Indirizzi e word sono in esadecimale. Vengono scritte solo le word modificate.
gmt-read-first = Leggere prima la memoria.
gmt-save = Salva su file…
gmt-load = Carica da file…

## The Registers tab

tab-registers = Registri
gmt-table = Tipo di registro
gmt-table-holding = Registri di gestione (3, 6, 16)
gmt-table-input = Registri d’ingresso (4)
gmt-table-coils = Uscite digitali (1, 5, 15)
gmt-table-discrete = Ingressi digitali (2)
gmt-count = Quantità
gmt-repeat = Ripeti ogni secondo
gmt-repeat-needs = Prima connettersi e leggere una volta.
gmt-values = Valori
gmt-values-hint = Uno o più, separati da spazi
gmt-as-many = Sempre funzione { $function }
gmt-registers-note = Gli indirizzi partono da 0, in decimale o dopo 0x. Scrivere allo slave 0 è un broadcast a tutti.
gmt-nothing-read = Nessuna lettura
gmt-registers-advice = Scegliere slave e indirizzo, e premere Leggi. Funziona anche con slave di altri costruttori.
gmt-read-before-write = Letti prima dell’ultima scrittura
gmt-state = Stato
gmt-unsigned = Senza segno
gmt-signed = Con segno
gmt-bits = Bit da 15 a 0

## The Configure tab

tab-configure = Configura slave
gmt-step = Passo { $number } di 4: { $title }
gmt-step-values = i valori della scheda
gmt-step-alone = una sola scheda
gmt-step-power = riaccensione
gmt-step-done = fatto
gmt-wizard-intro = Ogni scheda di un bus deve avere un proprio indirizzo, e tutte la stessa parità.
gmt-delay = Ritardo risposta (ms)
gmt-bad-delay = Il ritardo è un numero da 0 a { $most }.
gmt-address-known = Su questo bus c’è già stato uno slave con questo indirizzo. Proseguire solo se è questa scheda, o se non c’è più.
gmt-next = Avanti
gmt-alone = Scollegare dalla linea tutti gli altri slave.
gmt-alone-advice = La configurazione arriva a tutti insieme, a 9600 baud. Se questa scheda è stata usata a un’altra velocità, prima spegnerla e riaccenderla.
gmt-send = Invia…
gmt-send-verb = Invia la configurazione
gmt-cycle-advice = I nuovi valori valgono solo dall’accensione. Poi Campo li rilegge.
gmt-check = È riaccesa: verifica
gmt-done-advice = Ora compare tra gli slave. Si possono ricollegare gli altri.
gmt-framing-differs = Questa stazione usa un’altra parità, e non comunicherà con la scheda finché non viene cambiata.
gmt-adopt-framing = Usa la sua parità per la stazione
gmt-another = Configura un’altra scheda
