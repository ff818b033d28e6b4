//! Switching and firing the six weapons.

use std::sync::Arc;

use glam::Vec2;

use super::{State, targeting};
use crate::controls::{Controls, Switch, Weapon};
use crate::event::EventKind;
use crate::field::{self, TICK_SECONDS};
use crate::game::clock::Timer;
use crate::game::enemy::Foe;
use crate::game::geometry::turned;
use crate::game::show::Cause;
use crate::game::stage::Stage;
use crate::level::tuning::{Firing, Shots};
use crate::orders::{Change, ChangeKind, StyleId, Volley};

/// How far a beam's shot runs either side of the surface that the beam meets.
const BEAM_BITE: f32 = 0.75;

/// The Blade's beam in this tick.
#[derive(Clone, Copy, Debug)]
pub struct Beam {
    pub origin: Vec2,
    pub direction: Vec2,
    pub length: f32,
    pub width: f32,
}

pub fn switch(stage: &mut Stage, switch: Switch) {
    let (held, count) = (stage.ship.weapon, Weapon::ALL.len());
    stage.ship.weapon = match switch {
        Switch::Next => Weapon::ALL[(held as usize + 1) % count],
        Switch::Previous => Weapon::ALL[(held as usize + count - 1) % count],
        Switch::To(weapon) => weapon,
    };
    if stage.ship.weapon != held {
        stage.signal(EventKind::WeaponSwitched, stage.ship.cause());
    }
}

pub fn fire(stage: &mut Stage, controls: Controls, foes: &[Foe]) {
    let level = stage.level.clone();
    let (ship, weapon) = (stage.ship.at(), stage.ship.weapon);
    let target = targeting::pick(foes, ship, controls.stick.direction());
    stage.orders.shots.aim = target;
    stage.ship.beam = None;
    let loaded = stage.ship.reload.step();
    if !controls.fire || stage.ship.state != State::Flying {
        return;
    }

    let tuning = &level.tuning.weapons[weapon];
    let assist = if stage.options.aim_assist { level.tuning.ship.aim_assist } else { 0.0 };
    let heading =
        target.map(|at| field::heading_of(at - ship)).filter(|turn| turn.abs() < assist).unwrap_or(0.0);
    let style = level.styles.id(&tuning.style);
    let nose = ship + field::direction(heading) * stage.ship.figure.radius;
    match &tuning.fire {
        Firing::Shots(shots) if loaded => {
            stage.orders.shots.volleys.push(volley(shots, nose, heading, controls.focus, style));
            stage.stats.shots_fired += u64::from(shots.count);
        }
        Firing::Shots(_) => {}
        &Firing::Beam { range, width } => {
            let direction = field::direction(heading);
            let blocked = stage.world.raycast(nose, direction, range).map(|hit| hit.distance);
            let beam = Beam { origin: nose, direction, length: blocked.unwrap_or(range), width };
            // It burns through enemies. Where it enters each, and where it ends on cover, a short shot takes
            // the hit through the pool's queries like any other.
            let entries = foes.iter().filter(|foe| foe.exposed).filter_map(|foe| foe.met_by(nose, direction));
            for distance in entries.filter(|distance| *distance < beam.length).chain(blocked) {
                let start = nose + direction * (distance - BEAM_BITE);
                let speed = 2.0 * BEAM_BITE / TICK_SECONDS;
                stage.orders.shots.volleys.push(Volley::single(start, heading, speed, style, 1));
            }
            stage.ship.beam = Some(beam);
            stage.stats.shots_fired += u64::from(loaded);
        }
    }
    if loaded {
        stage.ship.reload = Timer::of_ticks(tuning.every_ticks);
        let colour = level.styles[style].colour;
        stage.signal(EventKind::Fired(weapon), Cause { colour, ..Cause::at(nose) });
    }
}

fn volley(shots: &Shots, nose: Vec2, heading: f32, focused: bool, style: StyleId) -> Volley {
    let gaps = shots.count.saturating_sub(1) as f32;
    let spread = if focused { shots.focused_spread } else { shots.spread };
    let origin_step = turned(Vec2::X * shots.spacing, heading);
    let life = field::ticks(shots.range / shots.speed) as u16;
    let home = |rate| Arc::from([Change { at: 0, over: life.max(1), kind: ChangeKind::Home(rate) }]);
    Volley {
        count: shots.count,
        origin: nose - origin_step * gaps / 2.0,
        origin_step,
        heading: heading - spread / 2.0,
        heading_step: spread / gaps.max(1.0),
        motion: shots.homing.map(home),
        ..Volley::single(nose, heading, shots.speed, style, life)
    }
}
