//! Pausing, stepping and changing speed, for replays and the inspector.

use super::pacing::Pacer;

pub struct Playback {
    pub paused: bool,
    pub speed: f32,
    /// Single steps that were requested and have not run yet.
    steps: u32,
    pacer: Pacer,
}

impl Default for Playback {
    fn default() -> Self {
        Self { paused: false, speed: 1.0, steps: 0, pacer: Pacer::default() }
    }
}

impl Playback {
    pub const SPEEDS: [f32; 7] = [0.125, 0.25, 0.5, 1.0, 2.0, 4.0, 8.0];

    pub fn step(&mut self) {
        self.paused = true;
        self.steps += 1;
    }

    pub fn change_speed(&mut self, factor: f32) {
        self.speed = (self.speed * factor).clamp(Self::SPEEDS[0], Self::SPEEDS[Self::SPEEDS.len() - 1]);
    }

    /// How many ticks a frame runs. `game_speed` multiplies the playback speed.
    pub fn ticks(&mut self, seconds: f32, game_speed: f32) -> u32 {
        if self.paused {
            std::mem::take(&mut self.steps)
        } else {
            self.pacer.ticks(seconds, self.speed * game_speed)
        }
    }

    /// The interpolation factor. While paused it is 1, so that the picture lines up with the hitboxes.
    pub fn fraction(&self) -> f32 {
        if self.paused { 1.0 } else { self.pacer.fraction() }
    }
}
