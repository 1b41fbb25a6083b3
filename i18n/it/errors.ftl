### Each error says what happened. `.remedy` says what to do, and `.command` how to on the command line.

## Ports

error-port-missing = La porta { $port } non esiste.
    .remedy = { $system ->
            [linux] Collegare l’adattatore o scegliere un’altra porta. Se scompare appena collegato, disinstallare brltty.
           *[other] Collegare l’adattatore e verificare che il driver sia installato, oppure scegliere un’altra porta.
        }
    .command = «campo-cli ports» elenca le porte.
error-port-busy = La porta { $port } è occupata: la usa un altro programma.
    .remedy = { $system ->
            [linux] Chiudere quel programma, o disconnettere l’altro Campo. Anche ModemManager occupa i modem: fermarlo con «sudo systemctl stop ModemManager».
           *[other] Chiudere quel programma (DLG, un terminale), o disconnettere l’altro Campo.
        }
error-port-group = Permesso negato per la porta { $port }.
    .remedy = Entrare nel gruppo { $group } con «sudo usermod -aG { $group } $USER», poi uscire dalla sessione e rientrare.
error-port-denied = Permesso negato per la porta { $port }.
    .remedy = Può usarla solo l’amministratore (root). Chiedergli di concedere l’accesso, ad esempio tramite un gruppo.
error-port-unusable = { $port } non è utilizzabile come porta seriale ({ $detail }).
    .remedy = Scegliere un’altra porta, o controllare velocità e parità.
error-unreachable = Impossibile connettersi a { $address } ({ $detail }).
    .remedy = Controllare indirizzo e numero di porta, la rete, e che il server seriale sia acceso.
error-cannot-listen = Impossibile mettersi in ascolto su { $address } ({ $detail }).
    .remedy = Scegliere un’altra porta, oppure 127.0.0.1:0 per una libera qualsiasi.
error-port-lost = Il collegamento con { $port } si è interrotto.
    .remedy = Controllare l’adattatore, il suo cavo o la rete e riprovare. Quanto già salvato è al sicuro.
error-output-blocked = La porta non trasmette.
    .remedy = Disattivare il controllo di flusso, o usare un cavo con RTS e CTS collegati.
error-cancelled = Operazione interrotta.
    .remedy = Quanto già salvato è al sicuro. Ripetere l’operazione per continuare.

## Modem and SIM

error-modem-silent = Il modem non risponde.
    .remedy = Controllare alimentazione, cavo e porta. Se il dispositivo è collegato direttamente via cavo, lasciare vuoto il numero di telefono.
error-init-refused = Il modem ha rifiutato il comando { $command }.
    .remedy = Correggere o togliere il comando aggiuntivo. Il manuale del modem elenca quelli ammessi.
error-sim-missing = Nel modem manca la SIM.
    .remedy = Spegnere il modem, inserire la SIM e riaccenderlo.
error-sim-locked = La SIM è bloccata e chiede il codice { $wants }.
    .remedy = Inserire la SIM in un telefono e sbloccarla con il codice fornito dall’operatore. Campo non invia mai quel codice.
error-sim-not-ready = La SIM non risulta pronta.
    .remedy = Spegnere il modem, pulire e reinserire la SIM, poi riprovare.
error-pin-refused = La SIM non ha accettato il PIN.
    .remedy = Tre PIN errati bloccano la SIM, perciò non ne saranno inviati altri senza consenso. Correggere il PIN, poi consentire un altro tentativo.
    .command = Consentirlo con «campo-cli modem allow-pin --port PORTA» e indicare quello giusto con --pin.
error-pin-withheld = La SIM chiede il PIN, ma non è stato inviato: l’ultimo non era stato accettato.
    .remedy = Tre PIN errati bloccano la SIM. Correggere il PIN, poi consentire un altro tentativo.
    .command = Consentirlo con «campo-cli modem allow-pin --port PORTA» e indicare quello giusto con --pin.
error-pin-unrecorded = Il PIN non è stato inviato, perché non è possibile annotare il tentativo in { $path }.
    .remedy = Rendere quel file e la sua cartella integri e scrivibili, oppure disattivare il PIN della SIM con un telefono.
