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
pub use landscape::{ABYSS, Landscape};

use crate::source::within;

/// One section of a level's ground. Lengths are in field units, and heights are from the plane of play.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct TerrainDef {
    pub landform: Landform,
    /// How far the floor lies below the plane.
    pub depth: f32,
    /// How far the floor rolls up and down.
    pub relief: f32,
    /// About how high the landform rises near the field. Below zero it is only scenery.
    pub height: f32,
    /// About how far apart its peaks are.
    pub spacing: f32,
    /// How much of the ground it takes up, 0 to 1.
    pub density: f32,
    /// How thickly crystal spires grow, 0 to 1.
    pub crystals: f32,
    pub passage: Passage,
    /// The distance over which the section before turns into this one.
    pub blend: f32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
pub enum Landform {
    /// No ground at all.
    Open,
    /// The floor alone.
    Plains,
    Mountains,
    /// Long crests that run slantwise across the field.
    Ridges,
    /// Terraced walls on both sides of the passage.
    Canyon,
    Islands,
    /// Rounded ribs, like the inside of a throat.
    Folds,
}

/// A winding lane in which nothing rises through the plane.
#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Passage {
    /// From left to right.
    pub width: f32,
    /// How far its middle swings to each side.
    pub sway: f32,
    /// The distance in which it swings there and back.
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
