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
        let mut bench = Bench::with(&[]);
        bench.rig().device.echo = echo;
        bench.rig().device.spaced = spaced;
        for bytes in &files {
            bench.put(bytes, "A.BIN").unwrap();
            assert_eq!(bench.card(), [("A.BIN".into(), bytes.clone())].into());
            assert_eq!(&bench.get("a.bin").unwrap(), bytes);
        }
        let module = &bench.rig().device;
        assert_eq!(
            (module.errors, module.open_handles(), bench.client_state.failures),
            (0, 0, 0),
            "{echo:?}"
        );
    }
}

#[test]
fn folders_go_both_ways_however_deep() {
    let mut bench = Bench::with(&[]);
    let deep = "AAAAAAAA/BBBBBBBB/CCCCCCCC/DDDDDDDD/EEEEEEEE";
    fs::create_dir_all(bench.local("tree").join(deep).join("empty")).unwrap();
    fs::write(bench.local("tree").join(deep).join("deep.txt"), "deep").unwrap();
    fs::write(bench.local("tree/a long name.text"), "long").unwrap();
    fs::write(bench.local("tree/ALONGN~1.TEX"), "short").unwrap();
    let mut order = Store { local: bench.local("tree"), recursive: true, ..Store::default() };
    let Err(SdiError::Name(NameError::Unfit { short, .. })) = bench.store(&order) else { panic!() };
    assert_eq!((short.as_str(), bench.names().len()), ("ALONGN~2.TEX", 0));

    order.shorten = true;
    bench.store(&order).unwrap();
    assert_eq!(bench.card()[&format!("TREE/{deep}/DEEP.TXT")], b"deep");
    assert!(matches!(bench.store(&order), Err(SdiError::WouldReplace(_))));
    assert_eq!(bench.get("tree"), Err(SdiError::IsAFolder("/TREE".into())));
    bench.rig().device.errors = 0;

    bench.fetch(&Fetch { recursive: true, ..bench.order("tree") }).unwrap();
    let read = |name: &str| fs::read_to_string(bench.local("down").join(name)).unwrap();
    assert_eq!(
        [read(&format!("{deep}/DEEP.TXT")), read("ALONGN~1.TEX"), read("ALONGN~2.TEX")],
        ["deep", "short", "long"]
    );
    assert!(bench.local("down").join(deep).join("EMPTY").is_dir());
    assert_eq!((bench.transfer.files, bench.transfer.bytes, bench.transfer.fraction()), (3, 13, Some(1.0)));

    let tree = ["TREE".parse().unwrap()];
    bench.run(|client| client.remove(&CardPath::default(), &tree, true, &|_| {})).unwrap();
    assert_eq!((bench.names().len(), bench.rig().device.errors), (0, 0));
}

#[test]
fn a_name_from_the_card_never_leaves_the_chosen_folder() {
    let mut bench = Bench::with(&[("D/..\\..\\X.TXT", b"x"), ("D/A B.TXT", b"y"), ("D/OK.TXT", b"z")]);
    let outcome = bench.fetch(&Fetch { recursive: true, ..bench.order("D") });
    assert_eq!(outcome, Err(SdiError::OddNames(vec!["..\\..\\X.TXT".into(), "A B.TXT".into()])));
    let count = |folder: PathBuf| fs::read_dir(folder).unwrap().count();
    assert_eq!((count(bench.local("")), count(bench.local("down"))), (1, 1));
}

#[test]
fn no_write_is_sent_that_the_module_would_refuse() {
    type Case = (fn(&mut Bench), fn(&SdiError) -> bool);
    let cases: [Case; 6] = [
        (|bench| bench.change_card(|card| card.protected = true), |error| *error == SdiError::Protected),
        (
            |bench| bench.change_card(|card| card.capacity = 6000),
            |error| matches!(error, SdiError::CardFull { .. }),
        ),
        (|bench| bench.set('T', "2"), |error| matches!(error, SdiError::ShortWait { .. })),
        (|bench| bench.set('T', "0"), |error| matches!(error, SdiError::ShortWait { .. })),
        (|bench| bench.set('H', "S"), |error| *error == SdiError::XonXoff),
        (|bench| bench.client_state.framing.flow = Flow::XonXoff, |error| *error == SdiError::XonXoff),
    ];
    for (prepare, expected) in cases {
        let mut bench = Bench::with(&[("A.BIN", b"old")]);
        prepare(&mut bench);
        let error = bench.put(&noise(3000), "A.BIN").unwrap_err();
        assert!(expected(&error), "{error:?}");
        assert_eq!(bench.card(), [("A.BIN".into(), b"old".to_vec())].into());
        let module = &bench.rig().device;
        assert!(module.errors == 0 && !module.obeyed.iter().any(|command| command.starts_with('O')));
    }
    let mut bench = Bench::with(&[]);
    bench.rig().device.card = None;
    assert_eq!((bench.put(b"x", "A"), bench.get("A")), (Err(SdiError::NoCard), Err(SdiError::NoCard)));
}

