### Alerts, and the messages that tell of them

alerts = Avvisi
alerts-none = Nessun avviso in attesa.
alerts-none-advice = Le soglie si impostano nella scheda Raccolta di ogni stazione. Guasti, silenzi e allarmi dei dispositivi non richiedono impostazioni.
alerts-waiting = { $count ->
        [0] Nessuno in attesa
       *[other] { $count } da confermare
    }
alerts-acknowledged = { $count ->
        [one] 1 avviso confermato.
       *[other] { $count } avvisi confermati.
    }
alerts-undelivered = Invio non riuscito
alerts-not-sent = Gli avvisi per «{ $name }» non sono partiti, e restano in attesa del prossimo tentativo. { $what }
alerts-left-unsent = Avvisi che non le erano ancora stati inviati: { $count }.
    .remedy = Restano in «campo-cli alerts list», e partono se si aggiunge una destinazione con lo stesso nome.
alerts-unchecked = I suoi avvisi non sono aggiornati. { $what }
alerts-show-all = Mostra anche quelli confermati
alerts-nowhere = Gli avvisi compaiono solo in questa finestra.
alerts-nowhere-link = Inviali al telefono
alert-acknowledge = Conferma
alert-acknowledge-all = Conferma tutti
alert-acknowledged = Confermato
alert-unsent = Ancora da inviare a { $names }
alert-past-limit = { $side ->
        [below] { $channel } a { $extreme } il { $time }, sotto { $limit } { $when }.
       *[above] { $channel } a { $extreme } il { $time }, sopra { $limit } { $when }.
    }
    .remedy = Resta negli Avvisi finché non viene confermato.
alert-from-to = dal { $from } al { $to }
alert-within-day = dalle { $from } alle { $to }
alert-since = dal { $from }
alert-lasting = { $what } È così { $when }.
alert-over = Rientrato, { $when }: { $what }
not-recording = Registrazione ferma. { $what }
tab-delivery = Invio e secondo piano
error-no-such-alert = Non c’è un avviso «{ $id }».
    .remedy = «campo-cli alerts list» ne elenca i codici.

## What needs attention

error-incomplete = Lo scaricamento non è completo: è arrivato al { $time }.
    .remedy = I valori mostrati risalgono ad allora. Scaricare di nuovo per avere il resto.
error-future-sample = L’ultimo campionamento porta una data futura: { $time }.
    .remedy = Controllare l’orologio del dispositivo e quello del PC.
error-dead-board = Lo slave { $address } non risponde.
    .remedy = Controllarne l’alimentazione e i collegamenti. Se è stato tolto, toglierne dalla stazione il riquadro o i punti.
error-disk-filling = Sul disco del file dati restano solo { $size }.
    .remedy = Liberare spazio: a disco pieno nessun campionamento può essere salvato.
error-port-recorded = Su questa porta si registra già «{ $name }».
    .remedy = Si possono registrare insieme solo stazioni Modbus senza numero di telefono. Fermare quella registrazione, oppure raccogliere entrambe le stazioni a intervalli.

## Messages

message-alerts = Campo: { $count } avvisi
message-alerts-at = { $count ->
        [one] Campo: 1 avviso da { $name }
       *[other] Campo: { $count } avvisi da { $name }
    }
message-more = … e altri { $count }.
message-summary = Campo: riepilogo del giorno, tutto regolare in { $well } su { $count }
message-no-stations = Nessuna stazione è impostata.
message-test-title = Campo: prova
message-test = Questa è una prova. Gli avvisi arriveranno qui.

## Destinations

destinations = Dove vengono inviati gli avvisi
destinations-none = Nessuna destinazione è impostata.
destinations-note = Un avviso non può arrivare prima della raccolta successiva. Un messaggio che non parte viene conservato e ritentato finché non riesce.
destination-add = Aggiungi una destinazione
destination-title = Destinazione
destination-edit = Modifica
destination-remove = Rimuovi
ask-remove-destination = A «{ $name }» non verrà più inviato nessun avviso, nemmeno quelli ancora in attesa.
destination-test = Prova
destination-testing = Invio di un messaggio di prova
destination-test-sent = Il messaggio di prova è partito. Controllare che sia arrivato.
destination-daily = riepilogo alle { $time }
destination-medium = Invia con
medium-ntfy = Telefono (ntfy)
medium-email = E-mail
medium-telegram = Telegram
medium-sms = SMS
medium-desktop = Questo PC
medium-webhook = Webhook
destination-name = Nome
destination-summary = Riepilogo alle ore
    .note = Facoltativo, per esempio 07:30. Una mattina senza riepilogo rivela che Campo stesso si è fermato.
