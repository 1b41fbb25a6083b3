//! The bar at the top: menus and their shortcuts, the active call, and the language.

use std::time::Duration;

use eframe::egui::{
    self, Align, Frame, Key, KeyboardShortcut, Layout, Margin, Modifiers, Panel, Ui, ViewportCommand,
    gui_zoom,
};
use egui_material_icons::icons;

use super::action::{Action, Dialog, StationAction, UiContext};
use super::data::DataView;
use super::help::Topic;
use super::page::Page;
use super::theme;
use super::widgets::{self, Button, Tone};
use super::workspace::View;
use crate::store::{Language, Theme};
use crate::text::{Text, tr};

const fn with_control(key: Key) -> KeyboardShortcut {
    KeyboardShortcut::new(Modifiers::COMMAND, key)
}

const ADD: KeyboardShortcut = with_control(Key::N);
const OPEN: KeyboardShortcut = with_control(Key::O);
const OVERVIEW: KeyboardShortcut = with_control(Key::H);
const CONNECT: KeyboardShortcut = with_control(Key::K);
const MAIN_JOB: KeyboardShortcut = with_control(Key::D);
const HELP: KeyboardShortcut = KeyboardShortcut::new(Modifiers::NONE, Key::F1);
const QUIT: KeyboardShortcut = with_control(Key::Q);

/// The menu bar and the sidebar are both drawn from this state.
pub struct State<'a> {
    pub pages: &'a [Page],
    pub current: Option<usize>,
    pub view: Option<View>,
    pub alerts: (Tone, String),
    pub logs: &'a [DataView],
    pub shown_log: Option<usize>,
    pub demo: bool,
    pub busy: bool,
    pub errors: usize,
    /// Shortcuts are off while a dialog is open.
    pub shortcuts: bool,
}

struct Entry {
    label: String,
    shortcut: Option<KeyboardShortcut>,
    /// An error disables the entry and gives the reason.
    action: Result<Action, String>,
}

impl Entry {
    fn new(label: String, shortcut: Option<KeyboardShortcut>, action: Action) -> Self {
        Self { label, shortcut, action: Ok(action) }
    }

    fn disabled_if(self, disabled_reason: Option<String>) -> Self {
        Self { action: disabled_reason.map_or(self.action, Err), ..self }
    }
}

fn station_entries(text: Text, state: &State<'_>) -> Vec<Entry> {
    let mut entries = vec![
        Entry::new(tr!(text, "add-station"), Some(ADD), Action::AddStation(true)),
        Entry::new(tr!(text, "open-log"), Some(OPEN), Action::ChooseLog),
    ];
    if !state.pages.is_empty() {
        entries.push(Entry::new(tr!(text, "overview"), Some(OVERVIEW), Action::ShowOverview));
        entries.push(Entry::new(tr!(text, "alerts"), None, Action::ShowAlerts));
        entries.push(Entry::new(tr!(text, "compare"), None, Action::ShowComparison));
        entries.push(Entry::new(tr!(text, "report-open"), None, report_action(state)));
        let shortcut = (state.view == Some(View::Overview)).then_some(MAIN_JOB);
        let collect = Entry::new(tr!(text, "collect-all"), shortcut, Action::CollectAll);
        entries.push(collect.disabled_if(super::overview::disabled_reason(text, state.pages)));
    }
    if let Some(page) = state.current.map(|index| &state.pages[index]) {
        let connect = page.connect_button(text).map(|spec| (spec, CONNECT));
        for (spec, shortcut) in connect.into_iter().chain([(page.main_button(text), MAIN_JOB)]) {
            let action = Action::Station(page.station.name.clone(), spec.action);
            entries.push(Entry::new(spec.label, Some(shortcut), action).disabled_if(spec.disabled_reason));
        }
        let name = page.station.name.clone();
        if page.station.can_be_collected() {
            entries.push(Entry::new(
                tr!(text, "channels-and-notes"),
                None,
                Action::Station(name.clone(), StationAction::ShowChannels),
            ));
        }
        if !page.station.kind().is_watched() {
            entries.push(Entry::new(tr!(text, "commissioning-title"), None, Action::Commissioning(name)));
        }
    }
    entries
}

/// A report is for the station in view, or else for any.
fn report_action(state: &State<'_>) -> Action {
    let station =
        state.current.map(|index| &state.pages[index].station).filter(|station| station.can_be_collected());
    Action::ShowReport(station.map(|station| station.name.clone()), None)
}

fn backup_entries(text: Text, state: &State<'_>) -> Vec<Entry> {
    let entry = |label, is_restore| {
        Entry::new(label, None, Action::ShowBackup { is_restore })
            .disabled_if(state.demo.then(|| tr!(text, "demo-leave")))
    };
    vec![entry(tr!(text, "backup"), false), entry(tr!(text, "restore"), true)]
}

fn help_entries(text: Text, state: &State<'_>) -> Vec<Entry> {
    let demo = if state.demo { tr!(text, "demo-leave") } else { tr!(text, "demo-try") };
    let default_topic = match state.view {
        Some(View::Overview) => Topic::FLEET,
        Some(View::Alerts) => Topic::ALERTS,
        Some(View::Comparison) => Topic::REPORTS,
        _ if state.shown_log.is_some() => Topic::DATA,
        _ => Topic::START,
    };
    let topic = state.current.map_or(default_topic, |index| state.pages[index].help_topic());
    vec![
        Entry::new(tr!(text, "user-guide"), Some(HELP), Action::Show(Dialog::Help(topic))),
        Entry::new(tr!(text, "support-report"), None, Action::SaveSupportReport),
        Entry::new(tr!(text, "program-status"), None, Action::Show(Dialog::ProgramStatus)),
        Entry::new(demo, None, Action::Demo(!state.demo))
            .disabled_if(state.busy.then(|| tr!(text, "finish-first"))),
        Entry::new(tr!(text, "about"), None, Action::Show(Dialog::About)),
    ]
}

