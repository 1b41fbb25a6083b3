### The GMT boards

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

gmt-cycle-power = La configurazione è stata inviata. Ora spegnere e riaccendere la scheda.
gmt-press-enter = Poi premere Invio.
gmt-setup-checked = La scheda è configurata: { $setup }.
gmt-setup-registers = In una scheda GMT i registri da 0 a 3 sono indirizzo, ritardo di risposta, parità e bit di stop. Se cambiano, può smettere di rispondere; per modificarli in sicurezza usare «Configura slave».
gmt-ask-register = Scrivere nel registro { $address } dello slave { $slave }?
gmt-ask-memory = Sovrascrivere { $count } word della { $memory } dello slave { $slave }?
gmt-ask-setup = Deve essere collegato un solo slave, perché ogni scheda sulla linea prenderà questa configurazione: { $setup }. Inviarla?

## Errors

gmt-rate-advice = Una scheda GMT lavora da 2400 a 38400 baud, e ricava la velocità dal primo carattere dopo l’accensione: disconnettere Campo, spegnere e riaccendere la scheda, e solo dopo connettersi di nuovo.
error-gmt-setup-by-gateway = Una scheda non si può configurare attraverso un gateway Modbus TCP: non è stato inviato nulla.
    .remedy = La configurazione arriva a tutte le schede della linea. Collegare questa, da sola, a una porta seriale.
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
gmt-add = Aggiungi
gmt-add-first = Aggiungere prima uno slave.
gmt-already-added = Questo slave è già presente.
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
gmt-outputs-locked = Uscite: bloccate
form-modbus-note-gmt = Le schede GMT rispondono in ASCII. Scegliere TCP se sono dietro un gateway Modbus TCP.
field-lock = Blocco delle uscite
form-lock-note = Con il blocco, uscite e registri si cambiano solo dopo «Sblocca scrittura».
switch-lock-false = No: un clic commuta l’uscita
switch-lock-true = Sì
gmt-number-hint = Digitare un valore da 0 a 65535 e premere Invio.
gmt-set-from-pc = Regola dal PC…
gmt-names = Nomi
gmt-names-note = Fino a { $most } caratteri ciascuno. Fanno anche da titolo alle colonne della registrazione.
gmt-memory = Memoria
gmt-memory-note = Indirizzi e word sono in esadecimale. Vengono scritte solo le word modificate.
gmt-read-first = Leggere prima la memoria.
gmt-save = Salva su file…
gmt-load = Carica da file…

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
