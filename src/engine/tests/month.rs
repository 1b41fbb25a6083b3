//! A month of schedules, run by the engine that the window runs.

use std::collections::HashMap;

use super::*;
use crate::link::Moment;

#[test]
fn two_hundred_stations_on_four_modems_for_a_month() {
    // Simulated time passes when a thread sleeps, so each modem needs its own clock and therefore its own engine.
    std::thread::scope(|scope| {
        for modem in 0..4 {
            scope.spawn(move || a_month_on_one_modem(modem));
        }
    });
}

fn a_month_on_one_modem(modem: u64) {
    // The folder is in memory if it can be, since each collection syncs several files.
    let folder = tempfile::tempdir_in("/dev/shm").or_else(|_| tempfile::tempdir()).unwrap();
    let (home, mut random) = (Home::at(folder.path()), fastrand::Rng::with_seed(modem));
    let failing_dials =
        (0..4000).map(|_| ["BUSY", "NO ANSWER"].get(random.usize(..20)).copied().unwrap_or("CONNECT 9600"));
    let mut fixture =
        Fixture::new(&home, ModemSetup { failing_dials: failing_dials.collect(), ..ModemSetup::default() });
    for number in 0..50 {
        let schedule =
            [(Field::At, "02:30"), (Field::At, "06:00"), (Field::Every, "2d"), (Field::Every, "20h")];
        let extra = [(Field::Fast, "true"), (Field::MaxDrift, "2m"), (Field::CallLimit, "1m")];
        let (name, days) = (format!("{modem}{number:02}"), if number == 2 { 90 } else { 1 });
        fixture.add(&name, "modem", (days, 6), &[schedule[number % 4], extra[number % 3]]);
        Settings::save(&home, fixture.stations[number].0.clone(), None).unwrap();
    }
    run_for_a_month(&mut fixture, random);

    let mut outcomes = Vec::new();
    for index in 0..50 {
        // The schedule alone has kept it no more than one period behind.
        let History { records, contact, .. } = fixture.history(index);
        let period = fixture.stations[index].0.collection.schedule.unwrap().period();
        let done: Vec<_> = records.iter().filter(|record| record.result == Outcome::Done).collect();
        let expected = (HOUR * 24 * 30).div_duration_f64(period) as usize;
        assert!(
            (expected - 6..=expected + 3).contains(&done.len()),
            "{index}: {}, not {expected}",
            done.len()
        );
        let since_last = fixture.clock.zoned().timestamp().duration_since(done[done.len() - 1].start);
        assert!(since_last.unsigned_abs() < period + 4 * HOUR);
        // Summer time has begun, and only some stations have leave to follow it.
        let drift = contact.unwrap().drift_seconds.unwrap();
        assert!((drift + if index % 3 == 1 { 0 } else { 3600 }).abs() <= 2, "{index}: {drift} s");
        outcomes.extend(records.iter().map(|record| record.result));

        let is_complete = |_: &u8| {
            fixture.collect(index, Trigger::Asked, &Cancel::default()).is_ok()
                && fixture.file(index) == fixture.stations[index].1.card
        };
        assert!((0..5).find(is_complete).is_some(), "{index}");
    }
    assert!(
        [Outcome::Failed, Outcome::Cancelled, Outcome::Capped]
            .iter()
            .all(|outcome| outcomes.contains(outcome))
    );
}

/// Calls are dropped and cancelled at random, and twice the PC is off for a long time.
fn run_for_a_month(fixture: &mut Fixture, mut random: fastrand::Rng) {
    let Fixture { clock, environment, rig, stations } = fixture;
    let place: HashMap<_, _> =
        stations.iter().zip(0..).map(|((station, _), at)| (station.name.clone(), at)).collect();
    // The modem reaches the logger that is swapped into its rig.
    let mut swap = |index: usize| std::mem::swap(&mut stations[index].1, &mut rig.lock().unwrap().device);
    let mut called = None;
    let mut request_for = |station: Station, job| {
        assert!(!rig.lock().unwrap().modem.as_ref().unwrap().is_off_hook(), "the last call is still up");
        let index = place[&station.name];
        called.replace(index).into_iter().chain([index]).for_each(&mut swap);
        let (request, mut rig) = (unwatched(station, job), rig.lock().unwrap());
        let step = rig.steps + random.usize(8..24);
        match random.u8(..20) {
            0 | 1 => _ = rig.faults.at_step.insert(step, Fault::DroppedCall { after: random.usize(..100) }),
            2 => clock.cancel_at(clock.now() + Duration::from_secs(random.u64(..12)), request.cancel.clone()),
            _ => {}
        }
        request
    };
    for (until_day, hours_off) in [(8, 72), (19, 9), (30, 0)] {
        let mut engine = start_engine(environment);
        engine.keep_watch(12 * HOUR);
        let end = Moment::default() + HOUR * 24 * until_day;
        while clock.now() < end {
            clock.sleep(settle(&mut engine, &mut request_for).unwrap().min(end - clock.now()));
        }
        clock.sleep(HOUR * hours_off);
    }
    swap(called.unwrap());
}
