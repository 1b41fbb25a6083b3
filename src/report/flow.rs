//! Laying out headings, paragraphs and tables one below the other, over as many pages as they need.

use super::Output;
use super::canvas::{self, Align, Colour, PAGE, Page, Style};
use crate::text::tr;

pub const LEFT: f32 = 40.0;
pub const RIGHT: f32 = PAGE[0] - LEFT;
pub const WIDTH: f32 = RIGHT - LEFT;
const TOP: f32 = 40.0;
const BOTTOM: f32 = PAGE[1] - 46.0;

pub const BODY: Style = Style::plain(8.5);
pub const SMALL: Style = Style::plain(7.0).coloured(Colour::WEAK);
pub const LINE_HEIGHT: f32 = 11.5;
pub const HEADING_HEIGHT: f32 = 26.0;
pub const CELL_PADDING: f32 = 3.0;

/// One column of a [`Flow::table`].
pub struct TableColumn {
    pub heading: String,
    /// It takes this share of the page's width.
    pub share: f32,
    pub align: Align,
}

#[derive(Default)]
pub struct Flow {
    /// Each has the words of its footer.
    pages: Vec<(Page, String)>,
    /// The next thing begins at this height.
    pub y: f32,
}

impl Flow {
    /// Begins a page with a title. The pages that follow from it repeat the title in their footers.
    pub fn begin(&mut self, kicker: &str, title: &str, [detail, corner]: [&str; 2]) {
        self.pages.push((Page::default(), format!("{title} · {corner}")));
        let (large, medium) = (Style::plain(20.0).bold(), Style::plain(13.0).bold().coloured(Colour::ACCENT));
        let page = self.page();
        page.text(
            [LEFT, TOP + 6.0],
            Align::Left,
            Style::plain(8.0).bold().coloured(Colour::ACCENT),
            &kicker.to_uppercase(),
        );
        let room = WIDTH - medium.width(corner) - 16.0;
        let large = Style { size: (large.size * room / large.width(title)).clamp(12.0, large.size), ..large };
        page.text([LEFT, TOP + 29.0], Align::Left, large, &large.shortened(title, room));
        page.text([RIGHT, TOP + 29.0], Align::Right, medium, corner);
        page.text(
            [LEFT, TOP + 43.0],
            Align::Left,
            BODY.coloured(Colour::WEAK),
            &BODY.shortened(detail, WIDTH),
        );
        page.line(vec![[LEFT, TOP + 51.0], [RIGHT, TOP + 51.0]], Colour::ACCENT, 1.2);
        self.y = TOP + 59.0;
    }

    pub fn page(&mut self) -> &mut Page {
        let last = self.pages.len() - 1;
        &mut self.pages[last].0
    }

    pub fn room(&self) -> f32 {
        BOTTOM - self.y
    }

    /// Turns the page unless `height` still fits on it. Returns whether it did.
    pub fn make_room(&mut self, height: f32) -> bool {
        let must_turn = height > self.room() && self.y > TOP;
        if must_turn {
            let footer = self.pages.last().map(|(_, footer)| footer.clone()).unwrap_or_default();
            self.pages.push((Page::default(), footer));
            self.y = TOP;
        }
        must_turn
    }

    pub fn heading(&mut self, words: &str) {
        self.make_room(HEADING_HEIGHT + 2.0 * LINE_HEIGHT);
        self.y += HEADING_HEIGHT;
        let baseline = self.y - 7.0;
        self.page().text([LEFT, baseline], Align::Left, Style::plain(10.5).bold(), words);
    }

    pub fn paragraph(&mut self, style: Style, words: &str) {
        for line in style.wrapped(words, WIDTH) {
            self.make_room(LINE_HEIGHT);
            self.y += LINE_HEIGHT;
            let baseline = self.y - 3.0;
            self.page().text([LEFT, baseline], Align::Left, style, &line);
        }
    }

    /// Draws rows of at least `row_height`, whose cells wrap. `decorate` is given each row's top and bottom.
    pub fn table(
        &mut self,
        columns: &[TableColumn],
        rows: &[Vec<String>],
        row_height: f32,
        decorate: impl Fn(&mut Page, [f32; 2]),
    ) {
        let headings: Vec<String> = columns.iter().map(|column| column.heading.clone()).collect();
        for (place, row) in rows.iter().enumerate() {
            let lines = |(cell, column): (&String, &TableColumn)| {
                BODY.wrapped(cell, column.share * WIDTH - 2.0 * CELL_PADDING).len()
            };
            let height = (row.iter().zip(columns).map(lines).max().unwrap_or(1) as f32 * LINE_HEIGHT + 2.0)
                .max(row_height);
            let has_turned = self.make_room(height + LINE_HEIGHT);
            if (place == 0 || has_turned) && headings.iter().any(|heading| !heading.is_empty()) {
                self.row(columns, &headings, SMALL, LINE_HEIGHT + 1.0);
            }
            let top = self.y;
            self.row(columns, row, BODY, height);
            decorate(self.page(), [top, top + height]);
        }
    }

    fn row(&mut self, columns: &[TableColumn], cells: &[String], style: Style, height: f32) {
        let (top, mut left) = (self.y, LEFT);
        for (cell, column) in cells.iter().zip(columns) {
            let width = column.share * WIDTH;
            let x = match column.align {
                Align::Left => left + CELL_PADDING,
                Align::Centre => left + width / 2.0,
                Align::Right => left + width - CELL_PADDING,
            };
            let lines = style.wrapped(cell, width - 2.0 * CELL_PADDING);
            let first = top + (height - lines.len() as f32 * LINE_HEIGHT) / 2.0 + LINE_HEIGHT - 2.8;
            for (number, line) in lines.iter().enumerate() {
                self.page().text([x, first + number as f32 * LINE_HEIGHT], column.align, style, line);
            }
            left += width;
        }
        self.y += height;
        self.page().rule([LEFT, RIGHT], top + height, Colour::RULE);
    }

    pub fn finish(self, title: &str, Output { text, now, .. }: &Output<'_>) -> Result<Vec<u8>, String> {
        let (text, count, baseline) = (*text, self.pages.len(), PAGE[1] - 28.0);
        let with_footer = |(place, (mut page, footer)): (usize, (Page, String))| {
            let made = tr!(text, "report-footer", time = text.minute(*now), page = place + 1, pages = count);
            page.text(
                [LEFT, baseline],
                Align::Left,
                SMALL,
                &SMALL.shortened(&footer, WIDTH - SMALL.width(&made) - 12.0),
            );
            page.text([RIGHT, baseline], Align::Right, SMALL, &made);
            page
        };
        canvas::to_pdf(
            &self.pages.into_iter().enumerate().map(with_footer).collect::<Vec<_>>(),
            title,
            text.0,
        )
    }
}
