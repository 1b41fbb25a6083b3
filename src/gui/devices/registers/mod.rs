//! The Registers tab of a Modbus station: any address of any maker's slave, shown under every type and byte order.

mod address;
mod grid;
mod lock;

use std::collections::BTreeSet;
use std::time::{Duration, Instant};

use eframe::egui::{Checkbox, Margin, Popup, ScrollArea, Sides, Ui};
use egui_material_icons::icons;

pub use self::address::AddressInput;
pub use self::grid::{Cell, CellUse};
pub use self::lock::WriteLock;
use crate::engine::{Event, Job, RegisterEvent, RegisterJob, RegisterWrite};
use crate::gui::action::StationContext;
use crate::gui::theme;
use crate::gui::widgets::{self, Button, Tone};
use crate::modbus::{Block, Excerpt, ModbusError, Mode, Slave, Unit, parse_number};
use crate::stations::Station;
use crate::text::{Text, tr};

const REPEAT_EVERY: Duration = Duration::from_secs(1);
/// A read or write of more values than this shows the page's progress bar, with its Stop button.
const LONG_JOB: u16 = 32;

/// Returns the question to ask before a write, if any.
pub type WriteQuestion = fn(Text, &RegisterWrite) -> Option<String>;

pub struct Registers {
    slave: String,
    /// `None` stands for the station's mode, until another is chosen in this tab.
    mode: Option<Mode>,
    address: AddressInput,
    count: String,
    values: String,
    force_multiple: bool,
    repeat: bool,
    question: WriteQuestion,
    shown: Option<Shown>,
    /// A write has been made in this tab, and the line has not failed since.
    has_written: bool,
    read_back: Option<Result<Vec<u16>, ModbusError>>,
    /// The last scan found these. It is `None` before the first.
    found: Option<BTreeSet<(Slave, Mode)>>,
}

struct Shown {
    slave: Slave,
    block: Block,
    excerpts: Vec<Excerpt>,
    time: Instant,
    /// A write has been made since, so the values may be out of date.
    is_outdated: bool,
}

impl Registers {
    pub fn new(slave: Slave, count: u16, question: WriteQuestion) -> Self {
        Self {
            slave: slave.to_string(),
            mode: None,
            address: AddressInput::default(),
            count: count.to_string(),
            values: String::new(),
            force_multiple: false,
            repeat: false,
            question,
            shown: None,
            has_written: false,
            read_back: None,
            found: None,
        }
    }

    pub fn on_event(&mut self, event: &Event, job: Option<&Job>) {
        let job = if let Some(Job::Registers(job)) = job { Some(job) } else { None };
        match (event, job) {
            (Event::Registers(RegisterEvent::Values(slave, block, excerpts)), _) => {
                let (excerpts, time) = (excerpts.clone(), Instant::now());
                self.shown = Some(Shown { slave: *slave, block: *block, excerpts, time, is_outdated: false });
            }
            (Event::Registers(RegisterEvent::ReadBack(held)), _) => self.read_back = Some(held.clone()),
            (Event::Registers(RegisterEvent::Found(mode, slave)), _) => {
                _ = self.found.get_or_insert_default().insert((*slave, *mode))
            }
            (Event::Started, Some(RegisterJob::Scan(..))) => self.found = Some(BTreeSet::new()),
            (Event::Started, Some(RegisterJob::Write(_))) => self.read_back = None,
            (Event::Finished(Err(_)), Some(RegisterJob::Explore(..))) => {
                (self.shown, self.repeat) = (None, false)
            }
            (Event::Finished(_), Some(RegisterJob::Write(_))) => {
                if let Some(shown) = &mut self.shown {
                    shown.is_outdated = true;
                }
            }
            (Event::Trouble(_), _) => self.has_written = false,
            (Event::Connected(false), _) => self.repeat = false,
            _ => {}
        }
    }

    /// Returns whether `job` is too short for the page's progress bar.
    pub fn is_brief(job: &RegisterJob) -> bool {
        match job {
            RegisterJob::Read(_, _, block)
            | RegisterJob::Explore(_, _, block)
            | RegisterJob::Write(RegisterWrite { block, .. }) => block.count <= LONG_JOB,
            RegisterJob::Scan(..) => false,
        }
    }

    pub fn mode(&self, station: &Station) -> Mode {
        self.mode.unwrap_or(station.modbus())
    }

    fn read_job(&self, text: Text, mode: Mode) -> Result<RegisterJob, String> {
        let slave = mode.parse_slave(&self.slave).ok_or_else(|| tr!(text, "modbus-bad-slave"))?;
        let block = self.address.register(text)?.block_of(parse_number(&self.count).unwrap_or(0));
        Ok(RegisterJob::Explore(mode, slave, block.ok_or_else(|| tr!(text, "error-modbus-range"))?))
    }

