//! The whole dialogue, against modems that are slow, talkative or still starting.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use super::*;
use crate::link::{
    Baud, Cancel, Clock, Link, LinkError, Meaning, Moment, Port, PortChange, SimulatedClock, Trace,
};
use crate::mixtures::seeds;
use crate::simulator::{Burst, Chatter, Device, Fault, Modem, ModemSetup, Outgoing, Rig, SimulatedPort};
use crate::site::{Site, line};

const NUMBER: &str = "+393451234567";
const PIN: &str = "2468";
const SECOND: Duration = Duration::from_secs(1);

/// The most that makers' manuals allow for each command, in milliseconds. The last stands for all the rest.
const ALLOWED: [(&str, u64); 14] = [
    ("+CPIN=", 20_000),
    ("+CPIN?", 20_000),
    ("+CGSN", 20_000),
    ("+CREG", 5_000),
    ("+CEREG", 5_000),
    ("+CSQ", 5_000),
    ("+CPAS", 5_000),
    ("+CMGF", 5_000),
    ("+CMGS", 5_000),
    (">", 180_000),
    ("+CMG", 180_000),
    ("+CBST", 180_000),
    ("H", 30_000),
    ("", 500),
];

/// A device that answers a question mark, and can place a call.
#[derive(Default)]
struct Responder {
    call_at: Option<Moment>,
}

impl Device for Responder {
    fn receive(&mut self, at: Moment, byte: u8) -> Option<Burst> {
        (byte == b'?').then(|| Burst { at, bytes: b"\x02\x03".into() })
    }

    fn outgoing(&mut self) -> Vec<Outgoing> {
        Vec::from_iter(self.call_at.take().map(Outgoing::Call))
    }
}

/// Holds the modem's names while a PIN attempt is on record.
#[derive(Clone, Default)]
pub struct MemoryGuard(pub Arc<Mutex<Vec<String>>>);

impl PinGuard for MemoryGuard {
    fn begin(&mut self, modem: &[String]) -> Result<(), ConnectError> {
        let before = std::mem::replace(&mut *self.0.lock().unwrap(), modem.to_vec());
        if before.is_empty() { Ok(()) } else { Err(ConnectError::PinWithheld) }
    }

    fn accepted(&mut self, _: &[String]) {
        self.0.lock().unwrap().clear();
    }
}

#[derive(Debug, PartialEq, Eq)]
struct Failure(ConnectError);

impl From<ConnectError> for Failure {
    fn from(error: ConnectError) -> Self {
        Self(error)
    }
}

impl Interruption for Failure {
    fn connect_error(&self) -> Option<&ConnectError> {
        Some(&self.0)
    }

    fn is_bad_line(&self) -> bool {
        false
    }
}

/// Asks the device one question, and waits for its answer.
fn converse(connection: &mut Connection) -> Result<(), ConnectError> {
    let work = |mut channel: Channel<'_>| -> Result<(), Failure> {
        channel.send(b"?", Meaning(""))?;
        let deadline = channel.clock().now() + 5 * SECOND;
        loop {
            match channel.receive(deadline)? {
                [] => return Err(ConnectError::NoAnswer.into()),
                bytes if bytes.contains(&3) => return Ok(()),
                _ => {}
            }
        }
    };
    connection.run(work).map_err(|Failure(error)| error)
}

type Fixture = Site<Responder>;

impl Fixture {
    fn new(setup: ModemSetup) -> Self {
        Self::at_speed(setup, 9600)
    }

    fn at_speed(setup: ModemSetup, baud: u32) -> Self {
        let rig =
            Rig::new(Responder::default(), Some(Modem::new(setup)), line(Baud::of(baud), Duration::ZERO));
        let mut fixture = Self::of(SimulatedClock::default(), rig, ());
        (fixture.number, fixture.pin) = (NUMBER, PIN.parse().unwrap());
        fixture
    }

    fn connect(&self) -> Connection {
        self.connection(self.port())
    }

    fn call(&self) -> Result<(), ConnectError> {
        let mut connection = self.connect();
        converse(&mut connection)?;
        connection.close()
    }

    fn text(&self) -> Result<(), ConnectError> {
        self.connect().mailbox()?.send(&NUMBER.parse().unwrap(), &SmsText::new("HELLO".into()).unwrap())
    }

