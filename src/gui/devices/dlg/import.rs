//! The dialog that imports from a card in a card reader, and finds the station that it continues.

use std::path::PathBuf;

use eframe::egui::{Context, Ui};
use egui_material_icons::icons;

use crate::devices::dlg::{CardFile, ImportError, Imported};
use crate::gui::action::{Action, StationAction, UiContext};
use crate::gui::background::{Latest, ProgressTask};
use crate::gui::dialogs;
use crate::gui::saving::OpenDialog;
use crate::gui::widgets::{self, Button, Tone};
use crate::link::{Clock, SystemClock};
use crate::stations::{Station, StationName, typed_path};
use crate::text::{Explain, tr};

/// The card's file, and the stations that already have samples of it.
type Recognised = Result<(PathBuf, Vec<StationName>), ImportError>;
type Outcome = (Imported, Result<(), ImportError>);

#[derive(Default)]
pub struct ImportDialog(Option<Open>);

#[derive(Default)]
struct Open {
    path: String,
    picker: OpenDialog,
    recognised: Latest<PathBuf, (PathBuf, Recognised)>,
    /// The station follows the card until the user picks one.
    station: Option<StationName>,
    is_picked: bool,
    work: Option<ProgressTask<Outcome>>,
    outcome: Option<Outcome>,
}

impl ImportDialog {
    pub fn open(&mut self, path: Option<PathBuf>, station: Option<StationName>) {
        if !self.is_working() {
            let path = path.map(|path| path.display().to_string()).unwrap_or_default();
            self.0 = Some(Open { path, station, ..Open::default() });
        }
    }

    pub fn is_working(&self) -> bool {
        self.0.as_ref().is_some_and(|open| open.work.is_some())
    }

    pub fn show(&mut self, ui: &Ui, cx: &mut UiContext<'_>) {
        self.take_dropped_card(ui, cx);
        let (Some(open), mut is_closed) = (&mut self.0, false) else { return };
        if let Some(outcome) = ProgressTask::finish(&mut open.work) {
            open.outcome = Some(outcome);
            cx.act(Action::LookAtFiles);
        }
        let is_dismissed = dialogs::modal_form(ui, "import", 640.0, |ui| is_closed = open.show(ui, cx));
        self.0.take_if(|open| is_closed || (is_dismissed && open.work.is_none()));
    }

    /// A station's own file is left to be opened, even if DLG gave it the card's name.
    fn take_dropped_card(&mut self, ui: &Ui, cx: &mut UiContext<'_>) {
        let dropped = ui.input(|input| input.raw.dropped_files.first().map(|file| file.path().to_owned()));
        let is_card = |path: &PathBuf| {
            let loggers = Station::reading_cards(&cx.settings.stations);
            let is_own = loggers.iter().any(|(_, file)| file == path);
            self.0.is_some() || (CardFile::may_be_at(path) && !loggers.is_empty() && !is_own)
        };
        if let Some(path) = dropped.filter(is_card) {
            ui.input_mut(|input| input.raw.dropped_files.remove(0));
            self.open(Some(path), self.0.as_ref().and_then(|open| open.station.clone()));
        }
    }
}

impl Open {
    /// Returns whether the dialog was closed.
    fn show(&mut self, ui: &mut Ui, cx: &mut UiContext<'_>) -> bool {
        let (text, mut is_closed) = (cx.text, false);
        ui.heading(tr!(text, "dlg-import"));
        if let Some(work) = &self.work {
            if widgets::progress_with_stop(ui, text, &tr!(text, "dlg-import"), work.fraction()) {
                work.cancel();
            }
            return false;
        }
        let Some((imported, Ok(()))) = &self.outcome else { return self.form(ui, cx) };
        let lines = text.imported(imported);
        widgets::status_line(ui, Tone::Good, &lines[0], &lines[1..].join("\n"));
        for warning in text.import_warnings(imported) {
            widgets::problem(ui, Tone::Warning, warning);
        }
        dialogs::button_row(ui, |ui| {
            if Button::new(tr!(text, "see-data")).icon(icons::ICON_SHOW_CHART).primary().clicked(ui) {
                cx.actions
                    .extend(self.station.clone().map(|name| Action::Station(name, StationAction::ShowData)));
                is_closed = true;
            }
            is_closed |= Button::new(tr!(text, "close")).clicked(ui);
        });
        is_closed
    }

