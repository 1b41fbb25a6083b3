//! The chart as a PNG file that is fit for print.
//!
//! It is laid out anew by the same code, in an egui context of its own that no window shows. So it owes nothing to the
//! window's size, its theme or the graphics card.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use eframe::egui::{Context, Pos2, RawInput, Rect, Theme, UiBuilder, vec2};

use super::chart::{Chart, Content};
use super::loader::Loaded;
use super::raster::Raster;
use super::series::Series;
use super::span::Extent;
use crate::gui::theme;
use crate::link::Cancel;
use crate::logfile::{Channel, LogError, Replacement};
use crate::store::Alert;
use crate::text::Text;

/// These lengths are in egui's points. The picture is 2,400 pixels wide, which at 300 to the inch is 203 mm.
const WIDTH: f32 = 960.0;
const LEAST_HEIGHT: f32 = 540.0;
const MOST_HEIGHT: f32 = 4000.0;
const MARGIN: f32 = 16.0;
const PIXELS_PER_POINT: f32 = 2.5;
const PIXELS_PER_METRE: u32 = 11_811;
/// egui learns the sizes of some things in one frame, and places them rightly in the next.
const FRAMES: u8 = 3;

/// This is a [`Series`] that borrows nothing.
struct Line {
    source: usize,
    channel: Channel,
    label: String,
    colour: usize,
}

/// What a chart showed when its picture was asked for.
pub struct Picture {
    chart: Chart,
    text: Text,
    logs: Vec<Arc<Loaded>>,
    lines: Vec<Line>,
    extent: Extent,
    is_comparison: bool,
    alerts: Option<Vec<Alert>>,
    title: String,
}

