//! What a screen can ask for.

use std::collections::{BTreeMap, HashSet};
use std::ops::{Deref, DerefMut};
use std::path::PathBuf;

use super::help::Topic;
use super::service::ServiceState;
use super::tracker::JobTracker;
use crate::analysis::{ChannelError, ChannelSetup};
use crate::engine::{Job, StationHealth};
use crate::logfile::{Choices, Period};
use crate::stations::{Draft, Field, Interval, Station, StationName};
use crate::store::{ChartState, Home, Language, SavedDestination, Settings, SettingsError, Theme};
use crate::text::Text;

pub type StoredChange = Box<dyn FnOnce(&Home) -> Result<(), SettingsError> + Send>;

pub enum Action {
    Station(StationName, StationAction),
    /// This shows the form for a new station, or leaves it.
    AddStation(bool),
    /// The station is stored, in place of the one named.
    Save(Box<Station>, Option<StationName>),
    /// The form for a new station is shown, filled in to watch this file.
    WatchFile(PathBuf, Choices),
    /// The station is tested for the named station's form, or else for the form for a new one.
    Test(Box<Station>, Option<StationName>),
    /// The user knows that it ends a recording.
    EndingRecording(Box<Action>),
    /// The user knows that it begins a data file anew.
    WithNewFiles(Box<Action>),
    AllowPin(Box<Station>),
    ReloadSettings,
    ShowOverview,
    ShowAlerts,
    ShowComparison,
    /// The form for a report is shown, for one station or for any, with the period that was in view.
    ShowReport(Option<StationName>, Option<Period>),
    Commissioning(StationName),
    /// The change is made to the settings folder, off the window's thread.
    Store(StoredChange),
    RememberChart(String, ChartState),
    /// Each of these stations' alerts, given by its id, is acknowledged.
    Acknowledge(Vec<(StationName, String)>),
    SaveDestination {
        saved: Box<SavedDestination>,
        may_replace: bool,
    },
    RemoveDestination(String),
    Service {
        on: bool,
        then_quit: bool,
    },
    /// The first station's schedule and limits are given to the others.
    ApplyToMany(StationName, Vec<StationName>),
    ShowBackup {
        is_restore: bool,
    },
    CollectAll,
    StopCollecting,
    Language(Language),
    Theme(Theme),
    Demo(bool),
    Show(Dialog),
    /// The dialog that imports from a logger's card is shown, for this station unless the card is another's.
    ImportCard(StationName),
    /// Data files were changed by something other than a job.
    LookAtFiles,
    ChooseLog,
    OpenLog(PathBuf),
    CloseLog,
    /// The file is opened in the desktop's own program.
    Open(PathBuf),
    Reveal(PathBuf),
    SaveSupportReport,
    Quit,
}

impl Action {
    pub fn store<T>(change: impl FnOnce(&Home) -> Result<T, SettingsError> + Send + 'static) -> Self {
        Self::Store(Box::new(|home| change(home).map(drop)))
    }

    pub fn change_setup(
        station: &StationName,
        change: impl FnOnce(&mut ChannelSetup) -> Result<(), ChannelError> + Send + 'static,
    ) -> Self {
        let station = station.clone();
        Self::store(move |home| ChannelSetup::update(home, &station, change))
    }
}

pub enum StationAction {
    Select,
    ShowData,
    ShowChannels,
    /// The form for a new station is shown, filled in like this one.
    Duplicate,
    /// The station's stored recording gets this interval, or is ended.
    Record(Option<Interval>),
    Run(Job),
    /// The panel carries out its main button's work, which is more than one job.
    Main,
    /// The station is collected when its port is free.
    Collect,
    /// The station's jobs are cancelled, and its line is closed. Its recording ends, unless the service takes it over.
    Disconnect,
    Remove,
}

pub enum Dialog {
    Question(Box<Question>),
    ProgramStatus,
    About,
    Licences,
    Help(Topic),
    /// A log's path is typed here, on a desktop without a file dialog.
    TypePath(String),
    /// The first station's schedule and limits can be given to others, of which these are ticked.
    ApplyToMany(StationName, HashSet<StationName>),
    /// Jobs and calls are being ended. It cannot be dismissed.
    Closing,
}

