//! Loudness as ITU-R BS.1770 measures it: power through a filter shaped like hearing, with quiet spells left out.

use kira::Frame;

use super::limiter::peak;
use super::{SAMPLE_RATE, decibels};

/// The standard's two biquads at 48 kHz, as b0, b1, b2, a1, a2.
const K_WEIGHTING: [[f64; 5]; 2] = [
    [1.535_124_86, -2.691_696_19, 1.198_392_81, -1.690_659_29, 0.732_480_77],
    [1.0, -2.0, 1.0, -1.990_047_45, 0.990_072_25],
];

#[derive(Clone, Copy, Debug)]
pub struct Levels {
    /// LUFS.
    pub loudness: f32,
    /// Decibels below full scale.
    pub peak: f32,
}

impl Levels {
    pub fn of(frames: &[Frame]) -> Self {
        let mut states = [[[0.0; 2]; 2]; 2];
        let mut power = |frame: &Frame| {
            weigh(frame.left, &mut states[0]).powi(2) + weigh(frame.right, &mut states[1]).powi(2)
        };
        let tenths: Vec<f64> = frames
            .chunks(SAMPLE_RATE as usize / 10)
            .map(|tenth| mean(tenth.iter().map(&mut power)))
            .collect();
        let windows = || tenths.windows(4).map(|window| mean(window.iter().copied()));
        let gate = mean(windows().filter(|&power| power > 1e-7)) / 10.0;
        let power = mean(windows().filter(|&power| power > gate));
        Self { loudness: (10.0 * power.log10() - 0.691) as f32, peak: decibels(peak(frames)) }
    }
}

fn weigh(sample: f32, states: &mut [[f64; 2]; 2]) -> f64 {
    let mut x = f64::from(sample);
    for ([b0, b1, b2, a1, a2], state) in K_WEIGHTING.iter().zip(states) {
        let y = b0 * x + state[0];
        *state = [b1 * x - a1 * y + state[1], b2 * x - a2 * y];
        x = y;
    }
    x
}

fn mean(values: impl Iterator<Item = f64>) -> f64 {
    let (sum, count) = values.fold((0.0, 0u32), |(sum, count), value| (sum + value, count + 1));
    sum / f64::from(count.max(1))
}
