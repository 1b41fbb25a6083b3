//! Files and folders both ways, on a clean line.

use super::*;
use crate::link::Flow;
use crate::simulator::sdi::Echo;

#[test]
fn any_bytes_make_the_round_trip_in_every_dialect() {
    let files =
        [vec![], b"1".to_vec(), b"\r\n>".to_vec(), b"1 9\r\n>abc".to_vec(), HOSTILE.repeat(3), noise(70_000)];
    for (echo, spaced) in
        [(Echo::None, true), (Echo::None, false), (Echo::Commands, false), (Echo::Everything, true)]
    {
        let mut fixture = Fixture::with(&[]);
        fixture.rig().device.echo = echo;
        fixture.rig().device.spaced = spaced;
        for bytes in &files {
            fixture.put(bytes, "A.BIN").unwrap();
            assert_eq!(fixture.card(), [("A.BIN".into(), bytes.clone())].into());
            assert_eq!(&fixture.get("a.bin").unwrap(), bytes);
        }
        let module = &fixture.rig().device;
        assert_eq!(module.errors, 0, "{echo:?}");
        assert_eq!(module.open_handles(), 0, "{echo:?}");
        assert_eq!(fixture.client_state.failures, 0, "{echo:?}");
    }
}

#[test]
fn folders_go_both_ways_however_deep() {
    let mut fixture = Fixture::with(&[]);
    let deep = "AAAAAAAA/BBBBBBBB/CCCCCCCC/DDDDDDDD/EEEEEEEE";
    fs::create_dir_all(fixture.local("tree").join(deep).join("empty")).unwrap();
    fs::write(fixture.local("tree").join(deep).join("deep.txt"), "deep").unwrap();
    fs::write(fixture.local("tree/a long name.text"), "long").unwrap();
    fs::write(fixture.local("tree/ALONGN~1.TEX"), "short").unwrap();
    let mut order =
        UploadRequest { local: fixture.local("tree"), recursive: true, ..UploadRequest::default() };
    let Err(SdiError::Name(NameError::Unfit { short, .. })) = fixture.store(&order) else { panic!() };
    assert_eq!((short.as_str(), fixture.names().len()), ("ALONGN~2.TEX", 0));

    order.shorten = true;
    fixture.store(&order).unwrap();
    assert_eq!(fixture.card()[&format!("TREE/{deep}/DEEP.TXT")], b"deep");
    assert!(matches!(fixture.store(&order), Err(SdiError::WouldReplace(_))));
    assert_eq!(fixture.get("tree"), Err(SdiError::IsAFolder("/TREE".into())));
    fixture.rig().device.errors = 0;

    fixture.fetch(&DownloadRequest { recursive: true, ..fixture.order("tree") }).unwrap();
    let read = |name: &str| fs::read_to_string(fixture.local("down").join(name)).unwrap();
    assert_eq!(
        [read(&format!("{deep}/DEEP.TXT")), read("ALONGN~1.TEX"), read("ALONGN~2.TEX")],
        ["deep", "short", "long"]
    );
    assert!(fixture.local("down").join(deep).join("EMPTY").is_dir());
    assert_eq!(fixture.transfer.files, 3);
    assert_eq!(fixture.transfer.bytes, 13);
    assert_eq!(fixture.transfer.fraction(), Some(1.0));

    let tree = ["TREE".parse().unwrap()];
    fixture.run(|client| client.remove(&CardPath::default(), &tree, true, &|_| {})).unwrap();
    assert_eq!((fixture.names().len(), fixture.rig().device.errors), (0, 0));
}

