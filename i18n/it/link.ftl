### Ports, modems and calls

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
error-server-busy = La porta { $port } è occupata: la usa un altro client.
    .remedy = Disconnettere l’altro programma, che può trovarsi su un altro PC. Se non ce n’è nessuno, attendere qualche minuto o riavviare il server seriale.
error-port-group = Permesso negato per la porta { $port }.
    .remedy = Entrare nel gruppo { $group } con «sudo usermod -aG { $group } $USER», poi uscire dalla sessione e rientrare.
error-port-denied = Permesso negato per la porta { $port }.
    .remedy = Può usarla solo l’amministratore (root). Chiedergli di concedere l’accesso, ad esempio tramite un gruppo.
error-port-unusable = { $port } non è utilizzabile come porta seriale ({ $detail }).
    .remedy = Scegliere un’altra porta, o controllare velocità e parità.
error-unreachable = Impossibile connettersi a { $address } ({ $detail }).
    .remedy = Controllare indirizzo e numero di porta, la rete, e che il server seriale sia acceso.
error-port-no-scheme = { $address } non è una porta seriale.
    .remedy = Per un server seriale o un router, scrivere tcp://{ $address }.
error-turned-away = Il server { $port } ha chiuso la connessione con il messaggio «{ $words }».
    .remedy = Controllare le impostazioni del server seriale, e che la sua porta seriale esista e sia libera.
error-port-moved = È stata usata la porta { $used } anziché { $named }, perché l’adattatore USB di questa stazione ora si trova lì.
    .remedy = Se quell’adattatore è ancora collegato al dispositivo di questa stazione, impostare { $used } come porta. Altrimenti controllare i cavi e i dati appena letti.
error-other-adapter = L’adattatore USB su { $port } non è quello che questa stazione usava in precedenza.
    .remedy = Controllare che sia collegato al dispositivo di questa stazione. Se è stato sostituito, premere Prova connessione nelle impostazioni della stazione per memorizzare quello nuovo.
    .command = Senza la finestra, eliminare la voce adapter della stazione da learned.toml, nella cartella delle impostazioni.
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
    .command = Consentirlo con «campo-cli modem allow-pin --port PORTA» e indicare quello giusto con --pin, o come segreto di una destinazione SMS.
error-pin-unconfirmed = La SIM era occupata o non rispondeva, e non ha confermato il PIN.
    .remedy = Il tentativo potrebbe essere stato conteggiato, perciò non ne saranno fatti altri senza consenso. Riprovare tra un minuto. Se lo chiede ancora, controllare il PIN e consentire un altro tentativo.
    .command = Consentirlo con «campo-cli modem allow-pin --port PORTA».
error-pin-withheld = La SIM chiede il PIN, ma non è stato inviato: l’ultimo non era stato accettato.
    .remedy = Tre PIN errati bloccano la SIM. Correggere il PIN, poi consentire un altro tentativo.
    .command = Consentirlo con «campo-cli modem allow-pin --port PORTA» e indicare quello giusto con --pin, o come segreto di una destinazione SMS.
error-pin-unrecorded = Il PIN non è stato inviato, perché non è possibile annotare il tentativo in { $path }.
    .remedy = Rendere quel file e la sua cartella integri e scrivibili, oppure disattivare il PIN della SIM con un telefono.
error-no-network = Il modem non trova la rete.
    .remedy = Controllare l’antenna, e che l’operatore abbia ancora copertura GSM (2G) in zona.
error-registration-denied = La rete rifiuta questa SIM.
    .remedy = Chiedere all’operatore se la SIM è attiva e ha credito.
error-no-call-service = La rete consente a questo modem gli SMS o i dati LTE, ma non le chiamate.
    .remedy = Per una chiamata dati servono la copertura GSM (2G) e una SIM abilitata: chiedere all’operatore. Al posto del modem si può installare presso il dispositivo un router seriale-IP.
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
error-dial-barred = Dopo troppe chiamate fallite, il modem per ora non compone questo numero (DELAYED o BLACKLISTED).
    .remedy = Controllare il numero. Attendere qualche minuto, oppure spegnere e riaccendere il modem.
error-call-dropped = La linea è caduta (NO CARRIER).
    .remedy = Controllare il segnale dei due modem e riprovare. Quanto già salvato è al sicuro.
error-hang-up = Il modem non ha confermato la fine della chiamata.
    .remedy = La chiamata potrebbe essere ancora attiva e a pagamento: spegnere e riaccendere il modem.

## Addresses that the user typed

error-port-empty = Manca la porta.
    .remedy = Indicarne una, come COM3, /dev/ttyUSB0 o tcp://HOST:PORTA.
error-port-name = Non è il nome di una porta.
    .remedy = Indicarne una, come COM3, /dev/ttyUSB0 o tcp://HOST:PORTA.
error-port-scheme = Campo non può aprire indirizzi { $scheme }://.
    .remedy = Usare una porta seriale, tcp://HOST:PORTA, rfc2217://HOST:PORTA, listen://INDIRIZZO:PORTA/ID o demo://.
error-port-host = L’indirizzo deve avere un host e un numero di porta.
    .remedy = Scriverlo come tcp://HOST:PORTA, con una porta da 1 a 65535.
