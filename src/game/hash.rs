//! The hash by which two runs are compared. Replays store it, so what goes in, and in which order, is fixed.
//! Only fixed-width, little-endian values go in, which makes it the same on every platform.

use std::hash::Hasher;

use xxhash_rust::xxh3::Xxh3;

use super::ecs::{ActorId, query};
use super::health::Health;
use super::ship::state::Ship;
use super::ship::tendril::Tendril;
use super::ship::weapon::Guns;
use super::simulation::Simulation;
use super::transform::Transform;
use crate::orders::Orders;
use crate::report::Report;

/// Covers the ship, the score, every actor, the world, the random stream, and all bullets ever fired or
/// reported on.
pub fn of(simulation: &Simulation) -> u64 {
    let Simulation { ecs, tick, score, history, field, .. } = simulation;
    let mut ship = query::<(&Ship, &Guns, &Transform)>(ecs);
    let (ship, guns, transform) = ship.single_mut();
    let mut hasher = Xxh3::with_seed(*history);
    hasher.update(&score.points.to_le_bytes());
    add_integers(
        &mut hasher,
        [*tick, ship.lives, ship.shield.left(), guns.weapon as u32, field.random.peek()],
    );
    add_floats(
        &mut hasher,
        [transform.now.at.x, transform.now.at.y, score.multiplier].into_iter().chain(ship.gauges),
    );
    for tendril in query::<&Tendril>(ecs).iter() {
        add_floats(&mut hasher, tendril.joints.now.iter().flat_map(|joint| joint.to_array()));
    }
    for (id, transform, health) in query::<(&ActorId, &Transform, Option<&Health>)>(ecs).iter() {
        add_integers(&mut hasher, [id.0]);
        add_floats(
            &mut hasher,
            [transform.now.at.x, transform.now.at.y, health.map_or(0.0, |health| health.left)],
        );
    }
    field.world.hash(&mut hasher);
    hasher.finish()
}

/// Folds one tick's report and volleys into the hash of those before.
pub fn extend_history(history: u64, report: &Report, orders: &Orders) -> u64 {
    let mut hasher = Xxh3::with_seed(history);
    for (pool, fired) in [(&report.bullets, &orders.bullets), (&report.shots, &orders.shots)] {
        add_integers(&mut hasher, [pool.live, pool.blocked, pool.grazes]);
        add_integers(
            &mut hasher,
            pool.hits.iter().flat_map(|hit| [hit.target.into(), hit.bullets, hit.damage]),
        );
        for volley in &fired.volleys {
            add_integers(&mut hasher, [volley.count, volley.life.into()]);
            add_floats(&mut hasher, [volley.origin.x, volley.origin.y, volley.heading, volley.speed]);
        }
    }
    hasher.finish()
}

fn add_integers(hasher: &mut Xxh3, numbers: impl IntoIterator<Item = u32>) {
    numbers.into_iter().for_each(|number| hasher.update(&number.to_le_bytes()));
}

fn add_floats(hasher: &mut Xxh3, numbers: impl IntoIterator<Item = f32>) {
    add_integers(hasher, numbers.into_iter().map(f32::to_bits));
}
