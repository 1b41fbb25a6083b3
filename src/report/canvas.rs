//! Drawing text, lines and shapes on A4 pages. Lengths are in points, from the top left corner.

use std::sync::LazyLock;

use krilla::color::rgb;
use krilla::geom::{PathBuilder, Point};
use krilla::metadata::Metadata;
use krilla::page::PageSettings;
use krilla::paint::{Fill, LineJoin, Stroke, StrokeDash};
use krilla::surface::Surface;
use krilla::text::{Font, GlyphId, KrillaGlyph};
use rustybuzz::ttf_parser::Tag;
use rustybuzz::{Face, Feature, UnicodeBuffer};

use crate::store::Language;
use crate::text::{BOLD_FONT, TEXT_FONT};

pub const PAGE: [f32; 2] = [595.28, 841.89];

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Colour(pub u32);

impl Colour {
    pub const ACCENT: Self = Self(0x1B7347);
    pub const INK: Self = Self(0x1B231E);
    pub const RULE: Self = Self(0xD3D9D1);
    pub const TINT: Self = Self(0xF1F5F0);
    pub const WARNING: Self = Self(0x955800);
    pub const WEAK: Self = Self(0x59655D);

    /// Returns the colour as it looks through white that leaves `share` of it.
    pub fn faded(self, share: f32) -> Self {
        let channels =
            self.0.to_be_bytes().map(|channel| (255.0 - (255.0 - f32::from(channel)) * share) as u8);
        Self(u32::from_be_bytes(channels) & 0xFF_FFFF)
    }

    fn paint(self) -> krilla::paint::Paint {
        let [_, red, green, blue] = self.0.to_be_bytes();
        rgb::Color::new(red, green, blue).into()
    }
}

#[derive(Clone, Copy)]
pub struct Style {
    pub size: f32,
    pub is_bold: bool,
    pub colour: Colour,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Align {
    Left,
    Centre,
    Right,
}

impl Style {
    pub const fn plain(size: f32) -> Self {
        Self { size, is_bold: false, colour: Colour::INK }
    }

    pub const fn bold(self) -> Self {
        Self { is_bold: true, ..self }
    }

    pub const fn coloured(self, colour: Colour) -> Self {
        Self { colour, ..self }
    }

    /// Digits all have one width, so that they line up in a table. The font's other substitutions are off, since
    /// they would turn `0x10` into `0×10`.
    fn glyphs(self, words: &str) -> Vec<KrillaGlyph> {
        static FACES: LazyLock<[Option<Face<'static>>; 2]> =
            LazyLock::new(|| [TEXT_FONT, BOLD_FONT].map(|font| Face::from_slice(font, 0)));
        let Some(face) = &FACES[usize::from(self.is_bold)] else { return Vec::new() };
        let is_number = !words.contains(char::is_alphabetic);
        let features = [(b"tnum", u32::from(is_number)), (b"calt", 0)]
            .map(|(tag, on)| Feature::new(Tag::from_bytes(tag), on, ..));
        let mut buffer = UnicodeBuffer::new();
        buffer.push_str(words);
        buffer.set_direction(rustybuzz::Direction::LeftToRight);
        let (shaped, em) = (rustybuzz::shape(face, &features, buffer), face.units_per_em() as f32);
        let infos = shaped.glyph_infos();
        let glyph = |(info, place): (&rustybuzz::GlyphInfo, &rustybuzz::GlyphPosition)| {
            let end = infos
                .iter()
                .find(|later| later.cluster > info.cluster)
                .map_or(words.len(), |later| later.cluster as usize);
            let [advance, x, y] =
                [place.x_advance, place.x_offset, place.y_offset].map(|length| length as f32 / em);
            KrillaGlyph::new(
                GlyphId::new(info.glyph_id),
                advance,
                x,
                y,
                0.0,
                info.cluster as usize..end,
                None,
            )
        };
        infos.iter().zip(shaped.glyph_positions()).map(glyph).collect()
    }

    pub fn width(self, words: &str) -> f32 {
        self.glyphs(words).iter().map(|glyph| glyph.x_advance).sum::<f32>() * self.size
    }

    /// Returns the length in bytes of as much of `words` as fits `width`.
    fn fitting(self, words: &str, width: f32) -> usize {
        let (words, mut used) = (&words[..words.floor_char_boundary(1000)], 0.0);
        let past = self.glyphs(words).into_iter().find(|glyph| {
            used += glyph.x_advance * self.size;
            used > width + 0.01
        });
        past.map_or(words.len(), |glyph| glyph.text_range.start)
    }

    pub fn shortened(self, words: &str, width: f32) -> String {
        if self.fitting(words, width) == words.len() {
            return words.to_owned();
        }
        format!("{}…", words[..self.fitting(words, width - self.size)].trim_end())
    }

    /// Breaks `words` at spaces, or within a word that is wider than a line.
    pub fn wrapped(self, words: &str, width: f32) -> Vec<String> {
        let (mut lines, mut rest) = (Vec::new(), words.trim());
        while !rest.is_empty() {
            let fits = self.fitting(rest, width).max(rest.ceil_char_boundary(1));
            let at_space = rest[..rest.ceil_char_boundary(fits + 1)].rfind(' ').filter(|_| fits < rest.len());
            let (line, later) = rest.split_at(at_space.unwrap_or(fits));
            lines.push(line.to_owned());
            rest = later.trim_start();
        }
        lines
    }
}

enum Shape {
    Text { at: [f32; 2], words: String, style: Style },
    Line { points: Vec<[f32; 2]>, colour: Colour, width: f32, is_dashed: bool },
    Area { points: Vec<[f32; 2]>, colour: Colour },
}

/// A page is drawn only when all are laid out, so that each can say how many there are.
#[derive(Default)]
pub struct Page(Vec<Shape>);

impl Page {
    /// `at` is on the baseline.
    pub fn text(&mut self, [x, y]: [f32; 2], align: Align, style: Style, words: &str) {
        let words = words.replace(char::is_control, " ");
        let shift = match align {
            Align::Left => 0.0,
            Align::Centre => style.width(&words) / 2.0,
            Align::Right => style.width(&words),
        };
        self.0.push(Shape::Text { at: [x - shift, y], words, style });
    }

