//! The chart as a PNG file.

use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver};

use eframe::egui::{ColorImage, Context, Pos2, Rect, vec2};

use crate::logfile::{FileError, Replacement};

/// Requests a screenshot of `area` in the next frame.
pub fn capture(context: &Context, area: Rect) -> Receiver<ColorImage> {
    let (sender, picture) = mpsc::channel();
    let (scale, waker) = (context.pixels_per_point(), context.clone());
    context.request_screenshot(move |screen| {
        let whole =
            Rect::from_min_size(Pos2::ZERO, vec2(screen.width() as f32, screen.height() as f32) / scale);
        _ = sender.send(screen.region(&area.intersect(whole.shrink(1.0)), Some(scale)));
        waker.request_repaint();
    });
    picture
}

pub fn save(picture: &ColorImage, path: &Path, logs: &[PathBuf]) -> Result<(), FileError> {
    let file = Replacement::begin(path, logs)?;
    let mut encoder = png::Encoder::new(file.file(), picture.width() as u32, picture.height() as u32);
    encoder.set_color(png::ColorType::Rgb);
    let pixels: Vec<u8> = picture.pixels.iter().flat_map(|pixel| [pixel.r(), pixel.g(), pixel.b()]).collect();
    let written = encoder
        .write_header()
        .and_then(|mut writer| writer.write_image_data(&pixels).and_then(|()| writer.finish()));
    written.map_err(|error| file.failed(&error.into()))?;
    file.finish()
}
