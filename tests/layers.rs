//! The rules of `docs/architecture.md` that a machine can check.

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
    &["stations"],
    &["store"],
    &["engine"],
    &["text"],
    &["cli", "gui"],
];

/// Names, and the only module that may use each.
const MONOPOLIES: &[(&str, &str)] = &[
    ("windows_sys", "system"),
    ("ctrlc::", "system"),
    ("fs::rename(", "system"),
    ("ZonedDateTime::now(", "system"),
    ("serialport::", "link"),
    ("TcpStream", "link"),
    ("TcpListener", "link"),
    ("rust_xlsxwriter", "logfile"),
    ("toml::", "store"),
    ("toml_edit::", "store"),
    ("fluent::", "text"),
    ("clap::", "cli"),
    ("egui", "gui"),
    ("rfd::", "gui"),
];

const MOST_LINES: usize = 600;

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
        for (name, owner) in MONOPOLIES {
            assert!(path[0] == *owner || !text.contains(name), "{path:?} uses {name}");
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
