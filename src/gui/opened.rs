//! Logs that belong to no station: choosing one, and its page.

use std::path::Path;

use eframe::egui::{Align2, Context, Id, LayerId, Order, Sides, Stroke, StrokeKind, Ui};
use egui_material_icons::icons;

use super::action::{Action, Dialog, UiContext};
use super::background::Task;
use super::data::DataView;
use super::picker::{self, Picked, Purpose};
use super::theme;
use super::widgets::{self, Button};
use crate::text::{Text, tr};

#[derive(Default)]
pub struct Chooser(Task<Picked>);

impl Chooser {
    pub fn ask(&mut self, context: &Context, text: Text, folder: &Path) {
        self.0 = picker::pick_file(context, Purpose::Open, tr!(text, "open-log"), folder);
    }

    /// Opens the files that were chosen in the dialog or dropped on the window.
    pub fn show(&mut self, ui: &Ui, cx: &mut UiContext<'_>) {
        match self.0.take() {
            Some(Picked::File(path)) => cx.act(Action::OpenLog(path)),
            Some(Picked::NoDialog) => cx.act(Action::Show(Dialog::TypePath(String::new()))),
            Some(Picked::Cancelled) | None => {}
        }
        for file in ui.input(|input| input.raw.dropped_files.clone()) {
            cx.act(Action::OpenLog(file.path().to_owned()));
        }
        if ui.input(|input| !input.raw.hovered_files.is_empty()) {
            let (palette, rect) = (theme::palette(ui), ui.content_rect().shrink(16.0));
            let painter = ui.layer_painter(LayerId::new(Order::Foreground, Id::unique("drop")));
            let (fill, border) = (palette.surface.gamma_multiply(0.92), Stroke::new(2.0, palette.accent));
            painter.rect(rect, theme::CARD_RADIUS, fill, border, StrokeKind::Inside);
            let font = eframe::egui::TextStyle::Heading.resolve(ui.style());
            let hint = cx.drop_hint.take().unwrap_or_else(|| tr!(cx.text, "drop-to-open"));
            painter.text(rect.center(), Align2::CENTER_CENTER, hint, font, palette.accent);
        }
    }
}

pub fn name(view: &DataView) -> String {
    view.path().file_name().unwrap_or(view.path().as_os_str()).to_string_lossy().into_owned()
}

pub fn show(ui: &mut Ui, cx: &mut UiContext<'_>, view: &mut DataView) {
    let text = cx.text;
    let heading = |ui: &mut Ui| {
        widgets::heading(ui, &name(view), view.path().parent().unwrap_or(view.path()).display().to_string())
    };
    let close = Button::new(tr!(text, "close-log"))
        .icon(icons::ICON_CLOSE)
        .disabled_if(view.is_exporting().then(|| tr!(text, "finish-first")));
    let watch = Button::new(tr!(text, "watched-make-station"))
        .icon(icons::ICON_ADD_ALERT)
        .hint(tr!(text, "watched-make-station-hint"));
    let buttons = |ui: &mut Ui| (close.clicked(ui), watch.clicked(ui));
    match Sides::new().height(48.0).shrink_left().show(ui, heading, buttons).1 {
        (true, _) => cx.act(Action::CloseLog),
        (_, true) => cx.act(Action::WatchFile(view.path().to_owned(), view.choices().clone())),
        _ => {}
    }
    ui.add_space(4.0);
    view.show(ui, cx, None);
}
