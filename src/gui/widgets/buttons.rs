//! Buttons and tabs.

use eframe::egui::{self, Atoms, Response, RichText, Sense, Stroke, StrokeKind, Ui, WidgetInfo, vec2};
use egui_material_icons::MaterialIcon;

use crate::gui::theme::{self, CONTROL_HEIGHT, CONTROL_RADIUS, ICON_SIZE, palette};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Look {
    Plain,
    Primary,
    Danger,
    /// The button has no frame until it is hovered.
    Quiet,
}

/// A button can be disabled only with a reason, which it shows when pointed at.
#[must_use]
pub struct Button {
    label: String,
    icon: Option<MaterialIcon>,
    look: Look,
    icon_only: bool,
    hint: Option<String>,
    disabled_reason: Option<String>,
}

impl Button {
    pub fn new(label: String) -> Self {
        Self { label, icon: None, look: Look::Plain, icon_only: false, hint: None, disabled_reason: None }
    }

    /// Makes an icon-only button, whose label is its tooltip and accessible name.
    pub fn icon_only(icon: MaterialIcon, label: String) -> Self {
        Self { icon_only: true, hint: Some(label.clone()), ..Self::new(label).icon(icon).quiet() }
    }

    pub fn icon(self, icon: MaterialIcon) -> Self {
        Self { icon: Some(icon), ..self }
    }

    pub fn primary(self) -> Self {
        Self { look: Look::Primary, ..self }
    }

    pub fn danger(self) -> Self {
        Self { look: Look::Danger, ..self }
    }

    pub fn quiet(self) -> Self {
        Self { look: Look::Quiet, ..self }
    }

    pub fn hint(self, hint: String) -> Self {
        Self { hint: Some(hint), ..self }
    }

    /// Disables the button if there is a reason. Of several reasons, the first one given is shown.
    pub fn disabled_if(self, disabled_reason: Option<String>) -> Self {
        Self { disabled_reason: self.disabled_reason.or(disabled_reason), ..self }
    }

    pub fn clicked(self, ui: &mut Ui) -> bool {
        self.show(ui).clicked()
    }

    /// Shows the button, disabled while `input` is an error, and returns the input when it is clicked.
    pub fn submit<T>(self, ui: &mut Ui, input: Result<T, String>) -> Option<T> {
        let clicked = self.disabled_if(input.as_ref().err().cloned()).clicked(ui);
        input.ok().filter(|_| clicked)
    }

    pub fn show(mut self, ui: &mut Ui) -> Response {
        // A label on the faded accent colour would be hard to read.
        if self.look == Look::Primary && self.disabled_reason.is_some() {
            self.look = Look::Plain;
        }
        let palette = palette(ui);
        let (text_colour, label) = match self.look {
            Look::Primary => (palette.on_accent, theme::strong(&self.label)),
            Look::Danger => (palette.danger, RichText::new(&self.label)),
            Look::Plain | Look::Quiet => (palette.text, RichText::new(&self.label)),
        };
        let mut atoms = Atoms::default();
        if let Some(icon) = self.icon {
            atoms
                .push_right(icon.rich_text().size(ICON_SIZE).line_height(Some(ICON_SIZE)).color(text_colour));
        }
        if !self.icon_only {
            atoms.push_right(label.color(text_colour));
        }
        let mut button = egui::Button::new(atoms)
            .gap(6.0)
            .min_size(vec2(0.0, CONTROL_HEIGHT))
            .wrap_mode(egui::TextWrapMode::Extend);
        button = match self.look {
            Look::Primary => button.fill(palette.accent).stroke(Stroke::new(1.0, palette.accent)),
            Look::Quiet => button.frame_when_inactive(false),
            Look::Plain | Look::Danger => button,
        };
        let usual_padding = ui.spacing().button_padding;
        if self.icon_only {
            ui.spacing_mut().button_padding.x = 6.0;
        }
        let mut response = ui.add_enabled(self.disabled_reason.is_none(), button).accessible_name(self.label);
        ui.spacing_mut().button_padding = usual_padding;
        if self.look == Look::Primary && (response.hovered() || response.has_focus()) {
            let ring = palette.accent.gamma_multiply(if response.has_focus() { 0.6 } else { 0.3 });
            let rect = response.rect.expand(1.0);
            ui.painter().rect_stroke(rect, CONTROL_RADIUS + 1, Stroke::new(2.0, ring), StrokeKind::Outside);
        }
        if let Some(hint) = self.hint {
            response = response.on_hover_text(hint);
        }
        match self.disabled_reason {
            Some(reason) => response.on_disabled_hover_text(reason),
            None => response,
        }
    }
}

