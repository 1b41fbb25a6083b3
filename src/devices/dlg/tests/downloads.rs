//! Downloads on a sound line: dialects, ends of files, and files that are not the card's.

use super::*;

#[test]
fn every_reading_of_the_manual_downloads_and_continues() {
    for readings in all_readings() {
        let mut fixture = Fixture::by_cable(card(20));
        fixture.rig().device.readings = readings;
        fixture.complete(&format!("{readings:?}"));
        assert_eq!(fixture.report.progress.rows, 20);
        assert_eq!(fixture.report.progress.bytes, card(20).len() as u64);

        let risked = readings.second_byte == SecondByte::Shifted || readings.space != Space::None;
        assert_eq!(fixture.client_state.probed, risked, "{readings:?}");
        assert!(risked || fixture.rig().device.status == HEALTHY, "{readings:?}");

        // With the dialect remembered, no logger gets a bad frame again.
        fixture.rig().device.status = HEALTHY;
        fixture.rig().device.card = card(27);
        assert_eq!(fixture.download(), Ok(()), "{readings:?}");
        assert_eq!((fixture.file_equals_card(), fixture.report.progress.rows), (true, 7), "{readings:?}");
        assert_eq!(fixture.rig().device.status, HEALTHY, "{readings:?}");
    }
}

#[test]
fn a_card_of_any_length_ends_right() {
    for (at_end, length) in pairs([AtEnd::Empty, AtEnd::Refuses], 1..=410) {
        let mut fixture = Fixture::by_cable(card(8)[..length].to_vec());
        fixture.rig().device.readings.at_end = at_end;
        for _ in 0..2 {
            fixture.complete(&format!("{length} {at_end:?}"));
        }
        assert_eq!(fixture.rig().device.status, HEALTHY, "{length} {at_end:?}");
    }
}

#[test]
fn a_file_that_the_old_program_left_anywhere_continues() {
    for length in 0..card(6).len() {
        let mut fixture = Fixture::by_cable(card(6));
        fixture.file.bytes = card(6)[..length].to_vec();
        assert_eq!(fixture.download(), Ok(()), "{length}");
        assert!(fixture.file_equals_card() && !fixture.file.unsynced, "{length}");
    }
}

#[test]
fn learning_that_nothing_is_new_takes_at_most_eight_reads() {
    let many_power_ons = [card(0).repeat(9), card(3000)].concat();
    for (card, remembered) in [(card(3000), false), (many_power_ons, true)] {
        for readings in all_readings() {
            let mut fixture = Fixture::by_cable(card.clone());
            fixture.rig().device.readings = readings;
            fixture.file.bytes = card.clone();
            if remembered {
                fixture.download().unwrap();
                fixture.rig().device.reads = 0;
            }
            assert_eq!(fixture.download(), Ok(()));
            assert_eq!(fixture.report.progress.bytes, 0);
            let reads = fixture.rig().device.reads;
            assert!(reads <= 8, "{reads} reads with {readings:?}");
        }
    }
}

#[test]
fn a_clean_download_needs_few_requests_beyond_its_blocks() {
    let mut fixture = Fixture::by_cable([card_from(1, 150), card_from(3, 150), card_from(2, 150)].concat());
    fixture.download().unwrap();
    let beyond = fixture.rig().steps - fixture.file.bytes.len().div_ceil(100);
    assert!(beyond <= 7, "{beyond} extra requests");
}

#[test]
fn a_foreign_or_edited_file_is_left_alone() {
    let mut edited = card(20);
    *edited.last_mut().unwrap() ^= 1;
    let without_a_row = [card(5), card(20)[card(6).len()..].to_vec()].concat();
    let with_unix_line_ends = card(20).into_iter().filter(|&byte| byte != b'\r').collect();
    for (file, why) in [
        (card_from(2, 20), Mismatch::Head),
        (with_unix_line_ends, Mismatch::Head),
        (b"shopping list".to_vec(), Mismatch::Head),
        (edited, Mismatch::Tail),
        (without_a_row, Mismatch::Tail),
        ([card(20), b"\r\n".to_vec(), b"note".to_vec()].concat(), Mismatch::Tail),
        (card(31), Mismatch::CardShorter),
        (card(90), Mismatch::CardShorter),
    ] {
        let mut fixture = Fixture::by_cable(card(30));
        fixture.file.bytes.clone_from(&file);
        assert_eq!(fixture.download(), Err(DlgError::Mismatch(why)));
        assert_eq!(fixture.file.bytes, file);
    }
}

#[test]
fn starting_over_keeps_the_old_file_and_waits_for_a_readable_card() {
    let mut fixture = Fixture::by_cable(card(10));
    fixture.file.bytes = card_from(2, 5);
    fixture.rig().device.status = 0x1000;
    assert_eq!(fixture.download_from(Start::Over), Err(DlgError::NoCard));
    assert_eq!((&fixture.file.bytes, fixture.file.set_aside.len()), (&card_from(2, 5), 0));

    fixture.rig().device.status = HEALTHY;
    fixture.rig().faults.at_step.insert(16, Fault::Unplugged(Duration::from_secs(2)));
    assert_eq!(fixture.download_from(Start::Over), Ok(()));
    assert!(fixture.file_equals_card());
    assert_eq!(fixture.file.set_aside, [card_from(2, 5)]);
}

