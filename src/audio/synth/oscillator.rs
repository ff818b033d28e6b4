//! Waveforms. A phase is a `u32`, so it wraps by itself. The jumps of saws and pulses are rounded off with a
//! polynomial step (PolyBLEP), which removes most aliasing for a few operations a sample.

use super::{BLOCK, Samples};
use crate::audio::SAMPLE_RATE;
use crate::audio::patch::Wave;

const CYCLE: f32 = 4_294_967_296.0;

#[derive(Clone, Copy, Default)]
pub struct Oscillator {
    /// For noise, the state of the generator.
    pub phase: u32,
}

impl Oscillator {
    /// Adds one block to `out`. `push` shifts the phase of each sample, in cycles.
    pub fn add(&mut self, out: &mut Samples, wave: Wave, hz: f32, push: Option<&Samples>) {
        let step = (hz / SAMPLE_RATE as f32).min(0.45);
        match wave {
            Wave::Sine => self.trace(out, step, push, sine),
            Wave::Triangle => self.trace(out, step, push, triangle),
            Wave::Saw => self.trace(out, step, push, |at| saw(at, step)),
            Wave::Square | Wave::Metal => self.trace(out, step, push, |at| pulse(at, step, 0.5)),
            Wave::Pulse(width) => self.trace(out, step, push, |at| pulse(at, step, width)),
            Wave::Noise => {
                for sample in out {
                    self.phase = scramble(self.phase);
                    *sample += self.phase as f32 * (2.0 / CYCLE) - 1.0;
                }
            }
        }
    }

    fn trace(&mut self, out: &mut Samples, step: f32, push: Option<&Samples>, shape: impl Fn(f32) -> f32) {
        let step = (step * CYCLE) as u32;
        for i in 0..BLOCK {
            let pushed = match push {
                Some(push) => self.phase.wrapping_add((push[i] * CYCLE) as i64 as u32),
                None => self.phase,
            };
            out[i] += shape(pushed as f32 / CYCLE);
            self.phase = self.phase.wrapping_add(step);
        }
    }
}

/// The next state of a linear congruential generator, whose high bits are good enough for noise.
pub fn scramble(state: u32) -> u32 {
    state.wrapping_mul(747_796_405).wrapping_add(2_891_336_453)
}

/// Starts at zero and rises, so that a note begins without a click.
fn triangle(at: f32) -> f32 {
    if at < 0.75 { 1.0 - (4.0 * at - 1.0).abs() } else { 4.0 * at - 4.0 }
}

/// Hastings' polynomial for a quarter wave, within 0.0002.
fn sine(at: f32) -> f32 {
    let x = triangle(at);
    x * (1.570_626_8 + x * x * (-0.643_229_2 + x * x * 0.072_710_2))
}

fn saw(at: f32, step: f32) -> f32 {
    let rounding = if at < step {
        let left = 1.0 - at / step;
        left * left
    } else if at > 1.0 - step {
        let gone = 1.0 - (1.0 - at) / step;
        -gone * gone
    } else {
        0.0
    };
    2.0 * at - 1.0 + rounding
}

/// The difference of two saws, which has no offset at any width.
fn pulse(at: f32, step: f32, width: f32) -> f32 {
    let behind = if at < width { at - width + 1.0 } else { at - width };
    saw(behind, step) - saw(at, step)
}
