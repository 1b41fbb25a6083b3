### The SDI 02 module

sdi-card-missing = Nessuna scheda
sdi-card-protected = Presente, protetta in scrittura
sdi-card-ready = Presente, scrivibile
sdi-label = Etichetta
sdi-serial = Numero di serie
sdi-space = Spazio
sdi-free-of = { $free } liberi su { $size }
sdi-errors = Errori
sdi-no-errors = Nessuno
sdi-no-rtc = Non presente
sdi-jumper = Jumper J1
sdi-jumper-on = 1-2: configurazione
sdi-jumper-off = 2-3: uso normale
sdi-setting-interface = Linea
sdi-setting-address = Indirizzo I2C
sdi-setting-timeout = Attesa (× 20 ms)
sdi-for-ever = infinita

## Jobs

sdi-looking = Esame della scheda
sdi-verifying = Verifica di { $file }
sdi-copied = { $files ->
        [one] 1 file copiato
       *[other] { $files } file copiati
    } ({ $size }).
sdi-writing = Scrittura
sdi-reading = Lettura
sdi-test-passed = Prova superata: { $size } scritti e riletti senza differenze.
sdi-formatted = La scheda è stata formattata.
sdi-errors-cleared = Gli errori sono stati azzerati.
sdi-handles-closed = I gestori file sono stati chiusi.
sdi-configured = Configurazione salvata e riletta. Vale dopo aver spento il modulo, rimesso J1 in 2-3 e riacceso.
sdi-ask-format = Formattare la scheda in «{ $name }»? Tutti i file e le cartelle andranno persi per sempre.
sdi-ask-clear-errors = Azzerare gli errori di «{ $name }»? Il modulo non ne conserva altra traccia.
sdi-ask-close-handles = Chiudere i file aperti in «{ $name }»? Quanto vi è stato scritto viene salvato.
sdi-ask-sram = Sovrascrivere { $count ->
        [one] 1 byte
       *[other] { $count } byte
    } della SRAM di «{ $name }»?
sdi-ask-remove = Cancellare { $paths } dalla scheda? L’operazione non si può annullare.
sdi-ask-remove-all = Cancellare { $paths } dalla scheda, con tutto il contenuto? L’operazione non si può annullare.
sdi-ask-replace = { $path } è già sulla scheda. Sostituirlo, insieme a ogni altro file che ha il nome di uno nuovo?
sdi-ask-configure = Salvare questa configurazione in «{ $name }»? { $changes }.
sdi-i2c-warning = In I2C il modulo risponde al PC solo con il jumper J1 in 1-2.

## Error bits

sdi-fault-overflow = Overflow in ricezione
sdi-fault-parity = Errore di parità
sdi-fault-i2c = Stato del bus I2C
sdi-fault-sequence = Sequenza non valida
sdi-fault-clock = Accesso a orologio o SRAM
sdi-fault-configuration = Configurazione non valida: usati i valori di default
sdi-fault-unknown-command = Comando sconosciuto
sdi-fault-parameters = Parametri errati
sdi-fault-timeout = Attesa scaduta
sdi-fault-disk-start = Avvio della scheda
sdi-fault-format = Formattazione
sdi-fault-make-folder = Creazione cartella
sdi-fault-change-folder = Cambio cartella
sdi-fault-remove-folder = Rimozione cartella
sdi-fault-file-info = Informazioni file
sdi-fault-delete = Cancellazione file
sdi-fault-rename = Rinomina file
sdi-fault-handle = Gestore file non valido
sdi-fault-open = Apertura file
sdi-fault-read = Lettura file
sdi-fault-write = Scrittura file
sdi-fault-flush = Svuotamento buffer
sdi-fault-position = Posizione nel file
sdi-fault-close = Chiusura file
sdi-fault-write-protected = Scrittura su scheda protetta

## Errors

error-sdi-no-reply = La SDI 02 non risponde.
    .remedy = Controllare alimentazione, cavo e porta. Con il jumper J1 in 1-2 all’accensione risponde sempre a 19200 baud, 8N1, anche se è impostata su I2C.
error-sdi-bad-reply = Le risposte della SDI 02 continuano ad arrivare danneggiate.
    .remedy = Controllare cavo, parità e bit di stop, e che si tratti di una SDI 02.
error-sdi-xon-xoff = La linea usa XON/XOFF, che non può trasportare i byte 11h e 13h e danneggerebbe questo file.
    .remedy = Impostare modulo e stazione su RTS/CTS, o senza controllo di flusso.
error-sdi-short-wait = Scrivere non è sicuro: l’attesa del modulo è di { $has } ms, e questa linea ne richiede almeno { $needs }.
    .remedy = Prenderebbe i byte del file per comandi. Impostare l’attesa a 250, con il jumper J1 in 1-2.
    .command = campo-cli sdi config --set-timeout 250
