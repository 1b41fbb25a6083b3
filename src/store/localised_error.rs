//! A problem as the history, the alerts and the outbox store it.

use serde::{Deserialize, Serialize};

use super::Language;

/// What happened and its remedy, in both languages, since whoever reads it later may use either.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct LocalisedError {
    /// It is empty in a history from a release that had no codes.
    #[serde(default)]
    pub code: String,
    /// It warns that samples were lost or damaged.
    #[serde(default, rename = "loss", skip_serializing_if = "std::ops::Not::not")]
    pub is_loss: bool,
    pub en: [String; 2],
    pub it: [String; 2],
}

impl LocalisedError {
    pub fn read_in(&self, language: Language) -> &[String; 2] {
        match language {
            Language::English => &self.en,
            Language::Italian => &self.it,
        }
    }
}
