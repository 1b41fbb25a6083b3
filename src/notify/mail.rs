//! Sending an e-mail, as plain text with perhaps a PDF.

use std::error::Error as _;

use lettre::message::header::ContentType;
use lettre::message::{Attachment, MultiPart, SinglePart};
use lettre::transport::smtp::authentication::Credentials;
use lettre::transport::smtp::client::{Tls, TlsParameters};
use lettre::transport::smtp::{Error, SmtpTransport};
use lettre::{Message, Transport};

use super::{TIMEOUT, Wording, of_io, of_tls};
use crate::engine::SendError;
use crate::stations::{Secret, SmtpSecurity, SmtpServer};

pub(super) fn send(
    server: &SmtpServer,
    login: Option<(String, Secret)>,
    [from, to]: [&str; 2],
    words: &Wording,
    pdf: Option<(String, Vec<u8>)>,
) -> Result<(), SendError> {
    let mailbox = |address: &str| address.parse().map_err(|_| SendError::NotFound);
    let domain = from.rsplit('@').next().unwrap_or_default();
    let envelope = Message::builder()
        .from(mailbox(from)?)
        .to(mailbox(to)?)
        // Mail programs would decode a name that looks like an encoded word.
        .subject(words.title.replace("=?", "= ?"))
        .message_id(Some(format!("<{:032x}@{domain}>", fastrand::u128(..))));
    let message = match pdf.zip("application/pdf".parse().ok()) {
        Some(((name, bytes), kind)) => {
            let parts = MultiPart::mixed().singlepart(SinglePart::plain(words.in_full()));
            envelope.multipart(parts.singlepart(Attachment::new(name).body(bytes, kind)))
        }
        None => envelope.header(ContentType::TEXT_PLAIN).body(words.in_full()),
    };
    let message = message.map_err(|_| SendError::NotFound)?;
    let verified = || TlsParameters::new(server.host.clone()).map_err(|_| SendError::Certificate);
    let (tls, login) = match server.security {
        SmtpSecurity::Tls => (Tls::Wrapper(verified()?), login),
        SmtpSecurity::StartTls => (Tls::Required(verified()?), login),
        SmtpSecurity::None => (Tls::None, None),
    };
    let mut transport =
        SmtpTransport::builder_dangerous(&server.host).port(server.port).tls(tls).timeout(Some(TIMEOUT));
    if let Some((user, password)) = login {
        transport = transport.credentials(Credentials::new(user, password.reveal().to_owned()));
    }
    transport.build().send(&message).map(drop).map_err(|error| cause(&error))
}

/// The codes are those of RFC 4954 and RFC 5321. The server's own words are left out, as they may repeat a password.
fn cause(error: &Error) -> SendError {
    let source = error.source();
    match error.status().map(u16::from) {
        Some(530 | 534 | 535 | 538) => SendError::Unauthorised,
        Some(code) => SendError::Refused(code),
        None if let Some(io) = source.and_then(|source| source.downcast_ref()) => of_io(io),
        None if let Some(tls) = source.and_then(|source| source.downcast_ref()) => of_tls(tls),
        None if error.is_client() && error.to_string().contains("STARTTLS") => SendError::NoTls,
        None if error.is_client() => SendError::Unauthorised,
        None if error.is_response() => SendError::Garbled,
        None => SendError::Unreachable,
    }
}
