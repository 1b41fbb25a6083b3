//! The part of the report's form that is saved for the station: its channels, its figures and its monthly report.

use eframe::egui::{Popup, Ui};
use egui_material_icons::icons;

use crate::analysis::{ChannelError, Figure, Measure, ValueRange};
use crate::engine::{Engine, StationHealth};
use crate::gui::page::Page;
use crate::gui::widgets::{self, Button};
use crate::logfile::{ChannelKind, Column, is_unconnected, name_and_unit};
use crate::stations::Route;
use crate::store::{Language, MonthlyReport, ReportChoices};
use crate::text::{Text, tr};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Sort {
    Sum,
    Hours,
    DegreeDays,
}

/// The menu offers these figures, with the ends that growers usually take.
const PRESETS: [(&str, Sort, [Option<f64>; 2]); 5] = [
    ("figure-preset-frost", Sort::Hours, [None, Some(0.0)]),
    ("figure-preset-chill", Sort::Hours, [Some(0.0), Some(7.2)]),
    ("figure-preset-hours", Sort::Hours, [None, None]),
    ("figure-preset-degree-days", Sort::DegreeDays, [Some(10.0), Some(30.0)]),
    ("figure-preset-sum", Sort::Sum, [None, None]),
];

/// One figure, as typed.
struct FigureRow {
    sort: Sort,
    channel: String,
    ends: [String; 2],
}

impl FigureRow {
    fn new(text: Text, sort: Sort, channel: &str, ends: [Option<f64>; 2]) -> Self {
        Self {
            sort,
            channel: channel.to_owned(),
            ends: ends.map(|end| end.map(|end| text.exact(end)).unwrap_or_default()),
        }
    }

    fn validate(&self) -> Result<Figure, ChannelError> {
        let range = ValueRange::between(&self.ends[0], &self.ends[1])?;
        let measure = match self.sort {
            Sort::Sum => Measure::Sum,
            Sort::Hours => Measure::Hours(range),
            Sort::DegreeDays => {
                Measure::DegreeDays { base: range.0.least.ok_or(ChannelError::Range)?, cap: range.0.most }
            }
        };
        Ok(Figure::new(&self.channel, measure))
    }
}

pub struct Choices {
    /// With none, the report picks the channels itself.
    channels: Vec<String>,
    figures: Vec<FigureRow>,
    is_monthly: bool,
    mail_to: Vec<String>,
    /// A monthly report that was set up earlier keeps its language.
    language: Option<Language>,
}

impl Choices {
    pub fn new(text: Text, StationHealth { report, setup, .. }: &StationHealth) -> Self {
        let row = |figure: &Figure| {
            let (sort, ends) = match figure.measure {
                Measure::Sum => (Sort::Sum, [None, None]),
                Measure::Hours(ValueRange(bounds)) => (Sort::Hours, [bounds.least, bounds.most]),
                Measure::DegreeDays { base, cap } => (Sort::DegreeDays, [Some(base), cap]),
            };
            FigureRow::new(text, sort, setup.present_name(&figure.channel), ends)
        };
        Self {
            channels: report
                .choices
                .channels
                .iter()
                .map(|name| setup.present_name(name).to_owned())
                .collect(),
            figures: report.choices.figures.iter().map(row).collect(),
            is_monthly: report.monthly.is_some(),
            mail_to: report.monthly.as_ref().map(|monthly| monthly.mail_to.clone()).unwrap_or_default(),
            language: report.monthly.as_ref().map(|monthly| monthly.language),
        }
    }

    pub fn validate(&self, text: Text) -> Result<(ReportChoices, Option<MonthlyReport>), ChannelError> {
        let figures = self.figures.iter().map(FigureRow::validate).collect::<Result<_, _>>()?;
        let monthly = self.is_monthly.then(|| MonthlyReport {
            language: self.language.unwrap_or(text.0),
            mail_to: self.mail_to.clone(),
        });
        Ok((ReportChoices { channels: self.channels.clone(), figures }, monthly))
    }

