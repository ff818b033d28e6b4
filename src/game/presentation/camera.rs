//! The camera: where a level's cues put it, and the close-up of a dying boss.

use glam::{FloatExt, Vec3};

use super::framing::{self, Framing};
use crate::game::timer::{Blend, damping};
use crate::interpolated::Interpolated;
use crate::level::CameraMove;
use crate::level::tuning::ShowTuning;
use crate::scene::Camera;
use crate::world::{SpringCamera, World};

/// How quickly, each second, the close-up takes over and gives way.
const CLOSE_UP_RATE: f32 = 2.5;

pub struct CameraRig {
    framing: Blend<Framing>,
    spring: SpringCamera,
    close_up: CloseUp,
    camera: Interpolated<Camera>,
}

#[derive(Clone, Copy, Default)]
struct CloseUp {
    subject: Vec3,
    radius: f32,
    progress: f32,
    /// Whether it was asked for in this tick.
    wanted: bool,
    /// How far it has taken over from the level's camera, from 0 to 1.
    share: f32,
}

impl CameraRig {
    pub fn new(tuning: &ShowTuning) -> Self {
        let framing = Framing::of(&CameraMove::default(), tuning);
        let camera = framing.camera(tuning.margin);
        Self {
            framing: Blend::settled(framing),
            spring: SpringCamera::new(camera.eye),
            close_up: CloseUp::default(),
            camera: Interpolated::at_rest(camera),
        }
    }

    /// A move that takes no time is a cut.
    pub fn start_move(&mut self, wanted: &CameraMove, tuning: &ShowTuning) {
        self.framing.retarget(Framing::of(wanted, tuning), wanted.over, Framing::mix);
        if self.framing.timer.is_up() {
            let camera = self.framing.to.camera(tuning.margin);
            (self.camera, self.spring) = (Interpolated::at_rest(camera), SpringCamera::new(camera.eye));
        }
    }

    pub fn close_up(&mut self, subject: Vec3, radius: f32, progress: f32) {
        self.close_up = CloseUp { subject, radius, progress, wanted: true, share: self.close_up.share };
    }

    pub fn step(&mut self, world: &World, tuning: &ShowTuning) {
        self.framing.timer.step();
        let close_up = &mut self.close_up;
        close_up.share +=
            (f32::from(std::mem::take(&mut close_up.wanted)) - close_up.share) * damping(CLOSE_UP_RATE);
        let distance = close_up.radius * tuning.finishing_distance;
        let near = framing::close_up(close_up.subject, distance, close_up.progress, tuning.fov);
        let far = self.framing.value(Framing::mix).camera(tuning.margin);
        let wanted = far.lerp(&near, close_up.share.smoothstep(0.0, 1.0));
        self.camera.push(Camera { eye: self.spring.follow(wanted.eye, world), ..wanted });
    }

    /// At a `fraction` of 0 it is as it was a tick ago, and at 1 as it is now.
    pub fn between(&self, fraction: f32) -> Camera {
        self.camera.before.lerp(&self.camera.now, fraction)
    }
}
