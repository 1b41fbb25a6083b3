//! The rules of `docs/architecture.md` that a machine can check.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

/// A module imports only from rows above its own.
const ROWS: &[&[&str]] = &[
    &["system"],
    &["link"],
    &["logfile"],
    &["modem"],
    &["modbus"],
    &["devices"],
    &["simulator"],
    &["analysis"],
    &["stations"],
    &["store"],
    &["engine"],
    &["text"],
    &["notify", "report"],
    &["cli", "gui"],
];

/// Names, and the only modules that may use each.
const MONOPOLIES: &[(&str, &str)] = &[
    ("windows_sys", "system"),
    ("ctrlc::", "system"),
    ("fs::rename(", "system"),
    ("ZonedDateTime::now(", "system"),
    ("serialport::", "link"),
    ("TcpStream", "link"),
    ("TcpListener", "link"),
    ("rust_xlsxwriter", "logfile report"),
    ("flate2", "logfile"),
    ("krilla", "report"),
    ("toml::", "store"),
    ("toml_edit::", "store"),
    ("fluent::", "text"),
    ("lettre::", "notify"),
    ("ureq::", "notify"),
    ("notify_rust::", "notify"),
    ("zip::Zip", "store logfile"),
    ("calamine", "logfile"),
    ("clap::", "cli"),
    ("egui", "gui"),
    ("rfd::", "gui"),
];

const MOST_LINES: usize = 600;

const DEVICES: [&str; 6] = ["dlg", "sdi", "gmt", "rtu", "babuc", "instrument"];
const MOST_SHARED_FILES: usize = 12;

fn sources(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    entries.flat_map(|path| if path.is_dir() { sources(&path) } else { vec![path] }).collect()
}

/// Each product file's path within `src`, and its text up to its tests.
fn product_code() -> Vec<(Vec<String>, String)> {
    let files = sources("src".as_ref()).into_iter().map(|path| {
        let parts: Vec<String> =
            path.iter().skip(1).map(|part| part.to_string_lossy().into_owned()).collect();
        let text = fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
        (parts, text.split("#[cfg(test)]\nmod tests {").next().unwrap().to_owned())
    });
    files
        .filter(|(parts, _)| {
            parts.len() > 1 && parts[0] != "bin" && !parts.iter().any(|part| part.starts_with("tests"))
        })
        .collect()
}

fn words_after<'a>(text: &'a str, prefix: &'a str) -> impl Iterator<Item = &'a str> {
    text.split(prefix)
        .skip(1)
        .map(|rest| rest.split(|letter: char| !letter.is_alphanumeric()).next().unwrap())
}

#[test]
fn modules_import_only_from_rows_above() {
    let row = |module: &str| {
        ROWS.iter().position(|row| row.contains(&module)).unwrap_or_else(|| panic!("{module:?} has no row"))
    };
    for (path, text) in product_code() {
        for used in words_after(&text, "crate::").filter(|used| *used != path[0]) {
            assert!(row(used) < row(&path[0]), "{path:?} imports {used}");
        }
        if path[0] == "devices" {
            assert!(
                words_after(&text, "crate::devices::").all(|used| used == path[1] || used == "clock"),
                "{path:?} imports another device"
            );
        }
        assert!(
            path[0] != "simulator" || !text.contains("crate::devices"),
            "{path:?} borrows from the client that it tests"
        );
    }
}

#[test]
fn outside_crates_stay_in_their_module() {
    for (path, text) in product_code() {
        for (name, owners) in MONOPOLIES {
            assert!(
                owners.split(' ').any(|owner| owner == path[0]) || !text.contains(name),
                "{path:?} uses {name}"
            );
        }
    }
}

#[test]
fn no_file_outgrows_its_job() {
    for path in sources("src".as_ref()) {
        let lines = fs::read_to_string(&path).unwrap().lines().count();
        assert!(lines <= MOST_LINES, "{} has {lines} lines", path.display());
    }
}

