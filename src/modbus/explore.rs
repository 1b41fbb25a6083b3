//! Reading a range of which the slave may have only a part.

use super::{Block, Exception, Master, ModbusError, Slave};

/// Values that came in one reply, and so belong to one moment.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Excerpt {
    pub block: Block,
    pub values: Vec<u16>,
}

impl Excerpt {
    /// Returns the values from `address` to the end of the excerpt that holds it. There are none if no excerpt does.
    pub fn words_from(excerpts: &[Self], address: u16) -> &[u16] {
        let place = excerpts.partition_point(|excerpt| excerpt.block.end() <= address.into());
        let rest = excerpts.get(place).and_then(|excerpt| {
            excerpt.values.get(usize::from(address.checked_sub(excerpt.block.first.address)?)..)
        });
        rest.unwrap_or_default()
    }
}

impl Master<'_> {
    /// Reads all that the slave has of `block`, in the order of addresses. It fails if the slave has none of it.
    /// `notify` is told how many addresses have been dealt with.
    pub fn explore(
        &mut self,
        slave: Slave,
        block: Block,
        notify: &mut dyn FnMut(u16),
    ) -> Result<Vec<Excerpt>, ModbusError> {
        let (mut excerpts, mut refusal) = (Vec::new(), None);
        let mut waiting: Vec<Block> = self.limits.reads(block).collect();
        waiting.reverse();
        while let Some(part) = waiting.pop() {
            notify(part.first.address - block.first.address);
            match self.read(slave, part) {
                Ok(values) => excerpts.push(Excerpt { block: part, values }),
                Err(error) if is_about_addresses(&error) => {
                    refusal.get_or_insert(error);
                    // Some instruments refuse half a float, so pairs stay together as long as they can.
                    let half = if part.count > 2 { (part.count / 2).next_multiple_of(2) } else { 1 };
                    if part.count > 1 {
                        waiting.extend([part.part(half, part.count - half), part.part(0, half)]);
                    }
                }
                Err(error) => return Err(error),
            }
        }
        match refusal {
            Some(error) if excerpts.is_empty() => Err(error),
            Some(_) => self.join(slave, excerpts),
            None => Ok(excerpts),
        }
    }

    /// Reads each run of neighbouring excerpts again as one, so that the values across their seams can be shown.
    fn join(&mut self, slave: Slave, excerpts: Vec<Excerpt>) -> Result<Vec<Excerpt>, ModbusError> {
        let mut joined = Vec::new();
        for run in excerpts.chunk_by(|one, next| one.block.end() == u32::from(next.block.first.address)) {
            let block = Block { count: run.iter().map(|excerpt| excerpt.block.count).sum(), ..run[0].block };
            let is_worth_asking = run.len() > 1 && block.count <= self.limits.most_read(block.first.table);
            match is_worth_asking.then(|| self.read(slave, block)) {
                Some(Ok(values)) => joined.push(Excerpt { block, values }),
                Some(Err(error)) if !is_about_addresses(&error) => return Err(error),
                _ => joined.extend_from_slice(run),
            }
        }
        Ok(joined)
    }
}

/// Slaves differ in the exception with which they refuse an address, or more of them than they can send.
fn is_about_addresses(error: &ModbusError) -> bool {
    error.is_refusal()
        && !matches!(error, ModbusError::Exception(_, Exception::BAD_FUNCTION | Exception::BUSY))
}
