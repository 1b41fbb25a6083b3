use super::*;
use crate::simulator::rtu::level;

/// That the file is an unbroken run of the entries that the unit wrote, with their true times. Returns how many it lacks at each end.
pub(super) fn check(site: &Fixture, log: Log, case: &str) -> (usize, usize) {
    let (rows, rig) = (site.rows(log), site.rig());
    let (ring, columns): (_, &[(usize, usize)]) = if log == Log::Minute {
        (&rig.device.minutes, &[(0, 0), (1, 2), (2, 4), (3, 1), (4, 3), (5, 5)])
    } else {
        (&rig.device.days, &[(0, 0), (1, 2), (3, 11), (9, 23), (10, 1), (19, 24)])
    };
    let is = |(time, row): &(Stamp, Vec<f64>), (written, words): &(Stamp, Vec<u16>)| {
        time == written
            && columns.iter().all(|&(column, at)| row[column] == f64::from(words[at].cast_signed()))
    };
    let Some(first) = rows.first() else { return (0, ring.written.len()) };
    let start = ring
        .written
        .iter()
        .position(|entry| is(first, entry))
        .unwrap_or_else(|| panic!("{case}: {first:?} was never written"));
    for (index, row) in rows.iter().enumerate() {
        assert!(
            ring.written.get(start + index).is_some_and(|entry| is(row, entry)),
            "{case}: row {index}, {} {row:?}",
            row.0.civil()
        );
    }
    (start, ring.written.len() - start - rows.len())
}

/// It may lack only what was written while it was read.
pub(super) fn assert_complete(site: &mut Fixture, log: Log, case: &str) {
    site.rig().faults.at_step.clear();
    site.download(log).unwrap_or_else(|error| panic!("{case}: {error:?}"));
    assert!(matches!(check(site, log, case), (0, 0 | 1)), "{case}");
}

#[test]
fn each_entry_is_saved_once_across_midnight_and_a_year_s_end() {
    for ((period, step), open_head) in pairs([(0, 1), (5, 1), (7, 5), (10, 60)], [false, true]) {
        let quirks = Quirks { open_head, ..Quirks::default() };
        let mut site = Fixture::new("2025-12-31T23:58:10", period, MINUTE * step * 70, quirks, false);
        for pause in [0, 1, 3, 40, 0, 1500] {
            site.clock.sleep(MINUTE * step * pause);
            assert_complete(&mut site, Log::Minute, &format!("period {period}, after {pause}"));
        }
        assert_eq!((site.transfer.gap, site.transfer.rows), (None, 1500));
    }
}

#[test]
fn a_second_download_reads_only_what_is_new() {
    let mut site = Fixture::usual(DAY * 40, false);
    for (log, pause, new) in [(Log::Minute, MINUTE * 5, 5), (Log::Daily, DAY * 2, 2)] {
        site.download(log).unwrap();
        site.download(log).unwrap();
        let reads = |site: &Fixture| {
            let rig = site.rig();
            rig.device.minutes.reads + rig.device.days.reads
        };
        let before = reads(&site);
        assert_eq!((site.download(log), reads(&site) - before), (Ok(0), 1));
        site.clock.sleep(pause);
        assert_eq!((site.download(log), reads(&site) - before), (Ok(new), 2 + new as usize));
    }
}

#[test]
fn a_full_ring_is_read_whole_though_it_turns_meanwhile() {
    for (second, open_head) in [(10, false), (10, true), (45, false), (49, false), (52, false), (57, false)] {
        let quirks = Quirks { open_head, ..Quirks::default() };
        let mut site = Fixture::new(&format!("2025-03-05T00:20:{second}"), 3, DAY * 4, quirks, true);
        assert_eq!(site.download(Log::Minute), Ok(4320 - u64::from(open_head)), "at second {second}");
        check(&site, Log::Minute, "full");
    }
}

