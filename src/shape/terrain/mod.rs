//! Faceted ground from Perlin noise, made in chunks.
//!
//! A `Landscape` is a pure function from a place to a height, and every vertex is a pure function of its row
//! and column, so chunks can be made in any order, on any thread, and still meet exactly.

mod chunk;
mod crystals;
mod landform;
mod landscape;
#[cfg(test)]
mod tests;

use serde::Deserialize;

pub use chunk::{CELL, CHUNK_LENGTH, ChunkMeshes};
pub use landscape::{Landscape, NO_GROUND};

use crate::source::within;

/// A kind of ground. Whatever rises through the plane of play stops bullets and wrecks the ship.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct TerrainDef {
    /// The general shape of the land.
    pub landform: Landform,
    /// How far the floor lies below the plane, in field units, from 2 to 60.
    pub depth: f32,
    /// How far the floor rolls up and down, in field units, up to 20.
    pub relief: f32,
    /// About how high the landform rises near the field, in field units, from -`depth` to 30. It grows far to
    /// the sides. Below 0 it is only scenery.
    pub height: f32,
    /// About how far apart its peaks are, in field units, from 12 to 200.
    pub spacing: f32,
    /// The share of the ground that it takes up, from 0 to 1.
    pub density: f32,
    /// How thickly crystal spires grow, from 0 to 1. They rise to about 11, whatever `height` is.
    pub crystals: f32,
    /// A winding way through, in which nothing rises through the plane.
    pub passage: Passage,
    /// The distance over which the terrain before turns into this one, in field units, from 40 to 1,000. The
    /// passage stays open throughout.
    pub blend: f32,
}

/// The general shape of the land.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
pub enum Landform {
    /// There is no ground. The terrain before falls away into the haze.
    Open,
    /// There is only the floor.
    Plains,
    /// Pointed peaks stand in ranges.
    Mountains,
    /// Long crests run slantwise across the field.
    Ridges,
    /// Terraced walls stand on both sides of the passage. A low `density` opens bays in them.
    Canyon,
    /// Scattered hills stand on wide shelves, for a level with water.
    Islands,
    /// Rounded ribs line the passage, like the inside of a throat.
    Folds,
}

/// A winding way through the terrain, in which nothing rises through the plane.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Passage {
    /// Its least width from left to right, in field units, from 8 to 200. At 40 plus twice the sway it clears
    /// the whole field.
    pub width: f32,
    /// How far it swings to each side, in field units, up to 14 and at most an eighth of the wavelength.
    pub sway: f32,
    /// The distance in which it swings there and back, in field units, from 60 to 2,000.
    pub wavelength: f32,
}

impl Default for TerrainDef {
    fn default() -> Self {
        Self {
            landform: Landform::Mountains,
            depth: 11.0,
            relief: 2.5,
            height: 8.0,
            spacing: 24.0,
            density: 0.5,
            crystals: 0.0,
            passage: Passage::default(),
            blend: 50.0,
        }
    }
}

impl Default for Passage {
    fn default() -> Self {
        Self { width: 22.0, sway: 5.0, wavelength: 140.0 }
    }
}

impl TerrainDef {
    pub fn check(&self) -> Result<(), String> {
        within("depth", self.depth, 2.0..=60.0)?;
        within("relief", self.relief, 0.0..=20.0)?;
        within("height", self.height, -self.depth..=30.0)?;
        within("spacing", self.spacing, 12.0..=200.0)?;
        within("density", self.density, 0.0..=1.0)?;
        within("crystals", self.crystals, 0.0..=1.0)?;
        // The rest keep the passage's bends gentle enough for flat facets to follow.
        within("blend", self.blend, 40.0..=1000.0)?;
        within("passage.width", self.passage.width, 8.0..=200.0)?;
        within("passage.wavelength", self.passage.wavelength, 60.0..=2000.0)?;
        within("passage.sway", self.passage.sway, 0.0..=(self.passage.wavelength / 8.0).min(14.0))
    }
}
