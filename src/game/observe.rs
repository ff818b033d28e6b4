//! Everything that can be asked of a game. None of it changes the game.

use std::sync::Arc;

use glam::Vec2;

use super::ecs::query;
use super::enemy::boss::Boss;
use super::enemy::mob::Mob;
use super::geometry::on_field;
use super::hash;
use super::health::Health;
use super::hitbox::Hitbox;
use super::options::{Carried, Options};
use super::presentation;
use super::run::Game;
use super::run_state::RunState;
use super::score::Stats;
use super::ship::state::{self as ship, Ship};
use super::ship::weapon::Guns;
use super::timer::Timer;
use super::transform::Transform;
use crate::event::Event;
use crate::field;
use crate::level::Level;
use crate::orders::Orders;
use crate::scene::Scene;
use crate::status::{BossStatus, Ending, Status};
use crate::world;

/// An enemy, as the inspector lists it.
#[derive(Clone, Debug)]
pub struct EnemyInfo {
    /// A boss's name, or the name of a mob's shape.
    pub name: String,
    pub at: Vec2,
    pub state: String,
    pub health: f32,
}

impl Game {
    pub fn level(&self) -> &Arc<Level> {
        &self.level
    }

    pub fn options(&self) -> &Options {
        &self.options
    }

    /// What the last tick asks of the pools.
    pub fn orders(&self) -> &Orders {
        &self.simulation.orders
    }

    /// For whoever hands the orders to the pools, and may add to them.
    pub fn orders_mut(&mut self) -> &mut Orders {
        &mut self.simulation.orders
    }

    /// What happened in the last tick.
    pub fn events(&self) -> &[Event] {
        self.presentation.events()
    }

    pub fn stats(&self) -> &Stats {
        &self.simulation.stats
    }

    pub fn ship(&self) -> Vec2 {
        ship::view(query(&self.simulation.ecs)).at
    }

    pub fn world_counters(&self) -> world::Counters {
        self.simulation.field.world.counters()
    }

    /// Whether there is an enemy, a rock or a bullet on the field, or the run has been decided.
    pub fn is_busy(&self) -> bool {
        let simulation = &self.simulation;
        simulation.run_state != RunState::Playing
            || simulation.live_bullets > 0
            || query::<&Hitbox>(&simulation.ecs).iter().any(|enemy| on_field(enemy.at, 0.0))
            || simulation.field.world.rocks().any(|rock| on_field(rock.position, 0.0))
    }

    pub fn ending(&self) -> Option<Ending> {
        if let RunState::Ended(ending) = self.simulation.run_state { Some(ending) } else { None }
    }

    /// The last bookmark that the run has passed.
    pub fn bookmark(&self) -> Option<&str> {
        self.simulation.timeline.bookmark.as_ref().map(|(name, _)| name.as_str())
    }

    /// Options that start a run at this moment, even of a level that has since been edited.
    pub fn moment(&self) -> Options {
        let bookmark = self.simulation.timeline.bookmark.clone();
        let (from, since) = bookmark.map_or((None, 0), |(name, tick)| (Some(name), tick));
        Options { from, skip: self.simulation.tick - since, ..self.options.clone() }
    }

    /// What the next stage starts with.
    pub fn carried(&self) -> Carried {
        let mut ship = query::<&Ship>(&self.simulation.ecs);
        let ship = ship.single_mut();
        Carried { score: self.simulation.score.points, lives: ship.lives, gauges: ship.gauges }
    }

    /// `tick_fraction` runs from 0, the tick before last, to 1, the last.
    pub fn scene(&self, tick_fraction: f32) -> Scene {
        presentation::describe(self.context(), &self.simulation, &self.presentation, tick_fraction)
    }

    pub fn status(&self) -> Status {
        let (simulation, tuning) = (&self.simulation, &self.level.tuning);
        let mut ship = query::<(&Ship, &Guns, &Transform)>(&simulation.ecs);
        let (ship, guns, transform) = ship.single_mut();
        let (boss, boss_clock) = self.boss().unzip();
        Status {
            tick: simulation.tick,
            score: simulation.score.points,
            lives: ship.lives,
            hits_taken: simulation.stats.hits_taken,
            weapon: guns.weapon,
            ship: transform.now.at,
            gauges: ship.gauges,
            sweep_cost: tuning.sweeps.cost,
            multiplier: simulation.score.multiplier,
            multiplier_cap: tuning.score.cap,
            boss,
            timer: simulation.timeline.siege_clock().or(boss_clock).map(|clock| field::seconds(clock.left())),
            banner: self.presentation.banner(),
            popups: self.presentation.popups(),
            music: self.presentation.music.clone(),
            intensity: self.presentation.intensity,
            ending: self.ending(),
        }
    }

    pub fn enemies(&self) -> Vec<EnemyInfo> {
        let enemies = query::<(&Transform, &Health, Option<&Mob>, Option<&Boss>)>(&self.simulation.ecs);
        let described = enemies.iter().map(|(transform, health, mob, boss)| {
            let (name, state) = match (mob, boss) {
                (Some(mob), _) => (mob.kind.body.shape.to_string(), format!("{:?}", mob.state)),
                (_, Some(boss)) => {
                    (boss.kind.name.to_string(), format!("{:?}, phase {}", boss.state, boss.phase + 1))
                }
                _ => ("part".to_owned(), String::new()),
            };
            EnemyInfo { name, at: transform.now.at, state, health: health.left }
        });
        described.collect()
    }

    /// Two runs that have played alike have the same hash, on every platform.
    pub fn hash(&self) -> u64 {
        hash::of(&self.simulation)
    }

    /// The oldest boss and its clock, until its fight is over.
    fn boss(&self) -> Option<(BossStatus, Timer)> {
        let bosses = query::<(&Boss, &Health)>(&self.simulation.ecs);
        let (boss, health) = bosses.iter().next().filter(|(boss, _)| !boss.state.is_final())?;
        let filling = if boss.state.is_fighting() { 1.0 } else { boss.timer.progress() };
        let status = BossStatus {
            name: boss.kind.name.to_string(),
            health: (health.left / health.full).clamp(0.0, filling),
            phases_left: boss.phases_left() as u32,
            enraged: boss.is_enraged(),
        };
        Some((status, boss.clock))
    }
}
