//! Creating, writing, reading back and deleting a file, to try a card and time it.

use std::ops::RangeInclusive;
use std::time::Duration;

use super::file::Span;
use super::folders::find;
use super::{CardPath, Client, Meter, Name, Phase, SdiError};

/// The size of the test file in bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TestSize(u32);

impl TestSize {
    pub const RANGE: RangeInclusive<u32> = 1..=10_000_000;
    pub const USUAL: Self = Self(8192);

    pub fn parse(text: &str) -> Option<Self> {
        text.trim().parse().ok().filter(|size| Self::RANGE.contains(size)).map(Self)
    }

    pub fn bytes(self) -> u32 {
        self.0
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SelfTest {
    pub size: TestSize,
    pub writing: Duration,
    pub reading: Duration,
}

impl SelfTest {
    /// Writing and reading, in bytes a second.
    pub fn speeds(self) -> [f64; 2] {
        [self.writing, self.reading].map(|time| f64::from(self.size.0) / time.as_secs_f64().max(1e-6))
    }
}

/// The pattern differs from sector to sector, and has no control byte that a handshake could swallow.
fn pattern(span: &Span) -> Vec<u8> {
    span.clone().map(|at| b'0' + (at.wrapping_mul(0x9E37_79B1) >> 26) as u8).collect()
}

impl Client<'_> {
    pub fn self_test(&mut self, size: TestSize, meter: &mut Meter<'_>) -> Result<SelfTest, SdiError> {
        let (root, permit) = (CardPath::default(), self.write_permit()?);
        let (needs, free) = (u64::from(size.0), self.disk()?.free);
        if free < needs {
            return Err(SdiError::CardFull { needs, free });
        }
        let (listing, wanted) = (self.checked_list(&root)?, Name::fresh("SELFTEST", false)?);
        let name = wanted.temp_names().find(|name| find(&listing, name).is_none());
        let name = name.ok_or_else(|| SdiError::Exists(root.join(&wanted)))?;
        let (file, source) = (root.join(&name), &mut |span: &Span| Ok(pattern(span)));
        meter.transfer.to_move = 2 * needs;

        let started = self.now();
        meter.begin(Phase::Writing, &file);
        let tested = self.write_file(permit, &file, size.0, source, meter).and_then(|()| {
            let written = self.now();
            meter.begin(Phase::Verifying, &file);
            // A test must show a fault, not mend it.
            if self.size(&file)? != size.0 || !self.differences(&file, size.0, source, meter)?.is_empty() {
                return Err(SdiError::NotKept);
            }
            Ok(SelfTest { size, writing: written - started, reading: self.now() - written })
        });
        if self.shielded(|client| client.delete_if_there(&root, &name)).is_err() {
            meter.transfer.leftover = Some(file);
        }
        tested
    }
}
