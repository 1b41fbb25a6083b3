//! Status, clock and alarms.

use jiff::SignedDuration;

use super::*;
use crate::devices::clock::{BadTime, ClockSetting, DeviceTime};

fn events(fixture: &Fixture, text: &str) -> usize {
    String::from_utf8_lossy(&fixture.rig().device.card).matches(text).count()
}

fn seconds_from(fixture: &Fixture, time: DateTime) -> i64 {
    fixture.rig().device.time(fixture.clock.now()).duration_since(time).as_secs()
}

#[test]
fn a_snapshot_tells_versions_status_and_drift() {
    let mut fixture = Fixture::by_modem(card(1), ModemSetup::default());
    fixture.rig().device.shift_clock(SignedDuration::from_secs(-90));
    fixture.rig().device.status = 0x7002;
    let snapshot = read_snapshot(&mut fixture.connect(), &mut fixture.client_state).unwrap();
    assert_eq!((snapshot.hardware.as_str(), snapshot.firmware.as_str()), ("GAB H844 + GMM ACB", "1.1"));
    assert_eq!(snapshot.status.alarms().collect::<Vec<_>>(), [Alarm::ClockReset, Alarm::CardNearlyFull]);
    assert_eq!(snapshot.drift(), Some(SignedDuration::from_secs(-90)));
}

#[test]
fn any_time_is_set_in_every_dialect_without_a_needless_bad_frame() {
    for (readings, second) in pairs(all_readings(), (0..60).step_by(7)) {
        let mut fixture = Fixture::by_cable(card(3));
        fixture.rig().device.readings = readings;
        let time: DeviceTime = format!("31/12/2029 23:{second:02}:{second:02}").parse().unwrap();
        set_clock(&mut fixture.connect(), &mut fixture.client_state, ClockSetting::To(time)).unwrap();
        assert_eq!((seconds_from(&fixture, time.0), events(&fixture, "Orologio")), (0, 1), "{readings:?}");
        assert!(
            fixture.client_state.probed || fixture.rig().device.status == HEALTHY,
            "{readings:?} {second}"
        );
    }
}

#[test]
fn the_clock_is_set_without_a_card_too() {
    for space in [Space::None, Space::Required, Space::Skipped] {
        let mut fixture = Fixture::by_cable(card(3));
        fixture.rig().device.readings.space = space;
        fixture.rig().device.status = 0x1000;
        fixture.rig().device.shift_clock(SignedDuration::from_hours(5));
        set_clock(&mut fixture.connect(), &mut fixture.client_state, ClockSetting::Now).unwrap();
        assert_eq!(seconds_from(&fixture, fixture.clock.civil()), 0, "{space:?}");
    }
}

#[test]
fn now_means_after_dialling() {
    let setup = ModemSetup { dial_time: Duration::from_secs(45), ..ModemSetup::default() };
    let mut fixture = Fixture::by_modem(card(3), setup);
    fixture.rig().device.shift_clock(SignedDuration::from_hours(-1));
    set_clock(&mut fixture.connect(), &mut fixture.client_state, ClockSetting::Now).unwrap();
    assert_eq!(seconds_from(&fixture, fixture.clock.civil()), 0);
}

#[test]
fn an_order_is_carried_out_once_whichever_message_is_lost() {
    for (step, fault) in pairs(0..12, [Fault::LostReply, Fault::LostRequest]) {
        let mut fixture = Fixture::by_cable(card(3));
        fixture.rig().device.shift_clock(SignedDuration::from_secs(-4));
        fixture.rig().faults.at_step.insert(step, fault);
        set_clock(&mut fixture.connect(), &mut fixture.client_state, ClockSetting::Now).unwrap();
        assert_eq!(seconds_from(&fixture, fixture.clock.civil()), 0, "{fault:?} at {step}");
        assert_eq!(events(&fixture, "Orologio"), 1, "{fault:?} at {step}");

        let mut fixture = Fixture::by_cable(card(3));
        fixture.rig().device.status = 0x7003;
        fixture.rig().faults.at_step.insert(step, fault);
        let after = clear_alarms(&mut fixture.connect(), &mut fixture.client_state).unwrap();
        assert_eq!((after.status, events(&fixture, "Allarmi")), (Status(0x7000), 1), "{fault:?} at {step}");
    }
}

#[test]
fn only_times_that_the_logger_can_hold_are_accepted() {
    for text in ["31/12/1999 23:59:59", "01/01/2100 00:00:00", "30/02/2025 10:00:00", "now-ish"] {
        assert_eq!(text.parse::<DeviceTime>(), Err(BadTime), "{text}");
    }
}
