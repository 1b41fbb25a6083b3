//! Real serial ports and pseudo-terminals.

use std::io::{self, Read, Write};
use std::time::{Duration, Instant};

use serialport::ClearBuffer;

use super::adapter::{self, Choice};
use super::address::lacks_scheme;
use super::{
    Cancel, DataBits, Flow, Framing, Link, LinkError, Parity, Port, PortChange, PortInfo, StopBits,
    UsbIdentity, list_ports,
};

/// On closing, a last short frame gets this long to leave. What flow control still holds back is then discarded.
const DRAIN_TIMEOUT: Duration = Duration::from_millis(200);

pub struct SerialPort {
    name: String,
    framing: Framing,
    /// The port that was last opened or, before that, the one that the user named.
    choice: Choice,
}

impl SerialPort {
    /// `adapter` is what was behind `name` on an earlier day, if known.
    pub fn new(name: &str, framing: Framing, adapter: Option<UsbIdentity>) -> Self {
        let choice = Choice { name: name.to_owned(), change: None, present: adapter.clone(), known: adapter };
        Self { name: name.to_owned(), framing, choice }
    }
}

impl Port for SerialPort {
    fn open(&mut self, _: &Cancel) -> Result<Box<dyn Link>, LinkError> {
        let ports = list_ports();
        self.choice = adapter::choose(&self.name, &real_name(&self.name), self.choice.known.as_ref(), &ports);
        let name = &self.choice.name;
        let open = |framing: Framing| {
            open_native(name, &framing.on_port())
                .map(|port| (port, framing))
                .map_err(|error| classify(name, &error, &ports))
        };
        let (port, framing) = match open(self.framing) {
            Err(LinkError::Unusable { .. }) if self.framing.data_bits == DataBits::Seven => {
                open(self.framing.without_seven_bits())
            }
            opened => opened,
        }?;

        let lacks_seven = framing != self.framing;
        let mut link = SerialLink::new(port, name, framing);
        link.lacks_seven = lacks_seven;
        Ok(Box::new(link))
    }

    fn names(&self) -> Vec<String> {
        let mut names = vec![self.name.clone(), real_name(&self.choice.name)];
        // A serial number that others share still counts here: it can only withhold a PIN.
        if let Some(UsbIdentity { vendor, product, serial, .. }) = self.choice.present.clone() {
            names.push(format!("usb:{vendor:04x}:{product:04x}:{}", serial.unwrap_or_default()));
        }
        names.dedup();
        names
    }

    fn adapter(&self) -> Option<UsbIdentity> {
        self.choice.known.clone()
    }

    fn change(&self) -> Option<PortChange> {
        self.choice.change.clone()
    }
}

pub(super) fn real_name(name: &str) -> String {
    let path = cfg!(unix).then(|| std::fs::canonicalize(name).ok()).flatten();
    path.map_or_else(|| name.to_owned(), |path| path.to_string_lossy().into_owned())
}

fn native_framing(framing: &Framing) -> (serialport::Parity, serialport::StopBits, serialport::FlowControl) {
    let parity = match framing.parity {
        Parity::None => serialport::Parity::None,
        Parity::Even => serialport::Parity::Even,
        Parity::Odd => serialport::Parity::Odd,
    };
    let stop_bits = match framing.stop_bits {
        StopBits::One => serialport::StopBits::One,
        StopBits::Two => serialport::StopBits::Two,
    };
    let flow = match framing.flow {
        Flow::None => serialport::FlowControl::None,
        Flow::RtsCts => serialport::FlowControl::Hardware,
        Flow::XonXoff => serialport::FlowControl::Software,
    };
    (parity, stop_bits, flow)
}

fn native_data_bits(framing: &Framing) -> serialport::DataBits {
    if framing.data_bits == DataBits::Seven {
        serialport::DataBits::Seven
    } else {
        serialport::DataBits::Eight
    }
}