destination-secret = Token di accesso
    .note = Solo se il server lo richiede.
destination-ntfy-to = Argomento
    .note = Installare l’app gratuita ntfy e iscriversi al nome dopo l’ultima /. Non serve un account, quindi chi conosce quel nome può leggere gli avvisi.
destination-webhook-to = URL
    .note = Riceve un oggetto JSON per ogni messaggio.
destination-email-to = A
destination-from = Da
destination-smtp = Server in uscita
    .note = smtps://smtp.example.org (porta 465) oppure smtp+starttls://smtp.example.org (porta 587).
destination-user = Nome utente
    .note = Vuoto significa l’indirizzo del mittente.
destination-email-secret = Password
destination-telegram-to = ID della chat
destination-telegram-secret = Token del bot
    .note = Lo fornisce @BotFather. Scrivere una volta al proprio bot, altrimenti non può scrivere lui.
destination-server = Server
    .note = Vuoto significa quello di Telegram.
destination-sms-to = Numero di telefono
destination-port = Porta del modem
    .note = Può essere il modem che chiama le stazioni: velocità e PIN vengono allora presi da quelle.
destination-baud = Velocità (baud)
destination-sms-secret = PIN della SIM
destination-daily-cap = Massimo al giorno
    .note = Vuoto significa 10. Gli altri avvisi attendono il giorno dopo.

## Mistakes in a destination

error-destination-taken = Esiste già una destinazione chiamata «{ $name }».
    .remedy = Scegliere un altro nome, o prima rimuovere quella.
error-no-such-destination = Non c’è una destinazione chiamata «{ $name }».
    .remedy = «campo-cli notify list» ne elenca i nomi.
error-destination-missing = Questo dato è necessario.
    .remedy = Indicarlo.
error-destination-not-for = Questa impostazione non riguarda questo tipo di destinazione: { $medium }.
    .remedy = Toglierla.
error-mail-address = Questo non è un singolo indirizzo e-mail.
    .remedy = Scriverlo come nome@example.org. Per ogni altra persona serve un’altra destinazione.
error-url = Questo non è un indirizzo web.
    .remedy = Scriverlo per intero, cominciando con https://
error-ntfy-topic = L’indirizzo non termina con il nome di un argomento.
    .remedy = Scriverlo come https://ntfy.sh/NOME, con al massimo 64 lettere, cifre, - o _.
error-smtp-url = Questo non è l’indirizzo di un server di posta.
    .remedy = Scrivere smtps://HOST o smtp+starttls://HOST, con :PORTA se non è quella solita. smtp://HOST è per un server senza password.
error-telegram-chat = Questa non è una chat di Telegram.
    .remedy = Indicarne il numero, oppure @ e il nome di un canale.
error-secret = La password o il token contiene caratteri non ammessi.
    .remedy = Copiarlo di nuovo, senza nient’altro attorno.
error-secret-in-url = L’indirizzo non deve contenere un nome utente o una password.
    .remedy = Indicarli nei rispettivi campi.
    .command = Usare --user, e --secret-file o la variabile CAMPO_SECRET.
error-secret-in-clear = Campo non invia password o token senza cifratura.
    .remedy = Usare smtps://, smtp+starttls:// o https://, oppure non indicare la password.

## Why a message was not sent

error-send-unreachable = Il server non è raggiungibile.
    .remedy = Controllarne l’indirizzo e la porta, e la connessione del PC.
error-send-timeout = Il server non ha risposto in tempo.
    .remedy = Controllare la connessione del PC e l’eventuale firewall. Per la posta, smtps:// usa di solito la porta 465 e smtp+starttls:// la 587.
error-send-certificate = Il certificato del server non è attendibile per questo PC, quindi non è stato inviato nulla.
    .remedy = Controllare il nome del server e la data del PC. Il certificato di un server privato va installato su questo PC.
