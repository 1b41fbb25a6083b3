//! The Report tab: each day's figures for the inspector, newest first.

use std::collections::BTreeSet;
use std::path::PathBuf;

use eframe::egui::{Align, Label, Layout, Margin, RichText, ScrollArea, Ui};
use egui_material_icons::icons;

use crate::devices::rtu::{DayReport, Log, RtuError, Scale, Scales};
use crate::gui::action::{Action, StationContext};
use crate::gui::background::Cached;
use crate::gui::saving::Saving;
use crate::gui::theme;
use crate::gui::widgets::{self, Button};
use crate::text::{Explain, Text, tr};

const ROW_HEIGHT: f32 = 20.0;
/// These are the relative widths of the day's column and of each channel's four columns.
const WIDTHS: [f32; 9] = [1.0, 1.05, 0.95, 0.85, 1.15, 1.15, 0.95, 0.85, 1.15];

#[derive(Default)]
pub struct ReportTab {
    pub days: Cached<Option<Result<Vec<DayReport>, RtuError>>>,
    /// The days were read with this file and these scales.
    read_with: (PathBuf, Scales),
    saving: Saving,
}

impl ReportTab {
    pub fn show(&mut self, ui: &mut Ui, cx: &mut StationContext<'_>) {
        let station = cx.station;
        let (text, file, scales) = (cx.text, station.file.clone().unwrap_or_default(), station.rtu().scales);
        if self.read_with != (file.clone(), scales) {
            self.read_with = (file.clone(), scales);
            self.days.mark_stale();
        }
        let copy = file.clone();
        let days = match self.days.get(ui.ctx(), move || Some(DayReport::of_station(&copy, scales))) {
            None => return,
            Some(Ok(days)) => days,
            Some(Err(error)) => {
                let problem = error.explain(text);
                return widgets::empty_state(ui, icons::ICON_SUMMARIZE, &problem.what, &problem.remedy);
            }
        };
        if days.is_empty() {
            let advice = tr!(text, "rtu-report-advice");
            return widgets::empty_state(ui, icons::ICON_SUMMARIZE, &tr!(text, "rtu-report-empty"), &advice);
        }
        self.saving.poll(ui, cx, || exported(text, days).into_bytes());
        ui.horizontal(|ui| {
            if Button::new(tr!(text, "rtu-report-export")).icon(icons::ICON_TABLE_VIEW).clicked(ui) {
                let name = format!("{}-report.txt", station.name.file_stem());
                self.saving.begin(ui.ctx(), cx.home, tr!(text, "tab-report"), &name);
            }
            if Button::new(tr!(text, "rtu-report-charts")).icon(icons::ICON_SHOW_CHART).clicked(ui) {
                let log = if days.iter().all(|day| day.by_sms) { Log::Sms } else { Log::Daily };
                cx.act(Action::OpenLog(log.beside(&file)));
            }
            widgets::one_line_note(ui, &self.saving.note);
        });
        let notes = [vec![tr!(text, "rtu-report-note")], text.rtu_report_notes(days)].concat();
        widgets::note(ui, notes.join(" "));
        let frame = widgets::surface(ui).inner_margin(theme::CARD_MARGIN);
        frame.outer_margin(Margin { bottom: 12, ..Margin::ZERO }).show(ui, |ui| {
            let width = ui.available_width() - 14.0;
            let channel = |number: u8| {
                [tr!(text, "rtu-channel", number = number), String::new(), String::new(), String::new()]
            };
            let titles = [String::new()].into_iter().chain(channel(1)).chain(channel(2));
            row(ui, width, titles.map(theme::strong));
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
                        let [.., count, seconds] = day.summary(channel);
                        let out_of_limits = |words: String| match count + seconds > 0 {
                            true => theme::strong(words).color(warning),
                            false => RichText::new(words).weak(),
                        };
                        let [mean, deviation, count, time] = text.rtu_report_cells(day, channel);
                        [mean.into(), deviation.into(), out_of_limits(count), out_of_limits(time)]
                    };
                    let date = RichText::new(text.rtu_report_day(day));
                    row(ui, width, [date].into_iter().chain(cells(0)).chain(cells(1)));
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

/// Formats the report like the other text exports: with tabs, the year first, and the regional decimal mark.
/// A channel has a mean and a deviation for each unit that its days are in, so that no column mixes two.
fn exported(text: Text, days: &[DayReport]) -> String {
    let unit_of = |day: &DayReport, channel: usize| day.scales[channel].map(|scale| scale.range.unit());
    let [mean, deviation, count, time] = text.rtu_report_headings();
    let mut header = vec![tr!(text, "rtu-report-day")];
    let mut rows: Vec<Vec<String>> = days.iter().map(|day| vec![day.day.to_string()]).collect();
    for (channel, name) in ["CH1", "CH2"].into_iter().enumerate() {
        for unit in days.iter().map(|day| unit_of(day, channel)).collect::<BTreeSet<_>>() {
            let suffix = unit.map(|unit| format!(" ({unit})")).unwrap_or_default();
            header.extend([&mean, &deviation].map(|heading| format!("{name} {heading}{suffix}")));
            for (day, row) in days.iter().zip(&mut rows) {
                let level = |counts: i64, scale: Option<Scale>| match scale {
                    _ if unit_of(day, channel) != unit => String::new(),
                    Some(scale) => text.decimal_mark().write(scale.apply(counts), scale.decimals() as u8),
                    None => counts.to_string(),
                };
                let ([mean, deviation, ..], scale) = (day.summary(channel), day.scales[channel]);
                row.extend([level(mean, scale), level(deviation, scale.map(Scale::unsigned))]);
            }
        }
        header.extend([format!("{name} {count}"), format!("{name} {time} (s)")]);
        for (day, row) in days.iter().zip(&mut rows) {
            row.extend(day.summary(channel)[2..].iter().map(i64::to_string));
        }
    }
    if days.iter().any(|day| day.unsure) {
        header.push(tr!(text, "rtu-report-unsure-heading"));
        for (day, row) in days.iter().zip(&mut rows) {
            row.push(u8::from(day.unsure).to_string());
        }
    }
    std::iter::once(header).chain(rows).map(|cells| cells.join("\t") + "\r\n").collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::store::Language;

    #[test]
    fn an_export_never_mixes_counts_and_volts_in_a_column() {
        let day = |day: &str, scale: &str| DayReport {
            day: day.parse().unwrap(),
            channels: [[-500, 1, 60, 0, 0, 0, 0, 0, 0, 20], [7; 10]],
            ranges: [None, None],
            scales: [scale.parse().ok(), None],
            by_sms: false,
            unsure: false,
        };
        let days = [day("2025-03-01", "20V:10000=-20"), day("2025-03-02", "")];
        let table = exported(Text(Language::English), &days).replace(',', ".");
        let lines: Vec<&str> = table.lines().collect();
        assert!(
            lines[0]
                .starts_with("Day\tCH1 Mean\tCH1 Deviation\tCH1 Mean (V)\tCH1 Deviation (V)\tCH1 No. out")
        );
        assert_eq!(
            lines[1..],
            [
                "2025-03-01\t\t\t1.000\t0.040\t1\t60\t7\t7\t7\t7",
                "2025-03-02\t-500\t20\t\t\t1\t60\t7\t7\t7\t7"
            ]
        );
    }
}