#[test]
fn an_entry_written_over_the_oldest_is_not_taken_for_it() {
    for delay in 0..14 {
        let mut site = Fixture::new("2025-03-05T00:20:50", 3, DAY * 4, Quirks::default(), false);
        site.timeout = MINUTE;
        let late = Fault::LateReply(Duration::from_secs(4 + delay as u64));
        site.rig().faults.at_step.insert(5 + delay % 3, late);
        site.download(Log::Minute).unwrap();
        check(&site, Log::Minute, &format!("delay {delay}"));
        assert!(site.transfer.rows >= 4318, "delay {delay}");
    }
}

#[test]
fn several_entries_a_request_are_eight_times_as_fast_as_one() {
    let time = |one_record| {
        let mut site =
            Fixture::new("2025-03-05T00:20:10", 3, DAY * 4, Quirks { one_record, ..Quirks::default() }, true);
        let start = site.clock.now();
        assert_eq!(site.download(Log::Minute), Ok(4320));
        check(&site, Log::Minute, "timed");
        site.clock.now() - start
    };
    assert!(time(false) * 8 < time(true));
}

#[test]
fn a_ring_that_wrapped_leaves_a_gap_that_is_reported() {
    let mut site = Fixture::usual(MINUTE * 9, false);
    site.download(Log::Minute).unwrap();
    site.clock.sleep(DAY * 3 + MINUTE * 100);
    assert_eq!(site.download(Log::Minute), Ok(4320));
    let rows = site.rows(Log::Minute);
    assert_eq!(
        site.transfer.gap.map(|gap| (gap.from, gap.to, gap.seconds())),
        Some((rows[8].0, rows[9].0, 101 * 60))
    );
}

#[test]
fn any_fault_at_any_step() {
    for (log, by_call, first) in
        [(Log::Minute, true, true), (Log::Minute, false, false), (Log::Daily, false, true)]
    {
        let new_site = || {
            let age = if log == Log::Daily { DAY * 9 } else { MINUTE * 40 };
            let mut site = Fixture::new("2025-03-05T00:20:40", 3, age, Quirks::default(), by_call);
            if !first {
                site.download(log).unwrap();
                site.clock.sleep(MINUTE * 50);
            }
            site
        };
        sweep(new_site, |site, case| {
            _ = site.download(log);
            check(site, log, case);
            assert!(!site.is_off_hook(), "{case}: call left up");
            if case != "no fault" {
                assert_complete(site, log, case);
            }
        });
    }
}

#[test]
fn a_numbering_that_moves_in_mid_download_is_noticed() {
    // The unit lets it go after half a minute of silence.
    for step in 6..24 {
        let mut site = Fixture::usual(MINUTE * 100, false);
        site.timeout = MINUTE * 2;
        site.rig().faults.at_step.insert(step, Fault::LateReply(MINUTE + MINUTE / 2));
        site.download(Log::Minute).unwrap();
        assert_complete(&mut site, Log::Minute, &format!("step {step}"));
    }
}

#[test]
fn the_daily_log_in_each_reading_of_the_manual() {
    for bits in 0..16 {
        let [one_record, short_day, open_head, last_minute] = [1, 2, 4, 8].map(|bit| bits & bit != 0);
        let quirks = Quirks { one_record, short_day, open_head, last_minute };
        let mut site = Fixture::new("2025-12-30T09:00:00", 10, DAY * 35, quirks, false);
        assert_eq!(site.download(Log::Daily), Ok(30 - u64::from(open_head)), "{quirks:?}");
        site.clock.sleep(DAY * 4);
        assert_eq!(site.download(Log::Daily), Ok(4), "{quirks:?}");
        let days = DayReport::read_all(&[&site.file(Log::Daily)], [None; 2]).unwrap();
        assert!(days.windows(2).all(|pair| pair[0].day.tomorrow().unwrap() == pair[1].day));
        assert_eq!(days.last().unwrap().day.to_string(), "2026-01-02");
        assert!(days.iter().any(|day| day.summary(0)[3] == 70_000), "{quirks:?}");
        if !open_head || last_minute {
            check(&site, Log::Daily, &format!("{quirks:?}"));
        }
    }
}

