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
    const PLACES: u16 = 30;

    /// The message is lost if the SIM is full.
    pub fn store(&mut self, sender: &str, body: &str) {
        if let Some(place) = (1..=Self::PLACES).find(|place| !self.messages.contains_key(place)) {
            self.messages.insert(place, (sender.to_owned(), body.to_owned()));
        }
    }

    pub(super) fn is_in_text_mode(&self) -> bool {
        self.text_mode
    }

    /// `None` for a command that is not about messages.
    pub(super) fn obey(&mut self, name: &str, argument: &str) -> Option<String> {
        let shown = |(sender, body): &(String, String)| {
            format!("\"REC READ\",\"{sender}\",,\"25/03/04,12:00:00+04\"\r\n{body}\r\n")
        };
        let place = argument.parse().unwrap_or(0);
        Some(match name {
            "+CMGF" => {
                self.text_mode = argument == "1";
                "OK".into()
            }
            "+CMGL" | "+CMGR" if !self.text_mode => "+CMS ERROR: 302".into(),
            "+CMGL" => {
                self.messages
                    .iter()
                    .map(|(place, message)| format!("+CMGL: {place},{}", shown(message)))
                    .collect::<String>()
                    + "\r\nOK"
            }
            "+CMGR" => self
                .messages
                .get(&place)
                .map_or("+CMS ERROR: 321".into(), |message| format!("+CMGR: {}\r\nOK", shown(message))),
            "+CMGD" => self.messages.remove(&place).map_or("+CMS ERROR: 321", |_| "OK").into(),
            _ => return None,
        })
    }
}
