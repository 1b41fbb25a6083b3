//! The Console tab: a plain terminal on any station's line, with the device's own steps beside it.

mod screen;

use std::time::{Duration, Instant};

use eframe::egui::{
    self, Event as Input, EventFilter, Key, Panel, ScrollArea, Sense, Sides, Stroke, Ui, WidgetInfo,
};
use egui_material_icons::icons;

use self::screen::Screen;
use super::action::StationContext;
use super::saving::Saving;
use super::widgets::{self, Button};
use super::{chime, theme};
use crate::engine::{Console, Job};
use crate::stations::Station;
use crate::text::{Text, tr};

const GUIDE_WIDTH: f32 = 250.0;
/// The bell's icon stays for this long, and the bell sounds at most once in that time.
const BELL_TIME: Duration = Duration::from_millis(700);

#[derive(Default)]
pub struct Terminal {
    console: Console,
    screen: Screen,
    /// The line is open, so typed keys are sent.
    open: bool,
    wants_focus: bool,
    hex: bool,
    local_echo: bool,
    /// The console calls the station's number first, instead of talking to whatever is on the port.
    pub dial: bool,
    last_bell: Option<Instant>,
    too_long: bool,
    saving: Saving,
}

impl Terminal {
    pub fn on_event(&mut self) {
        self.wants_focus |= !self.open;
        self.open = true;
        let has_bell = self.screen.feed(&self.console.take_received());
        if has_bell && self.last_bell.is_none_or(|last_bell| last_bell.elapsed() > BELL_TIME) {
            self.last_bell = Some(Instant::now());
            chime::play();
        }
    }

    pub fn is_open(&self) -> bool {
        self.open
    }

    /// Closes the terminal and drops its unsent keys, which must not reach the next device.
    pub fn end(&mut self) {
        (self.open, self.console) = (false, Console::default());
    }

    pub fn show(&mut self, ui: &mut Ui, cx: &mut StationContext<'_>) {
        let text = cx.text;
        let margin = egui::Margin { left: theme::GAP as i8, ..egui::Margin::ZERO };
        Panel::right("guide")
            .exact_size(GUIDE_WIDTH)
            .resizable(false)
            .show_separator_line(false)
            .frame(egui::Frame::new().inner_margin(margin))
            .show(ui, |ui| ScrollArea::vertical().show(ui, |ui| guide(ui, text, cx.station)));
        self.toolbar(ui, cx);
        Panel::bottom("options")
            .frame(egui::Frame::new().inner_margin(egui::Margin::symmetric(0, 8)))
            .show_separator_line(false)
            .show(ui, |ui| {
                ui.horizontal(|ui| {
                    ui.checkbox(&mut self.local_echo, tr!(text, "console-echo"));
                    if cx.station.phone.is_some() {
                        let dial = egui::Checkbox::new(&mut self.dial, tr!(text, "console-dial"));
                        ui.add_enabled(cx.tracker.job().is_none(), dial)
                            .on_disabled_hover_text(tr!(text, "finish-first"));
                    }
                    let note =
                        if self.too_long { tr!(text, "console-too-long") } else { self.saving.note.clone() };
                    widgets::one_line_note(ui, note);
                });
            });
        self.display(ui, text);
        let (screen, hex) = (&self.screen, self.hex);
        self.saving.poll(ui, cx, || {
            (0..line_count(screen, hex))
                .flat_map(|row| (line(screen, hex, row, false) + "\r\n").into_bytes())
                .collect()
        });
    }

    fn toolbar(&mut self, ui: &mut Ui, cx: &mut StationContext<'_>) {
        let text = cx.text;
        let (console, last_bell) =
            (self.console.clone(), self.last_bell.filter(|last_bell| last_bell.elapsed() < BELL_TIME));
        let switch = |ui: &mut Ui| {
            let mut job = None;
            if matches!(cx.tracker.job(), Some(Job::Console(_))) {
                if Button::new(tr!(text, "console-close")).icon(icons::ICON_STOP).clicked(ui) {
                    cx.tracker.cancel();
                }
            } else {
                let open = Button::new(tr!(text, "console-open")).icon(icons::ICON_TERMINAL).primary();
                job = open.disabled_if(cx.busy_reason()).clicked(ui).then_some(Job::Console(console));
            }
            if last_bell.is_some() {
                widgets::icon(ui, icons::ICON_NOTIFICATIONS, theme::palette(ui).warning);
                ui.request_repaint_after(BELL_TIME);
            }
            job
        };
        let (job, ()) = Sides::new().height(theme::CONTROL_HEIGHT).show(ui, switch, |ui| {
            let nothing = self.screen.bytes.is_empty().then(|| tr!(text, "console-nothing"));
            let clear = Button::icon_only(icons::ICON_CLEAR_ALL, tr!(text, "console-clear"));
            if clear.disabled_if(nothing.clone()).clicked(ui) {
                self.screen = Screen::default();
            }
            if Button::icon_only(icons::ICON_SAVE, tr!(text, "console-save")).disabled_if(nothing).clicked(ui)
            {
                self.saving.begin(ui.ctx(), cx.home, tr!(text, "console-save"), "campo-console.txt");
            }
            let views = [(true, tr!(text, "traffic-hex")), (false, tr!(text, "as-text"))];
            widgets::select(ui, &mut self.hex, views);
        });
        if let Some(job) = job {
            cx.submit(job);
        }
    }

