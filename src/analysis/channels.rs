//! What the user has said about a station's channels: their names, calibrations, kinds and formulas.

use serde::{Deserialize, Serialize};

use super::calibration::MOST_DECIMALS;

use super::{Calibration, ChannelError, Formula, Note};
use crate::logfile::ChannelKind;

const MOST_DERIVED: usize = 32;
const MOST_SETTINGS: usize = 512;
const MOST_CALIBRATIONS: usize = 100;
const KEPT_FORMER_NAMES: usize = 20;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct ChannelSettings {
    /// This is its name in the log, or the first name of a derived channel.
    pub channel: String,
    pub name: Option<String>,
    pub formula: Option<Formula>,
    pub kind: Option<ChannelKind>,
    /// A running counter reads 0 again where it would read this raw number.
    pub wraps_at: Option<f64>,
    pub decimals: Option<u8>,
    /// Limits, formulas, notes and figures that were written with these names still mean this channel.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub former_names: Vec<String>,
    #[serde(default, rename = "calibration", skip_serializing_if = "Vec::is_empty")]
    pub calibrations: Vec<Calibration>,
}

/// The names that a station's log has for its channels. Both lists are empty before the first sample.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct LogChannels {
    pub all: Vec<String>,
    /// These are in the last legend.
    pub current: Vec<String>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct ChannelSetup {
    pub channels: Vec<ChannelSettings>,
    /// The earliest comes first.
    pub notes: Vec<Note>,
}

pub(super) fn are_alike(one: &str, other: &str) -> bool {
    one.trim().chars().flat_map(char::to_lowercase).eq(other.trim().chars().flat_map(char::to_lowercase))
}

/// Returns the one of `names` that is spelt exactly like `name`, or else one that differs in case alone.
fn spelling<'a>(mut names: impl Iterator<Item = &'a str> + Clone, name: &str) -> Option<&'a str> {
    names.clone().find(|other| *other == name).or_else(|| names.find(|other| are_alike(other, name)))
}

impl ChannelSettings {
    pub const MAX_NAME_LENGTH: usize = 60;

    pub fn of(channel: &str) -> Self {
        Self { channel: channel.trim().to_owned(), ..Self::default() }
    }

    pub fn shown_name(&self) -> &str {
        self.name.as_deref().unwrap_or(&self.channel)
    }

    /// Returns the calibration that begins at `from`, and adds an empty one if there is none.
    pub fn calibration_from(&mut self, from: Option<jiff::civil::DateTime>) -> &mut Calibration {
        let place = self.calibrations.iter().position(|calibration| calibration.from == from);
        let place = place.unwrap_or_else(|| {
            self.calibrations.push(Calibration { from, ..Calibration::default() });
            self.calibrations.len() - 1
        });
        &mut self.calibrations[place]
    }

    /// Returns each calibration with all that it takes over from the earlier ones. The first has no time.
    pub fn calibrations_in_force(&self) -> Vec<Calibration> {
        let mut sorted = self.calibrations.clone();
        sorted.sort_by_key(|calibration| calibration.from);
        let mut in_force = vec![Calibration::default()];
        for calibration in sorted {
            let earlier = in_force[in_force.len() - 1];
            in_force.truncate(if calibration.from.is_none() { 0 } else { in_force.len() });
            in_force.push(calibration.after(earlier));
        }
        in_force
    }

    /// Returns the settings for another sensor of the same model, without what belongs to this one alone.
    pub fn for_another_sensor(mut self) -> Self {
        self.calibrations.iter_mut().for_each(|calibration| calibration.offset = None);
        self.calibrations.retain(|calibration| calibration.from.is_none() && !calibration.is_empty());
        self
    }

