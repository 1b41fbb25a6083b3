//! The tabs of a bus of GMT boards.

use eframe::egui::Key;
use eframe::egui::accesskit::Toggled;

use super::*;
use crate::link::Clock;
use crate::modbus::Mode;
use crate::simulator::gmt::{Board, Bus};
use crate::simulator::rtu;
use crate::store::BusPlan;

const STATION: &str = "[[station]]\nname = 'Bus'\nkind = 'gmt'\nport = 'demo://bus'\nfile = 'bus.dat'\n";

struct Fixture {
    window: Window,
    bus: SharedRig<Bus>,
}

impl Fixture {
    fn with(boards: &[(u8, u16)]) -> Self {
        let window = Window::with_settings(STATION, ModemSetup::default());
        let boards = boards.iter().map(|&(address, code)| Board::new(address, code, &SystemClock).unwrap());
        let bus = Rig::new(Bus::new(boards.collect()), None, LineSetup::default()).shared();
        window.harness.state().workspace.engine.environment.plug_in("bus", bus.clone());
        Self { window, bus }
    }

    /// Watches a GMT GM1 at address 7.
    fn watching_one() -> Self {
        let mut fixture = Self::with(&[(7, 9)]);
        fixture.window.fill("Address", "7");
        fixture.window.click("Add");
        fixture.window.wait_for("Communication OK");
        fixture
    }

    fn board<T>(&self, change: impl FnOnce(&mut Board) -> T) -> T {
        change(&mut self.bus.lock().unwrap().device.boards[0])
    }

    fn wait_for_board(&mut self, done: impl Fn(&Board) -> bool) {
        let bus = &self.bus;
        self.window.wait_until("the board", |_| done(&bus.lock().unwrap().device.boards[0]));
    }

    fn wait_for_led(&mut self, role: Role, name: &str) {
        let lit = |window: &Window| {
            window.harness.get_by_role_and_label(role, name).accesskit_node().toggled() == Some(Toggled::True)
        };
        self.window.wait_until(name, lit);
    }
}

#[test]
fn a_slave_is_watched_driven_and_marked_when_it_dies() {
    let mut fixture = Fixture::watching_one();
    assert!(
        fixture.window.shows("GMT GM1 · fw 1.1")
            && fixture.window.shows("IN8")
            && !fixture.window.shows("IN9")
    );
    fixture.board(|board| (board.inputs[2], board.analogue[0]) = (true, 777));
    fixture.wait_for_led(Role::CheckBox, "IN3");
    fixture.window.wait_for("777");
    fixture.window.click_as(Role::Switch, "OUT2");
    fixture.wait_for_led(Role::Switch, "OUT2");
    fixture.window.fill("PWM1", "55");
    fixture.window.harness.key_press(Key::Enter);
    fixture.wait_for_board(|board| board.pwm == 55 && board.outputs == [false, true, false, false]);

    fixture.board(|board| board.clock = Some(([1, 2, 3, 4, 5, 6, 0], SystemClock.now())));
    fixture.window.click("Set from PC…");
    fixture.window.click("Set the clock");
    fixture.wait_for_board(|board| board.clock.unwrap().0[5] != 6);

    fixture.board(|board| board.powered = false);
    fixture.window.wait_for("1 not answering");
    assert!(fixture.window.shows("may be out of date") && fixture.window.shows("Disconnect, switch it off"));
    fixture.board(|board| board.powered = true);
    fixture.window.click("Try again now");
    fixture.window.wait_for("Communication OK");
}

#[test]
fn names_are_remembered_and_head_the_recording() {
    let mut fixture = Fixture::watching_one();
    fixture.board(|board| board.analogue[0] = 321);
    let window = &mut fixture.window;
    window.wait_for("321");
    window.click("Names");
    window.fill("Name", "Boiler");
    window.fill("AD1", "Probe");
    window.click("Save");
    window.click("Record");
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
    let Fixture { mut window, .. } = Fixture::with(&[(2, 0), (4, 141), (247, 9)]);
    window.click("Scan the bus");
    window.wait_for("found: 2");
    window.click("Stop");
    window.wait_for("GMT HAC2");
    window.wait_for("GMT 932");
    assert!(!window.shows("Slave 247"), "the scan went on to the last address");
}

