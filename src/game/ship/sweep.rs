//! Sweeps: the three bombs. Each is a moving shield that cancels bullets and burns enemies. The lance also
//! shatters rocks.

use glam::Vec2;

use super::State;
use crate::controls::{self, Hue};
use crate::event::EventKind;
use crate::field::{ARENA, TICK_SECONDS};
use crate::game::clock::{Timer, arch, ease};
use crate::game::enemy::{Foe, Health};
use crate::game::show::Cause;
use crate::game::stage::{Stage, each};
use crate::level::tuning::SweepShape;
use crate::orders::Capsule;

/// The longest capsule that the pools take, with room for rounding.
const LONGEST: f32 = 15.0;

pub struct Sweep {
    pub hue: Hue,
    pub timer: Timer,
    origin: Vec2,
    /// What it covers in this tick.
    pub area: Capsule,
}

impl Sweep {
    pub fn capsules(&self) -> Vec<Capsule> {
        self.area.split(LONGEST).collect()
    }
}

pub fn launch(stage: &mut Stage, wanted: controls::Sweep) {
    let level = stage.level.clone();
    let ship = &mut stage.ship;
    if !matches!(ship.state, State::Flying | State::Struck(_)) {
        return;
    }
    let fuller = |a: Hue, b: Hue| if ship.gauges[b as usize] > ship.gauges[a as usize] { b } else { a };
    let hue = match wanted {
        controls::Sweep::Of(hue) => hue,
        controls::Sweep::Fullest => Hue::ALL.into_iter().fold(Hue::Red, fuller),
    };
    let (gauge, sweeps) = (&mut ship.gauges[hue as usize], &level.tuning.sweeps);
    if *gauge < sweeps.cost {
        return stage.signal(EventKind::SweepRefused, stage.ship.cause());
    }
    *gauge -= sweeps.cost;
    ship.state = State::Flying;
    ship.protect(sweeps.shield);
    let (origin, tuning) = (ship.at(), &level.tuning.hues[hue]);
    stage.spawn((Sweep { hue, timer: Timer::of(tuning.lasts), origin, area: Capsule::circle(origin, 0.0) },));
    stage.stats.sweeps += 1;
    stage.signal(EventKind::Sweep(hue), Cause { colour: tuning.colour, ..Cause::at(origin) });
}

pub fn step(ecs: &mut hecs::World, stage: &mut Stage, foes: &[Foe]) {
    let level = stage.level.clone();
    let mut burns = Vec::new();
    each::<Sweep, (hecs::Entity, &mut Sweep)>(ecs, |(entity, sweep)| {
        if sweep.timer.step() {
            stage.despawn(entity);
        }
        let tuning = &level.tuning.hues[sweep.hue];
        sweep.area = area(tuning.sweep, sweep.origin, stage.ship.at(), sweep.timer.progress());
        stage.barrage.cancel_within(sweep.area);
        if matches!(tuning.sweep, SweepShape::Lance { .. }) {
            let pierced: Vec<_> =
                stage.world.rocks().filter(|rock| sweep.area.gap(rock.position) < 0.0).collect();
            pierced.iter().for_each(|rock| stage.world.shatter(rock.id));
        }
        let touched = |foe: &&Foe| foe.capsules.iter().any(|part| sweep.area.gap(part.from) < part.radius);
        let damage = tuning.damage * TICK_SECONDS;
        burns.extend(foes.iter().filter(|foe| foe.exposed).filter(touched).map(|foe| (foe.entity, damage)));
    });
    for (entity, damage) in burns {
        if let Ok(health) = ecs.query_one_mut::<&mut Health>(entity) {
            health.hurt(damage, &level.tuning.show);
        }
    }
}

fn area(shape: SweepShape, origin: Vec2, ship: Vec2, progress: f32) -> Capsule {
    match shape {
        SweepShape::Lance { radius } => {
            let reach = 2.0 * ARENA.y * ease(progress * 5.0);
            Capsule { from: ship, to: ship + Vec2::Y * reach, radius: radius * arch(progress).sqrt().sqrt() }
        }
        SweepShape::Ring { radius } => Capsule::circle(origin, radius * ease(progress * 1.6).sqrt()),
        SweepShape::Wall { depth } => {
            let start = origin.y - depth;
            let row = start + (ARENA.y - start) * progress;
            Capsule { from: Vec2::new(-ARENA.x, row), to: Vec2::new(ARENA.x, row), radius: depth / 2.0 }
        }
    }
}
