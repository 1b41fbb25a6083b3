//! A Modbus instrument, from its first point to a recording.

use super::*;
use crate::simulator::instrument::{Bus, Instrument};

/// Its input registers 0 and 1 hold 229.43852 as a float, and its holding register 0 is a set point.
fn with_meter(points: &str) -> (Window, SharedRig<Bus>) {
    let station = format!(
        "[[station]]\nname = 'Meter'\nkind = 'modbus'\nport = 'demo://unit'\nfile = 'serra.dat'\npoint = [{points}]"
    );
    let (window, mut meter) = (Window::new(&station), Instrument::empty(1));
    meter.cells.extend([((4, 0), 17253), ((4, 1), 28739), ((3, 0), 20)]);
    let rig = window.plug_in(Bus::new(vec![meter]), None, LineSetup::default());
    (window, rig)
}

fn points(window: &Window) -> Vec<String> {
    window.settings().stations[0].points().iter().map(ToString::to_string).collect()
}

#[test]
fn a_likely_value_becomes_a_point_in_one_click_and_is_then_named_and_recorded() {
    let (mut window, _) = with_meter("");
    assert!(window.shows("No points yet") && window.is_disabled("Record"));
    window.tab("Registers");
    window.fill("Address", "30001");
    window.wait_for("Input register 30001, read with function 4 at address 0");
    window.click("Read");
    window.wait_for("30001 u16: 17253");
    window.click("30001 f32 ABCD: 229.43852");
    window.wait_for("is now a point");
    assert_eq!(points(&window), ["S1 30001 f32 ABCD=1:input:0:f32"]);

    window.click_as(Role::Link, "Name it");
    window.fill("Name", "Volt(V)");
    window.click("Save");
    window.wait_until("the new name", |window| points(window) == ["Volt(V)=1:input:0:f32"]);
    window.tab("Values");
    window.click("Record");
    window.wait_for("229.43852");
    window.wait_until("a row", |window| {
        std::fs::read_to_string(window.file()).is_ok_and(|log| log.contains("\t229.43852\t1"))
    });
}

#[test]
fn a_value_gives_way_to_the_reason_when_its_slave_falls_silent() {
    let (mut window, rig) = with_meter("'V=1:input:0:f32'");
    window.click("Connect");
    window.wait_for("229.43852");
    rig.lock().unwrap().device.instruments[0].is_on = false;
    window.wait_for("Slave 1 does not answer");
    assert!(!window.shows("229.43852"));
}

#[test]
fn nothing_is_written_until_it_is_unlocked_and_then_it_is_read_back() {
    let (mut window, rig) = with_meter("'Set=1:holding:0:i16'");
    assert!(window.is_disabled("Write to Set"));
    window.tab("Registers");
    assert!(window.is_disabled("Write"));
    window.tab("Values");
    window.click("Unlock writing");
    window.click("Write to Set");
    window.fill("New value", "40000");
    assert!(window.is_disabled("Write") && window.shows("from -32768 to 32767"));
    window.fill("New value", "-5");
    window.click("Write");
    window.wait_for("Written, and read back: -5");
    assert_eq!(rig.lock().unwrap().device.instruments[0].cells[&(3, 0)], (-5_i16).cast_unsigned());
}

#[test]
fn a_pasted_table_is_previewed_and_added_with_its_scale_which_a_new_name_keeps() {
    let (mut window, _) = with_meter("");
    window.click("Import…");
    window.fill_as(
        Role::MultilineTextInput,
        "Pasted table",
        "Name;Address;Type;Scale\nLevel;40001;uint16;0.5\nId;40002;string;",
    );
    window.wait_for("line 3 (type “string”)");
    window.click("Add 1 point");
    window.wait_until("the point", |window| points(window) == ["Level=1:holding:0:u16"]);
    window.click("Connect");
    window.wait_for("10.0");
    window.click("Edit Level");
    window.fill("Name", "Depth");
    window.click("Save");
    window.wait_until("the scaled value", |window| window.shows("Edit Depth") && window.shows("10.0"));
}