error-no-network = Il modem non trova la rete.
    .remedy = Controllare l’antenna, e che l’operatore abbia ancora copertura GSM (2G) in zona.
error-registration-denied = La rete rifiuta questa SIM.
    .remedy = Chiedere all’operatore se la SIM è attiva e ha credito.
error-busy = Il numero è occupato (BUSY).
    .remedy = Forse qualcun altro sta chiamando il dispositivo. Riprovare tra qualche minuto.
error-no-answer = Nessuna risposta alla chiamata (NO ANSWER).
    .remedy = Controllare il numero, e che il dispositivo e il suo modem siano accesi.
error-no-dial-tone = Manca il tono di linea (NO DIALTONE).
    .remedy = Controllare il cavo telefonico o l’antenna. Dietro un centralino, impostare ATX3 come comando aggiuntivo.
error-no-carrier = La chiamata non è andata a buon fine (NO CARRIER).
    .remedy = Spesso significa che una delle due SIM non è abilitata alle chiamate dati (CSD): chiedere all’operatore. Controllare anche numero e credito.
error-dial-refused = Il modem ha rifiutato di chiamare.
    .remedy = Controllare il numero, e che il modem possa fare chiamate dati. Spegnerlo e riaccenderlo.
error-call-dropped = La linea è caduta (NO CARRIER).
    .remedy = Controllare il segnale dei due modem e riprovare. Quanto già salvato è al sicuro.
error-hang-up = Il modem non ha confermato la fine della chiamata.
    .remedy = La chiamata potrebbe essere ancora attiva e a pagamento: spegnere e riaccendere il modem.

## Files

error-file-missing = Il file { $path } non esiste.
    .remedy = Controllare nome e cartella.
error-folder-missing = La cartella { $path } non esiste.
    .remedy = Crearla, collegare l’unità che la contiene, o sceglierne un’altra.
error-not-a-file = { $path } è una cartella o un dispositivo, non un file.
    .remedy = Indicare il nome di un file.
error-file-in-use = Il file { $path } è in uso da un altro programma.
    .remedy = Chiuderlo in Excel, o attendere la fine dell’altro scaricamento, e riprovare.
error-file-denied = Permesso negato per { $path }.
    .remedy = Controllare che file e cartella non siano di sola lettura, o scegliere una propria cartella.
error-disk-full = Sul disco non c’è più spazio per { $path }.
    .remedy = Liberare spazio e riprovare. Quanto già salvato è al sicuro.
error-is-a-log = { $path } è un file dati, e Campo non li sovrascrive mai.
    .remedy = Scegliere un altro nome.
error-file = Impossibile usare il file { $path } ({ $detail }).
    .remedy = Controllare il nome e il disco, poi riprovare.
error-nothing-to-collect = Un SDI 02 non ha un archivio proprio, quindi non viene mai raccolto.
    .remedy = Copiarne i file dalla scheda File, o con `campo-cli sdi get`.
error-no-file = Questa stazione non ha un file dati.
    .remedy = Sceglierne uno nelle sue impostazioni.
error-cannot-show = Nessun programma ha potuto aprire { $path }.
    .remedy = Aprirlo dal gestore dei file.
error-crashed = L’operazione si è fermata per un errore interno di Campo.
    .remedy = Quanto già salvato è al sicuro. Riprovare e, se si ripete, segnalarlo allegando il traffico.
error-crash-report = Campo ha incontrato un proprio difetto. Un rapporto è stato salvato in { $path }
    .remedy = Quanto già salvato è al sicuro. Se si ripete, inviare quel file a chi ha fornito Campo.

## Values that the user typed

error-name = La stazione deve avere un nome.
    .remedy = Usare al massimo { $most } caratteri, su una riga.
error-name-taken = Esiste già una stazione di nome «{ $name }».
    .remedy = Scegliere un altro nome.
error-no-such-station = Non esiste una stazione di nome «{ $name }».
    .remedy = Controllare il nome.
    .command = «campo-cli station list» elenca le stazioni.
error-kind = Non è un tipo di dispositivo che Campo conosce.
    .remedy = Usare uno tra: { $kinds }.
