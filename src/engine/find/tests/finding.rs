//! What a search finds, what it says when it finds nothing, and how long it takes.

use super::*;
use crate::link::Flow;
use crate::modbus::Mode;
use crate::simulator::dlg::SecondByte;

fn assert_found<D: Device>(mut bench: Bench<D>, port: &str, found: Found) {
    for echoes in [false, true] {
        bench.cable.echoes = echoes;
        let framing = bench.cable.device;
        let finding = bench.search(port).unwrap_or_else(|outcome| panic!("{framing:?}: {outcome:?}"));
        assert_eq!((finding.found, finding.answer.framing), (found, framing));
        assert_eq!(finding.echoes, echoes && found != Found::Modem, "{framing:?}");
    }
}

#[test]
fn every_device_is_found_at_each_of_its_settings_with_and_without_an_echo() {
    assert_found(logger(), BY_CABLE, Found::Device(Kind::Dlg, None));
    for framing in module_settings() {
        assert_found(module(framing), BY_CABLE, Found::Device(Kind::Sdi, None));
    }
    for framing in board_settings() {
        assert_found(board(framing, 128), BY_CABLE, Found::Device(Kind::Gmt, Some(Mode::Ascii)));
    }
    for framing in unit_settings() {
        assert_found(unit(framing), BY_CABLE, Found::Device(Kind::Rtu, Some(Mode::Rtu)));
    }
    for framing in babuc_settings() {
        assert_found(weather_station(framing), WITH_BABUC, Found::Device(Kind::Babuc, None));
    }
    for framing in modem_settings() {
        let finding = modem(framing).search(BY_CABLE).unwrap();
        assert_eq!((finding.found, finding.answer.framing, finding.echoes), (Found::Modem, framing, false));
    }
}

#[test]
fn a_logger_hears_one_colon_and_two_good_frames() {
    for second_byte in [SecondByte::InPlace, SecondByte::Marked] {
        let bench = logger();
        bench.device(|logger| logger.readings.second_byte = second_byte);
        let answer = bench.search(WITH_BABUC).unwrap().answer;
        assert_eq!(bench.heard(), b":\x02v\x16p\x03\x02z\x1ap\x03");
        assert_eq!((answer.line_errors, bench.device(|logger| logger.status)), (Some(Vec::new()), 0x3000));
    }
}

#[test]
fn a_logger_that_misses_the_first_request_still_rejects_nothing() {
    let bench = logger();
    // Step 0 is the colon.
    bench.rig.lock().unwrap().faults.at_step.insert(1, simulator::Fault::LostRequest);
    assert_eq!(bench.search(BY_CABLE).unwrap().answer.line_errors, Some(Vec::new()));
    assert!(bench.heard().len() > 50, "the request was not lost");
}

#[test]
fn one_lost_request_hides_no_device_at_its_usual_setting() {
    fn found_despite<D: Device>(bench: Bench<D>, step: usize) -> bool {
        bench.rig.lock().unwrap().faults.at_step.insert(step, simulator::Fault::LostRequest);
        bench.search(WITH_BABUC).is_ok_and(|finding| finding.answer.framing == bench.cable.device)
    }
    for step in 0..24 {
        assert!(found_despite(module(sdi::FRAMING), step), "{step}");
        assert!(found_despite(board(gmt::FRAMING, 128), step), "{step}");
        assert!(found_despite(unit(rtu::FRAMING), step), "{step}");
        assert!(found_despite(weather_station(babuc::FRAMING), step), "{step}");
        assert!(found_despite(modem(PLAIN), step), "{step}");
    }
}

#[test]
fn a_logger_of_the_third_reading_is_found_and_its_error_bit_told() {
    let bench = logger();
    bench.device(|logger| logger.readings.second_byte = SecondByte::Shifted);
    let errors = bench.search(BY_CABLE).unwrap().answer.line_errors;
    assert_eq!(errors, Some(vec!["checksum-error"]));
}

