//! Levels: the RON that authors write, and the checked form that the game plays.
//!
//! Definitions refer to each other by name. Loading proves that every name resolves and every number is in
//! range, so that play can look things up without handling failure.

mod act;
mod check;
mod cue;
mod enemy;
mod figure;
mod file;
mod load;
pub mod migration;
mod path;
mod styles;
#[cfg(test)]
mod tests;
pub mod tuning;

use std::collections::BTreeMap;
use std::sync::Arc;

pub use act::{Act, Acts, Rain, Spikes, Strike, Wall};
pub use cue::{CameraMove, Condition, Cue, Cues, Formation, Meteors, Prop, Siege, Wave};
pub use enemy::{
    Attack, Body, BossKind, BossRank, Facing, Gun, Lamp, Loot, MobKind, PartKind, PatrolMode, Side,
};
pub use figure::{Figure, Geometry};
#[cfg(test)]
pub use file::File;
pub use load::check_tuning;
pub use path::Path;
pub use styles::Styles;

use crate::controls::Weapon;
use crate::music::{self, Song};
use crate::pattern::{Library, Units};
use crate::scene::living::WaterDef;
use crate::scene::{Look, Material};
use crate::shape::TerrainDef;
use crate::source::{Bundle, Error, Name, Spanned};
use tuning::Tuning;

/// The latest version of the format of level files and pattern files.
pub const FORMAT_VERSION: u32 = migration::LEVEL.latest();

/// Levels come from strangers. Each of these is far above real use, and past it a level is refused.
pub mod limits {
    /// The number of enemies, crystals, hazards and props that are alive at once.
    pub const ENTITIES: u32 = 2000;
    pub const CUES_A_TICK: u32 = 2000;
    /// The number of waves, meteor showers, storms and `Meanwhile`s that are under way at once.
    pub const RUNNING: usize = 256;
    /// The number of acts in one attack.
    pub const ACTS: usize = 64;
    /// The number of mobs or meteors that one cue sends.
    pub const SPAWNS: u32 = 1000;
    /// How deeply sections may run other sections.
    pub const SECTION_DEPTH: usize = 16;
    /// The length of any one wait or duration, in seconds.
    pub const SECONDS: f32 = 3600.0;
    /// The number of ticks that a run may skip before it starts.
    pub const SKIP: u32 = 60 * 3600;
}

pub struct Level {
    pub bundle: Bundle,
    /// The level's title or, if it has none, its file's name.
    pub name: String,
    pub tuning: Tuning,
    pub timeline: Cues,
    /// It is added to the difficulty's rank, so that the same mobs are fiercer in a later stage.
    pub rank_bonus: f32,
    /// The pattern that `trace` runs, and the units of the file that names it.
    pub entry: Option<(Name, Units)>,
    pub styles: Styles,
    pub patterns: Arc<Library>,
    pub materials: Table<Material>,
    pub looks: Table<Look>,
    pub terrains: Table<TerrainDef>,
    pub waters: Table<WaterDef>,
    pub paths: Table<Arc<Path>>,
    pub enemies: Table<Arc<MobKind>>,
    pub bosses: Table<Arc<BossKind>>,
    pub sections: Table<Cues>,
    songs: Table<Song>,
    geometries: figure::Geometries,
    formations: BTreeMap<Weapon, [Path; 3]>,
}

/// Definitions of one kind, by name.
#[derive(Debug, serde::Deserialize)]
#[serde(transparent)]
pub struct Table<T>(BTreeMap<Name, Spanned<T>>);

impl<T> Default for Table<T> {
    fn default() -> Self {
        Self(BTreeMap::new())
    }
}

impl<T> Table<T> {
    fn get(&self, name: &str) -> Option<&T> {
        self.0.get(name).map(|definition| &definition.value)
    }
}

/// Indexing panics on an unknown name, so it is only for the names in a loaded level, which are all defined.
impl<T> std::ops::Index<&Name> for Table<T> {
    type Output = T;

    fn index(&self, name: &Name) -> &T {
        &self.0[name]
    }
}

impl Level {
    /// Reports every mistake that it can find, not only the first.
    pub fn load(bundle: Bundle) -> Result<Self, Error> {
        load::load(bundle)
    }

    /// Loads a replay's level, without any cosmetic part that this release no longer understands.
    pub fn load_stored(bundle: Bundle) -> Result<Self, Error> {
        load::load_stored(bundle)
    }

    /// Loads a level from a path, or a shipped level by its name.
    pub fn open(level: impl AsRef<std::path::Path>) -> Result<Arc<Self>, Error> {
        Self::load(Bundle::open(level)?).map(Arc::new)
    }

    /// The curves that the three tendrils take, relative to the ship.
    pub fn formation(&self, weapon: Weapon) -> &[Path; 3] {
        &self.formations[&weapon]
    }

    /// Finds a song among the level's own, and then among the shipped ones.
    pub fn song(&self, name: &str) -> Option<&Song> {
        self.songs.get(name).or_else(|| music::shipped_song(name))
    }

    /// Each bookmark's index in the timeline, with its name.
    pub fn bookmarks(&self) -> impl Iterator<Item = (usize, &str)> {
        self.timeline.iter().enumerate().filter_map(|(index, cue)| match &cue.value {
            Cue::Bookmark(name) => Some((index, name.as_str())),
            _ => None,
        })
    }

    pub fn find_bookmark(&self, wanted: &str) -> Result<usize, Error> {
        self.bookmarks().find(|(_, name)| *name == wanted).map(|(index, _)| index).ok_or_else(|| {
            let names: Vec<_> = self.bookmarks().map(|(_, name)| name).collect();
            let known = if names.is_empty() { "none".to_owned() } else { names.join(", ") };
            let file = self.bundle.name(self.bundle.root());
            Error::new(format!("{file} has no bookmark {wanted:?}; it has: {known}"))
        })
    }
}
