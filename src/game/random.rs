//! The random numbers of play. Patterns and wreckage draw from streams of their own.

use rand::{Rng, RngExt, SeedableRng};
use rand_pcg::Pcg32;

pub struct Random(Pcg32);

impl Random {
    pub fn new(seed: u64) -> Self {
        Self(Pcg32::seed_from_u64(seed))
    }

    pub fn between(&mut self, (least, most): (f32, f32)) -> f32 {
        least + (most - least) * self.0.random::<f32>()
    }

    /// A number from `-reach` to `reach`.
    pub fn spread(&mut self, reach: f32) -> f32 {
        self.between((-reach, reach))
    }

    /// A seed for another generator.
    pub fn seed(&mut self) -> u64 {
        self.0.random()
    }

    /// The next number, without drawing it, which stands for the generator's state in the hash.
    pub fn peek(&self) -> u32 {
        self.0.clone().next_u32()
    }
}
