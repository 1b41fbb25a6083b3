## Ricerca del dispositivo collegato a una porta

find-button = Trova dispositivo
find-hint = Prova ogni tipo di dispositivo, velocità e parità sulla porta scelta.
find-needs-port = Scegliere prima la porta.
find-start = Avvia la ricerca
find-caution = Campo prova ogni tipo di dispositivo su { $port }, con richieste di sola lettura. Se la porta resta muta, occorrono al massimo { $seconds } secondi. Un tentativo sbagliato può attivare un bit di errore del data logger, che fa scattare il relè di allarme finché gli allarmi non vengono azzerati. Campionamenti e configurazione non ne risentono.
job-finding = Ricerca del dispositivo
find-listening = In ascolto
find-trying =
    { $kind ->
        [dlg] { kind-dlg }
        [sdi] { kind-sdi }
        [gmt] { kind-gmt }
        [rtu] { kind-rtu }
        [babuc] { kind-babuc }
       *[modem] Modem
    }
find-trying-at = { find-trying }, { $line }
find-trying-addresses = { find-trying }, indirizzi da { $first } a { $last }
traffic-find-rate = Proponi la velocità
traffic-find-step = Sposta di un byte
traffic-find-end-line = Chiudi la riga

## Che cosa è stato trovato

find-found = Trovato: { $name }
find-modem = un modem
find-foreign = uno slave Modbus { $mode } di altra marca
find-address = indirizzo { $address }
find-filled-in = I campi sono stati compilati: controllare e confermare.
find-no-phone = Ha risposto senza chiamata: lasciare vuoto il numero di telefono.
find-modem-note = Non è partita alcuna chiamata. Scegliere il tipo di dispositivo remoto e indicarne il numero di telefono.
find-note-gmt = Una ricerca sul bus mostra gli eventuali altri slave.
find-echo-note = La linea restituisce ciò che si invia, come fa un adattatore RS-485 a due fili. Campo ne tiene conto.
error-find-error-bits = Il dispositivo segnala un errore che può venire da un tentativo sbagliato, di questa ricerca o precedente: { $errors }.
    .remedy = { $kind ->
            [dlg] Fa scattare il relè di allarme. I campionamenti non ne risentono. Salvata la stazione, azzerare gli allarmi.
           *[other] Fa lampeggiare il LED in giallo. I file non ne risentono. Salvata la stazione, azzerare gli errori.
        }
    .command = { $kind ->
            [dlg] «campo-cli dlg clear-alarms» li azzera.
           *[other] «campo-cli sdi clear-errors» li azzera.
        }
error-find-status-unread = Il data logger non ha comunicato il suo stato: la ricerca potrebbe aver attivato un bit di errore.
    .remedy = Controllare il cavo, poi leggere lo stato del data logger.

## Nessun dispositivo trovato

error-find-silence = Nessun dispositivo trovato: dalla porta non arriva nulla.
    .remedy = Controllare la porta, l’alimentazione del dispositivo e il cavo, che potrebbe dover essere incrociato. Spegnere e riaccendere le schede GMT, poi ripetere la ricerca.
error-find-garbage = Nessun dispositivo trovato: qualcosa trasmette, ma arrivano solo caratteri senza senso.
    .remedy = Può essere un dispositivo di altro tipo, una velocità insolita o un disturbo. Controllare il cavo, la massa e l’eventuale convertitore. Se è un data logger, leggerne poi gli allarmi.
error-find-loopback = Nessun dispositivo trovato: tutto ciò che si invia torna indietro, come con un connettore di loopback.
    .remedy = La porta funziona. Togliere il connettore e collegare il dispositivo. Anche un adattatore RS-485 a due fili fa eco: in tal caso controllare l’alimentazione del dispositivo e provare a scambiare A e B.
error-find-text = Su questa porta qualcosa continua a scrivere testo da solo, perciò non è stato inviato nulla.
    .remedy = Se è un SL-Data GSM nel test funzionale, portare su OFF il dip switch di configurazione e riaccenderlo. Altrimenti controllare che la porta sia quella giusta.
error-find-dialogue = Su questa porta qualcosa attende dei tasti, come un SL-Data GSM in modalità configurazione. La ricerca è stata interrotta.
    .remedy = Portare su OFF il dip switch di configurazione, riaccenderlo senza salvare e ripetere la ricerca.
find-garbled-at = Sono arrivati a { $rates } baud.
find-fixed-rate = Da qui Campo non può cambiare velocità e parità del server seriale: impostare sul server quelle del dispositivo. Sono stati provati gli indirizzi Modbus da 1 a 32.
find-refused =
    { $count ->
        [one] La porta ha rifiutato un’impostazione, che è stata saltata.
       *[other] La porta ha rifiutato { $count } impostazioni, che sono state saltate.
    }
find-not-asked = Un { $name } viene cercato solo se se ne indicano profilo e ID.

## La riga di comando

help-find = Trova quale dispositivo è collegato a una porta, e a che velocità
cli-find-hints = Ciò che è già noto
cli-find-baud = Prova presto questa velocità, con tutti gli indirizzi Modbus
cli-find-slave = Interroga questo indirizzo Modbus con ogni impostazione
cli-find-timeout = Attesa con l’impostazione abituale di ogni dispositivo, per collegamenti lenti
cli-find-profile = Il profilo di un Babuc. Insieme all’ID, fa cercare anche un Babuc
cli-find-add = Per salvarlo come stazione:
