//! How a body turns, banks and grows back to its size as it moves.

use glam::Vec2;

use crate::field::{self, TICK_SECONDS};
use crate::game::timer::damping;
use crate::game::transform::Transform;
use crate::level::tuning::MobTuning;
use crate::level::{Facing, Figure};

/// Degrees of bank for each unit a second of sideways speed, at radius 1.
const BANK: f32 = 2.2;
const STEEPEST_BANK: f32 = 55.0;
/// How quickly, each second, the bank is reached.
const BANK_RATE: f32 = 6.0;
/// Turning by this many degrees a second banks it as much as sliding by one unit a second.
const TURN_PER_SLIDE: f32 = 6.0;

/// Call it after the body has moved.
pub fn update(transform: &mut Transform, figure: &Figure, ship: Vec2, tuning: &MobTuning) {
    let (velocity, rate) = (transform.velocity(), tuning.turn_rate / figure.radius.max(1.0));
    match figure.facing {
        Facing::Travel if velocity.length() > tuning.cruising => {
            transform.turn_towards(field::heading_of(velocity), rate);
        }
        Facing::Travel | Facing::Ship => {
            transform.turn_towards(field::heading_of(ship - transform.now.at), rate)
        }
        Facing::Down => transform.turn_towards(180.0, rate),
        Facing::Spin(degrees) => {
            transform.now.heading = (transform.now.heading + degrees * TICK_SECONDS) % 360.0
        }
    }
    transform.now.scale += (figure.scale - transform.now.scale) * damping(tuning.growth_rate);
    bank(transform, figure);
}

fn bank(transform: &mut Transform, figure: &Figure) {
    let sideways = field::direction(transform.now.heading + 90.0).dot(transform.velocity());
    let turning =
        field::shortest_turn(transform.before.heading, transform.now.heading) / TICK_SECONDS / TURN_PER_SLIDE;
    let lean = if matches!(figure.facing, Facing::Spin(_)) { sideways } else { sideways + turning };
    let bank = (lean * BANK / figure.radius.max(1.0)).clamp(-STEEPEST_BANK, STEEPEST_BANK);
    transform.now.bank += field::shortest_turn(transform.now.bank, bank) * damping(BANK_RATE);
}
