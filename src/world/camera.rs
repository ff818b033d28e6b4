//! A camera on a spring, kept out of the terrain.
//!
//! The ground has no caves, so the way out of it is always up: a ball is dropped from the sky onto the eye,
//! and the eye rides no lower than where it lands. A second ball, dropped where the eye is about to be, lets
//! the spring start climbing early, so the hard limit is seldom felt. Pulling the eye in towards its target
//! instead would fail whenever the target is itself inside a mountain, and would lose sight of the field.

use glam::Vec3;

use super::World;
use crate::field::TICK_SECONDS;

/// How far above the eye the ball starts: above any summit.
const DROP: f32 = 200.0;
/// Seconds that the spring looks ahead.
const FORESIGHT: f32 = 0.5;

#[derive(Clone, Copy, Debug)]
pub struct SpringCamera {
    eye: Vec3,
    velocity: Vec3,
}

impl SpringCamera {
    /// Makes a camera that is at rest at `eye`.
    pub fn new(eye: Vec3) -> Self {
        Self { eye, velocity: Vec3::ZERO }
    }

    /// Moves one tick towards `wanted`, and returns the eye. Call it after `World::step`.
    pub fn follow(&mut self, wanted: Vec3, world: &World) -> Vec3 {
        let (stiffness, radius) = (world.tuning.camera_stiffness, world.tuning.camera_radius);
        let lifted = |point: Vec3, radius: f32| {
            let landing = world.ground.cast_ball(point + Vec3::Y * DROP, Vec3::NEG_Y * DROP, radius);
            landing.map(|share| point.y + DROP * (1.0 - share))
        };
        let ahead = wanted + (self.velocity.with_y(0.0) + Vec3::NEG_Z * world.ground.speed()) * FORESIGHT;
        let goal = wanted.with_y(lifted(ahead, 2.0 * radius).unwrap_or(wanted.y));

        // The exact step of a critically damped spring, which is stable at any stiffness.
        let offset = self.eye - goal;
        let drive = (self.velocity + offset * stiffness) * TICK_SECONDS;
        let decay = libm::expf(-stiffness * TICK_SECONDS);
        self.eye = goal + (offset + drive) * decay;
        self.velocity = (self.velocity - drive * stiffness) * decay;

        if let Some(lowest) = lifted(self.eye, radius) {
            self.eye.y = lowest;
            self.velocity.y = self.velocity.y.max(0.0);
        }
        self.eye
    }
}
