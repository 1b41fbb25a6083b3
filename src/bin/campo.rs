//! The window.

#![windows_subsystem = "windows"]

fn main() -> std::process::ExitCode {
    campo::run_gui()
}
