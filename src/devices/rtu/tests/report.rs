//! The daily report, and the dates and scales of what comes by SMS.

use fastrand::Rng;

use super::recording::save_again;
use super::sms::THEIRS;
use super::*;
use crate::logfile::spoil::Saving;
use crate::mixtures::{clock_step, seeds};

fn scales(first: &str) -> Scales {
    [first.parse().ok(), None]
}

/// `sent` is `ddmmyyhhmm`.
fn daily(record: &str, mean: i64, sent: &str) -> String {
    format!("LG{record} 1> {mean} 2 130 -1200 -700 -900 -800 3 40 21 2> 1 2 3 4 5 6 7 8 9 10 /{sent}:002A")
}

impl Fixture {
    fn receive(&self, texts: &[&str], sampling: Sampling) -> Vec<Warning> {
        for text in texts {
            self.store(THEIRS, text);
        }
        let mut inbox = Inbox::for_unit(sampling, self.scales);
        self.read_messages(&mut self.connect().0, &mut inbox).unwrap();
        inbox.warnings(self.clock.civil()).collect()
    }

    fn days(&self) -> Vec<DayReport> {
        DayReport::of_station(&self.file(Log::Minute), self.scales).unwrap()
    }

    fn sms_times(&self) -> Vec<String> {
        self.rows(Log::Sms).iter().map(|(time, _)| time.civil().strftime("%d/%m %H:%M").to_string()).collect()
    }
}

/// Channel 1's volts for 10,000 counts.
fn full_scales(days: &[DayReport]) -> Vec<Option<f64>> {
    days.iter().map(|day| day.scales[0].map(|scale| scale.apply(10_000).round())).collect()
}

#[test]
fn each_day_is_shown_at_the_scale_of_its_own_range() {
    for (first_scale, first_days) in [("20V:10000=20", Some(20.0)), ("", None)] {
        let mut site = Fixture::usual(DAY * 2, false);
        site.scales = scales(first_scale);
        site.download(Log::Daily).unwrap();
        site.configure(&[("range-1", "2V")], true).unwrap();
        site.clock.sleep(DAY);
        site.download(Log::Daily).unwrap();
        assert_eq!(full_scales(&site.days()), [first_days, first_days, None]);
        site.scales = scales("2V:10000=2");
        assert_eq!(full_scales(&site.days()), [first_days, first_days, Some(2.0)]);

        let (days, bytes) = (site.days(), std::fs::read(site.file(Log::Daily)).unwrap());
        for saving in Saving::ALL {
            std::fs::write(site.file(Log::Daily), saving.of(&bytes)).unwrap();
            assert_eq!(site.days(), days, "{saving:?}");
        }
    }
}

#[test]
fn days_that_the_log_doubts_are_marked() {
    let mut site = Fixture::usual(DAY * 2, false);
    site.download(Log::Daily).unwrap();
    let text = site.text(Log::Daily);
    let doubted = text.replace("and 50V", &format!("and 50V{}", crate::devices::rtu::saver::IN_DOUBT));
    std::fs::write(site.file(Log::Daily), doubted + &text).unwrap();
    let days = site.days();
    assert_eq!(days.iter().map(|day| day.unsure).collect::<Vec<_>>(), [true, true, false, false]);
    assert!(days.iter().all(|day| day.ranges[1].as_deref() == Some("50V")));
}

#[test]
fn a_report_by_sms_is_dated_by_its_entry_scaled_and_in_the_report() {
    let mut site = Fixture::usual(MINUTE, true);
    site.scales = scales("20V:10000=20");
    let texts = [
        &daily("", -850, "0403250700"),
        &daily("05", -500, "0403250701"),
        "LM0031 1> -3 -2 2 2> 1 2 3 /0403250702:002A",
        // A test report repeats the day, and a day that was never written is all zeros.
        &daily("", -850, "0403251100"),
        &format!("LG30 1>{0} 2>{0} /0403251101:002A", " 0".repeat(10)),
    ];
    assert_eq!(site.receive(&texts, Sampling::default()), []);
    assert_eq!(site.sms_times(), ["04/03 00:00", "28/02 00:00", "04/03 06:32"]);
    assert_eq!(site.rows(Log::Sms)[0].1[20..], [-1.7, -2.4, -1.4, 42.0]);
    assert_eq!(saved_messages(&site.file(Log::Sms)).unwrap().len(), 5);

    site.scales = scales("2V:10000=2");
    site.receive(&[&daily("", -8500, "0503250010")], Sampling::default());
    let days = site.days();
    let dated: Vec<_> = days.iter().map(|day| (day.day.day(), day.summary(0)[0], day.unsure)).collect();
    assert_eq!(dated, [(27, -500, false), (3, -850, false), (4, -8500, false)]);
    assert_eq!(full_scales(&days), [Some(20.0), Some(20.0), Some(2.0)]);
}

#[test]
fn a_scale_for_another_range_than_the_unit_s_is_not_applied_to_its_messages() {
    let mut site = Fixture::usual(MINUTE, true);
    site.receive(&[&daily("", -850, "0303250700")], Sampling::default());
    site.scales = scales("20V:10000=20");
    assert_eq!(full_scales(&site.days()), [Some(20.0)]);
    let write = SmsCommand::ALL[9].fill(&["41004", "3"]).unwrap();
    site.receive(&[&daily("", -8500, "0403250700")], write.applied_to(Sampling::default()));
    assert_eq!(full_scales(&site.days()), [None, None]);
}

