//! The tabs of a bus of GMT boards.

use eframe::egui::Key;
use eframe::egui::accesskit::Toggled;

use super::*;
use crate::link::Clock;
use crate::modbus::Mode;
use crate::simulator::gmt::{Board, Bus};
use crate::simulator::rtu;
use crate::store::BusPlan;

const STATION: &str = "[[station]]\nname = 'Bus'\nkind = 'gmt'\nport = 'demo://unit'\nfile = 'bus.dat'\n";

fn with_boards(boards: &[(u8, u16)]) -> (Window, SharedRig<Bus>) {
    let window = Window::new(STATION);
    let boards = boards.iter().map(|&(address, code)| Board::new(address, code, &SystemClock).unwrap());
    let bus = window.plug_in(Bus::new(boards.collect()), None, LineSetup::default());
    (window, bus)
}

/// Watches a GMT GM1 at address 7.
fn watching_one() -> (Window, SharedRig<Bus>) {
    let (mut window, bus) = with_boards(&[(7, 9)]);
    window.fill("Address", "7");
    window.click("Add");
    window.wait_for("Communication OK");
    (window, bus)
}

fn board<T>(bus: &SharedRig<Bus>, change: impl FnOnce(&mut Board) -> T) -> T {
    change(&mut bus.lock().unwrap().device.boards[0])
}

fn wait_for_board(window: &mut Window, bus: &SharedRig<Bus>, done: impl Fn(&Board) -> bool) {
    window.wait_until("the board", |_| board(bus, |board| done(board)));
}

fn wait_for_led(window: &mut Window, role: Role, name: &str) {
    window.wait_until(name, |window| {
        window.harness.get_by_role_and_label(role, name).accesskit_node().toggled() == Some(Toggled::True)
    });
}

#[test]
fn a_slave_is_watched_driven_and_marked_when_it_dies() {
    let (mut window, bus) = watching_one();
    assert!(window.shows("GMT GM1 · fw 1.1") && window.shows("IN8") && !window.shows("IN9"));
    board(&bus, |board| (board.inputs[2], board.analogue[0]) = (true, 777));
    wait_for_led(&mut window, Role::CheckBox, "IN3");
    window.wait_for("777");
    window.click_as(Role::Switch, "OUT2");
    wait_for_led(&mut window, Role::Switch, "OUT2");
    window.fill("PWM1", "55");
    window.harness.key_press(Key::Enter);
    wait_for_board(&mut window, &bus, |board| {
        board.pwm == 55 && board.outputs == [false, true, false, false]
    });

    board(&bus, |board| board.clock = Some(([1, 2, 3, 4, 5, 6, 0], SystemClock.now())));
    window.click("Set from PC…");
    window.click("Set the clock");
    wait_for_board(&mut window, &bus, |board| board.clock.unwrap().0[5] != 6);

    board(&bus, |board| board.powered = false);
    window.wait_for("Slave 7 is not answering");
    assert!(window.shows("may be out of date") && window.shows("Disconnect, switch it off"));
    board(&bus, |board| board.powered = true);
    window.click("Try again now");
    window.wait_for("Communication OK");
}

#[test]
fn names_are_remembered_and_head_the_recording() {
    let (mut window, bus) = watching_one();
    board(&bus, |board| board.analogue[0] = 321);
    window.wait_for("321");
    window.click("Names");
    window.fill("Name", "Boiler");
    window.fill("AD1", "Probe");
    window.click("Save");
    window.click("Record");
    window.click("Not now");
    window.wait_for("2 rows recorded");
    window.tab("Data");
    window.wait_for("Chart of Boiler Probe");
    window.click("Stop recording");
    window.tab("Slaves");
    window.click("Close Slave 7");
    window.wait_for("No slaves yet");
    let (home, name) = (Home::at(window.folder.path()), "Bus".parse().unwrap());
    let stored = || BusPlan::load(&home, &name).unwrap();
    window.wait_until("the plan", |_| stored().watched.is_empty());
    assert_eq!(stored().recording.names.values().next().unwrap().signals.len(), 1);
    assert!(std::fs::read_to_string(window.folder.path().join("bus.dat")).unwrap().ends_with("\t321\t1"));
}

#[test]
fn a_scan_adds_what_it_finds_and_can_be_stopped() {
    let (mut window, _) = with_boards(&[(2, 0), (4, 141), (247, 9)]);
    window.click("Scan the bus");
    window.wait_for("found: 2");
    window.click("Stop");
    window.wait_for("GMT HAC2");
    window.wait_for("GMT 932");
    assert!(!window.shows("Slave 247"), "the scan went on to the last address");
}

