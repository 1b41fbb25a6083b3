//! An SL-Data's card in the window: a first download from a date, importing, and changing the card.

use jiff::ToSpan;

use super::*;
use crate::link::Clock;
use crate::simulator::dlg::Greenhouse;

const ROW: &str = "\r\n05/10/2010\t19:02:51\t21.5\t0.00\t1030";

fn saved(window: &Window) -> String {
    std::fs::read_to_string(window.file()).unwrap()
}

#[test]
fn a_long_first_download_offers_a_date_and_the_rest_comes_from_the_card() {
    let mut window = Window::by_cable();
    let (now, mut card) = (SystemClock.civil(), Vec::new());
    Greenhouse::new(now - 200.days(), Duration::from_secs(3600)).sample_until(now, &mut card);
    let device =
        |window: &Window, change: &dyn Fn(&mut Logger)| change(&mut window.rig.lock().unwrap().device);
    device(&window, &|logger| (logger.card, logger.read_time) = (card.clone(), Duration::from_millis(300)));
    window.click("Download");
    window.wait_for("all of it may take about");
    assert!(window.shows("Last week · 1 min") && window.shows("Last month") && window.shows("Everything"));
    assert!(!window.file().exists() && !window.shows("1 error"));
    window.wait_until("the record", |window| {
        window.workspace().pages[0].health.history.records.last().is_some()
    });
    assert!(!window.workspace().pages[0].health.history.records.last().unwrap().result.is_failure());

    device(&window, &|logger| logger.read_time = Duration::ZERO);
    let date = (now - 2.days()).strftime("%d/%m/%Y").to_string();
    window.fill("Or from", &date);
    window.click("Download from this date · 1 min");
    window.wait_for("Older samples were left on the card");
    window.tab("Download");
    window.wait_for(&format!("The file has the samples from {date}"));
    assert!(saved(&window).lines().nth(4).unwrap().starts_with(&date));

    window.click_as(Role::CheckBox, "A little at each collection");
    window.wait_until("the setting", |window| window.settings().stations[0].fills_gap());

    let card = String::from_utf8(card).unwrap();
    drop_file(&mut window, "DLGDATA.DAT", &card);
    window.wait_for("The card continues this station");
    window.click("Import");
    window.wait_for("new samples saved");
    window.click("Close");
    window.wait_until("the gap to go", |window| !window.shows("The file has the samples from"));
    assert!(saved(&window) == card);
}

#[test]
fn another_card_is_imported_only_after_a_second_answer() {
    let mut window = Window::by_cable();
    std::fs::write(window.file(), CARD).unwrap();
    let other = CARD.replace("05/10", "06/10");
    std::fs::write(window.folder.path().join("dlgdata.dat"), &other).unwrap();
    window.tab("Download");
    window.click("Import from the card…");
    let folder = window.folder.path().join("").display().to_string();
    window.fill("Card or file", &folder);
    window.wait_for("No station has samples from this card");
    window.click("Import");
    window.wait_for("not from this card");
    assert_eq!(saved(&window), CARD);
    window.click("Start over");
    window.wait_for("The old file was kept as");
    assert_eq!(saved(&window), other);
}

#[test]
fn a_change_of_card_is_guided_and_the_old_card_gives_its_last_sample() {
    let mut window = Window::by_cable();
    std::fs::write(window.file(), CARD).unwrap();
    window.tab("Download");
    window.click("Change the card…");
    window.click("Download the rest");
    window.click("Carry on with the new card");
    window.wait_for("still has the old card");

    let new_card = CARD.replace("05/10", "06/10");
    window.rig.lock().unwrap().device.card = new_card.clone().into();
    window.click("Carry on with the new card");
    window.click("Import the old card…");
    drop_file(&mut window, "DLGDATA.DAT", &format!("{CARD}{ROW}"));
    window.click("Import");
    window.wait_for("earlier part of the station’s history");
    let older = crate::logfile::older_files(&window.file());
    assert_eq!(
        (saved(&window), std::fs::read_to_string(&older[0]).unwrap()),
        (new_card, format!("{CARD}{ROW}"))
    );
}
