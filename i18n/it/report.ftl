## Reports

reports = Rapporti
reports-hint = Un rapporto su più stazioni
report-open = Rapporto…
report-open-hint = Un mese o un altro periodo, in PDF o per Excel
report-title = Rapporto
report-make = Crea rapporto
report-running = Creazione del documento
report-format-pdf = PDF
report-format-xlsx = Cartella Excel
report-all-stations = Tutte le stazioni
report-choose = Scegli
report-usual-channels = Quelli con valori; nel PDF i primi 8
report-choices-saved = Canali, calcoli e rapporto mensile restano salvati per questa stazione.
report-own-choices = Ogni stazione mantiene i canali e i calcoli del proprio rapporto.
report-monthly = Ogni mese
report-monthly-on = Crea il PDF di ogni mese quando è finito
report-monthly-note = Lo salva accanto al file dati la finestra o il servizio.
report-monthly-no-mail = Viene salvato accanto al file dati. Per riceverlo, aggiungere un destinatario e-mail in Avvisi.
report-mail-to = Invialo a { $name }
report-monthly-failed = Il rapporto mensile non è stato creato o inviato. { $what }
report-left-out = { $name } non è nel rapporto. { $what }
figures = Calcoli
figure-add = Aggiungi un calcolo
figure-remove = Togli questo calcolo
figure-preset-frost = Ore di gelo
figure-preset-chill = Ore di freddo
figure-preset-hours = Ore in un intervallo
figure-preset-degree-days = Gradi giorno
figure-preset-sum = Totale
figure-hours-of = Ore
figure-base = Base
figure-cap = Tetto
figure-hours = ore { $range }
figure-degree-days = gradi giorno { $range }
message-report-title = Campo: rapporto su { $name }, { $month }
message-report = In allegato il rapporto su { $name }: { $month }.

## In a report

report-footer = Creato con Campo il { $time } · pagina { $page } di { $pages }
report-summary-detail = Seguono i grafici e i giorni di ogni stazione.
report-station = Stazione
report-coverage = Dati presenti
report-coverage-short = dati
report-completeness = I campionamenti coprono il { $percent } del periodo. Giorni interi: { $whole }; parziali: { $part }; senza campionamenti: { $empty }.
report-lacking = Mancano valori di: { $names }.
report-passed-limit = { $channel } è uscito dal limite ({ $range }) in { $days ->
    [one] 1 giorno.
   *[other] { $days } giorni.
    }
report-unfinished = Il periodo non è finito: il rapporto arriva al { $time }.
report-on-record = registrati
report-missing = valori mancanti
report-no-alerts = Per questo periodo non risultano avvisi. Gli avvisi esistono solo per il tempo in cui Campo ha sorvegliato la stazione.
report-more-alerts = Altri avvisi, elencati nella cartella Excel: { $count }
report-more-channels = Altri canali, presenti nella cartella Excel o se scelti: { $count }
report-days = Giorno per giorno
report-period = Periodo
report-marks = * indica un giorno parziale, un valore basato su parte dei campionamenti, o il totale di un contatore che include il vuoto precedente.
report-marks-workbook = I giorni parziali sono ombreggiati e segnati con *. Un valore in corsivo è basato su parte dei campionamenti, o è un totale che include il vuoto precedente.
report-share-on = % attivo
report-chart-share = % di ogni giorno
report-chart-total = totale di ogni giorno
report-chart-band = minimo, media e massimo

## The commissioning sheet

commissioning-title = Scheda di collaudo
commissioning-hint = Un PDF con dispositivo, linea e canali, da spuntare e firmare
commissioning-file-name = collaudo
commissioning-device = Dispositivo
commissioning-firmware = Modello, firmware
commissioning-contact = Ultimo contatto
commissioning-unread = non letto
commissioning-alarm = Allarme
commissioning-line = Linea e raccolta
commissioning-yes = sì
commissioning-limit = limite { $range }
commissioning-reference = Riferimento
commissioning-as-of = I valori sono quelli dell’ultimo campionamento, del { $time }.
commissioning-no-values = La stazione non ha ancora campionamenti. Scaricarne o registrarne, e rifare questa scheda.
commissioning-checklist = Verifiche
commissioning-remarks = Osservazioni
commissioning-installer = Installatore
commissioning-signature = Firma

## Errors

error-figure = «{ $typed }» non è un calcolo.
    .remedy = Scrivere sum:CANALE, hours:CANALE=MIN..MAX oppure degree-days:CANALE=BASE..TETTO.
error-month = «{ $typed }» non è un mese.
    .remedy = Scrivere anno e mese, ad esempio 2025-11.
error-report-period = Un rapporto copre al massimo { $most } giorni.
    .remedy = Scegliere un periodo più breve.
error-report-format = Il nome { $path } non dice in quale formato scrivere.
    .remedy = Farlo finire con: { $endings }
error-report-empty = { $name } non ha campionamenti in questo periodo.
    .remedy = Controllare il periodo, o scaricare prima la stazione.
error-report-damaged = { $lines ->
        [one] Una riga danneggiata nei dati di { $name } è esclusa dai calcoli di questo periodo.
       *[other] { $lines } righe danneggiate nei dati di { $name } sono escluse dai calcoli di questo periodo.
    }
    .remedy = La scheda Dati e «campo-cli data info» elencano le righe danneggiate.
error-report-channel = { $name } non ha un canale di nome «{ $channel }», che quindi manca dal rapporto.
    .remedy = Scegliere di nuovo i canali e i calcoli del rapporto.
error-report-no-station = Non è stata scelta nessuna stazione.
    .remedy = Spuntarne almeno una che abbia un file dati.
error-report-not-mail = «{ $name }» non è un destinatario e-mail, quindi non può ricevere un rapporto.
    .remedy = Sceglierne uno che lo sia.

## Command line

help-report = Valori giornalieri di una o più stazioni, come testo, PDF o cartella Excel
help-commissioning = Scrive la scheda di collaudo di una stazione in PDF
option-month = Il mese del rapporto
option-figure = sum:CANALE, hours:CANALE=MIN..MAX oppure degree-days:CANALE=BASE..TETTO; si può ripetere
option-monthly = Fa creare il PDF di ogni mese accanto al file dati, a mese finito
option-mail-to = Invia il rapporto mensile anche a questo destinatario e-mail; si può ripetere
cli-stations = Una stazione salvata; si può ripetere
cli-report-out = Il file da scrivere: .pdf o .xlsx
cli-report-save = Conserva questi calcoli e canali per i prossimi rapporti della stazione
cli-report-saved = Le scelte del rapporto sono salvate per { $name }.
cli-commissioning-out = Il PDF da scrivere
cli-report-monthly = { $state ->
    [on] Il rapporto mensile su { $name } è attivo.
   *[off] Il rapporto mensile su { $name } non è attivo.
    }
commissioning-checks =
    Dispositivo fissato e contenitore chiuso
    Alimentazione e batteria collegate
    Sensori in posizione ed etichettati
    Valori concordi con un riferimento
    Orologio esatto
    Scaricamento riuscito
    Avviso di prova ricevuto
    Funzionamento mostrato al cliente
