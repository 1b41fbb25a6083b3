//! The addresses from which a gateway may call.

use std::fmt;
use std::net::IpAddr;
use std::str::FromStr;

/// One address, or all that share its first bits, as in `203.0.113.0/24`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Network {
    address: IpAddr,
    bits: u32,
}

/// Returns the address with its first bit uppermost, and how many bits it has.
fn as_number(address: IpAddr) -> (u128, u32) {
    match address {
        IpAddr::V4(address) => (u128::from(address.to_bits()) << 96, 32),
        IpAddr::V6(address) => (address.to_bits(), 128),
    }
}

impl Network {
    pub fn holds(self, caller: IpAddr) -> bool {
        let ((own, width), (other, other_width)) =
            (as_number(self.address), as_number(caller.to_canonical()));
        width == other_width && (own ^ other).leading_zeros() >= self.bits
    }
}

impl FromStr for Network {
    type Err = ();

    fn from_str(text: &str) -> Result<Self, ()> {
        let (address, bits) =
            text.split_once('/').map_or((text, None), |(address, bits)| (address, Some(bits)));
        let address = address.trim_matches(['[', ']']).parse::<IpAddr>().map_err(drop)?.to_canonical();
        let (_, width) = as_number(address);
        let bits = bits.map_or(Ok(width), str::parse).map_err(drop)?;
        if bits <= width { Ok(Self { address, bits }) } else { Err(()) }
    }
}

impl fmt::Display for Network {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match as_number(self.address) {
            (_, width) if width == self.bits => write!(out, "{}", self.address),
            _ => write!(out, "{}/{}", self.address, self.bits),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_network_holds_the_addresses_that_share_its_first_bits() {
        for (network, caller, is_held) in [
            ("203.0.113.7", "203.0.113.7", true),
            ("203.0.113.7", "203.0.113.6", false),
            ("203.0.113.0/25", "203.0.113.127", true),
            ("203.0.113.0/25", "203.0.113.128", false),
            ("203.0.113.0/24", "::ffff:203.0.113.9", true),
            ("0.0.0.0/0", "198.51.100.1", true),
            ("0.0.0.0/0", "2001:db8::1", false),
            ("2001:db8::/32", "2001:db8:7::1", true),
            ("2001:db8::/32", "2001:db9::1", false),
        ] {
            let holds = network.parse::<Network>().unwrap().holds(caller.parse().unwrap());
            assert_eq!(holds, is_held, "{network} {caller}");
        }
    }
}