fn open_native(name: &str, framing: &Framing) -> serialport::Result<Box<dyn serialport::SerialPort>> {
    let (parity, stop_bits, flow) = native_framing(framing);
    let builder = serialport::new(name, framing.baud.bits_per_second())
        .data_bits(native_data_bits(framing))
        .parity(parity)
        .stop_bits(stop_bits)
        .flow_control(flow);
    // A pseudo-terminal's exclusive flag outlives a killed process and would lock out the next run.
    // The advisory lock that remains still keeps a second Campo away.
    #[cfg(unix)]
    if real_name(name).starts_with("/dev/pts/") {
        let mut port = builder.open_native()?;
        port.set_exclusive(false)?;
        return Ok(Box::new(port));
    }
    builder.open()
}

fn classify(name: &str, error: &serialport::Error, ports: &[PortInfo]) -> LinkError {
    use serialport::ErrorKind::{Io, NoDevice};
    let port = name.to_owned();
    match error.kind() {
        _ if lacks_scheme(name) => LinkError::NoScheme { address: port },
        Io(io::ErrorKind::NotFound) => LinkError::Missing { port },
        Io(io::ErrorKind::PermissionDenied) => LinkError::Denied { group: owning_group(name), port },
        // serialport reports "in use" this way everywhere, and on Windows "not there" as well.
        NoDevice if cfg!(windows) && !ports.iter().any(|known| known.name == name) => {
            LinkError::Missing { port }
        }
        NoDevice | Io(io::ErrorKind::WouldBlock) => LinkError::Busy { port },
        _ => LinkError::Unusable { port, detail: error.to_string() },
    }
}

#[cfg(unix)]
fn owning_group(path: &str) -> Option<String> {
    use std::os::unix::fs::MetadataExt;
    let id = std::fs::metadata(path).ok()?.gid();
    Some(nix::unistd::Group::from_gid(id.into()).ok()??.name)
}

#[cfg(not(unix))]
fn owning_group(_: &str) -> Option<String> {
    None
}

struct SerialLink {
    port: Box<dyn serialport::SerialPort>,
    name: String,
    framing: Framing,
    /// The adapter has refused seven data bits, which are sent as eight from then on.
    lacks_seven: bool,
}

impl SerialLink {
    fn new(port: Box<dyn serialport::SerialPort>, name: &str, framing: Framing) -> Self {
        let mut link = Self { port, name: name.to_owned(), framing, lacks_seven: false };
        link.raise_lines();
        _ = link.port.clear(ClearBuffer::Input);
        link
    }

    /// Raises DTR and RTS, where the port has them. Windows lowers both on opening and at each change of settings, and
    /// many devices stay silent then.
    fn raise_lines(&mut self) {
        self.set_dtr(true);
        if self.framing.flow != Flow::RtsCts {
            self.set_rts(!self.framing.rs485_rts);
        }
    }

    fn transfer(
        &mut self,
        wait: Duration,
        operation: impl FnOnce(&mut dyn serialport::SerialPort) -> io::Result<usize>,
    ) -> io::Result<usize> {
        // Windows counts whole milliseconds, and takes zero as "for ever" when writing.
        let wait = wait.max(Duration::from_millis(1));
        if self.port.timeout() != wait {
            self.port.set_timeout(wait)?;
        }
        operation(&mut *self.port)
    }

    fn lost(&self) -> LinkError {
        LinkError::Lost { port: self.name.clone() }
    }
}

/// Whether an error only says that nothing moved in time.
pub(super) fn is_idle(error: &io::Error) -> bool {
    matches!(error.kind(), io::ErrorKind::TimedOut | io::ErrorKind::WouldBlock | io::ErrorKind::Interrupted)
}

