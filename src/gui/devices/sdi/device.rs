//! The Device tab: the module, its card, its errors, its clock and its SRAM.

use eframe::egui::{CollapsingHeader, Ui};
use egui_material_icons::icons;

use super::setup::SetupForm;
use super::{DeviceState, read_only_reason, run, space_bar};
use crate::devices::sdi::{Fault, Overview, SdiError, SramAddress, Status};
use crate::engine::{Event, Job, SdiEvent, SdiJob};
use crate::gui::action::{Action, Dialog, Question, StationAction, StationContext};
use crate::gui::clock::{ClockInput, ClockRequest};
use crate::gui::theme;
use crate::gui::widgets::{self, Button, HexEditor, Tone};
use crate::text::{Explain, Text, problem, tr};

pub struct DeviceTab {
    clock: ClockInput,
    sram: HexEditor,
    setup: SetupForm,
}

impl Default for DeviceTab {
    fn default() -> Self {
        Self { clock: ClockInput::default(), sram: HexEditor::of_bytes(), setup: SetupForm::default() }
    }
}

impl DeviceTab {
    pub fn on_event(&mut self, event: &Event) {
        match event {
            Event::Connected(false) => *self = Self::default(),
            Event::Sdi(SdiEvent::Clock(reading)) => self.clock.on_reading(*reading),
            Event::Sdi(SdiEvent::Sram(bytes)) => {
                self.sram.set_read_values(
                    bytes.iter().map(|(address, &byte)| (address.number().into(), byte.into())),
                );
            }
            Event::Sdi(SdiEvent::Setup(_)) => self.setup = SetupForm::default(),
            Event::Finished(_) => self.clock.stop_waiting(),
            _ => {}
        }
    }

    pub fn show(&mut self, ui: &mut Ui, cx: &mut StationContext<'_>, state: &DeviceState) {
        let text = cx.text;
        let (Some(overview), Some(status)) = (&state.overview, state.status) else {
            return widgets::spinner_line(ui, tr!(text, "job-awaiting-reply"));
        };
        let titles = [
            (icons::ICON_MEMORY, text.kind(cx.station.kind())),
            (icons::ICON_SD_CARD, tr!(text, "memory-card")),
            (icons::ICON_NOTIFICATIONS, tr!(text, "sdi-errors")),
        ];
        widgets::card_row(ui, &titles, |ui, index| match index {
            0 => module_facts(ui, text, overview, status),
            1 => card_facts(ui, cx, state),
            _ => errors(ui, cx, status),
        });
        let words =
            tr!(text, "sdi-all-bits", general = status.general.to_string(), disk = status.disk.to_string());
        CollapsingHeader::new(words).id_salt("bits").show_unindented(ui, |ui| all_bits(ui, text, status));
        ui.add_space(4.0);
        widgets::card(ui, icons::ICON_TUNE, &tr!(text, "sdi-line-settings"), |ui| {
            self.setup.show(ui, cx, &overview.setup, status);
        });
        widgets::card(ui, icons::ICON_SCHEDULE, &tr!(text, "clock"), |ui| {
            if overview.clock.is_none() {
                return widgets::problem(ui, Tone::Neutral, SdiError::NoClock.explain(text));
            }
            if let Some(request) = self.clock.show(ui, cx, overview.clock) {
                let setting = if let ClockRequest::Set(setting) = request { Some(setting) } else { None };
                run(cx, SdiJob::Clock(setting), tr!(text, "clock-set-verb"));
            }
        });
        if overview.clock.is_some() {
            widgets::card(ui, icons::ICON_MEMORY, &tr!(text, "sram"), |ui| self.sram_editor(ui, cx));
        }
    }

    fn sram_editor(&mut self, ui: &mut Ui, cx: &mut StationContext<'_>) {
        let text = cx.text;
        ui.weak(tr!(text, "sdi-sram-note"));
        self.sram.show(ui, 400.0, |address| address.to_string());
        ui.horizontal(|ui| match self.sram.buttons(ui, text, cx.busy_reason()) {
            Some(widgets::MemoryRequest::Read) => {
                run(cx, SdiJob::ReadSram(SramAddress::all().collect()), String::new())
            }
            Some(widgets::MemoryRequest::Write(changes)) => {
                let byte = |(address, value): (u16, u16)| {
                    Some((SramAddress::new(address.into())?, u8::try_from(value).ok()?))
                };
                let job = SdiJob::WriteSram(changes.into_iter().filter_map(byte).collect());
                run(cx, job, tr!(text, "write"));
            }
            None => {}
        });
    }
}

