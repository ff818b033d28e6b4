//! The high-score tables.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::time::SystemTime;

use serde::{Deserialize, Serialize};

use super::{Document, Folder, Layout};
use crate::status::Difficulty;

/// What was played. Each board has a table for each difficulty.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Board {
    Campaign,
    Siege,
    /// A stage played on its own, by name.
    Stage(String),
    /// A player's level, by its path in their levels folder, with `/` between the parts and no extension.
    Custom(String),
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Entry {
    pub initials: String,
    pub score: u64,
    #[serde(default)]
    pub marks: Marks,
    /// Milliseconds since 1970. It tells two equal scores apart, and the earlier ranks higher.
    pub set_at: u64,
}

impl Entry {
    /// Makes an entry dated now. Keeps the first three characters of `initials`.
    pub fn new(initials: &str, score: u64, marks: Marks) -> Self {
        let set_at = SystemTime::UNIX_EPOCH.elapsed().map_or(0, |since| since.as_millis() as u64);
        Self { initials: initials.chars().take(Scores::INITIALS).collect(), score, marks, set_at }
    }
}

/// The help that a run had, shown beside its score.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Marks {
    /// The slowest game speed used, in percent.
    pub speed_percent: u32,
    pub continues: u32,
    /// Whether the run used aim assist, or any other aid that changes the rules.
    pub assisted: bool,
}

impl Default for Marks {
    fn default() -> Self {
        Self { speed_percent: 100, continues: 0, assisted: false }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Scores {
    tables: BTreeMap<(Board, Difficulty), Vec<Entry>>,
}

impl Scores {
    pub const TABLE_LENGTH: usize = 10;
    pub const INITIALS: usize = 3;

    /// A table's entries, with the best first.
    pub fn table(&self, board: &Board, difficulty: Difficulty) -> &[Entry] {
        self.tables.get(&(board.clone(), difficulty)).map_or(&[], Vec::as_slice)
    }

    /// The row, from 0, that a new score would take, if it makes the table.
    pub fn rank(&self, board: &Board, difficulty: Difficulty, score: u64) -> Option<usize> {
        let row = self.table(board, difficulty).partition_point(|entry| entry.score >= score);
        (score > 0 && row < Self::TABLE_LENGTH).then_some(row)
    }

    pub fn add(&mut self, board: Board, difficulty: Difficulty, entry: Entry) {
        let table = self.tables.entry((board, difficulty)).or_default();
        if !table.contains(&entry) {
            table.push(entry);
            table.sort_by_key(|entry| (Reverse(entry.score), entry.set_at));
            table.truncate(Self::TABLE_LENGTH);
        }
    }
}

impl Layout for Scores {
    const VERSION: u32 = 1;
    type Previous = Self;
}

impl Document for Scores {
    const FILE: &'static str = "scores.ron";
    const FOLDER: Folder = Folder::Data;

    fn check(&self) -> Result<(), String> {
        for table in self.tables.values() {
            if table.len() > Self::TABLE_LENGTH || !table.is_sorted_by_key(|entry| Reverse(entry.score)) {
                return Err(format!("a table must hold at most {} scores, best first", Self::TABLE_LENGTH));
            }
            if table.iter().any(|entry| entry.initials.chars().count() > Self::INITIALS) {
                return Err(format!("`initials` must be at most {} characters", Self::INITIALS));
            }
        }
        Ok(())
    }

    fn merge(&mut self, stored: Self) {
        for ((board, difficulty), table) in stored.tables {
            for entry in table {
                self.add(board.clone(), difficulty, entry);
            }
        }
    }
}
