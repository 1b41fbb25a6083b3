//! What a power cut or a worn card leaves behind, on the PC and in the logger.

use super::super::frame::{self, Checksum};
use super::*;
use crate::logfile::Stamp;

const STX: u8 = 0x02;
const ETX: u8 = 0x03;

fn garbled(mut card: Vec<u8>, at: usize, bytes: &[u8]) -> Vec<u8> {
    card[at..at + bytes.len()].copy_from_slice(bytes);
    card
}

fn sector(seed: u64) -> Vec<u8> {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut byte = || if random.u8(..16) == 0 { random.u8(STX..=ETX) } else { random.u8(..) };
    std::iter::repeat_with(&mut byte).take(512).collect()
}

fn minute(minute: i8) -> Option<Stamp> {
    Some(jiff::civil::datetime(2025, 3, 1, 0, minute, 0, 0).into())
}

/// Downloads twice, so that the damage is also met in the check of the file.
fn assert_copied(fixture: &mut Fixture, case: &str) {
    for _ in 0..2 {
        fixture.complete(case);
    }
    assert_eq!((fixture.rig().device.status, fixture.file.set_aside.len()), (HEALTHY, 0), "{case}");
}

#[test]
fn a_file_whose_end_became_nuls_is_completed() {
    for (written, nuls) in pairs((0..card(6).len()).step_by(7), [1, 99, 700]) {
        for at_end in [AtEnd::Empty, AtEnd::Refuses] {
            let mut fixture = Fixture::by_cable(card(8));
            fixture.rig().device.readings.at_end = at_end;
            fixture.file.bytes = [&card(6)[..written], &vec![0; nuls]].concat();
            assert_eq!((fixture.download(), fixture.file_equals_card()), (Ok(()), true), "{written} {nuls}");
            assert_eq!(fixture.file.set_aside, [vec![0; nuls]]);
            assert!(fixture.report.end_set_aside.is_some());
            assert_eq!(fixture.rig().device.status, HEALTHY);
        }
    }
}

#[test]
fn nuls_that_reach_past_the_cards_end_raise_no_alarm() {
    let mut fixture = Fixture::by_cable(card(8));
    fixture.rig().device.readings.at_end = AtEnd::Refuses;
    fixture.file.bytes = [card(8), vec![0; 40_000]].concat();
    assert_eq!((fixture.download(), fixture.file_equals_card()), (Ok(()), true));
    assert_eq!(fixture.rig().device.status, HEALTHY);
}

#[test]
fn a_hole_of_nuls_near_the_end_is_filled() {
    let mut fixture = Fixture::by_cable(card(40));
    fixture.file.bytes = garbled(card(30), 1024, &[0; 512]);
    assert_eq!((fixture.download(), fixture.file_equals_card()), (Ok(()), true));
    assert_eq!(fixture.file.set_aside, [garbled(card(30), 1024, &[0; 512])[1024..].to_vec()]);
}

#[test]
fn nuls_excuse_no_other_difference() {
    let edited = garbled(card(20), card(20).len() - 1, b"7");
    for (file, why) in [(card_from(2, 20), Mismatch::Head), (edited, Mismatch::Tail)] {
        let mut fixture = Fixture::by_cable(card(30));
        let file = [file, vec![0; 300]].concat();
        fixture.file.bytes.clone_from(&file);
        assert_eq!(fixture.download(), Err(DlgError::Mismatch(why)));
        assert_eq!(fixture.file.bytes, file);
    }
}

#[test]
fn the_cards_own_nuls_stay_and_hide_no_lost_rows() {
    let torn = [card(9), vec![0; 5000]].concat();
    let mut fixture = Fixture::by_cable([torn.clone(), card(3)].concat());
    fixture.file.bytes.clone_from(&torn);
    assert_copied(&mut fixture, "the card's own");
    // The last block is NULs on both sides.
    fixture.file.bytes = card(4);
    fixture.file.bytes.resize(torn.len(), 0);
    assert_eq!((fixture.download(), fixture.file_equals_card()), (Ok(()), true));
}

#[test]
fn two_lost_nuls_neither_shift_the_data_nor_disown_the_file() {
    let torn = [card(3), vec![0; 150], card(4)].concat();
    for had in [0, card(3).len() + 160] {
        for ((step, gap), at) in pairs(pairs(3..18, 1..4), [10, 90]) {
            let mut fixture = Fixture::by_cable(torn.clone());
            fixture.file.bytes = torn[..had].to_vec();
            let lost = Fault::LostByte { at };
            fixture.rig().faults.at_step.extend([(step, lost), (step + gap, lost)]);
            fixture.complete(&format!("{had} {step} {gap} {at}"));
        }
    }
}

