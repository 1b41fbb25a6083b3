//! The SMS tab: the unit's messages, and a form for each command.

use std::collections::BTreeMap;
use std::time::Duration;

use eframe::egui::{Grid, Label, ScrollArea, Ui};
use egui_material_icons::icons;

use super::{input, run};
use crate::devices::rtu::{Log, Message, RtuError, SmsCommand, saved_messages};
use crate::engine::RtuJob;
use crate::gui::action::{Action, StationContext};
use crate::gui::background::Cached;
use crate::gui::theme;
use crate::gui::widgets::{self, Button};
use crate::link::{Clock, SystemClock};
use crate::modem::ConnectError;
use crate::text::{Explain, tr};

const CALL_TIMEOUT: Duration = Duration::from_secs(15 * 60);
/// Older messages are only in the log file.
const MESSAGES_SHOWN: usize = 200;

#[derive(Default)]
pub struct SmsTab {
    pub messages: Cached<Vec<Message>>,
    command: usize,
    values: BTreeMap<&'static str, String>,
}

impl SmsTab {
    pub fn show(&mut self, ui: &mut Ui, cx: &mut StationContext<'_>) {
        let text = cx.text;
        if cx.station.phone.is_none() {
            let problem = ConnectError::NoModem.explain(text);
            return widgets::empty_state(ui, icons::ICON_SMS, &problem.what, &problem.remedy);
        }
        widgets::card(ui, icons::ICON_INBOX, &tr!(text, "rtu-sms-received"), |ui| self.received(ui, cx));
        widgets::card(ui, icons::ICON_SMS, &tr!(text, "rtu-sms-compose"), |ui| self.compose(ui, cx));
    }

    fn received(&mut self, ui: &mut Ui, cx: &mut StationContext<'_>) {
        let (text, path) = (cx.text, Log::Sms.beside(&cx.station.file.clone().unwrap_or_default()));
        let disabled_reason =
            cx.busy_reason().or_else(|| cx.station.file.is_none().then(|| tr!(text, "download-needs-file")));
        let copy = path.clone();
        let messages = self.messages.get(ui.ctx(), move || saved_messages(&copy).unwrap_or_default());
        ui.horizontal(|ui| {
            let read = Button::new(tr!(text, "rtu-sms-read")).icon(icons::ICON_INBOX).primary();
            if read.disabled_if(disabled_reason.clone()).clicked(ui) {
                run(cx, RtuJob::ReadInbox(path.clone()), String::new());
            }
            let answer = Button::new(tr!(text, "rtu-sms-answer"))
                .icon(icons::ICON_PHONE_CALLBACK)
                .hint(tr!(text, "rtu-sms-answer-hint"));
            if answer.disabled_if(disabled_reason).clicked(ui) {
                run(cx, RtuJob::Answer(CALL_TIMEOUT), String::new());
            }
            if !messages.is_empty()
                && Button::new(tr!(text, "see-data")).icon(icons::ICON_SHOW_CHART).clicked(ui)
            {
                cx.act(Action::OpenLog(path));
            }
        });
        if messages.is_empty() {
            ui.weak(tr!(text, "rtu-sms-none"));
        }
        let area = ScrollArea::vertical().id_salt("messages").max_height(160.0).auto_shrink([false, true]);
        area.show(ui, |ui| {
            Grid::new("messages").num_columns(3).spacing([18.0, 6.0]).striped(true).show(ui, |ui| {
                for message in messages.iter().rev().take(MESSAGES_SHOWN) {
                    let [kind, content] = text.rtu_message(message);
                    ui.label(message.sent.strftime("%d/%m/%Y %H:%M").to_string());
                    ui.label(theme::strong(kind));
                    ui.add(Label::new(content).truncate()).on_hover_text(&message.text);
                    ui.end_row();
                }
            });
        });
    }

    fn compose(&mut self, ui: &mut Ui, cx: &mut StationContext<'_>) {
        let text = cx.text;
        let name = |index: usize| {
            format!("{} ({})", text.rtu_order(SmsCommand::ALL[index]), SmsCommand::ALL[index].code)
        };
        let label = tr!(text, "rtu-sms-command");
        widgets::form_row(ui, &label, Ok(&tr!(text, "rtu-sms-delay")), |ui, _| {
            widgets::combo(ui, &label, 340.0, &mut self.command, 0..SmsCommand::ALL.len(), name);
        });
        let command = SmsCommand::ALL[self.command];
        for parameter in command.parameters {
            let (value, note) = (self.values.entry(parameter.key).or_default(), text.rtu_note(parameter.key));
            let error = (!value.is_empty() && !parameter.accepts(value))
                .then(|| RtuError::BadValue(parameter.key, parameter.shape).explain(text));
            widgets::form_row(ui, &text.rtu_key(parameter.key), error.map_or(Ok(&note), Err), |ui, label| {
                input(ui, text, parameter.key, parameter.shape, value, label)
            });
        }
        let values = command.parameters.iter().map(|parameter| self.values[parameter.key].as_str());
        let sms = command.fill(&values.collect::<Vec<_>>());
        let sms = sms.and_then(|sms| sms.check_time(cx.station.time_at(&SystemClock.zoned())).map(|()| sms));
        ui.horizontal(|ui| {
            let problem = sms.as_ref().err().map(|error| error.explain(text));
            let error = problem.map(|problem| format!("{} {}", problem.what, problem.remedy));
            let send = Button::new(tr!(text, "rtu-sms-send"))
                .icon(icons::ICON_SEND)
                .disabled_if(error.clone())
                .disabled_if(cx.busy_reason());
            match (send.clicked(ui), sms) {
                (true, Ok(sms)) => run(cx, RtuJob::SendSms(sms), tr!(text, "rtu-sms-send-verb")),
                (_, Ok(sms)) => {
                    if let Ok(shown) = sms.text(cx.station.time_at(&SystemClock.zoned())) {
                        ui.add(Label::new(theme::digits(shown.as_str()).weak()).truncate());
                    }
                }
                (_, Err(RtuError::BadValue(..))) => {}
                (_, Err(_)) => widgets::error_note(ui, error.unwrap_or_default()),
            }
        });
    }
}
