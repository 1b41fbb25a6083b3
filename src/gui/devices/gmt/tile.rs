//! One slave's tile, which shows the inputs and outputs that its hardware code says it has.

use eframe::egui::{Align, Align2, Label, Layout, RichText, Sides, Ui, vec2};
use egui_material_icons::icons;

use crate::devices::gmt::{BoardClock, Contact, Model, Names, Signal, SlaveState};
use crate::gui::widgets::{self, Button, Tone, Trend};
use crate::gui::{clock, theme};
use crate::modbus::{ModbusError, Slave, parse_number};
use crate::text::{Explain, Text, problem, tr};

const TREND_HEIGHT: f32 = 64.0;

pub enum TileAction {
    Close,
    Retry,
    Name,
    Memory,
    Set(Signal, u16),
    SetClock,
}

#[derive(Default)]
pub struct Tile {
    pub state: SlaveState,
    /// The trend holds the analogue input's readings since contact was last lost.
    trend: Trend,
    /// The user is typing over this signal's value.
    typing: Option<(Signal, String)>,
}

/// The parts of a tile share a view, which also collects the user's action.
pub struct View<'a> {
    text: Text,
    names: &'a Names,
    /// The outputs and the numbers can be seen, and not changed.
    is_locked: bool,
    action: Option<TileAction>,
}

impl<'a> View<'a> {
    pub fn new(text: Text, names: &'a Names, is_locked: bool) -> Self {
        Self { text, names, is_locked, action: None }
    }

    fn name(&self, signal: Signal) -> String {
        self.names.signals.get(&signal).map_or_else(|| signal.to_string(), ToString::to_string)
    }

    fn request_if(&mut self, asked: bool, action: TileAction) {
        if asked {
            self.action = Some(action);
        }
    }
}

impl Tile {
    pub fn on_event(&mut self, state: &SlaveState) {
        match state.values.get(&Signal::Analogue).filter(|_| state.contact.is_alive()) {
            Some(&value) if state.readings != self.state.readings => self.trend.push(value.into()),
            Some(_) => {}
            None => self.trend = Trend::default(),
        }
        self.state = state.clone();
    }

    /// The last values stay on the tile, marked as stale.
    pub fn on_disconnected(&mut self) {
        (self.state.contact, self.trend) = (Contact::NotYet, Trend::default());
    }

    pub fn show(
        &mut self,
        ui: &mut Ui,
        mut view: View<'_>,
        slave: Slave,
        polling: bool,
    ) -> Option<TileAction> {
        let text = view.text;
        let model = self.state.identity.as_ref().and_then(|identity| identity.model);
        let current = polling && self.state.contact.is_alive();
        self.title(ui, &mut view, slave, polling, current && model.is_some());
        if matches!(self.state.contact, Contact::Missed | Contact::Dead) && polling {
            let hint = self.state.silence(slave).explain(text).remedy;
            if model.is_none() {
                ui.add(Label::new(RichText::new(&hint).weak()).wrap());
            }
            let retry = Button::new(tr!(text, "gmt-retry")).icon(icons::ICON_REFRESH).hint(hint);
            view.request_if(retry.clicked(ui), TileAction::Retry);
        }
        match model {
            Some(model) => {
                if !current {
                    ui.label(theme::caption(tr!(text, "gmt-stale")).color(theme::palette(ui).warning));
                }
                ui.add_enabled_ui(current, |ui| self.signals(ui, &mut view, model));
            }
            None if self.state.identity.is_some() => {
                _ = ui.add(Label::new(RichText::new(tr!(text, "gmt-other-advice")).weak()).wrap())
            }
            None => {}
        }
        view.action
    }

