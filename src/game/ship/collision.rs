//! Flying into terrain, rock, an enemy or a spike. Bullets are not tested here: the GPU reports those.

use super::state::ShipParts;
use crate::game::context::Context;
use crate::game::cosmetics::{Cosmetics, EventSource};
use crate::game::danger::Danger;
use crate::game::ecs::Query;
use crate::game::hitbox::Hitbox;
use crate::game::score::Stats;
use crate::world::World;

pub fn update(
    mut ship: Query<ShipParts>,
    enemies: Query<&Hitbox>,
    cx: Context,
    dangers: &[Danger],
    world: &World,
    stats: &mut Stats,
    cosmetics: &mut Cosmetics,
) {
    let (ship, transform, figure) = ship.single_mut();
    if !ship.is_vulnerable() {
        return;
    }
    let (at, radius) = (transform.now.at, cx.tuning.ship.hit_radius);
    let bodies = enemies.iter().flat_map(|enemy| enemy.solid_part(cx.tuning.mobs.ram_share));
    let spikes = dangers.iter().filter(|danger| danger.is_live()).map(|danger| danger.area);
    if bodies.chain(spikes).any(|area| area.gap(at) < radius) || world.overlaps(at, radius).is_some() {
        ship.take_hit(cx, EventSource::of(transform, figure), stats, cosmetics);
    }
}
