//! Switching and firing the weapons.

use std::sync::Arc;

use glam::Vec2;

use super::state::{Ship, State};
use super::targeting;
use crate::controls::{Controls, Switch, Weapon};
use crate::event::EventKind;
use crate::field::{self, TICK_SECONDS};
use crate::game::beam::Beam;
use crate::game::context::Context;
use crate::game::cosmetics::{Cosmetics, EventSource};
use crate::game::ecs::Query;
use crate::game::geometry::turned;
use crate::game::hitbox::Hitbox;
use crate::game::timer::Timer;
use crate::game::transform::Transform;
use crate::level::Figure;
use crate::level::tuning::{FireMode, Shots};
use crate::orders::{Change, ChangeKind, PoolOrders, StyleId, Volley};
use crate::world::World;

/// The ship's armament.
pub struct Guns {
    pub weapon: Weapon,
    /// The beam that it fires in this tick, if it does.
    pub beam: Option<Beam>,
    reload: Timer,
}

impl Guns {
    pub fn new(cx: Context) -> Self {
        Self { weapon: cx.tuning.weapons.first(), beam: None, reload: Timer::default() }
    }
}

/// Goes round the weapons that the tuning has, so that a replay never meets one that was added after it.
pub fn switch(
    mut ship: Query<(&mut Guns, &Transform, &Figure)>,
    cx: Context,
    controls: Controls,
    cosmetics: &mut Cosmetics,
) {
    let Some(switch) = controls.switch else { return };
    let (guns, transform, figure) = ship.single_mut();
    let weapons: Vec<Weapon> = cx.tuning.weapons.all().collect();
    let index_of = |wanted| weapons.iter().position(|weapon| *weapon == wanted);
    let held = index_of(guns.weapon).unwrap_or(0);
    let next = match switch {
        Switch::Next => (held + 1) % weapons.len(),
        Switch::Previous => (held + weapons.len() - 1) % weapons.len(),
        Switch::To(weapon) => index_of(weapon).unwrap_or(held),
    };
    if next != held {
        guns.weapon = weapons[next];
        cosmetics.event(EventKind::WeaponSwitched, EventSource::of(transform, figure));
    }
}

/// Returns how many shots it fired.
pub fn fire(
    mut ship: Query<(&Ship, &mut Guns, &Transform, &Figure)>,
    enemies: Query<&Hitbox>,
    cx: Context,
    controls: Controls,
    world: &World,
    orders: &mut PoolOrders,
    cosmetics: &mut Cosmetics,
) -> u32 {
    let (ship, guns, transform, figure) = ship.single_mut();
    let (at, enemies) = (transform.now.at, enemies.iter().filter(|enemy| enemy.exposed).collect::<Vec<_>>());
    let target = targeting::pick(&enemies, at, controls.stick.direction(), cx.tuning.ship.lock_cosine);
    orders.aim = target;
    guns.beam = None;
    let loaded = guns.reload.step();
    if !controls.fire || ship.state != State::Flying {
        return 0;
    }

    let tuning = &cx.tuning.weapons[guns.weapon];
    let assist = if cx.options.aim_assist { cx.tuning.ship.aim_assist } else { 0.0 };
    let heading =
        target.map(|target| field::heading_of(target - at)).filter(|turn| turn.abs() < assist).unwrap_or(0.0);
    let (style, direction) = (cx.level.styles.id(&tuning.style), field::direction(heading));
    let nose = at + direction * figure.radius;
    if loaded {
        guns.reload = Timer::of_ticks(tuning.every_ticks);
        cosmetics
            .event(EventKind::Fired(guns.weapon), EventSource::coloured(nose, cx.level.styles[style].colour));
    }
    match &tuning.fire {
        FireMode::Shots(shots) if loaded => {
            orders.volleys.push(volley(shots, nose, heading, controls.focus, style));
            shots.count
        }
        FireMode::Shots(_) => 0,
        &FireMode::Beam { range, width } => {
            let blocked = world.raycast(nose, direction, range).map(|hit| hit.distance);
            let beam = Beam { origin: nose, direction, length: blocked.unwrap_or(range), width };
            // It burns through enemies. Where it enters each, and where it ends on cover, a short shot takes
            // the hit through the pool's queries like any other.
            let entries = enemies.iter().filter_map(|enemy| enemy.raycast(nose, direction));
            let bite = cx.tuning.ship.beam_bite;
            for distance in entries.filter(|distance| *distance < beam.length).chain(blocked) {
                let start = nose + direction * (distance - bite);
                orders.volleys.push(Volley::single(start, heading, 2.0 * bite / TICK_SECONDS, style, 1));
            }
            guns.beam = Some(beam);
            loaded.into()
        }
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
