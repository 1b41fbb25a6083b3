//! A notification on this PC's desktop.

use notify_rust::{Notification, Timeout};

use super::Wording;
use crate::engine::SendError;

/// A notification shows only a few lines.
const LONGEST_TEXT: usize = 500;

pub(super) fn show(words: &Wording) -> Result<(), SendError> {
    let mut body = words.within(LONGEST_TEXT);
    // A Linux desktop reads markup in the body. On Windows the library escapes it.
    if cfg!(unix) {
        body = body.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    }
    let timeout = if words.is_urgent { Timeout::Never } else { Timeout::Default };
    let shown = Notification::new()
        .appname("Campo")
        .icon("campo")
        .summary(&words.title)
        .body(&body)
        .timeout(timeout)
        .show();
    shown.map(drop).map_err(|_| SendError::NoDesktop)
}
