//! The songs, instruments and sound effects that come with the game. Each is parsed when it is first wanted.

use std::collections::BTreeMap;
use std::sync::{LazyLock, OnceLock};

use super::{InstrumentsFile, Song, SoundsFile, read_instruments, read_song, read_sounds};
use crate::source::{Error, shipped};

/// The names that any level may use without defining them.
pub fn shipped_songs() -> impl Iterator<Item = &'static str> {
    shipped::paths().filter_map(|path| path.strip_prefix("assets/music/")?.strip_suffix(".ron"))
}

/// Gives `None` for an unknown name, and for a song whose copy under `FACETFALL_DATA` has a mistake.
pub fn shipped_song(name: &str) -> Option<&'static Song> {
    static SONGS: LazyLock<BTreeMap<&str, OnceLock<Option<Song>>>> =
        LazyLock::new(|| shipped_songs().map(|name| (name, OnceLock::new())).collect());
    SONGS.get(name)?.get_or_init(|| read(&format!("assets/music/{name}.ron"), read_song).ok()).as_ref()
}

pub fn shipped_instruments() -> Result<&'static InstrumentsFile, &'static Error> {
    static FILE: LazyLock<Result<InstrumentsFile, Error>> =
        LazyLock::new(|| read("assets/instruments.ron", read_instruments));
    FILE.as_ref()
}

pub fn shipped_sounds() -> Result<SoundsFile, Error> {
    read("assets/sounds.ron", read_sounds)
}

fn read<T>(path: &str, parse: fn(&str, &[u8]) -> Result<T, Error>) -> Result<T, Error> {
    parse(path, shipped::get(path).ok_or_else(|| Error::new(format!("{path} is not in this build")))?)
}
