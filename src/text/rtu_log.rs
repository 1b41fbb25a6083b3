//! What a download of the microRTU's logs has to warn of, in words.

use super::{Explain, Problem, Text, problem};
use crate::devices::rtu::{Doubt, Warning};

impl Explain for Warning {
    fn explain(&self, text: Text) -> Problem {
        let shown = |time| text.stamp(time);
        match *self {
            Self::UnsureNewest(time) => problem!(text, "error-rtu-unsure-newest", time = shown(time)),
            Self::Gap(gap) => problem!(text, "error-gap", from = shown(gap.from), to = shown(gap.to)),
            Self::Leap(leap) => {
                problem!(text, "error-rtu-leap", from = shown(leap.from), to = shown(leap.to))
            }
            Self::Doubt(Doubt { rows, first, last }) => {
                problem!(text, "error-rtu-doubt", count = rows, from = shown(first), to = shown(last))
            }
            Self::SmsClock(sent) => problem!(text, "error-rtu-sms-clock", sent = shown(sent)),
            Self::SmsUndated(sent) => problem!(text, "error-rtu-sms-undated", sent = shown(sent)),
        }
    }
}
