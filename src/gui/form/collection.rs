//! The part of the form that is about unattended collection.

use std::collections::HashSet;

use eframe::egui::{Align, CollapsingHeader, Layout, Popup, Ui};
use egui_material_icons::icons;

use super::fields::Fields;
use super::{Checked, Form};
use crate::gui::action::{Action, Dialog, UiContext};
use crate::gui::service_switch;
use crate::gui::widgets::{self, Button};
use crate::stations::{CollectFrom, CollectionSettings, Field, Limit, Station};
use crate::text::{Text, tr};

impl Form {
    /// A new limit can be picked from `channels`.
    pub fn show_collection(&mut self, ui: &mut Ui, cx: &mut UiContext<'_>, channels: &[&str]) {
        let (text, checked) = (cx.text, self.check(cx));
        let is_watched = self.draft.kind().is_watched();
        let title = tr!(text, if is_watched { "watched-schedule-title" } else { "schedule-title" });
        widgets::card(ui, icons::ICON_EVENT_REPEAT, &title, |ui| {
            let mut errors = checked.as_ref().err().cloned().unwrap_or_default();
            // A limit that was just added is no mistake yet.
            let unfilled = self.draft.get(Field::Limit).lines().any(|limit| limit.ends_with("=.."));
            errors.retain(|(field, _)| !(unfilled && *field == Field::Limit));
            let mut fields = Fields { draft: &mut self.draft, errors: &errors, text };
            let is_unattended = self.original.as_ref().is_some_and(Station::is_unattended);
            let rows = if is_watched { watched_rows } else { device_rows };
            rows(ui, cx, &mut fields, Extras { timing: &mut self.timing, channels, is_unattended });
            ui.add_space(4.0);
            ui.horizontal(|ui| {
                self.save_button(ui, cx, &checked);
                self.revert_button(ui, text, &checked);
                ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                    self.apply_button(ui, cx, &checked)
                });
            });
        });
    }

    fn apply_button(&self, ui: &mut Ui, cx: &mut UiContext<'_>, checked: &Checked) {
        let (text, Some(model)) = (cx.text, self.replacing()) else { return };
        let has_others =
            cx.settings.stations.iter().any(|other| other.can_be_collected() && other.name != *model);
        let button = Button::new(tr!(text, "apply-to-others"))
            .icon(icons::ICON_CHECKLIST)
            .disabled_if((!has_others).then(|| tr!(text, "apply-no-others")))
            .disabled_if((!self.is_unchanged(checked)).then(|| tr!(text, "apply-save-first")));
        if button.clicked(ui) {
            cx.act(Action::Show(Dialog::ApplyToMany(model.clone(), HashSet::new())));
        }
    }
}

/// What the rows need besides the draft.
struct Extras<'a> {
    timing: &'a mut Option<Field>,
    channels: &'a [&'a str],
    /// The saved station has work that the service could do.
    is_unattended: bool,
}

fn device_rows(ui: &mut Ui, cx: &mut UiContext<'_>, fields: &mut Fields<'_>, extras: Extras<'_>) {
    let (text, Extras { timing, channels, is_unattended }) = (cx.text, extras);
    timing_rows(ui, fields, timing);
    if fields.draft.kind().has(Field::Record) {
        fields.line(
            ui,
            Field::Record,
            &tr!(text, "for-example", example = "10s"),
            &text.field_note(Field::Record),
        );
    }
    if is_unattended {
        widgets::form_row(ui, "", Ok(""), |ui, _| ui.vertical(|ui| service_switch::show(ui, cx)));
    }
    if fields.draft.kind().has(Field::CollectFrom) && !fields.draft.get(Field::Phone).is_empty() {
        let options = CollectFrom::ALL.map(|source| {
            (source.code().to_owned(), text.message(&format!("source-{}", source.code()), &[]))
        });
        fields.choice(ui, Field::CollectFrom, &tr!(text, "form-source-note"), options);
    }
    fields.row(ui, Field::Limit, &tr!(text, "form-limit-note"), |ui, value, _| {
        ui.vertical(|ui| limits(ui, text, value, channels));
    });
    let invalid =
        fields.errors.iter().any(|(field, _)| (Field::CallLimit..=Field::SilentAfter).contains(field));
    let header =
        CollapsingHeader::new(tr!(text, "schedule-more")).id_salt("more").open(invalid.then_some(true));
    header.show_unindented(ui, |ui| advanced_rows(ui, fields));
}

