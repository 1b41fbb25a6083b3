//! One slave's test window, laid out from what its hardware code says it has.

use std::collections::VecDeque;
use std::time::Instant;

use eframe::egui::{
    self, Align, Align2, Key, Label, Layout, RichText, Sense, Sides, Stroke, Ui, WidgetInfo, vec2,
};
use egui_material_icons::icons;
use egui_plot::{AxisHints, GridMark, Line, Plot, PlotBounds};

use crate::devices::gmt::{BoardClock, Contact, Model, Names, Signal, SlaveState};
use crate::gui::widgets::{self, Button, Tone};
use crate::gui::{clock, theme};
use crate::modbus::{ModbusError, Slave, parse_number};
use crate::text::{Explain, Text, problem, tr};

const TREND_POINTS: usize = 240;
const TREND_HEIGHT: f32 = 64.0;
const LED_SIZE: f32 = 24.0;

/// What the user asked of the slave.
pub enum Wish {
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
    /// The analogue input's latest readings, without a gap.
    trend: VecDeque<(Instant, u16)>,
    /// The number that is being typed over.
    typing: Option<(Signal, String)>,
}

/// What the parts of a tile are drawn with.
struct View<'a> {
    text: Text,
    names: &'a Names,
    wish: Option<Wish>,
}

impl View<'_> {
    fn name(&self, signal: Signal) -> String {
        self.names.signals.get(&signal).map_or_else(|| signal.to_string(), ToString::to_string)
    }

    fn wish_if(&mut self, asked: bool, wish: Wish) {
        if asked {
            self.wish = Some(wish);
        }
    }
}

impl Tile {
    pub fn take_in(&mut self, state: &SlaveState) {
        match state.values.get(&Signal::Analogue).filter(|_| state.contact.is_alive()) {
            Some(&value) if state.readings != self.state.readings => {
                self.trend.drain(..self.trend.len().saturating_sub(TREND_POINTS - 1));
                self.trend.push_back((Instant::now(), value));
            }
            Some(_) => {}
            None => self.trend.clear(),
        }
        self.state = state.clone();
    }

    /// Its values stay, as stale ones.
    pub fn lose_touch(&mut self) {
        (self.state.contact, self.trend) = (Contact::NotYet, VecDeque::new());
    }

