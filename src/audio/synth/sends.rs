//! The send effects, echo and reverb. Both return only the wet signal, with the bass taken out so that it does
//! not muddy the kick.

use kira::Mix;
use kira::effect::reverb::ReverbBuilder;
use kira::effect::{Effect, EffectBuilder};
use kira::info::Info;

use super::{BLOCK, BLOCK_SECONDS, Block, Samples, Svf};
use crate::audio::SAMPLE_RATE;
use crate::music::Filter;

const BASS_CUT: Filter = Filter::High(280.0);
/// Added to what is fed back, so that a dying tail never reaches slow denormal numbers.
const DENORMAL_GUARD: f32 = 1e-12;

/// A ping-pong delay whose repeats grow duller.
pub struct Echo {
    line: Vec<Block>,
    position: usize,
    bass_cut: Svf,
    treble_cut: Svf,
}

impl Echo {
    const FEEDBACK: f32 = 0.55;

    pub fn new(seconds: f32) -> Self {
        let line = vec![Block::default(); ((seconds / BLOCK_SECONDS).round() as usize).max(1)];
        Self { line, position: 0, bass_cut: Svf::default(), treble_cut: Svf::default() }
    }

    pub fn run(&mut self, send: &Block) -> Block {
        let wet = self.line[self.position];
        let mut left = without_bass(send, &mut self.bass_cut);
        for (sample, back) in left.iter_mut().zip(&wet.right) {
            *sample += back * Self::FEEDBACK + DENORMAL_GUARD;
        }
        self.treble_cut.run(&mut left, Filter::Low(4500.0), 0.0, 0.0);
        self.line[self.position] =
            Block { left, right: wet.left.map(|sample| sample * Self::FEEDBACK.sqrt()) };
        self.position = (self.position + 1) % self.line.len();
        wet
    }
}

/// kira's reverb, run on our blocks.
pub struct Reverb {
    effect: Box<dyn Effect>,
    bass_cut: Svf,
}

impl Reverb {
    /// `size` runs from 0, a small room, to 1, a cavern.
    pub fn new(size: f32) -> Self {
        let feedback = 0.7 + 0.24 * f64::from(size);
        let (mut effect, _) = ReverbBuilder::new().feedback(feedback).damping(0.35).mix(Mix::WET).build();
        effect.init(SAMPLE_RATE, BLOCK);
        Self { effect, bass_cut: Svf::default() }
    }

    /// The reverb's settings are constants, so any `info` will do. The caller lends one because making one
    /// allocates.
    pub fn run(&mut self, send: &Block, info: &Info) -> Block {
        let mut frames =
            without_bass(send, &mut self.bass_cut).map(|x| kira::Frame::from_mono(x + DENORMAL_GUARD));
        self.effect.process(&mut frames, f64::from(SAMPLE_RATE).recip(), info);
        Block { left: frames.map(|frame| frame.left), right: frames.map(|frame| frame.right) }
    }
}

fn without_bass(block: &Block, svf: &mut Svf) -> Samples {
    let mut mono = std::array::from_fn(|i| 0.5 * (block.left[i] + block.right[i]) + DENORMAL_GUARD);
    svf.run(&mut mono, BASS_CUT, 0.0, 0.0);
    mono
}
