//! Waveforms. A phase is a `u32`, so it wraps by itself. The jumps of saws and pulses are rounded off with a
//! polynomial step (PolyBLEP), which removes most aliasing for a few operations a sample.

use super::{BLOCK, Samples};
use crate::audio::SAMPLE_RATE;
use crate::music::Waveform;

/// One cycle, in the units of a phase.
const CYCLE: f32 = 4_294_967_296.0;

#[derive(Clone, Copy, Default)]
pub struct Oscillator {
    /// The position in the cycle. For noise it is the state of the random generator.
    pub phase: u32,
}

impl Oscillator {
    /// Adds one block to `out`. `phase_offsets` shifts the phase of each sample, in cycles.
    pub fn add(&mut self, out: &mut Samples, wave: Waveform, hz: f32, phase_offsets: Option<&Samples>) {
        let step = (hz / SAMPLE_RATE as f32).min(0.45);
        match wave {
            Waveform::Sine => self.add_periodic(out, step, phase_offsets, sine),
            Waveform::Triangle => self.add_periodic(out, step, phase_offsets, triangle),
            Waveform::Saw => self.add_periodic(out, step, phase_offsets, |phase| saw(phase, step)),
            Waveform::Square | Waveform::Metal => {
                self.add_periodic(out, step, phase_offsets, |phase| pulse(phase, step, 0.5))
            }
            Waveform::Pulse(width) => {
                self.add_periodic(out, step, phase_offsets, |phase| pulse(phase, step, width))
            }
            Waveform::Noise => {
                for sample in out {
                    self.phase = next_random(self.phase);
                    *sample += self.phase as f32 * (2.0 / CYCLE) - 1.0;
                }
            }
        }
    }

    fn add_periodic(
        &mut self,
        out: &mut Samples,
        step: f32,
        phase_offsets: Option<&Samples>,
        shape: impl Fn(f32) -> f32,
    ) {
        let step = (step * CYCLE) as u32;
        for i in 0..BLOCK {
            let phase = match phase_offsets {
                Some(phase_offsets) => self.phase.wrapping_add((phase_offsets[i] * CYCLE) as i64 as u32),
                None => self.phase,
            };
            out[i] += shape(phase as f32 / CYCLE);
            self.phase = self.phase.wrapping_add(step);
        }
    }
}

/// The next state of a linear congruential generator, whose high bits are good enough for noise.
pub fn next_random(state: u32) -> u32 {
    state.wrapping_mul(747_796_405).wrapping_add(2_891_336_453)
}

/// Starts at zero and rises, so that a note begins without a click.
fn triangle(phase: f32) -> f32 {
    if phase < 0.75 { 1.0 - (4.0 * phase - 1.0).abs() } else { 4.0 * phase - 4.0 }
}

/// Uses Hastings' polynomial for a quarter wave, which is within 0.0002 of a sine.
fn sine(phase: f32) -> f32 {
    let x = triangle(phase);
    x * (1.570_626_8 + x * x * (-0.643_229_2 + x * x * 0.072_710_2))
}

fn saw(phase: f32, step: f32) -> f32 {
    let rounding = if phase < step {
        let left = 1.0 - phase / step;
        left * left
    } else if phase > 1.0 - step {
        let gone = 1.0 - (1.0 - phase) / step;
        -gone * gone
    } else {
        0.0
    };
    2.0 * phase - 1.0 + rounding
}

/// The difference of two saws, which has no offset at any width.
fn pulse(phase: f32, step: f32, width: f32) -> f32 {
    let behind = if phase < width { phase - width + 1.0 } else { phase - width };
    saw(behind, step) - saw(phase, step)
}
