### The SL-Data's configuration and functional tests

## Settings

dlg-setup-key-language = Lingua del data logger
dlg-setup-key-period = Tempo di acquisizione
dlg-setup-key-title = Intestazione dei dati
dlg-setup-key-filtered = Acquisizioni analogiche
dlg-setup-part-name = Nome
dlg-setup-part-type = Tipo
dlg-setup-part-scale = Scala
dlg-setup-part-pulses = Impulsi
dlg-setup-choice-en = Inglese
dlg-setup-choice-it = Italiano
dlg-setup-choice-false = Dirette
dlg-setup-choice-true = Filtrate
dlg-setup-choice-boolean = Booleano
dlg-setup-choice-counter = Contatore
dlg-setup-choice-frequency = Frequenza
dlg-setup-choice-a = A: 0–Vfs
dlg-setup-choice-b = B: 0–4×Vfs
dlg-setup-choice-c = C: 0–20 mA
dlg-setup-choice-d = D: 4–20 mA
dlg-setup-limit-period = Usare un tempo da 1s a 24h, ad esempio 30s, 10m o 1h.
dlg-setup-limit-title = Usare al massimo { $most } caratteri, senza accenti né simboli speciali.
dlg-setup-limit-name = Usare da 1 a { $most } caratteri, senza accenti né simboli speciali.
dlg-setup-limit-scale = Usare due numeri diversi di 8 caratteri al massimo, ad esempio -50..150.
dlg-setup-limit-pulses = Usare due numeri interi diversi tra 0 e 65535, ad esempio 0..2000.
dlg-setup-limit-choice = Usare uno tra: { $choices }.
dlg-setup-quoted = «{ $value }»
dlg-setup-nothing = nessun valore

## The page

dlg-setup-title = Configurazione del data logger
dlg-setup-entry-note = Tempo di acquisizione, nomi e scale dei canali, test funzionale.
dlg-setup-unwritten = Alcune modifiche non sono ancora state scritte nel data logger.
dlg-setup-open = Configura il data logger
dlg-setup-back = Torna allo stato
dlg-setup-before = Per cominciare
dlg-setup-steps =
    Spegnere il data logger e collegarlo a questo PC con il cavo seriale, al posto del modem.
    Portare su ON l’ultimo dip switch del Mini Modulo: DSW1.8 sulla GMM ACB. Se invece c’è un jumper, metterlo in 1-2.
    Premere «Leggi la configurazione».
    Accendere il data logger.
dlg-setup-no-samples = Durante la configurazione il data logger non campiona. La lettura non salva nulla.
dlg-setup-read = Leggi la configurazione
dlg-setup-read-again = Rileggi
dlg-setup-read-hint = Legge questo data logger, o il prossimo. Le modifiche restano.
dlg-setup-write = Scrivi ({ $count })…
dlg-setup-test = Test…
dlg-setup-test-verb = Salva e avvia il test
dlg-setup-load = Carica…
dlg-setup-load-hint = Compila la tabella da un file, senza scrivere ancora nel data logger.
dlg-setup-save = Salva…
dlg-setup-save-hint = Salva la tabella in un file, per il prossimo data logger.
dlg-setup-discard = Scarta le modifiche
dlg-setup-discard-verb = Scarta
dlg-setup-keep = Mantieni le modifiche
dlg-setup-ask-discard = Scartare le modifiche non ancora scritte nel data logger?
dlg-setup-ask-load = Scartare le modifiche non ancora scritte e usare le impostazioni del file?
dlg-setup-general = Generale
dlg-setup-standard-periods = Tempi predefiniti
dlg-setup-language-note = È anche la lingua del file dati.
dlg-setup-filtered-note = Un valore filtrato è la media di 8 conversioni.
dlg-setup-analog-note = La scala è la grandezza misurata ai due estremi del segnale. Vfs vale 2,5, 3,3 o 5 V secondo il Mini Modulo.
dlg-setup-pulses-note = Gli impulsi corrispondono a inizio e fine scala: nel tempo di acquisizione per un contatore, al secondo per una frequenza.
dlg-setup-range-start = { $name }, inizio
dlg-setup-range-end = { $name }, fine
dlg-setup-was = Nel data logger: { $value }
dlg-setup-matches = Queste sono le impostazioni salvate nel data logger.
dlg-setup-will-change = Cambierà: { $changes }

