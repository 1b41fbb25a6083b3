### Modbus, for every kind of device that speaks it

field-modbus = Modbus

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
modbus-exception-other = eccezione { $code }.
    .remedy = Cercare questo numero nel suo manuale.
modbus-exception-gateway =
    { $code ->
        [10] il gateway non sa su quale linea si trova lo slave { $slave }
       *[other] il gateway ha interrogato lo slave { $slave }, che è rimasto muto
    } (eccezione { $code }).
    .remedy = { $code ->
            [10] Controllare l’indirizzo dello slave e, nelle impostazioni del gateway, a quale linea è assegnato. Può dirlo anche un gateway sovraccarico.
           *[other] La rete funziona. Controllare alimentazione e indirizzo dello slave, il cablaggio a valle del gateway, e velocità, parità e timeout impostati nel gateway.
        }
modbus-gateway-says = Nessuna risposta: { $why }

## Errors

error-modbus-no-reply = Lo slave { $slave } non risponde.
    .remedy = Controllare alimentazione, indirizzo, cablaggio, velocità e parità.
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
error-modbus-tcp-port = Con Modbus TCP la porta deve essere un indirizzo di rete, senza numero di telefono.
    .remedy = Indicare una porta come tcp://192.168.1.50:502, oppure scegliere RTU o ASCII per una linea seriale.
error-modbus-not-kept = Lo slave ha accettato { $written }, ma rileggendo risulta { $held }.
    .remedy = Controllare che il valore sia ammesso e che non ci scriva un altro master. Per un registro di comando può essere normale.
error-modbus-not-read-back = Lo slave ha confermato la scrittura, ma non è stato possibile rileggerla: { $why }
    .remedy = Alcuni registri sono di sola scrittura. Controllare l’effetto sullo strumento.
error-writes-locked = Su questa stazione la scrittura è bloccata: non è stato inviato nulla.
    .remedy = Sbloccarla, se si vuole davvero modificare lo strumento.
    .command = Aggiungere --unlock.

## The Registers tab

modbus-table-holding = Registri holding (4x)
modbus-table-input = Registri d’ingresso (3x)
modbus-table-coils = Uscite, o coil (0x)
modbus-table-discrete = Ingressi digitali (1x)
modbus-register =
    { $table ->
        [holding] Registro holding { $reference }, letto con la funzione 3
        [input] Registro d’ingresso { $reference }, letto con la funzione 4
        [coils] Uscita { $reference }, letta con la funzione 1
       *[discrete] Ingresso digitale { $reference }, letto con la funzione 2
    } all’indirizzo { $address } ({ $hex }) sulla linea.
modbus-bad-address = Indicare l’indirizzo da 0, in esadecimale dopo 0x, oppure come 30001 o 40001.
modbus-from-zero = da 0
modbus-absent = non esiste in questo slave
modbus-is-point = È il punto «{ $name }».
modbus-registers-advice = Scegliere slave e indirizzo, e premere Leggi. L’indirizzo può partire da 0, essere in esadecimale dopo 0x, o essere un numero come 30001 o 40001.
modbus-read-back = Scritto e riletto: { $held }
modbus-scanning = { $mode }, indirizzo { $address }; trovati: { $found }
modbus-scan-in = In { $mode }
modbus-scan-both = In ASCII e in RTU
modbus-found = { $count ->
        [0] Nessuno slave trovato
        [one] 1 slave trovato
       *[other] { $count } slave trovati
    }
lock-open = Sblocca scrittura
lock-close = Blocca scrittura
lock-hint = Permette di cambiare uscite e registri per { $minutes } minuti.
lock-first = Premere prima «Sblocca scrittura».
modbus-slave = Slave { $address }
modbus-bad-slave = L’indirizzo di uno slave è un numero da 1 a 247.
modbus-scan = Cerca sul bus
modbus-scan-hint = Prova tutti i 247 indirizzi, in circa mezzo minuto. Intanto l’interrogazione è sospesa.
modbus-written = { $count ->
        [one] 1 valore scritto.
       *[other] { $count } valori scritti.
    }
modbus-broadcast-sent = Inviato a tutti gli slave. Nessuno risponde a un broadcast: rileggere i valori per controllare.
modbus-ask-broadcast = Scrivere all’indirizzo { $address } di tutti gli slave del bus? Nessuno darà conferma.
modbus-count = Quantità
modbus-repeat = Ripeti ogni secondo
modbus-repeat-needs = Prima connettersi e leggere una volta.
modbus-values = Valori
modbus-values-hint = Uno o più, separati da spazi
modbus-as-many = Sempre funzione { $function }
modbus-nothing-read = Nessuna lettura
modbus-read-before-write = Letti prima dell’ultima scrittura
modbus-bits = Bit da 15 a 0
modbus-table = Tipo di registro
tab-registers = Registri

## The command line

option-both = Prova in ASCII e poi in RTU
option-unlock = Consente la scrittura su una stazione bloccata, e la rilegge
option-lock = Rifiuta le scritture su uscite e registri finché non vengono sbloccate
cli-simulated-mode = Il formato. Con tcp, gli slave sono dietro un gateway