impl Link for SerialLink {
    fn read(&mut self, buffer: &mut [u8], wait: Duration) -> Result<usize, LinkError> {
        // Not every Windows driver returns at the first byte: some wait to fill the buffer.
        let wanted = if cfg!(windows) {
            (self.port.bytes_to_read().unwrap_or(0) as usize).max(1).min(buffer.len())
        } else {
            buffer.len()
        };
        match self.transfer(wait, |port| Read::read(port, &mut buffer[..wanted])) {
            Err(error) if is_idle(&error) => Ok(0),
            // An unplugged adapter is always readable and always empty.
            Ok(0) | Err(_) => Err(self.lost()),
            Ok(count) => {
                buffer[..count].iter_mut().for_each(|byte| *byte = self.framing.incoming(*byte));
                Ok(count)
            }
        }
    }

    fn write(&mut self, bytes: &[u8], wait: Duration) -> Result<usize, LinkError> {
        let bytes: Vec<u8> = bytes.iter().map(|&byte| self.framing.outgoing(byte)).collect();
        let steering = self.framing.rs485_rts && self.port.write_request_to_send(true).is_ok();
        // Some Windows drivers finish a write only once it is sent, and a timeout would break up the frame.
        let (start, wait) =
            (Instant::now(), wait + self.framing.time_for(if cfg!(windows) { bytes.len() } else { 0 }));
        let written = self.transfer(wait, |port| Write::write(port, &bytes));
        if steering {
            // The wait goes by the clock, because draining never returns on a blocked port.
            let on_wire = self.framing.time_for(written.as_ref().map_or(0, |count| count + 1));
            std::thread::sleep(on_wire.saturating_sub(start.elapsed()));
            _ = self.port.write_request_to_send(false);
        }
        match written {
            Ok(count) => Ok(count),
            Err(error) if is_idle(&error) => Ok(0),
            Err(_) => Err(self.lost()),
        }
    }

    fn reframe(&mut self, framing: Framing) -> bool {
        let old = self.framing.on_port();
        if framing.data_bits == DataBits::Seven && old.data_bits != DataBits::Seven && !self.lacks_seven {
            self.lacks_seven = self.port.set_data_bits(native_data_bits(&framing)).is_err();
        }
        self.framing = if self.lacks_seven { framing.without_seven_bits() } else { framing };
        let framing = self.framing.on_port();
        let (parity, stop_bits, flow) = native_framing(&framing);
        // Only what differs is set, since some drivers drop the bytes in transit at each change.
        let back_to_eight = (old.data_bits, framing.data_bits) == (DataBits::Seven, DataBits::Eight);
        let changed = (!back_to_eight || self.port.set_data_bits(native_data_bits(&framing)).is_ok())
            && (old.baud == framing.baud || self.port.set_baud_rate(framing.baud.bits_per_second()).is_ok())
            && (old.parity == framing.parity || self.port.set_parity(parity).is_ok())
            && (old.stop_bits == framing.stop_bits || self.port.set_stop_bits(stop_bits).is_ok())
            && (old.flow == framing.flow || self.port.set_flow_control(flow).is_ok());
        if old != framing {
            self.raise_lines();
        }
        changed
    }

    fn set_dtr(&mut self, high: bool) {
        _ = self.port.write_data_terminal_ready(high);
    }

    fn set_rts(&mut self, high: bool) {
        _ = self.port.write_request_to_send(high);
    }

    fn carrier(&mut self) -> Option<bool> {
        self.port.read_carrier_detect().ok()
    }
}

impl Drop for SerialLink {
    fn drop(&mut self) {
        // Closing waits for the output to drain: half a minute on Linux if flow control holds it.
        if self.framing.flow != Flow::None {
            let start = Instant::now();
            while self.port.bytes_to_write().is_ok_and(|left| left > 0) && start.elapsed() < DRAIN_TIMEOUT {
                std::thread::sleep(Duration::from_millis(5));
            }
            _ = self.port.clear(ClearBuffer::Output);
        }
    }
}

#[cfg(test)]
mod tests;
