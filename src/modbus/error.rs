//! The errors of Modbus requests.

use super::Slave;
use crate::modem::{ConnectError, Interruption};

/// A slave's reason for refusing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Exception(pub u8);

impl Exception {
    pub const BAD_FUNCTION: Self = Self(1);
    pub const BAD_ADDRESS: Self = Self(2);
    /// The slave has not carried out the request, and wants it again later.
    pub const BUSY: Self = Self(6);
    /// A gateway has passed the request on, and had no reply.
    pub const NO_RESPONSE: Self = Self(11);

    /// Whether the request itself is at fault, so that a retry would be refused again.
    pub fn is_permanent(self) -> bool {
        (1..=3).contains(&self.0)
    }

    /// Whether it comes from a gateway, in place of a slave that is not there.
    pub fn is_of_gateway(self) -> bool {
        matches!(self.0, 10 | 11)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum ModbusError {
    #[error(transparent)]
    Connect(#[from] ConnectError),
    #[error("slave {0} does not answer")]
    NoReply(Slave),
    #[error("slave {0} sent no intact answer to the request")]
    BadReply(Slave),
    #[error("slave {0} refused with {1:?}")]
    Exception(Slave, Exception),
    #[error("slave {0} was sent a write, and neither its reply nor reading back confirms it")]
    Unconfirmed(Slave),
    #[error("a long write failed after {0} values: {1}")]
    Partly(usize, Box<ModbusError>),
}

impl ModbusError {
    /// Returns whether the slave itself has answered, if only to refuse.
    pub fn is_refusal(&self) -> bool {
        matches!(self, Self::Exception(_, exception) if !exception.is_of_gateway())
    }

    /// Returns whether the request may have reached its slave, and only the reply been lost.
    pub(super) fn leaves_write_in_doubt(&self) -> bool {
        self.is_bad_line() || matches!(self, Self::Exception(_, Exception::NO_RESPONSE))
    }

    /// Ignores `Unconfirmed`, for a caller that checks the write in its own way.
    pub fn unless_unconfirmed(self) -> Result<(), Self> {
        if matches!(self, Self::Unconfirmed(_)) { Ok(()) } else { Err(self) }
    }
}

impl Interruption for ModbusError {
    fn connect_error(&self) -> Option<&ConnectError> {
        match self {
            Self::Connect(error) => Some(error),
            Self::Partly(_, cause) => cause.connect_error(),
            _ => None,
        }
    }

    fn is_bad_line(&self) -> bool {
        matches!(self, Self::NoReply(_) | Self::BadReply(_))
    }
}
