//! A port and, if there is a number to dial, the call on it. Every way out ends the call.

mod reconnect;

use std::time::Duration;

use super::call::{self, CallState};
use super::channel::CarrierWatch;
use super::network::{self, Service};
use super::sim::{self, ModemKind};
use super::{Channel, ConnectError, InitString, Mailbox, PhoneNumber, Pin, PinGuard, Signal, Warning};
use crate::link::{Cancel, Line, LinkError, Moment, Port, SharedClock, Trace, UsbIdentity};

const PORT_POLL: Duration = Duration::from_millis(500);

pub struct DialPlan {
    pub number: PhoneNumber,
    pub pin: Pin,
    pub init: Option<InitString>,
    pub guard: Box<dyn PinGuard>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    OpeningPort,
    WakingModem,
    EndingOldCall,
    SendingPin,
    AwaitingNetwork,
    Signal(Signal),
    Dialling,
    AwaitingCall,
    CallUp,
    HangingUp,
    CallEnded,
    AwaitingPort,
    Redialling,
    /// A gateway is waited for, for at most so long.
    AwaitingGateway(Duration),
}

/// An error of work done over a connection.
pub trait Interruption: From<ConnectError> {
    fn connect_error(&self) -> Option<&ConnectError>;

    /// Whether the device stopped answering properly, which a new call may cure.
    fn is_bad_line(&self) -> bool;
}

impl Interruption for ConnectError {
    fn connect_error(&self) -> Option<&ConnectError> {
        Some(self)
    }

    fn is_bad_line(&self) -> bool {
        false
    }
}

pub struct Connection {
    port: Box<dyn Port>,
    plan: Option<DialPlan>,
    clock: SharedClock,
    trace: Trace,
    cancel: Cancel,
    report: Box<dyn FnMut(Step) + Send>,
    line: Option<Line>,
    call: CallState,
    watch: CarrierWatch,
    /// A wait for the lost port timed out, and the port has not opened since.
    port_given_up: bool,
    /// The time limit becomes `call_deadline` when the device is first reached.
    time_limit: Option<Duration>,
    call_deadline: Option<Moment>,
    warnings: Vec<Warning>,
    /// A station that is polled would otherwise repeat that warning every few seconds.
    has_warned_of_gateway: bool,
    /// How long a lost port may take to come back.
    pub replug_timeout: Duration,
    /// Without it, work fails at once if its gateway has not called. A call that ends in mid-work is always waited for.
    pub awaits_gateway: bool,
}

impl Connection {
    /// Opens nothing yet.
    pub fn new(
        port: Box<dyn Port>,
        plan: Option<DialPlan>,
        clock: SharedClock,
        trace: Trace,
        report: impl FnMut(Step) + Send + 'static,
    ) -> Self {
        Self {
            port,
            plan,
            clock,
            trace,
            cancel: Cancel::default(),
            report: Box::new(report),
            line: None,
            call: CallState::Idle,
            watch: CarrierWatch::NoCall,
            port_given_up: false,
            time_limit: None,
            call_deadline: None,
            warnings: Vec::new(),
            has_warned_of_gateway: false,
            replug_timeout: Duration::from_secs(15),
            awaits_gateway: true,
        }
    }

    pub fn set_cancel(&mut self, cancel: &Cancel) {
        self.cancel = cancel.clone();
        if let Some(line) = &mut self.line {
            line.set_cancel(cancel.clone());
        }
    }

    /// Goes on with the line that `other` has open, if any. Both must be to the same port, and without a call.
    pub fn take_line_from(&mut self, other: &mut Self) {
        self.line = other.line.take();
        if let Some(line) = &mut self.line {
            line.set_cancel(self.cancel.clone());
            line.set_trace(self.trace.clone());
        }
    }

    /// Cuts the work short, as a cancel would, `length` after the device is first reached.
    pub fn limit_to(&mut self, length: Option<Duration>) {
        (self.time_limit, self.call_deadline) = (length, None);
        if let Some(line) = &mut self.line {
            line.call_deadline = None;
        }
    }

