//! A Hayes modem, GSM or landline: echo, a SIM that locks, registration, calls, SMS and the guard time.

mod chatter;

use std::collections::VecDeque;
use std::time::Duration;

use super::Burst;
use super::sms::Sim;
use crate::link::Moment;
pub use chatter::Chatter;

const GUARD_TIME: Duration = Duration::from_secs(1);
const ANSWER_TIME: Duration = Duration::from_millis(10);
const LONGEST_COMMAND: usize = 200;
const RING_EVERY: Duration = Duration::from_secs(3);
const RINGS: u8 = 20;

#[derive(Clone, Debug)]
pub struct ModemSetup {
    /// A landline modem answers ERROR to every `AT+C` command.
    pub gsm: bool,
    pub sim_pin: Option<String>,
    pub registration_time: Duration,
    pub dial_time: Duration,
    /// Results of the first dials, such as `BUSY`. Later ones connect.
    pub failing_dials: Vec<&'static str>,
    /// Whether DTR and carrier detect are wired.
    pub control_lines: bool,
    pub obeys_escape: bool,
    /// The answer to ATH when there is no call.
    pub idle_hang_up: &'static str,
    /// The SIM refuses PIN commands for this long after the start, and SMS commands as long again once unlocked.
    pub sim_start: Duration,
    pub starting_refusal: &'static str,
    /// This replaces the true answer to any PIN. The SIM still counts the attempt.
    pub pin_answer: Option<&'static str>,
    /// The states that `+CREG` and, if it has LTE, `+CEREG` give once it has registered.
    pub registration: (u8, Option<u8>),
    /// A command takes the delay of the first prefix that it matches. `H` applies only in a call, and `>` to the text
    /// of a message.
    pub delays: Vec<(&'static str, Duration)>,
    /// Whether the modem ignores commands during a delay, instead of answering them in turn.
    pub deaf_while_working: bool,
    pub chatter: Option<Chatter>,
}

impl Default for ModemSetup {
    fn default() -> Self {
        Self {
            gsm: true,
            sim_pin: None,
            registration_time: Duration::ZERO,
            dial_time: Duration::from_secs(2),
            failing_dials: Vec::new(),
            control_lines: false,
            obeys_escape: true,
            idle_hang_up: "OK",
            sim_start: Duration::ZERO,
            starting_refusal: "+CME ERROR: 14",
            pin_answer: None,
            registration: (1, None),
            delays: Vec::new(),
            deaf_while_working: false,
            chatter: None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Mode {
    Idle,
    Dialling {
        until: Moment,
    },
    /// `pluses` counts the characters of an escape so far. The last byte of any kind came at `last_byte`.
    Online {
        pluses: u8,
        last_byte: Moment,
    },
    /// The modem takes commands while the call stays up.
    OnHold,
}

pub struct Modem {
    setup: ModemSetup,
    mode: Mode,
    echo: bool,
    command: Vec<u8>,
    locked: bool,
    registered_at: Moment,
    messages_ready_at: Moment,
    /// Answers that it is still working on, oldest first.
    delayed: VecDeque<Burst>,
    /// Every PIN that the SIM was given while it was locked.
    pub pins_tried: Vec<String>,
    pub numbers_dialled: Vec<String>,
    pub sim: Sim,
    /// The device's number, as far as the network shows it.
    pub far_number: String,
    /// The recipient of the message whose text is being typed.
    writing_to: Option<String>,
    /// When it rings next, and how many times more.
    ringing: Option<(Moment, u8)>,
}

impl Modem {
    pub fn new(setup: ModemSetup) -> Self {
        Self {
            mode: Mode::Idle,
            echo: true,
            command: Vec::new(),
            locked: setup.sim_pin.is_some(),
            registered_at: Moment::default() + setup.registration_time,
            messages_ready_at: Moment::default() + 2 * setup.sim_start,
            delayed: VecDeque::new(),
            pins_tried: Vec::new(),
            numbers_dialled: Vec::new(),
            sim: Sim::default(),
            far_number: "+393451234567".into(),
            writing_to: None,
            ringing: None,
            setup,
        }
    }

    pub fn is_off_hook(&self) -> bool {
        self.mode != Mode::Idle
    }

    pub(super) fn ring_at(&mut self, at: Moment) {
        self.ringing = Some((at, RINGS));
    }

    pub(super) fn is_online(&self) -> bool {
        matches!(self.mode, Mode::Online { .. })
    }

    pub(super) fn carrier(&self) -> Option<bool> {
        self.setup.control_lines.then_some(matches!(self.mode, Mode::Online { .. } | Mode::OnHold))
    }

    pub(super) fn drop_dtr(&mut self) {
        if self.setup.control_lines {
            self.mode = Mode::Idle;
        }
    }

    pub(super) fn lose_carrier(&mut self, at: Moment) -> Option<Burst> {
        let was_up = std::mem::replace(&mut self.mode, Mode::Idle) != Mode::Idle;
        // A lost call often comes with news of the network.
        was_up.then(|| say(at, "NO CARRIER\r\n\r\n+CREG: 1"))
    }

    /// When the modem will next send something by itself.
    pub(super) fn timer(&self) -> Option<Moment> {
        let chatter = self.setup.chatter.as_ref().filter(|_| !self.is_online()).map(|chatter| chatter.next);
        [self.delayed.front().map(|answer| answer.at), self.call_timer(), chatter].into_iter().flatten().min()
    }

    pub(super) fn advance(&mut self, now: Moment) -> Option<Burst> {
        let mut output = Vec::new();
        while let Some(due) = self.timer().filter(|&due| due <= now) {
            if let Some(answer) = self.delayed.pop_front_if(|answer| answer.at == due) {
                output.push(answer);
            } else if self.call_timer() == Some(due) {
                let news = self.advance_call(due);
                output.extend(news.map(|news| self.amid_chatter(news)));
            } else if let Some(chatter) = &mut self.setup.chatter {
                output.push(Burst { at: now, bytes: chatter.speak(now).into_bytes() });
            }
        }
        output.into_iter().reduce(Burst::then)
    }

    fn amid_chatter(&mut self, burst: Burst) -> Burst {
        let Some(chatter) = &mut self.setup.chatter else { return burst };
        Burst { bytes: chatter.surround(&String::from_utf8_lossy(&burst.bytes)).into_bytes(), ..burst }
    }

    /// Returns `answer` if it is given at once, and otherwise keeps it until its time.
    fn queue_answer(&mut self, command: &str, answer: Burst) -> Option<Burst> {
        let answer = self.amid_chatter(answer);
        let delay = self.setup.delays.iter().find(|(start, _)| command.starts_with(start));
        if delay.is_none() && self.delayed.is_empty() {
            return Some(answer);
        }
        let at = self.free_at(answer.at) + delay.map_or(Duration::ZERO, |(_, delay)| *delay);
        self.delayed.push_back(Burst { at, ..answer });
        None
    }

    /// When the modem can begin on a command that came at `at`.
    fn free_at(&self, at: Moment) -> Moment {
        self.delayed.back().map_or(at, |answer| answer.at.max(at))
    }

    fn call_timer(&self) -> Option<Moment> {
        match self.mode {
            Mode::Dialling { until } => Some(until),
            Mode::Online { pluses: 3, last_byte } if self.setup.obeys_escape => Some(last_byte + GUARD_TIME),
            Mode::Idle => self.ringing.map(|(at, _)| at),
            _ => None,
        }
    }

    fn advance_call(&mut self, due: Moment) -> Option<Burst> {
        if self.mode == Mode::Idle {
            let (_, left) = self.ringing.take()?;
            self.ringing = left.checked_sub(1).map(|left| (due + RING_EVERY, left));
            return Some(say(due, &format!("RING\r\n\r\n+CLIP: \"{}\",145", self.far_number)));
        }
        if self.is_online() {
            self.mode = Mode::OnHold;
            return Some(say(due, "OK"));
        }
        let failure = self
            .setup
            .failing_dials
            .get(self.numbers_dialled.len().saturating_sub(1))
            .filter(|result| !result.starts_with("CONNECT"));
        self.mode = if failure.is_some() { Mode::Idle } else { Mode::Online { pluses: 0, last_byte: due } };
        Some(say(due, failure.unwrap_or(&"CONNECT 9600")))
    }

    /// Takes a byte from the PC. Returns its echo and the modem's answer.
    pub(super) fn receive(&mut self, at: Moment, byte: u8) -> (Option<u8>, Option<Burst>) {
        match &mut self.mode {
            Mode::Online { pluses, last_byte } => {
                let after_silence = at - std::mem::replace(last_byte, at) >= GUARD_TIME;
                *pluses = match (byte, *pluses) {
                    (b'+', _) if after_silence => 1,
                    (b'+', 1 | 2) => *pluses + 1,
                    _ => 0,
                };
                (None, None)
            }
            Mode::Dialling { .. } => (None, self.lose_carrier(at)),
            _ if self.setup.deaf_while_working && !self.delayed.is_empty() => (None, None),
            Mode::Idle | Mode::OnHold => {
                let echo = self.echo.then_some(byte);
                if let Some(number) = self.writing_to.take_if(|_| matches!(byte, 0x1A | 0x1B)) {
                    let body = String::from_utf8_lossy(&std::mem::take(&mut self.command)).into_owned();
                    self.sim.sent.extend((byte == 0x1A).then_some((number, body)));
                    let (command, answer) =
                        if byte == 0x1A { (">", "+CMGS: 1\r\n\r\nOK") } else { ("", "OK") };
                    return (None, self.queue_answer(command, say(at + ANSWER_TIME, answer)));
                }
                if byte != b'\r' || self.writing_to.is_some() {
                    self.command.push(byte.to_ascii_uppercase());
                    self.command.drain(..self.command.len().saturating_sub(LONGEST_COMMAND));
                    return (echo, None);
                }
                let line = String::from_utf8_lossy(&std::mem::take(&mut self.command)).into_owned();
                let Some((_, command)) = line.split_once("AT") else { return (echo, None) };
                let is_idle_hang_up = command == "H" && self.mode == Mode::Idle;
                let answer = self.execute(at, command).map(|text| say(at + ANSWER_TIME, &text));
                let prompt =
                    self.writing_to.as_ref().map(|_| Burst { at: at + ANSWER_TIME, bytes: b"\r\n> ".into() });
                let command = if is_idle_hang_up { "" } else { command };
                (echo, answer.or(prompt).and_then(|answer| self.queue_answer(command, answer)))
            }
        }
    }

    fn execute(&mut self, at: Moment, command: &str) -> Option<String> {
        let ready = !self.setup.gsm || (!self.locked && at >= self.registered_at);
        let is_starting = (command.starts_with("+CPIN") && at < Moment::default() + self.setup.sim_start)
            || (command.starts_with("+CMG") && at < self.messages_ready_at);
        if self.setup.gsm && is_starting {
            return Some(self.setup.starting_refusal.into());
        }
        if let Some(number) = command.strip_prefix('D') {
            if self.mode == Mode::OnHold || !ready || ![1, 5, 9, 10].contains(&self.setup.registration.0) {
                return Some("NO CARRIER".into());
            }
            self.numbers_dialled.push(number.to_owned());
            self.mode = Mode::Dialling { until: self.free_at(at) + self.setup.dial_time };
            return None;
        }
        if let Some(number) = command.strip_prefix("+CMGS=").filter(|_| ready && self.sim.is_in_text_mode()) {
            self.writing_to = Some(number.trim_matches('"').to_owned());
            return None;
        }
        match command {
            "A" if self.ringing.take_if(|(_, left)| *left < RINGS).is_some() => {
                self.mode = Mode::Dialling { until: self.free_at(at) + self.setup.dial_time };
                return None;
            }
            "H" if self.mode == Mode::Idle => return Some(self.setup.idle_hang_up.into()),
            "H" | "H0" | "Z" => self.mode = Mode::Idle,
            "E0" | "E1" => self.echo = command == "E1",
            "" | "V1" | "Q0V1" | "&D2" | "X3" => {}
            _ if self.setup.gsm => return Some(self.execute_gsm(at, command, ready)),
            _ => return Some("ERROR".into()),
        }
        Some("OK".into())
    }

    fn execute_gsm(&mut self, at: Moment, command: &str, registered: bool) -> String {
        let blocked = self.locked && self.pins_tried.len() >= 3;
        if let Some(answer) =
            command.split_once('=').and_then(|(name, argument)| self.sim.execute(name, argument))
        {
            return answer;
        }
        let (calls, lte) = self.setup.registration;
        let state =
            |name: &str, state: u8| format!("{name}: 0,{}\r\n\r\nOK", if registered { state } else { 2 });
        let information = match command.split_once('=') {
            Some(("+CPIN", _)) if !self.locked => return "+CME ERROR: 3".into(),
            Some(("+CPIN", pin)) => {
                self.pins_tried.push(pin.trim_matches('"').to_owned());
                if blocked || self.pins_tried.last() != self.setup.sim_pin.as_ref() {
                    return self.setup.pin_answer.unwrap_or("+CME ERROR: 16").into();
                }
                self.locked = false;
                self.registered_at = at + self.setup.registration_time;
                self.messages_ready_at = at + self.setup.sim_start;
                // An unsolicited line follows, as many modems send.
                return self.setup.pin_answer.unwrap_or("OK\r\n\r\nCall Ready").into();
            }
            Some(("+CMEE" | "+CBST" | "+CLIP" | "+CSCS", _)) => return "OK".into(),
            _ => match command {
                "+CPIN?" if blocked => "+CPIN: SIM PUK",
                "+CPIN?" if self.locked => "+CPIN: SIM PIN",
                "+CPIN?" => "+CPIN: READY",
                "+CREG?" => return state("+CREG", calls),
                "+CEREG?" => return lte.map_or("ERROR".into(), |lte| state("+CEREG", lte)),
                "+CPAS" if self.mode == Mode::OnHold => "+CPAS: 4",
                "+CPAS" => "+CPAS: 0",
                "+CSQ" => "+CSQ: 19,99",
                "+CGSN" => "001010000000015",
                _ => return "ERROR".into(),
            },
        };
        format!("{information}\r\n\r\nOK")
    }
}

fn say(at: Moment, text: &str) -> Burst {
    Burst { at, bytes: format!("\r\n{text}\r\n").into_bytes() }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn at(milliseconds: u64) -> Moment {
        Moment::default() + Duration::from_millis(milliseconds)
    }

    fn send(modem: &mut Modem, milliseconds: u64, text: &str) -> String {
        let answers = text.bytes().filter_map(|byte| modem.receive(at(milliseconds), byte).1);
        answers.map(|burst| String::from_utf8(burst.bytes).unwrap().trim().to_owned()).collect()
    }

    #[test]
    fn an_escape_needs_silence_on_both_sides() {
        let mut modem = Modem::new(ModemSetup::default());
        send(&mut modem, 0, "ATD1\r");
        modem.advance(at(2000));
        send(&mut modem, 2900, "+++");
        assert_eq!(modem.timer(), None);
        send(&mut modem, 4000, "+++");
        send(&mut modem, 4900, "x");
        assert_eq!(modem.timer(), None);
        send(&mut modem, 6000, "+++");
        assert_eq!(modem.advance(at(7000)), Some(say(at(7000), "OK")));
        assert!(modem.is_off_hook());
    }

    #[test]
    fn three_wrong_pins_lock_the_sim() {
        let mut modem = Modem::new(ModemSetup { sim_pin: Some("1234".into()), ..ModemSetup::default() });
        for pin in ["0000", "0000", "0000", "1234"] {
            assert_eq!(send(&mut modem, 0, &format!("AT+CPIN=\"{pin}\"\r")), "+CME ERROR: 16");
        }
        assert!(send(&mut modem, 0, "AT+CPIN?\r").starts_with("+CPIN: SIM PUK"));
    }
}
