//! The parts of the window, and which page is shown.

use eframe::egui::{self, CentralPanel, Frame, Ui};

use super::action::{Action, UiContext};
use super::app::App;
use super::widgets::{self, Button, Tone};
use super::workspace::{View, Workspace};
use super::{alerts, dialogs, menu_bar, opened, sidebar, support, theme, welcome};
use crate::store::Settings;
use crate::text::{Explain, Problem, tr};

impl App {
    /// Draws one frame, and returns what the user asked for in it.
    pub(super) fn draw(&mut self, ui: &mut Ui) -> Vec<Action> {
        let (text, demo, busy) =
            (self.text, self.workspace.is_demo(), self.workspace.is_busy() || self.report.is_working());
        let view = self.workspace.shown_view();
        let Workspace {
            pages,
            adding,
            selected,
            logs,
            shown_log,
            settings_error,
            engine,
            service,
            overview,
            comparison,
            alerts: alerts_page,
            ..
        } = &mut self.workspace;
        let mut cx = UiContext {
            text,
            home: &engine.environment.home,
            settings: engine.settings(),
            service: &service.state,
            charts: &self.window_state.charts,
            actions: Vec::new(),
            drop_hint: None,
        };
        let current = pages
            .iter()
            .position(|page| view == Some(View::Station) && Some(&page.station.name) == selected.as_ref());

        pages
            .iter_mut()
            .enumerate()
            .filter(|(index, _)| current != Some(*index))
            .for_each(|(_, page)| page.on_hidden());

        if view != Some(View::Overview) {
            overview.on_hidden();
        }
        if view != Some(View::Comparison) {
            comparison.on_hidden();
        }

        let bar = menu_bar::State {
            pages,
            current,
            view,
            alerts: alerts::summary(text, pages, engine),
            logs,
            shown_log: *shown_log,
            demo,
            busy,
            errors: self.journal.count(),
            shortcuts: self.dialog.is_none(),
        };
        menu_bar::show(ui, &mut cx, &bar);
        let first_start = pages.is_empty() && logs.is_empty();
        if !first_start {
            sidebar::show(ui, &mut cx, &bar);
        }
        if let Some(index) = current.filter(|&index| !pages[index].station.kind().is_watched()) {
            pages[index].show_traffic(ui, &mut cx);
        }
        let frame = Frame::new()
            .fill(theme::palette(ui).page)
            .inner_margin(egui::Margin { bottom: 0, ..theme::PAGE_MARGIN.into() });
        CentralPanel::no_frame().frame(frame).show(ui, |ui| {
            if general_banners(
                ui,
                &mut cx,
                settings_error.as_ref().map(|error| error.explain(text)),
                &mut self.news,
            ) {
                *settings_error = None;
            }
            match (*shown_log, adding, current) {
                (Some(place), ..) => {
                    _ = ui.push_id(("log", place), |ui| opened::show(ui, &mut cx, &mut logs[place]))
                }
                (None, Some(form), _) => welcome::show(ui, &mut cx, form, first_start),
                (None, None, Some(index)) => _ = ui.push_id(index, |ui| pages[index].show(ui, &mut cx)),
                (None, None, None) if view == Some(View::Alerts) => {
                    alerts_page.show(ui, &mut cx, pages, engine)
                }
                (None, None, None) if view == Some(View::Comparison) => {
                    comparison.show(ui, &mut cx, logs.iter().map(|log| log.path().to_owned()))
                }
                (None, None, None) => overview.show(ui, &mut cx, pages, engine.settings_error().is_some()),
            }
        });
        self.import.show(ui, &mut cx);
        self.chooser.show(ui, &mut cx);
        self.backup.show(ui, &mut cx);
        self.report.show(ui, &mut cx, pages, engine);
        self.support_report.poll(ui, &cx, || {
            support::report(text, &self.home, pages, &self.journal.as_text(text)).into_bytes()
        });
        if !self.support_report.note.is_empty() {
            let what = std::mem::take(&mut self.support_report.note);
            self.news = Some((
                Tone::Neutral,
                Problem { what, remedy: tr!(text, "support-report-note"), ..Problem::default() },
            ));
            ui.request_repaint();
        }
        dialogs::show(
            ui,
            &mut cx,
            &mut self.dialog,
            &mut self.journal,
            current.map(|index| &pages[index].station),
        );

        cx.actions
    }
}

/// Shows what concerns the whole window, above whatever page is shown. Returns whether the settings problem was dismissed.
fn general_banners(
    ui: &mut Ui,
    cx: &mut UiContext<'_>,
    settings_problem: Option<Problem>,
    news: &mut Option<(Tone, Problem)>,
) -> bool {
    let text = cx.text;
    news.take_if(|(tone, problem)| widgets::banner(ui, text, *tone, [&problem.what, &problem.remedy], None));
    let Some(problem) = settings_problem else { return false };
    let mut buttons = |ui: &mut Ui| {
        if Button::new(tr!(text, "settings-open")).clicked(ui) {
            cx.act(Action::Open(Settings::path(cx.home)));
        }
        if Button::new(tr!(text, "settings-reload")).clicked(ui) {
            cx.act(Action::ReloadSettings);
        }
    };
    widgets::banner(ui, text, Tone::Bad, [&problem.what, &problem.remedy], Some(&mut buttons))
}
