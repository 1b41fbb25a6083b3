### The Babuc ABC

tab-values = Valori
tab-memory = Memoria
tab-profile = Profilo
demo-weather = Stazione meteo
demo-weather-channels =
    Aria(°C)
    Umidità(%)
    Pressione(hPa)
    Vento(m/s)
    Direzione(°)
    Radiazione(W/m²)
babuc-made-up = INVENTATO per il simulatore: non sono i codici di LSI, e non vanno usati con uno strumento vero.
babuc-simulated = Questo strumento è simulato, e i suoi codici sono inventati.
field-profile = Profilo
field-id = ID dello strumento
field-reply-id = ID nelle risposte
field-rts-lead = Anticipo RTS (ms)
form-profile-note = Un file con i codici. Lasciare vuoto per crearlo nella scheda Profilo.
form-id-note = Otto cifre esadecimali.
form-rts-lead-note = Per una radio: da 100 a 900.

## Values

babuc-needs-title = Questo acquisitore richiede un profilo
babuc-needs = Il manuale LSI descrive i frame, ma non i codici dei comandi, la variante del CRC né l’ID dello strumento. Campo non li indovina: un codice sbagliato potrebbe modificare lo strumento.
babuc-needs-steps =
    Chiedere a LSI Lastem i codici (OpCode) del Babuc ABC, che fornisce su richiesta.
    Oppure catturare il traffico seriale del programma LSI ed esaminarlo nella scheda Profilo: mostra l’ID, il CRC e i codici in uso.
    Compilare la scheda Profilo. Per i valori istantanei bastano Ack, LastFrame e TrAllChElab.
babuc-values-advice = Connettersi per vedere l’ultimo valore di ogni canale, o premere Registra per aggiungerli al file dati.
babuc-record-hint = Aggiunge i valori al file dati finché non la si ferma, anche dopo un riavvio (Ctrl+D)
babuc-record-every = Registra ogni
babuc-names = Nomi e unità di misura
babuc-unit = Unità

## Memory

babuc-surveys = Rilievi
babuc-bytes-note = La loro struttura non è pubblicata: vengono salvati in byte, per il software LSI o per il futuro.
babuc-survey-number = Numero, da 0
babuc-survey-last = l’ultimo
babuc-survey-invalid = Indicare un numero da 0 a 254, o lasciare vuoto per l’ultimo.
babuc-save-survey = Salva con le testate
babuc-save-headers = Salva tutte le testate
babuc-save-status = Salva lo stato del sistema
babuc-save-memory = Salva lo stato della memoria
babuc-status = Testate e stato
babuc-config = Memoria di configurazione
babuc-config-note = Contiene la calibrazione, quindi una copia si ripristina solo nello strumento da cui proviene.
babuc-back-up = Salva una copia
babuc-restore = Ripristina…
babuc-restore-verb = Ripristina
babuc-ask-restore = Scrivere { $file } in «{ $name }»? Procedere solo se la copia proviene proprio da questo strumento e il rilievo è fermo. Il contenuto attuale viene prima salvato.
babuc-saved = Salvato { $path } ({ $size }).
babuc-files-go = I file vengono salvati in { $path }

## The profile

babuc-profile-intro = Lasciare vuoto ciò che non si conosce: ogni operazione richiede solo i codici che usa.
babuc-note = Nota
babuc-crc-choose = Scegliere…
babuc-opcodes = Codici, in decimale o dopo 0x
babuc-config-start = Primo indirizzo
babuc-config-size = Byte
babuc-config-block = Byte per richiesta
babuc-inspect = Esamina una cattura
babuc-inspect-note = Byte grezzi, un dump esadecimale o un file di traffico di Campo. Mostra quali codici sono in uso, non che cosa significano.
babuc-capture = Cattura
babuc-inspect-verb = Esamina
babuc-start-profile = Usa il CRC e il primo ID
babuc-frames = Frame
babuc-frames-found = { $count }, di cui { $intact } integri
babuc-frame-columns = Direzione, ID, numero, codice, byte di dati, primi dati
babuc-crc-unknown = Nessuna variante nota corrisponde
babuc-opcode-usage = { $frames } × con { $bytes } byte di dati
babuc-capture-note = Avviato da una cattura che usa i codici { $codes }.

## Errors

error-babuc-id = Non è un ID.
    .remedy = Scrivere i quattro byte come otto cifre esadecimali, per esempio 0000012A.
error-babuc-number = Deve essere un numero intero da { $least } a { $most }.
    .remedy = Scriverlo in decimale, o in esadecimale dopo 0x.
error-babuc-same-opcode = È anche il codice di { $key }.
    .remedy = Ognuno ha il suo: controllarli entrambi.
