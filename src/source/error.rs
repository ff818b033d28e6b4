//! The error that loading fails with.

use std::fmt;
use std::ops::Range;

use super::{Diagnostic, Place};

/// Every reason why some text could not be loaded. `Display` gives plain text, fit for a window or a log.
#[derive(Clone, thiserror::Error)]
#[error("{}", self.render(Diagnostic::to_string))]
pub struct Error {
    diagnostics: Vec<Diagnostic>,
}

impl Error {
    /// An error with no place, such as a file that cannot be opened.
    pub fn new(message: impl Into<String>) -> Self {
        Diagnostic::error(message).into()
    }

    /// An error at some bytes of a text that is not part of a `Bundle`.
    pub fn at(name: &str, text: &str, bytes: Range<usize>, message: impl Into<String>) -> Self {
        Diagnostic::error(message).at(Place::new(name, text, bytes)).into()
    }

    pub fn into_diagnostics(self) -> Vec<Diagnostic> {
        self.diagnostics
    }

    /// Renders it in colour if standard error is a terminal that wants colour.
    pub fn for_terminal(&self) -> String {
        self.render(Diagnostic::for_terminal)
    }

    fn render(&self, each: fn(&Diagnostic) -> String) -> String {
        self.diagnostics.iter().map(each).collect::<Vec<_>>().join("\n\n")
    }
}

/// The same as `Display`, so that a test that unwraps an error shows it readably.
impl fmt::Debug for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "\n{self}")
    }
}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Self {
        Self { diagnostics: vec![diagnostic] }
    }
}

impl FromIterator<Diagnostic> for Error {
    fn from_iter<I: IntoIterator<Item = Diagnostic>>(diagnostics: I) -> Self {
        Self { diagnostics: diagnostics.into_iter().collect() }
    }
}

impl FromIterator<Self> for Error {
    fn from_iter<I: IntoIterator<Item = Self>>(errors: I) -> Self {
        errors.into_iter().flat_map(|error| error.diagnostics).collect()
    }
}