## Jobs

dlg-setup-phase-waiting = Accendere o riavviare ora il data logger, con il dip switch su ON
dlg-setup-phase-reading = Lettura della configurazione { $place }
dlg-setup-phase-entering = Inserimento delle modifiche { $place }
dlg-setup-phase-verifying = Verifica prima del salvataggio { $place }
dlg-setup-phase-saving = Salvataggio
dlg-setup-ask-write = Salvare queste modifiche nel data logger di «{ $name }»? Anche l’orologio viene impostato all’ora attuale.
dlg-setup-ask-test = Il data logger di «{ $name }» propone il test funzionale solo dopo il salvataggio. Salvare la configurazione, impostare l’orologio all’ora attuale e avviare il test?
dlg-setup-same = Il data logger propone già queste impostazioni: non è stato salvato nulla, e l’orologio può essere rimasto com’era.
dlg-setup-still-waiting = Il data logger non campiona finché non si scrive la configurazione o lo si riavvia con il dip switch su OFF.
dlg-setup-saved = Configurazione verificata e salvata, orologio impostato.
dlg-setup-switch-off = Riportare ora il dip switch su OFF, altrimenti dopo la prossima mancanza di corrente il data logger non campionerà più.
dlg-setup-stopped = Interrotto senza salvare nulla.
dlg-setup-restart = Spegnere e riaccendere il data logger: con il dip switch su ON per riprovare, su OFF per campionare.
traffic-dlg-key = Tasto

## Functional tests

dlg-setup-tests = Il data logger non campiona fino al termine del test
dlg-setup-stage-analog = Ingressi analogici
dlg-setup-stage-digital = Ingressi digitali
dlg-setup-stage-outputs = Uscite a relè
dlg-setup-stage-clock = Orologio
dlg-setup-test-count = Test { $number } di { $count }
dlg-setup-next = Avanti: { $test }
dlg-setup-finish = Termina il test
dlg-setup-analog-advice = Confrontare ogni valore con quello atteso dal sensore. Se è sbagliato, controllare collegamento, tipo e scala.
dlg-setup-digital-advice = Un ingresso booleano mostra 0 o 1, un contatore il totale progressivo, una frequenza il valore attuale.
dlg-setup-relay-warning = Commutare un relè avvia o ferma ciò che vi è collegato, ad esempio una pompa, un motore o una sirena.
dlg-setup-relay-advice = Il data logger non comunica lo stato dei relè: osservare l’impianto. Al termine di questo test Campo li riporta com’erano.
dlg-setup-relay-consent = Non c’è pericolo per persone o cose: abilita la commutazione dei relè
dlg-setup-relay-locked = Spuntare prima la casella qui sopra.

## Errors

error-dlg-setup-cable-only = Il data logger si configura solo via cavo, mentre questa stazione è raggiunta via modem.
    .remedy = Collegare il data logger al PC e usare una stazione o una porta senza numero di telefono.
error-dlg-setup-no-dialogue = Il data logger non è entrato in modalità configurazione.
    .remedy = Controllare cavo e porta. Portare su ON l’ultimo dip switch, poi spegnere e riaccendere il data logger mentre Campo è in attesa.
error-dlg-setup-mid-dialogue = Il data logger non è all’inizio della configurazione, oppure pone una domanda sconosciuta.
    .remedy = Spegnerlo e riaccenderlo mentre Campo è in attesa. Se non basta, configurarlo a mano dalla scheda Console della stazione.
error-dlg-setup-unrecognised = Dialogo con il data logger non riconosciuto a «{ $shown }». Non è stato salvato nulla.
    .remedy = Spegnere e riaccendere il data logger e riprovare. Se si ferma nello stesso punto, configurarlo a mano dalla scheda Console della stazione.