#[test]
fn a_name_from_the_card_never_leaves_the_chosen_folder() {
    let mut fixture = Fixture::with(&[("D/..\\..\\X.TXT", b"x"), ("D/A B.TXT", b"y"), ("D/OK.TXT", b"z")]);
    let outcome = fixture.fetch(&DownloadRequest { recursive: true, ..fixture.order("D") });
    assert_eq!(outcome, Err(SdiError::OddNames(vec!["..\\..\\X.TXT".into(), "A B.TXT".into()])));
    let count = |folder: PathBuf| fs::read_dir(folder).unwrap().count();
    assert_eq!((count(fixture.local("")), count(fixture.local("down"))), (1, 1));
}

#[test]
fn no_write_is_sent_that_the_module_would_refuse() {
    type Case = (fn(&mut Fixture), fn(&SdiError) -> bool);
    let cases: [Case; 6] = [
        (|fixture| fixture.change_card(|card| card.protected = true), |error| *error == SdiError::Protected),
        (
            |fixture| fixture.change_card(|card| card.capacity = 6000),
            |error| matches!(error, SdiError::CardFull { .. }),
        ),
        (|fixture| fixture.set('T', "2"), |error| matches!(error, SdiError::ShortWait { .. })),
        (|fixture| fixture.set('T', "0"), |error| matches!(error, SdiError::ShortWait { .. })),
        (|fixture| fixture.set('H', "S"), |error| *error == SdiError::XonXoff),
        (|fixture| fixture.client_state.framing.flow = Flow::XonXoff, |error| *error == SdiError::XonXoff),
    ];
    for (prepare, expected) in cases {
        let mut fixture = Fixture::with(&[("A.BIN", b"old")]);
        prepare(&mut fixture);
        let error = fixture.put(&noise(3000), "A.BIN").unwrap_err();
        assert!(expected(&error), "{error:?}");
        assert_eq!(fixture.card(), [("A.BIN".into(), b"old".to_vec())].into());
        let module = &fixture.rig().device;
        assert!(module.errors == 0 && !module.obeyed.iter().any(|command| command.starts_with('O')));
    }
    let mut fixture = Fixture::with(&[]);
    fixture.rig().device.card = None;
    assert_eq!((fixture.put(b"x", "A"), fixture.get("A")), (Err(SdiError::NoCard), Err(SdiError::NoCard)));
}

#[test]
fn the_software_handshake_carries_text_up_and_anything_down() {
    let mut fixture = Fixture::with(&[("A.BIN", &noise(3000))]);
    fixture.set('H', "S");
    fixture.client_state.framing.flow = Flow::XonXoff;
    fixture.put(b"text", "A.TXT").unwrap();
    assert_eq!(fixture.get("A.BIN"), Ok(noise(3000)));
    assert_eq!(fixture.rig().pc_framing.unwrap().flow, Flow::XonXoff);
}

#[test]
fn a_refusal_in_mid_file_names_its_bit_and_leaves_the_old_file() {
    let mut fixture = Fixture::with(&[("A.BIN", b"old")]);
    fixture.rig().device.writes_left = 2;
    let Err(SdiError::Refused { faults, .. }) = fixture.put(&HOSTILE.repeat(9), "A.BIN") else { panic!() };
    assert_eq!(faults.iter().map(|fault| fault.code()).collect::<Vec<_>>(), ["write"]);
    assert_eq!(fixture.card(), [("A.BIN".into(), b"old".to_vec())].into());
}

#[test]
fn a_card_that_fills_up_meanwhile_is_called_full() {
    let mut fixture = Fixture::with(&[("A.BIN", b"old")]);
    let rig = fixture.rig.clone();
    fixture.hook = Arc::new(move |step| {
        if step == 20 {
            rig.lock().unwrap().device.card.as_mut().unwrap().capacity = 8192;
        }
    });
    assert!(matches!(fixture.put(&noise(9000), "A.BIN"), Err(SdiError::CardFull { .. })));
    assert_eq!(fixture.card(), [("A.BIN".into(), b"old".to_vec())].into());
}