    fn write(&self, text: Text, mode: Mode) -> Result<RegisterWrite, String> {
        let broadcast = (parse_number(&self.slave) == Some(0_u8)).then_some(Unit::Broadcast);
        let unit = broadcast
            .or(mode.parse_slave(&self.slave).map(Unit::One))
            .ok_or_else(|| tr!(text, "modbus-bad-slave"))?;
        let first = self.address.register(text)?;
        // A comma does not separate values: `1,5` may be meant as one number, and must not be written as two.
        let typed = self.values.split([' ', ';']).filter(|typed| !typed.is_empty());
        let value = |typed| {
            let value = first.table.parse_value(typed).ok_or_else(|| text.bad_value(first.table, typed));
            value.map_err(|error| format!("{} {}", error.what, error.remedy))
        };
        let values: Vec<u16> = typed.map(value).collect::<Result<_, _>>()?;
        let block = first.block_of(values.len()).ok_or_else(|| {
            if values.is_empty() { tr!(text, "modbus-values-hint") } else { tr!(text, "error-modbus-range") }
        })?;
        Ok(RegisterWrite { mode, unit, block, values, force_multiple: self.force_multiple, reads_back: true })
    }

    /// `use_of` says what a click on a value does, and `note` draws a line about that. Returns the value that was clicked.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        cx: &mut StationContext<'_>,
        lock: &mut WriteLock,
        use_of: &dyn Fn(Cell) -> CellUse,
        note: impl FnOnce(&mut Ui),
    ) -> Option<Cell> {
        let text = cx.text;
        widgets::surface(ui).inner_margin(theme::CARD_MARGIN).show(ui, |ui| {
            ui.take_available_width();
            ui.spacing_mut().interact_size.y = theme::CONTROL_HEIGHT;
            self.request(ui, cx, lock);
        });
        ui.add_space(theme::GAP / 2.0);
        let Some(shown) = &self.shown else {
            let advice = tr!(text, "modbus-registers-advice");
            widgets::empty_state(ui, icons::ICON_TABLE_VIEW, &tr!(text, "modbus-nothing-read"), &advice);
            return None;
        };
        if self.repeat && cx.tracker.job().is_none() {
            match REPEAT_EVERY.checked_sub(shown.time.elapsed()) {
                Some(left) => ui.request_repaint_after(left),
                None => cx.submit(Job::Registers(RegisterJob::Explore(
                    self.mode(cx.station),
                    shown.slave,
                    shown.block,
                ))),
            }
        }
        let frame = widgets::surface(ui)
            .inner_margin(theme::CARD_MARGIN)
            .outer_margin(Margin { bottom: 12, ..Margin::ZERO });
        let contents = |ui: &mut Ui| {
            let title = |ui: &mut Ui| {
                ui.label(theme::strong(tr!(text, "modbus-slave", address = shown.slave.number())));
                if shown.is_outdated {
                    ui.label(
                        theme::caption(tr!(text, "modbus-read-before-write"))
                            .color(theme::palette(ui).warning),
                    );
                }
            };
            Sides::new().height(20.0).shrink_right().show(ui, title, note);
            grid::show(ui, text, (shown.slave, shown.block, &shown.excerpts), use_of)
        };
        frame.show(ui, contents).inner
    }

    fn request(&mut self, ui: &mut Ui, cx: &mut StationContext<'_>, lock: &mut WriteLock) {
        let (text, mode) = (cx.text, self.mode(cx.station));
        ui.horizontal(|ui| {
            let slave = widgets::labelled_field(ui, "Slave", &mut self.slave, "", 44.0);
            self.address.table_list(ui, text, 200.0);
            let label = ui.label(tr!(text, "address")).id;
            let address = self.address.field(ui, label, 72.0);
            let count = widgets::labelled_field(ui, &tr!(text, "modbus-count"), &mut self.count, "", 48.0);
            let job = self.read_job(text, mode);
            let entered = job
                .clone()
                .ok()
                .filter(|_| [slave, address, count].iter().any(|field| widgets::entered(ui, field)));
            if let Some(job) =
                Button::new(tr!(text, "read")).icon(icons::ICON_REFRESH).submit(ui, job).or(entered)
            {
                cx.submit(Job::Registers(job));
            }
        });
        self.address_line(ui, cx);
        ui.horizontal(|ui| self.line_row(ui, cx));
        if self.address.table().is_writable() {
            ui.horizontal(|ui| self.write_row(ui, cx, lock));
            self.write_line(ui, cx);
        }
    }

    /// Draws the framing, the scan with what it found, and the choice to read again and again.
    fn line_row(&mut self, ui: &mut Ui, cx: &mut StationContext<'_>) {
        let (text, mode, modes) = (cx.text, self.mode(cx.station), cx.station.modbus_modes());
        let mut chosen = (modes.len() > 1)
            .then(|| widgets::segments(ui, Some(mode), modes.iter().map(|&mode| (mode, mode.name()))))
            .flatten();
        let repeatable = cx.tracker.connected && self.shown.is_some();
        ui.add_enabled(repeatable, Checkbox::new(&mut self.repeat, tr!(text, "modbus-repeat")))
            .on_disabled_hover_text(tr!(text, "modbus-repeat-needs"));
        let is_scanning = matches!(cx.tracker.job(), Some(Job::Registers(RegisterJob::Scan(..))));
        let button = Button::new(tr!(text, "modbus-scan"))
            .icon(icons::ICON_SEARCH)
            .hint(tr!(text, "modbus-scan-hint"));
        let button = button.disabled_if(cx.busy_reason().filter(|_| is_scanning)).show(ui);
        let mut scanned = (modes.len() == 1 && button.clicked()).then(|| vec![mode]);
        if modes.len() > 1 {
            widgets::menu(Popup::menu(&button), |ui| {
                let one = (vec![mode], tr!(text, "modbus-scan-in", mode = mode.name()));
                for (modes, label) in [one, (modes.to_vec(), tr!(text, "modbus-scan-both"))] {
                    if ui.button(label).clicked() {
                        scanned = Some(modes);
                    }
                }
            });
        }
        if let Some(modes) = scanned {
            // A slave may ignore a request for what it lacks, so the address that the user expects is asked for.
            let question =
                self.address.register(text).map_or(Block::FIRST_REGISTER, |first| Block { first, count: 1 });
            cx.submit(Job::Registers(RegisterJob::Scan(modes, Slave::all().collect(), question)));
        }
        match &self.found {
            Some(found) if found.is_empty() && !is_scanning => {
                widgets::one_line_note(ui, tr!(text, "modbus-found", count = 0))
            }
            Some(found) if !found.is_empty() => {
                let list = Button::new(tr!(text, "modbus-found", count = found.len()))
                    .icon(icons::ICON_EXPAND_MORE)
                    .show(ui);
                widgets::menu(Popup::menu(&list), |ui| {
                    ScrollArea::vertical().max_height(260.0).show(ui, |ui| {
                        for (slave, mode) in found {
                            if ui
                                .button(format!(
                                    "{} · {}",
                                    tr!(text, "modbus-slave", address = slave.number()),
                                    mode.name()
                                ))
                                .clicked()
                            {
                                (self.slave, chosen) = (slave.to_string(), Some(*mode));
                            }
                        }
                    });
                });
            }
            _ => {}
        }
        if chosen.is_some_and(|chosen| chosen != mode) {
            (self.mode, self.shown, self.repeat) = (chosen, None, false);
        }
    }

    fn write_row(&mut self, ui: &mut Ui, cx: &mut StationContext<'_>, lock: &mut WriteLock) {
        let text = cx.text;
        lock.button(ui, text, cx.station);
        let locked = lock.reason(text, cx.station);
        ui.add_enabled_ui(locked.is_none(), |ui| {
            widgets::labelled_field(
                ui,
                &tr!(text, "modbus-values"),
                &mut self.values,
                &tr!(text, "modbus-values-hint"),
                220.0,
            );
        });
        let button = Button::new(tr!(text, "write")).icon(icons::ICON_EDIT).disabled_if(locked.clone());
        // A double click must not write twice.
        let is_writing = matches!(cx.tracker.job(), Some(Job::Registers(RegisterJob::Write(_))));
        let button = button.disabled_if(cx.busy_reason().filter(|_| is_writing || cx.tracker.is_queueing()));
        if let Some(write) = button.submit(ui, self.write(text, self.mode(cx.station))) {
            let question = (self.question)(text, &write);
            self.has_written = true;
            cx.run(Job::Registers(RegisterJob::Write(write)), tr!(text, "write"), question);
        }
        let function = if self.address.table().holds_bits() { 15 } else { 16 };
        ui.add_enabled(
            locked.is_none(),
            Checkbox::new(&mut self.force_multiple, tr!(text, "modbus-as-many", function = function)),
        );
    }

    /// Says which register the address means, or what is wrong with the fields. Slave 0 is right for a broadcast.
    fn address_line(&self, ui: &mut Ui, cx: &StationContext<'_>) {
        let text = cx.text;
        let error = self.read_job(text, self.mode(cx.station)).err().filter(|_| self.slave.trim() != "0");
        match error.map_or_else(|| self.address.register(text), Err) {
            Ok(register) => widgets::note(ui, text.register(register)),
            Err(error) => widgets::error_note(ui, error),
        }
    }

    /// Says what is wrong with the values, or else how the last write ended.
    fn write_line(&self, ui: &mut Ui, cx: &StationContext<'_>) {
        let text = cx.text;
        if let Some(error) =
            self.write(text, self.mode(cx.station)).err().filter(|_| !self.values.trim().is_empty())
        {
            return widgets::error_note(ui, error);
        }
        if let Some((Job::Registers(RegisterJob::Write(write)), Ok(()))) =
            cx.tracker.outcome.as_ref().filter(|_| self.has_written)
        {
            match self
                .read_back
                .as_ref()
                .map_or_else(|| Ok(text.write_done(write)), |held| text.read_back(write, held, None))
            {
                Ok(line) => widgets::status_line(ui, Tone::Good, line, ""),
                Err(problem) => widgets::problem(ui, Tone::Warning, problem),
            }
        }
    }
}
