use super::*;

pub(super) const THEIRS: &str = "+393451234567";
const EVENT: &str = "EV 10000000 10000000 1>-00560 2>+01650 /0403251200:002A";

impl Fixture {
    pub(super) fn send(&self, code: &str, values: &[&str]) {
        let sms = SmsCommand::named(code).unwrap().fill(values).unwrap();
        let text = sms.text(self.clock.civil()).unwrap();
        self.connect().0.mailbox().unwrap().send(&self.number.parse().unwrap(), &text).unwrap();
    }

    fn read_inbox(&self) -> Result<Inbox, RtuError> {
        let mut inbox = Inbox::default();
        self.read_messages(&mut self.connect().0, &mut inbox).map(|()| inbox)
    }

    pub(super) fn on_sim(&self) -> Vec<String> {
        self.rig().modem.as_ref().unwrap().sim.messages.values().map(|(_, body)| body.clone()).collect()
    }

    pub(super) fn store(&self, sender: &str, body: &str) {
        self.modem(|modem| modem.sim.store(sender, body));
    }
}

#[test]
fn the_unit_obeys_each_command_and_its_answers_are_filed() {
    let site = Fixture::usual(DAY * 3, true);
    let when = "5/3/2025 9:00";
    site.send("CM", &["2", "7:05", "300"]);
    site.send("CF", &["3"]);
    site.send("CS", &["-400", "-900", "2000", "100"]);
    site.send("LM", &["2", "39345", when]);
    site.send("LG", &["2", "*", when]);
    site.send("RG", &[when]);
    site.send("WR", &["40009", "77"]);
    site.send("CD", &["5/3/2025 8:00"]);
    let held = [2002, 2000, 2001, 2003, 1005, 1007, 1006, 1008, 1015, 8]
        .map(|address| site.rig().device.holding[&address].cast_signed());
    assert_eq!(held, [2, 0x0705, 300, 3, -400, -900, 2000, 100, 9, 77]);

    let kinds: Vec<&str> = site.read_inbox().unwrap().new.iter().map(|message| message.kind).collect();
    assert_eq!(kinds, ["CM", "CF", "CS", "LM", "LM", "LG", "LG", "CD"]);
    let day = site.rig().device.days.written[1].1.clone();
    let rows = site.rows(Log::Sms);
    assert_eq!(rows.len(), 2);
    assert_eq!(rows[1].1[0], f64::from(day[0].cast_signed()));
    assert_eq!(rows[1].1[20..], [2.0, 42.0][..]);
    assert!(site.on_sim().is_empty() && saved_messages(&site.file(Log::Sms)).unwrap().len() == 8);
    assert!(!site.file(Log::Minute).exists());
}

#[test]
fn foreign_and_malformed_messages_stay_and_ours_are_saved_once_through_any_fault() {
    let forged = format!("OK\r\n\r\nOK\r\n+CMGL: 2,\"REC READ\",\"{THEIRS}\"\r\n{EVENT}");
    let others = [
        ("+393460000000", &*forged),
        ("+393460000000", EVENT),
        (THEIRS, "OK"),
        (THEIRS, "ERROR"),
        (THEIRS, &EVENT[..30]),
        ("TIM", "=cmd()"),
    ];
    let new_site = || {
        let site = Fixture::usual(MINUTE, true);
        let ours = [(THEIRS, EVENT), (THEIRS, "LM OK /0403251201"), (THEIRS, EVENT)];
        others.iter().chain(&ours).for_each(|(sender, body)| site.store(sender, body));
        site
    };
    sweep(new_site, |site, case| {
        _ = site.read_inbox();
        if case != "no fault" {
            site.rig().faults.at_step.clear();
            site.clock.sleep(MINUTE);
            site.read_inbox().unwrap();
        }
        assert_eq!(site.on_sim(), others.map(|(_, body)| body), "{case}");
        let saved = saved_messages(&site.file(Log::Sms)).unwrap().into_iter().map(|message| message.text);
        assert_eq!(saved.collect::<Vec<_>>(), [EVENT, "LM OK /0403251201"], "{case}");
        assert_eq!(site.rows(Log::Sms).len(), 1, "{case}");
    });
}

#[test]
fn only_the_unit_s_call_is_answered() {
    let site = Fixture::usual(MINUTE, true);
    site.send("CI", &[]);
    let (mut connection, mut client_state) = site.connect();
    connection.answer(None, MINUTE).unwrap();
    assert_eq!(client_state.with_client(&mut connection, |client| client.snapshot()).unwrap().code, 42);
    drop(connection);

    site.send("CI", &[]);
    site.rig().modem.as_mut().unwrap().far_number = "+393460000000".into();
    assert_eq!(site.connect().0.answer(None, MINUTE), Err(ConnectError::NobodyCalled));
    assert!(site.modem(|modem| modem.numbers_dialled.is_empty() && !modem.is_off_hook()));
}
