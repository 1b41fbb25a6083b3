//! The errors of ports and sockets.

use std::net::SocketAddr;

use super::Strangers;

/// A `detail` is the operating system's own wording.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum LinkError {
    #[error("{port} does not exist")]
    Missing { port: String },
    #[error("{port} is held by another program, or by another client of its server")]
    Busy { port: String },
    /// `group` owns the device file, where the system has groups.
    #[error("there is no permission to open {port}")]
    Denied { port: String, group: Option<String> },
    #[error("{port} is no serial port, or refuses the framing: {detail}")]
    Unusable { port: String, detail: String },
    #[error("{address} cannot be reached: {detail}")]
    Unreachable { address: String, detail: String },
    #[error("{address} is a host and a port number, but has no tcp:// before it")]
    NoScheme { address: String },
    #[error("{port} said {words:?} and closed the connection")]
    Rejected { port: String, words: String },
    #[error("{address} takes the connection, but not the line's settings")]
    NoRfc2217 { address: String },
    #[error("cannot listen on {address}: {detail}")]
    CannotListen { address: String, detail: String },
    #[error("another program is listening on {address}")]
    AddressInUse { address: String },
    #[error("{address} is not an address of this PC")]
    ForeignAddress { address: String },
    #[error("the system does not allow listening on {address}: {detail}")]
    ListeningRefused { address: String, detail: String },
    #[error("the gateway has not called {address}")]
    NotCalled { address: SocketAddr, strangers: Strangers },
    #[error("{port} went away while open, as an unplugged adapter or a closed socket does")]
    Lost { port: String },
    #[error("the port's output does not drain")]
    Blocked,
    #[error("cancelled")]
    Cancelled,
}

impl LinkError {
    /// Whether a link that failed in this way must be opened again.
    pub fn ends_link(&self) -> bool {
        matches!(self, Self::Lost { .. } | Self::Busy { .. } | Self::Rejected { .. })
    }
}
