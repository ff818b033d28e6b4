//! Carries out the acts of a routine, one after another.

use glam::{FloatExt, Vec2};

use super::routine::{Enemy, Routine};
use super::summons;
use crate::event::EventKind;
use crate::field::{self, FIELD, TICK_SECONDS};
use crate::game::actions::{Actions, Suction};
use crate::game::context::Context;
use crate::game::danger::Danger;
use crate::game::geometry::onto_field;
use crate::game::hazard;
use crate::game::timer::arch;
use crate::level::{Act, Strike};
use crate::orders::Capsule;

/// Runs one tick of a routine, and says whether its last act is done.
pub fn step(routine: &mut Routine, cx: Context, enemy: &mut Enemy, actions: &mut Actions) -> bool {
    let acts = routine.acts.clone();
    while let Some(act) = acts.get(routine.index) {
        if !perform(act, routine, cx, enemy, actions) {
            routine.elapsed += 1;
            break;
        }
        (routine.index, routine.elapsed) = (routine.index + 1, 0);
    }
    routine.background.retain_mut(|running| {
        !enemy.fire_with(|muzzle, ship| actions.barrage.fire(running, muzzle, ship.at))
    });
    routine.index == acts.len()
}

/// Says whether the act is done.
fn perform(act: &Act, routine: &mut Routine, cx: Context, enemy: &mut Enemy, actions: &mut Actions) -> bool {
    let (tuning, at, starting) = (&cx.tuning.acts, enemy.at(), routine.elapsed == 0);
    let seconds = match act {
        Act::Fire(pattern) => {
            let running = routine.awaited.get_or_insert_with(|| actions.barrage.start(pattern, enemy.side));
            let finished = enemy.fire_with(|muzzle, ship| actions.barrage.fire(running, muzzle, ship.at));
            return routine.awaited.take_if(|_| finished).is_some();
        }
        Act::Strike(strike) => return dash(strike, routine, cx, enemy, actions),
        Act::Wait(seconds) => *seconds,
        Act::Charge(seconds) => {
            if starting {
                actions.cosmetics.event(EventKind::Telegraph, enemy.source());
            }
            let swell = tuning.charge_swell * arch(routine.progress(*seconds));
            enemy.transform.now.scale = enemy.figure.scale * (1.0 + swell);
            *seconds
        }
        Act::Move { to, over } => {
            if starting {
                (routine.from, routine.to) = (at, *to * Vec2::new(enemy.side, 1.0));
            }
            enemy.transform.now.at =
                routine.from.lerp(routine.to, routine.progress(*over).smoothstep(0.0, 1.0));
            *over
        }
        Act::Track(seconds) => {
            let gap = onto_field(enemy.ship.at, enemy.figure.radius).x - at.x;
            enemy.transform.now.at.x +=
                (gap * tuning.track_rate).clamp(-enemy.speed, enemy.speed) * TICK_SECONDS;
            *seconds
        }
        Act::Warp => {
            warp(routine, cx, enemy, actions);
            cx.tuning.bosses.warp
        }
        Act::Eat { heal, over } => {
            let (summoner, reach) = (enemy.entity, enemy.figure.radius);
            actions.suctions.push(Suction { summoner, mouth: at, reach, heal: *heal });
            *over
        }
        // The rest start something that keeps its own time.
        Act::Start(pattern) => {
            routine.background.push(actions.barrage.start(pattern, enemy.side));
            0.0
        }
        Act::Rain(rain) => {
            hazard::spawn_rain(cx, rain, actions.commands);
            0.0
        }
        Act::Spikes(spikes) => {
            hazard::spawn_spikes(cx, spikes, (at, enemy.figure.radius), enemy.ship.at, actions.commands);
            0.0
        }
        Act::Wall(wall) => {
            hazard::spawn_wall(cx, wall, actions);
            0.0
        }
        Act::Summon { enemy: kind, count } => {
            summons::summon(cx, enemy, kind, *count, actions.commands, actions.cosmetics);
            0.0
        }
    };
    routine.elapsed >= field::ticks(seconds)
}

fn warp(routine: &mut Routine, cx: Context, enemy: &mut Enemy, actions: &mut Actions) {
    let (tuning, seconds, radius) = (&cx.tuning.acts, cx.tuning.bosses.warp, enemy.figure.radius);
    if routine.elapsed == 0 {
        let far_side = if enemy.ship.at.x > 0.0 { -1.0 } else { 1.0 };
        let x = far_side * actions.random.between(tuning.warp_across) * FIELD.x;
        routine.to = onto_field(Vec2::new(x, actions.random.between(tuning.warp_up) * FIELD.y), radius);
        actions.cosmetics.event(EventKind::Warp, enemy.source());
    }
    let progress = routine.progress(seconds);
    actions.dangers.push(Danger::warning(Capsule::circle(routine.to, radius), progress));
    let vanished = (arch(progress) * tuning.warp_shrink).smoothstep(0.0, 1.0);
    enemy.transform.now.scale = enemy.figure.scale * (1.0 - vanished);
    if routine.elapsed == field::ticks(seconds) / 2 {
        enemy.transform.jump(routine.to);
        actions.cosmetics.event(EventKind::Warp, enemy.source());
    }
}

/// Says whether the strike's last dash is done.
fn dash(
    strike: &Strike,
    routine: &mut Routine,
    cx: Context,
    enemy: &mut Enemy,
    actions: &mut Actions,
) -> bool {
    let tuning = &cx.tuning.acts;
    let (warning, dash) = (field::ticks(strike.warning), field::ticks(strike.over).max(1));
    let tick = routine.elapsed % (warning + dash);
    if tick == 0 {
        routine.from = enemy.at();
        let to_ship = enemy.ship.at - routine.from;
        let reach = (to_ship.length() + tuning.strike_overshoot).min(strike.reach);
        routine.to =
            onto_field(routine.from + to_ship.normalize_or(Vec2::NEG_Y) * reach, tuning.strike_inset);
        actions.cosmetics.event(EventKind::Telegraph, enemy.source());
    }
    let travelled = ((tick + 1).saturating_sub(warning) as f32 / dash as f32).smoothstep(0.0, 1.0);
    enemy.transform.now.at = routine.from.lerp(routine.to, travelled);
    let lane = Capsule { from: enemy.at(), to: routine.to, radius: enemy.figure.radius };
    actions.dangers.push(Danger::warning(lane, tick as f32 / warning.max(1) as f32));
    if let Some(pattern) = strike.then.as_ref().filter(|_| tick + 1 == warning + dash) {
        routine.background.push(actions.barrage.start(pattern, enemy.side));
    }
    routine.elapsed + 1 >= strike.times * (warning + dash)
}
