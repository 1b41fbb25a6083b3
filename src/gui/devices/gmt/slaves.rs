//! The Slaves tab: adding and finding slaves, and their tiles side by side.

use std::collections::BTreeMap;
use std::time::Duration;

use eframe::egui::{Align, Sides, Ui};
use egui_material_icons::icons;

use super::memory::MemoryDialog;
use super::naming::NamesDialog;
use super::tile::{Tile, TileAction, View};
use super::{GmtPanel, run};
use crate::devices::clock::ClockSetting;
use crate::devices::gmt::{Contact, Names, ScanPeriod};
use crate::engine::{Event, GmtEvent, GmtJob, Job, RegisterJob};
use crate::gui::action::{StationAction, StationContext};
use crate::gui::tracker::JobTracker;
use crate::gui::true_values;
use crate::gui::widgets::{self, Button, Tone};
use crate::gui::{activity, theme};
use crate::logfile::Reading;
use crate::modbus::{Mode, Slave, parse_number};
use crate::stations::Interval;
use crate::text::{Text, tr};

const TILE_WIDTH: f32 = 350.0;
const PERIODS: [f64; 8] = [0.1, 0.2, 0.5, 1.0, 2.0, 5.0, 10.0, 60.0];
const INTERVALS: [u64; 7] = [1, 5, 10, 60, 300, 900, 3600];

#[derive(Default)]
pub struct Slaves {
    tiles: BTreeMap<Slave, Tile>,
    address: String,
    /// This slave was just added, and its tile is to be scrolled into view.
    newest: Option<Slave>,
    naming: Option<NamesDialog>,
    memory: Option<MemoryDialog>,
}

impl Slaves {
    pub fn on_event(&mut self, event: &Event, job: Option<&GmtJob>) {
        if let Some(dialog) = &mut self.memory {
            dialog.on_event(event);
        }
        match (event, job) {
            (Event::Gmt(GmtEvent::State(slave, state)), _) => {
                self.tiles.entry(*slave).or_default().on_event(state)
            }
            (Event::Connected(false), _) => self.tiles.values_mut().for_each(Tile::on_disconnected),
            (Event::Finished(Ok(())), Some(GmtJob::Watch(watched, _))) => {
                self.tiles.retain(|slave, _| watched.contains(slave))
            }
            _ => {}
        }
    }

    pub fn contact(&self, slave: Slave) -> Contact {
        self.tiles.get(&slave).map_or(Contact::NotYet, |tile| tile.state.contact)
    }
}

/// Returns whether a long job is running, during which no slave is polled.
fn blocks_polling(tracker: &JobTracker) -> bool {
    matches!(
        tracker.job(),
        Some(Job::Gmt(GmtJob::Scan(_)) | Job::Registers(RegisterJob::Scan(..)) | Job::Console(_))
    )
}

fn seconds(text: Text, length: Duration) -> String {
    match length.as_secs() {
        0 => format!("{} s", text.decimal(length.as_secs_f64(), 1)),
        whole if whole % 60 == 0 => format!("{} min", whole / 60),
        _ => format!("{} s", length.as_secs_f64()),
    }
}

impl GmtPanel {
    pub(super) fn slaves_tab(&mut self, ui: &mut Ui, cx: &mut StationContext<'_>) {
        let text = cx.text;
        self.toolbar(ui, cx);
        ui.add_space(2.0);
        if self.wizard.is_in_progress() {
            widgets::status_line(ui, Tone::Warning, tr!(text, "gmt-paused"), "");
        }
        if cx.station.modbus() == Mode::Rtu {
            let advice = tr!(text, "gmt-station-in-rtu-advice");
            widgets::status_line(ui, Tone::Warning, tr!(text, "gmt-station-in-rtu"), &advice);
        }
        // A slave that has never answered does not count, because its own tile gives the same advice.
        let mut states = self.slaves.tiles.values().map(|tile| &tile.state);
        let fell_silent = states.any(|state| state.contact == Contact::Dead && state.identity.is_some());
        if self.plan.watched.is_empty() {
            widgets::surface(ui).inner_margin(theme::PAGE_MARGIN).show(ui, |ui| {
                let advice = tr!(text, "gmt-no-slaves-advice");
                widgets::empty_state(ui, icons::ICON_LAN, &tr!(text, "gmt-no-slaves"), &advice);
            });
        } else if !cx.tracker.connected && self.slaves.tiles.is_empty() {
            let advice = tr!(text, "gmt-connect-advice", count = self.plan.watched.len());
            activity::connect_prompt(ui, cx, &advice);
        } else {
            widgets::scrolled(ui, |ui| {
                self.tiles(ui, cx);
                if cx.tracker.connected {
                    true_values::show(ui, cx, &true_values::convert(cx, &self.raw_values()));
                }
                // The advice goes under the tiles, so that no output moves away from the pointer when it appears.
                if fell_silent && cx.tracker.connected && cx.station.modbus() == Mode::Ascii {
                    widgets::status_line(ui, Tone::Neutral, tr!(text, "gmt-dead-advice"), "");
                }
            });
        }
        self.names_dialog(ui, text);
        if let Some(dialog) = &mut self.slaves.memory
            && dialog.show(ui, cx)
        {
            self.slaves.memory = None;
        }
    }

