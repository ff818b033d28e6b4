//! Cues that go on spawning after the timeline has moved past them: waves and meteor showers.

use glam::Vec2;

use super::enemy::mob::{self, Arrival, Rail};
use super::rocks::{self, Meteor};
use super::stage::Stage;
use crate::field::{self, ARENA};
use crate::level::{Formation, Meteors, Wave};

/// Degrees that a ring formation turns for each unit that it travels.
const WHEEL: f32 = 7.0;

pub struct Spawner {
    source: Source,
    elapsed: u32,
    released: u32,
}

pub enum Source {
    Wave(Wave),
    Meteors(Meteors),
}

impl Spawner {
    pub fn new(source: Source) -> Self {
        Self { source, elapsed: 0, released: 0 }
    }

    pub fn is_wave(&self) -> bool {
        matches!(self.source, Source::Wave(_))
    }

    /// Says whether there is more to come.
    pub fn step(&mut self, stage: &mut Stage) -> bool {
        let (total, every) = match &self.source {
            Source::Wave(wave) => (wave.count * wave.lanes.len() as u32, wave.every),
            Source::Meteors(meteors) => (meteors.count, meteors.every),
        };
        while self.released < total && self.elapsed >= field::ticks(every * self.released as f32) {
            match &self.source {
                Source::Wave(wave) => {
                    release(stage, wave, wave.lanes[self.released as usize % wave.lanes.len()])
                }
                Source::Meteors(meteors) => drop_meteor(stage, meteors),
            }
            self.released += 1;
        }
        self.elapsed += 1;
        self.released < total
    }
}

fn release(stage: &mut Stage, wave: &Wave, lane: f32) {
    let level = stage.level.clone();
    let (kind, tuning) = (&level.enemies[&wave.enemy], &level.tuning.mobs);
    let spacing = tuning.formation_spacing * level.figure(&kind.body).radius;
    let wheel = if matches!(wave.formation, Formation::Ring(_)) { WHEEL } else { 0.0 };
    for &side in wave.side.signs() {
        for index in 0..wave.formation.size() {
            let (path, slot) = (level.paths[&wave.path].clone(), slot(wave.formation, index) * spacing);
            let rail = Rail { path, travelled: 0.0, lane: lane * tuning.lane_width, slot, wheel, side };
            mob::spawn(stage, kind, Arrival::Wave { rail, pace: wave.pace, loot: wave.loot });
        }
    }
}

/// A member's offset from the middle of its group, where neighbours are 1 apart.
fn slot(formation: Formation, index: u32) -> Vec2 {
    let count = formation.size() as f32;
    let across = index as f32 - (count - 1.0) / 2.0;
    match formation {
        Formation::Single | Formation::Row(_) => Vec2::new(across, 0.0),
        Formation::Vee(_) => Vec2::new(across, across.abs()) * 0.8,
        Formation::Ring(_) => field::direction(360.0 * index as f32 / count) * count / std::f32::consts::TAU,
    }
}

fn drop_meteor(stage: &mut Stage, meteors: &Meteors) {
    let radius = stage.between(meteors.radius);
    let at = Vec2::new(stage.between(meteors.x), ARENA.y + radius);
    let velocity = Vec2::new(stage.spread(meteors.drift), -stage.between(meteors.speed));
    rocks::add(stage, &Meteor::new(at, velocity, radius, meteors.material.as_ref()));
}