#[test]
fn the_software_handshake_carries_text_up_and_anything_down() {
    let mut bench = Bench::with(&[("A.BIN", &noise(3000))]);
    bench.set('H', "S");
    bench.client_state.framing.flow = Flow::XonXoff;
    bench.put(b"text", "A.TXT").unwrap();
    assert_eq!(bench.get("A.BIN"), Ok(noise(3000)));
    assert_eq!(bench.rig().pc_framing.unwrap().flow, Flow::XonXoff);
}

#[test]
fn a_refusal_in_mid_file_names_its_bit_and_leaves_the_old_file() {
    let mut bench = Bench::with(&[("A.BIN", b"old")]);
    bench.rig().device.writes_left = 2;
    let Err(SdiError::Refused { faults, .. }) = bench.put(&HOSTILE.repeat(9), "A.BIN") else { panic!() };
    assert_eq!(faults.iter().map(|fault| fault.code()).collect::<Vec<_>>(), ["write"]);
    assert_eq!(bench.card(), [("A.BIN".into(), b"old".to_vec())].into());
}

#[test]
fn a_card_that_fills_up_meanwhile_is_called_full() {
    let mut bench = Bench::with(&[("A.BIN", b"old")]);
    let rig = bench.rig.clone();
    bench.hook = Arc::new(move |step| {
        if step == 20 {
            rig.lock().unwrap().device.card.as_mut().unwrap().capacity = 8192;
        }
    });
    assert!(matches!(bench.put(&noise(9000), "A.BIN"), Err(SdiError::CardFull { .. })));
    assert_eq!(bench.card(), [("A.BIN".into(), b"old".to_vec())].into());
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
        let mut bench = Bench::with(&[("A.BIN", &content)]);
        bench.cancel_at(15);
        assert!(bench.get("A.BIN").is_err() && !bench.local("down").exists());
        bench.change_card(|card| card.put("A.BIN", now.clone(), time));
        (bench.cancel, bench.hook) = (Cancel::default(), Arc::new(|_| {}));
        bench.fetch(&Fetch { resume: true, ..bench.order("A.BIN") }).unwrap();
        assert_eq!((fs::read(bench.local("down")).unwrap(), bench.transfer.moved < 20_000), (now, resumed));
        assert_eq!(fs::read_dir(bench.local("")).unwrap().count(), 1);
    }
}

#[test]
fn handles_left_by_a_crash_are_closed_only_on_request() {
    let mut bench = Bench::with(&[("A.TXT", b"a")]);
    let now = bench.clock.now();
    bench.set('T', "255");
    bench.rig().write(now, b"O 1 A.TXT R A\rO 2 B.TXT C A\rW 2 512 0\rabc");
    assert_eq!(bench.get("A.TXT"), Err(SdiError::NoFreeHandle));
    bench.run(|client| client.close_all_handles()).unwrap();
    assert_eq!((bench.get("A.TXT"), bench.rig().device.open_handles()), (Ok(b"a".to_vec()), 0));
}

#[test]
fn a_shortened_name_replaces_nothing() {
    let mut bench = Bench::with(&[("RICETT~1.TXT", b"pane")]);
    fs::write(bench.local("ricetta_pizza.txt"), "pizza").unwrap();
    bench
        .store(&Store {
            local: bench.local("ricetta_pizza.txt"),
            replace: true,
            shorten: true,
            ..Store::default()
        })
        .unwrap();
    assert_eq!(
        (&bench.card()["RICETT~1.TXT"][..], bench.transfer.shortened[0].1.as_str()),
        (&b"pane"[..], "RICETT~2.TXT")
    );
}

#[test]
fn a_temp_name_has_only_letters_and_digits() {
    let mut bench = Bench::with(&[("A_B~1.TXT", b"old"), ("AXBX1.T01", b"the user's own")]);
    bench.put(b"new", "A_B~1.TXT").unwrap();
    let obeyed = bench.rig().device.obeyed.clone();
    let created: Vec<_> = obeyed.iter().filter(|command| command.ends_with(" C A")).collect();
    assert!(matches!(created[..], [command] if command.ends_with("AXBX1.T02 C A")), "{created:?}");
    let both = [("A_B~1.TXT".into(), b"new".to_vec()), ("AXBX1.T01".into(), b"the user's own".to_vec())];
    assert_eq!(bench.card(), both.into());
}

#[test]
fn a_temp_file_that_an_older_version_left_is_kept_and_can_be_renamed_or_removed() {
    let mut bench = Bench::with(&[("A.~01", b"verified"), ("A.~02", b"half")]);
    bench.put(b"new", "A.TXT").unwrap();
    assert_eq!(bench.get("A.~01"), Ok(b"verified".to_vec()));
    bench.run(|client| client.rename(&path("A.~01"), &"B.TXT".parse().unwrap())).unwrap();
    bench
        .run(|client| client.remove(&CardPath::default(), &["A.~02".parse().unwrap()], false, &|_| {}))
        .unwrap();
    assert_eq!(
        bench.card(),
        [("A.TXT".into(), b"new".to_vec()), ("B.TXT".into(), b"verified".to_vec())].into()
    );
}
