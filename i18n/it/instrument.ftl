### Any maker's Modbus instruments

kind-modbus = Strumento Modbus
field-point = Punti
form-modbus-note-modbus = Quasi tutti i contatori e le sonde su RS-485 usano RTU. Scegliere TCP per uno strumento di rete o un gateway, con una porta come tcp://192.168.1.50:502.
demo-meters = Contatore di energia
demo-meter-points =
    Tensione(V)
    Corrente(A)
    Potenza(W)
    Energia(kWh)
    Relè
    Quadro(C)
    Umidità(%)
console-guide-modbus = Osservare la linea
    .remedy =
        Modbus RTU e TCP sono binari e non si possono digitare. Mostrare i byte in esadecimale per vedere che cosa arriva.
        Per leggere o scrivere un indirizzo qualsiasi, usare «Registri».
        Finché la console è aperta, la registrazione è ferma.
instrument-alarm-unread-points = Impossibile leggere alcuni punti.
    .remedy = In «Valori» si vede quali, e perché. Correggerli o toglierli.

## Errors

points-unread = Nessun valore per { $names }. { $why }
points-and-more = { $names } e altri { $count }
error-instrument-no-points = Questa stazione non ha punti.
    .remedy = Aggiungerne uno in «Valori», o cercarlo in «Registri».
    .command = Indicarli con --point, oppure usare «modbus import».
error-instrument-nobody = Nessuno slave ha risposto agli indirizzi provati.
    .remedy = Controllare alimentazione, cablaggio (A e B possono essere invertiti), velocità, parità e la scelta tra RTU, ASCII e TCP. La ricerca sul bus prova tutti gli indirizzi.
error-instrument-not-a-recording = { $path } non contiene la registrazione di uno strumento Modbus, e non è stato toccato.
    .remedy = Scegliere un file nuovo.
error-point-not-a-number = Lo strumento non dà un numero (NaN).
    .remedy = Forse ora non ha nulla da misurare. Se resta così, controllare il tipo e l’ordine dei byte.
error-point-form = «{ $item }» non è un punto.
    .remedy = Scrivere NOME=SLAVE:TABELLA:INDIRIZZO:TIPO, seguito se serve da :ORDINE, come Volt(V)=1:input:0:f32.
error-point-name = «{ $item }» non ha un nome valido.
    .remedy = Il nome di un punto ha da 1 a 60 caratteri, senza virgolette doppie. Non può iniziare con =, +, - o @, che un foglio di calcolo prende per una formula.
error-point-name-taken = Il nome «{ $item }» è già usato in questa stazione.
    .remedy = Dare a ogni punto un nome diverso.
error-point-slave = «{ $item }» non indica uno slave valido.
    .remedy = L’indirizzo di uno slave è un numero da 1 a 247. Modbus TCP ammette da 0 a 255.
error-point-table = «{ $item }» non indica una tabella.
    .remedy = Indicare holding, input, coils o discrete.
error-point-address = «{ $item }» non ha un indirizzo valido.
    .remedy = Indicarlo da 0, in esadecimale dopo 0x, oppure come 30001 o 40001. Il valore deve finire entro l’indirizzo 65535.
error-point-reference = In «{ $item }» l’indirizzo è di un’altra tabella: 30001 è il primo registro d’ingresso, 40001 il primo registro holding.
    .remedy = Correggere la tabella. Se il manuale intende proprio questo numero come indirizzo sulla linea, scriverlo in esadecimale: 0x7531 per 30001.
error-point-type = «{ $item }» non ha un tipo adatto alla sua tabella.
    .remedy = Per uscite e ingressi digitali il tipo è bit. Per i registri è u16, i16, u32, i32, f32, u64, i64 o f64.
error-point-order = «{ $item }» non ha un ordine dei byte valido.
    .remedy = Indicare abcd, cdab, badc o dcba.
error-point-too-many = «{ $item }» è un punto di troppo: una stazione ne tiene 255, e meno se i nomi sono tutti molto lunghi.
    .remedy = Mettere gli altri in una seconda stazione sulla stessa porta.
error-point-unknown = Questa stazione non ha il punto «{ $name }».
    .remedy = Indicare SLAVE:TABELLA:INDIRIZZO:TIPO, oppure uno dei suoi punti: { $names }
error-point-read-only = «{ $name }» è un ingresso, e si può solo leggere.
    .remedy = Si possono scrivere solo le uscite e i registri holding.
error-point-unit-zero = Un gateway girerebbe a tutti gli slave una scrittura allo slave 0: non è stato inviato nulla.
    .remedy = Indicare l’indirizzo dello slave, oppure 255 per uno strumento collegato direttamente in rete.
