//! The calls for Windows. `unix.rs` has the same names, except for `beep` and `start_program`.

use std::os::windows::ffi::OsStrExt;
use std::path::Path;
use std::ptr::{null, null_mut};
use std::sync::OnceLock;
use std::sync::mpsc::{self, Sender};
use std::time::Duration;

use windows_sys::Win32::Foundation::{HWND, LPARAM, LRESULT, TRUE, WPARAM};
use windows_sys::Win32::Globalization::{GetLocaleInfoEx, LOCALE_SDECIMAL, LOCALE_SLIST};
use windows_sys::Win32::System::Console::{CTRL_BREAK_EVENT, CTRL_C_EVENT, SetConsoleCtrlHandler};
use windows_sys::Win32::System::Diagnostics::Debug::MessageBeep;
use windows_sys::Win32::System::LibraryLoader::GetModuleHandleW;
use windows_sys::Win32::System::Power::{ES_CONTINUOUS, ES_SYSTEM_REQUIRED, SetThreadExecutionState};
use windows_sys::Win32::System::SystemServices::{
    TIME_ZONE_ID_DAYLIGHT, TIME_ZONE_ID_STANDARD, TIME_ZONE_ID_UNKNOWN,
};
use windows_sys::Win32::System::Time::{GetTimeZoneInformation, TIME_ZONE_INFORMATION};
use windows_sys::Win32::UI::Shell::ShellExecuteW;
use windows_sys::Win32::UI::WindowsAndMessaging::{
    CreateWindowExW, DefWindowProcW, DispatchMessageW, GetMessageW, MB_ICONWARNING, MSG, RegisterClassW,
    SW_SHOWNORMAL, WM_CLOSE, WM_ENDSESSION, WNDCLASSW,
};
use windows_sys::core::{BOOL, w};

use super::zone::Taskbar;

