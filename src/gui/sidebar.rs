//! The list of stations, each with its state, and of opened logs.

use eframe::egui::{
    self, Align, Frame, Label, Layout, Margin, Panel, RichText, ScrollArea, Sense, Stroke, Ui, UiBuilder,
    WidgetInfo, vec2,
};
use egui_material_icons::{MaterialIcon, icons};

use super::action::{Action, Dialog, StationAction, UiContext};
use super::menu_bar::State;
use super::widgets::{self, Button, Tone};
use super::workspace::View;
use super::{opened, theme};
use crate::link::{Clock, SystemClock};
use crate::text::tr;

const WIDTH: f32 = 220.0;
const ROW_HEIGHT: f32 = 50.0;

pub fn show(ui: &mut Ui, cx: &mut UiContext<'_>, state: &State<'_>) {
    let (text, now) = (cx.text, SystemClock.zoned());
    let frame = Frame::new().fill(theme::palette(ui).surface).inner_margin(10);
    Panel::left("sidebar").exact_size(WIDTH).resizable(false).frame(frame).show(ui, |ui| {
        Panel::bottom("sidebar-foot")
            .frame(Frame::NONE)
            .show_separator_line(false)
            .show(ui, |ui| foot(ui, cx, state));
        step_by_keys(ui, cx, state);
        ui.spacing_mut().item_spacing.y = 2.0;
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            let count = tr!(text, "overview-count", count = state.pages.len());
            let about = || (icons::ICON_DASHBOARD, Some(Tone::Neutral), count);
            if !state.pages.is_empty()
                && row(ui, &tr!(text, "overview"), state.view == Some(View::Overview), about)
            {
                cx.act(Action::ShowOverview);
            }
            let about = || (icons::ICON_NOTIFICATIONS, Some(state.alerts.0), state.alerts.1.clone());
            if !state.pages.is_empty()
                && row(ui, &tr!(text, "alerts"), state.view == Some(View::Alerts), about)
            {
                cx.act(Action::ShowAlerts);
            }
            heading(ui, !state.pages.is_empty(), tr!(text, "stations"));
            for (index, page) in state.pages.iter().enumerate() {
                let about = || {
                    let (tone, words) = page.summary(text, &now);
                    (icons::ICON_SENSORS, tone, words)
                };
                if row(ui, page.station.name.as_str(), state.current == Some(index), about) {
                    cx.station_action(&page.station, StationAction::Select);
                }
            }
            heading(ui, !state.logs.is_empty(), tr!(text, "opened-logs"));
            for (index, log) in state.logs.iter().enumerate() {
                let folder = log.path().parent().and_then(|folder| folder.file_name()).unwrap_or_default();
                let about = || (icons::ICON_DESCRIPTION, Some(Tone::Neutral), folder.display().to_string());
                if row(ui, &opened::name(log), state.shown_log == Some(index), about) {
                    cx.act(Action::OpenLog(log.path().to_owned()));
                }
            }
        });
    });
}

fn step_by_keys(ui: &Ui, cx: &mut UiContext<'_>, state: &State<'_>) {
    let (current, count) = (state.current, state.pages.len());
    let down = current.map_or(Some(0), |index| Some(index + 1));
    let up = current.unwrap_or(count).checked_sub(1);
    for (key, index) in [(egui::Key::ArrowDown, down), (egui::Key::ArrowUp, up)] {
        if state.shortcuts
            && ui.input_mut(|input| input.consume_key(egui::Modifiers::ALT, key))
            && let Some(page) = index.and_then(|index| state.pages.get(index))
        {
            cx.station_action(&page.station, StationAction::Select);
        }
    }
}

fn heading(ui: &mut Ui, shown: bool, words: String) {
    if shown {
        ui.add_space(6.0);
        ui.horizontal(|ui| {
            ui.add_space(10.0);
            ui.label(theme::caption(words));
        });
    }
}

