//! The files in the settings folder, which `docs/settings.md` describes.

pub mod babuc_file;
mod buses;
pub mod crash;
mod document;
mod graphics;
mod history;
mod home;
mod learned;
mod pins;
pub mod rtu_file;
mod settings;
mod window_state;

pub use buses::BusPlan;
pub use document::{Cause, SettingsError};
pub use graphics::{Graphics, Renderer};
pub use history::{CollectionRecord, Contact, History, LocalisedError, Outcome, PortLock};
pub use home::Home;
pub use learned::Learned;
pub use pins::PinLedger;
pub use settings::{Language, Settings, Theme};
pub use window_state::WindowState;
