//! Drawing egui's triangles into memory, as a graphics card would. egui has already softened their edges.

use std::ops::Range;

use eframe::egui::epaint::{ClippedPrimitive, ImageData, Primitive, Vertex};
use eframe::egui::{Color32, ColorImage, Pos2, Rect, TextureId, TexturesDelta, Vec2};

pub struct Raster {
    pub width: usize,
    pub height: usize,
    /// They are red, green and blue, row after row.
    pub pixels: Vec<[u8; 3]>,
    /// This is egui's own texture, which has the letters and a white spot for everything else.
    glyphs: ColorImage,
}

/// Returns the pixels whose centres lie from `low` up to `high`, which is left out so that neighbours share none.
fn centres(low: f32, high: f32) -> Range<usize> {
    (low - 0.5).ceil() as usize..(high - 0.5).ceil() as usize
}

fn cross(one: Vec2, other: Vec2) -> f32 {
    one.x * other.y - one.y * other.x
}

impl Raster {
    pub fn new(size: Vec2, background: Color32) -> Self {
        let (width, height) = (size.x as usize, size.y as usize);
        let pixels = vec![[background.r(), background.g(), background.b()]; width * height];
        Self { width, height, pixels, glyphs: ColorImage::filled([1, 1], Color32::WHITE) }
    }

    pub fn update_glyphs(&mut self, mut changes: TexturesDelta) {
        let own = changes.set.iter().filter(|(id, _)| **id == TextureId::default());
        for change in own.flat_map(|(_, changes)| changes) {
            let ImageData::Color(image) = &change.image;
            let Some([left, top]) = change.pos else {
                self.glyphs = ColorImage::clone(image);
                continue;
            };
            for (row, pixels) in (top..).zip(image.pixels.chunks_exact(image.width().max(1))) {
                let start = row * self.glyphs.width() + left;
                self.glyphs.pixels[start..start + pixels.len()].copy_from_slice(pixels);
            }
        }
        changes.clear();
    }

    pub fn paint(&mut self, primitives: &[ClippedPrimitive], pixels_per_point: f32) {
        let whole = Rect::from_min_size(Pos2::ZERO, Vec2::new(self.width as f32, self.height as f32));
        for ClippedPrimitive { clip_rect, primitive } in primitives {
            let Primitive::Mesh(mesh) = primitive else { continue };
            let clip = (*clip_rect * pixels_per_point).intersect(whole);
            for corners in mesh.indices.as_chunks::<3>().0 {
                let corners = corners.map(|corner| mesh.vertices[corner as usize]);
                self.fill(
                    corners.map(|corner| Vertex { pos: corner.pos * pixels_per_point, ..corner }),
                    clip,
                );
            }
        }
    }

    fn fill(&mut self, mut corners: [Vertex; 3], clip: Rect) {
        corners.sort_by(|one, other| one.pos.y.total_cmp(&other.pos.y));
        let [top, middle, bottom] = corners.map(|corner| corner.pos);
        let area = cross(middle - top, bottom - top);
        if !area.is_normal() {
            return;
        }
        for row in centres(top.y.max(clip.top()), bottom.y.min(clip.bottom())) {
            let y = row as f32 + 0.5;
            // Two triangles work out a shared edge from the same end, so they agree on it exactly.
            let x_on = |from: Pos2, to: Pos2| from.x + (to.x - from.x) * (y - from.y) / (to.y - from.y);
            let (long, short) =
                (x_on(top, bottom), if y < middle.y { x_on(top, middle) } else { x_on(middle, bottom) });
            for column in centres(long.min(short).max(clip.left()), long.max(short).min(clip.right())) {
                let from_top = Pos2::new(column as f32 + 0.5, y) - top;
                let (second, third) =
                    (cross(from_top, bottom - top) / area, cross(middle - top, from_top) / area);
                self.blend(row * self.width + column, &corners, [1.0 - second - third, second, third]);
            }
        }
    }

    /// `weights` say how much each corner counts at this pixel.
    fn blend(&mut self, pixel: usize, corners: &[Vertex; 3], weights: [f32; 3]) {
        let mixed = |part: &dyn Fn(&Vertex) -> f32| -> f32 {
            corners.iter().zip(weights).map(|(corner, weight)| part(corner) * weight).sum()
        };
        let place = |share: f32, length: usize| ((share * length as f32) as usize).min(length - 1);
        let x = place(mixed(&|corner| corner.uv.x), self.glyphs.width());
        let y = place(mixed(&|corner| corner.uv.y), self.glyphs.height());
        let texel = self.glyphs[(x, y)];
        // egui's colours are multiplied by their opacity already.
        let colour = [0, 1, 2, 3]
            .map(|part| mixed(&|corner| corner.color[part].into()) * f32::from(texel[part]) / 255.0);
        let showing_through = 1.0 - colour[3] / 255.0;
        for (under, over) in self.pixels[pixel].iter_mut().zip(colour) {
            *under = (over + f32::from(*under) * showing_through + 0.5) as u8;
        }
    }
}

#[cfg(test)]
mod tests {
    use eframe::egui::{Mesh, pos2};

    use super::*;

    #[test]
    fn triangles_that_share_an_edge_cover_each_pixel_once_and_stay_in_their_clip() {
        let mut mesh = Mesh::default();
        mesh.add_colored_rect(
            Rect::from_min_max(pos2(-2.0, -2.0), pos2(9.0, 9.0)),
            Color32::from_black_alpha(128),
        );
        let clip_rect = Rect::from_min_max(pos2(1.0, 0.0), pos2(4.0, 99.0));
        let mut raster = Raster::new(Vec2::splat(10.0), Color32::WHITE);
        raster.paint(&[ClippedPrimitive { clip_rect, primitive: Primitive::Mesh(mesh) }], 2.0);
        for row in raster.pixels.chunks(10) {
            let reds: Vec<u8> = row.iter().map(|pixel| pixel[0]).collect();
            assert_eq!(reds, [255, 255, 127, 127, 127, 127, 127, 127, 255, 255]);
        }
    }
}
