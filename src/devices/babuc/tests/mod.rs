//! The link layer and the procedures against the simulator, in simulated time.

mod recording;

use super::frame::Frame;
use super::*;
use crate::link::{Clock, Direction, LinkError, SimulatedClock};
use crate::logfile::{Bookmarks, Item, last_items};
use crate::modem::ConnectError;
use crate::simulator::babuc::{Bus, MADE_UP_ID, Unit, made_up_profile};
use crate::simulator::{Fault, LineSetup, Rig};
use crate::site::{Site, line};

const SURVEY: Content = Content::Survey(Survey::LAST);

fn draft() -> ProfileDraft {
    ProfileDraft(made_up_profile().chain([("size", "200".into())]).collect())
}

type Fixture = Site<Bus, Route>;

impl Fixture {
    /// Its last survey has so many bytes, mostly 10h and FFh.
    fn new(survey: usize, frame_size: usize) -> Self {
        let (clock, mut random) = (SimulatedClock::default(), fastrand::Rng::with_seed(1));
        let mut unit = Unit::new(MADE_UP_ID, frame_size);
        unit.surveys.push((0..survey).map(|_| [0x10, 0xFF, random.u8(..)][random.usize(..3)]).collect());
        let rig = Rig::new(Bus::new(vec![unit], &clock), None, line(Baud::B9600, Duration::ZERO));
        let (id, profile) = (UnitId(MADE_UP_ID), draft().validate().unwrap());
        let route =
            Route { profile, id, reply_id: id, timeout: TIMEOUTS[0], framing: FRAMING, rts_lead: None };
        Self::of(clock, rig, route)
    }

