//! What each kind of device needs in order to add its stations to the demo.

use crate::engine::Environment;
use crate::simulator::{LineSetup, SharedRig};
use crate::stations::{Draft, Field, Kind, StationName};
use crate::store::{Settings, SettingsError};
use crate::text::Text;

pub struct Demo<'a> {
    pub environment: &'a Environment,
    pub text: Text,
    pub kind: Kind,
}

impl Demo<'_> {
    /// Returns a line that is as slow as the real one.
    pub fn line(&self) -> LineSetup {
        LineSetup { baud: Some(self.kind.facts().framing.baud), ..LineSetup::default() }
    }

    /// Saves a station whose port leads to `rig`. `code` names the port and the data file.
    pub fn add(
        &self,
        name: &str,
        code: &str,
        rig: SharedRig,
        more: &[(Field, &str)],
    ) -> Result<StationName, SettingsError> {
        self.environment.plug_in(code, rig);
        let (home, mut draft) = (&self.environment.home, Draft::default());
        draft.set(Field::Name, name);
        draft.set(Field::Kind, self.kind.code());
        draft.set(Field::Port, format!("demo://{code}"));
        if self.kind.keeps_log() {
            draft.set(Field::File, format!("{code}.dat"));
        }
        for (field, value) in more {
            draft.set(*field, value);
        }
        let station =
            draft.validate(home.folder()).map_err(|mut errors| SettingsError::Input(errors.remove(0).1))?;
        Settings::save(home, station.clone(), None).map(|_| station.name)
    }
}