    fn raw_values(&self) -> Vec<Reading> {
        let answering = self.slaves.tiles.iter().filter(|(_, tile)| tile.state.contact.is_alive());
        let signals = answering.flat_map(|(&slave, tile)| {
            tile.state.values.iter().map(move |(&signal, &value)| (slave, signal, value))
        });
        signals
            .map(|(slave, signal, value)| {
                Reading::new(&self.plan.recording.channel_name(slave, signal), value.into(), 0)
            })
            .collect()
    }

    fn names_dialog(&mut self, ui: &Ui, text: Text) {
        if let Some(outcome) = self.slaves.naming.as_mut().and_then(|naming| naming.show(ui, text)) {
            self.plan.recording.names.extend(outcome);
            self.slaves.naming = None;
        }
    }

    /// Draws a button for each slave, which opens the same dialog as the pencil on its tile.
    pub(super) fn names_card(&mut self, ui: &mut Ui, text: Text) {
        widgets::card(ui, icons::ICON_EDIT_NOTE, &tr!(text, "channels-logged"), |ui| {
            widgets::note(
                ui,
                if self.slaves.tiles.is_empty() {
                    tr!(text, "channels-logged-connect")
                } else {
                    tr!(text, "channels-logged-names")
                },
            );
            ui.horizontal_wrapped(|ui| {
                for &slave in &self.plan.watched {
                    let names = self.plan.recording.names.get(&slave).cloned().unwrap_or_default();
                    let label = names.slave.as_ref().map_or_else(
                        || tr!(text, "modbus-slave", address = slave.number()),
                        ToString::to_string,
                    );
                    if Button::new(label).icon(icons::ICON_EDIT).clicked(ui) {
                        let model = self
                            .slaves
                            .tiles
                            .get(&slave)
                            .and_then(|tile| tile.state.identity.as_ref()?.model);
                        self.slaves.naming = Some(NamesDialog::new(slave, model, &names));
                    }
                }
            });
        });
        self.names_dialog(ui, text);
    }

