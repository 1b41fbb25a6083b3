//! A station's settings: checked as they are typed, and testable before they are saved.

mod collection;
mod fields;
mod find;
mod port_watch;
mod watched;

use std::path::Path;

use eframe::egui::{CollapsingHeader, Context, Ui};
use egui_material_icons::icons;

use self::fields::Fields;
use self::port_watch::PortWatch;
use self::watched::Preview;
use super::action::{Action, StationAction, UiContext};
use super::activity;
use super::background::Task;
use super::picker::{self, Picked, Purpose};
use super::tracker::{JobTracker, ShowResult};
use super::widgets::{self, Button, Tone};
use crate::engine::find::{Finding, Search};
use crate::engine::{Event, Job, Notice, Request};
use crate::stations::{Draft, Field, InputError, Kind, Section, Shape, Station, StationName};
use crate::store::{Home, Settings};
use crate::text::{Explain, Text, tr};

type Errors = [(Field, InputError)];
type Checked = Result<Station, Vec<(Field, InputError)>>;

pub struct Form {
    draft: Draft,
    /// A new station has no original.
    original: Option<Station>,
    /// A new station is being made like this one.
    pub copied: Option<StationName>,
    /// The file is named after the station until the user chooses one.
    file_follows_name: bool,
    ports: Option<PortWatch>,
    preview: Preview,
    picking: Task<Picked>,
    /// This field's Browse button was clicked last.
    browsed: Field,
    no_dialog: bool,
    /// The chosen kind of schedule is typed in this field.
    timing: Option<Field>,
    test: JobTracker,
    /// This holds the station as it was last tested, and the device that answered.
    tested: Option<(Station, String)>,
    /// The user was asked whether to make this search.
    offered: Option<Search>,
    finding: Option<Finding>,
    /// What lies under the form has changed, and is to be scrolled into view.
    has_news: bool,
}

impl Form {
    pub fn for_new(context: &Context, text: Text, settings: &Settings, home: &Home) -> Self {
        let mut names = (1_u32..).map(|number| tr!(text, "form-default-name", number = number));
        let name = names.find(|name| settings.station(name).is_err()).unwrap_or_default();
        let mut draft = Draft::default();
        draft.set(Field::Kind, Kind::default().code());
        draft.set(Field::File, suggested_file(home, &name));
        draft.set(Field::Name, name);
        Self::new(context, draft, None)
    }

    pub fn for_copy(context: &Context, text: Text, settings: &Settings, original: &Station) -> Self {
        let stem: String = original.name.as_str().chars().take(StationName::MAX_LENGTH - 12).collect();
        let names = (1_u32..).map(|number| tr!(text, "copy-name", name = stem.as_str(), number = number));
        let name = names.filter(|name| settings.station(name).is_err()).find_map(|name| name.parse().ok());
        let draft = original.copy_named(name.as_ref().unwrap_or(&original.name));
        Self { copied: Some(original.name.clone()), ..Self::new(context, draft, None) }
    }

    pub fn editing(context: &Context, station: &Station) -> Self {
        Self::new(context, station.into(), Some(station.clone()))
    }

    fn new(context: &Context, draft: Draft, original: Option<Station>) -> Self {
        let file_follows_name = original.is_none();
        Self {
            draft,
            original,
            copied: None,
            file_follows_name,
            ports: None,
            preview: Preview::default(),
            picking: Task::default(),
            browsed: Field::File,
            no_dialog: false,
            timing: None,
            test: JobTracker::new(context),
            tested: None,
            offered: None,
            finding: None,
            has_news: false,
        }
    }

    pub fn is_testing(&self) -> bool {
        self.test.is_busy()
    }

    /// The test of a search's own station is that search.
    pub fn test_request(&mut self, station: Station) -> Request {
        let search = self.offered.take().filter(|search| search.station == station);
        let job = search.map_or(Job::Test, |search| Job::Find(Box::new(search)));
        let mut request = self.test.request(&station, job, ShowResult::All);
        if let Job::Find(search) = &mut request.job {
            search.cancel = request.cancel.clone();
            self.test.notices.clear();
        }
        (self.tested, self.finding, self.has_news) = (Some((station, String::new())), None, true);
        request
    }

    pub fn stop_test(&self) {
        self.test.cancel();
    }

    pub fn poll(&mut self) {
        while let Some(event) = self.test.next_event() {
            match (event, &mut self.tested) {
                (Event::Answered(Some(device)), Some((_, found))) => *found = device,
                (Event::Notice(Notice::OtherBaud(baud)), Some((_, found))) => {
                    self.draft.set(Field::Baud, baud);
                    self.test.notices.clear();
                    *found += &format!(", {baud} baud");
                }
                (Event::Found(finding), _) => self.take_finding(finding),
                (Event::Finished(_), _) => self.has_news = true,
                _ => {}
            }
        }
        match self.picking.take() {
            Some(Picked::File(path)) => {
                self.draft.set(self.browsed, path.display());
                self.file_follows_name &= self.browsed != Field::File;
            }
            Some(Picked::NoDialog) => self.no_dialog = true,
            Some(Picked::Cancelled) | None => {}
        }
    }

