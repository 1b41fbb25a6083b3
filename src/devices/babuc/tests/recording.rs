//! Recordings whose file is cut or saved again, read back by the log reader.

use std::fs;

use super::*;
use crate::logfile::Stamp;
use crate::logfile::spoil::{SpoiledRecording, read_back};
use crate::mixtures::{clock_step, seeds};

#[test]
fn a_last_row_without_its_line_end_stays_if_its_count_shows_it_whole() {
    // The row ends in its count, 12, and CR LF.
    for (cut, values, warnings) in [(2, vec![1.0, 2.0], 0), (3, vec![2.0], 1)] {
        let (file, clock) = (SpoiledRecording::new("CH1", 0), SimulatedClock::default());
        let add = |value: f32| {
            let mut recorder = open_recorder(&file.path, &Bookmarks::default()).unwrap();
            record(&mut recorder, UnitId(1), &ChannelNames::default(), &[value; 12], &clock).unwrap();
            recorder.log.take_warnings().len()
        };
        add(1.0);
        clock.sleep(Duration::from_secs(1));
        let bytes = fs::read(&file.path).unwrap();
        fs::write(&file.path, &bytes[..bytes.len() - cut]).unwrap();
        assert_eq!(add(2.0), warnings);
        let (rows, skipped) = read_back(&file.path, "CH1").unwrap();
        assert_eq!((rows.into_iter().map(|(_, value)| value).collect::<Vec<_>>(), skipped), (values, 0));
    }
}

/// The first value is a serial number. Rows have the PC's time, so the unit's clock plays no part.
#[test]
fn seeded_mixtures_of_clock_steps_restarts_and_spoiled_files() {
    let mut total = 0;
    for seed in seeds(300) {
        let (mut random, mut file) = (fastrand::Rng::with_seed(seed), SpoiledRecording::new("N", seed));
        let (site, mut serial) = (Fixture::new(0, 64), 0.0);
        site.rig().faults.one_in = Some((random.u32(6..40), random.fork()));
        for _ in 0..random.u8(2..6) {
            let names = ["N", "N\nAria(°C)"][random.usize(..2)].parse().unwrap();
            let recorder = open_recorder(&file.path, &Bookmarks::default());
            if recorder.is_err() && file.has_lost_its_title("Campo Babuc ABC values") {
                file.check(&[], &[]);
                break;
            }
            let mut recorder = recorder.unwrap_or_else(|error| panic!("seed {seed}: {error:?}"));
            let mut rows = Vec::new();
            for _ in 0..random.u8(1..6) {
                if random.u8(..4) == 0 {
                    site.clock.step_wall_clock_at(site.clock.now(), clock_step(&mut random));
                }
                site.clock.sleep(Duration::from_secs([1, 60, 3600][random.usize(..3)]));
                serial += 1.0;
                site.rig().device.units[0].values =
                    Some(vec![serial, [20.5, 1.125, f32::NAN][random.usize(..3)]]);
                let Ok(values) = site.with_client(|client| client.values()) else {
                    // A reply names no request, so one that is still on its way would pass for the next.
                    site.clock.sleep(Duration::from_secs(15));
                    continue;
                };
                record(&mut recorder, site.id, &names, &values, &*site.clock).unwrap();
                rows.push((Stamp::from(site.clock.civil()), f64::from(serial)));
            }
            let warnings = recorder.log.take_warnings();
            drop(recorder);
            file.check(&rows, &warnings);
            total += rows.len() as u64;
            file.spoil(&mut random);
        }
    }
    assert!(total > 4 * seeds(300).count() as u64, "{total}");
}
