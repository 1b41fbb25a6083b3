//! What a unit says by SMS. The manual's templates disagree, so any widths and separators are taken.

use jiff::civil::DateTime;

use super::SmsCommand;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Message {
    /// The kind is the message's first two letters.
    pub kind: &'static str,
    /// Some acknowledgements do not give it.
    pub unit: Option<u16>,
    pub sent: DateTime,
    pub body: Body,
    /// The text is as it came, but on one line.
    pub text: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Body {
    /// Each channel's figures, as in the daily log. `record` is the one that was asked for.
    Daily {
        record: Option<i64>,
        channels: [Vec<i64>; 2],
    },
    Minute {
        record: Option<i64>,
        channels: [Vec<i64>; 2],
    },
    /// `causes` are inputs 1 to 4, two unused ones, debug and restart.
    Event {
        causes: [bool; 8],
        inputs: [bool; 4],
        outputs: [bool; 2],
        counts: [i64; 2],
    },
    Acknowledged,
    Refused,
}

impl Message {
    pub fn parse(text: &str) -> Option<Self> {
        let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
        if text.len() > 320
            || !text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b" +-./:>#&,;*".contains(&byte))
        {
            return None;
        }
        let upper = text.to_ascii_uppercase();
        let (rest, signature) = upper.rsplit_once(['/', '&'])?;
        let (sent, unit) =
            signature.split_once(':').map_or((signature, None), |(sent, unit)| (sent, Some(unit.trim())));
        let unit = match unit {
            Some(digits) if digits.bytes().all(|byte| byte.is_ascii_hexdigit()) => {
                Some(u16::from_str_radix(digits, 16).ok()?)
            }
            Some(_) => return None,
            None => None,
        };
        let kind = SmsCommand::ALL
            .iter()
            .map(|command| command.code)
            .chain(["EV"])
            .find(|kind| rest.starts_with(kind))?;
        let rest = rest[2..].trim_start();
        let body = match kind {
            _ if rest.starts_with("OK") => Body::Acknowledged,
            _ if rest.starts_with("ERR") => Body::Refused,
            // Without a unit's code it is a command, which only a control centre sends.
            _ if unit.is_none() => return None,
            "EV" | "LG" | "LM" => report(kind, rest)?,
            _ => numbers(&rest.replace("1>", " ").replace("2>", " ")).map(|_| Body::Acknowledged)?,
        };
        Some(Self { kind, unit, sent: time(sent)?, body, text })
    }
}

fn time(text: &str) -> Option<DateTime> {
    let mut digits = text.replace([' ', '.'], "");
    if digits.len() == 10 {
        digits.insert_str(4, "20");
    }
    DateTime::strptime("%d%m%Y%H%M", &digits)
        .ok()
        .filter(|time| digits.len() == 12 && (1970..2200).contains(&time.year()))
}

fn numbers(text: &str) -> Option<Vec<i64>> {
    let spaced = text.replace("+ ", "+").replace("- ", "-").replace('+', " +").replace('-', " -");
    let words = spaced.split([' ', ',', ';', ':', '.', '/', '#']).filter(|word| !word.is_empty());
    words
        .map(|word| word.parse::<i64>().ok().filter(|number| number.unsigned_abs() <= u32::MAX.into()))
        .collect()
}

