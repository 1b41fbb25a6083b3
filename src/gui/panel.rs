//! What a page needs from each kind of device.

use std::time::Duration;

use eframe::egui::Ui;
use egui_material_icons::{MaterialIcon, icons};

use super::action::{StationAction, StationContext};
use super::activity::RemedyButton;
use super::tracker::{JobTracker, ShowResult};
use super::widgets::Tone;
use crate::engine::{Event, Job, JobError};
use crate::stations::{Interval, Station};
use crate::store::BusPlan;
use crate::text::{Text, tr};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tab {
    Status,
    Download,
    Clock,
    Files,
    Device,
    Advanced,
    Slaves,
    Registers,
    Configure,
    Logs,
    Setup,
    Values,
    Memory,
    Profile,
    Report,
    Sms,
    // The page draws these itself.
    Data,
    Schedule,
    Console,
    Settings,
}

impl Tab {
    pub fn has_primary_button(self) -> bool {
        use Tab::{Configure, Console, Profile, Schedule, Settings, Setup, Sms};
        matches!(self, Configure | Setup | Profile | Sms | Schedule | Console | Settings)
    }

    pub fn name(self, text: Text) -> String {
        match self {
            Self::Status => tr!(text, "tab-status"),
            Self::Download => tr!(text, "tab-download"),
            Self::Clock => tr!(text, "tab-clock"),
            Self::Files => tr!(text, "tab-files"),
            Self::Device => tr!(text, "tab-device"),
            Self::Advanced => tr!(text, "form-advanced"),
            Self::Slaves => tr!(text, "tab-slaves"),
            Self::Registers => tr!(text, "tab-registers"),
            Self::Configure => tr!(text, "tab-configure"),
            Self::Logs => tr!(text, "tab-logs"),
            Self::Setup => tr!(text, "tab-setup"),
            Self::Values => tr!(text, "tab-values"),
            Self::Memory => tr!(text, "tab-memory"),
            Self::Profile => tr!(text, "tab-profile"),
            Self::Report => tr!(text, "tab-report"),
            Self::Sms => tr!(text, "tab-sms"),
            Self::Data => tr!(text, "tab-data"),
            Self::Schedule => tr!(text, "tab-schedule"),
            Self::Console => tr!(text, "tab-console"),
            Self::Settings => tr!(text, "tab-settings"),
        }
    }
}

/// This describes a button of the page that the menu offers too.
pub struct ButtonSpec {
    pub label: String,
    pub icon: MaterialIcon,
    pub hint: String,
    pub action: StationAction,
    pub disabled_reason: Option<String>,
    /// The button is the obvious next step.
    pub primary: bool,
}

impl ButtonSpec {
    /// Returns the button that starts the station's stored recording at `every`, or ends it.
    pub fn record(
        text: Text,
        station: &Station,
        tracker: &JobTracker,
        every: Duration,
        hint: String,
    ) -> Self {
        let is_on = station.collection.record.is_some();
        Self {
            label: if is_on { tr!(text, "record-stop") } else { tr!(text, "record") },
            icon: if is_on { icons::ICON_STOP } else { icons::ICON_FIBER_MANUAL_RECORD },
            hint,
            action: StationAction::Record((!is_on).then(|| Interval::of_recording(every))),
            disabled_reason: station.file.is_none().then(|| tr!(text, "download-needs-file")),
            primary: tracker.connected && !is_on,
        }
    }

    /// A recording can always be stopped, so `reason` only keeps one from being started.
    pub fn needing(self, reason: Option<String>) -> Self {
        let reason = reason.filter(|_| !matches!(self.action, StationAction::Record(None)));
        Self { disabled_reason: self.disabled_reason.or(reason), ..self }
    }

    pub fn download(text: Text, station: &Station, tracker: &JobTracker, job: Job) -> Self {
        let no_file = station.file.is_none().then(|| tr!(text, "download-needs-file"));
        let dials = station.phone.is_some() && !tracker.connected;
        Self {
            label: tr!(text, "download"),
            icon: icons::ICON_DOWNLOAD,
            hint: if dials { tr!(text, "download-hint-modem") } else { tr!(text, "download-hint") },
            action: StationAction::Run(job),
            disabled_reason: tracker.busy_reason(text).or(no_file),
            primary: true,
        }
    }
}

pub struct JobResult {
    pub tone: Tone,
    pub headline: String,
    pub advice: String,
    /// A download has succeeded, so the page offers the ways to see its samples.
    pub offers_data: bool,
}

impl JobResult {
    pub fn new(tone: Tone, headline: String, advice: String) -> Self {
        Self { tone, headline, advice, offers_data: false }
    }

    pub fn done(headline: String) -> Self {
        Self::new(Tone::Good, headline, String::new())
    }
}

/// A panel draws a device's own tabs, and keeps what they know about it.
pub trait Panel {
    /// The page adds Schedule, Console and Settings after these tabs.
    fn tabs(&self) -> &'static [Tab];

    fn show(&mut self, tab: Tab, ui: &mut Ui, cx: &mut StationContext<'_>);

    /// Draws, among the station's channels, the names or scales that this kind of device writes into its log.
    fn show_logged_channels(&mut self, _ui: &mut Ui, _cx: &mut StationContext<'_>) {}

    fn main_button(&self, text: Text, station: &Station, tracker: &JobTracker) -> ButtonSpec;

    /// Carries out [`StationAction::Main`].
    fn on_main_action(&mut self, _: &JobTracker) {}

    fn on_submitted(&mut self, _job: &Job) {}

    /// `job` is the one under way, or the one that `event` ends.
    fn on_event(&mut self, event: &Event, job: Option<&Job>);

    /// The page calls this whenever the station has no job, even while the window is hidden.
    fn next_job(&mut self, _tracker: &JobTracker) -> Option<(Job, ShowResult)> {
        None
    }

    /// The station's jobs are being cancelled, and no more are wanted.
    fn stop(&mut self) {}

    /// Returns a bus's plan, if the user has changed it since the last call.
    fn changed_plan(&mut self) -> Option<BusPlan> {
        None
    }

    /// The station's files may have been changed by something other than its jobs.
    fn on_files_changed(&mut self) {}

    /// Returns what the panel knows to be wrong with the device.
    fn trouble(&self, _text: Text) -> Option<(Tone, String)> {
        None
    }

    /// Returns whether `tab` shows the progress of `job`, so that the page need not.
    fn shows_progress(&self, _tab: Tab, _job: &Job) -> bool {
        false
    }

    /// Returns the button that the remedy for `error` speaks of, if that is one of this device's own.
    fn remedy_button(&self, _error: &JobError) -> Option<RemedyButton> {
        None
    }

    /// Returns what the page says about the last job, if anything.
    fn result(&self, text: Text, job: &Job, outcome: &Result<(), JobError>) -> Option<JobResult>;
}
