//! The solid world: scrolling ground, rocks that can be cut, and wreckage, on rapier.
//!
//! Everything here is in field coordinates: the field stays at the origin and the ground moves towards +Z, so
//! no coordinate grows however long a level runs. Chunks and cuts are made on worker threads, but each lands
//! on a tick fixed in advance, waiting if it must, so thread timing never changes a result.

mod camera;
mod chunk;
mod contour;
mod debris;
mod event;
mod ground;
mod physics;
mod piece;
mod rocks;
#[cfg(test)]
mod tests;
mod transition;
mod tuning;
mod worker;

use std::hash::Hasher;

use glam::Vec2;

pub use camera::SpringCamera;
pub use debris::{Wreck, Wreckage};
pub use event::WorldEvent;
pub use rocks::{NewRock, Rock, RockId, RockShape};
pub use tuning::WorldTuning;

use crate::field::TICK_SECONDS;
use crate::orders::Cover;
use crate::scene::Solid;
use crate::shape::TerrainDef;
use debris::Debris;
use ground::Ground;
use physics::Physics;
use rocks::Rocks;
use worker::Worker;

/// Units a second.
pub const MAX_SCROLL_SPEED: f32 = 120.0;

pub struct World {
    tuning: WorldTuning,
    physics: Physics,
    ground: Ground,
    rocks: Rocks,
    debris: Debris,
    cutter: Worker,
    events: Vec<WorldEvent>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RayHit {
    pub distance: f32,
    pub obstacle: Obstacle,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Obstacle {
    Terrain,
    Rock(RockId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Counters {
    pub chunks: usize,
    pub rocks: usize,
    pub debris: usize,
    /// Rocks crumbled and wreckage dropped so far to stay within the limits.
    pub overflowed: u64,
}

impl World {
    pub fn new(seed: u64, tuning: &WorldTuning, terrain: &TerrainDef, wreckage: Wreckage) -> Self {
        Self::scrolled_by(0.0, seed, tuning, terrain, wreckage)
    }

    fn scrolled_by(
        scroll: f32,
        seed: u64,
        tuning: &WorldTuning,
        terrain: &TerrainDef,
        wreckage: Wreckage,
    ) -> Self {
        let mut physics = Physics::new(tuning);
        let ground = Ground::new(seed, tuning, terrain, scroll, &mut physics);
        Self {
            tuning: *tuning,
            physics,
            ground,
            rocks: Rocks::new(tuning),
            debris: Debris::new(seed, tuning, wreckage),
            cutter: Worker::new("cutter"),
            events: Vec::new(),
        }
    }

    /// Starts a new section 14 to 36 units beyond the arena's far edge; call it whenever the level says so.
    /// Ground already in sight out there changes smoothly. While it does, the latest further call waits.
    pub fn set_terrain(&mut self, terrain: &TerrainDef) {
        self.ground.set_terrain(terrain);
    }

    /// The height (negative) at which falling wreckage makes a `Splash`, if the level has water.
    pub fn set_water(&mut self, height: Option<f32>) {
        self.debris.water = height;
    }

    /// Runs one tick, with the ground moving at `scroll_speed`, from 0 to `MAX_SCROLL_SPEED`.
    pub fn step(&mut self, scroll_speed: f32) {
        let Self { physics, ground, rocks, debris, cutter, events, .. } = self;
        events.clear();
        ground.advance(f64::from(scroll_speed.clamp(0.0, MAX_SCROLL_SPEED) * TICK_SECONDS), physics);
        physics.step();
        debris.step(physics, ground, events);
        for fragment in rocks.step(physics, ground, events) {
            debris.crumble(fragment, cutter);
        }
    }

    /// What happened in the last step.
    pub fn events(&self) -> &[WorldEvent] {
        &self.events
    }

    /// How far the ground has moved.
    pub fn scroll(&self) -> f32 {
        self.ground.scroll() as f32
    }

    /// A rock lives until it is cut or shattered, or has drifted well out of sight. Past `max_rocks`, the
    /// smallest rocks crumble in the next step.
    pub fn add_rock(&mut self, rock: &NewRock) -> RockId {
        self.rocks.add(rock, &mut self.physics)
    }

    /// The rocks, in the order in which they were made.
    pub fn rocks(&self) -> impl Iterator<Item = Rock> {
        self.rocks.iter()
    }

    pub fn rock(&self, id: RockId) -> Option<Rock> {
        self.rocks.get(id)
    }

    /// Cuts a rock along the upright plane through `point` and along `direction`; the cut lands `cut_delay`
    /// later. False, and nothing happens, if the plane misses or the rock is gone or is already being cut.
    pub fn cut(&mut self, id: RockId, point: Vec2, direction: Vec2) -> bool {
        self.rocks.cut(id, point, direction, &self.cutter)
    }

    /// Turns a rock into harmless wreckage at once.
    pub fn shatter(&mut self, id: RockId) {
        if let Some(fragment) = self.rocks.remove(id, &mut self.physics) {
            self.debris.crumble(fragment, &self.cutter);
        }
    }

    /// Takes over drawing a destroyed figure, and after `cut_delay` lets it fall apart into harmless pieces.
    /// Past `max_debris`, the oldest pieces vanish.
    pub fn wreck(&mut self, wreck: &Wreck) {
        self.debris.wreck(wreck, &self.cutter);
    }

    /// The first terrain or rock along a ray in the plane; at distance 0 if it starts inside one.
    pub fn raycast(&self, from: Vec2, direction: Vec2, max: f32) -> Option<RayHit> {
        let direction = direction.try_normalize()?;
        let terrain = self.ground.raycast(from, direction, max);
        let terrain = terrain.map(|distance| RayHit { distance, obstacle: Obstacle::Terrain });
        self.rocks.raycast(from, direction, terrain.map_or(max, |hit| hit.distance)).or(terrain)
    }

    /// What a circle in the plane touches, exactly.
    pub fn overlaps(&self, point: Vec2, radius: f32) -> Option<Obstacle> {
        let rock = self.rocks.touching(point, radius).map(Obstacle::Rock);
        rock.or_else(|| self.ground.touches(point, radius).then_some(Obstacle::Terrain))
    }

    /// Roughly how far `point` will be from terrain in `ticks`, at the present scroll speed: negative inside
    /// it, and never more than 6. It is one grid look-up, good to about half a unit, and ignores rocks.
    pub fn clearance(&self, point: Vec2, ticks: u32) -> f32 {
        self.ground.clearance(point, ticks)
    }

    /// The height of the ground at a point, if there is any.
    pub fn ground_height(&self, point: Vec2) -> Option<f32> {
        self.ground.height(point)
    }

    /// The ground and the rocks that reach the arena.
    pub fn cover(&self) -> Vec<Cover> {
        self.ground.cover().chain(self.rocks.cover()).collect()
    }

    /// Appends everything that there is to draw.
    pub fn solids(&self, tick_fraction: f32, solids: &mut Vec<Solid>) {
        self.rocks.solids(tick_fraction, solids);
        self.debris.solids(tick_fraction, solids);
        self.ground.solids(tick_fraction, solids);
    }

    /// Hashes the ground and the rocks. Wreckage is left out.
    pub fn hash(&self, hasher: &mut impl Hasher) {
        self.ground.hash(hasher);
        self.rocks.hash(hasher);
    }

    pub fn counters(&self) -> Counters {
        Counters {
            chunks: self.ground.chunk_count(),
            rocks: self.rocks.count(),
            debris: self.debris.count(),
            overflowed: self.rocks.overflowed + self.debris.overflowed,
        }
    }
}
