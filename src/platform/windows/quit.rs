//! Ctrl-C, the closing of the console, and logging off or shutting down.
//!
//! In the last three cases Windows ends the process as soon as the handler returns. So the handlers run on
//! threads of their own, and wait there while the main thread saves and exits.

use std::sync::Mutex;
use std::time::Duration;
use std::{io, ptr, thread};

use windows_sys::Win32::Foundation::{FALSE, HWND, LPARAM, LRESULT, TRUE, WPARAM};
use windows_sys::Win32::System::Console::{CTRL_BREAK_EVENT, CTRL_C_EVENT, SetConsoleCtrlHandler};
use windows_sys::Win32::UI::WindowsAndMessaging::{
    CreateWindowExW, DefWindowProcW, DispatchMessageW, GetMessageW, MSG, RegisterClassW, WM_ENDSESSION,
    WNDCLASSW,
};
use windows_sys::core::{BOOL, w};

/// Longer than Windows itself waits, which is about five seconds.
const QUIT_TIMEOUT: Duration = Duration::from_secs(30);

/// The first request takes the callback.
static QUIT: Mutex<Option<Box<dyn Fn() + Send>>> = Mutex::new(None);

/// Calls `quit`, on another thread, when the system asks the game to end. A second Ctrl-C ends it at once.
pub fn on_quit_request(quit: impl Fn() + Send + 'static) -> io::Result<()> {
    if let Ok(mut slot) = QUIT.lock() {
        *slot = Some(Box::new(quit));
    }
    thread::Builder::new().name("logoff".into()).spawn(listen_for_logoff)?;
    // SAFETY: the handler is a plain function, and so lives as long as the process.
    let installed = unsafe { SetConsoleCtrlHandler(Some(on_console_event), TRUE) };
    if installed == FALSE { Err(io::Error::last_os_error()) } else { Ok(()) }
}

/// Returns whether this was the first request.
fn request_quit() -> bool {
    QUIT.lock().ok().and_then(|mut slot| slot.take()).map(|quit| quit()).is_some()
}

extern "system" fn on_console_event(event: u32) -> BOOL {
    let first = request_quit();
    if !matches!(event, CTRL_C_EVENT | CTRL_BREAK_EVENT) {
        thread::sleep(QUIT_TIMEOUT);
    }
    first.into()
}

/// A program with windows gets no console event at logoff. It gets `WM_ENDSESSION`, which winit ignores and
/// which goes only to top-level windows, so this thread keeps a hidden one.
fn listen_for_logoff() {
    let name = w!("facetfall-logoff");
    let class = WNDCLASSW { lpfnWndProc: Some(on_window_message), lpszClassName: name, ..Default::default() };
    let (mut message, none) = (MSG::default(), ptr::null_mut());
    // SAFETY: the class name is a static string, `class` and `message` outlive the calls that are given
    // them, and every null argument is optional.
    unsafe {
        RegisterClassW(&class);
        CreateWindowExW(0, name, ptr::null(), 0, 0, 0, 0, 0, none, none, none, ptr::null());
        while GetMessageW(&mut message, none, 0, 0) > 0 {
            DispatchMessageW(&message);
        }
    }
}

unsafe extern "system" fn on_window_message(
    window: HWND,
    id: u32,
    wparam: WPARAM,
    lparam: LPARAM,
) -> LRESULT {
    // A zero `wparam` means that the logoff was cancelled.
    if id == WM_ENDSESSION && wparam != 0 {
        request_quit();
        thread::sleep(QUIT_TIMEOUT);
    }
    // SAFETY: the arguments are passed on exactly as Windows gave them.
    unsafe { DefWindowProcW(window, id, wparam, lparam) }
}