    fn form(&mut self, ui: &mut Ui, cx: &mut UiContext<'_>) -> bool {
        let (text, mut is_closed) = (cx.text, false);
        let before = (self.path.clone(), self.station.clone());
        ui.weak(tr!(text, "dlg-import-note"));
        let label = tr!(text, "dlg-import-card");
        widgets::form_row(ui, &label, Ok(""), |ui, _| {
            self.picker.field(ui, cx, &label, &mut self.path, 124.0)
        });
        let recognised = self.recognise(ui.ctx(), cx);
        let continued =
            recognised.as_ref().and_then(|found| found.as_ref().ok()).map(|(_, stations)| &stations[..]);
        let file = self.station_row(ui, cx, continued);
        if before != (self.path.clone(), self.station.clone()) {
            self.outcome = None;
        }
        let failure = self.outcome.as_ref().and_then(|(_, outcome)| outcome.as_ref().err());
        let error = failure.or(recognised.as_ref().and_then(|found| found.as_ref().err()));
        if let Some(error) = error {
            widgets::problem(ui, Tone::Bad, error.explain(text));
        }
        let start_over = matches!(failure, Some(ImportError::OtherCard | ImportError::Edited));
        let card = recognised
            .and_then(Result::ok)
            .map(|(card, _)| card)
            .ok_or_else(|| tr!(text, "dlg-import-choose"));
        let paths =
            card.clone().and_then(|card| Ok((card, file.ok_or_else(|| tr!(text, "dlg-import-pick"))?)));
        dialogs::button_row(ui, |ui| {
            let verb = if start_over { tr!(text, "start-over-verb") } else { tr!(text, "dlg-import-verb") };
            if let Some((card, file)) = Button::new(verb).primary().submit(ui, paths) {
                self.begin(ui.ctx(), card, file, start_over);
            }
            if let Some(card) = Button::new(tr!(text, "dlg-import-look")).submit(ui, card) {
                cx.act(Action::OpenLog(card));
                is_closed = true;
            }
            is_closed |= Button::new(tr!(text, "cancel")).clicked(ui);
        });
        is_closed
    }

    /// Returns `None` until the path that is typed has been looked at.
    fn recognise(&mut self, context: &Context, cx: &UiContext<'_>) -> Option<Recognised> {
        // A card is often a drive such as `E:\`, which means something else without its separator.
        let is_folder = self.path.trim_end_matches([' ', '"']).ends_with(std::path::is_separator);
        let typed = self.path.trim_matches([' ', '"']).to_owned() + if is_folder { "." } else { "" };
        let path: PathBuf = typed_path(&typed)?.components().collect();
        let (asked, stations) = (path.clone(), cx.settings.stations.clone());
        let answer = self.recognised.ask(context, path.clone(), move || {
            let names = |card: &CardFile| {
                Station::continued_by(card, &stations)
                    .into_iter()
                    .map(|station| station.name.clone())
                    .collect()
            };
            let found = CardFile::open(&asked).map(|card| (card.path().to_owned(), names(&card)));
            (asked, found)
        });
        answer.filter(|(answered, _)| *answered == path).map(|(_, found)| found.clone())
    }

    /// Returns the data file of the station that is chosen. `continued` are those that the card continues.
    fn station_row(
        &mut self,
        ui: &mut Ui,
        cx: &UiContext<'_>,
        continued: Option<&[StationName]>,
    ) -> Option<PathBuf> {
        let (text, loggers) = (cx.text, Station::reading_cards(&cx.settings.stations));
        let is_continued = |station: &Option<StationName>| {
            continued.into_iter().flatten().any(|name| Some(name) == station.as_ref())
        };
        if let Some([first, ..]) = continued.filter(|_| !self.is_picked && !is_continued(&self.station)) {
            self.station = Some(first.clone());
        }
        let note = match continued {
            None => String::new(),
            Some(_) if is_continued(&self.station) => tr!(text, "dlg-import-continues"),
            Some([]) => tr!(text, "dlg-import-unknown"),
            Some([first, ..]) => tr!(text, "dlg-import-others", name = first.as_str()),
        };
        let place = loggers.iter().position(|(station, _)| Some(&station.name) == self.station.as_ref());
        let (mut picked, label) = (place, tr!(text, "dlg-import-station"));
        let name_of = |place: Option<usize>| {
            place.map_or_else(|| tr!(text, "dlg-import-pick"), |place| loggers[place].0.name.to_string())
        };
        widgets::form_row(ui, &label, Ok(&note), |ui, _| {
            widgets::combo(ui, &label, 260.0, &mut picked, (0..loggers.len()).map(Some), name_of)
        });
        let (station, file) = loggers[picked?];
        self.is_picked |= picked != place;
        self.station = Some(station.name.clone());
        Some(file.to_owned())
    }

    fn begin(&mut self, context: &Context, card: PathBuf, file: PathBuf, start_over: bool) {
        self.work = Some(ProgressTask::spawn(context, move |monitor| {
            let mut imported = Imported::default();
            let import =
                |card: CardFile| card.import(&file, start_over, SystemClock.civil(), monitor, &mut imported);
            let outcome = CardFile::open(&card).and_then(import);
            (imported, outcome)
        }));
    }
}
