//! The form for one channel. It is checked as it is typed, and shows what the last sample would then read.

use eframe::egui::{Align, Layout, Popup, ScrollArea, Ui};
use egui_material_icons::icons;

use super::Known;
use super::calibration_rows::CalibrationRows;
use crate::analysis::{
    Calibration, ChannelError, ChannelSettings, ChannelSetup, Formula, LogChannels, parse_number,
};
use crate::gui::action::{Action, UiContext};
use crate::gui::dialogs;
use crate::gui::widgets::{self, Button, Tone};
use crate::link::{Clock, SystemClock};
use crate::logfile::{ChannelKind, name_and_unit};
use crate::text::{Explain, Text, problem, tr};

/// The menu offers these derived channels.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Recipe {
    DewPoint,
    Deficit,
    Rate,
    Free,
}

impl Recipe {
    pub const ALL: [Self; 4] = [Self::DewPoint, Self::Deficit, Self::Rate, Self::Free];

    pub fn name(self, text: Text) -> String {
        match self {
            Self::DewPoint => tr!(text, "recipe-dew-point"),
            Self::Deficit => tr!(text, "recipe-deficit"),
            Self::Rate => tr!(text, "recipe-rate"),
            Self::Free => tr!(text, "recipe-free"),
        }
    }

    fn function(self) -> &'static str {
        match self {
            Self::DewPoint => "dewpoint",
            Self::Deficit => "vpd",
            Self::Rate => "rate",
            Self::Free => "",
        }
    }
}

pub struct ChannelForm {
    /// A new derived channel has none.
    original: Option<ChannelSettings>,
    name: String,
    unit: String,
    formula: Option<String>,
    /// While a channel is made from the menu, its inputs are picked and its formula follows.
    picked: Option<(Recipe, Vec<(String, String)>)>,
    kind: Option<ChannelKind>,
    wraps_at: String,
    decimals: Option<u8>,
    calibrations: Vec<CalibrationRows>,
}

impl ChannelForm {
    pub fn editing(text: Text, settings: &ChannelSettings) -> Self {
        let [name, unit] = name_and_unit(settings.shown_name()).map(str::to_owned);
        let has_first = settings.calibrations.iter().any(|calibration| calibration.from.is_none());
        let first = (!has_first).then(CalibrationRows::default);
        Self {
            original: Some(settings.clone()),
            name,
            unit,
            formula: settings.formula.as_ref().map(Formula::to_string),
            picked: None,
            kind: settings.kind,
            wraps_at: settings.wraps_at.map(|size| text.exact(size)).unwrap_or_default(),
            decimals: settings.decimals,
            calibrations: first
                .into_iter()
                .chain(settings.calibrations.iter().map(|one| CalibrationRows::of(text, one)))
                .collect(),
        }
    }

    /// The inputs are first guessed from the channels' units and kinds.
    pub fn for_derived(text: Text, recipe: Recipe, known: &Known<'_>) -> Self {
        let all = known.setup.all(known.log);
        let guess = |is_it: &dyn Fn(&ChannelSettings) -> bool| {
            all.iter().find(|one| is_it(one)).map(|one| one.shown_name().to_owned()).unwrap_or_default()
        };
        let with_unit =
            |unit: &str| guess(&|one| name_and_unit(one.shown_name())[1].trim_start_matches('°') == unit);
        let of_air = || {
            vec![
                (tr!(text, "recipe-temperature"), with_unit("C")),
                (tr!(text, "recipe-humidity"), with_unit("%")),
            ]
        };
        let counter = guess(&|one| one.kind == Some(ChannelKind::Total));
        let (name, unit, inputs) = match recipe {
            Recipe::DewPoint => (tr!(text, "recipe-dew-point"), "C".to_owned(), of_air()),
            Recipe::Deficit => ("VPD".to_owned(), "kPa".to_owned(), of_air()),
            Recipe::Rate => (
                tr!(text, "recipe-rate-name"),
                format!("{}/h", name_and_unit(&counter)[1]),
                vec![(tr!(text, "channel-kind-total"), counter)],
            ),
            Recipe::Free => Default::default(),
        };
        let (picked, decimals) =
            ((recipe != Recipe::Free).then_some((recipe, inputs)), (recipe == Recipe::DewPoint).then_some(1));
        Self {
            original: None,
            name,
            unit,
            formula: Some(String::new()),
            picked,
            decimals,
            ..Self::editing(text, &ChannelSettings::default())
        }
    }

    fn full_name(&self) -> String {
        let (name, unit) = (self.name.trim(), self.unit.trim());
        // A name keeps its own spelling, such as a space before the bracket, until one of its parts is changed.
        let unchanged = self
            .original
            .iter()
            .flat_map(|original| [original.shown_name(), &original.channel])
            .find(|whole| name_and_unit(whole) == [name, unit]);
        match unchanged {
            Some(whole) => whole.to_owned(),
            None if unit.is_empty() || name.is_empty() => name.to_owned(),
            None => format!("{name}({unit})"),
        }
    }

