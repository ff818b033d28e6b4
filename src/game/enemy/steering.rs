//! How a mob moves in each state.

use glam::Vec2;

use super::mob::Mob;
use super::mob_machine::{Chase, Patrol, State};
use super::routine::Enemy;
use crate::field::{FIELD, TICK_SECONDS};
use crate::game::context::Context;
use crate::game::geometry::{onto_field, turned};
use crate::game::random::Random;
use crate::game::scroll::Scroll;
use crate::game::timer::damping;
use crate::level::PatrolMode;
use crate::world::World;

/// How many seconds ahead a mob looks for ground to hop over, and how quickly, each second, it climbs.
const HOP_FORESIGHT: f32 = 0.2;
const HOP_RATE: f32 = 6.0;

pub fn steer(mob: &mut Mob, cx: Context, enemy: &mut Enemy, scroll: &Scroll, random: &mut Random) {
    let tuning = &cx.tuning.mobs;
    if let Some(route) = &mut mob.route {
        // It keeps its place in the formation through a knock-back or a flourish.
        mob.velocity = route.advance(mob.speed, tuning);
    } else {
        let wanted = wanted_velocity(mob, cx, enemy, scroll, random);
        mob.velocity = mob.velocity.lerp(wanted, damping(tuning.agility));
    }
    let recoil = mob.knock_back * damping(tuning.knock_back_rate);
    mob.knock_back -= recoil;
    enemy.transform.now.at += mob.velocity * TICK_SECONDS + recoil;
}

/// Lifts a mob's picture over peaks, where it would otherwise be hidden inside them.
pub fn hop(enemy: &mut Enemy, velocity: Vec2, scroll: &Scroll, world: &World) {
    let ahead = enemy.at() + velocity * HOP_FORESIGHT + Vec2::Y * scroll.speed() * HOP_FORESIGHT;
    let ground = [enemy.at(), ahead].into_iter().filter_map(|point| world.ground_height(point));
    let height = ground.fold(0.0_f32, |height, ground| height.max(ground + enemy.figure.radius / 2.0));
    enemy.transform.now.height += (height - enemy.transform.now.height) * damping(HOP_RATE);
}

fn wanted_velocity(mob: &mut Mob, cx: Context, enemy: &Enemy, scroll: &Scroll, random: &mut Random) -> Vec2 {
    let (tuning, at, ship, speed) = (&cx.tuning.steering, enemy.at(), enemy.ship.at, mob.speed);
    let towards = |goal: Vec2| ((goal - at) * tuning.arrival_rate).clamp_length_max(speed);
    match mob.state {
        State::Chase(Chase::Approach) => (ship - at).normalize_or_zero() * speed,
        State::Chase(Chase::HoldOff) => {
            let circling = turned((at - ship).normalize_or(Vec2::Y), tuning.circling * mob.side);
            let direction = (circling + Vec2::Y * tuning.circling_lift).normalize_or(Vec2::Y);
            towards(onto_field(ship + direction * cx.tuning.mobs.hold_off, tuning.inset))
                * tuning.circling_pace
        }
        _ if mob.kind.patrol == PatrolMode::Anchored => {
            Vec2::NEG_Y * scroll.target().max(speed * tuning.anchored_pace)
        }
        State::Patrol(Patrol::Roam) => {
            if mob.goal.is_none_or(|goal| goal.distance(at) < tuning.roam_arrival) {
                let x = at.x + random.spread(tuning.roam_across);
                mob.goal = Some(onto_field(
                    Vec2::new(x, random.between((tuning.roam_lowest, FIELD.y))),
                    tuning.inset,
                ));
            }
            towards(mob.goal.unwrap_or(at)) * tuning.roam_pace
        }
        State::Leave => Vec2::new(at.x.signum() * tuning.leave_slant, 1.0) * speed.max(tuning.leave_speed),
        State::Appear => towards(onto_field(at, tuning.inset)),
        _ => Vec2::ZERO,
    }
}
