//! How much of the card a file holds: the choice before a long first download, and filling in afterwards.

use eframe::egui::{Id, Ui};
use egui_material_icons::icons;

use super::{DOWNLOAD, DlgPanel, import_button};
use crate::devices::dlg::{DlgError, Estimate, Extent, Fill, Gap, Plan};
use crate::engine::{DlgJob, Job, JobError};
use crate::gui::action::StationContext;
use crate::gui::widgets::{self, Button};
use crate::link::{Clock, SystemClock};
use crate::logfile::Stamp;
use crate::stations::Field;
use crate::text::tr;

/// Draws the answers to [`DlgError::WouldTakeLong`], each with the time that it would take.
pub fn choices(ui: &mut Ui, cx: &mut StationContext<'_>) {
    let Some(&JobError::Dlg(DlgError::WouldTakeLong(estimate, start))) = cx.tracker.error() else { return };
    let (text, now) = (cx.text, Stamp::from(SystemClock.civil()));
    let days_ago = |days: i64| Extent::Since(Stamp(now.0 - days * Stamp::DAY).day().from);
    let button = |name: String, extent: Extent| {
        Button::new(format!("{name} · {}", text.rough_duration(time_for(estimate, extent, now))))
    };
    let mut chosen = None;
    ui.vertical(|ui| {
        ui.horizontal_wrapped(|ui| {
            let usual = [
                ("dlg-last-week", days_ago(7)),
                ("dlg-last-month", days_ago(31)),
                ("dlg-everything", Extent::Everything),
            ];
            for (id, extent) in usual {
                if button(text.message(id, &[]), extent).clicked(ui) {
                    chosen = Some(extent);
                }
            }
        });
        widgets::control_row(ui, |ui| {
            let id = Id::unique(("since", cx.station.name.as_str()));
            let mut typed: String = ui.data(|data| data.get_temp(id)).unwrap_or_default();
            let field = widgets::labelled_field(
                ui,
                &tr!(text, "dlg-from-date"),
                &mut typed,
                &tr!(text, "dlg-date-hint"),
                130.0,
            );
            let since = Stamp::parse_start(&typed).filter(|&date| date <= now).map(Extent::Since);
            let download = since.map_or_else(
                || Button::new(tr!(text, "dlg-from-date-verb")),
                |since| button(tr!(text, "dlg-from-date-verb"), since),
            );
            let is_clicked =
                download.disabled_if(since.is_none().then(|| tr!(text, "dlg-date-needed"))).clicked(ui);
            if is_clicked || widgets::entered(ui, &field) {
                chosen = since;
            }
            ui.data_mut(|data| data.insert_temp(id, typed));
        });
    });
    if let Some(extent) = chosen {
        cx.submit(Job::Dlg(DlgJob::Download(Plan { start, extent, fill: Fill::Nothing })));
    }
}

fn time_for(estimate: Estimate, extent: Extent, now: Stamp) -> std::time::Duration {
    let Extent::Since(date) = extent else { return estimate.everything };
    estimate.one_day.mul_f64((now.0 - date.0).max(0) as f64 / Stamp::DAY as f64).min(estimate.everything)
}

impl DlgPanel {
    /// Says what the data file leaves out, and offers the ways to get it. `left_out` counts bytes.
    pub fn gap_card(ui: &mut Ui, cx: &mut StationContext<'_>, gap: &Gap, left_out: u64) {
        let text = cx.text;
        widgets::card(ui, icons::ICON_HISTORY, &tr!(text, "dlg-gap-title"), |ui| {
            ui.label(text.left_out(gap, left_out));
            if gap.names_assumed {
                widgets::note(ui, tr!(text, "error-dlg-names-assumed"));
            }
            ui.horizontal_wrapped(|ui| {
                let fill = Button::new(tr!(text, "dlg-fill-now"))
                    .icon(icons::ICON_DOWNLOAD)
                    .hint(tr!(text, "dlg-fill-hint"));
                if fill.disabled_if(cx.busy_reason()).clicked(ui) {
                    cx.submit(Job::Dlg(DlgJob::Download(Plan { fill: Fill::Everything, ..DOWNLOAD })));
                }
                import_button(ui, cx, tr!(text, "dlg-fill-from-card"));
                let mut fills = cx.station.fills_gap();
                let switch = eframe::egui::Checkbox::new(&mut fills, tr!(text, "field-fill"));
                let switch = ui.add_enabled(cx.busy_reason().is_none(), switch);
                if switch.on_hover_text(text.field_note(Field::Fill)).changed() {
                    let station = cx.station;
                    cx.update_station(station, [(Field::Fill, fills.to_string())]);
                }
            });
        });
    }
}
