//! The logger's configuration and functional tests, one level below the Status tab.

use eframe::egui::Ui;

use crate::engine::dlg_setup::SetupJob;
use crate::engine::{Event, Job, JobError};
use crate::gui::action::StationContext;
use crate::gui::activity::RemedyButton;
use crate::gui::panel::JobResult;
use crate::text::Text;

#[derive(Default)]
pub struct SetupPage {}

impl SetupPage {
    /// Whether the page takes the place of the Status tab's own contents.
    pub fn is_open(&self) -> bool {
        false
    }

    /// Draws the card that opens the page.
    pub fn show_entry(&mut self, _ui: &mut Ui, _cx: &mut StationContext<'_>) {}

    pub fn show(&mut self, _ui: &mut Ui, _cx: &mut StationContext<'_>) {}

    pub fn on_event(&mut self, _event: &Event, _job: Option<&Job>) {}

    pub fn remedy_button(&self, _error: &JobError) -> Option<RemedyButton> {
        None
    }

    pub fn result(&self, _text: Text, _job: &SetupJob, _outcome: &Result<(), JobError>) -> Option<JobResult> {
        None
    }
}
