//! Cutting a block into requests that a slave can hold.

use super::{Block, Table};

/// The request sizes and probes that suit one kind of slave.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    /// The bytes of a PDU after its function code.
    pub data_field: u16,
    /// A harmless read in each table. Being refused serves as well as being answered.
    pub probes: [Block; 4],
    /// The slave's make is unknown. So it may ignore functions that it lacks, and be asked for blocks of one length.
    pub is_any_device: bool,
}

impl Limits {
    /// The standard lets 125 registers or 2000 bits be read at once.
    pub const STANDARD: Self = Self {
        data_field: 251,
        probes: [
            Block::of(Table::Holding, 0, 2),
            Block::of(Table::Input, 0, 2),
            Block::of(Table::Coils, 0, 1),
            Block::of(Table::Discrete, 0, 1),
        ],
        is_any_device: true,
    };

    /// Returns how many bits or registers of `table` one request can read.
    pub fn most_read(self, table: Table) -> u16 {
        Self::items(Block::of(table, 0, 1), self.data_field - 1)
    }

    fn items(block: Block, bytes: u16) -> u16 {
        if block.first.table.holds_bits() { 8 * bytes } else { bytes / 2 }
    }

    /// Consecutive parts differ in length, so that a duplicate of one reply cannot pass for the next.
    pub(super) fn reads(self, block: Block) -> impl Iterator<Item = Block> {
        let most = self.most_read(block.first.table);
        let step = if block.first.table.holds_bits() { 8 } else { 1 };
        let (mut done, mut last_bytes) = (0, 0);
        std::iter::from_fn(move || {
            let mut part = (done < block.count).then(|| block.part(done, most.min(block.count - done)))?;
            if part.data_bytes() == last_bytes {
                part.count -= step.min(part.count - 1);
            }
            (done, last_bytes) = (done + part.count, part.data_bytes());
            Some(part)
        })
    }

    pub(super) fn writes(self, block: Block) -> impl Iterator<Item = Block> {
        let most = Self::items(block, self.data_field - 5);
        (0..block.count).step_by(most.into()).map(move |done| block.part(done, most.min(block.count - done)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn nineteen_bytes_hold_what_the_gmt_manual_implies() {
        let limits = Limits { data_field: 19, ..Limits::STANDARD };
        let counts =
            |parts: &mut dyn Iterator<Item = Block>| parts.map(|part| part.count).collect::<Vec<_>>();
        assert_eq!(counts(&mut limits.reads(Block::of(Table::Holding, 0xFFE0, 32))), [9, 8, 9, 6]);
        assert_eq!(counts(&mut limits.reads(Block::of(Table::Coils, 0, 300))), [144, 136, 20]);
        assert_eq!(counts(&mut limits.writes(Block::of(Table::Holding, 0, 15))), [7, 7, 1]);
        assert_eq!(counts(&mut limits.writes(Block::of(Table::Coils, 0, 113))), [112, 1]);
    }
}
