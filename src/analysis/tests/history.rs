//! A station's files as one history.

use super::*;
use crate::logfile::LogError;

fn card(rows: i64) -> String {
    let mut log = legend("N T");
    for number in 0..rows {
        row(&mut log, Stamp(START.0 + number * 60), &format!("{number} 20.0"));
        if number % 700 == 699 {
            row(&mut log, Stamp(START.0 + number * 60), "Allarmi azzerati");
            log += &legend("N T");
        }
    }
    log
}

fn plain(files: &Files) -> Index {
    files.read(&ChannelSetup::default())
}

#[test]
fn a_card_that_is_fetched_again_shows_each_row_and_event_once() {
    for lengths in [[1500, 3000], [3000, 1500], [3000, 3000]] {
        let index = plain(&Files::new(&[card(10), card(lengths[0]), card(lengths[1])]));
        assert_eq!(present(&index, "N"), (0..3000).map(f64::from).collect::<Vec<_>>(), "{lengths:?}");
        assert_eq!((index.counts.events, index.counts.power_ons), (4, 5), "{lengths:?}");

        assert_eq!(index.entries(0, usize::MAX).unwrap().len() as u64, index.counts.entries());
    }
}

#[test]
fn another_card_keeps_its_samples_at_the_same_times_and_a_file_keeps_its_own_repeats() {
    let twice = hourly("T", 0, &["1", "2"]) + &hourly("T", 1, &["2"]);
    assert_eq!(present(&plain(&Files::new(&[&twice])), "T"), [1.0, 2.0, 2.0]);
    assert_eq!(present(&plain(&Files::new(&[hourly("T", 0, &["1", "2"]), twice])), "T"), [1.0, 2.0, 2.0]);
    let index = plain(&Files::new(&[hourly("T U", 0, &["1 5", "2 5"]), hourly("T U", 0, &["1 6", "3 5"])]));
    assert_eq!(present(&index, "T"), [1.0, 2.0, 1.0, 3.0]);
}

#[test]
fn a_new_scale_repeats_no_row_and_a_new_channel_loses_none() {
    let older = hourly("CH1 CH1(V)", 0, &["10 0.1", "20 0.2"]);
    assert_eq!(
        present(&plain(&Files::new(&[&older, &hourly("CH1 CH1(V)", 1, &["20 0.4", "30 0.6"])])), "CH1"),
        [10.0, 20.0, 30.0]
    );
    assert_eq!(
        present(&plain(&Files::new(&[&older, &hourly("CH1 CH1(V)", 0, &["10 0.2", "20 0.4"])])), "CH1(V)"),
        [0.2, 0.4]
    );
    let index = plain(&Files::new(&[hourly("T N.C.", 0, &["20 0"]), hourly("Soil N.C.", 0, &["-3 0"])]));
    assert_eq!([present(&index, "T"), present(&index, "Soil")], [[20.0], [-3.0]]);
}

#[test]
fn a_file_that_later_ones_hold_whole_gives_way_to_them() {
    let whole = hourly("W", 0, &["100", "110", "120", "130", "140"]);
    let torn = hourly("W", 0, &["100", "110", "12"]);
    for older in [
        vec![hourly("W", 2, &["120", "130"])],
        vec![hourly("W", 0, &["100"]), hourly("W", 3, &["130"])],
        vec![torn],
    ] {
        let index = Files::new(&[older, vec![whole.clone()]].concat())
            .read(&setup_of([of_kind("W", ChannelKind::Total)]));
        assert_eq!(present(&index, "W"), [100.0, 110.0, 120.0, 130.0, 140.0]);
        assert_eq!(index.figures(&index.channels[0]).unwrap().sum, 40.0);
    }
    // A row that only the older file has keeps it in the history.
    assert_eq!(present(&plain(&Files::new(&[hourly("W", 0, &["7", "110"]), whole])), "W").len(), 6);
}

#[test]
fn a_counter_goes_on_from_card_to_card_and_counts_a_repeat_once() {
    let setup = setup_of([of_kind("W", ChannelKind::Total)]);
    let first = hourly("W", 0, &["100", "110", "120"]);
    for second in [
        hourly("W", 3, &["130", "140"]),
        hourly("W", 0, &["100", "110", "120", "130", "140"]),
        hourly("W", 2, &["120", "130", "140"]),
    ] {
        let index = Files::new(&[&first, &second]).read(&setup);
        assert_eq!(index.figures(&index.channels[0]).unwrap().sum, 40.0, "{second}");
    }
    let index = Files::new(&[first, hourly("W", 0, &["100"]), hourly("W", 3, &["130"])]).read(&setup);
    assert_eq!(index.figures(&index.channels[0]).unwrap().sum, 30.0);
}

#[test]
fn an_older_file_that_cannot_be_read_is_named_and_costs_only_itself() {
    let files = Files::new(&[
        "Dear diary".to_owned(),
        String::new(),
        hourly("T", 0, &["1", "x 1 2 3", "2"]),
        hourly("T", 5, &["3"]),
    ]);
    std::fs::write(files.0.path().join("log-2025-01-01-120000-notes.dat"), hourly("T", 9, &["9"])).unwrap();
    let index = plain(&files);
    assert_eq!(present(&index, "T"), [1.0, 2.0, 3.0]);
    assert!(matches!(&index.unread[..], [(_, LogError::NotALog(_))]));
    assert!(
        index.damage[0].older_file.as_ref().unwrap().ends_with("log-2025-01-03-120000.dat")
            && index.damage[0].line == 6
    );
}

#[test]
fn the_history_is_followed_through_starting_over() {
    let files = Files::new(&[card(2000)]);
    let refreshed = |index: Index| monitored(|monitor| index.refreshed(monitor)).unwrap().unwrap_or(index);
    let mut index = plain(&files);
    std::fs::rename(files.path(), files.0.path().join("log-2025-02-01-000000.dat")).unwrap();
    index = refreshed(index);
    assert_eq!(index.counts.samples, 2000);
    for rows in [0, 5, 1400, 2100, 2800] {
        std::fs::write(files.path(), card(rows)).unwrap();
        index = refreshed(index);
        let fresh = plain(&files);
        assert_eq!((index.counts, &index.marks), (fresh.counts, &fresh.marks), "{rows}");
        assert_eq!(index.counts.samples as i64, rows.max(2000));
    }
}
