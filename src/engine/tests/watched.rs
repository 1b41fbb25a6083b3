//! A station that is another program's file, in simulated time.

use std::fs;
use std::io::Write;

use super::*;
use crate::analysis::ChannelSetup;
use crate::store::{MonthlyReport, ReportSettings};

const HEADER: &str = "Date,Time,Temp,RH\n";
const MINUTE: Duration = Duration::from_secs(60);
const NONE: [&str; 0] = [];

fn watched(more: &[(Field, &str)]) -> Bench {
    let own = [(Field::Port, ""), (Field::File, "other/meteo.csv"), (Field::Limit, "Temp=5..")];
    let bench = Bench::new("file", &[&own, more].concat());
    fs::create_dir(bench.file().parent().unwrap()).unwrap();
    bench
}

impl Bench {
    /// Returns a row for each value, ten minutes apart, of which the last is so many minutes old.
    fn table(&self, minutes_ago: i64, values: &[&str]) -> String {
        let row = |(value, step): (&&str, i64)| {
            let age = SignedDuration::from_mins(minutes_ago + 10 * (values.len() as i64 - step));
            format!("{},{value},50.5\n", (self.clock.civil() - age).strftime("%Y-%m-%d,%T"))
        };
        values.iter().zip(1..).map(row).collect()
    }

    fn write(&self, rows: &str) {
        fs::write(self.file(), HEADER.to_owned() + rows).unwrap();
    }

    fn append(&self, text: &str) {
        fs::File::options().append(true).open(self.file()).unwrap().write_all(text.as_bytes()).unwrap();
    }

    /// Lets ten minutes pass, and adds a row.
    fn sample(&self, value: &str) {
        self.clock.sleep(10 * MINUTE);
        self.append(&self.table(0, &[value]));
    }

    /// Reviews the station as a process that has been watching it does.
    fn concerns(&self) -> Vec<String> {
        let health = review(&self.environment, &self.station, 24 * HOUR);
        health.attention(&self.station, &self.clock.zoned()).into_iter().map(str::to_owned).collect()
    }

    fn is_fresh(&self) -> bool {
        review(&self.environment, &self.station, 24 * HOUR).is_fresh(&self.station, &self.clock.zoned())
    }

    /// Lets the time pass in which a file that has lost rows is taken to be still being written.
    fn let_settle(&self) {
        self.alerts();
        self.clock.sleep(Duration::from_secs(3));
    }

    fn restart(&mut self) {
        self.environment.watched_files = Default::default();
    }
}

#[test]
fn only_the_last_week_is_news_and_then_each_frost_has_one_alert_through_restarts() {
    let mut bench = watched(&[]);
    bench.write(&(bench.table(8 * 24 * 60, &["-9.0", "9.0"]) + &bench.table(0, &["-1.0", "9.0", "9.0"])));
    assert_eq!(bench.extremes(), [-1.0]);
    for value in ["2.0", "-2.0", "9.0", "-3.0", "9.0"] {
        bench.sample(value);
        bench.alerts();
        bench.restart();
    }
    assert_eq!(bench.extremes(), [-1.0, -2.0, -3.0]);
    bench.acknowledge();
    assert!(bench.concerns().is_empty() && bench.is_fresh());
}

#[test]
fn a_half_written_row_raises_nothing() {
    let bench = watched(&[(Field::Limit, "RH=20..")]);
    bench.write(&bench.table(10, &["9.0", "9.0"]));
    for letter in bench.table(0, &["9.0"]).chars() {
        bench.append(&letter.to_string());
        assert_eq!((bench.concerns(), bench.alerts()), (vec![], vec![]), "{letter}");
    }
}

#[test]
fn a_file_that_is_rewritten_or_cut_short_repeats_no_alert_and_hides_no_new_one() {
    let bench = watched(&[]);
    let (early, late) = (bench.table(60, &["9.0", "-1.0", "9.0"]), bench.table(0, &["9.0", "-2.0"]));
    bench.write(&(early.clone() + &late));
    assert_eq!(bench.extremes(), [-1.0, -2.0]);
    bench.write(&early);
    bench.let_settle();
    assert_eq!(bench.alert_kinds(), ["past-limit ended", "past-limit ended", "no-new-samples"]);
    bench.write(&(early + &bench.table(30, &["-3.0", "9.0"]) + &late));
    assert_eq!(bench.extremes(), [-1.0, -2.0, -3.0]);
    assert!(!bench.alerts()[1].has_ended());
}

