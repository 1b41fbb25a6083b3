//! `campo-cli sdi` against `campo-cli simulate sdi`.

use serde_json::json;

use super::*;

#[test]
fn files_go_up_and_down_and_nothing_is_destroyed_without_yes() {
    let user = User::new();
    let module = user.simulate("sdi");
    let on = |line: &str| format!("sdi {line} --port {}", module.port);
    user.write("one.txt", "first");
    user.write("two.txt", "second\r\n>");
    user.json(&on("mkdir new"));
    assert_eq!(user.json(&on("put one.txt new")), json!({ "files": 1, "bytes": 5 }));
    user.fails(&on("put two.txt NEW\\ONE.TXT"), 2, "on the card already");
    user.json(&on("put two.txt NEW\\ONE.TXT --yes"));
    user.json(&on("mv new/one.txt two.txt"));
    let entries = user.json(&on("ls /NEW"))["entries"].clone();
    assert_eq!(
        (entries.as_array().unwrap().len(), &entries[0]["name"], &entries[0]["size"]),
        (1, &json!("TWO.TXT"), &json!(9))
    );
    assert_eq!(user.json(&on("ls"))["entries"][0], json!({ "name": "ARCHIVIO", "folder": true }));
    user.json(&on("get -r new copy --verify"));
    assert_eq!(user.read("copy/TWO.TXT"), "second\r\n>");

    user.fails(&on("rmdir new"), 1, "not empty");
    user.fails(&on("rm new --yes"), 1, "is a folder");
    user.fails(&on("rm -r new"), 2, "--yes");
    user.fails(&on("format"), 2, "--yes");
    user.json(&on("rm -r new --yes"));
    user.fails(&on("get new/two.txt x"), 1, "not found");
    assert_eq!(user.json(&on("status"))["errors"], json!(["change-folder", "file-info"]));
    assert_eq!(user.json(&on("clear-errors --yes"))["errors"], json!([]));
    user.json(&on("format --yes"));
    assert_eq!(user.json(&on("ls"))["entries"], json!([]));
}

#[test]
fn the_module_s_own_state_is_read_and_changed() {
    let user = User::new();
    let module = user.simulate("sdi --jumper --echo all");
    let on = |line: &str| format!("sdi {line} --port {} --yes", module.port);
    assert_eq!(
        user.json(&on("clock --set 01/07/2008~12:00:00"))["clock"].as_str().unwrap()[..18],
        *"2008-07-01T12:00:0"
    );
    user.json(&on("sram 100 --write 85,0xFF"));
    assert_eq!(user.json(&on("sram 99 3"))["values"], json!([0, 85, 255]));
    let settings = user.json(&on("config --preset sl-data --set-baud 38400"))["settings"].clone();
    assert_eq!(
        (&settings["interface"], &settings["baud"], &settings["timeout"]),
        (&json!("i2c"), &json!(38400), &json!(250))
    );
    assert!(user.json(&on("self-test --size 700"))["write_bytes_per_second"].as_u64().unwrap() > 0);
}

#[test]
fn mistakes_are_refused_before_the_port_is_opened() {
    let user = User::new();
    user.json("station add Serra --kind dlg --port demo://");
    for (line, words) in [
        ("get ../x y", "cannot be a name"),
        ("mv a.txt b~c.txt", "for instance BC~1.TXT"),
        ("rm / --yes", "root folder"),
        ("sram 31", "not valid"),
        ("sram 255 --write 1 2 --yes", "ends at address 255"),
        ("config --set-address 129", "not valid"),
        ("status --station Serra", "another kind"),
    ] {
        user.fails(&format!("sdi {line} --port nowhere"), 2, words);
    }
}
