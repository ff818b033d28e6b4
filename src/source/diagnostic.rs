//! Errors and warnings as data, and as a compiler shows them: file, line, column, the source line and help.

use std::fmt;
use std::io::IsTerminal;
use std::ops::Range;
use std::path::PathBuf;

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Renderer, Snippet};

/// A longer line is not quoted: such a file was not written by hand, and laying the line out is slow.
const LONGEST_QUOTED: usize = 2000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    /// The file is refused.
    Error,
    /// The file loads, but probably does not do what its author meant.
    Warning,
}

/// One thing that is wrong with a file. `Display` gives plain text.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub severity: Severity,
    pub message: String,
    /// How to mend it.
    pub help: Option<String>,
    pub place: Option<Place>,
    /// A second place that has a part in it, with a label that says which part.
    pub related: Option<(String, Place)>,
}

/// A range of a file's text, with all that is needed to show it once the text is gone.
#[derive(Clone, Debug)]
pub struct Place {
    /// The file's name as messages show it. For an embedded file this is its shipped path.
    pub file: String,
    /// The canonical path of a level's file on disk.
    pub path: Option<PathBuf>,
    /// The range within the decoded text, whose line ends are all `\n`.
    pub bytes: Range<usize>,
    /// The line on which the range starts, from 1.
    pub line: usize,
    /// The character at which the range starts, from 1.
    pub column: usize,
    /// That line's text, and the part of the range that lies within it.
    quote: Option<(String, Range<usize>)>,
}

impl Place {
    pub fn new(file: &str, text: &str, bytes: Range<usize>) -> Self {
        let start = text.floor_char_boundary(bytes.start);
        let end = text.ceil_char_boundary(bytes.end).max(start);
        let line_start = text[..start].rfind('\n').map_or(0, |newline| newline + 1);
        let line_end = text[start..].find('\n').map_or(text.len(), |length| start + length);
        let quote = (line_end - line_start <= LONGEST_QUOTED).then(|| {
            (text[line_start..line_end].to_owned(), start - line_start..end.min(line_end) - line_start)
        });
        Self {
            file: file.to_owned(),
            path: None,
            bytes: start..end,
            line: 1 + text[..line_start].matches('\n').count(),
            column: 1 + text[line_start..start].chars().count(),
            quote,
        }
    }

    fn snippet<'a>(
        &'a self,
        kind: AnnotationKind,
        label: Option<&'a str>,
    ) -> Option<Snippet<'a, Annotation<'a>>> {
        let (line, bytes) = self.quote.as_ref()?;
        let annotation = kind.span(bytes.clone()).label(label);
        Some(Snippet::source(line).path(&self.file).line_start(self.line).annotation(annotation))
    }
}

impl fmt::Display for Place {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{}:{}:{}", self.file, self.line, self.column)
    }
}

impl Diagnostic {
    pub fn error(message: impl Into<String>) -> Self {
        let mut message = message.into();
        if message.len() > LONGEST_QUOTED {
            message.truncate(message.floor_char_boundary(LONGEST_QUOTED));
            message.push_str("...");
        }
        Self { severity: Severity::Error, message, help: None, place: None, related: None }
    }

    pub fn warning(message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(message) }
    }

    pub fn at(self, place: Place) -> Self {
        Self { place: Some(place), ..self }
    }

    pub fn with_help(self, help: impl Into<Option<String>>) -> Self {
        Self { help: help.into(), ..self }
    }

    /// Renders it in colour if standard error is a terminal that wants colour.
    pub fn for_terminal(&self) -> String {
        let colour =
            std::io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none() && !cfg!(windows);
        self.render(&if colour { Renderer::styled() } else { Renderer::plain() })
    }

    fn render(&self, renderer: &Renderer) -> String {
        let level = match self.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
        };
        let title = match &self.place {
            Some(place) if place.quote.is_none() => format!("{place}: {}", self.message),
            _ => self.message.clone(),
        };
        let mut group = Group::with_title(level.primary_title(title))
            .elements(self.place.as_ref().and_then(|place| place.snippet(AnnotationKind::Primary, None)));
        if let Some((label, place)) = &self.related {
            group = match place.snippet(AnnotationKind::Context, Some(label)) {
                Some(snippet) => group.element(snippet),
                None => group.element(Level::NOTE.message(format!("{place}: {label}"))),
            };
        }
        renderer.render(&[group.elements(self.help.as_ref().map(|help| Level::HELP.message(help)))])
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.render(&Renderer::plain()))
    }
}
