### The SL-Data GSM logger

dlg-logger = Data logger
card-state-present = Presente
card-state-missing = Assente
card-state-nearly-full = Quasi piena
card-state-full = Piena
dlg-alarms = Allarmi
dlg-no-alarms = Nessuno
dlg-undocumented-bit = Bit di stato { $bit } attivo, dal significato non documentato
dlg-own-pin = La SIM nel data logger deve avere PIN 0000 o nessun PIN: il data logger invia 0000 a ogni accensione, e al terzo errore la SIM si blocca.

## Jobs

dlg-checking = Confronto tra file e scheda
dlg-nothing-new = Niente di nuovo: il file è aggiornato.
dlg-saved = { $rows ->
        [one] Salvato 1 nuovo campionamento
       *[other] Salvati { $count } nuovi campionamenti
    } ({ $size }).
dlg-latest-sample = Ultimo campionamento
file-set-aside = Il vecchio file è stato conservato come { $path }
dlg-clock-consequence = I prossimi campionamenti avranno la nuova ora, e l’evento viene salvato sulla scheda di memoria.
dlg-ask-clear-alarms = Azzerare gli allarmi di «{ $name }»? L’evento viene salvato sulla scheda di memoria.
dlg-alarms-cleared = Allarmi azzerati.
dlg-alarms-persist = Allarmi azzerati, ma quelli la cui causa persiste restano attivi.

## Status bits. `.absent` is the good news.

dlg-alarm-settings-reset = Configurazione reinizializzata
    .remedy = Nomi e scale dei canali sono andati persi. Riconfigurare il data logger sul posto.
    .absent = Configurazione valida
dlg-alarm-clock-reset = Orologio reinizializzato
    .remedy = Impostare l’orologio. Se si ripete, controllare la batteria tampone.
    .absent = Ora mantenuta
dlg-alarm-clock-fault = Malfunzionamento orologio
    .remedy = Gli orari dei campionamenti possono essere errati. Far controllare il data logger.
    .absent = Orologio funzionante
dlg-alarm-i2c-error = Errore su I2C BUS
    .remedy = Controllare il collegamento tra il data logger e il modulo SDI 02.
    .absent = I2C BUS funzionante
dlg-alarm-sdi02-fault = Malfunzionamento SDI 02
    .remedy = I campionamenti potrebbero non essere salvati. Controllare scheda e modulo.
    .absent = SDI 02 funzionante
dlg-alarm-eeprom-error = Errore scrittura EEPROM
    .remedy = La configurazione potrebbe non essere stata salvata. Ripeterla.
    .absent = EEPROM funzionante
dlg-alarm-serial-overflow = Overflow seriale
    .remedy = Il data logger ha ricevuto più dati di quanti ne potesse contenere. I campionamenti non ne risentono: azzerare gli allarmi.
    .absent = Nessun overflow
dlg-alarm-checksum-error = Ricevuto messaggio con CRC errato
    .remedy = Di solito è un disturbo sulla linea. I campionamenti non ne risentono: azzerare gli allarmi.
    .absent = Nessun errore di CRC
dlg-alarm-invalid-command = Ricevuto comando non valido
    .remedy = I campionamenti non ne risentono: azzerare gli allarmi.
    .absent = Nessun comando errato
dlg-alarm-sdi02-missing = Modulo SDI 02 assente
    .remedy = I campionamenti non vengono salvati. Controllare alimentazione e collegamenti del modulo.
    .absent = SDI 02 presente
dlg-alarm-card-missing = Scheda di memoria assente
    .remedy = I campionamenti non vengono salvati. Ad alimentazione spenta, inserire una scheda SD o MMC da non più di 2 GB, formattata FAT16.
    .absent = Scheda presente
dlg-alarm-card-nearly-full = Scheda quasi piena (99,5%)
    .remedy = Va sostituita presto. Prima scaricare i dati, poi togliere l’alimentazione e inserire una scheda SD o MMC da non più di 2 GB, formattata FAT16. Conservare quella vecchia: gli ultimi campionamenti potrebbero non essere sul PC.
    .absent = Scheda sotto il 99,5%
