//! Windows: the console, requests to quit, and the accessibility shortcuts on Shift.

mod console;
mod quit;
mod shortcuts;

pub use console::{attach_console, show_error};
pub use quit::on_quit_request;
pub use shortcuts::ShortcutBlock;
