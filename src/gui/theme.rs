//! Colours, spacing and type sizes, by role. No other module names a colour.

use std::sync::Arc;

use eframe::egui::{
    self, Color32, Context, CornerRadius, FontData, FontDefinitions, FontFamily, FontId, IconData, Margin,
    RichText, Shadow, Stroke, Style, TextStyle, Ui, vec2,
};

pub const GAP: f32 = 12.0;
pub const PAGE_MARGIN: i8 = 20;
pub const CARD_MARGIN: i8 = 14;
pub const CARD_RADIUS: u8 = 10;
pub const CONTROL_RADIUS: u8 = 6;
pub const CONTROL_HEIGHT: f32 = 30.0;
pub const ICON_SIZE: f32 = 18.0;

const BODY_SIZE: f32 = 14.0;

pub struct Palette {
    pub page: Color32,
    /// Cards, bars and dialogs have this background.
    pub surface: Color32,
    pub hover: Color32,
    pub border: Color32,
    pub control_border: Color32,
    pub text: Color32,
    pub weak: Color32,
    pub accent: Color32,
    pub on_accent: Color32,
    pub warning: Color32,
    pub danger: Color32,
    pub sent: Color32,
    pub received: Color32,
    /// A chart's lines have these colours, and are also told apart by their lanes and names.
    pub series: [Color32; 8],
}

const fn rgb(hex: u32) -> Color32 {
    let [_, red, green, blue] = hex.to_be_bytes();
    Color32::from_rgb(red, green, blue)
}

const LIGHT: Palette = Palette {
    page: rgb(0xF3F5F2),
    surface: rgb(0xFFFFFF),
    hover: rgb(0xEAEFE9),
    border: rgb(0xDDE2DB),
    control_border: rgb(0xBFC7BE),
    text: rgb(0x1B231E),
    weak: rgb(0x59655D),
    accent: rgb(0x1B7347),
    on_accent: rgb(0xFFFFFF),
    warning: rgb(0x955800),
    danger: rgb(0xB8271F),
    sent: rgb(0xB8271F),
    received: rgb(0x1A56B8),
    series: [
        rgb(0xC8431B),
        rgb(0x1A63C4),
        rgb(0x7A45B8),
        rgb(0x0B7C82),
        rgb(0x86611A),
        rgb(0xB82E74),
        rgb(0x4A5A6E),
        rgb(0x2E7D32),
    ],
};

const DARK: Palette = Palette {
    page: rgb(0x131715),
    surface: rgb(0x1C221F),
    hover: rgb(0x2A322D),
    border: rgb(0x2F3833),
    control_border: rgb(0x48544C),
    text: rgb(0xE7ECE8),
    weak: rgb(0x9EABA2),
    accent: rgb(0x55C78E),
    on_accent: rgb(0x0B2115),
    warning: rgb(0xEDB24F),
    danger: rgb(0xF58A82),
    sent: rgb(0xF58A82),
    received: rgb(0x86B4F7),
    series: [
        rgb(0xFF8F66),
        rgb(0x74AEFA),
        rgb(0xBF9BF5),
        rgb(0x4FCBD1),
        rgb(0xE3BD5C),
        rgb(0xF283BA),
        rgb(0xA5B5C9),
        rgb(0x7BD180),
    ],
};

impl Palette {
    /// Returns a faint background in the hue of `colour`.
    pub fn tint(&self, colour: Color32) -> Color32 {
        self.surface.lerp_to_gamma(colour, 0.12)
    }
}

pub fn palette(ui: &Ui) -> &'static Palette {
    if ui.visuals().dark_mode { &DARK } else { &LIGHT }
}

fn bold(size: f32) -> FontId {
    FontId::new(size, FontFamily::Name("bold".into()))
}

pub fn title(text: impl Into<String>) -> RichText {
    RichText::new(text).font(bold(22.0))
}

/// Styles a value that is meant to be read at a glance.
pub fn figure(text: impl Into<String>) -> RichText {
    RichText::new(text).font(bold(18.0))
}

pub fn strong(text: impl Into<String>) -> RichText {
    RichText::new(text).font(bold(BODY_SIZE))
}

pub fn caption(text: impl Into<String>) -> RichText {
    RichText::new(text).small().weak()
}

/// Styles numbers so that they line up in a column.
pub fn digits(text: impl Into<String>) -> RichText {
    RichText::new(text).font(FontId::monospace(13.0))
}

pub fn tick_font() -> FontId {
    FontId::proportional(11.5)
}

pub fn app_icon() -> IconData {
    eframe::icon_data::from_png_bytes(include_bytes!("../../assets/icon.png")).unwrap_or_default()
}

