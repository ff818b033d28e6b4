//! Crystals: dropped by enemies, drawn to the ship, and poured into the gauge of their colour.

use glam::Vec2;
use hecs::Entity;

use super::actions::Actions;
use super::context::Context;
use super::cosmetics::{Cosmetics, EventSource};
use super::ecs::{Commands, Query};
use super::score::{Score, Stats};
use super::ship::state::Ship;
use super::timer::damping;
use super::transform::Transform;
use crate::controls::Hue;
use crate::event::EventKind;
use crate::field::{self, ARENA, TICK_SECONDS};
use crate::level::Loot;

/// How fast a crystal is drawn turning, in degrees a second.
const SPIN: f32 = 200.0;

pub struct Crystal {
    pub hue: Hue,
    velocity: Vec2,
}

/// Mixed loot starts at the next colour with each enemy destroyed, so that single crystals take turns too.
pub fn scatter(cx: Context, at: Vec2, count: u32, loot: Loot, stats: &Stats, actions: &mut Actions) {
    let tuning = &cx.tuning.crystals;
    for index in 0..count {
        let hue = match loot {
            Loot::Only(hue) => hue,
            Loot::Mixed => Hue::ALL[(stats.destroyed + index) as usize % Hue::ALL.len()],
        };
        let heading = actions.random.spread(180.0);
        let velocity =
            field::direction(heading) * actions.random.between((tuning.slowest, 1.0)) * tuning.scatter;
        let figure = cx.level.figure(&cx.tuning.hues[hue].crystal);
        actions.commands.spawn_actor((
            Crystal { hue, velocity },
            Transform::new(at, heading, figure.scale),
            figure,
        ));
    }
}

/// With `gather_all`, every crystal flies to the ship, however far away.
pub fn update(
    mut crystals: Query<(Entity, &mut Crystal, &mut Transform)>,
    mut ship: Query<(&mut Ship, &Transform)>,
    cx: Context,
    gather_all: bool,
    score: &mut Score,
    commands: &mut Commands,
    cosmetics: &mut Cosmetics,
) {
    let (tuning, (ship, ship_transform)) = (&cx.tuning.crystals, ship.single_mut());
    let (ship_at, is_present) = (ship_transform.now.at, ship.is_present());
    crystals.for_each(|(entity, crystal, transform)| {
        let to_ship = ship_at - transform.now.at;
        let within = |range: f32| is_present && to_ship.length() < range;
        let (wanted, rate) = match within(if gather_all { f32::INFINITY } else { tuning.magnet }) {
            true => (to_ship.normalize_or_zero() * tuning.pull, tuning.pull_rate),
            false => (Vec2::NEG_Y * tuning.fall, tuning.fall_rate),
        };
        crystal.velocity = crystal.velocity.lerp(wanted, damping(rate));
        transform.now.at += crystal.velocity * TICK_SECONDS;
        transform.now.heading += SPIN * TICK_SECONDS;
        if within(tuning.reach) {
            let source = EventSource::coloured(ship_at, cx.tuning.hues[crystal.hue].colour);
            score.award(tuning.points);
            cosmetics.event(EventKind::Crystal(crystal.hue), source);
            if ship.fill_gauge(crystal.hue, tuning.fill) {
                cosmetics.event(EventKind::GaugeFull, source);
            }
            commands.despawn(entity);
        } else if transform.now.at.y < -ARENA.y {
            commands.despawn(entity);
        }
    });
}
