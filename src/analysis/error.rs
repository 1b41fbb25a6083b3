//! Why a channel, a note or a report's figure was refused.

use super::FormulaError;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum ChannelError {
    #[error("a channel's name is empty, too long, or holds a character that it cannot")]
    Name,
    #[error("another channel is called {0}")]
    NameTaken(String),
    #[error("{name} was the name of {of}")]
    FormerName { name: String, of: String },
    /// The list holds the names that there are.
    #[error("no channel is called {0}")]
    NoSuchChannel(String, Vec<String>),
    #[error("{0} has no settings to remove")]
    NothingSet(String),
    #[error("{0} comes from the log, and cannot have a formula")]
    NotDerived(String),
    #[error("{channel} is used by the formula of {by}")]
    InUse { channel: String, by: String },
    #[error("{0:?} is not a number")]
    Number(String),
    #[error("a scale is not two different points")]
    Scale,
    #[error("a range is not MIN..MAX")]
    Range,
    #[error("a counter's wrap is not above 1")]
    Wrap,
    #[error("a channel has two changes from one time")]
    SameStart,
    #[error(transparent)]
    Formula(#[from] FormulaError),
    #[error("the formula of {0} depends on itself")]
    Cycle(String),
    #[error("{0} is not a running counter, and has no rate")]
    NoCounter(String),
    #[error("there would be more than {0} of these")]
    TooMany(usize),
    #[error("a note is empty or too long")]
    NoteText,
    #[error("a note ends before it begins")]
    NotePeriod,
    #[error("no note has the number {0}")]
    NoSuchNote(String),
    #[error("{0:?} is not a figure")]
    Figure(String),
    #[error("the period has too many days for a report")]
    LongPeriod,
}
