//! The contents of `levels/` and `assets/`, embedded so that the installed game runs from anywhere.

use std::path::PathBuf;
use std::sync::OnceLock;

const FILES: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/shipped.rs"));

/// Names a checkout whose files stand in for the embedded ones, so that tuning can be tried with no rebuild.
const OVERRIDE: &str = "FACETFALL_DATA";

/// A file by its path from the root of the project, such as "assets/tuning.ron".
pub fn get(path: &str) -> Option<&'static [u8]> {
    static OVERRIDES: OnceLock<Vec<Option<Vec<u8>>>> = OnceLock::new();
    let overrides = OVERRIDES.get_or_init(|| {
        let root = std::env::var_os(OVERRIDE).map(PathBuf::from);
        paths().map(|path| std::fs::read(root.as_ref()?.join(path)).ok()).collect()
    });
    let index = FILES.iter().position(|(name, _)| *name == path)?;
    Some(overrides[index].as_deref().unwrap_or(FILES[index].1))
}

/// Every file's path, in a fixed order.
pub fn paths() -> impl Iterator<Item = &'static str> {
    FILES.iter().map(|(path, _)| *path)
}

/// The names of the playable levels, such as "01-dawn".
pub fn levels() -> impl Iterator<Item = &'static str> {
    paths()
        .filter_map(|path| path.strip_prefix("levels/")?.strip_suffix(".ron"))
        .filter(|name| !name.contains('/'))
}

/// The level that "01-dawn", "01", "dawn", "01-dawn.ron" or "levels/01-dawn.ron" stands for.
pub(super) fn level_called(wanted: &str) -> Option<&'static str> {
    let wanted = wanted.strip_prefix("./").unwrap_or(wanted);
    let wanted = wanted.strip_prefix("levels/").unwrap_or(wanted);
    let wanted = wanted.strip_suffix(".ron").unwrap_or(wanted);
    levels().find(|name| {
        *name == wanted
            || name.split_once('-').is_some_and(|(number, title)| [number, title].contains(&wanted))
    })
}