    /// Stops looking for ports until the form is shown again, when a watched file is also read anew.
    pub fn on_hidden(&mut self) {
        (self.ports, self.preview) = (None, Preview::default());
    }

    fn replacing(&self) -> Option<&StationName> {
        self.original.as_ref().map(|station| &station.name)
    }

    fn check(&self, cx: &UiContext<'_>) -> Checked {
        let mut draft = self.draft.clone();
        if !draft.kind().keeps_log() {
            draft.set(Field::File, "");
        }
        // A hidden field must not make the station invalid.
        let (kind, no_file) = (draft.kind(), draft.get(Field::File).trim().is_empty());
        for field in Field::ALL {
            if !kind.has(field) || (no_file && field.is_collection_setting()) {
                draft.set(field, "");
            }
        }
        if draft.get(Field::Phone).trim().is_empty() {
            draft.set(Field::CollectFrom, "");
        }
        let station = draft.validate(cx.home.data_folder())?;
        cx.settings.clash(&station, self.replacing()).map_or(Ok(station), |clash| Err(vec![clash]))
    }

    /// `can_leave` offers a way back from a new station.
    pub fn show(&mut self, ui: &mut Ui, cx: &mut UiContext<'_>, can_leave: bool) {
        let text = cx.text;
        let checked = self.check(cx);
        widgets::card(ui, icons::ICON_SETTINGS, &tr!(text, "form-title"), |ui| {
            self.fields(ui, cx, checked.as_ref().err().map_or(&[], Vec::as_slice));
            ui.add_space(4.0);
            ui.horizontal(|ui| self.buttons(ui, cx, &checked, can_leave));
        });
        let under = ui.scope(|ui| self.show_test(ui, cx)).response;
        if std::mem::take(&mut self.has_news) {
            under.scroll_to_me(None);
        }
    }

    /// Shows how a test or a search is going, or how it ended.
    fn show_test(&mut self, ui: &mut Ui, cx: &mut UiContext<'_>) {
        let text = cx.text;
        if self.test.job().is_some() {
            activity::running(ui, text, &self.test, true);
        }
        self.show_finding(ui, text);
        let Some((station, found)) = &self.tested else { return };
        activity::problems(ui, cx, &mut self.test, station, None);
        if matches!(self.test.outcome, Some((Job::Test, Ok(()))))
            && widgets::banner(ui, text, Tone::Good, [&tr!(text, "form-test-passed"), found], None)
        {
            self.test.outcome = None;
        }
    }

    fn fields(&mut self, ui: &mut Ui, cx: &mut UiContext<'_>, errors: &Errors) {
        let text = cx.text;
        let (search, was_watched) = (self.possible_search(cx), self.draft.kind().is_watched());
        let mut fields = Fields { draft: &mut self.draft, errors, text };
        if fields.line(ui, Field::Name, "", "") && self.file_follows_name {
            let (name, original) = (fields.draft.get(Field::Name), self.copied.as_ref());
            match original
                .and_then(|original| cx.settings.station(original.as_str()).ok())
                .zip(name.parse().ok())
            {
                Some((original, name)) => {
                    let copy = original.copy_named(&name);
                    fields.draft.set(Field::Export, copy.get(Field::Export));
                    if !was_watched && !original.kind().is_watched() {
                        fields.draft.set(Field::File, copy.get(Field::File));
                    }
                }
                None => fields.draft.set(Field::File, suggested_file(cx.home, name)),
            }
        }
        let wants_search = find::kind_row(ui, &mut fields, search.as_ref().err().cloned());
        if self.draft.kind().is_watched() != was_watched {
            self.on_watching_changed(cx.home);
        }
        let browse = if self.draft.kind().is_watched() {
            self.watched_rows(ui, cx, errors).then_some(Field::File)
        } else {
            self.device_rows(ui, text, errors)
        };
        if let (true, Ok(search)) = (wants_search, search) {
            self.offer_search(cx, search);
        }
        if let Some(field) = browse {
            self.browsed = field;
            // A save dialog would ask to replace the very file that is to be continued.
            let start = Path::new(self.draft.get(field));
            self.picking = picker::pick_file(ui.ctx(), Purpose::Open, text.field(field), start);
        }
    }

