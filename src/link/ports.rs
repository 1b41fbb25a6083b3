//! The PC's serial ports, and finding a USB adapter again under a new name.

use serde::{Deserialize, Serialize};
use serialport::SerialPortType;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct UsbIdentity {
    pub vendor: u16,
    pub product: u16,
    /// Cheap adapters have none, so two of a kind cannot be told apart.
    pub serial: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PortInfo {
    pub name: String,
    /// Maker and model, where the system knows them.
    pub description: Option<String>,
    pub usb: Option<UsbIdentity>,
}

/// USB adapters first, and COM9 before COM10.
pub fn list_ports() -> Vec<PortInfo> {
    // serialport panics without this folder, which some containers lack.
    if cfg!(target_os = "linux") && std::fs::read_dir("/sys/class/tty").is_err() {
        return Vec::new();
    }
    let found = serialport::available_ports().unwrap_or_default();
    let mut ports: Vec<PortInfo> = found.into_iter().map(describe).collect();
    sort(&mut ports);
    ports
}

fn describe(port: serialport::SerialPortInfo) -> PortInfo {
    let (description, usb) = match port.port_type {
        SerialPortType::UsbPort(usb) => {
            let words: Vec<String> = [usb.manufacturer, usb.product].into_iter().flatten().collect();
            let description = if words.is_empty() { "USB".to_owned() } else { words.join(" ") };
            let serial = usb.serial_number.filter(|serial| !serial.is_empty());
            (Some(description), Some(UsbIdentity { vendor: usb.vid, product: usb.pid, serial }))
        }
        SerialPortType::BluetoothPort => (Some("Bluetooth".to_owned()), None),
        SerialPortType::PciPort | SerialPortType::Unknown => (None, None),
    };
    PortInfo { name: port.port_name, description, usb }
}

fn sort(ports: &mut [PortInfo]) {
    ports.sort_by_cached_key(|port| {
        let stem = port.name.trim_end_matches(|letter: char| letter.is_ascii_digit());
        (port.usb.is_none(), stem.to_owned(), port.name[stem.len()..].parse::<u32>().ok())
    });
}

/// An adapter as it was last seen.
#[derive(Clone, Debug)]
pub(super) struct KnownAdapter {
    pub identity: UsbIdentity,
    /// The other ports at that time, if known: none of them is this adapter.
    pub neighbours: Option<Vec<String>>,
}

impl KnownAdapter {
    /// Its present name, when that is certain. A guess could send commands to another device.
    pub fn find<'a>(&self, ports: &'a [PortInfo]) -> Option<&'a str> {
        if self.identity.serial.is_none() && self.neighbours.is_none() {
            return None;
        }
        let neighbours = self.neighbours.as_deref().unwrap_or_default();
        let alike: Vec<&PortInfo> =
            ports.iter().filter(|port| port.usb.as_ref() == Some(&self.identity)).collect();
        let mut candidates = alike.iter().filter(|port| !neighbours.contains(&port.name));
        match (candidates.next(), candidates.next()) {
            (Some(only), None) => Some(&only.name),
            _ => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn identity(serial: Option<&str>) -> UsbIdentity {
        UsbIdentity { vendor: 0x0403, product: 0x6001, serial: serial.map(str::to_owned) }
    }

    fn port(name: &str, usb: Option<UsbIdentity>) -> PortInfo {
        PortInfo { name: name.into(), description: None, usb }
    }

    #[test]
    fn com10_comes_after_com9() {
        let mut ports = [port("COM10", None), port("COM9", None), port("COM14", Some(identity(None)))];
        sort(&mut ports);
        assert_eq!(ports.map(|port| port.name), ["COM14", "COM9", "COM10"]);
    }

    #[test]
    fn an_adapter_is_found_by_its_serial_number() {
        let known = KnownAdapter { identity: identity(Some("A1")), neighbours: None };
        let ports = [port("COM3", Some(identity(Some("B2")))), port("COM7", Some(identity(Some("A1"))))];
        assert_eq!(known.find(&ports), Some("COM7"));
        assert_eq!(known.find(&ports[..1]), None);
    }

    #[test]
    fn a_twin_that_was_there_all_along_is_not_mistaken_for_it() {
        let ports = [port("COM4", Some(identity(None))), port("COM7", Some(identity(None)))];
        let known = KnownAdapter { identity: identity(None), neighbours: Some(vec!["COM4".into()]) };
        assert_eq!(known.find(&ports[..1]), None);
        assert_eq!(known.find(&ports), Some("COM7"));
        let from_last_week = KnownAdapter { identity: identity(None), neighbours: None };
        assert_eq!(from_last_week.find(&ports[..1]), None);
    }
}
