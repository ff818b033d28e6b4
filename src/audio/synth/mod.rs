//! The synthesiser. It works in short blocks: pitch, envelope and filter are worked out once a block, which
//! keeps `powf` and `tan` out of the loops over samples. Nothing here allocates once it is built.

mod filter;
mod oscillator;
mod sends;
#[cfg(test)]
mod tests;
mod voice;

use kira::Frame;

use super::SAMPLE_RATE;
pub use filter::Svf;
pub use sends::{Echo, Reverb};
pub use voice::{Note, Voice};

/// The frames in a block. They last two thirds of a millisecond, which is short enough for a drum's attack and for the timing of notes.
pub const BLOCK: usize = 32;
pub const BLOCK_SECONDS: f32 = BLOCK as f32 / SAMPLE_RATE as f32;

/// One channel of a block.
pub type Samples = [f32; BLOCK];

#[derive(Clone, Copy, Default)]
pub struct Block {
    pub left: Samples,
    pub right: Samples,
}

impl Block {
    pub fn add(&mut self, other: &Self, gain: f32) {
        if gain != 0.0 {
            for i in 0..BLOCK {
                self.left[i] += other.left[i] * gain;
                self.right[i] += other.right[i] * gain;
            }
        }
    }

    pub fn fade(&mut self, from: f32, to: f32) {
        fade(&mut self.left, from, to);
        fade(&mut self.right, from, to);
    }

    pub fn frames(&self) -> [Frame; BLOCK] {
        std::array::from_fn(|i| Frame { left: self.left[i], right: self.right[i] })
    }
}

/// Applies a gain that moves evenly through the block, since a step would click.
pub fn fade(samples: &mut Samples, from: f32, to: f32) {
    let (mut gain, step) = (from, (to - from) / BLOCK as f32);
    for sample in samples {
        gain += step;
        *sample *= gain;
    }
}
