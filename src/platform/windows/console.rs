//! The program is built for the GUI subsystem, so that a double-click opens no console. Such a program has
//! nowhere to print until it attaches to the console that it was started from.

use std::ptr;

use windows_sys::Win32::Foundation::{HANDLE, INVALID_HANDLE_VALUE};
use windows_sys::Win32::System::Console::{
    ATTACH_PARENT_PROCESS, AttachConsole, GetStdHandle, STD_ERROR_HANDLE, STD_HANDLE, STD_INPUT_HANDLE,
    STD_OUTPUT_HANDLE, SetStdHandle,
};
use windows_sys::Win32::UI::WindowsAndMessaging::{MB_ICONERROR, MB_OK, MessageBoxW};
use windows_sys::core::w;

/// Prints to the parent's console from now on, if it has one. Pipes and redirections are kept.
pub fn attach_console() {
    let inherited = [STD_INPUT_HANDLE, STD_OUTPUT_HANDLE, STD_ERROR_HANDLE].map(|id| Some((id, stream(id)?)));
    // SAFETY: the call takes no pointers, and fails harmlessly if the parent has no console.
    unsafe { AttachConsole(ATTACH_PARENT_PROCESS) };
    // Attaching may have pointed a redirected stream at the console.
    for (id, handle) in inherited.into_iter().flatten() {
        // SAFETY: the handle was this same stream a moment ago, and has not been closed.
        unsafe { SetStdHandle(id, handle) };
    }
}

/// Shows an error in a message box, if there is no standard error to have printed it to.
pub fn show_error(message: &str) {
    if stream(STD_ERROR_HANDLE).is_none() {
        let text: Vec<u16> = message.encode_utf16().chain([0]).collect();
        // SAFETY: both strings end in a zero and outlive the call, and the box needs no owner window.
        unsafe { MessageBoxW(ptr::null_mut(), text.as_ptr(), w!("Facetfall"), MB_OK | MB_ICONERROR) };
    }
}

fn stream(id: STD_HANDLE) -> Option<HANDLE> {
    // SAFETY: the call only reads the process's table of standard handles.
    Some(unsafe { GetStdHandle(id) }).filter(|handle| !handle.is_null() && *handle != INVALID_HANDLE_VALUE)
}