    fn title(&self, ui: &mut Ui, view: &mut View<'_>, slave: Slave, polling: bool, usable: bool) {
        let (text, state) = (view.text, &self.state);
        let model = state.identity.as_ref().map(|identity| text.model(identity));
        let address = tr!(text, "modbus-slave", address = slave.number());
        let name = view.names.slave.as_ref().map(ToString::to_string);
        let firmware =
            state.identity.as_ref().and_then(|identity| identity.model.and(identity.firmware.as_ref()));
        let mut about = [name, Some(address.clone()), model, firmware.map(|version| format!("fw {version}"))]
            .into_iter()
            .flatten();
        let title =
            |ui: &mut Ui| _ = ui.add(Label::new(theme::figure(about.next().unwrap_or_default())).truncate());
        Sides::new().height(theme::CONTROL_HEIGHT).shrink_left().show(ui, title, |ui| {
            ui.spacing_mut().item_spacing.x = 0.0;
            let close = Button::icon_only(icons::ICON_CLOSE, tr!(text, "gmt-close", slave = address));
            view.request_if(close.clicked(ui), TileAction::Close);
            let memory = Button::icon_only(icons::ICON_MEMORY, tr!(text, "gmt-memory"))
                .disabled_if((!usable).then(|| tr!(text, "gmt-needs-board")));
            view.request_if(memory.clicked(ui), TileAction::Memory);
            let names = Button::icon_only(icons::ICON_EDIT, tr!(text, "gmt-names"));
            view.request_if(names.clicked(ui), TileAction::Name);
        });
        ui.add_space(-6.0);
        widgets::one_line_note(ui, about.collect::<Vec<_>>().join(" · "));

        let (tone, words) = match state.contact {
            _ if !polling => (Tone::Neutral, tr!(text, "gmt-not-polled")),
            Contact::NotYet => (Tone::Neutral, text.contact(state.contact)),
            Contact::Good => (Tone::Good, text.contact(state.contact)),
            Contact::Refusing(_) | Contact::Missed => (Tone::Warning, text.contact(state.contact)),
            Contact::Dead => (Tone::Bad, text.contact(state.contact)),
        };
        let time =
            (polling && state.contact.is_alive()).then(|| format!("{} ms", state.reply_time.as_millis()));
        let errors = tr!(text, "gmt-errors", count = state.timeouts + state.bad_replies + state.exceptions);
        let mut detail = tr!(
            text,
            "gmt-counts",
            timeouts = state.timeouts,
            bad = state.bad_replies,
            exceptions = state.exceptions,
            readings = state.readings
        );
        if let Contact::Refusing(exception) = state.contact {
            detail = format!("{}\n{detail}", ModbusError::Exception(slave, exception).explain(text).what);
        }
        ui.horizontal(|ui| {
            tone.show_icon(ui);
            ui.label(words);
            let figures = time.into_iter().chain([errors]).collect::<Vec<_>>().join(" · ");
            ui.add(Label::new(theme::caption(figures)).truncate()).on_hover_text(detail);
        });
    }

    fn signals(&mut self, ui: &mut Ui, view: &mut View<'_>, model: &Model) {
        let text = view.text;
        for (caption, count, signal) in [
            (tr!(text, "gmt-inputs"), model.inputs, Signal::Input as fn(u8) -> Signal),
            (
                tr!(text, if view.is_locked { "gmt-outputs-locked" } else { "gmt-outputs" }),
                model.outputs,
                Signal::Output,
            ),
        ] {
            ui.add_space(2.0);
            ui.label(theme::caption(caption));
            ui.add_space(-3.0);
            ui.horizontal_wrapped(|ui| {
                ui.spacing_mut().item_spacing = vec2(4.0, 4.0);
                (1..=count).for_each(|number| self.led(ui, view, signal(number), number));
            });
        }
        let numbers: Vec<Signal> = (1..=model.counters).map(Signal::Counter).chain([Signal::Pwm]).collect();
        ui.add_space(2.0);
        ui.scope(|ui| {
            ui.spacing_mut().item_spacing = vec2(4.0, 1.0);
            ui.columns(5, |columns| {
                columns.iter_mut().zip(numbers).for_each(|(ui, signal)| self.number(ui, view, signal))
            });
        });
        ui.add_space(2.0);
        if model.has_analogue {
            self.analogue(ui, view);
        }
        if model.has_clock {
            clock_line(ui, view, self.state.clock);
        }
    }