    pub fn take_warnings(&mut self) -> Vec<Warning> {
        self.has_warned_of_gateway |= self.warnings.contains(&Warning::BehindGateway);
        std::mem::take(&mut self.warnings)
    }

    pub fn in_call(&self) -> bool {
        self.call == CallState::Online
    }

    pub fn is_open(&self) -> bool {
        self.line.is_some() && (self.plan.is_none() || self.in_call())
    }

    pub fn adapter(&self) -> Option<UsbIdentity> {
        self.port.adapter()
    }

    /// Connects if need be and runs `work` once.
    pub fn run<T, E: Interruption>(
        &mut self,
        work: impl FnOnce(Channel<'_>) -> Result<T, E>,
    ) -> Result<T, E> {
        let outcome = self.open().map_err(E::from).and_then(work);
        if self.port.call_wait().is_some() && !self.has_warned_of_gateway {
            self.warnings.retain(|warning| *warning != Warning::BehindGateway);
            self.warnings
                .extend(outcome.as_ref().is_err_and(E::is_bad_line).then_some(Warning::BehindGateway));
        }
        match outcome.as_ref().err().and_then(E::connect_error) {
            Some(ConnectError::Link(error)) if error.ends_link() => self.line = None,
            Some(ConnectError::CallDropped) => self.call = CallState::Dropped,
            _ => {}
        }
        outcome
    }

    fn await_gateway(&mut self, wait: Duration) -> Result<(), LinkError> {
        (self.report)(Step::AwaitingGateway(wait));
        let link = self.port.await_call(wait, &self.cancel)?;
        (self.report)(Step::OpeningPort);
        self.line = Some(Line::new(link, self.clock.clone(), self.cancel.clone(), self.trace.clone()));
        Ok(())
    }

    /// Ends any call, even after a cancel, and frees the port.
    pub fn close(&mut self) -> Result<(), ConnectError> {
        let ended = self.end_call();
        self.line = None;
        ended
    }

    /// Ends any call, since a modem in one takes no commands.
    pub fn mailbox(&mut self) -> Result<Mailbox<'_>, ConnectError> {
        let kind = self.ready_modem(Service::Sms)?;
        Mailbox::open(self.line.as_mut().ok_or(ConnectError::NoModem)?, kind)
    }

    /// Waits for the device to call, from its number or from `other_number`.
    pub fn answer(
        &mut self,
        other_number: Option<&PhoneNumber>,
        timeout: Duration,
    ) -> Result<(), ConnectError> {
        self.ready_modem(Service::Call)?;
        self.begin_call(Step::AwaitingCall, |line, number, state| {
            call::answer(line, &[number, other_number.unwrap_or(number)], timeout, state)
        })
    }

