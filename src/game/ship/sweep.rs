//! Sweeps: the three bombs. Each is a moving shield that cancels bullets and burns enemies. The lance also
//! shatters rocks.

use glam::{FloatExt, Vec2};
use hecs::Entity;

use super::state::{ShipParts, State};
use crate::controls::{self, Controls, Hue};
use crate::event::EventKind;
use crate::field::{ARENA, TICK_SECONDS};
use crate::game::barrage::Barrage;
use crate::game::context::Context;
use crate::game::cosmetics::{Cosmetics, EventSource};
use crate::game::ecs::{Commands, Query};
use crate::game::geometry::LARGEST_CAPSULE;
use crate::game::health::Health;
use crate::game::hitbox::Hitbox;
use crate::game::score::Stats;
use crate::game::timer::{Timer, arch};
use crate::level::tuning::{SweepShape, SweepTuning};
use crate::orders::Capsule;
use crate::world::World;

pub struct Sweep {
    pub hue: Hue,
    pub timer: Timer,
    /// Where the ship was when it launched it.
    origin: Vec2,
    /// What it covers in this tick.
    pub area: Capsule,
}

impl Sweep {
    pub fn capsules(&self) -> Vec<Capsule> {
        self.area.split(LARGEST_CAPSULE).collect()
    }
}

pub fn launch(
    mut ship: Query<ShipParts>,
    cx: Context,
    controls: Controls,
    stats: &mut Stats,
    commands: &mut Commands,
    cosmetics: &mut Cosmetics,
) {
    let (ship, transform, figure) = ship.single_mut();
    let Some(wanted) = controls.sweep.filter(|_| matches!(ship.state, State::Flying | State::Struck(_)))
    else {
        return;
    };
    let fuller = |a: Hue, b: Hue| if ship.gauges[b as usize] > ship.gauges[a as usize] { b } else { a };
    let hue = match wanted {
        controls::Sweep::Of(hue) => hue,
        controls::Sweep::Fullest => Hue::ALL.into_iter().fold(Hue::Red, fuller),
    };
    let gauge = &mut ship.gauges[hue as usize];
    if *gauge < cx.tuning.sweeps.cost {
        return cosmetics.event(EventKind::SweepRefused, EventSource::of(transform, figure));
    }
    *gauge -= cx.tuning.sweeps.cost;
    ship.state = State::Flying;
    ship.protect(cx.tuning.sweeps.shield);
    let (origin, tuning) = (transform.now.at, &cx.tuning.hues[hue]);
    commands.spawn_actor((Sweep {
        hue,
        timer: Timer::of(tuning.lasts),
        origin,
        area: Capsule::circle(origin, 0.0),
    },));
    stats.sweeps += 1;
    cosmetics.event(EventKind::Sweep(hue), EventSource::coloured(origin, tuning.colour));
}

pub fn update(
    mut sweeps: Query<(Entity, &mut Sweep)>,
    mut enemies: Query<(&Hitbox, &mut Health)>,
    cx: Context,
    ship: Vec2,
    barrage: &mut Barrage,
    world: &mut World,
    commands: &mut Commands,
) {
    sweeps.for_each(|(entity, sweep)| {
        if sweep.timer.step() {
            commands.despawn(entity);
        }
        let tuning = &cx.tuning.hues[sweep.hue];
        let area = area(tuning.sweep, &cx.tuning.sweeps, sweep.origin, ship, sweep.timer.progress());
        sweep.area = area;
        barrage.cancel_within(area);
        if matches!(tuning.sweep, SweepShape::Lance { .. }) {
            let pierced: Vec<_> = world.rocks().filter(|rock| area.gap(rock.position) < 0.0).collect();
            pierced.iter().for_each(|rock| world.shatter(rock.id));
        }
        enemies.for_each(|(hitbox, health)| {
            if hitbox.exposed && hitbox.capsules.iter().any(|part| area.gap(part.from) < part.radius) {
                health.hurt(tuning.damage * TICK_SECONDS);
            }
        });
    });
}

fn area(shape: SweepShape, tuning: &SweepTuning, origin: Vec2, ship: Vec2, progress: f32) -> Capsule {
    // Each square root makes a curve from 0 to 1 rise more steeply at its start.
    let steepened = |share: f32, roots: u8| (0..roots).fold(share, |share, _| share.sqrt());
    match shape {
        SweepShape::Lance { radius } => {
            let reach = 2.0 * ARENA.y * (progress * tuning.lance_growth).smoothstep(0.0, 1.0);
            let radius = radius * steepened(arch(progress), tuning.lance_snap);
            Capsule { from: ship, to: ship + Vec2::Y * reach, radius }
        }
        SweepShape::Ring { radius } => {
            let grown = (progress * tuning.ring_growth).smoothstep(0.0, 1.0);
            Capsule::circle(origin, radius * steepened(grown, tuning.ring_snap))
        }
        SweepShape::Wall { depth } => {
            let start = origin.y - depth;
            let row = start + (ARENA.y - start) * progress;
            Capsule { from: Vec2::new(-ARENA.x, row), to: Vec2::new(ARENA.x, row), radius: depth / 2.0 }
        }
    }
}