#[test]
fn a_card_error_is_not_taken_for_the_end() {
    for (bad, at_end) in
        [(0, AtEnd::Empty), (750, AtEnd::Empty), (750, AtEnd::Refuses), (800, AtEnd::Refuses)]
    {
        let mut fixture = Fixture::by_cable(card(30));
        fixture.rig().device.bad_sector = Some(bad);
        fixture.rig().device.readings.at_end = at_end;
        let Err(DlgError::CardRead { offset }) = fixture.download() else { panic!("no card error at {bad}") };
        assert!((offset..offset + 100).contains(&(bad as u64)));
        assert!(card(30).starts_with(&fixture.file.bytes));
        assert_eq!(fixture.rig().device.status & 0x0180, 0, "a bad frame was sent");
    }
}

#[test]
fn a_card_changed_during_a_silence_is_noticed() {
    let mut fixture = Fixture::by_cable(card(30));
    fixture.rig().faults.at_step.insert(12, Fault::LostReply);
    fixture.at_step(12, |rig, _| rig.device.card = card_from(2, 30));
    assert_eq!(fixture.download(), Err(DlgError::Mismatch(Mismatch::Tail)));
    assert!(card(30).starts_with(&fixture.file.bytes));
}

#[test]
fn a_lost_nul_shortens_nothing() {
    let torn = [card(3), vec![0; 250], card(4)].concat();
    for step in 3..20 {
        let mut fixture = Fixture::by_cable(torn.clone());
        fixture.rig().faults.at_step.insert(step, Fault::LostByte { at: 50 });
        fixture.complete(&format!("step {step}"));
    }
}

#[test]
fn a_logger_that_samples_every_second_is_caught_up_with() {
    for at_end in [AtEnd::Empty, AtEnd::Refuses] {
        let mut fixture = Fixture::by_modem(card(20), ModemSetup::default());
        fixture.rig().device.readings.at_end = at_end;
        fixture.rig().device.sampler = Some(Greenhouse::new(fixture.clock.civil(), Duration::from_secs(1)));
        assert_eq!(fixture.download(), Ok(()));
        let card = &fixture.rig().device.card;
        assert!(card.starts_with(&fixture.file.bytes) && fixture.report.progress.rows > 20);
        assert!(card.get(fixture.file.bytes.len()).is_none_or(|&byte| byte == b'\r'));
    }
}

#[test]
fn a_silent_or_flooding_logger_is_given_up_within_a_minute() {
    for (fault, error) in
        [(Fault::LostRequest, DlgError::NoReply), (Fault::Noise(100_000), DlgError::BadReply)]
    {
        let mut fixture = Fixture::by_cable(card(5));
        fixture.rig().faults.at_step.extend((0..100).map(|step| (step, fault)));
        assert_eq!(fixture.download(), Err(error));
        assert!(fixture.elapsed() < Duration::from_secs(60));
    }
}

#[test]
fn a_logger_that_loses_its_place_in_silence_is_caught() {
    for (step, shift) in pairs(7..20, [-200, -100, 100, isize::MIN]) {
        let mut fixture = Fixture::by_cable(card(40));
        fixture.at_step(step, move |rig, _| {
            rig.device.pointer = rig.device.pointer.saturating_add_signed(shift)
        });
        fixture.complete(&format!("{shift} at step {step}"));
    }
}

#[test]
fn a_logger_that_answers_what_it_rejects_is_understood() {
    for readings in all_readings() {
        let mut fixture = Fixture::by_cable(card(5));
        fixture.rig().device.readings = readings;
        fixture.rig().device.answers_rejections = true;
        assert_eq!((fixture.download(), fixture.file_equals_card()), (Ok(()), true), "{readings:?}");
    }
}

#[test]
fn a_slow_card_is_no_reason_to_risk_a_bad_frame() {
    let mut fixture = Fixture::by_cable(card(5));
    fixture.rig().device.read_time = Duration::from_millis(3150);
    assert!(fixture.download().is_err());
    assert_eq!((fixture.rig().device.status, fixture.client_state.probed), (HEALTHY, false));
}

#[test]
fn a_logger_that_wakes_just_as_the_last_checksum_is_tried_is_served_and_the_user_told() {
    let mut fixture = Fixture::by_cable(card(5));
    fixture.rig().faults.at_step.extend((0..4).map(|step| (step, Fault::LostRequest)));
    assert_eq!(fixture.download(), Ok(()));
    assert!(fixture.client_state.probed);
    assert_eq!(fixture.client_state.dialect.shifted_checksum, Some(false));
}
