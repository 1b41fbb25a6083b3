//! The window as a whole. `logic` also runs while it is hidden, so everything that must go on is there.

use eframe::egui::{self, Context, Ui, UserAttentionType, ViewportCommand};

use super::action::{Action, Dialog};
use super::background::Task;
use super::backup::BackupDialog;
use super::devices::ImportDialog;
use super::form::Form;
use super::journal::Journal;
use super::reports::ReportDialog;
use super::saving::Saving;
use super::service::ServiceState;
use super::widgets::Tone;
use super::workspace::{Happening, View, Workspace};
use super::{chime, desktop, gone_files, opened, recordings, service_switch, theme};
use crate::engine::{Event, Job, JobError};
use crate::link::Cancel;
use crate::modem::ConnectError;
use crate::store::{Destinations, Home, Language, Settings, Theme, WindowState, crash};
use crate::text::{Explain, Problem, Text};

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
    pub(super) text: Text,
    /// This is the user's own folder, even while the demo is shown.
    pub(super) home: Home,
    pub(super) window_state: WindowState,
    pub(super) journal: Journal,
    pub(super) dialog: Option<Dialog>,
    /// News that belongs to no station.
    pub(super) news: Option<(Tone, Problem)>,
    pub(super) chooser: opened::Chooser,
    showing_file: Task<Option<Problem>>,
    pub(super) support_report: Saving,
    pub(super) backup: BackupDialog,
    pub(super) import: ImportDialog,
    pub(super) report: ReportDialog,
    /// The window closes once the service has started.
    quits_after_service: bool,
    pub(super) quit_signal: Cancel,
    was_focused: bool,
    pub(super) context: Context,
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
            backup: BackupDialog::default(),
            import: ImportDialog::default(),
            report: ReportDialog::default(),
            quits_after_service: false,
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
            app.workspace.view = if app.window_state.overview { View::Overview } else { View::Station };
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
            Action::WatchFile(file, choices) => {
                let engine = &self.workspace.engine;
                let stored = (engine.settings(), &engine.environment.home);
                self.workspace.adding = Some(Form::for_file(context, self.text, stored, &file, &choices));
                self.workspace.shown_log = None;
            }
            Action::ChooseLog => self.chooser.ask(context, self.text, self.home.data_folder()),
            Action::ImportCard(station) => self.import.open(None, Some(station)),
            Action::LookAtFiles => self.look_at_files(),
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
            Action::ShowOverview => self.workspace.show(View::Overview),
            Action::ShowAlerts => self.workspace.show(View::Alerts),
            Action::ShowComparison => self.workspace.show(View::Comparison),
            Action::ShowReport(station, in_view) => {
                self.report.open(self.text, &self.workspace.pages, station.as_ref(), in_view)
            }
            Action::Commissioning(name) => {
                let engine = &self.workspace.engine;
                if let Ok(station) = engine.settings().station(name.as_str()) {
                    self.report.make_commissioning_sheet(
                        context,
                        self.text,
                        engine.environment.home.clone(),
                        station.clone(),
                    );
                }
            }
            Action::Store(change) => self.workspace.engine.store(|home| change(home).map(|()| None)),
            Action::RememberChart(key, state) => _ = self.window_state.charts.insert(key, state),
            Action::Acknowledge(alerts) => self.workspace.acknowledge(alerts),
            Action::SaveDestination { saved, may_replace } => self
                .workspace
                .engine
                .store(move |home| Destinations::save(home, *saved, may_replace).map(|_| None)),
            Action::RemoveDestination(name) => {
                self.workspace.engine.store(move |home| Destinations::remove(home, &name).map(|_| None))
            }
            Action::Service { on, then_quit } => {
                self.hidden.as_mut().unwrap_or(&mut self.workspace).switch_service(self.text, on);
                self.quits_after_service = then_quit;
            }
            Action::ApplyToMany(model, targets) => self
                .workspace
                .engine
                .store(move |home| Settings::apply_to_many(home, model.as_str(), &targets).map(|_| None)),
            Action::ShowBackup { is_restore } => self.backup.open(&self.home, is_restore),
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
            Action::Quit => self.quit(),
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

    /// Returns the user's own workspace, unless the window was started on the demo and is still there.
    pub(super) fn own_workspace(&self) -> Option<&Workspace> {
        Some(self.hidden.as_ref().unwrap_or(&self.workspace)).filter(|own| !own.is_demo())
    }

    pub(super) fn workspaces(&mut self) -> impl Iterator<Item = &mut Workspace> {
        std::iter::once(&mut self.workspace).chain(&mut self.hidden)
    }

    fn handle_events(&mut self) {
        for workspace in std::iter::once(&mut self.workspace).chain(&mut self.hidden) {
            workspace.poll();
            if let Some(form) = &mut workspace.adding {
                form.poll();
            }
            for page in &mut workspace.pages {
                while let Some((event, job)) = page.next_event() {
                    match event {
                        // The health of the station keeps why its recording does not start.
                        Event::Finished(_) if job == Some(Job::Record) => {}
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

    fn follow_own_workspace(&mut self) {
        let (text, own) = (self.text, self.hidden.as_mut().unwrap_or(&mut self.workspace));
        for happening in std::mem::take(&mut own.happenings) {
            let ServiceState { is_available, is_installed, ref status, .. } = own.service.state;
            match happening {
                Happening::FirstSchedule if is_available && !is_installed && status.is_none() => {
                    self.dialog
                        .get_or_insert_with(|| Dialog::Question(Box::new(service_switch::offer(text))));
                }
                Happening::FirstSchedule => {}
                Happening::NewAlert => self.context.send_viewport_cmd(ViewportCommand::RequestUserAttention(
                    UserAttentionType::Informational,
                )),
            }
        }
        match own.service.take_outcome() {
            Some(Ok(())) if self.quits_after_service => self.quit(),
            Some(Err(error)) => self.news = Some((Tone::Bad, error.explain(text))),
            Some(Ok(())) | None => {}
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
            self.look_at_files();
        }
        self.was_focused = focused;
    }

    fn look_at_files(&mut self) {
        self.workspace.engine.look_at_files();
        self.workspace.mark_views_stale();
        for page in &mut self.workspace.pages {
            page.on_files_changed();
        }
    }
}

impl eframe::App for App {
    fn logic(&mut self, _: &Context, _: &mut eframe::Frame) {
        self.handle_events();
        self.follow_own_workspace();
        self.handle_closing();
        let (is_closing, language) = (self.is_closing(), self.text.0);
        for workspace in self.workspaces() {
            workspace.engine.language = language;
            if is_closing {
                workspace.engine.cancel_exports();
            } else {
                workspace.start_work();
            }
        }
    }

    fn ui(&mut self, ui: &mut Ui, _: &mut eframe::Frame) {
        self.note_window_state();
        if self.workspace.pages.is_empty() && self.workspace.adding.is_none() {
            self.workspace.adding = Some(self.new_form());
        }
        let text = self.text;
        for action in self.draw(ui) {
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
        let shown =
            |own: &Workspace| (own.selected.as_ref().map(ToString::to_string), own.view != View::Station);
        if let Some(shown) = self.own_workspace().map(shown) {
            (self.window_state.station, self.window_state.overview) = shown;
            // Nobody is left to tell, and only the window's size is lost.
            _ = self.window_state.save(&self.home);
        }
    }
}
