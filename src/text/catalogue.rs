//! The Fluent files under `i18n/`, embedded in the program.

use std::sync::LazyLock;

use fluent::concurrent::FluentBundle;
use fluent::{FluentArgs, FluentResource, FluentValue};

use super::sources;
use crate::store::Language;

/// Flaws in the files are caught by the tests below, and otherwise cost one message each.
fn load(language: Language) -> FluentBundle<FluentResource> {
    let mut bundle = FluentBundle::new_concurrent(language.code().parse().into_iter().collect());
    // Isolation marks would show as boxes in terminals, and neither language needs them.
    bundle.set_use_isolating(false);
    for source in sources(language) {
        bundle.add_resource_overriding(
            FluentResource::try_new(source.to_owned()).unwrap_or_else(|(partial, _)| partial),
        );
    }
    bundle
}

pub fn system_language() -> Language {
    let italian = sys_locale::get_locale().is_some_and(|locale| locale.to_lowercase().starts_with("it"));
    if italian { Language::Italian } else { Language::English }
}

/// The catalogue in one language.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Text(pub Language);

/// `tr!(text, "message-id", name = value, ...)`. Counts are given as numbers, to choose a plural.
macro_rules! tr {
    ($text:expr, $id:expr $(, $name:ident = $value:expr)* $(,)?) => {
        $text.message($id, &[$((stringify!($name), $value.into())),*])
    };
}
pub(crate) use tr;

pub(super) type Arguments<'a> = [(&'static str, FluentValue<'a>)];

impl Text {
    pub fn message(self, id: &str, arguments: &Arguments<'_>) -> String {
        let found = self.lookup(id, None, arguments);
        debug_assert!(found.is_some(), "no message {id}");
        found.unwrap_or_else(|| id.to_owned())
    }

    pub(super) fn lookup(
        self,
        id: &str,
        attribute: Option<&str>,
        arguments: &Arguments<'_>,
    ) -> Option<String> {
        static ITALIAN: LazyLock<FluentBundle<FluentResource>> = LazyLock::new(|| load(Language::Italian));
        static ENGLISH: LazyLock<FluentBundle<FluentResource>> = LazyLock::new(|| load(Language::English));
        let bundle = match self.0 {
            Language::Italian => &*ITALIAN,
            Language::English => &*ENGLISH,
        };
        let message = bundle.get_message(id)?;
        let pattern = match attribute {
            Some(name) => message.get_attribute(name)?.value(),
            None => message.value()?,
        };
        let arguments: FluentArgs<'_> = arguments.iter().cloned().collect();
        let mut errors = Vec::new();
        let formatted = bundle.format_pattern(pattern, Some(&arguments), &mut errors).into_owned();
        debug_assert!(errors.is_empty(), "{id}: {errors:?}");
        Some(formatted)
    }
}

#[cfg(test)]
mod tests {
    use std::collections::{BTreeMap, BTreeSet};

    use fluent_syntax::ast::Entry;

    use super::*;
    use crate::stations::Kind;

    /// Each message and attribute, with the arguments that it uses.
    fn outline(language: Language) -> BTreeMap<String, BTreeSet<String>> {
        let arguments = |pattern: &dyn std::fmt::Debug| {
            let tree = format!("{pattern:?}");
            let references = tree.split("VariableReference { id: Identifier { name: \"").skip(1);
            references.map(|rest| rest.split('"').next().unwrap().to_owned()).collect()
        };
        let mut outline = BTreeMap::new();
        for entry in sources(language).flat_map(|source| fluent_syntax::parser::parse(source).unwrap().body) {
            let Entry::Message(message) = entry else { continue };
            let id = message.id.name;
            assert!(
                outline.insert(id.to_owned(), arguments(&message.value)).is_none(),
                "{id} is defined twice"
            );
            for attribute in message.attributes {
                outline.insert(format!("{id}.{}", attribute.id.name), arguments(&attribute.value));
            }
        }
        outline
    }

    #[test]
    fn both_languages_have_the_same_messages_and_arguments() {
        let (italian, english) = (outline(Language::Italian), outline(Language::English));
        assert!(english["error-port-missing"].contains("port"));
        for id in italian.keys().chain(english.keys()) {
            assert_eq!(italian.get(id), english.get(id), "{id}");
        }
    }

    #[test]
    fn every_error_has_a_remedy() {
        let outline = outline(Language::English);
        for id in outline.keys().filter(|id| id.starts_with("error-") && !id.contains('.')) {
            assert!(outline.contains_key(&format!("{id}.remedy")), "{id}");
        }
    }

    /// A code may be added to the fixture, but none may leave it.
    #[test]
    fn every_error_keeps_its_code() {
        let outline = outline(Language::English);
        let codes = outline.keys().filter_map(|id| id.strip_prefix("error-")).filter(|id| !id.contains('.'));
        let released: BTreeSet<&str> = include_str!("../../tests/fixtures/error-codes.txt").lines().collect();
        assert_eq!(codes.collect::<BTreeSet<_>>(), released);
    }

    fn source_code(folder: &std::path::Path) -> String {
        let read = |path: std::path::PathBuf| {
            if path.is_dir() { source_code(&path) } else { std::fs::read_to_string(path).unwrap() }
        };
        std::fs::read_dir(folder).unwrap().map(|entry| read(entry.unwrap().path())).collect()
    }

    #[test]
    fn the_code_and_the_catalogue_name_the_same_messages() {
        let code = source_code("src".as_ref());
        let outline = outline(Language::English);
        for opening in
            [concat!("tr!", "(text, \""), concat!("problem!", "(text, \""), concat!("Meaning", "(\"")]
        {
            for id in code.split(opening).skip(1).map(|rest| rest.split('"').next().unwrap()) {
                assert!(
                    outline.contains_key(id) || ["", "message-id"].contains(&id),
                    "{id} is not in the catalogue"
                );
            }
        }
        // Ids that the code builds from a stem end in `{}` there.
        let quoted: BTreeSet<&str> = code.split('"').collect();
        let stems: BTreeSet<&str> = quoted.iter().filter_map(|text| Some(text.split_once('{')?.0)).collect();
        for id in outline.keys().filter(|id| !id.contains('.')) {
            let built = id.match_indices('-').any(|(at, _)| stems.contains(&id[..=at]));
            let is_alarm = Kind::ALL.iter().any(|kind| {
                id.strip_prefix(kind.facts().alarm_messages).is_some_and(|code| code.starts_with('-'))
            });
            assert!(built || is_alarm || quoted.contains(id.as_str()), "{id} is never used");
        }
    }
}
