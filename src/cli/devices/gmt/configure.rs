//! `gmt configure`: the broadcast, the power cycle, and the read-back.

use std::io::{IsTerminal, Write};
use std::time::Duration;

use clap::{Arg, ArgMatches};
use serde_json::{Value, json};

use super::{plan, slave_option};
use crate::cli::context::Runner;
use crate::cli::usage::{flag, option, seconds};
use crate::cli::{Context, Failure, Report};
use crate::devices::gmt::{self, BoardSetup, ReplyDelay};
use crate::engine::{GmtJob, Job, JobError, Persistence};
use crate::link::{Parity, StopBits};
use crate::stations::Station;
use crate::text::{Text, tr};

const USUAL_WAIT: Duration = Duration::from_secs(60);
const RETRY_PAUSE: Duration = Duration::from_secs(1);

pub fn arguments(text: Text) -> [Arg; 6] {
    [
        slave_option(text, "address").required(true),
        option(text, "delay", "MS").value_parser(|value: &str| ReplyDelay::parse(value).ok_or("")),
        option(text, "set-parity", "none|even|odd")
            .value_parser(|value: &str| value.parse::<Parity>().map_err(|_| "")),
        option(text, "set-stop-bits", "1|2")
            .value_parser(|value: &str| value.parse::<StopBits>().map_err(|_| "")),
        seconds(text, "wait", 0.0..=3600.0),
        flag(text, "check"),
    ]
}

pub fn entry(setup: BoardSetup) -> Value {
    json!({
        "address": setup.address.number(),
        "delay_ms": setup.delay.0,
        "parity": setup.parity.to_string(),
        "stop_bits": if setup.stop_bits == StopBits::Two { 2 } else { 1 },
    })
}

pub fn run(
    context: &Context,
    station: Station,
    persistence: Persistence,
    matches: &ArgMatches,
) -> Result<Report, Failure> {
    let (text, clock) = (context.text, &context.environment.clock);
    let setup = BoardSetup {
        address: matches.get_one("address").copied().unwrap_or(gmt::FACTORY_ADDRESS),
        delay: matches.get_one("delay").copied().unwrap_or_default(),
        parity: matches.get_one("set-parity").copied().unwrap_or(Parity::None),
        stop_bits: matches.get_one("set-stop-bits").copied().unwrap_or(StopBits::One),
    };
    let (send, check) =
        (GmtJob::SendSetup(setup, plan(context, &station, persistence)?.known()), GmtJob::CheckSetup(setup));
    let sends = !matches.get_flag("check");
    context.confirm_if(text.gmt_question(&send).filter(|_| sends))?;
    let mut sent = false;
    let script = |run: &mut Runner<'_>| {
        let mut wait = Duration::ZERO;
        if sends {
            run(&Job::Gmt(send))?;
            sent = true;
            _ = writeln!(std::io::stderr(), "{}", tr!(text, "gmt-cycle-power"));
            match matches.get_one("wait") {
                // Frames sent while the board starts could lock it on to a wrong baud rate, so at a terminal the user
                // says when it is on.
                None if std::io::stdin().is_terminal() => _ = context.ask(&tr!(text, "gmt-press-enter")),
                given => wait = given.copied().unwrap_or(USUAL_WAIT),
            }
        }
        let end = clock.now() + wait;
        loop {
            match run(&Job::Gmt(check.clone())) {
                Err(JobError::Gmt(_)) if clock.now() < end => {
                    _ = clock.pause(RETRY_PAUSE, &context.cancel_on_signal())
                }
                outcome => return outcome,
            }
        }
    };
    let script = |run: &mut Runner<'_>| script(run).map_err(|error| context.fail(&error));
    let ((), mut run) = context.run_jobs(station, persistence, (), |(), _, _| {}, script);
    run.report.key("sent", sent);
    if run.failure.is_none() {
        run.report.keys(entry(setup));
        run.report.line(text.gmt_done(&check).unwrap_or_default());
    }
    run.into_result()
}
