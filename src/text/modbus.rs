//! Modbus in words, for every kind of device that speaks it.

use super::{Explain, Problem, Text, problem, tr};
use crate::engine::RegisterWrite;
use crate::modbus::{ByteOrder, Encoding, Exception, ModbusError, Register, Slave, Table, Unit, Value};
use crate::store::Language;

/// A line that tells what was read back shows at most so many registers.
const MOST_SHOWN: usize = 12;

impl Explain for ModbusError {
    fn explain(&self, text: Text) -> Problem {
        match self {
            Self::Connect(error) => error.explain(text),
            Self::NoReply(slave) => problem!(text, "error-modbus-no-reply", slave = slave.number()),
            Self::BadReply(slave) => problem!(text, "error-modbus-bad-reply", slave = slave.number()),
            Self::Unconfirmed(slave) => problem!(text, "error-modbus-unconfirmed", slave = slave.number()),
            Self::Exception(slave, exception) => {
                let why = text.exception(*slave, *exception);
                let what = match exception.is_of_gateway() {
                    true => tr!(text, "modbus-gateway-says", why = why.what),
                    false => tr!(text, "modbus-refused", slave = slave.number(), why = why.what),
                };
                Problem { what, ..why }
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

impl Text {
    fn exception(self, slave: Slave, exception: Exception) -> Problem {
        let kind = match exception.0 {
            1 => "function",
            2 => "address",
            3 => "value",
            4 | 8 => "failure",
            5 | 6 => "busy",
            _ if exception.is_of_gateway() => "gateway",
            _ => "other",
        };
        self.problem(
            &format!("modbus-exception-{kind}"),
            &[("code", exception.0.into()), ("slave", slave.number().into())],
        )
    }

    pub fn slaves(self, slaves: &[Slave]) -> String {
        slaves.iter().map(Slave::to_string).collect::<Vec<_>>().join(", ")
    }

    pub fn modbus_table(self, table: Table) -> String {
        self.message(&format!("modbus-table-{}", table.code()), &[])
    }

    /// Says which register an address means, in each of the ways that manuals write it.
    pub fn register(self, register: Register) -> String {
        let (text, Register { table, address }) = (self, register);
        let (plain, hex) = (address.to_string(), format!("{address:04X}h"));
        tr!(
            text,
            "modbus-register",
            table = table.code(),
            reference = register.reference(),
            address = plain,
            hex = hex
        )
    }

    /// Names a type and its byte order, such as `f32 CDAB`. One register in the standard's order needs none.
    pub fn encoding(self, Encoding { kind, order }: Encoding) -> String {
        match order {
            ByteOrder::Abcd if kind.width() == 1 => kind.to_string(),
            _ => format!("{kind} {}", order.to_string().to_uppercase()),
        }
    }

    /// Writes every digit of `value`, with this language's decimal mark.
    pub fn modbus_value(self, value: Value) -> String {
        if self.0 == Language::Italian { value.to_string().replace('.', ",") } else { value.to_string() }
    }

    pub fn bad_value(self, table: Table, typed: &str) -> Problem {
        let (text, value) = (self, typed.chars().take(40).collect::<String>());
        if table.holds_bits() {
            problem!(text, "error-modbus-bit", value = value)
        } else {
            problem!(text, "error-modbus-word", value = value)
        }
    }

    /// Returns the question to ask before `write`, if no slave will confirm it.
    pub fn write_question(self, write: &RegisterWrite) -> Option<String> {
        let (text, address) = (self, format!("{0} (0x{0:04X})", write.block.first.address));
        (write.unit == Unit::Broadcast).then(|| tr!(text, "modbus-ask-broadcast", address = address))
    }

    pub fn write_done(self, write: &RegisterWrite) -> String {
        let text = self;
        match write.unit {
            Unit::Broadcast => tr!(text, "modbus-broadcast-sent"),
            Unit::One(_) => tr!(text, "modbus-written", count = write.values.len()),
        }
    }

    /// Says what a slave `held` after `write`, as one value if its `encoding` is known. It is a problem unless that is
    /// what was written.
    pub fn read_back(
        self,
        write: &RegisterWrite,
        held: &Result<Vec<u16>, ModbusError>,
        encoding: Option<Encoding>,
    ) -> Result<String, Problem> {
        let text = self;
        let shown = |words: &[u16]| match encoding.and_then(|encoding| encoding.decode(words)) {
            Some(value) => text.modbus_value(value),
            None => {
                let more = (words.len() > MOST_SHOWN).then(|| "…".to_owned());
                words.iter().take(MOST_SHOWN).map(u16::to_string).chain(more).collect::<Vec<_>>().join(" ")
            }
        };
        match held {
            Ok(held) if *held == write.values => Ok(tr!(text, "modbus-read-back", held = shown(held))),
            Ok(held) => Err(problem!(
                text,
                "error-modbus-not-kept",
                written = shown(&write.values),
                held = shown(held)
            )),
            Err(error) => Err(problem!(text, "error-modbus-not-read-back", why = error.explain(text).what)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_exception_has_its_number_and_a_remedy() {
        for (code, text) in (0..=255).flat_map(|code| Language::ALL.map(|language| (code, Text(language)))) {
            let problem = text.exception(Slave::FIRST, Exception(code));
            assert!(problem.what.contains(&code.to_string()) && !problem.remedy.is_empty(), "{code}");
        }
    }
}