error-port-empty = Manca la porta.
    .remedy = Indicarne una, come COM3, /dev/ttyUSB0 o tcp://HOST:PORTA.
error-port-name = Non è il nome di una porta.
    .remedy = Indicarne una, come COM3, /dev/ttyUSB0 o tcp://HOST:PORTA.
error-port-scheme = Campo non può aprire indirizzi { $scheme }://.
    .remedy = Usare una porta seriale, tcp://HOST:PORTA, rfc2217://HOST:PORTA o demo://.
error-port-host = L’indirizzo deve avere un host e un numero di porta.
    .remedy = Scriverlo come tcp://HOST:PORTA, con una porta da 1 a 65535.
error-path = Non è il percorso di un file.
    .remedy = Terminarlo con un nome di file, come serra01.dat.
error-file-taken = È già il file dati di «{ $name }».
    .remedy = Ogni stazione deve avere il proprio.
error-phone = Non è un numero di telefono.
    .remedy = Usare fino a 32 cifre, eventualmente con un + iniziale e spazi.
error-pin = Non è un PIN.
    .remedy = Un PIN ha da 4 a 8 cifre.
error-init = Non è un comando per il modem.
    .remedy = Indicare una riga di 80 caratteri al massimo che inizi con AT.
error-init-forbidden = Il comando aggiuntivo non può chiamare né inviare un PIN.
    .remedy = Indicare numero e PIN nei rispettivi campi.
error-baud = Non è un baud rate valido.
    .remedy = Indicare un numero intero da { $least } a { $most }, ad esempio 9600.
error-timeout = Non è un tempo di attesa valido.
    .remedy = Indicare i secondi, più di 0 e al massimo { $most }.
error-choice = Valore non ammesso.
    .remedy = Usare uno tra: { $allowed }.
error-xon-xoff = XON/XOFF altererebbe i messaggi di questo dispositivo.
    .remedy = I suoi byte di controllo possono coincidere con quei due codici. Disattivare il controllo di flusso.

## The settings file

error-settings-syntax = Riga non leggibile ({ $detail }).
    .remedy = Correggerla con un editor di testo: i testi vanno tra virgolette dritte, come in name = "Serra 01". Il file non è stato modificato.
error-settings-backslash = La barra rovesciata non può stare tra virgolette doppie.
    .remedy = Scrivere i percorsi di Windows tra apici: file = 'C:\Dati\serra.dat'.
error-settings-newer = Il file proviene da una versione più recente di Campo (formato { $version }).
    .remedy = Aggiornare Campo. Il file non è stato modificato.
error-settings-too-large = Il file supera 8 MB, troppo per delle impostazioni.
    .remedy = Spostarlo altrove: Campo ne creerà uno nuovo.
error-settings-key = «{ $key }» non è un’impostazione.
    .remedy = Correggere il nome o eliminare la riga. Il file non è stato modificato.
error-no-rfc2217 = Il server { $address } non accetta le impostazioni della linea (RFC 2217).
    .remedy = Attivare quella funzione nel router, oppure impostare lì la velocità e usare tcp://{ $address }.
error-no-modem = Serve un modem, e la stazione non ha un numero di telefono.
    .remedy = Indicare il numero del dispositivo e la porta del modem.
    .command = --phone NUMERO
error-nobody-called = Il dispositivo non ha chiamato in tempo.
    .remedy = Legge i messaggi solo a modem acceso. Controllare quell’orario e il numero a cui invia i dati.
error-sms-refused = Il modem ha rifiutato un comando per gli SMS ({ $answer }).
    .remedy = Controllare che sia un modem GSM, e che la SIM abbia credito e il numero del centro servizi.
error-sms-unconfirmed = Il modem non ha confermato l’invio del messaggio.
    .remedy = Non è stato ripetuto. Prima di inviarlo di nuovo, cercare la risposta tra i messaggi ricevuti.
error-foreign-log = { $path } contiene altro, non questo archivio. Non è stato modificato nulla.
    .remedy = Scegliere un altro file: ogni archivio ha il suo.
error-gap = Mancano i dati tra { $from } e { $to }: il dispositivo non li aveva più.
    .remedy = Sovrascrive i più vecchi, e li perde tutti senza alimentazione. Scaricare più spesso.
