//! Enemy lasers. A pattern times and aims each; here it is an entity that stops at cover and hits.

use std::collections::BTreeMap;

use glam::Vec2;
use hecs::Entity;

use super::barrage::Barrage;
use super::context::Context;
use super::cosmetics::{Cosmetics, EventSource};
use super::ecs::{Commands, Parent, Query};
use super::geometry::on_field;
use crate::event::EventKind;
use crate::field::{self, ARENA, TICK_SECONDS};
use crate::orders::{Capsule, MAX_BULLET_SPEED, PoolOrders, Volley};
use crate::pattern::{Laser, LaserPhase};
use crate::world::World;

/// The longest stretch of a laser that one bullet can cross in a tick, with room for rounding.
const STRETCH: f32 = 0.9 * MAX_BULLET_SPEED * TICK_SECONDS;
/// A stretch that starts further off the field than its own length cannot reach the ship.
const STRETCH_MARGIN: f32 = 6.0;

/// Keeps one entity for each laser that the patterns have lit. While one fires, a row of one-tick bullets runs
/// its length, so that it hits through the pool's queries like everything else.
pub fn update(
    mut lasers: Query<(Entity, &mut Laser)>,
    cx: Context,
    barrage: &Barrage,
    world: &World,
    commands: &mut Commands,
    orders: &mut PoolOrders,
    cosmetics: &mut Cosmetics,
) {
    let mut unlit = BTreeMap::new();
    lasers.for_each(|(entity, laser)| _ = unlit.insert(laser.id, entity));
    for (mut laser, owner) in barrage.lasers() {
        laser.length = reach(laser.origin, laser.heading, laser.length, world);
        match (unlit.remove(&laser.id).and_then(|entity| lasers.get_mut(entity)), owner) {
            (Some((_, existing)), _) => *existing = laser,
            (None, Some(owner)) => _ = commands.spawn((laser, Parent(owner))),
            (None, None) => _ = commands.spawn((laser,)),
        }
        if laser.elapsed == 0 {
            let event = match laser.phase {
                LaserPhase::Warning => EventKind::LaserWarning,
                LaserPhase::Firing => EventKind::LaserFired,
            };
            cosmetics.event(event, EventSource::coloured(laser.origin, cx.level.styles[laser.style].colour));
        }
        if laser.phase == LaserPhase::Firing {
            orders.volleys.extend(bullets(&laser, cx));
        }
    }
    unlit.into_values().for_each(|entity| commands.despawn(entity));
}

pub fn area(laser: &Laser) -> Capsule {
    let to = laser.origin + field::direction(laser.heading) * laser.length;
    Capsule { from: laser.origin, to, radius: laser.width / 2.0 }
}

/// The length of a ray, cut short where it meets cover.
pub fn reach(origin: Vec2, heading: f32, length: f32, world: &World) -> f32 {
    let length = length.min(2.0 * ARENA.length());
    world.raycast(origin, field::direction(heading), length).map_or(length, |hit| hit.distance)
}

fn bullets(laser: &Laser, cx: Context) -> impl Iterator<Item = Volley> + use<> {
    let (style, heading) =
        (cx.level.styles.laser(laser.width / 2.0 * cx.tuning.mobs.laser_share), laser.heading);
    area(laser).split(STRETCH).filter(|stretch| on_field(stretch.from, STRETCH_MARGIN)).map(move |stretch| {
        Volley::single(stretch.from, heading, stretch.from.distance(stretch.to) / TICK_SECONDS, style, 1)
    })
}
