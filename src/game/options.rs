//! What a run is started with, apart from its level.

use serde::{Deserialize, Serialize};

use crate::status::Difficulty;

/// A replay stores these as JSON, so a new field needs `#[serde(default)]` and a field keeps its name.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Options {
    pub difficulty: Difficulty,
    pub seed: u64,
    /// Hits are counted and cost nothing.
    pub invulnerable: bool,
    pub aim_assist: bool,
    /// The bookmark to start at.
    pub from: Option<String>,
    /// How many ticks after that to pass over, with nothing fired and nothing hit.
    pub skip: u32,
    pub carried: Option<Carried>,
    /// A replay keeps this in its header.
    #[serde(skip)]
    pub rules: Rules,
}

/// What the ship brings from the stage before.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Carried {
    pub score: u64,
    pub lives: u32,
    pub gauges: [f32; 3],
}

/// A version of the rules. A new run follows the latest, and a replay those that it was recorded with.
///
/// Most changes need no new version: they are a new field of the tuning or the level, whose absence means the
/// old rule. This is for those that nobody would want as a setting. Each is a named question below, so that no
/// system compares numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rules(u32);

impl Rules {
    pub const LATEST: Self = Self(2);

    /// Gives `None` for a version that this release does not know.
    pub fn numbered(version: u32) -> Option<Self> {
        (1..=Self::LATEST.0).contains(&version).then_some(Self(version))
    }

    pub fn version(self) -> u32 {
        self.0
    }

    /// Wreckage never touches a rock, but in one physics world it changes the order in which the rocks'
    /// contacts are solved, and so their rounding. Under this rule, whatever shapes wreckage is part of play.
    pub fn wreckage_shares_physics(self) -> bool {
        self.0 == 1
    }

    /// Whether a run from a bookmark starts on an empty field, with only the settings of the cues before it.
    pub fn bookmarks_start_empty(self) -> bool {
        self.0 == 1
    }

    /// Whether props are covered by the state's hash and count towards the limit on entities.
    pub fn props_are_state(self) -> bool {
        self.0 == 1
    }
}

impl Default for Rules {
    fn default() -> Self {
        Self::LATEST
    }
}
