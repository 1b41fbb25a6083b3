//! The one place for a station's channels: their names, scales and kinds, the derived ones, and the notes.

mod calibration_rows;
mod form;

use eframe::egui::{Align, Label, Layout, Popup, Sides, Ui, vec2};
use egui_material_icons::icons;

use self::form::{ChannelForm, Recipe};
use super::action::{Action, UiContext};
use super::note_form::NoteForm;
use super::theme;
use super::widgets::{self, Button};
use crate::analysis::{ChannelSettings, ChannelSetup, LogChannels};
use crate::link::{Clock, SystemClock};
use crate::logfile::{LatestValues, Period, Reading, Stamp};
use crate::stations::Station;
use crate::text::{Text, tr};

const NAME_WIDTH: f32 = 170.0;
const VALUE_WIDTH: f32 = 76.0;

/// What is known of the station's channels.
pub struct Known<'a> {
    pub station: &'a Station,
    pub setup: &'a ChannelSetup,
    pub log: &'a LogChannels,
    /// These are the last sample's numbers as the logger wrote them.
    pub raw: Option<&'a LatestValues>,
    /// These are true values, which during a recording may be of another sample than `raw`.
    pub latest: Option<&'a LatestValues>,
}

impl Known<'_> {
    /// Returns what the raw numbers come to, so that the two agree side by side.
    fn true_values(&self) -> Vec<Reading> {
        let Some(raw) = self.raw else { return Vec::new() };
        let mut values = self.setup.convert_live(raw.time, &raw.readings);
        values.retain(|reading| !reading.value.is_nan());
        // A rate cannot be worked out from one sample.
        let is_derived =
            |reading: &&Reading| self.setup.find(&reading.channel).is_some_and(|one| one.formula.is_some());
        values.extend(self.latest.iter().flat_map(|latest| &latest.readings).filter(is_derived).cloned());
        values
    }
}

#[derive(Default)]
pub struct ChannelsPage {
    form: Option<ChannelForm>,
    note: Option<NoteForm>,
}

impl ChannelsPage {
    /// Returns whether the user wants to go back to the chart.
    pub fn toolbar(&mut self, ui: &mut Ui, cx: &mut UiContext<'_>, known: &Known<'_>) -> bool {
        let text = cx.text;
        let back =
            |ui: &mut Ui| Button::new(tr!(text, "channels-back")).icon(icons::ICON_ARROW_BACK).clicked(ui);
        let buttons = |ui: &mut Ui| {
            if !known.station.kind().is_watched()
                && Button::new(tr!(text, "commissioning-title"))
                    .icon(icons::ICON_CHECKLIST)
                    .hint(tr!(text, "commissioning-hint"))
                    .clicked(ui)
            {
                cx.act(Action::Commissioning(known.station.name.clone()));
            }
            let no_channels = known.log.all.is_empty().then(|| tr!(text, "channels-none"));
            let add = Button::new(tr!(text, "channel-derive"))
                .icon(icons::ICON_ADD)
                .disabled_if(no_channels)
                .show(ui);
            widgets::menu(Popup::menu(&add), |ui| {
                for recipe in Recipe::ALL {
                    if ui.button(recipe.name(text)).clicked() {
                        self.form = Some(ChannelForm::for_derived(text, recipe, known));
                    }
                }
            });
        };
        Sides::new().height(theme::CONTROL_HEIGHT).show(ui, back, buttons).0
    }

    pub fn show_channels(&mut self, ui: &mut Ui, cx: &mut UiContext<'_>, known: &Known<'_>) {
        let (text, all) = (cx.text, known.setup.all(known.log));
        widgets::card(ui, icons::ICON_TUNE, &tr!(text, "channels"), |ui| {
            if all.is_empty() {
                return widgets::note(ui, tr!(text, "channels-none"));
            }
            widgets::note(ui, tr!(text, "channels-note"));
            ui.spacing_mut().item_spacing.y = 0.0;
            let headings = ["cli-channel", "channel-raw", "channel-value", "channel-settings"]
                .map(|id| theme::caption(text.message(id, &[])));
            row(ui, headings, |_| ());
            let values = known.true_values();
            for settings in &all {
                ui.separator();
                if ui.push_id(&settings.channel, |ui| channel_row(ui, text, settings, known, &values)).inner {
                    self.form = Some(ChannelForm::editing(text, settings));
                }
            }
        });
        ChannelForm::show(&mut self.form, ui, cx, known);
    }

    pub fn show_notes(&mut self, ui: &mut Ui, cx: &mut UiContext<'_>, known: &Known<'_>) {
        let text = cx.text;
        widgets::card(ui, icons::ICON_CHAT_BUBBLE, &tr!(text, "notes"), |ui| {
            if known.setup.notes.is_empty() {
                widgets::note(ui, tr!(text, "notes-advice"));
            }
            if Button::new(tr!(text, "note-new")).icon(icons::ICON_ADD).clicked(ui) {
                let now = Stamp::from(known.station.time_at(&SystemClock.zoned()));
                self.note = Some(NoteForm::for_new(text, Period { from: now, to: now }));
            }
            for note in known.setup.notes.iter().rev() {
                let words = |ui: &mut Ui| ui.add(Label::new(text.note(note, known.setup)).truncate());
                let edit =
                    |ui: &mut Ui| Button::icon_only(icons::ICON_EDIT, tr!(text, "note-edit")).clicked(ui);
                if Sides::new().height(theme::CONTROL_HEIGHT).shrink_left().show(ui, words, edit).1 {
                    self.note = Some(NoteForm::editing(text, note));
                }
            }
        });
        NoteForm::show(&mut self.note, ui, cx, &known.station.name, known.setup, known.log);
    }
}

/// Returns whether the user wants to edit the channel.
fn channel_row(
    ui: &mut Ui,
    text: Text,
    settings: &ChannelSettings,
    known: &Known<'_>,
    values: &[Reading],
) -> bool {
    let value = |readings: &[Reading], name: &str| {
        let reading = readings.iter().find(|reading| reading.channel == name)?;
        Some(text.decimal(reading.value, reading.decimals.into()))
    };
    let cells = [
        theme::strong(settings.shown_name()),
        theme::caption(known.raw.and_then(|raw| value(&raw.readings, &settings.channel)).unwrap_or_default()),
        theme::strong(value(values, settings.shown_name()).unwrap_or_else(|| "–".to_owned())),
        theme::caption(text.channel_settings(settings).join(" · ")),
    ];
    row(ui, cells, |ui| {
        Button::icon_only(icons::ICON_EDIT, tr!(text, "channel-edit", name = settings.shown_name()))
            .clicked(ui)
    })
}

fn row<R>(
    ui: &mut Ui,
    [name, raw, value, about]: [eframe::egui::RichText; 4],
    end: impl FnOnce(&mut Ui) -> R,
) -> R {
    let (left, right) = (Layout::left_to_right(Align::Center), Layout::right_to_left(Align::Center));
    let cells = |ui: &mut Ui| {
        for (words, width, layout) in
            [(name, NAME_WIDTH, left), (raw, VALUE_WIDTH, right), (value, VALUE_WIDTH, right)]
        {
            ui.allocate_ui_with_layout(vec2(width, theme::CONTROL_HEIGHT), layout, |ui| {
                ui.set_min_width(width);
                ui.add(Label::new(words).truncate());
            });
        }
        ui.add_space(theme::GAP);
        ui.add(Label::new(about).truncate());
    };
    Sides::new().height(theme::CONTROL_HEIGHT).shrink_left().show(ui, cells, end).1
}
