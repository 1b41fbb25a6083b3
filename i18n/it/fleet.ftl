### Many stations: the overview, schedules and histories

overview = Panoramica
overview-count = { $count ->
        [one] 1 stazione
       *[other] { $count } stazioni
    }
overview-attention = { $count ->
        [0] Nessuna segnalazione
        [one] 1 da controllare
       *[other] { $count } da controllare
    }
overview-mistake = C’è un errore nel file delle impostazioni
overview-waiting = { $count } da raccogliere
overview-more = (+{ $count })
overview-fine = Tutto regolare
overview-unmet = Mai contattata
overview-contact = Ultimo contatto
overview-next = Prossima raccolta
collect-all = Raccogli tutte
collect-all-hint = Scarica tutte le stazioni che hanno un file dati (Ctrl+D)
collect-now = Raccogli ora
collect-nothing = Nessuna stazione ha un file dati.
collect-none-due = Nessuna raccolta è in scadenza.
collection-due = Adesso
job-collecting = Raccolta in corso
job-queued = In attesa del turno
state-attention = Da controllare

## A station's schedule

tab-schedule = Raccolta
schedule-title = Raccolta automatica
schedule-when = Raccogli
schedule-none = Su richiesta
schedule-every = A intervalli
schedule-daily = Ogni giorno
schedule-every-so = Ogni { $time }
schedule-daily-at = Ogni giorno alle { $time }
schedule-note = La prima raccolta parte al salvataggio.
schedule-more = Durata della chiamata, esportazione e altro
field-every = Ogni
interval-day-letter = g
field-at = Alle ore
field-call-limit = Durata massima
field-max-drift = Regola l’orologio oltre
field-export = Esporta al termine
field-silent-after = Avvisa se tace da
field-limit = Soglie
field-fast = Modo veloce
switch-fast-false = Disattivato
switch-fast-true = Attivato
form-fast-note = Fino a cinque volte più rapido in chiamata. Può sovraccaricare il data logger, facendo scattare il suo relè di allarme; nessun campionamento va perso, e Campo torna al metodo normale.
form-every-note = Minuti, ore o giorni: 30m, 6h, 2g.
form-call-limit-note = La raccolta successiva riprende da dove si è fermata.
form-max-drift-note = Vuoto significa mai. La regolazione lascia un salto negli orari dei campionamenti. Se sbaglia di ore, o l’ora del PC è dubbia, compare invece un avviso.
form-export-note = Un file .xlsx, .csv o .txt, sostituito dopo ogni raccolta.
form-silent-note = Vuoto significa tre raccolte mancate, e almeno due ore.
form-limit-note = Ogni nuovo campionamento viene controllato. Un avviso non può arrivare prima della raccolta successiva.
limit-channel = Canale
limit-least = da
limit-most = a
limit-add = Aggiungi una soglia
limit-remove = Togli questa soglia

## History

history = Cronologia
history-empty = Qui verrà elencato ogni scaricamento.
history-when = Quando
history-length = Durata
history-result = Esito
history-unreadable = La raccolta automatica di questa stazione è sospesa finché quel file non viene corretto o eliminato. Non contiene campionamenti.
ending-done = { $rows ->
        [one] 1 nuovo campionamento.
       *[other] { $count } nuovi campionamenti.
    }
ending-nothing-new = Niente di nuovo.
ending-capped = Fermata alla durata massima; il resto alla prossima raccolta.
ending-cancelled = Fermata.
ending-unfinished = In corso, o interrotta.
ending-clock-set = Orologio regolato.
export-after-collection = Esportazione: { $what }

## What needs attention

error-silent = Nessun contatto da { $time }.
    .remedy = Controllare alimentazione e collegamento del dispositivo, e che Campo o la sua attività pianificata siano in esecuzione.
error-postponed = La raccolta attende da { $time }, perché la porta è occupata.
    .remedy = Chiudere l’altro programma che usa la porta, o disconnettere l’altro Campo. La raccolta partirà poi da sola.
error-idle = Risponde, ma non salva campionamenti da { $time }.
    .remedy = Controllare che stia campionando, e che il suo orologio sia giusto.
error-past-limit = { $side ->
        [below] { $channel } è { $value }, sotto { $limit }.
       *[above] { $channel } è { $value }, sopra { $limit }.
    }
    .remedy = Le soglie si impostano nella scheda Raccolta della stazione.
error-limit-channel = C’è una soglia su «{ $channel }», che manca nell’ultimo campionamento.
    .remedy = Correggerne il nome nella scheda Raccolta della stazione.
