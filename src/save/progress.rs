//! How far the player has come. Progress only grows, so merging two copies keeps the better of each fact.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::{Document, Folder, Layout};
use crate::status::{Difficulty, Grade};

/// Stages are known by their level's name.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Progress {
    reached: BTreeSet<String>,
    best_grades: BTreeMap<String, BTreeMap<Difficulty, Grade>>,
}

impl Progress {
    pub fn reach(&mut self, stage: &str) {
        self.reached.insert(stage.into());
    }

    /// Whether the stage has been reached on any difficulty.
    pub fn has_reached(&self, stage: &str) -> bool {
        self.reached.contains(stage)
    }

    pub fn clear(&mut self, stage: &str, difficulty: Difficulty, grade: Grade) {
        self.reach(stage);
        let best = self.best_grades.entry(stage.into()).or_default().entry(difficulty).or_insert(grade);
        *best = grade.max(*best);
    }

    /// Gives `None` until the stage is cleared on that difficulty.
    pub fn best_grade(&self, stage: &str, difficulty: Difficulty) -> Option<Grade> {
        self.best_grades.get(stage)?.get(&difficulty).copied()
    }
}

impl Layout for Progress {
    const VERSION: u32 = 1;
    type Previous = Self;
}

impl Document for Progress {
    const FILE: &'static str = "progress.ron";
    const FOLDER: Folder = Folder::Data;

    fn merge(&mut self, stored: Self) {
        self.reached.extend(stored.reached);
        for (stage, grades) in stored.best_grades {
            for (difficulty, grade) in grades {
                self.clear(&stage, difficulty, grade);
            }
        }
    }
}
