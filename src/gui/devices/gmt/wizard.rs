//! The Configure tab: giving one board its address and framing, step by step.

use eframe::egui::{Grid, Ui};
use egui_material_icons::icons;

use super::run;
use crate::devices::gmt::{BoardSetup, FACTORY_ADDRESS, ReplyDelay};
use crate::engine::GmtJob;
use crate::gui::action::{Action, StationContext};
use crate::gui::theme;
use crate::gui::widgets::{self, Button, Tone};
use crate::link::{Parity, StopBits};
use crate::modbus::{Slave, parse_number};
use crate::stations::Station;
use crate::store::BusPlan;
use crate::text::{Text, tr};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Step {
    Values,
    Alone(BoardSetup),
    PowerCycle(BoardSetup),
    Done(BoardSetup),
}

pub struct Wizard {
    step: Step,
    address: String,
    delay: String,
    parity: Parity,
    stop_bits: StopBits,
}

impl Default for Wizard {
    fn default() -> Self {
        Self {
            step: Step::Values,
            address: FACTORY_ADDRESS.to_string(),
            delay: "0".into(),
            parity: Parity::None,
            stop_bits: StopBits::One,
        }
    }
}

impl Wizard {
    pub fn is_in_progress(&self) -> bool {
        matches!(self.step, Step::Alone(_) | Step::PowerCycle(_))
    }

    /// Returns the board's address once it is known to answer there.
    pub fn on_job_finished(&mut self, job: &GmtJob, succeeded: bool) -> Option<Slave> {
        match *job {
            GmtJob::SendSetup(setup, _) if succeeded => self.step = Step::PowerCycle(setup),
            GmtJob::CheckSetup(setup) if succeeded => {
                self.step = Step::Done(setup);
                return Some(setup.address);
            }
            _ => {}
        }
        None
    }

    pub fn show(&mut self, ui: &mut Ui, cx: &mut StationContext<'_>, plan: &BusPlan) {
        let (text, busy) = (cx.text, cx.busy_reason());
        let (number, title) = match self.step {
            Step::Values => (1, tr!(text, "gmt-step-values")),
            Step::Alone(_) => (2, tr!(text, "gmt-step-alone")),
            Step::PowerCycle(_) => (3, tr!(text, "gmt-step-power")),
            Step::Done(_) => (4, tr!(text, "gmt-step-done")),
        };
        let title = tr!(text, "gmt-step", number = number, title = title);
        widgets::card(ui, icons::ICON_DEVELOPER_BOARD, &title, |ui| match self.step {
            Step::Values => self.values(ui, text, plan),
            Step::Alone(setup) => {
                let headline = theme::strong(tr!(text, "gmt-alone"));
                widgets::status_line(ui, Tone::Warning, headline, &tr!(text, "gmt-alone-advice"));
                if self.buttons(ui, text, Button::new(tr!(text, "gmt-send")).disabled_if(busy)) {
                    run(cx, GmtJob::SendSetup(setup, plan.known()), tr!(text, "gmt-send-verb"));
                }
            }
            Step::PowerCycle(setup) => {
                let headline = theme::strong(tr!(text, "gmt-cycle-power"));
                widgets::status_line(ui, Tone::Neutral, headline, &tr!(text, "gmt-cycle-advice"));
                if self.buttons(ui, text, Button::new(tr!(text, "gmt-check")).disabled_if(busy)) {
                    run(cx, GmtJob::CheckSetup(setup), String::new());
                }
            }
            Step::Done(setup) => self.done(ui, cx, setup),
        });
    }

    /// Returns whether `next` was clicked.
    fn buttons(&mut self, ui: &mut Ui, text: Text, next: Button) -> bool {
        ui.add_space(4.0);
        let row = ui.horizontal(|ui| {
            let clicked = next.primary().clicked(ui);
            if Button::new(tr!(text, "cancel")).clicked(ui) {
                self.step = Step::Values;
            }
            clicked
        });
        row.inner
    }

    fn values(&mut self, ui: &mut Ui, text: Text, plan: &BusPlan) {
        ui.weak(tr!(text, "gmt-wizard-intro"));
        let grid = Grid::new("setup").spacing([theme::GAP, 6.0]).min_row_height(theme::CONTROL_HEIGHT);
        grid.min_col_width(160.0).show(ui, |ui| {
            for (name, typed) in
                [(tr!(text, "address"), &mut self.address), (tr!(text, "gmt-delay"), &mut self.delay)]
            {
                widgets::labelled_field(ui, &name, typed, "", 160.0);
                ui.end_row();
            }
            let (parity, stop_bits) = (tr!(text, "field-parity"), tr!(text, "field-stop-bits"));
            ui.label(&parity);
            let parity_name = |parity| text.message(&format!("parity-{parity}"), &[]);
            widgets::combo(ui, &parity, 160.0, &mut self.parity, Parity::ALL.iter().copied(), parity_name);
            ui.end_row();
            ui.label(&stop_bits);
            let counts = StopBits::ALL.iter().copied();
            widgets::combo(ui, &stop_bits, 160.0, &mut self.stop_bits, counts, |count| count.to_string());
            ui.end_row();
        });
        let address =
            parse_number(&self.address).and_then(Slave::new).ok_or_else(|| tr!(text, "modbus-bad-slave"));
        let delay = ReplyDelay::parse(&self.delay)
            .ok_or_else(|| tr!(text, "gmt-bad-delay", most = ReplyDelay::LONGEST.0));
        let setup = address.and_then(|address| {
            Ok(BoardSetup { address, delay: delay?, parity: self.parity, stop_bits: self.stop_bits })
        });
        match &setup {
            Err(error) => widgets::error_note(ui, error),
            Ok(setup) if plan.known().contains(&setup.address) => {
                _ = ui.label(theme::caption(tr!(text, "gmt-address-known")))
            }
            Ok(_) => {}
        }
        if let Some(setup) = Button::new(tr!(text, "gmt-next")).primary().submit(ui, setup) {
            self.step = Step::Alone(setup);
        }
    }

    fn done(&mut self, ui: &mut Ui, cx: &mut StationContext<'_>, setup: BoardSetup) {
        let station = cx.station;
        let (text, framing) = (cx.text, setup.framing(station.framing));
        // A receiver looks only at the first stop bit, so only the parity has to agree.
        let differs = framing.parity != station.framing.parity;
        let advice = if differs { tr!(text, "gmt-framing-differs") } else { tr!(text, "gmt-done-advice") };
        let headline = text.gmt_done(&GmtJob::CheckSetup(setup)).unwrap_or_default();
        widgets::status_line(ui, Tone::Good, theme::strong(headline), &advice);
        ui.horizontal(|ui| {
            if differs && Button::new(tr!(text, "gmt-adopt-framing")).primary().clicked(ui) {
                let changed = Box::new(Station { framing, ..station.clone() });
                cx.act(Action::Save(changed, Some(station.name.clone())));
            }
            if Button::new(tr!(text, "gmt-another")).clicked(ui) {
                self.step = Step::Values;
            }
        });
    }
}
