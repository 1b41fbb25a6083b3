//! `pin-attempts.toml`: the modems whose last PIN was not accepted. The PIN itself is not kept.

use serde::{Deserialize, Serialize};

use super::document::{self, PlainDocument};
use super::{Home, SettingsError};
use crate::modem::{ConnectError, PinGuard};

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct Attempts {
    attempt: Vec<Attempt>,
}

#[derive(Serialize, Deserialize)]
struct Attempt {
    modem: Vec<String>,
}

impl Attempt {
    fn concerns(&self, modem: &[String]) -> bool {
        self.modem.iter().any(|name| modem.contains(name))
    }
}

impl PlainDocument for Attempts {
    const NAME: &str = "pin-attempts.toml";
}

pub struct PinLedger(pub Home);

impl PinLedger {
    /// The user's explicit leave to send one more PIN to `modem`. Returns whether it was being withheld.
    pub fn allow(&self, modem: &[String]) -> Result<bool, SettingsError> {
        let mut withheld = false;
        document::update(&self.0, |attempts: &mut Attempts| {
            withheld = attempts.attempt.extract_if(.., |attempt| attempt.concerns(modem)).count() > 0;
            Ok(())
        })?;
        Ok(withheld)
    }
}

impl PinGuard for PinLedger {
    fn begin(&mut self, modem: &[String]) -> Result<(), ConnectError> {
        let mut withheld = false;
        let noted = document::update(&self.0, |attempts: &mut Attempts| {
            // Adding the present names lets the user lift the block through the port that they use now.
            for earlier in attempts.attempt.iter_mut().filter(|attempt| attempt.concerns(modem)) {
                let new_names: Vec<String> =
                    modem.iter().filter(|name| !earlier.modem.contains(name)).cloned().collect();
                earlier.modem.extend(new_names);
                withheld = true;
            }
            if !withheld {
                attempts.attempt.push(Attempt { modem: modem.to_vec() });
            }
            Ok(())
        });
        match noted {
            _ if withheld => Err(ConnectError::PinWithheld),
            Ok(_) => Ok(()),
            Err(_) => Err(ConnectError::PinUnrecorded {
                path: self.0.folder().join(Attempts::NAME).display().to_string(),
            }),
        }
    }

    fn accepted(&mut self, modem: &[String]) {
        // If this fails the note stays, and errs on the safe side.
        _ = self.allow(modem);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ledger_with(text: &str) -> (tempfile::TempDir, PinLedger) {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join(Attempts::NAME), text).unwrap();
        let ledger = PinLedger(Home::at(folder.path()));
        (folder, ledger)
    }

    #[test]
    fn version_1_follows_a_modem_to_another_port_until_the_user_allows_one_more_try() {
        let (_folder, mut ledger) =
            ledger_with(include_str!("../../tests/fixtures/home-v1/pin-attempts.toml"));
        let moved = ["COM3".to_owned(), "imei:001010000000015".to_owned()];
        assert_eq!(ledger.begin(&moved), Err(ConnectError::PinWithheld));
        assert_eq!(ledger.begin(&["COM9".to_owned()]), Ok(()));
        assert_eq!(ledger.allow(&moved[..1]), Ok(true));
        assert_eq!((ledger.begin(&moved), ledger.begin(&moved)), (Ok(()), Err(ConnectError::PinWithheld)));
    }

    #[test]
    fn an_unreadable_ledger_lets_no_pin_through() {
        let (_folder, mut ledger) = ledger_with("[[attempt");
        assert!(matches!(ledger.begin(&["COM3".to_owned()]), Err(ConnectError::PinUnrecorded { .. })));
    }
}
