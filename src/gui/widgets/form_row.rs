//! One row of a form.

use eframe::egui::{Align, Id, Label, Layout, Ui, vec2};

use crate::gui::theme::CONTROL_HEIGHT;
use crate::text::Problem;

const LABEL_WIDTH: f32 = 156.0;

/// Draws a label, an input, and under the input a note or an error. `input` is given the id of the label.
pub fn form_row<R>(
    ui: &mut Ui,
    name: &str,
    note: Result<&str, Problem>,
    input: impl FnOnce(&mut Ui, Id) -> R,
) -> R {
    let row = ui.horizontal_top(|ui| {
        let size = vec2(LABEL_WIDTH, CONTROL_HEIGHT);
        let label = ui.allocate_ui_with_layout(size, Layout::left_to_right(Align::Center), |ui| {
            ui.set_min_size(size);
            ui.add(Label::new(name).wrap()).id
        });
        let column = ui.vertical(|ui| {
            ui.spacing_mut().item_spacing.y = 3.0;
            ui.spacing_mut().interact_size.y = CONTROL_HEIGHT;
            let result = ui.horizontal(|ui| input(ui, label.inner)).inner;
            match note {
                Ok("") => {}
                Ok(note) => super::note(ui, note),
                Err(problem) => super::error_note(ui, format!("{} {}", problem.what, problem.remedy)),
            }
            result
        });
        column.inner
    });
    ui.add_space(2.0);
    row.inner
}