#[test]
fn an_stx_or_etx_anywhere_on_the_card_is_copied_at_no_cost() {
    let mut clean = Fixture::by_cable(card(5));
    clean.download().unwrap();
    for (at, byte) in pairs(0..card(5).len(), [STX, ETX]) {
        let mut fixture = Fixture::by_cable(garbled(card(5), at, &[byte]));
        assert_copied(&mut fixture, &format!("{byte} at {at}"));
        assert!(fixture.elapsed() < clean.elapsed() * 3, "{byte} at {at}");
    }
}

#[test]
fn a_garbled_sector_is_copied_from_any_kind_of_logger() {
    for (seed, readings) in (0..).zip(all_readings()) {
        for sector in [sector(seed), vec![[STX, ETX, 0xFF][seed as usize % 3]; 512]] {
            let at = [0, 512, card(20).len() - 512][seed as usize / 6];
            let mut fixture = Fixture::by_cable(garbled(card(20), at, &sector));
            fixture.rig().device.readings = readings;
            fixture.client_state.dialect = Dialect {
                shifted_checksum: Some(readings.second_byte == SecondByte::Shifted),
                space_after_command: Some(readings.space != Space::None),
            };
            assert_copied(&mut fixture, &format!("seed {seed}"));
        }
    }
}

#[test]
fn bytes_that_imitate_the_end_of_a_reply_end_nothing() {
    for (block, length) in pairs([0, 300], 0..98) {
        let reply = frame::encode(&[b"1", &card(9)[block..block + length]].concat(), Checksum::InPlace);
        let mut fixture = Fixture::by_cable(garbled(card(9), block + length, &reply[reply.len() - 3..]));
        assert_copied(&mut fixture, &format!("an ending at {block} + {length}"));

        let inner = [b"1".as_slice(), b"0", b"1abc"].map(|payload| frame::encode(payload, Checksum::InPlace));
        let mut fixture = Fixture::by_cable(garbled(card(9), block + length, &inner.concat()));
        assert_copied(&mut fixture, &format!("whole replies at {block} + {length}"));
    }
}

#[test]
fn fast_mode_keeps_its_pace_through_a_garbled_sector() {
    let run = |card: Vec<u8>| {
        let mut fixture = Fixture::new(card, None, Duration::from_millis(700)).in_fast_mode();
        assert_eq!((fixture.download(), fixture.file_equals_card()), (Ok(()), true));
        assert_eq!((fixture.rig().device.status, fixture.client_state.fast), (HEALTHY, FastMode::On));
        fixture.elapsed()
    };
    let clean = run(card(600));
    // Each garbled block is read a second time, in under a second.
    assert!(run(garbled(card(600), 20_480, &[ETX])) < clean + Duration::from_secs(2));
    assert!(run(garbled(card(600), 20_480, &sector(1))) < clean + Duration::from_secs(8));
}

#[test]
fn the_samples_on_either_side_of_the_damage_are_named() {
    let mut fixture = Fixture::by_cable(garbled(card(30), card(10).len() + 30, &sector(2)[..300]));
    fixture.download().unwrap();
    let rows_hit = (11..30).take_while(|&rows| card(rows).len() < card(10).len() + 330).count() as i8;
    let damage = Damage { last_before: minute(9), first_after: minute(11 + rows_hit) };
    assert_eq!(fixture.report.damage, Some(damage));

    fixture.rig().device.card.extend(b"\r\n\r\nUmidit\xE0\r\nData\tOra\tU");
    fixture.download().unwrap();
    assert_eq!(fixture.report.damage, None);
}

#[test]
fn good_rows_on_the_pc_outlive_their_sector_on_the_card() {
    let mut fixture = Fixture::by_cable(garbled(card(30), 1024, &sector(3)));
    fixture.file.bytes = card(20);
    assert_eq!(fixture.download(), Err(DlgError::Mismatch(Mismatch::Tail)));
    assert_eq!((fixture.download_from(Start::Over), fixture.file_equals_card()), (Ok(()), true));
    assert_eq!(fixture.file.set_aside, [card(20)]);
}
