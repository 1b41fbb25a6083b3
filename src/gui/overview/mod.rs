//! Every station at a glance, with those that need attention first. Only the rows in view are drawn.

mod day_ranges;
mod row;

use std::collections::HashMap;

use eframe::egui::{ScrollArea, Sides, Ui, vec2};
use egui_material_icons::icons;

use self::day_ranges::DayRanges;
use super::action::{Action, StationAction, UiContext};
use super::page::Page;
use super::widgets::{self, Button};
use crate::link::{Clock, SystemClock};
use crate::stations::StationName;
use crate::text::{Text, tr};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Order {
    #[default]
    Attention,
    Name,
    Age,
}

#[derive(Default)]
pub struct Overview {
    search: String,
    order: Order,
    ranges: HashMap<StationName, DayRanges>,
}

pub fn disabled_reason(text: Text, pages: &[Page]) -> Option<String> {
    (!pages.iter().any(|page| page.station.can_be_collected())).then(|| tr!(text, "collect-nothing"))
}

impl Overview {
    /// Frees what was read of the data files.
    pub fn on_hidden(&mut self) {
        self.ranges.clear();
    }

    /// `has_mistake` tells that the settings could not all be read.
    pub fn show(&mut self, ui: &mut Ui, cx: &mut UiContext<'_>, pages: &[Page], has_mistake: bool) {
        let (text, now) = (cx.text, SystemClock.zoned());
        let mut rows: Vec<_> = pages.iter().map(|page| (page, page.urgency(text, &now))).collect();
        let troubled = rows.iter().filter(|(_, urgency)| urgency.is_some()).count();
        let unsure = rows.iter().filter(|(page, urgency)| urgency.is_none() && !page.is_fresh(&now)).count();
        let waiting = pages.iter().filter(|page| page.is_collecting()).count();
        // A mistake may be hiding a station, and the banner about it can be dismissed.
        let summary = [
            Some(tr!(text, "overview-count", count = pages.len())),
            (troubled > 0 || (!has_mistake && unsure == 0))
                .then(|| tr!(text, "overview-attention", count = troubled)),
            (unsure > 0).then(|| tr!(text, "overview-unsure", count = unsure)),
            has_mistake.then(|| tr!(text, "overview-mistake")),
            (waiting > 0).then(|| tr!(text, "overview-waiting", count = waiting)),
        ];
        let summary = summary.into_iter().flatten().collect::<Vec<_>>().join(" · ");
        let heading = |ui: &mut Ui| widgets::heading(ui, &tr!(text, "overview"), summary);
        Sides::new()
            .height(48.0)
            .shrink_left()
            .show(ui, heading, |ui| self.controls(ui, cx, pages, waiting > 0));

        let wanted = self.search.trim().to_lowercase();
        rows.retain(|(Page { station, .. }, _)| {
            let words = || [station.name.to_string(), text.kind(station.kind()), station.port.to_string()];
            wanted.is_empty() || words().iter().any(|words| words.to_lowercase().contains(&wanted))
        });
        match self.order {
            Order::Attention => rows.sort_by_key(|(_, urgency)| urgency.unwrap_or(u8::MAX)),
            Order::Name => rows.sort_by_cached_key(|(page, _)| in_natural_order(&page.station.name.key())),
            Order::Age => rows.sort_by_key(|(page, _)| page.health.latest.as_ref().map(|latest| latest.time)),
        }
        if rows.is_empty() {
            let headline = tr!(text, "overview-no-match", words = self.search.trim());
            return widgets::empty_state(ui, icons::ICON_SEARCH, &headline, "");
        }
        ui.spacing_mut().item_spacing.y = 2.0;
        let (_, captions) = ui.allocate_space(vec2(ui.available_width(), 16.0));
        let list =
            ScrollArea::vertical().auto_shrink(false).show_rows(ui, row::HEIGHT, rows.len(), |ui, shown| {
                for (page, _) in &rows[shown] {
                    let ranges =
                        self.ranges.entry(page.station.name.clone()).or_default().of(ui.ctx(), page, &now);
                    if ui
                        .push_id(page.station.name.as_str(), |ui| row::show(ui, text, page, ranges, &now))
                        .inner
                    {
                        cx.station_action(&page.station, StationAction::Select);
                    }
                }
            });
        // The rows' width is known only now, since a scroll bar may take some of it.
        row::captions(ui, text, captions.with_max_x(list.inner_rect.right()));
    }

    /// The controls are laid out from the right.
    fn controls(&mut self, ui: &mut Ui, cx: &mut UiContext<'_>, pages: &[Page], is_collecting: bool) {
        let text = cx.text;
        let all = Button::new(tr!(text, "collect-all"))
            .icon(icons::ICON_DOWNLOAD)
            .hint(tr!(text, "collect-all-hint"));
        if all.primary().disabled_if(disabled_reason(text, pages)).clicked(ui) {
            cx.act(Action::CollectAll);
        }
        widgets::popup_button(ui, Button::icon_only(icons::ICON_SORT, tr!(text, "overview-sort")), |ui| {
            let orders = [
                (Order::Attention, tr!(text, "overview-sort-attention")),
                (Order::Name, tr!(text, "overview-sort-name")),
                (Order::Age, tr!(text, "overview-sort-age")),
            ];
            for (order, name) in orders {
                if ui.radio_value(&mut self.order, order, name).clicked() {
                    ui.close();
                }
            }
        });
        let name = tr!(text, "overview-search");
        ui.add(widgets::text_field(&mut self.search, &name, 120.0)).accessible_name(name);
        if is_collecting && Button::new(tr!(text, "stop")).icon(icons::ICON_STOP).clicked(ui) {
            cx.act(Action::StopCollecting);
        }
    }
}

/// Returns a key by which "Serra 2" comes before "Serra 10".
fn in_natural_order(name: &str) -> Vec<(usize, Vec<u8>)> {
    let runs = name.as_bytes().chunk_by(|one, next| one.is_ascii_digit() == next.is_ascii_digit());
    runs.map(|run| (if run[0].is_ascii_digit() { run.len() } else { usize::MAX }, run.to_vec())).collect()
}
