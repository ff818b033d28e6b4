//! Why a command exits with 1.

use std::fmt::Display;
use std::path::Path;

/// Any error converts into one with `?`. Only its `Display` text is shown, so that text must name the cause.
#[derive(Debug)]
pub struct Failure(String);

impl Failure {
    pub fn new(message: impl Display) -> Self {
        Self(message.to_string())
    }

    pub fn in_file(path: &Path, cause: impl Display) -> Self {
        Self(format!("{}: {cause}", path.display()))
    }

    pub(super) fn message(&self) -> String {
        // Diagnostics of source files come with their own heading.
        let heading = if self.0.starts_with("error") || self.0.starts_with('\x1b') { "" } else { "error: " };
        format!("{heading}{}", self.0.trim_end())
    }
}

impl<E: std::error::Error> From<E> for Failure {
    fn from(error: E) -> Self {
        Self::new(error)
    }
}