    fn settings(&self) -> Result<ChannelSettings, ChannelError> {
        let has_wrap = self.kind == Some(ChannelKind::Total) && !self.wraps_at.trim().is_empty();
        Ok(ChannelSettings {
            formula: self.formula.as_deref().map(str::parse).transpose()?,
            name: Some(self.full_name()),
            kind: self.kind,
            wraps_at: has_wrap.then(|| parse_number(&self.wraps_at)).transpose()?,
            decimals: self.decimals,
            calibrations: self
                .calibrations
                .iter()
                .map(CalibrationRows::validate)
                .collect::<Result<_, _>>()?,
            ..self.original.clone().unwrap_or_else(|| ChannelSettings::of(&self.full_name()))
        })
    }

    /// Returns the change that saving makes.
    fn change(
        &self,
        log: &LogChannels,
    ) -> Result<impl FnOnce(&mut ChannelSetup) -> Result<(), ChannelError> + Clone + Send + use<>, ChannelError>
    {
        let (settings, log, is_new) = (self.settings()?, log.clone(), self.original.is_none());
        Ok(
            move |setup: &mut ChannelSetup| {
                if is_new { setup.add_derived(settings, &log) } else { setup.put(settings, &log) }
            },
        )
    }

    /// Shows the form in `slot`, and empties the slot once it is answered.
    pub fn show(slot: &mut Option<Self>, ui: &Ui, cx: &mut UiContext<'_>, known: &Known<'_>) {
        let Some(form) = slot else { return };
        let (text, station, mut is_done) = (cx.text, &known.station.name, false);
        let room = ui.content_rect().height() - 250.0;
        let escaped = dialogs::modal_form(ui, "channel", 680.0, |ui| {
            ui.heading(form.original.as_ref().map_or_else(
                || tr!(text, "channel-derive"),
                |original| tr!(text, "channel-title", name = &original.channel),
            ));
            ui.add_space(4.0);
            ScrollArea::vertical()
                .max_height(room)
                .min_scrolled_height(room)
                .auto_shrink([false, true])
                .show(ui, |ui| form.fields(ui, text, known));
            let mut changed = known.setup.clone();
            let checked =
                form.change(known.log).and_then(|change| change.clone()(&mut changed).map(|()| change));
            ui.separator();
            ui.scope(|ui| {
                ui.set_min_height(40.0);
                match &checked {
                    Ok(_) => form.preview(ui, text, known, &changed),
                    Err(error) => widgets::problem(ui, Tone::Neutral, error.explain(text)),
                }
            });
            dialogs::button_row(ui, |ui| {
                let checked = checked.map_err(|error| error.explain(text).what);
                if let Some(change) = Button::new(tr!(text, "form-save")).primary().submit(ui, checked) {
                    cx.change_setup(station, change);
                    is_done = true;
                }
                is_done |= Button::new(tr!(text, "cancel")).clicked(ui);
                is_done |= ui
                    .with_layout(Layout::left_to_right(Align::Min), |ui| form.remove_button(ui, cx, known))
                    .inner;
            });
        });
        slot.take_if(|_| is_done || escaped);
    }

    fn remove_button(&self, ui: &mut Ui, cx: &mut UiContext<'_>, known: &Known<'_>) -> bool {
        let Some(original) =
            self.original.as_ref().filter(|original| known.setup.channels.contains(original))
        else {
            return false;
        };
        let (text, key, name) = (cx.text, original.channel.clone(), original.shown_name());
        let (verb, question) = match original.formula {
            Some(_) => (tr!(text, "channel-delete"), tr!(text, "channel-ask-delete", name = name)),
            None => (tr!(text, "channel-reset"), tr!(text, "channel-ask-reset", name = name)),
        };
        let refusal = known.setup.clone().remove(&key).err().map(|error| error.explain(text).what);
        let is_clicked = Button::new(verb.clone()).quiet().disabled_if(refusal).clicked(ui);
        if is_clicked {
            cx.ask(
                verb,
                question,
                Action::change_setup(&known.station.name, move |setup| setup.remove(&key).map(drop)),
            );
        }
        is_clicked
    }

