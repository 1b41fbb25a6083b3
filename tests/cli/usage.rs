//! Help, wrong usage, languages, ports and stations.

use super::User;

#[test]
fn wrong_usage_exits_with_2_and_a_remedy() {
    let user = User::new();
    for (line, words) in [
        ("dlg stats", "Did you mean status?"),
        ("dlg status", "--port"),
        ("dlg status --prot COM1", "--port"),
        ("dlg download --port demo://", "--file"),
        ("dlg status --port demo:// --phone 345;ATH", "not a phone number"),
        ("dlg status --port demo:// --timeout -1", "--timeout"),
        ("dlg status --port demo:// --parity mark", "none, even, odd"),
        ("dlg status --port demo:// --flow xon-xoff", "XON/XOFF"),
        ("dlg status --port tcp://router", "port number"),
        ("dlg clock --port demo:// --set 31/02/2025~10:00:00 --yes", "dd/mm/yyyy"),
        ("simulate dlg --listen everywhere", "--listen"),
        ("dlg stats --lang it", "non è un comando"),
    ] {
        user.fails(line, 2, words);
    }
}

#[test]
fn every_command_has_help_in_both_languages() {
    let user = User::new();
    let mut paths = vec![String::new()];
    let mut seen = 0;
    while let Some(path) = paths.pop() {
        let [english, italian] =
            ["en", "it"].map(|language| user.run(&format!("{path} --help --lang {language}")));
        assert!(
            english.status == 0 && english.out.contains("Usage:") && italian.out.contains("Uso:"),
            "{path}: {}",
            english.err
        );
        let commands = english
            .out
            .lines()
            .skip_while(|line| *line != "Commands:")
            .skip(1)
            .take_while(|line| !line.is_empty());
        paths.extend(
            commands
                .filter(|line| !line.starts_with("   "))
                .map(|line| format!("{path} {}", line.split_whitespace().next().unwrap())),
        );
        seen += 1;
    }
    assert!(seen > 10);
}

#[test]
fn a_missing_port_fails_in_the_language_asked_for() {
    let user = User::new();
    user.fails("dlg status --port COM214", 1, "Port COM214 does not exist");
    user.fails("dlg status --port COM214 --lang it", 1, "La porta COM214 non esiste");
    assert!(user.json("ports")["ports"].is_array());
}

#[test]
fn stations_are_added_listed_without_their_pin_and_removed() {
    let user = User::new();
    user.json("station add Serra~01 --kind dlg --port com14 --file serra.dat --phone 345 --pin 7391");
    user.fails("station add SERRA~01 --kind dlg --port COM1", 1, "already a station");
    let listed = user.json("station list");
    assert_eq!([&listed["stations"][0]["name"], &listed["stations"][0]["port"]], ["Serra 01", "COM14"]);
    assert!(
        listed["stations"][0].get("pin").is_none()
            && std::path::Path::new(listed["stations"][0]["file"].as_str().unwrap()).is_absolute()
    );
    user.json("station remove serra~01");
    user.fails("dlg status --station Serra~01", 1, "no station called");
}

#[cfg(all(feature = "gui", target_os = "linux"))]
#[test]
fn without_a_display_the_window_points_to_the_command_line() {
    let user = User::new();
    let mut window = std::process::Command::new(env!("CARGO_BIN_EXE_campo"));
    let output = window
        .env_remove("DISPLAY")
        .env_remove("WAYLAND_DISPLAY")
        .env("CAMPO_HOME", user.path(""))
        .output()
        .unwrap();
    let said = String::from_utf8(output.stderr).unwrap();
    assert!(
        output.status.code() == Some(1) && said.lines().count() == 1 && said.contains("campo-cli"),
        "{said}"
    );
}

#[test]
#[cfg(debug_assertions)]
fn a_panic_leaves_a_report_and_says_where() {
    let user = User::new();
    let output = user.command("ports --lang it").env("CAMPO_PANIC", "1").output().unwrap();
    let report = std::fs::read_dir(user.path("crashes")).unwrap().next().unwrap().unwrap().path();
    let said = String::from_utf8(output.stderr).unwrap();
    assert!(
        output.status.code() == Some(1)
            && said.contains("Un rapporto")
            && said.contains(report.to_str().unwrap()),
        "{said}"
    );
    assert!(std::fs::read_to_string(report).unwrap().contains("a rehearsal"));
}
