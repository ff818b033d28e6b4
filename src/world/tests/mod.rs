//! What the world's tests share.

mod ground;
mod rocks;

use std::hash::Hasher;
use std::sync::Arc;

use glam::{Affine3A, Vec2, Vec3};
use xxhash_rust::xxh3::Xxh3;

use super::*;
use crate::field::{ARENA, to_plane, to_world};
use crate::scene::{Material, Surface};
use crate::shape::terrain::{Landform, Passage};
use crate::shape::{Model, Paint, Polyhedron};

const TUNING: WorldTuning = WorldTuning {
    max_rocks: 96,
    max_debris: 96,
    cut_delay: 0.05,
    least_radius: 0.6,
    parting_speed: 3.5,
    cooling: 1.6,
    bounce: 0.45,
    gravity: 26.0,
    burst_speed: 7.0,
    debris_life: 1.8,
    shatter_pieces: 6,
    reshaping: 4.0,
    camera_stiffness: 5.0,
    camera_radius: 2.0,
};
const CUT_TICKS: u32 = 3;

fn terrain(landform: Landform) -> TerrainDef {
    TerrainDef { landform, passage: Passage { width: 12.0, ..Passage::default() }, ..TerrainDef::default() }
}

fn world(landform: Landform) -> World {
    World::new(1, &TUNING, &terrain(landform), Wreckage::Apart)
}

fn run(world: &mut World, ticks: u32, scroll_speed: f32) -> Vec<WorldEvent> {
    let mut events = Vec::new();
    for _ in 0..ticks {
        world.step(scroll_speed);
        events.extend_from_slice(world.events());
    }
    events
}

fn solids(world: &World) -> Vec<Solid> {
    let mut solids = Vec::new();
    world.solids(1.0, &mut solids);
    solids
}

fn figures(world: &World) -> Vec<Solid> {
    solids(world).into_iter().filter(|solid| matches!(solid.surface, Surface::Figure(_))).collect()
}

fn cube() -> Model {
    Model::new(vec![Polyhedron::cuboid(Vec3::ONE)])
}

fn meteor(seed: u64, position: Vec2, velocity: Vec2) -> NewRock<'static> {
    let spin = Vec3::new(40.0, 70.0, -25.0);
    NewRock {
        shape: RockShape::Meteor(seed),
        radius: 2.5,
        position,
        velocity,
        spin,
        material: Material::default(),
    }
}

/// A cube that reaches 2 from its centre along each axis.
fn add_cube(world: &mut World, position: Vec2, velocity: Vec2) -> RockId {
    let (shape, radius) = (RockShape::Model(&cube()), 2.0 * 3.0_f32.sqrt());
    world.add_rock(&NewRock { shape, radius, spin: Vec3::ZERO, ..meteor(0, position, velocity) })
}

fn wreck(model: &Model, pieces: u32) -> Wreck<'_> {
    let material = Material::default();
    Wreck { model, pose: Affine3A::IDENTITY, velocity: Vec2::ZERO, material, cut: None, pieces }
}

fn hash(world: &World) -> u64 {
    let mut hasher = Xxh3::new();
    world.hash(&mut hasher);
    hasher.finish()
}
