//! Everything beyond the PC's port: the line, perhaps a modem, and the device.

use std::time::Duration;

use super::wire::Wire;
use super::{Burst, Device, Fault, FaultPlan, Modem, Outgoing};
use crate::link::{Baud, Framing, Moment};

const PIECE: usize = 16;
const PIECE_GAP: Duration = Duration::from_millis(20);

#[derive(Clone, Copy, Debug, Default)]
pub struct LineSetup {
    /// `None` makes bytes take no time.
    pub baud: Option<Baud>,
    /// The network's delay, there and back.
    pub round_trip: Duration,
    /// With a modem: while no call is up the device also hears the PC directly, so that one
    /// simulator serves stations with and without a phone number.
    pub cable_too: bool,
}

pub struct Rig<D: ?Sized> {
    pub modem: Option<Modem>,
    pub faults: FaultPlan,
    /// Counts the PC's writes.
    pub steps: usize,
    /// How the PC has set its port, where that can be known.
    pub pc_framing: Option<Framing>,
    /// Each write, and so its reply, is delayed by up to this much more.
    pub jitter: Duration,
    /// If set, a radio carries a write only if RTS went up at least this long before.
    pub radio_lead: Option<Duration>,
    pub(super) keyed_at: Option<Moment>,
    setup: LineSetup,
    /// The extra delay of this write, and when the device last heard a byte.
    lag: Duration,
    last_heard: Moment,
    up: Wire,
    down: Wire,
    /// The fault that waits for this step's reply.
    pending: Option<Fault>,
    carrier_loss_at: Option<Moment>,
    unplugged_until: Option<Moment>,
    /// The last thing that the PC sent was text for the modem. This matters only with `cable_too`.
    modem_addressed: bool,
    pub device: D,
}

impl<D: Device> Rig<D> {
    pub fn new(device: D, modem: Option<Modem>, setup: LineSetup) -> Self {
        let wire = || {
            let mut wire = Wire::default();
            wire.byte_time = setup.baud.map_or(Duration::ZERO, |baud| baud.time_for(1));
            wire
        };
        Self {
            modem,
            faults: FaultPlan::default(),
            steps: 0,
            pc_framing: None,
            jitter: Duration::ZERO,
            radio_lead: None,
            keyed_at: None,
            setup,
            lag: Duration::ZERO,
            last_heard: Moment::default(),
            up: wire(),
            down: wire(),
            pending: None,
            carrier_loss_at: None,
            unplugged_until: None,
            modem_addressed: false,
            device,
        }
    }
}

impl<D: Device + ?Sized> Rig<D> {
    pub fn write(&mut self, now: Moment, bytes: &[u8]) {
        self.advance(now);
        let mut bytes = bytes.to_vec();
        self.pending = self.faults.draw(self.steps);
        self.steps += 1;
        self.lag = self
            .jitter
            .mul_f64(fastrand::Rng::with_seed((self.steps as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15)).f64());
        match self.pending {
            Some(Fault::LostRequest) => bytes.clear(),
            Some(Fault::CorruptRequest) => {
                let middle = bytes.len() / 2;
                if let Some(byte) = bytes.get_mut(middle) {
                    *byte ^= 0x04;
                }
            }
            #[cfg(test)]
            Some(Fault::Unplugged(length)) => self.unplugged_until = Some(now + length),
            _ => {}
        }
        if self.radio_lead.is_some_and(|lead| self.keyed_at.take().is_none_or(|keyed| now - keyed < lead)) {
            return;
        }
        for byte in bytes {
            let at = self.up.clock_out(now);
            self.route(at, byte);
        }
    }

    pub fn read(&mut self, now: Moment, buffer: &mut [u8]) -> usize {
        self.advance(now);
        self.down.take(now, buffer)
    }

    /// When there may next be something to read.
    pub fn next_event(&self) -> Option<Moment> {
        [
            self.down.next_arrival(),
            self.carrier_loss_at,
            self.modem.as_ref().and_then(Modem::timer),
            self.device.timer(),
        ]
        .into_iter()
        .flatten()
        .min()
    }

    pub(super) fn is_plugged_in(&self, now: Moment) -> bool {
        self.unplugged_until.is_none_or(|until| now >= until)
    }

    pub(super) fn drop_dtr(&mut self) {
        if let Some(modem) = &mut self.modem {
            modem.drop_dtr();
        }
    }

    fn route(&mut self, at: Moment, byte: u8) {
        let mut reaches_device = true;
        if let Some(modem) = &mut self.modem {
            // An AT command runs from its A to its CR; a device's frame starts with a control byte.
            self.modem_addressed = match byte {
                _ if self.device.takes_text() => false,
                b'A' | b'a' if !modem.is_online() => true,
                b'\r' | b'\n' | b' '.. => self.modem_addressed,
                _ => false,
            };
            let by_cable = self.setup.cable_too && !modem.is_off_hook() && !self.modem_addressed;
            reaches_device = modem.is_online() || by_cable;
            if !by_cable {
                let sent = modem.sim.sent.len();
                let (echo, answer) = modem.receive(at, byte);
                if let Some((number, text)) = modem.sim.sent.get(sent).cloned() {
                    modem.far_number = number;
                    self.device.receive_sms(at, &text);
                }
                self.down.put(at, echo.as_slice());
                self.deliver(answer);
            }
        }
        if reaches_device && self.pc_framing.is_none_or(|framing| self.device.understands(&framing)) {
            self.last_heard = self.last_heard.max(at + self.setup.round_trip / 2 + self.lag);
            let reply = self.device.receive(self.last_heard, byte);
            self.deliver_reply(reply);
        }
    }

    fn deliver_reply(&mut self, reply: Option<Burst>) {
        self.deliver(reply.map(|reply| Burst { at: reply.at + self.setup.round_trip / 2, ..reply }));
    }

    fn advance(&mut self, now: Moment) {
        let unasked = self.device.advance(now);
        self.deliver_reply(unasked);
        let outgoing = self.device.outgoing();
        let Some(modem) = &mut self.modem else { return };
        for news in outgoing {
            match news {
                Outgoing::Sms(text) => modem.sim.store(&modem.far_number, &text),
                Outgoing::Call(at) => modem.ring_at(at),
            }
        }
        let output = match self.carrier_loss_at.take_if(|at| *at <= now) {
            Some(at) => {
                self.down.cut(at);
                modem.lose_carrier(at)
            }
            None => modem.advance(now),
        };
        self.deliver(output);
    }

    fn deliver(&mut self, burst: Option<Burst>) {
        let Some(Burst { at, bytes }) = burst else { return };
        let Some(fault) = self.pending.take_if(|_| bytes.len() > 1 || !self.faults.spares_echo) else {
            self.down.put(at, &bytes);
            return;
        };
        let bytes = fault.damage(bytes);
        match fault {
            Fault::LateReply(delay) => _ = self.down.put(at + delay, &bytes),
            Fault::Pieces => {
                _ = bytes.chunks(PIECE).fold(at, |ready, piece| self.down.put(ready, piece) + PIECE_GAP)
            }
            Fault::DroppedCall { .. } => {
                self.carrier_loss_at = Some(self.down.put(at, &bytes)).filter(|_| self.modem.is_some())
            }
            _ => _ = self.down.put(at, &bytes),
        }
    }
}
