//! What a command has to say, and how it is printed: results on standard output, the rest on standard error.

use std::io::{self, Write};
use std::process::ExitCode;

use serde_json::{Map, Value};

use crate::text::{Problem, Text, problem, tr};

const FAILED: u8 = 1;
const WRONG_USAGE: u8 = 2;

/// A report holds a command's result twice: as lines for people, and as JSON for scripts.
#[derive(Debug, Default)]
pub struct Report {
    lines: Vec<String>,
    json: Map<String, Value>,
    warnings: Vec<Problem>,
    /// A command that keeps running prints its report early, and it must not be printed again.
    printed: bool,
}

impl Report {
    pub fn line(&mut self, line: String) {
        self.lines.push(line);
    }

    pub fn key(&mut self, key: &str, value: impl Into<Value>) {
        self.json.insert(key.to_owned(), value.into());
    }

    pub fn list(&mut self, key: &str, values: impl Iterator<Item = impl Into<Value>>) {
        self.key(key, values.collect::<Value>());
    }

    /// Adds every key of `object`.
    pub fn keys(&mut self, object: Value) {
        if let Value::Object(keys) = object {
            self.json.extend(keys);
        }
    }

    pub fn warn(&mut self, warning: Problem) {
        if !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    /// Ends a command that has done what it could. The first problem is its failure, and any others are warnings.
    pub fn fail_with(mut self, mut problems: impl Iterator<Item = Problem>) -> Result<Self, Failure> {
        let Some(first) = problems.next() else { return Ok(self) };
        self.warnings.extend(problems);
        Err(Failure::from(first).after(self))
    }

    /// Adds rows whose columns are aligned on the left.
    pub fn table(&mut self, rows: &[Vec<String>]) {
        self.columns(rows, usize::MAX);
    }

    /// Adds rows with a first column of names, and further columns aligned on the right.
    pub fn figures(&mut self, rows: &[Vec<String>]) {
        self.columns(rows, 1);
    }

    fn columns(&mut self, rows: &[Vec<String>], first_on_the_right: usize) {
        let width = |column: usize| {
            rows.iter().filter_map(|row| row.get(column)).map(|cell| cell.chars().count()).max().unwrap_or(0)
        };
        let widths: Vec<usize> = (0..rows.iter().map(Vec::len).max().unwrap_or(0)).map(width).collect();
        let pad = |(column, (cell, &width)): (usize, (&String, &usize))| {
            if column < first_on_the_right { format!("{cell:width$}") } else { format!("{cell:>width$}") }
        };
        for row in rows {
            let cells: Vec<String> = row.iter().zip(&widths).enumerate().map(pad).collect();
            self.line(cells.join("  ").trim_end().to_owned());
        }
    }

    /// Prints the report, unless it has been printed already.
    pub fn print(&mut self, text: Text, json: bool) -> io::Result<()> {
        if std::mem::replace(&mut self.printed, true) {
            return Ok(());
        }
        if !self.warnings.is_empty() {
            let warnings: Value = self.warnings.iter().map(|warning| warning.what.as_str()).collect();
            self.key("warnings", warnings);
        }
        let mut out = io::stdout().lock();
        let written = if json {
            writeln!(out, "{}", Value::Object(self.json.clone()))
        } else {
            self.lines.iter().try_for_each(|line| writeln!(out, "{}", printable(line)))
        };
        self.warnings.iter().for_each(|warning| print_problem(&tr!(text, "cli-warning"), warning));
        written.and(out.flush())
    }
}

#[derive(Debug)]
pub struct Failure {
    problem: Problem,
    status: u8,
    /// This reports what was achieved before the failure.
    partial: Box<Report>,
}

impl Failure {
    pub fn usage(problem: Problem) -> Self {
        Self { status: WRONG_USAGE, ..problem.into() }
    }

    pub fn after(self, partial: Report) -> Self {
        Self { partial: Box::new(partial), ..self }
    }
}

impl From<Problem> for Failure {
    fn from(problem: Problem) -> Self {
        Self { problem, status: FAILED, partial: Box::default() }
    }
}

pub fn print(text: Text, json: bool, outcome: Result<Report, Failure>) -> ExitCode {
    let Failure { problem, status, mut partial } = match outcome.map(|mut report| report.print(text, json)) {
        Ok(Ok(())) => return ExitCode::SUCCESS,
        // The reader, such as `head`, has all that it wants.
        Ok(Err(error)) if error.kind() == io::ErrorKind::BrokenPipe => return ExitCode::SUCCESS,
        Ok(Err(error)) => problem!(text, "error-output", detail = error.to_string()).into(),
        Err(failure) => failure,
    };
    partial.key("code", problem.code.as_str());
    partial.key("error", problem.what.as_str());
    partial.key("remedy", problem.remedy.as_str());
    _ = partial.print(text, json);
    print_problem(&tr!(text, "cli-error"), &problem);
    ExitCode::from(status)
}

pub fn print_problem(label: &str, problem: &Problem) {
    let mut out = io::stderr().lock();
    _ = writeln!(out, "{label} {}", printable(&problem.what));
    for advice in std::iter::once(&problem.remedy).chain(&problem.command_hint) {
        _ = writeln!(out, "  {}", printable(advice));
    }
}

/// Replaces control characters, so that text from a file or a device cannot send commands to the terminal.
fn printable(line: &str) -> String {
    line.replace(char::is_control, "\u{fffd}")
}
