//! The command line.

fn main() -> std::process::ExitCode {
    campo::run_cli()
}
