//! Posting to a webhook, an ntfy topic or a Telegram bot.
//!
//! A URL may be a secret, and a server may repeat it. So nothing of a library's error or a server's answer is kept,
//! except its status.

use serde_json::{Value, json};
use ureq::tls::{RootCerts, TlsConfig};
use ureq::{Agent, Error};
use url::Url;

use super::{TIMEOUT, Wording, of_io, of_tls};
use crate::engine::SendError;
use crate::stations::{Secret, is_loopback};

/// ntfy turns a message of more than 4,096 bytes into an attachment, and Telegram refuses so many characters.
const LONGEST_TEXT: usize = 3500;
const LONGEST_ANSWER: u64 = 64 << 10;
const JSON: (&str, &str) = ("Content-Type", "application/json");

pub(super) fn post_webhook(url: &Url, token: Option<&Secret>, body: &Value) -> Result<(), SendError> {
    accepted(post(url, token, &[JSON], &body.to_string())?.0)
}

pub(super) fn post_ntfy(topic: &Url, token: Option<&Secret>, words: &Wording) -> Result<(), SendError> {
    let (title, priority) = (header_text(&words.title), if words.is_urgent { "high" } else { "default" });
    let headers = [("Content-Type", "text/plain; charset=utf-8"), ("Title", &title), ("Priority", priority)];
    accepted(post(topic, token, &headers, &words.within(LONGEST_TEXT))?.0)
}

/// Telegram says in its answer whether the message was taken. It gives 404 for a token that is not one, 403 for a
/// chat that has blocked the bot, and 400 for one that it does not know.
pub(super) fn post_telegram(
    server: &Url,
    token: &Secret,
    chat: &str,
    words: &Wording,
) -> Result<(), SendError> {
    let mut url = server.clone();
    url.set_path(&format!("{}/bot{}/sendMessage", server.path().trim_end_matches('/'), token.reveal()));
    let body = json!({"chat_id": chat, "text": format!("{}\n{}", words.title, words.within(LONGEST_TEXT))});
    match post(&url, None, &[JSON], &body.to_string())? {
        (404, _) => Err(SendError::Unauthorised),
        (400 | 403, _) => Err(SendError::NotFound),
        (status, answer) => {
            accepted(status)?;
            let is_ok = serde_json::from_slice(&answer).is_ok_and(|answer: Value| answer["ok"] == true);
            if is_ok { Ok(()) } else { Err(SendError::Garbled) }
        }
    }
}

/// Returns the answer's status and the beginning of its body. A redirection is not followed, since that would turn
/// the POST into a GET, which seems to succeed.
fn post(
    url: &Url,
    token: Option<&Secret>,
    headers: &[(&str, &str)],
    body: &str,
) -> Result<(u16, Vec<u8>), SendError> {
    let mut config = Agent::config_builder()
        .timeout_global(Some(TIMEOUT))
        .max_redirects(0)
        .http_status_as_error(false)
        .user_agent(concat!("Campo/", env!("CARGO_PKG_VERSION")))
        .tls_config(TlsConfig::builder().root_certs(RootCerts::PlatformVerifier).build());
    if is_loopback(url) {
        config = config.proxy(None);
    }
    let mut request = config.build().new_agent().post(url.as_str());
    for (name, value) in headers {
        request = request.header(*name, *value);
    }
    if let Some(token) = token {
        request = request.header("Authorization", format!("Bearer {}", token.reveal()));
    }
    let mut answer = request.send(body).map_err(|error| match error {
        Error::Timeout(_) => SendError::Timeout,
        Error::Io(error) => of_io(&error),
        Error::Rustls(error) => of_tls(&error),
        Error::Protocol(_) | Error::LargeResponseHeader(..) => SendError::Garbled,
        _ => SendError::Unreachable,
    })?;
    // The status has said all that matters, except for Telegram, which takes a missing body as garbled.
    let body = answer.body_mut().with_config().limit(LONGEST_ANSWER).read_to_vec().unwrap_or_default();
    Ok((answer.status().as_u16(), body))
}

fn accepted(status: u16) -> Result<(), SendError> {
    match status {
        200..300 => Ok(()),
        401 | 403 => Err(SendError::Unauthorised),
        404 | 410 => Err(SendError::NotFound),
        429 => Err(SendError::TooMany),
        _ => Err(SendError::Refused(status)),
    }
}

/// Encodes `text` as RFC 2047 says, which ntfy reads, unless a header can hold it as it is.
fn header_text(text: &str) -> String {
    if text.bytes().all(|byte| (b' '..=b'~').contains(&byte)) && !text.contains("=?") {
        return text.to_owned();
    }
    let encoded = |byte: u8| {
        if byte.is_ascii_alphanumeric() { char::from(byte).into() } else { format!("={byte:02X}") }
    };
    format!("=?UTF-8?Q?{}?=", text.bytes().map(encoded).collect::<String>())
}
