//! The list of every error that is found while loading.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::ops::RangeInclusive;

use super::{Bundle, Diagnostic, Error, Name, Place, Span};

/// Nobody reads more problems than this, and looking for suggestions for them all would take quadratic time.
pub(super) const MAX_REPORTED: usize = 100;
/// Up to this many names are listed when none is close.
const MAX_LISTED: usize = 24;

#[derive(Debug, Default)]
pub struct Problems {
    /// The help for each place and message. The map sorts them into reading order, and drops repeats.
    found: BTreeMap<(Span, String), Option<String>>,
    overflowed: bool,
    /// The problem that was added last. After a failed parse it is the one that stopped the parser.
    pub(super) latest: Option<(Span, String)>,
}

impl Problems {
    pub fn error(&mut self, span: Span, message: impl Into<String>) {
        self.add(span, message.into(), None);
    }

    pub fn error_with_help(&mut self, span: Span, message: impl Into<String>, help: impl Into<String>) {
        self.add(span, message.into(), Some(help.into()));
    }

    /// Reports that there is no `kind` (such as "enemy") of this name, and suggests the nearest that there is.
    pub fn unknown(
        &mut self,
        kind: &str,
        name: &Name,
        candidates: impl IntoIterator<Item = impl AsRef<str>>,
    ) {
        if self.is_full() {
            self.overflowed = true;
            return;
        }
        let candidates: Vec<_> = candidates.into_iter().collect();
        let candidates: Vec<&str> = candidates.iter().map(AsRef::as_ref).collect();
        self.add(name.span, format!("unknown {kind} `{name}`"), suggestion(name, &candidates));
    }

    pub fn is_empty(&self) -> bool {
        self.found.is_empty()
    }

    /// The place of each problem.
    pub fn spans(&self) -> impl Iterator<Item = Span> {
        self.found.keys().map(|(span, _)| *span)
    }

    /// Succeeds if nothing was found wrong with the bundle.
    #[cfg(test)]
    pub fn finish(self, bundle: &Bundle) -> Result<(), Error> {
        if self.is_empty() { Ok(()) } else { Err(self.into_error(bundle)) }
    }

    /// Gives each problem its file, line and column.
    pub fn into_error(self, bundle: &Bundle) -> Error {
        self.locate(|span| bundle.place(span))
    }

    pub(super) fn add(&mut self, span: Span, message: String, help: Option<String>) {
        if self.is_full() {
            self.overflowed = true;
        } else {
            self.latest = Some((span, message.clone()));
            self.found.insert((span, message), help);
        }
    }

    fn is_full(&self) -> bool {
        self.found.len() >= MAX_REPORTED
    }

    pub(super) fn locate(self, place: impl Fn(Span) -> Place) -> Error {
        let located = self.found.into_iter().map(|((span, message), help)| Diagnostic {
            place: (span != Span::default()).then(|| place(span)),
            ..Diagnostic::error(message).with_help(help)
        });
        let rest = self.overflowed.then(|| Diagnostic::error(format!("stopped after {MAX_REPORTED} errors")));
        located.chain(rest).collect()
    }
}

/// Refuses a value outside its range, NaN included, naming the field.
pub fn within<T: PartialOrd + Display>(
    field: &str,
    value: T,
    range: RangeInclusive<T>,
) -> Result<(), String> {
    if range.contains(&value) {
        return Ok(());
    }
    Err(format!("`{field}` is {value}, but must be from {} to {}", range.start(), range.end()))
}

/// The candidate that `name` is most likely a misspelling of.
pub fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST_COMPARED: usize = 64;
    if name.len() > LONGEST_COMPARED {
        return None;
    }
    let name = name.to_lowercase();
    let allowed = name.chars().count().div_ceil(3);
    candidates
        .into_iter()
        .filter(|candidate| candidate.len().abs_diff(name.len()) <= allowed)
        .map(|candidate| (strsim::osa_distance(&name, &candidate.to_lowercase()), candidate))
        .filter(|(distance, _)| *distance <= allowed)
        .min_by_key(|(distance, _)| *distance)
        .map(|(_, candidate)| candidate)
}

/// The help for an unknown name: the candidate that it resembles, or else the whole of a short list.
pub(super) fn suggestion(name: &str, candidates: &[&str]) -> Option<String> {
    if let Some(near) = nearest(name, candidates.iter().copied()) {
        return Some(format!("did you mean `{near}`?"));
    }
    (1..=MAX_LISTED).contains(&candidates.len()).then(|| format!("choose from `{}`", candidates.join("`, `")))
}
