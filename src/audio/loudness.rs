//! Measures a rendered sound as EBU R 128 does.

use ebur128::{EbuR128, Mode};
use kira::Frame;

use super::limiter::peak;
use super::{SAMPLE_RATE, decibels};

#[derive(Clone, Copy, Debug)]
pub struct Loudness {
    /// The integrated loudness, which leaves quiet spells out. It is minus infinity for silence.
    pub lufs: f32,
    /// The highest sample, in decibels relative to full scale.
    pub peak: f32,
}

impl Loudness {
    pub fn of(frames: &[Frame]) -> Self {
        let lufs = integrate(frames).expect("stereo at 48 kHz is a format that the meter takes");
        Self { lufs: lufs as f32, peak: decibels(peak(frames)) }
    }
}

fn integrate(frames: &[Frame]) -> Result<f64, ebur128::Error> {
    let mut meter = EbuR128::new(2, SAMPLE_RATE, Mode::I)?;
    for second in frames.chunks(SAMPLE_RATE as usize) {
        let samples: Vec<f32> = second.iter().flat_map(|frame| [frame.left, frame.right]).collect();
        meter.add_frames_f32(&samples)?;
    }
    meter.loudness_global()
}
