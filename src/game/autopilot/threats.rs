//! What on screen could hit the ship soon.

use glam::Vec2;
use xxhash_rust::xxh3::xxh3_64;

use crate::field::TICK_SECONDS;
use crate::game::Game;
use crate::game::barrage::laser_area;
use crate::game::geometry::on_field;
use crate::orders::{Capsule, Weight};
use crate::report::BulletSample;

/// A bullet that will pass within this distance is coming at the ship.
const INCOMING: f32 = 1.6;
/// How much a bullet still counts when a tendril lies in its path, since the tendril may move.
const SHIELDED: f32 = 0.004;

/// A circle in steady motion. Velocities are units a tick.
#[derive(Clone, Copy)]
pub struct Mover {
    pub at: Vec2,
    pub velocity: Vec2,
    pub radius: f32,
    /// 1 for what is sure to hurt.
    pub weight: f32,
    /// Ticks until cover stops it.
    pub life: f32,
}

pub struct Threats {
    pub movers: Vec<Mover>,
    /// Lasers and marked places.
    pub areas: Vec<Capsule>,
    /// The direction from which each bullet that is coming at the ship comes, tendrils or no.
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

/// Off by up to `share` of itself, in a direction that is arbitrary but the same for a bullet from tick to tick.
fn misjudged(velocity: Vec2, share: f32) -> Vec2 {
    let bits = velocity.to_array().map(|part| part.to_le_bytes());
    let [along, across, ..] =
        xxh3_64(bits.as_flattened()).to_le_bytes().map(|byte| f32::from(byte) / 127.5 - 1.0);
    velocity + (velocity * along + velocity.perp() * across) * share
}

impl Threats {
    /// The samples are `age` ticks old, and their bullets are taken to have flown straight since.
    pub fn gather(game: &Game, samples: &[BulletSample], age: f32) -> Self {
        let stage = &game.stage;
        let (ship, tuning) = (stage.ship.at(), &stage.level.tuning);
        let horizon = tuning.autopilot.horizon_ticks as f32;
        let mut threats = Self { movers: Vec::new(), areas: Vec::new(), incoming: Vec::new() };

        let mut bullets: Vec<(f32, Weight, Mover)> = samples
            .iter()
            .map(|sample| {
                let velocity = misjudged(sample.velocity, tuning.autopilot.misjudgement) * TICK_SECONDS;
                let at = sample.position + velocity * age;
                let mover = Mover { at, velocity, radius: sample.radius, weight: 1.0, life: horizon };
                (mover.closest(ship, Vec2::ZERO, (0.0, horizon)).0, sample.weight, mover)
            })
            .collect();
        bullets.sort_by(|a, b| a.0.total_cmp(&b.0));
        let tendrils: Vec<Capsule> =
            stage.ship.tendrils.iter().flat_map(|tendril| tendril.capsules(tuning.tendrils.radius)).collect();
        for (gap, weight, mut bullet) in bullets.into_iter().take(tuning.autopilot.attention) {
            let (direction, speed) = bullet.velocity.normalize_and_length();
            let seen_at = bullet.at - bullet.velocity * age;
            let to_ship = direction.dot(ship - seen_at);
            if gap < 2.0 * INCOMING && to_ship > 0.0 && speed > 0.0 {
                if let Some(cover) = stage.world.raycast(seen_at, direction, to_ship) {
                    bullet.life = bullet.life.min(cover.distance / speed - age);
                } else if gap < INCOMING {
                    threats.incoming.push(-direction);
                }
                let stops =
                    |tendril: &Capsule| tendril.met_by(seen_at, direction).is_some_and(|at| at < to_ship);
                if weight == Weight::Light && tendrils.iter().any(stops) {
                    bullet.weight = SHIELDED;
                }
            }
            threats.movers.extend(Some(bullet).filter(|bullet| bullet.life > 0.0));
        }

        let solid = |at, velocity, radius| Mover { at, velocity, radius, weight: 1.0, life: horizon };
        let rocks = stage.world.rocks().filter(|rock| on_field(rock.position, rock.radius));
        threats
            .movers
            .extend(rocks.map(|rock| solid(rock.position, rock.velocity * TICK_SECONDS, rock.radius)));
        for foe in game.foes.iter().filter(|foe| foe.exposed) {
            threats
                .movers
                .extend(foe.capsules.iter().map(|part| solid(part.to, foe.moved, part.radius + 0.3)));
        }
        let lasers = stage.barrage.lasers.iter();
        threats.areas.extend(lasers.map(laser_area));
        threats.areas.extend(stage.dangers.iter().map(|danger| danger.area));
        threats
    }
}