    fn with_client<T>(
        &self,
        work: impl FnOnce(&mut Client<'_>) -> Result<T, BabucError>,
    ) -> Result<T, BabucError> {
        self.connection(self.port()).run(|channel| work(&mut Client::new(channel, &self.pc)))
    }

    fn fetch(&self, content: Content) -> Result<Vec<u8>, BabucError> {
        self.with_client(|client| client.fetch(content, &mut |_| {}))
    }

    fn restore(&self, backup: &Backup) -> Result<(), BabucError> {
        self.with_client(|client| {
            client.back_up(&mut |_| {}).and_then(|held| client.restore(backup, &held, &mut |_| {}))
        })
    }

    fn survey(&self) -> Vec<u8> {
        self.rig().device.units[0].surveys.last().unwrap().clone()
    }
}

const DELAYS: [u64; 2] = [1700, 5000];

#[test]
fn any_one_or_two_faults_leave_a_survey_exact() {
    let faults = Fault::of_replies(&DELAYS);
    for (data_in_last, echoes) in [(false, false), (true, true)] {
        for (step, first) in Fault::at_each(0..5, &faults) {
            for second in Fault::at_each([step + 1, step + 2], &faults).into_iter().map(Some).chain([None]) {
                let site = Fixture::new(180, 64);
                site.rig().device.units[0].data_in_last = data_in_last;
                site.rig().device.echoes = echoes;
                site.rig().faults.spares_echo = true;
                // Its last frame is another job's, which must not pass for this one's.
                site.with_client(|client| client.values()).unwrap();
                let before = site.rig().steps;
                site.rig().faults.at_step.extend(
                    [(step, first)].into_iter().chain(second).map(|(step, fault)| (before + step, fault)),
                );
                assert_eq!(site.fetch(SURVEY), Ok(site.survey()), "{first:?} at {step}, then {second:?}");
            }
        }
    }
}

#[test]
fn on_a_very_bad_line_a_survey_is_exact_or_refused() {
    let mut completed = 0;
    for seed in 0..400 {
        let site = Fixture::new(600, 64);
        site.rig().faults.one_in = Some((2 + seed as u32 % 5, fastrand::Rng::with_seed(seed)));
        if let Ok(bytes) = site.fetch(SURVEY) {
            assert_eq!(bytes, site.survey(), "seed {seed}");
            completed += 1;
        }
    }
    assert!(completed > 300, "{completed}");
}

#[test]
fn frame_numbers_wrap() {
    let site = Fixture::new(66_000, 15);
    let units = std::mem::take(&mut site.rig().device.units);
    *site.rig() = Rig::new(Bus::new(units, &*site.clock), None, LineSetup::default());
    assert!(site.fetch(SURVEY) == Ok(site.survey()));
}

#[test]
fn a_cancel_ends_the_transfer_in_the_unit_too() {
    let site = Fixture::new(9000, 1024);
    site.clock.cancel_at(site.clock.now() + Duration::from_secs(4), site.cancel.clone());
    assert_eq!(site.fetch(SURVEY), Err(ConnectError::Link(LinkError::Cancelled).into()));
    assert!(!site.rig().device.units[0].is_sending());
}

#[test]
fn refusals_and_a_wrong_profile_are_told_apart() {
    let mut site = Fixture::new(10, 64);
    assert_eq!(site.fetch(Content::Survey("9".parse().unwrap())), Err(BabucError::Alert(Some(1))));
    let mut change = |key, value: &str| {
        let mut draft = draft();
        draft.0.insert(key, value.to_owned());
        site.profile = draft.validate().unwrap();
        SURVEY.check(&site.profile).and_then(|()| site.fetch(SURVEY)).err()
    };
    assert_eq!(change("tr_mem_rel", "200"), Some(BabucError::NotAck(Opcode::TrMemRel)));
    assert_eq!(change("crc", "CRC-16/USB"), Some(BabucError::NoReply));
    assert_eq!(change("last_frame", ""), Some(BabucError::NoOpcode(Opcode::LastFrame)));
    assert_eq!(change("send_last_frame", ""), None);
}

#[test]
fn a_refusal_that_the_profile_cannot_name_is_not_saved_as_data() {
    let (mut site, mut draft) = (Fixture::new(100, 64), draft());
    draft.0.extend([("tr_mem_rel", "200".to_owned()), ("not_ack", String::new())]);
    site.profile = draft.validate().unwrap();
    assert_eq!(site.fetch(SURVEY), Err(BabucError::NoOpcode(Opcode::NotAck)));
}

#[test]
fn on_a_shared_line_only_our_unit_is_believed() {
    let mut site = Fixture::new(100, 64);
    site.rig().device.units.push(Unit::new(0x10FF_0002, 64));
    assert_eq!(site.fetch(SURVEY), Ok(site.survey()));
    site.id = UnitId(0x10FF_0002);
    assert_eq!(site.fetch(SURVEY), Err(BabucError::OtherUnit(site.id)));
    site.reply_id = site.id;
    assert!(site.fetch(SURVEY).is_ok_and(|bytes| bytes != site.survey()));
}

#[test]
fn a_radio_is_keyed_before_every_frame() {
    let mut site = Fixture::new(200, 64);
    site.rig().radio_lead = Some(Duration::from_millis(500));
    assert_eq!(site.fetch(SURVEY), Err(BabucError::NoReply));
    site.rts_lead = Some(Duration::from_millis(500));
    let before = site.rig().steps;
    assert_eq!(site.fetch(SURVEY), Ok(site.survey()));
    assert_eq!(site.rig().steps - before, 5);
}

#[test]
fn values_and_a_status_are_whole_in_one_frame_or_several() {
    for (frame_size, lone_frames) in [(1024, false), (1024, true), (20, true)] {
        let site = Fixture::new(0, frame_size);
        site.rig().device.units[0].lone_frames = lone_frames;
        let values = site.with_client(|client| client.values()).unwrap();
        assert!(values.len() == 6 && (950.0..1050.0).contains(&values[2]), "{values:?}");
        assert_eq!(site.fetch(Content::SystemStatus).unwrap().len(), 48);
    }
}

#[test]
fn any_float_is_recorded_so_that_it_reads_back() {
    let folder = tempfile::tempdir().unwrap();
    let (path, values) = (folder.path().join("a.dat"), [21.3, -0.001, f32::MAX, f32::MIN_POSITIVE, f32::NAN]);
    let (mut recorder, names) =
        (open_recorder(&path, &Bookmarks::default()).unwrap(), "=Air(°C)".parse().unwrap());
    record(&mut recorder, UnitId(1), &names, &values, &SimulatedClock::default()).unwrap();
    let [Item::Row(_, cells)] = &last_items(&path, 999).unwrap()[..] else {
        panic!("{:?}", std::fs::read_to_string(&path))
    };
    let read: Vec<Option<f32>> = cells.iter().map(|cell| cell.map(|value| value as f32)).collect();
    assert_eq!(read, [Some(21.3), Some(-0.001), Some(f32::MAX), Some(f32::MIN_POSITIVE), None, Some(4.0)]);
}

#[test]
fn a_restore_writes_what_differs_and_is_exact_through_any_fault() {
    for fault in Fault::at_each(0..16, &Fault::of_replies(&DELAYS)).into_iter().map(Some).chain([None]) {
        let site = Fixture::new(0, 64);
        let backup = site.with_client(|client| client.back_up(&mut |_| {})).unwrap();
        let original = site.rig().device.units[0].config.clone();
        site.rig().device.units[0].config[70] ^= 1;
        let before = site.rig().steps;
        site.rig().faults.at_step.extend(fault.map(|(step, fault)| (before + step, fault)));
        site.restore(&backup).unwrap();
        assert!(site.rig().device.units[0].config == original, "{fault:?}");
        assert!(fault.is_some() || site.rig().steps - before == 7 + 1 + 7);
    }
}

#[test]
fn a_backup_goes_only_whole_and_only_to_its_own_stopped_unit() {
    let (mut site, folder) = (Fixture::new(0, 64), tempfile::tempdir().unwrap());
    let backup = site.with_client(|client| client.back_up(&mut |_| {})).unwrap();
    let (path, file) = (folder.path().join("a.cfg"), backup.to_bytes());
    let read = |bytes: &[u8]| std::fs::write(&path, bytes).map(|()| Backup::read(&path)).unwrap();
    assert_eq!(read(&file), Ok(backup.clone()));
    assert_eq!(read(&file[..file.len() - 1]), Err(BabucError::NotABackup(path.clone())));
    assert_eq!(Backup::read("tests/fixtures/babuc-v1.cfg".as_ref()).unwrap().bytes, b"123456789");

    site.rig().device.units[0].config[0] ^= 1;
    site.rig().device.units[0].surveying = true;
    assert_eq!(site.restore(&backup), Err(BabucError::Alert(Some(2))));
    site.id = UnitId(7);
    assert_eq!(backup.check(&site.pc), Err(BabucError::OthersBackup(UnitId(MADE_UP_ID))));
}

#[test]
fn a_capture_reads_alike_in_every_form() {
    for checksum in Checksum::all() {
        let frame = |number, opcode, size| {
            Frame { id: UnitId(0x1000_00FF), number, opcode, data: vec![0x10; size] }.encode(checksum)
        };
        let mut damaged = frame(1, 99, 9);
        damaged[10] ^= 0x20;
        let raw =
            [b"AT\r".to_vec(), frame(0, 30, 8), frame(0, 30, 40), frame(0, 1, 0), damaged, frame(1, 6, 0)]
                .concat();
        let dump = |line: fn(usize, Vec<String>) -> String| {
            let hex = |bytes: &[u8]| bytes.iter().map(|byte| format!("{byte:02x}")).collect();
            let lines = raw.chunks(16).enumerate().map(|(row, bytes)| line(16 * row, hex(bytes)) + "\r\n");
            lines.collect::<String>().into_bytes()
        };
        for file in [
            raw.clone(),
            dump(|_, pairs| pairs.concat()),
            dump(|_, pairs| format!("0x{},", pairs.join(", 0x"))),
            dump(|at, pairs| format!("{at:08x}  {}  |..ab..|", pairs.join(" "))),
            dump(|at, pairs| {
                let words: Vec<String> = pairs.chunks(2).map(<[String]>::concat).collect();
                format!("{at:08x}: {}  ..ab..", words.join(" "))
            }),
            dump(|_, pairs| format!("2024-01-02 12:00:01 IRP_MJ_READ Length 16: {}", pairs.join(" "))),
            dump(|_, pairs| format!("12:00:01.5 RX: {}", pairs.join(" "))),
        ] {
            let capture = Capture::of(&file).unwrap();
            assert_eq!(capture.checksum, Some(checksum));
            assert_eq!(capture.frames.len(), 5);
            assert_eq!(capture.ids(), vec![UnitId(0x1000_00FF)]);
            assert_eq!(
                capture.opcodes().iter().map(|(code, usage)| (*code, usage.most_bytes)).collect::<Vec<_>>(),
                [(1, 0), (6, 0), (30, 40)]
            );
        }
    }
    let site = Fixture::new(100, 64);
    site.fetch(SURVEY).unwrap();
    let trace: String = site.trace.entries().iter().map(|entry| entry.file_line()).collect();
    let capture = Capture::of(trace.as_bytes()).unwrap();
    assert_eq!((capture.frames.len(), capture.frames[1].direction), (6, Some(Direction::Received)));
    assert_eq!(Capture::of(b"10 FF nothing here"), None);
}

#[test]
fn fuzzed_captures_hold_as_intact_only_frames_that_can_be_sent() {
    let checksum = Checksum::all().next().unwrap();
    let raw = Frame { id: UnitId(0x10FF_0010), number: 1, opcode: 30, data: vec![0x10, 0xFF, 7] }
        .encode(checksum)
        .repeat(2);
    let hex: String = raw.iter().map(|byte| format!("{byte:02X} ")).collect();
    let (dump, trace) = (format!("00000000  {hex} |..|\r\n"), format!("12:00:01.5\t>\t{hex}\tx\r\n"));
    crate::fuzz::run(&[&raw, dump.as_bytes(), trace.as_bytes()], |bytes| {
        let Some(capture) = Capture::of(bytes) else { return };
        assert_eq!(capture.ids().is_empty(), capture.opcodes().is_empty());
        for seen in capture.frames.iter().filter(|seen| seen.intact) {
            let again = Capture::of(&seen.frame.encode(capture.checksum.unwrap())).unwrap();
            assert_eq!(again.frames[0].frame, seen.frame, "{seen}");
        }
    });
}

/// Returns how many bytes were fetched to make `file` the unit's survey.
fn update(site: &Fixture, file: &std::path::Path) -> Result<usize, BabucError> {
    let mut saved = SavedSurvey::open(file)?;
    let fetched = site.with_client(|client| saved.update(client, Survey::LAST, &mut |_| {}))?;
    std::fs::write(file, &saved.bytes).unwrap();
    saved.save_marks()?;
    assert!(saved.bytes == site.survey());
    Ok(fetched)
}

/// Lets the unit add so many records, a minute apart, while its clock is so many seconds `behind`.
fn survey_for(site: &Fixture, minutes: u32, behind: u32) {
    for _ in 0..minutes {
        site.clock.sleep(Duration::from_secs(60));
        let status = site.fetch(Content::SystemStatus).unwrap();
        site.rig().device.units[0].add_record(u32::from_be_bytes(*status.first_chunk().unwrap()) - behind);
    }
    site.clock.sleep(Duration::from_secs(2));
}

#[test]
fn only_the_end_of_a_survey_is_fetched_once_its_joint_can_be_checked() {
    let (site, folder) = (Fixture::new(5000, 1024), tempfile::tempdir().unwrap());
    let file = folder.path().join("survey.bin");
    let fetched = [0, 3, 2, 0, 4].map(|minutes| {
        survey_for(&site, minutes, 0);
        update(&site, &file).unwrap() / 24
    });
    assert_eq!(fetched, [208, 211, 5, 2, 6]);
}

#[test]
fn a_clock_set_back_a_new_survey_or_an_edited_file_costs_a_whole_download() {
    for trouble in 0..3 {
        let (site, folder) = (Fixture::new(5000, 1024), tempfile::tempdir().unwrap());
        let file = folder.path().join("survey.bin");
        for _ in 0..3 {
            survey_for(&site, 3, 0);
            update(&site, &file).unwrap();
        }
        match trouble {
            0 => survey_for(&site, 2, 400),
            1 => site.rig().device.units[0].surveys.push(vec![7; 6000]),
            _ => std::fs::write(&file, [&site.survey()[..], b"x"].concat()).unwrap(),
        }
        survey_for(&site, 3, 0);
        assert!(update(&site, &file).unwrap() >= site.survey().len(), "{trouble}");
    }
}

#[test]
fn the_marks_of_version_1_are_read() {
    let saved = SavedSurvey::open("tests/fixtures/babuc-marks-v1/survey.bin".as_ref()).unwrap();
    assert!(saved.can_be_continued());
}
