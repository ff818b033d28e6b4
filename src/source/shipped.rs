//! The contents of `levels/` and `assets/`, embedded so that the installed game runs from anywhere.

const FILES: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/shipped.rs"));

/// A file by its path from the root of the project, such as "assets/tuning.ron".
pub fn get(path: &str) -> Option<&'static [u8]> {
    FILES.iter().find(|(name, _)| *name == path).map(|(_, bytes)| *bytes)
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
