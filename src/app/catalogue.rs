//! The levels that the menus offer. They are listed without being loaded, which would be slow.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::level::Level;
use crate::save::Board;
use crate::source::{self, Bundle, shipped};

pub const SIEGE: &str = "siege";
/// The bookmark where boss practice starts.
pub const BOSS_BOOKMARK: &str = "boss";

/// The campaign, in order: the shipped levels whose names start with a number.
pub fn stages() -> Vec<&'static str> {
    let mut stages: Vec<_> =
        shipped::levels().filter(|name| name.starts_with(|first: char| first.is_ascii_digit())).collect();
    stages.sort_unstable();
    stages
}

/// The level files in a folder and in the folders directly inside it, except `shared`, which holds includes.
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

/// Opens a level chosen in a menu. A file in the working folder never shadows a shipped level here.
pub fn open(level: impl AsRef<Path>) -> Result<Arc<Level>, source::Error> {
    match shipped::levels().find(|name| level.as_ref() == Path::new(name)) {
        Some(name) => Level::load(Bundle::shipped(&format!("levels/{name}.ron"))?).map(Arc::new),
        None => Level::open(level),
    }
}

/// The high-score board of a level that `custom_levels` found in `folder`.
pub fn custom_board(folder: &Path, level: &Path) -> Board {
    let within = level.strip_prefix(folder).unwrap_or(level).with_extension("");
    Board::Custom(within.iter().map(|part| part.to_string_lossy()).collect::<Vec<_>>().join("/"))
}

/// A stage's number and own title, such as "1 · Dawn Ridge".
pub fn title(name: &str) -> String {
    let numbered = || {
        let text = str::from_utf8(shipped::get(&format!("levels/{name}.ron"))?).ok()?;
        let (title, _) =
            text.lines().find_map(|line| line.trim_start().strip_prefix("name: \""))?.split_once('"')?;
        Some(format!("{} · {title}", stages().iter().position(|stage| *stage == name)? + 1))
    };
    numbered().unwrap_or_else(|| title_from_path(name))
}

fn title_from_path(path: &str) -> String {
    path.replace('/', "-·-").split(['-', '_']).map(capitalised).collect::<Vec<_>>().join(" ")
}

fn capitalised(word: &str) -> String {
    word.chars().take(1).flat_map(char::to_uppercase).chain(word.chars().skip(1)).collect()
}

pub fn board_title(board: &Board) -> String {
    match board {
        Board::Campaign => "Campaign".into(),
        Board::Siege => "Siege".into(),
        Board::Stage(name) => title(name),
        Board::Custom(path) => title_from_path(path),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn custom_titles_come_from_file_names() {
        assert_eq!(["my-first-boss", "pack/été_2"].map(title_from_path), ["My First Boss", "Pack · Été 2"]);
    }

    #[test]
    fn every_stage_is_listed_under_its_own_title_and_has_a_boss_to_practise() {
        for (number, stage) in (1..).zip(stages()) {
            let level = open(stage).unwrap();
            assert_eq!(title(stage), format!("{number} · {}", level.name));
            level.find_bookmark(BOSS_BOOKMARK).unwrap();
        }
    }

    #[test]
    fn custom_levels_are_found_one_folder_deep() {
        let folder = tempfile::tempdir().unwrap();
        for file in ["b.ron", "a.RON", "notes.txt", "pack/c.ron", "pack/parts/d.ron", "shared/e.ron"] {
            let path = folder.path().join(file);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, "").unwrap();
        }
        let boards: Vec<_> =
            custom_levels(folder.path()).iter().map(|path| custom_board(folder.path(), path)).collect();
        assert_eq!(boards, ["a", "b", "pack/c"].map(|path| Board::Custom(path.into())));
        assert!(custom_levels(&folder.path().join("missing")).is_empty());
    }
}
