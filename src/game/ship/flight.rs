//! Flying, being destroyed and coming back.

use super::state::{Ship, ShipParts, State, entry};
use crate::controls::Controls;
use crate::event::EventKind;
use crate::field::TICK_SECONDS;
use crate::game::barrage::Barrage;
use crate::game::context::Context;
use crate::game::cosmetics::{Cosmetics, EventSource};
use crate::game::ecs::Query;
use crate::game::geometry::onto_field;
use crate::game::score::Score;
use crate::game::timer::{Timer, damping};
use crate::game::transform::Placement;
use crate::game::wreck;
use crate::level::tuning::ShipTuning;
use crate::world::World;

/// How quickly, each second, the ship is drawn rolling into a turn.
const BANK_RATE: f32 = 12.0;

/// Losing a ship leaves wreckage, resets the multiplier and cancels the enemies' bullets.
pub fn update(
    mut ship: Query<ShipParts>,
    cx: Context,
    controls: Controls,
    score: &mut Score,
    barrage: &mut Barrage,
    world: &mut World,
    cosmetics: &mut Cosmetics,
) {
    let (tuning, (ship, transform, figure)) = (&cx.tuning.ship, ship.single_mut());
    ship.shield.step();
    match &mut ship.state {
        State::Flying => fly(ship, &mut transform.now, controls, tuning),
        State::Struck(window) if window.is_up() => {
            (ship.lives, ship.just_fell) = (ship.lives - 1, true);
            ship.state =
                if ship.lives == 0 { State::Lost } else { State::Wrecked(Timer::of(tuning.respawn_after)) };
            wreck::spawn(cx, transform, figure, None, world);
            cosmetics.event(EventKind::ShipDestroyed, EventSource::of(transform, figure));
            score.multiplier = 1.0;
            barrage.clear();
        }
        State::Struck(window) => _ = window.step(),
        State::Wrecked(wait) => {
            if wait.step() {
                ship.respawn(cx, transform, figure, cosmetics);
            }
        }
        State::Entering(timer) => {
            let arrived = timer.step();
            transform.now.at = entry(tuning).lerp(tuning.start, timer.eased());
            if arrived {
                ship.state = State::Flying;
            }
        }
        State::Lost => {}
    }
}

fn fly(ship: &mut Ship, place: &mut Placement, controls: Controls, tuning: &ShipTuning) {
    let speed = tuning.speed * if controls.focus { tuning.focus_speed } else { 1.0 };
    let velocity = controls.stick.direction() * speed;
    place.at = onto_field(place.at + (velocity + ship.shove) * TICK_SECONDS, tuning.hit_radius);
    place.bank += (tuning.bank * velocity.x / tuning.speed - place.bank) * damping(BANK_RATE);
    ship.shove *= 1.0 - damping(tuning.shove_drag);
    ship.focused = controls.focus;
}