    fn check(&self) -> Result<(), ChannelError> {
        let is_sound = |name: &str| {
            let mut open = 0;
            // A formula could not name a channel whose brackets do not pair up.
            let closes_too_many = name.chars().any(|letter| {
                open += i32::from(letter == '[') - i32::from(letter == ']');
                open < 0
            });
            (1..=Self::MAX_NAME_LENGTH).contains(&name.trim().chars().count())
                && !name.contains(char::is_control)
                && !closes_too_many
                && open == 0
        };
        let mut chosen_names = self.name.iter().chain(self.formula.as_ref().map(|_| &self.channel));
        if self.channel.is_empty() || !chosen_names.all(|name| is_sound(name)) {
            return Err(ChannelError::Name);
        }
        if self.wraps_at.is_some_and(|size| !(size > 1.0 && size.is_finite())) {
            return Err(ChannelError::Wrap);
        }
        if self.decimals > Some(MOST_DECIMALS) {
            return Err(ChannelError::TooMany(MOST_DECIMALS.into()));
        }
        if self.calibrations.len() > MOST_CALIBRATIONS {
            return Err(ChannelError::TooMany(MOST_CALIBRATIONS));
        }
        for (place, calibration) in self.calibrations.iter().enumerate() {
            calibration.check()?;
            if self.calibrations[..place].iter().any(|earlier| earlier.from == calibration.from) {
                return Err(ChannelError::SameStart);
            }
        }
        Ok(())
    }
}

impl ChannelSetup {
    /// Finds a channel's settings by its name in the log, its present name or a former one.
    pub fn find(&self, name: &str) -> Option<&ChannelSettings> {
        let find = |is_it: &dyn Fn(&ChannelSettings) -> bool| self.channels.iter().find(|one| is_it(one));
        find(&|one| one.channel == name)
            .or_else(|| find(&|one| are_alike(one.shown_name(), name)))
            .or_else(|| find(&|one| are_alike(&one.channel, name)))
            .or_else(|| find(&|one| one.former_names.iter().any(|former| are_alike(former, name))))
    }

    /// Returns what the channel that has or had `name` is called now.
    pub fn present_name<'a>(&'a self, name: &'a str) -> &'a str {
        self.find(name).map_or(name, ChannelSettings::shown_name)
    }

    pub fn are_same(&self, one: &str, other: &str) -> bool {
        are_alike(self.present_name(one), self.present_name(other))
    }

    /// Channels that share a name, having been renamed in the log, share their kind.
    pub(super) fn kind_of(&self, name: &str) -> Option<ChannelKind> {
        self.channels.iter().filter(|one| one.shown_name() == name).find_map(|one| one.kind)
    }

    /// Returns the settings of every channel of `log`, and then of those that it lacks and the derived ones.
    pub fn all(&self, log: &LogChannels) -> Vec<ChannelSettings> {
        let mut all: Vec<_> = log
            .all
            .iter()
            .map(|name| {
                self.settings_in(&log.all, name).cloned().unwrap_or_else(|| ChannelSettings::of(name))
            })
            .collect();
        let mut others: Vec<_> = self.channels.iter().filter(|one| !all.contains(one)).cloned().collect();
        others.sort_by_key(|one| one.formula.is_some());
        all.extend(others);
        all
    }

    /// Returns the settings of the column `name` in a legend with these `names`.
    pub(super) fn settings_in(&self, names: &[String], name: &str) -> Option<&ChannelSettings> {
        let mut of_log = self.channels.iter().filter(|one| one.formula.is_none());
        let is_loosely =
            |one: &&ChannelSettings| are_alike(&one.channel, name) && !names.contains(&one.channel);
        of_log.clone().find(|one| one.channel == name).or_else(|| of_log.find(is_loosely))
    }

    /// Returns a channel's settings, to be changed and [put](Self::put) back. Before the first sample, any name will do.
    pub fn settings_of(&self, name: &str, log: &LogChannels) -> Result<ChannelSettings, ChannelError> {
        let in_log = spelling(log.all.iter().map(String::as_str), name);
        match in_log.map_or_else(|| self.find(name), |name| self.settings_in(&log.all, name)) {
            Some(settings) => Ok(settings.clone()),
            None if in_log.is_some() || log.all.is_empty() => Ok(ChannelSettings::of(in_log.unwrap_or(name))),
            None => {
                let names = self.all(log).iter().map(|one| one.shown_name().to_owned()).collect();
                Err(ChannelError::NoSuchChannel(name.to_owned(), names))
            }
        }
    }

