//! Downloads from a date and filling in, into real files.

use std::fs;
use std::path::Path;

use super::super::card::Card;
use super::super::client::Client;
use super::super::dated;
use super::*;
use crate::logfile::{LogFile, Stamp, gap_note_of, older_files};
use crate::site::quick_folder;

pub(super) const FILL: Plan = Plan { fill: Fill::Everything, ..Plan::USUAL };

/// Returns the time of the sample with this number on a [`card`].
pub(super) fn minute(number: i64) -> Stamp {
    Stamp(Stamp::parse("01/03/2025 00:00").unwrap().0 + number * 60)
}

pub(super) fn since(number: i64) -> Plan {
    Plan { extent: Extent::Since(minute(number)), ..Plan::USUAL }
}

fn place_of(card: &[u8], time: Stamp) -> usize {
    let start = time.civil().strftime("\r\n%d/%m/%Y\t%H:%M:%S").to_string();
    memchr::memmem::find(card, start.as_bytes()).unwrap()
}

/// Returns the title and legend of `card`, and its rows from the one with this number on.
pub(super) fn dated_file(card: &[u8], number: i64) -> Vec<u8> {
    [&card[..place_of(card, minute(0))], &card[place_of(card, minute(number))..]].concat()
}

/// A logger and the folder of its data file.
pub(super) struct Station {
    pub fixture: Fixture,
    pub folder: tempfile::TempDir,
}

impl Station {
    pub fn new(fixture: Fixture) -> Self {
        Self { fixture, folder: quick_folder() }
    }

    pub fn by_cable(card: Vec<u8>) -> Self {
        Self::new(Fixture::by_cable(card))
    }

    pub fn path(&self) -> PathBuf {
        self.folder.path().join("serra.dat")
    }

    pub fn file(&self) -> Vec<u8> {
        read_or_empty(&self.path())
    }

    pub fn card(&self) -> Vec<u8> {
        self.fixture.rig().device.card.clone()
    }

    pub fn files(&self) -> usize {
        fs::read_dir(self.folder.path()).unwrap().count()
    }

    pub fn run(&mut self, plan: Plan) -> Result<(), DlgError> {
        let (path, mut connection) = (self.path(), self.fixture.connect());
        let Pc { client_state, report, .. } = &mut self.fixture.pc;
        *report = DownloadReport::default();
        download(
            &mut connection,
            client_state,
            (&path, &mut LogFile::open(&path)?),
            plan,
            report,
            &mut |_| {},
        )
    }

    /// Fills in, which must leave the card's file and nothing else.
    #[track_caller]
    pub fn assert_fills(&mut self, case: &str) {
        assert_eq!(self.run(FILL), Ok(()), "{case}");
        assert!(self.file() == self.card() && self.files() == 1, "{case}: {} files", self.files());
    }
}

pub(super) fn read_or_empty(path: &Path) -> Vec<u8> {
    if path.exists() { fs::read(path).unwrap() } else { Vec::new() }
}

#[test]
fn a_file_starts_at_the_date_goes_on_and_is_filled_in_under_every_reading() {
    for readings in all_readings() {
        let mut station = Station::by_cable(card(300));
        station.fixture.rig().device.readings = readings;
        assert_eq!(station.run(since(280)), Ok(()), "{readings:?}");
        assert!(station.file() == dated_file(&card(300), 280), "{readings:?}");
        let report = station.fixture.report.clone();
        assert!(report.progress.rows == 20 && report.gap.unwrap().names_assumed && !report.overshot);

        station.fixture.rig().device.card = card(310);
        assert_eq!((station.run(Plan::USUAL), station.fixture.report.progress.rows), (Ok(()), 10));
        assert!(station.file() == dated_file(&card(310), 280), "{readings:?}");
        station.assert_fills("");
        assert_eq!((station.fixture.report.saved().rows, &station.fixture.report.gap), (280, &None));
    }
}

#[test]
fn every_date_of_a_short_card_gives_exactly_its_rows() {
    for (rows, number) in [3, 5, 40].into_iter().flat_map(|rows| (0..rows).map(move |number| (rows, number)))
    {
        let mut station = Station::by_cable(card(rows));
        assert_eq!(station.run(since(number)), Ok(()));
        assert!(station.file() == dated_file(&card(rows), number), "{number} of {rows}");
        assert_eq!(station.fixture.rig().device.status, HEALTHY, "{number} of {rows}");
        station.assert_fills(&format!("{number} of {rows}"));
    }
}

