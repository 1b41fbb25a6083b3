## Come è stato letto un file

reading-summary = Letto così: { $facts }.
reading-sheet = foglio { $names }
reading-tabs = colonne separate da tabulazioni
reading-semicolons = colonne separate da punto e virgola
reading-commas = colonne separate da virgole
reading-bars = colonne separate da barre
reading-spaces = colonne allineate con spazi
reading-no-header = nessuna intestazione
reading-header-line = nomi alla riga { $line }
reading-header-lines = nomi alle righe da { $first } a { $last }
reading-shared-name = un solo nome per le colonne di data e ora
reading-time = data e ora da { $names }
reading-date-alone = date da { $names }, tutte alle 00:00
reading-unix-time = data e ora da { $names }, contate dal 1970 e mostrate in UTC
reading-spreadsheet-day = data e ora da { $names }, come numeri di giorno di un foglio di calcolo
reading-decimal-hours = data e ora da { $names }, con 9,5 come nove e mezza
reading-dates-carried = alle righe senza data assegnata quella della riga sopra
reading-dates = date come { $order }
reading-zone = orari lasciati come scritti, senza convertirli dal loro fuso ({ $zone })
reading-fractions = frazioni di secondo tralasciate
reading-reversed = righe dalla più recente, rimesse in ordine di tempo
reading-shared-times = molte righe con lo stesso orario, tutte tenute
reading-decimal-point = punto decimale, e virgola per le migliaia
reading-decimal-comma = virgola decimale
reading-series = canali distinti per ogni { $name }
reading-notes = testi di { $names } come eventi
reading-left-out = esclusi dai canali: { $names }
reading-footer = { $count ->
    [one] tralasciata una riga in fondo ai dati
   *[other] tralasciate { $count } righe in fondo ai dati
}
reading-marks = { $cells ->
    [one] una cella con { $example } lasciata vuota
   *[other] { $count } celle come { $example } lasciate vuote
}
reading-empty-rows = { $rows ->
    [one] una riga senza valori
   *[other] { $count } righe senza valori
}
reading-other-sheets = altri fogli non letti: { $names }
reading-quoted = «{ $name }»
reading-column = colonna { $number }
reading-and-more = altri { $count }

reading-point = punto decimale
reading-comma = virgola decimale
reading-choose = Scegliere la lettura giusta. Campo la ricorderà per questo file.
reading-trying = Lettura del file in ogni modo possibile…
reading-until = { $samples }, fino al { $time }
reading-range = Da { $min } a { $max }
reading-details = Dettagli
reading-sheet-choice = Foglio:
reading-mark-choice = Numeri:
reading-keep-placeholders = Tieni quei numeri
reading-leave-out = Escludi { $example }
reading-forget = Dimentica le mie scelte
reading-nothing-chosen = Per questo file non è stata fatta nessuna scelta.

error-log-words = { $cells ->
    [one] Una cella non contiene un numero ed è stata lasciata vuota: «{ $example }» alla riga { $line }.
   *[other] { $count } celle non contengono un numero e sono state lasciate vuote. La prima è «{ $example }» alla riga { $line }.
}
    .remedy = Gli altri valori della riga sono stati letti. Se doveva essere un numero, correggerlo in una copia del file.
error-log-placeholders = { $cells ->
    [one] { $example } alla riga { $line } è stato considerato un valore mancante ed escluso.
   *[other] { $count } numeri come { $example } alla riga { $line } sono stati considerati valori mancanti ed esclusi.
}
    .remedy = Se numeri simili sono misure, scegliere di tenerli.
    .command = Aggiungere `--missing none`.
error-log-suspects = { $cells ->
    [one] { $example } alla riga { $line } potrebbe indicare un valore mancante. È stato tenuto, ed entra nei calcoli.
   *[other] { $count } numeri come { $example } alla riga { $line } potrebbero indicare valori mancanti. Sono stati tenuti, ed entrano nei calcoli.
}
    .remedy = Se numeri simili non sono misure, scegliere di escluderli.
    .command = Elencarli, come in `--missing=999,-9999`.
error-log-rounded = «{ $channel }» ha numeri troppo lunghi per grafici, rapporti ed esportazioni, che ne arrotondano le ultime cifre.
    .remedy = Il file dati le conserva tutte. Se nessun contatore è così grande, controllare tipo e ordine dei byte del punto.
error-log-short-rows = { $rows ->
    [one] La riga { $line } finisce prima degli ultimi canali, che sono rimasti vuoti.
   *[other] { $count } righe finiscono prima degli ultimi canali, che sono rimasti vuoti. La prima è la riga { $line }.
}
    .remedy = Se il file è stato troncato in quel punto, controllare l’ultimo valore della riga.
error-log-more-names = L’intestazione ha più nomi di quante sono le colonne delle righe.
    .remedy = Controllare nella tabella che ogni nome stia sopra i suoi valori.
error-log-fewer-names = Le righe hanno più colonne di quanti sono i nomi dell’intestazione.
    .remedy = Controllare nella tabella che ogni nome stia sopra i suoi valori.
error-log-other-times = { $name } ha orari propri, ma ai canali che la seguono sono stati dati quelli della prima colonna con la data.
    .remedy = Se sono due tabelle affiancate, salvare ciascuna in un foglio o in un file a parte.
error-log-starts-again = Nel file il tempo torna indietro. Le righe sono state lasciate nel loro ordine, e negli stessi canali.
    .remedy = Se più stazioni si susseguono, salvare ciascuna in un file a parte e confrontarle.
error-log-mixed-dates = Nel foglio alcune date sono date e altre sono testo. Nelle prime il foglio di calcolo può aver scambiato giorni e mesi.
    .remedy = Se disponibile, aprire invece il file originale del data logger.

error-log-workbook-size = { $path }, una volta decompresso, supera quanto Campo può leggere: { $most } di celle, o { $texts } di testi e stili.
    .remedy = Salvare il foglio come CSV, o dividere la cartella di lavoro.
error-log-series-size = { $path } ha più sensori uno sotto l’altro e supera { $most }, il massimo che Campo può riordinare.
    .remedy = Esportare meno sensori o un periodo più breve.
error-log-no-sheet = La cartella di lavoro non ha un foglio { $name }.
    .remedy = Sceglierne uno tra questi: { $sheets }.
error-log-commas = Le righe hanno più colonne di quanti sono i nomi dell’intestazione, come alla riga { $line }. Sembra che la virgola separi sia le colonne sia i decimali.
    .remedy = Esportare di nuovo il file con il punto e virgola tra le colonne, o con il punto decimale.
error-missing-list = Questo non è un elenco di numeri.
    .remedy = Scriverli con il punto decimale e separati da virgole, come in -9999,999.9, oppure scrivere `none`.

option-numbers = Il separatore decimale del file, se un numero come 1.020 si può leggere in due modi
option-sheet = Il foglio di una cartella di lavoro, se non è il primo che contiene una tabella
option-missing = I numeri che indicano un valore mancante, come -9999, oppure `none`
