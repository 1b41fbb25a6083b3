//! The tabs of a Modbus instrument: its points with their values, and the registers in which new ones are found.

mod changes;
mod demo;
mod import;
mod point_form;
mod values;
mod write_form;

use std::time::{Duration, Instant};

use eframe::egui::Ui;

use self::import::ImportDialog;
use self::point_form::PointForm;
use self::write_form::WriteForm;
use super::Factory;
use super::registers::{Cell, CellUse, Registers, WriteLock};
use crate::devices::instrument::{Point, PointName, Points, Reading};
use crate::engine::{Event, InstrumentJob, Job, JobError};
use crate::gui::action::StationContext;
use crate::gui::panel::{ButtonSpec, JobResult, Panel, Tab};
use crate::gui::saving::Saving;
use crate::gui::tracker::{JobTracker, ShowResult};
use crate::gui::widgets::{self, Tone};
use crate::modbus::Slave;
use crate::stations::Station;
use crate::text::{Text, tr};

pub const FACTORY: Factory =
    Factory { panel: |_, _| Box::new(InstrumentPanel::new()), demo: demo::add_stations };

/// The Record button starts at this interval, which the Schedule tab can change.
const USUAL_INTERVAL: Duration = Duration::from_secs(10);
/// Each reading draws the values again, so they are out of sight once they have not been drawn for this long.
const OUT_OF_SIGHT: Duration = Duration::from_secs(3);
const EXPLORED_REGISTERS: u16 = 16;

struct InstrumentPanel {
    /// It is dropped as soon as it may no longer be current.
    reading: Option<Reading>,
    values_drawn: Option<Instant>,
    /// The engine is reading the values often, because they are on show. It forgets that when it disconnects.
    is_watched: bool,
    registers: Registers,
    /// A click in the Registers tab has just made this point.
    picked: Option<PointName>,
    lock: WriteLock,
    dialog: Option<Dialog>,
    saving: Saving,
    /// The template of this slave is being saved.
    saved_slave: Slave,
}

enum Dialog {
    Point(PointForm),
    Write(WriteForm),
    Import(Box<ImportDialog>),
}

impl InstrumentPanel {
    fn new() -> Self {
        Self {
            reading: None,
            values_drawn: None,
            is_watched: false,
            registers: Registers::new(Slave::FIRST, EXPLORED_REGISTERS, |text, write| {
                text.write_question(write)
            }),
            picked: None,
            lock: WriteLock::default(),
            dialog: None,
            saving: Saving::default(),
            saved_slave: Slave::FIRST,
        }
    }

    fn registers_tab(&mut self, ui: &mut Ui, cx: &mut StationContext<'_>) {
        let (text, station) = (cx.text, cx.station);
        let (points, is_own_mode) = (station.points(), self.registers.mode(station) == station.modbus());
        let use_of = |cell: Cell| {
            let is_it = |point: &&Point| {
                (point.slave, point.block().first, point.encoding())
                    == (cell.slave, cell.first, cell.encoding)
            };
            match points.iter().find(is_it) {
                _ if !is_own_mode => CellUse::Shown,
                Some(point) => CellUse::Taken(point.name.to_string()),
                None => CellUse::Offered,
            }
        };
        let picked = self.picked.as_ref().and_then(|name| points.named(name.as_str()));
        let note = |ui: &mut Ui| match picked {
            _ if !is_own_mode => {
                widgets::one_line_note(ui, tr!(text, "points-other-mode", mode = station.modbus().name()))
            }
            None => widgets::one_line_note(ui, tr!(text, "points-pick-advice")),
            Some(point) => {
                if ui.link(tr!(text, "points-name-it")).clicked() {
                    self.dialog = Some(Dialog::Point(PointForm::naming(point)));
                }
                widgets::one_line_note(ui, tr!(text, "points-picked", name = point.name.as_str()));
            }
        };
        let clicked = self.registers.show(ui, cx, &mut self.lock, &use_of, note);
        if let Some(point) = clicked.and_then(|cell| point_of(text, cell, points)) {
            self.picked = Some(point.name.clone());
            cx.act(changes::put(station, None, Some(point)));
        }
    }
}

