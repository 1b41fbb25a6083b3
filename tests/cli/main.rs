//! `campo-cli` from outside, as scripts use it.

mod analysis;
mod babuc;
mod collect;
mod data;
mod dlg;
mod dlg_card;
mod dlg_configure;
mod find;
mod gmt;
mod listen;
mod modbus;
mod rtu;
mod sdi;
mod usage;
mod watch;
mod watched_file;

use std::io::{BufRead, BufReader};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};

use serde_json::Value;

/// A user with a folder of their own, which is both their home and their working folder.
struct User(tempfile::TempDir);

struct Outcome {
    status: i32,
    out: String,
    err: String,
}

impl User {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), content).unwrap();
    }

    /// `line` is split at spaces, and `~` stands for a space within an argument.
    fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_campo-cli"));
        command.args(line.split_whitespace().map(|word| word.replace('~', " ")));
        if !line.contains("--lang") {
            command.args(["--lang", "en"]);
        }
        command.env("CAMPO_HOME", self.0.path()).current_dir(self.0.path()).stdin(Stdio::null());
        command
    }

    fn run(&self, line: &str) -> Outcome {
        let output = self.command(line).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Outcome { status: output.status.code().unwrap(), out: text(output.stdout), err: text(output.stderr) }
    }

    /// Runs a command that must succeed.
    fn json(&self, line: &str) -> Value {
        let outcome = self.run(&format!("{line} --json"));
        assert_eq!(outcome.status, 0, "{line}: {}", outcome.err);
        serde_json::from_str(&outcome.out).unwrap()
    }

    /// Runs a command that must end with `status`, and say `words` and a remedy.
    fn fails(&self, line: &str, status: i32, words: &str) {
        let outcome = self.run(line);
        assert_eq!(outcome.status, status, "{line}: {}", outcome.err);
        assert!(outcome.err.contains(words) && outcome.err.lines().count() >= 2, "{line}: {}", outcome.err);
    }

    fn simulate(&self, options: &str) -> Simulator {
        let mut child = self.command(&format!("simulate {options}")).stdout(Stdio::piped()).spawn().unwrap();
        let port = BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        Simulator { child, port }
    }
}

fn each(list: &Value, key: &str) -> Value {
    list.as_array().unwrap().iter().map(|entry| entry[key].clone()).collect()
}

struct Simulator {
    child: Child,
    port: String,
}

impl Drop for Simulator {
    fn drop(&mut self) {
        self.child.kill().unwrap();
        self.child.wait().unwrap();
    }
}
