//! The space to the left of the plots. It is the same for every lane, and grows with the log's longest number.

use super::series::Series;
use crate::text::Text;

/// These lengths are in characters. A longer number is shortened on the axis and truncated in the captions.
const USUAL_FIGURE: usize = 6;
const LONGEST_FIGURE: usize = 13;
const LONGEST_LABEL: usize = 22;
/// A digit is this wide in the small font.
const DIGIT_WIDTH: f32 = 7.8;

#[derive(Clone, Copy)]
pub struct Gutter {
    figure: usize,
    /// The longest label has so many characters.
    label: usize,
}

impl Gutter {
    pub fn for_series(text: Text, series: &[Series<'_>]) -> Self {
        let ends = series.iter().filter_map(|Series { index, channel, .. }| {
            let stats = index.stats(channel.id)?;
            Some([stats.min, stats.max].map(|end| text.decimal(end, channel.decimals.into()).len()))
        });
        let label = series.iter().map(|one| one.label.chars().count()).max().unwrap_or(0);
        Self {
            label: label.min(LONGEST_LABEL),
            figure: ends.flatten().max().unwrap_or(0).clamp(USUAL_FIGURE, LONGEST_FIGURE),
        }
    }

    /// A caption is wide enough for a minimum and a maximum, and for its label beside the value under the cursor.
    pub fn caption_width(self) -> f32 {
        (30.0 + 2.0 * DIGIT_WIDTH * self.figure as f32).max(158.0).max(46.0 + DIGIT_WIDTH * self.label as f32)
    }

    pub fn axis_width(self) -> f32 {
        54.0 + DIGIT_WIDTH * (self.figure - USUAL_FIGURE) as f32
    }

    /// Formats `value` to fit the axis, with an SI prefix or an exponent if it must.
    pub fn tick_label(self, text: Text, value: f64, decimals: usize) -> String {
        let (scaled, prefix) = [(1e9, "G"), (1e6, "M"), (1e3, "k")]
            .into_iter()
            .find(|(least, _)| value.abs() >= *least)
            .map_or((value, ""), |(least, prefix)| (value / least, prefix));
        let shortened = (0..self.figure).rev().map(|decimals| text.decimal(scaled, decimals) + prefix);
        std::iter::once(text.decimal(value, decimals))
            .chain(shortened)
            .find(|label| label.len() <= self.figure)
            .unwrap_or_else(|| format!("{value:.0e}"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::link::Cancel;
    use crate::logfile::{Index, Monitor};
    use crate::store::Language;

    const TEXT: Text = Text(Language::English);

    fn gutter_for(value: &str) -> Gutter {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, format!("Data\tOra\tP\r\n05/10/2010\t19:00:51\t{value}\r\n")).unwrap();
        let monitor = Monitor { cancel: &Cancel::default(), progress: &|_| {} };
        let index = Index::open(file.path(), &monitor).unwrap();
        Gutter::for_series(TEXT, &[Series::of(&index, &index.channels[0])])
    }

    #[test]
    fn ticks_of_long_figures_keep_the_digits_that_tell_them_apart() {
        let gutter = gutter_for("101325.123");
        let labels = [101_325.1, 101_325.2].map(|value| gutter.tick_label(TEXT, value, 1));
        assert_eq!(labels, ["101325.1", "101325.2"]);
        assert!(gutter.axis_width() > gutter_for("20.5").axis_width());
    }

    #[test]
    fn what_cannot_fit_is_shortened() {
        assert_eq!(gutter_for("20.5").tick_label(TEXT, 1_250_000.0, 0), "1.250M");
    }
}
