//! The monthly report, in simulated time.

use std::fs;

use jiff::ToSpan;

use super::alerts::{HEADER, Postbox};
use super::*;
use crate::store::{MonthlyReport, ReportSettings, Settings};

fn bench() -> (Bench, Arc<Postbox>) {
    let (mut bench, postbox) = Bench::new("dlg", &[]).with_postbox(&["office"]);
    bench.environment.reporter = Some(crate::report::write_monthly_report);
    let (home, monthly) = (
        &bench.environment.home,
        MonthlyReport { language: Language::Italian, mail_to: vec!["office".into()] },
    );
    Settings::save(home, bench.station.clone(), None).unwrap();
    ReportSettings::update(home, &bench.station.name, |settings| settings.set_monthly(Some(monthly)))
        .unwrap();
    bench.go_to_day(15);
    (bench, postbox)
}

impl Bench {
    /// Sleeps until noon of that day in the next month.
    fn go_to_day(&self, day: i8) {
        let now = self.clock.civil();
        let next = now.date().first_of_month().saturating_add(1.month()).saturating_add((day - 1).days());
        self.clock.sleep(next.at(12, 0, 0, 0).duration_since(now).unsigned_abs());
    }

    /// The log has a row each hour from so many days ago until so many days ago.
    fn write_days(&self, from: i64, to: i64) {
        fs::write(
            self.file(),
            HEADER.to_owned() + &self.rows(from * 24, &vec![9.0; ((from - to) * 24) as usize]),
        )
        .unwrap();
    }

    /// Runs an engine as `collect` does, and returns the number of reports beside the data file.
    fn reports_after_a_run(&self) -> usize {
        let mut engine = start_engine(&self.environment);
        engine.review_stations();
        settle(&mut engine, unwatched);
        let files = fs::read_dir(self.environment.home.folder()).unwrap().map(|entry| entry.unwrap().path());
        files.filter(|file| fs::read(file).is_ok_and(|bytes| bytes.starts_with(b"%PDF"))).count()
    }
}

#[test]
fn each_month_is_made_and_mailed_once_when_its_samples_are_in() {
    let (bench, postbox) = bench();
    // The station began in this month, so the one before has no report.
    bench.write_days(5, 0);
    assert_eq!((bench.reports_after_a_run(), postbox.take().len()), (0, 0));
    bench.go_to_day(2);
    assert_eq!(bench.reports_after_a_run(), 0);
    bench.write_days(22, 0);
    assert_eq!((bench.reports_after_a_run(), postbox.take().len()), (1, 1));
    assert_eq!((bench.reports_after_a_run(), postbox.take().len()), (1, 0));
    // A station that has fallen silent is waited for a week, and then reported as it is.
    bench.go_to_day(6);
    assert_eq!(bench.reports_after_a_run(), 1);
    bench.clock.sleep(24 * HOUR);
    assert_eq!((bench.reports_after_a_run(), postbox.take().len()), (2, 1));
    // When its samples do come, the month is reported again.
    bench.write_days(60, 0);
    assert_eq!((bench.reports_after_a_run(), postbox.take().len()), (2, 1));
    assert_eq!((bench.reports_after_a_run(), postbox.take().len()), (2, 0));
}

#[test]
fn a_mail_that_fails_needs_attention_and_is_not_lost_while_months_pass() {
    let (bench, postbox) = bench();
    *postbox.failing.lock().unwrap() = Some(SendError::Unreachable);
    bench.write_days(40, 0);
    assert_eq!((bench.reports_after_a_run(), bench.attention()), (1, vec!["report-failed"]));
    bench.go_to_day(10);
    bench.go_to_day(10);
    assert_eq!(bench.reports_after_a_run(), 3);
    *postbox.failing.lock().unwrap() = None;
    assert_eq!((bench.reports_after_a_run(), postbox.take().len(), bench.attention()), (3, 3, vec![]));
}

#[test]
fn a_month_noted_under_a_wrong_clock_holds_up_nothing() {
    let (bench, postbox) = bench();
    bench.write_days(40, 0);
    let far_ahead =
        |settings: &mut ReportSettings| settings.progress.last_made = Some(jiff::civil::date(2099, 1, 1));
    ReportSettings::update(&bench.environment.home, &bench.station.name, far_ahead).unwrap();
    let other_process = ReportSettings::try_lock(&bench.environment.home, &bench.station.name).unwrap();
    assert_eq!((bench.reports_after_a_run(), bench.attention()), (0, vec![]));
    drop(other_process);
    assert_eq!((bench.reports_after_a_run(), postbox.take().len()), (1, 1));
}
