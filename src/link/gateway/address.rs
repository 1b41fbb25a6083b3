//! The text of a listening port: `listen://ADDRESS:PORT/ID?allow=…&heartbeat=…&wait=…`.

use std::fmt::{self, Write};
use std::net::{IpAddr, SocketAddr};
use std::ops::RangeInclusive;
use std::time::Duration;

use super::network::Network;

const SCHEME: &str = "listen://";
const HIDDEN_ID: &str = "***";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GatewayError {
    Address,
    NoId,
    Id,
    Allow,
    Heartbeat,
    Wait,
    UnknownOption,
}

/// The pieces of the text, unchecked, as the form edits them.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct GatewayParts {
    pub address: String,
    pub id: String,
    pub allow: String,
    pub heartbeat: String,
    pub wait: String,
    /// These options are unknown or repeated.
    others: Vec<String>,
}

impl GatewayParts {
    /// Returns nothing for another kind of port.
    pub fn of(port: &str) -> Option<Self> {
        let (scheme, rest) = port.trim_start().split_at_checked(SCHEME.len())?;
        if !scheme.eq_ignore_ascii_case(SCHEME) {
            return None;
        }
        let (path, options) = rest.split_once('?').unwrap_or((rest, ""));
        let (address, id) = path.split_once('/').unwrap_or((path, ""));
        let mut parts = Self { address: address.to_owned(), id: id.to_owned(), ..Self::default() };
        for option in options.split('&').filter(|option| !option.is_empty()) {
            let (key, value) = option.split_once('=').unwrap_or((option, ""));
            let part = match key {
                "allow" => Some(&mut parts.allow),
                "heartbeat" => Some(&mut parts.heartbeat),
                "wait" => Some(&mut parts.wait),
                _ => None,
            };
            match part.filter(|part| part.is_empty() && !value.is_empty()) {
                Some(part) => value.clone_into(part),
                None => parts.others.push(option.to_owned()),
            }
        }
        Some(parts)
    }

    /// Returns the port's text. No character of one part can spill into the next.
    pub fn joined(&self) -> String {
        let options = [("allow", &self.allow), ("heartbeat", &self.heartbeat), ("wait", &self.wait)];
        let given = options.into_iter().filter(|(_, value)| !value.is_empty());
        let given = given.map(|(key, value)| format!("{key}={}", value.replace('&', "%26")));
        let options: Vec<String> = given.chain(self.others.iter().cloned()).collect();
        let (address, id) = (self.address.replace(['/', '?'], ""), self.id.replace('?', "%3F"));
        format!("{SCHEME}{address}/{id}{}{}", if options.is_empty() { "" } else { "?" }, options.join("&"))
    }

    pub fn check(&self) -> Result<GatewayAddress, GatewayError> {
        let socket = self.address.trim().to_lowercase().replace("localhost:", "127.0.0.1:").parse();
        let socket =
            socket.ok().filter(|socket: &SocketAddr| socket.port() != 0).ok_or(GatewayError::Address)?;
        let id = marker(&self.id, GatewayError::Id)?.ok_or(GatewayError::NoId)?;
        let networks = self.allow.split([',', ' ']).filter(|network| !network.is_empty());
        let allowed: Option<Vec<Network>> = networks.map(|network| network.parse().ok()).collect();
        let is_valid = |allowed: &Vec<Network>| {
            allowed.len() <= GatewayAddress::MOST_NETWORKS && allowed.is_empty() == self.allow.is_empty()
        };
        let allowed = allowed.filter(is_valid).ok_or(GatewayError::Allow)?;
        let heartbeat = marker(&self.heartbeat, GatewayError::Heartbeat)?;
        let wait = match self.wait.trim() {
            "" => GatewayAddress::USUAL_WAIT,
            seconds => {
                let seconds = seconds.parse().ok().filter(|seconds| GatewayAddress::WAITS.contains(seconds));
                Duration::from_secs(seconds.ok_or(GatewayError::Wait)?)
            }
        };
        if !self.others.is_empty() {
            return Err(GatewayError::UnknownOption);
        }
        Ok(GatewayAddress { socket, id, allowed, heartbeat, wait })
    }
}

/// Reads an ID or a heartbeat. The loss of one control character could pass a device's checksum, so that is refused.
fn marker(text: &str, invalid: GatewayError) -> Result<Option<Vec<u8>>, GatewayError> {
    match unescaped(text.trim().as_bytes()) {
        bytes if bytes.len() > GatewayAddress::LONGEST_ID || matches!(bytes[..], [..b' ']) => Err(invalid),
        bytes => Ok(Some(bytes).filter(|bytes| !bytes.is_empty())),
    }
}

/// A `%` stands for itself unless two hexadecimal digits follow.
fn unescaped(mut text: &[u8]) -> Vec<u8> {
    let digit = |byte: &u8| char::from(*byte).to_digit(16);
    let mut bytes = Vec::new();
    loop {
        let (byte, rest) = match text {
            [b'%', high, low, rest @ ..] if let Some((high, low)) = digit(high).zip(digit(low)) => {
                ((high * 16 + low) as u8, rest)
            }
            [byte, rest @ ..] => (*byte, rest),
            [] => return bytes,
        };
        bytes.push(byte);
        text = rest;
    }
}

fn escaped(bytes: &[u8]) -> String {
    let mut text = String::new();
    for &byte in bytes {
        match byte {
            b'!'..=b'~' if !b"%?&".contains(&byte) => text.push(char::from(byte)),
            _ => _ = write!(text, "%{byte:02X}"),
        }
    }
    text
}

