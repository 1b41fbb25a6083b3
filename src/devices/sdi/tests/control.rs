//! The module itself, and its handles.

use super::*;
use crate::devices::clock::ClockSetting;

#[test]
fn the_rate_is_found_when_the_default_gets_no_answer() {
    for baud in setup::BAUDS {
        let mut fixture = Fixture::with(&[]);
        fixture.set('B', &baud.to_string());
        assert_eq!(fixture.get("KEEP.TXT").unwrap(), b"kept");
        assert_eq!(fixture.client_state.baud(), baud);
    }
    let mut fixture = Fixture::with(&[]);
    fixture.set('C', "I");
    assert_eq!(fixture.get("KEEP.TXT"), Err(SdiError::NoReply));
    assert_eq!(fixture.client_state.baud(), FRAMING.baud);
    assert!(fixture.elapsed() < Duration::from_secs(12));
}

#[test]
fn looking_at_a_unit_without_clock_or_card_leaves_its_errors_as_they_were() {
    let mut fixture = Fixture::with(&[]);
    fixture.rig().device.has_clock = false;
    fixture.rig().device.card = None;
    let overview = fixture.run(|client| client.overview()).unwrap();
    assert_eq!((overview.clock, overview.disk, fixture.rig().device.errors), (None, None, 0));
    assert_eq!(fixture.run(|client| client.read_sram(SramAddress::all())), Err(SdiError::NoClock));

    let mut fixture = Fixture::with(&[]);
    fixture.rig().device.has_clock = false;
    fixture.rig().device.errors = 1 << 31;
    let overview = fixture.run(|client| client.overview()).unwrap();
    assert!(overview.status.faults().any(|fault| fault.code() == "write-protected"));
    assert_eq!(fixture.run(|client| client.clear_errors()).unwrap().faults().count(), 0);
}

#[test]
fn clock_sram_and_settings_are_read_back() {
    let mut fixture = Fixture::with(&[]);
    let time = "29/02/2028 23:59:59".parse().unwrap();
    assert_eq!(fixture.run(|client| client.set_clock(ClockSetting::To(time))).unwrap().device, Some(time.0));
    let reading = fixture.run(|client| client.set_clock(ClockSetting::Now)).unwrap();
    assert!(reading.drift().unwrap().as_secs().abs() <= 1);

    let bytes: Sram =
        [(32, 1), (255, 200)].map(|(address, byte)| (SramAddress::new(address).unwrap(), byte)).into();
    fixture.run(|client| client.write_sram(&bytes)).unwrap();
    let all = fixture.run(|client| client.read_sram(SramAddress::all())).unwrap();
    assert_eq!(all.len(), 224);
    assert_eq!(all.values().map(|&byte| u32::from(byte)).sum::<u32>(), 201);
    assert_eq!(fixture.rig().device.sram[255], 200);

    assert_eq!(fixture.run(|client| client.configure(&Setting::FOR_SL_DATA)), Err(SdiError::NoJumper));
    fixture.rig().device.jumper = true;
    fixture.run(|client| client.configure(&Setting::FOR_SL_DATA)).unwrap();
    let written: Vec<String> =
        fixture.rig().device.obeyed.iter().filter(|line| line.starts_with('S')).cloned().collect();
    assert_eq!(written, ["S C I"]);
}

#[test]
fn the_manual_s_walk_through_the_handles() {
    let mut fixture = Fixture::with(&[]);
    let (handle, file) = (Handle::First, path("PROVASDI.TXT"));
    let open = |mode| HandleCommand::Open { handle, file: file.clone(), mode };
    let create = open(Mode::Create(Attribute::Archive));
    for (command, reply) in [
        (HandleCommand::Free, Ok(HandleReply::Free(Some(handle)))),
        (create.clone(), Ok(HandleReply::Done)),
        (
            HandleCommand::Write { handle, offset: 0, bytes: b"DATI DA APPLICAZIONE".to_vec() },
            Ok(HandleReply::Written(20)),
        ),
        (HandleCommand::Flush(handle), Ok(HandleReply::Done)),
        (HandleCommand::Position(handle), Ok(HandleReply::Position(20))),
        (HandleCommand::Close(handle), Ok(HandleReply::Done)),
        (create, Err(SdiError::Exists(file.clone()))),
        (open(Mode::Read), Ok(HandleReply::Done)),
        (HandleCommand::Read { handle, offset: 5, count: 2 }, Ok(HandleReply::Bytes(b"DA".to_vec()))),
        (HandleCommand::Read { handle, offset: 5, count: 16 }, Err(SdiError::PastEnd { size: 20 })),
    ] {
        assert_eq!(fixture.run(|client| client.handle_command(&command)), reply, "{command:?}");
    }
    assert_eq!(fixture.get("KEEP.TXT").unwrap(), b"kept");
    assert_eq!(fixture.rig().device.open_handles(), 1);
    fixture.run(|client| client.release_handles()).unwrap();
    assert_eq!(fixture.rig().device.open_handles(), 0);
}

#[test]
fn the_self_test_times_both_ways_and_leaves_nothing() {
    let mut fixture = Fixture::with(&[]);
    let test = fixture.metered(|connection, client_state, meter| {
        connection.run(|channel| {
            with_client(channel, client_state, |client| client.self_test(TestSize::USUAL, meter))
        })
    });
    let [writing, reading] = test.unwrap().speeds();
    assert!((1400.0..reading).contains(&writing) && reading < 1920.0, "{writing} {reading}");
    assert!(fixture.names().is_empty());
}

#[test]
fn format_empties_a_card_that_is_not_protected() {
    let mut fixture = Fixture::with(&[("D/A.TXT", b"a")]);
    fixture.change_card(|card| card.protected = true);
    assert_eq!((fixture.run(|client| client.format()), fixture.names().len()), (Err(SdiError::Protected), 2));
    fixture.change_card(|card| card.protected = false);
    assert_eq!(fixture.run(|client| client.remove_folder(&path("D"))), Err(SdiError::NotEmpty(path("D"))));
    fixture.run(|client| client.format()).unwrap();
    fixture.change_card(|card| assert!(card.contents().is_empty()));
}
