### Working with the window closed, and backups

service-switch = Continua a raccogliere con Campo chiuso
service-title = Con la finestra chiusa
service-note = Raccolte, registrazioni e avvisi proseguono finché l’utente resta connesso al PC. A PC spento o in sospensione non funziona nulla; il recupero avviene dopo.
service-demo = La demo si ferma sempre con la finestra.
service-changing = Un momento
service-start = Avvia ora
service-on = Raccolta attiva anche in secondo piano
service-by-hand = È stata avviata a mano, quindi non ripartirà con il PC.
service-off = Si ferma alla chiusura di Campo
service-down = È attivato, ma non è in esecuzione. Raccoglie solo questa finestra.
service-collecting = Raccolta in secondo piano
service-recording = Registrazione in secondo piano
service-is-installed = Il servizio è installato.
service-is-not-installed = Il servizio non è installato.
service-is-running = È in esecuzione.
service-is-not-running = Non è in esecuzione.
service-started = Sorveglianza delle stazioni in { $path }. Ctrl-C per fermare.
service-upgraded = Il programma è stato sostituito da un’altra versione.
    .remedy = Il sistema avvia quella nuova.
ask-service = Raccolte e registrazioni si fermano alla chiusura di Campo. Possono invece proseguire in secondo piano, ripartendo a ogni accesso.
service-agree = Continua a raccogliere
not-now = Non ora
close-campo = Chiudi Campo
will-stop-schedules = Si fermano le raccolte automatiche: { $names }.
will-stop-recordings = Si fermano le registrazioni, che avranno un buco: { $names }.
will-stop-alerts = Non ci saranno avvisi finché Campo non viene riaperto.
port-awaits-collection = In attesa della porta: raccolta di «{ $name }» in secondo piano
port-awaits-recording = In attesa che la registrazione di «{ $name }» in secondo piano lasci la porta
port-awaits-other = In attesa che un’altra copia di Campo liberi { $port }
error-service-running = Campo sta già sorvegliando queste impostazioni.
    .remedy = Lasciarlo in esecuzione, o fermarlo con «campo-cli service stop».
error-service-not-changed = Non è stato possibile modificare l’avvio automatico ({ $detail }).
    .remedy = Controllare che campo e campo-cli siano nella stessa cartella, e di poter modificare i propri programmi di avvio.
error-service-not-started = Il servizio è installato, ma non è partito ({ $detail }).
    .remedy = Dovrebbe partire al prossimo accesso. Fino ad allora lasciare Campo aperto, o eseguire «campo-cli serve».
error-service-not-installed = Il servizio non è installato.
    .remedy = Eseguire «campo-cli service install».
error-service-not-stopped = Il servizio non si è fermato entro un minuto.
    .remedy = Forse sta chiudendo una chiamata. Riprovare, o terminarne il processo.

## Many stations alike

duplicate-station = Duplica
names-and-more = { $names } (+{ $count })
copy-name = { $number ->
        [1] { $name } copia
       *[other] { $name } copia { $number }
    }
apply-to-others = Applica ad altre stazioni
apply-note = Le stazioni spuntate ricevono gli orari di raccolta e le soglie di «{ $name }», al posto dei propri.
apply-all = Tutte
apply-verb = Applica
apply-none = Spuntare almeno una stazione.
apply-no-others = Nessun’altra stazione ha un file dati.
apply-save-first = Prima salvare le modifiche.
applied-to = { $count ->
        [one] Orari e soglie sono stati applicati a 1 stazione.
       *[other] Orari e soglie sono stati applicati a { $count } stazioni.
    }

## Backups

backup = Salva una copia di sicurezza
backup-verb = Salva la copia
backup-note = Un solo file raccoglie le stazioni, i loro dati, cronologie e avvisi, e le destinazioni. Conservarlo su un altro disco.
backup-file = File della copia
backup-secrets = Includi PIN, password e token, leggibili da chiunque abbia il file
backup-done = Copia salvata in { $path }. Stazioni: { $stations }; file dati: { $files }.
restore = Ripristina una copia di sicurezza
restore-verb = Ripristina
restore-note = Le stazioni della copia si aggiungono a queste. Prima di sostituire qualcosa viene chiesta conferma.
restore-folder = Cartella per i dati
restore-replace = Sostituisci e ripristina
restore-done = Ripristino eseguito, con i dati in { $path }. Stazioni: { $stations }; file dati scritti: { $files }.
ask-restore = { $what } Continuare?
ask-restore-names = Ricevono le impostazioni della copia al posto delle proprie: { $names }. Una stazione di cui si ripristinano i dati riceve anche cronologia e avvisi della copia.
ask-restore-files = Questi file sono diversi da quelli della copia, e verranno conservati con la data nel nome: { $names }.
restore-lacks-secrets = La copia non contiene PIN, password o token di: { $names }.
    .remedy = Inserirli di nuovo subito. Una stazione senza il suo PIN prova 0000, e consuma uno dei tre tentativi della SIM.
restore-foreign-ports = Queste stazioni indicano una porta di un altro sistema: { $names }.
    .remedy = Scegliere di nuovo la porta nelle impostazioni di ciascuna.
restore-left-files = Questi file restano dove sono, ma d’ora in poi le loro stazioni salvano altrove: { $names }.
    .remedy = Possono contenere dati più recenti della copia. Per continuare con uno di essi, sceglierlo nelle impostazioni della stazione.
restore-kept-files = I file già presenti sono conservati come: { $names }.
    .remedy = Si aprono come ogni altro file dati.
error-backup-name = { $path } non termina con .zip.
    .remedy = Dare alla copia un nome come campo.zip.
error-backup-empty = Non c’è nessuna stazione da salvare, quindi { $path } non è stato sostituito.
    .remedy = Controllare che le impostazioni siano quelle giuste, o dare alla copia un altro nome.
error-backup-incomplete = { $path } non è stato sostituito, perché alla nuova copia mancherebbero: { $names }.
    .remedy = Collegare il disco con quei file, o dare alla copia un altro nome.
error-backup-damaged = { $path } non è una copia di sicurezza di Campo, oppure è danneggiato.
    .remedy = Copiarlo di nuovo da dove è stato creato, o usare un’altra copia.

## Command line

help-serve = Esegue raccolte, registrazioni e avvisi finché non viene fermato
help-service = Fa eseguire «serve» al sistema a ogni accesso
help-service-install = Installa il servizio per questo utente e lo avvia
help-service-remove = Ferma il servizio e lo rimuove
help-service-status = Se è installato e in esecuzione, e che cosa sta facendo
help-service-start = Avvia il servizio installato
help-service-stop = Ferma il servizio fino al prossimo accesso
help-backup = Salva impostazioni e dati in un solo file
help-restore = Ripristina una copia di sicurezza, su questo PC o su un altro
help-station-copy = Aggiunge una stazione uguale a un’altra, con un proprio file dati
help-station-apply = Dà ad altre stazioni gli orari e le soglie di questa
operand-backup = Il file della copia di sicurezza
operand-other = Una stazione che li riceve
option-supervised = Termina quando il programma viene aggiornato o rimosso, perché systemd lo riavvii
option-with-secrets = Include PIN, password e token
option-data-folder = Dove vanno i file dati (predefinita: Campo nei documenti)
cli-backup-file = Il file .zip da scrivere
cli-apply-all = Ogni altra stazione che ha un file dati
cli-stored-recording = Resta connesso e aggiunge una riga con questa frequenza, anche dopo un riavvio
operand-new-name = Nome della nuova stazione