    fn led(&self, ui: &mut Ui, view: &mut View<'_>, signal: Signal, number: u8) {
        let value = self.state.values.get(&signal);
        let name = view.names.signals.get(&signal);
        let label = name.map_or_else(|| number.to_string(), |name| format!("{number} {name}"));
        let (label, on) = (if value.is_some() { label } else { "?".into() }, value == Some(&1));
        let is_switch = matches!(signal, Signal::Output(_)) && !view.is_locked;
        let clicked = widgets::led(ui, label, &view.name(signal), on, is_switch);
        view.request_if(clicked, TileAction::Set(signal, u16::from(!on)));
    }

    /// Draws a field that follows the board's value until it is clicked. Enter sends what was typed.
    fn number(&mut self, ui: &mut Ui, view: &mut View<'_>, signal: Signal) {
        let (text, name) = (view.text, view.name(signal));
        let label = ui.add(Label::new(theme::caption(&name)).truncate()).id;
        let typed = self.typing.take_if(|(typed, _)| *typed == signal).map(|(_, typed)| typed);
        let mut shown =
            typed.unwrap_or_else(|| self.state.values.get(&signal).map(u16::to_string).unwrap_or_default());
        let is_invalid = !shown.is_empty() && parse_number::<u16>(&shown).is_none();
        let field = widgets::text_field(&mut shown, "?", ui.available_width()).align(Align2::RIGHT_CENTER);
        let field = field.interactive(!view.is_locked);
        let response = widgets::overtyped(
            ui,
            if is_invalid { field.text_color(theme::palette(ui).danger) } else { field },
        );
        let response = response
            .labelled_by(label)
            .on_hover_text(tr!(text, if view.is_locked { "lock-first" } else { "gmt-number-hint" }));
        if view.is_locked {
            return;
        }
        let entered = widgets::entered(ui, &response);
        match parse_number(&shown) {
            Some(value) if entered => view.action = Some(TileAction::Set(signal, value)),
            _ if entered || response.has_focus() => {
                response.request_focus();
                self.typing = Some((signal, shown));
            }
            _ => {}
        }
    }

    fn analogue(&self, ui: &mut Ui, view: &View<'_>) {
        let name = view.name(Signal::Analogue);
        ui.horizontal_top(|ui| {
            ui.allocate_ui_with_layout(vec2(76.0, TREND_HEIGHT), Layout::top_down(Align::Min), |ui| {
                ui.set_width(76.0);
                widgets::one_line_note(ui, &name);
                let value = self.state.values.get(&Signal::Analogue);
                ui.label(theme::figure(value.map_or("?".into(), u16::to_string)));
            });
            self.trend.show(ui, view.text, &name, [TREND_HEIGHT, 1.0], |value| value.to_string());
        });
    }
}

fn clock_line(ui: &mut Ui, view: &mut View<'_>, board_clock: Option<BoardClock>) {
    let text = view.text;
    let time = |ui: &mut Ui| {
        let drift = board_clock.and_then(|board_clock| board_clock.reading.drift());
        let is_wrong =
            board_clock.is_some() && drift.is_none_or(|drift| clock::drift_tone(drift) != Tone::Good);
        let (symbol, colour) =
            if is_wrong { Tone::Warning.look(ui) } else { (icons::ICON_SCHEDULE, theme::palette(ui).weak) };
        widgets::icon(ui, symbol, colour);
        let shown =
            board_clock.map_or("…".into(), |board_clock| text.device_time(board_clock.reading.device));
        let label = ui.add(Label::new(shown).truncate());
        if let Some(drift) = drift {
            label.on_hover_text(text.drift(drift));
        }
    };
    let set = |ui: &mut Ui| Button::new(tr!(text, "gmt-set-from-pc")).clicked(ui);
    let ((), clicked) = Sides::new().height(theme::CONTROL_HEIGHT).shrink_left().show(ui, time, set);
    view.request_if(clicked, TileAction::SetClock);
    if board_clock.is_some_and(|board_clock| board_clock.looks_swapped) {
        widgets::problem(ui, Tone::Warning, problem!(text, "error-gmt-swapped"));
    }
}
