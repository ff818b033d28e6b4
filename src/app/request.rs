//! The run that the player has chosen in the menus.

use std::path::PathBuf;

use crate::save::Board;
use crate::status::Difficulty;

#[derive(Clone, Debug, PartialEq)]
pub struct RunRequest {
    /// A path, or a shipped level's name.
    pub level: PathBuf,
    pub mode: Mode,
    pub difficulty: Difficulty,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Mode {
    /// The score counts for this board. A campaign run continues from stage to stage.
    Scored(Board),
    Practice(Practice),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Practice {
    /// An index into `catalogue::stages`.
    pub stage: usize,
    pub boss_only: bool,
    pub invulnerable: bool,
    pub speed: f32,
}

impl Default for Practice {
    fn default() -> Self {
        Self { stage: 0, boss_only: false, invulnerable: true, speed: 1.0 }
    }
}
