//! What the user set up, and what Campo remembers between runs. `docs/settings.md` describes the files.

mod buses;
pub mod crash;
mod document;
mod draft;
mod graphics;
mod habits;
mod home;
mod learned;
mod pins;
mod settings;
mod station;

pub use buses::BusPlan;
pub use document::{Cause, SettingsError};
pub use draft::{Draft, Field, InputError, typed_path};
pub use graphics::{Graphics, Renderer};
pub use habits::Habits;
pub use home::Home;
pub use learned::Learned;
pub use pins::PinLedger;
pub use settings::{Language, Settings, Theme};
pub use station::{Kind, Station, StationName};
