//! Modbus and the GMT boards in words.

use super::problem::shown;
use super::{Explain, Problem, Text, problem, tr};
use crate::devices::gmt::{BoardSetup, Contact, GmtError, Identity, Recording};
use crate::engine::GmtJob;
use crate::modbus::{Exception, ModbusError, Slave, Table, Unit};

impl Explain for ModbusError {
    fn explain(&self, text: Text) -> Problem {
        match self {
            Self::Connect(error) => error.explain(text),
            Self::NoReply(slave) => problem!(text, "error-modbus-no-reply", slave = slave.number()),
            Self::BadReply(slave) => problem!(text, "error-modbus-bad-reply", slave = slave.number()),
            Self::Unconfirmed(slave) => problem!(text, "error-modbus-unconfirmed", slave = slave.number()),
            Self::Exception(slave, exception) => {
                let why = exception.explain(text);
                Problem { what: tr!(text, "modbus-refused", slave = slave.number(), why = why.what), ..why }
            }
            Self::Partly(done, cause) => {
                let cause = cause.explain(text);
                Problem {
                    what: format!("{} {}", cause.what, tr!(text, "modbus-partly", done = *done)),
                    ..cause
                }
            }
        }
    }
}

impl Explain for Exception {
    fn explain(&self, text: Text) -> Problem {
        let kind = match self.0 {
            1 => "function",
            2 => "address",
            3 => "value",
            4 | 8 => "failure",
            5 | 6 => "busy",
            _ if self.is_of_gateway() => "gateway",
            _ => "other",
        };
        text.problem(&format!("modbus-exception-{kind}"), &[("code", self.0.into())])
    }
}

impl Explain for GmtError {
    fn explain(&self, text: Text) -> Problem {
        match self {
            Self::Modbus(error) => error.explain(text),
            Self::File(error) => error.explain(text),
            Self::BadTime(error) => error.explain(text),
            Self::NotKept(slave) => problem!(text, "error-gmt-not-kept", slave = slave.number()),
            Self::NoClock(slave) => problem!(text, "error-gmt-no-clock", slave = slave.number()),
            Self::NobodyAnswers => problem!(text, "error-gmt-nobody"),
            Self::SeveralSlaves(slaves) => problem!(text, "error-gmt-several", slaves = listed(slaves)),
            Self::SetupDiffers(held) => {
                let held = held.map_or_else(|| tr!(text, "value-invalid"), |held| text.board_setup(held));
                problem!(text, "error-gmt-setup-differs", held = held)
            }
            Self::NotARecording(path) => problem!(text, "error-gmt-not-a-recording", path = shown(path)),
            Self::NothingToRecord => problem!(text, "error-gmt-nothing-to-record"),
            Self::TooManySignals(count) => {
                problem!(text, "error-gmt-too-many", count = *count, most = Recording::MOST_SIGNALS)
            }
        }
    }
}

fn listed(slaves: &[Slave]) -> String {
    slaves.iter().map(Slave::to_string).collect::<Vec<_>>().join(", ")
}

impl Text {
    pub fn model(self, identity: &Identity) -> String {
        identity.model.map_or_else(|| self.message("gmt-other-model", &[]), |model| model.name.to_owned())
    }

    pub fn board_setup(self, setup: BoardSetup) -> String {
        let (text, parity) = (self, self.message(&format!("parity-{}", setup.parity), &[]).to_lowercase());
        tr!(
            text,
            "gmt-setup",
            address = setup.address.number(),
            delay = setup.delay.0,
            parity = parity,
            stop = setup.stop_bits.to_string()
        )
    }

    pub fn bad_value(self, table: Table, typed: &str) -> Problem {
        let (text, value) = (self, typed.chars().take(40).collect::<String>());
        if table.holds_bits() {
            problem!(text, "error-modbus-bit", value = value)
        } else {
            problem!(text, "error-modbus-word", value = value)
        }
    }

    pub fn contact(self, contact: Contact) -> String {
        let text = self;
        match contact {
            Contact::NotYet => tr!(text, "gmt-contact-not-yet"),
            Contact::Good => tr!(text, "gmt-contact-good"),
            Contact::Refusing(exception) => tr!(text, "gmt-contact-refusing", code = exception.0),
            Contact::Missed => tr!(text, "gmt-contact-missed"),
            Contact::Dead => tr!(text, "gmt-contact-dead"),
        }
    }

    /// Returns the question to ask before `job`, if it cannot be undone.
    pub fn gmt_question(self, job: &GmtJob) -> Option<String> {
        let text = self;
        Some(match job {
            GmtJob::Write { unit: Unit::Broadcast, block, .. } => {
                tr!(text, "gmt-ask-broadcast", address = format!("{0} (0x{0:04X})", block.first.address))
            }
            GmtJob::Clock(slave, Some(setting)) => text.clock_question(*setting, &format!("slave {slave}")),
            GmtJob::WriteMemory(slave, memory, words) => {
                tr!(
                    text,
                    "gmt-ask-memory",
                    slave = slave.number(),
                    memory = memory.name(),
                    count = words.len()
                )
            }
            GmtJob::SendSetup(setup, _) => tr!(text, "gmt-ask-setup", setup = text.board_setup(*setup)),
            _ => return None,
        })
    }

    /// Says what a successful job did, for the jobs whose effect nothing else shows.
    pub fn gmt_done(self, job: &GmtJob) -> Option<String> {
        let text = self;
        Some(match job {
            GmtJob::Write { unit: Unit::Broadcast, .. } => tr!(text, "gmt-broadcast-sent"),
            GmtJob::Write { values, .. } => tr!(text, "gmt-written", count = values.len()),
            GmtJob::Clock(_, Some(_)) => tr!(text, "clock-was-set"),
            GmtJob::WriteMemory(..) => tr!(text, "written-and-checked"),
            GmtJob::CheckSetup(setup) => tr!(text, "gmt-setup-checked", setup = text.board_setup(*setup)),
            _ => return None,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::store::Language;

    #[test]
    fn every_exception_has_its_number_and_a_remedy() {
        for (code, text) in (0..=255).flat_map(|code| Language::ALL.map(|language| (code, Text(language)))) {
            let problem = Exception(code).explain(text);
            assert!(problem.what.contains(&code.to_string()) && !problem.remedy.is_empty(), "{code}");
        }
    }
}
