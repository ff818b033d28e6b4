//! Both ends of the only way that a bullet hits anything: the targets that a tick sends to the pools, and the
//! report on them that comes back `LATENCY` ticks later.

use std::collections::VecDeque;

use glam::Vec2;
use hecs::Entity;

use super::beam::Beam;
use super::context::Context;
use super::cosmetics::{Cosmetics, EventSource};
use super::ecs::Query;
use super::geometry::on_field;
use super::health::Health;
use super::hitbox::Hitbox;
use super::random::Random;
use super::rock::Rock;
use super::score::{Score, Stats};
use super::ship::state::{Ship, ShipParts};
use super::ship::sweep::Sweep;
use super::ship::tendril::Tendril;
use super::transform::Transform;
use crate::event::EventKind;
use crate::orders::{Capsule, MAX_CAPSULES, MAX_TARGETS, PoolOrders, Target, TargetKind};
use crate::report::{Hit, LATENCY, PoolReport};
use crate::world::World;

/// The targets of the ticks whose reports have not come back, oldest first.
#[derive(Default)]
pub struct PendingTargets(VecDeque<Targets>);

/// What each of one tick's targets stood for. A report names a target by its index.
pub struct Targets {
    pub of_bullets: Vec<Defence>,
    /// Each is an enemy or a rock.
    pub of_shots: Vec<Entity>,
    /// The beam that the ship fired in that tick.
    pub beam: Option<Beam>,
}

/// What an enemy bullet can strike.
#[derive(Clone, Copy)]
pub enum Defence {
    Ship,
    Tendril,
    Sweep,
}

impl PendingTargets {
    pub fn push(&mut self, targets: Targets) {
        self.0.push_back(targets);
    }

    /// The targets that this tick's report is about. The first ticks of a run have none.
    pub fn take_due(&mut self) -> Option<Targets> {
        (self.0.len() >= LATENCY).then(|| self.0.pop_front()).flatten()
    }
}

pub fn order_bullet_targets(
    mut ship: Query<(&Ship, &Transform)>,
    tendrils: Query<&Tendril>,
    sweeps: Query<&Sweep>,
    cx: Context,
    orders: &mut PoolOrders,
) -> Vec<Defence> {
    let (ship, transform) = ship.single_mut();
    let shield = |capsules, moved| Target { kind: TargetKind::Shield, capsules, moved };
    let mut targets: Vec<_> =
        sweeps.iter().map(|sweep| (Defence::Sweep, shield(sweep.capsules(), Vec2::ZERO))).collect();
    if ship.is_present() {
        for tendril in tendrils.iter() {
            let capsules = tendril.capsules(cx.tuning.tendrils.radius).collect();
            targets.push((Defence::Tendril, shield(capsules, tendril.moved())));
        }
        let capsules = vec![Capsule::circle(transform.now.at, cx.tuning.ship.hit_radius)];
        let kind = TargetKind::Ship { graze: cx.tuning.ship.graze };
        targets.push((Defence::Ship, Target { kind, capsules, moved: transform.moved() }));
    }
    order(targets, orders)
}

pub fn order_shot_targets(
    enemies: Query<(Entity, &Hitbox)>,
    rocks: Query<(Entity, &Rock)>,
    world: &World,
    orders: &mut PoolOrders,
) -> Vec<Entity> {
    let enemies = enemies.iter().filter(|(_, hitbox)| hitbox.exposed).map(|(entity, hitbox)| {
        (entity, Target { kind: TargetKind::Body, capsules: hitbox.capsules.clone(), moved: hitbox.moved })
    });
    let rocks = rocks.iter().filter_map(|(entity, rock)| {
        let body = world.rock(rock.body).filter(|body| on_field(body.position, body.radius / 2.0))?;
        let capsules = vec![Capsule::circle(body.position, body.radius)];
        Some((entity, Target { kind: TargetKind::Rock, capsules, moved: Vec2::ZERO }))
    });
    order(enemies.chain(rocks), orders)
}

/// Takes targets while the pool has room. Those left over, the newest rocks first, take no damage for now.
fn order<T>(wanted: impl IntoIterator<Item = (T, Target)>, orders: &mut PoolOrders) -> Vec<T> {
    let mut room = MAX_CAPSULES;
    let mut meanings = Vec::new();
    for (meaning, mut target) in wanted.into_iter().take(MAX_TARGETS) {
        target.capsules.truncate(room);
        room -= target.capsules.len();
        meanings.push(meaning);
        orders.targets.push(target);
    }
    meanings
}

/// Applies what enemy bullets did to the ship and its tendrils.
pub fn apply_bullet_hits(
    mut ship: Query<ShipParts>,
    cx: Context,
    targets: &Targets,
    report: &PoolReport,
    score: &mut Score,
    stats: &mut Stats,
    cosmetics: &mut Cosmetics,
) {
    let (ship, transform, figure) = ship.single_mut();
    let (tuning, at_ship) = (&cx.tuning.score, EventSource::at(transform.now.at));
    stats.bullets_peak = stats.bullets_peak.max(report.live);
    if report.blocked > 0 {
        stats.bullets_blocked += u64::from(report.blocked);
        cosmetics.event(EventKind::Blocked, at_ship);
    }
    if report.grazes > 0 && ship.is_vulnerable() {
        stats.grazes = stats.grazes.saturating_add(report.grazes);
        score.reward(tuning.graze, report.grazes, tuning);
        cosmetics.event(EventKind::Grazed, at_ship);
    }
    for (defence, hit) in struck(&targets.of_bullets, report) {
        match defence {
            Defence::Ship => {
                stats.bullets_taken = stats.bullets_taken.saturating_add(hit.bullets);
                ship.take_hit(cx, EventSource::of(transform, figure), stats, cosmetics);
            }
            Defence::Tendril => {
                stats.absorbed = stats.absorbed.saturating_add(hit.bullets);
                stats.bullets_blocked += u64::from(hit.bullets);
                score.reward(tuning.absorb, hit.bullets, tuning);
                cosmetics.event(EventKind::Absorbed, at_ship);
            }
            Defence::Sweep => {}
        }
    }
}

/// Applies what the ship's shots did to enemies.
pub fn apply_enemy_hits(
    mut enemies: Query<&mut Health>,
    targets: &Targets,
    report: &PoolReport,
    stats: &mut Stats,
) {
    for (entity, hit) in struck(&targets.of_shots, report) {
        if let Some(health) = enemies.get_mut(entity) {
            health.take_hit(hit, targets.beam);
            stats.damage_dealt += u64::from(hit.damage);
        }
    }
}

/// Applies what the ship's shots did to rocks.
pub fn apply_rock_hits(
    mut rocks: Query<&mut Rock>,
    cx: Context,
    (targets, report): (&Targets, &PoolReport),
    world: &mut World,
    random: &mut Random,
    score: &mut Score,
    cosmetics: &mut Cosmetics,
) {
    for (entity, hit) in struck(&targets.of_shots, report) {
        if let Some(rock) = rocks.get_mut(entity) {
            rock.take_hit(cx, (hit.damage as f32, targets.beam), world, random, score, cosmetics);
        }
    }
}

/// A forged replay may name a target that there never was, which is passed over.
fn struck<'a, T: Copy>(targets: &'a [T], report: &'a PoolReport) -> impl Iterator<Item = (T, &'a Hit)> {
    report.hits.iter().filter_map(|hit| Some((*targets.get(usize::from(hit.target))?, hit)))
}