/// The limits of a watched file need no collection, so a schedule is offered only with an export.
fn watched_rows(ui: &mut Ui, cx: &mut UiContext<'_>, fields: &mut Fields<'_>, extras: Extras<'_>) {
    let text = cx.text;
    let example = |example: &str| tr!(text, "for-example", example = example);
    fields.row(ui, Field::Limit, &tr!(text, "watched-limit-note"), |ui, value, _| {
        ui.vertical(|ui| limits(ui, text, value, extras.channels));
    });
    fields.line(ui, Field::SilentAfter, &example("2h"), &tr!(text, "watched-silent-note"));
    if extras.is_unattended {
        widgets::form_row(ui, "", Ok(""), |ui, _| ui.vertical(|ui| service_switch::show(ui, cx)));
    }
    fields.path(ui, Field::Export, &example("serra.xlsx"), &tr!(text, "watched-export-note"));
    if [Field::Export, Field::Every, Field::At].iter().any(|&field| !fields.draft.get(field).is_empty()) {
        timing_rows(ui, fields, extras.timing);
    }
}

/// `timing` is the field that is shown, which may be empty while it is typed in.
fn timing_rows(ui: &mut Ui, fields: &mut Fields<'_>, timing: &mut Option<Field>) {
    let text = fields.text;
    let choices = [
        (None, "schedule-none"),
        (Some(Field::Every), "schedule-every"),
        (Some(Field::At), "schedule-daily"),
    ];
    *timing =
        [Field::Every, Field::At].into_iter().find(|&field| !fields.draft.get(field).is_empty()).or(*timing);
    let note = if timing.is_some() { tr!(text, "schedule-note") } else { String::new() };
    let clicked = widgets::form_row(ui, &tr!(text, "schedule-when"), Ok(&note), |ui, _| {
        widgets::segments(ui, Some(*timing), choices.map(|(choice, id)| (choice, text.message(id, &[]))))
    });
    if let Some(chosen) = clicked.filter(|chosen| chosen != timing) {
        *timing = chosen;
        for (field, first) in [(Field::Every, "6h"), (Field::At, "06:00")] {
            fields.draft.set(field, if chosen == Some(field) { first } else { "" });
        }
    }
    if let Some(field) = *timing {
        let note = if field == Field::Every { tr!(text, "form-every-note") } else { String::new() };
        fields.line(ui, field, "", &note);
    }
}

fn advanced_rows(ui: &mut Ui, fields: &mut Fields<'_>) {
    let text = fields.text;
    let example = |example: &str| tr!(text, "for-example", example = example);
    let usual = if fields.draft.get(Field::Phone).is_empty() {
        example("30m")
    } else {
        CollectionSettings::USUAL_CALL_LIMIT.to_string()
    };
    fields.line(ui, Field::CallLimit, &usual, &tr!(text, "form-call-limit-note"));
    if fields.draft.kind().has(Field::MaxDrift) {
        fields.line(ui, Field::MaxDrift, &example("2m"), &tr!(text, "form-max-drift-note"));
        fields.switch(ui, Field::StandardTime);
    }
    fields.path(ui, Field::Export, &example("serra.xlsx"), &tr!(text, "form-export-note"));
    fields.line(ui, Field::SilentAfter, &example("48h"), &tr!(text, "form-silent-note"));
}

fn limits(ui: &mut Ui, text: Text, value: &mut String, channels: &[&str]) {
    let mut rows: Vec<[String; 4]> =
        value.lines().filter_map(Limit::parts).map(|parts| parts.map(str::to_owned)).collect();
    let mut removed = None;
    for (index, [channel, least, most, duration]) in rows.iter_mut().enumerate() {
        let row = |ui: &mut Ui| {
            let name = tr!(text, "limit-channel");
            ui.add(widgets::text_field(channel, &name, 110.0)).accessible_name(name.clone());
            for (end, name) in [(least, tr!(text, "limit-least")), (most, tr!(text, "limit-most"))] {
                widgets::labelled_field(ui, &name, end, "", 52.0);
                // `=` and `..` separate a limit's parts, so a number must not hold them.
                *end = end.replace('=', "").replace("..", ".");
            }
            widgets::labelled_field(ui, &tr!(text, "limit-duration"), duration, "0m", 56.0);
            duration.retain(|letter| letter != '=');
            if Button::icon_only(icons::ICON_DELETE, tr!(text, "limit-remove")).clicked(ui) {
                removed = Some(index);
            }
        };
        ui.push_id(index, |ui| ui.horizontal(row));
    }
    if let Some(index) = removed {
        rows.remove(index);
    }
    let add = Button::new(tr!(text, "limit-add")).icon(icons::ICON_ADD).show(ui);
    let mut added = (add.clicked() && channels.is_empty()).then_some("");
    if !channels.is_empty() {
        widgets::menu(Popup::menu(&add), |ui| {
            eframe::egui::ScrollArea::vertical().max_height(300.0).show(ui, |ui| {
                added = channels.iter().copied().filter(|channel| ui.button(*channel).clicked()).last();
            });
        });
    }
    rows.extend(added.map(|channel| [channel, "", "", ""].map(str::to_owned)));
    let lines = rows.iter().map(|parts| Limit::join(parts.each_ref().map(String::as_str)));
    *value = lines.collect::<Vec<_>>().join("\n");
}
