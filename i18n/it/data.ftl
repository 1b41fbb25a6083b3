### Logs: reading, charting and exporting

log-samples = { $samples ->
        [one] 1 campionamento
       *[other] { $count } campionamenti
    }
log-event = Evento
log-power-on = Accensione
log-min = min
log-mean = media
log-max = max
log-damaged-line = Riga { $line }, { $cause }: { $words }
log-unreadable = illeggibile
log-wrong-width = numero di valori errato
log-no-such-date = data inesistente
log-too-long = più lunga di { $most } byte
log-exported = { $rows ->
        [one] Esportata 1 riga
       *[other] Esportate { $count } righe
    } in { $file }

## Inside exported files. Sheet names have at most 28 characters.

export-date = Data
export-time = Ora
export-date-and-time = Data e ora
export-samples = Campionamenti
export-sheet-data = Dati
export-sheet-charts = Grafici
export-sheet-events = Eventi
export-kind = Tipo
export-text = Testo

## The Data tab

tab-data = Dati
see-data = Vedi i grafici
open = Apri
open-log = Apri un file dati
opened-logs = File aperti
close-log = Chiudi file
drop-to-open = Rilasciare un file dati per aprirlo
data-reading = Lettura di { $file }
data-read-again = Rileggi
data-download-first = Premere «Scarica campionamenti» o «Registra»: i grafici compaiono qui man mano che arrivano i dati.
data-only-header = Il file ha un’intestazione, ma per ora nessuna riga.
data-no-channel = Nessun canale visibile
data-no-channel-advice = Selezionarne uno nell’elenco dei canali qui sopra.
data-chart = Grafico
data-table = Tabella
data-chart-of = Grafico di { $channels }
data-channels = Canali { $shown }/{ $all }
data-all-channels = Tutti
data-no-channels = Nessuno
data-stretches = I dati sono in periodi distanti anni: probabilmente l’orologio si è azzerato.
data-skipped = { $lines ->
        [one] 1 riga scartata
       *[other] { $count } righe scartate
    }
data-skipped-note = Queste righe sono danneggiate e non compaiono in grafici ed esportazioni. Il file resta invariato.
data-and-more = e altre { $count } voci
data-day = Giorno
data-week = Settimana
data-month = Mese
data-all = Tutto
data-earlier = Indietro (o trascinare il grafico)
data-later = Avanti (o trascinare il grafico)
data-zoom-in = Ingrandisci (o usare la rotellina)
data-zoom-out = Riduci (o usare la rotellina)
data-picture = Salva il grafico come PNG
data-figures = min · media · max nel periodo
data-share-on = attivo nel { $percent }%
data-none-in-view = nessun dato qui

## Exporting

open-in-excel = Apri in Excel
open-in-excel-hint = Crea una cartella di lavoro con tutti i dati e i grafici, e la apre
export = Esporta…
export-title = Esportazione dei dati
export-verb = Esporta
export-replace = Sostituisci
export-exists = Questo file esiste già e verrà sostituito.
export-running = Esportazione
export-format = Formato
export-format-txt = Testo per Excel (.txt)
export-format-csv = CSV (.csv)
export-format-xlsx = Cartella di lavoro (.xlsx)
export-about-txt = Colonne separate da tabulazioni, sotto una sola intestazione. «Apri» lo passa a Excel, senza importazione guidata.
export-about-csv = Colonne separate da virgola o punto e virgola, secondo i decimali e le impostazioni internazionali.
export-about-xlsx = Date e numeri corretti con ogni impostazione internazionale, con i grafici e l’elenco degli eventi.
export-decimals = Decimali
export-comma = Virgola (20,5)
export-point = Punto (20.5)
export-period = Periodo
export-in-view = Come nel grafico
export-typed = Tra due date
export-from = Dal
export-to = Al
export-rows = Righe
export-every-sample = Ogni campionamento
export-hourly = Min, media, max orari
export-daily = Giornalieri
export-channels = Canali
export-file = Salva in

## Errors

error-log-empty = Il file { $path } è vuoto.
    .remedy = Scaricare prima il data logger, o scegliere un altro file.
error-log-workbook = { $path } non è una cartella di lavoro che Campo può leggere: è un vecchio .xls, ha una password, è danneggiata o è un altro tipo di archivio.
    .remedy = Salvarla in Excel come .xlsx o CSV, senza password.
error-not-a-log = { $path } non è un file dati: nella parte iniziale nessuna riga ha sia una data sia un valore.
    .remedy = Scegliere un file di testo o una cartella .xlsx in cui ogni riga abbia una data, con l’anno, e dei numeri.
