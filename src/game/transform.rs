//! Where an entity is, which way it faces and how large it is.

use glam::{Affine3A, Quat, Vec2, Vec3};

use crate::field::{self, TICK_SECONDS};
use crate::interpolated::Interpolated;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Placement {
    pub at: Vec2,
    /// The height above the plane at which it is drawn. It reaches play only under `Rules::wreckage_shares_physics`.
    pub height: f32,
    pub heading: f32,
    /// Degrees of roll, right wing down. It reaches play only under `Rules::wreckage_shares_physics`.
    pub bank: f32,
    /// Scales its hitbox as well as its picture.
    pub scale: f32,
}

pub type Transform = Interpolated<Placement>;

impl Placement {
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

impl Transform {
    pub fn new(at: Vec2, heading: f32, scale: f32) -> Self {
        Self::at_rest(Placement { at, height: 0.0, heading, bank: 0.0, scale })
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

    /// At a `fraction` of 0 it is as it was a tick ago, and at 1 as it is now. Below 0 it extrapolates.
    pub fn between(&self, fraction: f32) -> Placement {
        let (before, now) = (self.before, self.now);
        let mix = |from: f32, to: f32| from + (to - from) * fraction;
        Placement {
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
        let mut place = Transform::new(Vec2::new(3.0, 4.0), 90.0, 1.0).now;
        assert!(place.pose().transform_point3(Vec3::NEG_Z).distance(Vec3::new(4.0, 0.0, -4.0)) < 1e-5);
        place.bank = 90.0;
        assert!(place.pose().transform_vector3(Vec3::X).distance(Vec3::NEG_Y) < 1e-5);
    }

    #[test]
    fn drawing_between_ticks_turns_the_short_way() {
        let mut transform = Transform::new(Vec2::ZERO, 350.0, 1.0);
        (transform.now.at, transform.now.heading) = (Vec2::new(2.0, 0.0), 10.0);
        let halfway = transform.between(0.5);
        assert_eq!((halfway.at, halfway.heading), (Vec2::X, 360.0));
    }
}
