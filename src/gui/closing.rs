//! Closing the window: saying first what that would stop, and then ending every job and call.

use eframe::egui::{UserAttentionType, ViewportCommand};

use super::action::{Action, Dialog, Question};
use super::app::App;
use super::service_switch;
use crate::text::tr;

impl App {
    pub(super) fn is_closing(&self) -> bool {
        matches!(self.dialog, Some(Dialog::Closing))
    }

    pub(super) fn quit(&mut self) {
        for workspace in self.workspaces() {
            workspace.stop_all();
        }
        self.dialog = Some(Dialog::Closing);
    }

    pub(super) fn handle_closing(&mut self) {
        if self.quit_signal.is_cancelled() && !self.is_closing() {
            self.quit();
        }
        let is_requested = self.context.input(|input| input.viewport().close_requested());
        if is_requested && !self.is_closing() {
            match self.closing_question() {
                Some(question) => self.dialog = Some(Dialog::Question(Box::new(question))),
                None => self.quit(),
            }
        }
        let is_at_rest = !self.workspaces().any(|workspace| workspace.is_busy() || workspace.is_recording());
        if self.is_closing() && is_at_rest {
            self.context.send_viewport_cmd(ViewportCommand::Close);
        } else if is_requested {
            self.context.send_viewport_cmd(ViewportCommand::CancelClose);
            self.context.send_viewport_cmd(ViewportCommand::Minimized(false));
            // On Wayland a window cannot bring itself back.
            self.context
                .send_viewport_cmd(ViewportCommand::RequestUserAttention(UserAttentionType::Informational));
        }
    }

    fn closing_question(&mut self) -> Option<Question> {
        let text = self.text;
        let is_busy = self.workspaces().any(|workspace| workspace.is_busy())
            || self.backup.is_working()
            || self.import.is_working();
        let own = self.own_workspace().filter(|own| !own.service.state.is_running());
        let stopping =
            own.and_then(|own| service_switch::what_will_stop(text, &own.engine.settings().stations));
        let keep_collecting = (tr!(text, "service-agree"), Action::Service { on: true, then_quit: true });
        match (is_busy, stopping) {
            (false, None) => None,
            (true, stopping) => {
                let question = format!("{} {}", tr!(text, "ask-quit"), stopping.unwrap_or_default());
                Some(Question::new(tr!(text, "quit-now"), question.trim_end().to_owned(), Action::Quit))
            }
            (false, Some(stopping)) => Some(Question {
                alternative: Some(keep_collecting),
                ..Question::new(tr!(text, "close-campo"), stopping, Action::Quit)
            }),
        }
    }
}