#[test]
fn a_board_that_was_just_switched_on_locks_to_the_usual_rate() {
    let bench = Bench::new(gmt::FRAMING, |clock| simulator::gmt::Bus::lively(&[(128, 9)], clock));
    // The board must see the first byte as it was sent, since it measures that.
    let search = search_of(WITH_BABUC, &[]);
    let questions = Questions::new(&Home::at(Path::new("unused")), &search.station).unwrap();
    let link = || Box::new(bench.cable.far_end.clone());
    let mut open = |_| Ok(Line::new(link(), bench.clock.clone(), Cancel::default(), Trace::default()));
    let answer = search.make_attempts(&questions, &mut open, &drop).unwrap().unwrap().answer;
    assert_eq!((answer.framing, answer.identity.as_deref()), (gmt::FRAMING, Some("GMT GM1, 1.1")));
}

#[test]
fn any_address_is_found_at_the_usual_setting_or_where_a_hint_says() {
    for address in [1, 3, 17, 33, 200, 247] {
        let bench = board(gmt::FRAMING, address);
        assert_eq!(bench.search(BY_CABLE).unwrap().answer.address, Some(address));
    }
    let fast = Framing { baud: Baud::of(38_400), ..gmt::FRAMING };
    assert!(board(fast, 77).search(BY_CABLE).is_err());
    for hint in [(Field::Slave, "77"), (Field::Baud, "38400")] {
        let answer = board(fast, 77).attempt(&search_of(BY_CABLE, &[hint])).unwrap().unwrap().answer;
        assert_eq!((answer.address, answer.framing), (Some(77), fast));
    }
}

#[test]
fn a_reply_that_takes_its_time_on_the_wire_is_heard_out() {
    fn paced<D: Device>(bench: Bench<D>) -> Framing {
        bench.paced().search(WITH_BABUC).unwrap().answer.framing
    }
    assert_eq!(paced(module(module_settings()[0])), module_settings()[0]);
    assert_eq!(paced(board(board_settings()[0], 2)), board_settings()[0]);
    assert_eq!(paced(board(gmt::FRAMING, 86)), gmt::FRAMING);
    assert_eq!(paced(unit(unit_settings()[0])), unit_settings()[0]);
    assert_eq!(paced(weather_station(babuc_settings()[0])), babuc_settings()[0]);
}

#[test]
fn a_module_s_stored_handshake_fills_the_form_unless_its_jumper_overrides_it() {
    for (jumper, flow) in [(false, Flow::RtsCts), (true, Flow::None)] {
        let bench = module(sdi::FRAMING);
        bench.device(|module| (module.jumper, _) = (jumper, module.settings.insert('H', "H".into())));
        let finding = bench.search(BY_CABLE).unwrap();
        assert_eq!(finding.answer.framing.flow, flow);
        assert_eq!(finding.answer.line_errors, Some(vec!["unknown-command"]));
    }
}

#[test]
fn the_fields_of_a_finding_make_a_station_with_its_setting() {
    let findings = [
        board(board_settings()[1], 128).search(BY_CABLE),
        unit(unit_settings()[17]).search(BY_CABLE),
        module(module_settings()[3]).search(BY_CABLE),
        logger().search(BY_CABLE),
    ];
    // Each finding must also undo what the one before it has left in the form.
    let mut draft = Draft::from(&search_of(BY_CABLE, &[]).station);
    for finding in findings.map(Result::unwrap) {
        for (field, value) in finding.fields() {
            draft.set(field, value);
        }
        assert_eq!(draft.validate(Path::new("")).unwrap().framing, finding.answer.framing);
    }
}

#[test]
fn silence_an_echo_and_garbage_are_told_apart() {
    assert_eq!(nothing().search(BY_CABLE).unwrap_err().heard, Heard::Silence);
    let mut plug = nothing();
    plug.cable.echoes = true;
    assert_eq!(plug.search(WITH_BABUC).unwrap_err().heard, Heard::Loopback);

    let mut stranger = Bench::new(Framing::plain(Baud::of(14_400)), |_| Scripted(|byte| vec![!byte]));
    for echoes in [false, true] {
        stranger.cable.echoes = echoes;
        let outcome = stranger.search(BY_CABLE).unwrap_err();
        assert_eq!((outcome.heard, outcome.not_asked), (Heard::Garbage, Some(Kind::Babuc)));
        assert!(outcome.garbled_at.contains(&Baud::B9600));
    }
}