#[test]
fn a_date_before_the_card_takes_it_all_and_one_after_it_the_last_row() {
    let mut station = Station::by_cable(card(100));
    assert_eq!((station.run(since(-5000)), station.files()), (Ok(()), 1));
    assert!(station.file() == card(100));

    let mut station = Station::by_cable(card(100));
    assert_eq!(station.run(since(2000)), Ok(()));
    assert!(station.file() == dated_file(&card(100), 99) && station.fixture.report.overshot);

    let mut station = Station::by_cable(card(100));
    assert_eq!(
        (station.run(since(9_000_000)), station.files()),
        (Err(DlgError::FutureDate(minute(9_000_000))), 0)
    );
}

/// A card of 200 MB that ends at the fixture's present time, after `trouble` has changed its days.
fn large_card(now: DateTime, trouble: fn(i64) -> Option<i64>) -> Vec<u8> {
    let row = |minute: usize| {
        format!(
            "\r\ndd/mm/yyyy\t{:02}:{:02}:00\t20.5\t65.1\t1020\t500\t17.5\t0.00\t0.00\t0\t0.25\t1",
            minute / 60,
            minute % 60
        )
    };
    let (mut day, length) = ((0..1440).map(row).collect::<String>().into_bytes(), row(0).len());
    let mut card = b"\r\n\r\nSerra\r\nData\tOra\tA\tB\tC\tD\tE\tF\tG\tH\tI\tJ".to_vec();
    for days_ago in (1..2400).rev().filter_map(trouble) {
        let date = Stamp(Stamp::from(now).0 - days_ago * Stamp::DAY).civil().strftime("%d/%m/%Y").to_string();
        day.chunks_mut(length).for_each(|row| row[2..12].copy_from_slice(date.as_bytes()));
        card.extend_from_slice(&day);
    }
    card
}

#[test]
fn a_date_on_200_mb_is_found_in_100_reads() {
    let troubles: [fn(i64) -> Option<i64>; 3] = [
        Some,
        |days_ago| (!(3..150).contains(&days_ago)).then_some(days_ago),
        |days_ago| Some(if (20..200).contains(&days_ago) { days_ago + 8900 } else { days_ago }),
    ];
    for trouble in troubles {
        let mut station = Station::by_cable(Vec::new());
        let now = station.fixture.clock.civil();
        let card = large_card(now, trouble);
        assert!(card.len() > 200_000_000);
        let date = Stamp(Stamp::from(now).day().from.0 - 20 * 60);
        let rows = card[card.len() - 20 * 68..].to_vec();
        station.fixture.rig().device.card = card;
        assert_eq!(station.run(Plan { extent: Extent::Since(date), ..Plan::USUAL }), Ok(()));
        assert!(
            station.file().ends_with(&rows[rows.len() - 19 * 66..])
                && station.fixture.report.progress.rows == 20
        );
        let reads = station.fixture.rig().device.reads - station.file().len() / 100;
        assert!(reads <= 100, "{reads} reads");
    }
}

#[test]
fn a_power_cut_at_the_date_costs_no_more_reads() {
    let mut station = Station::by_cable(Vec::new());
    let now = station.fixture.clock.civil();
    let (card, date) = (large_card(now, Some), Stamp(Stamp::from(now).day().from.0 - 7 * Stamp::DAY));
    let cut = card.len() - 7 * 1440 * 64;
    station.fixture.rig().device.card = card;
    for length in [4096, 32_768, 262_144] {
        station.fixture.rig().device.card[cut - length..cut].fill(0);
        station.fixture.rig().device.reads = 0;
        let (mut connection, state) = (station.fixture.connect(), &mut station.fixture.pc.client_state);
        let found = connection.run(|channel| {
            let mut client = Client::new(channel, state);
            let snapshot = client.snapshot()?;
            dated::find(&mut Card::open(client)?, date, &snapshot, &mut false)
        });
        let early = cut as u64 - found.unwrap().unwrap().gap.offset;
        let reads = station.fixture.rig().device.reads;
        assert!(reads <= 100 && early < length as u64 + 1000, "{length}: {reads} reads, {early} bytes early");
    }
}

fn reconfigured(columns: &str, values: &str, rows: std::ops::Range<i64>) -> Vec<u8> {
    let row = |number| format!("\r\n{}\t{values}", minute(number).civil().strftime("%d/%m/%Y\t%H:%M:%S"));
    format!("\r\n\r\nNuova\r\nData\tOra\t{columns}{}", rows.map(row).collect::<String>()).into_bytes()
}

