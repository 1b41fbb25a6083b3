//! `destinations.toml`: where alerts are sent, with the passwords and tokens that this takes.

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde::Deserialize;
use toml::{Spanned, Table, Value};

use super::document::{self, Document, ParseError};
use super::{Cause, Home, Language, SendingState, SettingsError};
use crate::stations::{Destination, DestinationDraft, DestinationError, DestinationField};

#[derive(Clone, Default, PartialEq, Eq)]
pub struct Destinations(pub Vec<SavedDestination>);

#[derive(Clone, PartialEq, Eq)]
pub struct SavedDestination {
    pub destination: Destination,
    /// The destination was made from this text.
    pub draft: DestinationDraft,
    /// It was set up in this language. A service has no desktop whose language it could follow.
    pub language: Language,
}

impl SavedDestination {
    pub fn new(
        draft: DestinationDraft,
        language: Language,
    ) -> Result<Self, (DestinationField, DestinationError)> {
        Ok(Self { destination: draft.validate()?, draft, language })
    }

    pub fn name(&self) -> &str {
        self.destination.name.as_str()
    }
}

impl Destinations {
    pub fn path(home: &Home) -> PathBuf {
        home.folder().join(Self::FILE_NAME)
    }

    pub fn load(home: &Home) -> Result<Self, SettingsError> {
        document::load(home)
    }

    pub fn named(&self, name: &str) -> Result<&SavedDestination, DestinationError> {
        let found = self.0.iter().find(|saved| saved.destination.name.is(name));
        found.ok_or_else(|| DestinationError::NoSuchDestination(name.to_owned()))
    }

    /// Adds `new`. With `may_replace` it takes the place of one that has its name.
    pub fn save(home: &Home, new: SavedDestination, may_replace: bool) -> Result<Self, SettingsError> {
        let name = new.destination.name.clone();
        let all = document::update(home, |all: &mut Self| {
            match all.0.iter_mut().find(|old| old.destination.name.is(new.name())) {
                Some(old) if may_replace => *old = new,
                Some(old) => return Err(DestinationError::NameTaken(old.name().to_owned()).into()),
                None => all.0.push(new),
            }
            Ok(())
        })?;
        SendingState::forget_failure(home, &name);
        Ok(all)
    }

    pub fn remove(home: &Home, name: &str) -> Result<Self, SettingsError> {
        document::update(home, |all: &mut Self| {
            all.named(name)?;
            all.0.retain(|saved| !saved.destination.name.is(name));
            Ok(())
        })
    }
}

type WrittenDestination = Spanned<BTreeMap<String, Spanned<Value>>>;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Written {
    #[serde(default, rename = "version")]
    _version: Option<Value>,
    #[serde(default)]
    destination: Vec<WrittenDestination>,
}

fn read_destination(written: &WrittenDestination) -> Result<SavedDestination, ParseError> {
    let (mut draft, mut language) = (DestinationDraft::default(), Language::English);
    for (key, value) in written.get_ref() {
        let text = value.get_ref().as_str().map_or_else(|| value.get_ref().to_string(), str::to_owned);
        let unknown = |key, allowed| (value.span(), Cause::UnknownValue { key, allowed });
        match (key.as_str(), key.parse()) {
            ("language", _) => language = Language::from_code(&text).ok_or(unknown("language", "it, en"))?,
            ("by", _) => {
                let allowed = "ntfy, email, telegram, sms, desktop, webhook";
                draft.medium = text.parse().map_err(|_| unknown("by", allowed))?;
            }
            (_, Ok(field)) => draft.set(field, text),
            (_, Err(_)) => return Err((value.span(), Cause::UnknownKey(key.clone()))),
        }
    }
    SavedDestination::new(draft, language).map_err(|(field, error)| {
        let span = written.get_ref().get(field.key()).map_or(written.span(), Spanned::span);
        (span, Cause::Destination(field, error))
    })
}

impl Document for Destinations {
    const FILE_NAME: &str = "destinations.toml";

    fn parse(text: &str, _: &Home) -> Result<Self, ParseError> {
        let mut all = Self::default();
        for written in document::parse_plain::<Written>(text)?.destination {
            let saved = read_destination(&written)?;
            if all.named(saved.name()).is_ok() {
                let taken = DestinationError::NameTaken(saved.name().to_owned());
                return Err((written.span(), Cause::Destination(DestinationField::Name, taken)));
            }
            all.0.push(saved);
        }
        Ok(all)
    }

    fn to_table(&self, _: &Home) -> Table {
        let table = |SavedDestination { draft, language, .. }: &SavedDestination| {
            let given = draft.given().map(|(field, text)| (field.key(), text));
            let keys = given.chain([("by", draft.medium.code()), ("language", language.code())]);
            Value::Table(keys.map(|(key, text)| (key.to_owned(), text.into())).collect())
        };
        Table::from_iter([("destination".to_owned(), Value::Array(self.0.iter().map(table).collect()))])
    }
}
