//! `reports/`: for each station, what its reports show, and how its monthly report has gone.

use std::fs::File;
use std::path::PathBuf;

use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use super::document::{self, PlainDocument};
use super::{Home, Language, LocalisedError, SettingsError};
use crate::analysis::Figure;
use crate::logfile::FileError;
use crate::stations::StationName;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct ReportChoices {
    /// With none chosen, the report picks the channels itself.
    pub channels: Vec<String>,
    pub figures: Vec<Figure>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub struct MonthlyReport {
    pub language: Language,
    /// These are the names of e-mail destinations.
    #[serde(default)]
    pub mail_to: Vec<String>,
}

/// A month is given by its first day.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "kebab-case")]
pub struct MonthlyProgress {
    pub last_made: Option<Date>,
    /// These months were reported before their last samples had come, and are reported again when those have.
    pub provisional: Vec<Date>,
    pub unsent: Vec<UnsentReport>,
    pub failure: Option<LocalisedError>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct UnsentReport {
    pub month: Date,
    pub to: String,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct ReportSettings {
    pub choices: ReportChoices,
    pub monthly: Option<MonthlyReport>,
    pub progress: MonthlyProgress,
}

impl PlainDocument for ReportSettings {
    const NAME: &str = "reports";
}

impl ReportSettings {
    pub fn path(home: &Home, station: &StationName) -> PathBuf {
        document::station_path::<Self>(home, station)
    }

    pub fn load(home: &Home, station: &StationName) -> Result<Self, SettingsError> {
        document::load_from(home, Self::path(home, station))
    }

    pub fn update(
        home: &Home,
        station: &StationName,
        change: impl FnOnce(&mut Self),
    ) -> Result<Self, SettingsError> {
        document::update_if(home, Self::path(home, station), |settings: &mut Self| {
            let before = settings.clone();
            change(settings);
            *settings != before
        })
    }

    /// A report that is switched on again does not make up for the months in which it was off.
    pub fn set_monthly(&mut self, monthly: Option<MonthlyReport>) {
        match &monthly {
            Some(monthly) => self.progress.unsent.retain(|unsent| monthly.mail_to.contains(&unsent.to)),
            None => self.progress = MonthlyProgress::default(),
        }
        if monthly != self.monthly {
            self.progress.failure = None;
        }
        self.monthly = monthly;
    }

    /// Takes the right to make the station's monthly report, which lasts until the file is dropped. Returns `None`
    /// while another process has it.
    pub fn try_lock(home: &Home, station: &StationName) -> Result<Option<File>, FileError> {
        let path = Self::path(home, station).with_extension("lock");
        let file = document::lock_file(&path).map_err(|error| FileError::from_io(&path, &error))?;
        Ok((!document::is_held(&file)).then_some(file))
    }
}
