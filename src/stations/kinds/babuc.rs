//! The settings and facts of a Babuc ABC.

use std::path::PathBuf;
use std::sync::LazyLock;
use std::time::Duration;

use super::{Check, DeviceSettings, Facts, KindSettings, Log};
use crate::devices::babuc::{self, ChannelNames, UnitId};
use crate::stations::{Draft, Field, InputError, Station};

/// A station can be saved before its owner has found out its profile and ID.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Settings {
    pub profile: Option<PathBuf>,
    pub id: Option<UnitId>,
    /// Some units' replies carry another ID than `id`.
    pub reply_id: Option<UnitId>,
    /// A radio needs RTS raised for this long before each frame.
    pub rts_lead: Option<Duration>,
    pub channels: ChannelNames,
}

impl KindSettings for Settings {
    const FACTS: Facts = Facts {
        code: "babuc",
        framing: babuc::FRAMING,
        timeouts: babuc::TIMEOUTS,
        fields: &[Field::Id, Field::Profile, Field::RtsLead, Field::ReplyId, Field::Channel, Field::Record],
        log: Log::DatedByPc,
        alarm_messages: "babuc-alarm",
        pin_message: None,
    };

    fn read(check: &mut Check<'_>) -> Self {
        let lead = |text: &str| {
            let millis = text.trim().parse().ok().filter(|lead| (100..=900).contains(lead));
            millis.map(Duration::from_millis).ok_or(InputError::Choice("100 … 900"))
        };
        let (bad_id, too_long) =
            (|()| InputError::Invalid("error-babuc-id"), |()| InputError::TooLong(ChannelNames::MAX_LENGTH));
        Self {
            profile: check.path(Field::Profile),
            id: check.optional(Field::Id, bad_id),
            reply_id: check.optional(Field::ReplyId, bad_id),
            rts_lead: check.read(Field::RtsLead, lead),
            channels: check.optional(Field::Channel, too_long).unwrap_or_default(),
        }
    }

    fn write(&self, draft: &mut Draft) {
        draft.set_some(Field::Profile, self.profile.as_ref().map(|file| file.display()));
        draft.set_some(Field::Id, self.id);
        draft.set_some(Field::ReplyId, self.reply_id);
        draft.set_some(Field::RtsLead, self.rts_lead.map(|lead| lead.as_millis()));
        draft.set(Field::Channel, &self.channels);
    }

    fn is_binary(&self) -> bool {
        true
    }

    fn drives_rts(&self) -> bool {
        self.rts_lead.is_some()
    }

    fn connects_like(&self, other: &Self) -> bool {
        Self { channels: other.channels.clone(), ..self.clone() } == *other
    }
}

impl Station {
    /// A station of another kind gives the defaults.
    pub fn babuc(&self) -> &Settings {
        static DEFAULT: LazyLock<Settings> = LazyLock::new(Settings::default);
        if let DeviceSettings::Babuc(own) = &self.device { own } else { &DEFAULT }
    }
}
