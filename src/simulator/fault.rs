//! What can go wrong on a line. A fault belongs to a *step*: one write by the PC, and its reply.

use std::collections::BTreeMap;
use std::time::Duration;

/// A position in a reply wraps around its length.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    LostRequest,
    CorruptRequest,
    LostReply,
    LateReply(Duration),
    CutReply {
        keep: usize,
    },
    CorruptReply {
        at: usize,
        mask: u8,
    },
    LostByte {
        at: usize,
    },
    RepeatedReply,
    /// The reply comes in pieces 20 ms apart.
    Pieces,
    /// So many bytes of noise precede the reply.
    Noise(usize),
    /// The call drops after so many bytes of the reply.
    DroppedCall {
        after: usize,
    },
    /// The adapter is pulled out for so long.
    #[cfg(test)]
    Unplugged(Duration),
}

impl Fault {
    /// Returns the faults that the tests of every device sweep over.
    /// Only the delays of late replies, in milliseconds, differ between devices, as their timeouts do.
    #[cfg(test)]
    pub fn of_replies(delays: &[u64]) -> Vec<Self> {
        let mut faults = vec![Self::LostRequest, Self::CorruptRequest, Self::LostReply, Self::RepeatedReply];
        faults.extend(delays.iter().map(|&delay| Self::LateReply(Duration::from_millis(delay))));
        faults.extend([3, 9, 60].map(|keep| Self::CutReply { keep }));
        faults.extend([(0, 1), (2, 1), (8, 1), (40, 0x10)].map(|(at, mask)| Self::CorruptReply { at, mask }));
        faults.extend([Self::LostByte { at: 5 }, Self::LostByte { at: 21 }, Self::Pieces, Self::Noise(200)]);
        faults
    }

    /// Returns those of [`Self::of_replies`], and the faults after which a client has to connect again.
    #[cfg(test)]
    pub fn of_connections(delays: &[u64]) -> Vec<Self> {
        let mut faults = Self::of_replies(delays);
        faults.extend([0, 50].map(|after| Self::DroppedCall { after }));
        faults.push(Self::Unplugged(Duration::from_secs(4)));
        faults
    }

    /// Pairs each of `steps` with each of `faults`.
    #[cfg(test)]
    pub fn at_each(steps: impl IntoIterator<Item = usize>, faults: &[Self]) -> Vec<(usize, Self)> {
        steps.into_iter().flat_map(|step| faults.iter().map(move |&fault| (step, fault))).collect()
    }

    /// Any fault but an unplug, which only a simulated port can show.
    pub fn random(random: &mut fastrand::Rng) -> Self {
        let at = random.usize(..105);
        match random.u8(..11) {
            0 => Self::LostRequest,
            1 => Self::CorruptRequest,
            2 => Self::LostReply,
            3 => Self::LateReply(Duration::from_millis(random.u64(500..12_000))),
            4 => Self::CutReply { keep: at },
            5 => Self::CorruptReply { at, mask: 1 << random.u8(..8) },
            6 => Self::LostByte { at },
            7 => Self::RepeatedReply,
            8 => Self::Pieces,
            9 => Self::Noise(random.usize(1..300)),
            _ => Self::DroppedCall { after: at },
        }
    }

    /// The reply's bytes as this fault leaves them.
    pub(super) fn damage(self, mut reply: Vec<u8>) -> Vec<u8> {
        let length = reply.len().max(1);
        match self {
            Self::LostReply => reply.clear(),
            Self::CutReply { keep } | Self::DroppedCall { after: keep } => reply.truncate(keep % length),
            Self::CorruptReply { at, mask } => {
                reply.iter_mut().skip(at % length).take(1).for_each(|byte| *byte ^= mask)
            }
            Self::LostByte { at } if !reply.is_empty() => _ = reply.remove(at % length),
            Self::RepeatedReply => reply.extend_from_within(..),
            Self::Noise(count) => {
                let mut random = fastrand::Rng::with_seed(count as u64);
                reply.splice(..0, std::iter::repeat_with(|| random.u8(..)).take(count));
            }
            _ => {}
        }
        reply
    }
}

#[derive(Clone, Debug, Default)]
pub struct FaultPlan {
    /// By step, counted from 0.
    pub at_step: BTreeMap<usize, Fault>,
    /// A fault waits for more than one byte to come back at once, and so passes over an echo.
    pub spares_echo: bool,
    /// Besides those, a random fault at one step in so many.
    pub one_in: Option<(u32, fastrand::Rng)>,
}

impl FaultPlan {
    pub(super) fn draw(&mut self, step: usize) -> Option<Fault> {
        self.at_step.remove(&step).or_else(|| {
            let (steps, random) = self.one_in.as_mut()?;
            (random.u32(..(*steps).max(1)) == 0).then(|| Fault::random(random))
        })
    }
}
