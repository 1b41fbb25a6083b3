//! Alerts, their destinations, and why a message was not sent, in words.

use jiff::civil::DateTime;

use super::{Explain, Problem, Text, problem, tr};
use crate::engine::SendError;
use crate::stations::{DestinationError, DestinationField, Medium};
use crate::store::{Alert, AlertCause, LocalisedError, SettingsError};

impl Text {
    pub fn alert(self, alert: &Alert) -> Problem {
        let (text, when) = (self, self.alert_period(alert));
        match &alert.cause {
            AlertCause::PastLimit { channel, excursion } => problem!(
                text,
                "alert-past-limit",
                channel = channel,
                side = <&str>::from(excursion.side),
                extreme = text.decimal(excursion.extreme, excursion.decimals.into()),
                time = short_time(excursion.extreme_at),
                limit = text.exact(excursion.limit),
                when = when,
            ),
            AlertCause::Condition(condition) => {
                let problem = condition.problem.explain(text);
                let id = if alert.has_ended() { "alert-over" } else { "alert-lasting" };
                // A device's alarm is a bare name, and not a sentence.
                let sentence = format!("{}.", problem.what.trim_end_matches('.'));
                Problem { what: tr!(text, id, what = sentence, when = when), ..problem }
            }
        }
    }

    /// Says in a few words what happened, for a text message.
    pub fn alert_in_brief(self, alert: &Alert) -> String {
        match &alert.cause {
            AlertCause::PastLimit { channel, excursion } => {
                let extreme = self.decimal(excursion.extreme, excursion.decimals.into());
                format!("{channel} {extreme} ({})", short_time(excursion.extreme_at))
            }
            AlertCause::Condition(condition) => condition.problem.explain(self).what,
        }
    }

    fn alert_period(self, alert: &Alert) -> String {
        let text = self;
        match alert.period() {
            (from, Some(to)) if alert.channel().is_some() && from.date() == to.date() => {
                let [from, to] = [from, to].map(|time| time.strftime("%H:%M").to_string());
                tr!(text, "alert-within-day", from = from, to = to)
            }
            (from, Some(to)) => tr!(text, "alert-from-to", from = short_time(from), to = short_time(to)),
            (from, None) => tr!(text, "alert-since", from = short_time(from)),
        }
    }

    /// Says that a station's alerts are not up to date, and why.
    pub fn unchecked(self, error: &SettingsError) -> Problem {
        let (text, problem) = (self, error.explain(self));
        Problem { what: tr!(text, "alerts-unchecked", what = problem.what), ..problem }
    }

    pub fn not_sent(self, destination: &str, failure: &LocalisedError) -> Problem {
        let (text, problem) = (self, failure.explain(self));
        Problem { what: tr!(text, "alerts-not-sent", name = destination, what = problem.what), ..problem }
    }

    pub fn medium(self, medium: Medium) -> String {
        self.message(&format!("medium-{}", medium.code()), &[])
    }

    /// Returns the label of a destination's field, which may depend on the medium, and the note under it.
    pub fn destination_field(self, medium: Medium, field: DestinationField) -> [String; 2] {
        let own = format!("destination-{}-{}", medium.code(), field.key());
        let id =
            if self.lookup(&own, None, &[]).is_some() { own } else { format!("destination-{}", field.key()) };
        [self.message(&id, &[]), self.lookup(&id, Some("note"), &[]).unwrap_or_default()]
    }
}

fn short_time(time: DateTime) -> String {
    time.strftime("%d/%m %H:%M").to_string()
}

impl Explain for DestinationError {
    fn explain(&self, text: Text) -> Problem {
        match self {
            Self::Input(error) => error.explain(text),
            Self::NameTaken(name) => problem!(text, "error-destination-taken", name = name),
            Self::NoSuchDestination(name) => problem!(text, "error-no-such-destination", name = name),
            Self::Missing => problem!(text, "error-destination-missing"),
            Self::NotFor(medium) => {
                problem!(text, "error-destination-not-for", medium = text.medium(*medium))
            }
            Self::Address => problem!(text, "error-mail-address"),
            Self::Url => problem!(text, "error-url"),
            Self::Topic => problem!(text, "error-ntfy-topic"),
            Self::Smtp => problem!(text, "error-smtp-url"),
            Self::Chat => problem!(text, "error-telegram-chat"),
            Self::Secret => problem!(text, "error-secret"),
            Self::SecretInUrl => problem!(text, "error-secret-in-url"),
            Self::SecretInClear => problem!(text, "error-secret-in-clear"),
        }
    }
}

impl Explain for SendError {
    fn explain(&self, text: Text) -> Problem {
        match self {
            Self::Unreachable => problem!(text, "error-send-unreachable"),
            Self::Timeout => problem!(text, "error-send-timeout"),
            Self::Certificate => problem!(text, "error-send-certificate"),
            Self::NoTls => problem!(text, "error-send-no-tls"),
            Self::Unauthorised => problem!(text, "error-send-unauthorised"),
            Self::NoSecret => problem!(text, "error-send-no-secret"),
            Self::NotFound => problem!(text, "error-send-not-found"),
            Self::TooMany => problem!(text, "error-send-too-many"),
            Self::Refused(code) => problem!(text, "error-send-refused", code = *code),
            Self::Garbled => problem!(text, "error-send-garbled"),
            Self::NoDesktop => problem!(text, "error-send-no-desktop"),
            Self::DailyCap(cap) => problem!(text, "error-send-daily-cap", cap = *cap),
            Self::NotMail(name) => problem!(text, "error-report-not-mail", name = name),
            Self::NoCourier => problem!(text, "error-send-demo"),
            Self::Busy => problem!(text, "error-send-busy"),
            Self::Job(error) => error.explain(text),
        }
    }
}
