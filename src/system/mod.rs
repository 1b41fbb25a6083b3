//! What Campo asks of the operating system, where Windows and Linux differ.
//!
//! `windows.rs` and `unix.rs` hold the calls and decide nothing. The decisions are in the other files, whose tests
//! run everywhere.
//!
//! The Windows side follows Microsoft's documentation and has run only under Wine, in `tests/peers/test_windows.py`.
//! Wine cannot show:
//!
//! - that the PC stays awake. It takes the request, and never sleeps;
//! - that Windows waits, at a log-off or for a console that is closed, as long as it says. The tests send the same
//!   message and the same event;
//! - "Adjust for daylight saving time automatically" switched off, since it has no such setting;
//! - that Windows runs the `Run` key at log-in, or shows a notification. The tests run the key's command themselves;
//! - a real virus scanner, or how Excel reads an export.

mod autostart;
mod awake;
mod files;
mod replace;
#[cfg(not(windows))]
mod unix;
#[cfg(windows)]
mod windows;
mod zone;

#[cfg(not(windows))]
use self::unix as os;
#[cfg(windows)]
use self::windows as os;

pub use autostart::Autostart;
pub use awake::Awake;
pub use files::{folder_of, is_device, remove_file, rename, safe_file_name, size_and_time};
#[cfg(windows)]
pub use os::{beep, start_program};
pub use os::{decimal_symbol, list_separator, on_stop_request};
pub use replace::{Access, StagedFile, replace_with};
pub use zone::now;
