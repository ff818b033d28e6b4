//! Cues that go on spawning after the timeline has moved past them: waves and meteor showers.

use glam::Vec2;

use crate::field::{self, ARENA};
use crate::game::actions::Actions;
use crate::game::context::Context;
use crate::game::enemy;
use crate::game::rock::{self, Meteor};
use crate::level::{Meteors, Wave};

pub struct Spawner {
    source: Source,
    /// How many ticks it has run.
    elapsed: u32,
    /// How many groups or meteors it has spawned.
    spawned: u32,
}

pub enum Source {
    Wave(Wave),
    Meteors(Meteors),
}

impl Spawner {
    pub fn new(source: Source) -> Self {
        Self { source, elapsed: 0, spawned: 0 }
    }

    pub fn is_wave(&self) -> bool {
        matches!(self.source, Source::Wave(_))
    }

    /// Says whether there is more to come.
    pub fn step(&mut self, cx: Context, actions: &mut Actions) -> bool {
        let (total, every) = match &self.source {
            Source::Wave(wave) => (wave.count * wave.lanes.len() as u32, wave.every),
            Source::Meteors(meteors) => (meteors.count, meteors.every),
        };
        while self.spawned < total && self.elapsed >= field::ticks(every * self.spawned as f32) {
            match &self.source {
                Source::Wave(wave) => {
                    let lane = wave.lanes[self.spawned as usize % wave.lanes.len()];
                    enemy::spawn_group(cx, wave, lane, actions.commands);
                }
                Source::Meteors(meteors) => spawn_meteor(cx, meteors, actions),
            }
            self.spawned += 1;
        }
        self.elapsed += 1;
        self.spawned < total
    }
}

fn spawn_meteor(cx: Context, meteors: &Meteors, actions: &mut Actions) {
    let random = &mut *actions.random;
    let radius = random.between(meteors.radius);
    let at = Vec2::new(random.between(meteors.x), ARENA.y + radius);
    let velocity = Vec2::new(random.spread(meteors.drift), -random.between(meteors.speed));
    rock::spawn(cx, &Meteor::new(at, velocity, radius, meteors.material.as_ref()), actions);
}
