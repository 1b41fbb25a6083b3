//! Asking how to read a file that cannot tell, with its first rows under each reading.

use std::sync::Arc;

use eframe::egui::{Context, Grid, Label, Ui};
use egui_material_icons::icons;

use crate::gui::background::ProgressTask;
use crate::gui::theme;
use crate::gui::widgets::{self, Button};
use crate::logfile::{
    Channel, Choices, DateOrder, DecimalMark, Entry, Index, LogError, Monitor, Origin, Sample,
};
use crate::text::{Explain, Text, tr};

const ROWS_SHOWN: usize = 5;
/// The rows are looked for among so many entries, some of which may be events.
const ENTRIES_READ: usize = 200;

#[derive(Clone, PartialEq)]
enum Answer {
    Dates(DateOrder),
    Numbers(DecimalMark),
    Sheet(String),
}

impl Answer {
    /// Returns the answers with which a file might be read despite `error`.
    fn to(error: &LogError) -> Vec<Self> {
        match error {
            LogError::UnsureDates { orders, .. } => orders.iter().copied().map(Self::Dates).collect(),
            LogError::MonthFirst { .. } | LogError::WrongDateOrder { .. } => {
                DateOrder::ALL.map(Self::Dates).into()
            }
            LogError::AmbiguousNumber { .. } => DecimalMark::ALL.map(Self::Numbers).into(),
            LogError::NoSuchSheet { sheets, .. } => sheets.iter().cloned().map(Self::Sheet).collect(),
            _ => Vec::new(),
        }
    }

    fn added_to(&self, choices: &Choices) -> Choices {
        match self.clone() {
            Self::Dates(order) => Choices { dates: Some(order), ..choices.clone() },
            Self::Numbers(mark) => Choices { numbers: Some(mark), ..choices.clone() },
            Self::Sheet(name) => Choices { sheet: Some(name), ..choices.clone() },
        }
    }

    fn label(&self, text: Text) -> String {
        match self {
            Self::Dates(order) => text.date_order(*order),
            Self::Numbers(mark) => text.mark_name(*mark),
            Self::Sheet(name) => name.clone(),
        }
    }
}

/// What the file comes to under one answer.
struct Preview {
    index: Arc<Index>,
    rows: Vec<Sample>,
}

impl Preview {
    fn of(mut origin: Origin, monitor: &Monitor<'_>) -> Result<Self, LogError> {
        let index = match Index::read(origin.clone(), monitor) {
            // That will be the next question. The dates can be shown whatever its answer.
            Err(LogError::AmbiguousNumber { .. }) => {
                origin.choices.numbers = Some(DecimalMark::Point);
                Index::read(origin, monitor)?
            }
            outcome => outcome?,
        };
        let sample = |entry| if let Entry::Sample(sample) = entry { Some(sample) } else { None };
        let rows = index.entries(0, ENTRIES_READ)?.into_iter().filter_map(sample).take(ROWS_SHOWN).collect();
        Ok(Self { index: Arc::new(index), rows })
    }
}

type Previews = Vec<Result<Preview, LogError>>;

pub struct Question {
    error: LogError,
    choices: Choices,
    answers: Vec<Answer>,
    reading: Option<ProgressTask<Previews>>,
    /// There is one for each answer, once they have been read.
    previews: Previews,
}

impl Question {
    /// Returns `None` if no choice would mend `error`, which reading `origin` gave.
    pub fn about(context: &Context, error: &LogError, origin: Origin) -> Option<Self> {
        let answers = Some(Answer::to(error)).filter(|answers| !answers.is_empty())?;
        let (choices, tried) = (origin.choices.clone(), answers.clone());
        let reading = ProgressTask::spawn(context, move |monitor| {
            let under =
                |answer: &Answer| Origin { choices: answer.added_to(&origin.choices), ..origin.clone() };
            tried.iter().map(|answer| Preview::of(under(answer), monitor)).collect()
        });
        Some(Self { error: error.clone(), choices, answers, reading: Some(reading), previews: Vec::new() })
    }

    pub fn is_about(&self, error: &LogError) -> bool {
        self.error == *error
    }

    /// Returns the choices with the user's answer added.
    pub fn show(&mut self, ui: &mut Ui, text: Text) -> Option<Choices> {
        if let Some(previews) = ProgressTask::finish(&mut self.reading) {
            self.previews = previews;
        }
        widgets::empty_state(
            ui,
            icons::ICON_HELP,
            &self.error.explain(text).what,
            &tr!(text, "reading-choose"),
        );
        if self.reading.is_some() {
            widgets::spinner_line(ui, tr!(text, "reading-trying"));
        }
        // An answer under which nothing can be read is left out, unless that goes for them all.
        let mut offered: Vec<_> = self.answers.iter().zip(&self.previews).collect();
        if offered.iter().any(|(_, preview)| preview.is_ok()) {
            offered.retain(|(_, preview)| preview.is_ok());
        }
        let (place, mut chosen) = (self.telling_channel(), None);
        widgets::scrolled(ui, |ui| {
            for row in offered.chunks(3) {
                widgets::even_row(ui, offered.len().clamp(2, 3), row.len(), |ui, column| {
                    let (answer, preview) = row[column];
                    if Button::new(answer.label(text)).icon(icons::ICON_CHECK).clicked(ui) {
                        chosen = Some(answer.added_to(&self.choices));
                    }
                    match preview {
                        Ok(preview) => show_preview(ui, text, preview, place, &answer.label(text)),
                        Err(error) => widgets::note(ui, error.explain(text).what),
                    }
                });
            }
        });
        chosen
    }

    /// Returns the place of the first channel whose values depend on the answer, or else 0.
    fn telling_channel(&self) -> usize {
        let extremes =
            |index: &Index, channel: &Channel| index.stats(channel.id).map(|stats| (stats.min, stats.max));
        let (Some(Answer::Numbers(_)), [Ok(one), Ok(other)]) = (self.answers.first(), &self.previews[..])
        else {
            return 0;
        };
        let mut pairs = one.index.channels.iter().zip(&other.index.channels);
        pairs
            .position(|(ours, theirs)| extremes(&one.index, ours) != extremes(&other.index, theirs))
            .unwrap_or(0)
    }
}

fn show_preview(ui: &mut Ui, text: Text, Preview { index, rows }: &Preview, place: usize, id: &str) {
    let Some(channel) = index.channels.get(place) else { return };
    let number = |value: f64| {
        if value.is_nan() { "–".to_owned() } else { text.decimal(value, channel.decimals.into()) }
    };
    ui.add_space(4.0);
    widgets::one_line_note(ui, &channel.name);
    Grid::new(id).spacing([12.0, 2.0]).min_row_height(0.0).show(ui, |ui| {
        for row in rows {
            ui.label(text.spelt_minute(row.time));
            ui.add(Label::new(number(row.values[channel.id.index()])).truncate());
            ui.end_row();
        }
    });
    ui.separator();
    if let Some(span) = index.span() {
        let last = tr!(
            text,
            "reading-until",
            time = text.spelt_minute(span.to),
            samples = text.samples(index.counts.samples)
        );
        ui.add(Label::new(theme::caption(last)).wrap());
    }
    if let Some(stats) = index.stats(channel.id) {
        widgets::note(ui, tr!(text, "reading-range", min = number(stats.min), max = number(stats.max)));
    }
}