#[test]
fn registers_are_read_and_written_and_a_broadcast_asks() {
    let (mut window, bus) = with_boards(&[(128, 141)]);
    window.tab("Registers");
    window.fill("Address", "0x4000");
    window.fill("Values", "1,5");
    assert!(window.is_disabled("Write"));
    window.fill("Values", "-2 0x10");
    window.click("Write");
    window.wait_for("Written, and read back: 65534 16");
    window.click("Read");
    for cell in ["u16: 65534", "i16: -2", "hex: 0xFFFE", "Bits 15 to 0: 1111 1111 1111 1110"] {
        window.wait_for(&format!("416385 {cell}"));
    }
    window.fill("Address", "0x3000");
    window.click("Read");
    window.wait_for("no such address (exception 2)");
    window.fill("Slave", "0");
    window.fill("Address", "0x4002");
    window.click("Write");
    window.wait_for("in every slave on the bus");
    assert_eq!(board(&bus, |board| board.sram[2]), 0);
    window.click("Write");
    wait_for_board(&mut window, &bus, |board| board.sram[..4] == [0xFFFE, 16, 0xFFFE, 16]);
}

#[test]
fn a_memory_is_edited_word_by_word() {
    let (mut window, bus) = watching_one();
    window.click("Memory");
    window.click("EEPROM");
    window.click("Read");
    window.wait_for("Read again");
    window.fill("4801", "beef");
    window.click("Write changes (1)…");
    window.click("Write");
    window.wait_for("read back correctly");
    assert_eq!(board(&bus, |board| board.eeprom[..3].to_vec()), [0xFFFF, 0xBEEF, 0xFFFF]);
}

#[test]
fn the_wizard_sends_waits_for_the_power_cycle_and_reads_back() {
    let (mut window, bus) = watching_one();
    window.tab("Configure");
    window.fill("Address", "17");
    window.fill("Reply delay (ms)", "5");
    for button in ["Next", "Send…", "Send the configuration", "It is on again: check"] {
        window.click(button);
    }
    window.wait_for("Slave 17 does not answer");
    board(&bus, Board::power_cycle);
    window.click("It is on again: check");
    window.wait_for("The board is configured: address 17, reply delay 5 ms");
    window.tab("Slaves");
    window.wait_for("Communication OK");
    assert!(window.shows("Slave 17"));
}

#[test]
fn writing_a_configuration_register_asks() {
    let (mut window, bus) = with_boards(&[(128, 141)]);
    window.tab("Registers");
    window.fill("Values", "5");
    window.click("Write");
    assert!(window.shows("Write at register 0 of slave 128?"));
    window.click("Cancel");
    window.click("Read");
    window.wait_for("0x0080");
    assert_eq!(board(&bus, |board| board.stored), [128, 0, 0, 1]);
    window.fill("Address", "1");
    window.click("Write");
    window.click("Write");
    wait_for_board(&mut window, &bus, |board| board.stored == [128, 5, 0, 1]);
}

#[test]
fn rtu_in_the_registers_tab_leaves_the_boards_answering() {
    let (mut window, bus) = watching_one();
    window.tab("Registers");
    window.click("RTU");
    window.fill("Slave", "7");
    window.click("Read");
    window.wait_for("Slave 7 does not answer");
    window.tab("Slaves");
    board(&bus, |board| board.analogue[0] = 777);
    window.wait_for("777");
    assert_eq!(window.settings().stations[0].modbus(), Mode::Ascii);
}

#[test]
fn rtu_in_the_registers_tab_reaches_another_maker_s_slave() {
    let (mut window, _) = with_boards(&[]);
    let meter = rtu::Unit::new(&SystemClock, 3, Duration::ZERO, rtu::Quirks::default());
    window.plug_in(meter, None, LineSetup::default());
    window.tab("Registers");
    window.click("RTU");
    for (field, value) in [("Slave", "1"), ("Address", "1006"), ("How many", "1")] {
        window.fill(field, value);
    }
    window.click("Read");
    window.wait_for("0x09C4");
}

#[test]
fn a_station_that_is_all_in_rtu_says_so_and_can_be_changed() {
    let mut window = Window::new(&format!("{STATION}modbus = 'rtu'"));
    window.wait_for("set to Modbus RTU");
    window.tab("Settings");
    window.click_as(Role::DisclosureTriangle, "Advanced");
    window.click_as(Role::ComboBox, "Modbus");
    window.click("ASCII");
    window.click("Save");
    window.wait_for("No slaves yet");
    assert!(!window.shows("set to Modbus RTU"));
    assert_eq!(window.settings().stations[0].framing, crate::devices::gmt::FRAMING);
}

#[test]
fn locked_outputs_are_switched_only_after_unlocking() {
    let mut window = Window::new(&format!("{STATION}lock = true"));
    let boards = Bus::new(vec![Board::new(7, 9, &SystemClock).unwrap()]);
    let bus = window.plug_in(boards, None, LineSetup::default());
    window.fill("Address", "7");
    window.click("Add");
    window.wait_for("Communication OK");
    window.click_as(Role::CheckBox, "OUT1");
    window.click("Unlock writing");
    window.click_as(Role::Switch, "OUT2");
    wait_for_board(&mut window, &bus, |board| board.outputs[1]);
    assert!(!board(&bus, |board| board.outputs[0]));
}
