//! A data file that has gone since the last download.

use std::fs;
use std::path::PathBuf;

use super::*;
use crate::devices::rtu::Log;

impl Bench {
    pub(super) fn file(&self) -> PathBuf {
        self.station.file.clone().unwrap()
    }

    fn missed_by(&self, job: &Job) -> Vec<PathBuf> {
        let gone = |notice| if let Notice::FileGone(file) = notice { Some(file) } else { None };
        self.notices(job).into_iter().filter_map(gone).collect()
    }
}

#[test]
fn every_kind_flags_it_and_goes_on_with_a_warning() {
    for kind in ["dlg", "rtu", "gmt", "babuc"] {
        let bench = Bench::new(kind, &[]);
        assert!(bench.attention().is_empty() && bench.missed_by(&COLLECT).is_empty(), "{kind}");
        fs::remove_file(bench.file()).unwrap();
        assert_eq!(bench.attention(), ["file-gone"], "{kind}");
        assert_eq!(bench.missed_by(&COLLECT), [bench.file()], "{kind}");
        assert!(bench.attention() == ["warning"] && bench.health().latest.is_some(), "{kind}");
        assert!(bench.missed_by(&COLLECT).is_empty() && bench.attention().is_empty(), "{kind}");
    }
}

#[test]
fn a_failed_try_does_not_clear_the_flag() {
    let (_folder, mut fixture) = one_station(
        ModemSetup { failing_dials: vec!["CONNECT 9600", "BUSY"], ..ModemSetup::default() },
        1,
        &[],
    );
    fixture.collect_first(Trigger::Asked);
    fs::remove_file(fixture.stations[0].0.file.as_ref().unwrap()).unwrap();
    assert_eq!(fixture.collect_first(Trigger::Asked).result, Outcome::Failed);
    assert_eq!(fixture.attention(), ["file-gone", "failed"]);
    assert_eq!(fixture.collect_first(Trigger::Asked).warnings[0].code, "file-gone");
}

#[test]
fn a_recording_and_a_micro_rtu_s_daily_log_count_too() {
    let bench = Bench::new("babuc", &[(Field::Record, "1h")]);
    bench.notices(&COLLECT);
    fs::write(bench.file(), "").unwrap();
    assert_eq!(bench.missed_by(&Job::Record), [bench.file()]);

    let bench = Bench::new("rtu", &[]);
    let daily = Log::Daily.beside(&bench.file());
    bench.notices(&COLLECT);
    fs::remove_file(&daily).unwrap();
    assert_eq!(bench.missed_by(&Job::Rtu(RtuJob::DownloadNew)), [daily]);
}

#[test]
fn choosing_another_file_is_no_loss_but_an_older_history_still_tells() {
    let mut bench = Bench::new("gmt", &[]);
    bench.notices(&COLLECT);
    bench.station.file = Some(bench.file().with_file_name("next-year.dat"));
    assert!(bench.attention().is_empty());

    let older = "version = 1\n[[visit]]\nstart = '2025-03-04T10:00:00Z'\nbytes = 90\nresult = 'done'";
    fs::write(History::path(&bench.environment.home, &bench.station.name), older).unwrap();
    assert_eq!(bench.attention(), ["file-gone"]);
}