    pub fn show(
        &mut self,
        ui: &mut Ui,
        text: Text,
        slave: Slave,
        names: &Names,
        polling: bool,
    ) -> Option<Wish> {
        let mut view = View { text, names, wish: None };
        let (model, current) = (
            self.state.identity.as_ref().and_then(|identity| identity.model),
            polling && self.state.contact.is_alive(),
        );
        self.title(ui, &mut view, slave, polling, current && model.is_some());
        if matches!(self.state.contact, Contact::Missed | Contact::Dead) && polling {
            let hint = ModbusError::NoReply(slave).explain(text).remedy;
            if model.is_none() {
                ui.add(Label::new(RichText::new(&hint).weak()).wrap());
            }
            view.wish_if(
                Button::new(tr!(text, "gmt-retry")).icon(icons::ICON_REFRESH).hint(hint).clicked(ui),
                Wish::Retry,
            );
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
        view.wish
    }

    fn title(&self, ui: &mut Ui, view: &mut View<'_>, slave: Slave, polling: bool, usable: bool) {
        let (text, state) = (view.text, &self.state);
        let model = state.identity.as_ref().map(|identity| text.model(identity));
        let address = tr!(text, "gmt-slave", address = slave.number());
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
            view.wish_if(
                Button::symbol(icons::ICON_CLOSE, tr!(text, "gmt-close", slave = address)).clicked(ui),
                Wish::Close,
            );
            let memory = Button::symbol(icons::ICON_MEMORY, tr!(text, "gmt-memory"))
                .unless((!usable).then(|| tr!(text, "gmt-needs-board")));
            view.wish_if(memory.clicked(ui), Wish::Memory);
            view.wish_if(Button::symbol(icons::ICON_EDIT, tr!(text, "gmt-names")).clicked(ui), Wish::Name);
        });
        ui.add_space(-6.0);
        ui.add(Label::new(theme::caption(about.collect::<Vec<_>>().join(" · "))).truncate());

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
            widgets::icon(ui, tone.look(ui).0, tone.look(ui).1);
            ui.label(words);
            let figures = time.into_iter().chain([errors]).collect::<Vec<_>>().join(" · ");
            ui.add(Label::new(theme::caption(figures)).truncate()).on_hover_text(detail);
        });
    }

    fn signals(&mut self, ui: &mut Ui, view: &mut View<'_>, model: &Model) {
        let text = view.text;
        for (caption, count, signal) in [
            (tr!(text, "gmt-inputs"), model.inputs, Signal::Input as fn(u8) -> Signal),
            (tr!(text, "gmt-outputs"), model.outputs, Signal::Output),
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

    /// Lit is filled and unlit is hollow, so colour is not needed to tell.
    fn led(&self, ui: &mut Ui, view: &mut View<'_>, signal: Signal, number: u8) {
        let (palette, is_output) = (theme::palette(ui), matches!(signal, Signal::Output(_)));
        let value = self.state.values.get(&signal);
        let (on, colour) = (value == Some(&1), if is_output { palette.danger } else { palette.accent });
        let face = view
            .names
            .signals
            .get(&signal)
            .map_or_else(|| number.to_string(), |name| format!("{number} {name}"));
        let ink = if on { palette.on_accent } else { palette.weak };
        let galley = ui.painter().layout_no_wrap(
            if value.is_some() { face } else { "?".into() },
            theme::tick_font(),
            ink,
        );
        let width = if view.names.signals.contains_key(&signal) { galley.size().x + 18.0 } else { LED_SIZE };
        let (rect, response) = ui.allocate_exact_size(
            vec2(width, LED_SIZE),
            if is_output { Sense::click() } else { Sense::hover() },
        );
        let role = if is_output { egui::Role::Switch } else { egui::Role::CheckBox };
        response.widget_info(|| WidgetInfo::selected(role, ui.is_enabled(), on, view.name(signal)));
        let lifted = is_output && (response.hovered() || response.has_focus());
        let ring = Stroke::new(
            if lifted { 2.5 } else { 1.0 },
            if on || lifted { colour } else { colour.gamma_multiply(0.5) },
        );
        ui.painter().rect(
            rect,
            LED_SIZE / 2.0,
            if on { colour } else { palette.surface },
            ring,
            egui::StrokeKind::Middle,
        );
        ui.painter().galley(
            Align2::CENTER_CENTER.align_size_within_rect(galley.size(), rect).min,
            galley,
            ink,
        );
        view.wish_if(response.clicked(), Wish::Set(signal, u16::from(!on)));
        if is_output {
            response.on_hover_cursor(egui::CursorIcon::PointingHand);
        }
    }

    /// It follows the board until it is clicked into, and Enter sends what was typed.
    fn number(&mut self, ui: &mut Ui, view: &mut View<'_>, signal: Signal) {
        let (text, name) = (view.text, view.name(signal));
        let label = ui.add(Label::new(theme::caption(&name)).truncate()).id;
        let typed = self.typing.take_if(|(typed, _)| *typed == signal).map(|(_, typed)| typed);
        let mut shown =
            typed.unwrap_or_else(|| self.state.values.get(&signal).map(u16::to_string).unwrap_or_default());
        let flawed = !shown.is_empty() && parse_number::<u16>(&shown).is_none();
        let field = widgets::text_field(&mut shown, "?", ui.available_width()).align(Align2::RIGHT_CENTER);
        let response =
            widgets::overtyped(ui, if flawed { field.text_color(theme::palette(ui).danger) } else { field });
        let response = response.labelled_by(label).on_hover_text(tr!(text, "gmt-number-hint"));
        let entered = response.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
        match parse_number(&shown) {
            Some(value) if entered => view.wish = Some(Wish::Set(signal, value)),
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
                ui.add(Label::new(theme::caption(&name)).truncate());
                ui.label(theme::figure(
                    self.state.values.get(&Signal::Analogue).map_or("?".into(), u16::to_string),
                ));
            });
            let (palette, latest) = (theme::palette(ui), self.trend.back().map(|(time, _)| *time));
            let point = |&(time, value): &(Instant, u16)| {
                [-(latest.unwrap_or(time) - time).as_secs_f64(), value.into()]
            };
            let points: Vec<[f64; 2]> = self.trend.iter().map(point).collect();
            // Its ticks are the least and the greatest value in view.
            let [low, high] = [f64::min, f64::max]
                .map(|pick| points.iter().map(|point| point[1]).reduce(pick).unwrap_or_default());
            let (oldest, margin) =
                (points.first().map_or(0.0, |point| point[0]), ((high - low) * 0.18).max(4.0));
            let ticks = [low, high].map(|value| GridMark { value, step_size: 1e9 });
            let ticks = ticks[..if high - low < 3.0 { 1 } else { 2 }].to_vec();
            let axis = AxisHints::new_y()
                .min_thickness(34.0)
                .tick_label_font(theme::tick_font())
                .tick_label_color(palette.weak);
            let plot = Plot::new("trend")
                .height(TREND_HEIGHT)
                .min_size(egui::Vec2::ZERO)
                .show_axes([false, true])
                .custom_y_axes(vec![axis.formatter(|mark, _| mark.value.to_string())])
                .x_grid_spacer(|_| Vec::new())
                .y_grid_spacer(move |_| ticks.clone());
            let shown = widgets::still_plot(ui, plot).show(ui, |plot| {
                plot.set_plot_bounds(PlotBounds::from_min_max(
                    [oldest.min(-20.0), low - margin],
                    [0.0, high + margin],
                ));
                for run in unbroken_runs(&points) {
                    let line = Line::new("", run.to_vec()).color(palette.series[1]).width(1.6);
                    plot.line(line.allow_band(false).allow_hover(false));
                }
            });
            shown.response.accessible_name(tr!(view.text, "data-chart-of", channels = name));
        });
    }
}