error-sdi-no-card = Nella SDI 02 non c’è la scheda di memoria.
    .remedy = Inserirne una fino a 2 GB, formattata in FAT16.
error-sdi-unreadable = La scheda non è leggibile.
    .remedy = Controllarla su un PC. Deve essere in FAT16, fino a 2 GB.
error-sdi-shortened = Alcuni nomi sono stati abbreviati: { $names }.
    .remedy = Se si preferisce, rinominarli sulla scheda.
error-sdi-protected = La scheda è protetta in scrittura.
    .remedy = Estrarla, spostare il selettore di protezione e reinserirla.
error-sdi-full = La scheda è troppo piena: al file servono { $needs }, e lo spazio libero è { $free }.
    .remedy = Cancellare prima qualcosa. Un file viene sostituito solo quando la nuova copia è sulla scheda: serve spazio per entrambi.
error-sdi-no-clock = Questa SDI 02 non ha orologio né SRAM.
    .remedy = Fanno parte dell’opzione RTC. Senza, i file sono datati con un conteggio dal 01/01/1980.
error-sdi-no-jumper = La configurazione si può cambiare solo con il jumper J1 in 1-2.
    .remedy = Spegnere il modulo, spostare J1 in 1-2 e riaccenderlo.
error-sdi-no-handle = Entrambi i gestori file del modulo sono occupati.
    .remedy = Un programma interrotto può averli lasciati aperti. Chiuderli e riprovare.
    .command = campo-cli sdi close-handles
error-sdi-refused = La SDI 02 ha rifiutato il comando «{ $command }». Errori segnalati: { $faults }.
    .remedy = Controllare che il file non sia di sola lettura né aperto, e che la scheda sia integra e abbia spazio.
    .command = Un file rimasto aperto si chiude con: campo-cli sdi close-handles
error-sdi-not-kept = Quanto riletto dalla SDI 02 non corrisponde a quanto inviato.
    .remedy = Riprovare. Se persiste, controllare il cavo e verificare la scheda su un PC.
error-sdi-stranded = La sostituzione di { $target } si è interrotta. { $cause } La nuova copia è integra e verificata: è sulla scheda come { $copy }, se non ha già il nome definitivo.
    .remedy = Caricare di nuovo il file, oppure rinominare { $copy }.
error-sdi-leftover = Sulla scheda può essere rimasta una copia incompleta, { $path }.
    .remedy = Si può cancellare.
error-sdi-set-aside = Un file di dati sul PC aveva campionamenti assenti nella nuova copia, ed è stato conservato come { $path }
    .remedy = Cancellarlo se non serve più.
error-sdi-not-found = { $path } non si trova sulla scheda.
    .remedy = Controllare nome e cartella nell’elenco della scheda.
error-sdi-exists = { $path } è già sulla scheda.
    .remedy = Scegliere un altro nome, oppure cancellarlo prima.
error-sdi-would-replace = { $path } esiste già.
    .remedy = Non è stato copiato nulla. Sostituendo viene sovrascritto, come ogni altro file che ha il nome di uno nuovo.
error-sdi-is-a-folder = { $path } è una cartella.
    .remedy = Indicare un file al suo interno.
    .command = Oppure aggiungere -r per l’intera cartella.
error-sdi-not-a-folder = { $path } è un file, non una cartella.
    .remedy = Questo comando richiede una cartella.
error-sdi-not-empty = La cartella { $path } non è vuota.
    .remedy = Cancellarne prima il contenuto.
    .command = Oppure usare: campo-cli sdi rm -r
error-sdi-root = L’operazione non vale per la cartella principale della scheda.
    .remedy = Indicare un file o una cartella. Per svuotare la scheda, formattarla.
error-sdi-folder-rename = La SDI 02 rinomina i file, ma non le cartelle.
    .remedy = Rinominarla con la scheda inserita in un PC.
error-sdi-name = «{ $name }» non può essere un nome sulla scheda.
    .remedy = Usare fino a 8 tra lettere, cifre, _ - e ~, e per un file altre 3 dopo il punto: ad esempio { $short }
    .command = Con put, --short-names dà nomi di questo tipo ai file del PC.
error-sdi-too-deep = Le cartelle sono annidate per più di { $most } livelli.
    .remedy = Una potrebbe contenere sé stessa. Controllarle su un PC.
error-sdi-odd-names = Questi elementi sono stati tralasciati, perché nessun comando può trasmetterne il nome: { $names }
    .remedy = Rinominarli con la scheda inserita in un PC.
error-sdi-past-end = Si va oltre la fine del file, che è di { $size } byte.
    .remedy = Indicare un indirizzo o un numero di byte minore.
error-sdi-sram-range = La SRAM termina all’indirizzo 255.
    .remedy = Indicare meno byte, oppure partire prima.
## The Files tab

