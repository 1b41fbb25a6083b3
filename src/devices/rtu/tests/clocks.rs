//! The minute and daily logs of a unit whose clock was set, or that stopped logging.

use super::logs::{assert_complete, check};
use super::*;

const HOUR: i64 = 3600;
/// This step takes the usual site's clock to 1 January 2000.
const TO_2000: i64 = -9195 * Stamp::DAY + 47 * 60;

fn times(site: &Fixture, log: Log) -> Vec<Stamp> {
    site.rows(log).into_iter().map(|(time, _)| time).collect()
}

#[test]
fn a_clock_that_was_set_doubles_and_loses_nothing() {
    for (shift, downloaded_before) in pairs([-3600, -60, 420, 3600], [false, true]) {
        let mut site = Fixture::usual(MINUTE * 90, false);
        if downloaded_before {
            site.download(Log::Minute).unwrap();
        }
        site.clock.sleep(MINUTE * 7);
        site.step_clock(shift);
        for pause in [0, 20, 70] {
            site.clock.sleep(MINUTE * pause);
            assert_complete(&mut site, Log::Minute, &format!("{shift} s, after {pause}"));
        }
    }
}

#[test]
fn entries_from_before_a_long_step_of_the_clock_keep_their_day() {
    for hours in [-5, 22] {
        let mut site = Fixture::usual(MINUTE * 90, false);
        site.download(Log::Minute).unwrap();
        site.clock.sleep(MINUTE * 50);
        site.step_clock(hours * 3600);
        site.clock.sleep(MINUTE * 20);
        assert_complete(&mut site, Log::Minute, &format!("{hours} h"));
    }
}

#[test]
fn a_newest_entry_that_is_hours_old_is_reported() {
    let mut site = Fixture::usual(MINUTE * 200, false);
    site.download(Log::Minute).unwrap();
    assert_eq!(site.transfer.unsure_newest, None);
    site.rig().device.minutes.written.truncate(20);
    site.download_from(Log::Minute, None, true).unwrap();
    assert_eq!(site.transfer.unsure_newest, Some(site.rows(Log::Minute)[19].0));
}

#[test]
fn a_pause_in_logging_is_reported_unless_the_file_confirms_the_dates() {
    for (pause, downloaded_before) in pairs([45, 22 * 60, 30 * 60], [false, true]) {
        let mut site = Fixture::usual(MINUTE * 20, false);
        if downloaded_before {
            site.download(Log::Minute).unwrap();
        }
        site.clock.sleep(MINUTE * (pause + 30));
        site.with_client(|client| client.snapshot()).unwrap();
        site.rig().device.minutes.written.drain(25..25 + pause as usize);
        site.download(Log::Minute).unwrap();
        if downloaded_before || pause < 21 * 60 {
            assert_eq!(check(&site, Log::Minute, &format!("{pause} min")), (0, 0));
        }
        let rows = site.rows(Log::Minute);
        let expected = (!downloaded_before).then(|| (rows[24].0, rows[25].0));
        assert_eq!(site.transfer.jump.map(|jump| (jump.from, jump.to)), expected, "{pause}");
        assert_eq!(rows.len(), 50, "{pause}");
        let in_doubt = site.transfer.doubt.map(|doubt| doubt.rows);
        assert_eq!(in_doubt, (!downloaded_before).then_some(25), "{pause}");
    }
}

#[test]
fn a_clock_that_is_wrong_for_one_download_doubles_nothing() {
    for (step, age) in pairs([TO_2000, -12 * HOUR], [MINUTE * 400, DAY * 4]) {
        let mut site = Fixture::usual(age, false);
        site.download(Log::Minute).unwrap();
        for step in [step, -step] {
            site.clock.sleep(MINUTE * 5);
            site.step_clock(step);
            site.clock.sleep(MINUTE * 20);
            site.download(Log::Minute).unwrap();
            assert!(matches!(check(&site, Log::Minute, &format!("{step} s")), (_, 0 | 1)));
            let warnings: Vec<Warning> = site.transfer.warnings().collect();
            assert!(
                matches!(warnings[..], [Warning::Leap(leap)] if (leap.to.0 - leap.from.0 - step).abs() <= 120)
            );
        }
    }
}

#[test]
fn two_minutes_under_a_wrong_clock_shift_no_other_entry() {
    for (hours, downloaded_before) in pairs([4, -4, 11], [false, true]) {
        let mut site = Fixture::usual(MINUTE * 30, false);
        if downloaded_before {
            site.download(Log::Minute).unwrap();
        }
        site.step_clock(hours * HOUR);
        site.clock.sleep(MINUTE * 2);
        site.step_clock(-hours * HOUR);
        site.clock.sleep(MINUTE * 50);
        assert_complete(&mut site, Log::Minute, &format!("{hours} h"));
        let times = times(&site, Log::Minute);
        assert_eq!(site.transfer.doubt, Some(Doubt { rows: 2, first: times[30], last: times[31] }));
        assert_eq!(site.text(Log::Minute).matches("days in doubt").count(), 1);
    }
}

