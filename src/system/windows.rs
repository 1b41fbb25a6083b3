//! The calls for Windows. `unix.rs` has the same names, except for `beep` and `start_program`.

use std::ffi::{OsStr, OsString};
use std::io;
use std::os::windows::ffi::OsStrExt;
use std::path::Path;
use std::ptr::{null, null_mut};
use std::sync::OnceLock;
use std::sync::mpsc::{self, Sender};
use std::time::Duration;

use windows_sys::Win32::Foundation::{
    ERROR_FILE_NOT_FOUND, ERROR_SUCCESS, HWND, LPARAM, LRESULT, TRUE, WIN32_ERROR, WPARAM,
};
use windows_sys::Win32::Globalization::{GetLocaleInfoEx, LOCALE_SDECIMAL, LOCALE_SLIST};
use windows_sys::Win32::System::Console::{CTRL_BREAK_EVENT, CTRL_C_EVENT, SetConsoleCtrlHandler};
use windows_sys::Win32::System::Diagnostics::Debug::MessageBeep;
use windows_sys::Win32::System::LibraryLoader::GetModuleHandleW;
use windows_sys::Win32::System::Power::{ES_CONTINUOUS, ES_SYSTEM_REQUIRED, SetThreadExecutionState};
use windows_sys::Win32::System::Registry::{
    HKEY_CURRENT_USER, REG_SZ, RRF_RT_ANY, RegDeleteKeyValueW, RegGetValueW, RegSetKeyValueW,
};
use windows_sys::Win32::System::SystemServices::{
    TIME_ZONE_ID_DAYLIGHT, TIME_ZONE_ID_STANDARD, TIME_ZONE_ID_UNKNOWN,
};
use windows_sys::Win32::System::Time::{GetTimeZoneInformation, TIME_ZONE_INFORMATION};
use windows_sys::Win32::UI::Shell::ShellExecuteW;
use windows_sys::Win32::UI::WindowsAndMessaging::{
    CreateWindowExW, DefWindowProcW, DispatchMessageW, GetMessageW, MB_ICONWARNING, MSG, RegisterClassW,
    SW_SHOWNORMAL, WM_CLOSE, WM_ENDSESSION, WNDCLASSW,
};
use windows_sys::core::{BOOL, PCWSTR, w};

use super::Autostart;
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
    // No Windows path can hold a quote, so these keep it one argument.
    let quoted: OsString = [OsStr::new("\""), file.as_os_str(), OsStr::new("\"")].into_iter().collect();
    shell_execute(program.as_ref(), &quoted)
}

fn wide(text: impl AsRef<OsStr>) -> Vec<u16> {
    text.as_ref().encode_wide().chain([0]).collect()
}

/// The new process inherits no handle, so whoever reads our output does not wait for it to end.
fn shell_execute(program: &OsStr, arguments: &OsStr) -> bool {
    let (program, arguments) = (wide(program), wide(arguments));
    // SAFETY: both strings end in NUL and outlive the call, and the rest may be null.
    let outcome = unsafe {
        ShellExecuteW(null_mut(), null(), program.as_ptr(), arguments.as_ptr(), null(), SW_SHOWNORMAL)
    };
    outcome.addr() > 32
}

const RUN_KEY: PCWSTR = w!("Software\\Microsoft\\Windows\\CurrentVersion\\Run");
/// The Task Manager notes here which of those the user has switched off.
const APPROVAL_KEY: PCWSTR =
    w!("Software\\Microsoft\\Windows\\CurrentVersion\\Explorer\\StartupApproved\\Run");

fn registry_result(status: WIN32_ERROR) -> io::Result<()> {
    if status == ERROR_SUCCESS { Ok(()) } else { Err(io::Error::from_raw_os_error(status.cast_signed())) }
}

/// Returns the first byte of the value, or `None` if there is no such value.
fn first_byte(key: PCWSTR, name: &str) -> Option<u8> {
    let (name, mut bytes) = (wide(name), [0_u8; 4096]);
    let mut size = bytes.len() as u32;
    // SAFETY: the names end in NUL, and the size given is the buffer's.
    let status = unsafe {
        RegGetValueW(
            HKEY_CURRENT_USER,
            key,
            name.as_ptr(),
            RRF_RT_ANY,
            null_mut(),
            bytes.as_mut_ptr().cast(),
            &mut size,
        )
    };
    registry_result(status).ok().map(|()| bytes[0])
}

fn delete_value(key: PCWSTR, name: &str) -> io::Result<()> {
    // SAFETY: both names end in NUL and outlive the call.
    match unsafe { RegDeleteKeyValueW(HKEY_CURRENT_USER, key, wide(name).as_ptr()) } {
        ERROR_FILE_NOT_FOUND => Ok(()),
        status => registry_result(status),
    }
}

/// The Task Manager marks an entry that is switched off with an odd first byte.
pub(super) fn is_autostart_installed(service: &Autostart) -> bool {
    first_byte(RUN_KEY, &service.name).is_some()
        && first_byte(APPROVAL_KEY, &service.name).is_none_or(|mark| mark % 2 == 0)
}

pub(super) fn install_autostart(service: &Autostart, program: &Path) -> io::Result<()> {
    let (name, command) =
        (wide(&service.name), wide(format!("\"{}\" {}", program.display(), service.arguments())));
    let size = size_of_val(command.as_slice()) as u32;
    // SAFETY: the strings end in NUL and outlive the call, and the size given is the command's.
    let status = unsafe {
        RegSetKeyValueW(HKEY_CURRENT_USER, RUN_KEY, name.as_ptr(), REG_SZ, command.as_ptr().cast(), size)
    };
    registry_result(status)?;
    delete_value(APPROVAL_KEY, &service.name)
}

pub(super) fn start_autostart(service: &Autostart, program: &Path) -> io::Result<()> {
    let has_started = shell_execute(program.as_os_str(), service.arguments().as_ref());
    if has_started { Ok(()) } else { Err(io::Error::last_os_error()) }
}

pub(super) fn remove_autostart(service: &Autostart) -> io::Result<()> {
    delete_value(RUN_KEY, &service.name)?;
    delete_value(APPROVAL_KEY, &service.name)
}
