//! The levels that the menus offer. They are known by their files' names, so listing them reads none.

use std::path::{Path, PathBuf};

use crate::save::Board;
use crate::source::shipped;

pub const SIEGE: &str = "siege";

/// The campaign, in order: the shipped levels whose names start with a number.
pub fn stages() -> Vec<&'static str> {
    let mut stages: Vec<_> =
        shipped::levels().filter(|name| name.starts_with(|first: char| first.is_ascii_digit())).collect();
    stages.sort_unstable();
    stages
}

/// The level files in a folder and in the folders directly inside it, but for `shared`, where includes live.
pub fn custom_levels(folder: &Path) -> Vec<PathBuf> {
    let entries = |folder: &Path| folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path());
    let mut levels: Vec<_> = entries(folder)
        .filter(|path| !path.ends_with("shared"))
        .flat_map(|path| if path.is_dir() { entries(&path).collect() } else { vec![path] })
        .filter(|path| path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("ron")))
        .collect();
    levels.sort();
    levels
}

/// What scores and progress call a level.
pub fn name(level: &Path) -> String {
    level.file_stem().unwrap_or_default().to_string_lossy().into()
}

/// "04-crystal-canyon" is shown as "4 · Crystal Canyon".
pub fn title(name: &str) -> String {
    let word = |word: &str| match word.parse::<u32>() {
        Ok(number) if name.starts_with(word) && name != word => format!("{number} ·"),
        _ => word.chars().take(1).flat_map(char::to_uppercase).chain(word.chars().skip(1)).collect(),
    };
    name.split(['-', '_']).map(word).collect::<Vec<_>>().join(" ")
}

pub fn board_title(board: &Board) -> String {
    match board {
        Board::Campaign => "Campaign".into(),
        Board::Siege => "Siege".into(),
        Board::Level(name) => title(name),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn titles_come_from_file_names() {
        assert_eq!(["04-crystal-canyon", "été_2", "7"].map(title), ["4 · Crystal Canyon", "Été 2", "7"]);
    }

    #[test]
    fn custom_levels_are_found_one_folder_deep() {
        let folder = tempfile::tempdir().unwrap();
        for file in ["b.ron", "a.RON", "notes.txt", "pack/c.ron", "pack/parts/d.ron", "shared/e.ron"] {
            let path = folder.path().join(file);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, "").unwrap();
        }
        let names: Vec<_> = custom_levels(folder.path()).iter().map(|path| name(path)).collect();
        assert_eq!(names, ["a", "b", "c"]);
        assert!(custom_levels(&folder.path().join("missing")).is_empty());
    }
}
