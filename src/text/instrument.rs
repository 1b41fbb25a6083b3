//! Modbus instruments, their points and their templates in words.

use super::problem::shown;
use super::{Explain, Problem, Text, problem, tr};
use crate::devices::instrument::{
    Doubt, InstrumentError, Point, PointName, Skip, Template, TemplateError, TemplatePoint, Unread,
    WriteRefusal,
};
use crate::logfile::LARGEST_GRID;
use crate::modbus::{ByteOrder, Value, ValueType};
use crate::stations::InputError;
use crate::store::instrument_file::ImportError;

/// A message names at most so many points or lines, and counts the rest.
const MOST_NAMED: usize = 10;

impl Explain for InstrumentError {
    fn explain(&self, text: Text) -> Problem {
        let of_points = |names: &[PointName], why: Problem| Problem {
            what: tr!(text, "points-unread", names = text.some_of(names), why = why.what),
            ..why
        };
        match self {
            Self::Modbus(error) => error.explain(text),
            Self::File(error) => error.explain(text),
            Self::NoPoints => problem!(text, "error-instrument-no-points"),
            Self::Unread(names, error) => of_points(names, error.explain(text)),
            Self::NotNumbers(names) => of_points(names, text.why_unread(&Unread::NotANumber)),
            Self::NobodyAnswers => problem!(text, "error-instrument-nobody"),
            Self::NotARecording(path) => {
                problem!(text, "error-instrument-not-a-recording", path = shown(path))
            }
        }
    }
}

impl Explain for ImportError {
    fn explain(&self, text: Text) -> Problem {
        match self {
            Self::File(error) => error.explain(text),
            Self::TooLarge => problem!(text, "error-template-too-large", size = text.size(LARGEST_GRID)),
            Self::Template(TemplateError::NoAddresses) => problem!(text, "error-template-no-addresses"),
            Self::Template(TemplateError::NoPoints(line, skip)) => {
                problem!(text, "error-template-no-points", why = text.skipped_line(*line, skip))
            }
            Self::Template(TemplateError::Newer(version)) => {
                problem!(text, "error-template-newer", version = version)
            }
            Self::Template(TemplateError::Point(error, name)) => {
                InputError::InvalidItem(error.into(), name.clone()).explain(text)
            }
        }
    }
}

impl Explain for Doubt {
    fn explain(&self, text: Text) -> Problem {
        match self {
            Self::References(register) => {
                problem!(text, "error-template-references", register = text.register(*register))
            }
            Self::NotReferences(cell) => problem!(text, "error-template-not-references", cell = cell),
            Self::FromZero(address) => {
                problem!(text, "error-template-from-zero", address = address.to_string())
            }
            Self::AssumedTable(table) => {
                problem!(text, "error-template-table", table = text.modbus_table(*table))
            }
            Self::NoTypes => problem!(text, "error-template-no-types"),
            Self::Size(cell) => problem!(text, "error-template-size", cell = cell),
            Self::Overlap(one, other) => {
                problem!(text, "error-template-overlap", one = one.as_str(), other = other.as_str())
            }
            Self::FactorInUnit(unit) => problem!(text, "error-template-unit", unit = unit),
            Self::UnusedColumns(columns) => {
                problem!(text, "error-template-unused", columns = text.some_of(columns))
            }
            Self::Repeated(name) => problem!(text, "error-template-repeated", name = name.as_str()),
        }
    }
}

impl Text {
    fn some_of(self, items: &[impl ToString]) -> String {
        let (text, named) =
            (self, items.iter().take(MOST_NAMED).map(ToString::to_string).collect::<Vec<_>>().join(", "));
        match items.len().saturating_sub(MOST_NAMED) {
            0 => named,
            count => tr!(text, "points-and-more", names = named, count = count),
        }
    }

    pub fn point_value(self, value: &Result<Value, Unread>) -> String {
        value.as_ref().map_or_else(|_| "–".to_owned(), |&value| self.modbus_value(value))
    }

    pub fn why_unread(self, reason: &Unread) -> Problem {
        let text = self;
        match reason {
            Unread::NotANumber => problem!(text, "error-point-not-a-number"),
            Unread::Failed(error) => error.explain(text),
        }
    }

    /// Says where a point is and how it is kept, such as `Slave 1 · 30001 · f32 CDAB`.
    pub fn point_place(self, point: &Point) -> String {
        let text = self;
        let slave = tr!(text, "modbus-slave", address = point.slave.number());
        format!("{slave} · {} · {}", point.block().first.reference(), text.encoding(point.encoding()))
    }

    pub fn value_type(self, kind: ValueType) -> String {
        format!("{kind} · {}", self.message(&format!("value-type-{kind}"), &[]))
    }

    pub fn byte_order(self, order: ByteOrder) -> String {
        format!(
            "{} · {}",
            order.to_string().to_uppercase(),
            self.message(&format!("byte-order-{order}"), &[])
        )
    }

    pub fn write_refusal(self, point: &Point, typed: &str, refusal: WriteRefusal) -> Problem {
        let (text, value, kind) = (self, typed.chars().take(40).collect::<String>(), point.encoding().kind);
        match (refusal, kind.whole_range()) {
            (WriteRefusal::ReadOnly, _) => {
                problem!(text, "error-point-read-only", name = point.name.as_str())
            }
            (WriteRefusal::Broadcast, _) => problem!(text, "error-point-unit-zero"),
            (WriteRefusal::Value, None) => problem!(text, "error-point-float", value = value),
            (WriteRefusal::Value, Some([least, most])) => {
                problem!(
                    text,
                    "error-point-whole",
                    value = value,
                    least = least.to_string(),
                    most = most.to_string()
                )
            }
        }
    }

    /// Returns a point's name, its place and its scale.
    pub fn template_row(self, TemplatePoint { point, scale }: &TemplatePoint) -> [String; 3] {
        let scale = scale.map(|[raw, values]| match (raw, values) {
            ([0.0, 1.0], [0.0, factor]) => format!("× {}", self.exact(factor)),
            ([0.0, divisor], [0.0, 1.0]) => format!("÷ {}", self.exact(divisor)),
            _ => {
                [0, 1].map(|end| format!("{} = {}", self.exact(raw[end]), self.exact(values[end]))).join("; ")
            }
        });
        let first = point.block().first;
        let place = format!("{} · {} {}", self.point_place(point), first.table.code(), first.address);
        [point.name.to_string(), place, scale.unwrap_or_default()]
    }

    fn skipped_line(self, line: u64, skip: &Skip) -> String {
        let (what, cell) = match skip {
            Skip::Address(cell) => ("address", cell),
            Skip::Table(cell) => ("table", cell),
            Skip::Type(cell) => ("type", cell),
            Skip::Length(cell) => ("length", cell),
            Skip::Order(cell) => ("order", cell),
            Skip::Scale(cell) => ("scale", cell),
            Skip::Slave(cell) => ("slave", cell),
        };
        let (text, cell) = (self, cell.chars().take(30).collect::<String>());
        tr!(text, "template-skip", line = line.to_string(), what = what, cell = cell)
    }

    pub fn template_warnings(self, template: &Template) -> Vec<Problem> {
        let text = self;
        let skipped: Vec<String> =
            template.skipped.iter().map(|(line, skip)| text.skipped_line(*line, skip)).collect();
        let skipped = (!skipped.is_empty())
            .then(|| problem!(text, "error-template-skipped", lines = text.some_of(&skipped)));
        template.doubts.iter().map(|doubt| doubt.explain(text)).chain(skipped).collect()
    }
}