    pub fn line(&mut self, points: Vec<[f32; 2]>, colour: Colour, width: f32) {
        self.0.push(Shape::Line { points, colour, width, is_dashed: false });
    }

    pub fn dashed_line(&mut self, points: Vec<[f32; 2]>, colour: Colour) {
        self.0.push(Shape::Line { points, colour, width: 0.6, is_dashed: true });
    }

    pub fn rule(&mut self, [left, right]: [f32; 2], y: f32, colour: Colour) {
        self.line(vec![[left, y], [right, y]], colour, 0.5);
    }

    pub fn area(&mut self, points: Vec<[f32; 2]>, colour: Colour) {
        self.0.push(Shape::Area { points, colour });
    }

    pub fn rectangle(&mut self, [left, right]: [f32; 2], [top, bottom]: [f32; 2], colour: Colour) {
        self.area(vec![[left, top], [right, top], [right, bottom], [left, bottom]], colour);
    }

    pub fn tick_box(&mut self, [left, top]: [f32; 2], side: f32) {
        let [right, bottom] = [left + side, top + side];
        self.line(
            vec![[left, top], [right, top], [right, bottom], [left, bottom], [left, top]],
            Colour::WEAK,
            0.7,
        );
    }
}

impl Shape {
    fn draw(&self, surface: &mut Surface<'_>, fonts: &[Font; 2]) {
        let fill = |colour: Colour| Some(Fill { paint: colour.paint(), ..Fill::default() });
        let (points, fill, stroke) = match self {
            Self::Text { at: [x, y], words, style } => {
                surface.set_stroke(None);
                surface.set_fill(fill(style.colour));
                let font = fonts[usize::from(style.is_bold)].clone();
                return surface.draw_glyphs(
                    Point::from_xy(*x, *y),
                    &style.glyphs(words),
                    font,
                    words,
                    style.size,
                    false,
                );
            }
            Self::Line { points, colour, width, is_dashed } => {
                let dash = is_dashed.then(|| StrokeDash { array: vec![3.0, 2.0], offset: 0.0 });
                (
                    points,
                    None,
                    Some(Stroke {
                        paint: colour.paint(),
                        width: *width,
                        line_join: LineJoin::Round,
                        dash,
                        ..Stroke::default()
                    }),
                )
            }
            Self::Area { points, colour } => (points, fill(*colour), None),
        };
        let mut path = PathBuilder::new();
        for (place, &[x, y]) in points.iter().enumerate() {
            if place == 0 { path.move_to(x, y) } else { path.line_to(x, y) }
        }
        surface.set_fill(fill);
        surface.set_stroke(stroke);
        // Fewer than two points make no path, and there is nothing to draw.
        if let Some(path) = path.finish() {
            surface.draw_path(&path);
        }
    }
}

/// The error is the PDF library's own text, and means a fault in Campo.
pub fn to_pdf(pages: &[Page], title: &str, language: Language) -> Result<Vec<u8>, String> {
    let [Some(plain), Some(bold)] = [TEXT_FONT, BOLD_FONT].map(|font| Font::new(font.into(), 0)) else {
        return Err("font".to_owned());
    };
    let (fonts, mut document) = ([plain, bold], krilla::Document::new());
    document.set_metadata(
        Metadata::new()
            .title(title.to_owned())
            .language(language.code().to_owned())
            .creator("Campo".to_owned()),
    );
    for page in pages {
        let mut sheet = document.start_page_with(PageSettings::from_wh(PAGE[0], PAGE[1]).unwrap_or_default());
        let mut surface = sheet.surface();
        for shape in &page.0 {
            shape.draw(&mut surface, &fonts);
        }
    }
    document.finish().map_err(|error| format!("{error:?}"))
}