error-babuc-no-profile = Il Babuc ABC richiede un profilo con i codici che il manuale non riporta.
    .remedy = Chiederli a LSI Lastem, o esaminare una cattura del suo programma, e compilare la scheda Profilo della stazione.
    .command = --profile FILE ne indica uno; «campo-cli babuc inspect CATTURA --out FILE» ne avvia uno.
error-babuc-no-id = L’ID dello strumento non è noto.
    .remedy = Chiederlo a LSI Lastem, o trovarlo in una cattura, e indicarlo nella scheda Profilo della stazione.
    .command = --id 00000001
error-babuc-no-opcode = Serve il codice { $name }, che manca nel profilo.
    .remedy = Aggiungerlo al profilo, come { $key }.
error-babuc-no-range = Il profilo non dice dove si trova la memoria di configurazione.
    .remedy = Aggiungerne il primo indirizzo e la dimensione: start e size, sotto [config].
error-babuc-no-reply = Lo strumento non risponde.
    .remedy = Ignora i frame con ID o variante di CRC sbagliati. Controllare questi, la velocità e il cavo.
error-babuc-bad-reply = I frame dello strumento continuano ad arrivare danneggiati o fuori ordine. Non è stato salvato nulla.
    .remedy = Controllare la linea e il profilo. Via radio, impostare frame più corti nello strumento.
error-babuc-other-unit = Gli unici frame arrivati hanno l’ID { $id }.
    .remedy = Se sono di questo strumento, indicarlo come ID nelle risposte, tra le impostazioni avanzate.
    .command = --reply-id { $id }
error-babuc-alert = Lo strumento ha segnalato un errore (Alert, codice { $code }).
    .remedy = I suoi codici non sono pubblicati. Controllare che il rilievo esista e, per un ripristino, che sia fermo.
error-babuc-not-ack = Lo strumento non conosce il codice indicato per { $key } (NotAck).
    .remedy = Correggerlo nel profilo.
error-babuc-unended = Lo strumento risponde, ma non invia LastFrame, quindi la risposta può essere incompleta. Non è stato salvato nulla.
    .remedy = Controllare i codici di ack e last_frame nel profilo.
error-babuc-too-long = Lo strumento ha inviato più di quanto la sua memoria possa contenere. Non è stato salvato nulla.
    .remedy = Controllare il codice di last_frame nel profilo.
error-babuc-not-values = Lo strumento ha risposto con { $bytes } byte, che non sono un elenco di valori.
    .remedy = Controllare il codice di tr_all_ch_elab nel profilo.
error-babuc-not-a-backup = { $path } non è una copia integra fatta da Campo. Non è stato scritto nulla.
    .remedy = Sceglierne una non modificata né troncata.
error-babuc-others-backup = Questa copia proviene dallo strumento { $id }. Non è stato scritto nulla.
    .remedy = Ne contiene la calibrazione: usare una copia di questo strumento.
error-babuc-backup-range = Questa copia copre indirizzi diversi da quelli del profilo. Non è stato scritto nulla.
    .remedy = Usare il profilo con cui è stata fatta.
error-babuc-not-kept = La memoria riletta è diversa dall’indirizzo { $address } in poi.
    .remedy = Controllare che il rilievo sia fermo.
error-babuc-half-restored = La configurazione potrebbe essere ripristinata solo in parte. { $cause }
    .remedy = Fermare il rilievo e ripetere il ripristino prima di usare lo strumento. Il contenuto precedente è in { $path }.
error-babuc-no-frames = In questa cattura non è stato trovato alcun frame del Babuc.
    .remedy = Catturare alla velocità dello strumento, 8N1, e salvare in byte grezzi o in esadecimale. Un frame termina con 10 FF.
error-babuc-capture-size = La cattura supera { $most }.
    .remedy = Basta un minuto di traffico.
error-babuc-one-file = Un rilievo e le sue testate non possono stare nello stesso file.
    .remedy = Dare nomi diversi a --out e --headers.
error-babuc-exists = { $path } esiste già.
    .remedy = Indicare un file nuovo, per non perdere un profilo.
path-hint = Percorso del file

## Only what is new

option-new = Scarica solo la parte finale del rilievo, dopo che due scaricamenti con questa opzione hanno fornito elaborazioni con cui verificare la giunzione
babuc-only-new = Solo i dati nuovi
babuc-fetched = Dati del rilievo trasferiti: { $size }.
babuc-fetched-whole = È stato scaricato l’intero rilievo. Campo potrà tralasciare le elaborazioni vecchie dopo che uno scaricamento successivo ne avrà portate di nuove.