#[test]
fn a_stopped_download_goes_on_only_from_the_same_file() {
    let content = noise(30_000);
    let (same_time, later) =
        (SimulatedClock::default().civil(), jiff::civil::datetime(2025, 3, 5, 0, 0, 0, 0));
    let edited = [&content[..1000], b"edit", &content[1004..]].concat();
    for (now, time, resumed) in
        [(content.clone(), same_time, true), (noise(30_001), same_time, false), (edited, later, false)]
    {
        let mut fixture = Fixture::with(&[("A.BIN", &content)]);
        fixture.cancel_at(15);
        assert!(fixture.get("A.BIN").is_err() && !fixture.local("down").exists());
        fixture.change_card(|card| card.put("A.BIN", now.clone(), time));
        (fixture.cancel, fixture.hook) = (Cancel::default(), Arc::new(|_| {}));
        fixture.fetch(&DownloadRequest { resume: true, ..fixture.order("A.BIN") }).unwrap();
        assert_eq!(fs::read(fixture.local("down")).unwrap(), now);
        assert_eq!(fixture.transfer.moved < 20_000, resumed);
        assert_eq!(fs::read_dir(fixture.local("")).unwrap().count(), 1);
    }
}

#[test]
fn handles_left_by_a_crash_are_closed_only_on_request() {
    let mut fixture = Fixture::with(&[("A.TXT", b"a")]);
    let now = fixture.clock.now();
    fixture.set('T', "255");
    fixture.rig().write(now, b"O 1 A.TXT R A\rO 2 B.TXT C A\rW 2 512 0\rabc");
    assert_eq!(fixture.get("A.TXT"), Err(SdiError::NoFreeHandle));
    fixture.run(|client| client.close_all_handles()).unwrap();
    assert_eq!((fixture.get("A.TXT"), fixture.rig().device.open_handles()), (Ok(b"a".to_vec()), 0));
}

#[test]
fn a_shortened_name_replaces_nothing() {
    let mut fixture = Fixture::with(&[("RICETT~1.TXT", b"pane")]);
    let local = fixture.local("ricetta_pizza.txt");
    fs::write(&local, "pizza").unwrap();
    fixture
        .store(&UploadRequest { local, replace: true, shorten: true, ..UploadRequest::default() })
        .unwrap();
    assert_eq!(fixture.card()["RICETT~1.TXT"][..], b"pane"[..]);
    assert_eq!(fixture.transfer.shortened[0].1.as_str(), "RICETT~2.TXT");
}

#[test]
fn a_temp_name_has_only_letters_and_digits() {
    let mut fixture = Fixture::with(&[("A_B~1.TXT", b"old"), ("AXBX1.T01", b"the user's own")]);
    fixture.put(b"new", "A_B~1.TXT").unwrap();
    let obeyed = fixture.rig().device.obeyed.clone();
    let created: Vec<_> = obeyed.iter().filter(|command| command.ends_with(" C A")).collect();
    assert!(matches!(created[..], [command] if command.ends_with("AXBX1.T02 C A")), "{created:?}");
    let both = [("A_B~1.TXT".into(), b"new".to_vec()), ("AXBX1.T01".into(), b"the user's own".to_vec())];
    assert_eq!(fixture.card(), both.into());
}

#[test]
fn a_temp_file_that_an_older_version_left_is_kept_and_can_be_renamed_or_removed() {
    let mut fixture = Fixture::with(&[("A.~01", b"verified"), ("A.~02", b"half")]);
    fixture.put(b"new", "A.TXT").unwrap();
    assert_eq!(fixture.get("A.~01"), Ok(b"verified".to_vec()));
    fixture.run(|client| client.rename(&path("A.~01"), &"B.TXT".parse().unwrap())).unwrap();
    fixture
        .run(|client| client.remove(&CardPath::default(), &["A.~02".parse().unwrap()], false, &|_| {}))
        .unwrap();
    assert_eq!(
        fixture.card(),
        [("A.TXT".into(), b"new".to_vec()), ("B.TXT".into(), b"verified".to_vec())].into()
    );
}
