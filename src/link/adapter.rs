//! Which USB adapter is behind a port, and finding it again under another name.
//!
//! A wrong guess sends commands to another station's device. So an adapter is followed only by a serial number
//! that is its own, and whatever differs from what the user named is reported.

use serde::{Deserialize, Serialize};

use super::PortInfo;

/// Windows gives an adapter that has no serial number a single digit, and some chips all leave the factory as `0001`.
const SHORTEST_SERIAL: usize = 6;
/// Copies of FTDI's chip all carry this one.
const COPIED_SERIAL: &str = "A50285BI";

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct UsbIdentity {
    pub vendor: u16,
    pub product: u16,
    /// Cheap adapters have no serial number, or all have the same one.
    pub serial: Option<String>,
    /// Two ports have been seen with this serial number at once.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub shared: bool,
}

impl UsbIdentity {
    fn is_like(&self, other: &Self) -> bool {
        (self.vendor, self.product, &self.serial) == (other.vendor, other.product, &other.serial)
    }

    fn is_unique(&self) -> bool {
        !self.shared && self.serial.as_deref().is_some_and(|serial| !is_placeholder(serial))
    }

    fn ports<'a>(&self, ports: &'a [PortInfo]) -> Vec<&'a PortInfo> {
        ports.iter().filter(|port| port.usb.as_ref().is_some_and(|usb| usb.is_like(self))).collect()
    }
}

/// Whether `serial` is one that a maker or the system gives to any number of adapters.
fn is_placeholder(serial: &str) -> bool {
    let serial = serial.trim().to_ascii_uppercase();
    // FTDI's Windows driver adds the letter of the channel.
    let bare = serial.strip_suffix('A').unwrap_or(&serial);
    let digits = bare.trim_start_matches('0');
    serial.len() < SHORTEST_SERIAL
        || digits.len() <= 1
        || digits.bytes().all(|byte| digits.as_bytes()[0] == byte)
        || digits.starts_with("12345")
        || bare == COPIED_SERIAL
}

/// How the port that was opened differs from the one that the user set up.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum PortChange {
    /// The adapter was found under another name.
    Moved { named: String, used: String },
    /// The adapter is not plugged in, and something else has its name.
    OtherAdapter { port: String },
}

#[derive(Debug, PartialEq, Eq)]
pub(super) struct Choice {
    pub name: String,
    pub change: Option<PortChange>,
    /// The adapter on the chosen port.
    pub present: Option<UsbIdentity>,
    /// The adapter to look for next time.
    pub known: Option<UsbIdentity>,
}

/// `named` is the user's port, `real` the system's name for it, and `known` the adapter that was there before.
pub(super) fn choose(named: &str, real: &str, known: Option<&UsbIdentity>, ports: &[PortInfo]) -> Choice {
    let present = ports.iter().find(|port| port.name == real).and_then(|port| port.usb.clone());
    let mut choice = Choice { name: named.to_owned(), change: None, present, known: known.cloned() };
    let is_in_place =
        known.zip(choice.present.as_ref()).is_some_and(|(known, present)| known.is_like(present));
    match known.filter(|known| known.is_unique() && !is_in_place) {
        Some(known) => match known.ports(ports)[..] {
            [only] => {
                choice.name.clone_from(&only.name);
                choice.present = Some(known.clone());
                choice.change = Some(PortChange::Moved { named: named.to_owned(), used: only.name.clone() });
            }
            // The other adapter is not remembered: the station would follow it away when its own came back.
            ref alike => {
                choice.known = Some(UsbIdentity { shared: alike.len() > 1, ..known.clone() });
                if choice.present.is_some() {
                    choice.change = Some(PortChange::OtherAdapter { port: named.to_owned() });
                }
            }
        },
        None => {
            if let Some(present) = &choice.present {
                let was_shared = is_in_place && known.is_some_and(|known| known.shared);
                let shared = was_shared || (present.is_unique() && present.ports(ports).len() > 1);
                choice.known = Some(UsbIdentity { shared, ..present.clone() });
            }
        }
    }
    choice
}

#[cfg(test)]
mod tests {
    use super::*;

    fn usb(serial: Option<&str>) -> UsbIdentity {
        UsbIdentity { vendor: 0x0403, product: 0x6001, serial: serial.map(str::to_owned), shared: false }
    }

    fn port(name: &str, serial: Option<&str>) -> PortInfo {
        PortInfo { name: name.into(), description: None, usb: Some(usb(serial)) }
    }

    fn on_com3(known: Option<&UsbIdentity>, ports: &[PortInfo]) -> Choice {
        choose("COM3", "COM3", known, ports)
    }

    const OURS: Option<&str> = Some("FT4XK2PQ");
    const THEIRS: Option<&str> = Some("FT9ZB7LM");

    #[test]
    fn an_adapter_is_followed_by_its_own_serial_number_and_the_user_is_told() {
        let choice = on_com3(Some(&usb(OURS)), &[port("COM3", THEIRS), port("COM7", OURS)]);
        let moved = PortChange::Moved { named: "COM3".into(), used: "COM7".into() };
        assert_eq!((&*choice.name, choice.change, choice.known), ("COM7", Some(moved), Some(usb(OURS))));
    }

    #[test]
    fn a_link_to_the_same_port_is_no_change() {
        let choice =
            choose("/dev/serial/by-id/x", "/dev/ttyUSB0", Some(&usb(OURS)), &[port("/dev/ttyUSB0", OURS)]);
        assert_eq!((&*choice.name, choice.change), ("/dev/serial/by-id/x", None));
    }

    #[test]
    fn a_serial_number_that_many_adapters_have_identifies_nothing() {
        let common = ["5", "0001", "00000000", "000000000001", "FFFFFFFF", "0123456789ABCDEF", "A50285BIA"];
        for serial in common.map(Some).into_iter().chain([None]) {
            let choice = on_com3(Some(&usb(serial)), &[port("COM4", serial)]);
            assert_eq!((&*choice.name, choice.change), ("COM3", None), "{serial:?}");
        }
    }

    #[test]
    fn a_serial_number_once_seen_on_two_ports_is_never_followed() {
        let twins = [port("COM3", OURS), port("COM4", OURS)];
        for before in [None, Some(usb(OURS))] {
            let known = on_com3(before.as_ref(), &twins).known;
            let alone = on_com3(known.as_ref(), &twins[..1]).known.unwrap();
            let stored: UsbIdentity = serde_json::from_value(serde_json::json!(alone)).unwrap();
            assert_eq!(on_com3(Some(&stored), &twins[1..]).name, "COM3");
        }
        assert_eq!(on_com3(Some(&usb(OURS)), &[port("COM4", OURS), port("COM5", OURS)]).name, "COM3");
    }

    #[test]
    fn another_adapter_under_the_name_is_reported_and_not_learned() {
        let choice = on_com3(Some(&usb(OURS)), &[port("COM3", THEIRS)]);
        assert_eq!(choice.change, Some(PortChange::OtherAdapter { port: "COM3".into() }));
        assert_eq!((choice.present, choice.known), (Some(usb(THEIRS)), Some(usb(OURS))));
    }
}