    fn fields(&mut self, ui: &mut Ui, text: Text, known: &Known<'_>) {
        widgets::form_row(ui, &tr!(text, "field-name"), Ok(""), |ui, label| {
            ui.add(widgets::text_field(&mut self.name, "", 220.0)).labelled_by(label);
            widgets::labelled_field(ui, &tr!(text, "channel-unit"), &mut self.unit, "", 70.0);
            ui.label(tr!(text, "channel-decimals"));
            let words = |decimals: Option<u8>| {
                decimals.map_or_else(|| tr!(text, "channel-automatic"), |decimals| decimals.to_string())
            };
            widgets::combo(
                ui,
                &tr!(text, "channel-decimals"),
                60.0,
                &mut self.decimals,
                [None].into_iter().chain((0..=6).map(Some)),
                words,
            );
        });
        self.formula_rows(ui, text, known);
        let kind = self.kind.unwrap_or(ChannelKind::Level);
        widgets::form_row(
            ui,
            &tr!(text, "channel-kind"),
            Ok(&text.message(&format!("channel-about-{}", kind.code()), &[])),
            |ui, _| {
                self.kind = widgets::segments(
                    ui,
                    Some(kind),
                    ChannelKind::ALL.map(|kind| (kind, text.channel_kind(kind))),
                )
                .or(self.kind);
            },
        );
        if kind == ChannelKind::Total {
            widgets::form_row(ui, &tr!(text, "channel-wraps-at"), Ok(""), |ui, label| {
                ui.add(widgets::text_field(&mut self.wraps_at, "65536", 90.0)).labelled_by(label);
                widgets::one_line_note(ui, tr!(text, "channel-wraps-note"));
            });
        }
        // A formula can do all that a calibration does.
        if self.formula.is_some()
            && self.original.as_ref().is_none_or(|original| original.calibrations.is_empty())
        {
            return;
        }
        let mut removed = None;
        for (place, rows) in self.calibrations.iter_mut().enumerate() {
            removed = removed.or(ui.push_id(place, |ui| rows.show(ui, text)).inner.then_some(place));
        }
        if let Some(place) = removed {
            self.calibrations.remove(place);
        }
        if Button::new(tr!(text, "channel-change-add")).icon(icons::ICON_ADD).quiet().clicked(ui) {
            let today = known.station.time_at(&SystemClock.zoned()).date().at(0, 0, 0, 0);
            let in_force = self
                .settings()
                .ok()
                .and_then(|settings| settings.calibrations_in_force().pop())
                .unwrap_or_default();
            self.calibrations.push(CalibrationRows::of(text, &Calibration { from: Some(today), ..in_force }));
        }
    }

    fn formula_rows(&mut self, ui: &mut Ui, text: Text, known: &Known<'_>) {
        let Some(formula) = &mut self.formula else { return };
        let all = known.setup.all(known.log);
        let names: Vec<&str> = all
            .iter()
            .filter(|one| Some(*one) != self.original.as_ref())
            .map(ChannelSettings::shown_name)
            .collect();
        if let Some((recipe, inputs)) = &mut self.picked {
            for (label, input) in inputs.iter_mut() {
                let mut chosen = names.iter().copied().find(|name| name == input).unwrap_or_default();
                widgets::form_row(ui, label, Ok(""), |ui, _| {
                    widgets::combo(ui, label, 220.0, &mut chosen, names.iter().copied(), str::to_owned)
                });
                *input = chosen.to_owned();
            }
            let inputs: Vec<String> = inputs.iter().map(|(_, input)| format!("[{input}]")).collect();
            *formula = format!("{}({})", recipe.function(), inputs.join(", "));
            return;
        }
        let about = tr!(
            text,
            "channel-formula-note",
            functions = Formula::functions().collect::<Vec<_>>().join(", ")
        );
        widgets::form_row(ui, &tr!(text, "channel-formula"), Ok(&about), |ui, label| {
            ui.add(widgets::text_field(formula, "[Temp(C)] * 1.8 + 32", 370.0)).labelled_by(label);
            let insert = Button::new(tr!(text, "cli-channel")).icon(icons::ICON_ADD).show(ui);
            widgets::menu(Popup::menu(&insert), |ui| {
                ScrollArea::vertical().max_height(300.0).show(ui, |ui| {
                    for name in names.iter().filter(|name| ui.button(**name).clicked()) {
                        formula.extend(["[", name, "]"]);
                    }
                });
            });
        });
    }

    fn preview(&self, ui: &mut Ui, text: Text, known: &Known<'_>, changed: &ChannelSetup) {
        let (Some(raw), name) = (known.raw, self.full_name()) else { return };
        let converted = changed.convert_live(raw.time, &raw.readings);
        let value = converted
            .iter()
            .find(|one| changed.are_same(&one.channel, &name))
            .filter(|one| !one.value.is_nan());
        let words = match value {
            Some(value) => tr!(
                text,
                "channel-preview",
                time = text.stamp(raw.time),
                value = format!("{} {}", text.decimal(value.value, value.decimals.into()), self.unit.trim())
            ),
            None => tr!(text, "channel-preview-none", time = text.stamp(raw.time)),
        };
        let limit =
            known.station.collection.limits.0.iter().find(|limit| changed.are_same(&limit.channel, &name));
        let is_changed = changed.recipe(&name)
            != known.setup.recipe(self.original.as_ref().map_or(&name, |original| &original.channel));
        match limit.filter(|_| is_changed) {
            Some(limit) => {
                let warning = problem!(
                    text,
                    "error-channel-limit",
                    name = &limit.channel,
                    range = text.range(limit.bounds)
                );
                widgets::status_line(
                    ui,
                    Tone::Warning,
                    words,
                    &format!("{} {}", warning.what, warning.remedy),
                );
            }
            None => widgets::status_line(ui, Tone::Neutral, words, ""),
        }
    }
}
