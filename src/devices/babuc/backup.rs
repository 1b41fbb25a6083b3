//! The configuration memory. It holds the unit's calibration, so a backup names the unit that it came from.

use std::path::Path;

use crc::{CRC_32_ISO_HDLC, Crc};

use super::link::Extent;
use super::{BabucError, Client, Opcode, Route, UnitId};
use crate::logfile::read_small;

const TITLE: &str = "Campo Babuc ABC configuration, version 1";
const LARGEST_FILE: u64 = 2 << 20;

/// In a file it is one line of text, and then the memory's bytes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Backup {
    id: UnitId,
    start: u32,
    pub bytes: Vec<u8>,
}

impl Backup {
    pub fn to_bytes(&self) -> Vec<u8> {
        let sum = Crc::<u32>::new(&CRC_32_ISO_HDLC).checksum(&self.bytes);
        let line = format!("{TITLE}; ID {}; address {:08X}; CRC-32 {sum:08X}\n", self.id, self.start);
        [line.as_bytes(), &self.bytes].concat()
    }

    /// Refuses a backup that was cut short or edited.
    pub fn read(path: &Path) -> Result<Self, BabucError> {
        let parse = |file: Vec<u8>| {
            let (line, bytes) = file.split_at(memchr::memchr(b'\n', &file)? + 1);
            let line = std::str::from_utf8(line).ok()?;
            let mut fields = line.split("; ").skip(1).filter_map(|field| field.split(' ').nth(1));
            let backup = Self {
                id: fields.next()?.parse().ok()?,
                start: u32::from_str_radix(fields.next()?, 16).ok()?,
                bytes: bytes.to_vec(),
            };
            (backup.to_bytes() == file).then_some(backup)
        };
        read_small(path, LARGEST_FILE)?.and_then(parse).ok_or_else(|| BabucError::NotABackup(path.to_owned()))
    }

    /// Whether it may be written to the unit at the end of `route`.
    pub fn check(&self, route: &Route) -> Result<(), BabucError> {
        route.profile.needs(&[Opcode::TrCfgMem, Opcode::SetCfgMem, Opcode::Ack])?;
        let range = route.profile.range()?;
        if self.id != route.id {
            return Err(BabucError::OthersBackup(self.id));
        }
        if (self.start, self.bytes.len()) == (range.start, range.len()) {
            Ok(())
        } else {
            Err(BabucError::BackupRange)
        }
    }

    fn blocks(&self, size: u16) -> impl Iterator<Item = (u32, &[u8])> {
        (self.start..).step_by(size.into()).zip(self.bytes.chunks(size.into()))
    }
}

fn place(address: u32, size: usize) -> Vec<u8> {
    [&address.to_be_bytes()[..], &(size as u16).to_be_bytes()].concat()
}

impl Client<'_> {
    /// `progress` is given the fraction done.
    pub fn back_up(&mut self, progress: &mut dyn FnMut(f32)) -> Result<Backup, BabucError> {
        let (range, block) = (self.route.profile.range()?, usize::from(self.route.profile.block));
        let mut bytes = Vec::new();
        for address in range.clone().step_by(block) {
            let size = block.min(range.len() - bytes.len());
            let reply = self.ask(Opcode::TrCfgMem, &place(address, size), Extent::One, &mut |_| {})?;
            bytes.extend(reply.get(6..).filter(|data| data.len() == size).ok_or(BabucError::BadReply)?);
            progress(bytes.len() as f32 / range.len() as f32);
        }
        Ok(Backup { id: self.route.id, start: range.start, bytes })
    }

    /// Writes the blocks of `wanted` that differ from `held`, then reads everything back.
    pub fn restore(
        &mut self,
        wanted: &Backup,
        held: &Backup,
        progress: &mut dyn FnMut(f32),
    ) -> Result<(), BabucError> {
        wanted.check(self.route)?;
        let size = self.route.profile.block;
        for ((address, new), (_, old)) in wanted.blocks(size).zip(held.blocks(size)) {
            if new != old {
                let data = [&place(address, new.len()), new].concat();
                self.ask(Opcode::SetCfgMem, &data, Extent::One, &mut |_| {})?;
                progress((address - wanted.start) as f32 / wanted.bytes.len() as f32 / 2.0);
            }
        }
        let read = self.back_up(&mut |done| progress(0.5 + done / 2.0))?;
        let differing = read.bytes.iter().zip(&wanted.bytes).position(|(read, wanted)| read != wanted);
        differing.map_or(Ok(()), |at| Err(BabucError::NotKept(wanted.start + at as u32)))
    }
}