error-point-float = «{ $value }» non è un numero che questo punto può contenere.
    .remedy = Indicare un numero come 12,5.
error-point-whole = «{ $value }» non è un numero che questo punto può contenere.
    .remedy = Indicare un numero intero da { $least } a { $most }.

## Templates

error-template-too-large = Una tabella di registri può occupare al massimo { $size }.
    .remedy = Copiare solo le righe che servono.
error-template-no-addresses = Non è stata trovata una colonna di indirizzi.
    .remedy = La tabella deve avere una riga per ogni valore, sotto intestazioni come Nome, Indirizzo e Tipo.
error-template-no-points = Nessuna riga di questa tabella è un punto: { $why }.
    .remedy = Controllare le intestazioni, che dicono che cosa contiene ogni colonna.
error-template-newer = Questo modello ha la versione { $version }, e viene da un Campo più recente.
    .remedy = Aggiornare Campo.
error-template-slave = Un modello contiene i punti di un solo slave, e questa stazione ha { $slaves }.
    .remedy = Sceglierne uno con --slave.
error-template-skipped = Queste righe sono escluse: { $lines }.
    .remedy = Se le righe servono, correggere quelle celle nella tabella.
error-template-references = I suoi numeri sono presi per riferimenti. Il primo significa: { $register }
    .remedy = Alcuni costruttori, specie di inverter, intendono quei numeri così come sono. In tal caso far partire gli indirizzi da 0, e scegliere il tipo di registro.
    .command = Aggiungere --numbering from-zero e, se serve, --table.
error-template-not-references = { $cell } è preso per un indirizzo sulla linea e non per un riferimento, come fa pensare il resto della tabella.
    .remedy = Verificare uno di questi punti sullo strumento.
error-template-from-zero = Si suppone che i suoi indirizzi, come { $address }, partano da 0.
    .remedy = Se il manuale numera i registri da 1, indicarlo: altrimenti ogni punto sarà spostato di un registro.
    .command = Aggiungere --numbering from-one.
error-template-table = La tabella non dice che tipo di registri elenca, e si suppone questo: { $table }.
    .remedy = Sceglierne un altro se il manuale lo indica. La funzione 4 legge i registri d’ingresso.
    .command = Aggiungere --table.
error-template-size = «{ $cell }» non indica la dimensione, ed è preso per 16 bit.
    .remedy = Se occupa due registri, scrivere int32 o uint32 nella tabella.
error-template-overlap = «{ $one }» e «{ $other }» hanno un registro in comune.
    .remedy = Controllarne i tipi. Forse la tabella dà le lunghezze in byte.
error-template-unit = L’unità «{ $unit }» forse contiene un fattore, che non viene applicato.
    .remedy = Mettere il fattore in una colonna Scala, o impostarlo poi in «Canali».
error-template-repeated = La stazione legge già alcuni di questi registri, come «{ $name }».
    .remedy = Per un secondo strumento, indicare l’indirizzo del suo slave.
error-template-no-types = La tabella non indica i tipi, quindi ogni registro è letto come u16.
    .remedy = Aggiungere una colonna Tipo, o correggere i punti in seguito.
error-template-unused = Queste colonne non sono usate: { $columns }.
    .remedy = Se una è un fattore per cui moltiplicare, chiamarla Scala; se per cui dividere, Divisore.
template-skip =
    riga { $line } ({ $what ->
        [address] indirizzo
        [table] tabella
        [type] tipo
        [length] lunghezza diversa dal tipo
        [order] ordine dei byte
        [scale] scala
       *[slave] slave
    } «{ $cell }»)
points-added = { $count ->
        [one] 1 punto aggiunto.
       *[other] { $count } punti aggiunti.
    }

## The window

points-none = Ancora nessun punto
points-none-advice = Un punto è un valore da leggere, come una tensione. Aggiungerlo dal manuale dello strumento, importarne la tabella dei registri, oppure aprire «Registri» e fare clic su un valore che torna.
points-add = Aggiungi punto
points-add-first = Aggiungere prima un punto.
points-import = Importa…
points-import-hint = Crea i punti da un modello salvato, o da una tabella di registri di un foglio di calcolo
points-save = Salva come modello…
points-save-hint = Salva i punti di uno slave con le loro scale, per usarli su un altro slave
points-template-note = Modello: { $note }
points-record-hint = Aggiunge i valori al file dati ogni { $seconds } secondi. L’intervallo si cambia in «Raccolta» (Ctrl+D)
points-live = Letti ogni secondo
points-connect = Connetti per vedere i valori
points-unread-count = { $count ->
        [one] 1 punto non letto
       *[other] { $count } punti non letti
    }
