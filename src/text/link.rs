//! The errors and warnings of ports, modems and calls, in words.

use std::net::SocketAddr;

use super::{Explain, Problem, Text, problem, tr};
use crate::link::{
    AddressError, GatewayAddress, GatewayError, GatewayParts, LinkError, PortAddress, PortChange, Strangers,
};
use crate::modem::{ConnectError, Warning};

impl Explain for AddressError {
    fn explain(&self, text: Text) -> Problem {
        match self {
            Self::Empty => problem!(text, "error-port-empty"),
            Self::NotAName => problem!(text, "error-port-name"),
            Self::UnknownScheme(scheme) => problem!(text, "error-port-scheme", scheme = scheme),
            Self::NoHostAndPort => problem!(text, "error-port-host"),
            Self::Gateway(error) => error.explain(text),
        }
    }
}

impl Explain for GatewayError {
    fn explain(&self, text: Text) -> Problem {
        let most = GatewayAddress::LONGEST_ID;
        match self {
            Self::Address => problem!(text, "error-gateway-address"),
            Self::NoId => problem!(text, "error-gateway-no-id"),
            Self::Id => problem!(text, "error-gateway-id", most = most),
            Self::Allow => problem!(text, "error-gateway-allow", most = GatewayAddress::MOST_NETWORKS),
            Self::Heartbeat => problem!(text, "error-gateway-heartbeat", most = most),
            Self::Wait => problem!(text, "error-gateway-wait", most = *GatewayAddress::WAITS.end()),
            Self::UnknownOption => problem!(text, "error-gateway-option"),
        }
    }
}

impl Text {
    /// Returns what to enter in the gateway, one step to a line.
    pub fn gateway_steps(self, gateway: &GatewayAddress) -> String {
        let (text, port, address) = (self, gateway.socket.port().to_string(), gateway.socket.ip());
        let server = match address.is_unspecified() {
            true => tr!(text, "gateway-server-any", port = port.as_str()),
            false => tr!(text, "gateway-server-one", port = port.as_str(), address = address.to_string()),
        };
        tr!(text, "gateway-steps", server = server, port = port, id = gateway.id_text())
    }
}

fn not_called(text: Text, address: SocketAddr, strangers: Strangers) -> Problem {
    let (port, address) = (address.port().to_string(), address.to_string());
    match (strangers.barred, strangers.unknown) {
        (Some(caller), _) => {
            problem!(text, "error-gateway-barred", address = address, caller = caller.to_string())
        }
        (_, Some(caller)) => {
            problem!(text, "error-gateway-unknown", address = address, caller = caller.to_string())
        }
        (None, None) => problem!(text, "error-gateway-not-called", address = address, port = port),
    }
}

impl Explain for LinkError {
    fn explain(&self, text: Text) -> Problem {
        let system = std::env::consts::OS;
        match self {
            Self::Missing { port } => problem!(text, "error-port-missing", port = port, system = system),
            Self::Busy { port } if GatewayParts::of(port).is_some() => problem!(text, "error-gateway-busy"),
            Self::Busy { port } if port.parse().is_ok_and(|port: PortAddress| port.is_network()) => {
                problem!(text, "error-server-busy", port = port)
            }
            Self::Busy { port } => problem!(text, "error-port-busy", port = port, system = system),
            Self::Denied { port, group: Some(group) } if group != "root" => {
                problem!(text, "error-port-group", port = port, group = group)
            }
            Self::Denied { port, .. } => problem!(text, "error-port-denied", port = port),
            Self::Unusable { port, detail } => {
                problem!(text, "error-port-unusable", port = port, detail = detail)
            }
            Self::Unreachable { address, detail } => {
                problem!(text, "error-unreachable", address = address, detail = detail)
            }
            Self::NoScheme { address } => problem!(text, "error-port-no-scheme", address = address),
            Self::Rejected { port, words } => {
                problem!(text, "error-turned-away", port = port, words = words)
            }
            Self::NoRfc2217 { address } => problem!(text, "error-no-rfc2217", address = address),
            Self::CannotListen { address, detail } => {
                problem!(text, "error-cannot-listen", address = address, detail = detail)
            }
            Self::AddressInUse { address } => problem!(text, "error-listen-in-use", address = address),
            Self::ForeignAddress { address } => problem!(text, "error-listen-foreign", address = address),
            Self::ListeningRefused { address, detail } => {
                problem!(text, "error-listen-refused", address = address, detail = detail)
            }
            Self::NotCalled { address, strangers } => not_called(text, *address, *strangers),
            Self::Lost { port } if GatewayParts::of(port).is_some() => problem!(text, "error-gateway-lost"),
            Self::Lost { port } => problem!(text, "error-port-lost", port = port),
            Self::Blocked => problem!(text, "error-output-blocked"),
            Self::Cancelled => problem!(text, "error-cancelled"),
        }
    }
}

