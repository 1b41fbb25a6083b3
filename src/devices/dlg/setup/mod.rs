//! The configuration dialogue and the functional tests. `docs/devices/sl-data-setup.md` describes both.
//!
//! Upwards from the wire: `screen` and `terminal` stand in for HyperTerminal, `pass` answers the questions once, and
//! `dialogue` and `functional` are the procedures. `key` and `settings` say what a logger can hold.

mod dialogue;
mod functional;
mod key;
mod pass;
mod screen;
mod settings;
mod terminal;
#[cfg(test)]
mod tests;

pub use dialogue::{Dialogue, Phase, Timing};
pub use functional::{Stage, TestControl, TestOrder, TestView};
pub use key::{Channel, ChannelKind, Key, LONGEST_NAME, LONGEST_TITLE, Part, STANDARD_PERIODS, period_text};
pub use settings::{Settings, ValueError};

/// After any of these but the last two, the logger's stored settings are as they were.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum SetupError {
    #[error("a logger is configured only by cable")]
    CableOnly,
    #[error("the configuration dialogue did not begin")]
    NoDialogue,
    #[error("the logger is not at the start of its configuration dialogue")]
    MidDialogue,
    #[error("the dialogue did not go on as expected after {shown:?}")]
    Unrecognised { shown: String },
    #[error("a key was not echoed as it was sent, at {shown:?}")]
    BadEcho { shown: String },
    #[error("the logger rang its bell at {shown:?}")]
    Refused { shown: String },
    /// A value is `None` where that side has no such setting.
    #[error("the logger offers {offered:?} for {key}, and not {expected:?}")]
    Differs { key: Key, expected: Option<String>, offered: Option<String> },
    #[error("the line is too slow or uneven to set the clock")]
    TooSlow,
    #[error("it is not known whether the logger has saved")]
    Unconfirmed,
    #[error("the settings were saved, but the logger was not seen to leave its dialogue or its tests")]
    NotLogging,
}