error-dlg-setup-bad-echo = Un carattere è andato perso o è arrivato alterato a «{ $shown }». Non è stato salvato nulla.
    .remedy = Controllare il cavo, spegnere e riaccendere il data logger e riprovare. Se si ferma nello stesso punto, usare la scheda Console della stazione.
error-dlg-setup-refused = Il data logger ha rifiutato un tasto a «{ $shown }». Non è stato salvato nulla.
    .remedy = Il valore potrebbe essere troppo lungo o troppo grande. Spegnere e riaccendere il data logger e provarne un altro, oppure usare la scheda Console della stazione.
error-dlg-setup-differs = { $key }: il data logger propone { $offered } invece di { $expected }. Non è stato salvato nulla.
    .remedy = Spegnere e riaccendere il data logger e rileggerlo. Se arrotonda un numero, inserire quello che propone; altrimenti controllare il cavo o usare la scheda Console della stazione.
error-dlg-setup-too-slow = La linea è troppo lenta o irregolare per impostare l’orologio del data logger. Non è stato salvato nulla.
    .remedy = Usare un cavo diretto, spegnere e riaccendere il data logger e riprovare.
error-dlg-setup-unconfirmed = La risposta all’ultima domanda del data logger non è stata confermata: non è certo se abbia salvato.
    .remedy = Contiene tutte le vecchie impostazioni oppure tutte le nuove. Spegnerlo, riaccenderlo e rileggerlo per sapere quali.
error-dlg-setup-not-logging = La configurazione è stata salvata, ma non risulta che il data logger sia uscito dalla configurazione o dal test.
    .remedy = Riavviarlo con il dip switch su OFF, così riprende a campionare e rilascia i relè. Il test si può eseguire anche dalla scheda Console della stazione.
error-dlg-setup-key = «{ $key }» non è un’impostazione del data logger.
    .remedy = Usare language, period, title, filtered, oppure un canale seguito da .name, .type, .scale o .pulses, ad esempio AIN1.scale.
error-dlg-setup-value = Il data logger non accetta questo valore per { $key }.
    .remedy = { $limit }
error-dlg-setup-no-channel = Questo data logger non ha il canale { $channel }.
    .remedy = Togliere quel canale dal file o dal comando.
error-dlg-setup-unused = { $key } non si applica a un ingresso booleano.
    .remedy = Impostare anche il tipo dell’ingresso a counter o frequency.
error-dlg-setup-empty-file = { $path } non contiene impostazioni.
    .remedy = Scegliere un file salvato dalla configurazione di un data logger.

## The command line

help-dlg-configure = Mostra, modifica, salva o carica la configurazione del data logger, via cavo e con il dip switch su ON
cli-dlg-set = Cambia un’impostazione, ad esempio period=1m, AIN1.name=Temp o AIN1.scale=-50..150; si può ripetere
cli-dlg-save = Salva la configurazione in questo file
cli-dlg-wait = Quanto attendere l’accensione del data logger (predefinito 60)
cli-dlg-switch-on = Portare su ON l’ultimo dip switch del data logger (DSW1.8 sulla GMM ACB), poi spegnerlo e riaccenderlo.
option-test = Salva, poi esegue il test funzionale
option-test-time = La durata di ogni test (predefinito 5)
option-relay = Attiva e disattiva questo relè durante il test; si può ripetere
option-dip-switch = Con on parte la configurazione; con attended parte a un Invio e termina a un messaggio
option-power-on-after = Resta spento per questo tempo
option-channel-set = I canali e le loro impostazioni: quelli della serra, di un data logger nuovo, o di uno nuovo con AIN4
option-letters = Come la configurazione accetta una lettera
option-erasure = L’eco di Backspace nella configurazione
option-title-length = La lunghezza massima dell’intestazione (predefinito 80)
option-seconds-prompt = Dove la configurazione propone i secondi di un altro tempo di acquisizione
option-sets-clock = Quando la configurazione imposta l’orologio
