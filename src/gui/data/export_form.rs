//! The choices for an export.

use std::path::{Path, PathBuf};

use eframe::egui::{Align, Label, Layout, RichText, ScrollArea, Ui, vec2};
use egui_material_icons::icons;

use crate::gui::action::UiContext;
use crate::gui::background::Task;
use crate::gui::picker::{self, Picked, Purpose};
use crate::gui::widgets::{self, Button};
use crate::gui::{dialogs, theme};
use crate::logfile::{DecimalMark, Every, Export, Format, Period};
use crate::text::{Problem, Text, problem, tr};

const LABEL_WIDTH: f32 = 90.0;

pub enum Answer {
    /// It comes with the names of the channels.
    Export(Box<Export>, Vec<String>),
    Cancel,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum ExportRange {
    All,
    InView,
    Typed,
}

pub struct ExportForm {
    format: Format,
    mark: DecimalMark,
    range: ExportRange,
    /// These are the start and the end of the period, as typed.
    typed: [String; 2],
    every: Option<Every>,
    /// Several logs can share their rows only by interval.
    needs_interval: bool,
    channels: Vec<String>,
    path: String,
    picking: Task<Picked>,
    no_dialog: bool,
    /// This caches whether the last target exists, so that the disk is not asked in every frame.
    target_exists: (PathBuf, bool),
}

impl ExportForm {
    pub fn new(text: Text, path: PathBuf, channels: Vec<String>, needs_interval: bool) -> Self {
        Self {
            format: Format::Tabs,
            mark: text.decimal_mark(),
            range: ExportRange::All,
            typed: Default::default(),
            every: needs_interval.then_some(Every::HOUR),
            needs_interval,
            channels,
            path: path.display().to_string(),
            picking: Task::default(),
            no_dialog: false,
            target_exists: Default::default(),
        }
    }

    pub fn show(&mut self, ui: &Ui, cx: &UiContext<'_>, names: &[String], in_view: Period) -> Option<Answer> {
        let text = cx.text;
        match self.picking.take() {
            Some(Picked::File(path)) => {
                (self.format, self.path) =
                    (Format::of(&path).unwrap_or(self.format), path.display().to_string())
            }
            Some(Picked::NoDialog) => self.no_dialog = true,
            Some(Picked::Cancelled) | None => {}
        }
        let mut answer = None;
        let dismissed = dialogs::modal(ui, "export", 640.0, |ui| {
            ui.heading(tr!(text, "export-title"));
            ui.add_space(4.0);
            self.choices(ui, text, names, in_view);
            let checked = self.validate(cx, names, in_view);
            if let Ok(export) = &checked
                && export.target != self.target_exists.0
            {
                self.target_exists = (export.target.clone(), export.target.exists());
            }
            let replaces = checked.is_ok() && self.target_exists.1;
            let palette = theme::palette(ui);
            let note = match &checked {
                Err(problem) => {
                    RichText::new(format!("{} {}", problem.what, problem.remedy)).color(palette.danger)
                }
                Ok(_) if replaces => RichText::new(tr!(text, "export-exists")).color(palette.warning),
                Ok(_) if self.no_dialog => RichText::new(tr!(text, "no-file-dialog")).weak(),
                Ok(export) => {
                    let id = format!("export-about-{}", export.format.extension());
                    RichText::new(text.message(&id, &[])).weak()
                }
            };
            labelled(ui, "", |ui| _ = ui.add(Label::new(note.small()).wrap()));
            dialogs::button_row(ui, |ui| {
                let verb = if replaces { tr!(text, "export-replace") } else { tr!(text, "export-verb") };
                let checked = checked.map_err(|problem| problem.what);
                if let Some(export) = Button::new(verb).primary().submit(ui, checked) {
                    answer = Some(Answer::Export(Box::new(export), self.channels.clone()));
                }
                if Button::new(tr!(text, "cancel")).clicked(ui) {
                    answer = Some(Answer::Cancel);
                }
            });
        });
        answer.or(dismissed.then_some(Answer::Cancel))
    }

