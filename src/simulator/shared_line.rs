//! Two kinds of device on one RS-485 line. Each hears all that the PC sends.

use super::{Burst, Device};
use crate::link::{Framing, Moment};

pub struct SharedLine<A, B>(pub A, pub B);

impl<A: Device, B: Device> Device for SharedLine<A, B> {
    fn receive(&mut self, at: Moment, byte: u8) -> Option<Burst> {
        [self.0.receive(at, byte), self.1.receive(at, byte)].into_iter().flatten().reduce(Burst::then)
    }

    fn understands(&mut self, framing: &Framing) -> bool {
        self.0.understands(framing) | self.1.understands(framing)
    }
}
