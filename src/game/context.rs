//! What every system may read and none may change.

use super::options::Options;
use crate::field;
use crate::level::Level;
use crate::level::tuning::{DifficultyTuning, Tuning};

#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub level: &'a Level,
    pub tuning: &'a Tuning,
    pub options: &'a Options,
    pub difficulty: &'a DifficultyTuning,
    /// How many ticks have ended.
    pub tick: u32,
}

impl<'a> Context<'a> {
    pub fn new(level: &'a Level, options: &'a Options, tick: u32) -> Self {
        let tuning = &level.tuning;
        Self { level, tuning, options, difficulty: &tuning.difficulties[options.difficulty], tick }
    }

    pub fn seconds(&self) -> f32 {
        field::seconds(self.tick)
    }
}
