//! The modem: SIM, dialling, redialling and hanging up.

use super::*;

fn with_sim(pin: &str) -> Fixture {
    let setup = ModemSetup {
        sim_pin: Some(pin.into()),
        registration_time: Duration::from_secs(12),
        ..ModemSetup::default()
    };
    Fixture::by_modem(card(10), setup)
}

/// Returns a connection whose call is up.
fn call(fixture: &mut Fixture) -> Connection {
    let mut connection = fixture.connect();
    read_snapshot(&mut connection, &mut fixture.client_state).unwrap();
    connection
}

fn dials(fixture: &Fixture) -> usize {
    fixture.modem(|modem| modem.numbers_dialled.len())
}

#[test]
fn a_call_shows_each_step_and_keeps_the_pin_out_of_the_trace() {
    let mut fixture = with_sim("73915246");
    fixture.pin = "73915246".parse().unwrap();
    assert_eq!(fixture.download(), Ok(()));
    assert_eq!(fixture.rig().modem.as_ref().unwrap().numbers_dialled, ["3451234567"]);
    use Step::*;
    let steps = fixture.steps.lock().unwrap().clone();
    assert!(
        matches!(steps[..], [OpeningPort, WakingModem, SendingPin, AwaitingNetwork, Signal(signal), Dialling, CallUp, HangingUp, CallEnded] if signal.dbm() == -75),
        "{steps:?}"
    );
    let traffic: String = fixture.trace.entries().iter().map(|entry| entry.text()).collect();
    assert!(traffic.contains("AT+CPIN=\"********\"") && !traffic.contains("7391"));
}

#[test]
fn a_wrong_pin_is_sent_once_whatever_goes_wrong() {
    let late = Fault::LateReply(Duration::from_millis(2100));
    let unplugged = Fault::Unplugged(Duration::from_secs(1));
    for (step, fault) in pairs(0..12, [late, Fault::LostReply, Fault::RepeatedReply, unplugged]) {
        let mut fixture = with_sim("1234");
        fixture.rig().faults.at_step.insert(step, fault);
        for _ in 0..3 {
            assert!(fixture.download().is_err());
        }
        fixture.pin = "1234".parse().unwrap();
        assert_eq!(fixture.download(), Err(ConnectError::PinWithheld.into()), "{fault:?} at {step}");
        assert_eq!(fixture.modem(|modem| modem.pins_tried.clone()), ["0000"], "{fault:?} at {step}");
    }
}

#[test]
fn an_unlocked_sim_and_a_landline_modem_get_no_pin() {
    for gsm in [true, false] {
        let setup = ModemSetup { gsm, dial_time: Duration::from_secs(60), ..ModemSetup::default() };
        let mut fixture = Fixture::by_modem(card(3), setup);
        assert_eq!(fixture.download(), Ok(()));
        assert!(fixture.trace.entries().iter().all(|entry| !entry.text().contains("CPIN=")));
    }
}

#[test]
fn a_failed_first_dial_is_named_and_not_repeated() {
    for (result, error) in [
        ("BUSY", ConnectError::Busy),
        ("NO ANSWER", ConnectError::NoAnswer),
        ("NO DIALTONE", ConnectError::NoDialTone),
        ("NO CARRIER", ConnectError::NoCarrier),
    ] {
        let mut fixture =
            Fixture::by_modem(card(3), ModemSetup { failing_dials: vec![result], ..ModemSetup::default() });
        assert_eq!(fixture.download(), Err(error.into()));
        assert_eq!((dials(&fixture), fixture.is_off_hook()), (1, false));
    }
}

#[test]
fn no_network_is_reported_without_dialling() {
    let setup = ModemSetup { registration_time: Duration::from_secs(3600), ..ModemSetup::default() };
    let mut fixture = Fixture::by_modem(card(3), setup);
    assert_eq!((fixture.download(), dials(&fixture)), (Err(ConnectError::NoNetwork.into()), 0));
}

