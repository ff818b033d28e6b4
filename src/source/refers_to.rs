//! Marks a field as a reference to a definition, and says which of a level's tables holds that definition:
//!
//! ```text
//! #[serde(deserialize_with = "refers_to::materials")]
//! pub material: Name,
//! ```
//!
//! The reader needs the mark to give the reference its prefix when the file is included under one.

use std::fmt;
use std::marker::PhantomData;

use serde::de::{Deserialize, Deserializer, Visitor};

/// A mark reaches the reader as the name of a newtype: this, and then the tables, separated by spaces.
pub const MARK: &str = "refers_to:";

macro_rules! marks {
    ($($function:ident $tables:literal,)*) => {
        /// Each function of this module, with the tables that it names.
        pub const TABLES: &[(&str, &str)] = &[$((stringify!($function), $tables)),*];

        $(pub fn $function<'de, D: Deserializer<'de>, T: Deserialize<'de>>(field: D) -> Result<T, D::Error> {
            field.deserialize_newtype_struct(concat!("refers_to:", $tables), Unwrap(PhantomData))
        })*
    };
}

marks! {
    bodies "shapes giants",
    bosses "bosses",
    bullets "bullets",
    enemies "enemies",
    looks "looks",
    materials "materials",
    paths "paths",
    patterns "patterns",
    sections "sections",
    shapes "shapes",
    skins "skins",
    songs "songs",
    terrains "terrains",
    waters "waters",
}

struct Unwrap<T>(PhantomData<T>);

impl<'de, T: Deserialize<'de>> Visitor<'de> for Unwrap<T> {
    type Value = T;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a name in double quotes")
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(self, inner: D) -> Result<T, D::Error> {
        T::deserialize(inner)
    }
}
