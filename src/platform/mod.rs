//! What differs between operating systems. Each has a module with the same items, and all of the crate's
//! `unsafe` is here, for system calls that the standard library and winit do not wrap,
//! and to stand in for two functions of the C library.

#![allow(unsafe_code)]

mod maths;
#[cfg(unix)]
mod unix;
#[cfg(windows)]
mod windows;

#[cfg(unix)]
pub use unix::{ShortcutBlock, attach_console, on_quit_request, show_error};
#[cfg(windows)]
pub use windows::{ShortcutBlock, attach_console, on_quit_request, show_error};
use winit::window::{Icon, WindowAttributes};

/// Gives a window its icon, and the name by which a Linux desktop finds `facetfall.desktop`. Wayland takes
/// the icon from that file, and macOS from an application bundle.
pub fn identify(window: WindowAttributes, icon: Option<Icon>) -> WindowAttributes {
    #[cfg(target_os = "linux")]
    let window =
        winit::platform::wayland::WindowAttributesExtWayland::with_name(window, "facetfall", "facetfall");
    #[cfg(windows)]
    let window =
        winit::platform::windows::WindowAttributesExtWindows::with_taskbar_icon(window, icon.clone());
    window.with_window_icon(icon)
}
