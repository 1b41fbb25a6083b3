### Gateway che chiamano il PC

step-awaiting-gateway = Attesa della chiamata del gateway, al massimo { $wait }
job-awaiting-gateway = In attesa del gateway

## Configurazione

gateway-steps-title = Da impostare nel gateway
gateway-steps =
    Modalità: client TCP, trasparente. Lato seriale: velocità e parità del dispositivo.
    Server: { $server }.
    Pacchetto di registrazione, alla connessione: { $id }
    Heartbeat: lo stesso testo, o nessuno.
    Nel firewall e nel router di questo PC, inoltrare la porta TCP { $port } al PC.
gateway-server-any = l’indirizzo pubblico o il nome della rete di questo PC, porta { $port }
gateway-server-one = { $address }, o l’indirizzo pubblico che vi conduce, porta { $port }
gateway-unencrypted = Il collegamento non è cifrato, e chi conosce l’ID può spacciarsi per il gateway.

form-gateway = Gateway che chiama questo PC (4G)
form-gateway-note = Campo resta in ascolto finché la finestra è aperta o il servizio è attivo.
form-gateway-address = In ascolto su
form-gateway-address-note = 0.0.0.0 è ogni indirizzo del PC. Più stazioni possono condividere la porta TCP.
form-gateway-id = ID del gateway
form-gateway-new-id = Nuovo ID
form-gateway-allow = Indirizzi ammessi
form-gateway-allow-hint = Tutti, o ad es. 203.0.113.0/24
form-gateway-wait = Attesa del gateway (s)
form-gateway-wait-note = Se il gateway non è sempre connesso, indicare più del tempo tra due sue chiamate.
form-gateway-heartbeat = Testo di heartbeat
form-gateway-heartbeat-note = Solo se l’heartbeat del gateway è diverso dal suo ID.

cli-port-listen = Per un gateway che chiama questo PC, listen://INDIRIZZO:PORTA/ID
cli-proposed-port = Eccone uno casuale: --port "{ $port }"
option-gateway-wait = Tempo di attesa della chiamata di un gateway (120, o il wait= della porta)

## Errori nella porta

error-gateway-address = Non sono un indirizzo e una porta TCP su cui restare in ascolto.
    .remedy = Scrivere 0.0.0.0:7000 per tutti gli indirizzi del PC, oppure uno dei suoi indirizzi numerici. La porta va da 1 a 65535.
    .command = La forma completa è listen://INDIRIZZO:PORTA/ID.
error-gateway-no-id = Manca l’ID del gateway.
    .remedy = Indicare il testo che il gateway invia quando si connette. Uno lungo e casuale è il più sicuro.
error-gateway-id = Questo non può essere l’ID di un gateway.
    .remedy = Usare al massimo { $most } caratteri, e non un solo carattere di controllo. Gli altri byte si scrivono in esadecimale, come %0D.
error-gateway-heartbeat = Questo non può essere l’heartbeat di un gateway.
    .remedy = Usare al massimo { $most } caratteri, e non un solo carattere di controllo. Gli altri byte si scrivono in esadecimale, come %0D.
error-gateway-allow = Questi non sono indirizzi da cui un gateway può chiamare.
    .remedy = Indicare fino a { $most } indirizzi numerici o reti, separati da virgole, come 203.0.113.7,198.51.100.0/24.
error-gateway-wait = Questo non è un tempo di attesa del gateway.
    .remedy = Indicare un numero intero di secondi, da 1 a { $most }.
error-gateway-option = Dopo il «?» c’è un’opzione sconosciuta, vuota o ripetuta.
    .remedy = Usare allow=, heartbeat= e wait=, separate da &. Un «?» nell’ID si scrive %3F.
error-gateway-plain-id = Le risposte di questo dispositivo non hanno checksum, e un ID o un heartbeat così corto potrebbe confondersi con esse.
    .remedy = Usare almeno tre caratteri tra cui una lettera, oppure almeno otto cifre. Un ID lungo e casuale è il più sicuro.
error-gateway-no-modem = Un gateway che chiama questo PC non può comporre numeri né inviare SMS.
    .remedy = Lasciare vuoto il numero di telefono, oppure scegliere la porta di un modem.

## Ascolto e attesa

error-listen-in-use = Un altro programma è in ascolto su { $address }.
    .remedy = Chiuderlo, oppure scegliere un’altra porta TCP qui e nel gateway. Le stazioni che usano la stessa porta TCP devono avere anche lo stesso indirizzo.
error-listen-foreign = { $address } non è un indirizzo di questo PC.
    .remedy = Usare 0.0.0.0, che indica tutti i suoi indirizzi. L’indirizzo pubblico del router va impostato solo nel gateway.
error-listen-refused = Il sistema non permette a Campo di restare in ascolto su { $address } ({ $detail }).
    .remedy = Scegliere un’altra porta TCP, sopra la 1023, qui e nel gateway.
error-gateway-not-called = Il gateway non ha chiamato { $address }.
    .remedy = Controllare alimentazione, segnale e server impostato, e che router e firewall lascino passare la porta TCP { $port }. Se chiama solo ogni tanto, allungare l’attesa.
    .command = L’attesa si imposta con --gateway-wait SECONDI, o con ?wait=SECONDI dopo l’ID.
error-gateway-unknown = Il gateway non ha chiamato { $address }, ma da { $caller } è arrivata una chiamata senza il suo ID.
    .remedy = Se è il proprio gateway, impostarlo perché alla connessione invii esattamente l’ID di questa stazione, come testo e con le stesse maiuscole. Altrimenti controllare alimentazione, segnale e server del gateway.
error-gateway-barred = Una chiamata a { $address } da { $caller } è stata rifiutata, perché quell’indirizzo non è tra quelli ammessi.
    .remedy = Se è il proprio gateway, ammettere il suo indirizzo o la rete del suo operatore. Altrimenti controllare alimentazione, segnale e server del gateway.
error-gateway-busy = Questo gateway è impegnato in un’altra operazione.
    .remedy = Attendere che finisca, oppure disconnettere la stazione nell’altro Campo.
error-gateway-lost = La connessione del gateway si è interrotta prima della fine dell’operazione.
    .remedy = Controllare alimentazione e segnale, e che nessun altro gateway abbia lo stesso ID. I dati salvati sono al sicuro.
error-behind-gateway = Il gateway ha chiamato, ma il dispositivo collegato non risponde correttamente.
    .remedy = Controllare velocità e parità della seriale del gateway. Se il suo heartbeat non è l’ID, indicarne il testo nelle impostazioni della porta. Se l’ID può comparire nei dati del dispositivo, sceglierne uno lungo e casuale.
