//! The user guide, shown in the window. A comment `<!-- topic -->` under each of its headings names the section.

use eframe::egui::text::LayoutJob;
use eframe::egui::{self, Align, FontSelection, Label, Layout, RichText, ScrollArea, Ui};
use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

use super::theme;
use crate::stations::Kind;
use crate::store::Language;

const CONTENTS_WIDTH: f32 = 200.0;

/// A topic names a section of the guide.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Topic(pub &'static str);

impl Topic {
    pub const START: Self = Self("start");
    pub const CHANNELS: Self = Self("channels");
    pub const REPORTS: Self = Self("reports");
    pub const DATA: Self = Self("data");
    pub const FLEET: Self = Self("fleet");
    pub const ALERTS: Self = Self("alerts");
    pub const CONSOLE: Self = Self("console");
    pub const CABLES: Self = Self("cables");

    pub fn of_kind(kind: Kind) -> Self {
        Self(kind.code())
    }
}

struct Section {
    topic: Topic,
    title: &'static str,
    body: &'static str,
}

fn sections(language: Language) -> impl Iterator<Item = Section> {
    let guide = match language {
        Language::Italian => include_str!("../../docs/guide.it.md"),
        Language::English => include_str!("../../docs/guide.en.md"),
    };
    guide.split("\n## ").filter_map(|section| {
        let (title, rest) = section.split_once("<!--")?;
        let (topic, body) = rest.split_once("-->")?;
        Some(Section { topic: Topic(topic.trim()), title: title.trim(), body })
    })
}

/// Draws the table of contents beside the chosen section.
pub fn show(ui: &mut Ui, language: Language, chosen: &mut Topic, height: f32) {
    ui.horizontal_top(|ui| {
        let size = [CONTENTS_WIDTH, height].into();
        ui.allocate_ui_with_layout(size, Layout::top_down_justified(Align::Min), |ui| {
            ui.set_min_size(size);
            ui.spacing_mut().item_spacing.y = 2.0;
            ScrollArea::vertical().id_salt("contents").show(ui, |ui| {
                for section in sections(language) {
                    ui.selectable_value(chosen, section.topic, section.title);
                }
            });
        });
        ui.add_space(theme::GAP);
        let Some(section) = sections(language).find(|section| section.topic == *chosen) else { return };
        ui.vertical(|ui| {
            ScrollArea::vertical().id_salt(chosen.0).max_height(height).auto_shrink(false).show(ui, |ui| {
                ui.label(theme::title(section.title));
                Page::default().draw(ui, section.body);
            });
        });
    });
}

/// A page draws the subset of Markdown that the guide uses: paragraphs, lists, tables, bold and code.
#[derive(Default)]
struct Page {
    words: LayoutJob,
    bold: bool,
    in_code_block: bool,
    /// The next item of a numbered list gets this number.
    number: Option<u64>,
    cells: Vec<LayoutJob>,
}

impl Page {
    fn add(&mut self, ui: &Ui, words: RichText) {
        let words = words.color(theme::palette(ui).text).line_height(Some(20.0));
        words.append_to(&mut self.words, ui.style(), FontSelection::Default, Align::BOTTOM);
    }

    fn draw(&mut self, ui: &mut Ui, markdown: &str) {
        let label = |words: LayoutJob| Label::new(words).wrap().selectable(true);
        for event in Parser::new_ext(markdown, Options::ENABLE_TABLES) {
            match event {
                Event::Start(Tag::CodeBlock(_)) => self.in_code_block = true,
                Event::Text(code) if self.in_code_block => self.add(ui, theme::digits(code.trim_end())),
                Event::Text(text) => {
                    self.add(ui, if self.bold { theme::strong(&*text) } else { RichText::new(&*text) })
                }
                Event::Code(code) => self.add(ui, theme::digits(&*code)),
                Event::SoftBreak => self.add(ui, " ".into()),
                Event::Start(Tag::Strong | Tag::TableHead) => self.bold = true,
                Event::End(TagEnd::Strong) => self.bold = false,
                Event::Start(Tag::List(first)) => self.number = first,
                Event::End(TagEnd::CodeBlock) => {
                    self.in_code_block = false;
                    egui::Frame::group(ui.style()).fill(theme::palette(ui).page).show(ui, |ui| {
                        ui.set_width(ui.available_width());
                        ui.add(label(std::mem::take(&mut self.words)));
                    });
                }
                Event::End(TagEnd::Paragraph) => {
                    ui.add(label(std::mem::take(&mut self.words)));
                    ui.add_space(2.0);
                }
                Event::End(TagEnd::Item) => {
                    let mark = self.number.map_or("•".into(), |number| format!("{number}."));
                    self.number = self.number.map(|number| number + 1);
                    ui.horizontal_top(|ui| {
                        let mark = RichText::new(mark).color(theme::palette(ui).accent);
                        ui.add_sized([16.0, 20.0], Label::new(mark));
                        ui.add(label(std::mem::take(&mut self.words)));
                    });
                }
                Event::End(TagEnd::TableCell) => self.cells.push(std::mem::take(&mut self.words)),
                Event::End(TagEnd::TableHead | TagEnd::TableRow) => {
                    self.bold = false;
                    ui.columns(self.cells.len(), |columns| {
                        for (ui, cell) in columns.iter_mut().zip(self.cells.drain(..)) {
                            ui.with_layout(Layout::top_down(Align::Min), |ui| ui.add(label(cell)));
                        }
                    });
                    ui.add(egui::Separator::default().spacing(0.0));
                }
                _ => {}
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_guides_have_every_topic_that_the_window_opens() {
        let [italian, english] =
            Language::ALL.map(|language| sections(language).map(|section| section.topic).collect::<Vec<_>>());
        assert_eq!(italian, english);
        let kinds = Kind::ALL.iter().map(|&kind| Topic::of_kind(kind));
        assert!(
            kinds
                .chain([
                    Topic::START,
                    Topic::DATA,
                    Topic::CHANNELS,
                    Topic::REPORTS,
                    Topic::FLEET,
                    Topic::ALERTS,
                    Topic::CONSOLE,
                    Topic::CABLES
                ])
                .all(|topic| english.contains(&topic))
        );
        // A section without its comment would be missing from the window.
        assert_eq!(english.len(), include_str!("../../docs/guide.en.md").matches("\n## ").count());
    }
}
