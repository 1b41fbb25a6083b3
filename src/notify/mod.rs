//! Putting an alert into words, and sending it. The engine decides what is sent and when.

mod desktop;
mod json;
mod mail;
mod web;
mod wording;

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

pub use self::json::alert_json;
use self::wording::Wording;
use crate::engine::{Courier, Environment, JobError, Message, SendError, send_sms};
use crate::link::{Cancel, Trace};
use crate::stations::Route;
use crate::store::{Language, SavedDestination, Settings};
use crate::text::Text;

/// A server gets this long for one answer, and twice as long for a whole message.
const TIMEOUT: Duration = Duration::from_secs(15);

/// The courier that really sends.
#[derive(Default)]
pub struct Sender {
    /// It goes before the language of the settings, which goes before that in which a destination was set up.
    pub language: Option<Language>,
    /// It gets a modem's dialogue. Nothing that goes to a server is traced.
    pub trace: Trace,
}

impl Courier for Sender {
    fn send(
        &self,
        environment: &Environment,
        to: &SavedDestination,
        message: &Message,
        cancel: &Cancel,
    ) -> Result<(), SendError> {
        let language = self.language.or_else(|| Settings::load(&environment.home).ok()?.language);
        let (text, now) = (Text(language.unwrap_or(to.language)), environment.clock.zoned());
        let (words, secret) = (Wording::of(message, text, &now), to.destination.secret.clone());
        let attachment = match message {
            Message::Report { file_name, pdf, .. } => Some((file_name.clone(), pdf.clone())),
            _ => None,
        };
        match to.destination.route.clone() {
            Route::Email { to, from, server, user } => in_time(cancel, move || {
                mail::send(&server, secret.map(|secret| (user, secret)), [&from, &to], &words, attachment)
            }),
            _ if attachment.is_some() => Err(SendError::NotMail(to.name().to_owned())),
            Route::Sms { .. } => {
                Ok(send_sms(environment, &to.destination, &words.sms(), &self.trace, cancel)?)
            }
            Route::Desktop => in_time(cancel, move || desktop::show(&words)),
            Route::Webhook(url) => {
                let body = json::webhook_body(message, &words, &now);
                in_time(cancel, move || web::post_webhook(&url, secret.as_ref(), &body))
            }
            Route::Ntfy(url) => in_time(cancel, move || web::post_ntfy(&url, secret.as_ref(), &words)),
            Route::Telegram { server, chat } => {
                let token = secret.ok_or(SendError::NoSecret)?;
                in_time(cancel, move || web::post_telegram(&server, &token, &chat, &words))
            }
        }
    }
}

/// Runs `send` on a thread that is left behind if it takes too long, as it would with a server that drips its answer.
fn in_time(
    cancel: &Cancel,
    send: impl FnOnce() -> Result<(), SendError> + Send + 'static,
) -> Result<(), SendError> {
    // This fails only if the provider has been installed before.
    #[expect(deprecated, reason = "the other provider needs more than a C compiler to be built for Windows")]
    let _installed = rustls::crypto::ring::default_provider().install_default();
    let ((sender, outcome), deadline) = (mpsc::channel(), Instant::now() + 2 * TIMEOUT);
    std::thread::spawn(move || sender.send(send()));
    loop {
        match outcome.recv_timeout(Duration::from_millis(50)) {
            Ok(outcome) => return outcome,
            Err(RecvTimeoutError::Disconnected) => return Err(JobError::Crashed.into()),
            Err(_) if cancel.is_cancelled() => return Err(JobError::CANCELLED.into()),
            Err(_) if Instant::now() >= deadline => return Err(SendError::Timeout),
            Err(_) => {}
        }
    }
}

/// Finds the cause in what a socket or its TLS layer reported.
fn of_io(error: &std::io::Error) -> SendError {
    use std::io::ErrorKind::{TimedOut, WouldBlock};
    match error.get_ref().and_then(|inner| inner.downcast_ref()) {
        Some(tls) => of_tls(tls),
        None if matches!(error.kind(), TimedOut | WouldBlock) => SendError::Timeout,
        None => SendError::Unreachable,
    }
}

fn of_tls(error: &rustls::Error) -> SendError {
    use rustls::Error::{General, InvalidCertificate, NoCertificatesPresented, Other};
    match error {
        // The last two are how the system's own verifier reports what it has no better name for.
        InvalidCertificate(_) | NoCertificatesPresented | General(_) | Other(_) => SendError::Certificate,
        _ => SendError::NoTls,
    }
}