#[test]
fn a_legend_right_before_the_date_is_certain() {
    let later = reconfigured("A\tB", "1\t2", 900..950);
    let mut station = Station::by_cable([card(300), later.clone()].concat());
    assert_eq!(station.run(since(600)), Ok(()));
    assert!(station.file() == later && !station.fixture.report.gap.as_ref().unwrap().names_assumed);
    station.assert_fills("");
}

#[test]
fn other_columns_are_given_the_legend_that_brought_them() {
    let mut station = Station::by_cable([card(300), reconfigured("A\tB", "1\t2", 300..2000)].concat());
    assert_eq!(station.run(since(1990)), Ok(()));
    assert!(station.file() == reconfigured("A\tB", "1\t2", 1990..2000));
    assert!(station.fixture.report.gap.as_ref().unwrap().names_assumed);
}

#[test]
fn a_date_among_damage_starts_before_it() {
    let mut whole = card(300);
    let (from, to) = (place_of(&whole, minute(200)), place_of(&whole, minute(260)));
    whole[from..to].fill(0);
    let mut station = Station::by_cable(whole.clone());
    assert_eq!(station.run(since(230)), Ok(()));
    assert!(station.file().ends_with(&whole[to..]) && station.file().len() < whole.len() / 2);
    station.assert_fills("");
}

#[test]
fn a_date_for_a_file_with_samples_needs_starting_over() {
    let mut station = Station::by_cable(card(100));
    station.run(since(90)).unwrap();
    let steps = station.fixture.rig().steps;
    assert_eq!((station.run(since(50)), station.fixture.rig().steps), (Err(DlgError::AlreadyBegun), steps));
    assert_eq!((station.run(since(90)), station.fixture.report.progress.rows), (Ok(()), 0));

    assert_eq!(station.run(Plan { start: Start::Over, ..since(50) }), Ok(()));
    assert!(station.file() == dated_file(&card(100), 50));
    assert!(read_or_empty(station.fixture.report.set_aside.as_ref().unwrap()) == dated_file(&card(100), 90));
}

#[test]
fn a_lost_or_edited_note_never_brings_a_wrong_row_and_filling_finds_the_place_again() {
    let spoilers: [fn(String) -> String; 5] = [
        |_| String::new(),
        |note| note[..note.len() / 2].to_owned(),
        |note| note.replace("\"offset\": ", "\"offset\": 1"),
        |note| note.replace("\"offset\": 5", "\"offset\": 4"),
        |note| note.replace("\"header-length\": ", "\"header-length\": 1"),
    ];
    for (case, spoil) in spoilers.into_iter().enumerate() {
        let mut station = Station::by_cable(card(100));
        station.run(since(85)).unwrap();
        let (note, before) = (gap_note_of(&station.path()), station.file());
        let text = fs::read_to_string(&note).unwrap();
        assert_ne!(spoil(text.clone()), text);
        fs::write(&note, spoil(text)).unwrap();
        station.fixture.rig().device.card = card(110);
        assert!(
            matches!(station.run(Plan::USUAL), Err(DlgError::Mismatch(_))) && station.file() == before,
            "{case}"
        );
        // A note that is damaged counts as lost, and the download may have removed it already.
        _ = fs::remove_file(note);
        station.assert_fills(&case.to_string());
    }
}

#[test]
fn a_note_is_not_applied_to_another_file_of_that_name() {
    for content in [Vec::new(), card(30)] {
        let mut station = Station::by_cable(card(100));
        station.run(since(90)).unwrap();
        fs::write(station.path(), content).unwrap();
        assert_eq!((station.run(Plan::USUAL), station.files()), (Ok(()), 1));
        assert!(station.file() == card(100));
    }
}

#[test]
fn the_note_of_version_1_is_continued() {
    let mut station = Station::by_cable(card(100));
    fs::write(station.path(), dated_file(&card(95), 90)).unwrap();
    fs::copy("tests/fixtures/gap-v1/serra.dat.gap", gap_note_of(&station.path())).unwrap();
    assert_eq!(station.run(Plan::USUAL), Ok(()));
    assert!(station.file() == dated_file(&card(100), 90));
}