    /// Reads and deletes the device's messages.
    fn collect(&self) -> Result<Vec<Option<String>>, ConnectError> {
        let (mut connection, sender) = (self.connect(), NUMBER.parse().unwrap());
        let mut mailbox = connection.mailbox()?;
        let mut bodies = Vec::new();
        for slot in mailbox.places(&sender)?.0 {
            bodies.push(mailbox.read(slot, &sender)?);
            mailbox.delete(slot)?;
        }
        Ok(bodies)
    }

    fn drop_call_at_next_step(&self) {
        let mut rig = self.rig();
        let step = rig.steps;
        rig.faults.at_step.insert(step, Fault::DroppedCall { after: 0 });
    }
}

fn locked() -> ModemSetup {
    ModemSetup { sim_pin: Some(PIN.into()), ..ModemSetup::default() }
}

#[test]
fn unknown_lines_never_hide_the_end_of_a_listing() {
    for seed in 0..20 {
        let fixture = Fixture::new(ModemSetup {
            chatter: Some(Chatter::new(seed, SECOND / 10)),
            ..ModemSetup::default()
        });
        fixture.modem(|modem| modem.sim.store(NUMBER, "EV 1"));
        assert_eq!(fixture.collect(), Ok(vec![Some("EV 1".into())]), "seed {seed}");
        assert!(fixture.elapsed() < 30 * SECOND, "seed {seed}: {:?}", fixture.elapsed());
    }
}

#[test]
fn a_slow_sim_is_waited_for() {
    for delay in [("+CPIN=", 16 * SECOND), ("+CPIN?", 5 * SECOND), ("+CPIN", 20 * SECOND)] {
        let fixture = Fixture::new(ModemSetup { delays: vec![delay], deaf_while_working: true, ..locked() });
        assert_eq!((fixture.call(), fixture.modem(|modem| modem.pins_tried.len())), (Ok(()), 1), "{delay:?}");
        assert!(fixture.guard.0.lock().unwrap().is_empty());
    }
}

#[test]
fn a_sim_that_is_starting_is_waited_for_whatever_it_says() {
    for starting_refusal in ["ERROR", "+CME ERROR: 14", "+CMS ERROR: 314", "+CME ERROR: 3", "+CMS ERROR: 515"]
    {
        let fixture = Fixture::new(ModemSetup { sim_start: 15 * SECOND, starting_refusal, ..locked() });
        assert_eq!(fixture.text(), Ok(()), "{starting_refusal}");
        assert_eq!(fixture.modem(|modem| (modem.pins_tried.len(), modem.sim.sent.len())), (1, 1));
    }
    let fixture = Fixture::new(ModemSetup { sim_start: 3600 * SECOND, ..locked() });
    assert_eq!(fixture.text(), Err(ConnectError::SimNotReady));
}

#[test]
fn a_landline_modem_is_not_waited_for() {
    let fixture = Fixture::new(ModemSetup { gsm: false, ..ModemSetup::default() });
    assert_eq!((fixture.call(), fixture.text()), (Ok(()), Err(ConnectError::SmsRefused("ERROR".into()))));
    assert!(fixture.elapsed() < 8 * SECOND, "{:?}", fixture.elapsed());
}

#[test]
fn a_pin_that_may_have_been_counted_is_never_repeated() {
    use ConnectError::{PinRefused, PinUnconfirmed, PinWithheld};
    for (answer, error) in [
        ("+CME ERROR: 14", PinUnconfirmed),
        ("", PinUnconfirmed),
        ("OK", PinUnconfirmed),
        ("ERROR", PinRefused),
    ] {
        let fixture =
            Fixture::new(ModemSetup { sim_pin: Some("1111".into()), pin_answer: Some(answer), ..locked() });
        assert_eq!((fixture.call(), fixture.call()), (Err(error), Err(PinWithheld)), "{answer}");
        assert_eq!(fixture.modem(|modem| modem.pins_tried.clone()), [PIN]);

        let fixture = Fixture::new(ModemSetup { pin_answer: Some(answer), ..locked() });
        assert_eq!((fixture.call(), fixture.modem(|modem| modem.pins_tried.len())), (Ok(()), 1), "{answer}");
    }
}