pub fn show(ui: &mut Ui, cx: &mut UiContext<'_>, state: &State<'_>) {
    let text = cx.text;
    for Entry { shortcut, action, .. } in
        station_entries(text, state).into_iter().chain(help_entries(text, state)).filter(|_| state.shortcuts)
    {
        if shortcut.is_some_and(|shortcut| ui.input_mut(|input| input.consume_shortcut(&shortcut))) {
            cx.actions.extend(action);
        }
    }
    let frame = Frame::new().fill(theme::palette(ui).surface).inner_margin(Margin::symmetric(14, 7));
    Panel::top("menu-bar").frame(frame).show(ui, |ui| {
        ui.spacing_mut().interact_size.y = theme::CONTROL_HEIGHT;
        egui::MenuBar::new()
            .config(egui::containers::menu::MenuConfig::new().style(menu_style))
            .style(menu_style)
            .ui(ui, |ui| {
                widgets::logo(ui, 26.0);
                ui.label(theme::figure("Campo"));
                ui.add_space(theme::GAP);
                ui.menu_button(tr!(text, "menu-station"), |ui| {
                    entries(ui, cx, station_entries(text, state));
                    ui.separator();
                    entries(ui, cx, backup_entries(text, state));
                    ui.separator();
                    let quit = egui::Button::new(tr!(text, "quit")).shortcut_text(ui.format_shortcut(&QUIT));
                    if ui.add(quit).clicked() {
                        ui.send_viewport_cmd(ViewportCommand::Close);
                    }
                });
                ui.menu_button(tr!(text, "menu-view"), |ui| view_menu(ui, cx));
                ui.menu_button(tr!(text, "menu-help"), |ui| entries(ui, cx, help_entries(text, state)));
                ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                    for language in Language::ALL.into_iter().rev() {
                        let button = ui.selectable_label(language == text.0, language.code().to_uppercase());
                        if button.on_hover_text(Text(language).message("language-name", &[])).clicked() {
                            cx.act(Action::Language(language));
                        }
                    }
                    ui.add_space(theme::GAP);
                    ui.reset_style();
                    active_call(ui, cx, state);
                });
            });
    });
}

fn menu_style(style: &mut egui::Style) {
    egui::containers::menu::menu_style(style);
    style.spacing.button_padding = egui::vec2(9.0, 5.0);
    style.spacing.item_spacing = egui::vec2(4.0, 2.0);
}

fn entries(ui: &mut Ui, cx: &mut UiContext<'_>, entries: Vec<Entry>) {
    for Entry { label, shortcut, action } in entries {
        let keys = shortcut.map(|shortcut| ui.format_shortcut(&shortcut)).unwrap_or_default();
        let response = ui
            .add_enabled(action.is_ok(), egui::Button::new(&label).shortcut_text(keys))
            .accessible_name(label);
        match action {
            Ok(action) if response.clicked() => cx.act(action),
            Ok(_) => {}
            Err(reason) => _ = response.on_disabled_hover_text(reason),
        }
    }
}

fn view_menu(ui: &mut Ui, cx: &mut UiContext<'_>) {
    use gui_zoom::kb_shortcuts::{ZOOM_IN, ZOOM_OUT, ZOOM_RESET};
    let text = cx.text;
    for theme in Theme::ALL {
        let name = text.message(&format!("theme-{}", theme.code()), &[]);
        if ui.selectable_label(theme == cx.settings.theme, name).clicked() {
            cx.act(Action::Theme(theme));
        }
    }
    ui.separator();
    let zoom = ui.zoom_factor();
    for (label, keys, factor) in [
        (tr!(text, "zoom-in"), ZOOM_IN, zoom + 0.1),
        (tr!(text, "zoom-out"), ZOOM_OUT, zoom - 0.1),
        (tr!(text, "zoom-reset"), ZOOM_RESET, 1.0),
    ] {
        let keys = ui.format_shortcut(&keys).replace("Plus", "+").replace("Minus", "-");
        if ui.add(egui::Button::new(label).shortcut_text(keys)).clicked() {
            ui.set_zoom_factor(factor.clamp(0.5, 3.0));
        }
    }
}

/// Shows the longest call with its timer, whichever station is selected.
fn active_call(ui: &mut Ui, cx: &mut UiContext<'_>, state: &State<'_>) {
    let calls = state.pages.iter().filter_map(|page| Some((page.tracker.call_since?, page)));
    let Some((since, page)) = calls.min_by_key(|(since, _)| *since) else { return };
    let (text, palette, elapsed) = (cx.text, theme::palette(ui), since.elapsed());
    let hang_up = Button::new(tr!(text, "hang-up")).icon(icons::ICON_CALL_END).danger();
    if hang_up.hint(page.station.name.to_string()).clicked(ui) {
        cx.station_action(&page.station, StationAction::Disconnect);
    }
    let timer = format!("{:02}:{:02}", elapsed.as_secs() / 60, elapsed.as_secs() % 60);
    let colour = if page.tracker.reminded { palette.warning } else { palette.accent };
    ui.label(egui::RichText::new(timer).monospace().size(14.0).color(colour));
    ui.label(theme::strong(tr!(text, "call-active")).color(colour));
    widgets::icon(ui, icons::ICON_CALL, colour);
    ui.request_repaint_after(Duration::from_millis(u64::from(1020 - elapsed.subsec_millis())));
}
