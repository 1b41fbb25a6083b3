### The SL-Data's card: starting from a date, filling in, importing, and changing it

## From a date

option-since = Start a new file at this date, such as 2026-03-01, and leave out what is older
option-fill = At each collection, spend up to five minutes on what a download from a date left out
cli-dlg-fill = Also fetch what a download from a date left out
cli-dlg-fill-hint = --fill or “campo-cli dlg import” fetches them.
cli-dlg-long = The whole card may take about { $time }. You can stop with Ctrl-C and go on later, or start from a date with --start-over --since DATE.
field-fill = A little at each collection
form-fill-note = Each scheduled collection saves the new samples, then spends up to five minutes on the older ones.
dlg-searching = Looking for the date on the card
dlg-filling = Older samples
dlg-last-week = Last week
dlg-last-month = Last month
dlg-everything = Everything
dlg-from-date = Or from
dlg-from-date-verb = Download from this date
dlg-date-hint = dd/mm/yyyy
dlg-date-needed = Type a date that has passed, such as 01/03/2026.
dlg-gap-title = Older samples
dlg-gap-made = Older samples were left on the card. The Download tab can fetch them later.
dlg-left-out = The file has the samples from { $date } on. Older samples ({ $size }) are still only on the card.
dlg-filled = Nothing is left out any more: the file now holds the whole card.
dlg-fill-now = Download them
dlg-fill-hint = You can stop at any time, and go on later.
dlg-fill-from-card = Take them from the card…

error-dlg-would-take-long = The card goes back to { $first }, and all of it may take about { $time }.
    .remedy = Choose how much to download now. The rest can be fetched later, by line or from the card itself.
error-dlg-already-begun = A date says where a new file starts, and this data file already has samples. Nothing was changed.
    .remedy = Download without a date to continue it, or start over, which keeps it under a dated name.
    .command = Add --start-over to do that.
error-dlg-future-date = { $date } has not come yet, by the logger’s clock or by the PC’s.
    .remedy = Choose an earlier date.
error-dlg-names-assumed = The channel names are assumed: they come from an earlier part of the card, and the logger may have been configured again since.
    .remedy = Check them against the values. They are certain once the older samples are filled in, and from the logger’s next power-on.
error-dlg-searched = Looking for the date read past the end of the card. That can set an error bit in the logger, which switches its alarm relay.
    .remedy = Samples are not affected. If the logger shows a new alarm, such as an SDI 02 fault, clear the alarms.
    .command = “campo-cli dlg clear-alarms” clears them.

## Importing

help-dlg-import = Add the new samples from the logger’s card in a card reader, which is never written to
operand-dlg-card = The card’s DLGDATA.DAT, or the folder that holds it
cli-dlg-import-over = If the card does not continue the file, keep that under a dated name and begin another
dlg-import = Import from the card
dlg-import-button = Import from the card…
dlg-import-note = Put the card in a reader, then choose or drop its DLGDATA.DAT, or the card itself. Only new samples are added, and nothing is written to the card.
dlg-import-card = Card or file
dlg-import-station = Station
dlg-import-choose = Choose the card first.
dlg-import-pick = Choose a station
dlg-import-continues = The card continues this station’s samples.
dlg-import-unknown = No station has samples from this card yet. Check that this is the right one.
dlg-import-others = The card continues “{ $name }”, and not this station.
dlg-import-verb = Import
dlg-import-look = Only look at it
dlg-import-older = The card belongs to an earlier part of the station’s history, which is kept in { $path }

error-dlg-import-no-file = There is no DLGDATA.DAT in { $path }.
    .remedy = Choose the card itself, or the file. A card that has never been in a running logger has none.
error-dlg-import-not-a-card = { $path } is not a file as the SL-Data writes it.
    .remedy = Choose the card’s DLGDATA.DAT, or a copy that has not been saved again by Excel.
error-dlg-import-same-file = { $path } is both the file to import and the data file.
    .remedy = Choose the DLGDATA.DAT on the card, and a data file on the PC.
error-dlg-import-other-card = The data file is not from this card: they start differently. Nothing was changed.
    .remedy = If the card is from another logger, choose that station. If it is this logger’s new card, start over: the present file is kept under a dated name, and both stay in the station’s history.
    .command = Add --start-over to do that.
error-dlg-import-edited = The data file starts like this card, and then differs from it. Nothing was changed.
    .remedy = The file was edited, or the card has been damaged since. Starting over keeps the present file under a dated name, and copies the card.
    .command = Add --start-over to do that.
error-dlg-import-whose = Campo cannot tell which station this card continues.
    .remedy = Name it with --station, or a data file with --file.

## Changing the card. Each step's `.remedy` says how it is done.

dlg-change-button = Change the card…
dlg-change-title = Changing the card
dlg-change-fetch = Fetch the rest
    .remedy = Download what is still on the old card. Skip this if it is already out, or cannot be read.
dlg-change-fetch-verb = Download the rest
dlg-change-skip = Skip
dlg-change-swap = Switch off, swap the cards and switch on
    .remedy = Switch off the logger, its SDI 02 and its modem. Put in an empty SD or MMC card of at most 2 GB, formatted as FAT16, and switch on. The present file is then kept under a dated name, and charts and reports go on across both.
dlg-change-swap-verb = Carry on with the new card
dlg-change-same = The logger still has the old card.
    .remedy = Its new samples were saved. Swap the cards, then try again.
dlg-change-old = Import the old card
    .remedy = The new card is in use. Samples taken after the last download are only on the old one, so import it before you put it away.
dlg-change-old-verb = Import the old card…
