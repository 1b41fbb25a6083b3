//! The window as a whole. `logic` also runs while it is hidden, so everything that must go on is there.

use eframe::egui::{self, CentralPanel, Context, Frame, Ui, UserAttentionType, ViewportCommand};

use super::action::{Action, Dialog, Question, UiContext};
use super::background::Task;
use super::form::Form;
use super::journal::Journal;
use super::saving::Saving;
use super::widgets::{self, Button, Tone};
use super::workspace::Workspace;
use super::{
    chime, desktop, dialogs, gone_files, menu_bar, opened, overview, recordings, sidebar, support, theme,
    welcome,
};
use crate::engine::{Event, JobError};
use crate::link::Cancel;
use crate::modem::ConnectError;
use crate::store::{Home, Language, Settings, Theme, WindowState, crash};
use crate::text::{Explain, Problem, Text, tr};

/// How the window is to start.
#[derive(Default)]
pub struct Launch {
    pub demo: bool,
    pub language: Option<Language>,
    pub logs: Vec<std::path::PathBuf>,
    /// It comes from the real settings, even for the demo.
    pub theme: Theme,
}

pub struct App {
    /// This is the workspace that is shown.
    pub(super) workspace: Workspace,
    /// The user's own workspace goes on running here, while the demo is shown.
    pub(super) hidden: Option<Workspace>,
    text: Text,
    /// This is the user's own folder, even while the demo is shown.
    home: Home,
    window_state: WindowState,
    journal: Journal,
    dialog: Option<Dialog>,
    /// News that belongs to no station.
    news: Option<(Tone, Problem)>,
    chooser: opened::Chooser,
    showing_file: Task<Option<Problem>>,
    support_report: Saving,
    quit_signal: Cancel,
    was_focused: bool,
    context: Context,
}

impl App {
    pub(super) fn new(
        context: &Context,
        home: Home,
        window_state: WindowState,
        text: Text,
        launch: &Launch,
    ) -> Self {
        theme::install(context);
        context.set_zoom_factor(window_state.zoom.unwrap_or(1.0));
        // A window that is started on the demo leaves the real stations alone, until the user leaves the demo.
        let (workspace, demo_error) = match launch.demo.then(|| Workspace::demo(context, text)) {
            Some(Ok(demo)) => (demo, None),
            other => (Workspace::open(context, text, home.clone()), other.and_then(Result::err)),
        };
        let mut app = Self {
            workspace,
            hidden: None,
            text,
            home,
            window_state,
            journal: Journal::default(),
            dialog: None,
            news: demo_error.map(|error| (Tone::Bad, error.explain(text))),
            chooser: opened::Chooser::default(),
            showing_file: Task::default(),
            support_report: Saving::default(),
            quit_signal: Cancel::default(),
            was_focused: true,
            context: context.clone(),
        };
        if !app.workspace.is_demo() {
            let selected = app.window_state.station.as_ref();
            if let Some(station) =
                selected.and_then(|name| app.workspace.engine.settings().station(name).ok())
            {
                app.workspace.selected = Some(station.name.clone());
            }
            app.workspace.overview = app.window_state.overview;
        }
        app.apply_theme(launch.theme);
        launch.logs.iter().for_each(|path| app.workspace.open_log(path.clone()));
        app
    }

