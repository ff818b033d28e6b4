//! What on screen could hit the ship soon.

use glam::Vec2;
use xxhash_rust::xxh3::xxh3_64;

use super::view::View;
use crate::field::TICK_SECONDS;
use crate::game::geometry::on_field;
use crate::orders::{Capsule, Weight};
use crate::report::BulletSample;

/// A circle in steady motion. Velocities are units a tick.
#[derive(Clone, Copy)]
pub struct Mover {
    pub at: Vec2,
    pub velocity: Vec2,
    pub radius: f32,
    /// How much it counts, where 1 is for what is sure to hurt.
    pub weight: f32,
    /// How many ticks remain until cover stops it.
    pub life: f32,
}

pub struct Threats {
    pub movers: Vec<Mover>,
    /// The direction from which each bullet that is coming at the ship comes, even if a tendril is in its way.
    pub incoming: Vec<Vec2>,
}

impl Mover {
    /// How close it comes to a point that moves steadily for a span of ticks, and at which tick.
    pub fn closest(&self, start: Vec2, velocity: Vec2, (from, to): (f32, f32)) -> (f32, f32) {
        let (offset, closing) = (self.at + self.velocity * from - start, self.velocity - velocity);
        let ticks =
            (-offset.dot(closing) / closing.length_squared().max(1e-9)).clamp(0.0, (to - from).max(0.0));
        ((offset + closing * ticks).length() - self.radius, from + ticks)
    }
}

/// The velocity, off by up to `share` of itself, in a direction that is arbitrary but the same for a bullet from tick to tick.
fn misjudged(velocity: Vec2, share: f32) -> Vec2 {
    let bits = velocity.to_array().map(|part| part.to_le_bytes());
    let [along, across, ..] =
        xxh3_64(bits.as_flattened()).to_le_bytes().map(|byte| f32::from(byte) / 127.5 - 1.0);
    velocity + (velocity * along + velocity.perp() * across) * share
}

impl Threats {
    /// The samples are `age` ticks old, and their bullets are taken to have flown straight since.
    pub fn gather(view: &View, samples: &[BulletSample], age: f32) -> Self {
        let pilot = &view.tuning.autopilot;
        let horizon = pilot.horizon_ticks as f32;
        let solid = |at, velocity, radius| Mover { at, velocity, radius, weight: 1.0, life: horizon };
        let mut bullets: Vec<(f32, Weight, Mover)> = samples
            .iter()
            .map(|sample| {
                let velocity = misjudged(sample.velocity, pilot.misjudgement) * TICK_SECONDS;
                let mover = solid(sample.position + velocity * age, velocity, sample.radius);
                (mover.closest(view.at, Vec2::ZERO, (0.0, horizon)).0, sample.weight, mover)
            })
            .collect();
        bullets.sort_by(|a, b| a.0.total_cmp(&b.0));

        let mut threats = Self { movers: Vec::new(), incoming: Vec::new() };
        for (gap, weight, bullet) in bullets.into_iter().take(pilot.attention) {
            threats.add_bullet(view, bullet, gap, weight, age);
        }
        let rocks = view.world.rocks().filter(|rock| on_field(rock.position, rock.radius));
        threats
            .movers
            .extend(rocks.map(|rock| solid(rock.position, rock.velocity * TICK_SECONDS, rock.radius)));
        for enemy in &view.enemies {
            let body = |part: &Capsule| solid(part.to, enemy.moved, part.radius + pilot.dodging.enemy_margin);
            threats.movers.extend(enemy.capsules.iter().map(body));
        }
        threats
    }

    /// `gap` is how close the bullet will pass. Cover shortens its life, and a tendril lessens its weight.
    fn add_bullet(&mut self, view: &View, mut bullet: Mover, gap: f32, weight: Weight, age: f32) {
        let tuning = &view.tuning.autopilot.dodging;
        let (direction, speed) = bullet.velocity.normalize_and_length();
        let seen_at = bullet.at - bullet.velocity * age;
        let to_ship = direction.dot(view.at - seen_at);
        if gap < 2.0 * tuning.incoming && to_ship > 0.0 && speed > 0.0 {
            if let Some(cover) = view.world.raycast(seen_at, direction, to_ship) {
                bullet.life = bullet.life.min(cover.distance / speed - age);
            } else if gap < tuning.incoming {
                self.incoming.push(-direction);
            }
            let stops =
                |tendril: &Capsule| tendril.raycast(seen_at, direction).is_some_and(|at| at < to_ship);
            if weight == Weight::Light && view.tendrils.iter().any(stops) {
                bullet.weight = tuning.shielded_weight;
            }
        }
        self.movers.extend(Some(bullet).filter(|bullet| bullet.life > 0.0));
    }
}
