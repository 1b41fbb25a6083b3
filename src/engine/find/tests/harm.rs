//! No question is a command to another kind of device.
//!
//! Each device, at each of its settings, is made mute and so hears every question of a search, as its UART would garble
//! it. It must be unchanged, and must then be found by a second search, which shows that it was not left stuck.

use super::*;

/// Gives `check` each bench after a whole search, for each way of treating a bad character and each plan.
fn after_whole_search<D: Device>(make: impl Fn() -> Bench<D>, check: impl Fn(&Bench<D>, &str)) {
    for bad in [BadCharacter::Dropped, BadCharacter::Kept] {
        for port in [BY_CABLE, WITH_BABUC, "tcp://server:1"] {
            let mut bench = make();
            (bench.cable.bad, bench.cable.is_mute) = (bad, true);
            let case = format!("{} {bad:?} {port}", line_name(&bench.cable.device));
            assert_eq!(bench.search(port).unwrap_err().heard, Heard::Silence, "{case}");
            check(&bench, &case);
            bench.cable.is_mute = false;
            assert!(bench.search(WITH_BABUC).is_ok(), "{case}");
            check(&bench, &case);
        }
    }
}

#[test]
fn a_logger_neither_clears_its_alarms_nor_sets_its_clock_nor_moves_in_its_file() {
    const CLOCK_FAULT: u16 = 1 << 2;
    const LINE_ERRORS: u16 = 0b111 << 6;
    let make = || {
        let bench = logger();
        bench.device(|logger| logger.status |= CLOCK_FAULT);
        bench
    };
    after_whole_search(make, |bench, case| {
        // Setting the clock and clearing the alarms would each add a line to the card.
        let state = bench.device(|logger| (logger.card.clone(), logger.status & !LINE_ERRORS, logger.reads));
        assert_eq!(state, (b"\r\nSerra".to_vec(), 0x3000 | CLOCK_FAULT, 0), "{case}");
    });
}

/// Returns the lines that a module has heard. It may pass over a line feed or the handshake.
fn lines_heard(bench: &Bench<Module>) -> Vec<Vec<u8>> {
    let kept: Vec<u8> = bench.heard().into_iter().filter(|byte| !b"\n\x11\x13".contains(byte)).collect();
    kept.split(|&byte| byte == b'\r').map(<[u8]>::to_vec).collect()
}

const CHANGING_LETTERS: &[u8] = b"ZTBSFMPKEXOWUC";

#[test]
fn a_module_obeys_nothing_but_requests_to_read() {
    for framing in module_settings() {
        after_whole_search(
            || module(framing),
            |bench, case| {
                let obeyed = bench.device(|module| module.obeyed.clone());
                assert!(
                    obeyed.iter().all(|line| ["v", "z", "s"].contains(&line.as_str())),
                    "{case}: {obeyed:?}"
                );
                // Real firmware may be less strict about what follows a command.
                for line in lines_heard(bench) {
                    let is_command = matches!(line[..], [b'Z', ..] | [b'F', b'U', ..])
                        || matches!(line[..], [letter, b' ', ..] if CHANGING_LETTERS.contains(&letter));
                    assert!(!is_command, "{case}: {line:02X?}");
                }
            },
        );
    }
}

#[test]
fn until_it_is_found_a_module_hears_no_line_that_even_begins_with_a_changing_command_s_letter() {
    for framing in module_settings() {
        for (bad, port) in [BadCharacter::Dropped, BadCharacter::Kept]
            .into_iter()
            .flat_map(|bad| [(bad, BY_CABLE), (bad, WITH_BABUC)])
        {
            let mut bench = module(framing);
            bench.cable.bad = bad;
            bench.search(port).unwrap();
            let letters: Vec<u8> =
                lines_heard(&bench).iter().flat_map(|line| line.first().copied()).collect();
            let case = format!("{} {bad:?} {port}", line_name(&framing));
            assert!(
                !letters.iter().any(|letter| CHANGING_LETTERS.contains(letter)),
                "{case}: {letters:02X?}"
            );
            let handshake = bench.heard().into_iter().rfind(|byte| [0x11, 0x13].contains(byte));
            assert_ne!(handshake, Some(0x13), "{case}");
        }
    }
}

#[test]
fn a_board_hears_only_requests_to_read() {
    for framing in board_settings() {
        after_whole_search(
            || board(framing, 128),
            |bench, case| {
                let requests = bench.device(|bus| bus.requests.clone());
                assert!(requests.iter().all(|(_, request)| request[0] != 0 && request[1] == 3), "{case}");
            },
        );
    }
}

#[test]
fn a_micro_rtu_hears_no_frame_but_those_that_read_registers() {
    let crc = crc::Crc::<u16>::new(&crc::CRC_16_MODBUS);
    for framing in unit_settings() {
        after_whole_search(
            || unit(framing),
            |bench, case| {
                assert_eq!(bench.device(|unit| unit.writes.clone()), [], "{case}");
                // This holds for a unit at any address, wherever it takes a frame to begin.
                let heard = bench.heard();
                for start in 0..heard.len() {
                    let length = match heard[start..] {
                        [_, 6, ..] => 8,
                        [_, 16, _, _, _, _, count, ..] => 9 + usize::from(count),
                        [_, 20, count, ..] => 5 + usize::from(count),
                        _ => continue,
                    };
                    let frame = heard.get(start..start + length);
                    assert!(frame.is_none_or(|frame| crc.checksum(frame) != 0), "{case}: {frame:02X?}");
                }
            },
        );
    }
}

#[test]
fn a_babuc_keeps_its_configuration_and_is_left_with_no_transfer() {
    for framing in babuc_settings() {
        let original = weather_station(framing).device(|bus| bus.units[0].config.clone());
        after_whole_search(
            || weather_station(framing),
            |bench, case| {
                assert!(bench.device(|bus| bus.units[0].config == original), "{case}");
                assert!(bench.cable.is_mute || !bench.device(|bus| bus.units[0].is_sending()), "{case}");
            },
        );
    }
}

#[test]
fn without_a_profile_nothing_that_a_babuc_could_take_for_a_frame_is_sent() {
    for framing in babuc_settings() {
        for bad in [BadCharacter::Dropped, BadCharacter::Kept] {
            let mut bench = weather_station(framing);
            bench.cable.bad = bad;
            assert_eq!(bench.search(BY_CABLE).unwrap_err().heard, Heard::Silence);
            // It finds a frame of any ID and any variant of the CRC.
            assert_eq!(babuc::Capture::of(&bench.heard()), None);
        }
    }
}

#[test]
fn a_modem_is_given_no_pin_no_number_and_no_other_command() {
    for framing in modem_settings() {
        after_whole_search(
            || modem(framing),
            |bench, case| {
                let rig = bench.rig.lock().unwrap();
                let modem = rig.modem.as_ref().unwrap();
                assert!(
                    modem.pins_tried.is_empty() && modem.numbers_dialled.is_empty() && !modem.is_off_hook()
                );
                // A modem ignores the top bit and the case. `A/` repeats its last command, which may be a dial.
                let heard: String = bench.heard().iter().map(|byte| char::from(byte & 0x7F)).collect();
                let others = heard.to_ascii_uppercase().replace("AT\r", "").replace("ATI\r", "");
                assert!(!["AT", "A/", "+++"].iter().any(|start| others.contains(start)), "{case}");
            },
        );
    }
}
