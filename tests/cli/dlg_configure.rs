//! `campo-cli dlg configure`.

use serde_json::json;

use super::User;

#[test]
fn one_loggers_settings_are_saved_and_loaded_into_the_next() {
    let user = User::new();
    let first = user.simulate("dlg --dip-switch on --listen 127.0.0.1:0");
    let read = user.json(&format!("dlg configure --port {} --save serra.toml --set period=10", first.port));
    let settings = &read["settings"];
    let shown =
        ["language", "period", "filtered", "IN2.type", "IN2.pulses", "AIN1.scale"].map(|key| &settings[key]);
    assert_eq!(
        json!([shown, read["saved"]]),
        json!([["it", "10s", "false", "frequency", "0..2000", "-50..150"], false])
    );

    let options = "--channel-set new --letters at-once --erasure backspace --power-on-after 1.5";
    let next = user.simulate(&format!("dlg --dip-switch on {options}"));
    let written =
        user.json(&format!("dlg configure --port {} --load serra.toml --set title=Serra~2 --yes", next.port));
    let mut wanted = settings.clone();
    wanted["title"] = "Serra 2".into();
    assert_eq!((&written["settings"], &written["saved"]), (&wanted, &json!(true)));
    user.json(&format!("dlg download --port {} --file log.dat", next.port));
    assert!(user.read("log.dat").contains("\r\nSerra 2\r\nData\tOra\tTemp(C)"));
}

#[test]
fn saving_needs_consent_and_the_question_names_the_changes() {
    let user = User::new();
    user.fails("dlg configure --port demo:// --set period=5m", 2, "Acquisition time: 10m → 5m");
}

#[test]
fn the_functional_tests_report_each_input_and_the_clock() {
    let result = User::new().json("dlg configure --port demo:// --test --test-time 0.5 --relay 2 --yes");
    let tests = &result["tests"];
    assert_eq!(tests["values"].as_object().unwrap().len(), 11);
    assert!((20.0..24.0).contains(&tests["values"]["AIN1"].as_f64().unwrap()), "{tests}");
    assert!(tests["clock"].is_string() && result["changed"] == json!([]));
}

#[test]
fn bad_input_is_refused_before_the_port_is_opened() {
    let user = User::new();
    user.write("bad.toml", "version = 1\n[AIN1]\nscale = '1..1'");
    for (options, status, words) in [
        ("--set AIN1.name=Temperature", 2, "1 to 7 characters"),
        ("--set IN2.pulses=0..65536", 2, "65535"),
        ("--set period", 2, "1s to 24h"),
        ("--set colour=red", 2, "not a setting"),
        ("--relay OUT1", 2, "--test"),
        ("--load bad.toml", 1, "line 3"),
        ("--load missing.toml", 1, "missing.toml"),
        ("--phone 3451234567", 1, "only by cable"),
    ] {
        user.fails(&format!("dlg configure --port no-such-port --yes {options}"), status, words);
    }
}

#[test]
fn a_logger_whose_dip_switch_is_off_is_explained_and_no_file_is_made() {
    let user = User::new();
    let logger = user.simulate("dlg");
    user.fails(
        &format!("dlg configure --port {} --wait 1 --timeout 0.5 --save a.toml", logger.port),
        1,
        "DIP switch",
    );
    assert!(!user.path("a.toml").exists());
}
