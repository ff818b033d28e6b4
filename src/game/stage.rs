//! Everything in a run that is not an entity. Systems take the ECS and this, so that they can hold an
//! entity's components while they fire, score or spawn.

use std::sync::Arc;

use glam::Vec2;
use hecs::{CommandBuffer, DynamicBundle, Entity, EntityBuilder};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg32;

use super::Options;
use super::barrage::Barrage;
use super::clock::Blend;
use super::enemy::{Danger, Feast};
use super::rocks::Wear;
use super::score::{Score, Stats};
use super::ship::Ship;
use super::show::{Cause, Show};
use crate::event::EventKind;
use crate::level::tuning::DifficultyTuning;
use crate::level::{Level, limits};
use crate::orders::Orders;
use crate::shape::TerrainDef;
use crate::source::Span;
use crate::status::PopupKind;
use crate::world::World;

pub struct Stage {
    pub level: Arc<Level>,
    pub options: Options,
    pub difficulty: DifficultyTuning,
    pub tick: u32,
    /// For play alone. What is only for show draws from other streams.
    pub rng: Pcg32,
    pub ship: Ship,
    pub world: World,
    pub scroll_speed: Blend<f32>,
    pub wear: Wear,
    pub barrage: Barrage,
    pub score: Score,
    pub stats: Stats,
    pub show: Show,
    /// These three are filled anew in each tick.
    pub orders: Orders,
    pub dangers: Vec<Danger>,
    pub feasts: Vec<Feast>,
    /// Enemy bullets in the pool, as of the last report.
    pub live_bullets: u32,
    /// The first limit that the level overstepped, which ends the run.
    pub fault: Option<(Span, String)>,
    spawns: CommandBuffer,
    next_serial: u32,
    flushed_serial: u32,
}

/// Numbers entities in the order of their making. hecs promises no order, so systems sort by this.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Serial(pub u32);

impl Stage {
    pub fn new(level: Arc<Level>, options: Options, terrain: &TerrainDef) -> Self {
        let tuning = &level.tuning;
        Self {
            difficulty: tuning.difficulties[options.difficulty],
            tick: 0,
            rng: Pcg32::seed_from_u64(options.seed),
            ship: Ship::new(&level, &options),
            world: World::new(options.seed, &tuning.world, terrain, 0.0),
            scroll_speed: Blend::settled(tuning.show.scroll),
            wear: Wear::default(),
            barrage: Barrage::new(&level, &options),
            score: Score::starting_at(options.carried.map_or(0, |carried| carried.score)),
            stats: Stats::default(),
            show: Show::new(&tuning.show),
            orders: Orders::default(),
            dangers: Vec::new(),
            feasts: Vec::new(),
            live_bullets: 0,
            fault: None,
            spawns: CommandBuffer::new(),
            next_serial: 0,
            flushed_serial: 0,
            level,
            options,
        }
    }

    /// The entity appears at the next `flush`.
    pub fn spawn(&mut self, components: impl DynamicBundle) -> Serial {
        self.next_serial += 1;
        let serial = Serial(self.next_serial);
        self.spawns.spawn(EntityBuilder::new().add(serial).add_bundle(components).build());
        serial
    }

    /// Whether there are more entities than a level may have, counting those that are about to appear.
    pub fn is_overfull(&self, ecs: &hecs::World) -> bool {
        ecs.len() + (self.next_serial - self.flushed_serial) > limits::ENTITIES
    }

    pub fn despawn(&mut self, entity: Entity) {
        self.spawns.despawn(entity);
    }

    pub fn flush(&mut self, ecs: &mut hecs::World) {
        self.spawns.run_on(ecs);
        self.flushed_serial = self.next_serial;
    }

    /// Sounds an event and shows its feedback.
    pub fn signal(&mut self, kind: EventKind, cause: Cause) {
        self.show.signal(kind, cause, &self.level.tuning, &mut self.orders.bursts);
    }

    pub fn award(&mut self, points: u32, at: Vec2) {
        let worth = self.score.award(points);
        self.show.pop_up(PopupKind::Points, worth, at, &self.level.tuning.show);
    }

    pub fn fail(&mut self, span: Span, message: String) {
        self.fault.get_or_insert((span, message));
    }

    pub fn between(&mut self, (least, most): (f32, f32)) -> f32 {
        least + (most - least) * self.rng.random::<f32>()
    }

    /// From `-reach` to `reach`.
    pub fn spread(&mut self, reach: f32) -> f32 {
        self.between((-reach, reach))
    }
}

/// The entities that have a component, oldest first.
pub fn in_order<C: hecs::Component>(ecs: &hecs::World) -> Vec<Entity> {
    let mut query = ecs.query::<(&Serial, Entity)>().with::<&C>();
    let mut found: Vec<_> = query.iter().map(|(serial, entity)| (*serial, entity)).collect();
    found.sort_unstable_by_key(|(serial, _)| *serial);
    found.into_iter().map(|(_, entity)| entity).collect()
}

/// Runs a system over the entities that have the component `C`, oldest first.
pub fn each<C: hecs::Component, Q: hecs::Query>(ecs: &mut hecs::World, mut system: impl FnMut(Q::Item<'_>)) {
    for entity in in_order::<C>(ecs) {
        if let Ok(components) = ecs.query_one_mut::<Q>(entity) {
            system(components);
        }
    }
}
