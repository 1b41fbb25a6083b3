//! Random histories with gaps, clock steps, changed legends and repeated cards, against a plain calculation that
//! shares no code with the product.

use std::collections::BTreeMap;

use proptest::prelude::*;

use super::*;

/// One sample as the sensors gave it. A channel that its legend lacks is `None`.
#[derive(Clone, Copy, Debug)]
struct Truth {
    time: i64,
    /// This is in tenths of a degree, before the calibration.
    air: Option<i64>,
    angle: i64,
    /// The meter has counted so much since the sample before.
    water: i64,
}

struct History {
    truths: Vec<Truth>,
    files: Vec<String>,
    /// The thermometer's offset changes at the first time, and the other two bound a stretch that is left out.
    times: [i64; 3],
}

fn history(seed: u64) -> History {
    let mut random = fastrand::Rng::with_seed(seed);
    let (mut time, mut step, mut meter) = (START.0 + random.i64(0..Stamp::DAY), 600, random.i64(0..65_536));
    let (mut truths, mut lines, mut names) = (Vec::new(), Vec::<(&str, String)>::new(), "T D W");
    for _ in 0..random.usize(1..2500) {
        let mut water = random.i64(0..200);
        match random.u32(..400) {
            0..4 => time += random.i64(2..300) * step,
            4 => time -= random.i64(1..3 * Stamp::DAY),
            5 => step = [60, 600, 3600][random.usize(..3)],
            6..9 => names = ["T D W", "W T D", "D W", "X W D T"][random.usize(..4)],
            // A reset can be told only from a reading that is neither small nor about to wrap.
            9 if (2000..60_000).contains(&meter) => (meter, water) = (0, water.min(100)),
            _ => {}
        }
        time += step + if random.u8(..10) == 0 { random.i64(-1..=1) } else { 0 };
        meter = (meter + water) % 65_536;
        let air = if random.u8(..50) == 0 { -999 } else { random.i64(-50..350) };
        let truth = Truth {
            time,
            air: names.contains('T').then_some(air),
            angle: random.i64(-60..100).rem_euclid(360),
            water,
        };
        let cell = |name| match name {
            "T" => format!("{:.1}", air as f64 / 10.0),
            "D" => truth.angle.to_string(),
            "W" => meter.to_string(),
            _ => "7".to_owned(),
        };
        let mut line = String::new();
        row(&mut line, Stamp(time), &names.split(' ').map(cell).collect::<Vec<_>>().join(" "));
        truths.push(truth);
        lines.push((names, line));
    }
    let file = |rows: &[(&str, String)]| -> String {
        let runs = rows.chunk_by(|one, next| one.0 == next.0);
        runs.flat_map(|run| std::iter::once(legend(run[0].0)).chain(run.iter().map(|(_, line)| line.clone())))
            .collect()
    };
    // The first file was set aside at some row. The next is the same card again, or another that goes on from there.
    let cut = random.usize(1..=lines.len());
    let goes_on = cut < lines.len() && truths[cut].time > truths[cut - 1].time && random.bool();
    let files = vec![file(&lines[..cut]), file(&lines[if goes_on { cut } else { 0 }..])];
    let [changed, left_out] = [(); 2].map(|()| truths[random.usize(..truths.len())].time);
    History { truths, files, times: [changed, left_out, left_out + random.i64(0..8 * HOUR)] }
}

impl History {
    fn setup(&self) -> ChannelSetup {
        let [changed, from, to] = self.times.map(Stamp);
        let mut air = calibrated("T", calibration("0=1,10=21", Some(-0.8), "-40..80"));
        air.calibration_from(Some(changed.civil())).offset = Some(0.4);
        let mut setup = setup_of([
            air,
            of_kind("D", ChannelKind::Direction),
            of_kind("W", ChannelKind::Total),
            derived("F", "[T] * 1.8 + 32"),
        ]);
        setup.put_note(Note { exclude: vec!["T".into()], ..Note::new(Period { from, to }, "Cut") }).unwrap();
        setup
    }

    /// Returns the true temperature in tenths of a degree.
    fn air(&self, truth: &Truth) -> Option<i64> {
        let [changed, from, to] = self.times;
        let tenths = truth.air? * 2 + 10 + if truth.time >= changed { 4 } else { -8 };
        ((-400..=800).contains(&tenths) && !(from..=to).contains(&truth.time)).then_some(tenths)
    }

    fn seconds(&self, place: usize) -> i64 {
        let step_after = |place: usize| Some(self.truths.get(place + 1)?.time - self.truths[place].time);
        let mut steps: Vec<i64> =
            (place.saturating_sub(15)..=place + 15).filter_map(step_after).filter(|step| *step > 0).collect();
        steps.sort_unstable();
        let usual = steps.get(steps.len().saturating_sub(1) / 2).copied().unwrap_or(0);
        step_after(place).filter(|step| (0..=usual * 7 / 4 + 2).contains(step)).unwrap_or(usual)
    }
}

fn assert_near(found: Option<f64>, expected: Option<f64>, what: &str) {
    let is_near =
        found.zip(expected).map_or(found == expected, |(found, expected)| (found - expected).abs() < 1e-6);
    assert!(is_near, "{what}: {found:?} is not {expected:?}");
}