error-log-too-large = { $path } supera { $most }, il massimo che Campo può leggere.
    .remedy = La scheda di un data logger contiene 2 GB. Controllare che sia il file giusto, o dividerlo.
error-log-channels = Il file ha più di { $most } canali diversi.
    .remedy = Dividerlo in corrispondenza di un’intestazione, o togliere colonne da una copia.
error-log-no-samples = Nessuna riga del file è leggibile. La prima è la riga { $line }: { $words }
    .remedy = Ogni riga deve avere una data con l’anno e un numero per ogni colonna dell’intestazione. Se disponibile, usare il file originale del data logger.
error-log-month-first = Le date hanno prima il mese, come alla riga { $line }: { $date }. Lette con prima il giorno risulterebbero sbagliate.
    .remedy = Scegliere l’ordine mese/giorno/anno. Dalla riga di comando, aggiungere `--dates mdy`.
error-log-date-order = In quell’ordine le date non esistono, come alla riga { $line }: { $date }.
    .remedy = Scegliere un altro ordine. Dalla riga di comando, cambiare o togliere `--dates`.
error-log-unsure-dates = Dal file non si capisce in che ordine sono scritte le date, come { $date }.
    .remedy = Scegliere l’ordine. Dalla riga di comando, aggiungere `--dates` con dmy, mdy o ymd.
error-log-dates-assumed = Dal file non si capisce in che ordine sono scritte le date. Sono state lette come giorno/mese/anno.
    .remedy = Se non è così, aggiungere `--dates mdy` o `--dates ymd`.
log-day-first = giorno/mese/anno
log-month-first = mese/giorno/anno
log-year-first = anno/mese/giorno
data-dates = Date: { $order }
data-dates-assumed = Controllare l’ordine delle date:
data-dates-order = Ordine delle date:
option-dates = L’ordine di giorno, mese e anno, se dal file non si capisce
error-log-number = Il numero { $number } alla riga { $line } è ambiguo: visto il resto del file, il separatore può indicare le migliaia o i decimali.
    .remedy = Scegliere il separatore decimale del file. Dalla riga di comando, aggiungere `--numbers` con point o comma.
error-log-changed = { $path } è stato modificato durante la lettura.
    .remedy = Riprovare quando l’altro programma ha finito di usarlo.
error-log-cancelled = Operazione interrotta.
    .remedy = Nessun file è stato modificato.
error-period = Periodo non valido.
    .remedy = Indicare le date come gg/mm/aaaa o aaaa-mm-gg, eventualmente con oo:mm:ss, partendo dalla meno recente.
error-no-channels = Nessun canale selezionato.
    .remedy = Selezionarne almeno uno.
error-no-such-channel = Il file non ha un canale di nome «{ $name }».
    .remedy = Contiene: { $names }
error-export-format = Il nome { $path } non indica il formato da scrivere.
    .remedy = Terminarlo con .txt, .tsv, .csv o .xlsx.
error-export-every = --every: intervallo non valido.
    .remedy = Indicarne uno che divida il giorno, come 15m, 1h o 1d.
error-export-too-long = Il file è completo, ma Excel ne mostra solo le prime { $most } righe.
    .remedy = Esportare in .xlsx, che prosegue su altri fogli, oppure scegliere un periodo più breve o righe orarie.
error-export-empty = In quel periodo non ci sono campionamenti: il file contiene solo l’intestazione.
    .remedy = Controllare le date.
error-export-skipped = Righe danneggiate escluse: { $lines }, a partire dalla riga { $first }.
    .remedy = «campo-cli data info» le elenca.

## The command line

help-data = File dati: statistiche ed esportazione
help-data-info = Conta le righe di un file e dà minimo, media e massimo di ogni canale
help-data-export = Converte un file dati in un file per Excel
operand-log = Il file dati
option-out = File da scrivere: .txt o .tsv (tabulazioni), .csv o .xlsx
option-decimal = Separatore decimale dei file di testo (predefinito: quello di --lang, o delle impostazioni internazionali)
option-from = Inizia da questa data, o data e ora
option-to = Termina con questa data, o data e ora
option-channels = Solo questi canali, in quest’ordine
option-every = Minimo, media e massimo per ogni intervallo di questa durata
cli-first = Primo
cli-last = Ultimo
cli-power-ons = Accensioni
cli-skipped = Righe scartate
cli-channel = Canale
cli-values = valori