impl Explain for ConnectError {
    fn explain(&self, text: Text) -> Problem {
        match self {
            Self::Link(error) => error.explain(text),
            Self::ModemSilent => problem!(text, "error-modem-silent"),
            Self::InitRefused { command } => problem!(text, "error-init-refused", command = command),
            Self::SimMissing => problem!(text, "error-sim-missing"),
            Self::SimLocked { wants } => problem!(text, "error-sim-locked", wants = wants),
            Self::SimNotReady => problem!(text, "error-sim-not-ready"),
            Self::PinRefused => problem!(text, "error-pin-refused"),
            Self::PinUnconfirmed => problem!(text, "error-pin-unconfirmed"),
            Self::PinWithheld => problem!(text, "error-pin-withheld"),
            Self::PinUnrecorded { path } => problem!(text, "error-pin-unrecorded", path = path),
            Self::NoNetwork => problem!(text, "error-no-network"),
            Self::RegistrationDenied => problem!(text, "error-registration-denied"),
            Self::NoCallService => problem!(text, "error-no-call-service"),
            Self::Busy => problem!(text, "error-busy"),
            Self::NoAnswer => problem!(text, "error-no-answer"),
            Self::NoDialTone => problem!(text, "error-no-dial-tone"),
            Self::NoCarrier => problem!(text, "error-no-carrier"),
            Self::DialRefused => problem!(text, "error-dial-refused"),
            Self::DialBarred => problem!(text, "error-dial-barred"),
            Self::CallDropped => problem!(text, "error-call-dropped"),
            Self::HangUpUnconfirmed => problem!(text, "error-hang-up"),
            Self::NoModem => problem!(text, "error-no-modem"),
            Self::NobodyCalled => problem!(text, "error-nobody-called"),
            Self::SmsRefused(answer) => problem!(text, "error-sms-refused", answer = answer),
            Self::SmsUnconfirmed => problem!(text, "error-sms-unconfirmed"),
        }
    }
}

impl Explain for Warning {
    fn explain(&self, text: Text) -> Problem {
        match self {
            Self::Port(PortChange::Moved { named, used }) => {
                problem!(text, "error-port-moved", named = named, used = used)
            }
            Self::Port(PortChange::OtherAdapter { port }) => {
                problem!(text, "error-other-adapter", port = port)
            }
            Self::BehindGateway => problem!(text, "error-behind-gateway"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::store::Language;

    #[test]
    fn three_port_troubles_have_three_remedies() {
        for text in Language::ALL.map(Text) {
            let port = || "/dev/ttyUSB0".to_owned();
            let errors = [
                LinkError::Denied { port: port(), group: Some("uucp".into()) },
                LinkError::Busy { port: port() },
                LinkError::Missing { port: port() },
            ];
            let [denied, busy, missing] = errors.map(|error| error.explain(text).remedy);
            assert!(denied.contains("uucp") && busy != missing);
            assert!(cfg!(windows) || (busy.contains("ModemManager") && missing.contains("brltty")));
        }
    }

    #[test]
    fn a_server_is_not_explained_as_an_adapter() {
        for text in Language::ALL.map(Text) {
            let busy = LinkError::Busy { port: "tcp://router:4001".into() }.explain(text);
            assert!(busy.what.contains("client") && !busy.remedy.contains("ModemManager"));
            let bare = LinkError::NoScheme { address: "router:4001".into() }.explain(text);
            assert!(bare.remedy.contains("tcp://router:4001"));
        }
    }
}
