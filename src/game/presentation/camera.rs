//! The camera: where a level's cues put it, and the close-up of a dying boss.

use glam::{FloatExt, Vec3};

use super::comfort::{Comfort, Stabiliser};
use super::framing::{self, Framing};
use crate::game::context::Context;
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
    stabiliser: Stabiliser,
    /// Whether a cue has cut in this tick.
    is_cutting: bool,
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
            stabiliser: Stabiliser::new(framing),
            is_cutting: false,
            spring: SpringCamera::new(camera.eye),
            close_up: CloseUp::default(),
            camera: Interpolated::at_rest(camera),
        }
    }

    /// A move that takes no time is a cut. In the first tick it sets the scene, whatever the settings.
    pub fn start_move(&mut self, cx: Context, wanted: &CameraMove, comfort: Comfort) {
        let target = Framing::of(wanted, &cx.tuning.show);
        self.framing.retarget(target, wanted.over, Framing::mix);
        self.stabiliser.observe(target, cx.tick);
        if self.framing.timer.is_up() && cx.tick == 0 {
            self.stabiliser = Stabiliser::new(target);
            self.cut_to(target, &cx.tuning.show);
        } else if self.framing.timer.is_up() && self.stabiliser.allows_cuts(comfort) {
            self.is_cutting = true;
        }
    }

    pub fn close_up(&mut self, subject: Vec3, radius: f32, progress: f32) {
        self.close_up = CloseUp { subject, radius, progress, wanted: true, share: self.close_up.share };
    }

    pub fn step(&mut self, cx: Context, world: &World, comfort: Comfort) {
        let tuning = &cx.tuning.show;
        self.framing.timer.step();
        let framing = self.stabiliser.step(self.framing.value(Framing::mix), cx.tick, comfort);
        if std::mem::take(&mut self.is_cutting) {
            self.cut_to(framing, tuning);
        }
        let close_up = &mut self.close_up;
        close_up.share +=
            (f32::from(std::mem::take(&mut close_up.wanted)) - close_up.share) * damping(CLOSE_UP_RATE);
        let distance = close_up.radius * tuning.finishing_distance;
        let near = framing::close_up(close_up.subject, distance, close_up.progress, tuning.fov);
        let far = framing.camera(tuning.margin);
        let wanted = far.lerp(&near, close_up.share.smoothstep(0.0, 1.0));
        self.camera.push(Camera { eye: self.spring.follow(wanted.eye, world), ..wanted });
    }

    /// At a `fraction` of 0 it is as it was a tick ago, and at 1 as it is now.
    pub fn between(&self, fraction: f32) -> Camera {
        self.camera.before.lerp(&self.camera.now, fraction)
    }

    /// Moves at once, with no spring and no motion blur.
    fn cut_to(&mut self, framing: Framing, tuning: &ShowTuning) {
        let camera = framing.camera(tuning.margin);
        (self.camera, self.spring) = (Interpolated::at_rest(camera), SpringCamera::new(camera.eye));
    }
}
