//! A look-ahead limiter, the last effect of the mix, which keeps it from clipping.
//!
//! The sound is delayed by two short chunks. The gain ramps across each chunk to a value that suits both it
//! and the next, so it is already down when a peak arrives, and no sample is ever bent or cut.

use kira::Frame;
use kira::effect::Effect;
use kira::info::Info;

/// The highest amplitude let through. It is about -1 dB, which leaves room for peaks between samples.
pub const CEILING: f32 = 0.89;
/// The length of a chunk, in frames.
const CHUNK: usize = 64;
const RECOVERY_PER_SECOND: f32 = 2.5;

pub struct Limiter {
    delay: [Frame; 2 * CHUNK],
    position: usize,
    gain: f32,
    /// The change of gain for each frame of the current chunk.
    step: f32,
}

impl Default for Limiter {
    fn default() -> Self {
        Self { delay: [Frame::ZERO; 2 * CHUNK], position: 0, gain: 1.0, step: 0.0 }
    }
}

impl Effect for Limiter {
    fn process(&mut self, frames: &mut [Frame], dt: f64, _: &Info) {
        for frame in frames {
            if self.position.is_multiple_of(CHUNK) {
                let allowed = CEILING / peak(&self.delay).max(CEILING);
                let recovered = self.gain + RECOVERY_PER_SECOND * CHUNK as f32 * dt as f32;
                self.step = (allowed.min(recovered) - self.gain) / CHUNK as f32;
            }
            self.gain += self.step;
            *frame = std::mem::replace(&mut self.delay[self.position], *frame) * self.gain;
            self.position = (self.position + 1) % self.delay.len();
        }
    }
}

pub fn peak(frames: &[Frame]) -> f32 {
    frames.iter().fold(0.0, |peak, frame| frame.left.abs().max(frame.right.abs()).max(peak))
}