error-capped-empty = La raccolta ha raggiunto la durata massima prima di salvare qualcosa.
    .remedy = Aumentare «Durata massima» nella scheda Raccolta della stazione, e controllare il segnale.
    .command = Aumentarla con «campo-cli station set NOME --call-limit 10m».
error-file-gone = I campionamenti già scaricati non sono stati trovati in { $path }.
    .remedy = Se il file è stato spostato, o il suo disco non è collegato, rimetterlo al suo posto o sceglierlo nelle impostazioni della stazione. Un file nuovo riceve solo ciò che il dispositivo conserva ancora.
ask-new-file = I campionamenti già scaricati non sono più in { $path }.
ask-new-file-more = { $count ->
        [one] Manca anche un altro file.
       *[other] Mancano anche altri { $count } file.
    }
new-file-note = Se il file è stato spostato, o il suo disco non è collegato, annullare e rimetterlo al suo posto. Un file nuovo riceve solo ciò che il dispositivo conserva ancora.
new-file = Inizia un file nuovo
error-clock-no-date = L’orologio del dispositivo non ha una data valida.
    .remedy = Impostarlo: fino ad allora il dispositivo non può datare nulla. Se si ripete, controllare la batteria tampone.
error-clock-pc-in-doubt = L’orologio del dispositivo non è stato regolato, perché { $why }.
    .remedy = Controllare data, ora e fuso orario di questo PC. Se sono giusti, lo regolerà una delle prossime raccolte, oppure lo si può impostare subito.
error-clock-too-far = Tra l’orologio del dispositivo e quello del PC c’è una differenza di { $time }, troppa per regolarlo in automatico.
    .remedy = Controllare data, ora e fuso orario di questo PC. Se sono giusti, prima scaricare i dati e poi impostare a mano l’orologio del dispositivo.
error-row-time-in-doubt = Le nuove righe potrebbero avere l’ora sbagliata, perché { $why }.
    .remedy = Controllare data, ora e fuso orario di questo PC: le righe di questo dispositivo prendono l’ora da lì.
pc-clock-past = questo PC segna { $reads }, che non può essere giusto
pc-clock-went-back = questo PC segna { $reads }, ma ha già segnato { $seen }
pc-clock-moved = l’orologio di questo PC è appena cambiato
collect-postponed = { $name }: la porta è occupata, quindi la raccolta resta da fare.
    .remedy = Sarà fatta alla prima esecuzione che trova la porta libera.
error-collect-failed = Raccolta non riuscita per { $failed } stazioni su { $count }: { $names }.
    .remedy = Causa e rimedio di ognuna sono qui sopra, e in «campo-cli station history NOME».

## Mistakes in a schedule

error-interval = Non è una durata tra { $least } e { $most }.
    .remedy = Scrivere un numero intero e la sua unità (s, m, h, oppure g per i giorni), per esempio 30m.
error-time-of-day = Non è un orario.
    .remedy = Scriverlo come 06:30.
error-two-schedules = La raccolta è a intervalli oppure giornaliera a un orario, non entrambe.
    .remedy = Toglierne una.
error-limit = Una soglia richiede un canale e il valore minimo, il massimo, o entrambi in ordine.
    .remedy = Per esempio Temp(C) da 5 a 35, che in un comando si scrive Temp(C)=5..35
error-needs-file = Solo una stazione con un file dati può essere raccolta.
    .remedy = Assegnargliene uno, o togliere questa impostazione.
error-not-for = Questa impostazione non vale per una stazione di questo tipo: { $kind }.
    .remedy = Toglierla.
overview-sample = Ultimo dato
overview-stale = Nessun dato recente
overview-no-news = Nessuna notizia recente
overview-unsure = { $count } senza dati recenti
overview-search = Cerca
overview-no-match = Nessuna stazione corrisponde a «{ $words }».
overview-sort = Ordina per
overview-sort-attention = Prima da controllare
overview-sort-name = Per nome
overview-sort-age = Prima i dati più vecchi
overview-station = Stazione
overview-values = Ultimi valori, con min … max delle 24 ore
overview-value = Ultimo · estremi 24 h
overview-next-at = prossima: { $time }
overview-details = Dettagli
age-future = Nel futuro
age-now = Adesso
age-minutes = { $count } min fa
age-hours = { $count } ore fa
age-days = { $count } giorni fa
age-years = { $count } anni fa
field-record = Registra ogni
form-record-note = Vuoto significa nessuna registrazione. Tiene aperta la linea, e riprende da sola dopo un riavvio.
limit-duration = per almeno
