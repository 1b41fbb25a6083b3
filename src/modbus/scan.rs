//! Finding the slaves on a bus whose settings are known.

use std::collections::BTreeMap;
use std::time::Duration;

use super::{Block, Master, ModbusError, Probe, Slave};

/// A scan gives each address this long on a cable.
pub const SCAN_WAIT: Duration = Duration::from_millis(100);
/// A gateway asks one slave at a time, so one that keeps silent about absent slaves gets at least this long for each.
const GATEWAY_WAIT: Duration = Duration::from_millis(300);

/// Is told of each address, with the values that a slave there gave. A slave that refused gave none.
pub type TellScan<'a> = &'a mut dyn FnMut(Slave, Option<&[u16]>);

impl Master<'_> {
    /// Asks each address for `question`, and gives it `wait` to answer. Replies carry their address, so a slower slave
    /// is still noticed, and asked again at leisure.
    pub fn scan(
        &mut self,
        addresses: &[Slave],
        question: Block,
        wait: Duration,
        tell: TellScan<'_>,
    ) -> Result<BTreeMap<Slave, Vec<u16>>, ModbusError> {
        let (mut found, mut garbled) = (BTreeMap::new(), None);
        let mut note = |slave, answer| {
            match answer {
                Ok(values) => _ = found.insert(slave, values),
                Err(ModbusError::Exception(_, exception)) if !exception.is_of_gateway() => {
                    _ = found.insert(slave, Vec::new())
                }
                Err(error @ ModbusError::BadReply(_)) => garbled = Some(error),
                Err(error @ ModbusError::Connect(_)) => return Err(error),
                Err(_) => {}
            }
            tell(slave, found.get(&slave).map(Vec::as_slice));
            Ok(())
        };
        // A gateway that reports absent slaves takes its own time for each, and requests must not pile up in it.
        let mut wait_now = if self.bus.is_serial() { wait } else { self.timeout().max(wait) };
        self.take_latecomers(Duration::ZERO)?;
        for (index, &slave) in addresses.iter().enumerate() {
            let mut ask = || self.read_once(slave, question, Probe::Brief(wait_now));
            let answer = match ask() {
                Err(ModbusError::BadReply(_)) => ask(),
                answer => answer,
            };
            if !self.bus.is_serial() && answer == Err(ModbusError::NoReply(slave)) {
                wait_now = wait.max(GATEWAY_WAIT);
            }
            let is_last = index + 1 == addresses.len();
            note(slave, answer)?;
            for late in self.take_latecomers(if is_last { self.timeout() } else { Duration::ZERO })? {
                if addresses.contains(&late) {
                    note(late, self.read(late, question))?;
                }
            }
        }
        garbled.filter(|_| found.is_empty()).map_or(Ok(found), Err)
    }
}