    fn display(&mut self, ui: &mut Ui, text: Text) {
        let (palette, rect) = (theme::palette(ui), ui.available_rect_before_wrap());
        let id = ui.make_persistent_id("terminal");
        let focused = self.open && ui.memory(|memory| memory.has_focus(id));
        let border = Stroke::new(1.0, if focused { palette.accent } else { palette.border });
        ui.painter().rect(rect, theme::CARD_RADIUS, palette.surface, border, egui::StrokeKind::Inside);
        let response = ui.interact(rect, id, Sense::click());
        response
            .widget_info(|| WidgetInfo::labeled(egui::Role::Terminal, self.open, tr!(text, "tab-console")));
        let inside = &mut ui.new_child(egui::UiBuilder::new().max_rect(rect.shrink(10.0)));
        if self.screen.bytes.is_empty() && !self.open {
            let advice = tr!(text, "console-advice");
            widgets::empty_state(inside, icons::ICON_TERMINAL, &tr!(text, "console-closed"), &advice);
        } else {
            let (screen, hex) = (&self.screen, self.hex);
            let area = ScrollArea::both().auto_shrink(false).stick_to_bottom(true);
            widgets::code_lines(inside, area, line_count(screen, hex), |row| line(screen, hex, row, focused));
        }
        let pressed = response.contains_pointer() && ui.input(|input| input.pointer.any_click());
        if self.open && (pressed || std::mem::take(&mut self.wants_focus)) {
            response.request_focus();
        }
        if focused {
            // Tab still moves the focus, so that the keyboard is not trapped.
            let filter =
                EventFilter { escape: true, horizontal_arrows: true, vertical_arrows: true, tab: false };
            ui.memory_mut(|memory| memory.set_focus_lock_filter(id, filter));
            let keys: Vec<u8> = ui.input(|input| input.events.iter().flat_map(bytes_of).collect());
            if !keys.is_empty() {
                self.too_long = !self.console.send(&keys);
                if self.local_echo && !self.too_long {
                    self.screen.feed(&keys.iter().flat_map(echo_of).copied().collect::<Vec<_>>());
                    ui.request_repaint();
                }
            }
        }
    }
}

fn line_count(screen: &Screen, hex: bool) -> usize {
    if hex { screen.bytes.len().div_ceil(widgets::DUMP_WIDTH) } else { screen.line_count() }
}

fn line(screen: &Screen, hex: bool, row: usize, cursor: bool) -> String {
    if hex { widgets::dump_line(screen.dropped, &screen.bytes, row) } else { screen.line(row, cursor) }
}

fn bytes_of(input: &Input) -> Vec<u8> {
    match input {
        Input::Text(text) | Input::Paste(text) => {
            let text = text.replace("\r\n", "\r").replace('\n', "\r");
            text.chars().map(|letter| u8::try_from(letter).unwrap_or(b'?')).collect()
        }
        // egui turns Ctrl+C and Ctrl+X into these commands before the keys arrive here.
        Input::Copy => vec![0x03],
        Input::Cut => vec![0x18],
        Input::Key { key, pressed: true, modifiers, .. } => match (key, key.name().as_bytes()) {
            (Key::Enter, _) => vec![b'\r'],
            (Key::Backspace, _) => vec![0x08],
            (Key::Escape, _) => vec![0x1B],
            (Key::Delete, _) => vec![0x7F],
            // Windows reports AltGr as Ctrl with Alt.
            (_, &[letter @ b'A'..=b'Z']) if modifiers.ctrl && !modifiers.alt && !b"CVX".contains(&letter) => {
                vec![letter & 0x1F]
            }
            _ => Vec::new(),
        },
        _ => Vec::new(),
    }
}

fn echo_of(key: &u8) -> &[u8] {
    match key {
        b'\r' => b"\r\n",
        0x08 => b"\x08 \x08",
        _ => std::slice::from_ref(key),
    }
}

fn guide(ui: &mut Ui, text: Text, station: &Station) {
    let guide = text.problem(&format!("console-guide-{}", station.kind().code()), &[]);
    widgets::card(ui, icons::ICON_CHECKLIST, &guide.what, |ui| widgets::steps(ui, &guide.remedy));
}
