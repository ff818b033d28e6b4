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
use crate::source::{Name, Spanned};

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename = "Level")]
pub struct File {
    pub version: Option<Spanned<u32>>,
    pub name: Option<String>,
    /// `Bundle` has followed these already.
    #[serde(rename = "include")]
    _include: Vec<String>,
    pub rank_bonus: Spanned<f32>,
    pub units: Units,
    pub entry: Option<Name>,
    pub bullets: Table<BulletStyle>,
    pub patterns: Patterns,
    pub shapes: BTreeMap<Name, ShapeDef>,
    pub giants: Table<GiantDef>,
    pub skins: Table<SkinDef>,
    pub materials: Table<Material>,
    pub looks: Table<Look>,
    pub terrains: Table<TerrainDef>,
    pub waters: Table<WaterDef>,
    pub songs: Table<Song>,
    pub paths: Table<Vec<Vec2>>,
    pub enemies: Table<Arc<MobKind>>,
    pub bosses: Table<Arc<BossKind>>,
    pub sections: Table<Cues>,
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
