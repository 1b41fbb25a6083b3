//! What the user set up. A station is typed into a [`Draft`], which checks it and makes a [`Station`]. A
//! [`Destination`] for alerts is made from a draft in the same way.

mod collection;
mod destination;
mod draft;
mod field;
mod kinds;
mod station;

pub use collection::{CollectFrom, CollectionSettings, Interval, Limit, Schedule, TimeOfDay};
pub use destination::{
    Destination, DestinationDraft, DestinationError, DestinationField, Medium, Route, Secret, SmtpSecurity,
    SmtpServer, is_loopback,
};
pub use draft::{Draft, InputError, typed_path};
pub use field::{Field, Section, Shape};
pub use kinds::{DeviceSettings, Kind, Log};
pub use station::{Station, StationName};
