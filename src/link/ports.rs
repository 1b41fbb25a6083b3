//! The PC's serial ports.

use serialport::SerialPortType;

use super::UsbIdentity;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PortInfo {
    pub name: String,
    /// Maker and model, where the system knows them.
    pub description: Option<String>,
    pub usb: Option<UsbIdentity>,
}

/// Lists USB adapters first, and COM9 before COM10.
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
            (
                Some(description),
                Some(UsbIdentity { vendor: usb.vid, product: usb.pid, serial, shared: false }),
            )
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

#[cfg(test)]
mod tests {
    use super::*;

    fn port(name: &str, usb: Option<UsbIdentity>) -> PortInfo {
        PortInfo { name: name.into(), description: None, usb }
    }

    #[test]
    fn com10_comes_after_com9() {
        let usb = UsbIdentity { vendor: 0x0403, product: 0x6001, serial: None, shared: false };
        let mut ports = [port("COM10", None), port("COM9", None), port("COM14", Some(usb))];
        sort(&mut ports);
        assert_eq!(ports.map(|port| port.name), ["COM14", "COM9", "COM10"]);
    }
}