#[test]
fn a_dropped_call_is_redialled_but_not_for_ever() {
    let mut fixture = Fixture::by_modem(card(30), ModemSetup::default());
    fixture.rig().faults.at_step.insert(20, Fault::DroppedCall { after: 50 });
    assert_eq!((fixture.download(), dials(&fixture), fixture.file_equals_card()), (Ok(()), 2, true));

    let mut fixture = Fixture::by_modem(card(30), ModemSetup::default());
    fixture.hook = Arc::new(|rig, _| {
        if rig.modem.as_ref().is_some_and(Modem::is_off_hook) {
            rig.faults.at_step.insert(rig.steps, Fault::DroppedCall { after: 3 });
        }
    });
    assert_eq!((fixture.download(), dials(&fixture)), (Err(ConnectError::CallDropped.into()), 4));
}

#[test]
fn a_log_may_contain_the_words_of_a_dropped_call() {
    let card = [card(3), b"\r\nNO CARRIER\r\nOK\r\n+++".repeat(30), card(3)].concat();
    let mut fixture = Fixture::by_modem(card, ModemSetup::default());
    assert_eq!((fixture.download(), dials(&fixture), fixture.file_equals_card()), (Ok(()), 1, true));
}

#[test]
fn a_call_left_by_a_crash_is_ended_first() {
    let mut fixture = Fixture::by_modem(card(3), ModemSetup::default());
    std::mem::forget(call(&mut fixture));
    assert!(fixture.is_off_hook());
    assert_eq!((fixture.download(), fixture.is_off_hook()), (Ok(()), false));
    assert!(fixture.steps.lock().unwrap().contains(&Step::EndingOldCall));
    assert_eq!(fixture.rig().device.status, HEALTHY);
}

#[test]
fn dtr_ends_a_call_that_the_escape_cannot_or_the_user_is_told() {
    for (control_lines, expected) in [(true, Ok(())), (false, Err(ConnectError::HangUpUnconfirmed))] {
        let setup = ModemSetup { obeys_escape: false, control_lines, ..ModemSetup::default() };
        let mut fixture = Fixture::by_modem(card(3), setup);
        assert_eq!((call(&mut fixture).close(), fixture.is_off_hook()), (expected, !control_lines));
    }
}

#[test]
fn a_panic_ends_the_call() {
    let mut fixture = Fixture::by_modem(card(3), ModemSetup::default());
    let panicked = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
        let _connection = call(&mut fixture);
        std::panic::resume_unwind(Box::new(()));
    }));
    assert_eq!((panicked.is_err(), dials(&fixture), fixture.is_off_hook()), (true, 1, false));
}

#[test]
fn a_cancel_does_not_leave_an_old_call_up() {
    let mut fixture = Fixture::by_modem(card(3), ModemSetup::default());
    std::mem::forget(call(&mut fixture));
    fixture.hook = Arc::new(|_, cancel| cancel.cancel());
    assert_eq!((fixture.download().is_err(), fixture.is_off_hook()), (true, false));
}

#[test]
fn a_modem_may_answer_a_needless_hang_up_in_any_way() {
    for idle_hang_up in ["ERROR", "NO CARRIER"] {
        let mut fixture = Fixture::by_modem(card(30), ModemSetup { idle_hang_up, ..ModemSetup::default() });
        fixture.rig().faults.at_step.insert(20, Fault::DroppedCall { after: 50 });
        assert_eq!((fixture.download(), dials(&fixture)), (Ok(()), 2), "{idle_hang_up}");
        assert_eq!(call(&mut fixture).close(), Ok(()), "{idle_hang_up}");
    }
}

#[test]
fn a_logger_that_dies_in_mid_call_is_redialled_once() {
    let mut fixture = Fixture::by_modem(card(30), ModemSetup::default());
    fixture.at_step(20, |rig, _| rig.device.readings.second_byte = SecondByte::Shifted);
    assert_eq!(fixture.download(), Err(DlgError::NoReply));
    assert_eq!(dials(&fixture), 2);
    assert!(!fixture.is_off_hook());
}
