//! `campo-cli simulate`: a device to try Campo, or any other program, against.

use std::io::{IsTerminal, Write};
use std::net::SocketAddr;

use clap::{ArgMatches, Command, value_parser};

use super::usage::{self, flag, option, seconds};
use super::{Context, Failure, Report};
use crate::link::{Baud, Listener};
use crate::simulator::{self, Device, LineSetup, Modem, ModemSetup, Rig};
use crate::text::{Text, tr};

/// `devices` has a subcommand for each kind.
pub fn command(text: Text, devices: impl Iterator<Item = Command>) -> Command {
    let line = [
        option(text, "listen", "127.0.0.1:PORT")
            .value_parser(|value: &str| value.replace("localhost:", "127.0.0.1:").parse::<SocketAddr>()),
        option(text, "baud", "RATE")
            .value_parser(|value: &str| value.parse::<Baud>().map_err(|_| ""))
            .help(tr!(text, "cli-simulated-baud")),
        seconds(text, "round-trip", 0.0..=600.0),
        seconds(text, "jitter", 0.0..=600.0),
        option(text, "fault-every", "N").value_parser(value_parser!(u32).range(1..)),
        flag(text, "modem"),
        option(text, "sim-pin", "PIN"),
    ];
    usage::family(text, "simulate", devices).args(line.map(|argument| argument.global(true)))
}

/// With `cable_and_modem` the device answers on the cable and through a modem, unless `--modem` is given.
pub fn serve(
    context: &Context,
    matches: &ArgMatches,
    device: impl Device,
    cable_and_modem: bool,
) -> Result<Report, Failure> {
    let text = context.text;
    let line = LineSetup {
        baud: matches.get_one("baud").copied(),
        round_trip: matches.get_one("round-trip").copied().unwrap_or_default(),
        cable_too: cable_and_modem && !matches.get_flag("modem"),
    };
    let modem =
        Modem::new(ModemSetup { sim_pin: matches.get_one("sim-pin").cloned(), ..ModemSetup::default() });
    let mut rig = Rig::new(device, (cable_and_modem || matches.get_flag("modem")).then_some(modem), line);
    rig.jitter = matches.get_one("jitter").copied().unwrap_or_default();
    rig.faults.one_in =
        matches.get_one("fault-every").map(|&steps| (steps, fastrand::Rng::with_seed(u64::from(steps))));

    let listener = matches.get_one("listen").copied().map_or_else(Listener::local, Listener::tcp);
    let mut listener = listener.map_err(|error| context.fail(&error))?;
    let cancel = context.cancel_on_signal();
    let mut report = Report::default();
    report.line(listener.port().to_owned());
    report.key("port", listener.port());
    _ = report.print(text, context.json);
    if std::io::stderr().is_terminal() {
        _ = writeln!(std::io::stderr(), "{}", tr!(text, "cli-simulating", port = listener.port()));
    }
    simulator::serve(&mut rig, &mut listener, &*context.environment.clock, &cancel)
        .map_err(|error| context.fail(&error))?;
    Ok(report)
}
