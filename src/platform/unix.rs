//! Linux and macOS, where requests to quit are signals and the rest needs no help.

use std::sync::Arc;
use std::time::Duration;
use std::{io, ptr, thread};

use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM, SIGXCPU};
use signal_hook::iterator::Signals;
use signal_hook::low_level::emulate_default_handler;

/// A game that has not quit this long after a signal is stuck, and the signal then ends it.
const QUIT_TIMEOUT: Duration = Duration::from_secs(60);

/// Calls `quit`, on another thread, at Ctrl-C, SIGTERM or SIGHUP.
///
/// A second Ctrl-C ends the process at once. The other two never do, since a logout sends both together.
pub fn on_quit_request(quit: impl Fn() + Send + 'static) -> io::Result<()> {
    // The kernel sends this when the real-time audio thread overruns, and by default it ends the process.
    signal_hook::flag::register(SIGXCPU, Arc::default())?;
    let hang_up = (!is_ignored(SIGHUP)).then_some(SIGHUP);
    let mut signals = Signals::new([SIGINT, SIGTERM].into_iter().chain(hang_up))?;
    let listen = move || {
        let mut interrupted = false;
        for signal in &mut signals {
            if signal == SIGINT && std::mem::replace(&mut interrupted, true) {
                emulate_default_handler(signal).ok();
            }
            quit();
            thread::spawn(move || {
                thread::sleep(QUIT_TIMEOUT);
                emulate_default_handler(signal).ok();
            });
        }
    };
    thread::Builder::new().name("signals".into()).spawn(listen).map(drop)
}

/// Whether the parent process has set a signal to be ignored, as `nohup` does with SIGHUP.
fn is_ignored(signal: libc::c_int) -> bool {
    // SAFETY: the struct is plain data for which zeroes are valid, and a null new action changes nothing.
    unsafe {
        let mut current: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, ptr::null(), &mut current) == 0 && current.sa_sigaction == libc::SIG_IGN
    }
}

/// Does nothing: a program inherits its terminal.
pub fn attach_console() {}

/// Does nothing: a desktop session keeps a program's standard error in its own log.
pub fn show_error(_message: &str) {}

/// Does nothing: these desktops ship with their Shift shortcuts switched off.
pub struct ShortcutBlock;

impl ShortcutBlock {
    pub fn begin() -> Self {
        Self
    }
}
