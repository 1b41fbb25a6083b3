//! Where alerts are sent. The form, the command line and the stored file all fill in a [`DestinationDraft`], so
//! that every value is checked in one place.

use std::collections::BTreeMap;
use std::fmt;
use std::str::FromStr;

use strum::IntoEnumIterator;
use url::{Host, Url};

use super::{InputError, StationName, TimeOfDay};
use crate::link::{Baud, PortAddress};
use crate::modem::{PhoneNumber, Pin};

const LONGEST_VALUE: usize = 2000;
const USUAL_DAILY_CAP: u16 = 10;
const TELEGRAM_SERVER: &str = "https://api.telegram.org";

/// A password, a token or a PIN. It has no `Display`, and `Debug` hides it.
#[derive(Clone, PartialEq, Eq)]
pub struct Secret(String);

impl Secret {
    pub fn reveal(&self) -> &str {
        &self.0
    }
}

impl fmt::Debug for Secret {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("Secret(****)")
    }
}

/// Its name in lower case is its key in the file, and its flag.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, strum::EnumIter, strum::EnumString, strum::IntoStaticStr,
)]
#[strum(serialize_all = "lowercase")]
pub enum Medium {
    #[default]
    Ntfy,
    Email,
    Telegram,
    Sms,
    Desktop,
    Webhook,
}

impl Medium {
    pub fn code(self) -> &'static str {
        self.into()
    }

    /// Returns the fields that it has besides its name and its summary, in the order of the form.
    pub fn fields(self) -> &'static [DestinationField] {
        use DestinationField::{Baud, DailyCap, From, Port, Secret, Server, Smtp, To, User};
        match self {
            Self::Ntfy | Self::Webhook => &[To, Secret],
            Self::Email => &[To, From, Smtp, User, Secret],
            Self::Telegram => &[To, Secret, Server],
            Self::Sms => &[To, Port, Baud, Secret, DailyCap],
            Self::Desktop => &[],
        }
    }
}

#[derive(
    Clone,
    Copy,
    Debug,
    PartialEq,
    Eq,
    PartialOrd,
    Ord,
    Hash,
    strum::EnumIter,
    strum::EnumString,
    strum::IntoStaticStr,
)]
#[strum(serialize_all = "kebab-case")]
pub enum DestinationField {
    Name,
    /// It holds the address, the URL, the chat or the phone number.
    To,
    From,
    Smtp,
    User,
    Server,
    Port,
    Baud,
    DailyCap,
    Secret,
    Summary,
}

