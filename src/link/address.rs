//! What the user types as a port.

use std::fmt;
use std::net::SocketAddr;
use std::str::FromStr;
use std::sync::Arc;

use super::{Cancel, GatewayAddress, GatewayError, GatewayParts, LinkError};

const MAX_LENGTH: usize = 260;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum PortAddress {
    /// `COM14` or a device path.
    Serial(String),
    /// `host:port`, with an IPv6 host in brackets.
    Tcp(String),
    /// `host:port` of a server that is also sent the line's settings.
    Rfc2217(String),
    /// A gateway that calls this PC.
    Listen(Arc<GatewayAddress>),
    /// A simulated device; the text after `demo://` says which.
    Demo(String),
    /// The station has no device, as a watched file has none. It is written as nothing.
    None,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum AddressError {
    Empty,
    NotAName,
    UnknownScheme(String),
    NoHostAndPort,
    Gateway(GatewayError),
}

impl PortAddress {
    pub fn is_network(&self) -> bool {
        matches!(self, Self::Tcp(_) | Self::Rfc2217(_) | Self::Listen(_))
    }

    pub fn gateway(&self) -> Option<&GatewayAddress> {
        if let Self::Listen(gateway) = self { Some(gateway) } else { None }
    }

    /// Returns the port as the user would type it. `Display` leaves out a gateway's ID.
    pub fn reveal(&self) -> String {
        self.gateway().map_or_else(|| self.to_string(), GatewayAddress::reveal)
    }

    /// Returns a text that tells this port from others, and holds no secret.
    pub fn label(&self) -> String {
        self.gateway().map_or_else(|| self.to_string(), GatewayAddress::identity)
    }

    /// Looks up where a serial server is. Any other port has no address.
    pub fn addresses(&self, cancel: &Cancel) -> Result<Vec<SocketAddr>, LinkError> {
        match self {
            Self::Tcp(address) | Self::Rfc2217(address) => super::tcp::look_up(address, cancel),
            Self::Serial(_) | Self::Listen(_) | Self::Demo(_) | Self::None => Ok(Vec::new()),
        }
    }

    /// Returns a key that is equal for every spelling of one port.
    pub fn identity(&self) -> String {
        match self {
            Self::Serial(name) => super::serial::real_name(name),
            Self::Tcp(address) | Self::Rfc2217(address) => address.to_lowercase(),
            Self::Listen(_) | Self::Demo(_) | Self::None => self.label(),
        }
    }
}

impl FromStr for PortAddress {
    type Err = AddressError;

    fn from_str(text: &str) -> Result<Self, AddressError> {
        let text = text.trim();
        if text.is_empty() {
            return Err(AddressError::Empty);
        }
        let gateway = GatewayParts::of(text);
        let longest = if gateway.is_some() { GatewayAddress::LONGEST_TEXT } else { MAX_LENGTH };
        if text.len() > longest || text.chars().any(char::is_control) {
            return Err(AddressError::NotAName);
        }
        if let Some(parts) = gateway {
            return Ok(Self::Listen(Arc::new(parts.check().map_err(AddressError::Gateway)?)));
        }
        let Some((scheme, rest)) = text.split_once("://") else {
            return Ok(Self::Serial(com_name(text).unwrap_or_else(|| text.to_owned())));
        };
        match scheme.to_ascii_lowercase().as_str() {
            "tcp" => host_and_port(rest).map(Self::Tcp),
            "rfc2217" => host_and_port(rest).map(Self::Rfc2217),
            "demo" => Ok(Self::Demo(rest.to_owned())),
            _ => Err(AddressError::UnknownScheme(scheme.to_owned())),
        }
    }
}

/// Gives `com14`, `COM14:` and `\\.\COM14` one spelling, so that they share a thread.
fn com_name(text: &str) -> Option<String> {
    let upper = text.to_ascii_uppercase();
    let bare = upper.trim_start_matches(r"\\.\").trim_end_matches(':');
    let number: u16 = bare.strip_prefix("COM")?.trim_start().parse().ok()?;
    Some(format!("COM{number}"))
}

/// Whether the name of a serial port is rather a network address without its `tcp://`.
pub(super) fn lacks_scheme(name: &str) -> bool {
    host_and_port(name).is_ok() && name.split(':').next().and_then(com_name).is_none()
}

fn host_and_port(text: &str) -> Result<String, AddressError> {
    let text = text.trim_end_matches('/');
    let (host, port) = text.rsplit_once(':').ok_or(AddressError::NoHostAndPort)?;
    let host_is_valid = !host.is_empty() && !host.contains([' ', '/']);
    match port.parse::<u16>() {
        Ok(1..) if host_is_valid => Ok(text.to_owned()),
        _ => Err(AddressError::NoHostAndPort),
    }
}

impl fmt::Display for PortAddress {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Serial(name) => out.write_str(name),
            Self::Tcp(address) => write!(out, "tcp://{address}"),
            Self::Rfc2217(address) => write!(out, "rfc2217://{address}"),
            Self::Listen(gateway) => gateway.fmt(out),
            Self::Demo(name) => write!(out, "demo://{name}"),
            Self::None => Ok(()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spellings_of_one_port_agree() {
        for text in ["COM14", "com14", " COM14: ", r"\\.\COM14", "com 14"] {
            assert_eq!(text.parse(), Ok(PortAddress::Serial("COM14".into())), "{text}");
        }
    }

    #[test]
    fn addresses_survive_being_written() {
        for text in ["/dev/ttyUSB0", "tcp://router:4001", "tcp://[::1]:4001", "demo://"] {
            assert_eq!(text.parse::<PortAddress>().unwrap().to_string(), text);
        }
    }

    #[test]
    fn mistakes_are_told_apart() {
        let error = |text: &str| text.parse::<PortAddress>().unwrap_err();
        assert_eq!(error("  "), AddressError::Empty);
        assert_eq!(error("COM\r1"), AddressError::NotAName);
        assert_eq!(error("http://a:1"), AddressError::UnknownScheme("http".into()));
        for text in ["tcp://router", "tcp://:1", "tcp://a:0", "tcp://a:70000"] {
            assert_eq!(error(text), AddressError::NoHostAndPort, "{text}");
        }
    }
}
