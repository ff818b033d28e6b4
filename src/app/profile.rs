//! The player's settings, scores and progress, and when they are written.

use super::settings::Settings;
use crate::save::{Board, Entry, Folders, Marks, Progress, Scores, Store};
use crate::status::Difficulty;

pub struct Profile {
    pub store: Store,
    pub settings: Settings,
    pub scores: Scores,
    pub progress: Progress,
    saved_settings: Settings,
}

/// A score on its way to a table.
#[derive(Clone, Debug, PartialEq)]
pub struct Claim {
    pub board: Board,
    pub difficulty: Difficulty,
    pub score: u64,
    pub marks: Marks,
}

impl Profile {
    pub fn load(folders: Folders) -> Self {
        let mut store = Store::new(folders);
        let settings: Settings = store.load();
        Self {
            saved_settings: settings.clone(),
            settings,
            scores: store.load(),
            progress: store.load(),
            store,
        }
    }

    /// Changes the settings without that being a reason to write them.
    pub fn overrule(&mut self, change: impl Fn(&mut Settings)) {
        change(&mut self.settings);
        change(&mut self.saved_settings);
    }

    /// Does nothing if they are unchanged.
    pub fn save_settings(&mut self) {
        if self.settings != self.saved_settings {
            self.store.save(&mut self.settings);
            self.saved_settings = self.settings.clone();
        }
    }

    pub fn advance(&mut self, change: impl FnOnce(&mut Progress)) {
        let before = self.progress.clone();
        change(&mut self.progress);
        if self.progress != before {
            self.store.save(&mut self.progress);
        }
    }

    pub fn ranks(&self, claim: &Claim) -> bool {
        self.scores.rank(&claim.board, claim.difficulty, claim.score).is_some()
    }

    /// Enters a score under the last initials, and returns the row that it took.
    pub fn enter(&mut self, claim: &Claim) -> Option<usize> {
        if !self.ranks(claim) {
            return None;
        }
        let entry = Entry::new(&String::from_iter(self.settings.initials), claim.score, claim.marks);
        self.scores.add(claim.board.clone(), claim.difficulty, entry.clone());
        self.store.save(&mut self.scores);
        self.scores.table(&claim.board, claim.difficulty).iter().position(|listed| *listed == entry)
    }

    pub fn best(&self, board: &Board, difficulty: Difficulty) -> u64 {
        self.scores.table(board, difficulty).first().map_or(0, |entry| entry.score)
    }
}