    /// Returns the field whose Browse button was clicked.
    fn device_rows(&mut self, ui: &mut Ui, text: Text, errors: &Errors) -> Option<Field> {
        let watch = self.ports.get_or_insert_with(|| PortWatch::start(ui.ctx()));
        // An adapter that is plugged in while the port is still empty is surely the one meant.
        if let Some(adapter) = watch.refresh().filter(|_| self.draft.get(Field::Port).is_empty()) {
            self.draft.set(Field::Port, adapter);
        }
        let mut fields = Fields { draft: &mut self.draft, errors, text };
        fields.port(ui, watch.ports());
        if fields.draft.asks_modbus_first() {
            fields.modbus(ui);
        }
        let (facts, mut browse) = (fields.draft.kind().facts(), None);
        let mut file = |fields: &mut Fields<'_>, ui: &mut Ui, field, note| {
            let note =
                if self.no_dialog && self.browsed == field { tr!(text, "no-file-dialog") } else { note };
            let (typed, clicked) = fields.file(ui, field, &note);
            browse = browse.or(clicked.then_some(field));
            typed
        };
        if fields.draft.kind().keeps_log() {
            self.file_follows_name &= !file(&mut fields, ui, Field::File, tr!(text, "form-file-note"));
        }
        fields.line(ui, Field::Phone, "", &tr!(text, "form-phone-note"));
        if !fields.draft.get(Field::Phone).trim().is_empty() || !fields.draft.get(Field::Pin).is_empty() {
            let mut note = tr!(text, "form-pin-note");
            if let Some(more) = facts.pin_message {
                note = format!("{note} {}", tr!(text, more));
            }
            fields.line(ui, Field::Pin, "0000", &note);
        }
        for &field in facts.fields.iter().filter(|field| field.section() == Section::Main) {
            match field.shape() {
                Shape::Path => _ = file(&mut fields, ui, field, text.field_note(field)),
                _ => fields.kind_setting(ui, field),
            }
        }
        let invalid = errors.iter().any(|(field, _)| field.is_advanced());
        CollapsingHeader::new(tr!(text, "form-advanced"))
            .id_salt("advanced")
            .open(invalid.then_some(true))
            .show_unindented(ui, |ui| fields.advanced(ui));
        browse
    }

    /// Returns the reason why the form can be neither saved nor tested now.
    fn disabled_reason(&self, text: Text, checked: &Checked) -> Option<String> {
        match checked.as_ref().err().and_then(|errors| errors.first()) {
            Some((_, error)) => Some(error.explain(text).what),
            None => self.is_testing().then(|| tr!(text, "finish-first")),
        }
    }

    fn is_unchanged(&self, checked: &Checked) -> bool {
        checked.as_ref().ok() == self.original.as_ref()
    }

    fn save_button(&self, ui: &mut Ui, cx: &mut UiContext<'_>, checked: &Checked) {
        let text = cx.text;
        let save = Button::new(tr!(text, "form-save"))
            .icon(icons::ICON_CHECK)
            .primary()
            .disabled_if(self.disabled_reason(text, checked));
        let unchanged = self.is_unchanged(checked).then(|| tr!(text, "form-unchanged"));
        if let (true, Ok(station)) = (save.disabled_if(unchanged).clicked(ui), checked) {
            cx.act(Action::Save(Box::new(station.clone()), self.replacing().cloned()));
        }
    }

    fn revert_button(&mut self, ui: &mut Ui, text: Text, checked: &Checked) {
        if let Some(original) = self.original.as_ref().filter(|_| !self.is_unchanged(checked))
            && Button::new(tr!(text, "form-revert")).quiet().clicked(ui)
        {
            (self.draft, self.timing, self.finding) = (original.into(), None, None);
        }
    }

    fn buttons(&mut self, ui: &mut Ui, cx: &mut UiContext<'_>, checked: &Checked, can_leave: bool) {
        let text = cx.text;
        let testing = self.is_testing().then(|| tr!(text, "finish-first"));
        self.save_button(ui, cx, checked);
        let test = Button::new(tr!(text, "form-test"))
            .icon(icons::ICON_CABLE)
            .disabled_if(self.disabled_reason(text, checked));
        if let (true, Ok(station)) = (!self.draft.kind().is_watched() && test.clicked(ui), checked) {
            cx.act(Action::Test(Box::new(station.clone()), self.replacing().cloned()));
        }
        self.revert_button(ui, text, checked);
        match &self.original {
            None if can_leave && Button::new(tr!(text, "cancel")).disabled_if(testing).clicked(ui) => {
                cx.act(Action::AddStation(false))
            }
            None => {}
            Some(original) => {
                ui.with_layout(eframe::egui::Layout::right_to_left(eframe::egui::Align::Center), |ui| {
                    if Button::new(tr!(text, "form-remove")).icon(icons::ICON_DELETE).danger().clicked(ui) {
                        let question = tr!(text, "ask-remove", name = original.name.as_str());
                        let remove = Action::Station(original.name.clone(), StationAction::Remove);
                        cx.ask(tr!(text, "form-remove-verb"), question, remove);
                    }
                    if Button::new(tr!(text, "duplicate-station")).icon(icons::ICON_CONTENT_COPY).clicked(ui)
                    {
                        cx.station_action(original, StationAction::Duplicate);
                    }
                });
            }
        }
    }
}

fn suggested_file(home: &Home, station_name: &str) -> String {
    let stem = station_name.parse().map_or_else(|_| "log".into(), |name: StationName| name.file_stem());
    home.data_file(&stem).display().to_string()
}