#[test]
fn registers_are_read_and_written_and_a_broadcast_asks() {
    let mut fixture = Fixture::with(&[(128, 141)]);
    fixture.window.tab("Registers");
    fixture.window.fill("Address", "0x4000");
    fixture.window.fill("Values", "1,5");
    assert!(fixture.window.is_disabled("Write"));
    fixture.window.fill("Values", "-2 0x10");
    fixture.window.click("Write");
    fixture.window.wait_for("2 values written");
    fixture.window.click("Read");
    fixture.window.wait_for("65534            -2        0xFFFE   1111 1111 1111 1110");
    fixture.window.fill("Address", "0x3000");
    fixture.window.click("Read");
    fixture.window.wait_for("no such address (exception 2)");
    fixture.window.fill("Slave", "0");
    fixture.window.fill("Address", "0x4002");
    fixture.window.click("Write");
    fixture.window.wait_for("in every slave on the bus");
    assert_eq!(fixture.board(|board| board.sram[2]), 0);
    fixture.window.click("Write");
    fixture.wait_for_board(|board| board.sram[..4] == [0xFFFE, 16, 0xFFFE, 16]);
}

#[test]
fn a_memory_is_edited_word_by_word() {
    let mut fixture = Fixture::watching_one();
    fixture.window.click("Memory");
    fixture.window.click("EEPROM");
    fixture.window.click("Read");
    fixture.window.wait_for("Read again");
    fixture.window.fill("4801", "beef");
    fixture.window.click("Write changes (1)…");
    fixture.window.click("Write");
    fixture.window.wait_for("read back correctly");
    assert_eq!(fixture.board(|board| board.eeprom[..3].to_vec()), [0xFFFF, 0xBEEF, 0xFFFF]);
}

#[test]
fn the_wizard_sends_waits_for_the_power_cycle_and_reads_back() {
    let mut fixture = Fixture::watching_one();
    fixture.window.tab("Configure");
    fixture.window.fill("Address", "17");
    fixture.window.fill("Reply delay (ms)", "5");
    for button in ["Next", "Send…", "Send the configuration", "It is on again: check"] {
        fixture.window.click(button);
    }
    fixture.window.wait_for("Slave 17 does not answer");
    fixture.board(Board::power_cycle);
    fixture.window.click("It is on again: check");
    fixture.window.wait_for("The board is configured: address 17, reply delay 5 ms");
    fixture.window.tab("Slaves");
    fixture.window.wait_for("Communication OK");
    assert!(fixture.window.shows("Slave 17"));
}

#[test]
fn writing_a_configuration_register_asks() {
    let mut fixture = Fixture::with(&[(128, 141)]);
    fixture.window.tab("Registers");
    fixture.window.fill("Values", "5");
    fixture.window.click("Write");
    assert!(fixture.window.shows("Write at register 0 of slave 128?"));
    fixture.window.click("Cancel");
    fixture.window.click("Read");
    fixture.window.wait_for("0x0080");
    assert_eq!(fixture.board(|board| board.stored), [128, 0, 0, 1]);
    fixture.window.fill("Address", "1");
    fixture.window.click("Write");
    fixture.window.click("Write");
    fixture.wait_for_board(|board| board.stored == [128, 5, 0, 1]);
}

#[test]
fn rtu_in_the_registers_tab_leaves_the_boards_answering() {
    let mut fixture = Fixture::watching_one();
    fixture.window.tab("Registers");
    fixture.window.click("RTU");
    fixture.window.fill("Slave", "7");
    fixture.window.click("Read");
    fixture.window.wait_for("Slave 7 does not answer");
    fixture.window.tab("Slaves");
    fixture.board(|board| board.analogue[0] = 777);
    fixture.window.wait_for("777");
    assert_eq!(fixture.window.settings().stations[0].modbus(), Mode::Ascii);
}

#[test]
fn rtu_in_the_registers_tab_reaches_another_maker_s_slave() {
    let Fixture { mut window, .. } = Fixture::with(&[]);
    let meter = rtu::Unit::new(&SystemClock, 3, Duration::ZERO, rtu::Quirks::default());
    let rig = Rig::new(meter, None, LineSetup::default()).shared();
    window.harness.state().workspace.engine.environment.plug_in("bus", rig);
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
    let mut window = Window::with_settings(&format!("{STATION}modbus = 'rtu'"), ModemSetup::default());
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