fn report(kind: &str, text: &str) -> Option<Body> {
    let (head, rest) = text.split_once("1>")?;
    let (first, second) = rest.split_once("2>")?;
    let channels = [numbers(first)?, numbers(second)?];
    let of_length = |length| channels.iter().all(|figures| figures.len() == length);
    let record =
        || numbers(head).filter(|numbers| numbers.len() <= 1).map(|numbers| numbers.first().copied());
    match kind {
        "LG" if of_length(10) => Some(Body::Daily { record: record()?, channels }),
        "LM" if of_length(3) => Some(Body::Minute { record: record()?, channels }),
        "EV" if of_length(1) => {
            let words: Vec<&str> = head.split([' ', ',', ';', ':']).filter(|word| !word.is_empty()).collect();
            let [causes, levels] = match words[..] {
                [both] => both.split_at_checked(8).map(<[&str; 2]>::from)?,
                [causes, levels] => [causes, levels],
                _ => return None,
            };
            let bits = |word: &str| {
                u8::from_str_radix(word, 2)
                    .ok()
                    .map(|byte| std::array::from_fn::<_, 8, _>(|place| byte << place >= 0x80))
            };
            let [one, two, three, four, outputs @ ..] = bits(levels)?;
            // The template has the outputs before two zeros, and the table after them.
            let outputs = [outputs[0] || outputs[2], outputs[1] || outputs[3]];
            Some(Body::Event {
                causes: bits(causes)?,
                inputs: [one, two, three, four],
                outputs,
                counts: [channels[0][0], channels[1][0]],
            })
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const EVENT: &str = "EV 01000001 10100001 1>-01234 2>+00056 /0704061121:00FF";
    const DAILY: &str = "LG 1> -00850 00002 00130 -01200 -00700 -00900 -00800 00003 00040 00021\r\n2> +00001 2 3 4 5 6 7 8 9 10 /0704061121:FFFF";

    #[test]
    fn an_event_in_each_spelling() {
        for text in [
            EVENT,
            "ev 1000001 10100100 1> -1234 2> 56 /070420061121:ff",
            "EV01000001,10100001,1>-001234,2>+000056/07040611 21:00FF\n",
        ] {
            let message = Message::parse(text).unwrap();
            assert_eq!(message.kind, "EV");
            assert_eq!(message.unit, Some(255));
            assert_eq!(message.sent.to_string(), "2006-04-07T11:21:00");
            let causes = [false, true, false, false, false, false, false, true];
            let (inputs, outputs) = ([true, false, true, false], [false, true]);
            assert_eq!(message.body, Body::Event { causes, inputs, outputs, counts: [-1234, 56] });
        }
    }

    #[test]
    fn reports_and_acknowledgements() {
        let body = |text: &str| Message::parse(text).unwrap().body;
        let channels = [vec![-850, 2, 130, -1200, -700, -900, -800, 3, 40, 21], (1..=10).collect()];
        assert_eq!(body(DAILY), Body::Daily { record: None, channels: channels.clone() });
        assert_eq!(body(&DAILY.replace("LG ", "LG01 ")), Body::Daily { record: Some(1), channels });
        let minute = Body::Minute { record: Some(11), channels: [vec![-3, -2, 2], vec![1, 2, 3]] };
        assert_eq!(body("LM0011 1> -00003-00002+00002 2> +1 +2 +3 /0704061121:001"), minute);
        for text in [
            "LM OK /0704061121",
            "CD OK 07/04/2006 11.21 /0704061121:0001",
            "CM 1 07 30 00600 /0704061121:0001",
            "CS 1> +1 -1 2> +2 -2 /0704061121:0001",
        ] {
            assert_eq!(body(text), Body::Acknowledged, "{text}");
        }
        assert_eq!(body("WR ERROR /0704061121:0001"), Body::Refused);
    }

    #[test]
    fn anything_else_is_not_ours() {
        for text in [
            "OK",
            "ERROR",
            "",
            "/",
            "CI /0704061121",
            "CS ciao /0704061121:0001",
            "È tardi",
            "EV /0704061121:0001",
            &EVENT.replace("0704", "3102"),
            &EVENT.replace("-01234", "-1 234"),
            &EVENT.replace("00FF", "100FF"),
            &DAILY.replace(" 10 ", " "),
        ] {
            assert_eq!(Message::parse(text), None, "{text}");
        }
    }

    #[test]
    fn fuzzed_messages_read_the_same_from_their_saved_text() {
        let seeds = [
            EVENT,
            DAILY,
            "LM0011 1> -00003-00002+00002 2> +1 +2 +3 /0704061121:001",
            "CD OK 07/04/2006 11.21 /0704061121:0001",
        ];
        crate::fuzz::run(&seeds.map(str::as_bytes), |bytes| {
            if let Some(message) = Message::parse(&String::from_utf8_lossy(bytes)) {
                assert!(!message.text.contains(['\r', '\n', '\t']));
                assert_eq!(Message::parse(&message.text), Some(message));
            }
        });
    }
}
