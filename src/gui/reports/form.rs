//! What a report is to cover, and where it is to be saved.

use std::path::PathBuf;

use eframe::egui::{Label, RichText, ScrollArea, Ui};
use egui_material_icons::icons;
use jiff::ToSpan;
use jiff::civil::{Date, date};

use super::choices::Choices;
use crate::analysis::CalendarUnit;
use crate::engine::Engine;
use crate::gui::action::UiContext;
use crate::gui::background::Task;
use crate::gui::page::Page;
use crate::gui::picker::{self, Picked, Purpose};
use crate::gui::widgets::{self, Button};
use crate::gui::{dialogs, theme};
use crate::link::{Clock, SystemClock};
use crate::logfile::Period;
use crate::report::ReportFormat;
use crate::stations::{Station, StationName, typed_path};
use crate::store::{MonthlyReport, ReportChoices};
use crate::text::{Explain, Problem, Text, problem, tr};

pub struct Order {
    pub stations: Vec<Station>,
    pub period: Period,
    pub format: ReportFormat,
    pub target: PathBuf,
    /// These are saved for the station, where the form was opened for one.
    pub settings: Option<(ReportChoices, Option<MonthlyReport>)>,
}

pub enum Answer {
    Make(Box<Order>),
    Cancel,
}

pub struct ReportForm {
    /// These are the names of the stations that are ticked.
    stations: Vec<String>,
    /// Only the form for one station has them.
    choices: Option<Choices>,
    month: Date,
    /// Without them the period is the month.
    typed_period: Option<[String; 2]>,
    format: ReportFormat,
    /// Until the user gives a path, the name follows the station and the period.
    typed_path: Option<String>,
    picking: Task<Picked>,
    /// This caches whether the last target exists, so that the disk is not asked in every frame.
    target_exists: (PathBuf, bool),
}

impl ReportForm {
    pub fn new(text: Text, pages: &[Page], station: Option<&StationName>, in_view: Option<Period>) -> Self {
        let page = pages.iter().find(|page| Some(&page.station.name) == station);
        let is_ticked =
            |other: &&Page| station.map_or(other.health.latest.is_some(), |name| *name == other.station.name);
        let last_month = SystemClock.civil().date().saturating_sub(1.month());
        let is_year = in_view.and_then(CalendarUnit::of) == Some(CalendarUnit::Year);
        Self {
            stations: pages.iter().filter(is_ticked).map(|page| page.station.name.to_string()).collect(),
            choices: page.map(|page| Choices::new(text, &page.health)),
            month: in_view.map_or(last_month, |period| period.to.civil().date()).first_of_month(),
            typed_period: in_view.filter(|_| is_year).map(|period| days_of(text, period)),
            format: ReportFormat::Pdf,
            typed_path: None,
            picking: Task::default(),
            target_exists: Default::default(),
        }
    }

    pub fn show(&mut self, ui: &Ui, cx: &UiContext<'_>, pages: &[Page], engine: &Engine) -> Option<Answer> {
        let (text, mut answer) = (cx.text, None);
        if let Some(Picked::File(path)) = self.picking.take() {
            (self.format, self.typed_path) =
                (ReportFormat::of(&path).unwrap_or(self.format), Some(path.display().to_string()));
        }
        let page = pages.iter().find(|page| {
            self.choices.is_some() && self.stations.iter().any(|name| page.station.name.is(name))
        });
        let room = ui.content_rect().height() - 210.0;
        let escaped = dialogs::modal_form(ui, "report", 700.0, |ui| {
            ui.heading(page.map_or_else(
                || tr!(text, "report-title"),
                |page| format!("{} · {}", tr!(text, "report-title"), page.station.name),
            ));
            ui.add_space(4.0);
            ScrollArea::vertical()
                .max_height(room)
                .min_scrolled_height(room)
                .auto_shrink([false, true])
                .show(ui, |ui| {
                    self.period_row(ui, text);
                    match (&mut self.choices, page) {
                        (Some(choices), Some(page)) => choices.show(ui, text, page, engine),
                        _ => self.station_row(ui, text, pages),
                    }
                    self.file_rows(ui, cx);
                });
            let checked = self.validate(cx);
            if let Some(order) = checked.as_ref().ok().filter(|order| order.target != self.target_exists.0) {
                self.target_exists = (order.target.clone(), order.target.exists());
            }
            let (replaces, palette) = (checked.is_ok() && self.target_exists.1, theme::palette(ui));
            let note = match &checked {
                Err(problem) => {
                    RichText::new(format!("{} {}", problem.what, problem.remedy)).color(palette.danger)
                }
                Ok(_) if replaces => RichText::new(tr!(text, "export-exists")).color(palette.warning),
                Ok(_) if self.choices.is_some() => RichText::new(tr!(text, "report-choices-saved")).weak(),
                Ok(_) => RichText::new(tr!(text, "report-own-choices")).weak(),
            };
            ui.add(Label::new(note.small()).wrap());
            dialogs::button_row(ui, |ui| {
                let verb = if replaces { tr!(text, "export-replace") } else { tr!(text, "report-make") };
                answer = Button::new(verb)
                    .primary()
                    .submit(ui, checked.map_err(|problem| problem.what))
                    .map(|order| Answer::Make(Box::new(order)));
                if Button::new(tr!(text, "cancel")).clicked(ui) {
                    answer = Some(Answer::Cancel);
                }
            });
        });
        answer.or(escaped.then_some(Answer::Cancel))
    }

