//! Checks a user's file of any kind, for `facetfall check` and the language server.

mod fonts;
mod kind;
#[cfg(test)]
mod tests;

use std::path::Path;

pub use kind::Kind;

use crate::level::{Level, check_tuning};
use crate::music;
use crate::source::{self, Bundle, Diagnostic, Error, Severity, Unsaved};

pub struct Findings {
    pub kind: Kind,
    /// The errors in reading order, and then the warnings.
    pub diagnostics: Vec<Diagnostic>,
    /// The loaded level, if the file is one and has no errors.
    pub level: Option<Level>,
}

impl Findings {
    /// Whether the game would accept the file. Warnings do not count against it.
    pub fn passed(&self) -> bool {
        self.diagnostics.iter().all(|diagnostic| diagnostic.severity == Severity::Warning)
    }
}

/// Checks a path, or a shipped level by its name.
pub fn file(path: &Path, unsaved: &Unsaved) -> Findings {
    let bundle = match Bundle::open_unsaved(path, unsaved) {
        Ok(bundle) => bundle,
        Err(error) => {
            return Findings { kind: Kind::Level, diagnostics: error.into_diagnostics(), level: None };
        }
    };
    let (name, text) = (bundle.name(bundle.root()), bundle.text(bundle.root()));
    let kind = Kind::of(text);
    let result = match kind {
        Kind::Level => return level(bundle),
        Kind::Instruments => music::read_instruments(name, text.as_bytes()).map(drop),
        Kind::Sounds => music::read_sounds(name, text.as_bytes()).map(drop),
        Kind::Song => music::read_song(name, text.as_bytes()).map(drop),
        Kind::Tuning => check_tuning(name, text.as_bytes()),
    };
    let mut diagnostics = result.err().map(Error::into_diagnostics).unwrap_or_default();
    // Those readers are given only a name, and an editor needs the path.
    let places = diagnostics.iter_mut().filter_map(|diagnostic| diagnostic.place.as_mut());
    places
        .filter(|place| place.file == name)
        .for_each(|place| place.path = Some(source::canonical(Path::new(name))));
    Findings { kind, diagnostics, level: None }
}

fn level(bundle: Bundle) -> Findings {
    let mut warnings = bundle.clashes();
    warnings.extend(fonts::warnings(&bundle));
    match Level::load(bundle) {
        Ok(level) => Findings { kind: Kind::Level, diagnostics: warnings, level: Some(level) },
        Err(error) => Findings {
            kind: Kind::Level,
            diagnostics: [error.into_diagnostics(), warnings].concat(),
            level: None,
        },
    }
}
