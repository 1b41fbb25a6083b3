//! What the user set up. A station is typed into a [`Draft`], which checks it and makes a [`Station`].

mod collection;
mod draft;
mod field;
mod kinds;
mod station;

pub use collection::{CollectFrom, CollectionSettings, Interval, Limit, Schedule};
pub use draft::{Draft, InputError, typed_path};
pub use field::{Field, Section, Shape};
pub use kinds::{DeviceSettings, Kind, Log};
pub use station::{Station, StationName};