    fn whole_month(&self) -> Period {
        CalendarUnit::Month.period_at(self.month.at(0, 0, 0, 0).into())
    }

    fn period(&self) -> Option<Period> {
        self.typed_period.as_ref().map_or(Some(self.whole_month()), |[from, to]| Period::between(from, to))
    }

    fn period_row(&mut self, ui: &mut Ui, text: Text) {
        widgets::form_row(ui, &tr!(text, "export-period"), Ok(""), |ui, _| {
            let options = [(false, tr!(text, "data-month")), (true, tr!(text, "export-typed"))];
            if let Some(is_typed) = widgets::segments(ui, Some(self.typed_period.is_some()), options) {
                self.typed_period = is_typed.then(|| days_of(text, self.whole_month()));
            }
            let Some(typed) = &mut self.typed_period else {
                return widgets::month_stepper(
                    ui,
                    text,
                    &mut self.month,
                    date(1970, 1, 1)..=date(2199, 12, 1),
                );
            };
            for (value, name) in typed.iter_mut().zip([tr!(text, "export-from"), tr!(text, "export-to")]) {
                widgets::labelled_field(ui, &name, value, "", 100.0);
            }
        });
    }

    fn station_row(&mut self, ui: &mut Ui, text: Text, pages: &[Page]) {
        let names = || {
            pages.iter().filter(|page| page.station.can_be_collected()).map(|page| page.station.name.as_str())
        };
        widgets::form_row(ui, &tr!(text, "stations"), Ok(""), |ui, _| {
            ui.vertical(|ui| {
                let mut has_all = self.stations.len() == names().count();
                if ui.checkbox(&mut has_all, tr!(text, "report-all-stations")).changed() {
                    self.stations = names().filter(|_| has_all).map(str::to_owned).collect();
                }
                ScrollArea::vertical()
                    .max_height(200.0)
                    .min_scrolled_height(200.0)
                    .show(ui, |ui| widgets::ticks(ui, &mut self.stations, names().map(|name| (name, name))));
            });
        });
    }

    fn path(&self, cx: &UiContext<'_>) -> String {
        let (text, period) = (cx.text, self.period().unwrap_or(Period::ALWAYS));
        let who = match &self.stations[..] {
            [one] => one.parse().map(|name: StationName| name.file_stem()).unwrap_or_default(),
            _ => tr!(text, "stations"),
        };
        let when = match &self.typed_period {
            None => self.month.strftime("-%Y-%m").to_string(),
            Some(_) if period.from == Period::ALWAYS.from || period.to == Period::ALWAYS.to => String::new(),
            Some(_) => format!("-{}-{}", period.from.civil().date(), period.to.civil().date()),
        };
        let usual = || {
            cx.home
                .data_folder()
                .join(format!("{who}{when}.{}", self.format.extension()))
                .display()
                .to_string()
        };
        self.typed_path.clone().unwrap_or_else(usual)
    }

    fn file_rows(&mut self, ui: &mut Ui, cx: &UiContext<'_>) {
        let text = cx.text;
        widgets::form_row(ui, &tr!(text, "export-format"), Ok(""), |ui, _| {
            let formats = ReportFormat::ALL
                .map(|format| (format, text.message(&format!("report-format-{}", format.extension()), &[])));
            if let Some(format) = widgets::segments(ui, Some(self.format), formats) {
                let with_ending = |typed: String| {
                    PathBuf::from(typed.trim()).with_extension(format.extension()).display().to_string()
                };
                (self.format, self.typed_path) = (format, self.typed_path.take().map(with_ending));
            }
        });
        widgets::form_row(ui, &tr!(text, "export-file"), Ok(""), |ui, label| {
            let mut path = self.path(cx);
            if ui.add(widgets::text_field(&mut path, "", 390.0)).labelled_by(label).changed() {
                self.format = ReportFormat::of(path.trim_matches([' ', '"']).as_ref()).unwrap_or(self.format);
                self.typed_path = Some(path.clone());
            }
            if Button::new(tr!(text, "browse")).icon(icons::ICON_FOLDER_OPEN).clicked(ui) {
                self.picking =
                    picker::pick_file(ui.ctx(), Purpose::Save, tr!(text, "report-title"), path.as_ref());
            }
        });
    }

    fn validate(&self, cx: &UiContext<'_>) -> Result<Order, Problem> {
        let text = cx.text;
        let period = self.period().ok_or_else(|| problem!(text, "error-period"))?;
        let is_ticked = |station: &&Station| self.stations.iter().any(|name| name == station.name.as_str());
        let stations: Vec<Station> = cx.settings.stations.iter().filter(is_ticked).cloned().collect();
        if stations.is_empty() {
            return Err(problem!(text, "error-report-no-station"));
        }
        let settings = self
            .choices
            .as_ref()
            .map(|choices| choices.validate(text))
            .transpose()
            .map_err(|error| error.explain(text))?;
        let mut target = cx
            .home
            .data_folder()
            .join(typed_path(&self.path(cx)).ok_or_else(|| problem!(text, "error-path"))?);
        if ReportFormat::of(&target) != Some(self.format) {
            target.add_extension(self.format.extension());
        }
        Ok(Order { stations, period, format: self.format, target, settings })
    }
}

fn days_of(text: Text, period: Period) -> [String; 2] {
    [period.from, period.to].map(|time| text.date(time.civil().date()))
}
