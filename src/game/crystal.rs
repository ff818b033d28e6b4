//! Crystals: dropped by enemies, drawn to the ship, and poured into the gauge of their colour.

use glam::Vec2;

use super::clock::closing;
use super::show::Cause;
use super::stage::{Stage, each};
use super::track::Track;
use crate::controls::Hue;
use crate::event::EventKind;
use crate::field::{self, ARENA, TICK_SECONDS};
use crate::level::Loot;

/// How quickly, each second, a crystal takes up the velocity that it is meant to have.
const FALL_RATE: f32 = 2.5;
const PULL_RATE: f32 = 12.0;
/// Degrees a second.
const SPIN: f32 = 200.0;

pub struct Crystal {
    pub hue: Hue,
    velocity: Vec2,
}

pub fn scatter(stage: &mut Stage, at: Vec2, count: u32, loot: Loot) {
    let level = stage.level.clone();
    for index in 0..count {
        let hue = match loot {
            Loot::Only(hue) => hue,
            Loot::Mixed => Hue::ALL[(stage.stats.destroyed + index) as usize % Hue::ALL.len()],
        };
        let heading = stage.spread(180.0);
        let velocity = field::direction(heading) * stage.between((0.3, 1.0)) * level.tuning.crystals.scatter;
        let figure = level.figure(&level.tuning.hues[hue].crystal);
        stage.spawn((Crystal { hue, velocity }, Track::new(at, heading, figure.scale), figure));
    }
}

/// With `gather`, every crystal flies to the ship, however far away.
pub fn step(ecs: &mut hecs::World, stage: &mut Stage, gather: bool) {
    let level = stage.level.clone();
    let tuning = &level.tuning.crystals;
    each::<Crystal, (hecs::Entity, &mut Crystal, &mut Track)>(ecs, |(entity, crystal, track)| {
        let to_ship = stage.ship.at() - track.now.at;
        let within = |range: f32| stage.ship.is_present() && to_ship.length() < range;
        let (wanted, rate) = match within(if gather { f32::INFINITY } else { tuning.magnet }) {
            true => (to_ship.normalize_or_zero() * tuning.pull, PULL_RATE),
            false => (Vec2::NEG_Y * tuning.fall, FALL_RATE),
        };
        crystal.velocity = crystal.velocity.lerp(wanted, closing(rate));
        track.now.at += crystal.velocity * TICK_SECONDS;
        track.now.heading += SPIN * TICK_SECONDS;
        if within(tuning.reach) {
            collect(stage, crystal.hue);
            stage.despawn(entity);
        } else if track.now.at.y < -ARENA.y {
            stage.despawn(entity);
        }
    });
}

fn collect(stage: &mut Stage, hue: Hue) {
    let tuning = &stage.level.tuning;
    let cause = Cause { colour: tuning.hues[hue].colour, ..Cause::at(stage.ship.at()) };
    let gauge = &mut stage.ship.gauges[hue as usize];
    let was_full = *gauge >= 1.0;
    *gauge = (*gauge + tuning.crystals.fill).min(1.0);
    let filled = !was_full && *gauge >= 1.0;
    stage.score.award(tuning.crystals.points);
    stage.signal(EventKind::Crystal(hue), cause);
    if filled {
        stage.signal(EventKind::GaugeFull, cause);
    }
}
