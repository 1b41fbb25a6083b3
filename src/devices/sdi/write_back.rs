//! Writing one file and reading it back.

use super::block::WritePermit;
use super::client::TRIES;
use super::file::Span;
use super::inert::SECTOR;
use super::{Attribute, CardPath, Client, Meter, Mode, SdiError};
use crate::link::Heartbeats;

pub(super) type ByteSource<'a> = dyn FnMut(&Span) -> Result<Vec<u8>, SdiError> + 'a;

impl Client<'_> {
    pub(super) fn write_file(
        &mut self,
        permit: WritePermit,
        file: &CardPath,
        size: u32,
        source: &mut ByteSource<'_>,
        meter: &mut Meter<'_>,
    ) -> Result<(), SdiError> {
        let (mode, whole) = (Mode::Create(Attribute::Archive), 0..size);
        let written = self.write_spans(permit, file, mode, &[whole], source, meter);
        if !matches!(written, Err(SdiError::Refused { .. })) {
            return written;
        }
        match self.disk()?.free {
            0 => Err(SdiError::CardFull { needs: size.into(), free: 0 }),
            _ => written,
        }
    }

    fn write_spans(
        &mut self,
        permit: WritePermit,
        file: &CardPath,
        mode: Mode,
        spans: &[Span],
        source: &mut ByteSource<'_>,
        meter: &mut Meter<'_>,
    ) -> Result<(), SdiError> {
        self.with_file(file, mode, |client, handle| {
            for span in spans {
                for start in span.clone().step_by(SECTOR) {
                    let data = source(&(start..span.end.min(start.saturating_add(SECTOR as u32))))?;
                    client.write(permit, handle, start, &data, true)?;
                    meter.advance(data.len());
                }
            }
            Ok(())
        })
    }

    /// Reads a closed file back, and writes again whatever differs.
    pub(super) fn verify_file(
        &mut self,
        permit: WritePermit,
        file: &CardPath,
        size: u32,
        source: &mut ByteSource<'_>,
        meter: &mut Meter<'_>,
    ) -> Result<(), SdiError> {
        for _ in 0..TRIES {
            match self.size(file) {
                Ok(found) if found == size => {}
                Ok(_) | Err(SdiError::NotFound(_)) => break,
                Err(error) => return Err(error),
            }
            let differing = self.differences(file, size, source, meter)?;
            if differing.is_empty() {
                return Ok(());
            }
            // A damaged offset in the repair could spoil another place, so all of it is read again.
            meter.transfer.to_move +=
                differing.iter().map(|span| span.len() as u64).sum::<u64>() + u64::from(size);
            self.write_spans(permit, file, Mode::Append, &differing, source, meter)?;
        }
        Err(SdiError::NotKept)
    }

    /// Returns the sectors that differ from `source` in both of two readings.
    pub(super) fn differences(
        &mut self,
        file: &CardPath,
        size: u32,
        source: &mut ByteSource<'_>,
        meter: &mut Meter<'_>,
    ) -> Result<Vec<Span>, SdiError> {
        self.with_file(file, Mode::Read, |client, handle| {
            let mut differing = Vec::new();
            for span in client.spans(0..size) {
                let read = match client.channel.heartbeats() {
                    Heartbeats::None => client.read_span(handle, &span, meter)?,
                    Heartbeats::Removed | Heartbeats::InDoubt => client.read_checked(handle, &span, meter)?,
                };
                let wanted = source(&span)?;
                for (start, (read, wanted)) in
                    span.step_by(SECTOR).zip(read.chunks(SECTOR).zip(wanted.chunks(SECTOR)))
                {
                    if read != wanted
                        && client.read(handle, start, wanted.len() as u16, &mut |_| {})? != wanted
                    {
                        differing.push(start..start + wanted.len() as u32);
                    }
                }
            }
            Ok(differing)
        })
    }
}
