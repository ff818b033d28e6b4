//! Reads RON into serde types, keeping track of places.
//!
//! `ron` does the parsing. Serde takes values in the order in which they were written, so an adapter between
//! the two (`adapter`, `access`) can follow along a list of the file's tokens (`tracker`) in a single pass.
//! The adapter also applies the rules that hold for every file, and where it can it reports a mistake and
//! reads on:
//!
//! - An unknown field or variant is read as the one that it resembles; any other unknown field is skipped.
//! - NaN, infinite and huge numbers are refused, as is a key that a map already has.
//! - `3.0` is a whole number, just as `3` is a fractional one.
//! - An enum variant with `#[serde(alias = "_")]` may be left out round a number or a string.
//! - In a file that is included under a prefix, definitions and references get that prefix.
//!
//! `precheck`, `slips` and `explain` put mistakes of syntax into an author's words.

mod access;
mod adapter;
mod explain;
mod precheck;
mod site;
mod slips;
mod tracker;

use std::marker::PhantomData;

use ron::extensions::Extensions;
use serde::de::{DeserializeOwned, DeserializeSeed};

use super::names::Scope;
use super::{FileId, Problems};
use tracker::Tracker;

/// Gives `None` only after adding a problem.
pub fn read<T: DeserializeOwned>(
    text: &str,
    file: FileId,
    scope: Option<Scope>,
    problems: &mut Problems,
) -> Option<T> {
    if !precheck::passes(text, file, problems) {
        return None;
    }
    // `precheck` has limited the nesting, in terms that an author can count.
    let options = ron::Options::default().without_recursion_limit().with_default_extension(
        Extensions::IMPLICIT_SOME | Extensions::UNWRAP_NEWTYPES | Extensions::UNWRAP_VARIANT_NEWTYPES,
    );
    let tracker = Tracker::new(text, file, scope, problems);
    let (error, stopped_at) = match ron::Deserializer::from_str_with_options(text, &options) {
        Ok(mut parser) => {
            let value = tracker.track(PhantomData::<T>).deserialize(&mut parser);
            match value.and_then(|value| parser.end().map(|()| value)) {
                Ok(value) => return Some(value),
                Err(error) => (error, text.len() - parser.remainder().len()),
            }
        }
        Err(error) => (error.code, 0),
    };
    explain::report(&error, stopped_at, &tracker);
    None
}