/// `about` gives the idle icon, the tone (none during a job) and the state. It is called only for rows in view.
fn row(
    ui: &mut Ui,
    name: &str,
    selected: bool,
    about: impl FnOnce() -> (MaterialIcon, Option<Tone>, String),
) -> bool {
    let palette = theme::palette(ui);
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), ROW_HEIGHT), Sense::click());
    response.widget_info(|| WidgetInfo::selected(egui::Role::Button, true, selected, name));
    let was_selected =
        ui.data_mut(|data| std::mem::replace(data.get_temp_mut_or_default(response.id), selected));
    if (selected && !was_selected) || response.gained_focus() {
        response.scroll_to_me(None);
    }
    if !ui.is_rect_visible(rect) {
        return response.clicked();
    }
    if selected || response.hovered() || response.has_focus() {
        let fill = if selected { palette.tint(palette.accent) } else { palette.hover };
        let ring = if response.has_focus() { Stroke::new(1.0, palette.accent) } else { Stroke::NONE };
        ui.painter().rect(rect, theme::CONTROL_RADIUS + 2, fill, ring, egui::StrokeKind::Inside);
    }
    let (symbol, tone, words) = about();
    let mut inside = ui.new_child(
        UiBuilder::new().max_rect(rect.shrink2(vec2(10.0, 7.0))).layout(Layout::left_to_right(Align::Center)),
    );
    match tone {
        None => widgets::spinner(&mut inside),
        Some(Tone::Neutral) => widgets::icon(&mut inside, symbol, palette.weak),
        Some(tone) => tone.show_icon(&mut inside),
    }
    inside.vertical(|ui| {
        ui.add(Label::new(theme::strong(name)).truncate().sense(Sense::empty()));
        ui.add(Label::new(theme::caption(words)).truncate().sense(Sense::empty()));
    });
    response.clicked()
}

fn foot(ui: &mut Ui, cx: &mut UiContext<'_>, state: &State<'_>) {
    let (text, palette) = (cx.text, theme::palette(ui));
    ui.with_layout(Layout::top_down_justified(Align::Min), |ui| {
        ui.spacing_mut().item_spacing.y = 2.0;
        if state.logs.len() + state.pages.iter().filter(|page| page.station.can_be_collected()).count() > 1 {
            ui.horizontal(|ui| {
                ui.spacing_mut().item_spacing.x = 0.0;
                if Button::new(tr!(text, "compare")).icon(icons::ICON_STACKED_LINE_CHART).quiet().clicked(ui)
                {
                    cx.act(Action::ShowComparison);
                }
                if !state.pages.is_empty()
                    && Button::new(tr!(text, "reports")).quiet().hint(tr!(text, "reports-hint")).clicked(ui)
                {
                    cx.act(Action::ShowReport(None, None));
                }
            });
        }
        if Button::new(tr!(text, "add-station")).icon(icons::ICON_ADD).quiet().clicked(ui) {
            cx.act(Action::AddStation(true));
        }
        if Button::new(tr!(text, "open-log")).icon(icons::ICON_FOLDER_OPEN).quiet().clicked(ui) {
            cx.act(Action::ChooseLog);
        }
        let errors = Button::new(tr!(text, "journal-count", count = state.errors)).icon(icons::ICON_ERROR);
        if state.errors > 0 && errors.quiet().clicked(ui) {
            cx.act(Action::Show(Dialog::ProgramStatus));
        }
    });
    if state.demo {
        let frame = Frame::new()
            .fill(palette.tint(palette.warning))
            .corner_radius(theme::CARD_RADIUS)
            .inner_margin(Margin::same(10));
        frame.show(ui, |ui| {
            ui.take_available_width();
            ui.label(theme::strong(tr!(text, "demo-title")).color(palette.warning));
            ui.label(RichText::new(tr!(text, "demo-note")).small());
            let busy = state.busy.then(|| tr!(text, "finish-first"));
            if Button::new(tr!(text, "demo-leave")).disabled_if(busy).clicked(ui) {
                cx.act(Action::Demo(false));
            }
        });
    }
}
