//! The Report tab: each day's figures for the inspector, newest first.

use std::time::Duration;

use eframe::egui::{Align, Label, Layout, RichText, ScrollArea, Ui};
use egui_material_icons::icons;

use crate::devices::rtu::{DayReport, Log, Scales};
use crate::gui::background::Cached;
use crate::gui::saving::Saving;
use crate::gui::widgets::{self, Button};
use crate::gui::{Action, Scene, theme};
use crate::stations::Station;
use crate::text::{Text, tr};

const ROW_HEIGHT: f32 = 20.0;
/// The day, and four figures for each channel.
const WIDTHS: [f32; 9] = [1.0, 1.05, 0.95, 0.85, 1.15, 1.15, 0.95, 0.85, 1.15];

#[derive(Default)]
pub struct ReportTab {
    pub days: Cached<Vec<DayReport>>,
    saving: Saving,
}

impl ReportTab {
    pub fn show(&mut self, ui: &mut Ui, scene: &mut Scene<'_>, station: &Station, scales: Scales) {
        let (text, path) = (scene.text, Log::Daily.beside(&station.file.clone().unwrap_or_default()));
        let copy = path.clone();
        // A file that cannot be read has nothing to show; a download says why.
        let days = self.days.get(ui.ctx(), move || DayReport::read(&copy).unwrap_or_default());
        if days.is_empty() {
            return widgets::empty_state(
                ui,
                icons::ICON_SUMMARIZE,
                &tr!(text, "rtu-report-empty"),
                &tr!(text, "rtu-report-advice"),
            );
        }
        self.saving.follow(ui, scene, || exported(text, days, scales).into_bytes());
        ui.horizontal(|ui| {
            if Button::new(tr!(text, "rtu-report-export")).icon(icons::ICON_TABLE_VIEW).clicked(ui) {
                self.saving.begin(
                    ui.ctx(),
                    scene.home,
                    tr!(text, "tab-report"),
                    &format!("{}-report.txt", station.name.file_stem()),
                );
            }
            if Button::new(tr!(text, "rtu-report-charts")).icon(icons::ICON_SHOW_CHART).clicked(ui) {
                scene.act(Action::OpenLog(path));
            }
            ui.add(Label::new(theme::caption(&self.saving.note)).truncate());
        });
        ui.add(Label::new(theme::caption(tr!(text, "rtu-report-note"))).wrap());
        let frame = widgets::surface(ui)
            .inner_margin(theme::CARD_MARGIN)
            .outer_margin(eframe::egui::Margin { bottom: 12, ..Default::default() });
        frame.show(ui, |ui| {
            let width = ui.available_width() - 14.0;
            let channel = |number: u8| {
                [tr!(text, "rtu-channel", number = number), String::new(), String::new(), String::new()]
            };
            row(
                ui,
                width,
                [String::new()].into_iter().chain(channel(1)).chain(channel(2)).map(theme::strong),
            );
            let headings = [tr!(text, "rtu-report-day")]
                .into_iter()
                .chain(text.rtu_report_headings())
                .chain(text.rtu_report_headings());
            row(ui, width, headings.map(theme::caption));
            ui.separator();
            ScrollArea::vertical().auto_shrink(false).show_rows(ui, ROW_HEIGHT, days.len(), |ui, shown| {
                for day in days.iter().rev().skip(shown.start).take(shown.len()) {
                    let warning = theme::palette(ui).warning;
                    let cells = |channel: usize| {
                        let [mean, deviation, count, seconds] = day.summary(channel);
                        let out = |words: String| {
                            if count + seconds > 0 {
                                theme::strong(words).color(warning)
                            } else {
                                RichText::new(words).weak()
                            }
                        };
                        let [mean, deviation] = [mean, deviation]
                            .map(|counts| RichText::new(text.rtu_level(counts, scales[channel])));
                        [
                            mean,
                            deviation,
                            out(count.to_string()),
                            out(text.duration(Duration::from_secs(seconds.unsigned_abs()))),
                        ]
                    };
                    row(
                        ui,
                        width,
                        [day.day.strftime("%d/%m/%Y").to_string().into()]
                            .into_iter()
                            .chain(cells(0))
                            .chain(cells(1)),
                    );
                }
            });
        });
    }
}

fn row(ui: &mut Ui, width: f32, cells: impl Iterator<Item = RichText>) {
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 0.0;
        for (index, (cell, share)) in cells.zip(WIDTHS).enumerate() {
            let size = [width * share / WIDTHS.iter().sum::<f32>(), ROW_HEIGHT].into();
            let layout = if index == 0 {
                Layout::left_to_right(Align::Center)
            } else {
                Layout::right_to_left(Align::Center)
            };
            ui.allocate_ui_with_layout(size, layout, |ui| {
                ui.set_min_size(size);
                ui.add(Label::new(cell).extend());
            });
        }
    });
}

/// As the other text exports: tabs, the year first, and the regional decimal mark.
fn exported(text: Text, days: &[DayReport], scales: Scales) -> String {
    let headings = |channel: usize| {
        let level = scales[channel].map(|scale| format!(" ({})", scale.range.unit())).unwrap_or_default();
        let units = [level.clone(), level, String::new(), " (s)".to_owned()];
        text.rtu_report_headings()
            .into_iter()
            .zip(units)
            .map(move |(name, unit)| format!("CH{} {name}{unit}", channel + 1))
    };
    let cells = |day: &DayReport, channel: usize| {
        let [mean, deviation, count, seconds] = day.summary(channel);
        let level = |counts: i64| {
            scales[channel].map_or_else(
                || counts.to_string(),
                |scale| text.decimal_mark().write(scale.apply(counts), scale.decimals() as u8),
            )
        };
        [level(mean), level(deviation), count.to_string(), seconds.to_string()]
    };
    let header = [tr!(text, "rtu-report-day")].into_iter().chain(headings(0)).chain(headings(1)).collect();
    let rows = days
        .iter()
        .map(|day| [day.day.to_string()].into_iter().chain(cells(day, 0)).chain(cells(day, 1)).collect());
    std::iter::once(header).chain(rows).map(|cells: Vec<String>| cells.join("\t") + "\r\n").collect()
}
