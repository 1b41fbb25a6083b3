//! The window. Screens draw state and return [`Action`]s; [`App`] carries them out.

mod action;
mod activity;
mod alerts;
mod app;
mod background;
mod backup;
mod channels;
mod chime;
mod clock;
mod closing;
mod console;
mod data;
mod demo;
mod desktop;
mod devices;
mod dialogs;
mod form;
mod gone_files;
mod help;
mod journal;
mod layout;
mod menu_bar;
mod note_form;
mod opened;
mod overview;
mod page;
mod panel;
mod picker;
mod recordings;
mod reports;
mod saving;
mod service;
mod service_switch;
mod sidebar;
mod start;
mod support;
#[cfg(test)]
mod tests;
mod theme;
mod tracker;
mod traffic;
mod true_values;
mod welcome;
mod widgets;
mod workspace;

use std::io::Write;
use std::process::ExitCode;

use self::app::Launch;
use crate::store::{Home, Language, Settings, crash};
use crate::text::{Text, system_language, tr};

pub fn run() -> ExitCode {
    if let Ok(message) = std::env::var(desktop::MESSAGE) {
        desktop::message_box(&message);
        return ExitCode::FAILURE;
    }
    let home = Home::locate();
    crash::report_panics(&home);
    let mut launch = Launch::default();
    let mut arguments = std::env::args_os().skip(1);
    let mut usage_status = None;
    while let Some(argument) = arguments.next() {
        match argument.to_str() {
            Some("--demo") => launch.demo = true,
            Some("--lang") => match arguments.next().and_then(|code| Language::from_code(code.to_str()?)) {
                Some(language) => launch.language = Some(language),
                None => usage_status = Some(2),
            },
            Some("--version" | "-V") => {
                return print_and_exit(concat!("campo ", env!("CARGO_PKG_VERSION")), 0);
            }
            Some("--help" | "-h") => usage_status = Some(0),
            Some(option) if option.starts_with('-') => usage_status = Some(2),
            _ => launch.logs.push(argument.into()),
        }
    }
    // The demo reads the language and the theme, and nothing else, from the real settings.
    let Settings { language: saved_language, theme, .. } = Settings::load(&home).unwrap_or_default();
    launch.theme = theme;
    let text = Text(launch.language.or(saved_language).unwrap_or_else(system_language));
    if let Some(status) = usage_status {
        return print_and_exit(&tr!(text, "window-usage"), status);
    }
    let unset = |name| std::env::var_os(name).is_none_or(|value| value.is_empty());
    if cfg!(target_os = "linux") && unset("DISPLAY") && unset("WAYLAND_DISPLAY") {
        return print_and_exit(&tr!(text, "window-no-display"), 1);
    }

    match start::open_window(&home, text, &launch) {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            let status = print_and_exit(&message, 1);
            desktop::message_box(&message);
            status
        }
    }
}

fn print_and_exit(line: &str, status: u8) -> ExitCode {
    _ = if status == 0 {
        writeln!(std::io::stdout(), "{line}")
    } else {
        writeln!(std::io::stderr(), "{line}")
    };
    ExitCode::from(status)
}
