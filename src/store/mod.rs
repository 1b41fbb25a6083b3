//! The files in the settings folder, which `docs/settings.md` describes.

pub mod babuc_file;
mod buses;
pub mod crash;
mod document;
mod graphics;
mod history;
mod home;
mod learned;
pub mod log_file;
mod pins;
mod port_lock;
pub mod rtu_file;
mod settings;
mod window_state;

pub use buses::BusPlan;
pub use document::{Cause, SettingsError};
pub use graphics::{Graphics, Renderer};
pub use history::{CollectionRecord, Contact, ExportForm, History, LocalisedError, Outcome};
pub use home::Home;
pub use learned::Learned;
pub use pins::PinLedger;
pub use port_lock::{PortLock, PortUse};
pub use settings::{Language, Settings, Theme};
pub use window_state::WindowState;
