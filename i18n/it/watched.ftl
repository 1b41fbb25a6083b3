### A file that another program keeps adding to

kind-file = File di un altro programma
field-dates = Ordine delle date
field-numbers = Separatore decimale
field-sheet = Foglio
field-missing = Valori mancanti
form-sheet-note = Solo per una cartella di lavoro Excel.
form-missing-note = I numeri che indicano un dato assente, come -9999, oppure «none» se non ce ne sono.
watched-how = Come leggerlo
watched-automatic = Dedotto dal file
watched-mark-point = Punto (1,020.5)
watched-mark-comma = Virgola (1.020,5)
watched-only-read = Campo legge questo file senza mai modificarlo, e rileva le nuove righe in pochi secondi.
watched-pick = Scegliere il file in cui l’altro programma aggiunge i campionamenti.
watched-reading = Lettura del file…
watched-found = { $samples }, l’ultimo del { $time }. Canali: { $channels }.
watched-found-nothing = Il file è leggibile, ma non contiene ancora campionamenti.
watched-choose-below = Indicarlo qui sotto.
watched-choose = Indicarlo nella scheda Impostazioni della stazione, in «Come leggerlo».
watched-choose-command = Indicarlo con «campo-cli station set NOME» e --dates, --numbers, --sheet o --missing.
watched-make-station = Usa come stazione
watched-make-station-hint = Segue questo file man mano che cresce, con soglie e avvisi
watched-charts-hint = I grafici seguono il file man mano che cresce
watched-values = Ultimi valori
watched-interval = Intervallo abituale
watched-waiting = In attesa di dati
watched-continuous = Controllo continuo
watched-schedule-title = Soglie ed esportazione
watched-limit-note = Ogni nuovo campionamento viene controllato in pochi secondi, finché Campo o il suo servizio sono in esecuzione.
watched-silent-note = Vuoto significa tre intervalli abituali del file, e almeno 15 minuti.
watched-export-note = Un file .xlsx, .csv o .txt, sostituito a ogni raccolta. Per le soglie la raccolta non serve.
watched-history-empty = Qui verrà elencata ogni raccolta.

## What can be wrong

error-watched-missing = Il file monitorato non si trova: { $path }.
    .remedy = Controllare che il programma che lo scrive sia in esecuzione e che il disco sia collegato. Se il file è stato spostato, sceglierlo di nuovo nelle impostazioni della stazione.
error-watched-empty = Il file monitorato è vuoto: { $path }.
    .remedy = Controllare che il programma che lo scrive sia in esecuzione e che sul disco ci sia spazio.
error-watched-no-samples = Non c’è ancora un campionamento completo in { $path }.
    .remedy = Controllare che il programma che lo scrive sia in esecuzione e riceva dati dal suo dispositivo.
error-watched-stopped = Nessun nuovo campionamento da { $time } in { $path }.
    .remedy = Controllare che il programma che lo scrive sia in esecuzione e che il suo orologio sia giusto. Se salva più di rado, aumentare «Avvisa se tace da» nella scheda Raccolta della stazione.
error-watched-needs-file = Per questo tipo di stazione serve il file da monitorare.
    .remedy = Scegliere il file scritto dall’altro programma.
error-watched-export = L’esportazione sostituirebbe il file monitorato.
    .remedy = Scegliere un altro nome.
error-watched-no-device = Questa stazione è il file di un altro programma: non ha un dispositivo né una linea.
    .remedy = Scegliere una stazione che ha un dispositivo. Per i dati di questa si può creare un rapporto.
error-watched-other-kind = «{ $name }» è il file di un altro programma: non ha un dispositivo con cui comunicare.
    .remedy = Usare «campo-cli data», «report» o «collect».
error-file-watched = Questo file appartiene a un altro programma, ed è monitorato da «{ $name }».
    .remedy = Scegliere un altro file: Campo non scrive mai in un file monitorato.
restore-watched-copies = Su questo PC non è stato trovato il file monitorato da: { $names }. Al suo posto viene mostrata la copia del backup, che non si aggiorna.
    .remedy = Quando l’altro programma scriverà qui il suo file, sceglierlo nelle impostazioni della stazione.
