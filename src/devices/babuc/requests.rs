//! What can be asked of the unit without knowing its structures (manual, 5.3.2).

use std::str::FromStr;

use super::link::Extent;
use super::{BabucError, Client, Opcode, Profile};

/// A survey's index, from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Survey(u8);

impl Survey {
    pub const LAST: Self = Self(0xFF);

    /// Returns the survey's part in a file name.
    pub fn code(self) -> String {
        if self == Self::LAST { "last".into() } else { self.0.to_string() }
    }
}

impl FromStr for Survey {
    type Err = ();

    fn from_str(text: &str) -> Result<Self, ()> {
        match text.trim() {
            last if last.eq_ignore_ascii_case("last") => Ok(Self::LAST),
            index => index.parse().map(Self).ok().filter(|survey| *survey != Self::LAST).ok_or(()),
        }
    }
}

/// The unit's time, in a form that its manual does not give. It is only ever sent back.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct UnitTime(pub(super) [u8; 4]);

/// Something that is saved whole, as bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Content {
    Survey(Survey),
    SurveySince(Survey, UnitTime),
    /// These are the headers of a survey and of its channels, without which its records cannot be decoded.
    SurveyHeaders(Survey),
    AllHeaders,
    SystemStatus,
    MemoryStatus,
}

impl Content {
    /// A survey is asked for with several records to a frame, and from no date on, which means all of it.
    fn request(self) -> (Opcode, Vec<u8>, Extent) {
        match self {
            Self::Survey(Survey(index)) => (Opcode::TrMemRel, vec![0, index, 0, 1, 0, 0, 0, 0], Extent::Many),
            Self::SurveySince(Survey(index), UnitTime(time)) => {
                (Opcode::TrMemRel, [[0, index, 0, 1], time].concat(), Extent::Many)
            }
            Self::SurveyHeaders(Survey(index)) => {
                (Opcode::TrOneMemHeader, vec![0, index, 0, 1], Extent::Many)
            }
            Self::AllHeaders => (Opcode::TrAllMemHeaders, Vec::new(), Extent::Many),
            Self::SystemStatus => (Opcode::TrCnfSysStat, Vec::new(), Extent::LikelyOne),
            Self::MemoryStatus => (Opcode::TrDataMemInf, Vec::new(), Extent::LikelyOne),
        }
    }

    /// Whether the profile has what it takes, which is known before dialling.
    pub fn check(self, profile: &Profile) -> Result<(), BabucError> {
        let (opcode, _, extent) = self.request();
        profile.needs(&[opcode, Opcode::Ack, Opcode::LastFrame][..if extent == Extent::Many { 3 } else { 1 }])
    }
}

impl Profile {
    pub fn check_values(&self) -> Result<(), BabucError> {
        self.needs(&[Opcode::TrAllChElab, Opcode::Ack, Opcode::LastFrame])
    }
}

impl Client<'_> {
    /// Returns the latest value of each active channel, in the units that the logger was set up with.
    pub fn values(&mut self) -> Result<Vec<f32>, BabucError> {
        let bytes = self.ask(Opcode::TrAllChElab, &[], Extent::Unknown, &mut |_| {})?;
        match bytes.as_chunks() {
            (floats, []) => Ok(floats.iter().map(|&float| f32::from_be_bytes(float)).collect()),
            _ => Err(BabucError::NotValues(bytes.len())),
        }
    }

    pub fn fetch(
        &mut self,
        content: Content,
        progress: &mut dyn FnMut(usize),
    ) -> Result<Vec<u8>, BabucError> {
        let (opcode, data, extent) = content.request();
        // The manual gives a status one frame, so a profile that could not tell more is taken at its word.
        let can_go_on = self.route.profile.needs(&[Opcode::Ack, Opcode::LastFrame]).is_ok();
        let extent = if extent == Extent::LikelyOne && !can_go_on { Extent::One } else { extent };
        self.ask(opcode, &data, extent, progress)
    }
}
