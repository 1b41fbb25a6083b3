//! The settings and facts of an SL-Data GSM logger.

use std::path::Path;

use super::{Check, DeviceSettings, Facts, KindSettings, Log, REMOTE_TIMEOUT};
use crate::devices::dlg;
use crate::stations::{Draft, Field, Station};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Settings {
    /// Reads are sent without waiting for each reply.
    fast: bool,
    /// Each collection also fetches some of what a download from a date left out.
    fill: bool,
}

impl KindSettings for Settings {
    const FACTS: Facts = Facts {
        code: "dlg",
        framing: dlg::FRAMING,
        timeouts: [dlg::CABLE_TIMEOUT, REMOTE_TIMEOUT],
        fields: &[Field::Fast, Field::Fill, Field::MaxDrift],
        log: Log::DatedByDevice,
        alarm_messages: "dlg-alarm",
        pin_message: Some("dlg-own-pin"),
    };

    fn read(check: &mut Check<'_>) -> Self {
        Self { fast: check.switch(Field::Fast), fill: check.switch(Field::Fill) }
    }

    fn write(&self, draft: &mut Draft) {
        draft.set_unless(Field::Fast, self.fast, false);
        draft.set_unless(Field::Fill, self.fill, false);
    }

    fn is_binary(&self) -> bool {
        true
    }
}

impl Station {
    pub fn make_fast(&mut self) {
        if let DeviceSettings::Dlg(own) = &mut self.device {
            own.fast = true;
        }
    }

    pub fn is_fast(&self) -> bool {
        matches!(self.device, DeviceSettings::Dlg(Settings { fast: true, .. }))
    }

    pub fn fills_gap(&self) -> bool {
        matches!(self.device, DeviceSettings::Dlg(Settings { fill: true, .. }))
    }

    /// Returns the stations that a logger's card can be imported into, each with its data file.
    pub fn reading_cards(stations: &[Self]) -> Vec<(&Self, &Path)> {
        let loggers = stations.iter().filter(|station| matches!(station.device, DeviceSettings::Dlg(_)));
        loggers.filter_map(|station| Some((station, station.file.as_deref()?))).collect()
    }

    /// Returns the stations that already have samples of `card`.
    pub fn continued_by<'a>(card: &dlg::CardFile, stations: &'a [Self]) -> Vec<&'a Self> {
        let (loggers, files): (Vec<_>, Vec<_>) = Self::reading_cards(stations).into_iter().unzip();
        card.continued_files(&files).into_iter().map(|place| loggers[place]).collect()
    }
}
