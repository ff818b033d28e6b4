//! Three chains of capsules that absorb bullets. Each joint follows its own place in the weapon's formation,
//! the tip more lazily than the root, which is what makes them trail and whip.

use glam::Vec2;

use super::state::{Ship, entry};
use super::weapon::Guns;
use crate::controls::Hue;
use crate::game::context::Context;
use crate::game::ecs::{Parent, Query};
use crate::game::geometry::turned;
use crate::game::timer::{damping, mix};
use crate::game::transform::Transform;
use crate::interpolated::Interpolated;
use crate::level::Path;
use crate::level::tuning::TendrilTuning;
use crate::orders::Capsule;

const JOINTS: usize = 9;
/// The direction of a formation's curve is measured over this distance.
const TANGENT_STEP: f32 = 0.2;

#[derive(Clone, Copy, Debug)]
pub struct Tendril {
    pub hue: Hue,
    /// From the root to the tip.
    pub joints: Interpolated<[Vec2; JOINTS]>,
}

/// Where one tendril is wanted in this tick.
struct Goal<'a> {
    /// The curve is relative to the ship.
    curve: &'a Path,
    ship: Vec2,
    /// How many degrees the curve is turned round the ship.
    turn: f32,
    gauge: f32,
    /// The phase of the wave that runs down it, in radians.
    phase: f32,
}

pub fn update(
    mut tendrils: Query<(&mut Tendril, &Parent)>,
    ships: Query<(&Ship, &Guns, &Transform)>,
    cx: Context,
) {
    tendrils.for_each(|(tendril, parent)| {
        let Some((ship, guns, transform)) = ships.get(parent.0).filter(|(ship, ..)| ship.is_present()) else {
            return;
        };
        if ship.just_respawned {
            *tendril = Tendril::furled(tendril.hue, entry(&cx.tuning.ship));
        }
        let index = tendril.hue as usize;
        let goal = Goal {
            curve: &cx.level.formation(guns.weapon)[index],
            ship: transform.now.at,
            turn: cx.tuning.weapons[guns.weapon].orbit * cx.seconds(),
            gauge: ship.gauges[index],
            phase: cx.seconds() * cx.tuning.tendrils.wave_rate + index as f32,
        };
        tendril.follow(&goal, &cx.tuning.tendrils);
    });
}

impl Tendril {
    pub fn furled(hue: Hue, at: Vec2) -> Self {
        Self { hue, joints: Interpolated::at_rest([at; JOINTS]) }
    }

    pub fn capsules(&self, radius: f32) -> impl Iterator<Item = Capsule> {
        self.joints.now.windows(2).map(move |ends| Capsule { from: ends[0], to: ends[1], radius })
    }

    /// How far its middle moved in the last tick.
    pub fn moved(&self) -> Vec2 {
        self.joints.now[JOINTS / 2] - self.joints.before[JOINTS / 2]
    }

    fn follow(&mut self, goal: &Goal, tuning: &TendrilTuning) {
        self.joints.begin_tick();
        let length = goal.curve.length() * mix(&tuning.shortest, &1.0, goal.gauge);
        for (index, joint) in self.joints.now.iter_mut().enumerate() {
            let along = index as f32 / (JOINTS - 1) as f32;
            let point = goal.curve.at(along * length);
            let across = (point - goal.curve.at(along * length - TANGENT_STEP)).normalize_or_zero().perp();
            let wave = libm::sinf(goal.phase - along * std::f32::consts::TAU) * along * tuning.wave;
            let wanted = goal.ship + turned(point + across * wave, goal.turn);
            *joint += (wanted - *joint) * damping(mix(&tuning.root_follow, &tuning.tip_follow, along));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_gauge_sets_the_length() {
        let tuning = TendrilTuning {
            radius: 0.3,
            shortest: 0.4,
            root_follow: 60.0,
            tip_follow: 10.0,
            wave: 0.0,
            wave_rate: 0.0,
        };
        let curve = Path::through(&[Vec2::ZERO, Vec2::new(0.0, -10.0)]);
        for (gauge, length) in [(0.0, 4.0), (0.5, 7.0), (1.0, 10.0)] {
            let mut tendril = Tendril::furled(Hue::Red, Vec2::ZERO);
            let goal = Goal { curve: &curve, ship: Vec2::X, turn: 0.0, gauge, phase: 0.0 };
            (0..120).for_each(|_| tendril.follow(&goal, &tuning));
            assert!(tendril.joints.now[JOINTS - 1].distance(Vec2::new(1.0, -length)) < 1e-3);
        }
    }
}
