//! The Registers tab: any address and function, on any maker's slave.

use std::time::{Duration, Instant};

use eframe::egui::{Checkbox, Margin, RichText, ScrollArea, Ui};
use egui_material_icons::icons;

use super::run;
use crate::devices::gmt::{BoardSetup, FACTORY_ADDRESS};
use crate::engine::{Event, GmtEvent, GmtJob, Job};
use crate::gui::action::StationContext;
use crate::gui::theme;
use crate::gui::widgets::{self, Button, Tone};
use crate::modbus::{Block, Mode, Register, Slave, Table, Unit, parse_number};
use crate::stations::Station;
use crate::text::{Text, tr};

const REPEAT_EVERY: Duration = Duration::from_secs(1);

pub struct Registers {
    slave: String,
    /// `None` stands for the station's mode, until another is chosen in this tab.
    mode: Option<Mode>,
    table: Table,
    address: String,
    count: String,
    values: String,
    force_multiple: bool,
    repeat: bool,
    read: Option<(Slave, Block, Vec<u16>, Instant)>,
    /// A write has been made since the last read, so the values shown may be out of date.
    outdated: bool,
}

impl Default for Registers {
    fn default() -> Self {
        Self {
            slave: FACTORY_ADDRESS.to_string(),
            mode: None,
            table: Table::Holding,
            address: "0".into(),
            count: "6".into(),
            values: String::new(),
            force_multiple: false,
            repeat: false,
            read: None,
            outdated: false,
        }
    }
}

impl Registers {
    pub fn on_event(&mut self, event: &Event, job: Option<&GmtJob>) {
        match (event, job) {
            (Event::Gmt(GmtEvent::Values(slave, block, values)), _) => {
                (self.read, self.outdated) = (Some((*slave, *block, values.clone(), Instant::now())), false);
            }
            (Event::Finished(Err(_)), Some(GmtJob::Read(..))) => (self.read, self.repeat) = (None, false),
            (Event::Finished(_), Some(GmtJob::Write { .. })) => self.outdated = true,
            (Event::Connected(false), _) => self.repeat = false,
            _ => {}
        }
    }

    fn mode(&self, station: &Station) -> Mode {
        self.mode.unwrap_or(station.modbus())
    }

    fn first(&self, text: Text) -> Result<Register, String> {
        parse_number(&self.address)
            .map(|address| Register::at(self.table, address))
            .ok_or_else(|| tr!(text, "operand-address"))
    }

    fn read_job(&self, text: Text, mode: Mode) -> Result<GmtJob, String> {
        let slave =
            parse_number(&self.slave).and_then(Slave::new).ok_or_else(|| tr!(text, "gmt-bad-address"))?;
        let block = self.first(text)?.block_of(parse_number(&self.count).unwrap_or(0));
        Ok(GmtJob::Read(slave, block.ok_or_else(|| tr!(text, "error-modbus-range"))?, mode))
    }

    fn write_job(&self, text: Text, mode: Mode) -> Result<GmtJob, String> {
        let unit =
            parse_number(&self.slave).and_then(Unit::new).ok_or_else(|| tr!(text, "gmt-bad-address"))?;
        // A comma does not separate values: `1,5` may be meant as one number, and must not be written as two.
        let typed = self.values.split([' ', ';']).filter(|typed| !typed.is_empty());
        let value = |typed| {
            self.table
                .parse_value(typed)
                .ok_or_else(|| text.bad_value(self.table, typed))
                .map_err(|error| format!("{} {}", error.what, error.remedy))
        };
        let values: Vec<u16> = typed.map(value).collect::<Result<_, _>>()?;
        let block = self.first(text)?.block_of(values.len());
        let block = block.ok_or_else(|| {
            if values.is_empty() { tr!(text, "gmt-values-hint") } else { tr!(text, "error-modbus-range") }
        })?;
        Ok(GmtJob::Write { unit, block, values, force_multiple: self.force_multiple, mode })
    }

    pub fn show(&mut self, ui: &mut Ui, cx: &mut StationContext<'_>) {
        let text = cx.text;
        widgets::surface(ui).inner_margin(theme::CARD_MARGIN).show(ui, |ui| {
            ui.take_available_width();
            ui.spacing_mut().interact_size.y = theme::CONTROL_HEIGHT;
            self.request(ui, cx);
        });
        ui.add_space(theme::GAP / 2.0);
        let Some((slave, block, values, time)) = &self.read else {
            let advice = tr!(text, "gmt-registers-advice");
            return widgets::empty_state(ui, icons::ICON_TABLE_VIEW, &tr!(text, "gmt-nothing-read"), &advice);
        };
        if self.repeat && cx.tracker.job().is_none() {
            match REPEAT_EVERY.checked_sub(time.elapsed()) {
                Some(left) => ui.request_repaint_after(left),
                None => run(cx, GmtJob::Read(*slave, *block, self.mode(cx.station)), String::new()),
            }
        }
        let frame = widgets::surface(ui).inner_margin(theme::CARD_MARGIN);
        frame.outer_margin(Margin { bottom: 12, ..Margin::ZERO }).show(ui, |ui| {
            ui.horizontal(|ui| {
                let slave = tr!(text, "gmt-slave", address = slave.number());
                ui.label(theme::strong(format!("{slave} · {}", table_name(text, block.first.table))));
                if self.outdated {
                    let warning = theme::palette(ui).warning;
                    ui.label(theme::caption(tr!(text, "gmt-read-before-write")).color(warning));
                }
            });
            table(ui, text, *block, values);
        });
    }