dlg-alarm-card-full = Scheda piena (99,95%)
    .remedy = I nuovi campionamenti andranno persi. Togliere subito l’alimentazione e inserire una scheda SD o MMC da non più di 2 GB, formattata FAT16. Conservare quella vecchia: può contenere campionamenti non ancora scaricati.
    .absent = Scheda non piena

## Errors

error-dlg-no-reply = Il data logger non risponde.
    .remedy = Controllare alimentazione, cavo e porta, e che non sia in modalità configurazione. Se si raggiunge via modem, indicare il numero di telefono.
error-dlg-bad-reply = Le risposte del data logger continuano ad arrivare danneggiate.
    .remedy = Controllare il cavo o il segnale, e che la linea sia a 9600 baud.
error-dlg-no-card = Il data logger non trova la scheda di memoria.
    .remedy = Ad alimentazione spenta, controllare la scheda e il modulo SDI 02, che accetta schede SD o MMC da non più di 2 GB, formattate FAT16.
error-dlg-card-read = Il data logger non riesce a leggere la scheda di memoria al byte { $offset }.
    .remedy = Quanto già salvato è al sicuro. Riprovare più tardi. Se persiste, togliere l’alimentazione e inserire un’altra scheda SD o MMC da non più di 2 GB, formattata FAT16. I campionamenti successivi sono su quella vecchia: copiarne DLGDATA.DAT con un lettore di schede.
error-dlg-offsets = Il data logger non legge dalla posizione richiesta.
    .remedy = Nulla è stato modificato. Riprovare; se persiste, il firmware non è tra quelli che Campo conosce: segnalarlo allegando il traffico.
error-dlg-clock-not-set = L’orologio non è stato impostato: il data logger indica { $shows }.
    .remedy = Riprovare. Se persiste, l’orologio del data logger potrebbe essere guasto.
error-dlg-other-card = Il file dati non corrisponde alla scheda del data logger: l’inizio è diverso. Nulla è stato modificato.
    .remedy = La scheda è nuova o di un altro data logger, oppure il file è stato modificato o risalvato con Excel. Scegliere un altro file, o ricominciare da capo: quello vecchio viene conservato con la data nel nome. La scheda tolta può contenere campionamenti non ancora scaricati: copiarne DLGDATA.DAT con un lettore di schede.
    .command = Per farlo, aggiungere --start-over.
error-dlg-edited = La fine del file dati non corrisponde alla scheda del data logger. Non vi è stato aggiunto nulla.
    .remedy = Il file è stato modificato, oppure la scheda è stata cambiata o si è rovinata in quel punto. Ripristinare il file originale, o ricominciare da capo: questo viene conservato con la data nel nome.
    .command = Per farlo, aggiungere --start-over.
error-dlg-card-shorter = Il file dati è più lungo di quanto il data logger riesce a leggere dalla scheda. Nulla è stato modificato.
    .remedy = Il file è stato modificato, oppure la scheda è stata cambiata o è rovinata. Controllare gli allarmi; poi ricominciare da capo: questo file viene conservato con la data nel nome.
    .command = Per farlo, aggiungere --start-over.
error-dlg-probed = Durante il riconoscimento del protocollo di questo data logger si è attivato un suo bit di errore, che fa scattare il relè di allarme.
    .remedy = I campionamenti non ne risentono. Azzerare gli allarmi. Per una stazione salvata accade una sola volta.
    .command = «campo-cli dlg clear-alarms» li azzera.
error-dlg-overran = Il modo veloce ha sovraccaricato questo data logger, facendo scattare il relè di allarme. Non viene più usato per questa stazione.
    .remedy = I campionamenti sono integri. Azzerare gli allarmi e disattivare il modo veloce.
error-dlg-fast-blind = Il modo veloce non è stato usato: l’allarme di overflow è già attivo, e non potrebbe segnalare un sovraccarico.
    .remedy = Azzerare gli allarmi.
error-dlg-card-damaged = La scheda del data logger contiene dati rovinati tra { $from } e { $to }. In quel tratto i campionamenti possono mancare o essere errati.
    .remedy = Tutto è stato copiato così com’è. Può dipendere da un’interruzione di corrente. Se si ripete, scaricare i dati, togliere l’alimentazione e inserire un’altra scheda SD o MMC da non più di 2 GB, formattata FAT16.
dlg-damage-start = l’inizio di questo scaricamento
dlg-damage-end = la fine di questo scaricamento
