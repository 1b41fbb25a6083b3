//! How a station is, in the same words on the overview, in the sidebar and on its own page.
//!
//! Green is a promise: the data are recent, and nothing needs attention.

use eframe::egui::{Label, RichText, Sides, Ui};
use jiff::ZonedDateTime;

use super::Page;
use crate::engine::{Concern, ErrorClass, Job};
use crate::gui::action::{Action, UiContext};
use crate::gui::panel::Tab;
use crate::gui::widgets::Tone;
use crate::gui::{activity, theme};
use crate::link::{Clock, SystemClock};
use crate::text::{Text, tr};

impl Page {
    pub fn is_fresh(&self, now: &ZonedDateTime) -> bool {
        self.health.is_fresh(&self.station, now)
    }

    /// Returns the station's place in the order of urgency, if it needs attention.
    pub fn urgency(&self, text: Text, now: &ZonedDateTime) -> Option<u8> {
        let stored = self.health.concerns(&self.station, now).first().map(|concern| concern.rank().0);
        stored.or_else(|| self.live_trouble(text).map(|(tone, _)| if tone == Tone::Bad { 0 } else { 2 }))
    }

    /// Returns what this window has seen go wrong, which the station's files may not tell yet.
    fn live_trouble(&self, text: Text) -> Option<(Tone, String)> {
        let error = self.tracker.error().filter(|error| error.class() != ErrorClass::Question);
        let failed = error.map(|_| (Tone::Bad, tr!(text, "state-failed")));
        failed.or_else(|| self.device.trouble(text))
    }

    /// Returns what the station is doing, or else how it is. There is no tone while a job runs.
    pub fn summary(&self, text: Text, now: &ZonedDateTime) -> (Option<Tone>, String) {
        match (self.tracker.job(), &self.service_work) {
            (Some(Job::Console(_)), _) if self.tracker.started => {
                (Some(Tone::Neutral), tr!(text, "job-console"))
            }
            (Some(job), _) if *job != Job::Record => (None, activity::job_name(text, &self.tracker, job)),
            _ if self.is_queued => (Some(Tone::Neutral), self.queued_reason(text)),
            (_, Some(work)) if !work.recording => (None, text.service_work(work)),
            _ => {
                let (tone, words) = self.verdict(text, &self.health.concerns(&self.station, now), now);
                (Some(tone), words)
            }
        }
    }

    pub(super) fn queued_reason(&self, text: Text) -> String {
        tr!(text, if self.station.port.gateway().is_some() { "job-awaiting-gateway" } else { "job-queued" })
    }

    fn verdict(&self, text: Text, concerns: &[Concern<'_>], now: &ZonedDateTime) -> (Tone, String) {
        let stored = || text.verdict(&self.station, &self.health, concerns, now);
        if let Some(first) = concerns.first() {
            return (activity::tone(first), stored());
        }
        self.live_trouble(text).unwrap_or_else(|| {
            let words = match &self.service_work {
                _ if self.is_recording() => tr!(text, "state-recording"),
                Some(work) if work.recording => text.service_work(work),
                _ if self.tracker.call_since.is_some() => tr!(text, "call-active"),
                _ if self.tracker.connected => tr!(text, "state-connected"),
                _ => stored(),
            };
            (if self.is_fresh(now) { Tone::Good } else { Tone::Neutral }, words)
        })
    }

    /// The line is always there, so that the page stays still when trouble comes or goes.
    pub(super) fn state_line(&mut self, ui: &mut Ui, cx: &mut UiContext<'_>) {
        let (text, now) = (cx.text, SystemClock.zoned());
        let concerns = self.health.concerns(&self.station, &now);
        let (tone, words) = match self.service_work.as_ref().filter(|work| !work.recording) {
            Some(work) => (Tone::Neutral, text.service_work(work)),
            None => self.verdict(text, &concerns, &now),
        };
        let reason = |ui: &mut Ui| {
            tone.show_icon(ui);
            let label = Label::new(RichText::new(words).color(tone.look(ui).1)).truncate();
            let label = ui.add(label.show_tooltip_when_elided(false));
            if !concerns.is_empty() {
                label.on_hover_ui(|ui| activity::concerns(ui, text, &self.station, &concerns));
            }
        };
        let links = |ui: &mut Ui| {
            ui.spacing_mut().item_spacing.x = theme::GAP;
            let count = self.health.alerts.unacknowledged().count();
            if count > 0 && ui.link(tr!(text, "alerts-waiting", count = count)).clicked() {
                cx.act(Action::ShowAlerts);
            }
            let has_details = !concerns.is_empty() && self.station.can_be_collected();
            has_details && ui.link(tr!(text, "overview-details")).clicked()
        };
        if Sides::new().height(20.0).shrink_left().show(ui, reason, links).1 {
            self.tab = Tab::Schedule;
        }
    }
}