    fn request(&mut self, ui: &mut Ui, cx: &mut StationContext<'_>) {
        let (text, tracker) = (cx.text, cx.tracker);
        ui.horizontal(|ui| {
            widgets::labelled_field(ui, "Slave", &mut self.slave, "", 52.0);
            let name = |table| table_name(text, table);
            widgets::combo(ui, &tr!(text, "gmt-table"), 250.0, &mut self.table, Table::ALL, name);
            widgets::labelled_field(ui, &tr!(text, "address"), &mut self.address, "0x2800", 84.0);
            let modes = Mode::ALL.map(|mode| (mode, mode.to_string().to_uppercase()));
            let mode = self.mode(cx.station);
            if let Some(chosen) = widgets::segments(ui, Some(mode), modes).filter(|chosen| *chosen != mode) {
                (self.mode, self.read, self.repeat) = (Some(chosen), None, false);
            }
        });
        let mode = self.mode(cx.station);
        let (read, write) = (self.read_job(text, mode), self.write_job(text, mode));
        let mut job_button = |ui: &mut Ui, button: Button, job: &Result<GmtJob, String>| {
            if let Some(job) = button.submit(ui, job.clone()) {
                cx.run(Job::Gmt(job.clone()), tr!(text, "write"), question(text, &job));
            }
        };
        ui.horizontal(|ui| {
            widgets::labelled_field(ui, &tr!(text, "gmt-count"), &mut self.count, "", 64.0);
            job_button(ui, Button::new(tr!(text, "read")).icon(icons::ICON_REFRESH), &read);
            let repeatable = tracker.connected && self.read.is_some();
            ui.add_enabled(repeatable, Checkbox::new(&mut self.repeat, tr!(text, "gmt-repeat")))
                .on_disabled_hover_text(tr!(text, "gmt-repeat-needs"));
        });
        if self.table.is_writable() {
            ui.horizontal(|ui| {
                let hint = tr!(text, "gmt-values-hint");
                widgets::labelled_field(ui, &tr!(text, "gmt-values"), &mut self.values, &hint, 260.0);
                job_button(ui, Button::new(tr!(text, "write")).icon(icons::ICON_EDIT), &write);
                let function = if self.table.holds_bits() { 15 } else { 16 };
                ui.checkbox(&mut self.force_multiple, tr!(text, "gmt-as-many", function = function));
            });
        }
        let error = write.err().filter(|_| self.table.is_writable() && !self.values.trim().is_empty());
        match (error.or(read.err().filter(|_| self.slave.trim() != "0")), &tracker.outcome) {
            (Some(error), _) => widgets::error_note(ui, error),
            (None, Some((Job::Gmt(job @ GmtJob::Write { .. }), Ok(())))) => {
                widgets::status_line(ui, Tone::Good, text.gmt_done(job).unwrap_or_default(), "")
            }
            (None, _) => widgets::note(ui, tr!(text, "gmt-registers-note")),
        }
    }
}

/// Adds a question before a write to a board's configuration registers. The tab opens on those, and a stray write there
/// makes the board unreachable. RTU is exempt, because it is for other makers' slaves.
fn question(text: Text, job: &GmtJob) -> Option<String> {
    let usual = text.gmt_question(job);
    let GmtJob::Write { unit, block, mode: Mode::Ascii, .. } = job else { return usual };
    if !BoardSetup::is_touched_by(*block) {
        return usual;
    }
    let ask = match unit {
        Unit::One(slave) => {
            tr!(text, "gmt-ask-register", address = block.first.address, slave = slave.number())
        }
        Unit::Broadcast => usual?,
    };
    Some(format!("{} {ask}", tr!(text, "gmt-setup-registers")))
}

fn table_name(text: Text, table: Table) -> String {
    text.message(&format!("gmt-table-{}", table.code()), &[])
}

fn table(ui: &mut Ui, text: Text, block: Block, values: &[u16]) {
    let columns = |cells: [String; 5]| {
        let [address, unsigned, signed, hex, bits] = cells;
        if block.first.table.holds_bits() {
            format!("{address:>13}{unsigned:>14}")
        } else {
            format!("{address:>13}{unsigned:>14}{signed:>14}{hex:>14}   {bits}")
        }
    };
    let first =
        if block.first.table.holds_bits() { tr!(text, "gmt-state") } else { tr!(text, "gmt-unsigned") };
    let headings = [
        tr!(text, "address"),
        first,
        tr!(text, "gmt-signed"),
        tr!(text, "traffic-hex"),
        tr!(text, "gmt-bits"),
    ];
    ui.label(RichText::new(columns(headings)).monospace().weak());
    let area = ScrollArea::both().auto_shrink(false).min_scrolled_height(0.0);
    widgets::code_lines(ui, area, values.len(), |row| {
        let (address, value) = (usize::from(block.first.address) + row, values[row]);
        let bits = [12, 8, 4, 0].map(|shift| format!("{:04b}", value >> shift & 0xF)).join(" ");
        let (signed, hex) = (value.cast_signed().to_string(), format!("0x{value:04X}"));
        columns([format!("{address} 0x{address:04X}"), value.to_string(), signed, hex, bits])
    });
}