points-raw-value = Lo strumento dà { $value }
points-edit = Modifica { $name }
points-write = Scrivi in { $name }
points-remove = Togli { $name }
points-remove-verb = Togli il punto
points-ask-remove = Smettere di leggere «{ $name }»? Ciò che è già registrato resta nel file dati.
points-pick-advice = I float plausibili sono evidenziati. Un clic su un valore ne fa un punto.
points-picked = «{ $name }» ora è un punto.
points-name-it = Dagli un nome
points-other-mode = Questa stazione legge i punti in { $mode }. Per questo slave aggiungerne una sulla stessa porta.
points-edit-title = Modifica il punto
points-name-note = L’unità va tra parentesi. La scala si imposta in «Dati», sotto «Canali».
points-rename-note = Le nuove righe vanno sotto il nuovo nome, che va dato anche ai limiti.
points-type = Tipo
points-order = Ordine dei byte
points-order-note = Nel dubbio, «Registri» mostra tutti gli ordini affiancati.
value-type-u16 = 16 bit, senza segno
value-type-i16 = 16 bit, con segno
value-type-u32 = 32 bit, senza segno
value-type-i32 = 32 bit, con segno
value-type-f32 = float, 32 bit
value-type-u64 = 64 bit, senza segno
value-type-i64 = 64 bit, con segno
value-type-f64 = float, 64 bit
byte-order-abcd = prima la word alta
byte-order-cdab = prima la word bassa
byte-order-badc = byte scambiati
byte-order-dcba = tutto invertito
points-present-value = Valore attuale
points-new-value = Nuovo valore
points-write-raw = Indicarlo come lo tiene lo strumento, prima della scala del canale.
points-import-title = Importa punti
points-source-pasted = Tabella incollata
points-source-file = File
points-paste-hint = Incollare le righe di un foglio di calcolo, con le intestazioni: Nome, Indirizzo, Tipo e, se ci sono, Unità, Scala, Tabella e Ordine.
points-file-note = Un modello salvato da Campo, o una tabella di registri in .xlsx, .csv o .txt.
points-prefix = Prima di ogni nome
points-numbering = Numerazione
numbering-as-written = Indirizzi come scritti (30001, 40001…)
numbering-from-zero = Tutti gli indirizzi partono da 0
numbering-from-one = Tutti gli indirizzi partono da 1
points-unless-said = Se la tabella non lo dice
points-preview-empty = I punti compaiono qui prima di essere aggiunti.
points-add-count = { $count ->
        [0] Aggiungi
        [one] Aggiungi 1 punto
       *[other] Aggiungi { $count } punti
    }

## The command line

help-modbus = Strumenti Modbus di ogni costruttore, in RTU, ASCII o TCP
help-modbus-values = Legge una volta tutti i punti
help-modbus-watch = Legge e stampa i punti di continuo, fino a Ctrl-C
help-modbus-write = Scrive un valore in un punto, e lo rilegge
help-modbus-explore = Mostra un gruppo di registri con ogni tipo e ordine dei byte
help-modbus-scan = Cerca gli slave sul bus
help-modbus-import = Aggiunge a una stazione i punti di un modello o di una tabella di registri
help-modbus-template = Salva come modello i punti di uno slave
help-simulate-modbus = Un contatore di energia all’indirizzo 1 e una sonda climatica al 2
option-point = Un valore da leggere, come Volt(V)=1:input:0:f32. Va ripetuto per ciascuno; insieme sostituiscono l’elenco
option-table = La tabella, se l’indirizzo non la indica (predefinita: holding)
option-order = L’ordine dei byte, se la tabella non lo indica (predefinito: abcd)
option-prefix = Testo da mettere prima di ogni nome
option-numbering = Con from-zero o from-one nessun numero è un riferimento come 40001
option-dry-run = Mostra i punti, senza aggiungerli
option-with-board = Sulla stessa linea c’è una scheda GMT, all’indirizzo 128
operand-target = Il nome di un punto, oppure SLAVE:TABELLA:INDIRIZZO:TIPO[:ORDINE]
operand-register-table = Un modello, o una tabella di registri in .xlsx, .csv o .txt; un trattino legge lo standard input
cli-point-value = Il valore come lo tiene lo strumento, prima di ogni scala
cli-any-address = Il primo indirizzo: da 0, in esadecimale dopo 0x, oppure come 30001 o 40001
cli-round-period = Tra una lettura e la successiva; 0 è il massimo che la linea consente (predefinito 1)
cli-round-count = Si ferma dopo tante letture
cli-likely-floats = L’asterisco segna i float di grandezza plausibile.
cli-import-slave = Lo slave a cui appartengono i punti (predefinito: quello della tabella, o 1)
cli-template-slave = Lo slave di cui salvare i punti, se la stazione ne ha più d’uno
cli-template-out = Il file da scrivere
