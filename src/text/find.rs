//! The words of a search for a device.

use super::{Explain, Problem, Text, problem, tr};
use crate::engine::find::{Finding, Found, Heard, NotFound, Search, line_name};
use crate::stations::Kind;

impl Text {
    /// Says what `search` may do and how long it takes, for the user to read beforehand.
    pub fn search_caution(self, search: &Search) -> String {
        let text = self;
        tr!(text, "find-caution", port = search.station.port.to_string(), seconds = search.length().as_secs())
    }

    /// Says in one line what has answered.
    pub fn finding(self, finding: &Finding) -> String {
        let (text, answer) = (self, &finding.answer);
        let name = match finding.found {
            Found::Modem => tr!(text, "find-modem"),
            Found::Device(_, Some(mode)) if answer.is_foreign => {
                tr!(text, "find-foreign", mode = mode.to_string().to_uppercase())
            }
            Found::Device(kind, _) => text.kind(kind),
        };
        let parts = [
            Some(tr!(text, "find-found", name = name)),
            answer.identity.clone(),
            finding.rate_is_known.then(|| line_name(&answer.framing)),
            answer.address.map(|address| tr!(text, "find-address", address = address)),
        ];
        parts.into_iter().flatten().collect::<Vec<_>>().join(" · ")
    }

    /// Returns what else the user should know of it.
    pub fn finding_notes(self, finding: &Finding) -> Vec<String> {
        let text = self;
        let of_kind = match finding.found {
            Found::Modem => Some(tr!(text, "find-modem-note")),
            Found::Device(kind, _) => text.lookup(&format!("find-note-{}", kind.code()), None, &[]),
        };
        of_kind.into_iter().chain(finding.echoes.then(|| tr!(text, "find-echo-note"))).collect()
    }

    /// `codes` are the error bits that a device of `kind` shows, if they could be read.
    pub(super) fn line_errors(self, kind: Kind, codes: Option<&[&str]>) -> Problem {
        let text = self;
        let Some(codes) = codes else { return problem!(text, "error-find-status-unread") };
        let name = |code: &&str| text.message(&format!("{}-{code}", kind.facts().alarm_messages), &[]);
        let errors = codes.iter().map(name).collect::<Vec<_>>().join("; ");
        problem!(text, "error-find-error-bits", kind = kind.code(), errors = errors)
    }
}

impl Explain for NotFound {
    fn explain(&self, text: Text) -> Problem {
        let mut problem = problem!(text, &format!("error-find-{}", self.heard));
        if matches!(self.heard, Heard::Text | Heard::Dialogue) {
            return problem;
        }
        let rates: Vec<String> = self.garbled_at.iter().map(ToString::to_string).collect();
        let more = [
            (!rates.is_empty()).then(|| tr!(text, "find-garbled-at", rates = rates.join(", "))),
            self.rate_is_fixed.then(|| tr!(text, "find-fixed-rate")),
            (self.refused > 0).then(|| tr!(text, "find-refused", count = self.refused)),
            self.not_asked.map(|kind| tr!(text, "find-not-asked", name = text.kind(kind))),
        ];
        for sentence in more.into_iter().flatten() {
            problem.remedy = format!("{} {sentence}", problem.remedy);
        }
        problem
    }
}
