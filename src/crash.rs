//! Catching panics, and the log that a player can send after one.
//!
//! The log collects the program's messages and every panic with its backtrace. It stays in memory unless
//! there is a crash, or the window has asked for a live copy.

use std::backtrace::Backtrace;
use std::collections::VecDeque;
use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, Write};
use std::panic::{self, AssertUnwindSafe};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

const LOG_FILE: &str = "crash.log";
/// Older entries are dropped.
const MAX_ENTRIES: usize = 500;

static LOG: Mutex<Log> = Mutex::new(Log { entries: VecDeque::new(), live_copy: None, last_panic: None });

struct Log {
    entries: VecDeque<String>,
    live_copy: Option<File>,
    /// The place and message of the main thread's latest panic. A panic's payload holds only the message.
    last_panic: Option<String>,
}

/// A panic that was caught.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Panic(String);

impl Panic {
    /// Goes on unwinding, to the next [`catch`].
    pub fn resume(self) -> ! {
        panic::resume_unwind(Box::new(self))
    }
}

/// Logs every panic. Those of the calling thread are not printed: whoever catches one decides what to say.
pub fn install_hook() {
    let (print, main_thread) = (panic::take_hook(), std::thread::current().id());
    panic::set_hook(Box::new(move |info| {
        let thread = std::thread::current();
        record(format_args!(
            "thread {:?} {info}\n{}",
            thread.name().unwrap_or(""),
            Backtrace::force_capture()
        ));
        if thread.id() == main_thread {
            log().last_panic = Some(info.to_string());
        } else {
            print(info);
        }
    }));
}

/// Runs `work`, and catches its panic. What it was changing may be left half changed.
pub fn catch<T>(work: impl FnOnce() -> T) -> Result<T, Panic> {
    panic::catch_unwind(AssertUnwindSafe(work)).map_err(|payload| match payload.downcast::<Panic>() {
        Ok(resumed) => *resumed,
        Err(payload) => {
            let formatted = payload.downcast_ref::<String>().map(String::as_str);
            let message = formatted.or(payload.downcast_ref::<&str>().copied()).unwrap_or("panicked");
            Panic(log().last_panic.take().unwrap_or_else(|| message.into()))
        }
    })
}

/// Writes a message to standard error and to the log. Unlike `eprintln!`, it survives a closed terminal.
pub fn note(message: impl Display) {
    writeln!(io::stderr().lock(), "{message}").ok();
    record(message);
}

/// Adds an entry to the log without printing it.
pub fn record(entry: impl Display) {
    let (entry, mut log) = (format!("{entry}\n"), log());
    if let Some(file) = &mut log.live_copy {
        file.write_all(entry.as_bytes()).ok();
    }
    if log.entries.len() == MAX_ENTRIES {
        log.entries.pop_front();
    }
    log.entries.push_back(entry);
}

/// Writes the log to `file` now and as it grows, so that it outlives a fault that no code can catch.
/// `None` closes the file.
pub fn set_live_copy(mut file: Option<File>) {
    if let Some(file) = &mut file {
        file.write_all(log_text().as_bytes()).ok();
    }
    log().live_copy = file;
}

/// The version and the system, such as "Facetfall 0.1.0 on linux x86_64".
pub fn version() -> String {
    use std::env::consts::{ARCH, OS};
    format!("Facetfall {} on {OS} {ARCH}", env!("CARGO_PKG_VERSION"))
}

pub fn log_text() -> String {
    let command: Vec<_> = std::env::args_os().skip(1).map(|word| word.display().to_string()).collect();
    let entries: String = log().entries.iter().map(String::as_str).collect();
    format!("{}\ncommand: facetfall {}\n{entries}", version(), command.join(" "))
}

pub fn log_path(folder: &Path) -> PathBuf {
    folder.join(LOG_FILE)
}

/// Replaces the crash log in `folder`, and returns its path.
pub fn write_log(folder: &Path, text: &str) -> io::Result<PathBuf> {
    fs::create_dir_all(folder)?;
    fs::write(log_path(folder), text).map(|()| log_path(folder))
}

fn log() -> MutexGuard<'static, Log> {
    LOG.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_resumed_panic_keeps_its_message() {
        let inner = || catch(|| panic!("the {} broke", "mast")).unwrap_err().resume();
        assert_eq!(catch(inner).unwrap_err().to_string(), "the mast broke");
    }
}