#[test]
fn each_registration_allows_what_the_standard_says() {
    use ConnectError::{NoCallService, NoNetwork, RegistrationDenied};
    let both = [(1, None), (5, None), (9, Some(1)), (10, Some(5))].map(|state| (state, Ok(()), Ok(())));
    let sms_only = [(6, None), (7, None), (0, Some(1)), (2, Some(5)), (3, Some(1))]
        .map(|state| (state, Err(NoCallService), Ok(())));
    let neither = [((3, Some(3)), RegistrationDenied), ((8, Some(8)), NoNetwork), ((2, Some(2)), NoNetwork)]
        .map(|(state, error)| (state, Err(error.clone()), Err(error)));
    for (registration, call, text) in both.into_iter().chain(sms_only).chain(neither) {
        let fixture = Fixture::new(ModemSetup { registration, ..ModemSetup::default() });
        assert_eq!((fixture.call(), fixture.text()), (call, text), "{registration:?}");
    }
}

#[test]
fn a_refused_hang_up_with_no_call_is_no_alarm() {
    for (idle_hang_up, gsm) in [("+CME ERROR: 3", true), ("+CME ERROR: unknown", true), ("ERROR", false)] {
        for is_noticed in [true, false] {
            let fixture = Fixture::new(ModemSetup { idle_hang_up, gsm, ..ModemSetup::default() });
            let mut connection = fixture.connect();
            converse(&mut connection).unwrap();
            fixture.drop_call_at_next_step();
            if is_noticed {
                assert_eq!(converse(&mut connection), Err(ConnectError::CallDropped));
            } else {
                fixture.rig().write(fixture.clock.now(), b"?");
            }
            assert_eq!(connection.close(), Ok(()), "{idle_hang_up}");
        }
    }
}

#[test]
fn a_barred_number_is_named_at_once() {
    for result in ["DELAYED", "DELAYED 00:04:59", "BLACKLISTED"] {
        let fixture = Fixture::new(ModemSetup { failing_dials: vec![result], ..ModemSetup::default() });
        assert_eq!(fixture.call(), Err(ConnectError::DialBarred));
        assert!(fixture.elapsed() < 5 * SECOND);
    }
}

#[test]
fn the_use_of_another_port_is_a_warning() {
    struct Moved(SimulatedPort);

    impl Port for Moved {
        fn open(&mut self, cancel: &Cancel) -> Result<Box<dyn Link>, LinkError> {
            self.0.open(cancel)
        }

        fn names(&self) -> Vec<String> {
            self.0.names()
        }

        fn change(&self) -> Option<PortChange> {
            Some(PortChange::Moved { named: "COM3".into(), used: "COM1".into() })
        }
    }

    let fixture = Fixture::new(ModemSetup::default());
    let port = Moved(fixture.port());
    let warning = Warning::Port(port.change().unwrap());
    let mut connection = Connection::new(Box::new(port), None, fixture.clock.clone(), Trace::default(), drop);
    for _ in 0..2 {
        assert_eq!((connection.run(|_| Ok::<_, Failure>(())), connection.close()), (Ok(()), Ok(())));
    }
    assert_eq!(connection.take_warnings(), [warning]);
}

fn random_modem(seed: u64, random: &mut fastrand::Rng) -> ModemSetup {
    // Long waits are the costly ones to simulate, so most delays are short, and some are the longest allowed.
    let mut up_to = |most: u64| {
        Duration::from_millis(match random.u8(..12) {
            0 => most,
            1 | 2 => random.u64(..=most),
            _ => random.u64(..=most.min(300)),
        })
    };
    ModemSetup {
        delays: ALLOWED.iter().map(|&(command, most)| (command, up_to(most))).collect(),
        dial_time: up_to(180_000),
        sim_start: up_to(20_000),
        registration_time: up_to(50_000),
        chatter: Some(Chatter::new(seed, Duration::from_millis(random.u64(200..8000)))),
        deaf_while_working: random.bool(),
        control_lines: random.bool(),
        sim_pin: [None, Some(PIN), Some(PIN), Some("1111")][random.usize(..4)].map(str::to_owned),
        starting_refusal: ["ERROR", "+CME ERROR: 14", "+CMS ERROR: 314"][random.usize(..3)],
        idle_hang_up: ["OK", "ERROR", "NO CARRIER", "+CME ERROR: 3"][random.usize(..4)],
        registration: ([1, 5, 9, 10][random.usize(..4)], None),
        ..ModemSetup::default()
    }
}