    /// Adds a derived channel, under a name that no other has.
    pub fn add_derived(&mut self, settings: ChannelSettings, log: &LogChannels) -> Result<(), ChannelError> {
        let is_taken = |one: &ChannelSettings| {
            [&one.channel, one.shown_name()].iter().any(|name| are_alike(name, &settings.channel))
        };
        if self.all(log).iter().any(is_taken) {
            return Err(ChannelError::NameTaken(settings.channel));
        }
        self.put(settings, log)
    }

    /// Stores a channel's settings in place of those that it had. If they are refused, nothing changes.
    pub fn put(&mut self, mut settings: ChannelSettings, log: &LogChannels) -> Result<(), ChannelError> {
        settings.name =
            settings.name.map(|name| name.trim().to_owned()).filter(|name| *name != settings.channel);
        settings.calibrations.retain(|calibration| !calibration.is_empty());
        settings.calibrations.sort_by_key(|calibration| calibration.from);
        if settings.formula.is_some() && log.all.contains(&settings.channel) {
            return Err(ChannelError::NotDerived(settings.channel));
        }
        self.check_name(&mut settings, log)?;
        let mut changed = self.clone();
        // Earlier channels of the log that were joined to this one follow it to its new name.
        let old_name = self
            .channels
            .iter()
            .find(|one| one.channel == settings.channel)
            .map_or(&*settings.channel, ChannelSettings::shown_name);
        let is_joined =
            |one: &&mut ChannelSettings| one.shown_name() == old_name && !log.current.contains(&one.channel);
        for joined in
            changed.channels.iter_mut().filter(is_joined).filter(|_| log.current.contains(&settings.channel))
        {
            joined.name = Some(settings.shown_name().to_owned());
        }
        let place = changed.channels.iter().position(|one| one.channel == settings.channel);
        settings.former_names.extend(place.and_then(|place| changed.channels[place].name.clone()));
        let name = settings.shown_name().to_owned();
        match place {
            Some(place) => changed.channels[place] = settings.clone(),
            None => changed.channels.push(settings.clone()),
        }
        for one in &mut changed.channels {
            one.former_names.retain(|former| !are_alike(former, &name));
            one.former_names.dedup();
            one.former_names.drain(..one.former_names.len().saturating_sub(KEPT_FORMER_NAMES));
        }
        changed.channels.retain(|one| *one != ChannelSettings::of(&one.channel));
        for input in settings.formula.iter().flat_map(Formula::inputs) {
            changed.settings_of(&input.channel, log)?;
        }
        changed.check()?;
        *self = changed;
        Ok(())
    }

    /// Two of the log's channels may share a name if one has taken the other's place, and so become one.
    fn check_name(&self, settings: &mut ChannelSettings, log: &LogChannels) -> Result<(), ChannelError> {
        let derived_name = || settings.formula.as_ref().map(|_| settings.channel.clone());
        let Some(name) = settings.name.clone().or_else(derived_name) else { return Ok(()) };
        for other in self.all(log).iter().filter(|other| other.channel != settings.channel) {
            let pair = [&*settings, other];
            let may_join = pair.iter().all(|one| log.all.contains(&one.channel))
                && !pair.iter().all(|one| log.current.contains(&one.channel));
            if are_alike(other.shown_name(), &name) && may_join {
                settings.name = Some(other.shown_name().to_owned());
            } else if are_alike(other.shown_name(), &name) || are_alike(&other.channel, &name) {
                return Err(ChannelError::NameTaken(name));
            } else if other.former_names.iter().any(|former| are_alike(former, &name)) {
                // A limit or a formula that uses the name would pass to another sensor in silence.
                return Err(ChannelError::FormerName { name, of: other.shown_name().to_owned() });
            }
        }
        Ok(())
    }

