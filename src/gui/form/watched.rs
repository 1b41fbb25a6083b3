//! The rows of the form for a file that another program writes, and the line that says what is in it.

use std::path::{Path, PathBuf};

use eframe::egui::{CollapsingHeader, Context, Ui};

use super::fields::Fields;
use super::{Form, suggested_file};
use crate::engine::WatchError;
use crate::gui::action::UiContext;
use crate::gui::background::ProgressTask;
use crate::gui::widgets::{self, Tone};
use crate::logfile::{Choices, DateOrder, DecimalMark, Origin, Snapshot};
use crate::stations::{Draft, Field, Kind, StationName};
use crate::store::{Home, Settings};
use crate::text::{Explain, Text, tr};

/// What the form's file holds, read in the background as the station would read it.
#[derive(Default)]
pub(super) struct Preview {
    asked: Option<(PathBuf, Choices)>,
    reading: Option<ProgressTask<Result<Snapshot, WatchError>>>,
    found: Option<Result<Snapshot, WatchError>>,
}

impl Preview {
    fn update(&mut self, context: &Context, wanted: Option<(PathBuf, Choices)>) {
        if wanted != self.asked {
            let reading = wanted.clone().map(|(file, choices)| {
                ProgressTask::spawn(context, move |monitor| {
                    let origin = Origin { choices, ..Origin::file(&file) };
                    Snapshot::read(&origin, None, monitor).map_err(|error| WatchError::new(&file, error))
                })
            });
            *self = Self { asked: wanted, reading, found: None };
        }
        if let Some(found) = ProgressTask::finish(&mut self.reading) {
            self.found = Some(found);
        }
    }

    fn show(&self, ui: &mut Ui, text: Text) {
        match &self.found {
            Some(Ok(snapshot)) => {
                let warnings = text.snapshot_warnings(snapshot);
                let is_sound = snapshot.index.counts.samples > 0 && warnings.is_empty();
                let advice = warnings
                    .into_iter()
                    .map(|warning| warning.what)
                    .chain(text.how_it_was_read(&snapshot.index));
                let tone = if is_sound { Tone::Good } else { Tone::Warning };
                widgets::status_line(
                    ui,
                    tone,
                    text.snapshot(snapshot),
                    &advice.collect::<Vec<_>>().join("\n"),
                );
            }
            Some(Err(error)) if error.needs_choice() => widgets::status_line(
                ui,
                Tone::Warning,
                error.explain(text).what,
                &tr!(text, "watched-choose-below"),
            ),
            Some(Err(error)) => widgets::problem(ui, Tone::Warning, error.explain(text)),
            None if self.reading.is_some() => widgets::spinner_line(ui, tr!(text, "watched-reading")),
            None => widgets::status_line(ui, Tone::Neutral, tr!(text, "watched-pick"), ""),
        }
    }
}

impl Form {
    /// Returns the form for a new station that watches `file`, and is named after it if that name is free.
    pub fn for_file(
        context: &Context,
        text: Text,
        (settings, home): (&Settings, &Home),
        file: &Path,
        choices: &Choices,
    ) -> Self {
        let mut form = Self { file_follows_name: false, ..Self::for_new(context, text, settings, home) };
        form.draft.set(Field::Kind, Kind::File.code());
        form.draft.set(Field::File, file.display());
        form.draft.set_choices(choices);
        let stem = file.file_stem().unwrap_or_default().to_string_lossy();
        if stem.parse::<StationName>().is_ok() && settings.station(&stem).is_err() {
            form.draft.set(Field::Name, stem);
        }
        form
    }

    /// A device must not inherit another program's file, and a file that Campo suggested is not worth watching.
    pub(super) fn on_watching_changed(&mut self, home: &Home) {
        let is_watched = self.draft.kind().is_watched();
        let saved = self.original.as_ref().filter(|saved| saved.kind().is_watched() == is_watched);
        let file = match saved {
            Some(saved) => Draft::from(saved).get(Field::File).to_owned(),
            None if is_watched => String::new(),
            None => suggested_file(home, self.draft.get(Field::Name)),
        };
        self.draft.set(Field::File, file);
        self.file_follows_name = self.original.is_none() && !is_watched;
    }

    /// Returns the file and the choices, unless one of them is wrong. The other fields have no say in it.
    fn file_to_preview(&self, home: &Home) -> Option<(PathBuf, Choices)> {
        let mut draft = Draft::default();
        draft.set(Field::Name, "?");
        for &field in [Field::Kind, Field::File].iter().chain(Kind::File.facts().fields) {
            draft.set(field, self.draft.get(field));
        }
        let station = draft.validate(home.data_folder()).ok()?;
        Some((station.file.clone()?, station.choices()))
    }

    /// Returns whether Browse was clicked.
    pub(super) fn watched_rows(&mut self, ui: &mut Ui, cx: &UiContext<'_>, errors: &super::Errors) -> bool {
        let text = cx.text;
        self.preview.update(ui.ctx(), self.file_to_preview(cx.home));
        let mut fields = Fields { draft: &mut self.draft, errors, text };
        let note = tr!(text, if self.no_dialog { "no-file-dialog" } else { "watched-only-read" });
        let (_, browses) = fields.file(ui, Field::File, &note);
        widgets::form_row(ui, "", Ok(""), |ui, _| self.preview.show(ui, text));
        let own = Kind::File.facts().fields;
        let is_needed = matches!(&self.preview.found, Some(Err(error)) if error.needs_choice())
            || errors.iter().any(|(field, _)| own.contains(field));
        CollapsingHeader::new(tr!(text, "watched-how"))
            .id_salt("choices")
            .default_open(own.iter().any(|&field| !fields.draft.get(field).is_empty()))
            .open(is_needed.then_some(true))
            .show_unindented(ui, |ui| choice_rows(ui, &mut fields));
        browses
    }
}

fn choice_rows(ui: &mut Ui, fields: &mut Fields<'_>) {
    let text = fields.text;
    let automatic = || std::iter::once((String::new(), tr!(text, "watched-automatic")));
    let orders = DateOrder::ALL.map(|order| (order.code().to_owned(), text.date_order(order)));
    fields.choice(ui, Field::Dates, "", automatic().chain(orders).collect::<Vec<_>>());
    let marks = DecimalMark::ALL
        .map(|mark| (mark.code().to_owned(), text.message(&format!("watched-mark-{}", mark.code()), &[])));
    fields.choice(ui, Field::Numbers, "", automatic().chain(marks).collect::<Vec<_>>());
    for field in [Field::Sheet, Field::Missing] {
        fields.line(ui, field, &tr!(text, "watched-automatic"), &text.field_note(field));
    }
}
