//! Opening the window, on whatever graphics there are.

use std::io::{self, BufRead, BufReader, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::process::{Command, Stdio};
use std::sync::Arc;

use eframe::egui::ViewportBuilder;

use super::app::{App, Launch};
use super::support::RENDERER;
use super::{desktop, theme};
use crate::store::{Graphics, Home, Renderer, WindowState, crash};
use crate::text::{Text, tr};

const FIRST_SIZE: [f32; 2] = [1024.0, 700.0];
const SMALLEST_SIZE: [f32; 2] = [880.0, 560.0];
/// Once this many frames have been drawn, the driver has shown that it works.
const PROVING_FRAMES: u64 = 3;
/// This variable tells a second process which renderer failed. It answers with an empty line, or with why it cannot draw.
const FAILED_RENDERER: &str = "CAMPO_FAILED_RENDERER";

/// Returns once the window is closed or another process has taken over, or with what to tell the user.
pub fn open_window(home: &Home, text: Text, launch: &Launch) -> Result<(), String> {
    let failed = std::env::var(FAILED_RENDERER).ok().filter(|_| cfg!(windows));
    let order = if cfg!(windows) { Graphics::order(home).to_vec() } else { Vec::new() };
    let renderer =
        order.into_iter().find(|renderer| Some(format!("{renderer:?}")) != failed).unwrap_or_default();
    // With one renderer there is nothing to remember, and the demo writes no settings.
    let store = (cfg!(windows) && !launch.demo).then_some(home);
    if let Some(home) = store {
        Graphics::record_trying(home, renderer);
    }
    let cause = match catch_unwind(AssertUnwindSafe(|| run(renderer, store.cloned(), home, text, launch))) {
        Ok(Ok(())) => return Ok(()),
        Ok(Err(error)) => error.to_string().replace('\n', " "),
        Err(_) => {
            let problem = text.crash(crash::take_untold().as_deref());
            // Until its first frames are drawn, a panic is most likely the driver's.
            if RENDERER.get().is_some() {
                return Err(format!("{}\n{}", problem.what, problem.remedy));
            }
            problem.what
        }
    };
    let mut failure = format!("{renderer:?}: {cause}");
    if cfg!(windows) && RENDERER.get().is_none() {
        if failed.is_some() {
            answer_first_process(&failure);
            return Ok(());
        }
        _ = writeln!(io::stderr(), "{failure}");
        match try_the_other(renderer).unwrap_or_else(|error| Some(error.to_string())) {
            Some(second) => failure = format!("{failure}; {second}"),
            None => return Ok(()),
        }
    }
    Err(tr!(text, "window-cannot-open", detail = failure))
}

/// Returns once the other renderer draws, or with why it does not. It needs a new process: after a failure this one's
/// event loop can make no more windows, and a process must be left to report a crash of the driver.
fn try_the_other(failed: Renderer) -> io::Result<Option<String>> {
    let mut second = Command::new(std::env::current_exe()?)
        .args(std::env::args_os().skip(1))
        .env(FAILED_RENDERER, format!("{failed:?}"))
        .stdout(Stdio::piped())
        .spawn()?;
    match second.stdout.take().and_then(|pipe| BufReader::new(pipe).lines().next()).transpose()? {
        Some(answer) => Ok(Some(answer).filter(|answer| !answer.is_empty())),
        None => second.wait().map(|status| (!status.success()).then(|| status.to_string())),
    }
}

fn answer_first_process(line: &str) {
    if std::env::var_os(FAILED_RENDERER).is_some() {
        _ = writeln!(io::stdout(), "{line}");
    }
}

fn run(renderer: Renderer, store: Option<Home>, home: &Home, text: Text, launch: &Launch) -> eframe::Result {
    let window_state = if launch.demo { WindowState::default() } else { WindowState::load(home) };
    let viewport = ViewportBuilder::default()
        .with_app_id("campo")
        .with_icon(theme::app_icon())
        .with_inner_size(window_state.size.unwrap_or(FIRST_SIZE))
        .with_min_inner_size(SMALLEST_SIZE)
        .with_maximized(window_state.maximised);
    let engine = match renderer {
        #[cfg(windows)]
        Renderer::Dx12 => eframe::Renderer::Wgpu,
        _ => eframe::Renderer::Glow,
    };
    let options = eframe::NativeOptions { viewport, renderer: engine, ..eframe::NativeOptions::default() };
    let prove = move |ui: &mut eframe::egui::Ui| {
        if ui.cumulative_frame_nr() < PROVING_FRAMES {
            return ui.request_repaint();
        }
        if RENDERER.set(renderer).is_ok() {
            if let Some(home) = &store {
                Graphics::record_working(home, renderer);
            }
            answer_first_process("");
            crash::rehearse();
        }
    };
    let create = |creation: &eframe::CreationContext<'_>| {
        let app = App::new(&creation.egui_ctx, home.clone(), window_state, text, launch);
        creation.egui_ctx.on_begin_pass("proof", Arc::new(prove));
        desktop::follow_dark_desktop(&creation.egui_ctx);
        crate::system::on_stop_request(app.quit_switch());
        Ok(Box::new(app) as Box<dyn eframe::App>)
    };
    eframe::run_native("Campo", options, Box::new(create))
}