error-send-no-tls = Il server non offre questo tipo di cifratura, quindi non è stato inviato nulla.
    .remedy = Controllare la porta. Per la posta, smtps:// usa di solito la 465 e smtp+starttls:// la 587.
error-send-unauthorised = Il server non ha accettato la password o il token, oppure ne richiede uno.
    .remedy = Inserirlo di nuovo. Molti gestori di posta vogliono una password per le app, non quella abituale.
error-send-no-secret = Manca il token del bot.
    .remedy = Inserire il token fornito da @BotFather.
    .command = Indicarlo con --secret-file FILE, o nella variabile CAMPO_SECRET.
error-send-not-found = Il server non conosce questo indirizzo o questa chat.
    .remedy = Controllarlo. Un bot di Telegram può scrivere solo a chi gli ha già scritto e non lo ha bloccato.
error-send-too-many = Il server chiede di inviare meno messaggi.
    .remedy = Campo riprova più tardi. Se continua, dare alle soglie una durata minima.
error-send-refused = Il server ha rifiutato il messaggio (codice { $code }).
    .remedy = Controllare gli indirizzi. Se sono giusti il guasto è del server, e può essere passeggero.
error-send-garbled = La risposta del server non è comprensibile.
    .remedy = Controllarne l’indirizzo e la porta, e che la rete non richieda una pagina di accesso.
error-send-no-desktop = Nessun desktop ha mostrato la notifica.
    .remedy = Occorre aver fatto l’accesso, con le notifiche attive.
error-send-daily-cap = I { $cap } SMS di oggi sono già stati inviati.
    .remedy = Il resto parte domani. Per inviarne di più, aumentare il massimo giornaliero di questa destinazione.
error-send-demo = La demo non invia messaggi.
    .remedy = Uscire dalla demo per provare una destinazione.
error-send-busy = Un’altra copia di Campo sta inviando a questa destinazione.
    .remedy = Non occorre fare nulla: ciò che resta parte al prossimo tentativo.

## Command line

help-alerts = Ciò che è andato storto, finché non viene confermato
help-alerts-list = Elenca gli avvisi non ancora confermati
help-alerts-ack = Conferma degli avvisi
help-notify = Dove vengono inviati gli avvisi
help-notify-add = Aggiunge una destinazione. Password, token o PIN vengono da --secret-file, dalla variabile CAMPO_SECRET o da una domanda
help-notify-test = Invia un messaggio di prova
help-notify-list = Elenca le destinazioni
help-notify-remove = Rimuove una destinazione
operand-id = Il codice di un avviso
option-all = Tutti
option-ntfy = Pubblica su questo argomento ntfy, come https://ntfy.sh/NOME
option-email = Invia un’e-mail a questo indirizzo; servono --from e --smtp
option-telegram = Scrive in questa chat di Telegram; serve il token del bot
option-sms = Invia SMS a questo numero; serve --port
option-desktop = Mostra una notifica su questo PC
option-webhook = Invia con POST un oggetto JSON a questo URL
option-secret-file = Legge password, token o PIN dalla prima riga di questo file
option-notify-from = L’indirizzo del mittente
option-notify-smtp = smtps://HOST[:PORTA], smtp+starttls://HOST[:PORTA], o smtp://HOST[:PORTA] senza password
option-notify-user = Il nome utente della casella (predefinito: l’indirizzo del mittente)
option-notify-server = Un server Bot API diverso da quello di Telegram
option-notify-port = La porta del modem
option-notify-baud = La velocità del modem (predefinita: quella di una stazione sulla stessa porta, o 9600)
option-notify-daily-cap = Il massimo di SMS al giorno (predefinito 10)
option-notify-summary = Invia anche un riepilogo ogni giorno a quest’ora
cli-list-all = Anche quelli confermati
cli-ack-all = Tutti gli avvisi in attesa
cli-destination-name = Nome della destinazione
cli-destination-added = Destinazione «{ $name }» aggiunta. Provarla con «campo-cli notify test».
cli-destination-removed = Destinazione «{ $name }» rimossa.
cli-alerts-waiting = Avvisi da confermare: { $count }. Vedere «campo-cli alerts list».