fn without_comments(text: &str) -> String {
    // The `//` of an address such as `tcp://` has no space before it.
    let lines = text.lines().filter(|line| !line.starts_with("//"));
    lines.map(|line| line.split(" //").next().unwrap()).collect::<Vec<_>>().join("\n")
}

/// Returns the first segment of `path`, or of each path in it if it is a list in braces.
fn first_segments(path: &str) -> Vec<&str> {
    let mut starts = vec![0];
    let mut depth = 0;
    for (at, letter) in path.char_indices() {
        match letter {
            '{' => depth += 1,
            '}' => depth -= 1,
            _ => {}
        }
        if depth <= 0 {
            break;
        }
        if depth == 1 && matches!(letter, '{' | ',') {
            starts.push(at + 1);
        }
    }
    let is_end = |letter: char| !letter.is_alphanumeric() && letter != '_';
    starts.into_iter().map(|start| path[start..].trim_start().split(is_end).next().unwrap()).collect()
}

/// Maps each top-level module of `gui` to the others that it imports.
fn window_imports() -> BTreeMap<String, BTreeSet<String>> {
    let mut imports: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
    for (path, text) in product_code().into_iter().filter(|(path, _)| path[0] == "gui" && path[1] != "mod.rs")
    {
        let (module, code) = (path[1].trim_end_matches(".rs"), without_comments(&text));
        let to_gui = "super::".repeat(path[1..].iter().filter(|part| *part != "mod.rs").count());
        let paths = code.split("crate::gui::").skip(1).chain(code.split(&to_gui).skip(1));
        let used: Vec<&str> = paths.flat_map(first_segments).filter(|used| *used != module).collect();
        imports.entry(module.to_owned()).or_default().extend(used.into_iter().map(str::to_owned));
    }
    imports
}

#[test]
fn the_modules_of_the_window_import_in_no_circle() {
    let mut left = window_imports();
    assert!(left["page"].contains("activity") && left["devices"].contains("theme"), "imports were missed");
    // A module can be in a circle only while it both imports and is imported by a module that is left.
    loop {
        let is_outside = |module: &&String| {
            !left[*module].iter().any(|used| left.contains_key(used))
                || !left.values().any(|used| used.contains(*module))
        };
        let Some(module) = left.keys().find(is_outside).cloned() else { break };
        left.remove(&module);
    }
    assert!(left.is_empty(), "these import one another: {:?}", left.keys());
}

/// Splits `text` into lower-case words, also within identifiers such as `RtuJob` and `rtu_file`.
fn word_parts(text: &str) -> BTreeSet<String> {
    let mut spaced = String::new();
    for letter in text.chars() {
        if letter.is_uppercase() && spaced.ends_with(char::is_lowercase) {
            spaced.push(' ');
        }
        spaced.push(letter);
    }
    spaced.split(|letter: char| !letter.is_alphabetic()).map(str::to_lowercase).collect()
}

#[test]
fn few_shared_files_name_a_device() {
    let mut naming: BTreeMap<&str, Vec<String>> = BTreeMap::new();
    for (path, text) in product_code() {
        let file = path.join("/");
        if DEVICES.iter().any(|device| word_parts(&file).contains(*device)) {
            continue;
        }
        // Modbus has a framing called RTU, which is not the microRTU.
        let words = word_parts(
            &without_comments(&text)
                .replace("ascii|rtu", "")
                .replace("ascii, rtu", "")
                .replace("Mode::Rtu", ""),
        );
        for device in DEVICES.into_iter().filter(|device| words.contains(*device)) {
            if device != "rtu" || path[0] != "modbus" {
                naming.entry(device).or_default().push(file.clone());
            }
        }
    }
    for device in DEVICES {
        println!("{device}: {} {:?}", naming[device].len(), naming[device]);
    }
    naming.retain(|_, files| files.len() > MOST_SHARED_FILES);
    assert!(naming.is_empty(), "too many shared files name a device: {naming:#?}");
}
