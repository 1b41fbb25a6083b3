//! Storing an instrument's points together with the scales of their channels: in the station, and as a template in a file
//! of the user's choosing.

use std::path::Path;

use super::{Home, Settings, SettingsError};
use crate::analysis::{ChannelError, ChannelSettings, ChannelSetup, LogChannels, Scale};
use crate::devices::instrument::{Placement, Point, PointName, Template, TemplateError, TemplatePoint};
use crate::logfile::{Grid, LogError, read_grids};
use crate::modbus::Slave;
use crate::stations::{Station, StationName};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ImportError {
    File(LogError),
    TooLarge,
    Template(TemplateError),
}

pub fn load(path: &Path) -> Result<Vec<Grid>, ImportError> {
    read_grids(path).map_err(ImportError::File)?.ok_or(ImportError::TooLarge)
}

/// Reads `sheets` as points for `station`.
pub fn template(sheets: &[Grid], placement: &Placement, station: &Station) -> Result<Template, ImportError> {
    Template::read(sheets, placement, station.modbus(), station.points()).map_err(ImportError::Template)
}

/// Gives the channels of the template's points their scales. It comes before the points are saved, so that no value is
/// ever shown without its scale.
fn set_scales(setup: &mut ChannelSetup, points: &[TemplatePoint]) -> Result<(), ChannelError> {
    let no_log = LogChannels::default();
    for TemplatePoint { point, scale } in points {
        let Some([raw, values]) = *scale else { continue };
        let mut settings = setup.settings_of(point.name.as_str(), &no_log)?;
        settings.calibration_from(None).scale = Some(Scale::new(raw, values)?);
        setup.put(settings, &no_log)?;
    }
    Ok(())
}

/// Adds the template's points to the station for which it was read.
pub fn add_points(
    home: &Home,
    station: &StationName,
    template: &Template,
) -> Result<Settings, SettingsError> {
    if template.points.iter().any(|one| one.scale.is_some()) {
        ChannelSetup::update(home, station, |setup| set_scales(setup, &template.points))?;
    }
    Settings::change_station(home, station.as_str(), |stored, draft| {
        draft.set_points(stored.points().iter().chain(template.points.iter().map(|one| &one.point)));
    })
}

/// Puts `new` in the place of the point named `old`. Without `old` it adds a point, and without `new` it removes one.
pub fn put_point(
    home: &Home,
    station: &StationName,
    old: Option<&PointName>,
    new: Option<Point>,
) -> Result<Settings, SettingsError> {
    if let Some((old, new)) = old.zip(new.as_ref()).filter(|(old, new)| **old != new.name) {
        keep_calibrations(home, station, old, &new.name)?;
    }
    Settings::change_station(home, station.as_str(), |stored, draft| {
        let mut points = stored.points().to_vec();
        match points.iter().position(|point| Some(&point.name) == old) {
            Some(place) => _ = points.splice(place..=place, new),
            None => points.extend(new),
        }
        draft.set_points(&points);
    })
}

/// A point with a new name has a new channel, which must not show raw values where the old one was scaled.
fn keep_calibrations(
    home: &Home,
    station: &StationName,
    old: &PointName,
    new: &PointName,
) -> Result<(), SettingsError> {
    let channels = ChannelSetup::load(home, station)?.channels;
    let Some(settings) = channels.into_iter().find(|settings| settings.channel == old.as_str()) else {
        return Ok(());
    };
    let renamed =
        ChannelSettings { channel: new.to_string(), name: None, former_names: Vec::new(), ..settings };
    ChannelSetup::update(home, station, |setup| setup.put(renamed, &LogChannels::default())).map(drop)
}

/// Returns the template of one slave's points, each with the scale that its channel has now.
pub fn text_of(station: &Station, setup: &ChannelSetup, slave: Slave) -> String {
    let of_slave = station.points().iter().filter(|point| point.slave == slave);
    let with_scale = of_slave.map(|point| {
        let settings = setup.channels.iter().find(|settings| point.name.is(&settings.channel));
        let scale = settings.and_then(|settings| settings.calibrations_in_force().last()?.scale);
        TemplatePoint { point: point.clone(), scale: scale.map(|scale| [scale.raw, scale.values]) }
    });
    Template::text_of(&with_scale.collect::<Vec<_>>())
}
