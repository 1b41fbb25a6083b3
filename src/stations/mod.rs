//! What the user set up, and what Campo remembers between runs. `docs/settings.md` describes the files.

pub mod babuc_file;
mod buses;
mod collection;
pub mod crash;
mod document;
mod draft;
mod field;
mod graphics;
mod health;
mod history;
mod home;
mod learned;
mod pins;
pub mod rtu_file;
mod schedule;
mod settings;
mod station;
mod window_state;

pub use buses::BusPlan;
pub use collection::{CollectFrom, CollectionSettings, Interval, Limit, Schedule};
pub use document::{Cause, SettingsError};
pub use draft::{Draft, InputError, typed_path};
pub use field::Field;
pub use graphics::{Graphics, Renderer};
pub use health::{Concern, StationHealth};
pub use history::{CollectionRecord, Contact, History, LocalisedError, Outcome, PortLock};
pub use home::Home;
pub use learned::Learned;
pub use pins::PinLedger;
pub use schedule::PAUSE_AFTER_CANCEL;
pub use settings::{Language, Settings, Theme};
pub use station::{BabucDetails, Kind, RtuDetails, Station, StationName};
pub use window_state::WindowState;
