//! Reads a document in the layout of any version so far, and upgrades it one version at a time.
//!
//! A new field with a default needs no new version. An addition that an older game could not read, such as a new
//! weapon's name among the bindings, needs only a higher `VERSION`, so that the older game leaves the file alone.
//! For a change after which old files would be misread:
//!
//! 1. Keep the present type under a name such as `ScoresV1`, with its `Layout`.
//! 2. Give the new type the next `VERSION`, and `type Previous = ScoresV1`.
//! 3. Write `impl From<ScoresV1> for Scores`.
//! 4. Add a file of the new version to `tests/data/saves/`, beside the old one.

use serde::de::DeserializeOwned;

/// The shape of a document's data in its file.
pub trait Layout: DeserializeOwned {
    /// The latest version with this layout. It also reads every version after `Previous`'s.
    const VERSION: u32;
    /// The layout that this one replaced, or `Self` for the first.
    type Previous: Layout + Into<Self>;
}

/// Parses a file's text in the layout of its own version, and converts that to `T`.
pub fn upgrade<T: Layout>(version: u32, text: &str) -> Result<T, String> {
    if version <= T::Previous::VERSION && T::Previous::VERSION < T::VERSION {
        upgrade::<T::Previous>(version, text).map(Into::into)
    } else {
        super::disk::parse_data(text)
    }
}
