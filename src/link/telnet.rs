//! Telnet's framing (RFC 854), as pure functions of bytes.

pub(super) const IAC: u8 = 255;
const BEGIN: u8 = 250;
const END: u8 = 240;
/// Longer parameters are cut. The longest that we meet is a serial server's signature.
const LONGEST_PARAMETERS: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Verb {
    Will = 251,
    Wont = 252,
    Do = 253,
    Dont = 254,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Item {
    Data(u8),
    Negotiation(Verb, u8),
    /// An option's number, and then its parameters.
    Parameters(Vec<u8>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Opening {
    Greeting,
    Data,
    TooShort,
}

/// A greeting is two negotiations in a row, since a device's data could hold one by chance.
pub(super) fn opening(bytes: &[u8]) -> Opening {
    const HIGHEST_OPTION: u8 = 49;
    let negotiation = [IAC..=IAC, Verb::Will as u8..=Verb::Dont as u8, 0..=HIGHEST_OPTION];
    let length = 2 * negotiation.len();
    if !bytes.iter().take(length).zip(negotiation.iter().cycle()).all(|(byte, range)| range.contains(byte)) {
        Opening::Data
    } else if bytes.len() < length {
        Opening::TooShort
    } else {
        Opening::Greeting
    }
}

pub(super) fn escaped(data: impl IntoIterator<Item = u8>) -> impl Iterator<Item = u8> {
    data.into_iter().flat_map(|byte| std::iter::repeat_n(byte, if byte == IAC { 2 } else { 1 }))
}

pub(super) fn negotiation(verb: Verb, option: u8) -> [u8; 3] {
    [IAC, verb as u8, option]
}

pub(super) fn parameters(bytes: impl IntoIterator<Item = u8>) -> impl Iterator<Item = u8> {
    [IAC, BEGIN].into_iter().chain(escaped(bytes)).chain([IAC, END])
}

#[derive(Default)]
pub(super) struct Decoder {
    after_iac: bool,
    verb: Option<Verb>,
    parameters: Option<Vec<u8>>,
}

impl Decoder {
    pub fn push(&mut self, byte: u8) -> Option<Item> {
        if let Some(verb) = self.verb.take() {
            return Some(Item::Negotiation(verb, byte));
        }
        let after_iac = std::mem::take(&mut self.after_iac);
        if after_iac && byte != IAC {
            // Any command ends a list of parameters, so a lost end cannot swallow the data.
            let ended = std::mem::replace(&mut self.parameters, (byte == BEGIN).then(Vec::new));
            self.verb =
                [Verb::Will, Verb::Wont, Verb::Do, Verb::Dont].into_iter().find(|verb| *verb as u8 == byte);
            return ended.filter(|_| byte == END).map(Item::Parameters);
        }
        self.after_iac = byte == IAC && !after_iac;
        match &mut self.parameters {
            _ if self.after_iac => None,
            Some(list) => {
                list.extend((list.len() < LONGEST_PARAMETERS).then_some(byte));
                None
            }
            None => Some(Item::Data(byte)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn decode(bytes: &[u8]) -> Vec<Item> {
        let mut decoder = Decoder::default();
        bytes.iter().filter_map(|&byte| decoder.push(byte)).collect()
    }

    #[test]
    fn commands_are_told_from_data() {
        let stream = [1, 255, 255, 255, 253, 44, 255, 241, 255, 250, 44, 107, 255, 255, 255, 240, 240];
        let expected = [
            Item::Data(1),
            Item::Data(255),
            Item::Negotiation(Verb::Do, 44),
            Item::Parameters(vec![44, 107, 255]),
            Item::Data(240),
        ];
        assert_eq!(decode(&stream), expected);
    }

    #[test]
    fn any_data_pass_unchanged_between_any_parameters() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            let mut bytes = || (0..random.usize(..20)).map(|_| random.u8(238..)).collect::<Vec<u8>>();
            let (list, data) = (bytes(), bytes());
            let stream: Vec<u8> = parameters(list.clone()).chain(escaped(data.clone())).collect();
            let expected = std::iter::once(Item::Parameters(list)).chain(data.into_iter().map(Item::Data));
            assert_eq!(decode(&stream), expected.collect::<Vec<_>>());
        }
    }

    #[test]
    fn endless_parameters_take_no_more_room() {
        let stream: Vec<u8> = parameters(vec![7; 100_000]).collect();
        assert_eq!(decode(&stream), [Item::Parameters(vec![7; LONGEST_PARAMETERS])]);
    }

    #[test]
    fn fuzzed_options_never_hold_up_the_data_for_good() {
        crate::fuzz::run(
            &[&[1, 255, 255, 255, 253, 44, 255, 250, 44, 101, 0, 0, 0x25, 0x80, 255, 240]],
            |bytes| {
                let items = decode(&[bytes, &[0, 0, 255, 240, 7]].concat());
                assert_eq!(items.last(), Some(&Item::Data(7)));
                assert!(
                    items.iter().all(
                        |item| !matches!(item, Item::Parameters(list) if list.len() > LONGEST_PARAMETERS)
                    )
                );
            },
        );
    }
}