impl Picture {
    pub fn of(chart: Chart, text: Text, content: &Content<'_>) -> Self {
        let line = |series: &Series<'_>| Line {
            source: series.source,
            channel: series.channel.clone(),
            label: series.label.clone(),
            colour: series.colour,
        };
        Self {
            chart,
            text,
            logs: content.logs.to_vec(),
            lines: content.series.iter().map(line).collect(),
            extent: content.extent,
            is_comparison: content.is_comparison,
            alerts: content.alerts.map(<[Alert]>::to_vec),
            title: content.title.to_owned(),
        }
    }

    /// The file is replaced whole or left as it was, and is never one of `logs`.
    pub fn save(mut self, path: &Path, logs: &[PathBuf], cancel: &Cancel) -> Result<(), LogError> {
        let file = Replacement::begin(path, logs)?;
        let raster = self.draw(cancel)?;
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, raster.width as u32, raster.height as u32);
        encoder.set_color(png::ColorType::Rgb);
        encoder.set_pixel_dims(Some(png::PixelDimensions {
            xppu: PIXELS_PER_METRE,
            yppu: PIXELS_PER_METRE,
            unit: png::Unit::Meter,
        }));
        let encoded = encoder.write_header().and_then(|mut writer| {
            writer.write_image_data(raster.pixels.as_flattened())?;
            writer.finish()
        });
        encoded.map_err(|error| file.failed(&error.into()))?;
        if cancel.is_cancelled() { Err(LogError::Cancelled) } else { Ok(file.finish_with(&bytes)?) }
    }

    fn draw(&mut self, cancel: &Cancel) -> Result<Raster, LogError> {
        let series: Vec<_> = (self.lines.iter())
            .map(|line| Series {
                source: line.source,
                index: &self.logs[line.source].index,
                channel: &line.channel,
                label: line.label.clone(),
                colour: line.colour,
            })
            .collect();
        let content = Content {
            logs: &self.logs,
            series: &series,
            extent: self.extent,
            is_comparison: self.is_comparison,
            alerts: self.alerts.as_deref(),
            title: &self.title,
        };
        let height = (self.chart.ample_height(&content) + 2.0 * MARGIN).clamp(LEAST_HEIGHT, MOST_HEIGHT);
        let paper = Rect::from_min_size(Pos2::ZERO, vec2(WIDTH, height));
        let context = Context::default();
        theme::install(&context);
        context.set_theme(Theme::Light);
        // A disc that is kept as a texture would have to be smoothed as it is drawn.
        context.tessellation_options_mut(|options| options.prerasterized_discs = false);

        let background = context.style_of(Theme::Light).visuals.panel_fill;
        let mut raster = Raster::new(paper.size() * PIXELS_PER_POINT, background);
        let mut shapes = Vec::new();
        for frame in 0..FRAMES {
            if cancel.is_cancelled() {
                return Err(LogError::Cancelled);
            }
            let mut input =
                RawInput { screen_rect: Some(paper), time: Some(frame.into()), ..RawInput::default() };
            input.viewports.entry(input.viewport_id).or_default().native_pixels_per_point =
                Some(PIXELS_PER_POINT);
            let mut outcome = Ok(None);
            let output = context.run_ui(input, |ui| {
                let mut ui = ui.new_child(UiBuilder::new().max_rect(paper.shrink(MARGIN)));
                outcome = self.chart.show(&mut ui, self.text, &content);
            });
            raster.update_glyphs(output.textures_delta);
            outcome?;
            shapes = output.shapes;
        }
        raster.paint(&context.tessellate(shapes, PIXELS_PER_POINT), PIXELS_PER_POINT);
        Ok(raster)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::logfile::{Index, Monitor, Stamp};
    use crate::store::Language;

    /// Returns what the PNG says of itself, and its pixels. The log has `channels` that are flat but for one sample.
    fn saved(channels: usize) -> (png::Info<'static>, Vec<u8>) {
        let (folder, cancel) = (tempfile::tempdir().unwrap(), Cancel::default());
        let (log, target) = (folder.path().join("log.txt"), folder.path().join("chart.png"));
        let mut text: String =
            (0..channels).fold("Data\tOra".into(), |text, place| format!("{text}\tC{place}"));
        for row in 0..5000 {
            text += &Stamp(1_700_000_000 + 60 * row).civil().strftime("\r\n%d/%m/%Y\t%H:%M:%S").to_string();
            text += &(if row == 2500 { "\t9.5" } else { "\t2.5" }).repeat(channels);
        }
        std::fs::write(&log, text).unwrap();
        let index = Arc::new(Index::open(&log, &Monitor { cancel: &cancel, progress: &|_| {} }).unwrap());
        let loaded = Loaded {
            index: index.clone(),
            edition: 0,
            setup: Arc::default(),
            log: Default::default(),
            raw: None,
        };
        let content = Content {
            logs: &[Arc::new(loaded)],
            series: &index.channels.iter().map(|channel| Series::of(&index, channel)).collect::<Vec<_>>(),
            extent: Extent::of([&*index].into_iter()).unwrap(),
            is_comparison: false,
            alerts: None,
            title: "Serra",
        };
        let picture = Picture::of(Chart::default().for_picture(), Text(Language::Italian), &content);
        picture.save(&target, &[log], &cancel).unwrap();
        let file = std::io::Cursor::new(std::fs::read(target).unwrap());
        let mut reader = png::Decoder::new(file).read_info().unwrap();
        let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
        reader.next_frame(&mut pixels).unwrap();
        (reader.info().clone(), pixels)
    }

    #[test]
    fn a_picture_is_white_with_a_sharp_line_at_three_hundred_dots_to_the_inch() {
        let (info, pixels) = saved(1);
        assert_eq!((info.width, info.height, info.pixel_dims.unwrap().xppu), (2400, 1350, 11_811));
        // This row crosses the spike, and no label.
        let row = &pixels.as_chunks::<3>().0[2400 * 600..][700..2400];
        let is_line = |pixel: &&[u8; 3]| pixel[0].saturating_sub(pixel[2]) > 20;
        let line: Vec<_> = row.iter().filter(is_line).collect();
        assert!((3..=7).contains(&line.len()) && line.contains(&&[0xC8, 0x43, 0x1B]), "{line:?}");
        assert!(row.iter().filter(|pixel| **pixel == [255; 3]).count() > 1600);
    }

    #[test]
    fn a_picture_grows_taller_to_hold_every_channel() {
        let (info, pixels) = saved(9);
        let column = pixels.as_chunks::<3>().0.iter().skip(2300).step_by(2400);
        let is_line: Vec<bool> = column.map(|pixel| pixel.iter().any(|&part| part < 140)).skip(150).collect();
        assert_eq!(is_line.windows(2).filter(|pair| *pair == [false, true]).count(), 9);
        assert!(info.height > 2000);
    }
}
