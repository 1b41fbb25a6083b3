//! The GMT boards in words.

use super::problem::shown;
use super::{Explain, Problem, Text, problem, tr};
use crate::devices::gmt::{BoardSetup, Contact, GmtError, Identity, Recording};
use crate::engine::GmtJob;
use crate::modbus::ModbusError;

impl Explain for GmtError {
    fn explain(&self, text: Text) -> Problem {
        match self {
            Self::Modbus(error @ ModbusError::NoReply(_)) => {
                let problem = error.explain(text);
                Problem { remedy: format!("{} {}", problem.remedy, tr!(text, "gmt-rate-advice")), ..problem }
            }
            Self::Modbus(error) => error.explain(text),
            Self::SetupByGateway => problem!(text, "error-gmt-setup-by-gateway"),
            Self::File(error) => error.explain(text),
            Self::BadTime(error) => error.explain(text),
            Self::NotKept(slave) => problem!(text, "error-gmt-not-kept", slave = slave.number()),
            Self::NoClock(slave) => problem!(text, "error-gmt-no-clock", slave = slave.number()),
            Self::NobodyAnswers => problem!(text, "error-gmt-nobody"),
            Self::SeveralSlaves(slaves) => problem!(text, "error-gmt-several", slaves = text.slaves(slaves)),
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

impl Text {
    /// Its code is older than the other kinds that scan.
    pub fn scan_range_error(self) -> Problem {
        let text = self;
        problem!(text, "error-gmt-scan-range")
    }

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
            GmtJob::Clock(_, Some(_)) => tr!(text, "clock-was-set"),
            GmtJob::WriteMemory(..) => tr!(text, "written-and-checked"),
            GmtJob::CheckSetup(setup) => tr!(text, "gmt-setup-checked", setup = text.board_setup(*setup)),
            _ => return None,
        })
    }
}