fn clock_line(ui: &mut Ui, view: &mut View<'_>, held: Option<BoardClock>) {
    let text = view.text;
    let time = |ui: &mut Ui| {
        let drift = held.and_then(|held| held.reading.drift());
        let odd = held.is_some() && drift.is_none_or(|drift| clock::drift_tone(drift) != Tone::Good);
        let (symbol, colour) =
            if odd { Tone::Warning.look(ui) } else { (icons::ICON_SCHEDULE, theme::palette(ui).weak) };
        widgets::icon(ui, symbol, colour);
        let label = ui.add(
            Label::new(held.map_or("…".into(), |held| text.device_time(held.reading.device))).truncate(),
        );
        if let Some(drift) = drift {
            label.on_hover_text(text.drift(drift));
        }
    };
    let set = |ui: &mut Ui| Button::new(tr!(text, "gmt-set-from-pc")).clicked(ui);
    view.wish_if(
        Sides::new().height(theme::CONTROL_HEIGHT).shrink_left().show(ui, time, set).1,
        Wish::SetClock,
    );
    if held.is_some_and(|held| held.looks_swapped) {
        let problem = problem!(text, "error-gmt-swapped");
        widgets::marked(ui, Tone::Warning, problem.what, &problem.remedy);
    }
}

/// `[seconds, value]` points, cut where polling paused, so that no line stands for values never read.
fn unbroken_runs(points: &[[f64; 2]]) -> impl Iterator<Item = &[[f64; 2]]> {
    let mut steps: Vec<f64> = points.windows(2).map(|pair| pair[1][0] - pair[0][0]).collect();
    steps.sort_by(f64::total_cmp);
    let longest = steps.get(steps.len() / 2).map_or(0.0, |usual| usual * 4.0).max(2.0);
    points.chunk_by(move |earlier, later| later[0] - earlier[0] <= longest)
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_trend_has_a_gap_where_polling_paused() {
        let points = [0.0, 0.5, 1.0, 2.2, 30.0, 30.5].map(|seconds| [seconds, 7.0]);
        assert_eq!(super::unbroken_runs(&points).map(<[_]>::len).collect::<Vec<_>>(), [4, 2]);
    }
}
