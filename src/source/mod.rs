//! The text that users edit: finding it, decoding it, reading it as RON and saying what is wrong with it.
//!
//! Loading has three steps. `Bundle::open` gathers a level's files. `Bundle::parse` reads each into serde
//! types, where `Spanned` values remember their place. The code that checks those types adds to one list of
//! `Problems`, so that a single run reports everything, and `Problems::into_error` makes it an `Error`.

mod bundle;
mod clashes;
mod decode;
mod diagnostic;
mod error;
mod includes;
pub mod lexer;
mod names;
mod outline;
mod problems;
mod reader;
pub mod refers_to;
pub mod shipped;
mod span;
#[cfg(test)]
mod tests;

pub use bundle::{Bundle, Unsaved, canonical};
pub use decode::{decode, decode_as, marked_encoding, read_file};
pub use diagnostic::{Diagnostic, Place, Severity};
pub use error::Error;
pub use includes::Include;
pub use names::{Definition, PREFIX_SEPARATOR, check_prefix, name_in};
pub use outline::top_level_fields;
pub use problems::{Problems, nearest, within};
pub use span::{FileId, Name, Span, Spanned};

/// Levels are passed between strangers, so a file past any of these limits is refused before it can cost much
/// time or memory. All are far above real use.
pub mod limits {
    /// The size of one file.
    pub const FILE_BYTES: usize = 4 << 20;
    /// The size of everything that a level includes.
    pub const TOTAL_BYTES: usize = 16 << 20;
    /// The number of files that a level includes, directly or not.
    pub const INCLUDES: usize = 256;
    /// The length of a file's prefix, counting those of the files that include it.
    pub const PREFIX_BYTES: usize = 128;
    /// The number of brackets open at once.
    pub const NESTING: usize = 64;
    /// The magnitude of any number that need not be whole.
    pub const NUMBER: f64 = 1e9;
}

#[cfg(test)]
pub fn parse<T: serde::de::DeserializeOwned>(name: &str, bytes: &[u8]) -> Result<T, Error> {
    parse_checked(name, bytes, |_, _| {})
}

/// Reads one RON file that stands alone, such as a song. `name` is what messages call it. `check` runs on the
/// value, so that one report holds mistakes of form and of meaning.
pub fn parse_checked<T: serde::de::DeserializeOwned>(
    name: &str,
    bytes: &[u8],
    check: impl FnOnce(&T, &mut Problems),
) -> Result<T, Error> {
    let text = decode(name, bytes)?;
    let mut problems = Problems::default();
    let value = reader::read(&text, FileId::default(), None, &mut problems);
    match value.inspect(|value| check(value, &mut problems)) {
        Some(value) if problems.is_empty() => Ok(value),
        _ => Err(problems.locate(|span| Place::new(name, &text, span.bytes()))),
    }
}

/// Says in one line why some text is not a `T`, for a file that was parsed with `ron` directly. That is how
/// settings and scores are read, since they may hold fields that this version does not know.
pub fn explain_failure<T: serde::de::DeserializeOwned>(text: &str) -> String {
    let mut problems = Problems::default();
    reader::read::<T>(text, FileId::default(), None, &mut problems);
    problems.latest.map_or("it cannot be read".into(), |(span, message)| {
        let Place { line, column, .. } = Place::new("", text, span.bytes());
        format!("{line}:{column}: {message}")
    })
}
