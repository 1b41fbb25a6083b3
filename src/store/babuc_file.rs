//! A Babuc's profile in a file of the user's choosing.

use std::collections::BTreeMap;
use std::path::Path;

use serde::Deserialize;
use toml::{Spanned, Table, Value};

use super::document::{self, Document, ParseError};
use super::{Cause, Home, SettingsError};
use crate::devices::babuc::{Opcode, ProfileDraft};

/// What is read from a file is always a valid profile.
#[derive(Default)]
struct Saved(ProfileDraft);

type Entries = BTreeMap<Spanned<String>, Spanned<Value>>;

impl Document for Saved {
    const FILE_NAME: &str = "babuc.toml";

    fn parse(text: &str, _: &Home) -> Result<Self, ParseError> {
        #[derive(Default, Deserialize)]
        #[serde(default)]
        struct Sections {
            opcodes: Entries,
            config: Entries,
        }
        let (mut top, sections): (Entries, Sections) =
            (document::parse_plain(text)?, document::parse_plain(text)?);
        top.retain(|key, _| !["version", "opcodes", "config"].contains(&key.get_ref().as_str()));
        let opcodes: Vec<&str> = Opcode::ALL.iter().map(|opcode| opcode.key()).collect();
        let (mut draft, mut spans) = (ProfileDraft::default(), BTreeMap::new());
        for (entries, keys) in [
            (top, &[ProfileDraft::CRC, ProfileDraft::NOTE][..]),
            (sections.opcodes, &opcodes),
            (sections.config, &ProfileDraft::CONFIG),
        ] {
            for (key, value) in entries {
                let known = keys
                    .iter()
                    .find(|known| *known == key.get_ref())
                    .ok_or_else(|| (key.span(), Cause::UnknownKey(key.get_ref().clone())))?;
                // A number is kept as typed, so that hex stays hex.
                let typed = value.get_ref().as_str().or(text.get(value.span())).unwrap_or_default();
                draft.0.insert(*known, typed.to_owned());
                spans.insert(*known, value.span());
            }
        }
        let (key, error) = match draft.validate() {
            Ok(_) => return Ok(Self(draft)),
            Err(mut errors) => errors.remove(0),
        };
        Err((spans.remove(key).unwrap_or_default(), Cause::Profile(key, error)))
    }

    fn to_table(&self, _: &Home) -> Table {
        let section = |keys: &mut dyn Iterator<Item = &'static str>, numbers: bool| -> Table {
            let value = |text: &str| {
                crate::modbus::parse_number::<i64>(text)
                    .filter(|_| numbers)
                    .map_or_else(|| text.into(), Value::from)
            };
            keys.filter(|key| !self.0.get(key).is_empty())
                .map(|key| (key.to_owned(), value(self.0.get(key))))
                .collect()
        };
        let mut table = section(&mut [ProfileDraft::NOTE, ProfileDraft::CRC].into_iter(), false);
        let opcodes = section(&mut Opcode::ALL.iter().map(|opcode| opcode.key()), true);
        table.insert("opcodes".into(), opcodes.into());
        table.insert("config".into(), section(&mut ProfileDraft::CONFIG.into_iter(), true).into());
        table
    }
}

pub fn load(home: &Home, path: &Path) -> Result<ProfileDraft, SettingsError> {
    document::load_named(home, path).map(|Saved(draft)| draft)
}

pub fn text_of(home: &Home, draft: &ProfileDraft) -> String {
    document::to_text(&Saved(draft.clone()), home)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::devices::babuc::ProfileError;

    #[test]
    fn version_1_opens_whole_and_is_written_back_alike() {
        let home = Home::at("unused".as_ref());
        let draft = load(&home, "tests/fixtures/babuc-v1.toml".as_ref()).unwrap();
        let profile = draft.validate().unwrap();
        assert_eq!(
            (profile.checksum.to_string(), profile.code(Opcode::TrCfgMem), profile.range()),
            ("CRC-16/UMTS".into(), Ok(27), Ok(0x2000..0x2800))
        );
        let again = Saved::parse(&text_of(&home, &draft), &home).unwrap().0;
        assert_eq!((again.validate(), again.get("note")), (Ok(profile), "Made up"));
    }

    #[test]
    fn a_mistake_is_named_with_its_place() {
        for (rest, found, cause) in [
            ("[opcodes]\nack = 256", "256", Cause::Profile("ack", ProfileError::Number(0, 255))),
            (
                "[opcodes]\nack = 1\nalert = 0x01",
                "0x01",
                Cause::Profile("alert", ProfileError::SameAs(Opcode::Ack)),
            ),
            ("[opcodes]\nakc = 1", "akc", Cause::UnknownKey("akc".into())),
            ("ack = 1", "ack", Cause::UnknownKey("ack".into())),
        ] {
            let text = format!("crc = 'ARC'\n{rest}");
            let (span, error) = Saved::parse(&text, &Home::at("unused".as_ref())).err().unwrap();
            assert_eq!((&text[span], error), (found, cause));
        }
    }
}
