//! The dialog that makes points of a template or a register table, and shows them before they are added.

use eframe::egui::{Grid, Label, ScrollArea, TextEdit, TextStyle, Ui};

use super::changes;
use crate::devices::instrument::{Numbering, Placement, Points, Template};
use crate::gui::action::StationContext;
use crate::gui::background::Latest;
use crate::gui::saving::OpenDialog;
use crate::gui::widgets::{self, Button, Tone};
use crate::gui::{dialogs, theme};
use crate::logfile::grid_of;
use crate::modbus::{ByteOrder, Table};
use crate::stations::typed_path;
use crate::store::instrument_file::{self, ImportError};
use crate::text::{Explain, Text, tr};

const PREVIEW_HEIGHT: f32 = 290.0;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Source {
    #[default]
    Pasted,
    File,
}

/// A preview is of this source's text, placed in this way among these points.
type Input = (Source, String, Placement, Points);

#[derive(Default)]
pub struct ImportDialog {
    source: Source,
    pasted: String,
    path: String,
    browsing: OpenDialog,
    slave: String,
    placement: Placement,
    preview: Latest<Input, (Input, Result<Template, ImportError>)>,
}

impl ImportDialog {
    /// Returns whether it was closed.
    pub fn show(&mut self, ui: &Ui, cx: &mut StationContext<'_>) -> bool {
        let (text, station, mut is_closed) = (cx.text, cx.station, false);
        let dismissed = dialogs::modal_form(ui, "import-points", 720.0, |ui| {
            ui.heading(tr!(text, "points-import-title"));
            self.source_rows(ui, cx);
            self.placement_rows(ui, text);
            ui.separator();
            let template = self.preview(ui, cx);
            dialogs::button_row(ui, |ui| {
                let count = template.as_ref().map_or(0, |template| template.points.len());
                if let Some(template) =
                    Button::new(tr!(text, "points-add-count", count = count)).primary().submit(ui, template)
                {
                    cx.act(changes::add_template(station, template));
                    is_closed = true;
                }
                is_closed |= Button::new(tr!(text, "cancel")).clicked(ui);
            });
        });
        is_closed || dismissed
    }

    fn source_rows(&mut self, ui: &mut Ui, cx: &StationContext<'_>) {
        let text = cx.text;
        let sources = [
            (Source::Pasted, tr!(text, "points-source-pasted")),
            (Source::File, tr!(text, "points-source-file")),
        ];
        ui.horizontal(|ui| widgets::select(ui, &mut self.source, sources));
        ui.scope(|ui| {
            ui.set_height(84.0);
            if self.source == Source::File {
                ui.horizontal(|ui| {
                    self.browsing.field(ui, cx, &tr!(text, "points-source-file"), &mut self.path, 120.0)
                });
                return widgets::note(ui, tr!(text, "points-file-note"));
            }
            ScrollArea::vertical().id_salt("pasted").max_height(84.0).show(ui, |ui| {
                let field = TextEdit::multiline(&mut self.pasted).font(TextStyle::Monospace).desired_rows(4);
                let field = field.hint_text(tr!(text, "points-paste-hint")).desired_width(f32::INFINITY);
                ui.add(field).accessible_name(tr!(text, "points-source-pasted"));
            });
        });
    }

    fn placement_rows(&mut self, ui: &mut Ui, text: Text) {
        let Placement { prefix, table, order, numbering, .. } = &mut self.placement;
        widgets::control_row(ui, |ui| {
            widgets::labelled_field(ui, "Slave", &mut self.slave, "1", 48.0);
            widgets::labelled_field(ui, &tr!(text, "points-prefix"), prefix, "", 140.0);
            let name = |numbering| text.message(&format!("numbering-{numbering}"), &[]);
            widgets::combo(ui, &tr!(text, "points-numbering"), 300.0, numbering, Numbering::ALL, name);
        });
        widgets::control_row(ui, |ui| {
            ui.label(tr!(text, "points-unless-said"));
            widgets::combo(ui, &tr!(text, "modbus-table"), 220.0, table, Table::ALL, |table| {
                text.modbus_table(table)
            });
            widgets::combo(ui, &tr!(text, "points-order"), 240.0, order, ByteOrder::ALL, |order| {
                text.byte_order(order)
            });
        });
    }

    /// Draws the points that the dialog now stands for, and returns them or the reason why there are none.
    fn preview(&mut self, ui: &mut Ui, cx: &StationContext<'_>) -> Result<Template, String> {
        let (text, station) = (cx.text, cx.station.clone());
        let given = if self.source == Source::File { &self.path } else { &self.pasted };
        self.placement.slave = station.modbus().parse_slave(&self.slave);
        let input: Input = (self.source, given.clone(), self.placement.clone(), station.points().clone());
        let asked = input.clone();
        let work = move || {
            let sheets = match (asked.0, typed_path(&asked.1)) {
                (Source::File, Some(path)) => instrument_file::load(&path),
                _ => Ok(vec![grid_of(&asked.1)]),
            };
            let template = sheets.and_then(|sheets| instrument_file::template(&sheets, &asked.2, &station));
            (asked, template)
        };
        let answer = self.preview.ask(ui.ctx(), input.clone(), work).filter(|_| !given.trim().is_empty());
        ScrollArea::vertical()
            .id_salt("preview")
            .max_height(PREVIEW_HEIGHT)
            .min_scrolled_height(PREVIEW_HEIGHT)
            .auto_shrink(false)
            .show(ui, |ui| match answer {
                None => widgets::note(ui, tr!(text, "points-preview-empty")),
                Some((_, Err(error))) => widgets::problem(ui, Tone::Warning, error.explain(text)),
                Some((_, Ok(template))) => show_template(ui, text, template),
            });
        match answer {
            _ if self.placement.slave.is_none() && !self.slave.trim().is_empty() => {
                Err(tr!(text, "modbus-bad-slave"))
            }
            Some((answered, outcome)) if *answered == input => {
                outcome.clone().map_err(|error| error.explain(text).what)
            }
            _ => Err(tr!(text, "points-preview-empty")),
        }
    }
}

fn show_template(ui: &mut Ui, text: Text, template: &Template) {
    for warning in text.template_warnings(template) {
        widgets::problem(ui, Tone::Warning, warning);
    }
    Grid::new("points").striped(true).spacing([2.0 * theme::GAP, 4.0]).min_row_height(18.0).show(ui, |ui| {
        for one in &template.points {
            let [name, place, scale] = text.template_row(one);
            ui.add(Label::new(name).extend());
            ui.label(theme::caption(place));
            ui.label(theme::caption(scale));
            ui.end_row();
        }
    });
}
