### The SL-Data's card: starting from a date, filling in, importing, and changing it

## From a date

option-since = Inizia un nuovo file da questa data, per esempio 2026-03-01, tralasciando i dati precedenti
option-fill = A ogni raccolta dedica fino a cinque minuti a quanto tralasciato da uno scaricamento da una data
cli-dlg-fill = Recupera anche quanto tralasciato da uno scaricamento da una data
cli-dlg-fill-hint = Si recuperano con --fill o con «campo-cli dlg import».
cli-dlg-long = L’intera scheda può richiedere circa { $time }. Si può interrompere con Ctrl-C e riprendere più tardi, o partire da una data con --start-over --since DATA.
field-fill = Un po’ a ogni raccolta
form-fill-note = Ogni raccolta programmata salva i nuovi campionamenti, poi dedica fino a cinque minuti a quelli precedenti.
dlg-searching = Ricerca della data sulla scheda
dlg-filling = Campionamenti precedenti
dlg-last-week = Ultima settimana
dlg-last-month = Ultimo mese
dlg-everything = Tutto
dlg-from-date = Oppure dal
dlg-from-date-verb = Scarica da questa data
dlg-date-hint = gg/mm/aaaa
dlg-date-needed = Scrivere una data già trascorsa, per esempio 01/03/2026.
dlg-gap-title = Campionamenti precedenti
dlg-gap-made = I campionamenti precedenti restano sulla scheda. Si possono recuperare più tardi dalla pagina Scaricamento.
dlg-left-out = Il file ha i campionamenti dal { $date } in poi. I campionamenti precedenti ({ $size }) sono ancora solo sulla scheda.
dlg-filled = Non manca più nulla: ora il file contiene l’intera scheda.
dlg-fill-now = Scaricali
dlg-fill-hint = Si può interrompere in qualsiasi momento e riprendere più tardi.
dlg-fill-from-card = Prendili dalla scheda…

error-dlg-would-take-long = La scheda parte dal { $first }, e scaricarla tutta può richiedere circa { $time }.
    .remedy = Scegliere quanto scaricare ora. Il resto si recupera più tardi, dalla linea o direttamente dalla scheda.
error-dlg-already-begun = La data indica da dove parte un nuovo file, e questo file dati contiene già campionamenti. Nulla è stato modificato.
    .remedy = Scaricare senza data per proseguirlo, o ricominciare da capo: viene conservato con la data nel nome.
    .command = Per farlo, aggiungere --start-over.
error-dlg-future-date = La data { $date } è nel futuro, sia per l’orologio del data logger sia per quello del PC.
    .remedy = Scegliere una data precedente.
error-dlg-names-assumed = I nomi dei canali sono presunti: vengono da una parte precedente della scheda, e nel frattempo il data logger può essere stato riconfigurato.
    .remedy = Confrontarli con i valori. Diventano certi recuperando i campionamenti precedenti, e dalla prossima accensione del data logger.
error-dlg-searched = La ricerca della data ha letto oltre la fine della scheda. Questo può attivare un bit di errore nel data logger, facendo scattare il relè di allarme.
    .remedy = I campionamenti non ne risentono. Se compare un nuovo allarme, come un guasto SDI 02, azzerare gli allarmi.
    .command = Si azzerano con «campo-cli dlg clear-alarms».

## Importing

help-dlg-import = Aggiunge i nuovi campionamenti dalla scheda del data logger inserita in un lettore, senza mai scrivervi
operand-dlg-card = Il file DLGDATA.DAT della scheda, o la cartella che lo contiene
cli-dlg-import-over = Se la scheda non prosegue il file, lo conserva con la data nel nome e ne inizia un altro
dlg-import = Importazione dalla scheda
dlg-import-button = Importa scheda…
dlg-import-note = Inserire la scheda in un lettore, poi scegliere o trascinare qui il file DLGDATA.DAT o la scheda stessa. Si aggiungono solo i campionamenti nuovi, e sulla scheda non viene scritto nulla.
dlg-import-card = Scheda o file
dlg-import-station = Stazione
dlg-import-choose = Scegliere prima la scheda.
dlg-import-pick = Scegliere una stazione
dlg-import-continues = La scheda prosegue i campionamenti di questa stazione.
dlg-import-unknown = Nessuna stazione ha ancora campionamenti di questa scheda. Controllare che sia quella giusta.
dlg-import-others = La scheda prosegue «{ $name }», e non questa stazione.
dlg-import-verb = Importa
dlg-import-look = Visualizza soltanto
dlg-import-older = La scheda appartiene a una parte precedente dello storico della stazione, conservata in { $path }

error-dlg-import-no-file = In { $path } non c’è alcun DLGDATA.DAT.
    .remedy = Scegliere la scheda stessa, o il file. Una scheda mai usata in un data logger acceso non lo contiene.
error-dlg-import-not-a-card = { $path } non è un file scritto dall’SL-Data.
    .remedy = Scegliere il DLGDATA.DAT della scheda, o una copia che non sia stata risalvata con Excel.
error-dlg-import-same-file = { $path } è sia il file da importare sia il file dati.
    .remedy = Scegliere il DLGDATA.DAT sulla scheda, e un file dati sul PC.
error-dlg-import-other-card = Il file dati non viene da questa scheda: iniziano in modo diverso. Nulla è stato modificato.
    .remedy = Se la scheda è di un altro data logger, scegliere quella stazione. Se è la nuova scheda di questo, ricominciare da capo: il file attuale viene conservato con la data nel nome, ed entrambi restano nello storico della stazione.
    .command = Per farlo, aggiungere --start-over.
error-dlg-import-edited = Il file dati inizia come questa scheda, ma poi è diverso. Nulla è stato modificato.
    .remedy = Il file è stato modificato, oppure la scheda si è rovinata. Ricominciando da capo, il file attuale viene conservato con la data nel nome e la scheda viene copiata.
    .command = Per farlo, aggiungere --start-over.
error-dlg-import-whose = Campo non riesce a stabilire quale stazione prosegue questa scheda.
    .remedy = Indicarla con --station, o indicare un file dati con --file.

## Changing the card. Each step's `.remedy` says how it is done.

dlg-change-button = Cambia scheda…
dlg-change-title = Cambio della scheda
dlg-change-fetch = Scaricare il resto
    .remedy = Scaricare quanto resta sulla vecchia scheda. Saltare questo passo se è già stata tolta o non si legge.
dlg-change-fetch-verb = Scarica il resto
dlg-change-skip = Salta
dlg-change-swap = Spegnere, sostituire la scheda e riaccendere
    .remedy = Spegnere data logger, SDI 02 e modem. Inserire una scheda SD o MMC vuota, di al massimo 2 GB e formattata FAT16, e riaccendere. Il file attuale viene poi conservato con la data nel nome, e grafici e rapporti proseguono su entrambi.
dlg-change-swap-verb = Prosegui con la nuova scheda
dlg-change-same = Nel data logger c’è ancora la vecchia scheda.
    .remedy = I suoi nuovi campionamenti sono stati salvati. Sostituirla, poi riprovare.
dlg-change-old = Importare la vecchia scheda
    .remedy = La nuova scheda è in uso. I campionamenti successivi all’ultimo scaricamento sono solo su quella vecchia: importarla prima di riporla.
dlg-change-old-verb = Importa la vecchia scheda…