/// Where a gateway calls, and how it is known. Only [`Self::reveal`] and [`Self::id_text`] show its ID.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct GatewayAddress {
    pub socket: SocketAddr,
    pub(super) id: Vec<u8>,
    /// An empty list allows every caller.
    allowed: Vec<Network>,
    /// The gateway sends this now and then, besides its ID.
    pub(super) heartbeat: Option<Vec<u8>>,
    /// Work that needs the gateway waits so long for its call.
    pub wait: Duration,
}

impl GatewayAddress {
    pub const LONGEST_ID: usize = 64;
    pub const USUAL_WAIT: Duration = Duration::from_secs(120);
    pub const MOST_NETWORKS: usize = 16;
    /// A wait lasts so many seconds.
    pub const WAITS: RangeInclusive<u64> = 1..=86_400;
    pub(in crate::link) const LONGEST_TEXT: usize = 1200;

    pub fn reveal(&self) -> String {
        let allowed: Vec<String> = self.allowed.iter().map(Network::to_string).collect();
        let wait = Some(self.wait).filter(|wait| *wait != Self::USUAL_WAIT);
        let parts = GatewayParts {
            address: self.socket.to_string(),
            id: self.id_text(),
            allow: allowed.join(","),
            heartbeat: self.heartbeat.as_deref().map(escaped).unwrap_or_default(),
            wait: wait.map(|wait| wait.as_secs().to_string()).unwrap_or_default(),
            others: Vec::new(),
        };
        parts.joined()
    }

    pub fn id_text(&self) -> String {
        escaped(&self.id)
    }

    /// Returns a key that is the same for every station behind this gateway, and does not hold its ID.
    pub(in crate::link) fn identity(&self) -> String {
        let digest = crc::Crc::<u32>::new(&crc::CRC_32_ISCSI).checksum(&self.id);
        format!("{SCHEME}{}/{digest:08x}", self.socket)
    }

    pub(super) fn allows(&self, caller: IpAddr) -> bool {
        self.allowed.is_empty() || self.allowed.iter().any(|network| network.holds(caller))
    }

    /// Returns the texts that the gateway may put among the device's bytes.
    pub(super) fn markers(&self) -> impl Iterator<Item = &[u8]> {
        std::iter::once(&self.id[..]).chain(self.heartbeat.as_deref())
    }

    /// Returns whether the ID or the heartbeat could well be part of a number or a word in a device's reply.
    pub fn is_easily_mistaken(&self) -> bool {
        let is_numeric = |marker: &[u8]| marker.iter().all(|byte| matches!(byte, b'0'..=b'9' | b' '));
        self.markers().any(|marker| marker.len() < if is_numeric(marker) { 8 } else { 3 })
    }
}

impl fmt::Display for GatewayAddress {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{SCHEME}{}/{HIDDEN_ID}", self.socket)
    }
}

impl fmt::Debug for GatewayAddress {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> Result<GatewayAddress, GatewayError> {
        GatewayParts::of(text).unwrap().check()
    }

    #[test]
    fn an_address_survives_being_written_and_shows_its_id_only_on_request() {
        for text in [
            "listen://0.0.0.0:7000/SERRA-01",
            "listen://[::]:7000/a/b%00%FF%3F%25?allow=203.0.113.0/24,2001:db8::1&heartbeat=a%26b%0D&wait=600",
        ] {
            assert_eq!(read(text).unwrap().reveal(), text);
        }
        let address = read("LISTEN://localhost:7000/50% off").unwrap();
        assert_eq!(address.id, b"50% off");
        assert_eq!(
            format!("{address} {address:?}"),
            "listen://127.0.0.1:7000/*** listen://127.0.0.1:7000/***"
        );
    }

    #[test]
    fn mistakes_are_told_apart() {
        let long = format!("0.0.0.0:7000/{}", "x".repeat(65));
        for (text, error) in [
            ("0.0.0.0/ID", GatewayError::Address),
            (":7000/ID", GatewayError::Address),
            ("0.0.0.0:0/ID", GatewayError::Address),
            ("farm.example:7000/ID", GatewayError::Address),
            ("0.0.0.0:7000", GatewayError::NoId),
            (&long, GatewayError::Id),
            ("0.0.0.0:7000/ID?allow=10.0.0.0/33", GatewayError::Allow),
            ("0.0.0.0:7000/ID?heartbeat=%00", GatewayError::Heartbeat),
            ("0.0.0.0:7000/ID?wait=0", GatewayError::Wait),
            ("0.0.0.0:7000/ID?alow=10.0.0.1", GatewayError::UnknownOption),
            ("0.0.0.0:7000/ID?allow=", GatewayError::UnknownOption),
            ("0.0.0.0:7000/ID?allow=10.0.0.1&allow=10.0.0.2", GatewayError::UnknownOption),
        ] {
            assert_eq!(read(&format!("listen://{text}")), Err(error), "{text}");
        }
    }

    #[test]
    fn what_is_typed_into_one_part_stays_there() {
        let parts = GatewayParts {
            address: "0.0.0.0:7000/".into(),
            id: "a?allow=10.0.0.1".into(),
            heartbeat: "b&wait=5".into(),
            ..GatewayParts::default()
        };
        let address = read(&parts.joined()).unwrap();
        assert_eq!(address.markers().collect::<Vec<_>>(), [&b"a?allow=10.0.0.1"[..], b"b&wait=5"]);
    }
}