tab-files = File
sdi-connect-advice = Connettersi per vedere i file della scheda e lo stato del modulo.
sdi-root = Scheda
sdi-up = Cartella superiore (Backspace)
sdi-at-root = Questa è la cartella principale.
sdi-refresh = Rileggi la cartella (F5)
sdi-items = { $count ->
        [one] 1 elemento
       *[other] { $count } elementi
    }
sdi-size = Dimensione
sdi-modified = Modifica
sdi-created = Creazione
sdi-attributes = Attributi
sdi-select = Seleziona { $name }
sdi-select-all = Seleziona tutto
sdi-select-first = Selezionare prima file o cartelle nella scheda File.
sdi-select-one = Selezionare prima un solo file.
sdi-odd-name = Nessun comando può trasmettere questo nome. Rinominarlo con la scheda in un PC.
sdi-empty-folder = La cartella è vuota
sdi-empty-advice = Trascinare qui dei file, oppure premere Carica.
sdi-download = Scarica
sdi-download-hint = Copia su questo PC i file e le cartelle selezionati (Ctrl+D)
sdi-upload = Carica
sdi-upload-menu = Carica…
sdi-upload-files = File…
sdi-upload-folder = Una cartella…
sdi-upload-path = File o cartella
sdi-drop = Rilasciare per caricare in { $folder }
sdi-destination = Scarica in
sdi-verify = Leggi due volte
sdi-new-folder = Nuova cartella
sdi-create = Crea
sdi-new-name = Nuovo nome
sdi-use-name = Usa { $name }
sdi-rename = Rinomina
sdi-rename-hint = Rinomina (F2)
sdi-delete = Cancella
sdi-delete-hint = Cancella (Canc)
sdi-preview = Anteprima
sdi-preview-part = I primi { $shown } di { $size }
sdi-open-log = Apri nella vista Dati
sdi-space-unknown = Spazio non ancora letto
sdi-transfers = Trasferimenti: { $done } su { $all }
sdi-stop-all = Interrompi tutti
sdi-clear-list = Svuota l’elenco
sdi-waiting = In attesa
sdi-stopped = Interrotto
sdi-retry = Riprova
sdi-replace = Sostituisci
sdi-replace-all = Sostituisci tutti
sdi-use-short-names = Usa nomi brevi

## The Device tab

tab-device = Dispositivo
sdi-rtc-fitted = Orologio e SRAM
sdi-format = Formatta…
sdi-format-verb = Formatta la scheda
sdi-format-word = FORMATTA
sdi-formatting-advice = Non estrarre la scheda e non spegnere il modulo.
sdi-clear-errors = Azzera errori…
sdi-all-bits = Tutti i bit di stato (generale { $general }, disco { $disk })
sdi-bit-clear = Nessun errore
sdi-sram-note = 224 byte che restano cambiando scheda o togliendo tensione. Indirizzi in decimale, valori in esadecimale.
sdi-line-settings = Configurazione della linea
sdi-jumper-steps =
    Spegnere il modulo, aprire il contenitore e spostare J1 in 1-2.
    Accenderlo. Ora risponde a 19200 baud, 8N1, qualunque sia la configurazione.
    Scegliere i valori e salvarli.
    Spegnerlo, rimettere J1 in 2-3 e riaccenderlo.
sdi-presets = Compila i valori:
sdi-preset-sl-data = Per l’uso in un SL-Data GSM
sdi-preset-factory = Come da fabbrica
sdi-store = Salva…
sdi-store-verb = Salva la configurazione

## The Advanced tab

sdi-handles = Gestori file
sdi-handles-note = I comandi vanno al gestore scelto sopra. Quelli aperti qui vengono chiusi alla disconnessione.
sdi-handle = Gestore
sdi-handle-unused = Non aperto da qui
sdi-file = File
sdi-mode = Modo
sdi-mode-R = Lettura
sdi-mode-W = Scrittura
sdi-mode-A = Aggiunta
sdi-mode-C = Crea
sdi-attribute-A = archivio
sdi-attribute-R = sola lettura
sdi-attribute-H = nascosto
sdi-attribute-S = sistema
sdi-byte-count = Byte da leggere
sdi-name-a-file = Digitare il percorso di un file.
sdi-bad-offset = L’indirizzo è un numero intero, da 0.
sdi-bad-count = Indicare da 1 a 65535 byte.
sdi-bad-data = Digitare da 1 a 65535 byte: testo, o coppie di cifre esadecimali.
sdi-close-handles = Chiudi entrambi…
sdi-close-handles-verb = Chiudi i gestori
sdi-ask-overwrite = Sovrascrivere il contenuto di { $file } a quell’indirizzo?
sdi-reply-done = Eseguito.
sdi-reply-free = Il primo gestore libero è il numero { $handle }.
sdi-reply-read = Byte letti: { $count }
sdi-reply-written = Byte scritti: { $count }
sdi-reply-position = Posizione: { $position }
sdi-self-test = Prova di funzionamento
sdi-test-size = Dimensione in byte
sdi-run-test = Esegui la prova
