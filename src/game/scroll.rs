//! How fast the ground moves down the screen.

use super::context::Context;
use super::jitter::JitterDetector;
use super::timer::{Blend, mix};

/// Speeds are in units a second.
pub struct Scroll {
    speed: Blend<f32>,
    jitter: JitterDetector<1>,
}

impl Scroll {
    pub fn new(speed: f32) -> Self {
        Self { speed: Blend::settled(speed), jitter: JitterDetector::new([speed]) }
    }

    /// The ground is cover, so a setting cannot steady it for one player. Jitter is smoothed for everybody.
    pub fn change(&mut self, cx: Context, speed: f32, seconds: f32) {
        self.jitter.observe([speed], cx.tick);
        let least = if self.jitter.is_jittering(cx.tick) { cx.tuning.level.jitter_blend } else { 0.0 };
        self.speed.retarget(speed, seconds.max(least), mix);
    }

    pub fn step(&mut self) {
        self.speed.timer.step();
    }

    pub fn speed(&self) -> f32 {
        self.speed.value(mix)
    }

    /// The speed that it is on its way to.
    pub fn target(&self) -> f32 {
        self.speed.to
    }
}