    /// Calling the result, from any thread, closes the window without asking.
    pub(super) fn quit_switch(&self) -> impl Fn() + Send + 'static {
        let (signal, context) = (self.quit_signal.clone(), self.context.clone());
        move || {
            signal.cancel();
            context.request_repaint();
        }
    }

    fn apply_theme(&self, theme: Theme) {
        self.context.set_theme(match theme {
            Theme::System => egui::ThemePreference::System,
            Theme::Light => egui::ThemePreference::Light,
            Theme::Dark => egui::ThemePreference::Dark,
        });
    }

    fn carry_out(&mut self, action: Action) {
        let context = &self.context;
        match action {
            Action::Station(name, action) => self.workspace.station_action(&name, action),
            Action::AddStation(shown) => {
                self.workspace.adding = shown.then(|| self.new_form());
                self.workspace.shown_log = None;
            }
            Action::ChooseLog => self.chooser.ask(context, self.text, self.home.data_folder()),
            Action::OpenLog(path) => self.workspace.open_log(path),
            Action::CloseLog => self.workspace.close_log(),
            Action::Save(station, replacing) => self.workspace.save(*station, replacing),
            Action::Test(station, form) => self.workspace.test(*station, form.as_ref()),
            Action::EndingRecording(action) | Action::WithNewFiles(action) => self.carry_out(*action),
            Action::AllowPin(station) => {
                self.workspace.allow_pin(&station);
                self.news = Some((Tone::Neutral, self.text.problem("pin-allowed", &[])));
            }
            Action::ReloadSettings => self.workspace.reload(),
            Action::ShowOverview => {
                (self.workspace.overview, self.workspace.adding, self.workspace.shown_log) =
                    (true, None, None)
            }
            Action::CollectAll => self.workspace.collect_all(),
            Action::StopCollecting => self.workspace.stop_collecting(),
            Action::Language(language) => {
                self.text = Text(language);
                self.workspace.change_settings(move |settings| settings.language = Some(language));
            }
            Action::Theme(theme) => {
                self.apply_theme(theme);
                self.workspace.change_settings(move |settings| settings.theme = theme);
            }
            Action::Demo(false) => {
                let own = self.hidden.take();
                self.workspace =
                    own.unwrap_or_else(|| Workspace::open(context, self.text, self.home.clone()));
            }
            Action::Demo(true) => match Workspace::demo(context, self.text) {
                Ok(demo) => self.hidden = Some(std::mem::replace(&mut self.workspace, demo)),
                Err(error) => self.news = Some((Tone::Bad, error.explain(self.text))),
            },
            Action::Show(dialog) => self.dialog = Some(dialog),
            Action::Open(path) => self.showing_file = desktop::show(context, self.text, path, false),
            Action::Reveal(path) => self.showing_file = desktop::show(context, self.text, path, true),
            Action::SaveSupportReport => {
                let title = self.text.message("support-report", &[]);
                self.support_report.begin(
                    context,
                    &self.workspace.engine.environment.home,
                    title,
                    "campo-support.txt",
                );
            }
            Action::Quit => {
                self.workspaces().for_each(Workspace::stop_all);
                self.dialog = Some(Dialog::Closing);
            }
        }
    }

    fn new_form(&self) -> Form {
        Form::for_new(
            &self.context,
            self.text,
            self.workspace.engine.settings(),
            &self.workspace.engine.environment.home,
        )
    }

    fn workspaces(&mut self) -> impl Iterator<Item = &mut Workspace> {
        std::iter::once(&mut self.workspace).chain(&mut self.hidden)
    }

    fn handle_events(&mut self) {
        for workspace in std::iter::once(&mut self.workspace).chain(&mut self.hidden) {
            workspace.poll();
            if let Some(form) = &mut workspace.adding {
                form.poll();
            }
            for page in &mut workspace.pages {
                while let Some(event) = page.next_event() {
                    match event {
                        Event::Reminder => {
                            chime::play();
                            self.context.send_viewport_cmd(ViewportCommand::RequestUserAttention(
                                UserAttentionType::Critical,
                            ));
                        }
                        Event::Trouble(error) | Event::Finished(Err(error)) => {
                            // A call that may still be up is worth keeping the window open for.
                            if error == JobError::Connect(ConnectError::HangUpUnconfirmed) {
                                self.dialog.take_if(|dialog| matches!(dialog, Dialog::Closing));
                                workspace.selected = Some(page.station.name.clone());
                            }
                            self.journal.record(&page.station.name, error);
                        }
                        _ => {}
                    }
                }
            }
            workspace.serve_pages();
        }
        if let Some(report) = crash::take_untold() {
            self.news = Some((Tone::Bad, self.text.crash(Some(&report))));
        }
        if let Some(Some(problem)) = self.showing_file.take() {
            self.news = Some((Tone::Warning, problem));
        }
    }

    fn handle_closing(&mut self) {
        let text = self.text;
        if self.quit_signal.is_cancelled() && !matches!(self.dialog, Some(Dialog::Closing)) {
            self.carry_out(Action::Quit);
        }
        let closing = matches!(self.dialog, Some(Dialog::Closing));
        if !self.workspaces().any(|workspace| workspace.is_busy()) {
            if closing {
                self.context.send_viewport_cmd(ViewportCommand::Close);
            }
        } else if self.context.input(|input| input.viewport().close_requested()) {
            self.context.send_viewport_cmd(ViewportCommand::CancelClose);
            self.context.send_viewport_cmd(ViewportCommand::Minimized(false));
            // On Wayland a window cannot bring itself back.
            self.context
                .send_viewport_cmd(ViewportCommand::RequestUserAttention(UserAttentionType::Informational));
            if !closing {
                let question = Question::new(tr!(text, "quit-now"), tr!(text, "ask-quit"), Action::Quit);
                self.dialog = Some(Dialog::Question(Box::new(question)));
            }
        }
    }

    fn note_window_state(&mut self) {
        let (size, maximised, focused) = self
            .context
            .input(|input| (input.content_rect().size(), input.viewport().maximized, input.focused));
        self.window_state.maximised = maximised.unwrap_or(false);
        self.window_state.zoom = Some(self.context.zoom_factor());
        if !self.window_state.maximised {
            self.window_state.size = Some((size * self.context.zoom_factor()).round().into());
        }
        // Settings and logs may have been changed in an editor or by `campo-cli` meanwhile.
        if focused && !std::mem::replace(&mut self.was_focused, focused) {
            self.workspace.engine.look_at_files();
            self.workspace.views().for_each(|view| view.mark_stale());
        }
        self.was_focused = focused;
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

impl eframe::App for App {
    fn logic(&mut self, _: &Context, _: &mut eframe::Frame) {
        self.handle_events();
        self.handle_closing();
        let (is_closing, language) = (matches!(self.dialog, Some(Dialog::Closing)), self.text.0);
        for workspace in self.workspaces() {
            workspace.engine.language = language;
            if is_closing {
                workspace.engine.cancel_exports();
            } else {
                workspace.start_collections();
            }
        }
    }

    fn ui(&mut self, ui: &mut Ui, _: &mut eframe::Frame) {
        self.note_window_state();
        if self.workspace.pages.is_empty() && self.workspace.adding.is_none() {
            self.workspace.adding = Some(self.new_form());
        }
        let (text, demo, busy) = (self.text, self.workspace.is_demo(), self.workspace.is_busy());
        let overview =
            self.workspace.overview && self.workspace.adding.is_none() && self.workspace.shown_log.is_none();
        let Workspace { pages, adding, selected, logs, shown_log, settings_error, engine, .. } =
            &mut self.workspace;
        let mut cx = UiContext {
            text,
            home: &engine.environment.home,
            settings: engine.settings(),
            actions: Vec::new(),
            drop_hint: None,
        };
        let current = pages.iter().position(|page| {
            !overview
                && adding.is_none()
                && shown_log.is_none()
                && Some(&page.station.name) == selected.as_ref()
        });

        pages
            .iter_mut()
            .enumerate()
            .filter(|(index, _)| current != Some(*index))
            .for_each(|(_, page)| page.on_hidden());

        let bar = menu_bar::State {
            pages,
            current,
            overview,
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
        if let Some(index) = current {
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
                (None, None, None) => overview::show(ui, &mut cx, pages, engine.settings_error().is_some()),
            }
        });
        self.chooser.show(ui, &mut cx);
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

        for action in cx.actions {
            let pages = &self.workspace.pages;
            match gone_files::guarded(action, pages, text)
                .and_then(|action| recordings::guarded(action, pages, text))
            {
                Ok(action) => self.carry_out(action),
                Err(question) => self.dialog = Some(Dialog::Question(question)),
            }
            ui.request_repaint();
        }
        self.workspace.serve_pages();
    }

    fn on_exit(&mut self, _: Option<&eframe::glow::Context>) {
        let own = self.hidden.as_ref().unwrap_or(&self.workspace);
        if !own.is_demo() {
            self.window_state.station = own.selected.as_ref().map(ToString::to_string);
            self.window_state.overview = own.overview;
            // Nobody is left to tell, and only the window's size is lost.
            _ = self.window_state.save(&self.home);
        }
    }
}
