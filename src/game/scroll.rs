//! How fast the ground moves down the screen.

use super::timer::{Blend, mix};

/// Speeds are in units a second.
pub struct Scroll {
    speed: Blend<f32>,
}

impl Scroll {
    pub fn new(speed: f32) -> Self {
        Self { speed: Blend::settled(speed) }
    }

    pub fn change(&mut self, speed: f32, seconds: f32) {
        self.speed.retarget(speed, seconds, mix);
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