#[test]
fn another_card_is_refused_without_a_read_past_its_end() {
    let mut station = Station::by_cable(card(300));
    station.run(since(290)).unwrap();
    station.fixture.rig().device.card = card_from(2, 5);
    assert_eq!(station.run(FILL), Err(DlgError::Mismatch(Mismatch::Head)));
    assert!(station.file() == dated_file(&card(300), 290) && station.fixture.rig().device.status == HEALTHY);
}

#[test]
fn nuls_from_a_power_cut_are_mended_wherever_they_begin() {
    let whole = dated_file(&card(100), 96);
    let rows_from = place_of(&whole, minute(96));
    for written in (rows_from..whole.len()).step_by(7) {
        let mut station = Station::by_cable(card(100));
        station.run(since(96)).unwrap();
        fs::write(station.path(), [&whole[..written], &[0; 300]].concat()).unwrap();
        assert_eq!(station.run(Plan::USUAL), Ok(()), "{written}");
        assert!(station.file() == whole, "{written}");
    }
}

#[test]
fn filling_a_little_at_a_time_shows_in_the_history_until_it_is_joined() {
    let mut station = Station::by_cable(card(300));
    station.run(since(290)).unwrap();
    let (little, mut rows, mut runs) =
        (Plan { fill: Fill::For(Duration::from_secs(5)), ..Plan::USUAL }, 0, 0);
    while let Some(gap) = Gap::of(&station.path()).unwrap() {
        let filled = older_files(&station.path()).first().map(|path| read_or_empty(path)).unwrap_or_default();
        assert!(
            card(300).starts_with(&filled)
                && gap.left_out(&station.path()) == gap.offset - filled.len() as u64
        );
        station.run(little).unwrap();
        (rows, runs) = (rows + station.fixture.report.filled.rows, runs + 1);
    }
    assert!(
        station.file() == card(300) && station.files() == 1 && rows == 290 && runs > 3,
        "{rows} in {runs}"
    );
}

#[test]
fn an_edited_part_is_kept_and_fetched_again() {
    let mut station = Station::by_cable(card(300));
    station.run(Plan { fill: Fill::For(Duration::from_secs(5)), ..since(290) }).unwrap();
    let part = older_files(&station.path()).remove(0);
    fs::write(&part, "edited").unwrap();
    assert_eq!((station.run(FILL), station.files()), (Ok(()), 2));
    assert!(station.file() == card(300) && read_or_empty(&part) == b"edited");
}

#[test]
fn only_a_long_first_download_asks_and_its_estimate_is_close() {
    let ask = Plan { extent: Extent::AskIfLong, ..Plan::USUAL };
    let until_now = |rows| {
        let station = Station::new(Fixture::by_modem(card(rows), ModemSetup::default()));
        let behind = minute(rows).civil().duration_since(station.fixture.clock.civil());
        station.fixture.rig().device.shift_clock(behind);
        station
    };
    let mut short = until_now(300);
    assert!(short.run(ask).is_ok() && short.file() == card(300));

    for later in [Vec::new(), reconfigured("A\tB", "1\t2", 500_000..500_300)] {
        let mut put_away = until_now(20);
        put_away.fixture.rig().device.card.extend(later);
        put_away.fixture.rig().device.shift_clock(jiff::SignedDuration::from_mins(500_300));
        assert!(put_away.run(ask).is_ok() && put_away.file() == put_away.card());
    }

    let mut long = until_now(3000);
    let Err(DlgError::WouldTakeLong(estimate, Start::Continue)) = long.run(ask) else {
        panic!("no question")
    };
    assert!(long.files() == 0 && !long.fixture.is_off_hook() && estimate.first_sample == minute(0));
    let start = long.fixture.clock.now();
    long.run(Plan::USUAL).unwrap();
    let ratio = estimate.everything.div_duration_f64(long.fixture.clock.now() - start);
    assert!((0.9..1.1).contains(&ratio), "{ratio}");
    assert_eq!(long.run(ask), Ok(()));
}

#[test]
fn carrying_on_starts_over_only_for_a_new_card() {
    let carry_on = Plan { start: Start::OverIfNewCard, ..Plan::USUAL };
    let mut station = Station::by_cable(card(100));
    station.run(since(90)).unwrap();
    assert_eq!((station.run(carry_on), &station.fixture.report.set_aside), (Ok(()), &None));
    station.fixture.rig().device.card = card_from(2, 5);
    assert_eq!((station.run(carry_on), station.files()), (Ok(()), 2));
    assert!(station.file() == card_from(2, 5));
    assert!(read_or_empty(&older_files(&station.path())[0]) == dated_file(&card(100), 90));
}