impl DestinationField {
    pub fn key(self) -> &'static str {
        self.into()
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum DestinationError {
    /// The value is of a type that stations have too.
    Input(InputError),
    NameTaken(String),
    NoSuchDestination(String),
    Missing,
    NotFor(Medium),
    Address,
    Url,
    Topic,
    Smtp,
    Chat,
    Secret,
    /// A URL has a password in it, which would be seen wherever the URL is.
    SecretInUrl,
    /// The secret would cross the network unencrypted.
    SecretInClear,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Destination {
    pub name: StationName,
    pub route: Route,
    pub secret: Option<Secret>,
    /// A summary is sent each day at this time.
    pub summary: Option<TimeOfDay>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Route {
    Desktop,
    Webhook(Url),
    Ntfy(Url),
    Telegram { server: Url, chat: String },
    Email { to: String, from: String, server: SmtpServer, user: String },
    Sms { number: PhoneNumber, port: PortAddress, baud: Option<Baud>, daily_cap: u16 },
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SmtpServer {
    pub host: String,
    pub port: u16,
    pub security: SmtpSecurity,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SmtpSecurity {
    Tls,
    StartTls,
    None,
}

impl Route {
    /// Returns what may be shown of it. The rest of a URL is left out, since whoever knows that can use it.
    pub fn target(&self) -> String {
        match self {
            Self::Desktop => String::new(),
            Self::Webhook(url) | Self::Ntfy(url) => url.host_str().unwrap_or_default().to_owned(),
            Self::Telegram { chat, .. } => chat.clone(),
            Self::Email { to, .. } => to.clone(),
            Self::Sms { number, .. } => number.to_string(),
        }
    }

    /// Returns whether a secret would cross the network unencrypted.
    pub fn is_in_clear(&self) -> bool {
        match self {
            Self::Webhook(url) | Self::Ntfy(url) | Self::Telegram { server: url, .. } => {
                url.scheme() == "http" && !is_loopback(url)
            }
            Self::Email { server, .. } => server.security == SmtpSecurity::None,
            Self::Desktop | Self::Sms { .. } => false,
        }
    }
}

pub fn is_loopback(url: &Url) -> bool {
    match url.host() {
        Some(Host::Ipv4(address)) => address.is_loopback(),
        Some(Host::Ipv6(address)) => address.is_loopback(),
        host => host == Some(Host::Domain("localhost")),
    }
}

/// A destination as text. An empty field means the default.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct DestinationDraft {
    pub medium: Medium,
    values: BTreeMap<DestinationField, String>,
}

type Checked<T> = Result<T, (DestinationField, DestinationError)>;

impl DestinationDraft {
    pub fn new(medium: Medium) -> Self {
        Self { medium, values: BTreeMap::new() }
    }

    /// A password keeps any spaces around it.
    pub fn get(&self, field: DestinationField) -> &str {
        let text = self.values.get(&field).map_or("", String::as_str);
        if (field, self.medium) == (DestinationField::Secret, Medium::Email) { text } else { text.trim() }
    }

    pub fn text_mut(&mut self, field: DestinationField) -> &mut String {
        self.values.entry(field).or_default()
    }

    pub fn set(&mut self, field: DestinationField, value: impl ToString) {
        self.values.insert(field, value.to_string());
    }

    /// Returns the fields that are not empty.
    pub fn given(&self) -> impl Iterator<Item = (DestinationField, &str)> {
        DestinationField::iter().map(|field| (field, self.get(field))).filter(|(_, text)| !text.is_empty())
    }

    /// Returns the destination, or its first mistake. A secret may be missing, as after a restore without secrets.
    pub fn validate(&self) -> Checked<Destination> {
        use DestinationField as Field;
        let has =
            |field| [Field::Name, Field::Summary].contains(&field) || self.medium.fields().contains(&field);
        if let Some((field, _)) = self.given().find(|(field, _)| !has(*field)) {
            return Err((field, DestinationError::NotFor(self.medium)));
        }
        let name = self.required(Field::Name, |text| text.parse().map_err(DestinationError::Input))?;
        let route = self.route()?;
        let secret = self.optional(Field::Secret, |text| self.secret(text, &route))?;
        let summary = self.optional(Field::Summary, |text| text.parse().map_err(DestinationError::Input))?;
        Ok(Destination { name, route, secret, summary })
    }

    fn route(&self) -> Checked<Route> {
        use DestinationField as Field;
        Ok(match self.medium {
            Medium::Desktop => Route::Desktop,
            Medium::Webhook => Route::Webhook(self.required(Field::To, web_url)?),
            Medium::Ntfy => Route::Ntfy(self.required(Field::To, topic_url)?),
            Medium::Telegram => Route::Telegram {
                chat: self.required(Field::To, chat)?,
                server: match self.optional(Field::Server, web_url)? {
                    Some(server) => server,
                    None => web_url(TELEGRAM_SERVER).map_err(|error| (Field::Server, error))?,
                },
            },
            Medium::Email => {
                let (to, from) = (self.required(Field::To, address)?, self.required(Field::From, address)?);
                let user =
                    self.optional(Field::User, |text| Ok(text.to_owned()))?.unwrap_or_else(|| from.clone());
                Route::Email { to, from, server: self.required(Field::Smtp, smtp_server)?, user }
            }
            Medium::Sms => {
                let cap = |text: &str| {
                    let cap = text.parse().ok().filter(|cap| (1..=1000).contains(cap));
                    cap.ok_or(DestinationError::Input(InputError::Choice("1 … 1000")))
                };
                let modem_port = |text: &str| match input(text, InputError::Port)? {
                    PortAddress::Listen(_) => {
                        Err(DestinationError::Input(InputError::Invalid("error-gateway-no-modem")))
                    }
                    port => Ok(port),
                };
                Route::Sms {
                    number: self.required(Field::To, |text| input(text, InputError::Modem))?,
                    port: self.required(Field::Port, modem_port)?,
                    baud: self.optional(Field::Baud, |text| input(text, InputError::Line))?,
                    daily_cap: self.optional(Field::DailyCap, cap)?.unwrap_or(USUAL_DAILY_CAP),
                }
            }
        })
    }

    /// A token goes into a header or a URL, so it may hold nothing that would end one.
    fn secret(&self, text: &str, route: &Route) -> Result<Secret, DestinationError> {
        let is_fit = match self.medium {
            Medium::Sms => input::<Pin, _>(text, InputError::Modem).map(|_| true)?,
            Medium::Telegram => {
                text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b":_-".contains(&byte))
            }
            Medium::Email => !text.contains(char::is_control),
            _ => text.bytes().all(|byte| byte.is_ascii_graphic()),
        };
        match (is_fit, route.is_in_clear()) {
            (false, _) => Err(DestinationError::Secret),
            (true, true) => Err(DestinationError::SecretInClear),
            (true, false) => Ok(Secret(text.to_owned())),
        }
    }

    fn optional<T>(
        &self,
        field: DestinationField,
        parse: impl FnOnce(&str) -> Result<T, DestinationError>,
    ) -> Checked<Option<T>> {
        match self.get(field) {
            "" => Ok(None),
            text if text.len() > LONGEST_VALUE => {
                Err((field, DestinationError::Input(InputError::TooLong(LONGEST_VALUE))))
            }
            text => parse(text).map(Some).map_err(|error| (field, error)),
        }
    }

    fn required<T>(
        &self,
        field: DestinationField,
        parse: impl FnOnce(&str) -> Result<T, DestinationError>,
    ) -> Checked<T> {
        self.optional(field, parse)?.ok_or((field, DestinationError::Missing))
    }
}

fn input<T: FromStr<Err = E>, E>(text: &str, wrap: fn(E) -> InputError) -> Result<T, DestinationError> {
    text.parse().map_err(|error| DestinationError::Input(wrap(error)))
}

/// The parser would drop a tab or a line end without a word, so they are refused first.
fn url_of(text: &str, invalid: DestinationError) -> Result<Url, DestinationError> {
    let url = Url::parse(text).ok().filter(|url| url.has_host() && !text.contains(char::is_whitespace));
    match url {
        Some(url) if url.password().is_some() || !url.username().is_empty() => {
            Err(DestinationError::SecretInUrl)
        }
        url => url.ok_or(invalid),
    }
}

fn web_url(text: &str) -> Result<Url, DestinationError> {
    let url = url_of(text, DestinationError::Url)?;
    if matches!(url.scheme(), "http" | "https") { Ok(url) } else { Err(DestinationError::Url) }
}

fn topic_url(text: &str) -> Result<Url, DestinationError> {
    let url = web_url(text)?;
    let topic = url.path().rsplit('/').next().unwrap_or_default();
    let is_topic = (1..=64).contains(&topic.len())
        && topic.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_-".contains(&byte));
    if is_topic { Ok(url) } else { Err(DestinationError::Topic) }
}

fn smtp_server(text: &str) -> Result<SmtpServer, DestinationError> {
    let url = url_of(text, DestinationError::Smtp)?;
    let (security, usual_port) = match url.scheme() {
        _ if url.path().len() > 1 || url.query().is_some() => return Err(DestinationError::Smtp),
        "smtps" => (SmtpSecurity::Tls, 465),
        "smtp+starttls" => (SmtpSecurity::StartTls, 587),
        "smtp" => (SmtpSecurity::None, 25),
        _ => return Err(DestinationError::Smtp),
    };
    let host = url.host_str().unwrap_or_default().trim_matches(['[', ']']).to_owned();
    Ok(SmtpServer { host, port: url.port().unwrap_or(usual_port), security })
}

/// Accepts one plain address, with nothing that could begin another or a header.
fn address(text: &str) -> Result<String, DestinationError> {
    let is_plain = |part: &str, marks: &[u8]| {
        let is_word = |word: &str| {
            !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_alphanumeric() || marks.contains(&byte))
        };
        part.len() <= 64 && part.split('.').all(is_word)
    };
    match text.split_once('@') {
        Some((local, domain)) if is_plain(local, b"_-+'=%&") && is_plain(domain, b"-") => Ok(text.to_owned()),
        _ => Err(DestinationError::Address),
    }
}

/// A chat is a number, or `@` and the name of a channel.
fn chat(text: &str) -> Result<String, DestinationError> {
    let is_name = |name: &str| {
        !name.is_empty() && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
    };
    let is_chat = text.parse::<i64>().is_ok() || text.strip_prefix('@').is_some_and(is_name);
    if is_chat { Ok(text.to_owned()) } else { Err(DestinationError::Chat) }
}

#[cfg(test)]
mod tests {
    use super::DestinationField::{From, Name, Smtp, To};
    use super::*;

    fn checked(medium: Medium, values: &[(DestinationField, &str)]) -> Result<Destination, DestinationError> {
        let mut draft = DestinationDraft::new(medium);
        for (field, value) in [(Name, "A")].iter().chain(values) {
            draft.set(*field, value);
        }
        draft.validate().map_err(|(_, error)| error)
    }

    #[test]
    fn no_secret_is_accepted_that_would_travel_in_clear() {
        let secret = (DestinationField::Secret, "tk_1");
        let mail =
            |server| checked(Medium::Email, &[(To, "a@b.it"), (From, "c@d.it"), (Smtp, server), secret]);
        let ntfy = |url| checked(Medium::Ntfy, &[(To, url), secret]);
        for refused in [mail("smtp://127.0.0.1"), ntfy("http://example.org/t")] {
            assert_eq!(refused, Err(DestinationError::SecretInClear));
        }
        for accepted in [mail("smtps://h"), mail("smtp+starttls://h:25"), ntfy("http://[::1]/t")] {
            assert!(!format!("{:?}", accepted.unwrap()).contains("tk_1"));
        }
        for refused in [mail("smtps://me:pw@h"), ntfy("https://me:pw@example.org/t")] {
            assert_eq!(refused, Err(DestinationError::SecretInUrl));
        }
    }

    #[test]
    fn no_value_can_add_a_header_or_a_recipient() {
        for to in ["a@b.it\r\nBcc: c@d.it", "a@b.it, c@d.it", "<a@b.it>", "a", "a@b@c", "a@"] {
            assert_eq!(checked(Medium::Email, &[(To, to)]), Err(DestinationError::Address), "{to}");
        }
        for url in ["https://h/a\r\nX: y", "ftp://h/a", "h/a", "file:///a"] {
            assert_eq!(checked(Medium::Webhook, &[(To, url)]), Err(DestinationError::Url), "{url}");
        }
        assert_eq!(checked(Medium::Ntfy, &[(To, "https://example.org/")]), Err(DestinationError::Topic));
        let token = checked(Medium::Telegram, &[(To, "-12"), (DestinationField::Secret, "1:a/../b")]);
        assert_eq!(token, Err(DestinationError::Secret));
    }
}