#[test]
fn a_least_duration_adds_up_across_files_of_one_row() {
    let bench = watched(&[(Field::Limit, "Temp=5.. for 30m")]);
    for count in [0, 0, 0, 1, 1] {
        bench.write(&bench.table(0, &["1.0"]));
        assert_eq!(bench.extremes().len(), count);
        bench.clock.sleep(10 * MINUTE);
    }
    bench.clock.sleep(21 * MINUTE);
    assert_eq!(bench.concerns(), ["no-new-samples", "past-limit"]);
}

#[test]
fn a_changed_scale_applies_from_the_next_sample() {
    let bench = watched(&[]);
    bench.write(&bench.table(0, &["9.0", "9.0", "20.0"]));
    bench.alerts();
    let text = "version = 1\n[[channel]]\nchannel = 'Temp'\n[[channel.calibration]]\noffset = -10.0\n";
    let path = ChannelSetup::path(&bench.environment.home, &bench.station.name);
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(path, text).unwrap();
    assert_eq!(bench.extremes(), [0.0; 0]);
    bench.sample("12.0");
    assert_eq!(bench.extremes(), [2.0]);
}

#[test]
fn a_file_may_be_away_for_a_moment_but_not_for_long() {
    for (is_removed, kind) in [(true, "file-gone"), (false, "file-unreadable")] {
        let mut bench = watched(&[]);
        let rows = bench.table(0, &["9.0", "9.0"]);
        for (seconds, expected) in [(15, &NONE[..]), (25, &[kind])] {
            bench.write(&rows);
            assert_eq!(bench.concerns(), NONE);
            if is_removed { fs::remove_file(bench.file()) } else { fs::write(bench.file(), "") }.unwrap();
            assert_eq!(bench.concerns(), NONE);
            bench.clock.sleep(Duration::from_secs(seconds));
            assert_eq!(bench.concerns(), expected);
        }
        bench.restart();
        assert_eq!((bench.alert_kinds(), bench.is_fresh()), (vec![kind.to_owned()], false));
        bench.write(&rows);
        assert_eq!(bench.alert_kinds(), [format!("{kind} ended")]);
    }
}

#[test]
fn a_file_that_stops_is_an_alert_even_after_it_was_begun_anew() {
    for (silent_after, minutes) in [("", 30), ("2h", 120)] {
        let mut bench = watched(&[(Field::SilentAfter, silent_after)]);
        bench.write(&bench.table(0, &["9.0", "9.0", "9.0"]));
        bench.alerts();
        bench.write("");
        bench.let_settle();
        bench.restart();
        bench.clock.sleep(MINUTE * (minutes - 1));
        assert_eq!((bench.concerns(), bench.is_fresh()), (vec![], false));
        bench.clock.sleep(2 * MINUTE);
        assert_eq!(bench.alert_kinds(), ["no-new-samples"]);
        bench.sample("9.0");
        assert_eq!((bench.alert_kinds(), bench.is_fresh()), (vec!["no-new-samples ended".to_owned()], true));
    }
}

#[test]
fn a_file_in_another_zone_is_judged_by_when_it_grows() {
    for minutes_behind in [120, -120] {
        let bench = watched(&[]);
        bench.write(&bench.table(minutes_behind + 10, &["9.0", "9.0"]));
        bench.alerts();
        bench.append(&bench.table(minutes_behind, &["9.0"]));
        assert!(bench.is_fresh());
        bench.clock.sleep(31 * MINUTE);
        assert_eq!(bench.concerns(), ["no-new-samples"]);
    }
}

#[test]
fn a_limit_without_a_value_or_a_channel_is_an_alert() {
    let bench = watched(&[(Field::Limit, "Temp=5..\nWind=..20")]);
    bench.write(&bench.table(0, &["9.0", "9.0"]));
    assert_eq!(bench.alert_kinds(), ["unknown-channel"]);
    bench.sample("");
    assert_eq!(bench.alert_kinds(), ["unknown-channel"; 2]);
}