#[test]
fn a_silent_port_takes_no_longer_than_was_said() {
    for (port, most) in [(BY_CABLE, 45), (WITH_BABUC, 50), ("rfc2217://server:1", 60), ("tcp://server:1", 15)]
    {
        let (bench, said) = (nothing(), search_of(port, &[]).length());
        bench.search(port).unwrap_err();
        println!("{port}: {:?} of {said:?}", bench.elapsed());
        assert!(bench.elapsed() <= said && said <= bench.elapsed() + Duration::from_secs(8), "{port}");
        assert!(said.as_secs() <= most, "{port}: {said:?}");
        let fractions: Vec<f32> = bench.told.borrow().iter().flat_map(|progress| progress.fraction).collect();
        assert!(fractions.is_sorted() && fractions[0] == 0.0 && fractions[fractions.len() - 1] > 0.8);
    }
}

/// It sends its bytes ten times a second, whatever it hears.
struct Talker(&'static [u8], Moment);

impl Device for Talker {
    fn receive(&mut self, _: Moment, _: u8) -> Option<Burst> {
        None
    }

    fn timer(&self) -> Option<Moment> {
        Some(self.1)
    }

    fn advance(&mut self, now: Moment) -> Option<Burst> {
        (now >= self.1).then(|| {
            self.1 = now + Duration::from_millis(100);
            Burst { at: now, bytes: self.0.to_vec() }
        })
    }
}

#[test]
fn endless_noise_does_not_hold_a_search_up() {
    let bench = Bench::new(PLAIN, |clock| Talker(b"\x01\x03\xf0\x10:\x02\x80", clock.now()));
    assert_eq!(bench.search(BY_CABLE).unwrap_err().heard, Heard::Garbage);
    assert!(bench.elapsed() < Duration::from_secs(55), "{:?}", bench.elapsed());
}

#[test]
fn a_functional_test_is_sent_nothing_and_a_dialogue_no_enter() {
    let testing = Bench::new(PLAIN, |clock| Talker(b"\r20.5\t65.1\t1020", clock.now()));
    assert_eq!((testing.search(BY_CABLE).unwrap_err().heard, testing.heard()), (Heard::Text, Vec::new()));

    let at_choice: fn(u8) -> Vec<u8> = |_| vec![7];
    let at_name: fn(u8) -> Vec<u8> = |key| vec![if key < b' ' { 7 } else { key }];
    for prompt in [at_choice, at_name] {
        let bench = Bench::new(PLAIN, |_| Scripted(prompt));
        assert_eq!(bench.search(BY_CABLE).unwrap_err().heard, Heard::Dialogue);
        assert_eq!(bench.heard(), b":\x02v\x16p\x03");
    }
}

#[test]
fn a_ringing_modem_is_still_asked() {
    let bench = Bench::new(PLAIN, |clock| Talker(b"\r\nRING\r\n", clock.now()));
    bench.rig.lock().unwrap().modem = Some(Modem::new(ModemSetup::default()));
    assert_eq!(bench.search(BY_CABLE).unwrap().found, Found::Modem);
}

#[test]
fn a_port_without_parity_is_still_searched_to_the_end() {
    let mut bench = board(gmt::FRAMING, 200);
    bench.cable.takes_parity = false;
    assert_eq!(bench.search(BY_CABLE).unwrap().answer.framing, gmt::FRAMING);
    bench.cable.is_mute = true;
    assert_eq!(bench.search(BY_CABLE).unwrap_err().refused, 2 * (6 + 6 + 8));
}

#[test]
fn a_cancel_after_any_request_ends_the_search_at_once() {
    for step in (0..640).step_by(23) {
        let (mut bench, search) = (nothing(), search_of(WITH_BABUC, &[]));
        let (rig, cancel, clock) = (bench.rig.clone(), search.cancel.clone(), bench.clock.clone());
        let cancelled_at = Arc::new(std::sync::OnceLock::new());
        let moment = cancelled_at.clone();
        bench.cable.far_end.after_write = Some(Arc::new(move || {
            if rig.lock().unwrap().steps > step {
                cancel.cancel();
                moment.get_or_init(|| clock.now());
            }
        }));
        assert_eq!(bench.attempt(&search), Err(LinkError::Cancelled), "{step}");
        assert_eq!(Some(&bench.clock.now()), cancelled_at.get());
    }
}
