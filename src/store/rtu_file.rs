//! A microRTU's configuration in a file of the user's choosing: one `key = "value"` for each setting.

use std::collections::BTreeMap;
use std::path::Path;

use toml::{Spanned, Value};

use super::document::{self, Document, ParseError};
use super::{Cause, Home, SettingsError};
use crate::devices::rtu::{Config, Edits, RtuError, Setting};

pub const USUAL_NAME: &str = Saved::FILE_NAME;

#[derive(Default)]
struct Saved(Edits);

impl Document for Saved {
    const FILE_NAME: &str = "micrortu.toml";

    fn parse(text: &str, _: &Home) -> Result<Self, ParseError> {
        let entries: BTreeMap<Spanned<String>, Spanned<Value>> = document::parse_plain(text)?;
        let edit = |(key, value): (&Spanned<String>, &Spanned<Value>)| {
            let setting = Setting::named(key.get_ref()).map_err(|error| (key.span(), Cause::Rtu(error)))?;
            let typed = value.get_ref().as_str().or(text.get(value.span())).unwrap_or_default();
            let error = (value.span(), Cause::Rtu(RtuError::BadValue(setting.key, Some(setting.shape))));
            setting.accepts(typed).then(|| (setting.key.to_owned(), typed.to_owned())).ok_or(error)
        };
        let settings = entries.iter().filter(|(key, _)| key.get_ref() != "version");
        settings.map(edit).collect::<Result<_, _>>().map(Self)
    }

    fn to_table(&self, _: &Home) -> toml::Table {
        let entry =
            |setting: &Setting| Some((setting.key.to_owned(), self.0.get(setting.key)?.as_str().into()));
        Setting::ALL.iter().filter_map(entry).collect()
    }
}

pub fn load(home: &Home, path: &Path) -> Result<Edits, SettingsError> {
    document::load_named(home, path).map(|Saved(edits)| edits)
}

pub fn text_of(home: &Home, config: &Config) -> String {
    document::to_text(&Saved(config.to_edits()), home)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn version_1_opens_whole() {
        let edits = load(&Home::at("unused".as_ref()), "tests/fixtures/micrortu-v1.toml".as_ref()).unwrap();
        assert_eq!(Vec::from_iter(edits.values()), ["42", "6.2", "07:00", "10s", "+393451234567"]);
    }
}
