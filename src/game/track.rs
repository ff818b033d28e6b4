//! Where a thing is now and where it was a tick ago, which is all that drawing between ticks needs.

use glam::{Affine3A, Quat, Vec2, Vec3};

use crate::field::{self, TICK_SECONDS};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Place {
    pub at: Vec2,
    /// Above the plane. Only for show: play takes no notice of it.
    pub height: f32,
    pub heading: f32,
    /// Degrees of roll, right wing down.
    pub bank: f32,
    pub scale: f32,
}

#[derive(Clone, Copy, Debug)]
pub struct Track {
    pub now: Place,
    pub before: Place,
}

impl Place {
    pub fn position(&self) -> Vec3 {
        field::to_world(self.at) + Vec3::Y * self.height
    }

    pub fn pose(&self) -> Affine3A {
        let rotation = Quat::from_rotation_y(-self.heading.to_radians())
            * Quat::from_rotation_z(-self.bank.to_radians());
        // A pose of no size has no inverse, which normals need.
        Affine3A::from_scale_rotation_translation(
            Vec3::splat(self.scale.max(1e-3)),
            rotation,
            self.position(),
        )
    }
}

impl Track {
    pub fn new(at: Vec2, heading: f32, scale: f32) -> Self {
        let now = Place { at, height: 0.0, heading, bank: 0.0, scale };
        Self { now, before: now }
    }

    pub fn begin_tick(&mut self) {
        self.before = self.now;
    }

    /// Moves without passing through the places between.
    pub fn jump(&mut self, to: Vec2) {
        self.now.at = to;
        self.before.at = to;
    }

    pub fn moved(&self) -> Vec2 {
        self.now.at - self.before.at
    }

    pub fn velocity(&self) -> Vec2 {
        self.moved() / TICK_SECONDS
    }

    /// Turns the short way by at most `rate` degrees a second.
    pub fn turn_towards(&mut self, heading: f32, rate: f32) {
        let most = rate * TICK_SECONDS;
        self.now.heading += field::shortest_turn(self.now.heading, heading).clamp(-most, most);
    }

    /// 0 is a tick ago and 1 is now; below 0 it carries the motion further back.
    pub fn between(&self, fraction: f32) -> Place {
        let (before, now) = (self.before, self.now);
        let mix = |from: f32, to: f32| from + (to - from) * fraction;
        Place {
            at: before.at.lerp(now.at, fraction),
            height: mix(before.height, now.height),
            heading: before.heading + field::shortest_turn(before.heading, now.heading) * fraction,
            bank: before.bank + field::shortest_turn(before.bank, now.bank) * fraction,
            scale: mix(before.scale, now.scale),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pose_points_the_nose_along_the_heading_and_dips_the_right_wing() {
        let mut place = Track::new(Vec2::new(3.0, 4.0), 90.0, 1.0).now;
        assert!(place.pose().transform_point3(Vec3::NEG_Z).distance(Vec3::new(4.0, 0.0, -4.0)) < 1e-5);
        place.bank = 90.0;
        assert!(place.pose().transform_vector3(Vec3::X).distance(Vec3::NEG_Y) < 1e-5);
    }

    #[test]
    fn drawing_between_ticks_turns_the_short_way() {
        let mut track = Track::new(Vec2::ZERO, 350.0, 1.0);
        (track.now.at, track.now.heading) = (Vec2::new(2.0, 0.0), 10.0);
        let halfway = track.between(0.5);
        assert_eq!((halfway.at, halfway.heading), (Vec2::X, 360.0));
    }
}
