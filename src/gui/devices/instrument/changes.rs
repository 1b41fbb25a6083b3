//! Changes to a station's points. Each is made to the settings as they are on disk, so two quick clicks both count.

use crate::devices::instrument::{Point, PointName, Template};
use crate::gui::action::Action;
use crate::stations::Station;
use crate::store::instrument_file;

/// Puts `new` in the place of the point named `old`. Without `old` it adds a point, and without `new` it removes one.
pub fn put(station: &Station, old: Option<PointName>, new: Option<Point>) -> Action {
    let name = station.name.clone();
    Action::store(move |home| instrument_file::put_point(home, &name, old.as_ref(), new))
}

pub fn add_template(station: &Station, template: Template) -> Action {
    let name = station.name.clone();
    Action::store(move |home| instrument_file::add_points(home, &name, &template))
}
