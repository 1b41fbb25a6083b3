//! The window. Screens draw state and return [`Action`]s; [`App`] carries them out.

mod action;
mod app;
mod background;
mod chime;
mod clock;
mod console;
mod data;
mod demo;
mod desk;
mod desktop;
mod dialogs;
mod dlg;
mod form;
mod gmt;
mod journal;
mod live;
mod menu_bar;
mod opened;
mod page;
mod saving;
mod sdi;
mod sidebar;
#[cfg(test)]
mod tests;
mod theme;
mod traffic;
mod welcome;
mod widgets;

use std::io::Write;
use std::process::ExitCode;

use eframe::egui::ViewportBuilder;

use self::action::{Action, Scene};
use self::app::App;
use crate::stations::{Habits, Home, Language, Settings};
use crate::text::{Text, system_language, tr};

const FIRST_SIZE: [f32; 2] = [1024.0, 700.0];
const SMALLEST_SIZE: [f32; 2] = [880.0, 560.0];

/// What the command line asked for.
#[derive(Default)]
struct Launch {
    demo: bool,
    language: Option<Language>,
    logs: Vec<std::path::PathBuf>,
}

pub fn run() -> ExitCode {
    let home = Home::locate();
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
            Some("--version" | "-V") => return say(concat!("campo ", env!("CARGO_PKG_VERSION")), 0),
            Some("--help" | "-h") => usage_status = Some(0),
            Some(option) if option.starts_with('-') => usage_status = Some(2),
            _ => launch.logs.push(argument.into()),
        }
    }
    // The demo reads the language, and nothing else, from the real settings.
    let saved_language = Settings::load(&home).ok().and_then(|settings| settings.language);
    let text = Text(launch.language.or(saved_language).unwrap_or_else(system_language));
    if let Some(status) = usage_status {
        return say(&tr!(text, "window-usage"), status);
    }
    let unset = |name| std::env::var_os(name).is_none_or(|value| value.is_empty());
    if cfg!(target_os = "linux") && unset("DISPLAY") && unset("WAYLAND_DISPLAY") {
        return say(&tr!(text, "window-no-display"), 1);
    }

    let habits = if launch.demo { Habits::default() } else { Habits::recall(&home) };
    let viewport = ViewportBuilder::default()
        .with_app_id("campo")
        .with_icon(theme::app_icon())
        .with_inner_size(habits.size.unwrap_or(FIRST_SIZE))
        .with_min_inner_size(SMALLEST_SIZE)
        .with_maximized(habits.maximised);
    let options = eframe::NativeOptions { viewport, ..eframe::NativeOptions::default() };
    let create = |creation: &eframe::CreationContext<'_>| {
        let app = App::new(&creation.egui_ctx, home, habits, text, &launch);
        desktop::follow_dark_desktop(&creation.egui_ctx);
        let quit = app.quit_switch();
        // Without it a signal would leave the call up; the window is still worth having.
        _ = ctrlc::set_handler(quit);
        Ok(Box::new(app) as Box<dyn eframe::App>)
    };
    match eframe::run_native("Campo", options, Box::new(create)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => say(&tr!(text, "window-cannot-open", detail = error.to_string().replace('\n', " ")), 1),
    }
}

fn say(line: &str, status: u8) -> ExitCode {
    _ = if status == 0 {
        writeln!(std::io::stdout(), "{line}")
    } else {
        writeln!(std::io::stderr(), "{line}")
    };
    ExitCode::from(status)
}