/// Draws a row of tabs. Ctrl+Page Down and Ctrl+Page Up select the next and the previous one.
pub fn tabs<T: Copy + PartialEq>(ui: &mut Ui, chosen: &mut T, all: impl IntoIterator<Item = (T, String)>) {
    let (palette, all) = (palette(ui), all.into_iter().collect::<Vec<_>>());
    for (key, step) in [(egui::Key::PageDown, 1), (egui::Key::PageUp, all.len().saturating_sub(1))] {
        if ui.memory(|memory| memory.top_modal_layer().is_none())
            && ui.input_mut(|input| input.consume_key(egui::Modifiers::COMMAND, key))
            && let Some(index) = all.iter().position(|(tab, _)| tab == chosen)
        {
            *chosen = all[(index + step) % all.len()].0;
        }
    }
    let row = ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        for (tab, label) in all {
            let selected = tab == *chosen;
            let title = egui::WidgetText::from(theme::strong(&label));
            let galley = title.into_galley(ui, None, f32::INFINITY, egui::TextStyle::Body);
            let (rect, response) = ui.allocate_exact_size(galley.size() + vec2(24.0, 18.0), Sense::click());
            response.widget_info(|| WidgetInfo::selected(egui::Role::Tab, true, selected, &label));
            if response.hovered() || response.has_focus() {
                ui.painter().rect(
                    rect.shrink2(vec2(0.0, 3.0)),
                    CONTROL_RADIUS,
                    palette.tint(palette.accent),
                    if response.has_focus() { Stroke::new(1.0, palette.accent) } else { Stroke::NONE },
                    egui::StrokeKind::Inside,
                );
            }
            let colour = if selected { palette.accent } else { palette.weak };
            ui.painter().galley(rect.center() - galley.size() / 2.0, galley, colour);
            if selected {
                ui.painter().hline(rect.x_range(), rect.bottom() - 1.0, Stroke::new(2.0, palette.accent));
            }
            if response.clicked() {
                *chosen = tab;
            }
        }
    });
    let baseline = row.response.rect.bottom() + 0.5;
    ui.painter().hline(ui.max_rect().x_range(), baseline, Stroke::new(1.0, palette.border));
}

/// Draws a few choices side by side, and returns the one that was clicked.
pub fn segments<T: Copy + PartialEq>(
    ui: &mut Ui,
    chosen: Option<T>,
    all: impl IntoIterator<Item = (T, String)>,
) -> Option<T> {
    let palette = palette(ui);
    let frame = egui::Frame::new().fill(palette.hover).corner_radius(CONTROL_RADIUS + 1).inner_margin(2);
    let shown = frame.show(ui, |ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        ui.spacing_mut().button_padding = vec2(9.0, 3.0);
        let mut clicked = None;
        for (value, label) in all {
            let selected = chosen == Some(value);
            let label = RichText::new(label).color(if selected { palette.accent } else { palette.weak });
            let button = egui::Button::selectable(selected, label)
                .min_size(vec2(0.0, CONTROL_HEIGHT - 4.0))
                .wrap_mode(egui::TextWrapMode::Extend);
            if ui.add(if selected { button.fill(palette.surface) } else { button }).clicked() {
                clicked = Some(value);
            }
        }
        clicked
    });
    shown.inner
}

/// Edits `value` with [`segments`].
pub fn select<T: Copy + PartialEq>(ui: &mut Ui, value: &mut T, all: impl IntoIterator<Item = (T, String)>) {
    *value = segments(ui, Some(*value), all).unwrap_or(*value);
}

/// Draws a drop-down list whose accessible name is `name`. Returns whether an option was clicked.
pub fn combo<T: Copy + PartialEq>(
    ui: &mut Ui,
    name: &str,
    width: f32,
    value: &mut T,
    options: impl IntoIterator<Item = T>,
    label_of: impl Fn(T) -> String,
) -> bool {
    let list = egui::ComboBox::from_id_salt(name).height(320.0).width(width).selected_text(label_of(*value));
    let mut clicked = false;
    let shown = list.show_ui(ui, |ui| {
        for option in options {
            clicked |= ui.selectable_value(value, option, label_of(option)).clicked();
        }
    });
    shown.response.accessible_name(name);
    clicked
}

/// Draws a button with a popup, which stays open while its content is clicked.
pub fn popup_button(ui: &mut Ui, button: Button, content: impl FnOnce(&mut Ui)) {
    let popup =
        egui::Popup::menu(&button.show(ui)).close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside);
    popup.style(egui::style::StyleModifier::default()).show(|ui| {
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
        egui::ScrollArea::vertical().max_height(400.0).show(ui, content)
    });
}

/// Shows the menu of a button. A choice closes it, even one that is made with the keyboard.
pub fn menu(popup: egui::Popup<'_>, choices: impl FnOnce(&mut Ui)) {
    popup.show(|ui| {
        let earlier = ui.output(|output| output.events.len());
        choices(ui);
        let is_click = |event: &_| matches!(event, egui::output::OutputEvent::Clicked(_));
        if ui.output(|output| output.events[earlier..].iter().any(is_click)) {
            ui.close();
        }
    });
}
