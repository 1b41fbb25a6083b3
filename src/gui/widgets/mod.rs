//! The pieces that every screen is made of.

mod buttons;
mod cards;
mod messages;

pub use buttons::{Button, list_under, segments, tabs};
pub use cards::{card, card_row, empty_state, fact, logo, text_field, tiles};
pub use messages::{Tone, banner, icon, marked, progress_bar, spinner, working};
