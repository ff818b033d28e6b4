//! One file as it is written. Levels, pattern files and shared definitions are all of this one shape.

use std::collections::BTreeMap;
use std::sync::Arc;

use glam::Vec2;
use serde::Deserialize;

use super::{BossKind, Cues, MobKind, Table};
use crate::music::Song;
use crate::orders::BulletStyle;
use crate::pattern::{Patterns, Units};
use crate::scene::living::{GiantDef, SkinDef, WaterDef};
use crate::scene::{Look, Material};
use crate::shape::{ShapeDef, TerrainDef};
use crate::source::{Include, Name, Spanned, refers_to};

/// A level, a pattern file or a file of definitions for others to include.
#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename = "Level")]
pub struct File {
    /// The version of the format, which is 1. Required.
    pub version: Option<Spanned<u32>>,
    /// The title in the list of replays and in `survey`. *Custom levels* always shows the file's name.
    /// Default: the file's name.
    pub name: Option<String>,
    /// Files whose definitions this one uses, but not their timelines. A path counts from the including
    /// file's folder, or else from the level's, and a file on disk wins over a shipped one.
    #[serde(rename = "include")]
    _include: Vec<Include>,
    /// Is added to `rank` in every pattern, from 0 to 1. Later stages use it to make the same mobs fiercer.
    pub rank_bonus: Spanned<f32>,
    /// The units of this file's patterns.
    pub units: Units,
    /// The call from `patterns` that `play` and `trace` start with, in a file that has no `timeline`.
    /// Default: `"main"`.
    #[serde(deserialize_with = "refers_to::patterns")]
    pub entry: Option<Name>,
    /// Bullet styles, by name.
    pub bullets: Table<BulletStyle>,
    /// Bullet patterns, each a list of steps. A name may have parameters, as in `"bloom(petals, speed = 7)"`.
    pub patterns: Patterns,
    /// Faceted models, each a list of steps.
    pub shapes: BTreeMap<Name, ShapeDef>,
    /// Soft-bodied creatures, which a body can have as its `shape`.
    pub giants: Table<GiantDef>,
    /// Ways to draw a shape smooth.
    pub skins: Table<SkinDef>,
    /// Ways for a body to take the light.
    pub materials: Table<Material>,
    /// Palettes, skies, lights and lenses, for the `Look` cue.
    pub looks: Table<Look>,
    /// Kinds of ground, for the `Terrain` cue.
    pub terrains: Table<TerrainDef>,
    /// Seas, for the `Water` cue.
    pub waters: Table<WaterDef>,
    /// The level's own songs, for the `Music` cue.
    pub songs: Table<Song>,
    /// Lists of points `(x, y)` in field units, which waves follow as smooth curves.
    pub paths: Table<Vec<Vec2>>,
    /// Mobs, which waves send in.
    pub enemies: Table<Arc<MobKind>>,
    /// Bosses, for the `Boss` and `Siege` cues.
    pub bosses: Table<Arc<BossKind>>,
    /// Lists of cues, for the `Section` cue.
    pub sections: Table<Cues>,
    /// The cues, which run from top to bottom. A file without them is played as a pattern.
    pub timeline: Option<Cues>,
}

impl File {
    /// Takes in a file that includes this one, whose definitions replace any of the same name.
    pub fn absorb(&mut self, later: Self) {
        (self.name, self.timeline, self.entry, self.units) =
            (later.name, later.timeline, later.entry, later.units);
        self.rank_bonus = later.rank_bonus;
        self.patterns.extend(later.patterns, later.units);
        self.shapes.extend(later.shapes);
        self.bullets.0.extend(later.bullets.0);
        self.giants.0.extend(later.giants.0);
        self.skins.0.extend(later.skins.0);
        self.materials.0.extend(later.materials.0);
        self.looks.0.extend(later.looks.0);
        self.terrains.0.extend(later.terrains.0);
        self.waters.0.extend(later.waters.0);
        self.songs.0.extend(later.songs.0);
        self.paths.0.extend(later.paths.0);
        self.enemies.0.extend(later.enemies.0);
        self.bosses.0.extend(later.bosses.0);
        self.sections.0.extend(later.sections.0);
    }
}