#[test]
fn a_day_that_came_both_ways_is_reported_once() {
    let mut site = Fixture::usual(DAY * 3, true);
    site.download(Log::Daily).unwrap();
    site.send("LG", &["2", "*", "5/3/2025 9:00"]);
    site.receive(&[], Sampling::default());
    assert_eq!(DayReport::read_all(&[&site.file(Log::Sms)], [None; 2]).unwrap()[0].day, site.days()[1].day);
    assert_eq!(site.days().iter().map(|day| day.by_sms).collect::<Vec<_>>(), [false; 3]);
}

#[test]
fn an_entry_whose_date_is_in_doubt_brings_a_warning() {
    let site = Fixture::usual(MINUTE, true);
    let sent = |text| Stamp::parse(text).unwrap();
    // One sample with no spread means a period of a minute or more, and the message does not say which.
    let flat = |record: &str| format!("LM{record} 1> 5 5 5 2> 1 1 1 /0403250712:002A");
    assert_eq!(
        site.receive(&[&flat("0002")], Sampling::default()),
        [Warning::SmsUndated(sent("4/3/2025 7:12"))]
    );
    assert_eq!(site.receive(&["CF 1 /0403250713:002A"], Sampling::default()), []);
    assert_eq!(site.receive(&[&flat("0003")], Sampling::of([7, 2, 1])), []);
    assert_eq!(site.sms_times(), ["04/03 07:00"]);

    let days = [-1, -2, -3].map(|mean| daily("", mean, "0403250800"));
    let warnings = site.receive(&days.each_ref().map(String::as_str), Sampling::default());
    assert_eq!(warnings, [Warning::SmsUndated(sent("4/3/2025 8:00"))]);
    let dated: Vec<_> =
        site.days().iter().map(|day| (day.day.day(), day.summary(0)[0], day.unsure)).collect();
    assert_eq!(dated, [(1, -1, true), (2, -2, true), (3, -3, true)]);

    for (stamp, time) in
        [("0303250800", "3/3/2025 8:00"), ("0101000000", "1/1/2000 0:00"), ("0603250800", "6/3/2025 8:00")]
    {
        let warnings = site.receive(&[&daily("", -9, stamp)], Sampling::default());
        assert_eq!(warnings, [Warning::SmsClock(sent(time))]);
    }
}

#[test]
fn a_power_cut_anywhere_in_saving_a_message_leaves_its_text_and_row_once() {
    let site = Fixture::usual(MINUTE, true);
    let (path, second) = (site.file(Log::Sms), daily("", -2, "0403250700"));
    site.receive(&[&daily("", -1, "0303250700")], Sampling::default());
    let before = std::fs::read(&path).unwrap().len();
    site.receive(&[&second], Sampling::default());
    let (whole, rows) = (std::fs::read(&path).unwrap(), site.rows(Log::Sms));
    for length in before..=whole.len() {
        std::fs::write(&path, &whole[..length]).unwrap();
        site.receive(&[&second], Sampling::default());
        assert_eq!(site.rows(Log::Sms), rows, "cut at {length}");
        assert_eq!(saved_messages(&path).unwrap().len(), 2, "cut at {length}");
    }
}

#[test]
fn seeded_mixtures_of_the_sms_log() {
    for seed in seeds(200) {
        let (mut random, site) = (Rng::with_seed(seed), Fixture::usual(MINUTE, true));
        let (path, mut unit_time) = (site.file(Log::Sms), Stamp::from(site.clock.civil()));
        let read = |limit| {
            let (mut connection, mut inbox) = (site.connect().0, Inbox::default());
            connection.limit_to(limit);
            site.read_messages(&mut connection, &mut inbox)
        };
        site.rig().faults.one_in = random.bool().then(|| (random.u32(8..40), random.fork()));
        // A report's mean is its serial number.
        let mut expected = Vec::new();
        for serial in 1..random.i64(3..8) {
            site.clock.sleep(DAY);
            unit_time.0 += Stamp::DAY;
            match random.u8(..6) {
                0 => unit_time.0 += clock_step(&mut random).as_secs(),
                1 => site.clock.step_wall_clock_at(site.clock.now(), clock_step(&mut random)),
                2 => save_again(&path, &mut random),
                _ => {}
            }
            // The unit's clock holds the years 2000 to 2099, and a message gives only their last two digits.
            let earliest = Stamp::from(jiff::civil::datetime(2000, 1, 1, 0, 0, 0, 0));
            unit_time.0 = earliest.0 + (unit_time.0 - earliest.0).rem_euclid(36_525 * Stamp::DAY);
            let record = random.i64(1..=30);
            let text =
                daily(&format!("{record:02}"), serial, &unit_time.civil().strftime("%d%m%y%H%M").to_string());
            for _ in 0..random.u8(1..=2) {
                site.store(THEIRS, &text);
            }
            expected.push((serial, Stamp(unit_time.0 - record * Stamp::DAY).civil().date()));
            if random.bool() {
                // Whatever a failed reading leaves on the SIM comes with a later one.
                _ = read(random.bool().then(|| Duration::from_millis(random.u64(..3000))));
            }
        }
        site.rig().faults = crate::simulator::FaultPlan::default();
        site.clock.sleep(MINUTE);
        assert_eq!((read(None), site.on_sim().len()), (Ok(()), 0), "seed {seed}");
        let mut days: Vec<_> = site.days().iter().map(|day| (day.summary(0)[0], day.day)).collect();
        days.sort_unstable();
        assert_eq!(days, expected, "seed {seed}");
        assert_eq!(saved_messages(&path).unwrap().len(), expected.len(), "seed {seed}");
    }
}
