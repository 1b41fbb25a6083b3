//! The pieces that every screen is made of.

mod buttons;
mod cards;
mod choosers;
mod form_row;
mod hex;
mod live;
mod messages;

pub use buttons::{Button, combo, menu, popup_button, segments, select, tabs};
pub use cards::{
    card, card_row, control_row, empty_state, entered, even_row, fact, heading, labelled_field, logo,
    overtyped, scrolled, steps, still_plot, surface, text_field, tiles,
};
pub use choosers::{month_stepper, tick, ticks};
pub use form_row::form_row;
pub use hex::{DUMP_WIDTH, HexEditor, MemoryRequest, code_lines, dump, dump_line};
pub use live::{Trend, led};
pub use messages::{
    Tone, banner, error_banner, error_note, icon, note, one_line_note, problem, progress_bar,
    progress_with_stop, spinner, spinner_line, status_line,
};