    /// Removes a derived channel, or all that was set for one of the log's.
    pub fn remove(&mut self, name: &str) -> Result<ChannelSettings, ChannelError> {
        let removed = self.find(name).ok_or_else(|| ChannelError::NothingSet(name.to_owned()))?.clone();
        for other in self.channels.iter().filter(|other| **other != removed) {
            let is_lost = |input: &&super::formula::Input| {
                let outlasts_it = removed.formula.is_none()
                    && !input.is_rate
                    && are_alike(&input.channel, &removed.channel);
                self.find(&input.channel) == Some(&removed) && !outlasts_it
            };
            if other.formula.iter().flat_map(Formula::inputs).any(|input| is_lost(&input)) {
                return Err(ChannelError::InUse {
                    channel: removed.shown_name().to_owned(),
                    by: other.shown_name().to_owned(),
                });
            }
        }
        // A stretch that was left out stays so under the channel's name in the log.
        let before = self.clone();
        for name in self.notes.iter_mut().flat_map(|note| &mut note.exclude) {
            if before.find(name) == Some(&removed) {
                name.clone_from(&removed.channel);
            }
        }
        self.channels.retain(|one| *one != removed);
        Ok(removed)
    }

    /// Checks all that can be checked without the log.
    pub fn check(&self) -> Result<(), ChannelError> {
        if self.channels.len() > MOST_SETTINGS {
            return Err(ChannelError::TooMany(MOST_SETTINGS));
        }
        if self.channels.iter().filter(|one| one.formula.is_some()).count() > MOST_DERIVED {
            return Err(ChannelError::TooMany(MOST_DERIVED));
        }
        for (place, settings) in self.channels.iter().enumerate() {
            settings.check()?;
            if self.channels[..place].iter().any(|earlier| earlier.channel == settings.channel) {
                return Err(ChannelError::NameTaken(settings.channel.clone()));
            }
            for input in settings.formula.iter().flat_map(Formula::inputs).filter(|input| input.is_rate) {
                if self.kind_of(self.present_name(&input.channel)) != Some(ChannelKind::Total) {
                    return Err(ChannelError::NoCounter(input.channel.clone()));
                }
            }
        }
        self.notes.iter().try_for_each(Note::check)?;
        self.derived_in_order().map(drop)
    }

    /// Returns the derived channels, each after those that its formula reads.
    pub(super) fn derived_in_order(&self) -> Result<Vec<&ChannelSettings>, ChannelError> {
        let mut waiting: Vec<_> = self.channels.iter().filter(|one| one.formula.is_some()).collect();
        let mut ordered = Vec::new();
        while let Some(&first) = waiting.first() {
            let is_ready =
                |one: &&ChannelSettings| self.inputs_of(one).all(|input| !waiting.contains(&input));
            let ready = waiting
                .iter()
                .position(is_ready)
                .ok_or_else(|| ChannelError::Cycle(first.shown_name().to_owned()))?;
            ordered.push(waiting.remove(ready));
        }
        Ok(ordered)
    }

    fn inputs_of<'a>(&'a self, settings: &'a ChannelSettings) -> impl Iterator<Item = &'a ChannelSettings> {
        settings.formula.iter().flat_map(Formula::inputs).filter_map(|input| self.find(&input.channel))
    }

    /// Returns a text that changes whenever the values of the channel `name` may.
    pub fn recipe(&self, name: &str) -> String {
        let mut sources: Vec<&ChannelSettings> = self.find(name).into_iter().collect();
        for place in 0.. {
            let Some(&source) = sources.get(place) else { break };
            let new: Vec<_> = self.inputs_of(source).filter(|input| !sources.contains(input)).collect();
            sources.extend(new);
        }
        let formulas = sources.iter().filter_map(|one| one.formula.as_ref().map(Formula::to_string));
        let calibrations = sources.iter().flat_map(|one| &one.calibrations).map(|one| {
            let parts = [
                one.scale.map(String::from),
                one.offset.map(|offset| offset.to_string()),
                one.valid.map(String::from),
            ];
            parts.map(Option::unwrap_or_default).join(" ")
        });
        formulas.chain(calibrations).collect::<Vec<_>>().join("; ")
    }
}
