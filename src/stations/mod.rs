//! What the user set up, and what Campo remembers between runs. `docs/settings.md` describes the files.

pub mod babuc_file;
mod buses;
pub mod crash;
mod document;
mod draft;
mod field;
mod graphics;
mod habits;
mod history;
mod home;
mod learned;
mod pins;
mod routine;
pub mod rtu_file;
mod schedule;
mod settings;
mod standing;
mod station;

pub use buses::BusPlan;
pub use document::{Cause, SettingsError};
pub use draft::{Draft, InputError, typed_path};
pub use field::Field;
pub use graphics::{Graphics, Renderer};
pub use habits::Habits;
pub use history::{Contact, Ending, History, Turn, Visit, Wording};
pub use home::Home;
pub use learned::Learned;
pub use pins::PinLedger;
pub use routine::{Interval, Limit, Routine, Schedule, Source};
pub use schedule::PAUSE_AFTER_CANCEL;
pub use settings::{Language, Settings, Theme};
pub use standing::{Concern, Standing};
pub use station::{BabucDetails, Kind, RtuDetails, Station, StationName};