#[test]
fn a_schedule_exports_and_reports_and_nothing_is_put_beside_the_file() {
    let mut bench = watched(&[(Field::Every, "1h"), (Field::Export, "out.csv")]);
    bench.environment.reporter = Some(crate::report::write_monthly_report);
    let (home, name) = (&bench.environment.home, &bench.station.name);
    Settings::save(home, bench.station.clone(), None).unwrap();
    let monthly = MonthlyReport { language: Language::Italian, mail_to: Vec::new() };
    ReportSettings::update(home, name, |settings| settings.set_monthly(Some(monthly))).unwrap();
    bench.write(&bench.table(0, &vec!["9.0"; 6 * 24 * 40]));
    let mut engine = start_engine(&bench.environment);
    engine.keep_watch(MINUTE);
    settle(&mut engine, unwatched);
    bench.sample("17.5");
    let written = fs::read(bench.file()).unwrap();
    bench.clock.sleep(HOUR);
    settle(&mut engine, unwatched);

    let rows: Vec<u64> =
        History::load(home, name).unwrap().records.iter().map(|record| record.rows).collect();
    assert_eq!(rows, [6 * 24 * 40, 1]);
    assert!(
        fs::read_to_string(home.folder().join("out.csv")).unwrap().lines().last().unwrap().contains("17")
    );
    assert_eq!(fs::read_dir(home.data_folder()).unwrap().count(), 1);
    assert_eq!(fs::read_dir(bench.file().parent().unwrap()).unwrap().count(), 1);
    assert_eq!(fs::read(bench.file()).unwrap(), written);
}

#[test]
fn a_new_file_with_only_the_usual_header_is_no_fault_but_any_other_text_is() {
    let (bench, header) = (watched(&[]), "Logger 7\nDay,Hour,Temp,RH\n");
    fs::write(bench.file(), header.to_owned() + &bench.table(0, &["9.0", "9.1", "9.0"])).unwrap();
    assert!(bench.is_fresh());
    for (content, minutes, expected) in
        [(header, 1, &NONE[..]), ("Error 404\n", 1, &["file-unreadable"]), (header, 30, &["no-new-samples"])]
    {
        fs::write(bench.file(), content).unwrap();
        bench.alerts();
        bench.clock.sleep(MINUTE * minutes);
        assert_eq!((bench.concerns() == expected, bench.is_fresh()), (true, false), "{content}");
    }
}

#[test]
fn a_file_with_its_newest_row_first_is_checked_at_that_end() {
    let bench = watched(&[(Field::Limit, "Temp=5..\nRH=20..")]);
    let mut rows: Vec<String> = [30, 20, 10, 0].map(|age| bench.table(age, &["9.0"])).into();
    for value in ["-1.0", "9.0", "-2.0"] {
        bench.clock.sleep(10 * MINUTE);
        rows.push(bench.table(0, &[value]));
        let text: String = rows.iter().rev().map(String::as_str).collect();
        // The oldest row ends in a 5 that is the beginning of 50.5.
        bench.write(&text[..text.len() - 4]);
        bench.alerts();
    }
    assert_eq!(bench.extremes(), [-1.0, -2.0]);
}

#[test]
fn sensors_that_take_turns_each_keep_their_value_until_one_falls_silent() {
    let bench = watched(&[(Field::Limit, "")]);
    let row = |hours: i64, sensor| bench.table(60 * hours, &[sensor]);
    let rows: String = (0..9).rev().flat_map(|hours| [row(hours, "North"), row(hours, "South")]).collect();
    fs::write(bench.file(), "Date,Time,Sensor,Temp\n".to_owned() + &rows).unwrap();
    let readings = || review(&bench.environment, &bench.station, HOUR).latest.unwrap().readings.len();
    for count in [2, 2, 2, 1] {
        assert_eq!(readings(), count);
        bench.clock.sleep(HOUR);
        bench.append(&row(0, "South"));
    }
}

#[test]
fn nan_in_the_latest_row_leaves_a_limit_without_a_value() {
    let bench = watched(&[]);
    bench.write(&bench.table(0, &["9.0", "9.1", "NAN"]));
    assert_eq!(bench.alert_kinds(), ["unknown-channel"]);
    bench.sample("9.0");
    assert_eq!(bench.alert_kinds(), ["unknown-channel ended"]);
}

#[test]
fn a_sample_that_is_added_while_the_file_is_rewritten_is_checked_however_old() {
    let (bench, month) = (watched(&[]), 30 * 24 * 60);
    bench.write(&bench.table(month + 10, &["-1.0", "9.0", "9.0"]));
    assert_eq!(bench.extremes(), [0.0; 0]);
    bench.write(&bench.table(month, &["9.0", "-1.0", "9.0", "9.0", "-2.0"]));
    assert_eq!(bench.extremes(), [-2.0]);
}
