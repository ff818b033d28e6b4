//! A two-pole state-variable filter with trapezoidal integrators, after Andrew Simper's design. Unlike a
//! biquad it stays stable while its frequency is swept.

use std::f32::consts::{PI, SQRT_2};

use super::Samples;
use crate::audio::SAMPLE_RATE;
use crate::music::Filter;

#[derive(Clone, Copy, Default)]
pub struct Svf {
    band: f32,
    low: f32,
}

impl Svf {
    /// Filters in place, `octaves` away from the filter's own frequency.
    pub fn run(&mut self, samples: &mut Samples, filter: Filter, octaves: f32, resonance: f32) {
        let hz = (filter.hz() * octaves.exp2()).clamp(20.0, 20_000.0);
        let g = (PI * hz / SAMPLE_RATE as f32).tan();
        // Resonance runs from a flat response to a peak of 23 dB, which is short of self-oscillation.
        let damping = SQRT_2 * (1.0 - 0.95 * resonance);
        let a1 = 1.0 / (1.0 + g * (g + damping));
        let (a2, a3) = (g * a1, g * g * a1);
        let [of_input, of_band, of_low] = match filter {
            Filter::Low(_) => [0.0, 0.0, 1.0],
            Filter::Band(_) => [0.0, damping, 0.0],
            Filter::High(_) => [1.0, -damping, -1.0],
        };
        let Self { mut band, mut low } = *self;
        for sample in samples {
            let error = *sample - low;
            *sample = of_input * *sample
                + of_band * (a1 * band + a2 * error)
                + of_low * (low + a2 * band + a3 * error);
            // The update is multiplied out, so that the next sample need not wait for this one's output.
            (band, low) =
                ((2.0 * a1 - 1.0) * band + 2.0 * a2 * error, low + 2.0 * a2 * band + 2.0 * a3 * error);
        }
        *self = Self { band, low };
    }

    /// The state of a wide-open low-pass filter after `sample`, from which it can take over without a click.
    pub fn passing(sample: f32) -> Self {
        Self { band: 0.0, low: sample }
    }
}
