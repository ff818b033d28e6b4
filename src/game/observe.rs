//! Everything that can be asked of a game. None of it changes the game.

use std::hash::Hasher;
use std::sync::Arc;

use glam::Vec2;
use rand::Rng;
use xxhash_rust::xxh3::Xxh3;

use super::enemy::Health;
use super::enemy::boss::Boss;
use super::enemy::boss_machine::State;
use super::enemy::mob::Mob;
use super::stage::{Serial, in_order};
use super::track::Track;
use super::{Carried, Course, Game, Options, Stats, show};
use crate::event::Event;
use crate::field;
use crate::level::Level;
use crate::orders::Orders;
use crate::report::Report;
use crate::scene::Scene;
use crate::status::{BossStatus, Ending, Status};
use crate::world;

/// An enemy, for the inspector.
#[derive(Clone, Debug)]
pub struct EnemyInfo {
    /// The name of its shape.
    pub name: String,
    pub at: Vec2,
    pub state: String,
    pub health: f32,
}

impl Game {
    pub fn level(&self) -> &Arc<Level> {
        &self.stage.level
    }

    pub fn options(&self) -> &Options {
        &self.stage.options
    }

    /// Of the last tick, as are the events.
    pub fn orders(&self) -> &Orders {
        &self.stage.orders
    }

    /// For whoever hands the orders to the pools, and may add to them.
    pub fn orders_mut(&mut self) -> &mut Orders {
        &mut self.stage.orders
    }

    pub fn events(&self) -> &[Event] {
        &self.stage.show.events
    }

    pub fn stats(&self) -> &Stats {
        &self.stage.stats
    }

    pub fn ship(&self) -> Vec2 {
        self.stage.ship.at()
    }

    pub fn world_counters(&self) -> world::Counters {
        self.stage.world.counters()
    }

    /// Whether there is an enemy, a rock or a bullet on the field, or a set piece is playing.
    pub fn is_busy(&self) -> bool {
        let on_field = |at| super::geometry::on_field(at, 0.0);
        self.course != Course::Playing
            || self.stage.live_bullets > 0
            || self.foes.iter().any(|foe| on_field(foe.at))
            || self.stage.world.rocks().any(|rock| on_field(rock.position))
    }

    pub fn ending(&self) -> Option<Ending> {
        if let Course::Ended(ending) = self.course { Some(ending) } else { None }
    }

    /// The last one passed.
    pub fn bookmark(&self) -> Option<&str> {
        self.timeline.bookmark.as_ref().map(|(name, _)| name.as_str())
    }

    /// Options that start a run at this moment, even of a level that has since been edited.
    pub fn moment(&self) -> Options {
        let (from, since) =
            self.timeline.bookmark.clone().map_or((None, 0), |(name, tick)| (Some(name), tick));
        Options { from, skip: self.stage.tick - since, ..self.stage.options.clone() }
    }

    /// What the next stage starts with.
    pub fn carried(&self) -> Carried {
        Carried {
            score: self.stage.score.points,
            lives: self.stage.ship.lives,
            gauges: self.stage.ship.gauges,
        }
    }

    /// `tick_fraction` runs from 0, the tick before last, to 1, the last.
    pub fn scene(&self, tick_fraction: f32) -> Scene {
        show::scene::describe(&self.ecs, &self.stage, tick_fraction)
    }