pub fn install(context: &Context) {
    let mut fonts = FontDefinitions::empty();
    for (name, family, bytes) in [
        ("text", FontFamily::Proportional, crate::text::TEXT_FONT),
        ("bold", bold(BODY_SIZE).family, crate::text::BOLD_FONT),
        ("mono", FontFamily::Monospace, include_bytes!("../../assets/fonts/JetBrainsMono-Regular.ttf")),
    ] {
        fonts.font_data.insert(name.to_owned(), Arc::new(FontData::from_static(bytes)));
        fonts.families.insert(family, vec![name.to_owned()]);
    }
    fonts.font_data.insert("icons".to_owned(), Arc::new(egui_material_icons::font_insert().data));
    fonts.families.insert(
        FontFamily::Name(egui_material_icons::FONT_FAMILY.into()),
        vec!["icons".to_owned(), "text".to_owned()],
    );
    context.set_fonts(fonts);
    context.options_mut(|options| options.fallback_theme = egui::Theme::Light);
    context.style_mut_of(egui::Theme::Light, |style| apply(style, &LIGHT));
    context.style_mut_of(egui::Theme::Dark, |style| apply(style, &DARK));
}

fn apply(style: &mut Style, palette: &Palette) {
    style.text_styles = [
        (TextStyle::Body, FontId::proportional(BODY_SIZE)),
        (TextStyle::Button, FontId::proportional(BODY_SIZE)),
        (TextStyle::Small, FontId::proportional(12.5)),
        (TextStyle::Heading, bold(18.0)),
        (TextStyle::Monospace, FontId::monospace(12.0)),
    ]
    .into();
    style.spacing.item_spacing = vec2(8.0, 6.0);
    style.spacing.button_padding = vec2(11.0, 5.0);
    style.spacing.interact_size.y = 20.0;
    style.spacing.icon_width = 16.0;
    style.spacing.menu_margin = Margin::same(6);
    style.spacing.tooltip_width = 380.0;
    style.spacing.scroll.floating_allocated_width = 10.0;
    style.spacing.scroll.dormant_handle_opacity = 0.5;
    style.interaction.tooltip_delay = 0.3;
    style.interaction.selectable_labels = false;

    let visuals = &mut style.visuals;
    // A blinking cursor would make an idle window redraw.
    visuals.text_cursor.blink = false;
    visuals.text_cursor.stroke.color = palette.accent;
    visuals.panel_fill = palette.surface;
    visuals.window_fill = palette.surface;
    visuals.window_stroke = Stroke::new(1.0, palette.border);
    visuals.window_corner_radius = CornerRadius::same(CARD_RADIUS);
    visuals.menu_corner_radius = CornerRadius::same(CONTROL_RADIUS + 2);
    visuals.popup_shadow =
        Shadow { offset: [0, 4], blur: 16, spread: 0, color: Color32::from_black_alpha(40) };
    visuals.extreme_bg_color = palette.hover;
    visuals.text_edit_bg_color = Some(palette.surface);
    visuals.faint_bg_color = palette.page;
    visuals.weak_text_color = Some(palette.weak);
    visuals.hyperlink_color = palette.accent;
    visuals.warn_fg_color = palette.warning;
    visuals.error_fg_color = palette.danger;
    visuals.selection.bg_fill = palette.surface.lerp_to_gamma(palette.accent, 0.2);
    visuals.selection.stroke = Stroke::new(1.5, palette.accent);
    visuals.indent_has_left_vline = false;
    let widgets = &mut visuals.widgets;
    for (state, fill, border) in [
        (&mut widgets.noninteractive, palette.surface, palette.border),
        (&mut widgets.inactive, palette.surface, palette.control_border),
        (&mut widgets.hovered, palette.hover, palette.weak),
        (&mut widgets.active, palette.tint(palette.accent), palette.accent),
        (&mut widgets.open, palette.hover, palette.control_border),
    ] {
        (state.bg_fill, state.weak_bg_fill) = (fill, fill);
        state.bg_stroke = Stroke::new(1.0, border);
        state.fg_stroke = Stroke::new(1.5, palette.text);
        state.corner_radius = CornerRadius::same(CONTROL_RADIUS);
        state.expansion = 0.0;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Returns the contrast ratio as WCAG 2 defines it.
    fn contrast(one: Color32, other: Color32) -> f32 {
        let [one, other] = [one, other]
            .map(egui::Rgba::from)
            .map(|linear| 0.2126 * linear.r() + 0.7152 * linear.g() + 0.0722 * linear.b() + 0.05);
        one.max(other) / one.min(other)
    }

    #[test]
    fn text_is_legible_on_its_backgrounds() {
        for palette in [LIGHT, DARK] {
            let Palette { text, weak, accent, warning, danger, received, .. } = palette;
            for foreground in [text, weak, accent, warning, danger, received] {
                for background in [palette.page, palette.surface, palette.tint(foreground)] {
                    assert!(contrast(foreground, background) >= 4.5, "{foreground:?} on {background:?}");
                }
            }
            assert!(palette.series.iter().all(|&foreground| contrast(foreground, palette.surface) >= 4.5));
            assert!(contrast(palette.on_accent, palette.accent) >= 4.5);
        }
    }
}
