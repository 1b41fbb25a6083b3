//! The text messages on a modem's SIM, and the commands of 3GPP TS 27.005 for them.

use std::collections::BTreeMap;

#[derive(Default)]
pub struct Sim {
    /// The sender and the body in each slot.
    pub messages: BTreeMap<u16, (String, String)>,
    /// The number and the body of each message that the PC sent.
    pub sent: Vec<(String, String)>,
    text_mode: bool,
}

impl Sim {
    const SLOTS: u16 = 30;

    /// The message is lost if the SIM is full.
    pub fn store(&mut self, sender: &str, body: &str) {
        if let Some(slot) = (1..=Self::SLOTS).find(|slot| !self.messages.contains_key(slot)) {
            self.messages.insert(slot, (sender.to_owned(), body.to_owned()));
        }
    }

    pub(super) fn is_in_text_mode(&self) -> bool {
        self.text_mode
    }

    /// `None` for a command that is not about messages.
    pub(super) fn execute(&mut self, name: &str, argument: &str) -> Option<String> {
        let shown = |(sender, body): &(String, String)| {
            format!("\"REC READ\",\"{sender}\",,\"25/03/04,12:00:00+04\"\r\n{body}\r\n")
        };
        let slot = argument.parse().unwrap_or(0);
        Some(match name {
            "+CMGF" => {
                self.text_mode = argument == "1";
                "OK".into()
            }
            "+CMGL" | "+CMGR" if !self.text_mode => "+CMS ERROR: 302".into(),
            "+CMGL" => {
                self.messages
                    .iter()
                    .map(|(slot, message)| format!("+CMGL: {slot},{}", shown(message)))
                    .collect::<String>()
                    + "\r\nOK"
            }
            "+CMGR" => self
                .messages
                .get(&slot)
                .map_or("+CMS ERROR: 321".into(), |message| format!("+CMGR: {}\r\nOK", shown(message))),
            "+CMGD" => self.messages.remove(&slot).map_or("+CMS ERROR: 321", |_| "OK").into(),
            _ => return None,
        })
    }
}
