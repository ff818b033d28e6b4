//! Three chains of capsules that absorb bullets. Each joint follows its own place in the weapon's formation,
//! the tip more lazily than the root, which is what makes them trail and whip.

use glam::Vec2;

use crate::game::clock::{closing, mix};
use crate::game::geometry::turned;
use crate::level::Path;
use crate::level::tuning::TendrilTuning;
use crate::orders::Capsule;

const JOINTS: usize = 9;

#[derive(Clone, Copy, Debug)]
pub struct Tendril {
    pub joints: [Vec2; JOINTS],
    pub before: [Vec2; JOINTS],
}

/// Where one tendril is wanted in this tick.
pub struct Stance<'a> {
    /// Relative to the ship.
    pub curve: &'a Path,
    pub ship: Vec2,
    /// Degrees round the ship.
    pub turn: f32,
    pub gauge: f32,
    /// Radians along the wave that runs down it.
    pub phase: f32,
}

impl Tendril {
    pub fn furled(at: Vec2) -> Self {
        Self { joints: [at; JOINTS], before: [at; JOINTS] }
    }

    pub fn follow(&mut self, stance: &Stance, tuning: &TendrilTuning) {
        self.before = self.joints;
        let length = stance.curve.length() * mix(&tuning.shortest, &1.0, stance.gauge);
        for (index, joint) in self.joints.iter_mut().enumerate() {
            let along = index as f32 / (JOINTS - 1) as f32;
            let point = stance.curve.at(along * length);
            let across = (point - stance.curve.at(along * length - 0.2)).normalize_or_zero().perp();
            let wave = libm::sinf(stance.phase - along * std::f32::consts::TAU) * along * tuning.wave;
            let wanted = stance.ship + turned(point + across * wave, stance.turn);
            *joint += (wanted - *joint) * closing(mix(&tuning.root_follow, &tuning.tip_follow, along));
        }
    }

    pub fn capsules(&self, radius: f32) -> impl Iterator<Item = Capsule> {
        self.joints.windows(2).map(move |ends| Capsule { from: ends[0], to: ends[1], radius })
    }

    /// How far its middle moved in the last tick.
    pub fn moved(&self) -> Vec2 {
        self.joints[JOINTS / 2] - self.before[JOINTS / 2]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_gauge_sets_the_length() {
        let tuning =
            TendrilTuning { radius: 0.3, shortest: 0.4, root_follow: 60.0, tip_follow: 10.0, wave: 0.0 };
        let curve = Path::through(&[Vec2::ZERO, Vec2::new(0.0, -10.0)]);
        for (gauge, length) in [(0.0, 4.0), (0.5, 7.0), (1.0, 10.0)] {
            let mut tendril = Tendril::furled(Vec2::ZERO);
            let stance = Stance { curve: &curve, ship: Vec2::X, turn: 0.0, gauge, phase: 0.0 };
            (0..120).for_each(|_| tendril.follow(&stance, &tuning));
            assert!(tendril.joints[JOINTS - 1].distance(Vec2::new(1.0, -length)) < 1e-3);
        }
    }
}