#[test]
fn a_daily_download_around_midnight_gives_each_entry_its_own_day() {
    for last_minute in [false, true] {
        for time in ["23:57:50", "23:58:10", "23:58:54", "23:59:00", "23:59:30", "23:59:58"] {
            let quirks = Quirks { last_minute, ..Quirks::default() };
            let mut site = Fixture::new(&format!("2025-03-05T{time}"), 10, DAY * 3, quirks, true);
            site.download(Log::Daily).unwrap();
            assert!(matches!(check(&site, Log::Daily, time), (0, 0 | 1)), "{time}");
        }
    }
}

#[test]
fn another_unit_s_file_is_left_alone() {
    let mut site = Fixture::usual(MINUTE * 30, false);
    site.download(Log::Minute).unwrap();
    let before = std::fs::read(site.file(Log::Minute)).unwrap();
    site.rig().device.minutes.written.iter_mut().for_each(|(_, values)| values[0] ^= 1);
    site.clock.sleep(MINUTE * 3);
    assert_eq!(site.download(Log::Minute), Err(RtuError::Mismatch));
    assert_eq!(site.download_from(Log::Minute, None, true), Ok(33));
    assert_eq!(std::fs::read(site.transfer.set_aside.as_ref().unwrap()).unwrap(), before);
}

#[test]
fn a_file_that_was_sorted_is_left_alone() {
    for ((log, step), by_value) in pairs([(Log::Minute, MINUTE), (Log::Daily, DAY)], [false, true]) {
        let mut site = Fixture::usual(step * 25, false);
        site.download(log).unwrap();
        let text = site.text(log);
        let mut lines: Vec<&str> = text.split_inclusive('\n').collect();
        let first_row = lines.len() - 25;
        lines[first_row..].reverse();
        if by_value {
            lines[first_row..].sort_by_key(|line| line.split('\t').nth(4));
        }
        std::fs::write(site.file(log), lines.concat()).unwrap();
        site.clock.sleep(step * 2);
        assert_eq!(site.download(log), Err(RtuError::Mismatch), "{log:?}, by value: {by_value}");
    }
}

#[test]
fn volts_appear_only_through_a_scale_for_the_range_in_use() {
    let mut site = Fixture::usual(MINUTE * 2, false);
    site.scales = ["20V:10000=20", "2V:10000=2"].map(|scale| scale.parse().ok());
    site.download(Log::Minute).unwrap();
    let (_, row) = site.rows(Log::Minute).remove(0);
    assert!(row.len() == 9 && (row[7] - row[1] * 0.002).abs() < 1e-9, "{row:?}");
}

#[test]
fn the_one_second_recording_resumes_through_any_fault() {
    let new_site = || {
        let site = Fixture::new("2025-03-04T23:58:30", 3, MINUTE, Quirks::default(), false);
        site.with_client(|client| client.record(None)).unwrap();
        site.clock.sleep(MINUTE * 4 + MINUTE / 2);
        site
    };
    sweep(new_site, |site, case| {
        let start = site.rig().device.recording;
        _ = site.download_from(Log::Second, start, false);
        if case != "no fault" {
            site.rig().faults.at_step.clear();
            site.download_from(Log::Second, start, false).unwrap();
        }
        let sample =
            |second| (Stamp(second), [0, 1].map(|channel| f64::from(level(Stamp(second), channel))).to_vec());
        assert!(
            site.rows(Log::Second) == (start.unwrap().0..).take(240).map(sample).collect::<Vec<_>>(),
            "{case}"
        );
    });
}

#[test]
fn a_recording_is_dated_only_by_a_start_that_can_be_its_own() {
    let mut site = Fixture::usual(MINUTE, false);
    assert_eq!(site.download(Log::Second), Err(RtuError::NoStart));
    let start = site.with_client(|client| client.record("2025-03-05T06:00".parse().ok())).unwrap();
    assert_eq!(site.download_from(Log::Second, Some(start), false), Err(RtuError::WrongStart(start)));
    site.clock.sleep(DAY * 2);
    assert_eq!((site.download(Log::Second), site.transfer.assumed_start), (Ok(86_400), Some(start)));
    assert_eq!(site.download(Log::Second), Ok(0));
    site.rig().device.recording = Some(Stamp(start.0 + 600));
    assert_eq!(site.download(Log::Second), Err(RtuError::Mismatch));
}
