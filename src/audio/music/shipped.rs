//! The songs and instruments that come with the game. Each is parsed when it is first wanted.

use std::collections::BTreeMap;
use std::sync::{LazyLock, OnceLock};

use serde::Deserialize;

use super::Song;
use crate::audio::parse_asset;
use crate::audio::patch::Layer;
use crate::source::shipped;

pub type Instruments = BTreeMap<String, Vec<Layer>>;

/// The names that any level may use without defining them.
pub fn shipped_songs() -> impl Iterator<Item = &'static str> {
    shipped::paths().filter_map(|path| path.strip_prefix("assets/music/")?.strip_suffix(".ron"))
}

pub fn shipped_song(name: &str) -> Option<&'static Song> {
    static SONGS: LazyLock<BTreeMap<&str, OnceLock<Option<Song>>>> =
        LazyLock::new(|| shipped_songs().map(|name| (name, OnceLock::new())).collect());
    SONGS.get(name)?.get_or_init(|| parse_asset(&format!("assets/music/{name}.ron")).ok()).as_ref()
}

pub fn shipped_instruments() -> Result<&'static Instruments, String> {
    #[derive(Deserialize)]
    struct File {
        #[serde(rename = "version")]
        _version: u32,
        instruments: Instruments,
    }
    static FILE: LazyLock<Result<File, String>> = LazyLock::new(|| parse_asset("assets/instruments.ron"));
    FILE.as_ref().map(|file| &file.instruments).map_err(String::clone)
}
