//! Writing a value to one point, and showing what was read back.

use eframe::egui::Ui;

use crate::devices::instrument::{Point, Reading};
use crate::engine::{Event, Job, JobError, RegisterEvent, RegisterJob, RegisterWrite};
use crate::gui::action::StationContext;
use crate::gui::devices::registers::WriteLock;
use crate::gui::widgets::{self, Button, Tone};
use crate::gui::{dialogs, theme};
use crate::modbus::ModbusError;
use crate::text::{Explain, Problem, Text, tr};

pub struct WriteForm {
    point: Point,
    typed: String,
    outcome: Option<Outcome>,
    is_fresh: bool,
}

enum Outcome {
    Written(RegisterWrite, Result<Vec<u16>, ModbusError>),
    Failed(JobError),
}

impl WriteForm {
    pub fn new(point: &Point) -> Self {
        Self { point: point.clone(), typed: String::new(), outcome: None, is_fresh: true }
    }

    pub fn on_event(&mut self, event: &Event, job: Option<&Job>) {
        let Some(Job::Registers(RegisterJob::Write(write))) = job else { return };
        match event {
            Event::Registers(RegisterEvent::ReadBack(held)) => {
                self.outcome = Some(Outcome::Written(write.clone(), held.clone()))
            }
            Event::Finished(Err(error)) => self.outcome = Some(Outcome::Failed(error.clone())),
            _ => {}
        }
    }

    fn result(&self, text: Text) -> Option<Result<String, Problem>> {
        Some(match self.outcome.as_ref()? {
            Outcome::Written(write, held) => text.read_back(write, held, Some(self.point.encoding())),
            Outcome::Failed(error) => Err(error.explain(text)),
        })
    }

    /// Returns whether it was closed.
    pub fn show(
        &mut self,
        ui: &Ui,
        cx: &mut StationContext<'_>,
        reading: Option<&Reading>,
        lock: &WriteLock,
    ) -> bool {
        let (text, station, mut is_closed) = (cx.text, cx.station, false);
        let dismissed = dialogs::modal_form(ui, "write-point", 520.0, |ui| {
            let point = &self.point;
            ui.heading(tr!(text, "points-write", name = point.name.as_str()));
            widgets::note(ui, text.point_place(point));
            ui.add_space(6.0);
            let held = reading.and_then(|reading| reading.iter().find(|(other, _)| *other == point));
            let held = held.map_or_else(|| "–".to_owned(), |(_, value)| text.point_value(value));
            widgets::form_row(ui, &tr!(text, "points-present-value"), Ok(""), |ui, _| {
                ui.label(theme::strong(held))
            });

            let write = RegisterWrite::of_point(point, station.modbus(), &self.typed);
            let write = write
                .map(|(_, write)| write)
                .map_err(|refusal| text.write_refusal(point, &self.typed, refusal));
            let is_scaled = cx
                .health
                .setup
                .find(point.name.as_str())
                .is_some_and(|settings| !settings.calibrations.is_empty());
            let note = if is_scaled { tr!(text, "points-write-raw") } else { String::new() };
            let note = write.clone().err().filter(|_| !self.typed.is_empty()).map_or(Ok(&*note), Err);
            let field = widgets::form_row(ui, &tr!(text, "points-new-value"), note, |ui, label| {
                ui.add(widgets::text_field(&mut self.typed, "", 200.0)).labelled_by(label)
            });
            if std::mem::take(&mut self.is_fresh) {
                field.request_focus();
            }
            match self.result(text) {
                Some(Ok(line)) => widgets::status_line(ui, Tone::Good, line, ""),
                Some(Err(problem)) => widgets::problem(ui, Tone::Warning, problem),
                None => _ = ui.label(""),
            }
            dialogs::button_row(ui, |ui| {
                let button = Button::new(tr!(text, "write"))
                    .primary()
                    .disabled_if(lock.reason(text, station).or(cx.busy_reason()));
                if let Some(write) = button.submit(ui, write.map_err(|problem| problem.remedy)) {
                    self.outcome = None;
                    cx.submit(Job::Registers(RegisterJob::Write(write)));
                }
                is_closed = Button::new(tr!(text, "close")).clicked(ui);
            });
        });
        is_closed || dismissed
    }
}
