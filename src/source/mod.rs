//! The text that users edit: finding it, decoding it, reading it as RON and saying what is wrong with it.
//!
//! Loading has three steps. `Bundle::open` gathers a level's files. `Bundle::parse` reads each into serde
//! types, where `Spanned` values remember their place. Whoever checks those types adds to one list of
//! `Problems`, so that a single run reports everything, and `Problems::finish` turns the list into an `Error`.

mod bundle;
mod decode;
mod error;
mod includes;
mod lexer;
mod problems;
mod reader;
pub mod refers_to;
pub mod shipped;
mod span;
#[cfg(test)]
mod tests;

pub use bundle::Bundle;
pub use decode::{decode_as, marked_encoding, read_file};
pub use error::Error;
pub use problems::{Problems, nearest, within};
pub use span::{FileId, Name, Span, Spanned};

/// Files come from strangers, so each of these is refused quickly. All are far above real use.
pub mod limits {
    pub const FILE_BYTES: usize = 4 << 20;
    /// Over a level and everything that it includes.
    pub const TOTAL_BYTES: usize = 16 << 20;
    pub const INCLUDES: usize = 256;
    /// Brackets open at once.
    pub const NESTING: usize = 64;
    /// The size of any number that need not be whole.
    pub const NUMBER: f64 = 1e9;
}

/// Reads one RON file that stands alone, such as a song. `name` is what messages call it.
pub fn parse<T: serde::de::DeserializeOwned>(name: &str, bytes: &[u8]) -> Result<T, Error> {
    parse_checked(name, bytes, |_, _| {})
}

/// Like `parse`, but also runs `check` on the value, so that one report holds mistakes of form and of meaning.
pub fn parse_checked<T: serde::de::DeserializeOwned>(
    name: &str,
    bytes: &[u8],
    check: impl FnOnce(&T, &mut Problems),
) -> Result<T, Error> {
    let text = decode::decode(name, bytes)?;
    let mut problems = Problems::default();
    match reader::read(&text, FileId::default(), &mut problems).inspect(|value| check(value, &mut problems)) {
        Some(value) if problems.is_empty() => Ok(value),
        _ => Err(problems.locate(|_| (name, &text))),
    }
}