fn module_facts(ui: &mut Ui, text: Text, overview: &Overview, status: Status) {
    widgets::fact(ui, &tr!(text, "hardware"), &overview.hardware);
    widgets::fact(ui, &tr!(text, "firmware"), &overview.firmware);
    let rtc = if overview.clock.is_some() { tr!(text, "sdi-rtc-fitted") } else { tr!(text, "sdi-no-rtc") };
    widgets::fact(ui, "RTC", rtc);
    widgets::fact(ui, "J1", text.jumper(status));
}

fn card_facts(ui: &mut Ui, cx: &mut StationContext<'_>, state: &DeviceState) {
    let (text, status) = (cx.text, state.status.unwrap_or_default());
    let locked = read_only_reason(text, state);
    if state.overview.as_ref().is_some_and(Overview::is_unreadable) {
        widgets::problem(ui, Tone::Bad, problem!(text, "error-sdi-unreadable"));
    } else {
        let tone = if locked.is_some() { Tone::Warning } else { Tone::Good };
        widgets::status_line(ui, tone, text.sdi_card(status), "");
    }
    if let Some(disk) = state.overview.as_ref().and_then(|overview| overview.disk.as_ref()) {
        widgets::fact(ui, &tr!(text, "sdi-label"), &disk.label);
        widgets::fact(ui, &tr!(text, "sdi-serial"), &disk.serial);
        space_bar(ui, text, state);
    }
    let format = Button::new(tr!(text, "sdi-format")).icon(icons::ICON_DELETE_FOREVER).danger();
    if format.disabled_if(locked).disabled_if(cx.busy_reason()).clicked(ui) {
        let action = Action::Station(cx.station.name.clone(), StationAction::Run(Job::Sdi(SdiJob::Format)));
        let question = text.sdi_question(&SdiJob::Format, &cx.station.name).unwrap_or_default();
        let question = Question::new(tr!(text, "sdi-format-verb"), question, action)
            .require_typing(tr!(text, "sdi-format-word"));
        cx.act(Action::Show(Dialog::Question(Box::new(question))));
    }
}

fn errors(ui: &mut Ui, cx: &mut StationContext<'_>, status: Status) {
    let text = cx.text;
    if status.faults().next().is_none() {
        return widgets::status_line(ui, Tone::Good, tr!(text, "sdi-no-errors"), "");
    }
    for fault in status.faults() {
        widgets::status_line(ui, Tone::Warning, text.fault(fault), "");
    }
    let clear = Button::new(tr!(text, "sdi-clear-errors")).icon(icons::ICON_NOTIFICATIONS_OFF);
    if clear.disabled_if(cx.busy_reason()).clicked(ui) {
        run(cx, SdiJob::ClearErrors, tr!(text, "journal-clear"));
    }
}

fn all_bits(ui: &mut Ui, text: Text, status: Status) {
    let titles =
        [(icons::ICON_MEMORY, tr!(text, "status-general")), (icons::ICON_SD_CARD, tr!(text, "memory-card"))];
    widgets::card_row(ui, &titles, |ui, index| {
        if index == 0 {
            widgets::fact(ui, &tr!(text, "memory-card"), text.sdi_card(status));
            widgets::fact(ui, &tr!(text, "sdi-jumper"), text.jumper(status));
        }
        for fault in Fault::ALL.into_iter().filter(|fault| fault.is_of_disk() == (index == 1)) {
            let value = if status.has(fault) {
                theme::strong(tr!(text, "state-failed")).color(Tone::Warning.look(ui).1)
            } else {
                tr!(text, "sdi-bit-clear").into()
            };
            widgets::fact(ui, &text.fault(fault), value);
        }
    });
}
