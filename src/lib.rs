//! Campo downloads field data loggers. This library is not an API: it holds the two programs' entry
//! points. `docs/architecture.md` is the map.

// Without the window, the parts that only it uses are idle. The full build still reports dead code.
#![cfg_attr(not(feature = "gui"), allow(dead_code, unused_imports))]

mod analysis;
mod cli;
mod devices;
mod engine;
#[cfg(test)]
mod fuzz;
#[cfg(any(test, fuzzing))]
pub mod fuzz_targets;
#[cfg(feature = "gui")]
mod gui;
mod link;
mod logfile;
#[cfg(test)]
mod mixtures;
mod modbus;
mod modem;
mod notify;
mod report;
mod simulator;
#[cfg(test)]
mod site;
mod stations;
mod store;
mod system;
mod text;

use std::process::ExitCode;

/// Runs `campo-cli` with this process's arguments.
pub fn run_cli() -> ExitCode {
    cli::run()
}

/// Runs `campo`, the window, with this process's arguments.
#[cfg(feature = "gui")]
pub fn run_gui() -> ExitCode {
    let mut arguments = std::env::args_os().skip(1);
    match arguments.next() {
        // On Windows this program is the service too, since the other would show a console.
        Some(first) if first == "--serve" => cli::serve_in_background(arguments.next()),
        _ => gui::run(),
    }
}
