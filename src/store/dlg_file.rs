//! An SL-Data's configuration in a file of the user's choosing: the general settings, then a table for each channel.

use std::path::{Path, PathBuf};

use toml_edit::{Item, TableLike};

use super::document::{self, Document, ParseError};
use super::{Home, SettingsError};
use crate::devices::dlg::setup::{Key, Settings, ValueError};

pub const USUAL_NAME: &str = Saved::FILE_NAME;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum LoadError {
    #[error(transparent)]
    File(#[from] SettingsError),
    #[error("{path} has a mistake on line {line}: {error}")]
    Value { path: PathBuf, line: usize, error: ValueError },
    #[error("{0} holds no settings")]
    Empty(PathBuf),
}

#[derive(Default)]
struct Saved {
    settings: Settings,
    /// This is the first setting that no logger could hold, with its line.
    mistake: Option<(usize, ValueError)>,
}

impl Saved {
    /// `[IN2]` with `name` under it, `IN2.name` and `"IN2.name"` all name one setting.
    fn take_table(&mut self, text: &str, prefix: &str, table: &dyn TableLike) {
        for (name, item) in table.iter().filter(|(name, _)| !prefix.is_empty() || *name != "version") {
            let name = format!("{prefix}{name}");
            match item.as_table_like() {
                Some(inner) if prefix.is_empty() => self.take_table(text, &format!("{name}."), inner),
                _ => self.take_value(text, &name, item),
            }
        }
    }

    fn take_value(&mut self, text: &str, name: &str, item: &Item) {
        let span = item.span().unwrap_or_default();
        let is_bare = item.is_bool() || item.is_integer() || item.is_float();
        let typed = item.as_str().or_else(|| text.get(span.clone()).filter(|_| is_bare));
        let outcome = name
            .parse::<Key>()
            .and_then(|key| self.settings.set(key, typed.ok_or(ValueError::Invalid(key))?));
        if let Err(error) = outcome
            && self.mistake.is_none()
        {
            self.mistake = Some((document::line_of(text, span.start), error));
        }
    }
}

impl Document for Saved {
    const FILE_NAME: &str = "sl-data.toml";

    fn parse(text: &str, _: &Home) -> Result<Self, ParseError> {
        let file = toml_edit::Document::parse(text)
            .map_err(|error| document::syntax_error(text, error.span(), error.message()))?;
        let mut saved = Self::default();
        saved.take_table(text, "", file.as_table());
        Ok(saved)
    }

    fn to_table(&self, _: &Home) -> toml::Table {
        let mut table = toml::Table::new();
        for (key, value) in self.settings.iter() {
            let Key::Of(channel, part) = key else {
                table.insert(key.to_string(), value.into());
                continue;
            };
            let parts = table.entry(channel.to_string()).or_insert_with(|| toml::Table::new().into());
            if let Some(parts) = parts.as_table_mut() {
                parts.insert(part.to_string(), value.into());
            }
        }
        table
    }
}

/// The file may hold only some of the settings.
pub fn load(home: &Home, path: &Path) -> Result<Settings, LoadError> {
    match document::load_named(home, path)? {
        Saved { mistake: Some((line, error)), .. } => {
            Err(LoadError::Value { path: path.to_owned(), line, error })
        }
        Saved { settings, .. } if settings.is_empty() => Err(LoadError::Empty(path.to_owned())),
        Saved { settings, .. } => Ok(settings),
    }
}

pub fn text_of(home: &Home, settings: &Settings) -> String {
    document::to_text(&Saved { settings: settings.clone(), mistake: None }, home)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::store::Cause;

    fn load_text(bytes: impl AsRef<[u8]>) -> Result<Settings, LoadError> {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("a.toml"), bytes).unwrap();
        load(&Home::at(folder.path()), &folder.path().join("a.toml"))
    }

    #[test]
    fn version_1_opens_whole_and_is_written_alike() {
        let text = include_str!("../../tests/fixtures/sl-data-v1.toml").replace("\r\n", "\n");
        let wanted = Settings::of(
            "language=it;period=1m;title=Serra \"01\";filtered=true;OUT1.name=POMPA;IN2.name=V.ARIA;\
             IN2.type=frequency;IN2.scale=0..20;IN2.pulses=0..2000;AIN1.name=Temp(C);AIN1.type=A;AIN1.scale=-50..150.5",
        );
        assert_eq!(load_text(&text), Ok(wanted.clone()));
        assert_eq!(text_of(&Home::at("unused".as_ref()), &wanted), text);
    }

    #[test]
    fn a_file_edited_by_hand_opens() {
        let text = "\u{feff}# Serra 2\r\nperiod = 90\r\nFiltered = true\r\nain1.name = 12\r\n\"IN2.scale\" = '0,5 .. 2'\r\n";
        let wanted = Settings::of("period=90s;filtered=true;AIN1.name=12;IN2.scale=0.5..2");
        assert_eq!(load_text(text), Ok(wanted.clone()));
        assert_eq!(load_text(text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>()), Ok(wanted));
    }

    #[test]
    fn a_mistake_is_named_with_its_line() {
        let name = "AIN1.name".parse().unwrap();
        for (text, place, mistake) in [
            ("version = 1\n[AIN1]\nname = 'Too long a name'", 3, ValueError::Invalid(name)),
            ("[AIN1]\nname = ['a']", 2, ValueError::Invalid(name)),
            ("\n\nperoid = '1m'", 3, ValueError::UnknownKey("peroid".into())),
        ] {
            let error = load_text(text).unwrap_err();
            assert!(
                matches!(&error, LoadError::Value { line, error, .. } if (*line, error) == (place, &mistake)),
                "{error}"
            );
        }
        assert!(matches!(load_text("version = 1"), Err(LoadError::Empty(_))));
        let newer = load_text("version = 2\nperiod = '1m'");
        assert!(matches!(
            newer,
            Err(LoadError::File(SettingsError::Invalid { cause: Cause::Newer { .. }, .. }))
        ));
    }
}