#[test]
fn every_capped_call_keeps_what_it_fetched() {
    for downloaded_before in [false, true] {
        let quirks = Quirks { one_record: true, ..Quirks::default() };
        let mut site = Fixture::new("2025-03-05T00:20:10", 3, MINUTE * 20, quirks, true);
        if downloaded_before {
            site.download(Log::Minute).unwrap();
        }
        site.clock.sleep(MINUTE * 200);
        site.step_clock(300);
        site.clock.sleep(MINUTE * 200);
        site.call_limit = Some(MINUTE);
        let mut capped = 0;
        while site.download(Log::Minute).is_err() {
            assert!(site.transfer.rows >= 30, "call {capped} saved {}", site.transfer.rows);
            capped += 1;
        }
        assert!(capped >= 4);
        assert!(matches!(check(&site, Log::Minute, "capped"), (0, 0 | 1)));
    }
}

#[test]
fn a_date_changed_by_whole_days_puts_the_new_entries_in_doubt() {
    for (log, step) in [(Log::Minute, MINUTE), (Log::Daily, DAY)] {
        let mut site = Fixture::new("2025-03-05T09:20:10", 3, step * 12, Quirks::default(), false);
        site.download(log).unwrap();
        site.clock.sleep(step * 2);
        site.step_clock(365 * Stamp::DAY);
        site.clock.sleep(step * 3);
        assert_eq!(site.download(log), Ok(5));
        let times = times(&site, log);
        assert_eq!(site.transfer.doubt, Some(Doubt { rows: 5, first: times[12], last: times[16] }));
        site.clock.sleep(step * 4);
        assert_eq!((site.download(log), site.transfer.doubt), (Ok(4), None));
    }
}

#[test]
fn a_unit_that_has_stopped_logging_is_reported_at_every_download() {
    let mut site = Fixture::usual(MINUTE * 20, false);
    site.download(Log::Minute).unwrap();
    for pause in [MINUTE * 30, DAY] {
        site.clock.sleep(pause);
        site.step_clock(0);
        site.rig().device.minutes.written.truncate(20);
        assert_eq!(site.download(Log::Minute), Ok(0));
        assert_eq!(site.transfer.unsure_newest, Some(times(&site, Log::Minute)[19]));
    }
}

#[test]
fn pauses_that_add_up_to_more_than_a_day_are_dated_one_by_one() {
    let mut site = Fixture::usual(MINUTE * 2100, false);
    site.step_clock(0);
    site.rig().device.minutes.written.drain(1100..2000);
    site.rig().device.minutes.written.drain(100..1000);
    assert_complete(&mut site, Log::Minute, "two pauses of 15 hours");
    assert_eq!(site.transfer.doubt.map(|doubt| doubt.rows), Some(200));
}

#[test]
fn a_file_that_lost_rows_to_an_editor_is_still_recognised_after_the_clock_was_set() {
    for deleted in [0..150, 100..130] {
        let mut site = Fixture::usual(MINUTE * 200, false);
        site.download(Log::Minute).unwrap();
        let text = site.text(Log::Minute);
        let mut lines: Vec<&str> = text.split_inclusive('\n').collect();
        let first_row = lines.len() - 200;
        lines.drain(first_row + deleted.start..first_row + deleted.end);
        std::fs::write(site.file(Log::Minute), lines.concat()).unwrap();
        site.clock.sleep(MINUTE * 5);
        site.step_clock(-TO_2000);
        site.clock.sleep(MINUTE * 20);
        assert_eq!((site.download(Log::Minute), site.transfer.gap), (Ok(25), None), "{deleted:?}");
    }
}

#[test]
fn a_file_of_one_row_is_recognised_after_the_clock_was_put_forward() {
    let mut site = Fixture::new("2025-03-05T00:20:10", 10, DAY * 200, Quirks::default(), false);
    site.download(Log::Minute).unwrap();
    let text = site.text(Log::Minute);
    std::fs::write(site.file(Log::Minute), text.split_inclusive('\n').take(5).collect::<String>()).unwrap();
    assert_eq!(site.rows(Log::Minute).len(), 1);
    site.step_clock(10 * Stamp::DAY);
    assert_eq!(site.download(Log::Minute), Ok(4319));
}

#[test]
fn a_flat_signal_is_placed_by_the_clock() {
    let mut site = Fixture::usual(MINUTE * 3000, false);
    let start = site.clock.now();
    for (day, rows, has_gap) in [(0, 3000, false), (1, 1440, false), (5, 4320, true)] {
        site.clock.sleep((DAY * day).saturating_sub(site.clock.now() - start));
        site.step_clock(0);
        for (_, values) in &mut site.rig().device.minutes.written {
            values.fill(0);
        }
        assert_eq!(site.download(Log::Minute), Ok(rows), "day {day}");
        assert_eq!(site.transfer.gap.is_some(), has_gap, "day {day}");
    }
}
