//! Telling from a caller's first bytes which gateway it is.
//!
//! Nothing marks the end of an ID. So the longest one that fits wins, and it is accepted only after a moment in which
//! more could have come.

use std::time::Duration;

use super::{GatewayAddress, secret};

/// A line end or the rest of an unknown ID follows within this time.
const SETTLING: Duration = Duration::from_millis(150);
/// The rest of a longer ID that is known is waited for so long.
const SETTLING_OF_PREFIX: Duration = Duration::from_secs(2);
/// A caller that knows an ID of this length has not hit on it by chance.
const DISTINCTIVE_LENGTH: usize = 16;

/// What a gateway sends after its ID.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::FromRepr)]
#[repr(u8)]
pub(super) enum LineEnd {
    None,
    CrLf,
    Cr,
    Lf,
}

impl LineEnd {
    pub fn bytes(self) -> &'static [u8] {
        match self {
            Self::None => b"",
            Self::CrLf => b"\r\n",
            Self::Cr => b"\r",
            Self::Lf => b"\n",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Greeting {
    pub id: Vec<u8>,
    pub line_end: LineEnd,
    /// It stands unless what comes within this time says otherwise.
    pub settling: Duration,
}

pub(super) fn recognise<'a>(
    heard: &[u8],
    known: impl Iterator<Item = &'a GatewayAddress> + Clone,
) -> Option<Greeting> {
    let fitting = known.clone().filter_map(|gateway| Some((&gateway.id, secret::after(heard, &gateway.id)?)));
    let (id, rest) = fitting.max_by_key(|(id, _)| id.len())?;
    let markers = || known.clone().filter(|gateway| gateway.id == *id).flat_map(GatewayAddress::markers);
    let is_heartbeat = |bytes: &[u8]| markers().any(|marker| secret::agree(bytes, marker));
    let may_grow = known.clone().any(|other| other.id.len() > heard.len() && secret::agree(heard, &other.id));
    if !may_grow && continues_id(id, rest) && !markers().any(|marker| rest.starts_with(marker)) {
        return None;
    }
    let is_sent = |end: &LineEnd| rest.strip_prefix(end.bytes()).is_some_and(is_heartbeat);
    let line_end =
        [LineEnd::CrLf, LineEnd::Cr, LineEnd::Lf].into_iter().find(is_sent).unwrap_or(LineEnd::None);
    Some(Greeting {
        id: id.clone(),
        line_end,
        settling: if may_grow { SETTLING_OF_PREFIX } else { SETTLING },
    })
}

/// Returns whether `rest` makes `id` another gateway's, as `0` makes `SERRA1` into `SERRA10`.
fn continues_id(id: &[u8], rest: &[u8]) -> bool {
    let word = rest.trim_ascii_end();
    let is_word = word.iter().all(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(byte));
    let is_number = word.iter().all(|byte| byte.is_ascii_digit() || b"-_".contains(byte));
    !word.is_empty() && if id.len() < DISTINCTIVE_LENGTH { is_word } else { is_number }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::link::GatewayParts;

    fn greeting(heard: &str) -> Option<Greeting> {
        let known = ["SERRA1?heartbeat=ping", "SERRA1-NORD", "Q7W2E9R4T6Y8U3P5"]
            .map(|id| GatewayParts::of(&format!("listen://127.0.0.1:1/{id}")).unwrap().check().unwrap());
        recognise(heard.as_bytes(), known.iter())
    }

    #[test]
    fn an_id_is_known_whatever_follows_it_unless_that_makes_another() {
        for (heard, expected) in [
            ("SERRA", None),
            ("serra1", None),
            ("SERRA10", None),
            ("SERRA1-SUD\r\n", None),
            ("Q7W2E9R4T6Y8U3P5-2", None),
            ("SERRA1", Some(("SERRA1", LineEnd::None))),
            ("SERRA1\r\n", Some(("SERRA1", LineEnd::CrLf))),
            ("SERRA1\nSERRA1\n", Some(("SERRA1", LineEnd::Lf))),
            ("SERRA1\r\n05/10/2010", Some(("SERRA1", LineEnd::None))),
            ("SERRA1SERRA1", Some(("SERRA1", LineEnd::None))),
            ("SERRA1ping", Some(("SERRA1", LineEnd::None))),
            ("SERRA1\x021020", Some(("SERRA1", LineEnd::None))),
            ("SERRA1-NORD\r", Some(("SERRA1-NORD", LineEnd::Cr))),
            ("Q7W2E9R4T6Y8U3P5hello", Some(("Q7W2E9R4T6Y8U3P5", LineEnd::None))),
        ] {
            let found = greeting(heard).map(|greeting| (greeting.id, greeting.line_end));
            assert_eq!(found, expected.map(|(id, line_end)| (id.into(), line_end)), "{heard:?}");
        }
    }

    #[test]
    fn the_start_of_a_longer_id_is_given_time_to_go_on() {
        let settling = |heard| greeting(heard).unwrap().settling;
        assert_eq!(["SERRA1", "SERRA1-NO"].map(settling), [SETTLING_OF_PREFIX; 2]);
        assert_eq!(["SERRA1\r\n", "SERRA1-NORD"].map(settling), [SETTLING; 2]);
    }
}