fn check_day(history: &History, report: &DailyFigures, day: &Day, places: &[usize]) {
    let truths = || places.iter().map(|&place| &history.truths[place]);
    let channel =
        |name: &str| day.channels[report.channels.iter().position(|channel| channel.name == name)?];
    assert_eq!(day.samples, places.len() as u64);

    let air: Vec<f64> =
        truths().filter_map(|truth| history.air(truth)).map(|tenths| tenths as f64 / 10.0).collect();
    let (min, max) = (air.iter().copied().reduce(f64::min), air.iter().copied().reduce(f64::max));
    let mean = min.map(|_| air.iter().sum::<f64>() / air.len() as f64);
    assert_near(channel("T").map(|air| air.min), min, "minimum");
    assert_near(channel("T").map(|air| air.max), max, "maximum");
    assert_near(channel("T").and_then(|air| air.mean), mean, "mean");
    assert_near(channel("F").and_then(|air| air.mean), mean.map(|mean| mean * 1.8 + 32.0), "formula");
    let [east, north] = [f64::sin, f64::cos]
        .map(|part| truths().map(|truth| part((truth.angle as f64).to_radians())).sum::<f64>());
    let turn =
        channel("D").and_then(|angle| angle.mean).map(|mean| (mean.to_radians() - east.atan2(north)).cos());
    assert_near(turn, (!places.is_empty()).then_some(1.0), "direction");

    let water: i64 =
        places.iter().filter(|&&place| place > 0).map(|&place| history.truths[place].water).sum();
    let is_chilly = |place: &&usize| {
        history.air(&history.truths[**place]).is_some_and(|tenths| (0..=72).contains(&tenths))
    };
    let chill: i64 = places.iter().filter(is_chilly).map(|&place| history.seconds(place)).sum();
    assert_near(day.figures[0], (!places.is_empty()).then_some(water as f64), "total");
    assert_near(day.figures[1], min.map(|_| chill as f64 / 3600.0), "hours");
    assert_near(
        day.figures[2],
        min.zip(max).map(|(min, max)| (min.clamp(10.0, 30.0) + max.clamp(10.0, 30.0)) / 2.0 - 10.0),
        "degree days",
    );
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(120))]
    #[test]
    fn daily_figures_agree_with_a_plain_calculation(seed: u64, before in 0..4 * Stamp::DAY, length in 0..20 * Stamp::DAY) {
        let history = history(seed);
        prop_assume!(history.truths.iter().any(|truth| truth.air.is_some()));
        let index = Files::new(&history.files).read(&history.setup());
        assert_eq!(index.counts.samples, history.truths.len() as u64);
        let from = history.times[0] - before;
        let period = Period { from: Stamp(from), to: Stamp(from + length) };
        let report = daily(&index, period, &["sum:W", "hours:T=0..7.2", "degree-days:T=10..30"]);

        let mut by_day: BTreeMap<i64, Vec<usize>> = BTreeMap::new();
        let mut is_covered = vec![false; length as usize + 1];
        for (place, truth) in history.truths.iter().enumerate() {
            if (from..=from + length).contains(&truth.time) {
                by_day.entry(truth.time / Stamp::DAY).or_default().push(place);
            }
            let [start, end] = [truth.time, truth.time + history.seconds(place)].map(|time| (time - from).clamp(0, length + 1) as usize);
            is_covered[start..end].fill(true);
        }
        assert_eq!(report.days.len() as i64, (from + length) / Stamp::DAY - from / Stamp::DAY + 1);
        for day in &report.days {
            check_day(&history, &report, day, by_day.get(&(day.start.0 / Stamp::DAY)).map_or(&[], Vec::as_slice));
        }
        for (place, total) in report.total.figures.iter().enumerate() {
            let of_days = report.days.iter().filter_map(|day| day.figures[place]).reduce(|sum, day| sum + day);
            assert_near(total.map(|total| total / 1e3), of_days.map(|sum| sum / 1e3), "a figure's total");
        }
        let covered = is_covered.iter().filter(|is_covered| **is_covered).count();
        assert_near(Some(report.total.coverage), Some(covered as f64 / is_covered.len() as f64), "coverage");

        // A chart of the same period gives the report's figures, as a line and as a band.
        for reduced in [index.reduce(period, 300), index.reduce_for_chart(&index.channels, Period { from: Stamp(from - 400 * Stamp::DAY), ..period }, 300)].into_iter().take(1 + usize::from(index.span().unwrap().from >= period.from)) {
            let reduced = reduced.unwrap();
            for (channel, total) in report.channels.iter().zip(&report.total.channels) {
                assert_near(reduced.figures(channel).map(|all| all.sum / 1e3), total.map(|all| all.sum / 1e3), &channel.name);
            }
        }
        // A channel that is drawn alone is read without the others, and comes to the same.
        for (channel, total) in report.channels.iter().zip(&report.total.channels) {
            let alone = index.reduce_for_chart(std::slice::from_ref(channel), period, 2000).unwrap().figures(channel);
            assert_eq!(alone.map(|all| (all.count, all.min, all.max)), total.map(|all| (all.count, all.min, all.max)));
            assert_near(alone.map(|all| all.sum / 1e3), total.map(|all| all.sum / 1e3), &channel.name);
        }
    }

    #[test]
    fn converting_a_summary_gives_what_converting_its_rows_does(seed: u64, gain in -50..50, offset in -100..100) {
        let scale = format!("0=3,7={}", if gain == 3 { 4 } else { gain });
        let history = history(seed);
        let index = Files::new(&history.files).read(&setup_of([calibrated("W", calibration(&scale, Some(f64::from(offset) / 10.0), ""))]));
        let (rows, all) = (present(&index, "W"), index.figures(index.channel("W").unwrap()).unwrap());
        assert_eq!([Some(all.min), Some(all.max)], [f64::min, f64::max].map(|pick| rows.iter().copied().reduce(pick)));
        assert_near(all.mean, Some(rows.iter().sum::<f64>() / rows.len() as f64), "mean");
    }
}
