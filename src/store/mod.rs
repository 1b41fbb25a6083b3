//! The files in the settings folder, which `docs/settings.md` describes.

mod alerts;
pub mod babuc_file;
pub mod backup;
mod buses;
pub mod crash;
mod destinations;
mod document;
mod graphics;
mod history;
mod home;
mod learned;
mod localised_error;
pub mod log_file;
mod outbox;
mod pins;
mod port_lock;
pub mod rtu_file;
mod service;
mod settings;
mod window_state;

pub use alerts::{Alert, AlertCause, Alerts, CatchingUp, Condition, LimitCheck};
pub use buses::BusPlan;
pub use destinations::{Destinations, SavedDestination};
pub use document::{Cause, SettingsError};
pub use graphics::{Graphics, Renderer};
pub use history::{CollectionRecord, Contact, ExportForm, History, Outcome, RecordingFailure, SilentBoard};
pub use home::Home;
pub use learned::Learned;
pub use localised_error::LocalisedError;
pub use outbox::SendingState;
pub use pins::PinLedger;
pub use port_lock::{PortClaim, PortLock, PortUse};
pub use service::{ServiceLock, ServiceStatus, ServiceWork, SettingsStamp};
pub use settings::{Language, Settings, Theme};
pub use window_state::WindowState;
