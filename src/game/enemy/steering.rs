//! How a mob moves in each state.

use std::sync::Arc;

use glam::Vec2;

use super::mob::Mob;
use super::mob_machine::{Chase, Patrol, State};
use crate::field::{FIELD, TICK_SECONDS};
use crate::game::clock::closing;
use crate::game::geometry::{on_field, onto_field, turned};
use crate::game::stage::Stage;
use crate::game::track::Track;
use crate::level::{Figure, Path, Stance};

/// A mob whose path ends on the field slows over this distance, so that it settles instead of stopping dead.
const BRAKING: f32 = 5.0;
/// Mobs that choose their own way stay this far inside the field.
const INSET: f32 = 2.5;
/// How quickly, each second, a knock-back is recovered from.
const RECOVERY: f32 = 6.0;

/// A mob's place on its wave's path.
#[derive(Clone)]
pub struct Rail {
    pub path: Arc<Path>,
    pub travelled: f32,
    pub lane: f32,
    /// From the middle of its formation.
    pub slot: Vec2,
    /// Degrees that the slot turns for each unit travelled.
    pub wheel: f32,
    pub side: f32,
}

impl Rail {
    pub fn at(&self, travelled: f32) -> Vec2 {
        let point = self.path.at(travelled) + turned(self.slot, self.wheel * travelled) + Vec2::X * self.lane;
        point * Vec2::new(self.side, 1.0)
    }

    pub fn is_done(&self) -> bool {
        self.travelled >= self.path.length()
    }

    fn advance(&mut self, speed: f32) -> Vec2 {
        let length = self.path.length();
        let brake = match on_field(self.at(length), 0.0) {
            true => ((length - self.travelled) / BRAKING).clamp(0.04, 1.0).sqrt(),
            false => 1.0,
        };
        let from = self.at(self.travelled);
        self.travelled += speed * brake * TICK_SECONDS;
        (self.at(self.travelled) - from) / TICK_SECONDS
    }
}

pub fn steer(mob: &mut Mob, track: &mut Track, figure: &Figure, stage: &mut Stage) {
    if let Some(rail) = &mut mob.rail {
        // It keeps its place in the formation through a knock-back or a flourish.
        mob.velocity = rail.advance(mob.speed);
    } else {
        let wanted = wanted_velocity(mob, track.now.at, stage);
        mob.velocity = mob.velocity.lerp(wanted, closing(stage.level.tuning.mobs.agility));
    }
    let recoil = mob.knock * closing(RECOVERY);
    mob.knock -= recoil;
    track.now.at += mob.velocity * TICK_SECONDS + recoil;

    // It hops over peaks, where it would otherwise be hidden inside them.
    let ahead = track.now.at + mob.velocity * 0.2 + Vec2::Y * stage.orders.scroll_speed * 0.2;
    let ground = [track.now.at, ahead].into_iter().filter_map(|point| stage.world.ground_height(point));
    let height = ground.fold(0.0_f32, |height, ground| height.max(ground + figure.radius / 2.0));
    track.now.height += (height - track.now.height) * closing(RECOVERY);
}

fn wanted_velocity(mob: &mut Mob, at: Vec2, stage: &mut Stage) -> Vec2 {
    let (ship, speed) = (stage.ship.at(), mob.speed);
    let towards = |goal: Vec2| ((goal - at) * 2.0).clamp_length_max(speed);
    let away_from_ship = (at - ship).normalize_or(Vec2::Y);
    match mob.state {
        State::Chase(Chase::Approach) => (ship - at).normalize_or_zero() * speed,
        State::Chase(Chase::HoldOff) => {
            // Circling at a distance, and rather above the ship than below it.
            let round = (turned(away_from_ship, 12.0 * mob.side) + Vec2::Y * 0.25).normalize_or(Vec2::Y);
            towards(onto_field(ship + round * stage.level.tuning.mobs.hold_off, INSET)) * 0.7
        }
        _ if mob.kind.patrol == Stance::Anchored => Vec2::NEG_Y * stage.scroll_speed.to.max(speed / 4.0),
        State::Patrol(Patrol::Roam) => {
            if mob.goal.is_none_or(|goal| goal.distance(at) < 1.5) {
                let goal = Vec2::new(at.x + stage.spread(FIELD.x / 2.0), stage.between((3.0, FIELD.y)));
                mob.goal = Some(onto_field(goal, INSET));
            }
            towards(mob.goal.unwrap_or(at)) * 0.6
        }
        State::Leave => Vec2::new(at.x.signum() * 0.4, 1.0) * speed.max(10.0),
        State::Appear => towards(onto_field(at, INSET)),
        _ => Vec2::ZERO,
    }
}
