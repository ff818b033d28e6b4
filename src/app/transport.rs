//! Control over time, for whoever is watching a replay or inspecting a level.

use super::pacing::Pacer;

pub struct Transport {
    pub held: bool,
    pub speed: f32,
    /// Single ticks asked for.
    steps: u32,
    pacer: Pacer,
}

impl Default for Transport {
    fn default() -> Self {
        Self { held: false, speed: 1.0, steps: 0, pacer: Pacer::default() }
    }
}

impl Transport {
    pub const SPEEDS: [f32; 7] = [0.125, 0.25, 0.5, 1.0, 2.0, 4.0, 8.0];

    pub fn step(&mut self) {
        self.held = true;
        self.steps += 1;
    }

    pub fn change_speed(&mut self, factor: f32) {
        self.speed = (self.speed * factor).clamp(Self::SPEEDS[0], Self::SPEEDS[Self::SPEEDS.len() - 1]);
    }

    /// How many ticks a frame runs. `game_speed` multiplies the transport's own.
    pub fn ticks(&mut self, seconds: f32, game_speed: f32) -> u32 {
        if self.held {
            std::mem::take(&mut self.steps)
        } else {
            self.pacer.ticks(seconds, self.speed * game_speed)
        }
    }

    /// A held picture shows the last tick exactly, which is where its hitboxes are.
    pub fn fraction(&self) -> f32 {
        if self.held { 1.0 } else { self.pacer.fraction() }
    }
}