/// Does one job of any kind, and checks that it had exactly its effect.
fn random_job(fixture: &Fixture, random: &mut fastrand::Rng, seed: u64) {
    let counts = || fixture.modem(|modem| (modem.numbers_dialled.len(), modem.sim.sent.len()));
    let (dials, texts) = counts();
    let expected = match random.u8(..6) {
        0 => {
            assert_eq!(fixture.call(), Ok(()), "seed {seed}");
            (dials + 1, texts)
        }
        1 => {
            let mut connection = fixture.connect();
            assert_eq!(converse(&mut connection), Ok(()), "seed {seed}");
            fixture.drop_call_at_next_step();
            assert_eq!(converse(&mut connection), Err(ConnectError::CallDropped), "seed {seed}");
            assert_eq!((converse(&mut connection), connection.close()), (Ok(()), Ok(())), "seed {seed}");
            (dials + 2, texts)
        }
        2 => {
            // A program that crashed has left its call up.
            assert_eq!(fixture.call(), Ok(()), "seed {seed}");
            fixture.rig().write(fixture.clock.now(), b"ATD1\r");
            fixture.clock.sleep(200 * SECOND);
            assert_eq!(fixture.text(), Ok(()), "seed {seed}");
            (dials + 2, texts + 1)
        }
        3 => {
            assert_eq!(fixture.text(), Ok(()), "seed {seed}");
            (dials, texts + 1)
        }
        4 => {
            // It rings once the slowest modem has been made ready.
            fixture.rig().device.call_at = Some(fixture.clock.now() + 400 * SECOND);
            let mut connection = fixture.connect();
            assert_eq!(connection.answer(None, 600 * SECOND), Ok(()), "seed {seed}");
            assert_eq!((converse(&mut connection), connection.close()), (Ok(()), Ok(())), "seed {seed}");
            (dials, texts)
        }
        _ => {
            let bodies: Vec<String> = (0..random.usize(..3)).map(|serial| format!("EV {serial}")).collect();
            fixture.modem(|modem| {
                modem.sim.messages.clear();
                modem.sim.store("+393460000000", "x\r\n\r\nOK\r\nmore");
                for body in &bodies {
                    modem.sim.store(NUMBER, body);
                }
            });
            assert_eq!(fixture.collect(), Ok(bodies.into_iter().map(Some).collect()), "seed {seed}");
            assert_eq!(fixture.modem(|modem| modem.sim.messages.len()), 1, "seed {seed}");
            (dials, texts)
        }
    };
    assert_eq!((counts(), fixture.is_off_hook()), (expected, false), "seed {seed}");
}

#[test]
fn seeded_mixtures_of_unknown_lines_and_delays() {
    for seed in seeds(200) {
        let mut random = fastrand::Rng::with_seed(seed);
        let setup = random_modem(seed, &mut random);
        let sim_pin = setup.sim_pin.clone();
        let mut fixture = Fixture::at_speed(setup, [9600, 115_200][random.usize(..2)]);
        fixture.init = (random.u8(..4) == 0).then(|| "AT+CBST=7,0,1".parse().unwrap());
        if sim_pin.as_deref().is_some_and(|pin| pin != PIN) {
            let errors = (Err(ConnectError::PinRefused), Err(ConnectError::PinWithheld));
            assert_eq!((fixture.call(), fixture.text()), errors, "seed {seed}");
            assert_eq!(*fixture.guard.0.lock().unwrap(), ["COM1", "imei:001010000000015"], "seed {seed}");
        } else {
            random_job(&fixture, &mut random, seed);
            random_job(&fixture, &mut random, seed);
            assert!(fixture.guard.0.lock().unwrap().is_empty(), "seed {seed}");
        }
        assert_eq!(
            fixture.modem(|modem| modem.pins_tried.len()),
            usize::from(sim_pin.is_some()),
            "seed {seed}"
        );
    }
}