    pub fn status(&self) -> Status {
        let (stage, tuning) = (&self.stage, &self.stage.level.tuning);
        let boss = in_order::<Boss>(&self.ecs).first().and_then(|&entity| {
            let mut query = self.ecs.query_one::<(&Boss, &Health)>(entity);
            let (boss, health) =
                query.get().ok().filter(|(boss, _)| !matches!(boss.state, State::Die | State::Flee))?;
            let filling = if boss.state.is_fighting() { 1.0 } else { boss.timer.progress() };
            let status = BossStatus {
                name: boss.kind.name.clone(),
                health: (health.left / health.full).clamp(0.0, filling),
                phases_left: boss.phases_left() as u32,
                enraged: boss.is_enraged(),
            };
            Some((status, boss.clock))
        });
        let clock = self.timeline.siege_clock().or(boss.as_ref().map(|(_, clock)| *clock));
        Status {
            tick: stage.tick,
            score: stage.score.points,
            lives: stage.ship.lives,
            hits_taken: stage.stats.hits_taken,
            weapon: stage.ship.weapon,
            ship: stage.ship.at(),
            gauges: stage.ship.gauges,
            sweep_cost: tuning.sweeps.cost,
            multiplier: stage.score.multiplier,
            multiplier_cap: tuning.score.cap,
            boss: boss.map(|(status, _)| status),
            timer: clock.map(|clock| field::seconds(clock.left())),
            banner: stage.show.banner(),
            popups: stage.show.popups(),
            music: stage.show.music.clone(),
            intensity: stage.show.intensity,
            ending: self.ending(),
        }
    }

    pub fn enemies(&self) -> Vec<EnemyInfo> {
        let sighting = |entity| {
            let mut query = self.ecs.query_one::<(&Track, &Health, Option<&Mob>, Option<&Boss>)>(entity);
            let (track, health, mob, boss) = query.get().ok()?;
            let (name, state) = match (mob, boss) {
                (Some(mob), _) => (mob.kind.body.shape.to_string(), format!("{:?}", mob.state)),
                (_, Some(boss)) => {
                    (boss.kind.name.clone(), format!("{:?}, phase {}", boss.state, boss.phase + 1))
                }
                _ => ("part".to_owned(), String::new()),
            };
            Some(EnemyInfo { name, at: track.now.at, state, health: health.left })
        };
        in_order::<Health>(&self.ecs).into_iter().filter_map(sighting).collect()
    }

    /// Covers the ship, the score, every entity, the world, the random stream, and all bullets ever fired or
    /// reported on. Only fixed-width, little-endian values go in, so it is the same on every platform.
    pub fn hash(&self) -> u64 {
        let (stage, ship) = (&self.stage, &self.stage.ship);
        let mut hasher = Xxh3::with_seed(self.history);
        hasher.update(&stage.score.points.to_le_bytes());
        whole(
            &mut hasher,
            [stage.tick, ship.lives, ship.shield.left(), ship.weapon as u32, stage.rng.clone().next_u32()],
        );
        real(&mut hasher, [ship.at().x, ship.at().y, stage.score.multiplier].into_iter().chain(ship.gauges));
        real(
            &mut hasher,
            ship.tendrils.iter().flat_map(|tendril| tendril.joints).flat_map(|joint| joint.to_array()),
        );
        for entity in in_order::<Track>(&self.ecs) {
            if let Ok((serial, track, health)) =
                self.ecs.query_one::<(&Serial, &Track, Option<&Health>)>(entity).get()
            {
                whole(&mut hasher, [serial.0]);
                real(&mut hasher, [track.now.at.x, track.now.at.y, health.map_or(0.0, |health| health.left)]);
            }
        }
        stage.world.hash(&mut hasher);
        hasher.finish()
    }
}

/// Folds one tick's report and volleys into the hash of those before.
pub fn chain(history: u64, report: &Report, orders: &Orders) -> u64 {
    let mut hasher = Xxh3::with_seed(history);
    for (pool, fired) in [(&report.bullets, &orders.bullets), (&report.shots, &orders.shots)] {
        whole(&mut hasher, [pool.live, pool.blocked, pool.grazes]);
        whole(&mut hasher, pool.hits.iter().flat_map(|hit| [hit.target.into(), hit.bullets, hit.damage]));
        for volley in &fired.volleys {
            whole(&mut hasher, [volley.count, volley.life.into()]);
            real(&mut hasher, [volley.origin.x, volley.origin.y, volley.heading, volley.speed]);
        }
    }
    hasher.finish()
}

fn whole(hasher: &mut Xxh3, numbers: impl IntoIterator<Item = u32>) {
    numbers.into_iter().for_each(|number| hasher.update(&number.to_le_bytes()));
}

fn real(hasher: &mut Xxh3, numbers: impl IntoIterator<Item = f32>) {
    whole(hasher, numbers.into_iter().map(f32::to_bits));
}
