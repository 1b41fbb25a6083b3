//! The dialog that makes a report or a commissioning sheet, and shows how that went.

mod choices;
mod form;

use std::path::PathBuf;

use eframe::egui::{Context, Ui};

use self::form::{Answer, Order, ReportForm};
use super::action::UiContext;
use super::background::ProgressTask;
use super::data::{create_data_folder, file_buttons};
use super::dialogs;
use super::page::Page;
use super::widgets::{self, Button, Tone};
use crate::engine::{Engine, SamplesError};
use crate::link::{Clock, SystemClock};
use crate::logfile::{LogError, Monitor, Period};
use crate::report::{self, Output, StationReport};
use crate::stations::{Station, StationName};
use crate::store::{Home, ReportSettings};
use crate::text::{Explain, Problem, Text, tr};

/// A file that was written comes with its warnings.
type Outcome = Result<(PathBuf, Vec<Problem>), Problem>;

#[derive(Default)]
pub struct ReportDialog {
    /// It is kept while the report is made, so that a failure loses none of its choices.
    form: Option<ReportForm>,
    work: Option<ProgressTask<Option<Outcome>>>,
    outcome: Option<Outcome>,
}

impl ReportDialog {
    /// Without a station, the user ticks those to report on. `in_view` suggests the period.
    pub fn open(
        &mut self,
        text: Text,
        pages: &[Page],
        station: Option<&StationName>,
        in_view: Option<Period>,
    ) {
        *self = Self { form: Some(ReportForm::new(text, pages, station, in_view)), ..Self::default() };
    }

    pub fn make_commissioning_sheet(&mut self, context: &Context, text: Text, home: Home, station: Station) {
        let now = SystemClock.civil();
        let name = format!(
            "{}-{}-{}.pdf",
            station.name.file_stem(),
            tr!(text, "commissioning-file-name"),
            now.strftime("%Y-%m-%d-%H%M%S")
        );
        let target = home.data_folder().join(name);
        let work = ProgressTask::spawn(context, move |_| {
            create_data_folder(&target, home.data_folder());
            let written = report::write_commissioning_sheet(
                &home,
                &station,
                &Output { target: &target, protected: &[], text, now },
            );
            Some(written.map(|()| (target, Vec::new())).map_err(|error| error.explain(text)))
        });
        *self = Self { work: Some(work), ..Self::default() };
    }

    pub fn is_working(&self) -> bool {
        self.work.is_some()
    }

    pub fn show(&mut self, ui: &Ui, cx: &mut UiContext<'_>, pages: &[Page], engine: &Engine) {
        let text = cx.text;
        if let Some(outcome) = ProgressTask::finish(&mut self.work) {
            self.outcome = outcome;
            self.form.take_if(|_| matches!(self.outcome, Some(Ok(_))));
            cx.act(super::action::Action::ReloadSettings);
        }
        if let Some(work) = &self.work {
            dialogs::modal(ui, "report-work", 440.0, |ui| {
                if widgets::progress_with_stop(ui, text, &tr!(text, "report-running"), work.fraction()) {
                    work.cancel();
                }
            });
        } else if let Some(outcome) = &self.outcome {
            if show_outcome(ui, cx, outcome) {
                self.outcome = None;
            }
        } else {
            match self.form.as_mut().and_then(|form| form.show(ui, cx, pages, engine)) {
                Some(Answer::Make(order)) => {
                    let (home, protected) = (cx.home.clone(), cx.settings.data_files());
                    self.work = Some(ProgressTask::spawn(ui.ctx(), move |monitor| {
                        match make(&order, &home, &protected, text, monitor) {
                            Err(SamplesError::Log(LogError::Cancelled)) => None,
                            made => Some(
                                made.map(|warnings| (order.target, warnings))
                                    .map_err(|error| error.explain(text)),
                            ),
                        }
                    }));
                }
                Some(Answer::Cancel) => self.form = None,
                None => {}
            }
        }
    }
}

/// Among several stations, one that cannot be read is left out with a warning.
fn make(
    order: &Order,
    home: &Home,
    protected: &[PathBuf],
    text: Text,
    monitor: &Monitor<'_>,
) -> Result<Vec<Problem>, SamplesError> {
    let (now, mut reports, mut failures) = (SystemClock.zoned(), Vec::new(), Vec::new());
    if let (Some((choices, monthly)), [station]) = (&order.settings, &order.stations[..]) {
        ReportSettings::update(home, &station.name, |settings| {
            settings.choices = choices.clone();
            settings.set_monthly(monthly.clone());
        })?;
    }
    for (done, station) in order.stations.iter().enumerate() {
        let progress = |share: f32| (monitor.progress)((done as f32 + share) / order.stations.len() as f32);
        let wanted =
            report::Order { period: order.period, choices: None, skips_unknown_channels: true, now: &now };
        match StationReport::gather(home, station, &wanted, &Monitor { progress: &progress, ..*monitor }) {
            Ok(report) => reports.push(report),
            Err(error) if monitor.cancel.is_cancelled() || order.stations.len() == 1 => return Err(error),
            Err(error) => failures.push((station, error)),
        }
    }
    if let (true, Some((_, error))) = (reports.is_empty(), failures.first()) {
        return Err(error.clone());
    }
    let left_out =
        failures.iter().map(|(station, error)| text.left_out_of_report(&station.name, error.explain(text)));
    let left_out: Vec<Problem> = left_out.collect();
    create_data_folder(&order.target, home.data_folder());
    report::write_report(
        &reports,
        &left_out,
        order.format,
        &Output { target: &order.target, protected, text, now: now.datetime() },
    )?;
    Ok(left_out.into_iter().chain(reports.iter().flat_map(|report| report.warnings(text))).collect())
}

/// Returns whether the dialog was closed.
fn show_outcome(ui: &Ui, cx: &mut UiContext<'_>, outcome: &Outcome) -> bool {
    let (text, mut is_closed) = (cx.text, false);
    let dismissed = dialogs::modal(ui, "report-outcome", 520.0, |ui| {
        match outcome {
            Ok((path, warnings)) => {
                let name = path.file_name().unwrap_or_default().to_string_lossy();
                let folder = path.parent().unwrap_or(path).display().to_string();
                widgets::status_line(
                    ui,
                    Tone::Good,
                    super::theme::strong(tr!(text, "saved-as", path = name)),
                    &folder,
                );
                eframe::egui::ScrollArea::vertical().max_height(260.0).show(ui, |ui| {
                    for warning in warnings {
                        widgets::problem(ui, Tone::Warning, warning.clone());
                    }
                });
            }
            Err(problem) => widgets::problem(ui, Tone::Bad, problem.clone()),
        }
        dialogs::button_row(ui, |ui| {
            is_closed = Button::new(tr!(text, "close")).clicked(ui);
            if let Ok((path, _)) = outcome {
                ui.with_layout(eframe::egui::Layout::left_to_right(eframe::egui::Align::Min), |ui| {
                    file_buttons(ui, cx, path)
                });
            }
        });
    });
    is_closed || dismissed
}