    fn choices(&mut self, ui: &mut Ui, text: Text, names: &[String], in_view: Period) {
        let formats = Format::ALL
            .map(|format| (format, text.message(&format!("export-format-{}", format.extension()), &[])));
        if pick(ui, &tr!(text, "export-format"), &mut self.format, formats) {
            self.path =
                Path::new(self.path.trim()).with_extension(self.format.extension()).display().to_string();
        }
        if self.format != Format::Workbook {
            let marks = [
                (DecimalMark::Comma, tr!(text, "export-comma")),
                (DecimalMark::Point, tr!(text, "export-point")),
            ];
            pick(ui, &tr!(text, "export-decimals"), &mut self.mark, marks);
        }
        let ranges = [
            (ExportRange::All, tr!(text, "data-all")),
            (ExportRange::InView, tr!(text, "export-in-view")),
            (ExportRange::Typed, tr!(text, "export-typed")),
        ];
        if pick(ui, &tr!(text, "export-period"), &mut self.range, ranges) {
            self.typed = [in_view.from, in_view.to].map(|time| text.date(time.civil().date()));
        }
        match self.range {
            ExportRange::All => {}
            ExportRange::InView => labelled(ui, "", |ui| _ = ui.weak(text.period(in_view))),
            ExportRange::Typed => labelled(ui, "", |ui| {
                for (value, name) in
                    self.typed.iter_mut().zip([tr!(text, "export-from"), tr!(text, "export-to")])
                {
                    widgets::labelled_field(ui, &name, value, &tr!(text, "clock-date-hint"), 170.0);
                }
            }),
        }
        let rows = [
            (None, tr!(text, "export-every-sample")),
            (Some(Every::TEN_MINUTES), tr!(text, "export-ten-minutes")),
            (Some(Every::HOUR), tr!(text, "export-hourly")),
            (Some(Every::DAY), tr!(text, "export-daily")),
        ];
        pick(
            ui,
            &tr!(text, "export-rows"),
            &mut self.every,
            rows.into_iter().skip(self.needs_interval.into()),
        );
        labelled(ui, &tr!(text, "export-channels"), |ui| {
            ui.vertical(|ui| {
                ui.add_space(5.0);
                let list = ScrollArea::vertical().max_height(124.0).min_scrolled_height(124.0);
                list.show(ui, |ui| {
                    widgets::ticks(ui, &mut self.channels, names.iter().map(|name| (&**name, &**name)))
                });
            });
        });
        labelled(ui, &tr!(text, "export-file"), |ui| {
            let width = ui.available_width() - 118.0;
            let field = ui.add(widgets::text_field(&mut self.path, "", width));
            if field.accessible_name(tr!(text, "export-file")).changed() {
                self.format =
                    Format::of(Path::new(self.path.trim_matches([' ', '"']))).unwrap_or(self.format);
            }
            if Button::new(tr!(text, "browse")).icon(icons::ICON_FOLDER_OPEN).clicked(ui) {
                let title = tr!(text, "export-title");
                self.picking = picker::pick_file(ui.ctx(), Purpose::Save, title, Path::new(&self.path));
            }
        });
    }

    fn validate(&self, cx: &UiContext<'_>, names: &[String], in_view: Period) -> Result<Export, Problem> {
        let text = cx.text;
        let period = match self.range {
            ExportRange::All => Period::ALWAYS,
            ExportRange::InView => in_view,
            ExportRange::Typed => Period::between(&self.typed[0], &self.typed[1])
                .ok_or_else(|| problem!(text, "error-period"))?,
        };
        if !names.iter().any(|name| self.channels.contains(name)) {
            return Err(problem!(text, "error-no-channels"));
        }
        let path = crate::stations::typed_path(&self.path).ok_or_else(|| problem!(text, "error-path"))?;
        let mut target = cx.home.data_folder().join(path);
        if Format::of(&target) != Some(self.format) {
            target.add_extension(self.format.extension());
        }
        Ok(Export {
            target,
            format: self.format,
            notation: text.notation().with_mark(self.mark),
            period,
            every: self.every,
            words: text.export_words(),
            protected: cx.settings.data_files(),
        })
    }
}

fn labelled(ui: &mut Ui, name: &str, content: impl FnOnce(&mut Ui)) {
    let (height, layout) = (theme::CONTROL_HEIGHT, Layout::left_to_right(Align::Center));
    ui.horizontal_top(|ui| {
        ui.allocate_ui_with_layout(vec2(LABEL_WIDTH, height), layout, |ui| {
            ui.set_min_size(vec2(LABEL_WIDTH, height));
            ui.label(name);
        });
        ui.allocate_ui_with_layout(vec2(ui.available_width(), height), layout, content);
    });
}

/// Returns whether the choice was changed.
fn pick<T: Copy + PartialEq>(
    ui: &mut Ui,
    name: &str,
    value: &mut T,
    options: impl IntoIterator<Item = (T, String)>,
) -> bool {
    let before = *value;
    labelled(ui, name, |ui| widgets::select(ui, value, options));
    *value != before
}
