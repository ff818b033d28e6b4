//! Errors as a compiler shows them: file, line, column, the source line and advice.

use std::fmt;
use std::io::IsTerminal;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

/// Why some text could not be loaded. `Display` gives plain text, fit for a window or a log.
#[derive(Clone, thiserror::Error)]
#[error("{}", self.render(&Renderer::plain()))]
pub struct Error {
    diagnostics: Vec<Diagnostic>,
}

impl Error {
    /// An error with no place, such as a file that cannot be opened.
    pub fn new(message: impl Into<String>) -> Self {
        Diagnostic::new(message.into(), None).into()
    }

    /// An error at some bytes of a text that is not part of a `Bundle`.
    pub fn at(name: &str, text: &str, bytes: Range<usize>, message: impl Into<String>) -> Self {
        Diagnostic::new(message.into(), None).at(name, text, bytes).into()
    }

    /// In colour if standard error is a terminal that wants it.
    pub fn for_terminal(&self) -> String {
        let colour =
            std::io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none() && !cfg!(windows);
        self.render(&if colour { Renderer::styled() } else { Renderer::plain() })
    }

    fn render(&self, renderer: &Renderer) -> String {
        let each: Vec<_> = self.diagnostics.iter().map(|each| renderer.render(&[each.group()])).collect();
        each.join("\n\n")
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

#[derive(Clone)]
pub(super) struct Diagnostic {
    message: String,
    help: Option<String>,
    place: Option<Place>,
}

#[derive(Clone)]
struct Place {
    file: String,
    line_number: usize,
    line: String,
    /// Within `line`.
    bytes: Range<usize>,
}

/// A line longer than this is not quoted: the file was not written by hand, and laying it out is slow.
const LONGEST_QUOTED: usize = 2000;

impl Diagnostic {
    pub fn new(mut message: String, help: Option<String>) -> Self {
        if message.len() > LONGEST_QUOTED {
            message.truncate(message.floor_char_boundary(LONGEST_QUOTED));
            message.push_str("...");
        }
        Self { message, help, place: None }
    }

    /// Points at the first line of `bytes`.
    pub fn at(mut self, file: &str, text: &str, bytes: Range<usize>) -> Self {
        let start = text.floor_char_boundary(bytes.start);
        let line_start = text[..start].rfind('\n').map_or(0, |newline| newline + 1);
        let line_end = text[start..].find('\n').map_or(text.len(), |length| start + length);
        let end = text.floor_char_boundary(bytes.end).clamp(start, line_end);
        let line_number = 1 + text[..line_start].matches('\n').count();
        if line_end - line_start > LONGEST_QUOTED {
            let column = 1 + text[line_start..start].chars().count();
            self.message = format!("{file}:{line_number}:{column}: {}", self.message);
        } else {
            let line = text[line_start..line_end].to_owned();
            let bytes = start - line_start..end - line_start;
            self.place = Some(Place { file: file.to_owned(), line_number, line, bytes });
        }
        self
    }

    fn group(&self) -> Group<'_> {
        let snippet = self.place.as_ref().map(|place| {
            Snippet::source(&place.line)
                .path(&place.file)
                .line_start(place.line_number)
                .annotation(AnnotationKind::Primary.span(place.bytes.clone()))
        });
        Group::with_title(Level::ERROR.primary_title(&self.message))
            .elements(snippet)
            .elements(self.help.as_ref().map(|help| Level::HELP.message(help)))
    }
}
