//! A list of acts under way: a mob's attack or skill, or a boss's attack. `acts` carries them out.

use glam::Vec2;
use hecs::Entity;

use crate::field;
use crate::game::barrage::{Muzzle, RunningPattern};
use crate::game::cosmetics::EventSource;
use crate::game::ship::state::ShipView;
use crate::game::transform::Transform;
use crate::level::{Acts, Figure};

pub struct Routine {
    pub acts: Acts,
    pub index: usize,
    /// How many ticks the present act has run.
    pub elapsed: u32,
    /// The ends of the present act's movement.
    pub from: Vec2,
    pub to: Vec2,
    /// The pattern that the present act waits for.
    pub awaited: Option<RunningPattern>,
    /// Patterns that run beside the acts, until the routine ends.
    pub background: Vec<RunningPattern>,
}

impl Routine {
    pub fn new(acts: &Acts) -> Self {
        let (from, to) = Default::default();
        Self { acts: acts.clone(), index: 0, elapsed: 0, from, to, awaited: None, background: Vec::new() }
    }

    /// How far through an act of this length it will be after this tick, from 0 to 1.
    pub fn progress(&self, seconds: f32) -> f32 {
        (self.elapsed + 1) as f32 / (field::ticks(seconds) + 1) as f32
    }
}

/// A mob or a boss, as far as moving and firing go, and the ship that it is up against.
pub struct Enemy<'a> {
    pub entity: Entity,
    pub transform: &'a mut Transform,
    pub figure: &'a Figure,
    /// It is -1 for a mirrored enemy, and otherwise 1.
    pub side: f32,
    pub speed: f32,
    pub ship: ShipView,
}

impl Enemy<'_> {
    pub fn at(&self) -> Vec2 {
        self.transform.now.at
    }

    pub fn muzzle(&self) -> Muzzle {
        Muzzle {
            at: self.at(),
            heading: self.transform.now.heading,
            side: self.side,
            owner: Some(self.entity),
            can_move: true,
        }
    }

    /// Fires through its muzzle, and goes wherever the pattern moves that.
    pub fn fire_with<T>(&mut self, fire: impl FnOnce(&mut Muzzle, ShipView) -> T) -> T {
        let mut muzzle = self.muzzle();
        let result = fire(&mut muzzle, self.ship);
        self.transform.now.at = muzzle.at;
        result
    }

    pub fn source(&self) -> EventSource {
        EventSource::of(self.transform, self.figure)
    }
}