    fn open(&mut self) -> Result<Channel<'_>, ConnectError> {
        if self.plan.is_some() && !self.is_open() {
            self.ready_modem(Service::Call)?;
            self.begin_call(Step::Dialling, call::dial)?;
        }
        self.ready_port()?;
        let line = self.line.as_mut().ok_or(ConnectError::CallDropped)?;
        self.call_deadline = self.time_limit.take().map(|length| line.after(length)).or(self.call_deadline);
        line.call_deadline = self.call_deadline;
        Ok(Channel::new(line, self.watch))
    }

    fn open_port(&mut self, cancel: Cancel) -> Result<Line, LinkError> {
        let link = self.port.open(&cancel)?;
        if let Some(warning) = self.port.change().map(Warning::Port)
            && !self.warnings.contains(&warning)
        {
            self.warnings.push(warning);
        }
        self.port_given_up = false;
        Ok(Line::new(link, self.clock.clone(), cancel, self.trace.clone()))
    }

    fn ready_port(&mut self) -> Result<(), LinkError> {
        if self.line.as_mut().is_some_and(Line::has_ended) {
            self.line = None;
        }
        match self.port.call_wait().filter(|_| self.awaits_gateway) {
            _ if self.line.is_some() => {}
            Some(wait) => self.await_gateway(wait)?,
            None => {
                (self.report)(Step::OpeningPort);
                self.line = Some(self.open_port(self.cancel.clone())?);
            }
        }
        if let Some(line) = &mut self.line {
            line.call_deadline = self.call_deadline;
        }
        Ok(())
    }

    /// Leaves the modem on the network, and in no call.
    fn ready_modem(&mut self, service: Service) -> Result<ModemKind, ConnectError> {
        let outcome = self.prepare_modem(service);
        if matches!(&outcome, Err(ConnectError::Link(error)) if error.ends_link()) {
            self.line = None;
        }
        outcome
    }

    fn prepare_modem(&mut self, service: Service) -> Result<ModemKind, ConnectError> {
        self.plan.as_ref().ok_or(ConnectError::NoModem)?;
        self.ready_port()?;
        self.end_call()?;
        let (Some(line), Some(plan)) = (&mut self.line, &mut self.plan) else {
            return Err(ConnectError::CallDropped);
        };
        let report = &mut *self.report;
        report(Step::WakingModem);
        // It ends any call that a crash left up, which a cancel must not prevent.
        line.shielded(|line| call::wake(line, report))?;
        call::set_up(line)?;
        let kind = sim::unlock(line, &plan.pin, self.port.names(), &mut *plan.guard, report)?;
        if let Some(init) = &plan.init {
            call::initialise(line, init)?;
        }
        network::await_network(line, kind, service, report)?;
        Ok(kind)
    }

    fn begin_call(
        &mut self,
        step: Step,
        connect: impl FnOnce(&mut Line, &PhoneNumber, &mut CallState) -> Result<(), ConnectError>,
    ) -> Result<(), ConnectError> {
        let (Some(line), Some(plan)) = (&mut self.line, &self.plan) else {
            return Err(ConnectError::NoModem);
        };
        let report = &mut *self.report;
        report(step);
        connect(line, &plan.number, &mut self.call)?;
        self.watch =
            if line.carrier() == Some(true) { CarrierWatch::TextAndCarrier } else { CarrierWatch::Text };
        report(Step::CallUp);
        Ok(())
    }

    fn end_call(&mut self) -> Result<(), ConnectError> {
        let state = std::mem::replace(&mut self.call, CallState::Idle);
        if state == CallState::Idle {
            return Ok(());
        }
        (self.report)(Step::HangingUp);
        let mut ended = self.hang_up(state);
        if matches!(ended, Err(ConnectError::Link(_))) {
            // The port went away, but the modem behind it may still hold the call.
            self.line = None;
            if self.reopen_port() || (!self.port_given_up && self.await_port() == Ok(true)) {
                ended = self.hang_up(CallState::Online);
            }
        }
        (self.report)(Step::CallEnded);
        ended.map_err(|_| ConnectError::HangUpUnconfirmed)
    }

    fn hang_up(&mut self, state: CallState) -> Result<(), ConnectError> {
        let line = self.line.as_mut().ok_or(LinkError::Blocked)?;
        line.shielded(|line| call::hang_up(line, state))
    }

    /// Tries once, even if the job was cancelled.
    fn reopen_port(&mut self) -> bool {
        self.line = self.open_port(Cancel::default()).ok();
        let cancel = self.cancel.clone();
        self.set_cancel(&cancel);
        self.line.is_some()
    }

    fn await_port(&mut self) -> Result<bool, ConnectError> {
        (self.report)(Step::AwaitingPort);
        if self.call == CallState::Online {
            // Losing the port drops DTR, which ends the call on most modems but not on all.
            self.call = CallState::Dropped;
        }
        let deadline = self.clock.now() + self.replug_timeout;
        while self.line.is_none() && self.clock.now() < deadline {
            self.clock.pause(PORT_POLL, &self.cancel)?;
            self.line = self.open_port(self.cancel.clone()).ok();
        }
        self.port_given_up = self.line.is_none();
        Ok(self.line.is_some())
    }
}

impl Drop for Connection {
    /// Hangs up as a last resort, also after a panic. Callers use `close` to learn the outcome.
    fn drop(&mut self) {
        _ = self.close();
    }
}