/// A point is named after its place until the user names it.
fn point_of(text: Text, Cell { slave, first, encoding }: Cell, others: &Points) -> Option<Point> {
    let place = format!("S{slave} {} {}", first.reference(), text.encoding(encoding));
    let endings = std::iter::once(String::new()).chain((2_u32..).map(|copy| format!(" {copy}")));
    let name = endings
        .map(|ending| PointName::tidied(&place, &ending))
        .find(|name| others.named(name.as_str()).is_none())?;
    Point::new(name, slave, first, encoding).ok()
}

impl Panel for InstrumentPanel {
    fn tabs(&self) -> &'static [Tab] {
        &[Tab::Values, Tab::Registers, Tab::Data]
    }

    fn show(&mut self, tab: Tab, ui: &mut Ui, cx: &mut StationContext<'_>) {
        if tab == Tab::Registers {
            self.registers_tab(ui, cx);
        } else {
            self.values_drawn = Some(Instant::now());
            self.values_tab(ui, cx);
        }
        let is_closed = match &mut self.dialog {
            Some(Dialog::Point(form)) => form.show(ui, cx),
            Some(Dialog::Write(form)) => form.show(ui, cx, self.reading.as_ref(), &self.lock),
            Some(Dialog::Import(dialog)) => dialog.show(ui, cx),
            None => false,
        };
        if is_closed {
            self.dialog = None;
        }
    }

    fn main_button(&self, text: Text, station: &Station, tracker: &JobTracker) -> ButtonSpec {
        let no_points = station.points().is_empty().then(|| tr!(text, "points-add-first"));
        let hint = tr!(text, "points-record-hint", seconds = USUAL_INTERVAL.as_secs());
        ButtonSpec::record(text, station, tracker, USUAL_INTERVAL, hint).needing(no_points)
    }

    fn on_event(&mut self, event: &Event, job: Option<&Job>) {
        self.registers.on_event(event, job);
        if let Some(Dialog::Write(form)) = &mut self.dialog {
            form.on_event(event, job);
        }
        let holds_up_rounds = |job: &Job| match job {
            Job::Registers(job) => !Registers::is_brief(job),
            other => other.takes_whole_port(),
        };
        match event {
            Event::Instrument(reading) => self.reading = Some(reading.clone()),
            Event::Trouble(_) => self.reading = None,
            Event::Started if job.is_some_and(holds_up_rounds) => self.reading = None,
            Event::Connected(false) => (self.reading, self.is_watched) = (None, false),
            Event::Finished(_) if matches!(job, Some(Job::Console(_))) => self.is_watched = false,
            _ => {}
        }
    }

    fn next_job(&mut self, tracker: &JobTracker) -> Option<(Job, ShowResult)> {
        let is_on_show = self.values_drawn.is_some_and(|drawn| drawn.elapsed() < OUT_OF_SIGHT);
        if !tracker.connected || is_on_show == self.is_watched {
            return None;
        }
        // The last reading may be as old as a recording's interval.
        (self.is_watched, self.reading) = (is_on_show, self.reading.take().filter(|_| !is_on_show));
        Some((Job::Instrument(InstrumentJob::Watch(is_on_show)), ShowResult::Errors))
    }

    fn trouble(&self, text: Text) -> Option<(Tone, String)> {
        let reading = self.reading.as_ref()?;
        let count = reading.points.len() - reading.read_count();
        (reading.has_bad_points || !reading.silent_slaves.is_empty())
            .then(|| (Tone::Warning, tr!(text, "points-unread-count", count = count)))
    }

    fn shows_progress(&self, _: Tab, job: &Job) -> bool {
        match job {
            Job::Registers(job) => Registers::is_brief(job),
            other => matches!(other, Job::Instrument(_)),
        }
    }

    fn result(&self, _: Text, _: &Job, _: &Result<(), JobError>) -> Option<JobResult> {
        None
    }
}