    fn toolbar(&mut self, ui: &mut Ui, cx: &mut StationContext<'_>) {
        let (text, station, tracker, mut added) = (cx.text, cx.station, cx.tracker, None);
        let left = |ui: &mut Ui| {
            let field =
                widgets::labelled_field(ui, &tr!(text, "address"), &mut self.slaves.address, "1–247", 58.0);
            let entered = widgets::entered(ui, &field);
            let slave = parse_number(&self.slaves.address).and_then(Slave::new);
            let disabled_reason = match slave {
                None => Some(tr!(text, "modbus-bad-slave")),
                Some(slave) => self.plan.watched.contains(&slave).then(|| tr!(text, "gmt-already-added")),
            };
            if Button::new(tr!(text, "gmt-add"))
                .icon(icons::ICON_ADD)
                .disabled_if(disabled_reason)
                .clicked(ui)
                || entered
            {
                added = slave;
            }
            let scan = Button::new(tr!(text, "modbus-scan"))
                .icon(icons::ICON_SEARCH)
                .hint(tr!(text, "modbus-scan-hint"));
            if scan.disabled_if(cx.busy_reason().filter(|_| blocks_polling(tracker))).clicked(ui) {
                run(cx, GmtJob::Scan(Slave::all().collect()), String::new());
            }
        };
        let (mut period, recording) = (self.plan.period, &mut self.plan.recording);
        let every = station.collection.record.map_or(recording.every, Interval::length);
        let mut chosen_every = None;
        Sides::new().height(theme::CONTROL_HEIGHT).show(ui, left, |ui| {
            let button =
                Button::new(format!("{}: {}", tr!(text, "gmt-period"), seconds(text, period.length())))
                    .icon(icons::ICON_TUNE);
            widgets::popup_button(ui, button, |ui| {
                ui.label(theme::strong(tr!(text, "gmt-period-title")));
                let periods = PERIODS
                    .into_iter()
                    .filter_map(ScanPeriod::from_seconds)
                    .map(|period| (period, seconds(text, period.length())));
                ui.horizontal(|ui| widgets::select(ui, &mut period, periods));
                ui.label(theme::strong(tr!(text, "gmt-record-every")));
                let intervals = INTERVALS.map(Duration::from_secs).map(|every| (every, seconds(text, every)));
                chosen_every = ui.horizontal(|ui| widgets::segments(ui, Some(every), intervals)).inner;
                ui.checkbox(&mut recording.named_only, tr!(text, "option-named-only"));
            });
            self.lock.button(ui, text, station);
            if let Some(rows) = tracker.recorded_rows {
                widgets::one_line_note(ui, tr!(text, "rows-recorded", rows = rows, count = text.count(rows)));
                widgets::icon(ui, icons::ICON_FIBER_MANUAL_RECORD, theme::palette(ui).danger);
            }
        });
        self.plan.period = period;
        if let Some(every) = chosen_every {
            self.plan.recording.every = every;
            if station.collection.record.is_some() {
                cx.station_action(station, StationAction::Record(Some(Interval::of_recording(every))));
            }
        }
        if let Some(slave) = added {
            self.watch(slave);
            (self.wants_connection, self.slaves.address, self.slaves.newest) =
                (true, String::new(), Some(slave));
        }
    }

    fn tiles(&mut self, ui: &mut Ui, cx: &mut StationContext<'_>) {
        let (text, unnamed) = (cx.text, Names::default());
        let per_row = ((ui.available_width() + theme::GAP) / (TILE_WIDTH + theme::GAP)).max(1.0) as usize;
        let polling = cx.tracker.connected && !self.wizard.is_in_progress() && !blocks_polling(cx.tracker);
        let (is_locked, mut actions) = (self.lock.reason(text, cx.station).is_some(), Vec::new());
        for row in self.plan.watched.chunks(per_row) {
            if self.slaves.newest.take_if(|newest| row.contains(newest)).is_some() {
                ui.scroll_to_cursor(Some(Align::Min));
            }
            ui.push_id(row[0], |ui| {
                widgets::even_row(ui, per_row, row.len(), |ui, index| {
                    let slave = row[index];
                    let names = self.plan.recording.names.get(&slave).unwrap_or(&unnamed);
                    let tile = self.slaves.tiles.entry(slave).or_default();
                    let shown = ui.push_id(slave, |ui| {
                        tile.show(ui, View::new(text, names, is_locked), slave, polling)
                    });
                    actions.extend(shown.inner.map(|action| (slave, action)));
                });
            });
        }
        for (slave, action) in actions {
            let model = self.slaves.tiles.get(&slave).and_then(|tile| tile.state.identity.as_ref()?.model);
            match action {
                TileAction::Close => self.plan.set_watched(slave, false),
                TileAction::Retry => self.sent_watch = None,
                TileAction::Name => {
                    let names = self.plan.recording.names.get(&slave).unwrap_or(&unnamed);
                    self.slaves.naming = Some(NamesDialog::new(slave, model, names));
                }
                TileAction::Memory => self.slaves.memory = model.map(|model| MemoryDialog::new(slave, model)),
                TileAction::Set(signal, value) => run(cx, GmtJob::Set(slave, signal, value), String::new()),
                TileAction::SetClock => {
                    let job = GmtJob::Clock(slave, Some(ClockSetting::Now));
                    run(cx, job, tr!(text, "clock-set-verb"));
                }
            }
        }
    }
}