/// The request belongs to the thread that makes it, so it has a thread of its own, which ends when this is dropped.
pub(super) struct SleepBlock(#[expect(dead_code, reason = "the thread waits for its end")] Sender<()>);

impl SleepBlock {
    pub(super) fn begin() -> Self {
        let (held, released) = mpsc::channel();
        std::thread::spawn(move || {
            // SAFETY: it takes no pointer and has no precondition.
            unsafe { SetThreadExecutionState(ES_CONTINUOUS | ES_SYSTEM_REQUIRED) };
            // Nothing is ever sent: the error is the signal.
            _ = released.recv();
            // SAFETY: as above.
            unsafe { SetThreadExecutionState(ES_CONTINUOUS) };
        });
        Self(held)
    }
}

static STOP: OnceLock<Box<dyn Fn() + Send + Sync>> = OnceLock::new();

/// From now on Ctrl-C, closing the console, `taskkill`, logging off and shutting down call `stop`, which must
/// bring the process to its end. Only the first call counts.
///
/// Windows waits about five seconds for that, and an ordinary hang-up takes three.
pub fn on_stop_request(stop: impl Fn() + Send + Sync + 'static) {
    if STOP.set(Box::new(stop)).is_ok() {
        // SAFETY: the handler is a function, so it outlives the process's last event.
        unsafe { SetConsoleCtrlHandler(Some(on_console_event), TRUE) };
        std::thread::spawn(serve_hidden_window);
    }
}

fn request_stop() {
    if let Some(stop) = STOP.get() {
        stop();
    }
}

/// Windows ends the process as soon as a handler returns, so the handler waits for the process to end by itself.
fn stop_and_wait() {
    const LONGEST_THAT_WINDOWS_WAITS: Duration = Duration::from_secs(20);
    request_stop();
    std::thread::sleep(LONGEST_THAT_WINDOWS_WAITS);
}

extern "system" fn on_console_event(event: u32) -> BOOL {
    match event {
        CTRL_C_EVENT | CTRL_BREAK_EVENT => request_stop(),
        _ => stop_and_wait(),
    }
    TRUE
}

/// A program that has loaded user32.dll hears of a log-off or a shutdown only through a top-level window.
/// This one has its own thread, so that Campo's real window can go on and hang up meanwhile.
fn serve_hidden_window() {
    let name = w!("CampoSessionEnd");
    // SAFETY: the name is static and ends in NUL, the class and the message outlive their calls, and the other
    // pointers may be null.
    unsafe {
        let program = GetModuleHandleW(null());
        RegisterClassW(&WNDCLASSW {
            lpfnWndProc: Some(on_window_message),
            hInstance: program,
            lpszClassName: name,
            ..WNDCLASSW::default()
        });
        let window = CreateWindowExW(0, name, null(), 0, 0, 0, 0, 0, null_mut(), null_mut(), program, null());
        let mut message = MSG::default();
        // Without a window a shutdown counts as a crash, and the next job ends any call that is left.
        while !window.is_null() && GetMessageW(&mut message, null_mut(), 0, 0) > 0 {
            DispatchMessageW(&message);
        }
    }
}

unsafe extern "system" fn on_window_message(
    window: HWND,
    message: u32,
    first: WPARAM,
    second: LPARAM,
) -> LRESULT {
    match message {
        // Zero means that the shutdown was called off.
        WM_ENDSESSION if first != 0 => stop_and_wait(),
        WM_CLOSE => request_stop(),
        // SAFETY: the arguments are those that Windows gave.
        _ => return unsafe { DefWindowProcW(window, message, first, second) },
    }
    0
}

pub(super) fn taskbar() -> Option<Taskbar> {
    let mut zone = TIME_ZONE_INFORMATION::default();
    // SAFETY: the pointer is to a whole structure.
    let season = unsafe { GetTimeZoneInformation(&mut zone) };
    let seasonal_bias = match season {
        TIME_ZONE_ID_UNKNOWN => 0,
        TIME_ZONE_ID_STANDARD => zone.StandardBias,
        TIME_ZONE_ID_DAYLIGHT => zone.DaylightBias,
        _ => return None,
    };
    Some(Taskbar {
        bias: zone.Bias.saturating_add(seasonal_bias),
        follows_daylight_saving: season != TIME_ZONE_ID_UNKNOWN,
    })
}

/// Returns the decimal symbol of the regional settings.
pub fn decimal_symbol() -> Option<char> {
    regional_character(LOCALE_SDECIMAL)
}

/// Returns the list separator of the regional settings, at which Excel splits a CSV file.
pub fn list_separator() -> Option<char> {
    regional_character(LOCALE_SLIST)
}

fn regional_character(setting: u32) -> Option<char> {
    let mut text = [0_u16; 8];
    // SAFETY: a null name means the user's locale, and the length given is the buffer's.
    let length = unsafe { GetLocaleInfoEx(null(), setting, text.as_mut_ptr(), text.len() as i32) };
    // The length counts the final NUL.
    char::from_u32(text[0].into()).filter(|_| length > 1)
}

pub fn beep() {
    // SAFETY: it takes no pointer and has no precondition.
    unsafe { MessageBeep(MB_ICONWARNING) };
}

/// Starts an installed program, such as `excel.exe`, on `file`. Returns whether it started.
pub fn start_program(program: &str, file: &Path) -> bool {
    const QUOTE: u16 = b'"' as u16;
    let program: Vec<u16> = program.encode_utf16().chain([0]).collect();
    // No Windows path can hold a quote, so these keep it one argument.
    let quoted: Vec<u16> =
        [QUOTE].into_iter().chain(file.as_os_str().encode_wide()).chain([QUOTE, 0]).collect();
    // SAFETY: both strings end in NUL and outlive the call, and the rest may be null.
    let outcome = unsafe {
        ShellExecuteW(null_mut(), null(), program.as_ptr(), quoted.as_ptr(), null(), SW_SHOWNORMAL)
    };
    outcome.addr() > 32
}