pub struct Question {
    pub title: String,
    /// It is the label of the button that agrees.
    pub verb: String,
    pub question: String,
    pub action: Action,
    /// It is the label of the button that declines, if that is not "Cancel".
    pub refusal: Option<String>,
    /// This is a further button, with its action.
    pub alternative: Option<(String, Action)>,
    /// This holds a word that must be typed first, and what has been typed.
    pub confirmation: Option<(String, String)>,
}

impl Question {
    pub fn new(verb: String, question: String, action: Action) -> Self {
        Self {
            title: verb.clone(),
            verb,
            question,
            action,
            refusal: None,
            alternative: None,
            confirmation: None,
        }
    }

    /// Makes the user type `word`, so that a costly action is not agreed to out of habit.
    pub fn require_typing(self, word: String) -> Self {
        Self { confirmation: Some((word, String::new())), ..self }
    }
}

/// Every screen is drawn with this context.
pub struct UiContext<'a> {
    pub text: Text,
    pub home: &'a Home,
    pub settings: &'a Settings,
    pub service: &'a ServiceState,
    pub charts: &'a BTreeMap<String, ChartState>,
    pub actions: Vec<Action>,
    /// A screen that takes dropped files for itself says here what becomes of them.
    pub drop_hint: Option<String>,
}

impl UiContext<'_> {
    pub fn act(&mut self, action: Action) {
        self.actions.push(action);
    }

    pub fn station_action(&mut self, station: &Station, action: StationAction) {
        self.act(Action::Station(station.name.clone(), action));
    }

    pub fn change_setup(
        &mut self,
        station: &StationName,
        change: impl FnOnce(&mut ChannelSetup) -> Result<(), ChannelError> + Send + 'static,
    ) {
        self.act(Action::change_setup(station, change));
    }

    /// Saves `station` with other values in these fields. Nothing is saved if they are invalid.
    pub fn update_station(&mut self, station: &Station, values: impl IntoIterator<Item = (Field, String)>) {
        let mut draft = Draft::from(station);
        for (field, value) in values {
            draft.set(field, value);
        }
        if let Ok(updated) = draft.validate(self.home.folder()) {
            self.act(Action::Save(Box::new(updated), Some(station.name.clone())));
        }
    }

    /// Stores how the file of the station `name` is to be read, if that is a watched file. Its views then read it anew.
    pub fn save_choices(&mut self, name: &StationName, choices: Choices) {
        if self.settings.station(name.as_str()).is_ok_and(|station| station.kind().is_watched()) {
            let name = name.clone();
            self.act(Action::store(move |home| Settings::save_choices(home, name.as_str(), &choices)));
        }
    }

    /// Lends this context to `draw`, together with a station and its jobs.
    pub fn with_station(
        &mut self,
        station: &Station,
        tracker: &JobTracker,
        health: &StationHealth,
        draw: impl FnOnce(&mut StationContext<'_>),
    ) {
        let window = UiContext { actions: Vec::new(), drop_hint: self.drop_hint.take(), ..*self };
        let mut cx = StationContext { window, station, tracker, health };
        draw(&mut cx);
        self.actions.extend(cx.window.actions);
        self.drop_hint = cx.window.drop_hint;
    }

    /// Carries out `action` only if the user answers `question` with the button `verb`.
    pub fn ask(&mut self, verb: String, question: String, action: Action) {
        self.act(Action::Show(Dialog::Question(Box::new(Question::new(verb, question, action)))));
    }
}

/// A station's tabs are drawn with this context, which adds the station and its jobs to the window's.
pub struct StationContext<'a> {
    window: UiContext<'a>,
    pub station: &'a Station,
    pub tracker: &'a JobTracker,
    pub health: &'a StationHealth,
}

impl StationContext<'_> {
    pub fn busy_reason(&self) -> Option<String> {
        self.tracker.busy_reason(self.text)
    }

    /// Runs `job` without a question.
    pub fn submit(&mut self, job: Job) {
        self.window.station_action(self.station, StationAction::Run(job));
    }

    /// Runs `job`, once the user has answered any `question` with the button `verb`.
    pub fn run(&mut self, job: Job, verb: String, question: Option<String>) {
        let Some(question) = question else { return self.submit(job) };
        self.window.ask(verb, question, Action::Station(self.station.name.clone(), StationAction::Run(job)));
    }
}

impl<'a> Deref for StationContext<'a> {
    type Target = UiContext<'a>;

    fn deref(&self) -> &Self::Target {
        &self.window
    }
}

impl DerefMut for StationContext<'_> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.window
    }
}
