//! What a step of the world reports.

use glam::Vec2;

use super::rocks::RockId;
use crate::scene::Material;

/// Something from the last step that the game may want to score, show or sound.
#[derive(Clone, Copy)]
pub enum WorldEvent {
    /// A cut landed: its rock is gone, and the pieces that are large enough are new rocks.
    Cut { at: Vec2, radius: f32, material: Material, halves: [Option<RockId>; 2] },
    /// A rock or a piece became harmless wreckage, being too small, one too many, or buried in terrain.
    Crumbled { at: Vec2, radius: f32, material: Material },
    /// A piece of wreckage fell through the water's surface.
    Splash { at: Vec2, radius: f32 },
}