    pub fn show(&mut self, ui: &mut Ui, text: Text, page: &Page, engine: &Engine) {
        let columns = page.health.latest.iter().flat_map(|latest| &latest.columns);
        let columns: Vec<&Column> = columns.filter(|column| !is_unconnected(&column.name)).collect();
        widgets::form_row(ui, &tr!(text, "channels"), Ok(""), |ui, _| self.channel_list(ui, text, &columns));
        widgets::form_row(ui, &tr!(text, "figures"), Ok(""), |ui, _| {
            ui.vertical(|ui| self.figure_rows(ui, text, &columns))
        });
        let by_mail = engine
            .destinations()
            .filter(|state| matches!(state.saved.destination.route, Route::Email { .. }));
        let mut names: Vec<String> = by_mail.map(|state| state.saved.name().to_owned()).collect();
        // One that was removed since stays in the list, so that it can be unticked.
        names.extend(self.mail_to.iter().filter(|name| !names.contains(name)).cloned().collect::<Vec<_>>());
        let note = match (self.is_monthly, names.is_empty()) {
            (false, _) => String::new(),
            (true, true) => tr!(text, "report-monthly-no-mail"),
            (true, false) => tr!(text, "report-monthly-note"),
        };
        widgets::form_row(ui, &tr!(text, "report-monthly"), Ok(&note), |ui, _| {
            ui.vertical(|ui| {
                ui.checkbox(&mut self.is_monthly, tr!(text, "report-monthly-on"));
                for name in names.iter().filter(|_| self.is_monthly) {
                    widgets::tick(ui, &mut self.mail_to, name, &tr!(text, "report-mail-to", name = name));
                }
            });
        });
    }

    fn channel_list(&mut self, ui: &mut Ui, text: Text, columns: &[&Column]) {
        let mut names: Vec<String> = columns.iter().map(|column| column.name.clone()).collect();
        names.extend(self.channels.iter().filter(|name| !names.contains(name)).cloned().collect::<Vec<_>>());
        widgets::popup_button(
            ui,
            Button::new(tr!(text, "report-choose")).icon(icons::ICON_EXPAND_MORE),
            |ui| {
                for name in &names {
                    widgets::tick(ui, &mut self.channels, name, name);
                }
            },
        );
        widgets::one_line_note(
            ui,
            if self.channels.is_empty() {
                tr!(text, "report-usual-channels")
            } else {
                self.channels.join(", ")
            },
        );
    }

    fn figure_rows(&mut self, ui: &mut Ui, text: Text, columns: &[&Column]) {
        let mut removed = None;
        for (place, row) in self.figures.iter_mut().enumerate() {
            if ui.push_id(place, |ui| ui.horizontal(|ui| figure_row(ui, text, row, columns)).inner).inner {
                removed = Some(place);
            }
        }
        if let Some(place) = removed {
            self.figures.remove(place);
        }
        let is_full = (self.figures.len() >= Figure::MOST)
            .then(|| crate::text::Explain::explain(&ChannelError::TooMany(Figure::MOST), text).what);
        let no_channels = columns.is_empty().then(|| tr!(text, "channels-none"));
        let add = Button::new(tr!(text, "figure-add"))
            .icon(icons::ICON_ADD)
            .disabled_if(is_full)
            .disabled_if(no_channels)
            .show(ui);
        widgets::menu(Popup::menu(&add), |ui| {
            for (id, sort, ends) in PRESETS {
                let suits = |column: &&&Column| match sort {
                    Sort::Sum => column.kind.is_some_and(ChannelKind::has_total),
                    _ => name_and_unit(&column.name)[1].trim_start_matches('°') == "C",
                };
                if ui.button(text.message(id, &[])).clicked() {
                    self.figures.extend(
                        columns
                            .iter()
                            .find(suits)
                            .or(columns.first())
                            .map(|column| FigureRow::new(text, sort, &column.name, ends)),
                    );
                }
            }
        });
    }
}

/// Returns whether the user wants the figure removed.
fn figure_row(ui: &mut Ui, text: Text, row: &mut FigureRow, columns: &[&Column]) -> bool {
    let (name, ends) = match row.sort {
        Sort::Sum => (tr!(text, "figure-preset-sum"), Vec::new()),
        Sort::Hours => {
            (tr!(text, "figure-hours-of"), vec![tr!(text, "limit-least"), tr!(text, "limit-most")])
        }
        Sort::DegreeDays => {
            (tr!(text, "figure-preset-degree-days"), vec![tr!(text, "figure-base"), tr!(text, "figure-cap")])
        }
    };
    let is_removed = Button::icon_only(icons::ICON_DELETE, tr!(text, "figure-remove")).clicked(ui);
    let size = eframe::egui::vec2(88.0, crate::gui::theme::CONTROL_HEIGHT);
    ui.allocate_ui_with_layout(size, *ui.layout(), |ui| {
        ui.set_min_width(size.x);
        ui.label(name)
    });
    let present = row.channel.clone();
    let mut chosen = present.as_str();
    widgets::combo(
        ui,
        &tr!(text, "cli-channel"),
        140.0,
        &mut chosen,
        columns.iter().map(|column| column.name.as_str()),
        str::to_owned,
    );
    row.channel = chosen.to_owned();
    for (typed, name) in row.ends.iter_mut().zip(ends) {
        widgets::labelled_field(ui, &name, typed, "", 44.0);
    }
    is_removed
}
